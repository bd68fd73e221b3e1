//! Serves an editor through the Language Server Protocol.
//!
//! An open document is a *module* (a `.mf` file), a project file, or a *program*: a text in a
//! language that modules define. [`protocol`] models the client, and [`workspace`] finds and loads
//! what each document needs. On top of those, [`program`] and [`module`] answer requests. The files
//! beside this one are the main loop, which ties the four together.
//!
//! One thread reads the client's messages, two load and lint modules, one watches the disk, and one
//! the client's process. The main thread owns all state, and checks programs itself, since that
//! takes only milliseconds.

mod dispatch;
mod handshake;
mod module;
mod program;
mod protocol;
mod publisher;
mod routes;
mod server;
mod workspace;

use std::io::{self, Read, Write};

use metafront_preprocessor::Options;

pub use self::server::Ending;
use self::server::serve_with;

/// Speaks the Language Server Protocol, until the client says `exit`, closes a stream, or ends.
///
/// A thread goes on reading `input` until that ends. This fails only if it cannot start.
pub fn serve(
    input: impl Read + Send + 'static,
    output: impl Write + 'static,
    options: &Options,
) -> io::Result<Ending> {
    serve_with(routes::routes(), None, input, output, options)
}

/// Like [`serve`], for a client whose process id is known before it sends `initialize`.
pub fn serve_process(
    client: u32,
    input: impl Read + Send + 'static,
    output: impl Write + 'static,
    options: &Options,
) -> io::Result<Ending> {
    serve_with(routes::routes(), Some(client), input, output, options)
}

#[cfg(test)]
mod tests {
    use gen_lsp_types::HoverRequest;
    use lsp_server::{Message, Notification, Request};
    use metafront_preprocessor::Cache;
    use serde_json::json;

    use super::dispatch::Routes;
    use super::*;

    #[test]
    fn a_panic_fails_one_request_and_no_other() {
        let routes = Routes::default().program::<HoverRequest>(|program, params| {
            assert!(params.text_document_position_params.position.line == 0, "on purpose");
            assert!(program.parser.parse(program.document.text.as_str(), program.start).is_ok());
            Ok(None)
        });
        let uri = "untitled:a.json";
        let item = json!({ "uri": uri, "languageId": "", "version": 1, "text": "[]" });
        let request =
            |id: i32, method: &str, params| Request::new(id.into(), method.into(), params).into();
        let at = |line| json!({ "textDocument": { "uri": uri }, "position": { "line": line, "character": 0 } });
        let messages: [Message; 5] = [
            request(0, "initialize", json!({})),
            Notification::new("textDocument/didOpen".into(), json!({ "textDocument": item }))
                .into(),
            request(1, "textDocument/hover", at(1)),
            request(2, "textDocument/hover", at(0)),
            request(3, "shutdown", json!(null)),
        ];
        let mut input = Vec::new();
        messages.iter().for_each(|message| message.write(&mut input).unwrap());
        let mut options = Options::default();
        options.cache = Cache::Off;

        let (output, written) = io::pipe().unwrap();
        let ending = serve_with(routes, None, io::Cursor::new(input), written, &options).unwrap();
        assert_eq!(ending, Ending::AfterShutdown);
        let output = io::read_to_string(output).unwrap();
        let refusal =
            r#""id":1,"error":{"code":-32603,"message":"this is a bug in metafront: on purpose"#;
        assert!(output.contains(refusal) && output.contains(r#""id":2,"result":null"#), "{output}");
    }
}
