//! `Module.Name`, and languages that it lets one embed in Java.

use metafront_languages::{Edited, Source};
use metafront_transformations::Loader;

use crate::support::Modules;

const JSON_LITERAL: &str = include_str!("../../../examples/cookbook/json/JsonLiteral.mf");

const LIBRARY: &str = "DefaultArguments Defer Enum ForEach Interpolation Literals NullSafe Pipe \
                       Plug Property Reserve Sql";

/// Two languages that have all their names in common.
fn twins() -> Modules {
    let twin = |name: &str, class: &str| {
        format!(
            "language {name} {{ terminal Word = {{ {class}+ }} start Item;
               precedence Exp: left Sum, Item; Sum[plus] --> <Exp> + <Exp> ;
               Item[word] --> <Word> ; }}"
        )
    };
    Modules::new().with(&twin("Lower", "[a-z]")).with(&twin("Upper", "[A-Z]"))
}

#[test]
fn a_grammar_takes_a_qualified_name_wherever_it_takes_a_plain_one() {
    let both = r##"language Both extends Lower, Upper {
        start Upper.Exp;
        terminal { Tag = { "#" <Both.Mixed> }  Mixed = { <Lower.Word> <Upper.Word> } }
        precedence right Power between Upper.Sum and Upper.Item;
        Power[power] --> <Upper.Exp> ^ <Upper.Exp> ;
        precedence Whole: prefix Sign, Lower.Item;
        Sign[minus] --> - <Whole> ;
        Upper.Item[list] --> ( <Lower.Word* ","> ) ;
                  [bounded] --> ( <?Upper.Item:1?> <Upper.Item> ) ;
                  [ahead] --> [ <?Lower.Word?> <Both.Whole> ] ;
                  [sequence] --> [ <? - <Lower.Item> ?> <Whole> ] ;
                  [tag] --> <Tag> ;
    }"##;
    let same = twins().with(both).with("transformation Same: Both ==> Both { }").using("Same");
    let text = "A ^ (a, b) + (B) + [c] + [-d] + #eF";
    same.check(&[(text, text)]);
    same.refuses("(a, B)", "syntax", "found `B`");
}

#[test]
fn a_rule_takes_a_qualified_name_wherever_it_takes_a_plain_one() {
    let both = "language Both extends Lower, Upper { Lower.Item[up] --> ( <Upper.Item> ) ; }";
    let rules = "transformation Flip: Both ==> Both {
        transform Down(<Lower.Word?> extra): Upper.Item ==> Lower.Item;
        transform Small: Upper.Word ==> text;
        Flip.Small --> <Upper.Word> ==> << small >>
        Lower.Item << (<Upper.Item U>) >> U.Flip.Down(<< >>)=>low ==> << <low> >>
        Lower.Item[word](w) ==> fresh Lower.Word other << <other> >>
        Flip.Down Upper.Item[word](w)
          ==> token Lower.Word t = Flip.Small(w), let Lower.Item item = << <t> >> << <item> >>
        Lower.Sum[plus](A, B) A.Lower.Sum()=>a ==> << <a> >>
    }";
    let modules = twins().with(both).with(rules);
    modules.using("Flip").check(&[("(AB)", "small"), ("x", "othera")]);
    modules.lint("Flip", &[]);
}

#[test]
fn a_qualifier_has_what_it_inherits_and_nothing_else() {
    let with = |body: &str| {
        (twins().with("language More extends Lower { private nonterminal Own; Own[x] --> x ; }"))
            .with(&format!("language Both extends More, Upper {{ {body} }}"))
    };
    with("More.Item[up] --> ( <Upper.Item> ) ;").lint("Both", &[]);
    let refused = [
        ("More.Item[a] --> ( <More.Own> ) ;", "`Own` is private to `More`"),
        ("More.Item[a] --> ( <Upper.Iten> ) ;", "did you mean `Upper.Item`?"),
        ("More.Item[a] --> ( <Uper.Item> ) ;", "did you mean `Upper`?"),
        ("More.Item[a] --> ( <Json.Value> ) ;", "names no module that can be seen here"),
        ("Upper.New[a] --> a ; [b] --> b ;", "no terminal or nonterminal `Upper.New`"),
        ("Upper.Word[a] --> a ;", "is a terminal"),
    ];
    for (body, message) in refused {
        with(body).lint("Both", &[("undefined-name", message)]);
    }
    with("More.Item[a] --> a\n Upper.Item[b] --> b ;").lint("Both", &[("syntax", "expected `;`")]);
}

#[test]
fn an_ambiguous_name_is_offered_its_qualified_spellings() {
    let uses = [
        ("Primary[x] --> # <Member m> ==> << null >>", "`Java.Member` or `Json.Member`"),
        ("Member[x] --> # ==> << ; >>", "`Java.Member` or `Json.Member`"),
        ("Member << ; >> ==> << >>", "`Java.Member` or `Json.Member`"),
        ("terminal T = { <Escape> } Primary[x] --> <T> ==> << null >>", "`Java.Escape` or"),
    ];
    for (body, offer) in uses {
        let text = format!("extension X for Java extends Json {{ {body} }}");
        let (files, module) = (Vec::new(), Source::new("X.mf", text));
        let error = Loader::new(&files).lint(std::slice::from_ref(&module)).remove(0);
        assert!(error.notes[0].contains(offer), "{error}: {:?}", error.notes);
        assert_eq!(error.fixes().count(), 2);
        let cured = Edited::new(&files, &error.fix.unwrap().edits).apply(&module);
        assert!(Loader::new(&files).pipeline(&[cured]).is_ok(), "{body}");
    }
}

