//! Holds `takes-over` to the truth, on seeded random one-production extensions of Java.
//!
//! `EXTENSIONS=300 cargo test -p metafront-transformations random_extensions -- --nocapture`
//! gives the figures of docs/internals/tests.md.
//!
//! Half of the extensions are guarded, and their keywords are words of the valid Java cases. The
//! cases are parsed both ways: an extension that changes one really takes over. A take-over that
//! neither the cases nor `lint` show is not counted. The known miss is a production of `Expression`
//! that starts with `]`: it acts through a distant attractor, in a context that is not the shortest.

use std::fs;

use fastrand::Rng;
use metafront_languages::{Code, Edited, Language, Severity, Source, TreeFormat, write_tree};
use metafront_specificity::Parser;
use metafront_transformations::{Loader, bundled};

const HOSTS: &str = "Statement Statement BlockStatement Member Modifier Primary Postfix Unary Binary \
    Additive Relational Expression Type Literal Parameter Pattern ImportDeclaration SwitchLabel";
const CHILDREN: &str = "<Expression> <Identifier> <Identifier> <Block> <Statement> <Type> <Arguments> \
    <Unary> <Name> <IntegerLiteral> <Arguments?> <Identifier+>";
const SIGNS: &str = "( ) [ ] { } ; , . : = < > ? ! - + * & | @ # -> ?. <[ |> +- =- >> >( )( [] () :: \
    if else new class final while return this int";

fn pick<'a>(random: &mut Rng, words: &'a str) -> &'a str {
    random.choice(Vec::from_iter(words.split_whitespace())).unwrap()
}

/// Its keywords are `names` that the cases use, so that the cases can show what it takes.
fn extension(random: &mut Rng, names: &str) -> Source {
    let host = pick(random, HOSTS);
    let mut items: Vec<String> = (0..random.usize(1..=4))
        .map(|index| match random.u8(..10) {
            0..4 if index == 0 => pick(random, names).to_owned(),
            0..6 => format!("{:?}", pick(random, SIGNS)),
            _ => pick(random, CHILDREN).to_owned(),
        })
        .collect();
    if random.bool() {
        items.insert(0, format!("<? {} ?>", items[..random.usize(1..=items.len())].join(" ")));
    }
    if random.u8(..4) == 0 {
        items.insert(0, format!("<{host}>"));
    }
    let production = format!("{host}[random] --> {} ;", items.join(" "));
    Source::new("Random.mf", format!("language Random extends Java {{ {production} }}"))
}

/// The tree of each text, or `None` where it does not parse.
fn trees(language: &Language, texts: &[String]) -> Vec<Option<Vec<u8>>> {
    let mut parser = Parser::new(language.tables());
    let term = |text: &String| {
        let tree = parser.parse(text, language.start()?).ok()?.into_tree();
        let mut term = Vec::new();
        write_tree(&mut term, TreeFormat::Term, language.grammar(), text, tree.root()).unwrap();
        Some(term)
    };
    texts.iter().map(term).collect()
}

#[test]
fn examples_are_real_and_few_take_overs_are_missed() {
    let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/../tests/cases/java/valid");
    let mut paths: Vec<_> = fs::read_dir(folder).unwrap().map(|it| it.unwrap().path()).collect();
    paths.sort();
    let cases: Vec<String> = paths.iter().filter_map(|it| fs::read_to_string(it).ok()).collect();
    let words = cases.iter().flat_map(|case| case.split(|it: char| !it.is_ascii_alphabetic()));
    let names = Vec::from_iter(words).join(" ");

    let no_files = Vec::new();
    let loader = Loader::new(&no_files);
    let java = loader.language(&bundled("Java").unwrap()).unwrap();
    let in_java = trees(&java, &cases);
    let count = std::env::var("EXTENSIONS").map_or(12, |count| count.parse().unwrap());
    let (mut legal, mut warned, mut cured, mut real, mut missed, mut still) = (0, 0, 0, 0, 0, 0);
    for seed in 0..count {
        let module = extension(&mut Rng::with_seed(seed), &names);
        let Ok(extended) = loader.language(&module) else { continue };
        let found = loader.lint(std::slice::from_ref(&module));
        assert!(found.iter().all(|it| it.severity == Severity::Warning), "{}", module.text());
        let warning = found.iter().find(|it| it.code == Code::TakesOver);
        let is_real = trees(&extended, &cases) != in_java;
        legal += 1;
        real += usize::from(is_real);
        let Some(warning) = warning else {
            if is_real {
                missed += 1;
                println!("missed: {}", module.text());
            }
            continue;
        };
        warned += 1;
        let example = [warning.example.clone().unwrap()];
        let before = trees(&java, &example);
        assert!(before[0].is_some() && before != trees(&extended, &example), "{}", module.text());
        if let Some(fix) = &warning.fix {
            let guarded = Edited::new(&no_files, &fix.edits).apply(&module);
            let language = loader.language(&guarded).unwrap();
            assert_eq!(trees(&language, &example), before, "{}", guarded.text());
            cured += 1;
            if trees(&language, &cases) != in_java {
                still += 1;
                println!("not cured: {}", guarded.text());
            }
        }
    }
    println!("{legal} legal, {warned} warned of; {real} change a case, {missed} of them missed");
    println!("{cured} guards offered, {still} of them still change a case");
    assert!(real > 0 && missed * 20 <= real && still * 20 <= cured);
}
