//! Any text gives a tree or a syntax error, whatever the parser has learnt from earlier texts.
#![no_main]

use std::cell::RefCell;
use std::sync::LazyLock;

use metafront_languages::Language;
use metafront_specificity::Parser;
use metafront_transformations::{Loader, bundled};

static JAVA: LazyLock<Language> =
    LazyLock::new(|| Loader::new(&Vec::new()).language(&bundled("Java").unwrap()).unwrap());

thread_local! {
    static PARSER: RefCell<Parser> = RefCell::new(Parser::new(JAVA.tables()));
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let text = String::from_utf8_lossy(bytes);
    PARSER.with_borrow_mut(|parser| metafront_fuzz::parse(&JAVA, parser, &text));
});
