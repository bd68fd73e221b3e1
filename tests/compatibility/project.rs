//! A project that the release built, with its state and its outputs.
//!
//! The copy has other inodes and times, and no extended attributes. So only the state can tell
//! which files are outputs.

use std::fs;
use std::path::Path;

use crate::folder::{Files, Folder, files_below, release};

const MINE: &str = "generated/Mine.java";

fn project() -> (Folder, Files) {
    (Folder::with(files_below(&release("project"))), files_below(&release("project/generated")))
}

fn edit(folder: &Folder, name: &str, old: &str, new: &str) {
    folder.write(name, &fs::read_to_string(folder.path(name)).unwrap().replace(old, new));
}

#[test]
fn it_is_up_to_date() {
    let (folder, outputs) = project();
    for command in ["build --check", "build", "test"] {
        assert!(folder.try_run(command).status.success(), "{command}");
        assert_eq!(files_below(&folder.path("generated")), outputs);
    }
}

#[test]
fn a_build_replaces_and_removes_its_outputs() {
    let (folder, mut outputs) = project();
    edit(&folder, "src/main/xjava/Hello.xjava", "Hello, ", "Welcome, ");
    edit(&folder, "model.json", "Person", "Customer");
    fs::remove_dir_all(folder.path("src/main/xjava/old")).unwrap();
    folder.run("build");

    outputs.remove(Path::new("old/a 100%.java")).unwrap();
    for ending in ["java", "xhtml", "xsd"] {
        let text = outputs.remove(Path::new(&format!("beans/Person.{ending}"))).unwrap();
        outputs.insert(format!("beans/Customer.{ending}").into(), text);
    }
    for text in outputs.values_mut() {
        *text = text.replace("Hello, ", "Welcome, ").replace("Person", "Customer");
    }
    assert_eq!(files_below(&folder.path("generated")), outputs);
    assert!(!folder.path("generated/old").exists());
}

#[test]
fn clean_removes_its_outputs_and_nothing_else() {
    let (folder, _) = project();
    folder.write("generated/Hello.java", "edited");
    assert!(folder.try_run("clean").status.success());

    let mut expected = files_below(&release("project"));
    expected.retain(|path, _| !path.starts_with("generated") || path == Path::new(MINE));
    expected.insert("generated/Hello.java".into(), "edited".into());
    let [expected, found] = [expected, files_below(&folder.path(""))].map(|mut files| {
        files.retain(|path, _| !path.starts_with(".metafront"));
        files
    });
    assert_eq!(found, expected);
}
