//! The language server.
//!
//! One thread reads the client's messages, two load and lint modules, and one watches the disk. All
//! state is the main thread's, which checks programs itself, since that takes a millisecond or so.

mod capabilities;
mod context;
mod copies;
mod diagnostics;
mod dispatch;
mod document;
mod editor;
mod engine;
mod fixes;
mod guard;
mod guess;
mod handshake;
mod jobs;
mod notifications;
mod output;
mod projects;
mod publisher;
mod recipe;
mod roles;
mod routes;
mod server;
mod text;
mod transport;
mod workspace;

use std::io::{self, BufReader, Read, Write};
use std::sync::mpsc;
use std::thread;

use metafront_preprocessor::Options;

use self::dispatch::Routes;
use self::editor::Editor;
use self::output::Output;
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

/// Speaks the Language Server Protocol, until the client says `exit` or closes a stream.
///
/// A thread goes on reading `input` until that ends. This fails only if it cannot start.
pub fn serve(
    input: impl Read + Send + 'static,
    output: impl Write + 'static,
    options: &Options,
) -> io::Result<Ending> {
    serve_with(routes::routes(), input, output, options)
}

fn serve_with(
    routes: Routes,
    input: impl Read + Send + 'static,
    output: impl Write + 'static,
    options: &Options,
) -> io::Result<Ending> {
    let (events, received) = mpsc::channel();
    let workspace = Workspace::new(options, &events)?;
    thread::Builder::new().name("read".into()).spawn(move || {
        _ = transport::read(BufReader::new(input), |it| _ = events.send(Event::Client(it)));
        _ = events.send(Event::EndOfInput);
    })?;
    Ok(Server::new(Editor::new(Output::new(output), options), workspace, routes, received).run())
}
