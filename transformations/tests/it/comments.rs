//! Attached comments: they are dropped, moved and repeated with their nodes.

use metafront_languages::Source;
use metafront_transformations::Loader;

use crate::support::{Loaded, Modules};

pub(crate) const MOVES: &str = r#"extension Moves for Java {
  Member
    [never] --> #never <Member* Members> #end ==> << >>
    [keep] --> #keep <Member* all> #end ==> << <all> >>
    [twice] --> #twice <Member m> ==> << <m> <m> >>
    [swap] --> #swap <Member a> <Member b> ==> << <b> <a> >>
    [pair] --> #pair <Identifier x> ";" ==> << int <x>; long other; >>
    [getter] --> #get <Identifier x> ";"
      ==> comment doc << <doc> int <x>; <doc> int get() { return 0; } >>
    [second] --> #second <Identifier x> ";"
      ==> comment doc << /** Own. */ int first; <doc> int <x>; >>
}"#;

fn check_members(loaded: &Loaded, cases: &[(&str, &str)]) {
    let in_class =
        |members| format!("class A {{ {members} }}").replace("{ \n", "{\n").replace("\n }", "\n}");
    for (input, expected) in cases {
        loaded.check(&[(&in_class(input), &in_class(expected))]);
    }
}

fn check_moves(cases: &[(&str, &str)]) {
    check_members(&Modules::new().with(MOVES).using("Moves"), cases);
}

fn extension(body: &str) -> Modules {
    Modules::new().with(&format!("extension E for Java {{ {body} }}"))
}

#[test]
fn a_dropped_node_takes_its_comment_and_no_other() {
    check_moves(&[
        ("#never /** a */ int a; #end int b;", "int b;"),
        ("/** a */ #never #end /** b */ int b;", "/** b */ int b;"),
        ("#never\n/// a\n/// b\nint a; /** c */ #end int b;", "\n\n\nint b;"),
        ("#never /** a */ /* b */ /** c */ int a; /**/ #end int b;", "/* b */ /**/ int b;"),
        (r"#never \u002f** a */ int a; #end int b;", "int b;"),
        ("#never // /** a */\nint a; #end int b;", "// /** a */\nint b;"),
    ]);
}

#[test]
fn a_comment_that_need_not_move_is_copied() {
    let doc = "\n  /**\n   * a\n   */ // b\n  ";
    check_moves(&[
        (&format!("#keep{doc}int a; #end"), &format!("{doc}int a;")),
        (&format!("{doc}#pair a;"), &format!("{doc}int a; long other;")),
    ]);
}

#[test]
fn a_comment_moves_and_repeats_with_its_node() {
    check_moves(&[
        ("#twice /** a */ int a;", "/** a */ int a; /** a */ int a;"),
        ("#swap\n/** a */ int a = 1;\n/** b */ int b;", "/** b */ int b;\n/** a */ int a = 1;\n"),
        (
            "#twice class B { /** a */ int a; /* b */ }",
            "class B { /** a */ int a; /* b */ } class B { /** a */ int a; }",
        ),
    ]);
}

#[test]
fn a_moved_comment_takes_only_empty_lines() {
    check_moves(&[
        ("#twice /// a\nint a;\n\nint b;", "/// a\nint a; /// a\nint a;\nint b;"),
        ("#twice /// a\nint a; int b;", "/// a\nint a; /// a\\u000a int a; int b;"),
        (
            "#twice /** a\\\r\n * @b */ int a; int b;",
            "/** a\\\r\n * @b */ int a; /** a\\ \\u000a * @b */ int a; int b;",
        ),
    ]);
}

#[test]
fn code_after_a_moved_comment_is_traced_in_both_layouts() {
    let modules = vec![Source::new("Moves.mf", MOVES)];
    let pipeline = Loader::new(&modules).pipeline(&modules).unwrap();
    let text = "class A { #swap /** a */ int one = 1;\n/// b\nlong two; int three; }";
    for is_pretty in [false, true] {
        let map = pipeline.source_map("A", text, is_pretty).unwrap();
        for word in ["one", "long", "two", "three"] {
            let origin = map.origin(map.output().find(word).unwrap());
            assert_eq!(&text[origin.span.range()], word);
        }
        assert!(map.output().contains("/// b"));
    }
}

#[test]
fn the_copies_of_a_comment_count_as_output() {
    let text = format!("{}/** {} */ int a;", "#twice ".repeat(16), "a".repeat(100_000));
    Modules::new().with(MOVES).using("Moves").refuses(&text, "limit", "");
}

#[test]
fn the_first_member_owns_its_comment_and_not_the_file() {
    extension(
        "CompilationUnit[unit](P, Is, Ms) Ms()=>all ==> << import a.B; <all> >>
         Member[never] --> #never ==> << >>",
    )
    .using("E")
    .check(&[
        ("/** a\n */\nclass A { }", "import a.B; /** a\n */\nclass A { }"),
        ("/** a */ #never class A { }", "import a.B; class A { }"),
    ]);
}

#[test]
fn a_rule_places_the_comment_and_writes_its_own() {
    check_moves(&[
        ("/** a */ #get a;", "/** a */ int a; /** a */ int get() { return 0; }"),
        ("#get a;", "int a; int get() { return 0; }"),
        ("/** a */ #second a;", "/** Own. */ int first; /** a */ int a;"),
    ]);
    let module = extension(
        "Member[f] --> #f <Modifier* ms> <Member* rest> #end
           ==> comment doc << <doc> <rest> <doc> <ms> void f(int a, /** b */ int b /* c */) { } >>",
    );
    let expected = "/** a */ void f(int a, /** b */ int b) { }";
    check_members(&module.using("E"), &[("/** a */ #f #end", expected)]);
}

