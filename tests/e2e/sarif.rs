//! `--message-format sarif`

use serde_json::{Value, json};

use crate::support::{Run, Sandbox};

/// The one run of the one log on standard error, which has all that GitHub's code scanning requires.
#[track_caller]
fn log(run: Run, status: i32) -> Value {
    let mut log: Value = serde_json::from_str(&run.fails(status, &[]).stderr).unwrap();
    assert_eq!(log["version"], "2.1.0");
    let [run] = &mut log["runs"].as_array_mut().unwrap()[..] else { panic!("not one run") };
    assert_eq!(run["invocations"][0]["executionSuccessful"], status != 2);
    let has_text = |it: &Value| it["text"].as_str().is_some_and(|it| !it.is_empty());
    let rules = list(&run["tool"]["driver"]["rules"]);
    for rule in rules {
        assert!(
            ["shortDescription", "fullDescription", "help"].iter().all(|it| has_text(&rule[it]))
        );
    }
    for result in list(&run["results"]) {
        assert_eq!(rules[result["ruleIndex"].as_u64().unwrap() as usize]["id"], result["ruleId"]);
        assert!(has_text(&result["message"]) && list(&result["locations"]).len() == 1, "{result}");
        assert!(result["partialFingerprints"]["primaryLocationLineHash"].is_string());
        for place in list(&result["locations"]).iter().chain(list(&result["relatedLocations"])) {
            let place = &place["physicalLocation"];
            let uri = place["artifactLocation"]["uri"].as_str().unwrap();
            assert!(
                uri.starts_with("file:///") || !uri.contains(':') && !uri.contains(".."),
                "{uri}"
            );
            let bounds = ["startLine", "startColumn", "endLine", "endColumn"];
            assert!(bounds.iter().all(|it| place["region"][it].as_u64() >= Some(1)), "{place}");
        }
    }
    run.take()
}

#[track_caller]
fn check(sandbox: &Sandbox, arguments: &str, status: i32) -> Value {
    log(sandbox.run(&format!("{arguments} --message-format sarif")), status)
}

fn list(value: &Value) -> &[Value] {
    value.as_array().unwrap()
}

fn notifications(run: &Value) -> &[Value] {
    list(&run["invocations"][0]["toolExecutionNotifications"])
}

fn artifact(result: &Value) -> &Value {
    &result["locations"][0]["physicalLocation"]["artifactLocation"]
}

#[test]
fn every_run_has_a_log() {
    let sandbox = Sandbox::with_words().file("in/a.txt", "1").file("in/b.txt", "2");
    let count =
        |arguments, status| check(&sandbox, arguments, status)["results"].as_array().unwrap().len();
    assert_eq!(count("lint Words", 0), 0);
    assert_eq!(count("parse -l Words in", 1), 2);
}

#[test]
fn a_diagnostic_without_a_file_is_a_notification() {
    let run = check(&Sandbox::new(), "lint Absent", 2);
    let ([], [notification]) = (list(&run["results"]), notifications(&run)) else {
        panic!("{run}")
    };
    assert_eq!(notification["associatedRule"]["id"], "undefined-name");
    assert!(notification["message"]["text"].as_str().unwrap().contains("Absent"));
}

#[test]
fn a_whole_file_an_empty_one_and_standard_input_have_regions() {
    let run = check(&Sandbox::initialized(), "build --check", 1);
    assert_eq!(run["results"][0]["ruleId"], "out-of-date");
    let sandbox = Sandbox::new().file("empty.json", "");
    assert_eq!(list(&check(&sandbox, "parse -l Json empty.json", 1)["results"]).len(), 1);
    let run = log(sandbox.pipe("[", "parse -l Json - --message-format sarif"), 1);
    assert_eq!(artifact(&run["results"][0])["description"]["text"], "standard input");
}

#[test]
fn places_are_uris_and_code_points() {
    let text = "\u{FEFF}/* 𝄞 */ language A { A[a] --> a ; A[b] --> b <a> ; }";
    let sandbox = Sandbox::new().file("é#%:/A.mf", text);
    let run = check(&sandbox, "lint é#%:/A.mf", 1);
    assert_eq!(run["columnKind"], "unicodeCodePoints");
    let file = json!({ "uri": "%C3%A9%23%25%3A/A.mf", "uriBaseId": "%SRCROOT%" });
    let region = json!({ "startLine": 1, "startColumn": 47, "endLine": 1, "endColumn": 48 });
    let result = &run["results"][0];
    let place = json!({ "artifactLocation": file, "region": region });
    assert_eq!(result["locations"][0]["physicalLocation"], place);
    let replacement = json!({ "deletedRegion": region, "insertedContent": { "text": "A" } });
    let change = json!({ "artifactLocation": file, "replacements": [replacement] });
    assert_eq!(result["fixes"][0]["artifactChanges"], json!([change]));
}

#[test]
fn a_place_in_a_bundled_module_is_given_in_words() {
    let sandbox = Sandbox::new().file("A.mf", "language A extends Java { terminal Block = { b } }");
    let result = &check(&sandbox, "lint A.mf", 1)["results"][0];
    assert_eq!(result["relatedLocations"], json!([]));
    assert!(result["message"]["text"].as_str().unwrap().contains("\nat <bundled>/Java.mf:"));
}

#[test]
fn paths_start_at_the_root_of_the_repository_or_else_are_absolute() {
    let sandbox = Sandbox::new().file("repository/.git/HEAD", "").file("outside.json", "");
    let sandbox = sandbox.file("repository/a.json", "").file("repository/part/b.json", "");
    let absolute = sandbox.path("repository/a.json");
    let mut command = sandbox.command("parse -l Json --message-format sarif ../a.json ./b.json");
    command.arg(absolute).arg("../../outside.json").current_dir(sandbox.path("repository/part"));
    let run = log(command.output().unwrap().into(), 1);
    let root = run["originalUriBaseIds"]["%SRCROOT%"]["uri"].as_str().unwrap();
    let outside = format!("{}outside.json", root.strip_suffix("repository/").unwrap());
    let uris = Vec::from_iter(list(&run["results"]).iter().map(|it| &artifact(it)["uri"]));
    assert_eq!(uris, ["a.json", "part/b.json", "a.json", &outside]);
}

#[test]
fn warnings_past_the_limit_of_code_scanning_are_notifications() {
    let noisy = format!("class A {{ void f() {{\n{} }} }}", "é |> g().h; ".repeat(25_001));
    let sandbox = Sandbox::new().file("in/A.xjava", noisy).file("in/B.xjava", ")");
    let run = check(&sandbox, "expand -t Pipe in -o out", 1);
    let (results, surplus) = (list(&run["results"]), notifications(&run));
    assert_eq!((results.len(), surplus.len()), (25_000, 2));
    assert_eq!(results[0]["ruleId"], "syntax");
    let last = &surplus[1]["locations"][0]["physicalLocation"]["region"];
    assert_eq!(last["startColumn"], 25_000 * 12 + 6);
}
