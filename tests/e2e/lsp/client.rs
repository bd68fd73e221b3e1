//! A small client. It waits for what it expects, and time only ends a test that would hang.

use std::collections::HashMap;
use std::io::{BufRead, BufReader, Read, Seek, Write};
use std::path::PathBuf;
use std::process::{Child, ChildStdin, Command, Stdio};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::time::Duration;
use std::{fs, thread};

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};
use serde_json::{Value, json};

use crate::support::Sandbox;

const PATIENCE: Duration = Duration::from_secs(60);
const ESCAPED: &AsciiSet = &NON_ALPHANUMERIC.remove(b'/').remove(b'.').remove(b'-').remove(b'_');

pub(super) struct Client {
    server: Child,
    input: Option<ChildStdin>,
    messages: Receiver<Value>,
    stderr: fs::File,
    root: PathBuf,
    requests: i64,
    /// Of the open documents.
    versions: HashMap<String, i64>,
    /// What has come, and has not been asked for yet.
    pub(super) unread: Vec<Value>,
    /// The latest `publishDiagnostics` for each URI.
    pub(super) published: HashMap<String, Value>,
    /// The server's.
    pub(super) capabilities: Value,
}

impl Client {
    pub(super) fn start(sandbox: &Sandbox) -> Self {
        Self::with(sandbox, json!({}))
    }

    /// Starts a server whose workspace is the sandbox, as a client with these capabilities.
    pub(super) fn with(sandbox: &Sandbox, capabilities: Value) -> Self {
        let mut client = Self::spawn(sandbox, sandbox.command("lsp --stdio"));
        client.initialize(json!({ "rootUri": client.uri(""), "capabilities": capabilities }));
        client
    }

    /// Starts a server, and says nothing to it.
    pub(super) fn spawn(sandbox: &Sandbox, mut command: Command) -> Self {
        let stderr = tempfile::tempfile().unwrap();
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(stderr.try_clone().unwrap());
        let mut server = command.spawn().unwrap();
        let mut output = BufReader::new(server.stdout.take().unwrap());
        let (sender, messages) = mpsc::channel();
        thread::spawn(move || {
            while let Some(message) = read(&mut output) {
                _ = sender.send(message);
            }
        });
        let (requests, versions, unread, published, capabilities) = Default::default();
        let (input, root) = (server.stdin.take(), sandbox.path(""));
        Self {
            server,
            input,
            messages,
            stderr,
            root,
            requests,
            versions,
            unread,
            published,
            capabilities,
        }
    }

    /// Also announces the versions and the related information of diagnostics.
    pub(super) fn initialize(&mut self, mut params: Value) {
        let diagnostics = &mut params["capabilities"]["textDocument"]["publishDiagnostics"];
        *diagnostics = json!({ "versionSupport": true, "relatedInformation": true });
        self.initialize_with_only(params);
    }

    pub(super) fn initialize_with_only(&mut self, params: Value) {
        self.capabilities = self.request("initialize", params)["capabilities"].take();
        self.notify("initialized", json!({}));
    }

    /// The URI of a path in the sandbox. A URI is left as it is.
    pub(super) fn uri(&self, name: &str) -> String {
        if name.contains(':') {
            return name.to_owned();
        }
        format!("file://{}", utf8_percent_encode(self.root.join(name).to_str().unwrap(), ESCAPED))
    }

    /// The path of a `file:` URI.
    pub(super) fn path(uri: &Value) -> PathBuf {
        let path = uri.as_str().unwrap().strip_prefix("file://").unwrap();
        percent_decode_str(path).decode_utf8().unwrap().into_owned().into()
    }

    pub(super) fn write(&mut self, bytes: &[u8]) {
        self.input.as_mut().unwrap().write_all(bytes).unwrap();
    }

    pub(super) fn notify(&mut self, method: &str, params: Value) {
        self.write(&frame(
            json!({ "jsonrpc": "2.0", "method": method, "params": params }).to_string(),
        ));
    }

    /// Sends a request, and gives its id.
    pub(super) fn ask(&mut self, method: &str, params: Value) -> Value {
        self.requests += 1;
        let id = json!(self.requests);
        let request = json!({ "jsonrpc": "2.0", "id": id, "method": method, "params": params });
        self.write(&frame(request.to_string()));
        id
    }

    #[track_caller]
    pub(super) fn response(&mut self, id: &Value) -> Result<Value, Value> {
        let mut response = self.take(|it| it.get("id") == Some(id) && it.get("method").is_none());
        match response.get_mut("result") {
            Some(result) => Ok(result.take()),
            None => Err(response["error"].take()),
        }
    }

    #[track_caller]
    pub(super) fn try_request(&mut self, method: &str, params: Value) -> Result<Value, Value> {
        let id = self.ask(method, params);
        self.response(&id)
    }

    #[track_caller]
    pub(super) fn request(&mut self, method: &str, params: Value) -> Value {
        self.try_request(method, params).unwrap()
    }

    /// A request about a position.
    #[track_caller]
    pub(super) fn at(&mut self, method: &str, name: &str, line: u32, character: u32) -> Value {
        let position = json!({ "line": line, "character": character });
        let document = json!({ "uri": self.uri(name) });
        self.request(method, json!({ "textDocument": document, "position": position }))
    }

    /// The params of the server's next request or notification with this method.
    #[track_caller]
    pub(super) fn wait_for(&mut self, method: &str) -> Value {
        self.take(|message| message["method"] == method)["params"].take()
    }

    pub(super) fn open(&mut self, name: &str, text: &str) {
        let uri = self.uri(name);
        self.versions.insert(uri.clone(), 1);
        self.published.remove(&uri);
        let item = json!({ "uri": uri, "languageId": "any", "version": 1, "text": text });
        self.notify("textDocument/didOpen", json!({ "textDocument": item }));
    }

