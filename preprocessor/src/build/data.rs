//! Tracks the data files of a template target. Only rendering one tells which outputs it has.
//!
//! Each output's entry in the ledger names its data file and how many outputs that gave. So a data
//! file whose outputs are all accounted for is not read, and a broken one keeps those that it had.

use std::collections::{BTreeMap, BTreeSet};
use std::io::ErrorKind::NotFound;
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};
use std::sync::atomic::Ordering::Relaxed;
use std::{fs, mem};

use super::paths::{Key, Root};
use super::plan::{Claim, Loaded, Maker, Plan};
use super::rebuild::Rebuild;
use super::refresh::Job;
use super::stamp::{Clock, Digest, Seen, Stamp};
use super::state::{Entry, Origin};
use crate::run::threads;
use crate::{Error, ErrorKind, Input, Renderer};

pub(super) struct DataFiles {
    renderer: Renderer,
    pub(super) endings: Vec<String>,
    output: PathBuf,
    /// The outputs of each file that is sound.
    pub(super) sound: BTreeMap<PathBuf, Vec<Key>>,
    /// The others, by their [`Origin::source`].
    broken: BTreeMap<Digest, PathBuf>,
    /// Both kinds, by the same.
    present: BTreeSet<Digest>,
    /// The files that may have changed since the last survey, and whether they are still there.
    pub(super) touched: BTreeMap<PathBuf, bool>,
}

/// What one data file gives.
pub(super) struct Rendering {
    pub(super) source: Seen,
    pub(super) origin: Origin,
    pub(super) texts: BTreeMap<Key, String>,
}

/// By data file.
pub(super) type Renderings = BTreeMap<PathBuf, Result<Rendering, Error>>;

impl DataFiles {
    pub(super) fn new(renderer: Renderer, output: PathBuf) -> Self {
        Self {
            endings: renderer.data_endings(),
            renderer,
            output,
            sound: BTreeMap::new(),
            broken: BTreeMap::new(),
            present: BTreeSet::new(),
            touched: BTreeMap::new(),
        }
    }

    /// Whether the output at `path` may be the last good one of a broken file.
    pub(super) fn holds(&self, path: &Path, entry: Entry, is_in_former_folder: bool) -> bool {
        (is_in_former_folder || path.starts_with(&self.output))
            && match entry.origin {
                Some(origin) => self.broken.contains_key(&origin.source),
                None => entry.is_recovered() && !self.broken.is_empty(),
            }
    }

    /// Whether the output may be rendered, and from none of the data files that are here.
    pub(super) fn lacks_source_of(&self, entry: Entry) -> bool {
        entry.origin.map_or(entry.is_recovered(), |origin| !self.present.contains(&origin.source))
    }

    pub(super) fn render(
        &self,
        root: &Root,
        clock: Clock,
        path: &Path,
    ) -> Result<Rendering, Error> {
        let (input, mut bytes) = (Input::from(root.shown(path)), Vec::new());
        let (stamp, files) = match fs::metadata(path) {
            Ok(metadata) => {
                input.read(&mut bytes, self.renderer.options.limits)?;
                (Stamp::of(&metadata), self.renderer.render_bytes(&input, &bytes)?)
            }
            // It was deleted after it was listed.
            Err(cause) if cause.kind() == NotFound => Default::default(),
            Err(cause) => return Err(Error::cannot_read(input.name(), &cause)),
        };
        let origin = Origin { source: identify(root, path), outputs: files.len() };
        let texts = files.into_iter().map(|it| (root.key(&self.output.join(it.name)), it.text));
        let source = clock.seen(stamp, Digest::of_source(path, &bytes));
        Ok(Rendering { source, origin, texts: texts.collect() })
    }
}

