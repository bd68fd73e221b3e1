//! Ten times the levels or items cost about ten times the steps, and give ten times the output.

use metafront_languages::{Limits, Source};
use metafront_specificity::Parser;
use metafront_transformations::{Expansion, Loader, Pipeline, bundled, bundled_extensions};

use crate::shapes::{CONTEXT_MODULE, CONTEXT_SHAPES, EXTENDED_SHAPES, SHAPES, Shape, is_refused};

/// These grow faster than their text, by up to 13.5 times. A quadratic cost would give a hundred.
const STEEPER: [&str; 4] =
    ["generic arguments", "generic cast", "generic method reference", "interpolations, nested"];

fn library() -> Pipeline {
    let roots: Vec<_> = bundled_extensions().filter_map(bundled).collect();
    Loader::new(&Vec::<Source>::new()).pipeline(&roots).unwrap()
}

#[track_caller]
fn assert_linear(shapes: &[Shape], cost: impl Fn(&str, &str) -> u64) {
    let costs =
        shapes.iter().map(|&(name, make)| (name, [200, 2000].map(|n| cost(name, &make(n)))));
    let most = |name| if STEEPER.contains(&name) { 14 } else { 12 };
    let worse: Vec<_> =
        costs.filter(|&(name, [small, large])| small == 0 || large > most(name) * small).collect();
    assert!(worse.is_empty(), "{worse:?}");
}

#[test]
fn parsing_and_recovery_take_linear_steps() {
    let library = library();
    let all = [SHAPES, EXTENDED_SHAPES].concat();
    for (language, shapes) in [(library.target(), SHAPES), (library.source(), &all)] {
        assert_linear(shapes, |name, text| {
            let mut parser = Parser::new(language.tables());
            let recovery = parser.recover(text, language.start().unwrap());
            assert_eq!(!recovery.errors.is_empty(), is_refused(name), "{name}");
            parser.steps()
        });
    }
}

#[test]
fn outputs_grow_linearly() {
    let library = library();
    assert_linear(EXTENDED_SHAPES, |name, text| match library.expander().expand(name, text) {
        Ok(Expansion::Changed(output)) => output.len() as u64,
        other => panic!("{name}: {other:?}"),
    });
}

#[test]
fn rules_that_look_around_take_linear_steps() {
    const USES: usize = 4000;
    let mut limits = Limits::default();
    // A quadratic cost would be thousands of steps for each use.
    limits.rule_steps = 200 * USES;
    let (no_files, module) = (Vec::new(), Source::new("Context.mf", CONTEXT_MODULE));
    let pipeline = Loader::new(&no_files).with_limits(limits).pipeline(&[module]).unwrap();
    for (name, text) in CONTEXT_SHAPES {
        let expansion = pipeline.expander().expand(name, &text(USES));
        assert!(matches!(expansion, Ok(Expansion::Changed(_))), "{name}: {expansion:?}");
    }
}
