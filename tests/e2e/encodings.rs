//! Sources and modules as people save them. An output keeps its source's form.

use crate::support::Sandbox;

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
