//! Rules keep to their steps and their memory, and what is linear fits a linear budget.

use metafront_languages::{Diagnostic, Limits, Source};
use metafront_transformations::{Loader, bundled};

const WORDS: &str = "language Words { terminal W = { [a-z0-9]+ }
    File[all] --> <Word*> ; Word[word] --> <W> ; }";

fn limits(rule_steps: usize, rule_bytes: usize) -> Limits {
    let mut limits = Limits::default();
    (limits.rule_steps, limits.rule_bytes) = (rule_steps, rule_bytes);
    limits
}

fn errors(module: Source, limits: Limits, text: &str) -> Vec<Diagnostic> {
    let modules = vec![Source::new("Words.mf", WORDS)];
    let pipeline = Loader::new(&modules).with_limits(limits).pipeline(&[module]).unwrap();
    pipeline.expander().expand("input", text).err().unwrap_or_default()
}

/// Threads two lists through the words, and looks each word up in `table`.
fn declarations(seen: &str, table: &str) -> Source {
    let text = format!(
        "transformation Once: Words ==> Words {{
           transform Main: File ==> File;
           Main[all](Ws) Ws.Declare(seen = << >>, other = << >>)=>all ==> << <all.words> >>
           transform Declare(<W*> seen, <W*> other): Word ==> (<W*> seen, <W*> other, <Word*> words);
           Declare[word](w) let <W*> table = << {table} >>, token W primed = << <w> \"0x\" >>,
               error w << \"declared twice\" >> if w in table
             ==> (seen = << {seen} >>, other = << <other> <primed> >>, words = << <w> >>) }}"
    );
    Source::new("Once.mf", text)
}

#[test]
fn a_threaded_symbol_table_fits_a_linear_budget() {
    let shapes =
        [("<seen> <w>", "<seen>"), ("<w> <seen>", "<seen>"), ("<seen> <w>", "<other> <seen>")];
    for (seen, table) in shapes {
        for names in [1_000, 10_000] {
            let words: String = (0..names).map(|it| format!("w{it} ")).collect();
            let (text, limits) = (words + "w7", limits(150 * names, 6_000 * names));
            let errors = errors(declarations(seen, table), limits, &text);
            let found = Vec::from_iter(errors.iter().map(|it| &it.message));
            assert_eq!(found, ["declared twice"], "{names} names in `{table}`");
        }
    }
}

#[test]
fn each_limit_is_named_with_the_place_where_it_ran_out() {
    let rows = "(1, 'x', :a), ".repeat(2_000);
    let text =
        format!("class A {{ void f() {{\nsql (c) {{ insert into t values {rows} (1) }};\n}} }}");
    let sql = |limits| errors(bundled("Sql").unwrap(), limits, &text);
    assert_eq!(sql(Limits::default()), []);
    for (limits, flag, names_rule) in [
        (limits(10_000, usize::MAX), "--max-rule-steps", true),
        (limits(usize::MAX, 4 << 20), "--max-rule-bytes", true),
        // Too little even for the tree.
        (limits(usize::MAX, 400 << 10), "--max-rule-bytes", false),
    ] {
        let [error] = &sql(limits)[..] else { panic!("one error for {limits:?}") };
        assert!(error.notes.concat().contains(flag), "{error:?}");
        assert_eq!(error.primary.as_ref().unwrap().location.position().line, 2);
        assert_eq!(!error.secondary.is_empty(), names_rule, "{error:?}");
    }
}

#[test]
fn an_output_too_large_to_read_back_is_refused_before_it_is_printed() {
    let module =
        "extension Twice for Java { Primary[twice] --> # <Primary p> ==> << f(<p>, <p>) >> }";
    let text = format!("class A {{ int x = {}y; }}", "#".repeat(14));
    let twice = |bytes| errors(Source::new("Twice.mf", module), limits(usize::MAX, bytes), &text);
    assert_eq!(twice(64 << 20), []);
    assert_eq!(twice(1 << 20)[0].message, "the rules need more than 1048576 bytes of memory");
}

#[test]
fn a_template_module_keeps_to_both_limits() {
    let module = r#"template Fields { file "A.java": Java << class A {
        <%Member* for row in data.rows%> int <%Identifier: row%>; <%end%> } >> }"#;
    let data = Source::new("data.json", format!(r#"{{"rows": [{}"x"]}}"#, r#""x", "#.repeat(999)));
    let render = |limits| {
        let no_files = Vec::new();
        let loader = Loader::new(&no_files).with_limits(limits);
        loader.renderer(&Source::new("Fields.mf", module)).unwrap().render(&data)
    };
    assert!(render(Limits::default()).is_ok());
    assert!(render(limits(1_000, usize::MAX)).unwrap_err()[0].message.ends_with("1000 steps"));
    assert!(render(limits(usize::MAX, 100_000)).unwrap_err()[0].message.ends_with("of memory"));
}
