//! Clashes and overlaps: each example reaches its round, and each fix cures it.

use std::fmt::Write;

use fastrand::Rng;
use metafront_languages::{Code, Diagnostic, Edited, Severity, Source, TreeFormat, write_tree};
use metafront_specificity::{Parser, budget};
use metafront_transformations::Loader;

fn sources(modules: &[&str]) -> Vec<Source> {
    let name = |text: &str| format!("{}.mf", text.split_whitespace().nth(1).unwrap());
    modules.iter().map(|&text| Source::new(name(text), text)).collect()
}

fn errors(files: &Vec<Source>) -> Vec<Diagnostic> {
    let mut diagnostics = Loader::new(files).lint(files);
    diagnostics.retain(|it| it.severity == Severity::Error);
    diagnostics
}

fn fixed(files: &Vec<Source>, error: &Diagnostic) -> Option<Vec<Source>> {
    let edited = Edited::new(files, &error.fix.as_ref()?.edits);
    Some(files.iter().map(|file| edited.apply(file)).collect())
}

fn term(files: &Vec<Source>, input: &str) -> Option<String> {
    let language = Loader::new(files).language(&files[0]).unwrap();
    let derivation = Parser::new(language.tables()).parse(input, language.start()?).ok()?;
    let (tree, mut out) = (derivation.into_tree(), Vec::new());
    write_tree(&mut out, TreeFormat::Term, language.grammar(), input, tree.root()).unwrap();
    String::from_utf8(out).ok()
}

/// The modules have one error, with this example, and a fix that writes this text.
#[track_caller]
fn check(modules: &[&str], example: &str, written: &str) {
    let files = sources(modules);
    let [error] = &errors(&files)[..] else { panic!("{:?}", errors(&files)) };
    assert_eq!(error.example.as_deref(), Some(example), "{error:#?}");
    assert_eq!(error.fix.as_ref().map(|it| it.edits[0].replacement.trim()), Some(written));
    assert_eq!(errors(&fixed(&files, error).unwrap()), []);
}

#[test]
fn a_late_clash_shows_its_prefix_and_both_readings() {
    let module = "language L { terminal Id = { [a-z]+ }
        Loop[range] --> for ( <Range> ) ; [each] --> for ( <Each> ) ;
        Range[it] --> <Id> = <Id> ;  Each[it] --> <Id> : <Id> ; }";
    check(&[module], "for ( a", "<?Each:2?>");
    let readings = [
        "`Loop[each]` reads it as in `for ( • a : a )`",
        "`Loop[range]` reads it as in `for ( • a = a )`",
    ];
    assert_eq!(errors(&sources(&[module]))[0].notes[..2], readings);
}

#[test]
fn a_bound_grows_until_it_tells_the_two_apart() {
    let module = "language L { T[l] --> <?L:2?> <L> ; [r] --> <?R:2?> <R> ;
        L[it] --> a b c d ; R[it] --> a b c e ; }";
    check(&[module], "a b", "<?R:4?>");
}

#[test]
fn a_terminal_is_narrowed_by_name_or_else_by_expression() {
    let module = r#"language L { terminal { Hex = { [0-9a-f]+ } Name = { [a-z]+ | "}" /* } */ } }
        V[hex] --> = <Hex> ; [name] --> = <Name> ; }"#;
    check(&[module], "= a", r#"( [a-z]+ | "}" ) & ~<Hex>"#);
    let siblings = [
        "language Base { V[one] --> ! ; }",
        "language A extends Base { terminal X = { [ab] } V[a] --> <X> ; }",
        "language B extends Base { terminal Y = { [bc] } V[b] --> <Y> ; }",
    ];
    check(&siblings, "b", "[bc] & ~( [ab] )");
}

