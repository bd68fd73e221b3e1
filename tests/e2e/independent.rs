//! One run reports every independent problem, and nothing that only follows from another.

use crate::support::Sandbox;

/// Lints modules together. A line that ends in `// code`, or `// code fix` with the text that its
/// fix writes, must get that error, and no other line any.
#[track_caller]
fn check(modules: &[&str]) {
    let (mut sandbox, mut names, mut expected) = (Sandbox::with_words(), Vec::new(), Vec::new());
    for text in modules {
        let name = text.split([' ', ':']).nth(1).unwrap();
        for (line, number) in text.lines().zip(1..) {
            expected
                .extend(line.split_once(" // ").map(|it| format!("{name}.mf:{number} {}", it.1)));
        }
        sandbox = sandbox.file(format!("{name}.mf"), text);
        names.push(name);
    }
    let run = sandbox.run(&format!("lint {} --message-format json", names.join(" "))).fails(1, &[]);
    let errors = run.messages().into_iter().filter(|it| it["severity"] == "error");
    let mut found = Vec::from_iter(errors.map(|it| {
        let fix = it["fix"]["edits"][0]["replacement"].as_str().unwrap_or_default().trim();
        format!("{}:{} {} {fix}", it["file"], it["line"], it["code"])
            .replace('"', "")
            .trim()
            .to_owned()
    }));
    found.sort();
    expected.sort();
    assert_eq!(found, expected, "{}", run.stderr);
}

#[test]
fn syntax_errors_in_a_language() {
    check(&[r#"language A {
        terminal {
          T = { [z-a] } // syntax
          U = { u }
          V = { ( v } // syntax
          W = { w }
        }
        termnal X = { x } // syntax terminal
        A --> a ; // syntax
         [b] --> b // syntax ;
         [c] --> c < d ; // syntax
        /*
        A[old] --> < ;
        */
         [d] --> <? d ; // syntax
         [e] --> "open ; // syntax
        start A, B; // syntax
        B[b] --> <T ; B[fine] --> b ; // syntax
    }"#]);
}

#[test]
fn syntax_errors_in_rules() {
    check(&["extension A for Words {
        Item[a] --> ! <Word w> ==> << <w> // syntax
        Item[b] --> ? <Word w> ==> << <w> >>
        transform T Item ==> Item; // syntax
        T[word](W) W() w ==> << a >> // syntax
         [group](G) ==> <<a >> // syntax
        Item[c] --> # <Word w> ==> << <w> >>
    }"]);
}

#[test]
fn names_and_the_grammar() {
    check(&["language A extends Words {
        terminal T = { <Wrod> ! } // undefined-name Word
        Item[a] --> ! <Itme> <T> ; // undefined-name Item
            [b] --> ? <Loop> ;
            [a] --> # ; // duplicate-name
        Loop[loop] --> ( <Loop> ) ; // underivable
    }"]);
}

#[test]
fn rules_that_were_meant_for_a_production_cover_it() {
    check(&["transformation A: Words ==> Words {
        transform First: Item ==> Item;
        transform Second: Item ==> Item;
        transform Third: Item ==> Item; // missing-rule
        First[wrod](W) ==> << <W> >> // bad-rule word
        First[group](Items) Itmes()=>x ==> << ( <x> ) >> // undefined-name Items
        Secnod[word](W) ==> << <W> >> // undefined-name Second
              [group](G) ==> << a >>
        Item[word](Word) ==> << ( <Wrod> ) >> // template-syntax <Word>
        Item[group](G) G.Frist()=>g ==> << ( <g> ) >> // undefined-name First
    }"]);
}

#[test]
fn rules_are_checked_although_their_grammar_has_errors() {
    check(&[r#"extension A for Java {
        Statement[a] --> <? aa { ?> aa <Blokc b> ==> << { <b> } >> // undefined-name Block
        Statement[b] --> <? bb { ?> bb <Block b> ==> << do <b> while (true) >> // template-syntax
        Statement[c] --> <? cc { ?> cc <Block b> ==> << while (true) <b> >>
        Statement[d] --> <? dd { ?> dd <Blokc* bs> ==> bs()=>x << { <x> } >> // undefined-name Block
    }"#]);
    check(&["extension A for Words {
        Item[a] --> <Text t> ! ==> << a >> // left-recursion
        Item[b] --> ? ==> << ( >> // template-syntax
    }"]);
}

#[test]
fn a_misspelt_left_hand_side_gets_its_match() {
    check(&["extension A for Words { Itme[a] --> ! ==> << a >> } // undefined-name Item"]);
}

#[test]
fn several_modules() {
    check(&[
        "language A extends Wrods { // undefined-name Words\n }",
        "language B extends A { Item[b] --> <Word> ! ; }",
        "langauge C { } // syntax language",
        "language D extnds Words { } // syntax extends",
        "language E extends C, Words { }",
        "extension F for Words { Item[f] --> ! ==> << ( >> } // template-syntax",
        "language G { G[g] --> <Absent> ; } // undefined-name",
    ]);
}

#[test]
fn a_misspelt_module_on_the_command_line_gets_its_match() {
    _ = Sandbox::with_words().run("lint Wrods ForEahc").fails(2, &["`Words`?", "`ForEach`?"]);
}
