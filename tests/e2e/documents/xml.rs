//! `Xml` against xmllint.

use fastrand::Rng;

use super::{Batch, count, mutate, packaged, pick, several, xmllint};
use crate::support::Sandbox;

const NAMES: &[&str] = &["a", "b-1", "_c.d", "é·", "名"];
const SPACES: &[&str] = &["", "", " ", "\n\t"];
const VALUES: &[&str] = &["''", "\"it's\"", "'\"&lt;>'", "\"&#x1F600; ]]>\""];
const MISC: &[&str] = &["\n", "<!---->", "<!-- a - <b> -->", "<?p?>", "<?p-xml ? > ??>"];
const LEAVES: &[&str] = &[
    "x y",
    "😀",
    "] ",
    "]] ",
    ">",
    "&amp;",
    "&#65;",
    "&#xd7ff;",
    "<![CDATA[]]>",
    "<![CDATA[<&]]]>",
];
const PROLOGS: &[&str] =
    &["", "<?xml version='1.0'?>", "<?xml version = \"1.0\" encoding='UTF-8' standalone='no' ?>"];
const EXTERNAL_IDS: &[&str] = &["", " SYSTEM 'a.dtd'", " PUBLIC \"-//A's//EN\" \"a.dtd\" "];
const DECLARATIONS: &[&str] = &[
    "<!ELEMENT a EMPTY>",
    "<!ELEMENT b ANY >",
    "<!ELEMENT c (#PCDATA)>",
    "<!ELEMENT d ( #PCDATA | a|b )*>",
    "<!ELEMENT e (a?, (b | c+)*, (d))+>",
    "<!ATTLIST f i ID #REQUIRED j (1|x) 'x' >",
    "<!ATTLIST g k NOTATION (n | m) #IMPLIED l CDATA #FIXED \"&amp;\">",
    "<!ENTITY e 'a &#38;#60; <b/>'>",
    "<!ENTITY f SYSTEM 'f.gif' NDATA n>",
    "<!ENTITY % p '<!-- -->'> %p;",
    "<!ENTITY % q PUBLIC 'q' 'q.ent' >",
    "<!NOTATION n PUBLIC 'n' >",
    "<!NOTATION m PUBLIC 'm' 'm'>",
    "<!NOTATION o SYSTEM 'o'>",
    " <!-- ] --><?p ]?>",
];
const DAMAGE: &[&str] = &[
    "<", ">", "/", "&", ";", "#", "'", "\"", "=", " ", "--", "]]>", "?", "!", "%", "(", ")", "|",
    ",", "*", "[", "]", "1", "x", "\u{1}", "\u{fffe}", "<a/>", "<?xml ?>",
];

/// What xmllint says of faults that no grammar can see.
const BEYOND_GRAMMAR: &[&str] = &[
    "Opening and ending tag mismatch",
    "redefined",
    "not defined",
    "not found",
    "Unsupported encoding",
    "Invalid URI",
    "Fragment not allowed",
];

/// Nor can a grammar see what a parameter entity expands to.
fn expands_a_damaged_entity(text: &str) -> bool {
    text.contains("%p;") && !text.contains("% p '<!-- -->'>")
}

/// libxml2 takes a few things that XML 1.0 forbids: no space after `DOCTYPE` or before `standalone`,
/// no name after `NDATA`, the version `1.`, and a subset after the document type has ended.
fn is_taken_leniently(text: &str) -> bool {
    let lacks_space = text.split_once("<!DOCTYPE").is_some_and(|(_, it)| !it.starts_with(' '));
    lacks_space
        || ["'standalone", "NDATA >", "'1.'", "\"1.\"", ">["].iter().any(|it| text.contains(it))
}

