//! Chooses the file names and HTML ids of the documentation, which are plain ASCII whatever the
//! names in the modules are.

use std::collections::{BTreeMap, BTreeSet};

use metafront_languages::ModuleId;

use crate::resolve::Modules;

/// Well below what file systems allow.
const LONGEST_STEM: usize = 100;

/// Each module's file name, without its ending.
pub(super) struct Addresses(BTreeMap<ModuleId, String>);

impl Addresses {
    pub(super) fn new(modules: &Modules) -> Self {
        // Windows keeps all but the first for its devices.
        let mut taken = BTreeSet::from(["index", "aux", "con", "nul", "prn"].map(String::from));
        taken.extend((0..10).flat_map(|digit| [format!("com{digit}"), format!("lpt{digit}")]));
        let stem = |module| {
            let mut plain = id(modules.name(module));
            plain.truncate(LONGEST_STEM);
            let (mut stem, mut count) = (plain.clone(), 1);
            while !taken.insert(stem.to_ascii_lowercase()) {
                count += 1;
                stem = format!("{plain}-{count}");
            }
            (module, stem)
        };
        Self(modules.graph.ids().map(stem).collect())
    }

    pub(super) fn page(&self, module: ModuleId) -> String {
        format!("{}.html", self.0[&module])
    }

    /// Where the `owner` of a name documents it.
    pub(super) fn definition(&self, owner: ModuleId, name: &str) -> String {
        format!("{}#{}", self.page(owner), id(name))
    }

    /// The id that `page` gives to a name of `owner`.
    pub(super) fn id(&self, page: ModuleId, owner: ModuleId, name: &str) -> String {
        if page == owner { id(name) } else { format!("{}.{}", self.0[&owner], id(name)) }
    }
}

/// Different names have different ids.
fn id(name: &str) -> String {
    let plain = |character: char| match character {
        'a'..='z' | 'A'..='Z' | '0'..='9' | '_' => character.to_string(),
        _ => format!("u-{:x}-", u32::from(character)),
    };
    name.chars().map(plain).collect()
}