#[test]
fn a_qualifier_tells_transformers_apart_and_reaches_a_hidden_one() {
    let says = |name: &str, bases: &str| {
        format!(
            "extension {name} for Java {bases} {{
               transform Say: Literal ==> Literal; Say[*] ==> << \"{name}\" >> }}"
        )
    };
    let user = |calls: &str| {
        (Modules::new().with(&says("A", "")).with(&says("B", "")).with(&says("C", "extends A")))
            .with(&format!(
                "extension X for Java extends B, C {{
                   Primary[x] --> # <Literal L> ==> {calls} << f(<a>, <b>, <c>) >> }}"
            ))
    };
    (user("L.A.Say()=>a, L.B.Say()=>b, L.C.Say()=>c").using("X"))
        .check_statements(&[("#1;", r#"f("A", "B", "C");"#)]);
    user("L.A.Say()=>a, L.Say()=>b, L.C.Say()=>c")
        .lint("X", &[("duplicate-name", "say which: `B.Say` or `C.Say`")]);
    user("L.A.Say()=>a, L.Java.Say()=>b, L.C.Say()=>c")
        .lint("X", &[("undefined-name", "no transformer `Java.Say`")]);
}

#[test]
fn a_production_of_an_embedded_language_carries_a_rule_of_the_transformer_of_its_name() {
    let module = r##"extension X for Java extends Json {
        transform Member: Json.Member ==> Expression;
        Member[member](key, V) ==> << 1 >>
        Json.Member[short] --> <Identifier name> ==> << <name> >>
        Primary[x] --> # <Json.Member m> ==> << (<m>) >>
        Java.Member[x] --> # ==> << int x; >>
    }"##;
    let loaded = Modules::new().with(module).using("X");
    loaded.check(&[(
        "class A { # int a = #b + #\"c\": null; }",
        "class A { int x; int a = (b) + (1); }",
    )]);
}

#[test]
fn conditions_lifts_and_outward_calls_take_qualified_names() {
    let module = r##"extension X for Java extends Json, Escapes {
        transform Owner: TypeDeclaration ==> text;
        Owner[class](name, Generics, Super, Interfaces, Permits, Body) ==> << <name> >>
        also Java.Member[empty]() ==> lift Java.Member << int also; >>
        Primary[x] --> # <Value V> ==> enclosing.X.Owner()=>owner,
          token StringLiteral s = Escapes.javaString(owner),
          lift Java.Member << int found; >> if V contains Json.Member << "a": <Json.Value> >>
          << <s> >>
    }"##;
    let loaded = Modules::new().with(module).using("X");
    let output = loaded.expand(r#"class A { Object o = #[{"a": 1}], p = #{"b": 1}; ; }"#).unwrap();
    assert_eq!(output, r#"class A { Object o = "A", p = "A"; ; int found; int also; }"#);
}

#[test]
fn messages_tell_namesakes_apart() {
    let module = "extension X for Java extends Json {
        transform T: Java.Member ==> Primary; T[*] ==> << 1 >>
        Primary[x] --> # <Json.Member M> ==> M.T()=>t << <t> >> }";
    let expected = "`T` reads `Java.Member`, but `M` is `Json.Member`";
    Modules::new().with(module).lint("X", &[("bad-rule", expected)]);
}

#[test]
fn dots_in_templates_and_patterns_keep_their_meaning() {
    let module = "extension X for Java extends Json {
        transform Two: Literal ==> (Type Member, Type other);
        Two[*] ==> (Member = << A >>, other = << B >>)
        Primary[x] --> # <Literal a> ==> a.Two()=>Json << (new List<a.B>(<Json.Member>.class)) >>
        Statement << f(i <a.b * c> d); >> ==> << g(); >>
    }";
    (Modules::new().with(module).using("X"))
        .check_statements(&[("#1;", "(new List<a.B>(A.class));"), ("f(i < a.b * c > d);", "g();")]);
}

#[test]
fn a_template_module_takes_qualified_names() {
    let text = r#"template Page extends Escapes {
        file "A.java": Java << class A { String s = <%Java.StringLiteral: Escapes.javaString(data.x)%>; } >>
    }"#;
    Modules::new().with(text).lint("Page", &[]);
    let wrong = text.replace("Escapes.java", "Java.java");
    Modules::new().with(&wrong).lint("Page", &[("undefined-name", "`Java.javaString`")]);
}

#[test]
fn json_is_embedded_in_java_beside_the_library() {
    let modules = Modules::new().with(JSON_LITERAL.split_once('\n').unwrap().1);
    modules.lint("JsonLiteral", &[]);
    let list =
        |all| format!("new java.util.ArrayList<>(java.util.Arrays.asList(new Object[]{{{all}}}));");
    modules.using(&format!("JsonLiteral {LIBRARY}")).check_statements(&[
        (r#"#json ["\/", "\\/", (x |> f), null];"#, &list(r#""/", "\\/", (f(x)), null"#)),
        ("int json = #json true;", "int json = true;"),
    ]);
}

#[test]
fn xhtml_is_embedded_in_java() {
    let module = r##"extension Html for Java extends Xhtml {
        Postfix[html] --> #html <Xhtml.Block B> ==> B.Show()=>all << List.of(<all.parts>) >>
        Inline[java] --> <Hole> ;
        Hole[hole] --> "<{" <Expression> }> ;

        // What is declared from here on skips what Xhtml skips.
        terminal omit = { <Xhtml.omit> }
        Phrase[pair] --> <Pair> ;
        Pair[pair] --> "<<" <Text> ">>" ;

        transform Show: Xhtml.Block, Phrase, Inline, InlineContent, Hole, Pair ==> (<Expression* ","> parts);
        Show Inline[text](t) token StringLiteral s = << \" <t> \" >> ==> (parts = << <s> >>)
        Show Pair[pair](t) token StringLiteral s = << \" <t> \" >> ==> (parts = << <s> >>)
        Show[hole](E) E()=>e ==> (parts = << <e> >>)
    }"##;
    let modules = Modules::new().with(module);
    modules.lint("Html", &[]);
    modules.using(&format!("Html {LIBRARY}")).check_statements(&[(
        "f( #html <p class='a' > // b <em>c <{ d /* e */ |> g }></em><< h >></p> , i <p);",
        r#"f( List.of(" // b ","c ",g(d), /* e */ " h ") , i <p);"#,
    )]);
}

