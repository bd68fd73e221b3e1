//! The compiler in `examples/questionnaire`.

use super::xmllint::query;
use crate::manual::shell;
use crate::support::Sandbox;

const AWKWARD: &str = r#"Is </p><script>"a" & 'b' \u0022 \ ]]> text?"#;

fn example(questions: &str) -> Sandbox {
    Sandbox::copy_of("examples/questionnaire").file("a.questions", questions)
}

fn awkward() -> Sandbox {
    example(&format!(
        "questionnaire: T
         question first: {AWKWARD}
           answer then skipped: No
           answer then last: {AWKWARD}
         question skipped: Never asked
           answer: Never given
         question last: Again?
           answer then first: Yes
           answer: No"
    ))
}

#[test]
fn the_program_follows_the_branches() {
    let sandbox = awkward();
    sandbox.run("expand -t Questionnaire2Java.mf a.questions -o Main.java").succeeds();
    let script = r"javac -Xlint:all -Werror Main.java && printf '3\n2\n2\n' | java -cp . Main";
    assert_eq!(
        shell(&sandbox, script),
        format!(
            "T\n{AWKWARD}\n  1) No\n  2) {AWKWARD}\nPlease type a number from 1 to 2.\n\
             Again?\n  1) Yes\n  2) No\nfirst: {AWKWARD}\nlast: No\n"
        )
    );
}

#[test]
fn markup_in_a_question_stays_text_on_the_page() {
    let sandbox = awkward();
    sandbox.run("expand -t Questionnaire2Xhtml.mf a.questions -o a.xhtml").succeeds();
    let query = |path| query(&sandbox, "a.xhtml", path);
    assert_eq!(query("string(//*[@id='first']/*[local-name()='legend'])"), AWKWARD);
    assert_eq!(query("string((//@value)[2])"), AWKWARD);
    assert_eq!(query("count(//*[local-name()='script'])"), "0");
    assert_eq!(query("string((//@href)[2])"), "#last");
}

#[test]
fn unknown_and_repeated_names_are_errors_at_their_places() {
    let sandbox = example(
        "questionnaire: T\nquestion a: A\n  answer then b: B\nquestion a: C\n  answer: D\n",
    );
    for target in ["Java", "Xhtml"] {
        sandbox.run(&format!("lint Questionnaire.mf Questionnaire2{target}.mf")).succeeds();
        let command =
            format!("expand --message-format json -t Questionnaire2{target}.mf a.questions -o out");
        let phrases = ["no question is called b", "there is already a question called a"];
        let places = sandbox.run(&command).fails(1, &phrases).places();
        assert_eq!(places, ["a.questions:3:15 rule-error", "a.questions:4:10 rule-error"]);
        assert!(!sandbox.path("out").exists());
    }
}
