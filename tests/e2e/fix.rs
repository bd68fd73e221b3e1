//! `lint --fix`, and how fixes are shown.

use serde_json::json;

use crate::support::Sandbox;

const MISSPELT: &str = "// é ∑
language A extends Wrods {
  Item[pair] --> [ <Itme> , <Wrod> ] ;   /* <Itme> */
}";

fn mended(text: &str) -> String {
    text.replace("Wrods", "Words").replace("<Wrod>", "<Word>").replacen("<Itme>", "<Item>", 1)
}

#[test]
fn fixes_that_others_hid_are_made_in_one_run() {
    let sandbox = Sandbox::with_words().file("A.mf", MISSPELT);
    let run = sandbox.run("lint --fix A").fails(0, &[]);
    assert_eq!(run.stderr, "note: made 3 fixes in A.mf\n");
    assert_eq!(sandbox.text("A.mf"), mended(MISSPELT));
    sandbox.run("lint --fix A").succeeds();
    assert_eq!(sandbox.files("."), ["A.mf", "Twice.mf", "Words.mf"]);
}

#[test]
fn the_form_of_a_file_is_kept() {
    let forms: [fn(&str) -> Vec<u8>; 4] = [
        |text| format!("\u{FEFF}{}", text.replace('\n', "\r\n")).into(),
        |text| text.replace('\n', "\r").into(),
        |text| format!("\u{FEFF}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect(),
        |text| text.replace('∑', "ÿ").chars().map(|it| it as u8).collect(),
    ];
    for form in forms {
        let sandbox = Sandbox::with_words().file("A.mf", form(MISSPELT));
        _ = sandbox.run("lint --fix --encoding windows-1252 A").fails(0, &["3 fixes"]);
        assert_eq!(sandbox.bytes("A.mf"), form(&mended(MISSPELT)));
    }
}

#[cfg(unix)]
#[test]
fn links_and_permissions_are_kept_and_obeyed() {
    use std::fs::{self, Permissions};
    use std::os::unix::fs::PermissionsExt;

    let sandbox = Sandbox::with_words().file("real/A.mf", MISSPELT).link("A.mf", "real/A.mf");
    let real = sandbox.path("real/A.mf");
    fs::set_permissions(&real, Permissions::from_mode(0o444)).unwrap();
    _ = sandbox.run("lint --fix A").fails(2, &["cannot write A.mf: it is read-only", "`Wrods`"]);
    assert_eq!(sandbox.text("A.mf"), MISSPELT);

    fs::set_permissions(&real, Permissions::from_mode(0o640)).unwrap();
    _ = sandbox.run("lint --fix -I . A real/A.mf").fails(0, &["3 fixes"]);
    assert_eq!(sandbox.text("real/A.mf"), mended(MISSPELT));
    assert!(sandbox.path("A.mf").is_symlink());
    assert_eq!(fs::metadata(real).unwrap().permissions().mode() & 0o777, 0o640);
}

#[test]
fn what_is_left_is_reported_at_its_new_place() {
    let text = "language A extends Words { Item[a] --> [ <Words> <Nothing> ; }";
    let sandbox = Sandbox::with_words().file("A.mf", text);
    let run = sandbox.run("lint --fix --message-format json").fails(1, &[]);
    assert_eq!(run.places(), ["A.mf:1:50 undefined-name"]);
    assert_eq!(sandbox.text("A.mf"), text.replace("<Words>", "<Word>"));
}

#[test]
fn without_the_flag_a_fix_is_only_shown() {
    let sandbox = Sandbox::with_words().file("A.mf", MISSPELT);
    let diff = "2 - language A extends Wrods {\n2 + language A extends Words {\n";
    _ = sandbox.run("lint A").fails(1, &["help: write `Words`", diff]);
    let edit = json!({
        "file": "A.mf", "line": 2, "column": 20, "end_line": 2, "end_column": 25,
        "replacement": "Words",
    });
    let messages = sandbox.run("lint A --message-format json").messages();
    assert_eq!(messages[0]["fix"]["edits"], json!([edit]));
    assert_eq!(sandbox.text("A.mf"), MISSPELT);
}

#[test]
fn a_choice_between_two_trees_is_shown_and_left_to_the_author() {
    let text = "language A { T[l] --> <L> ; [r] --> <R> ;
        L[a] --> a ; [b] --> b ; R[a] --> a ; [c] --> c ; }";
    let sandbox = Sandbox::with_words().file("A.mf", text);
    _ = sandbox
        .run("lint --fix A")
        .fails(1, &["help: put", "help: or put", "`--fix` makes neither"]);
    assert_eq!(sandbox.text("A.mf"), text);
    let messages = sandbox.run("lint A --message-format json").messages();
    let written = ["fix", "alternative"].map(|it| &messages[0][it]["edits"][0]["replacement"]);
    assert_eq!(written, [&json!("<?R?> "), &json!("<?L?> ")]);
}

#[test]
fn clashes_that_share_productions_are_all_cured() {
    let text = "language A { T[x] --> <X> ; [y] --> <Y> ; [z] --> <Z> ;
        X[it] --> a x ; Y[it] --> a y ; Z[it] --> a z ; }";
    let sandbox = Sandbox::with_words().file("A.mf", text);
    let run = sandbox.run("lint --fix A").fails(0, &[]);
    assert_eq!(run.stderr, "note: made 2 fixes in A.mf\n");
}
