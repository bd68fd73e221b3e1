//! Lines, comments and spaces in the output, and the check that it reads back.

use crate::support::{Loaded, Modules};

fn moves() -> Loaded {
    Modules::new()
        .with(
            r#"extension Moves for Java {
              Statement
                [when] --> <? run { ?> run <Block b> when ( <Expression c> ) ";"
                  ==> << { if (<c>) <b> } >>
                [twice] --> <? twice ! ?> twice ! <Expression e> ";" ==> << { f(<e>); f(<e>); } >>
                [drop] --> <? drop ! ?> drop ! <Statement s> ==> << ; >>
                [open] --> <? open ! ?> open ! <Block b> ==> << if (c) <b> >>
                [else] --> <? otherwise ! ?> otherwise ! <Statement s> ==> << if (c) <s> else ; >>
                [noted] --> <? noted ! ?> noted ! <Statement s> ==> << { // a note
                  <s> }
                >>
              Unary[negate] --> # <Unary u> ==> << -<u> >>
              Primary[half] --> <? half ! ?> half ! ( <Unary a> , <Unary b> ) ==> << (<a>/<b>) >>
            }"#,
        )
        .using("Moves")
}

#[test]
fn comments_and_lines_survive_in_a_construct() {
    Modules::new().using("ForEach").check_statements(&[
        (
            "/* a */ foreach /* b */ (int x // c\n    in\n  xs /* d\n */)\n\n  f(); // e\n",
            "/* a */ for ( /* b */ int x : // c\n\n  xs) /* d\n */\n\n  f(); // e\n",
        ),
        ("foreach (int x in\r\n xs)\r f();\n", "for (int x :\r\n xs)\r f();\n"),
        ("foreach (int x\rin\nxs) f();", "for (int x :\r \nxs) f();"),
    ]);
}

#[test]
fn moved_code_is_set_on_one_line() {
    moves().check_statements(&[
        (
            "run {\n f();\n g();\n} when (a // why\n && b);\nh();",
            "{ if (a && b) {\n f();\n g();\n} } // why\n\nh();",
        ),
        ("twice! a + // why\n b;\nh();", "{ f(a + // why\n b); f(a + b); }\nh();"),
        ("drop! f(\"\"\"\n \"\"\" // why\n);\nh();", ";\n // why\n\nh();"),
        ("noted! f();", "{ f(); }"),
    ]);
}

#[test]
fn lines_catch_up_after_a_repeated_text_block() {
    moves().check_statements(&[(
        "twice! \"\"\"\n\n\"\"\"; // stays\ng(\n1);\nh();\ni();",
        "{ f(\"\"\"\n\n\"\"\"); f(\"\"\"\n\n\"\"\"); } // stays\ng( 1); h();\ni();",
    )]);
}

#[test]
fn tokens_stay_apart() {
    moves().check_statements(&[
        ("x = #y;", "x = -y;"),
        ("x = #-y;", "x = - -y;"),
        ("x = a-##y;", "x = a- - -y;"),
        ("x = half!(a,/* c */b);", "x = (a/ /* c */b);"),
    ]);
}

#[test]
fn regrouped_output_is_an_error() {
    let in_method =
        |statements| format!("class A {{ void f() {{ a(); b(); c(); {statements} }} }}");
    moves().check_statements(&[("if (a) open! { }", "if (a) if (c) { }")]);
    moves().refuses(&in_method("if (a) open! { } else ;"), "regrouped-output", "Statement[open]");
    moves().refuses(&in_method("otherwise! if (a) ;"), "regrouped-output", "Statement[else]");
}

#[test]
fn output_that_does_not_parse_is_an_error() {
    Modules::new()
        .with("language Pair { S[pair] --> <A> ! ; A[short] --> a ; [long] --> a ! ; }")
        .with("extension Bare for Pair { A[bare] --> b ==> << a >> }")
        .using("Bare")
        .refuses("b !", "regrouped-output", "A[bare]");
}

#[test]
fn unrelated_languages_follow_the_templates() {
    Modules::new()
        .with(
            r#"language Records {
              terminal Name = { [A-Z][a-z]* }
              File[file] --> <Record*> ;
              Record[record] --> <Name> ( <Field* ","> ) ;
              Field[field] --> <Name> ;
            }"#,
        )
        .with(
            "transformation Classes: Records ==> Java {
              transform File: File ==> CompilationUnit;
              transform Record: Record ==> Member;
              transform Field: Field ==> Member;
              File[file](Rs) Rs()=>classes ==> <<
                package records;
                <classes>
              >>
              Record[record](name, Fs) Fs()=>fields ==> <<
                class <name> {
                    <fields>
                }
              >>
              Field[field](name) ==> << int <name>; >>
            }",
        )
        .using("Classes")
        .check(&[(
            "Point(X, Y) Unit()",
            "package records;\nclass Point {\n    int X;\n    int Y;\n}\nclass Unit {\n}\n",
        )]);
}

#[test]
fn no_final_line_break_is_added_where_the_last_token_would_take_it() {
    Modules::new()
        .with("language Words { terminal Word = { [a-z]+ } Words[one] --> <Word> ; }")
        .with(r"language Lines { terminal Text = { [a-z\n]+ } Lines[all] --> <Text> ; }")
        .with(
            "transformation Copy: Words ==> Lines {
              transform Main: Words ==> Lines;
              Main[one](word) ==> << <word> >>
            }",
        )
        .using("Copy")
        .check(&[("a", "a")]);
}