#[test]
fn an_embedded_language_lends_neither_its_start_nor_its_file_endings() {
    let files = vec![Source::new("Jsh.mf", "language Jsh extends Java { files jsh; }")];
    let language = |text: &str| Loader::new(&files).language(&Source::new("X.mf", text)).unwrap();
    let host = language("extension X for Java extends Json, Jsh, Xhtml { }");
    assert_eq!(host.file_endings(), ["java", "xjava", "jsh"]);
    assert_eq!(host.grammar()[host.start().unwrap()].name, "CompilationUnit");
    assert!(host.start_symbol(Some("Json.Member")).is_ok());
    assert!(host.start_symbol(Some("Member")).unwrap_err().notes[0].contains("`Json.Member`"));

    let own_start = language("extension X for Java extends Json { start Value; }");
    assert_eq!(own_start.file_endings(), ["java", "xjava", "json"]);
    assert_eq!(language("language X extends Java, Json { }").file_endings().len(), 3);
}

#[test]
fn an_editor_follows_both_parts_of_a_qualified_name() {
    let text =
        "extension X for Java extends Json { Json.Member[a] --> <Java.Member> <Json.Member> ; }";
    let (files, module) = (Vec::new(), Source::new("X.mf", text));
    let (loader, at) = (Loader::new(&files), |part: &str| text.find(part).unwrap());
    let index = loader.index(std::slice::from_ref(&module));
    let declared = |offset| {
        let [only] = &index.definitions(&module, offset)[..] else { panic!("at {offset}") };
        format!("{} {}", only.source.name(), &only.source.text()[only.span.range()])
    };
    assert_eq!(declared(at("Java.Member")), "<bundled>/Java.mf Java");
    assert_eq!(declared(at("Member> <")), "<bundled>/Java.mf Member");
    assert_eq!(declared(at("Member> ;")), "<bundled>/Json.mf Member");
    let uses = index.references(&module, at("Member> ;"), false);
    assert_eq!(uses.iter().filter(|it| it.source == module).count(), 2);
    let [description] = &index.describe(&module, at("Member> ;"))[..] else { panic!() };
    assert_eq!(description.labels[1], ("X".to_owned(), vec!["a".to_owned()]));

    let offered =
        |offset| Vec::from_iter(loader.completions(&module, offset).into_iter().map(|it| it.name));
    assert_eq!(offered(at("Member> ;")), ["Number", "Escape", "String", "Value", "Member"]);
    let unfinished = Source::new("X.mf", text.replace("<Java.Member>", "<Mem>"));
    let names = loader.completions(&unfinished, at("Java.Member") + "Mem".len());
    let members = names.iter().filter(|it| it.name.ends_with("Member")).map(|it| &*it.name);
    assert_eq!(Vec::from_iter(members), ["Java.Member", "Json.Member"]);
}

#[test]
fn the_documentation_links_a_qualified_name_to_its_own_module() {
    let module = Source::new(
        "JsonLiteral.mf",
        JSON_LITERAL
            .replace("<Hole> ;", "<Json.Escape> <Hole> ;")
            .replace("[java](H)", "[java](escape, H)"),
    );
    let documents = Loader::new(&Vec::new()).documents(&module).unwrap();
    let link = r##"<a href="Json.html#Escape">Json.Escape</a>"##;
    assert!(documents.iter().any(|it| it.text.contains(link)));
}
