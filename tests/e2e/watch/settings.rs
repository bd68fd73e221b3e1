//! Watching two variants of one input.

use super::*;
use crate::settings::{asking, target};

#[test]
fn each_variant_follows_its_sources_and_its_settings() {
    let project = |second: &str| {
        target("Ask", "out/one", "a = 'x', b = 'x'") + &target("Ask", "out/two", second)
    };
    let sandbox = asking().file("metafront.toml", project("a = 'y'")).file("src/a.words", "$a");
    let mut watcher = Watcher::start(sandbox, "watch -D b=flag");
    watcher.outputs(&[("one/a.txt", "x"), ("two/a.txt", "y")]);
    watcher.write("src/a.words", "$a $b");
    watcher.outputs(&[("one/a.txt", "x flag"), ("two/a.txt", "y flag")]);
    watcher.write("metafront.toml", &project(""));
    watcher.says("there is no setting `a`");
    watcher.write("metafront.toml", &project("a = 'z'"));
    watcher.outputs(&[("one/a.txt", "x flag"), ("two/a.txt", "z flag")]);
    watcher.shell("mv src/a.words src/b.words");
    watcher.outputs(&[("one/b.txt", "x flag"), ("two/b.txt", "z flag")]);
}