#[test]
fn an_extension_of_java_is_guarded_and_java_is_left_alone() {
    let files = sources(&[r#"extension Swap for Java {
        Statement[swap] --> <Pair> ";" ==> << ; >>
        Pair[names] --> <Identifier> :=: <Identifier> ;
            [all] --> ** ; }"#]);
    let clashes = errors(&files);
    assert!(!clashes.is_empty());
    for clash in clashes {
        assert_eq!(clash.code, Code::SpecificityClash);
        assert_eq!(clash.primary.unwrap().location.source, files[0]);
        assert!(clash.example.unwrap().contains('{'));
    }
    let module = r#"extension Arrow for Java {
        Statement[arrow] --> <Name* "," ns> ~> <Expression e> ";" ==> << f(<e>); >> }"#;
    let files = sources(&[module]);
    let errors = errors(&files);
    let fix = errors[0].fix.as_ref().unwrap_or_else(|| panic!("{errors:#?}"));
    assert_eq!(fix.edits[0].replacement, r#"<? <Name* ","> ~> ?> "#);
}

/// The modules after the fix of their one diagnostic, and after its alternative.
fn choices(module: &str) -> Vec<Vec<Source>> {
    let files = sources(&[module]);
    let [found] = &Loader::new(&files).lint(&files)[..] else { panic!("{module}") };
    found.fixes().map(|fix| vec![Edited::new(&files, &fix.edits).apply(&files[0])]).collect()
}

#[test]
fn an_ambiguous_text_gets_a_fix_for_each_of_its_trees() {
    let sides = "T[l] --> <L> ; [r] --> <R> ;";
    for (rest, text) in [
        ("L[a] --> a ; [b] --> b ; R[a] --> a ; [c] --> c ;", "a"),
        (
            "L[b] --> a b ; [z] --> a z z z ; R[c] --> a c ; [z] --> a z <Z> ; Z[z] --> z z ;",
            "a z z z",
        ),
        ("terminal { X = { [67] } Y = { [78] } } L[x] --> <X> ; R[y] --> <Y> ;", "7"),
    ] {
        let choices = choices(&format!("language G {{ {sides} {rest} }}"));
        let mut roots =
            Vec::from_iter(choices.iter().map(|it| term(it, text).unwrap()[..3].to_owned()));
        roots.sort();
        assert_eq!(roots, ["T.l", "T.r"], "{rest}");
    }
    assert_eq!(
        choices(&format!("language G {{ {sides} L[b] --> a b ; R[c] --> a c ; }}")).len(),
        1
    );
}

#[test]
fn a_fix_leaves_no_text_refused() {
    // `<?R:2?>` tells the shortest texts apart, but would take `a z l` from `L`.
    let module = "language G { T[l] --> <L> ; [r] --> <R> ;
        L[b] --> a b ; [z] --> a z l ; R[c] --> a c ; [z] --> a z r ; }";
    let [cured] = &choices(module)[..] else { panic!() };
    for text in ["a b", "a c", "a z l", "a z r"] {
        assert!(term(cured, text).is_some(), "{text}: {}", cured[0].text());
    }
}

#[test]
fn a_refused_text_is_saved_by_its_fix() {
    let module = "language G { terminal Name = { [a-z] }
        Field[named] --> <Name> = <Exp> ; [plain] --> <Exp> ; Exp[name] --> <Name> ; [zero] --> 0 ; }";
    let [cured] = &choices(module)[..] else { panic!() };
    assert!(["a", "0", "a = b"].iter().all(|text| term(cured, text).is_some()));
}

/// The steps of a `lint` that finds a fix for each of `count` parts, and all those fixes work.
fn steps_to_fix(head: &str, part: impl Fn(usize) -> String, count: usize) -> u64 {
    let module = format!("{head} {{ {} }}", String::from_iter((0..count).map(part)));
    let files = sources(&[&module]);
    let start = budget::steps_taken();
    let found = Loader::new(&files).lint(&files);
    let steps = budget::steps_taken() - start;
    let edits = Vec::from_iter(found.iter().flat_map(|it| it.fix.clone()).flat_map(|it| it.edits));
    assert_eq!((found.len(), edits.len()), (count, count), "{}", found[0]);
    let cured = vec![Edited::new(&files, &edits).apply(&files[0])];
    assert_eq!(Loader::new(&cured).lint(&cured), []);
    steps
}

#[test]
fn ten_times_the_guards_for_java_take_at_most_twenty_times_the_steps() {
    let statement = |n| format!("Statement[k{n}] --> k{n} ( <Expression> ) <Block> ;\n");
    let [few, many] = [10, 100].map(|it| steps_to_fix("language G extends Java", statement, it));
    assert!(many <= 20 * few, "{few} and {many} steps");
}

#[test]
fn a_hundred_clashes_are_all_cured_by_one_lint() {
    let pair = |n| {
        format!(
            "S[l{n}] --> <L{n}> ; [r{n}] --> <R{n}> ; L{n}[it] --> k{n}! l ; R{n}[it] --> k{n}! r ;\n"
        )
    };
    steps_to_fix("language G", pair, 100);
}

/// Levels `N0`, `N1`, … that lead to `T`, often with a shorter way that the parser never takes.
fn random_levels(rng: &mut Rng) -> String {
    let (mut text, depth) = (String::new(), rng.usize(1..5));
    for n in 0..depth {
        let next = if n + 1 == depth { "T".to_owned() } else { format!("N{}", n + 1) };
        let level = match rng.u8(..6) {
            0 => format!("[in] --> k{n} <{next}> ; [out] --> o{n} ;"),
            1 => format!("[in] --> k{n} <{next}+ \",{n}\"> ;"),
            2 => format!("[out] --> o{n} ; [in] --> <N{n}> k{n} <{next}> ;"),
            3 => format!("[in] --> <? k{n} g{n} ?> k{n} <G{n}?> <{next}> ; G{n}[it] --> g{n} ;"),
            4 => format!(
                "[in] --> <P{n}> <{next}> ; [thief] --> p{n} ; P{n}[short] --> p{n} ; [long] --> q{n} q{n} ;"
            ),
            _ => format!("[in] --> <? k{n} <{next}> ?> k{n} <{next}> ;"),
        };
        writeln!(text, "N{n}{level}").unwrap();
    }
    text
}

