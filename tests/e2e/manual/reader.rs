//! Does what one page says, from top to bottom, in one folder.

use std::fs;

use super::page::{Block, Page, Part};
use super::shell_command;
use crate::support::{Run, Sandbox, repository};

type Outcome = Result<(), String>;

struct Reader<'p> {
    page: &'p Page,
    sandbox: Sandbox,
    /// The files that were saved, and that no command has led to since.
    unread: Vec<&'p Block>,
    /// What the last piece of extended Java expanded to.
    expansion: Option<String>,
}

/// Stops at the first block that is wrong, or that nothing runs.
pub(super) fn follow(page: &Page) -> Outcome {
    let example = page.path.strip_suffix("/README.md").filter(|it| it.starts_with("examples/"));
    let sandbox = example.map_or_else(Sandbox::new, Sandbox::copy_of);
    let mut reader = Reader { page, sandbox, unread: Vec::new(), expansion: None };
    let blame = |block: &Block, fault: &str| format!("{}:{}: {fault}", page.path, block.line);
    for part in &page.parts {
        match part {
            Part::Block(block) => reader.block(block).map_err(|it| blame(block, &it))?,
            Part::Hidden(script) => {
                reader.script(script).map_err(|it| format!("{}: {it}", page.path))?;
            }
        }
    }
    reader.unread.first().map_or(Ok(()), |block| Err(blame(block, "no command reads this file")))
}

impl<'p> Reader<'p> {
    fn block(&mut self, block: &'p Block) -> Outcome {
        if let Some((key, value)) = &block.note {
            return self.noted(block, key, value);
        }
        if let Some(name) = block.file_name() {
            self.save(name, &block.text);
            self.unread.push(block);
            return Ok(());
        }
        let extension = self.page.path.strip_prefix("docs/reference/library/");
        match (&*block.kind, extension) {
            ("console", _) => self.session(&block.text),
            ("sh", _) if block.text.lines().all(is_ours) => self.script(&block.text),
            ("mf", _) => self.module(&block.text),
            ("java", Some(page)) => self.extended_java(block, page.trim_end_matches(".md")),
            _ => Err("no test runs this block; tests/e2e/manual.rs says how one can".into()),
        }
    }

    fn noted(&self, block: &Block, key: &str, value: &str) -> Outcome {
        let named = || fs::read_to_string(repository(value)).unwrap_or_default();
        let holds = match key {
            "from" => without_spaces(&named()).contains(&without_spaces(&block.text)),
            "tested in" => named().contains(&format!("{}\"", self.page.path)),
            "no example" => block.kind == "text",
            "not run" => {
                block.kind != "mf" && block.kind != "console" && !block.text.lines().any(is_ours)
            }
            _ => false,
        };
        holds.then_some(()).ok_or_else(|| format!("`{key}: {value}` does not hold for this block"))
    }

    fn session(&mut self, text: &str) -> Outcome {
        let exchanges = text.strip_prefix("$ ").ok_or("this does not start with a command")?;
        for exchange in exchanges.split("\n$ ") {
            let (command, expected) = exchange.split_once('\n').unwrap_or((exchange, ""));
            let (_, printed) = self.run(command);
            if printed.trim_end() != expected.trim_end() {
                return Err(format!("`{command}` prints:\n{printed}"));
            }
        }
        Ok(())
    }

    fn script(&mut self, script: &str) -> Outcome {
        let (has_passed, printed) = self.run(&format!("set -e\n{script}"));
        has_passed.then_some(()).ok_or_else(|| format!("`{}` fails:\n{printed}", script.trim()))
    }

    fn module(&mut self, text: &str) -> Outcome {
        let name = text.split([' ', ':']).nth(1).unwrap_or_default();
        self.save(&format!("{name}.mf"), text);
        self.session(&format!("$ metafront lint '{name}.mf'"))
    }

