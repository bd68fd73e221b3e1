//! The language server.
//!
//! One thread reads the client's messages, two load and lint modules, one watches the disk, and one
//! the client's process. All state is the main thread's, which checks programs itself, since that
//! takes only milliseconds.

mod capabilities;
mod context;
mod diagnostics;
mod dispatch;
mod guard;
mod handshake;
mod module;
mod notifications;
mod program;
mod protocol;
mod publisher;
mod routes;
mod server;
mod workspace;

use std::io::{self, BufReader, Read, Write};
use std::sync::mpsc;
use std::thread;

use metafront_preprocessor::Options;

use self::dispatch::Routes;
use self::protocol::editor::Editor;
use self::protocol::output::Output;
use self::protocol::process::Lifeline;
use self::protocol::transport;
use self::server::{Event, Server};
use self::workspace::Workspace;

/// How a client has left its server.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Ending {
    /// It asked for a shutdown first.
    AfterShutdown,
    /// It did not.
    Abrupt,
}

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

fn serve_with(
    routes: Routes,
    client: Option<u32>,
    input: impl Read + Send + 'static,
    output: impl Write + 'static,
    options: &Options,
) -> io::Result<Ending> {
    let (events, received) = mpsc::channel();
    let workspace = Workspace::new(options, &events)?;
    let lifeline = Lifeline::new(&events)?;
    client.into_iter().for_each(|process| lifeline.follow(process));
    thread::Builder::new().name("read".into()).spawn(move || {
        _ = transport::read(BufReader::new(input), |it| _ = events.send(Event::Client(it)));
        _ = events.send(Event::EndOfInput);
    })?;
    let editor = Editor::new(Output::new(output), options);
    Ok(Server::new(editor, workspace, routes, lifeline, received).run())
}

#[cfg(test)]
mod tests {
    use gen_lsp_types::HoverRequest;
    use lsp_server::{Message, Notification, Request};
    use metafront_preprocessor::Cache;
    use serde_json::json;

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