#[test]
fn random_ties_are_reached_by_their_examples_and_cured_by_their_fixes() {
    for seed in 0..90 {
        let mut rng = Rng::with_seed(seed);
        let (levels, before) = (random_levels(&mut rng), "u ".repeat(rng.usize(..3)));
        let shared = "s ".repeat(rng.usize(1..5));
        let (code, left, right, shared) = match seed % 3 {
            0 => (Code::SpecificityClash, "<L>", "<R>", shared),
            1 => (Code::AttractorOverlap, "<?L:1?> <L>", "<?R:1?> <R>", shared),
            _ => (Code::TerminalOverlap, "<X> l", "<Y> r", "7 ".to_owned()),
        };
        let module = |sides: &[(&str, &str)]| {
            let sides: String = sides
                .iter()
                .map(|(label, it)| format!("T[{label}] --> {before}{it} ;\n"))
                .collect();
            sources(&[&format!(
                "language G {{ terminal {{ X = {{ [67] }} Y = {{ [78] }} }}\n{levels}{sides}
                 L[it] --> {shared}l ; R[it] --> {shared}r ; }}"
            )])
        };
        let files = module(&[("l", left), ("r", right)]);
        let context = format!("seed {seed}: {}", files[0].text());
        let [error] = &errors(&files)[..] else { panic!("{context}") };
        assert_eq!(error.code, code, "{context}");
        let example = error.example.as_ref().expect(&context);
        let cured = fixed(&files, error).expect(&context);
        assert_eq!(errors(&cured), [], "{context}");

        // Without its rival, each side takes the example on to a whole input.
        for side @ (label, _) in [("l", left), ("r", right)] {
            let alone = module(&[side]);
            let ending = format!("{shared}{label}");
            let inputs = (0..=ending.len()).map(|from| format!("{example} {}", &ending[from..]));
            let takes = |files, input: &str| {
                term(files, input).is_some_and(|it| it.contains(&format!("T.{label}(")))
            };
            let input = inputs.into_iter().find(|it| takes(&alone, it));
            // A guard further out may need the example to run on into one side.
            let is_committed = example.ends_with(['l', 'r']) && !example.ends_with(label);
            assert!(input.is_some() || is_committed, "{example:?}, {context}");
            if code != Code::TerminalOverlap {
                assert!(input.is_none_or(|it| takes(&cured, &it)), "{context}");
            }
        }
    }
}

#[test]
fn fixes_of_arbitrary_grammars_remove_their_error_and_add_none() {
    const ITEMS: &str =
        "a b c <X> <Y> <A> <B> <C> <A> <B> <C> <B?> <C*> <X?> <?B:2?> <?C:1?> <?C?>";
    let (items, mut fixes): (Vec<_>, _) = (ITEMS.split(' ').collect(), 0);
    for seed in 0..150 {
        let mut rng = Rng::with_seed(seed);
        let mut text = "language G { terminal { X = { [67] } Y = { [78]+ } }\n".to_owned();
        for (index, name) in ["A", "A", "A", "B", "B", "C", "C"].into_iter().enumerate() {
            // Starting only with later nonterminals keeps most grammars free of left recursion.
            let starts = |it: &&&str| {
                !it.contains(|it: char| ('A'..='C').contains(&it) && *it.to_string() <= *name)
            };
            let first = rng.choice(items.iter().filter(starts).collect::<Vec<_>>()).unwrap();
            let rest: Vec<_> =
                (0..rng.usize(..3)).map(|_| items[rng.usize(..items.len())]).collect();
            writeln!(text, "{name}[p{index}] --> {first} {} ;", rest.join(" ")).unwrap();
        }
        let files = sources(&[&(text + "}")]);
        let before = errors(&files);
        for error in &before {
            let Some(cured) = fixed(&files, error) else { continue };
            let after = errors(&cured);
            let is_old = |it: &Diagnostic| before.iter().any(|old| old.message == it.message);
            let shown = Vec::from_iter(before.iter().chain(&after).map(Diagnostic::to_string));
            let context = format!("seed {seed}, {error}: {}\n{shown:#?}", cured[0].text());
            assert!(after.len() < before.len() && after.iter().all(is_old), "{context}");
            fixes += 1;
        }
    }
    assert!(fixes > 30, "only {fixes} fixes were tried");
}
