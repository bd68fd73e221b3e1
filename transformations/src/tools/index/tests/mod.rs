//! Each case is a module with `$` at the cursor, and what the editor is told there.

mod completion;
mod corpus;
mod descriptions;
mod navigation;

use metafront_languages::{Location, Source};

use super::{Heading, Index};
use crate::Loader;

/// The modules that every case can import.
const OTHERS: [(&str, &str); 8] = [
    (
        "Calc",
        "// Sums of atoms.
language Calc {
  terminal {
    // At least one digit.
    Number = { [0-9]+ }
    Id = {
      [a-z]+
    }
  }
  private nonterminal Secret;
  // Anything that has a value.
  Exp[atom] --> <Atom> ;
     [plus] --> <Exp> + <Atom> ; // Groups to the left.
  Atom[number] --> <Number> ;
      [call] --> <Id> ( <Exp* \",\"> ) ;
  Secret[atom] --> secret ;
}",
    ),
    ("Left", "language Left extends Calc { Pair[left] --> l ; }"),
    ("Right", "language Right extends Calc { Pair[right] --> r ; }"),
    ("Twice", "extension Twice for Calc {\nAtom[twice] --> twice <Atom a> ==> << f(<a>, <a>) >> }"),
    (
        "Sums",
        "language Sums { terminal N = { [0-9] }
precedence Exp: left Sum, Atom;
Sum[plus] --> <Exp> + <Exp> ;
Atom[digit] --> <N> ; }",
    ),
    (
        "Count",
        "transformation Count: Calc ==> Calc {
// Counts the leaves.
transform Size(number start): Exp, Atom ==> (number size, <Id*> ids);
transform Spell: Id ==> text; }",
    ),
    ("Parts", "template Parts {\ntemplate Leaf(value): Calc Atom << <%Number: value%> >> }"),
    ("Broken", "language Broken extends Missing, Broken {\nA[one] --> <B \nB[two] --> b ;"),
];

struct Case {
    index: Index,
    files: Vec<Source>,
    offset: usize,
}

impl Case {
    fn source(&self) -> &Source {
        &self.files[0]
    }
}

/// Asks `question` in each module, which is `T.mf`, and compares the lines of the answer.
#[track_caller]
fn check(question: impl Fn(&Case) -> Vec<String>, cases: &[(&str, &str)]) {
    let mut failures = String::new();
    for (text, expected) in cases {
        let others = OTHERS.map(|(name, text)| Source::new(format!("{name}.mf"), text));
        let files = [&[Source::new("T.mf", text.replacen('$', "", 1))], &others[..]].concat();
        let (index, offset) = (Loader::new(&files).index(&files), text.find('$').unwrap_or(0));
        let found = question(&Case { index, files, offset }).join(" ");
        if found != *expected {
            failures += &format!("\n{text}\n  expected: {expected}\n     found: {found}\n");
        }
    }
    assert!(failures.is_empty(), "{failures}");
}

/// `Calc:12:3`
fn places(locations: Vec<Location>) -> Vec<String> {
    let place = |it: &Location| {
        let name = it.source.name().trim_end_matches(".mf");
        format!("{name}:{}:{}", it.position().line, it.position().column)
    };
    let mut places: Vec<_> = locations.iter().map(place).collect();
    places.sort();
    places
}

/// Whether each part lies in its parent, and holds its name.
fn is_nested(heading: &Heading) -> bool {
    let holds = |inner: metafront_languages::Span| {
        heading.span.start <= inner.start && inner.end <= heading.span.end
    };
    holds(heading.name_span) && heading.children.iter().all(|it| holds(it.span) && is_nested(it))
}
