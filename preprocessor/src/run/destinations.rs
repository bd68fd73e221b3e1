//! Decides where each source's expansion goes, and refuses an output that would harm the input.

use std::collections::HashSet;
use std::io;
use std::path::{Path, PathBuf, is_separator};
use std::sync::{Arc, OnceLock};

use metafront_languages::{Code, Diagnostic};

use crate::error::{cannot, whole_file};
use crate::files::{FileId, resolve, walk};
use crate::run::guard::Role;
use crate::{Error, Input};

/// The endings that a pipeline reads, and the one that it writes, if its target has any.
#[derive(Clone, Copy)]
pub(crate) struct Endings<'p> {
    pub(crate) read: &'p [String],
    pub(crate) written: Option<&'p str>,
}

impl Endings<'_> {
    pub(crate) fn rename(self, path: PathBuf) -> PathBuf {
        self.written.map(|ending| path.with_extension(ending)).unwrap_or(path)
    }
}

/// One source, and the file that its expansion goes to.
pub(crate) struct Job {
    pub(crate) source: Input,
    pub(crate) output: PathBuf,
}

/// The job for a single source. `output` may be a folder to put it in.
pub(crate) fn for_file(source: &Input, output: &Path, endings: Endings) -> Job {
    let mut output = output.to_owned();
    if let Input::Path(path) = source
        && let Some(name) = path.file_name()
        && (output.is_dir() || output.to_string_lossy().ends_with(is_separator))
    {
        output = endings.rename(output.join(name));
    }
    Job { source: source.clone(), output }
}

/// The jobs for a folder, as they are found. Checking one asks the disk, so that is left to the thread
/// that takes it.
pub(crate) fn for_folder<'a>(
    input: &'a Path,
    output: &'a Path,
    endings: Endings<'a>,
) -> Result<impl Iterator<Item = impl FnOnce() -> Result<Job, Error> + Send> + Send + 'a, Error> {
    let (real_input, real_output) = (resolve(input), resolve(output));
    if real_output.starts_with(&real_input) {
        return Err(inside_input(input, output));
    }
    if let Some(blocker) = real_output.ancestors().find(|it| it.exists())
        && !blocker.is_dir()
    {
        return Err(Error::cannot_write(output, &io::ErrorKind::NotADirectory.into()));
    }

    let admit_link = {
        let (real_input, real_output) = (real_input.clone(), real_output.clone());
        move |link: &Path| {
            if meets_output(&resolve(link), &real_input, &real_output) {
                return Err(linked_to_output(link, output));
            }
            Ok(())
        }
    };
    let all_sources = Arc::new(OnceLock::new());
    let mirror = move |path: &Path| output.join(path.strip_prefix(input).unwrap_or(path));
    let matters = move |lost: &walk::Lost| !lost.is_stray_link || mirror(&lost.path).is_dir();
    let sources = walk::listing(input, endings.read, admit_link)
        .filter(move |it| it.as_ref().err().is_none_or(matters));
    Ok(sources.map(move |source| {
        let (real_input, real_output) = (real_input.clone(), real_output.clone());
        let all_sources = Arc::clone(&all_sources);
        move || {
            let source = source.map_err(|lost| lost.error)?;
            let output = endings.rename(mirror(&source));
            let real = resolve(&output);
            if real.starts_with(&real_input) {
                return Err(inside_input(input, &output));
            }
            // A link in the output folder and one in the input can meet outside both.
            let is_source =
                |file| all_sources.get_or_init(|| identify(input, endings)).contains(&file);
            if !real.starts_with(&real_output) && FileId::of(&real).is_some_and(is_source) {
                return Err(Role::Source.refusal(&output));
            }
            match rival(&source, endings) {
                Some(rival) => Err(same_output(&source, &rival, &output)),
                None => Ok(Job { source: Input::Path(source), output }),
            }
        }
    }))
}

fn identify(input: &Path, endings: Endings) -> HashSet<FileId> {
    let sources = walk::sources(input, endings.read).flatten();
    sources.filter_map(|source| FileId::of(&source)).collect()
}

/// Another source with the same output. It can differ from `source` only in its ending.
fn rival(source: &Path, endings: Endings) -> Option<PathBuf> {
    endings.written?;
    let mut siblings = endings.read.iter().map(|ending| source.with_extension(ending));
    siblings.find(|sibling| sibling != source && sibling.is_file())
}

pub(crate) fn same_output(source: &Path, rival: &Path, output: &Path) -> Error {
    let is_same_source = source == rival;
    let [source_name, rival, output] = [source, rival, output].map(Path::display);
    let message = match is_same_source {
        true => format!("two targets would both write {source_name} to {output}"),
        false => format!("{source_name} and {rival} would both be written to {output}"),
    };
    Diagnostic::new(Code::DuplicateName, message).at(whole_file(source), "").into()
}

/// Whether a link that leads to `target` leaves the input, and overlaps the output. All are resolved.
pub(crate) fn meets_output(target: &Path, input: &Path, output: &Path) -> bool {
    (target.starts_with(output) || output.starts_with(target)) && !target.starts_with(input)
}

pub(crate) fn linked_to_output(link: &Path, output: &Path) -> Error {
    let reason = format!("what this link leads to overlaps the output {}", output.display());
    Error::usage(cannot("read", link, reason))
}

fn inside_input(input: &Path, output: &Path) -> Error {
    let reason = format!("it is inside the input {}", input.display());
    let note = "it would overwrite sources, or be read as one by the next run";
    Error::usage(cannot("write", output, reason).note(note))
}
