//! Each kind of change is followed, by events and by polling alike.

use std::fs::{self, File};
use std::os::unix::fs::MetadataExt;

use super::{MODES, PROJECT, Watcher, project, twice};
use crate::support::Sandbox;

const A: (&str, &str) = ("a.txt", "(a a)");

fn check(sandbox: impl Fn() -> Sandbox, story: impl Fn(&mut Watcher)) {
    for mode in MODES {
        println!("metafront {mode}");
        story(&mut Watcher::start(sandbox(), mode));
    }
}

#[test]
fn saves_in_place_and_by_rename() {
    check(project, |watcher| {
        watcher.outputs(&[A]);
        for (word, save) in [
            ("b", "cat new > src/a.words"),
            ("c", "mv new src/a.words"),
            ("d", "cp new src/a.words.tmp; mv src/a.words.tmp src/a.words"),
            ("e", "mv src/a.words src/a.words~; cp new src/a.words; rm src/a.words~"),
            ("f", "touch -r src/a.words new; cp -p new src/a.words"),
        ] {
            watcher.write("new", &format!("!{word}"));
            watcher.shell(save);
            watcher.outputs(&[("a.txt", &format!("({word} {word})"))]);
        }
    });
}

#[test]
fn new_moved_and_deleted_folders() {
    check(project, |watcher| {
        watcher.write("src/p/q/r/b.words", "b");
        watcher.outputs(&[A, ("p/q/r/b.txt", "b")]);
        watcher.shell("mv src/p 'src/ü v'");
        watcher.outputs(&[A, ("ü v/q/r/b.txt", "b")]);
        watcher.write("src/ü v/q/r/b.words", "c");
        watcher.outputs(&[A, ("ü v/q/r/b.txt", "c")]);
        watcher.shell("mv 'src/ü v' away");
        watcher.outputs(&[A]);
        watcher.shell("mv away src/p");
        watcher.outputs(&[A, ("p/q/r/b.txt", "c")]);
        watcher.write("src/p/q/r/b.words", "d");
        watcher.outputs(&[A, ("p/q/r/b.txt", "d")]);
        watcher.shell("rm -r src/p");
        watcher.outputs(&[A]);
    });
}

#[test]
fn a_replaced_input_folder() {
    check(project, |watcher| {
        for replace in ["mv src old; mv new src", "rm -r src; cp -r new src"] {
            watcher.write("new/p/b.words", "b");
            watcher.shell(replace);
            watcher.outputs(&[("p/b.txt", "b")]);
            watcher.write("src/p/b.words", "c");
            watcher.outputs(&[("p/b.txt", "c")]);
        }
    });
}

#[test]
fn an_input_folder_that_is_missing_with_its_parents() {
    let sandbox = || project().file("metafront.toml", PROJECT.replace("src", "x/y/src"));
    check(sandbox, |watcher| {
        watcher.says("x/y/src");
        watcher.write("x/y/src/b.words", "b");
        watcher.outputs(&[("b.txt", "b")]);
        watcher.shell("mv x old");
        watcher.write("x/y/src/c.words", "c");
        watcher.outputs(&[("c.txt", "c")]);
    });
}

#[test]
fn a_replaced_project_folder() {
    check(project, |watcher| {
        let (home, elsewhere) = (watcher.sandbox.path(""), Sandbox::new());
        let other = project().file("src/a.words", "b");
        let home = home.components().as_path();
        fs::rename(home, elsewhere.path("old")).unwrap();
        // The watcher may have made the folder anew, for its cache.
        watcher.until("it is replaced", || {
            _ = fs::remove_dir_all(home);
            fs::rename(other.path(""), home).is_ok()
        });
        watcher.outputs(&[("a.txt", "b")]);
        watcher.write("src/a.words", "c");
        watcher.outputs(&[("a.txt", "c")]);
    });
}

#[test]
fn a_branch_switch() {
    check(project, |watcher| {
        let git = |script: &str| {
            let alone =
                "unset GIT_DIR GIT_WORK_TREE GIT_INDEX_FILE; export GIT_CONFIG_GLOBAL=/dev/null";
            let save = "git add src *.mf; git -c user.name=test -c user.email= commit -qm test";
            watcher.shell(&format!("{alone}; save() {{ {save}; }}; {script}"));
        };
        git("git init -qb one; save; git checkout -qb two; rm src/a.words");
        watcher.write("src/p/q/b.words", "!b");
        watcher.write("Twice.mf", &twice("(<w> and <w>)"));
        git("save");
        for _ in 0..2 {
            git("git checkout -q one");
            watcher.outputs(&[A]);
            git("git checkout -q two");
            watcher.outputs(&[("p/q/b.txt", "(b and b)")]);
        }
    });
}