    /// The text is statements, or else members of a class.
    fn extended_java(&mut self, block: &Block, extension: &str) -> Outcome {
        if block.lead.starts_with("becomes") {
            let found = self.expansion.take().unwrap_or_default();
            let is_right = without_spaces(&found) == without_spaces(&block.text);
            return is_right.then_some(()).ok_or(format!("the expansion is:\n{found}"));
        }
        let mut errors = String::new();
        for (before, after) in [("class A { void f() {\n", "} }"), ("class A {\n", "}")] {
            let program = format!("{before}{}{after}", block.text);
            let run = self.sandbox.pipe(program, &format!("expand -t {extension} -"));
            if run.status == Some(0) && run.stderr.is_empty() {
                let output = run.succeeds();
                self.expansion = Some(output[before.len()..output.len() - after.len()].to_owned());
                return Ok(());
            }
            errors += &run.stderr;
        }
        Err(errors)
    }

    fn save(&self, name: &str, text: &str) {
        let path = self.sandbox.path(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
    }

    /// Whether `script` succeeds, and what it prints.
    fn run(&mut self, script: &str) -> (bool, String) {
        self.note_reading(script);
        let mut shell = shell_command(&self.sandbox, script);
        shell.env("HOME", self.sandbox.path(".home")).env("REPOSITORY", repository(""));
        shell.env("METAFRONT_CACHE_DIR", concat!(env!("CARGO_TARGET_TMPDIR"), "/cache"));
        let run = Run::from(shell.output().unwrap());
        (run.status == Some(0), String::from_utf8(run.stdout).unwrap())
    }

    /// A command leads to the files that it names, with or without their ending, and they to others.
    fn note_reading(&mut self, text: &str) {
        let is_named = |block: &mut &Block| {
            let name = block.file_name().unwrap();
            let stem = name.rsplit_once('.').map_or(name, |(stem, _)| stem);
            text.contains(name) || text.split(|it: char| !it.is_alphanumeric()).any(|it| it == stem)
        };
        for block in Vec::from_iter(self.unread.extract_if(.., is_named)) {
            self.note_reading(&block.text);
        }
    }
}

/// Other tools might install or fetch something, so they are never run unasked.
fn is_ours(command: &str) -> bool {
    command.split_whitespace().next() == Some("metafront")
}

fn without_spaces(text: &str) -> String {
    text.split_whitespace().collect()
}

#[test]
fn a_block_that_is_wrong_or_that_nothing_runs_is_found() {
    let fault = |text| follow(&Page::new("docs/reference/library/Pipe.md", text)).unwrap_err();
    for (text, expected) in [
        ("```\nx\n```", "Pipe.md:1: no test runs"),
        ("Run:\n\n    metafront lint", "Pipe.md:3: no test runs"),
        ("`A.mf`:\n```mf\nx\n```\n```console\n$ true\n```", "no command reads"),
        ("```console\n$ echo a\nb\n```", "prints:\na"),
        ("```sh\nmetafront lint Missing\nmetafront -h\n```", "fails"),
        ("```sh\ntrue\n```", "no test runs"),
        ("<!-- run: false -->", "fails"),
        ("```mf\nlanguage A { A[a] --> <B> ; }\n```", "undefined-name"),
        ("```java\nx |> ;\n```", "error[syntax]"),
        ("```java\nx |> f;\n```\nbecomes\n```java\ng(x);\n```", "the expansion is:\nf(x);"),
        ("<!-- from: Cargo.toml -->\n```toml\nnot there\n```", "does not hold"),
        ("<!-- tested in: Cargo.toml -->\n```sh\ntrue\n```", "does not hold"),
        ("<!-- no example: a sketch -->\n```mf\nx\n```", "does not hold"),
        ("<!-- not run: it is slow -->\n```sh\nmetafront lint\n```", "does not hold"),
    ] {
        assert!(fault(text).contains(expected), "{text}: {}", fault(text));
    }
}
