//! The hash by which code scanning recognises a result after its line has moved.
//!
//! It is the one that GitHub's upload action computes, which warns of any other: a polynomial of the
//! next 100 UTF-16 units from the start of the line, without blanks, and the number of lines so far
//! that have this hash.

use std::collections::HashMap;
use std::iter;

use metafront_preprocessor::Location;

const WINDOW: usize = 100;
const BASE: u64 = 37;
const END_OF_TEXT: u16 = 0xFFFF;

/// The hash and its number for each line, by the name and the length of a text.
#[derive(Default)]
pub(super) struct Fingerprints(HashMap<(String, usize), Vec<(u64, usize)>>);

impl Fingerprints {
    pub(super) fn of_line(&mut self, location: &Location) -> String {
        let (name, text) = (location.source.name(), location.source.text());
        let lines = self.0.entry((name.to_owned(), text.len())).or_insert_with(|| of_lines(text));
        // The texts of a chain of transformations share their name, and may share their length.
        let (hash, number) = lines[location.position().line.min(lines.len()) - 1];
        format!("{hash:x}:{number}")
    }
}

fn of_lines(text: &str) -> Vec<(u64, usize)> {
    let text = text.replace("\r\n", "\n").replace('\r', "\n").replace([' ', '\t'], "");
    let starts = iter::once(0).chain(text.match_indices('\n').map(|(at, _)| at + 1));
    let mut counts = HashMap::new();
    let of_line = |start: usize| {
        let units = text[start..].encode_utf16().chain([END_OF_TEXT]).chain(iter::repeat(0));
        let add = |hash: u64, unit: u16| hash.wrapping_mul(BASE).wrapping_add(unit.into());
        let hash = units.take(WINDOW).fold(0, add);
        (hash, *counts.entry(hash).and_modify(|count| *count += 1).or_insert(1))
    };
    starts.map(of_line).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_hash_covers_the_next_lines_whatever_their_blanks_and_ends() {
        let hashes = [0xcd51c77e8956ce28, 0x93701c499ea3e754, 0xc129715d7a2bc9a3];
        for text in ["let😀\nin\n", " let\t😀\r\n  in\r"] {
            assert_eq!(of_lines(text), hashes.map(|hash| (hash, 1)));
        }
    }

    #[test]
    fn equal_lines_are_numbered() {
        let lines = of_lines(&"a line\n".repeat(100));
        assert_eq!(lines[2], (lines[0].0, 3));
    }
}
