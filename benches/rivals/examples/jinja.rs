//! `jinja TEMPLATE DATA OUTPUT` renders JSON with MiniJinja, as `metafront render` does.

use std::{env, fs};

use minijinja::{Environment, Value};

fn main() {
    let [_, template, data, output] = &env::args().collect::<Vec<_>>()[..] else {
        panic!("usage: jinja TEMPLATE DATA OUTPUT")
    };
    let data: Value = serde_json::from_str(&fs::read_to_string(data).unwrap()).unwrap();
    let text = Environment::new().render_str(&fs::read_to_string(template).unwrap(), data);
    fs::write(output, text.unwrap()).unwrap();
}
