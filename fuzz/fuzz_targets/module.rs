//! Any `.mf` text is read, linked and checked, and what compiles can be used.
//!
//! An input is some modules, each starting on a line of its own. After a NUL comes a program for
//! the last of them.
#![no_main]

use metafront_fuzz::{check_places, limits, parse};
use metafront_languages::Source;
use metafront_specificity::Parser;
use metafront_transformations::Loader;

const HEADS: [&str; 3] = ["language ", "transformation ", "extension "];

/// Each module, in a file that is named after it.
fn split(text: &str) -> Vec<Source> {
    let mut files: Vec<(&str, String)> = vec![("Main", String::new())];
    for line in text.split_inclusive('\n') {
        if let Some(head) = HEADS.iter().find_map(|it| line.trim_start().strip_prefix(it)) {
            let name = head.split(|it: char| !it.is_alphanumeric()).next().unwrap();
            files.push((name, String::new()));
        }
        files.last_mut().unwrap().1.push_str(line);
    }
    files.into_iter().map(|(name, text)| Source::new(format!("{name}.mf"), text)).collect()
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let text = String::from_utf8_lossy(bytes);
    let (modules, program) = text.split_once('\0').unwrap_or((&text, ""));
    let files = split(modules);
    let roots = &files[files.len() - 1..];
    let loader = Loader::new(&files).with_limits(limits());

    check_places(&loader.lint(roots));
    match loader.language(&roots[0]) {
        Ok(language) => parse(&language, &mut Parser::new(language.tables()), program),
        Err(errors) => check_places(&errors),
    }
    let expanded = loader.pipeline(roots).and_then(|it| it.expander().expand("input", program));
    check_places(&expanded.err().unwrap_or_default());
});
