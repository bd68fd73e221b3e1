//! Texts go in, with `§` at the cursor where there is one, and what an editor would show comes out.

mod completion;
mod damage;
mod folding;
mod highlight;
mod hover;
mod selection;

use std::path::Path;
use std::sync::LazyLock;

use metafront_languages::{Language, Source};
use metafront_specificity::Parser;
use metafront_transformations::{Loader, Pipeline, bundled};

use super::syntax::Syntax;

const CURSOR: char = '§';

/// Java, with bundled extensions of every sort.
static LIBRARY: LazyLock<Pipeline> = LazyLock::new(|| {
    pipeline("unless", "Unless DefaultArguments Defer Interpolation NullSafe Pipe Sql")
});

/// The modules of a folder of `examples`.
fn examples(folder: &str) -> Vec<Source> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../examples").join(folder);
    let paths = folder.read_dir().unwrap().map(|entry| entry.unwrap().path());
    let modules = paths.filter(|path| path.extension().is_some_and(|it| it == "mf"));
    let read = |path: std::path::PathBuf| {
        let name = path.file_name().unwrap().to_str().unwrap();
        Source::new(name, std::fs::read_to_string(&path).unwrap())
    };
    modules.map(read).collect()
}

fn find(files: &[Source], name: &str) -> Source {
    let file = files.iter().find(|it| it.name() == format!("{name}.mf"));
    file.cloned().or_else(|| bundled(name)).unwrap()
}

fn language(folder: &str, name: &str) -> Language {
    let files = examples(folder);
    Loader::new(&files).language(&find(&files, name)).unwrap()
}

fn pipeline(folder: &str, names: &str) -> Pipeline {
    let files = examples(folder);
    let roots: Vec<_> = names.split(' ').map(|name| find(&files, name)).collect();
    Loader::new(&files).pipeline(&roots).unwrap()
}

/// Holds what `show` makes of each text, and of its cursor, against what is expected.
#[track_caller]
fn check(
    language: &Language,
    mut show: impl FnMut(&Syntax, &mut Parser, usize) -> String,
    cases: &[(&str, &str)],
) {
    let (mut parser, mut wrong) = (Parser::new(language.tables()), String::new());
    for (marked, expected) in cases {
        let text = marked.replace(CURSOR, "");
        let syntax = Syntax::read(&mut parser, language, language.start().unwrap(), &text).unwrap();
        let shown = show(&syntax, &mut parser, marked.find(CURSOR).unwrap_or(0));
        if shown != *expected {
            wrong += &format!("\n     for {marked:?}\n   found {shown:?}\nexpected {expected:?}\n");
        }
    }
    assert!(wrong.is_empty(), "{wrong}");
}
