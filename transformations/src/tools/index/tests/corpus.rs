//! Holds the index to the bundled modules and the examples, whole and damaged.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use metafront_languages::{Limits, Site, Source};
use metafront_specificity::{NodeKind, Parser};

use super::is_nested;
use crate::tools::index::Kind;
use crate::{Loader, bundled, bundled_names};

/// The bundled modules, and then the modules of each folder of examples.
fn folders() -> Vec<Vec<Source>> {
    let mut folders = vec![bundled_names().filter_map(bundled).collect()];
    let mut waiting = vec![Path::new(env!("CARGO_MANIFEST_DIR")).join("../examples")];
    while let Some(folder) = waiting.pop() {
        let mut paths: Vec<PathBuf> =
            folder.read_dir().unwrap().map(|it| it.unwrap().path()).collect();
        paths.sort();
        let modules = paths.iter().filter(|it| it.extension().is_some_and(|it| it == "mf"));
        let read = |path: &PathBuf| {
            Source::new(path.to_string_lossy(), std::fs::read_to_string(path).unwrap())
        };
        folders.push(modules.map(read).collect());
        waiting.extend(paths.into_iter().filter(|it| it.is_dir()));
    }
    folders.retain(|it: &Vec<Source>| !it.is_empty());
    folders
}

/// The grammar of `.mf` says what is a name, so that one which the walk forgets is noticed.
#[test]
fn every_name_that_is_written_has_one_meaning() {
    let grammar_of_modules =
        Loader::new(&Vec::new()).language(&bundled("Metafront").unwrap()).unwrap();
    let (grammar, start) = (grammar_of_modules.grammar(), grammar_of_modules.start().unwrap());
    let (mut parser, mut count) = (Parser::new(grammar_of_modules.tables()), 0);
    for files in folders() {
        let index = Loader::new(&files).index(&files);
        for source in &files {
            let tree = grammar_of_modules.parse(&mut parser, source, start, Limits::default());
            let tree = tree.unwrap().into_tree();
            let mut nodes = vec![tree.root()];
            while let Some(node) = nodes.pop() {
                match node.kind() {
                    // The fields of data are not indexed.
                    NodeKind::Production(id) if grammar[grammar[id].nonterminal].name == "Key" => {}
                    NodeKind::Token(id)
                        if matches!(
                            grammar[id].name.as_deref(),
                            Some("Name" | "Label" | "OpenReference")
                        ) =>
                    {
                        let found = index.name_at(source, node.span().end);
                        assert!(
                            found.is_some(),
                            "{source:?} {:?}",
                            source.at(node.span()).position()
                        );
                        count += 1;
                    }
                    _ => nodes.extend(node.children()),
                }
            }
        }
        for (&name, _) in index.names.mentions.iter().filter(|(_, it)| !it.meant.is_empty()) {
            let at = index.location(name);
            assert_eq!(index.names.choices(name).len(), 1, "{:?} {:?}", at.source, at.position());
        }
    }
    assert!(count > 3000, "{count}");
}

#[test]
fn definitions_are_those_of_the_linker() {
    let mut count = 0;
    for files in folders().iter().skip(1).chain([&vec![bundled("Sql").unwrap()]]) {
        let (loader, index) = (Loader::new(files), Loader::new(files).index(files));
        for language in files.iter().filter_map(|it| loader.language(it).ok()) {
            for reference in language.references() {
                let [used, declared] =
                    [reference.site, reference.definition].map(|it| language.location(it));
                assert_eq!(index.definitions(&used.source, used.span.start), [declared]);
                count += 1;
            }
        }
    }
    assert!(count > 1000, "{count}");
}

#[test]
fn references_are_the_names_that_lead_to_a_definition() {
    for files in folders() {
        let index = Loader::new(&files).index(&files);
        let mut users = BTreeMap::<_, BTreeSet<_>>::new();
        for &name in index.names.mentions.keys() {
            index
                .names
                .meanings(name)
                .into_iter()
                .for_each(|it| _ = users.entry(it).or_default().insert(name));
        }
        assert!(users.keys().eq(index.names.entities.keys()));
        for (declaration, names) in users {
            assert!(names.contains(&declaration));
            let last = index.location(*names.last().unwrap());
            let expected: Vec<_> = names.into_iter().map(|it| index.location(it)).collect();
            assert_eq!(index.references(&last.source, last.span.start, true), expected);
        }
    }
}

