//! Which files a build or `clean` may overwrite and remove.

use super::*;

#[test]
fn a_deleted_source_loses_its_output_and_the_folders_made_for_it() {
    let sandbox = project().file("out/theirs.txt", "theirs");
    sh(&sandbox, "mkdir out/deep; metafront build; rm -r src/deep; metafront build");
    assert_eq!(tree(&sandbox, "out"), ["a.txt=(a a)", "deep/", "theirs.txt=theirs"]);
}

#[test]
fn a_lost_or_edited_output_comes_back() {
    let sandbox = built();
    for edit in ["rm -r out", "rm -r out/deep", "echo x >> out/a.txt", "echo > x; mv x out/a.txt"] {
        sh(&sandbox, &format!("{edit}; metafront build"));
        assert_eq!(tree(&sandbox, "out"), OUTPUTS, "{edit}");
    }
}

#[test]
fn a_foreign_file_in_the_way_is_an_error_unless_it_has_our_bytes() {
    let sandbox = project().file("out/a.txt", "theirs").file("out/deep", "theirs");
    for command in ["build", "build"] {
        _ = sandbox.run(command).fails(2, &["out/a.txt: no build", "out/deep: not a directory"]);
    }
    sandbox.run("clean").succeeds();
    assert_eq!(tree(&sandbox, "out"), ["a.txt=theirs", "deep=theirs"]);

    sh(&sandbox, "rm out/deep; printf '(a a)' > out/a.txt; metafront build");
    sh(&sandbox, "printf z > src/a.txt; metafront build");
    assert_eq!(sandbox.text("out/a.txt"), "z");
}

#[test]
fn a_link_in_the_place_of_an_output_is_not_followed() {
    let sandbox = built().file("theirs", "(a a)").file("src/a.txt", "new");
    sh(&sandbox, "ln -sf ../theirs out/a.txt");
    _ = sandbox.run("build").fails(2, &["out/a.txt: a link"]);
    sandbox.run("clean").succeeds();
    assert_eq!(tree(&sandbox, "out"), ["a.txt=(a a)"]);
}

#[test]
fn an_edited_output_whose_source_is_gone_becomes_the_users() {
    let sandbox = built().file("out/a.txt", "mine");
    sh(&sandbox, "rm src/a.txt");
    _ = sandbox.run("build").fails(0, &["warning", "out/a.txt: it has been edited"]);
    sh(&sandbox, "metafront build; rm -r .metafront; echo > src/a.txt");
    _ = sandbox.run("build").fails(2, &["out/a.txt: no build"]);
    assert_eq!(sandbox.text("out/a.txt"), "mine");
}

#[test]
fn files_and_folders_swap_places() {
    let sandbox = built();
    sh(&sandbox, "rm -r src/*; mkdir src/a.txt; printf c > src/a.txt/c.txt; metafront build");
    assert_eq!(tree(&sandbox, "out"), ["a.txt/", "a.txt/c.txt=c"]);
    sh(&sandbox, "rm -r src/*; printf d > src/a.txt; metafront build");
    assert_eq!(tree(&sandbox, "out"), ["a.txt=d"]);
}

#[test]
fn outputs_follow_the_targets() {
    let sandbox = built().file("more/c.txt", "c");
    let sandbox = sandbox.file("metafront.toml", target("more", "x/y") + &target("src", "new"));
    sandbox.run("build").succeeds();
    assert_eq!(tree(&sandbox, "new"), OUTPUTS);
    assert!(!sandbox.path("out").exists() && sandbox.path("x/y/c.txt").exists());
    // Former outputs are now sources.
    let sandbox = sandbox.file("metafront.toml", target("new", "out"));
    sandbox.run("build").succeeds();
    assert_eq!([tree(&sandbox, "new"), tree(&sandbox, "out")], [OUTPUTS; 2]);
    assert!(!sandbox.path("x").exists());
}

#[test]
fn a_copied_or_moved_project_owns_its_own_outputs_only() {
    let (first, others) = (built(), Sandbox::new());
    let edit = "printf z > src/a.txt; rm -r src/deep; metafront build";
    sh(&others, &format!("cp -R '{}' copy; cd copy; {edit}", first.path("").display()));
    assert_eq!(tree(&others, "copy/out"), ["a.txt=z"]);
    assert_eq!(tree(&first, "out"), OUTPUTS);
    sh(&others, "mv copy moved; cd moved; metafront build --check; metafront clean");
    assert!(!others.path("moved/out").exists());
}

#[test]
fn projects_can_share_an_output_folder() {
    let settings = format!("search = ['..']\n{}", target("src", "../out"));
    let sandbox = Sandbox::with_words().file("p/src/p.txt", "p").file("q/src/q.txt", "q");
    let sandbox = sandbox.file("p/metafront.toml", &settings).file("q/metafront.toml", &settings);
    sh(&sandbox, "cd p; metafront build; cd ../q; metafront build");
    assert_eq!(tree(&sandbox, "out"), ["p.txt=p", "q.txt=q"]);
    sh(&sandbox, "cd p; metafront clean");
    assert_eq!(tree(&sandbox, "out"), ["q.txt=q"]);
}

#[test]
fn clean_removes_only_what_we_wrote() {
    let sandbox = project().file("metafront.toml", target("src", "target/generated"));
    let before = tree(&sandbox, ".");
    sh(&sandbox, "metafront clean; metafront build; metafront clean");
    assert_eq!(tree(&sandbox, "."), before);

    let sandbox = built().file("out/deep/theirs", "theirs").file("out/a.txt", "edited");
    let sandbox = sandbox.file("Twice.mf", "broken");
    _ = sandbox.run("clean").fails(0, &["out/a.txt: it has been edited"]);
    assert_eq!(tree(&sandbox, "out"), ["a.txt=edited", "deep/", "deep/theirs=theirs"]);
}