impl Rebuild<'_, '_> {
    /// Renews the claims of a target's touched data files, and adds to `affected` those files and
    /// their old and new outputs. Returns what it had to render.
    pub(super) fn survey(
        &self,
        plan: &mut Plan,
        target: usize,
        affected: &mut Vec<Key>,
    ) -> Renderings {
        let Some(Loaded { maker: Maker::Render(data), recipe, .. }) = &mut plan.targets[target]
        else {
            return Renderings::new();
        };
        let (root, claims) = (self.root, &mut plan.claims);
        let mut touched = mem::take(&mut data.touched);
        for path in data.broken.values() {
            if self.log.failures.get(&root.key(path)) != Some(&ErrorKind::Input) {
                touched.entry(path.clone()).or_insert(true);
            }
        }
        if touched.is_empty() {
            return Renderings::new();
        }

        let mut recorded = self.outputs_by_origin();
        affected.extend(recorded.remove(&None).into_iter().flatten().map(|(key, _)| key.clone()));
        let (mut known, mut unknown) = (Vec::new(), Vec::new());
        for (path, is_there) in touched {
            let (id, claim) = (identify(root, &path), Claim { target, source: path });
            for key in data.sound.remove(&claim.source).unwrap_or_default() {
                claim.withdraw(claims, &key);
                affected.push(key);
            }
            let old = recorded.remove(&Some(id)).unwrap_or_default();
            affected.extend(old.iter().map(|&(key, _)| key.clone()));
            affected.push(root.key(&claim.source));
            data.broken.remove(&id);
            data.present.remove(&id);
            if is_there {
                data.present.insert(id);
                match self.all_done(&claim.source, old, *recipe) {
                    Some(keys) => known.push((claim.source, keys)),
                    None => unknown.push(claim.source),
                }
            }
        }

        let renderings = self.render_all(data, &unknown);
        for path in unknown {
            match renderings.get(&path) {
                Some(Ok(it)) => known.push((path, it.texts.keys().cloned().collect())),
                _ => _ = data.broken.insert(identify(root, &path), path),
            }
        }
        for (path, keys) in known {
            for key in &keys {
                Claim { target, source: path.clone() }.stake(claims, key);
            }
            affected.extend_from_slice(&keys);
            data.sound.insert(path, keys);
        }
        renderings
    }

    /// Those with no origin are the recovered ones, which any data file may have given.
    fn outputs_by_origin(&self) -> BTreeMap<Option<Digest>, Vec<(&Key, Entry)>> {
        let mut groups = BTreeMap::<_, Vec<_>>::new();
        for (key, &entry) in &self.state.ledger().outputs {
            if entry.origin.is_some() || entry.is_recovered() {
                groups.entry(entry.origin.map(|it| it.source)).or_default().push((key, entry));
            }
        }
        groups
    }

    /// The outputs of `source`, if metadata alone shows that every one is up to date.
    fn all_done(
        &self,
        source: &Path,
        mut outputs: Vec<(&Key, Entry)>,
        recipe: Digest,
    ) -> Option<Vec<Key>> {
        outputs
            .retain(|&(key, it)| Job { key, source, entry: Some(it) }.is_done(self.root, recipe));
        let is_all = outputs.first()?.1.origin?.outputs == outputs.len();
        is_all.then(|| outputs.into_iter().map(|(key, _)| key.clone()).collect())
    }

    /// If the build is cancelled, some are missing.
    fn render_all(&self, data: &DataFiles, paths: &[PathBuf]) -> Renderings {
        let (root, clock, cancel) = (self.root, self.clock, self.log.cancel);
        let mut renderings = Renderings::new();
        let new_worker = || move |path: PathBuf| (data.render(root, clock, &path), path);
        let deliver = |(rendering, path)| {
            renderings.insert(path, rendering);
            if cancel.load(Relaxed) { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        };
        threads::run(paths.iter().cloned(), self.options.thread_count(), new_worker, deliver);
        renderings
    }
}

fn identify(root: &Root, path: &Path) -> Digest {
    Digest::of(&[root.key(path).as_encoded_bytes()])
}
