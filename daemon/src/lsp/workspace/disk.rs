//! Watches project files and modules on disk, since many clients do not report changes there.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::{io, mem, thread};

use tokio::sync::watch as latest;
use tokio::{runtime, select};

use crate::sensor::{Interest, Sensor};

/// Its thread ends when it is dropped.
pub(super) struct DiskMonitor(latest::Sender<Interest>);

impl DiskMonitor {
    pub(super) fn new(
        on_change: impl Fn() + Send + 'static,
        warn: impl Fn(String) + Send + Sync + 'static,
    ) -> io::Result<Self> {
        let (interests, wanted) = latest::channel(Interest::default());
        let runtime = runtime::Builder::new_current_thread().enable_time().build()?;
        let sensor = || Sensor::new(Path::new("."), None, move |warning| warn(warning.message));
        let work = move || runtime.block_on(sense(sensor(), wanted, on_change));
        thread::Builder::new().name("disk".into()).spawn(work)?;
        Ok(Self(interests))
    }

    /// From now on, a change at one of `files` calls `on_change`. They need not exist.
    pub(super) fn follow(&self, files: BTreeSet<PathBuf>) {
        let new = Interest { files, ..Interest::default() };
        self.0.send_if_modified(|interest| mem::replace(interest, new) != *interest);
    }
}

async fn sense(mut sensor: Sensor, mut wanted: latest::Receiver<Interest>, on_change: impl Fn()) {
    let mut interest = Interest::default();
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
            on_change();
        }
    }
}
