//! Follows the project files and modules on disk with the watcher's sensor, since many clients
//! watch nothing.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::mpsc::Sender;
use std::{io, mem, thread};

use metafront_preprocessor::Diagnostic;
use tokio::sync::watch as latest;
use tokio::{runtime, select};

use crate::lsp::server::Event;
use crate::sensor::{Interest, Sensor};

/// Its thread ends when it is dropped.
pub(crate) struct Disk(latest::Sender<Interest>);

impl Disk {
    pub(crate) fn new(events: &Sender<Event>) -> io::Result<Self> {
        let (interests, wanted) = latest::channel(Interest::default());
        let runtime = runtime::Builder::new_current_thread().enable_time().build()?;
        let work = sense(wanted, events.clone());
        thread::Builder::new().name("disk".into()).spawn(move || runtime.block_on(work))?;
        Ok(Self(interests))
    }

    /// From now on, a change at one of `files` raises an event. They need not exist.
    pub(crate) fn follow(&self, files: BTreeSet<PathBuf>) {
        let new = Interest::in_files(files);
        self.0.send_if_modified(|interest| mem::replace(interest, new) != *interest);
    }
}

async fn sense(mut wanted: latest::Receiver<Interest>, events: Sender<Event>) {
    let warnings = events.clone();
    let warn = move |warning: Diagnostic| _ = warnings.send(Event::Warning(warning.message));
    let (mut sensor, mut interest) = (Sensor::new(Path::new("."), None, warn), Interest::default());
    loop {
        let has_news = select! {
            changed = wanted.changed() => {
                if changed.is_err() {
                    return;
                }
                interest = wanted.borrow_and_update().clone();
                sensor.follow(&interest);
                // What was not watched while it was read may have changed unseen.
                true
            }
            change = sensor.next() => sensor.sense(change, &interest).is_none_or(|it| !it.is_empty()),
        };
        if has_news {
            _ = events.send(Event::Disk);
        }
    }
}
