//! Checks the names of the files that one run generates. Each must stay inside the output folder,
//! be valid on every system, and collide with no other.

use rustc_hash::FxHashSet;

const DEVICES: [&str; 4] = ["con", "prn", "aux", "nul"];
const LONGEST_PART: usize = 255;

/// Holds names in lower case, since some file systems ignore case.
#[derive(Default)]
pub(super) struct Names {
    files: FxHashSet<String>,
    folders: FxHashSet<String>,
}

impl Names {
    /// Fails with how to go on from "which".
    pub(super) fn claim(&mut self, name: &str) -> Result<(), &'static str> {
        let name = name.to_lowercase();
        if name.starts_with('/') || name.split('/').any(|part| part == "..") {
            return Err("would leave the output folder");
        } else if !name.split('/').all(is_portable) {
            return Err("is no file name that every system takes");
        }
        let folders = || name.match_indices('/').map(|(end, _)| &name[..end]);
        if self.files.contains(&name)
            || self.folders.contains(&name)
            || folders().any(|it| self.files.contains(it))
        {
            return Err("collides with the name of another output");
        }
        self.folders.extend(folders().map(str::to_owned));
        self.files.insert(name);
        Ok(())
    }
}

fn is_portable(part: &str) -> bool {
    let stem = part.split('.').next().unwrap_or(part);
    let is_port = matches!(
        stem.as_bytes(),
        [b'c', b'o', b'm', b'1'..=b'9'] | [b'l', b'p', b't', b'1'..=b'9']
    );
    (1..=LONGEST_PART).contains(&part.len())
        && !part.contains(|it: char| it.is_control() || r#"\:*?"<>|"#.contains(it))
        && !part.ends_with(['.', ' '])
        && !is_port
        && !DEVICES.contains(&stem)
}
