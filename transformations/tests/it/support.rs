//! Modules in memory, and the checks that every test is made of.

use std::path::Path;

use metafront_languages::{Diagnostic, ModuleFinder, Source};
use metafront_transformations::{Expansion, Loader, Pipeline, bundled};

pub(crate) struct Modules(Vec<Source>);

/// What came of asking for a pipeline.
pub(crate) struct Loaded(Result<Pipeline, Vec<Diagnostic>>);

impl Modules {
    pub(crate) fn new() -> Self {
        Self(Vec::new())
    }

    /// The modules of `examples/lambda`.
    pub(crate) fn lambda() -> Self {
        let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../examples/lambda");
        let names = ["Lambda", "Numerals", "Booleans", "Numerals2Lambda", "Booleans2Numerals"];
        let read = |name| std::fs::read_to_string(folder.join(format!("{name}.mf"))).unwrap();
        Self(names.map(|name| Source::new(format!("{name}.mf"), read(name))).into())
    }

    /// Adds a module, in a file of the name that follows its first word.
    pub(crate) fn with(mut self, text: &str) -> Self {
        let name = text.split([' ', ':']).nth(1).unwrap();
        self.0.push(Source::new(format!("{name}.mf"), text));
        self
    }

    /// Checks the code of each error, and a part of its message or notes.
    #[track_caller]
    pub(crate) fn lint(&self, names: &str, expected: &[(&str, &str)]) {
        assert_errors(&Loader::new(&self.0).lint(&self.roots(names)), expected);
    }

    pub(crate) fn using(&self, names: &str) -> Loaded {
        Loaded(Loader::new(&self.0).pipeline(&self.roots(names)))
    }

    fn roots(&self, names: &str) -> Vec<Source> {
        let find = |name| self.0.find(name, None).unwrap().or_else(|| bundled(name)).unwrap();
        names.split(' ').map(find).collect()
    }
}

impl Loaded {
    /// Checks the output for each input.
    #[track_caller]
    pub(crate) fn check(&self, cases: &[(&str, &str)]) {
        for (input, expected) in cases {
            match self.expand(input) {
                Ok(output) => assert_eq!(output, *expected, "for {input:?}"),
                Err(errors) => panic!("for {input:?}:\n{}", show(&errors)),
            }
        }
    }

    /// As [`Self::check`], in the body of a Java method.
    #[track_caller]
    pub(crate) fn check_statements(&self, cases: &[(&str, &str)]) {
        let in_method = |statements| format!("class A {{ void f() {{ {statements} }} }}");
        for (input, expected) in cases {
            self.check(&[(&in_method(input), &in_method(expected))]);
        }
    }

    #[track_caller]
    pub(crate) fn refuses(&self, input: &str, code: &str, part: &str) {
        assert_errors(&self.expand(input).unwrap_err(), &[(code, part)]);
    }

    pub(crate) fn expand(&self, input: &str) -> Result<String, Vec<Diagnostic>> {
        Ok(match self.0.as_ref().map_err(Vec::clone)?.expander().expand("input", input)? {
            Expansion::Unchanged => input.to_owned(),
            Expansion::Changed(output) => output,
        })
    }
}

#[track_caller]
fn assert_errors(errors: &[Diagnostic], expected: &[(&str, &str)]) {
    let matches = |(error, (code, part)): (&Diagnostic, &(&str, &str))| {
        error.code.as_str() == *code && show(std::slice::from_ref(error)).contains(part)
    };
    let is_right = errors.len() == expected.len() && errors.iter().zip(expected).all(matches);
    assert!(is_right, "expected {expected:?}, found:\n{}", show(errors));
}

fn show(errors: &[Diagnostic]) -> String {
    let show_one = |error: &Diagnostic| {
        let label = error.primary.as_ref().map_or("", |label| &label.message);
        format!("{error} ({label}) {:?}\n", error.notes)
    };
    errors.iter().map(show_one).collect()
}