fn pieces(random: &mut Rng, most: usize, choices: &[&'static str]) -> String {
    several(random, most, |it| pick(it, choices).into()).concat()
}

fn element(random: &mut Rng, depth: u32) -> String {
    let name = pick(random, NAMES);
    let mut tag = format!("<{name}");
    for attribute in &NAMES[..random.usize(..3)] {
        let (space, value) = (pick(random, SPACES), pick(random, VALUES));
        tag += &format!(" {attribute}{space}={space}{value}");
    }
    let space = pick(random, SPACES);
    if depth == 0 {
        return format!("{tag}{space}/>");
    }
    let content = several(random, 4, |it| match it.u8(..4) {
        0 => element(it, depth - 1),
        1 => pick(it, MISC).into(),
        _ => pick(it, LEAVES).into(),
    });
    format!("{tag}{space}>{}</{name}{space}>", content.concat())
}

fn document(random: &mut Rng) -> String {
    let mut text = pick(random, PROLOGS).to_owned() + &pieces(random, 1, MISC);
    if random.bool() {
        let subset = format!("[{}]", pieces(random, 4, DECLARATIONS));
        let subset = if random.u8(..5) == 0 { "" } else { &subset };
        text +=
            &format!("<!DOCTYPE a{}{subset}{}>", pick(random, EXTERNAL_IDS), pick(random, SPACES));
    }
    text + &pieces(random, 1, MISC) + &element(random, 2) + &pieces(random, 1, MISC)
}

/// Returns how many documents both refuse.
fn compare(kind: &str, texts: Vec<String>) -> usize {
    let batch = Batch::new(texts, "xml");
    let (refused, errors) = (batch.refused_by("Xml"), xmllint::errors(&batch));
    let is_beyond = |error: &String| BEYOND_GRAMMAR.iter().any(|it| error.contains(it));
    let (mut taken, mut both_refuse, mut beyond, mut lenient) = (0, 0, 0, 0);
    let mut differences = Vec::new();
    for (index, text) in batch.texts.iter().enumerate() {
        match (refused.contains(&index), errors.get(&index)) {
            (false, None) => taken += 1,
            (true, Some(_)) => both_refuse += 1,
            (false, Some(errors)) if errors.iter().all(is_beyond) => beyond += 1,
            (false, Some(_)) if expands_a_damaged_entity(text) => beyond += 1,
            (true, None) if is_taken_leniently(text) => lenient += 1,
            (_, errors) => differences.push(format!("xmllint: {errors:?} in {text:?}")),
        }
    }
    println!(
        "XML, {kind}: both take {taken} and refuse {both_refuse}; {beyond} have faults beyond a \
         grammar; libxml2 is lenient with {lenient}"
    );
    assert!(differences.is_empty(), "{}", differences.join("\n"));
    both_refuse
}

#[test]
fn generated_and_mutated_documents_agree() {
    let mut random = Rng::with_seed(1998);
    let texts = Vec::from_iter((0..count()).map(|_| document(&mut random)));
    let mutated = texts.iter().map(|text| mutate(&mut random, text, DAMAGE)).collect();
    assert_eq!(compare("generated", texts), 0);
    assert!((count() / 2..count()).contains(&compare("mutated", mutated)));
}

#[test]
fn character_references_agree_at_each_edge_of_the_legal_ranges() {
    let edges = [1, 9, 0xD, 0x20, 0xD800, 0xE000, 0xFFFE, 0x10000, 0x110000];
    let codes = edges.into_iter().flat_map(|edge| edge - 1..=edge + 2);
    let texts = codes.flat_map(|it| [format!("<a>&#0{it};</a>"), format!("<a>&#x{it:x};</a>")]);
    assert_eq!(compare("references", texts.collect()), 2 * 20);
}

#[test]
fn the_files_of_packages_agree() {
    match packaged(&["xml", "xsd", "xsl", "svg", "pom"]) {
        texts if texts.is_empty() => eprintln!("skipped: no Debian package has an XML file"),
        texts => _ = compare("packaged", texts),
    }
}

#[test]
fn pretty_layout_tidies_tags_and_keeps_text() {
    let sandbox = Sandbox::new().file("Same.mf", "transformation Same: Xml ==> Xml { }");
    let input = "<a  b = ' 1 '\n> x <c />y<!-- z --><![CDATA[ ]]>\n  <d>&lt;</d></a>";
    let output = sandbox.pipe(input, "expand --layout pretty -t Same.mf -").succeeds();
    assert_eq!(output, "<a b=' 1 '> x <c/>y<!-- z --><![CDATA[ ]]>\n  <d>&lt;</d></a>");
}
