//! Seeded random classes whose members are dropped, moved and repeated. Each doc comment has to come
//! out right before its own member, as often as that does, and no line may change.

use fastrand::Rng;

use crate::comments::MOVES;
use crate::support::Modules;

const TRIVIA: &[&str] =
    &[" ", " ", "\n", "\n  ", "\n\n", "\n\n\n ", " /* n$ */ ", " // n$\n", " /* n$\n*/"];
const DOCS: &[&str] = &[
    "/** d$ */",
    "/**\n * d$\n *\n\n * @tag\\\n */",
    "/// d$\n",
    "/// d$\n  /// more\n",
    "/** first */ // n$\n/// d$\n",
];

/// Words are `d1` in a doc comment, `m2` in code, and `n3` in another comment.
struct Program {
    random: Rng,
    text: String,
    /// The names in code that no rule moves.
    unmoved: Vec<String>,
}

impl Program {
    /// Writes `form` with a new number for `$`, and gives that.
    fn write(&mut self, form: &str) -> usize {
        let number = self.text.len();
        self.text += &form.replace('$', &number.to_string());
        let trivia = self.random.choice(TRIVIA).unwrap();
        self.text += &trivia.replace('$', &self.text.len().to_string());
        number
    }

    fn name(&mut self, is_moved: bool) -> Vec<String> {
        let name = format!("m{}", self.write("m$"));
        self.unmoved.extend((!is_moved).then(|| name.clone()));
        vec![name]
    }

    fn members(&mut self, depth: usize, is_moved: bool) -> Vec<String> {
        (0..self.random.usize(..4)).flat_map(|_| self.member(depth, is_moved)).collect()
    }

    /// Writes a member, and gives the words that the output has for it.
    fn member(&mut self, depth: usize, is_moved: bool) -> Vec<String> {
        let doc = self.random.choice(DOCS).filter(|_| self.random.u8(..3) > 0);
        let doc = Vec::from_iter(doc.map(|doc| format!("d{}", self.write(doc))));
        let starts =
            ["int", "#pair", "#get", "#second", "class", "#keep", "#never", "#twice", "#swap"];
        let start = starts[self.random.usize(..if depth == 0 { 4 } else { starts.len() })];
        self.write(start);
        let (words, end) = match start {
            "class" => {
                let name = self.name(is_moved);
                self.write("{");
                ([name, self.members(depth - 1, is_moved)].concat(), "}")
            }
            "#keep" => (self.members(depth - 1, is_moved), "#end"),
            "#never" => {
                self.members(depth - 1, true);
                (Vec::new(), "#end")
            }
            "#twice" => {
                let once = self.member(depth - 1, true);
                ([once.clone(), once].concat(), "")
            }
            "#swap" => {
                let (first, second) = (self.member(depth - 1, true), self.member(depth - 1, true));
                ([second, first].concat(), "")
            }
            _ => (self.name(is_moved), ";"),
        };
        self.write(end);
        let word = |word: &str| vec![word.to_owned()];
        match start {
            _ if words.is_empty() => words,
            "#get" => [doc.clone(), words, doc, word("get")].concat(),
            "#second" => [word("Own"), word("first"), doc, words].concat(),
            "#pair" => [doc, words, word("other")].concat(),
            _ => [doc, words].concat(),
        }
    }
}

/// The words of a Java text that the test follows, each with its line. It checks that each stands
/// where it belongs, in code or in a comment.
fn words(text: &str) -> Vec<(String, usize)> {
    let text = text.replace("\r\n", "\n").replace("\\u000a", "\r");
    let (mut found, mut rest, mut line) = (Vec::new(), &text[..], 0);
    while !rest.is_empty() {
        let length = match rest.get(..2) {
            Some("//") => rest.find(['\n', '\r']).unwrap(),
            Some("/*") => rest.find("*/").unwrap() + 2,
            _ => rest[1..].find('/').map_or(rest.len(), |at| at + 1),
        };
        let (piece, is_code) = (&rest[..length], !rest.starts_with('/'));
        for (index, text) in piece.split('\n').enumerate() {
            line += usize::from(index > 0);
            for word in text.split(|it: char| !it.is_alphanumeric()) {
                let is_wanted = match word.trim_end_matches(|it: char| it.is_ascii_digit()) {
                    "m" | "get" | "first" | "other" => is_code,
                    "d" | "Own" => piece.starts_with("/**") || piece.starts_with("///"),
                    "n" => !is_code,
                    _ => false,
                };
                found.extend(is_wanted.then(|| (word.to_owned(), line)));
            }
        }
        rest = &rest[length..];
    }
    found
}

#[test]
fn comments_stay_with_their_nodes_and_lines_are_kept() {
    let moves = Modules::new().with(MOVES).using("Moves");
    for seed in 0..600 {
        let random = Rng::with_seed(seed);
        let mut program = Program { random, text: String::new(), unmoved: Vec::new() };
        let mut expected = program.members(3, false);
        program.write("int");
        expected.extend(program.name(false));
        program.write(";");
        let Program { text, unmoved, .. } = program;
        let text = if seed % 4 == 0 { text.replace('\n', "\r\n") } else { text };
        let output = moves.expand(&text).unwrap_or_else(|errors| panic!("{errors:?}\n{text}"));
        let shown = format!("seed {seed}:\n{text}\n---\n{output}");

        let split = |text| words(text).into_iter().partition(|it| it.0.starts_with('n'));
        let ((old_notes, old), (new_notes, new)): ((Vec<_>, Vec<_>), _) =
            (split(&text), split(&output));
        assert_eq!(Vec::from_iter(new.iter().map(|it| it.0.clone())), expected, "{shown}");
        assert!(old_notes.iter().map(|it| &it.0).eq(new_notes.iter().map(|it| &it.0)), "{shown}");
        for word in old.iter().filter(|it| unmoved.contains(&it.0)) {
            assert!(new.contains(word), "{word:?} has left its line; {shown}");
        }
    }
}
