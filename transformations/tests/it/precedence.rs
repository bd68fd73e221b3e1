//! Precedence declarations: how operators group, how extensions add to them, and their errors.

use fastrand::Rng;

use crate::support::Modules;

const LISP: &str = include_str!("../../../examples/calculator/Lisp.mf");
const CALCULATOR: &str = include_str!("../../../examples/calculator/Calculator.mf");

fn calculator() -> Modules {
    Modules::new()
        .with(CALCULATOR)
        .with(LISP)
        .with(include_str!("../../../examples/calculator/Calculator2Lisp.mf"))
        .with(
            "extension Average for Calculator {
              precedence left Mean between Comparison and Sum;
              Mean[mean] --> <Exp a> ~ <Exp b> ==> << ((<a>) + (<b>)) / 2 >>
            }",
        )
}

#[test]
fn five_levels_take_under_twenty_lines() {
    assert!(CALCULATOR.lines().count() < 20);
    calculator()
        .using("Calculator2Lisp")
        .check(&[("1 < 2 + 3 * -4 ^ 5", "(< 1 (+ 2 (* 3 (- (expt 4 5)))))\n")]);
    calculator().using("Calculator2Lisp").refuses("1 < 2 < 3", "syntax", "`<`");
}

#[test]
fn extensions_compose_in_any_order() {
    let modules = calculator()
        .with(
            "extension Square for Calculator {
              Squared[square] --> <Exp a> ! ==> << ((<a>) ^ 2) >>
              precedence postfix Squared between Power and Atom;
              Product[per] --> <Exp a> per <Exp b> ==> << <a> / <b> >>
            }",
        )
        .with(
            "extension Then for Calculator extends Average {
              precedence right Sequence between Exp and Comparison;
              Sequence[then] --> <Exp a> then <Exp b> ==> << <b> >>
              Mean[first] --> <Exp a> @ <Exp b> ==> << <a> >>
            }",
        );
    for order in ["Average Square Then", "Then Square Average"] {
        modules.using(order).check(&[
            ("0 then 1 = 1 then 2! ~ 3 per 4 @ 5", "((((2) ^ 2)) + (3 / 4)) / 2"),
            ("1 +  2", "1 +  2"),
        ]);
    }
}

#[test]
fn levels_hand_on_arguments_and_results() {
    let modules = calculator().with(
        "transformation Leftmost: Calculator ==> Lisp {
          transform Main: Exp ==> Term;
          transform Or(Term other): Exp ==> Term;
          Main[group](E) E.Or(<< 7 >>)=>e ==> << <e> >>
          Main[*] ==> << 0 >>
          Or[number](n) ==> << (or <n> <other>) >>
          Or[*] ==> << <other> >>
        }",
    );
    modules.using("Leftmost").check(&[("(1)", "(or 1 7)\n"), ("(1 + 2)", "7\n"), ("1", "0\n")]);
}

#[test]
fn mistakes_are_explained() {
    let cases = [
        ("precedence left L between Sum and Power;", "undefined-name", "`Sum`, `Product`, `Sign`"),
        ("precedence left L between Product and Sum;", "undefined-name", "no room"),
        ("precedence left L between Sum and Prodct;", "undefined-name", "`Product`"),
        ("precedence left Sign between Sum and Product;", "duplicate-name", "`Sign`"),
        ("precedence lft L between Sum and Product;", "syntax", "`left`"),
        ("precedence E: L, Atom;", "syntax", "`postfix`"),
        ("precedence E: left L;", "syntax", "operands"),
        ("precedence E: left L, Missing;", "undefined-name", "`Missing`"),
        ("Sign[bang] --> <Exp> ! ;", "syntax", "prefix level"),
        ("Sum[add] --> <Exp> + <Exp> ;", "specificity-clash", "add"),
    ];
    for (body, code, part) in cases {
        let module = format!("language Wrong extends Calculator {{ {body} }}");
        calculator().with(&module).lint("Wrong", &[(code, part)]);
    }
    let beside = "language Beside extends Average { precedence left L between Mean and Sum; }";
    calculator().with(beside).lint("Beside", &[("undefined-name", "`Mean` fills its gap")]);
    let rival =
        "language Rival extends Calculator { precedence right R between Comparison and Sum; }";
    for order in ["Average Rival", "Rival Average"] {
        calculator().with(rival).lint(order, &[("duplicate-name", "two levels stand between")]);
    }
}

const FIXITIES: [&str; 5] = ["left", "right", "none", "prefix", "postfix"];
const OPERATORS: [&str; 7] = ["a", "b", "c", "d", "e", "f", "g"];

