//! `Json` against serde_json.

use fastrand::Rng;
use serde::de::IgnoredAny;

use super::{Batch, count, mutate, packaged, pick, several};
use crate::support::Sandbox;

const SPACES: &[&str] = &["", "", " ", "\t", "\r\n"];
const CHARACTERS: &[&str] =
    &["a", " ", "é", "😀", "\u{7f}", "\\\"", "\\\\", "\\/", "\\b", "\\n", "\\u00e9", "\\uD83D"];
const DAMAGE: &[&str] = &[
    "{", "}", "[", "]", ",", ":", "\"", "\\", "\\u", "'", "0", "1", "-", "+", ".", "e", "null",
    "NaN", " ", "\n", "\0", "\u{c}", "\u{a0}", "//",
];

fn string(random: &mut Rng) -> String {
    format!("\"{}\"", several(random, 4, |it| pick(it, CHARACTERS).into()).concat())
}

fn value(random: &mut Rng, depth: u32) -> String {
    let member =
        |it: &mut Rng| format!("{}{}:{}", string(it), pick(it, SPACES), value(it, depth - 1));
    let text = match random.u8(..if depth == 0 { 3 } else { 7 }) {
        0 => pick(random, &["true", "false", "null"]).into(),
        1 => string(random),
        2 => [&["", "-"][..], &["0", "7", "120"], &["", ".0", ".25"], &["", "e3", "E-07", "e+999"]]
            .map(|choices| pick(random, choices))
            .concat(),
        3 | 4 => format!("[{}]", several(random, 3, |it| value(it, depth - 1)).join(",")),
        _ => format!("{{{}}}", several(random, 3, member).join(",")),
    };
    format!("{}{text}{}", pick(random, SPACES), pick(random, SPACES))
}

/// Returns how many documents both refuse.
fn compare(kind: &str, texts: Vec<String>) -> usize {
    let batch = Batch::new(texts, "json");
    let refused = batch.refused_by("Json");
    for (index, text) in batch.texts.iter().enumerate() {
        // `IgnoredAny` checks syntax alone. RFC 8259 lets a parser skip a byte-order mark.
        let verdict = serde_json::from_str::<IgnoredAny>(text.trim_start_matches('\u{feff}'));
        assert_eq!(refused.contains(&index), verdict.is_err(), "{text:?}: {verdict:?}");
    }
    println!("JSON, {kind}: {} agree, {} of them refused", batch.texts.len(), refused.len());
    refused.len()
}

#[test]
fn generated_and_mutated_documents_agree() {
    let mut random = Rng::with_seed(8259);
    let texts = Vec::from_iter((0..count()).map(|_| value(&mut random, 3)));
    let mutated = texts.iter().map(|text| mutate(&mut random, text, DAMAGE)).collect();
    assert_eq!(compare("generated", texts), 0);
    assert!((count() / 2..count()).contains(&compare("mutated", mutated)));
}

#[test]
fn the_files_of_packages_agree() {
    match packaged(&["json"]) {
        texts if texts.is_empty() => eprintln!("skipped: no Debian package has a JSON file"),
        texts => _ = compare("packaged", texts),
    }
}

#[test]
fn pretty_layout_gives_each_member_a_line() {
    let sandbox = Sandbox::new().file("Same.mf", "transformation Same: Json ==> Json { }");
    let run = sandbox.pipe(r#"{"a  b":[1,2],"c":null}"#, "expand --layout pretty -t Same.mf -");
    assert_eq!(run.succeeds().trim_end(), "{\n    \"a  b\": [1, 2],\n    \"c\": null\n}");
}
