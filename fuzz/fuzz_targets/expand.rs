//! With every bundled extension and every recipe of the cookbook on, any text gives errors, or an
//! output that parses as Java.
#![no_main]

use std::cell::RefCell;
use std::sync::LazyLock;

use metafront_fuzz::{check_places, limits};
use metafront_languages::{Limits, Source};
use metafront_specificity::Parser;
use metafront_transformations::{
    Expander, Expansion, Loader, Pipeline, PrettyPrinter, bundled, bundled_extensions,
};

macro_rules! recipes {
    ($($file:literal),* $(,)?) => {
        [$(Source::new($file, include_str!(concat!("../../examples/cookbook/", $file)))),*]
    };
}

static LIBRARY: LazyLock<Pipeline> = LazyLock::new(|| {
    let recipes = recipes![
        "dbg/Dbg.mf",
        "forbid/NoExit.mf",
        "json/JsonLiteral.mf",
        "logger/Logger.mf",
        "or-return/OrReturn.mf",
        "power-assert/PowerAssert.mf",
        "recur/Recur.mf",
    ];
    let roots: Vec<_> = bundled_extensions().filter_map(bundled).chain(recipes).collect();
    let mut bounds = Limits::default();
    bounds.output_bytes = limits().output_bytes;
    Loader::new(&Vec::new()).with_limits(bounds).pipeline(&roots).unwrap()
});

thread_local! {
    static EXPANDER: RefCell<Expander<'static>> = RefCell::new(LIBRARY.expander());
    static PRINTER: RefCell<PrettyPrinter<'static>> =
        RefCell::new(PrettyPrinter::new(LIBRARY.target()));
    static JAVA: RefCell<Parser> = RefCell::new(Parser::new(LIBRARY.target().tables()));
}

fn assert_java(text: &str) {
    let start = LIBRARY.target().start().unwrap();
    assert!(JAVA.with_borrow_mut(|java| java.parse(text, start).is_ok()), "not Java:\n{text}");
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let text = String::from_utf8_lossy(bytes);
    let output = match EXPANDER.with_borrow_mut(|expander| expander.expand("input", &text)) {
        Ok(Expansion::Changed(output)) => output,
        Ok(Expansion::Unchanged) => text.into_owned(),
        Err(errors) => return check_places(&errors),
    };
    check_places(&EXPANDER.with_borrow_mut(Expander::take_warnings));
    assert_java(&output);
    if let Some(pretty) = PRINTER.with_borrow_mut(|printer| printer.print(&output)) {
        assert_java(&pretty);
    }
});
