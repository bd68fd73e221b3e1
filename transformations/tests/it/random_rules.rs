//! Seeded random extensions that decide, ask their context and lift code. Each run ends in an output
//! that reads back and keeps its lines, or in a diagnostic, whatever the order of modules and rules.

use std::collections::BTreeSet;

use fastrand::Rng;
use metafront_languages::{Code, Diagnostic, Source};
use metafront_specificity::Parser;
use metafront_transformations::{Expansion, Loader, Pipeline, Settings};

const SEEDS: u64 = 300;
const TEXTS_PER_SEED: usize = 20;
const MODULES: [&str; 3] = ["A", "B", "C"];

/// `Item[row]` leaves out the list that `Item[table]` has.
const BASE: &str = r#"language Base {
  terminal { Word = { [a-z] [a-z0-9]* }  Doc = { "/*" .. "*/" }  omit = { <omit> | <Doc> } }
  attach Doc;
  File[all] --> <Use*> <Item*> ;
  Use[use] --> ! <Word> ;
  Item[word] --> <Word> ; [block] --> { <Item*> } ;
      [row] --> [ <Cell* ","> ] ; [table] --> [ <Cell* ","> : <Item*> ] ;
  Cell[cell] --> ( <Base.Item> ) ;
}"#;

fn pick<'t>(random: &mut Rng, texts: &[&'t str]) -> &'t str {
    texts[random.usize(..texts.len())]
}

/// A condition on the list `all`, which may use the answer `around`.
fn condition(random: &mut Rng, depth: usize) -> String {
    let simple = [
        "all has << { <Item*> } >>",
        "all is << <Item> <Item+> >>",
        "all contains Cell << <Cell> >>",
        "empty(all)",
        "around.depth > 1",
        "around.isFlat",
        "line() == 1",
        "length(source(all)) < 9",
        "defined(<< X >>) and setting(<< X >>) == file()",
    ];
    match random.u8(..if depth == 0 { 1 } else { 5 }) {
        0 | 1 => pick(random, &simple).to_owned(),
        2 => format!("not ({})", condition(random, depth - 1)),
        _ => {
            let word = pick(random, &["and", "or"]);
            format!("{} {word} {}", condition(random, depth - 1), condition(random, depth - 1))
        }
    }
}

/// `moves` is set if the lift has the user's code in it.
fn lift(random: &mut Rng, moves: &mut bool) -> String {
    let words = [["", "once"], ["", pick(random, &["first", "before"])], ["", "outermost"]];
    let words = words.map(|it| pick(random, &it)).join(" ");
    let still = [
        "Item << x <own> >>",
        "Item << /* x */ { <around.key> } >>",
        "Use << ! <own> >>",
        "Cell << (x) >>",
    ];
    let moving = ["Item << <doc> { <kept> } >>", "Item << <around.all> >>"];
    let is_moving = random.u8(..8) == 0;
    *moves |= is_moving;
    let what = pick(random, if is_moving { &moving } else { &still });
    let proviso =
        if random.bool() { format!("if {}", condition(random, 1)) } else { String::new() };
    format!("lift {words} {what} {proviso}")
}

/// The statements of one module, in any order.
fn statements(random: &mut Rng, module: &str, moves: &mut bool) -> Vec<String> {
    let mut steps = |random: &mut Rng| {
        let lifts =
            Vec::from_iter((0..random.usize(..3)).map(|_| format!(", {}", lift(random, moves))));
        format!(
            "enclosing.Around()=>around, fresh Word own, comment doc, all()=>kept{}",
            lifts.concat()
        )
    };
    let result = |random: &mut Rng| {
        let results = [
            "<< { x <kept> } >>",
            "<< { <own> <kept> } >>",
            "<< [ : <kept> ] >>",
            "<< { <kept> } >>",
            "<< x >>",
        ];
        let [then, otherwise] = [(); 2].map(|()| pick(random, &results));
        let then = if random.u8(..30) == 0 { "<< { <around.all> } >>" } else { then };
        format!("if {} then {then} else {otherwise}", condition(random, 1))
    };
    let answer = "fresh Word key, Items()=>kept ==> (key, depth = DEPTH, isFlat = not Items has << { <Item*> } >>, all = kept)";
    let mut all = vec![
        "transform Around: Item, File ==> (Word key, number depth, boolean isFlat by all, <Item*> all);".to_owned(),
        format!("Around[block](Items) enclosing.Around()=>outer, {}", answer.replace("DEPTH", "outer.depth + 1")),
        format!("Item[{module}] --> {module} ( <Item* all> ) ==> {} {}", steps(random), result(random)),
    ];
    let mut maybe = |random: &mut Rng, odds, statement: String| {
        all.extend((random.u8(..10) < odds).then_some(statement))
    };
    maybe(random, 9, format!("Around File[all](Uses, Items) {}", answer.replace("DEPTH", "0")));
    maybe(
        random,
        1,
        "Around[table](Cells, Items) when empty(Cells) ==> error << barrier >>".to_owned(),
    );
    for _ in 0..2 {
        let also =
            format!("also Item[block](all) when {} ==> {}", condition(random, 1), steps(random));
        maybe(random, 4, also);
        let guarded = format!(
            "Item[block](all) when {}, {} ==> {}",
            condition(random, 2),
            steps(random),
            result(random)
        );
        maybe(random, 1, guarded);
    }
    all
}

