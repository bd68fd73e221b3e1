//! `lint` and `test --random -l` on grammars that derive more than their parser takes.

use crate::support::Sandbox;

const WORDS: &str = "terminal { Name = { [a-z]+ } Assign = { \"=\" | \"+=\" } word = { [a-z] } }";

fn language(productions: &str) -> Sandbox {
    let unused = "// allow(unused)";
    Sandbox::new().file("L.mf", format!("language L {{\n{WORDS} {unused}\n{productions}\n}}"))
}

/// The examples of the `shadowed` warnings, each of which the parser must refuse.
fn lost_texts(sandbox: &Sandbox, modules: &str) -> Vec<String> {
    let run = sandbox.run(&format!("lint --message-format json {modules}")).fails(0, &[]);
    let warnings = run.messages().into_iter().filter(|it| it["code"] == "shadowed");
    warnings.map(|it| it["example"].as_str().unwrap().to_owned()).collect()
}

#[test]
fn each_kind_of_choice_is_reported_and_its_fix_saves_the_text() {
    for (productions, lost) in [
        (
            "S[count] --> for <Name> = <Name> ; [each] --> for <Name+ \",\"> in <Name> ;",
            "for a in a",
        ),
        (
            "S[set] --> <Sum> <Assign> <Sum> ; Sum[one] --> <Name> ; [plus] --> <Sum> + <Name> ;",
            "a += a",
        ),
        ("S[block] --> do <Call*> end ; Call[it] --> <Name> ( ) ;", "do end"),
        ("S[all] --> <Pair*> . ! ; Pair[it] --> . <Name> ;", ". !"),
        ("S[all] --> <A> . ! ; A[short] --> <Name> ; [long] --> <Name> . <Name> ;", "a . !"),
    ] {
        let sandbox = language(productions);
        assert_eq!(lost_texts(&sandbox, "L"), [lost]);
        _ = sandbox.pipe(lost, "parse -q -l L -").fails(1, &["error[syntax]"]);
        _ = sandbox.run("test --random -l L").fails(1, &["error[test-failed]", "[shadowed]"]);

        _ = sandbox.run("lint --fix L").fails(0, &[]);
        sandbox.run("lint L --deny-warnings").succeeds();
        sandbox.pipe(lost, "parse -q -l L -").succeeds();
        assert!(sandbox.run("test --random 200 -l L").succeeds().starts_with("seed 1: "));
    }
}

#[test]
fn losses_around_odd_attractors_and_nested_keywords_are_found() {
    let runs = "terminal Run = { \"&\"+ }";
    for (productions, lost) in [
        // The attractor holds on the empty text.
        ("S[all] --> <A> ! ; A[name] --> <? <Name?> ?> <Name?> ;", "!"),
        // It holds on the start of a token.
        ("S[all] --> <Pair*> . <? ! ?> !! ; Pair[it] --> . <Name> ;", ". !!"),
        // The two shortest texts of a terminal are keywords.
        (
            &format!("{runs} S[all] --> <Pair*> . & && <Run> ; Pair[it] --> . <Name> ;"),
            ". & && &&&",
        ),
    ] {
        let sandbox = language(productions);
        assert_eq!(lost_texts(&sandbox, "L"), [lost]);
        _ = sandbox.pipe(lost, "parse -q -l L -").fails(1, &["error[syntax]"]);
    }
}

#[test]
fn random_texts_that_are_too_long_to_derive_are_counted() {
    let level = |it: usize| format!("N{it}[it] --> {} ;", format!("<N{}> ", it + 1).repeat(8));
    let long = format!("{} N8[it] --> . ;", String::from_iter((1..8).map(level)));
    let sandbox = language(&format!("S[short] --> ! ; [long] --> <N1> ; {long}"));
    let report = sandbox.run("test --random 50 -l L").succeeds();
    let counts = report.split(' ').filter_map(|it| it.parse::<usize>().ok());
    assert!(report.contains("too long to derive") && counts.sum::<usize>() == 50, "{report}");
}

#[test]
fn the_warnings_are_the_same_on_any_number_of_threads() {
    let sandbox = language(
        "S[all] --> <Pair*> . ! ; [x] --> <? ? ?> ! ; [y] --> ? ; Pair[it] --> . <Name> ;",
    );
    let [one, many] = [1, 4].map(|threads| {
        sandbox.run(&format!("lint -j {threads} --message-format json L")).fails(0, &[]).messages()
    });
    assert!(one.len() > 1, "{one:?}");
    assert_eq!(one, many);
}

#[test]
fn what_the_author_intends_is_no_loss() {
    for productions in [
        // It parses another way.
        "S[if] --> if <S> ; [else] --> if <S> else <S> ; [x] --> ! ;",
        // It fails its own attractor.
        "S[x] --> <? <Name> ! ?> <Name> <Mark> ; Mark[a] --> ! ; [b] --> ? ;",
        // It has a keyword as a name.
        "S[let] --> let <Name> ; [call] --> <Name> ( ) ;",
        "S[all] --> <Pair*> . ! ; [x] --> ! ;\nPair[it] --> . <Name> ; // allow(shadowed)",
    ] {
        let sandbox = language(productions);
        assert_eq!(lost_texts(&sandbox, "L"), [""; 0], "{productions}");
        sandbox.run("test --random -l L").succeeds();
    }
}

#[test]
fn an_extension_hears_of_its_own_losses_alone_and_together() {
    let sandbox = language(
        "S[x] --> <E> ! ; [all] --> <E> + * ; E[name] --> <Name> ; [plus] --> <E> + <Name> ;",
    )
    .file("Fine.mf", "language Fine extends L { E[minus] --> <E> - <Name> ; }")
    .file("Until.mf", "language Until extends L { S[until] --> # <E> - ! ; }")
    .file("More.mf", "language More extends L { S[more] --> @ <E> + ! ; }");
    assert_eq!(lost_texts(&sandbox, "L"), ["a + *"]);
    assert_eq!(lost_texts(&sandbox, "Fine"), [""; 0]);
    assert_eq!(lost_texts(&sandbox, "Until"), [""; 0]);
    assert_eq!(lost_texts(&sandbox, "More"), ["@ a + !"]);
    assert_eq!(lost_texts(&sandbox, "Fine Until"), ["# a - !"]);
}

#[test]
fn an_extension_is_not_blamed_for_a_loss_that_java_allows() {
    let module = "language H extends Java { Postfix[h] --> #h ; }";
    Sandbox::new().file("H.mf", module).run("lint --deny-warnings H").succeeds();
}
