//! Watching targets that have a template.

use super::*;
use crate::render_files::{cards, with_cards};

#[test]
fn rendered_outputs_follow_their_data_and_their_template() {
    for (mode, input) in MODES.iter().flat_map(|mode| [(mode, "data"), (mode, "data/x.json")]) {
        let project = format!("[[target]]\ntemplate = 'Cards'\ninput = '{input}'\noutput = 'out'");
        let sandbox = with_cards().file("metafront.toml", project);
        let mut watcher = Watcher::start(sandbox.file("data/x.json", cards("a=a b=b")), mode);
        let gives = |watcher: &Watcher, pairs: &str| {
            watcher.until(pairs, || {
                let files = tree(&watcher.sandbox.path("out")).into_iter();
                let found = files.map(|(name, text)| format!("{name}={}", text.trim()));
                Vec::from_iter(found).join(" ") == pairs
            });
        };
        gives(&watcher, "a=a b=b");
        watcher.write("data/x.json", &cards("a=1"));
        watcher.says("bad-data");
        gives(&watcher, "a=a b=b");
        watcher.write("new", &cards("a=z c=c"));
        watcher.shell("mv new data/x.json");
        gives(&watcher, "a=z c=c");
        watcher.shell("mv out lost");
        gives(&watcher, "a=z c=c");
        watcher.shell("sed 's/<%Word: card.word%>/x/' Cards.mf > new; mv new Cards.mf");
        gives(&watcher, "a=x c=x");
        watcher.shell("rm -r data");
        watcher.says("cannot read");
        watcher.write("data/x.json", &cards("d=d"));
        gives(&watcher, "d=x");
    }
}
