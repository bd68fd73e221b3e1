//! Chooses the `-encoding` for javac. It reads all files in one charset, while each target may have
//! its own, so this finds one in which every output means what it should, or says why there is none.

use std::collections::BTreeMap;
use std::fs;
use std::path::Path;

use metafront_languages::{Code, Diagnostic};

use super::outputs::Outputs;
use crate::error::cannot;
use crate::files::shortened;
use crate::{Encoding, Error, Options, Output};

/// How each output is encoded, by its path.
pub(super) struct Charsets<'a>(BTreeMap<&'a Path, Encoded<'a>>);

struct Encoded<'a> {
    output: &'a Output,
    charset: Encoding,
    is_ascii: bool,
    has_utf_8_mark: bool,
}

impl Encoded<'_> {
    fn reads_right_in(&self, charset: Encoding) -> bool {
        self.charset == charset || self.is_ascii && charset.extends_ascii()
    }
}

impl<'a> Charsets<'a> {
    pub(super) fn read(outputs: &Outputs<'a>) -> Result<Self, Error> {
        // Only under this name does Java take the mark of UTF-16 for one.
        let marked_utf_16 = "UTF-16".parse().expect("a supported encoding");
        let mut files = BTreeMap::new();
        for &output in &outputs.files {
            let bytes = fs::read(&output.path)
                .map_err(|cause| cannot("read", shortened(&output.path), cause))?;
            let charset = match bytes[..] {
                [] => continue,
                [0xFF, 0xFE, ..] | [0xFE, 0xFF, ..] => marked_utf_16,
                _ => outputs.options(output).encoding.unwrap_or_default().of_file(&bytes),
            };
            let is_ascii = bytes.is_ascii() && charset.extends_ascii();
            let has_utf_8_mark = bytes.starts_with("\u{FEFF}".as_bytes());
            files.insert(&*output.path, Encoded { output, charset, is_ascii, has_utf_8_mark });
        }
        Ok(Self(files))
    }

    fn of(&self, files: &[&Output]) -> Vec<&Encoded<'a>> {
        files.iter().filter_map(|output| self.0.get(&*output.path)).collect()
    }

    /// javac would call the mark an illegal character, or three.
    pub(super) fn refuse_marks(&self, files: &[&Output], options: &Options) -> Result<(), Error> {
        let Some(marked) = self.of(files).into_iter().find(|it| it.has_utf_8_mark) else {
            return Ok(());
        };
        let source = options.read_source(shortened(&marked.output.source))?;
        Err(Diagnostic::new(Code::Encoding, "javac refuses the byte-order mark of UTF-8")
            .at(source.at(0..0), "this file starts with one")
            .note("save it as UTF-8 without a byte-order mark")
            .into())
    }

    /// A charset in which all of `files` read right. If they leave a choice, the other outputs decide.
    pub(super) fn common_to(&self, files: &[&Output]) -> Result<Option<Encoding>, Error> {
        let files = self.of(files);
        let fits = |it: &&Encoded| files.iter().all(|file| file.reads_right_in(it.charset));
        let candidates = || files.iter().copied().chain(self.0.values());
        let demanding = files.iter().copied().find(|it| !it.is_ascii);
        let chosen = demanding
            .or_else(|| candidates().find(|it| !it.is_ascii && fits(it)))
            .or_else(|| candidates().next());
        let Some(chosen) = chosen else { return Ok(None) };
        let Some(other) = files.iter().find(|it| !it.reads_right_in(chosen.charset)) else {
            return Ok(Some(chosen.charset));
        };
        let [one, other] = [chosen, other]
            .map(|it| format!("{} is in {}", shortened(&it.output.path).display(), it.charset));
        Err(Diagnostic::new(
            Code::Encoding,
            format!("javac reads one encoding, but {one} and {other}"),
        )
        .note("a file's encoding is that of its byte-order mark, or else that of its target")
        .note("save them in one encoding, or compile them apart by naming sources after `--`")
        .into())
    }

    pub(super) fn at_odds_with(&self, charset: Encoding) -> impl Iterator<Item = &'a Output> {
        self.0.values().filter(move |it| !it.reads_right_in(charset)).map(|it| it.output)
    }
}

/// Refuses a file from outside the project that is evidently in UTF-8, if javac is to read `charset`.
pub(super) fn refuse_misreading(file: &Path, charset: Encoding) -> Result<(), Error> {
    let is_utf_8 = || fs::read_to_string(file).is_ok_and(|text| !text.is_ascii());
    if charset == Encoding::default() || !is_utf_8() {
        return Ok(());
    }
    let file = shortened(file).display();
    let message = format!("javac would read {file} in the project's {charset}, but it is in UTF-8");
    Err(Diagnostic::new(Code::Encoding, message)
        .note("save it in the project's encoding, or choose one with `-encoding` after `--`")
        .into())
}
