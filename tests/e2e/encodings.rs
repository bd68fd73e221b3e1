//! Sources and modules as people save them. An output keeps its source's form.

use metafront_preprocessor::{Encoding, Options};

use crate::jdk;
use crate::support::{Run, Sandbox, repository};

fn utf_16(text: &str, unit: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(unit).collect()
}

#[test]
fn marks_and_line_ends_are_kept() {
    let forms: [fn(&str) -> Vec<u8>; 5] = [
        |text| format!("\u{FEFF}{text}").into(),
        |text| text.replace('\n', "\r\n").into(),
        |text| text.replace('\n', "\r").into(),
        |text| utf_16(&format!("\u{FEFF}{text}"), u16::to_le_bytes),
        |text| utf_16(&format!("\u{FEFF}{text}"), u16::to_be_bytes),
    ];
    for form in forms {
        let sandbox = Sandbox::with_words();
        let module = form(&sandbox.text("Twice.mf"));
        let run = sandbox.file("Twice.mf", module).pipe(form("é\n!𐐀\n"), "expand -t Twice -");
        assert_eq!(run.fails(0, &[]).stdout, form("é\n(𐐀 𐐀)\n"));
    }
}

#[test]
fn a_declared_encoding_is_read_and_written() {
    let cases: [(_, &[u8], &[u8]); 3] = [
        ("windows-1252", b"!\xE9 \x9C", b"(\xE9 \xE9) \x9C"),
        ("Shift_JIS", b"\xED\x40 !\x95\x5C \xFA\x5C", b"\xED\x40 (\x95\x5C \x95\x5C) \xFA\x5C"),
        ("UTF-16BE", b"\0!\0a", b"\0(\0a\0 \0a\0)"),
    ];
    for (name, source, expected) in cases {
        let run =
            Sandbox::with_words().pipe(source, &format!("expand -t Twice --encoding {name} -"));
        assert_eq!(run.fails(0, &[]).stdout, expected);
    }
}

#[test]
fn a_module_is_in_utf_8_or_the_declared_encoding() {
    let expand = |word: &[u8]| {
        let module = [b"extension E for Words { Item[e] --> ! ==> << ", word, b" >> }"].concat();
        Sandbox::with_words().file("E.mf", module).pipe("!", "expand -t E --encoding cp1252 -")
    };
    assert_eq!(expand(b"\xE9").fails(0, &[]).stdout, b"\xE9");
    assert_eq!(expand("é".as_bytes()).fails(0, &[]).stdout, b"\xE9");
    let run = expand("λ".as_bytes()).fails(1, &["error[encoding]", "λ", "windows-1252"]);
    assert_eq!(run.stdout, b"");
}

#[test]
fn undeclared_bytes_get_their_place_and_the_flag() {
    let sandbox = Sandbox::with_words().file("a.txt", b"one\ncaf\xE9 two");
    let phrases = ["error[encoding]", "0xE9", "a.txt:2:4", "--encoding"];
    _ = sandbox.run("parse -l Words a.txt").fails(1, &phrases);
    let unmarked = utf_16("one", u16::to_le_bytes);
    _ = sandbox.pipe(unmarked, "parse -l Words -").fails(1, &["--encoding UTF-16LE"]);
}

#[test]
fn names_and_characters_are_those_of_the_jdk() {
    let sandbox = Sandbox::new();
    let ask = |names: &[&str]| {
        let mut java = jdk::tool("java");
        java.arg(repository("tests/e2e/Charsets.java")).args(names).current_dir(sandbox.path(""));
        Run::from(java.output().unwrap()).succeeds()
    };
    let (listing, mut supported) = (ask(&[]), Vec::new());
    for line in listing.lines() {
        let name = line.split(' ').next().unwrap();
        let encoding = name.parse::<Encoding>().ok();
        assert!(encoding.is_none_or(|it| it.to_string() == name), "{name} is {encoding:?}");
        for alias in line.split_whitespace() {
            assert_eq!(alias.parse().ok(), encoding, "{alias}");
        }
        supported.extend(encoding.filter(|it| it.extends_ascii()).map(|_| name));
    }
    assert!(supported.len() >= 60, "only {supported:?}");
    ask(&supported);
    for name in supported {
        let mut options = Options::default();
        options.encoding = name.parse().ok();
        let ours = options.read_source(&sandbox.path(format!("{name}.bytes"))).unwrap();
        assert!(ours.text() == sandbox.text(&format!("{name}.text")), "{name} reads otherwise");
    }
}
