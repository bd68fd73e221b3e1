//! Parses JSON beside serde_json.

use std::fs;
use std::hint::black_box;
use std::path::Path;
use std::time::Instant;

use fastrand::Rng;
use serde::de::{DeserializeOwned, IgnoredAny};
use serde_json::{Value, json};

use crate::IS_TRIAL;
use crate::goals::{Goals, show};
use crate::measure::{in_turns, megabytes, seconds};
use crate::scratch::Scratch;

const RECORDS: usize = if IS_TRIAL { 100 } else { 100_000 };
const PASSES: usize = 7;

pub(crate) fn run(scratch: &Scratch, _: &mut Goals) {
    let mut random = Rng::with_seed(1);
    let records = Value::from_iter((0..RECORDS).map(|_| record(&mut random)));
    let file = scratch.write("records.json", &format!("{records:#}"));
    let mut ours =
        || seconds(scratch.metafront("parse").args(["-q", "-j", "1", "-l", "Json"]).arg(&file));
    // This fills the cache.
    ours();
    let [checking, building, ours] = in_turns(
        PASSES,
        [&mut || rival::<IgnoredAny>(&file), &mut || rival::<Value>(&file), &mut ours],
    );

    for (name, seconds) in [
        ("serde_json, checking only", checking),
        ("serde_json, building a Value", building),
        ("metafront, whole process", ours),
    ] {
        show(name, seconds, &format!("s, {:.0} MB/s", megabytes(&file) / seconds));
    }
    show("speed against checking only", checking / ours, "times");
    show("speed against building a Value", building / ours, "times");
}

fn record(random: &mut Rng) -> Value {
    let mut word = || String::from_iter((0..random.usize(3..12)).map(|_| random.lowercase()));
    json!({
        "name": word(),
        "note": format!("{} \"{}\"\n{} é", word(), word(), word()),
        "tags": [word(), word(), word()],
        "id": random.u32(..),
        "place": { "x": random.f64(), "y": -random.f64() },
        "active": random.bool(),
        "parent": null,
    })
}

/// The seconds that serde_json takes to read a file as a `T`, without dropping it.
fn rival<T: DeserializeOwned>(file: &Path) -> f64 {
    let start = Instant::now();
    let _parsed: T = black_box(serde_json::from_str(&fs::read_to_string(file).unwrap()).unwrap());
    start.elapsed().as_secs_f64()
}
