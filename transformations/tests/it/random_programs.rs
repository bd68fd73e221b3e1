//! Seeded random programs with odd spacing: names keep their lines, and no comment is lost.

use std::collections::BTreeSet;

use fastrand::Rng;

use crate::support::Modules;

const EXTENSION: &str = r#"extension Mixed for Java {
  Statement[unless] --> <? unless ( <Expression> ) { ?> unless ( <Expression c> ) <Block b>
    ==> << { if (!(<c>)) <b> } >>
  Primary[list] --> #[ <Expression* "," es> ] ==> << listOf(<es>) >>
         [framed] --> #( <Expression* ";" es> ) ==> << f(first, <es>, last) >>
  BlockStatement[nothing] --> % nothing ==> << >>
}"#;

/// `$name` is a name that has to keep its line. `S`, `B` and `E` are filled at random.
const STATEMENTS: &[&str] = &[
    "$name ( ) ;",
    "{ B B B B B }",
    "foreach ( T $name in E ) S",
    "foreach ( List<K>k , Map<K,V>v[] in E ) S",
    "unless ( E ) { B B }",
    "if ( E ) { B } else S",
    "$name ( E , E , E , E , E ) ;",
];
const BLOCK_STATEMENTS: &[&str] = &["% nothing", "S", "S", "T $name = E ;"];
const EXPRESSIONS: &[&str] =
    &["$name", "#[ ]", "#[ E , E ]", "#( E ; E )", "#( )", "$name ( x -> { B } )", "- $name + 1"];
const TRIVIA: &[&str] =
    &[" ", " ", " ", "\t", "\n", "\n\n  ", " \n", "/*$note*/", " //$note\n", " /*$note\n*/ "];

struct Program {
    random: Rng,
    text: String,
}

impl Program {
    fn write(&mut self, form: &str, depth: usize) {
        for word in form.split(' ') {
            let forms = match word {
                "S" => STATEMENTS,
                "B" => BLOCK_STATEMENTS,
                "E" => EXPRESSIONS,
                _ => {
                    self.token(word);
                    continue;
                }
            };
            let choice = if depth == 0 { 0 } else { self.random.usize(..forms.len()) };
            self.write(forms[choice], depth.saturating_sub(1));
        }
    }

    fn token(&mut self, token: &str) {
        let trivia = TRIVIA[self.random.usize(..TRIVIA.len())];
        let unique = format!("${}", self.text.len());
        self.text.push_str(&format!("{token}{trivia}").replace('$', &unique));
    }
}

/// Each word that starts with `$`, with its line.
fn landmarks(text: &str) -> BTreeSet<(usize, &str)> {
    let mut found = BTreeSet::new();
    for (number, line) in text.lines().enumerate() {
        let words = line.split(|it: char| !it.is_alphanumeric() && it != '$');
        found.extend(words.filter(|word| word.starts_with('$')).map(|word| (number, word)));
    }
    found
}

#[test]
fn names_and_comments_keep_their_lines() {
    let loaded = Modules::new().with(EXTENSION).using("Mixed ForEach");
    for seed in 0..300 {
        let mut program = Program { random: Rng::with_seed(seed), text: String::new() };
        program.write("class A { void f ( ) { S S } }", 1 + seed as usize % 5);
        let input = program.text.replace('\n', if seed % 2 == 0 { "\n" } else { "\r\n" });
        let output = loaded.expand(&input).unwrap_or_else(|it| panic!("{input}\n{it:?}"));
        let (before, after) = (landmarks(&input), landmarks(&output));
        let moved: Vec<_> = before.symmetric_difference(&after).collect();
        assert!(moved.is_empty(), "{moved:?} in\n{input}\nbecame\n{output}");
        assert_eq!(input.lines().count(), output.lines().count(), "{input}\nbecame\n{output}");
    }
}