#[test]
fn one_named_result_gets_the_comment_unless_the_node_itself_is_there() {
    let module = extension(
        r#"Member[data] --> #data <Parameter* "," Ps> ";"
             ==> Ps.Split()=>p << void f() { <p.uses> } <p.fields> >>
           Member[both] --> #both <Parameter* "," Ps> ";"
             ==> Ps.Split()=>p << <p.fields> void f(<Ps>) { } >>
           Member[chain] --> #chain <Parameter* "," Ps> ";"
             ==> Ps.Chain(<< >>)=>p << <p.all> >>
           transform Split: Parameter ==> (<Member*> fields, <BlockStatement*> uses);
           Split[plain](Ms, T, x, Ds) ==> (fields = << int <x>; >>, uses = << g(<x>); >>)
           transform Chain(<Member*> all): Parameter ==> (<Member*> all);
           Chain[plain](Ms, T, x, Ds) ==> (all = << <all> int <x>; >>)"#,
    );
    check_members(
        &module.using("E"),
        &[
            ("#data /** a */ int a;", "void f() { g(a); } /** a */ int a;"),
            ("#both /** a */ int a;", "int a; void f( /** a */ int a) { }"),
            ("#chain int a, /** b */ int b;", "int a; /** b */ int b;"),
        ],
    );
}

#[test]
fn a_node_that_a_pattern_takes_apart_leaves_its_comment_to_its_start() {
    let module = extension(
        "Member << class B { <Type t> <Identifier x>; } >> ==> << class C { <t> <x>; <t> y; } >>",
    );
    let case = ("class B { /** a */ int a; }", "class C { /** a */ int a; int y; }");
    check_members(&module.using("E"), &[case]);
}

const NOTES: &str = r##"language Notes {
  terminal Name = { [a-z]+ }
  terminal Doc = { "{" .. "}" | "#" [^\n]* }
  terminal omit = { <omit> | <Doc> }
  attach Doc;
  File[file] --> <Items> ;
  Items[none] --> ; [more] --> <Item> <Items> ;
  Item[name] --> <Name> ";" ;
}"##;

#[test]
fn any_language_can_attach_comments() {
    Modules::new()
        .with(NOTES)
        .with(
            "extension Copy for Notes {
              Items[again] --> + <Item i> <Items rest> ==> << <i> <i> <rest> >>
              Items << drop; <Items rest> >> ==> << <rest> >>
            }",
        )
        .using("Copy")
        .check(&[
            ("{a} drop; {b} b;", "{b} b;"),
            ("+ {a\n b} a; c;", "{a\n b} a; {a b} a; c;"),
            ("+ #a\na;\nc;", "#a\na; #a\na; c;"),
        ]);
}

#[test]
fn comments_reach_an_unrelated_target_that_skips_them() {
    Modules::new()
        .with(
            r##"language Fields {
              terminal Name = { [A-Z][a-z]* }
              terminal Doc = { "///" [^\n]* | "#" [^\n]* }
              terminal omit = { <omit> | <Doc> }
              attach Doc;
              File[file] --> <Field*> ;
              Field[field] --> <Name> ;
            }"##,
        )
        .with(
            "transformation Class: Fields ==> Java {
              transform File: File ==> CompilationUnit;
              transform Field: Field ==> Member;
              File[file](Fs) Fs()=>fields ==> <<
                class A {
                  <fields>
                }
              >>
              Field[field](name) ==> << int <name>; >>
            }",
        )
        .using("Class")
        .check(&[("/// x\nX # y\nY", "class A {\n  /// x\n  int X;\n  int Y;\n}\n")]);
}

#[test]
fn mistakes_are_explained() {
    let language = |body| Modules::new().with(&format!("language L extends Java {{ {body} }}"));
    language("attach Identifier;").lint("L", &[("undefined-name", "needs a part of `omit`")]);
    language(r##"attach { <LineComment> | "#" };"##).lint("L", &[("undefined-name", "\"#\"")]);
    language("attach Member;").lint("L", &[("undefined-name", "`Member`")]);
    language(r#"terminal Doc = { "/*!" .. "*/" } attach Doc;"#).lint("L", &[]);

    let rule = |rest| extension(&format!("Member[m] --> #m ==> comment c{rest}"));
    for template in [" << int a; <c> >>", r#" << int a = "<c>"; >>"#, " << /* <c> */ int a; >>"] {
        rule(template).lint("E", &[("template-syntax", "stands before no code")]);
    }
    rule(", text t = c << int a; >>").using("E").refuses("", "bad-rule", "`c` is a comment");
    Modules::new()
        .with("extension J for Json { Value[x] --> x ==> comment c << <c> 1 >> }")
        .using("J")
        .refuses("", "bad-rule", "`attach Terminal;`");
}

#[test]
fn the_new_words_stay_free() {
    let module = extension(
        r##"terminal DocComment = { "#" [0-9]+ }
           attach[a] --> <DocComment> ;
           Member[m] --> <attach comment> ==> comment.attach()=>x << <x> >>
           transform attach: attach ==> Member;
           attach[a](n) ==> << <comment> void f() { } >>"##,
    );
    check_members(&module.using("E"), &[("/** a */ #1", "/** a */ <comment> void f() { }")]);
}
