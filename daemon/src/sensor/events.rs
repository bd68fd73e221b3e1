//! Learns of changes from the operating system.
//!
//! We walk the folders ourselves, and watch each before we or the caller list it. So a file in a
//! new folder is either there to be found, or raises an event.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Instant;
use std::{fs, mem};

use notify::{Config, ErrorKind, EventKindMask, RecommendedWatcher, RecursiveMode, Watcher};
use tokio::sync::Notify;
use tokio::time::sleep_until;

use super::inbox::Inbox;
use super::interest::{Change, Interest};
use super::route::Route;
use super::scope::Scope;

/// Whether one watch serves a whole tree, with no gap while a folder is new.
const WATCHES_TREES: bool = cfg!(any(target_os = "macos", windows));

pub(super) struct Events {
    watcher: RecommendedWatcher,
    shared: Arc<Shared>,
    /// The real path of the folder that [`Route::folders`] takes as `home`.
    home: PathBuf,
    interest: Interest,
    /// The real paths of what the interest ignores.
    ignored: Vec<PathBuf>,
    scope: Scope,
    /// The real folders that are watched, and whether with all that is below them.
    watches: BTreeMap<PathBuf, bool>,
}

#[derive(Default)]
struct Shared {
    inbox: Mutex<Inbox>,
    arrival: Notify,
}

