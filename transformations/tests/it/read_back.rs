//! Holds the read-back to a full parse of the output, with seeded random grammars, rules and texts.
//!
//! The grammars have attractors that look across any number of list elements, and the rules write
//! the tokens that those attractors look for.

use std::ops::Range;

use fastrand::Rng;
use metafront_languages::{Code, Language, Source};
use metafront_specificity::{Node, NodeKind, Parser, Tree};
use metafront_transformations::{Expansion, Loader};

use crate::support::Modules;

const GRAMMARS: u64 = 200;
const TEXTS_PER_GRAMMAR: usize = 100;

/// Each is an item by itself, and may also open or close a longer one.
const SIGNS: [&str; 4] = ["!", "%", "&", "="];

/// The extension's two constructs: `@`, and `#` before an item.
const LEAF: &str = "@";
const PREFIX: &str = "#";
const GAP: &str = "<inner>";

fn language(random: &mut Rng) -> String {
    let mut items =
        vec!["[word] --> <Word>".to_owned(), "[block] --> \"(\" <Item*> \")\"".to_owned()];
    for (index, open) in SIGNS.iter().enumerate() {
        items.push(format!("[sign{index}] --> {open:?}"));
        let close = SIGNS[random.usize(..SIGNS.len())];
        let row = ["<Word*>", "<Word+>", "<Word> <Word*>", "<Quiet*>"][random.usize(..4)];
        let sought = format!("{open:?} {row} {close:?}");
        match random.u8(..4) {
            0 => {}
            // What it looks at reaches further than what it takes.
            1 => items.push(format!("[pair{index}] --> <? {sought} ?> {open:?} <Word>")),
            _ => items.push(format!("[group{index}] --> <? {sought} ?> {sought}")),
        }
    }
    format!(
        "language Base {{ terminal Word = {{ [a-z] }}
           File[all] --> <Item*> ;
           Item {} ;
           Quiet[word] --> <Word> ; [block] --> \"(\" <Item*> \")\" ; }}",
        items.join(" ; ")
    )
}

/// The tokens of the templates of the two rules.
struct Rules {
    leaf: Vec<&'static str>,
    prefix: Vec<&'static str>,
}

impl Rules {
    fn new(random: &mut Rng) -> Self {
        let mut token = || ["x", SIGNS[0], SIGNS[1], SIGNS[2], SIGNS[3]][random.usize(..5)];
        let [one, two, three] = [token(), token(), token()];
        let prefixes =
            [vec![GAP], vec!["(", two, GAP, three, ")"], vec!["(", GAP, "x", GAP, two, ")"]];
        let leaf = if random.u8(..4) == 0 { vec!["(", one, ")"] } else { vec![one] };
        Self { leaf, prefix: random.choice(prefixes).unwrap() }
    }

    fn module(&self) -> String {
        let (leaf, prefix) = (self.leaf.join(" "), self.prefix.join(" "));
        format!(
            "extension Random for Base {{
               Item[leaf] --> {LEAF:?} ==> << {leaf} >>
                   [prefix] --> {PREFIX:?} <Item inner> ==> << {prefix} >> }}"
        )
    }
}

fn text(random: &mut Rng, depth: usize) -> String {
    let items = (0..random.usize(1..8)).map(|_| match random.u8(..12) {
        0..4 => vec!["w"; random.usize(1..6)].join(" "),
        4..8 => SIGNS[random.usize(..SIGNS.len())].to_owned(),
        8 if depth > 0 => format!("( {} )", text(random, depth - 1)),
        9 if depth > 0 => format!("{PREFIX} {}", text(random, depth - 1)),
        _ => LEAF.to_owned(),
    });
    Vec::from_iter(items).join(" ")
}

/// Applies the rules in the plainest way, and notes which tokens have to make one node.
struct Model<'a> {
    rules: &'a Rules,
    input: Vec<&'a str>,
    output: Vec<&'a str>,
    /// Results, and the elements of the lists in their templates.
    made: Vec<Range<usize>>,
    /// The nodes that hold a result, and the list elements next to one.
    surroundings: Vec<Range<usize>>,
}

impl Model<'_> {
    fn is_touched(&self, node: Node) -> bool {
        self.input[node.tokens()].iter().any(|token| [LEAF, PREFIX].contains(token))
    }

    /// Gives the node's tokens in the output.
    fn write(&mut self, node: Node) -> Range<usize> {
        let (start, tokens) = (self.output.len(), node.tokens());
        let is_own = |token| node.children().all(|child| !child.tokens().contains(&token));
        let template = match self.input.get(tokens.start).filter(|_| is_own(tokens.start)) {
            _ if tokens.is_empty() => return start..start,
            Some(&LEAF) => &self.rules.leaf,
            Some(&PREFIX) => &self.rules.prefix,
            _ => return self.copy(node),
        };
        for &token in template {
            if token == GAP {
                let filling = self.write(node.child(0));
                self.made.push(filling);
            } else {
                let is_item = !["(", ")"].contains(&token);
                self.made.extend(is_item.then_some(self.output.len()..self.output.len() + 1));
                self.output.push(token);
            }
        }
        self.made.push(start..self.output.len());
        start..self.output.len()
    }

    fn copy(&mut self, node: Node) -> Range<usize> {
        let (start, mut next) = (self.output.len(), node.tokens().start);
        let touched = Vec::from_iter(node.children().map(|child| self.is_touched(child)));
        for (index, child) in node.children().enumerate() {
            self.output.extend(&self.input[next..child.tokens().start]);
            next = child.tokens().end;
            let written = self.write(child);
            let is_near =
                touched.iter().take(index + 2).skip(index.saturating_sub(1)).any(|&it| it);
            let is_end = touched.contains(&true) && (index == 0 || index + 1 == touched.len());
            let is_marked = match node.kind() {
                NodeKind::List => is_near || is_end,
                _ => touched[index] && child.kind() != NodeKind::List,
            };
            self.surroundings.extend(is_marked.then_some(written));
        }
        self.output.extend(&self.input[next..node.tokens().end]);
        start..self.output.len()
    }
}

