//! Runs the server's main loop, which acts on the client's requests and notifications.
//!
//! The loop takes in all messages that have arrived before it acts on any. So a cancellation
//! overtakes its request, and a run of edits is checked once.

use std::collections::VecDeque;
use std::io::{self, BufReader, Read, Write};
use std::sync::mpsc::{self, Receiver};
use std::time::{Duration, Instant};
use std::{mem, thread};

use gen_lsp_types::{
    DidChangeTextDocumentParams, DidChangeWorkspaceFoldersParams, DidCloseTextDocumentParams,
    DidOpenTextDocumentParams, SemanticTokensRefreshRequest,
    TextDocumentContentChangeEvent as Change, Uri, WorkspaceFolder,
};
use lsp_server::{ErrorCode, Message, Notification, Request, RequestId, Response};
use metafront_preprocessor::Options;
use serde::Deserialize;
use serde::de::Error as _;
use serde_json::{Error, Value, from_value};

use super::dispatch::{Routes, subject};
use super::handshake::initialize;
use super::protocol::transport::{self, Fault};
use super::protocol::{
    Answer, Document, Editor, Output, ProcessMonitor, Text, error, failed, file_path,
};
use super::publisher::Publisher;
use super::workspace::{DocumentKind, Workspace, WorkspaceEvent, guarded};

/// How long `shutdown` waits for the answers to earlier requests.
const LAST_ANSWERS: Duration = Duration::from_secs(10);

/// How a client has left its server.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Ending {
    /// It asked for a shutdown first.
    AfterShutdown,
    /// It did not.
    Abrupt,
}

/// What the other threads tell the main one.
enum Event {
    Client(Result<Message, Fault>),
    EndOfInput,
    /// The client's process has ended.
    ClientEnded,
    Workspace(WorkspaceEvent),
}

#[derive(Clone, Copy, PartialEq)]
enum Phase {
    Starting,
    Serving,
    ShutDown,
}

struct Server {
    editor: Editor,
    workspace: Workspace,
    publisher: Publisher,
    routes: Routes,
    monitor: ProcessMonitor,
    events: Receiver<Event>,
    phase: Phase,
    queue: VecDeque<Result<Message, Fault>>,
    /// The requests that wait for a task. Later messages pass them.
    waiting: Vec<Request>,
    has_input_ended: bool,
}

/// Starts the other threads, and runs the main loop on this one.
pub(super) fn serve_with(
    routes: Routes,
    client: Option<u32>,
    input: impl Read + Send + 'static,
    output: impl Write + 'static,
    options: &Options,
) -> io::Result<Ending> {
    let (sender, events) = mpsc::channel();
    let (news, endings) = (sender.clone(), sender.clone());
    let server = Server {
        editor: Editor::new(Output::new(output), options),
        workspace: Workspace::new(options, move |it| _ = news.send(Event::Workspace(it)))?,
        publisher: Publisher::default(),
        routes,
        monitor: ProcessMonitor::new(move || _ = endings.send(Event::ClientEnded))?,
        events,
        phase: Phase::Starting,
        queue: VecDeque::new(),
        waiting: Vec::new(),
        has_input_ended: false,
    };
    client.into_iter().for_each(|process| server.monitor.follow(process));
    thread::Builder::new().name("read".into()).spawn(move || {
        _ = transport::read(BufReader::new(input), |it| _ = sender.send(Event::Client(it)));
        _ = sender.send(Event::EndOfInput);
    })?;
    Ok(server.run())
}

impl Server {
    fn run(mut self) -> Ending {
        loop {
            while let Ok(event) = self.events.try_recv() {
                self.take_in(event);
            }
            let step = match self.queue.pop_front() {
                _ if self.editor.output.is_closed() => break,
                Some(Ok(Message::Notification(it))) if it.method == "exit" => break,
                Some(message) => guarded(|| self.handle(message)),
                None if self.has_input_ended => break,
                None => guarded(|| self.work_or_wait()),
            };
            if let Err(message) = step {
                self.editor.output.log(&message);
            }
        }
        if self.phase == Phase::ShutDown { Ending::AfterShutdown } else { Ending::Abrupt }
    }

