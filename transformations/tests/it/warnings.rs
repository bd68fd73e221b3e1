//! The warnings of `lint`, and the guards that it suggests.

use metafront_languages::{Diagnostic, Edited, Source};
use metafront_transformations::{Loader, bundled};

fn lint(modules: &[Source], named: usize) -> Vec<Diagnostic> {
    Loader::new(&modules.to_vec()).lint(&modules[..named])
}

fn java_with(body: &str) -> Source {
    Source::new("Test.mf", format!("language Test extends Java {{ {body} }}"))
}

/// Checks the code and a part of the message of each diagnostic.
#[track_caller]
fn check(module: &str, expected: &[(&str, &str)]) {
    let found = lint(&[Source::new("Test.mf", module)], 1);
    let fits = |(it, (code, part)): (&Diagnostic, &(&str, &str))| {
        it.code.as_str() == *code && it.message.contains(part)
    };
    let shown: Vec<_> = found.iter().map(|it| format!("{it} {:?}", it.example)).collect();
    assert!(
        found.len() == expected.len() && found.iter().zip(expected).all(fits),
        "{module}\n{shown:#?}"
    );
}

#[test]
fn a_take_over_has_an_example_and_the_shortest_guard_that_cures_it() {
    let mut wrong = Vec::new();
    for (production, part, guard) in [
        ("Statement[x] --> forever <Block> ;", "forever", Some("<? forever { ?>")),
        (
            r#"Statement[x] --> <Identifier> ~> <Expression> ";" ;"#,
            "",
            Some("<? <Identifier> ~> ?>"),
        ),
        (
            "Statement[x] --> <? unless ( ?> unless ( <Expression> ) <Block> ;",
            "unless (",
            Some("<? unless ( <Expression> ) { ?>"),
        ),
        ("Postfix[x] --> <Postfix> ?. <Identifier> ;", "?.1", Some("<? ?. <Identifier> ?>")),
        ("Additive[x] --> <Additive> +- <Multiplicative> ;", "+-", None),
        ("Modifier[x] --> async ;", "async", None),
        ("Statement[x] --> while ( <Expression> ) <Statement> else <Statement> ;", "else", None),
        (
            "Statement[x] --> <? until ( <Expression> ) <?Statement:1?> ?> until ( <Expression> ) <Statement> ;",
            "until (",
            None,
        ),
        (
            r#"Statement[x] --> <? swap ( <Identifier> , <Identifier> ) ";" ?> swap ( <Identifier> , <Identifier> ) ";" ;"#,
            "swap ( a , a ) ;",
            None,
        ),
        ("Type[x] --> <Type> ? ;", "?", None),
        ("terminal Hex2 = { [a-f]+ h } Literal[x] --> <Hex2> ;", "ah", None),
    ] {
        let module = java_with(production);
        let found = lint(std::slice::from_ref(&module), 1);
        let fix = found.first().and_then(|it| it.fix.as_ref());
        let is_right = matches!(&found[..], [it] if it.code.as_str() == "takes-over"
            && it.example.as_ref().is_some_and(|example| example.contains(part)))
            && fix.map(|fix| fix.edits[0].replacement.trim()) == guard;
        if !is_right {
            let shown = found.iter().map(|it| {
                format!("{it} {:?} {:?}", it.example, it.fix.as_ref().map(|it| &it.message))
            });
            wrong.push(format!("{production}: {:?}", Vec::from_iter(shown)));
        } else if let Some(fix) = fix {
            assert_eq!(lint(&[Edited::new(&Vec::new(), &fix.edits).apply(&module)], 1), []);
        }
    }
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

#[test]
fn syntax_that_java_cannot_have_is_clean() {
    let module = java_with(
        r##"Postfix[plug] --> <Postfix> "<[" <Identifier> = <Expression> ] ;
           Binary[pipe] --> <Binary> |> <ConditionalOr> ;
                 [elvis] --> <Binary> ?? <ConditionalOr> ;
           Primary[list] --> "#[" <Expression* ","> ] ;
           Statement[defer] --> <? defer { ?> defer <Block> ;
           Member[property] --> <? property <Type> <Identifier> ";" ?> property <Type> <Identifier> ";" ;"##,
    );
    assert_eq!(lint(&[module], 1), []);
    assert_eq!(lint(&["Java", "ForEach"].map(|name| bundled(name).unwrap()), 2), []);
}

#[test]
fn only_the_guilty_production_is_blamed() {
    let body = r#"Statement[fine] --> <? <Identifier> ~> ?> <Identifier> ~> <Block> ; [bad] --> <Identifier> ! ";" ;"#;
    check(java_with(body).text(), &[("takes-over", "Statement[bad]")]);
}

#[test]
fn only_the_guilty_one_of_several_extensions_is_blamed() {
    let harmless = Source::new("Hash.mf", "language Hash extends Java { Primary[y] --> # ; }");
    let found = lint(&[harmless, java_with("Statement[x] --> forever <Block> ;")], 2);
    assert!(
        matches!(&found[..], [it] if it.message.contains("`Statement[x]` takes over")),
        "{found:?}"
    );
}

#[test]
fn only_named_modules_get_warnings() {
    let base = java_with("terminal Idle = { idle! } Statement[x] --> forever <Block> ;");
    let user = Source::new("User.mf", "language User extends Test { Primary[y] --> # ; }");
    let modules = [user, base];
    assert_eq!(lint(&modules, 1), []);
    assert_eq!(lint(&modules, 2).len(), 2);
}

#[test]
fn dead_productions() {
    let dead = [("dead-production", "[x]")];
    check(
        "language Test { S[x] --> <AB> c ; [a] --> a ; [b] --> b ; AB[a] --> a ; [b] --> b ; }",
        &dead,
    );
    let half_dead = "language Test { S[x] --> <AB> c ; [a] --> a ; AB[a] --> a ; [b] --> b ; }";
    check(half_dead, &[("shadowed", "[x]")]);
    check("language Test { S[x] --> a b ; [y] --> <? a ?> a c ; }", &dead);
    check("language Test { S[x] --> <? a b ?> a c ; [y] --> d ; }", &dead);
    check("language Test { S[x] --> <? ab ?> a b ; [y] --> d ; }", &[]);
    check(java_with("Cast[x] --> # <Type> # <Unary> ;").text(), &dead);
    // The attractor passes `fn` as a name, so `fn -> 1` breaks too.
    let lambda = java_with("Lambda[x] --> fn <Identifier> => <Expression> ;");
    check(lambda.text(), &[("takes-over", "[x]"), dead[0]]);
    let with_its_attractor = "Lambda[x] --> # <Block> ; Expression[y] --> <? # ?> <Lambda> ;";
    check(java_with(with_its_attractor).text(), &[]);
}

#[test]
fn unused_names() {
    check(
        "language Test { terminal { Digit = { [0-9] } Number = { <Digit>+ } Idle = { x+ } }
           S[n] --> <?Ahead?> <Number> ; Ahead[n] --> <Number> ; Loop[a] --> a ; [b] --> b <Loop> ; }",
        &[("unused", "terminal `Idle`"), ("unused", "nonterminal `Loop`")],
    );
    check(
        "extension Test for Java {
           Statement[x] --> # <Block B> ==> fresh Identifier t, B.Same()=>b, B()=>c << <b> >>
           transform Same: Block ==> Block;
           Same[block](S) ==> << { } >>
           transform Idle: Block ==> Block;
           Idle[block](S) ==> << { } >>
         }",
        &[("unused", "result `t`"), ("unused", "result `c`"), ("unused", "transformer `Idle`")],
    );
}

