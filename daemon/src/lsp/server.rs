//! The main loop. It takes in all that has arrived before it does anything, so that a cancellation
//! overtakes its request, and a run of changes is checked once.

use std::collections::VecDeque;
use std::mem;
use std::sync::mpsc::Receiver;
use std::time::{Duration, Instant};

use gen_lsp_types::{SemanticTokensRefreshRequest, Uri};
use lsp_server::{ErrorCode, Message, Request, RequestId, Response};
use serde::Deserialize;
use serde_json::Value;

use super::Ending;
use super::context::{Answer, error, failed};
use super::dispatch::{Routes, subject};
use super::guard::guarded;
use super::handshake::initialize;
use super::protocol::editor::Editor;
use super::protocol::process::Lifeline;
use super::protocol::transport::Fault;
use super::publisher::Publisher;
use super::workspace::Workspace;
use super::workspace::classifier::Role;
use super::workspace::task::Outcome;

/// How long `shutdown` waits for the answers to earlier requests.
const LAST_ANSWERS: Duration = Duration::from_secs(10);

/// What the other threads tell the main one.
pub(super) enum Event {
    Client(Result<Message, Fault>),
    EndOfInput,
    /// The client's process has ended.
    ClientEnded,
    Done(Box<Outcome>),
    /// Something that was read may have changed.
    Disk,
    /// For the client's log.
    Warning(String),
}

#[derive(Clone, Copy, PartialEq)]
enum Phase {
    Starting,
    Serving,
    ShutDown,
}

pub(super) struct Server {
    pub(super) editor: Editor,
    pub(super) workspace: Workspace,
    pub(super) publisher: Publisher,
    routes: Routes,
    lifeline: Lifeline,
    events: Receiver<Event>,
    phase: Phase,
    queue: VecDeque<Result<Message, Fault>>,
    /// The requests that wait for a job. Later messages pass them.
    waiting: Vec<Request>,
    has_input_ended: bool,
}

impl Server {
    pub(super) fn new(
        editor: Editor,
        workspace: Workspace,
        routes: Routes,
        lifeline: Lifeline,
        events: Receiver<Event>,
    ) -> Self {
        let (publisher, queue, waiting, has_input_ended) = Default::default();
        let phase = Phase::Starting;
        Self {
            editor,
            workspace,
            publisher,
            routes,
            lifeline,
            events,
            phase,
            queue,
            waiting,
            has_input_ended,
        }
    }

    pub(super) fn run(mut self) -> Ending {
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
            Event::Done(outcome) => self.workspace.finish(*outcome),
            Event::Disk => self.workspace.is_outdated = true,
            Event::Warning(message) => self.editor.output.log(&message),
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
                initialize(&mut self.editor, &self.lifeline, &request.params)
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

    /// The positions in a request that still waits are those of a text that is gone.
    pub(super) fn outdate_requests(&mut self, uri: &Uri) {
        let is_about = |it: &mut Request| subject(&it.params).is_ok_and(|it| it == *uri);
        for request in Vec::from_iter(self.waiting.extract_if(.., is_about)) {
            let error = error(ErrorCode::ContentModified, "the document has changed");
            self.respond(request.id, Err(error));
        }
    }

    /// Brings the roles up to date, and answers the requests that have waited for that.
    fn catch_up(&mut self) {
        if !self.workspace.is_outdated {
            return;
        }
        let mut has_new_language = false;
        for (uri, was_known) in self.workspace.survey(&self.editor) {
            has_new_language |=
                was_known && matches!(self.workspace.role(&uri), Some(Role::Program(_)));
            self.publisher.affected(uri);
        }
        self.publisher.is_outdated = true;
        for request in mem::take(&mut self.waiting) {
            self.answer(request);
        }
        if has_new_language && self.editor.abilities.token_refresh {
            self.editor.request::<SemanticTokensRefreshRequest>(());
        }
    }

    fn respond(&self, id: RequestId, response_result: Answer<Value>) {
        self.editor.output.send(Response { id, response_result });
    }
}
