//! What rules can read besides their input: how it was written, its file's name, and settings.

use metafront_languages::{Limits, Source};
use metafront_transformations::{Expansion, Loader, Pipeline, Settings};

use crate::support::Modules;

/// `show(…)` becomes a string literal that holds the text `value`.
fn showing(parts: &str, value: &str) -> String {
    format!(
        "extension Show for Java extends Escapes {{
           Primary[show] --> show ( {parts} )
             ==> text v = {value}, token StringLiteral s = javaString(v) << <s> >>
         }}"
    )
}

#[track_caller]
fn check(parts: &str, value: &str, cases: &[(&str, &str)]) {
    let loaded = Modules::new().with(&showing(parts, value)).using("Show");
    for (code, expected) in cases {
        let output = loaded.expand(&format!("class A {{ Object o =\n{code}; }}")).unwrap();
        let literal = &output[output.find('"').unwrap()..=output.rfind('"').unwrap()];
        assert_eq!(literal, format!("\"{expected}\""), "for {code}");
    }
}

fn pipeline(module: &str, limits: Limits) -> Pipeline {
    Loader::new(&Vec::new())
        .with_limits(limits)
        .pipeline(&[Source::new("Show.mf", module)])
        .unwrap()
}

#[test]
fn source_is_the_text_as_it_was_written() {
    check(
        "<Expression e>",
        "source(e)",
        &[
            ("show(  a  +/* b */\tc  )", r"a  +/* b */\tc"),
            ("show(f(\"é\\n\",\r\n 1))", r#"f(\"é\\n\",\r\n 1)"#),
            (r"show(\u0061 + '\\')", r"\\u0061 + '\\\\'"),
            ("show(show(1))", "show(1)"),
        ],
    );
    check("<Expression e>", "source()", &[("show ( 1 ) + 2", "show ( 1 )")]);
    check("<Identifier x> <Identifier y>", "source(y)", &[("show(a b)", "b")]);
    check("<Expression* \",\" es>", "source(es)", &[("show( a ,b )", "a ,b"), ("show( )", "")]);
    check("<Expression e>", "length(source(e))", &[(r"show(é + \u0061)", "10")]);
}

#[test]
fn lines_and_columns_count_from_one_and_in_characters() {
    let far = format!("/*{}*/show(x)", "é".repeat(1000));
    check("<Expression e>", "line(e)", &[("show(x)", "2"), ("show(\r\n\r\n\rx\n)", "5")]);
    check("<Expression e>", "line()", &[("\n show(\nx)", "3")]);
    check("<Expression e>", "column()", &[("show(x)", "1"), (&far, "1005")]);
    check("<Expression* \",\" es>", "column(es)", &[("show( a, b)", "7"), ("show(  )", "8")]);
}

#[test]
fn a_part_of_a_list_has_its_own_text() {
    let module = "extension Rest for Java extends Escapes {
      Block << { first(); <BlockStatement* rest> } >>
        ==> token StringLiteral s = javaString(source(rest)), token IntegerLiteral n = column(rest)
            << { f(<s>, <n>); } >>
    }";
    Modules::new().with(module).using("Rest").check_statements(&[
        ("first(); a();  b();", r#"f("a();  b();", 31);"#),
        ("first();", r#"f("", 31);"#),
    ]);
}

#[test]
fn a_token_keeps_the_escapes_of_its_source() {
    let module = "extension Same for Java {
      Primary[same] --> same ( <Literal e> ) ==> token StringLiteral s = source(e) << <s> >>
    }";
    let loaded = Modules::new().with(module).using("Same");
    loaded.check_statements(&[(r#"f(same("\u0041"));"#, r#"f("\u0041");"#)]);
}

#[test]
fn nested_sources_cost_nothing_until_they_are_spelt() {
    let module = "extension Show for Java {
      Primary[show] --> show ( <Expression e> )
        ==> token IntegerLiteral n = length(<< <s> <s> >>) + column(e), text s = source(e)
            << f(<n>, <e>) >>
    }";
    let (depth, mut limits) = (3000, Limits::default());
    limits.rule_steps = 300 * depth;
    let text = format!("class A {{ int i = {}1{}; }}", "show(".repeat(depth), ")".repeat(depth));
    let output = pipeline(module, limits).expander().expand("A", &text).unwrap();
    let innermost = format!("f({}, 1)", 2 + 19 + 5 * depth);
    assert!(matches!(output, Expansion::Changed(text) if text.contains(&innermost)));
}

#[test]
fn a_chain_sees_the_file_of_the_user() {
    let early = "extension Early for Show {
      Primary[twice] --> twice ( <Primary e> ) ==> << (<e> + <e>) >>
      Primary[swap] --> swap ( <Primary a> , <Primary b> ) ==> << show(<b> - <a>) >>
      Primary[zero] --> zero ( ) ==> << show(0) >>
      Primary[plain] --> plain ( <Primary e> ) ==> << <e> >>
      Primary[tell] --> tell ( <Expression e> ) ==> << show(<e>) >>
    }";
    let earliest = "extension Earliest for Early {
      Primary[one] --> one ( ) ==> << twice(1000) >>
    }";
    let value = r#"<< <l> ":" <c> " " <t> >>, number l = line(e), number c = column(e), text t = source(e)"#;
    let modules = Modules::new().with(&showing("<Expression e>", value)).with(early).with(earliest);
    modules.using("Show Early Earliest").check_statements(&[
        ("f(one(), show(x));", r#"f((1000 + 1000), "1:36 x");"#),
        ("f(show(twice( y )));", r#"f("1:29 twice( y )");"#),
        ("f(show(one() * 2 * twice(one())));", r#"f("1:29 one() * 2 * twice(one())");"#),
        ("f(show(plain(y) + plain(z)));", r#"f("1:29 plain(y) + plain(z)");"#),
        ("f(tell(a   + c));", r#"f("1:29 a   + c");"#),
        ("f(swap(a(1), (b)));", r#"f("1:24 swap(a(1), (b))");"#),
        ("f(zero());", r#"f("1:24 zero()");"#),
    ]);
}

#[test]
fn what_an_earlier_pass_has_lifted_does_not_cut_a_list_short() {
    let early = "extension Early for Show {
      Primary[mark] --> #mark ==> lift first BlockStatement << a(); >>, lift BlockStatement << z(); >> << 0 >>
    }";
    let show = showing("{ <BlockStatement* all> }", "source(all)");
    let loaded = Modules::new().with(&show).with(early).using("Show Early");
    loaded
        .check_statements(&[("f(show({ b(); c(#mark); d(); }));", r#"f("b(); c(#mark); d();");"#)]);
}

#[test]
fn the_name_of_the_file_and_settings_are_taken_verbatim() {
    let module = showing("", r#"<< <f> " " <t> >>, text f = file(), text t = setting(<< HOME >>)"#);
    let pipeline = pipeline(&module, Limits::default());
    let mut expander = pipeline.expander();
    expander.set_settings(&Settings::from_iter([("HOME", r"C:\u0041")]));
    let output = expander.expand("src/a/A.xjava", "class A { String s = show(); }").unwrap();
    let expected = r#"class A { String s = "A.xjava C:\\u0041"; }"#;
    assert_eq!(output, Expansion::Changed(expected.to_owned()));
    assert!(pipeline.reads_setting("HOME") && !pipeline.reads_setting("DEBUG"));
}

#[test]
fn an_unknown_setting_is_an_error_at_the_construct() {
    let pipeline = pipeline(&showing("<Identifier x>", "setting(x)"), Limits::default());
    assert!(pipeline.reads_setting("ANY"));
    let mut expander = pipeline.expander();
    expander.set_settings(&Settings::from_iter([("DEBUG", "true"), ("LEVEL", "2")]));
    let text = "class A { String s = show(LEVL); }";
    let [error] = &expander.expand("A", text).unwrap_err()[..] else { panic!() };
    assert_eq!(error.message, "there is no setting `LEVL`");
    assert_eq!(&text[error.primary.as_ref().unwrap().location.span.range()], "show(LEVL)");
    assert!(error.notes[0].ends_with("`LEVEL`"), "{:?}", error.notes);
    let errors = expander.expand("A", "class A { String s = show(DBG); }").unwrap_err();
    assert!(errors[0].notes[0].ends_with("`DEBUG`"), "{errors:?}");
}

#[test]
fn defined_guards_a_setting_whatever_its_value_is() {
    let value =
        "if defined(<< A >>) and not defined(<< B >>) then setting(<< A >>) else << none >>";
    let pipeline = pipeline(&showing("", value), Limits::default());
    assert!(pipeline.reads_setting("B") && !pipeline.reads_setting("C"));
    let mut expander = pipeline.expander();
    let all = [("A", "false"), ("B", "")];
    for (count, expected) in ["none", "false", "none"].into_iter().enumerate() {
        expander.set_settings(&Settings::from_iter(all.into_iter().take(count)));
        let output = expander.expand("A", "class A { String s = show(); }").unwrap();
        assert_eq!(output, Expansion::Changed(format!("class A {{ String s = {expected:?}; }}")));
    }
}

#[test]
fn only_a_child_has_a_place() {
    for (value, code, message) in [
        ("source(s)", "bad-rule", "`s` is no child"),
        ("line(<< e >>)", "bad-rule", "takes the name of one child"),
        ("column(e, e)", "bad-rule", "takes the name of one child"),
        ("source(ee)", "undefined-name", "`ee`"),
        ("file(e)", "bad-rule", "takes 0 arguments"),
    ] {
        Modules::new().with(&showing("<Expression e>", value)).lint("Show", &[(code, message)]);
    }
    let sound = showing("<Expression e>", "source(e)").replace("--> show", "--> #show");
    Modules::new().with(&sound).lint("Show", &[]);
}

#[test]
fn the_names_of_a_module_win() {
    for name in ["source", "line", "column", "file", "defined", "setting", "javaString"] {
        let module = format!(
            "extension Own for Java extends Escapes {{
               transform {name}: Identifier ==> text;
               {name} --> <Identifier I> ==> << <I> _own >>
               Primary[own] --> own ( <Identifier x> ) ==> token Identifier y = {name}(x) << <y> >>
               Primary[child] --> child ( <Identifier {name}> ) ==> << <{name}> >>
             }}"
        );
        let loaded = Modules::new().with(&module).using("Own");
        loaded.check_statements(&[("f(own(a), child(b));", "f(a_own, b);")]);
    }
}

#[test]
fn a_transformation_gets_escapers_too() {
    let modules = Modules::new()
        .with(r#"language Notes { terminal Note = { "'" [^']* "'" } Notes[one] --> <Note> ; }"#)
        .with(
            "transformation Quote: Notes ==> Json extends Escapes {
               transform Main: Notes ==> Value;
               Main[one](note) ==> note.xmlText()=>x, token String s = javaString(x) << <s> >>
             }",
        );
    modules.lint("Quote", &[]);
    modules.using("Quote").check(&[(r"'a<\'", "\"'a&lt;\\\\'\"\n")]);
}

#[test]
fn escapers_are_inherited_and_must_be_told_apart() {
    let quoting = |name: &str, bases: &str| {
        format!(
            "extension {name} for Java extends {bases} {{
               Primary[{name}] --> {name} ( <Identifier x> )
                 ==> token StringLiteral s = javaString(x) << <s> >>
             }}"
        )
    };
    let modules = Modules::new()
        .with(
            r#"template Mine { terminal All = { .* } transform javaString: All ==> text;
                   javaString --> <All A> ==> << \" "!" <A> \" >> }"#,
        )
        .with("template Bad { terminal All = { .* } transform javaString(text t): All ==> text; }")
        .with(&quoting("first", "Escapes"))
        .with(&quoting("second", "first"))
        .with(&quoting("mine", "Mine"))
        .with(&quoting("both", "Mine, Escapes"))
        .with("extension Faulty for Java extends Bad { }");
    let cases = [("f(first(a), second(b), mine(c));", r#"f("a", "b", "!c");"#)];
    modules.using("second mine").check_statements(&cases);
    modules.lint("both", &[("duplicate-name", "`javaString`")]);
    modules.lint("Faulty", &[("bad-rule", "an escaper maps")]);
}
