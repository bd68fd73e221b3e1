//! Whatever the strings of the data hold, they are refused or leave the output's tree as it is.

use fastrand::Rng;
use metafront_languages::{Code, Language, Source};
use metafront_specificity::{NodeKind, Parser};
use metafront_transformations::{Loader, RenderedFile, Renderer, bundled};
use serde_json::{Value, json};

#[rustfmt::skip]
const PIECES: &[&str] = &[
    "a", "Z", "_", "$", "7", "é", "ß", "𝒳", "class", "u", "002a", " ", "\t", "\n", "\r", "\r\n",
    "\0", "\u{1A}", "\u{7F}", "\u{85}", "\u{2028}", "\u{FEFF}", "\u{FFFF}", "\"", "\"\"\"", "'", "\\",
    "\\u", "\\u0022", "\\u000a", "\\u002a\\u002f", "*", "/", "*/", "/*", "//", "@deprecated", "{", "}",
    ";", ",", ".", "../", "-", "--", "-->", "<!--", "<", ">", "]]>", "&", "&amp;", "&#0;", "</p>",
    "<%end%>", " >>",
];

/// Every escaper, each between neighbours that it could run into.
const ESCAPED: &str = r#"template Escaped extends Escapes {
  file "A.java": Java <<
    class A { <%comment javaComment(data)%> String a = <%StringLiteral: javaString(data)%> + "b"; }
  >>
  file "a.xml": Xml <<
    <a b=<%AttributeValue: xmlAttribute(data)%> c="d"><%Comment code xmlComment(data)%><%Text: xmlText(data)%></a>
  >>
  file "a.xhtml": Xhtml <<
    <html><head><title>a</title></head><body><%Comment: xmlComment(data)%></body></html>
  >>
}"#;

fn awkward(random: &mut Rng, most: usize) -> String {
    (0..random.usize(1..=most)).map(|_| PIECES[random.usize(..PIECES.len())]).collect()
}

/// A template module whose files are in Java, Xml and Xhtml, in turn.
struct Subject {
    renderer: Renderer,
    languages: [Language; 3],
}

impl Subject {
    fn new(name: &str, module: &str) -> Self {
        let no_files = Vec::new();
        let loader = Loader::new(&no_files);
        let language = |name| loader.language(&bundled(name).unwrap()).unwrap();
        let renderer = loader.renderer(&Source::new(format!("{name}.mf"), module));
        Self {
            renderer: renderer.unwrap_or_else(|errors| panic!("{}", errors[0])),
            languages: ["Java", "Xml", "Xhtml"].map(language),
        }
    }

    /// The trees of the files without the text of their tokens, or none after a clear refusal.
    fn shapes(&self, data: &Value) -> Option<Vec<Vec<(NodeKind, usize)>>> {
        match self.renderer.render(&Source::new("data.json", data.to_string())) {
            Ok(files) => Some(files.iter().zip(self.languages.iter().cycle()).map(shape).collect()),
            Err(errors) => {
                let error = &errors[0];
                let place = error.primary.as_ref().map(|it| it.location.source.name());
                let is_clear = error.code == Code::BadData && error.message.starts_with("`data");
                assert!(is_clear && place == Some("data.json"), "for {data}: {error}");
                None
            }
        }
    }
}

fn shape((file, language): (&RenderedFile, &Language)) -> Vec<(NodeKind, usize)> {
    let mut parser = Parser::new(language.tables());
    let parsed = parser.parse(&file.text, language.start().unwrap());
    let tree = parsed.unwrap_or_else(|_| panic!("{file:?} does not parse")).into_tree();
    let (mut pending, mut shape) = (vec![tree.root()], Vec::new());
    while let Some(node) = pending.pop() {
        shape.push((node.kind(), node.children().len()));
        pending.extend(node.children());
    }
    shape
}

#[test]
fn the_escapers_take_any_text() {
    let (subject, mut random) = (Subject::new("Escaped", ESCAPED), Rng::with_seed(1));
    let harmless = subject.shapes(&json!("a")).unwrap();
    let characters = ('\0'..='\u{A0}').map(String::from);
    for text in characters.chain((0..500).map(|_| awkward(&mut random, 6))) {
        assert!(subject.shapes(&json!(text)).as_ref() == Some(&harmless), "for {text:?}");
    }
}

/// A class with awkward strings, and its twin with harmless ones.
fn classes(random: &mut Rng, index: usize) -> (Value, Value) {
    let name = |random: &mut Rng, harmless: &str| match random.u8(..6) {
        0 => awkward(random, 2),
        1 => format!("{harmless}{}", awkward(random, 1)),
        _ => harmless.to_owned(),
    };
    let field = |index| {
        let harmless = format!("field{index}");
        let of_type = ["int", "String", "java.util.Map<K, V[]>"][random.usize(..3)];
        let written = match random.u8(..12) {
            0 => format!("{of_type} a; {}", awkward(random, 3)),
            1 => format!("{of_type} // {}", awkward(random, 3).replace(['\r', '\n'], "")),
            _ => of_type.to_owned(),
        };
        (
            json!({ "name": name(random, &harmless), "type": written }),
            json!({ "name": harmless, "type": of_type }),
        )
    };
    let (fields, twins): (Vec<_>, Vec<_>) = (0..index % 3).map(field).unzip();
    let harmless = format!("Class{index}");
    (
        json!({ "name": name(random, &harmless), "note": awkward(random, 8), "fields": fields }),
        json!({ "name": harmless, "note": "a", "fields": twins }),
    )
}

#[test]
fn beans_are_refused_or_have_the_shape_of_harmless_ones() {
    let subject = Subject::new("Beans", include_str!("../../../examples/beans/Beans.mf"));
    let (mut random, mut rendered) = (Rng::with_seed(2), 0);
    for round in 0..400 {
        let (model, twin): (Vec<_>, Vec<_>) =
            (round..=round + round % 2).map(|index| classes(&mut random, index)).unzip();
        let model = json!({ "classes": model });
        if let Some(shapes) = subject.shapes(&model) {
            assert!(Some(shapes) == subject.shapes(&json!({ "classes": twin })), "for {model}");
            rendered += 1;
        }
    }
    assert!((100..350).contains(&rendered), "{rendered} of 400 models were rendered");
}

#[test]
fn no_space_gets_into_the_text_before_an_end_tag() {
    let module = r#"template Page { file "a": Xhtml <<
      <html><head><title></title></head><body><p></p><p><%Text: data%></p><p><b>a</b></p></body></html>
    >> }"#;
    let data = Source::new("data.json", r#""b""#);
    let page = &Subject::new("Page", module).renderer.render(&data).unwrap()[0].text;
    for element in ["<title></title>", "<p></p>", "<p>b</p>", "<p><b>a</b></p>"] {
        assert!(page.contains(element), "{page}");
    }
}
