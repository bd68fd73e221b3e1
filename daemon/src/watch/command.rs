//! Runs the user's command beside the watcher, one run at a time, and leaves none of it behind.

use std::ffi::OsStr;
use std::time::Duration;

use tokio::select;
use tokio::sync::watch::Receiver;

#[cfg(unix)]
use self::unix::Run;
#[cfg(windows)]
use self::windows::Run;
use super::notice::{Notice, Notices};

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
        let end = async { Some(current.as_mut()?.wait().await) };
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
        // This run also serves the rebuilds that ended while the last was being stopped.
        successes.mark_unchanged();
        match Run::start(line) {
            Ok(run) => current = Some(run),
            Err(error) => _ = notices.send(Notice::CommandEnded(Err(error))),
        }
        is_running = current.is_some();
    }
}

#[cfg(unix)]
mod unix {
    use std::ffi::OsStr;
    use std::io::{self, BufRead, BufReader, Write};
    use std::net::Shutdown;
    use std::os::fd::OwnedFd;
    use std::os::unix::net::UnixStream;
    use std::os::unix::process::ExitStatusExt;
    use std::process::ExitStatus;

    use tokio::process::{Child, Command};
    use tokio::task::{JoinHandle, spawn_blocking};
    use tokio::time::timeout;

    use super::GRACE;

    const KEEPER: &str = include_str!("keeper.sh");
    /// With a trap, the shell outlasts the program that it waits for, so we can wait for the shell.
    const PRELUDE: &str = "trap 'exit 143' TERM; ";

    pub(super) struct Run {
        /// Runs `keeper.sh`, which starts and ends the command for us.
        keeper: Child,
        socket: UnixStream,
        /// The command's exit code, until it has been taken.
        code: Option<JoinHandle<Option<u8>>>,
    }

    impl Run {
        pub(super) fn start(line: &OsStr) -> io::Result<Self> {
            let (socket, theirs) = UnixStream::pair()?;
            let replies = BufReader::new(socket.try_clone()?);
            let script = [PRELUDE.as_ref(), line].join(OsStr::new(""));
            let mut keeper = Command::new("/bin/sh");
            keeper.args(["-c", KEEPER, "metafront-keeper"]).arg(script);
            keeper.process_group(0).stdin(OwnedFd::from(theirs));
            #[cfg(target_os = "linux")]
            adopt_orphans(&mut keeper);
            let keeper = keeper.spawn()?;
            let code = spawn_blocking(|| replies.lines().next()?.ok()?.parse().ok());
            Ok(Self { keeper, socket, code: Some(code) })
        }

        /// If the command has killed its keeper too, that one's status stands for it.
        pub(super) async fn wait(&mut self) -> io::Result<ExitStatus> {
            if let Some(code) = &mut self.code {
                let code = code.await;
                self.code = None;
                if let Some(code) = code? {
                    return Ok(ExitStatus::from_raw(i32::from(code) << 8));
                }
            }
            self.keeper.wait().await
        }

        pub(super) async fn stop(mut self) {
            _ = self.socket.write_all(b"\n");
            if let Some(code) = self.code.take() {
                _ = timeout(GRACE, code).await;
            }
            _ = self.socket.shutdown(Shutdown::Both);
            _ = timeout(GRACE, self.keeper.wait()).await;
        }
    }

    impl Drop for Run {
        fn drop(&mut self) {
            // Closing it would not end the stream, since the thread that reads holds it open.
            _ = self.socket.shutdown(Shutdown::Both);
        }
    }

    /// Makes the program the new parent of each of its descendants whose own parent ends.
    #[cfg(target_os = "linux")]
    #[expect(unsafe_code, reason = "only the child can make this system call, before its exec")]
    fn adopt_orphans(program: &mut Command) {
        use rustix::process::{getpid, set_child_subreaper};

        let call = || {
            // Where a sandbox forbids it, the process group still serves.
            _ = set_child_subreaper(Some(getpid()));
            Ok(())
        };
        // SAFETY: `call` makes two system calls, and neither allocates nor takes a lock.
        unsafe { program.pre_exec(call) };
    }
}

#[cfg(windows)]
mod windows {
    use std::ffi::OsStr;
    use std::io;
    use std::process::{ExitStatus, Stdio};

    use tokio::process::{Child, Command};
    use tokio::time::timeout;

    use super::GRACE;

    pub(super) struct Run {
        shell: Child,
    }

    impl Run {
        pub(super) fn start(line: &OsStr) -> io::Result<Self> {
            let mut command = Command::new("cmd");
            command.arg("/C").raw_arg(line).stdin(Stdio::null()).kill_on_drop(true);
            Ok(Self { shell: command.spawn()? })
        }

        pub(super) async fn wait(&mut self) -> io::Result<ExitStatus> {
            self.shell.wait().await
        }

        pub(super) async fn stop(mut self) {
            if let Some(id) = self.shell.id() {
                let mut kill = Command::new("taskkill");
                _ = timeout(GRACE, kill.args(["/T", "/F", "/PID", &id.to_string()]).output()).await;
            }
            _ = self.shell.kill().await;
        }
    }
}