/// Precedence climbing. The operator `OPERATORS[n]` has level `n`.
struct Model<'a> {
    fixities: &'a [&'a str],
    tokens: &'a [&'a str],
}

impl Model<'_> {
    fn level(&self, fits: impl Fn(usize, &str) -> bool) -> Option<usize> {
        let level = OPERATORS.iter().position(|it| Some(it) == self.tokens.first())?;
        fits(level, self.fixities[level]).then_some(level)
    }

    fn climb(&mut self, loosest: usize) -> Option<String> {
        let prefix = self.level(|level, fixity| level >= loosest && fixity == "prefix");
        let first = *self.tokens.split_off_first()?;
        // Only operators below `limit` can take what has been read as their operand.
        let (mut term, mut limit) = match prefix {
            Some(level) => (format!("({first} {})", self.climb(level)?), level),
            None => (first.parse::<u8>().ok()?.to_string(), OPERATORS.len()),
        };
        while let Some(level) =
            self.level(|it, fixity| (loosest..limit).contains(&it) && fixity != "prefix")
        {
            let (operator, fixity) = (self.tokens.split_off_first()?, self.fixities[level]);
            term = match fixity {
                "postfix" => format!("({operator} {term})"),
                "right" => format!("({operator} {term} {})", self.climb(level)?),
                _ => format!("({operator} {term} {})", self.climb(level + 1)?),
            };
            limit = level + usize::from(matches!(fixity, "left" | "postfix"));
        }
        Some(term)
    }
}

/// The odd levels are a language's, and an extension fills every gap around them.
fn ladder(fixities: &[&str]) -> Modules {
    let (mut productions, mut rules) = ([String::new(), String::new()], String::new());
    for (level, (&fixity, op)) in fixities.iter().zip(OPERATORS).enumerate() {
        let unary = format!("(A) A.T()=>x ==> << ({op} <x>) >>");
        let (items, rule) = match fixity {
            "prefix" => (format!("{op} <Exp>"), unary),
            "postfix" => (format!("<Exp> {op}"), unary),
            _ => (
                format!("<Exp> {op} <Exp>"),
                format!("(A, B) A.T()=>x, B.T()=>y ==> << ({op} <x> <y>) >>"),
            ),
        };
        productions[level % 2] += &format!("L{level}[{op}] --> {items} ;\n");
        rules += &format!("T[{op}]{rule}\n");
    }
    let [mut added, base] = productions;
    for (gap, pair) in ["Exp", "L1", "L3", "L5", "Atom"].windows(2).enumerate() {
        let (level, fixity) = (2 * gap, fixities[2 * gap]);
        added += &format!("precedence {fixity} L{level} between {} and {};\n", pair[0], pair[1]);
    }
    let levels = [1, 3, 5].map(|level| format!("{} L{level}", fixities[level])).join(", ");
    Modules::new()
        .with(LISP)
        .with(&format!(
            "language Base {{ terminal Number = {{ [0-9]+ }} precedence Exp: {levels}, Atom;
               {base} Atom[number] --> <Number> ; }}"
        ))
        .with(&format!("language More extends Base {{ {added} }}"))
        .with(&format!(
            "transformation Show: More ==> Lisp {{
               transform T: Exp ==> Term; {rules} T[number](n) ==> << <n> >> }}"
        ))
}

#[test]
fn random_ladders_agree_with_precedence_climbing() {
    let (mut accepted, mut refused) = (0, 0);
    for seed in 0..20 {
        let mut random = Rng::with_seed(seed);
        let fixities = OPERATORS.map(|_| random.choice(FIXITIES).unwrap());
        let show = ladder(&fixities).using("Show");
        for _ in 0..60 {
            let (mut tokens, mut has_operand) = (Vec::new(), false);
            for _ in 0..random.usize(1..7) {
                let level = random.usize(..OPERATORS.len());
                if !has_operand && fixities[level] != "prefix" {
                    tokens.push(random.choice(["1", "2", "3"]).unwrap());
                } else if has_operand && fixities[level] == "prefix" {
                    continue;
                }
                tokens.push(OPERATORS[level]);
                has_operand = fixities[level] == "postfix";
            }
            tokens.extend((!has_operand).then_some("4"));
            let mut model = Model { fixities: &fixities, tokens: &tokens };
            let expected = model.climb(0).filter(|_| model.tokens.is_empty());
            let found = show.expand(&tokens.join(" ")).ok().map(|it| it.trim().to_owned());
            assert_eq!(found, expected, "{tokens:?} with {fixities:?}");
            *(if expected.is_some() { &mut accepted } else { &mut refused }) += 1;
        }
    }
    assert!(accepted > 300 && refused > 100, "{accepted} accepted, {refused} refused");
}
