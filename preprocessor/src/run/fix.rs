//! Applies the fixes that diagnostics carry.
//!
//! Modules are edited in memory and checked again until no fix is left. Only then is each file
//! written, once, so nobody sees a module that is half mended.

use std::collections::{BTreeMap, HashSet};
use std::path::{Path, PathBuf};
use std::{fs, io};

use metafront_languages::{Code, Diagnostic, Edit, Span, are_independent};

use crate::files::encoding::decode_module;
use crate::files::{Sweeper, edit_file, resolve};
use crate::workspace::load::owned;
use crate::{Error, Finder, Options};

/// Ends a run in which every fix calls for another.
const MAX_CHECKS: usize = 500;

/// What came of [`Options::fix`].
#[derive(Debug)]
#[non_exhaustive]
pub struct Fixed {
    /// The files that were written, each with the number of fixes made in it.
    pub files: Vec<(PathBuf, usize)>,
    /// What [`Options::lint`] says now, and any file that could not be written.
    pub remaining: Result<Vec<Diagnostic>, Error>,
}

/// A module that has been edited.
struct Change {
    name: PathBuf,
    original: Vec<u8>,
    fixes: usize,
}

/// Edits of one file, in the order of its text.
type Edits<'d> = Vec<&'d Edit>;

impl Options {
    /// Checks modules together, and makes the fixes of their errors and warnings in their files.
    /// A fix that has an alternative is left to the author.
    /// A file keeps its encoding, line ends, owner, permissions and links.
    pub fn fix(&self, modules: &[impl AsRef<Path>]) -> Fixed {
        let mut fixer = Fixer { options: self.clone(), changes: BTreeMap::new() };
        let mut seen = HashSet::new();
        let mut remaining = loop {
            let options = fixer.options.clone();
            let finder = match Finder::new(&options) {
                Ok(finder) => finder,
                Err(error) => break Err(error),
            };
            let found = finder.lint(&owned(modules));
            let is_new = seen.len() < MAX_CHECKS && seen.insert(options.files.clone());
            if !is_new
                || !fixer.apply(&finder, found.as_deref().unwrap_or_else(|it| it.diagnostics()))
            {
                break found;
            }
        };

        let (mut files, mut failures) = (Vec::new(), Vec::new());
        let sweeper = Sweeper::default();
        for (path, Change { name, original, fixes }) in fixer.changes {
            let buffer = fixer.options.files.buffer(&path).unwrap_or(&original);
            if buffer != original {
                match save(&path, &original, buffer, &sweeper) {
                    Ok(()) => files.push((name, fixes)),
                    Err(cause) => failures.push(Error::cannot_write(&name, &cause)),
                }
            }
        }
        if let Some(failure) = failures.into_iter().reduce(Error::and) {
            remaining = Err(failure.and(self.lint(modules).map_or_else(|it| it, Error::from)));
        }
        Fixed { files, remaining }
    }
}

struct Fixer {
    /// The edited modules are open buffers in these options.
    options: Options,
    changes: BTreeMap<PathBuf, Change>,
}

impl Fixer {
    /// Makes the fixes that are safe together. Says whether there were any.
    fn apply(&mut self, finder: &Finder, found: &[Diagnostic]) -> bool {
        let mut chosen = BTreeMap::<PathBuf, Edits>::new();
        let mut fixed = Vec::<&Diagnostic>::new();
        // A change to the grammar was tried with the text as it is, and may cure other problems too.
        let is_spelling =
            |it: &Diagnostic| matches!(it.code, Code::Syntax | Code::UndefinedName | Code::BadRule);
        for diagnostic in found.iter().filter(|it| it.alternative.is_none()) {
            let Some(fix) = &diagnostic.fix else { continue };
            let goes_with = |other: &&Diagnostic| match [diagnostic, other].map(is_spelling) {
                [false, false] => are_independent(diagnostic, other),
                [one, other] => one && other,
            };
            if fixed.iter().all(goes_with)
                && self.take(finder, fix.edits.iter(), &mut chosen).is_some()
            {
                fixed.push(diagnostic);
            }
        }
        !chosen.is_empty()
    }

    /// Makes all of `edits` beside those `chosen`, or none: they may touch one of those, lie in a
    /// bundled module, or hold a character that the file cannot.
    fn take<'d>(
        &mut self,
        finder: &Finder,
        edits: impl Iterator<Item = &'d Edit>,
        chosen: &mut BTreeMap<PathBuf, Edits<'d>>,
    ) -> Option<()> {
        let mut files = BTreeMap::new();
        for edit in edits {
            let file = finder.file(&edit.location.source)?;
            let path = resolve(&file.path);
            let earlier = chosen.get(&path).map_or(&[][..], Vec::as_slice);
            if earlier.iter().any(|other| touch(other.location.span, edit.location.span)) {
                return None;
            }
            files.entry(path).or_insert_with(|| (file, earlier.to_vec())).1.push(edit);
        }
        let buffers = files.values_mut().map(|(file, edits)| {
            edits.sort_by_key(|edit| edit.location.span);
            let decoded = decode_module(&file.bytes, self.options.encoding).ok()?;
            let mut buffer = Vec::new();
            decoded.encode(&edited(&decoded.text, edits)?, &mut buffer).ok()?;
            Some(buffer)
        });
        let buffers: Vec<_> = buffers.collect::<Option<_>>()?;
        for ((path, (file, edits)), buffer) in files.into_iter().zip(buffers) {
            let unchanged =
                || Change { name: file.path.clone(), original: file.bytes.clone(), fixes: 0 };
            self.changes.entry(path.clone()).or_insert_with(unchanged).fixes += 1;
            self.options.files.open(&path, buffer);
            chosen.insert(path, edits);
        }
        Some(())
    }
}

fn touch(one: Span, other: Span) -> bool {
    one.start <= other.end && other.start <= one.end
}

/// What `edit` writes. New lines end as the first line of its file does.
pub fn replacement(edit: &Edit) -> String {
    let text = edit.location.source.text();
    let line_end = match text.find(['\r', '\n']).map(|at| &text[at..]) {
        Some(rest) if rest.starts_with("\r\n") => "\r\n",
        Some(rest) => &rest[..1],
        None => "\n",
    };
    edit.replacement.replace("\r\n", "\n").replace('\n', line_end)
}

fn edited(text: &str, edits: &[&Edit]) -> Option<String> {
    let (mut result, mut copied) = (String::new(), 0);
    for edit in edits {
        result += text.get(copied..edit.location.span.start)?;
        result += &replacement(edit);
        copied = edit.location.span.end;
    }
    Some(result + text.get(copied..)?)
}

fn save(path: &Path, original: &[u8], buffer: &[u8], sweeper: &Sweeper) -> io::Result<()> {
    let metadata = fs::metadata(path)?;
    // Renaming a copy over it would succeed, against its owner's wish.
    if !metadata.is_file() || metadata.permissions().readonly() {
        return Err(io::Error::new(io::ErrorKind::PermissionDenied, "it is read-only"));
    }
    if fs::read(path)? != original {
        return Err(io::Error::other("it changed while it was being checked"));
    }
    edit_file(path, buffer, sweeper)
}
