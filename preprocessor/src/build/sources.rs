//! Keeps the list of one target's sources. After a change, only the part of the input folder that
//! it touches (its scope) is listed again.

use std::collections::{BTreeMap, BTreeSet};
use std::io::ErrorKind::{NotADirectory, NotFound};
use std::path::{Path, PathBuf};
use std::sync::mpsc;

use super::paths::{Key, Root, below, is_direct, join};
use super::plan::Places;
use crate::files::resolve;
use crate::files::walk::{self, Lost};
use crate::run::destinations::{Endings, linked_to_output, meets_output};
use crate::{Error, ErrorKind};

/// Keys and scopes here are relative to the input.
#[derive(Default)]
pub(super) struct Sources {
    input: PathBuf,
    output: PathBuf,
    /// Whether the input may be a single file.
    takes_file: bool,
    /// The key of each source's output.
    known: BTreeMap<Key, Key>,
    /// Where each symbolic link leads.
    links: BTreeMap<Key, PathBuf>,
    /// The links that lead nowhere, and may have led to folders.
    broken_links: BTreeSet<PathBuf>,
}

/// The sources in a scope, each with its output.
#[derive(Default)]
pub(super) struct Change {
    pub(super) before: Vec<(PathBuf, Key)>,
    pub(super) after: Vec<(PathBuf, Key)>,
    /// What could not be listed, by where its outputs would be.
    pub(super) gaps: Vec<(PathBuf, Error)>,
}

impl Sources {
    pub(super) fn new(target: usize, places: &Places, takes_file: bool) -> Self {
        let (input, output) = (places.inputs[target].clone(), places.outputs[target].clone());
        Self { input, output, takes_file, ..Self::default() }
    }

    pub(super) fn linked(&self) -> impl Iterator<Item = &PathBuf> {
        self.links.values()
    }

    /// The broken link behind which the source of `output` may lie. Data can name any output.
    pub(super) fn broken_link_to(&self, output: &Path) -> Option<PathBuf> {
        let name = output.strip_prefix(&self.output).ok()?;
        let link = self.broken_links.iter().find(|it| self.takes_file || name.starts_with(it))?;
        Some(self.input.join(link))
    }

    /// Each name under which the input shows `path`, or something inside it.
    pub(super) fn scopes(&self, path: &Path) -> Vec<PathBuf> {
        let scope = |(name, place): (&Key, &PathBuf)| match path.strip_prefix(place) {
            Ok(rest) => Some(join(name, rest)),
            Err(_) => place.starts_with(path).then(|| name.into()),
        };
        let is_visible = |scope: &PathBuf| !scope.iter().any(walk::is_hidden);
        let top = (&Key::new(), &self.input);
        [top].into_iter().chain(&self.links).filter_map(scope).filter(is_visible).collect()
    }

    pub(super) fn rescan(
        &mut self,
        root: &Root,
        places: &Places,
        endings: Endings,
        scope: &Path,
    ) -> Change {
        let (start, is_all) = (join(&self.input, scope), scope.as_os_str().is_empty());
        let (sender, met_links) = mpsc::channel();
        let admit_link = |link: &Path| {
            _ = sender.send(link.to_owned());
            let target = resolve(link);
            match places.outputs.iter().find(|it| meets_output(&target, &self.input, it)) {
                Some(output) => Err(linked_to_output(root.shown(link), root.shown(output))),
                None => Ok(()),
            }
        };
        let listed = match start.is_file() && is_all {
            true if self.takes_file => vec![Ok(start.clone())],
            true => vec![Err(Lost::unreadable(start.clone(), &NotADirectory.into()))],
            false => Vec::from_iter(walk::listing(&start, endings.read, admit_link)),
        };
        let met_links = Vec::from_iter(met_links.try_iter());
        // Only a walk from the top knows which links form a loop, and which are refused.
        let is_linked = || !met_links.is_empty() || start.is_symlink() || !is_direct(&start);
        let is_known_file = || self.known.contains_key(scope.as_os_str()) && start.is_file();
        if !is_all && is_linked() && (start.is_symlink() || !is_known_file()) {
            return self.rescan(root, places, endings, Path::new(""));
        }

        let mut change = Change { before: self.forget(scope), ..Change::default() };
        let inside = |path: &Path| path.strip_prefix(&self.input).unwrap_or(path).to_owned();
        self.links.extend(met_links.iter().map(|link| (inside(link).into(), resolve(link))));
        let output_key = root.key(&self.output);
        for found in listed {
            match found {
                Ok(source) => {
                    let name = inside(&source);
                    let output = Key::from(endings.rename(join(&output_key, &name)));
                    self.known.insert(name.into(), output.clone());
                    change.after.push((source, output));
                }
                Err(lost) if lost.path != self.input && is_gone(&lost) => {}
                Err(Lost { path, is_stray_link: true, .. }) if path != self.input => {
                    self.links.insert(inside(&path).into(), resolve(&path));
                    self.broken_links.insert(inside(&path));
                }
                Err(Lost { path, error, .. }) => {
                    let mut gap = join(&self.output, inside(&path));
                    if path != self.input && !path.is_dir() && walk::has_ending(&path, endings.read)
                    {
                        gap = endings.rename(gap);
                    }
                    change.gaps.push((gap, error));
                }
            }
        }
        change
    }

    fn forget(&mut self, scope: &Path) -> Vec<(PathBuf, Key)> {
        for link in Vec::from_iter(below(&self.links, scope.as_os_str()).cloned()) {
            self.links.remove(&link);
            self.broken_links.remove(Path::new(&link));
        }
        let names = Vec::from_iter(below(&self.known, scope.as_os_str()).cloned());
        let remove = |name: &Key| Some((join(&self.input, name), self.known.remove(name)?));
        names.iter().filter_map(remove).collect()
    }
}

fn is_gone(Lost { path, error, .. }: &Lost) -> bool {
    matches!(error.kind(), ErrorKind::Io(NotFound | NotADirectory)) && !path.is_symlink()
}
