//! Decides how messages spell the name of a file.
//!
//! A project holds the absolute paths of its modules. People and logs are better served by paths
//! from the current folder, which are short and the same on every machine.

use std::borrow::Cow;
use std::path::{Path, PathBuf};
use std::sync::LazyLock;

use metafront_preprocessor::{Project, resolve};

/// The current folder, and the root of the project around it.
static FOLDERS: LazyLock<Option<(PathBuf, PathBuf)>> = LazyLock::new(|| {
    let file = Project::find(Path::new(".")).ok()?;
    Some((resolve(Path::new(".")), file.parent()?.to_owned()))
});

/// `name` from the current folder, if it is the absolute path of a file in the project here.
pub(crate) fn shown_path(name: &str) -> Cow<'_, str> {
    let path = Path::new(name);
    let relative = || {
        let (here, _) = FOLDERS.as_ref().filter(|(_, root)| path.starts_with(root))?;
        let mut folders = here.ancestors().enumerate();
        let (up, rest) = folders.find_map(|(up, it)| Some((up, path.strip_prefix(it).ok()?)))?;
        Some(PathBuf::from_iter(vec![".."; up]).join(rest).to_str()?.to_owned())
    };
    path.is_absolute().then(relative).flatten().map_or(name.into(), Cow::Owned)
}
