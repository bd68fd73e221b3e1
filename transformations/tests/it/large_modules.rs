//! Modules that grow in one way each, and lint clean at any size. The benchmarks time them, and
//! `lint_growth` counts their steps.

/// What grows, and the text of a module `Large` that has so many of it.
pub(crate) type LargeModule = (&'static str, fn(usize) -> String);

pub(crate) const LARGE_MODULES: [LargeModule; 6] = [
    ("productions", |count| {
        let statements = each(count, |it| format!("S[k{it}] --> k{it} <Id> \"=\" <E> \";\" ;"));
        language(&format!("P[all] --> <S*> ; {statements} E[id] --> <Id> ; [in] --> ( <E> ) ;"))
    }),
    ("guarded productions", |count| {
        language(&each(count, |it| format!("S[k{it}] --> <? <Id> k{it} ?> <Id> k{it} \";\" ;")))
    }),
    ("chained nonterminals", |count| {
        chain(count, |own, next| format!("N{own}[down] --> <N{next}> ;"))
    }),
    ("levels of operators", |count| {
        chain(count, |own, next| {
            format!("N{own}[down] --> <N{next}> ; [op] --> <N{own}> op{own} <N{next}> ;")
        })
    }),
    ("nested nonterminals", |count| {
        chain(count, |own, next| format!("N{own}[down] --> ( <N{next}> ) ; [id] --> <Id> ;"))
    }),
    ("patterns", |count| {
        let rule = |it| format!("Postfix << f{it}(<Expression a>) >> ==> << g(<a>, {it}) >>");
        format!("extension Large for Java {{\n{}}}", each(count, rule))
    }),
];

pub(crate) fn each(count: usize, line: impl Fn(usize) -> String) -> String {
    (0..count).map(|index| line(index) + "\n").collect()
}

fn language(body: &str) -> String {
    format!("language Large {{\nterminal Id = {{ [a-z][a-z0-9]* }}\n{body}}}")
}

/// Nonterminals that each lead to the next, and from the last back to the first.
fn chain(count: usize, link: fn(usize, usize) -> String) -> String {
    let links = each(count, |it| link(it, it + 1));
    language(&format!("{links}N{count}[id] --> <Id> ; [in] --> \"[\" <N0> \"]\" ;"))
}