#[test]
fn a_broken_source_keeps_its_output_and_stops_no_other() {
    check(project, |watcher| {
        watcher.write("src/a.words", "( a");
        watcher.says("error[syntax]");
        watcher.says("a.words:1:");
        watcher.write("src/b.words", "b");
        watcher.says("1 written, 1 broken");
        watcher.outputs(&[A, ("b.txt", "b")]);
        watcher.write("src/a.words", "( a )");
        watcher.outputs(&[("a.txt", "( a )"), ("b.txt", "b")]);
    });
}

#[test]
fn a_broken_module_keeps_the_outputs_and_loses_no_edit() {
    check(project, |watcher| {
        watcher.write("Twice.mf", &twice("(<w>"));
        watcher.says("error[template-syntax]");
        watcher.says("broken");
        watcher.outputs(&[A]);
        watcher.write("src/b.words", "!b");
        watcher.write("Twice.mf", &twice("(<w>)"));
        watcher.outputs(&[("a.txt", "(a)"), ("b.txt", "(b)")]);

        watcher.shell("mv Words.mf Words.old");
        watcher.says("error[undefined-name]");
        watcher.write("src/b.words", "!c");
        watcher.shell("mv Words.old Words.mf");
        watcher.outputs(&[("a.txt", "(a)"), ("b.txt", "(c)")]);
    });
}

#[test]
fn a_new_module_that_shadows_another() {
    let sandbox = || {
        let settings = format!("search = [\"near\", \"far\"]\n{PROJECT}");
        let sandbox = project().file("metafront.toml", settings).file("near/empty", "");
        fs::create_dir(sandbox.path("far")).unwrap();
        for module in ["Twice.mf", "Words.mf"] {
            fs::rename(sandbox.path(module), sandbox.path("far").join(module)).unwrap();
        }
        sandbox
    };
    check(sandbox, |watcher| {
        watcher.write("near/Twice.mf", &twice("(near <w>)"));
        watcher.outputs(&[("a.txt", "(near a)")]);
        watcher.shell("rm near/Twice.mf");
        watcher.outputs(&[A]);
    });
}

#[test]
fn a_changed_and_a_broken_project_file() {
    check(project, |watcher| {
        watcher.write("metafront.toml", "[[target]]\nuze = 1");
        watcher.says("metafront.toml:");
        watcher.says("broken");
        watcher.outputs(&[A]);
        watcher.write("other/b.words", "b");
        watcher.write("metafront.toml", &PROJECT.replace("src", "other"));
        watcher.outputs(&[("b.txt", "b")]);
        watcher.write("other/b.words", "c");
        watcher.outputs(&[("b.txt", "c")]);
    });
}

#[test]
fn a_project_file_that_is_missing_or_broken_at_the_start() {
    let missing = || Sandbox::with_words().file("src/a.words", "!a");
    let mend = |watcher: &mut Watcher| {
        watcher.says("error");
        watcher.says("metafront.toml");
        watcher.write("metafront.toml", PROJECT);
        watcher.outputs(&[A]);
    };
    check(missing, mend);
    check(|| missing().file("metafront.toml", "[["), mend);
}

#[test]
fn sources_and_modules_behind_links() {
    let sandbox = || {
        let sandbox = project().file("far/b", "b").file("one/c.words", "c");
        sandbox.link("src/b.words", "../far/b").link("now", "one").link("src/p", "../now")
    };
    check(sandbox, |watcher| {
        watcher.outputs(&[A, ("b.txt", "b"), ("p/c.txt", "c")]);
        watcher.shell("printf d > far/new; mv far/new far/b; printf e > one/c.words");
        watcher.outputs(&[A, ("b.txt", "d"), ("p/c.txt", "e")]);
        watcher.shell("rm src/b.words; mkdir two; rm now; ln -s two now; ln -s . src/loop");
        watcher.outputs(&[A]);
        watcher.shell("ln -s p src/q; printf f > two/c.words");
        watcher.outputs(&[A, ("p/c.txt", "f"), ("q/c.txt", "f")]);
        watcher.write("two/c.words", "g");
        watcher.outputs(&[A, ("p/c.txt", "g"), ("q/c.txt", "g")]);

        watcher.shell("rm src/p src/q; mv Twice.mf far; ln -s far/Twice.mf .");
        watcher.outputs(&[A]);
        watcher.write("far/Twice.mf", &twice("(<w>)"));
        watcher.outputs(&[("a.txt", "(a)")]);
    });
}

