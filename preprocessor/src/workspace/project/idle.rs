//! Finds the modules of a project that no target uses. Writing a module is not enough to apply it,
//! which is easy to forget.

use std::collections::BTreeSet;
use std::path::PathBuf;

use super::Project;
use crate::{Finder, Options, resolve};

impl Project {
    /// The `.mf` files in its root and in its own `search` folders that no target names or imports.
    /// A search folder outside the root is a library, of which a project need not use all.
    pub fn idle_modules(&self, base: &Options) -> Vec<PathBuf> {
        let folders = self.search.iter().map(|it| resolve(it)).chain([self.root().to_owned()]);
        let own = folders.filter(|folder| folder.starts_with(self.root()));
        let mut idle: BTreeSet<_> = own.flat_map(|it| base.files.modules_in(&it)).collect();
        for target in &self.targets {
            let options = self.options(target, base);
            let Ok(finder) = Finder::new(&options) else { return Vec::new() };
            let named = target.modules.iter().chain(&target.template);
            let roots: Vec<_> = named.filter_map(|it| finder.root(it).ok()).collect();
            let mut drop_read = || {
                let read: BTreeSet<_> = finder.tried().iter().map(|it| resolve(it)).collect();
                idle.retain(|module| !read.contains(&resolve(module)));
                idle.is_empty()
            };
            if drop_read() {
                break;
            }
            // The index follows imports even in modules that have errors.
            finder.loader(&finder).index(&roots);
            drop_read();
        }
        idle.into_iter().collect()
    }
}