/// Its words are all different.
fn text(random: &mut Rng, depth: usize, words: &mut usize) -> String {
    let items = (0..random.usize(..4)).map(|_| {
        let space = pick(random, &[" ", " ", "\n", " /* d */ "]);
        let item = match random.u8(..if depth == 0 { 1 } else { 8 }) {
            0..2 => {
                *words += 1;
                format!("w{words}")
            }
            2..4 => format!("{{{}}}", text(random, depth - 1, words)),
            4 => format!("[({} ({}))]", pick(random, &MODULES), text(random, depth - 1, words)),
            5 => format!("[:{}]", text(random, depth - 1, words)),
            _ => format!("{} ({})", pick(random, &MODULES), text(random, depth - 1, words)),
        };
        format!("{space}{item}")
    });
    items.collect()
}

fn pipeline(modules: &[(&str, Vec<String>)]) -> Pipeline {
    let source = |(name, statements): &(&str, Vec<String>)| {
        let text = format!("extension {name} for Base {{\n{}\n}}", statements.join("\n"));
        Source::new(format!("{name}.mf"), text)
    };
    let (base, roots) =
        (vec![Source::new("Base.mf", BASE)], Vec::from_iter(modules.iter().map(source)));
    Loader::new(&base)
        .pipeline(&roots)
        .unwrap_or_else(|errors| panic!("{}\n{modules:#?}", errors[0]))
}

/// The output, or the place and the message of each error.
fn outcome(pipeline: &Pipeline, text: &str) -> Result<String, BTreeSet<(usize, String)>> {
    let place = |error: Diagnostic| {
        assert!([Code::RuleError, Code::Limit].contains(&error.code), "{error} for {text:?}");
        (error.primary.unwrap().location.span.start, error.message)
    };
    let mut expander = pipeline.expander();
    expander.set_settings(&Settings::from_iter([("X", "input")]));
    match expander.expand("input", text) {
        Ok(Expansion::Changed(output)) => Ok(output),
        Ok(Expansion::Unchanged) => Ok(text.to_owned()),
        Err(errors) => Err(errors.into_iter().map(place).collect()),
    }
}

/// The user's words, each with its line.
fn words_and_lines(text: &str) -> BTreeSet<(&str, usize)> {
    let lines = text.split('\n').enumerate();
    let words = lines.flat_map(|(line, it)| {
        it.split(|it: char| !it.is_alphanumeric()).map(move |word| (word, line))
    });
    words.filter(|(word, _)| word.starts_with('w')).collect()
}

#[test]
fn every_run_ends_well_and_order_changes_nothing() {
    let (mut outputs, mut refusals, mut messages) = (0, 0, String::new());
    for seed in 0..SEEDS {
        let (random, mut moves) = (&mut Rng::with_seed(seed), false);
        let mut modules = MODULES.map(|name| (name, statements(random, name, &mut moves)));
        let written = pipeline(&modules);
        random.shuffle(&mut modules);
        modules.iter_mut().for_each(|(_, statements)| random.shuffle(statements));
        let (shuffled, target) = (pipeline(&modules), written.target());
        for _ in 0..TEXTS_PER_SEED {
            let text = text(random, 3, &mut 0);
            let (first, second) = (outcome(&written, &text), outcome(&shuffled, &text));
            let case = || format!("seed {seed}: {text:?}\n{first:?}\n{modules:#?}");
            assert!(first == second, "{second:?} for {}", case());
            let output = match &first {
                Ok(output) => output,
                Err(errors) => {
                    refusals += 1;
                    messages.extend(errors.iter().map(|it| it.1.as_str()));
                    continue;
                }
            };
            outputs += usize::from(*output != text);
            assert!(
                Parser::new(target.tables()).parse(output, target.start().unwrap()).is_ok(),
                "{}",
                case()
            );
            assert_eq!(output.split('\n').count(), text.split('\n').count(), "{}", case());
            assert!(
                moves || words_and_lines(output).is_subset(&words_and_lines(&text)),
                "{}",
                case()
            );
        }
    }
    println!("{outputs} outputs, {refusals} refusals");
    assert!(outputs > 1500 && refusals > 500);
    for kind in [
        "neither is more",
        "needs an enclosing",
        "none around",
        "needs itself",
        "holds the list",
        "barrier",
    ] {
        assert!(messages.contains(kind), "no run has ended in `{kind}`");
    }
}
