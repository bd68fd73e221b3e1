//! Reads and passes on javac's arguments. They may stand on its command line or in an argument
//! file (`@name`), which is how a list of sources that is too long for a command line gets there.

use std::ffi::OsString;
use std::iter::Peekable;
use std::path::PathBuf;
use std::process::Command;
use std::{env, fs, io};

use tempfile::TempPath;

use crate::files::Draft;

/// How many bytes of file names we put on a command line, well within what the system allows.
const ROOM_FOR_FILES: usize = if cfg!(windows) { 20_000 } else { 400_000 };

/// One argument.
pub(super) struct Word {
    pub(super) value: OsString,
    /// Its bytes in an argument file, if it is to be passed in one.
    spelling: Option<Vec<u8>>,
}

impl Word {
    pub(super) fn new(value: impl Into<OsString>) -> Self {
        Self { value: value.into(), spelling: None }
    }

    /// A large project's files would not fit on a command line. But javac reads an argument file in
    /// a charset that we cannot know, so names beyond ASCII go there only when they must.
    pub(super) fn paths(paths: impl IntoIterator<Item = PathBuf>) -> Vec<Self> {
        let mut taken = 0;
        let word = |path: PathBuf| {
            let bytes = path.as_os_str().as_encoded_bytes();
            taken += if bytes.is_ascii() { 0 } else { bytes.len() + 1 };
            let spelling = (bytes.is_ascii() || taken > ROOM_FOR_FILES).then(|| quoted(bytes));
            Self { value: path.into(), spelling }
        };
        let mut words: Vec<_> = paths.into_iter().map(word).collect();
        // So that one argument file is enough.
        words.sort_by_key(|word| word.spelling.is_none());
        words
    }
}

/// Replaces each `@argfile` by its words. One that cannot be read is left for javac to report.
pub(super) fn expand(arguments: &[OsString]) -> Vec<Word> {
    let words = |argument: &OsString| {
        let name = argument.to_str().and_then(|it| it.strip_prefix('@'));
        let text = name.filter(|it| !it.starts_with('@')).and_then(|it| fs::read(it).ok());
        text.map_or_else(|| vec![Word::new(argument)], |text| read(&text, Escapes::InQuotes))
    };
    arguments.iter().flat_map(words).collect()
}

/// What javac puts before its arguments by itself.
pub(super) fn of_environment() -> Vec<Word> {
    let text = env::var_os("JDK_JAVAC_OPTIONS").unwrap_or_default();
    let words = read(text.as_encoded_bytes(), Escapes::None);
    expand(&words.into_iter().map(|word| word.value).collect::<Vec<_>>())
}

/// The value of the last of `flags` among `words`.
pub(super) fn value_of<'w>(
    flags: &[&str],
    words: impl Iterator<Item = &'w Word>,
) -> Option<OsString> {
    let (mut words, mut found) = (words.map(|word| &word.value), None);
    while let Some(word) = words.next() {
        let word = word.to_string_lossy();
        if flags.contains(&&*word) {
            found = Some(words.next().cloned().unwrap_or_default());
        } else if let Some((_, value)) = word.split_once('=').filter(|it| flags.contains(&it.0)) {
            found = Some(value.into());
        }
    }
    found
}

/// Gives `words` to `command`. The argument files that it returns must outlast the run.
pub(super) fn pass(words: &[Word], command: &mut Command) -> io::Result<Vec<TempPath>> {
    let mut files = Vec::new();
    for row in words.chunk_by(|left, right| left.spelling.is_some() && right.spelling.is_some()) {
        let spellings: Vec<_> = row.iter().filter_map(|word| word.spelling.as_deref()).collect();
        if spellings.is_empty() {
            command.arg(&row[0].value);
            continue;
        }
        // As a draft, it is swept up by a later run if this one is interrupted.
        let file = Draft::private(&env::temp_dir().join("arguments"), &spellings.join(&b'\n'))?;
        command.arg(OsString::from_iter(["@".as_ref(), file.path().as_os_str()]));
        files.push(file.close());
    }
    Ok(files)
}

fn quoted(value: &[u8]) -> Vec<u8> {
    let mut text = vec![b'"'];
    for &byte in value {
        match byte {
            b'"' | b'\\' => text.extend([b'\\', byte]),
            b'\n' => text.extend(b"\\n"),
            b'\r' => text.extend(b"\\r"),
            _ => text.push(byte),
        }
    }
    text.push(b'"');
    text
}

#[derive(Clone, Copy, PartialEq)]
enum Escapes {
    InQuotes,
    None,
}

/// Splits `text` as javac does. Each word keeps its bytes, so their charset does not matter.
fn read(mut text: &[u8], escapes: Escapes) -> Vec<Word> {
    let mut words = Vec::new();
    loop {
        text = text.trim_ascii_start();
        let len = match text.first() {
            None => return words,
            Some(b'#') => text.iter().take_while(|it| !b"\r\n".contains(it)).count(),
            Some(_) => {
                let mut rest = text.iter().copied().peekable();
                let value = String::from_utf8_lossy(&read_word(&mut rest, escapes)).into_owned();
                let len = text.len() - rest.len();
                words.push(Word { value: value.into(), spelling: Some(text[..len].to_vec()) });
                len
            }
        };
        text = &text[len..];
    }
}

fn read_word(rest: &mut Peekable<impl Iterator<Item = u8>>, escapes: Escapes) -> Vec<u8> {
    let (mut value, mut quote) = (Vec::new(), None);
    let ends = |byte: &u8, quote: Option<u8>| {
        b"\r\n".contains(byte) || quote.is_none() && byte.is_ascii_whitespace()
    };
    while let Some(byte) = rest.next_if(|byte| !ends(byte, quote)) {
        match (byte, quote) {
            (b'"' | b'\'', None) => quote = Some(byte),
            _ if quote == Some(byte) => quote = None,
            (b'\\', Some(_)) if escapes == Escapes::InQuotes => match rest.next() {
                Some(b'\n' | b'\r') => while rest.next_if(u8::is_ascii_whitespace).is_some() {},
                Some(b'n') => value.push(b'\n'),
                Some(b'r') => value.push(b'\r'),
                Some(b't') => value.push(b'\t'),
                Some(b'f') => value.push(b'\x0C'),
                other => value.extend(other),
            },
            _ => value.push(byte),
        }
    }
    value
}
