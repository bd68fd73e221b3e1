//! Renders more and more records, beside MiniJinja on the same output.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use fastrand::Rng;
use serde_json::{Value, json};

use crate::goals::{Goals, show, show_time};
use crate::measure::{in_turns, peak_megabytes, seconds};
use crate::scratch::Scratch;
use crate::{IS_TRIAL, REPOSITORY};

const SIZES: [usize; 3] = if IS_TRIAL { [10, 100, 1000] } else { [1000, 10_000, 100_000] };
const PASSES: usize = 5;

const OURS: &str = r#"template Model {
  data { fields: [ { name: string, type: string } ] };
  template Field(field): Java <Member*> <<
    private <%Identifier: field.type%> <%Identifier: field.name%>;
    public <%Identifier: field.type%> <%Identifier: "get" capitalized(field.name)%>() {
      return <%Identifier: field.name%>;
    }
    public void <%Identifier: "set" capitalized(field.name)%>(<%Identifier: field.type%> value) {
      <%Identifier: field.name%> = value;
    }
  >>
  file "Model.java": Java <<
    class Model { <%Member* for field in data.fields%> <%Field(field)%> <%end%> }
  >>
}"#;

const THEIRS: &str = "class Model {
{%- for field in fields %}
    private {{ field.type }} {{ field.name }};
    public {{ field.type }} get{{ field.name | capitalize }}() {
        return {{ field.name }};
    }
    public void set{{ field.name | capitalize }}({{ field.type }} value) {
        {{ field.name }} = value;
    }
{%- endfor %}
}

";

pub(crate) fn run(scratch: &Scratch, goals: &mut Goals) {
    let (mut ours, mut theirs) = (scratch.metafront("render"), Command::new(build_rival()));
    let (data, output) = (scratch.path("model.json"), scratch.path("Model.java"));
    let rendered = scratch.path("rendered/Model.java");
    ours.arg(scratch.write("Model.mf", OURS)).arg(&data).args(["-o", "rendered"]);
    theirs.arg(scratch.write("Model.jinja", THEIRS)).args([&data, &output]);

    let mut previous = None;
    for size in SIZES {
        scratch.write("model.json", &model(size).to_string());
        let [time, rival] = in_turns(
            PASSES,
            [&mut || afresh(&mut ours, &rendered), &mut || afresh(&mut theirs, &output)],
        );
        let memory = peak_megabytes(&ours);
        let is_same = fs::read(&rendered).unwrap() == fs::read(&output).unwrap();
        assert!(is_same, "the outputs for {size} records differ");

        show_time(&format!("{size} records, metafront"), time);
        show_time(&format!("{size} records, MiniJinja"), rival);
        show(&format!("{size} records, metafront's memory"), memory, "MB");
        show(&format!("{size} records, MiniJinja's memory"), peak_megabytes(&theirs), "MB");
        if let Some((time_before, memory_before)) = previous.replace((time, memory)) {
            goals.at_most(&format!("growth of time to {size}"), time / time_before, 15.0);
            goals.at_most(&format!("growth of memory to {size}"), memory / memory_before, 12.0);
        }
        if SIZES.last() == Some(&size) {
            goals.at_most("time against MiniJinja", time / rival, 3.0);
        }
    }
}

/// metafront would not write an output that is there already.
fn afresh(command: &mut Command, output: &Path) -> f64 {
    _ = fs::remove_file(output);
    seconds(command)
}

fn model(size: usize) -> Value {
    let mut random = Rng::with_seed(1);
    let field = |index| {
        let word = String::from_iter((0..random.usize(3..12)).map(|_| random.lowercase()));
        let of_type = random.choice(["String", "Integer", "Object"]);
        json!({ "name": format!("{word}{index}"), "type": of_type })
    };
    json!({ "fields": Value::from_iter((0..size).map(field)) })
}

fn build_rival() -> PathBuf {
    let (profile, folder) = if IS_TRIAL { ("dev", "debug") } else { ("release", "release") };
    let target = Path::new(REPOSITORY).join("target/rivals");
    let mut cargo = Command::new(env!("CARGO"));
    cargo.args(["build", "--quiet", "--locked", "--example", "jinja", "--profile", profile]);
    cargo
        .arg("--target-dir")
        .arg(&target)
        .current_dir(Path::new(REPOSITORY).join("benches/rivals"));
    assert!(cargo.status().unwrap().success());
    target.join(folder).join("examples/jinja")
}
