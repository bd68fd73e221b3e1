//! Tests that the readers and the bundled grammar `Metafront`, which describes `.mf` files, accept
//! the same texts.

use std::path::{Path, PathBuf};
use std::{env, fs};

use fastrand::Rng;
use metafront_languages::{
    Code, Diagnostic, Language, Limits, Module as _, RandomPrograms, Source,
};
use metafront_specificity::Parser;

use crate::Loader;
use crate::syntax::Module;

/// What the reader checks about a value, once it has its shape.
const VALUE_CHECKS: [&str; 5] = [
    "takes exactly one character",
    "this number is too large",
    "the smaller count must come first",
    "this range runs backwards",
    "is no Unicode property",
];

/// What a mutation inserts, besides the module's own tokens.
const INSERTIONS: &str = r#"< > << >> <<< >>> <? ?> <> <+/> --> ==> => = ; , : . .. " \ \u{ \u{41}
    \u{D800} \p{ \p{L} [ ] [*] [^ ( ) { } * + ? - & && | ~ / // /* */ /**/ 0 1 é _ x start terminal
    private files transform error warning let if in repeats by text fresh extends precedence left
    template data file for any <% %> attach comment"#;

fn project() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap()
}

/// The `.mf` files and the manual's modules, in the project or else in `METAFRONT_MODULES`.
fn modules() -> Vec<String> {
    let mut paths = vec![env::var_os("METAFRONT_MODULES").map_or(project().into(), PathBuf::from)];
    let mut modules = Vec::new();
    while let Some(path) = paths.pop() {
        if path.is_dir() && ![".git", "node_modules", "target"].iter().any(|it| path.ends_with(it))
        {
            paths.extend(fs::read_dir(path).unwrap().map(|entry| entry.unwrap().path()));
        } else if path.extension().is_some_and(|it| it == "mf") {
            modules.push(String::from_utf8_lossy(&fs::read(path).unwrap()).into_owned());
        } else if path.extension().is_some_and(|it| it == "md") {
            let page = fs::read_to_string(path).unwrap();
            let blocks = page.split("```").skip(1).step_by(2).filter_map(|it| it.split_once('\n'));
            let kinds = ["language ", "transformation ", "extension ", "template "];
            let is_module = |text: &&str| kinds.iter().any(|kind| text.starts_with(kind));
            modules.extend(blocks.map(|(_, text)| text).filter(is_module).map(str::to_owned));
        }
    }
    modules.sort();
    modules
}

fn metafront() -> Language {
    let text = fs::read_to_string(project().join("languages/bundled/Metafront.mf")).unwrap();
    let grammar = Source::new("Metafront.mf", text);
    let diagnostics = Loader::new(&Vec::new()).lint(std::slice::from_ref(&grammar));
    assert!(diagnostics.is_empty(), "{}", diagnostics[0]);
    Loader::new(&Vec::new()).language(&grammar).unwrap()
}

/// Whether `error` comes from a check that only the reader makes: of a value, the depth of nesting,
/// the order or repetition of names, a placeholder, or a template that seems to be left open.
fn is_beyond_the_grammar(error: &Diagnostic, text: &str) -> bool {
    let ahead = &text[error.primary.as_ref().unwrap().location.span.start..];
    let says = |part: &str| error.message.contains(part);
    let swallows_a_rule = || {
        let closer = ">".repeat(ahead.len() - ahead.trim_start_matches('<').len());
        let inside = ahead.match_indices(&closer).find(|&(at, _)| {
            ahead[..at].ends_with(char::is_whitespace)
                && !ahead[at + closer.len()..].starts_with('>')
        });
        let after_arrow = inside.and_then(|(at, _)| ahead[..at].rsplit_once("==>"));
        after_arrow.is_some_and(|(_, rest)| rest.contains("<<"))
    };
    let is_undeclared_lexical_rule = || {
        let ahead = ahead.trim_start();
        text.contains("extension")
            && ahead.starts_with("-->")
            && (says("expected `[` and a label") || says("expected a declaration"))
    };
    let is_second_data = || says("one `data`") && ahead.starts_with("data");
    let is_in_a_placeholder = || {
        let plain = text.replace("<%", "<$");
        plain != text
            && Module::read(&Source::new("Module.mf", plain.as_str()), Limits::default())
                .map_or_else(|errors| is_beyond_the_grammar(&errors[0], &plain), |_| true)
    };
    error.code == Code::Limit
        || VALUE_CHECKS.into_iter().any(says)
        || says("this template is never closed") && swallows_a_rule()
        || is_undeclared_lexical_rule()
        || is_second_data()
        || is_in_a_placeholder()
}

/// Checks every text, and gives how many both accepted and how many both refused.
fn compare(language: &Language, texts: impl Iterator<Item = String>) -> (usize, usize) {
    let (mut parser, limits) = (Parser::new(language.tables()), Limits::default());
    let (mut accepted, mut refused, mut excepted, mut faults) = (0, 0, 0, Vec::new());
    for text in texts {
        let source = Source::new("Module.mf", text.as_str());
        let parsed = parser.parse(&text, language.start().unwrap()).is_ok();
        let fault = match (Module::read(&source, limits), parsed) {
            (Ok(_), true) => {
                accepted += 1;
                continue;
            }
            (Err(_), false) => {
                refused += 1;
                continue;
            }
            (Err(errors), true) if is_beyond_the_grammar(&errors[0], &text) => {
                excepted += 1;
                continue;
            }
            (Ok(_), false) if text.contains("<<<<<<") => {
                excepted += 1;
                continue;
            }
            (Err(mut errors), true) => ("reader", errors.remove(0)),
            (Ok(_), false) => {
                let parsed =
                    language.parse(&mut parser, &source, language.start().unwrap(), limits);
                ("grammar", parsed.err().unwrap().remove(0))
            }
        };
        let (who, error) = fault;
        let line = source.position(error.primary.as_ref().unwrap().location.span.start).line;
        let lines = text.lines().skip(line.saturating_sub(2)).take(2);
        faults.push(format!("only the {who} refuses {:?}: {error}", Vec::from_iter(lines)));
    }
    println!("{accepted} accepted, {refused} refused, {excepted} left to the reader");
    assert!(faults.is_empty(), "{} disagreements:\n{}", faults.len(), faults.join("\n"));
    (accepted, refused)
}

/// Runs of letters, of white space and of one sign.
fn tokens(text: &str) -> Vec<String> {
    let kind = |it: char| match it {
        _ if it.is_alphanumeric() => 'a',
        _ if it.is_whitespace() => ' ',
        _ => it,
    };
    let characters = Vec::from_iter(text.chars());
    characters.chunk_by(|&one, &next| kind(one) == kind(next)).map(String::from_iter).collect()
}

/// Drops, doubles, swaps or inserts one character or token.
fn mutate(text: &str, random: &mut Rng) -> String {
    let mut parts = match random.u8(..3) {
        0 => text.chars().map(String::from).collect(),
        1 => text.split_inclusive(' ').map(String::from).collect(),
        _ => tokens(text),
    };
    let (at, other) = (random.usize(..parts.len()), random.usize(..parts.len()));
    match random.u8(..6) {
        0 => drop(parts.remove(at)),
        1 => parts.insert(at, parts[at].clone()),
        2 => parts.swap(at, at.saturating_sub(1)),
        3 => parts.insert(at, parts[other].clone()),
        _ => {
            let insertion = random.choice(Vec::from_iter(INSERTIONS.split_whitespace())).unwrap();
            parts.insert(at, format!("{insertion}{}", random.choice(["", " ", "\n"]).unwrap()));
        }
    }
    parts.concat()
}

fn mutations(texts: &[String]) -> impl Iterator<Item = String> {
    let count = env::var("METAFRONT_MUTATIONS").map_or(3000, |it| it.parse().unwrap());
    let mut random = Rng::with_seed(1);
    (0..count).map(move |_| mutate(&texts[random.usize(..texts.len())], &mut random))
}

#[test]
fn every_module_is_read_alike() {
    let modules = modules();
    let (accepted, _) = compare(&metafront(), modules.iter().cloned());
    assert!(accepted > modules.len() / 2, "only {accepted} of {} modules", modules.len());
}

#[test]
fn mutated_modules_are_read_alike() {
    let (accepted, refused) = compare(&metafront(), mutations(&modules()));
    assert!(accepted > 500 && refused > 500, "{accepted} and {refused}");
}

/// These reach the productions that no module happens to use.
#[test]
fn generated_modules_and_their_mutations_are_read_alike() {
    let language = metafront();
    let programs = RandomPrograms::new(&language, language.start().unwrap(), 1);
    let programs = Vec::from_iter(programs.take(300));
    let (accepted, refused) = compare(&language, mutations(&programs).chain(programs.clone()));
    assert!(accepted > 300 && refused > 500, "{accepted} and {refused}");
}

#[test]
fn templates_with_up_to_five_brackets_are_in_the_grammar() {
    let language = metafront();
    for brackets in 2..8 {
        let (open, close) = ("<".repeat(brackets), ">".repeat(brackets));
        let text = format!("transformation T: A ==> B {{ N[a]() ==> {open} x {close}> {close} }}");
        assert!(Module::read(&Source::new("T.mf", text.as_str()), Limits::default()).is_ok());
        let parsed = Parser::new(language.tables()).parse(&text, language.start().unwrap()).is_ok();
        assert_eq!(parsed, brackets <= 5, "{text}");
    }
}
