//! Runs the user's command beside the watcher, one run at a time, and leaves none of it behind.

use std::ffi::OsStr;
use std::io;
use std::process::Stdio;
use std::time::Duration;

use tokio::process::{Child, Command};
use tokio::select;
use tokio::sync::watch::Receiver;
use tokio::time::timeout;

use super::{Notice, Notices};

/// How long a command has to end by itself, once asked to.
const GRACE: Duration = Duration::from_secs(2);

/// Runs `line` anew after each success.
pub(super) async fn serve(
    line: Option<&OsStr>,
    mut successes: Receiver<()>,
    mut stopped: Receiver<()>,
    notices: Notices,
) {
    let Some(line) = line else { return };
    let mut current: Option<Run> = None;
    let mut is_running = false;
    loop {
        let end = async { Some(current.as_mut()?.shell.wait().await) };
        let is_wanted = select! {
            biased;
            _ = stopped.changed() => false,
            Some(status) = end, if is_running => {
                is_running = false;
                _ = notices.send(Notice::CommandEnded(status));
                continue;
            }
            success = successes.changed() => success.is_ok(),
        };
        if let Some(run) = current.take() {
            run.stop().await;
        }
        if !is_wanted || stopped.has_changed().unwrap_or(true) {
            return;
        }
        // This run also serves the rounds that ended while the last was being stopped.
        successes.mark_unchanged();
        match Run::start(line) {
            Ok(run) => current = Some(run),
            Err(error) => _ = notices.send(Notice::CommandEnded(Err(error))),
        }
        is_running = current.is_some();
    }
}

struct Run {
    shell: Child,
    /// Leads the command's process group, and signals the group as it reads from our pipe. The
    /// pipe closes however we end, so not even `kill -9` leaves an orphan.
    #[cfg(unix)]
    keeper: Child,
}

#[cfg(unix)]
impl Run {
    const KEEPER: &str = "trap '' HUP INT TERM; read _; kill -s TERM 0; read _; kill -s KILL 0";
    /// With a trap, the shell outlasts the program that it waits for, so we can wait for the shell.
    const PRELUDE: &str = "trap 'exit 143' TERM; ";

    fn start(line: &OsStr) -> io::Result<Self> {
        let shell = |script: &OsStr, group, input: Stdio| {
            Command::new("/bin/sh").arg("-c").arg(script).process_group(group).stdin(input).spawn()
        };
        let keeper = shell(Self::KEEPER.as_ref(), 0, Stdio::piped())?;
        let group = keeper.id().expect("nobody has waited for it").cast_signed();
        let script = [Self::PRELUDE.as_ref(), line].join(OsStr::new(""));
        // Outside the terminal's own group, reading from the terminal would suspend it.
        Ok(Self { shell: shell(&script, group, Stdio::null())?, keeper })
    }

    async fn stop(mut self) {
        use std::io::Write;

        let pipe = self.keeper.stdin.take().and_then(|pipe| pipe.into_owned_fd().ok());
        if let Some(mut pipe) = pipe.map(io::PipeWriter::from) {
            _ = pipe.write_all(b"\n");
            _ = timeout(GRACE, self.shell.wait()).await;
        }
        _ = timeout(GRACE, self.keeper.wait()).await;
        _ = self.shell.kill().await;
    }
}

#[cfg(windows)]
impl Run {
    fn start(line: &OsStr) -> io::Result<Self> {
        let mut command = Command::new("cmd");
        command.arg("/C").raw_arg(line).stdin(Stdio::null()).kill_on_drop(true);
        Ok(Self { shell: command.spawn()? })
    }

    async fn stop(mut self) {
        if let Some(id) = self.shell.id() {
            let mut kill = Command::new("taskkill");
            _ = timeout(GRACE, kill.args(["/T", "/F", "/PID", &id.to_string()]).output()).await;
        }
        _ = self.shell.kill().await;
    }
}
