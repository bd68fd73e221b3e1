//! Template modules: their checks, and what they make of data.

use metafront_languages::{Diagnostic, Limits, Source};
use metafront_transformations::Loader;

const LISTS: &str = r##"language Lists {
    terminal { omit = { [ \n]+ | "#" [^\n]* }  word = { [a-z] }  Word = { [a-z]+ } }
    Item[word] --> <Word> ;
        [list] --> ( <> <Item* ","> <> ) ;
        [some] --> { <> <Item+ ";"> <> } ;
        [if]   --> ? <Item> ;
        [else] --> ? <Item> : <Item> ;
}"##;

/// The files as `name: text`, or else the first error's code, place and message.
fn render(module: &str, data: &str) -> String {
    let lists = vec![Source::new("Lists.mf", LISTS)];
    let module = Source::new("T.mf", format!("template T {{ {module} }}"));
    let renderer = Loader::new(&lists).renderer(&module);
    let show = |errors: Vec<Diagnostic>| errors[0].to_string();
    renderer.and_then(|it| it.render(&Source::new("data", data))).map_or_else(show, |files| {
        files
            .iter()
            .map(|it| format!("{}: {}", it.name, it.text.trim_end()))
            .collect::<Vec<_>>()
            .join("\n")
    })
}

#[track_caller]
fn check(body: &str, data: &str, expected: &str) {
    assert_eq!(render(&format!(r#"file "f": Lists << {body} >>"#), data), format!("f: {expected}"));
}

#[track_caller]
fn refuse(module: &str, data: &str, expected: &str) {
    let found = render(module, data);
    assert!(found.contains(expected), "{found}");
}

const TREE: &str = r#"template Tree(tree): Lists Item << <%Item match tree%>
        <%case {of: parts}%> (<%Item* for part in parts%><%Tree(part)%><%end%>)
        <%case word%> <%Word: word%>
    <%end%> >>
    file "f": Lists << <%Tree(data)%> >>"#;

#[test]
fn separators_come_and_go_with_the_data() {
    let body = "(<%Item* for x in data.a%><%Word: x%><%end%>, <%Item? if data.b%>b<%end%>, z)";
    check(body, r#"{"a": [], "b": false}"#, "(z)");
    check(body, r#"{"a": ["p", "q"], "b": 0}"#, "(p, q, b, z)");
    check("{a; <%Item* for x in data%><%Word: x%><%end%>}", r#"["b", "c"]"#, "{a; b; c}");
}

#[test]
fn a_string_is_one_token_unless_the_template_asks_for_code() {
    check("(<%Item code data%>)", r#""(a, # note\n b)""#, "((a, b))");
    let module = r#"file "f": Lists << (<%Word: data.x.1%>) >>"#;
    refuse(
        module,
        "{\"x\": [\"a\",\n \"a, b\"]}",
        "data:2:2: error[bad-data]: `data.x[1]` gives \"a, b\"",
    );
    refuse(r#"file "f": Lists << (<%Item code data%>) >>"#, r#""a, b""#, "error[bad-data]");
}

#[test]
fn an_index_does_not_run_into_a_name() {
    let data = r#"{"1a": "p", "1": "q"}"#;
    let error = "error[syntax]: `1a` is neither an index nor a name";
    refuse(r#"file "f": Lists << <%Word: data.1a%> >>"#, data, error);
    refuse(r#"file data.1a: Lists << a >>"#, data, error);
    check(r#"<%Word: data."1a" data.1"r"%>"#, data, "pqr");
}

#[test]
fn a_comment_stays_a_comment() {
    let module = r##"file "f": Lists << (a, <%comment "#" data%> b) >>"##;
    assert!(render(module, r#"" c, d""#).contains("# c, d\n"));
    refuse(module, r#""\n c,""#, "is no comment");
}

#[test]
fn output_that_would_regroup_is_refused() {
    refuse(
        r#"file "f": Lists << ? <%Item code data%> : b >>"#,
        r#""? a""#,
        "error[regrouped-output]",
    );
}

#[test]
fn recursion_descends_in_the_data() {
    assert_eq!(render(TREE, r#"{"of": ["a", {"of": []}, {"of": ["b"]}]}"#), "f: (a, (), (b))");
    refuse(&TREE.replace("Tree(part)", "Tree(tree)"), "0", "error[not-inductive]");
    refuse(&TREE.replace("Tree(part)", "Tree(data.of)"), "0", "error[not-inductive]");
}

#[test]
fn a_program_may_nest_deeply() {
    let module = r#"data Lists;
        template Copy(item): Lists Item << <%Item match item%>
            <%case if(inner)%> (<%Copy(inner)%>) <%case word(text)%> <%Word: text%> <%end%> >>
        file "f": Lists << <%Copy(data)%> >>"#;
    let depth = 20_000;
    let expected = format!("f: {}a{}", "(".repeat(depth), ")".repeat(depth));
    assert_eq!(render(module, &("? ".repeat(depth) + "a")), expected);
    refuse(module, "? (a)", "data:1:3: error[bad-data]: this matches no case");
    refuse(&module.replace("word(text)", "wrod(text)"), "a", "error[bad-rule]");
}

#[test]
fn a_declared_shape_finds_wrong_paths_and_wrong_data() {
    let module = r#"data { names: [string], note?: string };
        file "f": Lists << (<%Item* for x in data.names%><%Word: x%><%end%>) >>"#;
    assert_eq!(render(module, r#"{"names": ["a"]}"#), "f: (a)");
    refuse(&module.replace("data.names", "data.name"), "{}", "error[undefined-name]");
    refuse(&module.replace("data.names", "data.note"), "{}", "this is no list");
    refuse(module, r#"{"names": [1]}"#, "`data.names[0]` is no string");
    refuse(module, r#"{"names": [}"#, "data:1:12: error[syntax]");
}

#[test]
fn a_list_that_may_be_empty_never_stands_where_an_element_is_needed() {
    refuse(
        r#"file "f": Lists << {<%Item* for x in data%>a<%end%>} >>"#,
        "[1]",
        "error[template-syntax]",
    );
    refuse(r#"file "f": Lists << <%Item if data%>a<%end%> >>"#, "1", "error[bad-rule]");
}

#[test]
fn names_stay_in_the_folder_and_apart() {
    let module = "for name in data { file name: Lists << a >> }";
    assert_eq!(render(module, r#"["a/b", "a/c"]"#), "a/b: a\na/c: a");
    for names in
        [r#"["../a"]"#, r#"["/a"]"#, r#"["a\\b"]"#, r#"[""]"#, r#"["a", "A"]"#, r#"["a/b", "a"]"#]
    {
        refuse(module, names, "error[bad-data]");
    }
}

#[test]
fn every_prefix_of_a_module_is_refused_without_a_panic() {
    for end in 0..TREE.rfind("file").unwrap() {
        let found = render(&format!("{} >> é", &TREE[..end]), "0");
        assert!(found.contains("error[syntax]"), "{found}");
    }
}

#[test]
fn calls_that_multiply_reach_a_limit() {
    let module = r#"template T { data Lists;
        template Twice(item): Lists Item << <%Item match item%>
            <%case if(inner)%> (<%Twice(inner)%>, <%Twice(inner)%>) <%case _%> a <%end%> >>
        file "f": Lists << <%Twice(data)%> >> }"#;
    let (lists, mut limits) = (vec![Source::new("Lists.mf", LISTS)], Limits::default());
    limits.growth = 2;
    let renderer = Loader::new(&lists).with_limits(limits).renderer(&Source::new("T.mf", module));
    let errors = renderer.unwrap().render(&Source::new("data", "? ".repeat(60) + "a")).unwrap_err();
    assert_eq!(errors[0].notes, ["`--max-growth` raises the limit"]);
}

/// The notes of the one error in a template for a Java statement.
fn hints(statement: &str) -> Vec<String> {
    let module = format!("template T {{ template S(): Java Statement << {statement} >> }}");
    let mut errors = Loader::new(&Vec::new()).lint(&[Source::new("T.mf", module)]);
    assert_eq!(errors.len(), 1, "{errors:?}");
    errors.remove(0).notes
}

#[test]
fn a_body_gets_the_hints_that_a_template_of_a_rule_gets() {
    let has = |statement, hint| hints(statement).iter().any(|note| note.contains(hint));
    let loose = "f(!<%Expression code data%>);";
    assert!(has(loose, "`<%Expression code data%>` stands for any `<Expression>`, and not"));
    assert!(has(loose, "in parentheses it fits: `(<%Expression code data%>)`"));
    assert!(has(
        "f(!<%Expression if data%> a <%else%> b <%end%>);",
        "in parentheses it fits: `(<%Expression if data%> … <%end%>)`"
    ));
    assert!(!has("f(!<%Block code data%>);", "parentheses"));
    assert!(has(r#"f("a <%Identifier: data%>");"#, "is a placeholder, even inside a token"));
    refuse(
        r#"file "f": Lists << (<%Item* "+" for x in data%>a<%end%>) >>"#,
        "[]",
        "`+` is no token",
    );
}