fn parse(language: &Language, text: &str) -> Option<Tree> {
    Some(Parser::new(language.tables()).parse(text, language.start()?).ok()?.into_tree())
}

fn has_node(node: Node, tokens: &Range<usize>) -> bool {
    (node.kind() != NodeKind::List && node.tokens() == *tokens)
        || node.children().any(|child| has_node(child, tokens))
}

#[test]
fn an_output_is_refused_exactly_if_a_full_parse_regroups_it() {
    let (mut accepted, mut made_broken, mut surroundings_broken) = (0, 0, 0);
    for seed in 0..GRAMMARS {
        let random = &mut Rng::with_seed(seed);
        let (base, rules) = (language(random), Rules::new(random));
        let (modules, extension) = (vec![Source::new("Base.mf", &*base)], rules.module());
        let root = Source::new("Random.mf", &*extension);
        let Ok(pipeline) = Loader::new(&modules).pipeline(&[root]) else { continue };
        let mut expander = pipeline.expander();
        for _ in 0..TEXTS_PER_GRAMMAR {
            let text = text(random, 2);
            let tree = parse(pipeline.source(), &text);
            let Some(tree) = tree.filter(|_| text.contains(['@', '#'])) else { continue };
            let input = text.split(' ').collect();
            let mut model =
                Model { rules: &rules, input, output: vec![], made: vec![], surroundings: vec![] };
            model.write(tree.root());
            let expected = model.output.join(" ");
            let read = parse(pipeline.target(), &expected);
            let are_nodes = |pieces: &[Range<usize>]| {
                read.as_ref().is_some_and(|read| pieces.iter().all(|it| has_node(read.root(), it)))
            };
            let case = format!("{base}\n{extension}\n{text}\n==> {expected}");
            match expander.expand("input", &text) {
                Ok(Expansion::Changed(output)) => {
                    assert!(are_nodes(&model.made), "a regrouped result passed:\n{case}");
                    assert!(are_nodes(&model.surroundings), "regrouped code passed:\n{case}");
                    assert_eq!(output.replace(' ', ""), model.output.concat(), "{case}");
                    accepted += 1;
                }
                Err(errors) if errors[0].code == Code::RegroupedOutput => {
                    match are_nodes(&model.made) {
                        true => surroundings_broken += 1,
                        false => made_broken += 1,
                    }
                    let is_sound = are_nodes(&model.made) && are_nodes(&model.surroundings);
                    assert!(!is_sound, "a sound output was refused:\n{case}");
                }
                other => panic!("{other:?} for:\n{case}"),
            }
        }
    }
    println!("{accepted} accepted; {made_broken} and {surroundings_broken} refused");
    assert!(accepted > 5000 && made_broken > 500 && surroundings_broken > 50);
}

#[test]
fn an_attractor_of_java_looks_across_untouched_elements() {
    let less = Modules::new()
        .with("extension Less for Java { Relational[precedes] --> <Relational a> ≺ <Shift b> ==> << <a> < <b> >> }")
        .using("Less");
    for count in [0, 1, 2, 50] {
        let between = "c, ".repeat(count);
        let text = format!("class A {{ {{ for (a ≺ b, {between}d > e, f;;) {{}} }} }}");
        less.refuses(&text, "regrouped-output", "`a < b` would not be read as one piece");
    }
}

#[test]
fn a_result_may_not_regroup_the_code_around_it() {
    let lines = Modules::new()
        .with(
            "language Lines { terminal Word = { [a-z] } File[all] --> <Line*> ;
               Line[word] --> <Word> ; [open] --> ! ; [end] --> . ;
                   [group] --> <? ! <Word*> . ?> ! <Word*> . ; }",
        )
        .with("extension At for Lines { Line[at] --> @ ==> << x >> }")
        .using("At");
    lines.check(&[("! a @ b", "! a x b")]);
    lines.refuses("! a @ .", "regrouped-output", "the code around the result of `Line[at]`");
}

#[test]
fn a_result_that_is_only_a_gap_is_read_back_too() {
    let bare = Modules::new()
        .with("extension Bare for Java { Statement[bare] --> # <Statement s> # ==> << <s> >> }")
        .using("Bare");
    bare.check_statements(&[("if (a) # f(); # else g();", "if (a) f(); else g();")]);
    let dangling = "class A { { if (a) # if (b) f(); # else g(); } }";
    bare.refuses(dangling, "regrouped-output", "`if (b) f();` would not be read as one piece");
}
