//! What docs/guide/editors.md says of the debugger, and the settings for Helix.

use std::io::{Read, Write};
use std::process::Stdio;
use std::sync::mpsc;
use std::time::Duration;
use std::{fs, thread};

use crate::jdk;
use crate::manual::{self, Page};
use crate::support::{Sandbox, repository};

/// Replays a session of jdb: types what follows each prompt, and waits for each other line.
fn check_jdb(project: &Sandbox, session: &str) {
    let (arguments, exchanges) = session.strip_prefix("$ jdb ").unwrap().split_once('\n').unwrap();
    let mut jdb = jdk::tool("jdb");
    jdb.arg("-J-Duser.language=en").args(arguments.split(' ')).current_dir(project.path(""));
    // It may complain of the end of its input while it still prints a prompt.
    jdb.stderr(Stdio::null());
    let mut jdb = jdb.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    let (mut keyboard, mut screen) = (jdb.stdin.take().unwrap(), jdb.stdout.take().unwrap());
    let (sender, chunks) = mpsc::channel();
    thread::spawn(move || {
        let mut chunk = [0; 4096];
        while let Ok(length @ 1..) = screen.read(&mut chunk) {
            _ = sender.send(String::from_utf8_lossy(&chunk[..length]).into_owned());
        }
    });

    let mut unread = String::new();
    for line in exchanges.lines() {
        if let Some(command) = line.strip_prefix("> ").or(line.strip_prefix("main[1] ")) {
            writeln!(keyboard, "{command}").unwrap();
            continue;
        }
        while !unread.contains(line) {
            let chunk = chunks.recv_timeout(Duration::from_secs(60));
            unread += &chunk.unwrap_or_else(|_| panic!("no {line:?} in:\n{unread}"));
        }
        unread = unread.split_once(line).unwrap().1.to_owned();
    }
    drop(keyboard);
    jdb.wait().unwrap();
}

#[test]
fn the_manuals_session_of_jdb_is_right() {
    let (page, project) = (Page::read("docs/guide/editors.md"), Sandbox::initialized());
    let compile = page.block("console").lines().next().unwrap().trim_start_matches("$ ");
    assert_eq!(manual::shell(&project, compile), "");
    check_jdb(&project, page.block("jdb"));
}

#[test]
fn the_debugger_sees_fresh_names_and_no_code_where_it_has_moved_from() {
    let program = "class Main {
        public static void main(String[] names) {
            reserve (\"printer\") {
                defer {
                    System.gc();
                }
                System.gc();
                System.gc();
                System.gc();
                System.gc();
            }
        }
        static void acquire(String name) { }
        static void release(String name) { }
    }";
    let settings = "[[target]]\nuse = ['Defer', 'Reserve']\ninput = 'src'\noutput = 'out'";
    let project = Sandbox::new().file("metafront.toml", settings).file("src/Main.xjava", program);
    assert_eq!(manual::shell(&project, "metafront javac -- -g -d classes"), "");
    let session = "$ jdb -classpath classes Main\n\
        > stop at Main:7\n\
        > run\n\
        Main.main(), line=7\n\
        main[1] locals\n\
        held1 = \"printer\"\n\
        main[1] stop at Main:5\n\
        No code at line 5";
    check_jdb(&project, session);
}

#[test]
fn helix_starts_the_server_for_both_languages() {
    let text = fs::read_to_string(repository("editors/helix/languages.toml")).unwrap();
    let settings: toml::Table = text.parse().unwrap();
    let server = &settings["language-server"]["metafront"];
    let command = [&server["command"], &server["args"][0]].map(|it| it.as_str().unwrap()).join(" ");
    let help = manual::shell(&Sandbox::new(), &format!("{command} --help"));
    assert!(help.contains("Usage: metafront lsp"), "{help}");

    let languages = settings["language"].as_array().unwrap();
    let first = |language: &toml::Value, key| language[key][0].as_str().unwrap().to_owned();
    let served: Vec<_> = languages
        .iter()
        .map(|language| ["file-types", "roots", "language-servers"].map(|key| first(language, key)))
        .collect();
    assert_eq!(served, ["mf", "xjava"].map(|ending| [ending, "metafront.toml", "metafront"]));
}
