//! The newest installed JDK: its tools, and its own sources as a corpus. The benchmarks share this.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::LazyLock;

fn find(arguments: &[&str]) -> Option<PathBuf> {
    let script = concat!(env!("CARGO_MANIFEST_DIR"), "/scripts/find-jdk");
    let found = Command::new("bash").arg(script).args(arguments).output().unwrap();
    found.status.success().then(|| String::from_utf8(found.stdout).unwrap().trim_end().into())
}

/// The folder that holds `javac` and `java`.
pub(crate) fn tools() -> PathBuf {
    static HOME: LazyLock<Option<PathBuf>> = LazyLock::new(|| find(&[]));
    HOME.as_ref().expect("no JDK: run `scripts/require jdk`").join("bin")
}

/// A program of the JDK, such as `javac`.
pub(crate) fn tool(name: &str) -> Command {
    let mut command = Command::new(tools().join(name));
    silence(&mut command);
    command
}

/// A JVM announces these variables on standard error.
pub(crate) fn silence(command: &mut Command) {
    for variable in ["JAVA_TOOL_OPTIONS", "JDK_JAVA_OPTIONS", "JDK_JAVAC_OPTIONS", "_JAVA_OPTIONS"]
    {
        command.env_remove(variable);
    }
}

/// Unpacks these folders of the JDK's sources into `folder`; all of them if none is named.
pub(crate) fn unpack_sources(parts: &[&str], folder: &Path) -> Result<(), &'static str> {
    let home =
        find(&["--with-sources"]).ok_or("no JDK sources: run `scripts/require jdk-sources`")?;
    std::fs::create_dir_all(folder).unwrap();
    let mut jar = tool("jar");
    jar.arg("xf").arg(home.join("lib/src.zip")).args(parts).current_dir(folder);
    assert!(jar.status().unwrap().success(), "cannot unpack the JDK's sources");
    Ok(())
}

/// Every file below `folder`, relative to it, sorted.
pub(crate) fn files_below(folder: &Path) -> Vec<PathBuf> {
    let entries = walkdir::WalkDir::new(folder).sort_by_file_name().into_iter().map(Result::unwrap);
    entries
        .filter(|entry| entry.file_type().is_file())
        .map(|entry| entry.path().strip_prefix(folder).unwrap().to_owned())
        .collect()
}
