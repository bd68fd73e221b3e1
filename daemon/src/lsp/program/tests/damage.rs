//! Whatever is done to a text, each answer stays well-formed.

use std::path::Path;

use metafront_languages::Language;
use metafront_specificity::Parser;
use metafront_transformations::Pipeline;

use super::super::completion::keywords;
use super::super::folding::folds;
use super::super::highlight::highlights;
use super::super::hover::{Rules, describe};
use super::super::selection::enclosing;
use super::{LIBRARY, Syntax, language, pipeline};
use crate::lsp::protocol::{Text, Unit};

const INSERTS: [&str; 12] =
    ["", "\"", "/*", "}", "(", "<", "😀", "\r\n", "\\u00", "\\u0041", "é ", "-- "];

/// Damages a file of the repository, a little more in each round.
fn check(language: &Language, pipeline: Option<&Pipeline>, file: &str) {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("..").join(file);
    let mut written = std::fs::read_to_string(path).unwrap();
    let mut parser = Parser::new(language.tables());
    let mut expander = pipeline.map(Pipeline::expander);
    let mut random = fastrand::Rng::with_seed(9);
    for _ in 0..12 {
        let syntax =
            Syntax::read(&mut parser, language, language.start().unwrap(), &written).unwrap();
        assert_eq!(syntax.tokens.len(), syntax.tree.token_count());
        let spans: Vec<_> =
            highlights(&syntax, 0..written.len()).into_iter().map(|it| it.0).collect();
        assert!(spans.iter().all(|it| written.get(it.clone()).is_some_and(|it| !it.is_empty())));
        assert!(spans.is_sorted_by(|one, next| one.end <= next.start), "{written}");

        let text = Text::new(written.clone(), Unit::Utf16);
        let folds = folds(&syntax, &text, usize::MAX);
        assert!(folds.is_sorted_by(|one, next| one.first_line < next.first_line));
        assert!(folds.iter().all(|it| it.first_line < it.last_line), "{written}");

        let mut place = || written.floor_char_boundary(random.usize(..=written.len()));
        for offset in std::iter::repeat_with(&mut place).take(4) {
            let chain = enclosing(&syntax, offset);
            assert!(chain[0].start <= offset && offset <= chain[0].end, "{offset} in {written}");
            assert!(chain.is_sorted_by(|a, b| b.start <= a.start && a.end <= b.end && a != b));
            for keyword in keywords(&syntax, &mut parser, None, offset) {
                let replaced = written[keyword.replaces].to_lowercase();
                assert!(
                    keyword.text.to_lowercase().starts_with(&replaced),
                    "{offset} in {written}"
                );
            }
            if let Some((pipeline, expander)) = pipeline.zip(expander.as_mut()) {
                let rules =
                    Rules { pipeline, expander, name: "", is_pretty: false, is_current: true };
                assert!(describe(&syntax, rules, offset).is_none_or(|it| it.0.contains(&offset)));
            }
        }
        let start = place();
        let end = written.floor_char_boundary(start + random.usize(..6));
        written.replace_range(start..end, INSERTS[random.usize(..INSERTS.len())]);
    }
}

#[test]
fn programs() {
    for name in ["Interpolation", "Sql"] {
        check(LIBRARY.source(), Some(&LIBRARY), &format!("examples/library/{name}/Main.xjava"));
    }
    let survey = pipeline("questionnaire", "Questionnaire2Xhtml");
    check(survey.source(), Some(&survey), "examples/questionnaire/breakfast.questions");
}

#[test]
fn documents_and_modules() {
    check(&language("", "Json"), None, "examples/beans/model.json");
    check(&language("", "Xml"), None, "examples/maven/pom.xml");
    check(&language("", "Metafront"), None, "transformations/bundled/Interpolation.mf");
}