impl Shared {
    fn inbox(&self) -> MutexGuard<'_, Inbox> {
        self.inbox.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Events {
    pub(super) fn new(home: &Path) -> notify::Result<Self> {
        let shared = Arc::new(Shared::default());
        let theirs = Arc::clone(&shared);
        let receive = move |event: notify::Result<notify::Event>| {
            match event {
                Ok(event) => theirs.inbox().add(event, Instant::now()),
                Err(_) => theirs.inbox().lose_events(Instant::now()),
            }
            theirs.arrival.notify_one();
        };
        // Without a mask, our own reading would raise events.
        let kinds = EventKindMask::CORE | EventKindMask::ACCESS_CLOSE;
        Ok(Self {
            watcher: RecommendedWatcher::new(receive, Config::default().with_event_kinds(kinds))?,
            shared,
            home: Route::of(home).end,
            interest: Interest::default(),
            ignored: Vec::new(),
            scope: Scope::default(),
            watches: BTreeMap::new(),
        })
    }

    /// Sleeps until there is something to look at.
    pub(super) async fn next(&self) -> Change {
        loop {
            let due = self.shared.inbox().due();
            let now = Instant::now();
            match due {
                None => self.shared.arrival.notified().await,
                Some(due) if due <= now => {
                    return self.shared.inbox().take(now).map_or(Change::Unknown, Change::At);
                }
                Some(due) => tokio::select! {
                    () = sleep_until(due.into()) => {}
                    () = self.shared.arrival.notified() => {}
                },
            }
        }
    }

    pub(super) fn holds_removal(&self, moment: Instant) -> bool {
        self.shared.inbox().holds_removal(moment)
    }

    /// Sets up all watches afresh. Those that are still needed are never interrupted.
    pub(super) fn follow(&mut self, interest: &Interest) -> notify::Result<()> {
        self.interest = interest.clone();
        self.ignored = interest.ignored.iter().map(|path| Route::of(path).end).collect();
        self.scope = Scope::default();
        let before = mem::take(&mut self.watches);
        self.renew(Path::new(""))?;
        for folder in before.keys().filter(|&folder| !self.watches.contains_key(folder)) {
            _ = self.watcher.unwatch(folder);
        }
        Ok(())
    }

    /// Turns the paths of events into the caller's names, and watches what has appeared there.
    pub(super) fn hints(&mut self, changed: &[PathBuf]) -> notify::Result<Vec<PathBuf>> {
        let mut names = BTreeSet::new();
        for real in changed {
            names.extend(self.scope.names_through(real));
            if !self.is_ignored(real) {
                let within = self.scope.names_within(real);
                names.extend(within.filter(|name| self.interest.is_in_folder(name)));
            }
            // A watch stays with a folder that moves, and would go on using its old path.
            let below = self.watches.range(real.clone()..).map(|(folder, _)| folder);
            let below: Vec<_> = below.take_while(|it| it.starts_with(real)).cloned().collect();
            for folder in below.iter().rev() {
                self.watches.remove(folder);
                _ = self.watcher.unwatch(folder);
            }
        }
        let mut renewed: Option<&PathBuf> = None;
        for name in &names {
            if !renewed.is_some_and(|folder| name.starts_with(folder)) {
                self.renew(name)?;
                renewed = Some(name);
            }
        }
        Ok(names.into_iter().collect())
    }

    /// Watches all that matters at `name` and below it.
    fn renew(&mut self, name: &Path) -> notify::Result<()> {
        self.scope.remove(name);
        let below = |paths: &BTreeSet<PathBuf>| -> Vec<_> {
            let from = paths.range(name.to_owned()..);
            from.take_while(|path| path.starts_with(name)).cloned().collect()
        };
        for file in below(&self.interest.files) {
            let route = self.watch_route(&file)?;
            self.scope.insert(&file, route, false);
        }
        let mut pending = below(&self.interest.folders);
        if !self.interest.folders.contains(name) && self.interest.is_in_folder(name) {
            pending.push(name.to_owned());
        }
        while let Some(name) = pending.pop() {
            if let Some(folder) = self.enter(&name)? {
                let entries = fs::read_dir(folder).into_iter().flatten().flatten();
                let deeper = entries.filter(|it| it.file_type().is_ok_and(|it| !it.is_file()));
                let deeper = deeper.map(|entry| name.join(entry.file_name()));
                pending.extend(deeper.filter(|name| self.interest.is_in_folder(name)));
            }
        }
        Ok(())
    }

    /// Watches one entry of an input or output folder, or the folder itself. Returns the real folder to list.
    fn enter(&mut self, name: &Path) -> notify::Result<Option<PathBuf>> {
        let is_top = self.interest.folders.contains(name);
        let has_route = is_top || name.is_symlink();
        let is_followed = if has_route { !self.interest.is_output(name) } else { name.is_dir() };
        if !is_top && !is_followed {
            return Ok(None);
        }
        let route = if has_route { self.watch_route(name)? } else { Route::of(name) };
        let real = route.end.clone();
        let is_loop = || {
            let above = name.ancestors().skip(1).take_while(|it| self.interest.is_in_folder(it));
            has_route && above.map(Route::of).any(|above| above.end == real)
        };
        let is_walked = real.is_dir() && (is_top || !self.is_ignored(&real) && !is_loop());
        if has_route {
            self.scope.insert(name, route, is_walked);
        }
        if is_walked && (has_route || !WATCHES_TREES) {
            self.watch(&real, WATCHES_TREES)?;
        }
        Ok(is_walked.then_some(real))
    }

    /// Looks again once the watches stand, since the route may have changed just before.
    fn watch_route(&mut self, name: &Path) -> notify::Result<Route> {
        let mut watched = None;
        loop {
            let route = Route::of(name);
            let folders = route.folders(&self.home);
            if watched.as_ref() == Some(&folders) {
                return Ok(route);
            }
            for folder in &folders {
                self.watch(folder, false)?;
            }
            watched = Some(folders);
        }
    }

    fn watch(&mut self, folder: &Path, is_tree: bool) -> notify::Result<()> {
        let is_tree = is_tree || self.watches.get(folder) == Some(&true);
        let mode = if is_tree { RecursiveMode::Recursive } else { RecursiveMode::NonRecursive };
        match self.watcher.watch(folder, mode) {
            Ok(()) => _ = self.watches.insert(folder.to_owned(), is_tree),
            // Its parent tells us when it is back, or can be read.
            Err(error) if matches!(error.kind, ErrorKind::PathNotFound) => {}
            Err(_) if fs::read_dir(folder).is_err() => {}
            Err(error) => return Err(error),
        }
        Ok(())
    }

    fn is_ignored(&self, real: &Path) -> bool {
        self.ignored.iter().any(|ignored| real.starts_with(ignored))
    }
}
