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
