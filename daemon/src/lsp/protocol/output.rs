//! Writes messages to the client.

use std::cell::{Cell, RefCell};
use std::io::Write;

use lsp_server::{Message, Request};
use serde::Serialize;
use serde_json::json;

use super::transport::Fault;

pub(crate) struct Output {
    stream: RefCell<Box<dyn Write>>,
    is_closed: Cell<bool>,
    requests: Cell<i32>,
}

impl Output {
    pub(crate) fn new(stream: impl Write + 'static) -> Self {
        Self {
            stream: RefCell::new(Box::new(stream)),
            is_closed: Cell::new(false),
            requests: Cell::new(0),
        }
    }

    /// Whether the client has stopped listening.
    pub(crate) fn is_closed(&self) -> bool {
        self.is_closed.get()
    }

    /// Notes that nobody listens any more.
    pub(crate) fn close(&self) {
        self.is_closed.set(true);
    }

    pub(crate) fn send(&self, message: impl Into<Message>) {
        let mut bytes = Vec::new();
        message.into().write(&mut bytes).expect("writing to memory cannot fail");
        self.write(&bytes);
    }

    /// Writes `params` directly, since a [`Message`] would hold a large one as a far larger tree.
    pub(crate) fn notify(&self, method: &str, params: impl Serialize) {
        let params = serde_json::to_string(&params).expect("the protocol's types are JSON");
        self.frame(&format!(r#"{{"jsonrpc":"2.0","method":"{method}","params":{params}}}"#));
    }

    /// The client's answer is dropped.
    pub(crate) fn request<R: gen_lsp_types::Request>(&self, params: R::Params) {
        self.requests.set(self.requests.get().wrapping_add(1));
        self.send(Request::new(self.requests.get().into(), R::METHOD.as_str().to_owned(), params));
    }

    /// A notice for the user.
    pub(crate) fn tell(&self, message: &str) {
        self.notify("window/showMessage", json!({ "type": 3, "message": message }));
    }

    /// A warning for the client's log.
    pub(crate) fn log(&self, message: &str) {
        self.notify("window/logMessage", json!({ "type": 2, "message": message }));
    }

    /// lsp-server has no response whose id is null.
    pub(crate) fn refuse(&self, Fault { id, code, message }: Fault) {
        let error = json!({ "code": code as i32, "message": message });
        self.frame(&json!({ "jsonrpc": "2.0", "id": id, "error": error }).to_string());
    }

    fn frame(&self, body: &str) {
        self.write(format!("Content-Length: {}\r\n\r\n{body}", body.len()).as_bytes());
    }

    fn write(&self, bytes: &[u8]) {
        let mut stream = self.stream.borrow_mut();
        if !self.is_closed() && stream.write_all(bytes).and_then(|()| stream.flush()).is_err() {
            self.close();
        }
    }
}
