//! Sources, modules and project files in each form that editors save, through `expand` and `build`.

use crate::support::Sandbox;

/// `§` stands for a word beyond ASCII that the encoding has.
const MODULE: &str = "// Doubles a §.
extension Double for Words {
  Item[double] --> § ! <Word w> // not a part of the production
    ==> << (<w>
      <w>) >>
}
";
const SETTINGS: &str = "# Expands §.
[[target]]
use = ['Double'] # beside this file
input = '§ in'
output = '§ out'
";
const SOURCE: &str = "one\n§ !two\nthree\na§\n";
const EXPANDED: &str = "one\n(two two)\nthree\na§\n";

#[derive(Clone, Copy, Debug)]
enum Encoding {
    Utf8,
    MarkedUtf8,
    Utf16Le,
    Utf16Be,
    Windows1252,
    ShiftJis,
}

impl Encoding {
    fn word(self) -> &'static str {
        match self {
            Self::Windows1252 => "œé",
            // Its second byte is that of a backslash.
            Self::ShiftJis => "ソ",
            _ => "é𐐷",
        }
    }

    fn flag(self) -> &'static str {
        match self {
            Self::Windows1252 => "--encoding windows-1252",
            Self::ShiftJis => "--encoding Shift_JIS",
            _ => "",
        }
    }

    fn encode(self, text: &str) -> Vec<u8> {
        let legacy =
            |word: &[u8]| text.split('§').map(str::as_bytes).collect::<Vec<_>>().join(word);
        let plain = text.replace('§', self.word());
        let marked = format!("\u{FEFF}{plain}");
        match self {
            Self::Utf8 => plain.into(),
            Self::MarkedUtf8 => marked.into(),
            Self::Utf16Le => marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            Self::Utf16Be => marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            Self::Windows1252 => legacy(b"\x9C\xE9"),
            Self::ShiftJis => legacy(b"\x83\x5C"),
        }
    }
}

/// The lines end in each of `ends` by turns. With none, they end in LF, but for the last.
fn with_line_ends(text: &str, ends: &[&str]) -> String {
    match ends {
        [] => text.trim_end().to_owned(),
        _ => text.lines().zip(ends.iter().cycle()).flat_map(|(line, end)| [line, end]).collect(),
    }
}

#[test]
fn every_form_is_read_and_kept() {
    use Encoding::*;
    for encoding in [Utf8, MarkedUtf8, Utf16Le, Utf16Be, Windows1252, ShiftJis] {
        for ends in [&["\n"][..], &["\r\n"], &["\r"], &["\r", "\r\n", "\n"], &[]] {
            let save = |text| encoding.encode(&with_line_ends(text, ends));
            let (word, flag) = (encoding.word(), encoding.flag());
            let sandbox = Sandbox::with_words()
                .file("Double.mf", save(MODULE))
                .file("metafront.toml", save(SETTINGS))
                .file(format!("{word} in/日本 語/a b.txt"), save(SOURCE));

            let expand = format!("expand -t Double {flag} -");
            let expanded = sandbox.pipe(save(SOURCE), &expand).fails(0, &[]).stdout;
            assert_eq!(expanded, save(EXPANDED), "{encoding:?} {ends:?}");
            _ = sandbox.run(&format!("build {flag}")).fails(0, &[]);
            let built = sandbox.bytes(format!("{word} out/日本 語/a b.txt"));
            assert_eq!(built, save(EXPANDED), "{encoding:?} {ends:?}");
        }
    }
}

#[test]
fn undeclared_bytes_in_any_file_get_their_place_and_the_flag() {
    for (legacy, place) in [
        ("metafront.toml", "metafront.toml:1:11"),
        ("Double.mf", "Double.mf:1:14"),
        ("œé in/a.txt", "a.txt:2:1"),
    ] {
        let files = [("metafront.toml", SETTINGS), ("Double.mf", MODULE), ("œé in/a.txt", SOURCE)];
        let sandbox = files.iter().fold(Sandbox::with_words(), |sandbox, &(name, text)| {
            let utf_8 = text.replace('§', "œé").into();
            sandbox
                .file(name, if name == legacy { Encoding::Windows1252.encode(text) } else { utf_8 })
        });
        _ = sandbox.run("build").fails(1, &["error[encoding]", place, "--encoding"]);
    }
}

#[cfg(unix)]
#[test]
fn loops_of_links_end() {
    let settings = "[[target]]\nuse = ['Twice']\ninput = 'in'\noutput = 'out'";
    let sandbox = Sandbox::with_words().file("metafront.toml", settings).file("in/d/a.txt", "!a");
    let sandbox = sandbox.link("in/d/up", "..").link("in/ping", "pong").link("in/pong", "ping");
    _ = sandbox.run("build").fails(0, &[]);
    assert_eq!(sandbox.text("out/d/a.txt"), "(a a)");
    assert!(!sandbox.path("out/d/up").exists());

    let sandbox = sandbox.link("knot", "knot");
    let sandbox = sandbox.file("metafront.toml", settings.replace("'out'", "'knot/out'"));
    _ = sandbox.run("build").fails(2, &["knot"]);
    _ = Sandbox::new().link("metafront.toml", "metafront.toml").run("build").fails(2, &["read"]);
}
