//! The bundled Java, against javac's verdicts.

use std::fs;
use std::path::Path;
use std::sync::LazyLock;

use metafront_languages::{Code, Language, Limits, Read, Source, TreeFormat};
use metafront_specificity::Parser;

use crate::check::{printed, union};

static JAVA: LazyLock<Language> = LazyLock::new(|| union(&[], &["Java"]).unwrap());
const CASES: &str = "../tests/cases/java";

fn parse(parser: &mut Parser, path: &Path) -> Read<()> {
    let source = Source::new(path.display().to_string(), fs::read_to_string(path).unwrap());
    JAVA.parse(parser, &source, JAVA.start().unwrap(), Limits::default())
        .map(drop)
        .map_err(|mut errors| Box::new(errors.remove(0)))
}

#[test]
fn valid_files_parse() {
    let mut parser = Parser::new(JAVA.tables());
    let files = fs::read_dir(format!("{CASES}/valid")).unwrap();
    let errors = files.filter_map(|file| parse(&mut parser, &file.unwrap().path()).err());
    assert_eq!(errors.map(|error| error.to_string()).collect::<Vec<_>>(), [""; 0]);
}

#[test]
fn invalid_files_are_refused_within_a_line_of_javac() {
    let mut parser = Parser::new(JAVA.tables());
    let folder = Path::new(CASES).join("invalid");
    for row in fs::read_to_string(folder.join("lines.tsv")).unwrap().lines() {
        let (file, line) = row.split_once('\t').unwrap();
        let error = parse(&mut parser, &folder.join(file)).expect_err(file);
        let reported = error.primary.as_ref().unwrap().location.position().line;
        assert_eq!(error.code, Code::Syntax);
        assert!(reported.abs_diff(line.parse().unwrap()) <= 1, "javac says line {line}: {error}");
    }
}

#[test]
fn syntax_errors_speak_the_programmers_language() {
    for (statements, place, message) in [
        ("int x = ;", "2:9", "expected a variable initializer, found `;`"),
        ("x = 1 + ;", "2:9", "expected an expression, found `;`"),
        ("x = - * 2;", "2:7", "expected an expression, found `*`"),
        ("int x = 1\n\n\nreturn;", "2:10", "expected `;`, found `return`"),
        ("f(1\n\n\nreturn;", "2:4", "expected `)`, found `return`"),
        ("f();\n\n\ncase 1:", "5:1", "expected `}` or a block statement, found `case`"),
        ("x = new int;", "2:12", "expected `(`, `[` or `{`, found `;`"),
        ("{", "3:4", "expected `}` or a member, found the end of the input"),
    ] {
        let program = format!("class A {{ void f() {{\n{statements}\n}} }}");
        let expected = format!("in:{place}: error[syntax]: {message}");
        assert_eq!(printed(&JAVA, TreeFormat::Term, &program), expected);
    }
}

#[test]
fn a_broken_token_is_shown_whole_with_its_cause() {
    let mut parser = Parser::new(JAVA.tables());
    for (value, message) in [
        ("0x;", "malformed integer literal or float literal, starting with `0x`"),
        ("1_000_;", "malformed integer literal or float literal, starting with `1_000_`"),
        ("\"open;", "unclosed string literal"),
        ("\"\\q\";", "malformed string literal or text block, starting with `\"`"),
        ("\"\"\"\nopen;", "unclosed or malformed text block"),
        ("'ab';", "malformed character literal, starting with `'`"),
        ("/* open", "unclosed comment"),
        ("\"a\"b;", "expected `;`, found `b`"),
        ("/ 2;", "expected a variable initializer, found `/`"),
        ("#;", "expected a variable initializer, found `#`"),
        ("\\u0063lass;", "expected a variable initializer, found `\\u0063lass`"),
    ] {
        let source = Source::new("in", format!("class A {{ int x = {value}\n}}"));
        let parsed = JAVA.parse(&mut parser, &source, JAVA.start().unwrap(), Limits::default());
        let error = parsed.unwrap_err().remove(0);
        assert_eq!(error.message, message);
    }
}