#[test]
fn a_namesake_in_an_unrelated_module_is_no_use() {
    let busy = "extension A for Java {
        terminal Tag = { @@ [a-z]+ }
        transform Spell: Tag ==> text;
        Spell --> <Tag t> ==> << <t> >>
        transform Same(number depth): Block ==> Block;
        Same[block](S) ==> << { } >>
        transform Count: Block ==> (number size);
        Statement[a] --> # a <Block B> ==> B.Same(1)=>b, B.Count()=>c << <b> >> }";
    let idle = "extension B for Small {
        terminal Tag = { @ [a-z]+ }
        transform Same: S ==> S;
        Same[*] ==> << x >>
        transform Count: S ==> S;
        Count[*] ==> << x >>
        S[b] --> b <S s> ==> number depth = 1, s.Count()=>c << x >> }";
    let texts = [
        ("B.mf", idle),
        ("A.mf", busy),
        ("Small.mf", "language Small { P[p] --> <S> ; S[x] --> x ; }"),
    ];
    let modules = texts.map(|(name, text)| Source::new(name, text));
    let warnings_of_b = |named| {
        let mut found = lint(&modules, named);
        found.retain(|it| it.primary.as_ref().unwrap().location.source.name() == "B.mf");
        Vec::from_iter(found.into_iter().map(|it| it.message))
    };
    let expected = [
        "terminal `Tag` is never used",
        "transformer `Same` is never called",
        "result `depth` is never used",
        "result `c` is never used",
    ];
    assert_eq!(warnings_of_b(1), expected);
    assert_eq!(warnings_of_b(2), expected);
}

#[test]
fn a_call_in_a_module_that_extends_the_declaring_one_is_a_use() {
    let base = "extension Base for Java { transform Same: Block ==> Block; Same[*] ==> << { } >> }";
    let user = "extension User for Java extends Base {
        Statement[x] --> # <Block B> ==> B.Same()=>b << <b> >> }";
    let modules = [Source::new("Base.mf", base), Source::new("User.mf", user)];
    assert_eq!(lint(&modules, 1).len(), 1);
    assert_eq!(lint(&modules, 2), []);
}

#[test]
fn the_lint_cases_get_the_warning_that_they_expect() {
    let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/../tests/cases/lint");
    for entry in std::fs::read_dir(folder).unwrap() {
        let path = entry.unwrap().path();
        let text = std::fs::read_to_string(&path).unwrap();
        let expected = text.lines().next().unwrap();
        if !expected.starts_with("// expect: error") {
            let found = lint(&[Source::new(path.to_string_lossy(), &text)], 1);
            let codes = Vec::from_iter(found.iter().map(|it| it.code.as_str()));
            assert_eq!(codes, expected.strip_prefix("// expect: warning ").as_slice(), "{text}");
        }
    }
}
