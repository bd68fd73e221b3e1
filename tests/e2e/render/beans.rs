//! One model, three languages: `examples/beans`.

use serde_json::{Value, json};

use crate::manual::shell;
use crate::support::Sandbox;

const RENDER: &str = "render Beans.mf model.json -o out";
const NOTE: &str =
    "*/ int x; /* \\u002a\\u002f C:\\users\n@deprecated </p><script>\"a\" & 'b' ]]> --> \r\té";

fn example(classes: &Value) -> Sandbox {
    Sandbox::copy_of("examples/beans").file("model.json", json!({ "classes": classes }).to_string())
}

#[test]
fn javac_and_xmllint_accept_the_files_and_the_note_stays_text() {
    let sandbox = example(&json!([
        { "name": "Person", "note": NOTE, "fields": [{ "name": "age", "type": "int" }] },
        { "name": "Empty", "note": "\0\u{FFFF}", "fields": [] },
        { "name": "Plain", "note": "", "fields": [] },
    ]));
    sandbox.run("lint Beans.mf").succeeds();
    sandbox.run(RENDER).succeeds();
    let files = |class| ["java", "xhtml", "xsd"].map(|ending| format!("{class}.{ending}"));
    assert_eq!(sandbox.files("out"), ["Empty", "Person", "Plain"].map(files).concat());

    let script = "javac -encoding UTF-8 -Xlint:all -Werror -d classes out/*.java \
                  && javap -private classes/Person.class";
    let members = shell(&sandbox, script);
    assert_eq!(
        Vec::from_iter(members.lines().filter_map(|line| line.strip_prefix("  "))),
        [
            "private int age;",
            "public Person();",
            "public int getAge();",
            "public void setAge(int);"
        ]
    );
    let comment = "/** &#42;/ int x; /&#42; &#92;u002a&#92;u002f C:&#92;users\n * &#64;deprecated \
                   &lt;/p&gt;&lt;script&gt;\"a\" &amp; 'b' ]]&gt; --&gt; \n * \té */\npublic class";
    assert!(sandbox.text("out/Person.java").starts_with(comment));

    let xmllint = |arguments: &str| shell(&sandbox, &format!("xmllint --nonet {arguments}"));
    assert_eq!(xmllint("--noout out/*.xsd out/*.xhtml"), "");
    for (class, note) in [("Person", NOTE), ("Empty", "\u{FFFD}\u{FFFD}"), ("Plain", "")] {
        for (ending, element) in [("xsd", "documentation"), ("xhtml", "p")] {
            let path = format!("concat(//*[local-name()='{element}'], '.')");
            let text = xmllint(&format!("--xpath \"{path}\" out/{class}.{ending}"));
            assert_eq!(text.trim_end(), format!("{note}."));
        }
    }
}

#[test]
fn the_schemas_validate_documents() {
    let sandbox = Sandbox::copy_of("examples/beans")
        .file("marker.xml", "<Marker/>")
        .file("good.xml", "<Person><age>7</age><nicknames/></Person>")
        .file("bad.xml", "<Person><age>old</age><nicknames/></Person>");
    sandbox.run(RENDER).succeeds();
    let status = |class, file| {
        let xmllint = format!("xmllint --nonet --noout --schema out/{class}.xsd {file}.xml");
        shell(&sandbox, &format!("{xmllint} 2>/dev/null; echo $?"))
    };
    assert_eq!(status("Marker", "marker"), "0\n");
    assert_eq!(status("Person", "good"), "0\n");
    assert_eq!(status("Person", "bad"), "3\n");
}

#[test]
fn a_name_that_does_not_fit_is_an_error_and_no_file_is_written() {
    for name in ["Shop-Client", "class", "../Up"] {
        let sandbox =
            example(&json!([{ "name": "Fine", "fields": [] }, { "name": name, "fields": [] }]));
        let before = sandbox.files(".");
        let phrases = ["bad-data", "data.classes[1].name", name, "model.json:1:", "Beans.mf:"];
        _ = sandbox.run(RENDER).fails(1, &phrases);
        assert_eq!(sandbox.files("."), before);
    }
}

#[test]
fn lint_finds_a_missing_bracket_in_a_branch_that_no_data_takes() {
    let sandbox = |call| {
        let module = format!(
            r#"template Never {{ file "A.java": Java << class A {{ int a =
               <%Expression if "a" == "b"%> {call} <%else%> 0 <%end%>; }} >> }}"#
        );
        Sandbox::new().file("Never.mf", module)
    };
    sandbox("f(1)").run("lint Never.mf").succeeds();
    _ = sandbox("f(1").run("lint Never.mf").fails(1, &["template-syntax", "Never.mf:2:"]);
}
