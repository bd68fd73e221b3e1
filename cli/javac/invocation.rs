//! Finds javac, makes up its arguments, and runs it.

use std::collections::{BTreeSet, HashMap};
use std::env;
use std::ffi::OsString;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::{self, Command, Stdio};

use metafront_preprocessor::{Code, Diagnostic, Error, Options, Output, Project};
use tempfile::NamedTempFile;

use super::{output_options, real};

/// Runs javac to its end. Only its standard error is captured.
pub(super) fn run(
    arguments: &[OsString],
    project: &Project,
    options: &Options,
    outputs: &[Output],
) -> Result<process::Output, Error> {
    let (named, rest) = take_project_files(arguments, outputs);
    let is_given = |flags: &[&str]| {
        let is_flag = |text: &str| flags.contains(&text.split('=').next().unwrap_or(text));
        rest.iter().filter_map(|argument| argument.to_str()).any(is_flag)
    };
    let targets: BTreeSet<_> = outputs.iter().map(|output| output.target).collect();
    let targets = || targets.iter().map(|&index| &project.targets()[index]);

    let program = program();
    let mut command = Command::new(&program);
    // In the encoding of some locales, messages would lose characters. The second is its older name.
    command.args(["-J-Dstderr.encoding=UTF-8", "-J-Dsun.stderr.encoding=UTF-8"]);
    let mut encodings: BTreeSet<_> =
        targets().map(|target| charset(&output_options(project, target, options))).collect();
    if encodings.len() == 1 && !is_given(&["-encoding"]) {
        command.arg("-encoding").args(encodings.pop_first());
    }
    let files = if named.is_empty() {
        outputs.iter().map(|output| output.path.as_path()).collect()
    } else {
        if !is_given(&["-sourcepath", "--source-path", "--module-source-path"])
            && let Ok(folders) = env::join_paths(targets().map(|target| &target.output))
        {
            command.arg("-sourcepath").arg(folders);
        }
        named
    };

    let failure = |message: String| Diagnostic::new(Code::Io, message);
    let list = argument_file(&files)
        .map_err(|cause| failure(format!("cannot write the list of files for javac: {cause}")))?;
    let mut list_argument = OsString::from("@");
    list_argument.push(list.path());
    // Before the user's, so that a flag of theirs that lacks its value does not take it.
    command.arg(list_argument).args(rest).stdin(Stdio::inherit()).stdout(Stdio::inherit());
    command.output().map_err(|cause| {
        failure(format!("cannot run {}: {cause}", program.display()))
            .note("javac is taken from the JDK in `JAVA_HOME` if that is set, or else from `PATH`")
            .into()
    })
}

fn program() -> PathBuf {
    match env::var_os("JAVA_HOME").filter(|home| !home.is_empty()) {
        Some(home) => Path::new(&home).join("bin").join("javac"),
        None => "javac".into(),
    }
}

/// The outputs that `arguments` name, themselves or by their sources, and the other arguments.
fn take_project_files<'a>(
    arguments: &'a [OsString],
    outputs: &'a [Output],
) -> (Vec<&'a Path>, Vec<&'a OsString>) {
    let is_file = |argument: &&OsString| Path::new(argument).is_file();
    let mut by_path = HashMap::<_, Vec<_>>::new();
    if arguments.iter().any(|argument| is_file(&argument)) {
        for Output { source, path, .. } in outputs {
            for either in [source, path] {
                by_path.entry(real(either)).or_default().push(path.as_path());
            }
        }
    }
    let (mut named, mut rest) = (Vec::new(), Vec::new());
    for argument in arguments {
        match Some(argument).filter(is_file).and_then(|it| by_path.get(&real(it.as_ref()))) {
            Some(outputs) => named.extend(outputs),
            None => rest.push(argument),
        }
    }
    (named, rest)
}

/// Java's name for the encoding of sources. For two of our names it has a smaller set of characters.
fn charset(options: &Options) -> String {
    match options.encoding.map(|encoding| encoding.to_string()).as_deref() {
        None => "UTF-8",
        Some("Shift_JIS") => "windows-31j",
        Some("EUC-KR") => "x-windows-949",
        Some(name) => name,
    }
    .to_owned()
}

/// A large project's files would not fit on a command line.
fn argument_file(files: &[&Path]) -> io::Result<NamedTempFile> {
    let mut text = Vec::new();
    for file in files {
        text.push(b'"');
        for &byte in file.as_os_str().as_encoded_bytes() {
            match byte {
                b'"' | b'\\' => text.extend([b'\\', byte]),
                b'\n' => text.extend(b"\\n"),
                b'\r' => text.extend(b"\\r"),
                _ => text.push(byte),
            }
        }
        text.extend(b"\"\n");
    }
    let mut list = NamedTempFile::with_prefix("metafront-javac-")?;
    list.write_all(&text)?;
    Ok(list)
}
