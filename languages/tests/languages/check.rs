//! Runs modules and inputs through the crate's public API.

use metafront_languages::syntax::LanguageModule;
use metafront_languages::{
    Diagnostic, Language, Limits, Loader, Source, TreeFormat, link, write_tree,
};
use metafront_specificity::Parser;

/// Links `roots` from `modules`, each of which is in the file that its second word names.
pub(crate) fn union(modules: &[&str], roots: &[&str]) -> Result<Language, Vec<Diagnostic>> {
    let files: Vec<Source> =
        modules.iter().map(|&text| Source::new(format!("{}.mf", name_of(text)), text)).collect();
    let mut loader = Loader::<LanguageModule>::new(&files, &[], Limits::default());
    let roots: Vec<_> = roots.iter().filter_map(|root| loader.load_name(root)).collect();
    match loader.finish() {
        (graph, errors) if errors.is_empty() => link(&graph, &roots, Limits::default()),
        (_, errors) => Err(errors),
    }
}

fn name_of(module: &str) -> &str {
    let mut words = module.split_whitespace().skip_while(|word| !word.ends_with("language"));
    words.nth(1).unwrap_or("L")
}

/// Links the last of `modules`.
pub(crate) fn linked(modules: &[&str]) -> Result<Language, Vec<Diagnostic>> {
    union(modules, &[name_of(modules[modules.len() - 1])])
}

/// The tree of `input`, or its error.
pub(crate) fn printed(language: &Language, format: TreeFormat, input: &str) -> String {
    let (mut parser, source) = (Parser::new(language.tables()), Source::new("in", input));
    match language.parse(&mut parser, &source, language.start().unwrap(), Limits::default()) {
        Ok(derivation) => {
            let (tree, mut out) = (derivation.into_tree(), Vec::new());
            write_tree(&mut out, format, language.grammar(), input, tree.root()).unwrap();
            String::from_utf8(out).unwrap().trim_end().to_owned()
        }
        Err(errors) => errors[0].to_string(),
    }
}

/// Each input gives its term, or its error.
#[track_caller]
pub(crate) fn check(modules: &[&str], cases: &[(&str, &str)]) {
    let language = linked(modules).unwrap();
    for (input, expected) in cases {
        assert_eq!(printed(&language, TreeFormat::Term, input), *expected, "for {input:?}");
    }
}

/// The modules give exactly these errors.
#[track_caller]
pub(crate) fn check_errors(modules: &[&str], expected: &[&str]) {
    let errors = linked(modules).err().unwrap_or_default();
    let errors: Vec<String> = errors.iter().map(Diagnostic::to_string).collect();
    assert_eq!(errors, expected, "for {modules:?}");
}
