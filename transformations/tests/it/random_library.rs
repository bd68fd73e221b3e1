//! Seeded random programs that use the whole library expand to plain Java, line for line.
//!
//! `PROGRAMS=20000 cargo test -p metafront-transformations random_library`

use std::collections::BTreeMap;

use metafront_languages::{Code, Limits, RandomPrograms, Source};
use metafront_specificity::{Parser, ProductionSet};
use metafront_transformations::{Expansion, Loader, bundled, bundled_extensions};

#[test]
fn random_programs_expand_to_java() {
    let count = std::env::var("PROGRAMS").map_or(2000, |it| it.parse().unwrap());
    let names = Vec::from_iter(bundled_extensions());
    let extensions = Vec::from_iter(names.iter().map(|name| bundled(name).unwrap()));
    let all = Source::new("All.mf", format!("language All extends {} {{ }}", names.join(", ")));

    let no_files = Vec::new();
    let loader = Loader::new(&no_files);
    let all = loader.language(&all).unwrap();
    let java = loader.language(&bundled("Java").unwrap()).unwrap();
    let pipeline = loader.pipeline(&extensions).unwrap();
    let (mut expander, mut parser) = (pipeline.expander(), Parser::new(java.tables()));

    let mut unseen = BTreeMap::<_, Vec<_>>::new();
    for id in all.grammar().productions() {
        unseen.entry(all.production_site(id).module).or_default().push(id);
    }
    let mut rewritten = 0;
    for program in RandomPrograms::new(&all, all.start().unwrap(), 1).take(count) {
        // The expander reads its output back, and would answer `regrouped-output`.
        let output = match expander.expand("Random.xjava", &program) {
            Ok(Expansion::Unchanged) => program.clone(),
            Ok(Expansion::Changed(output)) => output,
            Err(errors) => {
                let raised = [Code::RuleError, Code::RuleWarning];
                let other = errors.iter().find(|error| !raised.contains(&error.code));
                assert!(other.is_none(), "{program}\n{}", other.unwrap());
                continue;
            }
        };
        let source = Source::new("Random.java", output.as_str());
        if let Err(error) =
            java.parse(&mut parser, &source, java.start().unwrap(), Limits::default())
        {
            panic!("{program}\nbecomes\n{output}\n{error:?}");
        }
        // Only a moved text block can push lines down.
        let keeps_lines = output.matches('\n').count() == program.matches('\n').count();
        assert!(keeps_lines || program.contains(r#"""""#), "{program}\nbecomes\n{output}");

        rewritten += usize::from(output != program);
        let (source, start) = (Source::new("Random.xjava", program), all.start().unwrap());
        let mut parser = Parser::new(all.tables());
        let parsed = all.parse(&mut parser, &source, start, Limits::default()).unwrap();
        unseen.retain(|_, ids| !parsed.uses_any(&ProductionSet::new(all.tables(), ids.clone())));
    }
    assert!(rewritten > count / 3, "only {rewritten} programs were rewritten");
    let label = |ids: &Vec<_>| all.production_name(ids[0]);
    assert!(unseen.is_empty(), "never expanded: {:?}", Vec::from_iter(unseen.values().map(label)));
}