    fn take_in(&mut self, event: Event) {
        match event {
            Event::Client(Ok(Message::Notification(it))) if it.method == "$/cancelRequest" => {
                RequestId::deserialize(&it.params["id"]).into_iter().for_each(|id| self.cancel(id));
            }
            Event::Client(message) => self.queue.push_back(message),
            Event::EndOfInput => self.has_input_ended = true,
            Event::ClientEnded => self.editor.output.close(),
            Event::Workspace(WorkspaceEvent::TaskEnded(it)) => self.workspace.finish(*it),
            Event::Workspace(WorkspaceEvent::DiskChanged) => self.workspace.is_outdated = true,
            Event::Workspace(WorkspaceEvent::Warning(it)) => self.editor.output.log(&it),
        }
    }

    fn cancel(&mut self, id: RequestId) {
        let before = self.queue.len() + self.waiting.len();
        self.queue.retain(|it| !matches!(it, Ok(Message::Request(it)) if it.id == id));
        self.waiting.retain(|it| it.id != id);
        if self.queue.len() + self.waiting.len() < before {
            self.respond(id, Err(error(ErrorCode::RequestCanceled, "the request was cancelled")));
        }
    }

    fn work_or_wait(&mut self) {
        if self.phase == Phase::Serving {
            self.catch_up();
            if self.publisher.step(&self.editor, &self.workspace) {
                return;
            }
        }
        let event = self.events.recv().unwrap_or(Event::EndOfInput);
        self.take_in(event);
    }

    fn handle(&mut self, message: Result<Message, Fault>) {
        match message {
            Err(fault) => self.editor.output.refuse(fault),
            Ok(Message::Request(request)) => self.request(request),
            Ok(Message::Notification(it)) if self.phase == Phase::Serving => self.hear(it),
            Ok(_) => {}
        }
    }

    fn request(&mut self, request: Request) {
        let invalid = |message| Err(error(ErrorCode::InvalidRequest, message));
        let answer = match (self.phase, request.method.as_str()) {
            (Phase::Starting, "initialize") => {
                initialize(&mut self.editor, &self.monitor, &request.params)
                    .inspect(|_| self.phase = Phase::Serving)
            }
            (Phase::Starting, _) => {
                Err(error(ErrorCode::ServerNotInitialized, "`initialize` has to come first"))
            }
            (Phase::Serving, "initialize") => invalid("the server is initialized already"),
            (Phase::Serving, "shutdown") => {
                self.answer_last_requests();
                self.phase = Phase::ShutDown;
                Ok(Value::Null)
            }
            (Phase::Serving, _) => {
                self.catch_up();
                return self.answer(request);
            }
            (Phase::ShutDown, _) => invalid("the server has been shut down"),
        };
        self.respond(request.id, answer);
    }

    fn answer(&mut self, request: Request) {
        match guarded(|| self.routes.answer(&self.editor, &self.workspace, &request)) {
            Ok(None) => self.waiting.push(request),
            Ok(Some(answer)) => self.respond(request.id, answer),
            Err(message) => self.respond(request.id, Err(error(ErrorCode::InternalError, message))),
        }
    }

    fn answer_last_requests(&mut self) {
        let deadline = Instant::now() + LAST_ANSWERS;
        while !self.waiting.is_empty()
            && !self.editor.output.is_closed()
            && let Some(left) = deadline.checked_duration_since(Instant::now())
        {
            self.catch_up();
            if !self.waiting.is_empty()
                && let Ok(event) = self.events.recv_timeout(left)
            {
                self.take_in(event);
            }
        }
        for request in mem::take(&mut self.waiting) {
            self.respond(request.id, Err(failed("the server is shutting down")));
        }
    }

    fn hear(&mut self, Notification { method, params }: Notification) {
        let heard = match method.as_str() {
            "textDocument/didOpen" => self.open(params),
            "textDocument/didChange" => self.change(params),
            "textDocument/didClose" => self.close(params),
            "workspace/didChangeWorkspaceFolders" => self.change_folders(params),
            // The disk says what has changed.
            "textDocument/didSave" | "workspace/didChangeWatchedFiles" => {
                self.workspace.is_outdated = true;
                Ok(())
            }
            _ => Ok(()),
        };
        if let Err(cause) = heard {
            self.editor.output.log(&format!("`{method}` was ignored: {cause}"));
        }
    }

