//! The text of the state file, as docs/internals/journal.md describes it.
//!
//! Each line has its own checksum, so damage costs only the lines that it hits.

use std::ffi::OsStr;
use std::fmt::Write;

use super::ledger::{Entry, Ledger, Origin, Record};
use crate::build::paths::Key;
use crate::build::stamp::{Digest, Seen, Stamp};

pub(super) const VERSION: u64 = 1;
const MAGIC: &str = "metafront-state ";
/// Closes a build. A file that ends otherwise was cut short, or its build was.
pub(super) const END: &str = "end\n";

/// What could be read of a file.
#[derive(Debug, Default)]
pub(super) struct Contents {
    pub(super) ledger: Ledger,
    pub(super) lines: usize,
    pub(super) is_whole: bool,
}

/// The version of a file that is newer than we are.
#[derive(Debug, PartialEq, Eq)]
pub(super) struct Newer(pub(super) u64);

pub(super) fn read(bytes: &[u8]) -> Result<Contents, Newer> {
    let text = String::from_utf8_lossy(bytes);
    let mut lines = text.lines();
    let version = lines.next().and_then(|head| head.strip_prefix(MAGIC)?.parse().ok());
    if let Some(newer) = version.filter(|&version| version > VERSION) {
        return Err(Newer(newer));
    }
    let is_whole = version == Some(VERSION) && text.ends_with(END);
    let mut contents = Contents { is_whole, ..Contents::default() };
    for line in lines {
        contents.lines += 1;
        match read_record(line) {
            Some((key, record)) => contents.ledger.apply(key, record),
            None => contents.is_whole &= line == END.trim_end(),
        }
    }
    Ok(contents)
}

/// A whole file, but for its `END`.
pub(super) fn write(ledger: &Ledger) -> String {
    let mut text = format!("{MAGIC}{VERSION}\n");
    ledger.records().for_each(|(key, record)| write_record(key, record, &mut text));
    text
}

pub(super) fn write_record(key: &OsStr, record: Record, text: &mut String) {
    let (start, key) = (text.len(), escape(key));
    _ = match record {
        Record::Intent(digest) => write!(text, "intent {key} {:032x}", digest.0),
        Record::Output(Entry { output, source, recipe, origin, is_adopted }) => {
            let kind = if is_adopted { "adopted" } else { "output" };
            let recipe = recipe.map_or("-".to_owned(), |recipe| format!("{:032x}", recipe.0));
            let (output, source) = (write_seen(output), write_seen(source));
            let origin = origin.map(|it| format!(" {:032x},{}", it.source.0, it.outputs));
            write!(text, "{kind} {key} {output} {source} {recipe}{}", origin.unwrap_or_default())
        }
        Record::NoOutput => write!(text, "no-output {key}"),
        Record::Folder => write!(text, "folder {key}"),
        Record::NoFolder => write!(text, "no-folder {key}"),
    };
    let checksum = checksum(&text[start..]);
    _ = writeln!(text, " {checksum:08x}");
}

fn read_record(line: &str) -> Option<(Key, Record)> {
    let (body, sum) = line.rsplit_once(' ')?;
    if u32::from_str_radix(sum, 16).ok()? != checksum(body) {
        return None;
    }
    let mut fields = body.split(' ');
    let (kind, key) = (fields.next()?, unescape(fields.next()?)?);
    let record = match kind {
        "intent" => Record::Intent(read_digest(fields.next()?)?),
        "output" | "adopted" => Record::Output(Entry {
            output: read_seen(fields.next()?)?,
            source: read_seen(fields.next()?)?,
            recipe: read_digest(fields.next()?),
            origin: fields.next().and_then(read_origin),
            is_adopted: kind == "adopted",
        }),
        "no-output" => Record::NoOutput,
        "folder" => Record::Folder,
        "no-folder" => Record::NoFolder,
        _ => return None,
    };
    Some((key, record))
}

fn checksum(body: &str) -> u32 {
    (Digest::of(&[body.as_bytes()]).0 >> 96) as u32
}

fn read_digest(field: &str) -> Option<Digest> {
    u128::from_str_radix(field, 16).ok().map(Digest)
}

fn read_origin(field: &str) -> Option<Origin> {
    let (source, outputs) = field.split_once(',')?;
    Some(Origin { source: read_digest(source)?, outputs: outputs.parse().ok()? })
}

fn write_seen(Seen { digest, stamp, is_settled }: Seen) -> String {
    let Stamp { size, inode, modified, changed } = stamp;
    format!("{:032x},{size},{inode},{modified},{changed},{}", digest.0, u8::from(is_settled))
}

fn read_seen(field: &str) -> Option<Seen> {
    let mut parts = field.split(',');
    let digest = read_digest(parts.next()?)?;
    let stamp = Stamp {
        size: parts.next()?.parse().ok()?,
        inode: parts.next()?.parse().ok()?,
        modified: parts.next()?.parse().ok()?,
        changed: parts.next()?.parse().ok()?,
    };
    Some(Seen { digest, stamp, is_settled: parts.next()? == "1" })
}

fn escape(key: &OsStr) -> String {
    let mut text = String::with_capacity(key.len());
    for &byte in key.as_encoded_bytes() {
        if byte.is_ascii_graphic() && byte != b'%' {
            text.push(byte.into());
        } else {
            _ = write!(text, "%{byte:02X}");
        }
    }
    text
}

fn unescape(field: &str) -> Option<Key> {
    let mut parts = field.split('%');
    let mut bytes = Vec::from(parts.next()?);
    for part in parts {
        let (code, rest) = part.split_at_checked(2)?;
        bytes.push(u8::from_str_radix(code, 16).ok()?);
        bytes.extend(rest.bytes());
    }
    #[cfg(unix)]
    return Some(std::os::unix::ffi::OsStringExt::from_vec(bytes));
    #[cfg(not(unix))]
    String::from_utf8(bytes).ok().map(Key::from)
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Written by version 1, and never to be changed.
    const SAMPLE: &[u8] = include_bytes!("version-1.sample");

    #[test]
    fn the_sample_of_version_1_opens() {
        let Contents { ledger, is_whole, .. } = read(SAMPLE).unwrap();
        assert!(is_whole && ledger.intents.is_empty());
        assert_eq!(Vec::from_iter(&ledger.folders), ["out"]);
        assert_eq!(Vec::from_iter(ledger.outputs.keys()), ["out/a.txt", "out/é 100%.txt"]);
        let Entry { output, source, recipe, origin, is_adopted } =
            ledger.outputs[OsStr::new("out/a.txt")];
        assert_eq!((output.digest, output.stamp.size), (Digest::of(&[b"(a a)"]), 5));
        assert_eq!(source.digest, Digest::of(&[b"a.txt\0!a"]));
        assert!(output.is_settled && recipe.is_some() && origin.is_none() && !is_adopted);
        assert_eq!(read(write(&ledger).as_bytes()).unwrap().ledger, ledger);
    }

    #[test]
    fn a_damaged_byte_is_noticed_and_spares_other_lines() {
        let ledger = read(SAMPLE).unwrap().ledger;
        let whole = (write(&ledger) + END).into_bytes();
        for index in 0..whole.len() {
            let mut bytes = whole.clone();
            bytes[index] ^= 0x41;
            let damaged = read(&bytes).unwrap();
            assert!(!damaged.is_whole && !read(&whole[..index]).unwrap().is_whole, "{index}");
            assert!(damaged.ledger.len() + 2 >= ledger.len());
            assert!(damaged.ledger.records().all(|it| ledger.records().any(|known| known == it)));
        }
    }
}
