//! Finds javac, makes up its arguments, and runs it.

use std::collections::{BTreeSet, HashMap};
use std::ffi::{OsStr, OsString};
use std::path::{Path, PathBuf};
use std::process::{self, Command, Stdio};
use std::{env, fs};

use metafront_languages::{Code, Diagnostic};

use super::arguments::{self, Word};
use super::charset::{Charsets, refuse_misreading};
use super::locale;
use super::outputs::{Outputs, is_java};
use super::variants::Rivals;
use crate::files::resolve;
use crate::{Error, Output};

/// The outputs for each run of javac: one run for each variant that has all the files named.
pub(super) fn variants<'a>(
    given: &[OsString],
    all: &Outputs<'a>,
) -> Result<Vec<Outputs<'a>>, Error> {
    let rivals = Rivals::new(all.project, all.files.iter().copied());
    let mut variants = Vec::from_iter(rivals.variants().iter().map(|it| all.of(it)));
    if variants.len() == 1 {
        return Ok(variants);
    }
    let others = |outputs: &Outputs| take_project_files(arguments::expand(given), &outputs.files).1;
    let (rest, preset) = (others(all), arguments::of_environment());
    variants.retain(|variant| others(variant).len() == rest.len());
    match (variants.len(), arguments::value_of(&["-d"], preset.iter().chain(&rest))) {
        (0, _) => Err(rivals.refusal("these files belong to different variants of the project")),
        (2.., Some(_)) => Err(rivals
            .refusal("the variants of the project would overwrite each other's classes in `-d`")),
        _ => Ok(variants),
    }
}

/// Runs javac to its end. Only its standard error is captured.
pub(super) fn run(given: &[OsString], outputs: &Outputs) -> Result<process::Output, Error> {
    let (named, rest) = take_project_files(arguments::expand(given), &outputs.files);
    let preset = arguments::of_environment();
    let value_of = |flags: &[&str]| arguments::value_of(flags, preset.iter().chain(&rest));
    let compiles_all = named.is_empty() && value_of(&["--module", "-m"]).is_none();
    let files = if compiles_all { outputs.files.clone() } else { named };

    let charsets = Charsets::read(outputs)?;
    charsets.refuse_marks(&files, outputs.base)?;
    let mut targets: BTreeSet<_> = outputs.files.iter().map(|output| output.target).collect();
    let mut words = Vec::new();
    if value_of(&["-encoding"]).is_none()
        && let Some(charset) = charsets.common_to(&files)?
    {
        let named_paths = rest.iter().map(|word| Path::new(&word.value));
        for file in named_paths.filter(|path| is_java(path)) {
            refuse_misreading(file, charset)?;
        }
        // javac would misread these if it came upon them.
        for output in charsets.at_odds_with(charset) {
            targets.remove(&output.target);
        }
        words.extend([Word::new("-encoding"), Word::new(charset.to_string())]);
    }

    if !compiles_all
        && value_of(&["-sourcepath", "--source-path", "--module-source-path"]).is_none()
    {
        let folder = |&index: &usize| outputs.relative(&outputs.project.targets()[index].output);
        let mut folders = Vec::from_iter(targets.iter().map(folder));
        // Given a source path, javac no longer looks for sources on the class path. A module reads none there.
        if !folders.iter().any(|folder| is_module(folder)) {
            let class_path = value_of(&["-cp", "-classpath", "--class-path"]);
            folders.extend(entries(
                &class_path.or_else(|| env::var_os("CLASSPATH")).unwrap_or_default(),
            ));
        }
        let joined = env::join_paths(folders)
            .map_err(|cause| failure(format!("cannot give javac a source path: {cause}")))?;
        words.push(Word::new("-sourcepath"));
        words.extend(Word::paths([joined.into()]));
    }
    words.extend(Word::paths(files.iter().map(|output| outputs.relative(&output.path))));
    // After ours, so that a flag of the user's that lacks its value takes none of them.
    words.extend(rest);
    start(&words, &outputs.here)
}

fn start(words: &[Word], here: &Path) -> Result<process::Output, Error> {
    let program = program();
    let mut command = Command::new(&program);
    // In the encoding of some locales, messages would lose characters. The second is its older name.
    command.args(["-J-Dstderr.encoding=UTF-8", "-J-Dsun.stderr.encoding=UTF-8"]);
    let (temporary, class_path) = (env::temp_dir(), env::var_os("CLASSPATH").unwrap_or_default());
    let implied = [here.as_os_str(), temporary.as_os_str(), &class_path];
    locale::fit(&mut command, words.iter().map(|word| &*word.value).chain(implied));
    let _files_to_keep = arguments::pass(words, &mut command)
        .map_err(|cause| failure(format!("cannot write the list of files for javac: {cause}")))?;
    command.stdin(Stdio::inherit()).stdout(Stdio::inherit()).output().map_err(|cause| {
        failure(format!("cannot run {}: {cause}", program.display()))
            .note("javac is taken from the JDK in `JAVA_HOME` if that is set, or else from `PATH`")
            .into()
    })
}

fn failure(message: String) -> Diagnostic {
    Diagnostic::new(Code::Io, message)
}

fn program() -> PathBuf {
    match env::var_os("JAVA_HOME").filter(|home| !home.is_empty()) {
        Some(home) => Path::new(&home).join("bin").join("javac"),
        None => "javac".into(),
    }
}

/// The outputs that `words` name, themselves or by their sources, and the other words.
fn take_project_files<'a>(
    mut words: Vec<Word>,
    outputs: &[&'a Output],
) -> (Vec<&'a Output>, Vec<Word>) {
    let file = |word: &Word| Some(Path::new(&word.value)).filter(|it| it.is_file()).map(resolve);
    let mut by_path = HashMap::<_, Vec<_>>::new();
    if words.iter().any(|word| file(word).is_some()) {
        for &output in outputs {
            for either in [&output.source, &output.path] {
                by_path.entry(resolve(either)).or_default().push(output);
            }
        }
    }
    let mut named = Vec::new();
    words.retain(|word| {
        let outputs = file(word).and_then(|file| by_path.get(&file));
        named.extend(outputs.into_iter().flatten());
        outputs.is_none()
    });
    (named, words)
}

/// The folders and archives of a class path that exist, and that can stand on a source path.
fn entries(class_path: &OsStr) -> Vec<PathBuf> {
    let mut entries = Vec::new();
    for entry in env::split_paths(class_path) {
        // An empty entry is the current folder.
        let entry = Path::new(".").join(entry);
        if entry.ends_with("*") {
            let files = fs::read_dir(entry.with_file_name("")).into_iter().flatten().flatten();
            let is_jar =
                |file: &PathBuf| file.extension().is_some_and(|it| it == "jar" || it == "JAR");
            entries.extend(files.map(|file| file.path()).filter(is_jar));
        } else if entry.exists() && !is_module(&entry) {
            entries.push(entry);
        }
    }
    entries
}

/// javac takes all that it compiles for a part of the module that it finds on the source path.
fn is_module(folder: &Path) -> bool {
    folder.join("module-info.java").exists()
}