    fn open(&mut self, params: Value) -> Result<(), Error> {
        let spelling = params["textDocument"]["uri"].as_str().unwrap_or_default().to_owned();
        let DidOpenTextDocumentParams { text_document: item } = from_value(params)?;
        let text = Text::new(item.text, self.editor.abilities.unit);
        let document = Document::new(item.uri.clone(), spelling, item.version, text);
        self.editor.documents.insert(item.uri.clone(), document);
        self.workspace.is_outdated = true;
        self.publisher.edited(&item.uri);
        self.outdate_requests(&item.uri);
        Ok(())
    }

    fn change(&mut self, params: Value) -> Result<(), Error> {
        let written = params["contentChanges"].as_array().into_iter().flatten();
        let ranges = written.filter(|change| !change["range"].is_null()).count();
        let DidChangeTextDocumentParams { text_document, content_changes } = from_value(params)?;
        // A change whose range is unreadable would pass for one of the whole text.
        let is_partial = |it: &&Change| matches!(it, Change::TextDocumentContentChangePartial(_));
        if content_changes.iter().filter(is_partial).count() != ranges {
            return Err(Error::custom("a `range` is not two positions"));
        }
        let uri = text_document.text_document_identifier.uri;
        let document = self.editor.documents.get_mut(&uri);
        let document = document.ok_or_else(|| Error::custom(format!("{uri} is not open")))?;
        for change in content_changes {
            document.apply(change, self.editor.abilities.unit);
        }
        document.version = text_document.version;
        self.workspace.is_outdated |= Workspace::depends_on(document);
        self.publisher.edited(&uri);
        self.outdate_requests(&uri);
        Ok(())
    }

    fn close(&mut self, params: Value) -> Result<(), Error> {
        let DidCloseTextDocumentParams { text_document } = from_value(params)?;
        if let Some(document) = self.editor.documents.remove(&text_document.uri) {
            self.workspace.is_outdated = true;
            self.publisher.closed(&self.editor, &document);
            self.outdate_requests(&document.uri);
        }
        Ok(())
    }

    fn change_folders(&mut self, params: Value) -> Result<(), Error> {
        let DidChangeWorkspaceFoldersParams { event } = from_value(params)?;
        let paths = |folders: Vec<WorkspaceFolder>| {
            Vec::from_iter(folders.iter().filter_map(|folder| file_path(&folder.uri)))
        };
        let removed = paths(event.removed);
        self.editor.folders.retain(|folder| !removed.contains(folder));
        self.editor.folders.extend(paths(event.added));
        self.workspace.is_outdated = true;
        Ok(())
    }

    /// The positions in a request that still waits are those of a text that is gone.
    fn outdate_requests(&mut self, uri: &Uri) {
        let is_about = |it: &mut Request| subject(&it.params).is_ok_and(|it| it == *uri);
        for request in Vec::from_iter(self.waiting.extract_if(.., is_about)) {
            let error = error(ErrorCode::ContentModified, "the document has changed");
            self.respond(request.id, Err(error));
        }
    }

    /// Brings the workspace up to date, and answers the requests that have waited for that.
    fn catch_up(&mut self) {
        if !self.workspace.is_outdated {
            return;
        }
        let mut has_new_language = false;
        for (uri, was_known) in self.workspace.refresh(&self.editor) {
            has_new_language |=
                was_known && matches!(self.workspace.kind(&uri), Some(DocumentKind::Program(_)));
            self.publisher.affected(uri);
        }
        self.publisher.is_outdated = true;
        for request in mem::take(&mut self.waiting) {
            self.answer(request);
        }
        if has_new_language && self.editor.abilities.token_refresh {
            self.editor.output.request::<SemanticTokensRefreshRequest>(());
        }
    }

    fn respond(&self, id: RequestId, response_result: Answer<Value>) {
        self.editor.output.send(Response { id, response_result });
    }
}
