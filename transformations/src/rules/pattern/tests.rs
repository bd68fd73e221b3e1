//! Tests the operations on patterns against the sets that they match among all small trees.

use fastrand::Rng;
use metafront_languages::syntax::LanguageModule;
use metafront_languages::{BUNDLED, Loader, Scope, link};
use metafront_languages::{Language, Limits, Read, Source, Span};
use metafront_specificity::{List, Parser, Repetition, Symbol, Tree, Type};

use super::{Overlap, Path, Pattern, covers};

const SMALL: &str = r#"language Small {
  terminal Bit = { [01] }
  Top[list] --> l <Item* ","> ;  [some] --> s <Item+> ;  [pair] --> p <Item?> : <Boxed> ;
  Item[x] --> x ;  [bit] --> <Bit> ;
  Boxed[only] --> ( <Item* ","> ) ;
}"#;

fn language(name: &str) -> Language {
    let (files, limits) = (vec![Source::new("Small.mf", SMALL)], Limits::default());
    let mut loader = Loader::<LanguageModule>::new(&files, BUNDLED, limits);
    let module = loader.load_name(name).unwrap();
    link(&loader.finish().0, &[module], limits).unwrap()
}

/// Gaps are written `<X>`, `<X?>`, `<X*>` and `<X+>`.
fn read(language: &Language, goal: &str, text: &str) -> Read<(Pattern, Vec<Path>)> {
    let gap = |(start, _)| {
        let end = start + text[start..].find('>').unwrap();
        let name = text[start + 1..end].trim_end_matches(['?', '*', '+']);
        let element = language.find_symbol(Scope::Whole, name).unwrap();
        let list = |repetition| Type::List(List { element, repetition, separator: None });
        let of_type = match &text[end - 1..end] {
            "?" => list(Repetition::Optional),
            "*" => list(Repetition::Star),
            "+" => list(Repetition::Plus),
            _ => Type::One(element),
        };
        (Span { start, end: end + 1 }, of_type)
    };
    let gaps: Vec<_> = text.match_indices('<').map(gap).collect();
    let (goal, whole) = (language.start_symbol(Some(goal))?, Span { start: 0, end: text.len() });
    Pattern::parse(
        language,
        &Source::new("pattern", text),
        whole,
        &gaps,
        Type::One(Symbol::Nonterminal(goal)),
        Limits::default(),
    )
}

fn tree(language: &Language, goal: &str, text: &str) -> Tree {
    let goal = language.start_symbol(Some(goal)).unwrap();
    Parser::new(language.tables()).parse(text, goal).unwrap().into_tree()
}

/// The text of each gap's part, if the pattern matches.
fn bound(language: &Language, goal: &str, pattern: &str, text: &str) -> Option<String> {
    let ((pattern, paths), tree) =
        (read(language, goal, pattern).unwrap(), tree(language, goal, text));
    let part = |path: &Path| {
        let found = path.follow(tree.root());
        match found.elements {
            Some(range) => {
                format!("{:?}", Vec::from_iter(range.map(|it| &text[found.node.child(it).span()])))
            }
            None => text[found.node.span()].to_owned(),
        }
    };
    let matches = pattern.matches(tree.root(), text, language.tables());
    matches.then(|| paths.iter().map(part).collect::<Vec<_>>().join(" | ").replace('"', ""))
}

#[test]
fn gaps_name_the_parts_of_real_java() {
    let java = language("Java");
    let ends = "f(<Expression>, <Expression*>, <Expression>)";
    for (goal, pattern, text, parts) in [
        ("Expression", "<Expression>", "a + b", Some("a + b")),
        ("Expression", "<Identifier>", "a", Some("a")),
        ("Expression", "<Identifier>", "a.b", None),
        ("Expression", "<Identifier> <Arguments>", "f(1, 2)", Some("f | (1, 2)")),
        ("Expression", "<Postfix> . <Identifier> <Arguments>", "a.b.c()", Some("a.b | c | ()")),
        ("Expression", "<Additive> + 0", "a - b + 0", Some("a - b")),
        ("Expression", "<Additive> + 0", "a + 1", None),
        ("Expression", "( <Identifier> )", "(a)", Some("a")),
        ("Expression", ends, "f(1, 2, 3, 4)", Some("1 | [2, 3] | 4")),
        ("Expression", ends, r"\u0066(1, 2)", Some("1 | [] | 2")),
        ("Expression", ends, "f(1)", None),
        ("Expression", r"\u0066(<Expression+>)", "f(1)", Some("[1]")),
        ("Expression", "f(<Expression+>)", "f()", None),
        ("Statement", "<Identifier> = <Expression>;", "a = b = c;", Some("a | b = c")),
        ("Statement", "<Postfix>.<Identifier> <Arguments>;", "a.b(c);", Some("a | b | (c)")),
        ("Statement", "if (<Expression>) <Statement>", "if (a) b(); else c();", None),
        ("Modifier", "@Override", "@ Override", Some("")),
        ("Modifier", "@Override", "@Deprecated", None),
    ] {
        assert_eq!(bound(&java, goal, pattern, text).as_deref(), parts, "{pattern} on {text}");
    }
}

