//! How `metafront render` reads its data and writes its files.

use std::fs;

use crate::support::Sandbox;

const CARDS: &str = r#"template Cards {
  data { cards: [ { file: string, word: string } ] };
  for card in data.cards {
    file card.file: Words << <%Word: card.word%> >>
  }
}"#;

/// With the template `Cards`, which writes one word to each file.
pub(crate) fn with_cards() -> Sandbox {
    Sandbox::with_words().file("Cards.mf", CARDS)
}

/// The data for `Cards`, from pairs such as `a.txt=word`.
pub(crate) fn cards(pairs: &str) -> String {
    let pairs = pairs.split_whitespace().map(|pair| pair.split_once('=').unwrap());
    let cards = pairs.map(|(file, word)| serde_json::json!({"file": file, "word": word}));
    serde_json::json!({"cards": Vec::from_iter(cards)}).to_string()
}

/// The files below `out`, as such pairs.
pub(crate) fn written(sandbox: &Sandbox) -> String {
    let pair = |name: &String| format!("{name}={}", sandbox.text(&format!("out/{name}")).trim());
    Vec::from_iter(sandbox.files("out").iter().map(pair)).join(" ")
}

const RENDER: &str = "render Cards - -o out";

#[test]
fn data_is_decoded_like_a_source_and_outputs_are_utf_8() {
    let text = cards("a/b.txt=é");
    let utf_16 = format!("\u{FEFF}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    let latin = text.chars().map(|character| character as u8).collect();
    let marked = format!("\u{FEFF}{text}").into_bytes();
    for (bytes, flag) in [(utf_16, ""), (latin, "--encoding windows-1252"), (marked, "")] {
        let sandbox = with_cards().file("data", bytes);
        sandbox.run(&format!("render Cards.mf data -o out {flag}")).succeeds();
        assert_eq!(written(&sandbox), "a/b.txt=é");
    }
}

#[test]
fn a_failure_leaves_no_trace() {
    let sandbox = with_cards();
    _ = sandbox.pipe(cards("a.txt=a b.txt=1"), RENDER).fails(1, &["bad-data", "<stdin>"]);
    _ = sandbox.run("render Cards missing.json -o out").fails(2, &["missing.json"]);
    _ = sandbox.pipe("{}", "render Words - -o out").fails(2, &["Words"]);
    assert!(!sandbox.path("out").exists());

    let sandbox = sandbox.file("out/a.txt", "old").file("out/z", "mine");
    _ = sandbox.pipe(cards("a.txt=new deep/b.txt=b z/c.txt=c"), RENDER).fails(2, &["c.txt"]);
    assert_eq!(written(&sandbox), "a.txt=old z=mine");
    assert!(!sandbox.path("out/deep").exists());
}

#[test]
fn the_data_and_the_modules_are_not_overwritten() {
    for name in ["data.json", "Words.mf"] {
        let sandbox = with_cards().file("data.json", cards(&format!("{name}=a")));
        _ = sandbox.run("render Cards data.json -o .").fails(2, &["would overwrite"]);
    }
}

#[test]
fn only_files_that_differ_are_touched() {
    let sandbox = with_cards();
    sandbox.pipe(cards("a.txt=a b.txt=b"), RENDER).succeeds();
    let (path, long_ago) = (sandbox.path("out/a.txt"), std::time::UNIX_EPOCH);
    fs::File::options().write(true).open(&path).unwrap().set_modified(long_ago).unwrap();
    sandbox.pipe(cards("a.txt=a b.txt=c"), RENDER).succeeds();
    assert_eq!(written(&sandbox), "a.txt=a b.txt=c");
    assert_eq!(fs::metadata(path).unwrap().modified().unwrap(), long_ago);
}

#[cfg(unix)]
#[test]
fn no_link_inside_the_output_folder_is_followed() {
    let sandbox = with_cards().file("real/keep", "").file("other/x", "mine").link("out", "real");
    let sandbox = sandbox.link("real/folder", "../other").link("real/file", "../other/y");
    for name in ["folder/x", "file"] {
        _ = sandbox.pipe(cards(&format!("a=a {name}=b")), RENDER).fails(2, &["symbolic link"]);
        assert!(!sandbox.path("real/a").exists());
    }
    assert_eq!((sandbox.files("other").len(), &*sandbox.text("other/x")), (1, "mine"));
    sandbox.pipe(cards("a=a"), RENDER).succeeds();
    assert_eq!(sandbox.text("real/a").trim(), "a");
}

#[cfg(unix)]
#[test]
fn a_write_that_runs_out_of_space_changes_nothing() {
    let data = cards(&format!("a.txt=new deep/b.txt={}", "b".repeat(5000)));
    let sandbox = with_cards().file("data", data).file("out/a.txt", "old");
    let script = "ulimit -f 1; metafront render Cards data -o out 2>/dev/null; echo $?; ls -A out";
    assert_eq!(crate::manual::shell(&sandbox, script), "2\na.txt\n");
    assert_eq!(written(&sandbox), "a.txt=old");
}
