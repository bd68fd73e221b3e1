//! `metafront lsp`: its arguments, its channel to the client, and its exit status.
//!
//! The flags are those that the protocol's specification recommends, in its spelling.

use std::io::{self, Read, Write};
use std::net::{Ipv4Addr, TcpStream};
use std::path::{Path, PathBuf};

use clap::Args;
use metafront_daemon::{Ending, serve, serve_process};
use metafront_preprocessor::{Code, Diagnostic, Options};

use super::define::Define;
use crate::report::{Reporter, Status};

// A client may add a flag that its user has given already.
#[derive(Args)]
#[command(args_override_self = true)]
pub(crate) struct Lsp {
    /// Talk over standard input and output, as is the default
    #[arg(long, conflicts_with_all = ["pipe", "socket", "port"])]
    stdio: bool,

    /// Connect to the editor's socket file
    #[arg(long, value_name = "PATH", conflicts_with_all = ["socket", "port"])]
    pipe: Option<PathBuf>,

    /// Connect to the editor's TCP port on 127.0.0.1
    #[arg(long, value_name = "PORT")]
    socket: Option<Option<u16>>,

    /// The port, if --socket names none
    #[arg(long)]
    port: Option<u16>,

    /// End when the process with this id does
    #[arg(long = "clientProcessId", value_name = "PID")]
    client_process: Option<u32>,

    #[command(flatten)]
    pub(super) define: Define,
}

pub(super) fn run(arguments: &Lsp, options: &Options, reporter: &mut Reporter) {
    let served = arguments.connect().and_then(|(input, output)| match arguments.client_process {
        Some(process) => serve_process(process, input, output, options),
        None => serve(input, output, options),
    });
    match served {
        Ok(Ending::AfterShutdown) => {}
        // The protocol asks for status 1.
        Ok(_) => reporter.raise(Status::BadInput),
        Err(cause) => {
            reporter.fail(&Diagnostic::new(Code::Io, format!("cannot start to serve: {cause}")));
        }
    }
}

type Channel = (Box<dyn Read + Send>, Box<dyn Write>);

impl Lsp {
    fn connect(&self) -> io::Result<Channel> {
        let at = |place: String| move |cause| io::Error::other(format!("{place}: {cause}"));
        match (&self.pipe, self.socket.flatten().or(self.port)) {
            (Some(path), _) => connect_to_pipe(path).map_err(at(path.display().to_string())),
            (_, Some(port)) => connect_to_port(port).map_err(at(format!("port {port}"))),
            _ if self.socket.is_some() => Err(io::Error::other("`--socket` needs a port")),
            _ => Ok((Box::new(io::stdin()), Box::new(io::stdout()))),
        }
    }
}

fn connect_to_port(port: u16) -> io::Result<Channel> {
    let stream = TcpStream::connect((Ipv4Addr::LOCALHOST, port))?;
    stream.set_nodelay(true)?;
    Ok((Box::new(stream.try_clone()?), Box::new(stream)))
}

#[cfg(unix)]
fn connect_to_pipe(path: &Path) -> io::Result<Channel> {
    let stream = std::os::unix::net::UnixStream::connect(path)?;
    Ok((Box::new(stream.try_clone()?), Box::new(stream)))
}

/// On Windows, a read that waits on a named pipe would hold up every write to it.
#[cfg(not(unix))]
fn connect_to_pipe(_path: &Path) -> io::Result<Channel> {
    Err(io::Error::other("this system has no socket files; use `--stdio` or `--socket`"))
}