    /// Replaces the whole text.
    pub(super) fn change(&mut self, name: &str, text: &str) {
        self.edit(name, json!([{ "text": text }]));
    }

    pub(super) fn edit(&mut self, name: &str, changes: Value) {
        let uri = self.uri(name);
        let version = self.versions.get_mut(&uri).unwrap();
        *version += 1;
        let document = json!({ "uri": uri, "version": version });
        let params = json!({ "textDocument": document, "contentChanges": changes });
        self.notify("textDocument/didChange", params);
    }

    pub(super) fn close(&mut self, name: &str) {
        let uri = self.uri(name);
        self.versions.remove(&uri);
        self.notify("textDocument/didClose", json!({ "textDocument": { "uri": uri } }));
    }

    /// The diagnostics of a document's latest version.
    #[track_caller]
    pub(super) fn diagnostics(&mut self, name: &str) -> Vec<Value> {
        self.diagnostics_when(name, |_| true)
    }

    /// Waits until a file's diagnostics have these [`places`], and gives them.
    #[track_caller]
    pub(super) fn shows(&mut self, name: &str, expected: &[&str]) -> Vec<Value> {
        self.diagnostics_when(name, |found| places(found) == expected)
    }

    /// The params of a request for code actions.
    pub(super) fn actions_in(&self, name: &str, range: Value) -> Value {
        let document = json!({ "uri": self.uri(name) });
        json!({ "textDocument": document, "range": range, "context": { "diagnostics": [] } })
    }

    /// Waits until the diagnostics of a file, in its latest version if it is open, are as wanted.
    #[track_caller]
    pub(super) fn diagnostics_when(
        &mut self,
        name: &str,
        is_wanted: impl Fn(&[Value]) -> bool,
    ) -> Vec<Value> {
        let uri = self.uri(name);
        loop {
            if let Some(latest) = self.published.get(&uri)
                && latest["version"].as_i64() == self.versions.get(&uri).copied()
                && let Some(found) = latest["diagnostics"].as_array().filter(|it| is_wanted(it))
            {
                return found.clone();
            }
            self.receive();
        }
    }

    /// Ends as the protocol says, and asserts that the server does too.
    #[track_caller]
    pub(super) fn finish(mut self) {
        assert_eq!(self.request("shutdown", Value::Null), Value::Null);
        self.notify("exit", Value::Null);
        assert_eq!(self.status(), Some(0));
    }

    pub(super) fn hang_up(&mut self) {
        self.input = None;
    }

    /// Waits for the server's end, and asserts that it has written nothing to standard error.
    #[track_caller]
    pub(super) fn status(mut self) -> Option<i32> {
        let end =
            std::iter::repeat_with(|| self.messages.recv_timeout(PATIENCE)).find_map(Result::err);
        assert_eq!(end, Some(RecvTimeoutError::Disconnected));
        let status = self.server.wait().unwrap();
        assert_eq!(self.errors(), "");
        status.code()
    }

    #[track_caller]
    fn take(&mut self, is_wanted: impl Fn(&Value) -> bool) -> Value {
        loop {
            if let Some(index) = self.unread.iter().position(&is_wanted) {
                return self.unread.remove(index);
            }
            self.receive();
        }
    }

    #[track_caller]
    fn receive(&mut self) {
        let Ok(message) = self.messages.recv_timeout(PATIENCE) else {
            panic!("nothing more came: {}\n{:#?}", self.errors(), self.published);
        };
        assert_eq!(message["jsonrpc"], "2.0", "{message}");
        if message["method"] == "textDocument/publishDiagnostics" {
            let params = &message["params"];
            self.published.insert(params["uri"].as_str().unwrap().to_owned(), params.clone());
        }
        self.unread.push(message);
    }

    fn errors(&mut self) -> String {
        let mut text = String::new();
        self.stderr.rewind().and_then(|()| self.stderr.read_to_string(&mut text)).unwrap();
        text
    }
}

impl Drop for Client {
    fn drop(&mut self) {
        _ = self.server.kill();
        _ = self.server.wait();
    }
}

/// Each diagnostic as `line:character kind`. The kind is its code, or `hint` if it is information.
pub(super) fn places(diagnostics: &[Value]) -> Vec<String> {
    let place = |it: &Value| {
        let start = &it["range"]["start"];
        let kind = it["code"].as_str().filter(|_| it["severity"] != 3).unwrap_or("hint");
        format!("{}:{} {kind}", start["line"], start["character"])
    };
    diagnostics.iter().map(place).collect()
}

pub(super) fn range(start: (u32, u32), end: (u32, u32)) -> Value {
    let position = |(line, character)| json!({ "line": line, "character": character });
    json!({ "start": position(start), "end": position(end) })
}

pub(super) fn frame(body: impl AsRef<[u8]>) -> Vec<u8> {
    let body = body.as_ref();
    [format!("Content-Length: {}\r\n\r\n", body.len()).as_bytes(), body].concat()
}

/// A message, or as a string whatever came in its place.
fn read(output: &mut impl BufRead) -> Option<Value> {
    let mut header = String::new();
    for _ in 0..2 {
        output.read_line(&mut header).ok().filter(|&count| count > 0)?;
    }
    let length = header.strip_prefix("Content-Length: ").and_then(|it| it.strip_suffix("\r\n\r\n"));
    let Some(length) = length.and_then(|it| it.parse().ok()) else { return Some(header.into()) };
    let mut body = vec![0; length];
    output.read_exact(&mut body).ok()?;
    Some(serde_json::from_slice(&body).unwrap_or_else(|_| String::from_utf8_lossy(&body).into()))
}