#[test]
fn no_place_in_a_damaged_module_panics() {
    const PIECES: &str = "< > << >> <% %> <? ?> [ ] { } ( ) \" \\ ; , . --> ==> => /* // \n \r é 😀 \u{FEFF} terminal";
    let pieces: Vec<_> = PIECES.split(' ').collect();
    let rounds = std::env::var("METAFRONT_ROUNDS").map_or(4, |it| it.parse().unwrap());
    let mut random = fastrand::Rng::with_seed(9);
    for files in folders() {
        for original in
            files.iter().filter(|it| it.text().len() < 6000).flat_map(|it| vec![it; rounds])
        {
            let (mut text, mut at) = (original.text().to_owned(), 0);
            for _ in 0..random.usize(1..6) {
                at = text.floor_char_boundary(random.usize(..=text.len()));
                let length = [0, 1, random.usize(..40), random.usize(..4000)][random.usize(..4)];
                let end = text.floor_char_boundary(at + length);
                text.replace_range(
                    at..end,
                    &format!(
                        "{}{}",
                        pieces[random.usize(..pieces.len())],
                        [" ", ""][random.usize(..2)]
                    ),
                );
            }
            let source = Source::new(original.name(), text);
            let loader = Loader::new(&files);
            let index = loader.index(std::slice::from_ref(&source));
            assert!(index.outline(&source).iter().all(is_nested), "{}", source.text());
            for offset in 0..source.text().len() + 2 {
                for found in index.definitions(&source, offset) {
                    assert!(found.source.text().get(found.span.range()).is_some());
                }
            }
            for offset in [at, random.usize(..=source.text().len())] {
                index.references(&source, offset, true);
                index.describe(&source, offset);
                assert!(
                    loader.completions(&source, offset).iter().all(|it| it.typed.end == offset)
                );
            }
        }
    }
}

/// The rest of the line is not typed yet, so the statement is broken at the cursor.
#[test]
fn a_name_is_offered_while_it_is_typed() {
    let rounds = std::env::var("METAFRONT_ROUNDS").map_or(4, |it| it.parse().unwrap());
    let (mut random, mut missed) = (fastrand::Rng::with_seed(9), Vec::new());
    for files in folders() {
        let (loader, index) = (Loader::new(&files), Loader::new(&files).index(&files));
        for source in &files {
            let (text, module) = (source.text(), index.module(source).unwrap());
            let line_end = |at: usize| at + text[at..].find('\n').unwrap();
            let is_declared_apart = |name: &Site| {
                let cut = name.span.start..line_end(name.span.start);
                let is_kept = |it: &Site| it.module != module || !cut.contains(&it.span.start);
                // The call that a result belongs to may be cut off too.
                let is_result = index.names.choices(*name).iter().any(|it| it.kind == Kind::Result);
                // Only its dot tells that a name is a module's.
                let is_qualifier =
                    index.names.choices(*name).iter().any(|it| it.kind == Kind::Module)
                        && text[name.span.end..].starts_with('.');
                index.names.meanings(*name).first().is_some_and(is_kept)
                    && !is_result
                    && !is_qualifier
            };
            let names = index.names.mentions.keys().copied().filter(|it| it.module == module);
            for name in random.choose_multiple(names.filter(is_declared_apart), rounds) {
                let at = text.floor_char_boundary(random.usize(name.span.range()));
                let typed =
                    Source::new(source.name(), [&text[..at], &text[line_end(at)..]].concat());
                if loader.completions(&typed, at).iter().all(|it| it.name != index.text(name)) {
                    missed.push(format!(
                        "{source:?} {:?} {}",
                        source.position(at),
                        index.text(name)
                    ));
                }
            }
        }
    }
    assert!(missed.is_empty(), "{missed:#?}");
}