#[test]
fn an_output_that_stays_the_same_is_not_touched() {
    check(project, |watcher| {
        let before = File::open(watcher.sandbox.path("out/a.txt")).unwrap();
        watcher.write("src/b.words", "b");
        watcher.shell(
            "printf '!a' > new; mv new src/a.words; echo >> Twice.mf; printf c > src/b.words",
        );
        watcher.outputs(&[A, ("b.txt", "c")]);
        assert_eq!(before.metadata().unwrap().nlink(), 1, "it was replaced");
    });
}

#[test]
fn a_lost_or_edited_output_comes_back() {
    let sandbox = || project().file("src/p/b.words", "b");
    check(sandbox, |watcher| {
        for loss in [
            "rm -r out",
            "rm -r out",
            "rm -r out .metafront",
            "rm out/a.txt",
            "rm -r out/p",
            "echo edited >> out/p/b.txt",
            "echo edited > new; mv new out/a.txt",
            "mv out/p away",
            "rm out/p/b.txt",
        ] {
            watcher.shell(loss);
            watcher.outputs(&[A, ("p/b.txt", "b")]);
        }
    });
}

#[test]
fn an_output_that_is_no_longer_blocked_is_written() {
    for blocker in ["x", "x/out", "x/out/a.txt", "x/out/a.txt/inside"] {
        let settings = PROJECT.replace("\"out", "\"x/out");
        let sandbox = || project().file("metafront.toml", &settings).file(blocker, "mine");
        check(sandbox, |watcher| {
            watcher.says("cannot write");
            watcher.shell(&format!("rm -r {}", blocker.trim_end_matches("/inside")));
            watcher.until("it is written", || watcher.text("x/out/a.txt") == A.1);
        });
    }
}

#[test]
fn a_new_ending_and_hidden_files_give_no_error() {
    check(project, |watcher| {
        watcher.write("src/._a.words", "(");
        watcher.write("src/.history/a.words", "(");
        for (word, from, to) in [("b", "words", "txt"), ("c", "txt", "words")] {
            watcher.shell(&format!("mv src/a.{from} src/a.{to}"));
            watcher.shell(&format!("printf {word} > new; mv new src/a.{to}"));
            watcher.outputs(&[("a.txt", word)]);
        }
        assert!(!watcher.log().contains("error"), "{}", watcher.log());
    });
}

#[test]
fn a_linked_folder_that_is_away_for_a_while() {
    let sandbox = || project().file("far/b.words", "b").link("src/p", "../far");
    check(sandbox, |watcher| {
        watcher.shell("mv far away");
        watcher.says("what this link leads to is missing");
        watcher.outputs(&[A, ("p/b.txt", "b")]);
        watcher.shell("printf c > away/b.words; mv away far");
        watcher.outputs(&[A, ("p/b.txt", "c")]);
        watcher.shell("mv far away");
        watcher.says("what this link leads to is missing");
        watcher.shell("rm src/p");
        watcher.outputs(&[A]);
    });
}

#[test]
fn a_broken_module_is_shown_once_for_each_of_its_texts() {
    check(project, |watcher| {
        for (count, text) in [(1, "extension ?"), (2, "extension ? ")] {
            watcher.write("new", text);
            watcher.shell("mv new Twice.mf");
            watcher.says("error[syntax]");
            watcher.write("src/.a.words.swp", text);
            assert_eq!(watcher.log().matches("error[syntax]").count(), count);
        }
        watcher.write("new", &twice("(<w>)"));
        watcher.shell("mv new Twice.mf");
        watcher.says("1 written");
        assert_eq!(watcher.log().matches("error[syntax]").count(), 2);
    });
}
