//! Follows a path through its symbolic links, to learn which places can change what it leads to.

use std::fs;
use std::path::{Component, Path, PathBuf};

/// As many links as Linux follows in one path.
const MAX_LINKS: usize = 40;

/// All paths in here are real: they are absolute, and lead through no link.
#[derive(PartialEq, Eq)]
pub(super) struct Route {
    /// The links on the way.
    pub(super) links: Vec<PathBuf>,
    /// Where the path leads. It need not exist.
    pub(super) end: PathBuf,
}

impl Route {
    pub(super) fn of(path: &Path) -> Self {
        let mut rest = std::path::absolute(path).unwrap_or_else(|_| path.to_owned());
        let mut route = Self { links: Vec::new(), end: PathBuf::new() };
        loop {
            let mut components = rest.components();
            match components.next() {
                None => return route,
                Some(Component::CurDir) => {}
                Some(Component::ParentDir) => _ = route.end.pop(),
                Some(component) => route.end.push(component),
            }
            rest = match fs::read_link(&route.end) {
                Ok(target) if route.links.len() < MAX_LINKS => {
                    route.links.push(route.end.clone());
                    route.end.pop();
                    target.join(components)
                }
                _ => components.as_path().to_owned(),
            };
        }
    }

    pub(super) fn places(&self) -> impl Iterator<Item = &PathBuf> {
        self.links.iter().chain([&self.end])
    }

    /// The folders whose events tell that the route has changed. Those above `home` are
    /// busy with other things, and are left out unless nothing nearer exists.
    pub(super) fn folders(&self, home: &Path) -> Vec<PathBuf> {
        let mut folders = Vec::new();
        for place in self.places() {
            let mut existing = place.ancestors().skip(1).filter(|folder| folder.is_dir());
            folders.extend(existing.next());
            folders.extend(existing.filter(|&folder| folder == home || !home.starts_with(folder)));
        }
        folders.into_iter().map(Path::to_owned).collect()
    }
}
