//! From a token of a program to what its construct has come to in the output.

use metafront_languages::Source;
use metafront_transformations::{Loader, bundled};

/// Each case is a text with `@` before a token, and the rule and the parts of the output for that.
#[track_caller]
fn check(modules: &[&str], roots: &str, cases: &[(&str, &str)]) {
    let name = |text: &str| format!("{}.mf", text.split([' ', ':']).nth(1).unwrap());
    let files: Vec<_> = modules.iter().map(|text| Source::new(name(text), *text)).collect();
    let find = |root| files.iter().find(|it| it.name() == format!("{root}.mf")).cloned();
    let roots: Vec<_> = roots.split(' ').map(|it| find(it).or(bundled(it)).unwrap()).collect();
    let pipeline = Loader::new(&files).pipeline(&roots).unwrap();
    let mut expander = pipeline.expander();
    for (marked, expected) in cases {
        let map = expander.source_map("input", &marked.replace('@', ""), false).unwrap();
        let found = map.use_at(marked.find('@').unwrap()).map(|used| {
            let parts: Vec<_> = used.output.iter().map(|it| &map.output()[it.range()]).collect();
            format!("{}: {}", used.rule.0, parts.join(" … "))
        });
        assert_eq!(found.unwrap_or_default(), *expected, "for {marked}");
    }
}

const WORDS: &str = "language Words {
    terminal Word = { [a-z]+ }
    Text[all] --> <Item*> ;
    Item[word] --> <Word> ; [group] --> ( <Item*> ) ; [pair] --> [ <Item> , <Item> ] ;
}";

const SIGNS: &str = "extension Signs for Words {
    Item[loud] --> ! <Item x> ==> << (loud <x>) >>
        [twice] --> * <Item x> ==> << [<x>, <x>] >>
        [gone] --> ~ <Item x> ==> << () >>
        [after] --> <Item x> + ==> << (<x> more) >>
}";

#[test]
fn the_innermost_use_of_a_token_wins() {
    check(
        &[WORDS, SIGNS],
        "Signs",
        &[
            ("a @!!b c", "Item[loud]: (loud (loud b))"),
            ("a !@!b c", "Item[loud]: (loud b)"),
            ("a !!@b c", ""),
            ("!@(a)", ""),
            ("a@ !b", ""),
            ("a@++", "Item[after]: (a more)"),
            ("a+@+", "Item[after]: ((a more) more)"),
            ("*@!a", "Item[loud]: (loud a) … (loud a)"),
            ("~@!a", "Item[gone]: ()"),
        ],
    );
}

#[test]
fn a_rule_for_the_base_owns_what_its_pattern_names() {
    let rules = "transformation Calm: Words ==> Words {
        Item << (loud <Item x>) >> ==> << <x> >>
        Item[pair](A, B) A()=>a, B()=>b ==> << (<b> <a>) >>
    }";
    check(
        &[WORDS, rules],
        "Calm",
        &[
            ("(@loud (a))", "Item[group]: (a)"),
            ("(loud (a)@)", "Item[group]: (a)"),
            ("(loud @(a))", ""),
            ("(@soft a) (loud b)", ""),
            ("x [a@, (loud b)]", "Item[pair]: (b a)"),
        ],
    );
}

#[test]
fn a_use_is_followed_through_a_chain() {
    let outer = "extension Outer for Signs {
        Item[shout] --> ^ <Item x> ==> << (a !<x>) >>
            [same] --> = <Item x> ==> << <x>+ >>
    }";
    check(
        &[WORDS, SIGNS, outer],
        "Outer Signs",
        &[
            ("b @^c d", "Item[shout]: (a (loud c))"),
            ("b @=c d", "Item[same]: (c more)"),
            ("^(b @!c)", "Item[loud]: (loud c)"),
            ("b @!^c", "Item[loud]: (loud (a (loud c)))"),
            ("b @!c", "Item[loud]: (loud c)"),
            ("~@^c", "Item[shout]: ()"),
            ("^@c", ""),
        ],
    );
}

#[test]
fn a_translation_shows_what_a_rule_was_given() {
    let flat = "language Flat { terminal Word = { [a-z]+ }  Flat[all] --> <Part*> ;
        Part[part] --> <Word> : <Word> ; }";
    let tree = "language Tree { terminal Word = { [a-z]+ }
        Tree[tree] --> <Word> ( <Leaf*> ) ; Leaf[leaf] --> - <Word> ; }";
    let rules = "transformation Tree2Flat: Tree ==> Flat {
        transform All: Tree ==> Flat;
        transform Under(Word root): Leaf ==> Part;
        All[tree](root, Leaves) Leaves.Under(root)=>parts ==> << <parts> >>
        Under[leaf](name) ==> << <root>:<name> >>
    }";
    check(
        &[flat, tree, rules],
        "Tree2Flat",
        &[("r(-a @-b)", "Under[leaf]: r:b"), ("@r(-a -b)", "All[tree]: r:a\nr:b")],
    );
}

#[test]
fn a_part_of_a_construct_stands_for_all_of_it() {
    let trace = "extension Trace for Java { Member[trace] --> #trace <Identifier> ==> << >> }";
    check(
        &[trace],
        "Enum Pipe Trace",
        &[
            ("class A { enum X, @Y; }", "Member[enumerators]: static final int X = 0, Y = 1;"),
            ("class A { int a = 1 @|> f |> g; }", "Binary[pipe]: f(1)"),
            ("class A { int a = 1 |> @f; }", ""),
            ("class A { int a; #trace @a int b; }", "Member[trace]: "),
        ],
    );
}

#[test]
fn lifted_code_belongs_to_its_construct() {
    let lifts = "extension Lifts for Words {
        Item[up] --> ^ <Word w> ==> lift outermost Item << (<w>) >> << x >>
        also Item[pair](a, b) ==> lift first Item << y >>
        Item[group](all) when empty(all) ==> << none >>
    }";
    check(
        &[WORDS, lifts],
        "Lifts",
        &[
            ("a (@^ b) c", "Item[up]: x … (b)"),
            ("a @[b, c]", "also Item[pair]: y … [b, c]"),
            ("@() (a)", "Item[group]: none"),
            ("() @(a)", ""),
        ],
    );
}
