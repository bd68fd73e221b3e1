//! `--message-format sarif`

use serde_json::{Value, json};

use crate::support::Sandbox;

/// The one run of the one log on standard error.
fn check(sandbox: &Sandbox, arguments: &str, status: i32) -> Value {
    let run = sandbox.run(&format!("{arguments} --message-format sarif")).fails(status, &[]);
    let log: Value = serde_json::from_str(&run.stderr).unwrap();
    assert_eq!(log["version"], "2.1.0");
    let [run] = &log["runs"].as_array().unwrap()[..] else { panic!("{log}") };
    assert_eq!(run["invocations"][0]["executionSuccessful"], status != 2);
    for result in run["results"].as_array().unwrap() {
        let index = result["ruleIndex"].as_u64().unwrap() as usize;
        assert_eq!(run["tool"]["driver"]["rules"][index]["id"], result["ruleId"]);
    }
    run.clone()
}

#[test]
fn every_run_has_a_log() {
    let sandbox = Sandbox::with_words().file("in/a.txt", "1").file("in/b.txt", "2");
    let count =
        |arguments, status| check(&sandbox, arguments, status)["results"].as_array().unwrap().len();
    assert_eq!(count("lint Words", 0), 0);
    assert_eq!(count("parse -l Words in", 1), 2);
    assert_eq!(count("lint Absent", 2), 1);
}

#[test]
fn places_are_uris_and_code_points() {
    let text = "\u{FEFF}/* 𝄞 */ language A { A[a] --> a ; A[b] --> b <a> ; }";
    let sandbox = Sandbox::new().file("é#%:/A.mf", text);
    let run = check(&sandbox, "lint é#%:/A.mf", 1);
    assert_eq!(run["columnKind"], "unicodeCodePoints");
    let file = json!({ "uri": "%C3%A9%23%25%3A/A.mf" });
    let region = json!({ "startLine": 1, "startColumn": 47, "endLine": 1, "endColumn": 48 });
    let result = &run["results"][0];
    let place = json!({ "artifactLocation": file, "region": region });
    assert_eq!(result["locations"][0]["physicalLocation"], place);
    let replacement = json!({ "deletedRegion": region, "insertedContent": { "text": "A" } });
    let change = json!({ "artifactLocation": file, "replacements": [replacement] });
    assert_eq!(result["fixes"][0]["artifactChanges"], json!([change]));
}

#[test]
fn absolute_and_bundled_places_have_a_scheme() {
    let sandbox = Sandbox::new().file("A.mf", "language A extends Java { terminal Block = { b } }");
    let run = check(&sandbox, &format!("lint {}", sandbox.path("A.mf").display()), 1);
    let uri = |key: &str| {
        run["results"][0][key][0]["physicalLocation"]["artifactLocation"]["uri"].as_str().unwrap()
    };
    assert!(uri("locations").starts_with("file:///") && uri("locations").ends_with("/A.mf"));
    assert_eq!(uri("relatedLocations"), "metafront:/bundled/Java.mf");
}
