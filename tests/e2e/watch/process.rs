//! The watcher as a process: signals, streams, the system's limits, and rest.

use std::process::Stdio;

use super::{MODES, Watcher, project, tree};

#[test]
fn a_signal_ends_it_cleanly_even_while_a_source_is_broken() {
    for (mode, signal) in MODES.iter().flat_map(|mode| [(mode, "INT"), (mode, "TERM")]) {
        let mut watcher = Watcher::start(project().file("src/b.words", "("), mode);
        watcher.signal(signal);
        assert_eq!(watcher.end().code(), Some(0));
    }
}

#[test]
fn a_signal_cuts_a_long_build_short_and_tears_no_file() {
    const FILES: usize = 500;
    for signal in ["INT", "TERM"] {
        let sandbox = project().file("src/a.words", "!a ".repeat(3000));
        for index in 1..FILES {
            let copy = sandbox.path(format!("src/{index}.words"));
            std::fs::hard_link(sandbox.path("src/a.words"), copy).unwrap();
        }
        let mut watcher = Watcher::spawn(sandbox.command("watch -j 1 --exec >ran"), sandbox);
        watcher.until("it writes", || watcher.sandbox.path("out").exists());
        watcher.signal(signal);
        assert_eq!(watcher.end().code(), Some(0));

        let outputs = tree(&watcher.sandbox.path("out"));
        assert!(outputs.len() < FILES, "the build ran to its end");
        let whole = "(a a) ".repeat(3000);
        assert!(outputs.iter().all(|(name, text)| name.ends_with(".txt") && *text == whole));
        assert!(!watcher.sandbox.path("ran").exists());
    }
}

#[test]
fn it_works_on_when_nobody_reads_its_output() {
    let sandbox = project();
    let mut command = sandbox.command("watch --exec pwd");
    command.env("METAFRONT_CACHE_DIR", sandbox.path("cache")).stdin(Stdio::null());
    let mut child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    drop((child.stdout.take(), child.stderr.take()));
    let mut watcher = Watcher { child, sandbox, heard: 0 };
    for word in ["b", "c", "d"] {
        watcher.write("src/a.words", word);
        watcher.outputs(&[("a.txt", word)]);
    }
    watcher.signal("TERM");
    assert_eq!(watcher.end().code(), Some(0));
}

#[test]
fn json_is_one_diagnostic_on_each_line_and_sarif_is_refused() {
    let sandbox = project().file("src/b.words", "(");
    let mut watcher = Watcher::spawn(sandbox.command("watch --message-format json"), sandbox);
    watcher.says("\n");
    watcher.write("src/a.words", "b");
    watcher.outputs(&[("a.txt", "b")]);
    for line in watcher.log().lines() {
        assert_eq!(serde_json::from_str::<serde_json::Value>(line).unwrap()["code"], "syntax");
    }
    _ = project().run("watch --message-format sarif").fails(2, &["`human` or `json`"]);
}

#[test]
fn the_cap_on_errors_counts_each_round_anew() {
    let mut watcher = Watcher::start(project(), "watch --max-errors 1");
    for text in ["(", "( a", "( a b"] {
        watcher.write("src/a.words", text);
        watcher.says(&format!("1 | {text}\n"));
    }
}

#[cfg(target_os = "linux")]
mod linux {
    use std::fs;
    use std::process::Command;
    use std::thread::sleep;
    use std::time::Duration;

    use super::{Watcher, project};

    /// The lines about each of the watcher's threads that hold `key`.
    fn thread_status(watcher: &Watcher, key: &str) -> Vec<String> {
        let threads = fs::read_dir(format!("/proc/{}/task", watcher.child.id())).unwrap().flatten();
        let all: String =
            threads.flat_map(|it| fs::read_to_string(it.path().join("status"))).collect();
        all.lines().filter(|line| line.contains(key)).map(str::to_owned).collect()
    }

    #[test]
    fn at_rest_no_thread_runs_whatever_it_wrote_itself() {
        // The log and the state lie in a watched folder, and an error is waiting for its cure.
        let mut watcher = Watcher::start(project().file("src/b.words", "("), "watch --exec true");
        watcher.write("src/a.words", "b");
        watcher.says("watching");
        watcher.says("1 written");
        watcher.until("it sleeps for a second on end", || {
            let switches = thread_status(&watcher, "ctxt_switches");
            sleep(Duration::from_secs(1));
            thread_status(&watcher, "State:").iter().all(|state| state.contains("sleeping"))
                && thread_status(&watcher, "ctxt_switches") == switches
        });
        assert_eq!(watcher.log().matches("error[").count(), 1, "{}", watcher.log());
        assert_eq!(watcher.log().matches("written").count(), 2, "{}", watcher.log());
    }

    #[test]
    fn an_overflowed_queue_loses_no_change_and_no_new_folder() {
        let watcher = Watcher::start(project(), "watch");
        let capacity = fs::read_to_string("/proc/sys/fs/inotify/max_queued_events").unwrap();
        watcher.signal("STOP");
        watcher.until("it has stopped", || {
            thread_status(&watcher, "State:").iter().all(|state| state.contains("stopped"))
        });
        // Equal events in a row would be merged.
        let noise = ["src/one", "src/two"].map(|it| fs::File::create(watcher.sandbox.path(it)));
        for index in 0..=capacity.trim().parse().unwrap() {
            noise[index % 2].as_ref().unwrap().set_len(0).unwrap();
        }
        watcher.shell("rm src/a.words");
        watcher.write("src/p/b.words", "b");
        watcher.signal("CONT");
        watcher.outputs(&[("p/b.txt", "b")]);
        watcher.write("src/p/b.words", "c");
        watcher.outputs(&[("p/b.txt", "c")]);
    }

    /// A user namespace has limits of its own, so the machine's stay as they are.
    #[test]
    fn at_a_limit_of_inotify_it_says_so_and_polls() {
        let limited = |limit: &str, value: usize, program: &str| {
            let script = format!("echo {value} > /proc/sys/user/max_inotify_{limit}; exec \"$@\"");
            let mut command = Command::new("unshare");
            command.args(["-Ur", "sh", "-ec", &script, "sh", program, "watch"]);
            command
        };
        if !limited("watches", 0, "true").output().is_ok_and(|run| run.status.success()) {
            return eprintln!("skipped: this system gives us no user namespace");
        }
        for (limit, value) in [("instances", 0), ("watches", 0), ("watches", 4)] {
            let command = limited(limit, value, env!("CARGO_BIN_EXE_metafront"));
            let mut watcher = Watcher::spawn(command, project()).ready();
            for word in ["b", "c"] {
                watcher.write("src/p/q/r/s/b.words", word);
                watcher.outputs(&[("a.txt", "(a a)"), ("p/q/r/s/b.txt", word)]);
            }
            watcher.says("warning[limit]");
            watcher.says(&format!("fs.inotify.max_user_{limit}"));
        }
    }
}
