//! Notices the end of the client's process. Its streams do not always tell, since a program that it
//! started may have inherited them.

use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::time::Duration;
use std::{io, thread};

const INTERVAL: Duration = Duration::from_millis(250);

/// Its thread ends when it is dropped.
pub(crate) struct ProcessMonitor(Sender<u32>);

impl ProcessMonitor {
    pub(crate) fn new(on_end: impl FnOnce() + Send + 'static) -> io::Result<Self> {
        let (sender, added) = mpsc::channel();
        thread::Builder::new().name("client".into()).spawn(move || {
            let mut processes = Vec::from_iter(added.recv());
            while !processes.iter().copied().any(has_ended) {
                match added.recv_timeout(INTERVAL) {
                    Ok(process) => processes.push(process),
                    Err(RecvTimeoutError::Timeout) => {}
                    Err(RecvTimeoutError::Disconnected) => return,
                }
            }
            on_end();
        })?;
        Ok(Self(sender))
    }

    /// From now on, the end of this process calls `on_end`. So does one that has ended already.
    pub(crate) fn follow(&self, process: u32) {
        _ = self.0.send(process);
    }
}

#[cfg(unix)]
fn has_ended(process: u32) -> bool {
    use rustix::io::Errno;
    use rustix::process::{Pid, test_kill_process};

    let Some(pid) = process.try_into().ok().and_then(Pid::from_raw) else { return false };
    // A process keeps its id until its parent has waited for it. Linux tells of that state.
    let is_zombie = |status: String| {
        ["\nState:\tZ", "\nThreads:\t1\n"].iter().all(|line| status.contains(line))
    };
    test_kill_process(pid) == Err(Errno::SRCH)
        || std::fs::read_to_string(format!("/proc/{process}/status")).is_ok_and(is_zombie)
}

/// Here only the end of the input tells.
#[cfg(not(unix))]
fn has_ended(_process: u32) -> bool {
    false
}