#[test]
fn a_mistake_is_named() {
    let java = language("Java");
    let deep = format!("{}a{}", "(".repeat(300), ")".repeat(300));
    for (pattern, message) in [
        ("f(<Expression*>, <Expression*>)", "this is the second list gap of one list"),
        ("f(<Primary*>)", "this gap has to be for `<Expression>`"),
        (&deep, "this nests more than 64 deep"),
    ] {
        assert_eq!(read(&java, "Expression", pattern).unwrap_err().message, message);
    }
}

fn random_items(random: &mut Rng, separator: &str, least: usize) -> String {
    let item = |_| random.choice(["x", "0", "1", "<Bit>", "<Item>", "<Item>"]).unwrap();
    let mut items: Vec<_> = (0..2).map(item).collect();
    items.truncate(random.usize(least..=2));
    if let Some(gap) = ["<Item*>", "<Item*>", "<Item+>", "<Item?>"].get(random.usize(..6)) {
        items.insert(random.usize(..=items.len()), gap);
    }
    items.join(separator)
}

fn random_pattern(random: &mut Rng, kind: usize) -> String {
    let optional = random.choice(["", "x", "<Bit>", "<Item>", "<Item?>", "<Item?>"]).unwrap();
    match kind {
        0 => format!("l {}", random_items(random, ",", 0)),
        1 => format!("s {}", random_items(random, " ", 1)),
        _ if random.usize(..3) == 0 => format!("p {optional} : <Boxed>"),
        _ => format!("p {optional} : ({})", random_items(random, ",", 0)),
    }
}

/// Every text of one production, with lists longer than any two patterns can tell apart.
fn all_texts(kind: usize) -> Vec<String> {
    let digits = |length: u32| {
        let items =
            move |n: usize| (0..length).map(move |at| ["x", "0", "1"][n / 3usize.pow(at) % 3]);
        (0..3usize.pow(length)).map(move |n| items(n).collect::<Vec<_>>())
    };
    let texts = |items: Vec<&str>| match kind {
        0 => vec![format!("l {}", items.join(","))],
        1 => Vec::from_iter((!items.is_empty()).then(|| format!("s {}", items.join(" ")))),
        _ => ["", "x", "0", "1"].map(|it| format!("p {it} : ({})", items.join(","))).to_vec(),
    };
    (0..=5).flat_map(digits).flat_map(texts).collect()
}

#[test]
fn patterns_relate_as_the_sets_of_trees_that_they_match() {
    let (small, mut random) = (language("Small"), Rng::with_seed(4));
    let (mut overlaps, mut outcomes) = (Vec::new(), Vec::new());
    for kind in 0..3 {
        let texts = all_texts(kind);
        let trees: Vec<_> = texts.iter().map(|text| tree(&small, "Top", text)).collect();
        let matched = |pattern: &Pattern| -> Vec<bool> {
            let matches =
                |(text, tree): (&String, &Tree)| pattern.matches(tree.root(), text, small.tables());
            texts.iter().zip(&trees).map(matches).collect()
        };
        let patterns = Vec::from_iter((0..60).map(|_| {
            let text = random_pattern(&mut random, kind);
            let (pattern, _) = read(&small, "Top", &text).unwrap();
            (matched(&pattern), pattern, text)
        }));
        for _ in 0..200 {
            let chosen =
                Vec::from_iter((0..random.usize(2..10)).map(|_| &patterns[random.usize(..60)]));
            let [(left, one, _), (right, other, _)] = [chosen[0], chosen[1]];
            let shown = Vec::from_iter(chosen.iter().map(|it| &it.2));
            let both: Vec<_> = left.iter().zip(right).map(|(left, right)| left & right).collect();
            let overlap = match (both == *left, both == *right) {
                _ if !both.contains(&true) => Overlap::Disjoint,
                (true, true) => Overlap::Equal,
                (true, false) => Overlap::Narrower,
                (false, true) => Overlap::Wider,
                (false, false) => Overlap::Partial,
            };
            assert_eq!(one.compare(other), overlap, "{shown:?}");
            overlaps.push(overlap);
            let near = super::neighbours(&Vec::from_iter(chosen.iter().map(|it| &it.1)));
            assert!(overlap == Overlap::Disjoint || near[0].contains(&1), "{shown:?}");

            let rest = Vec::from_iter(chosen[2..].iter().map(|it| &it.1));
            let is_matched = |tree: usize| chosen[2..].iter().any(|it| it.0[tree]);
            let covered = covers(small.grammar(), one.production().unwrap(), &rest);
            assert_eq!(covered, (0..trees.len()).all(is_matched), "{shown:?}");
            outcomes.push(covered);

            let shared = one.intersection(other);
            assert_eq!(shared.is_none(), overlap == Overlap::Disjoint, "{shown:?}");
            if let Some(shared) = shared {
                assert_eq!(matched(&shared), both, "{shown:?}");
                let covered = (0..trees.len()).all(|tree| !both[tree] || is_matched(tree));
                assert_eq!(shared.is_covered_by(small.grammar(), &rest), covered, "{shown:?}");
            }
        }
    }
    use Overlap::{Disjoint, Equal, Narrower, Partial, Wider};
    assert!([Disjoint, Equal, Narrower, Wider, Partial].iter().all(|it| overlaps.contains(it)));
    assert!(outcomes.contains(&true) && outcomes.contains(&false));
}
