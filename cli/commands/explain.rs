//! `metafront explain`: prints what the manual says about a diagnostic's code, or lists the codes.

use clap::Args;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use metafront_preprocessor::Code;

use crate::report::{Reporter, explanation};

#[derive(Args)]
pub(crate) struct Explain {
    /// A code, such as specificity-clash [default: list them all]
    #[arg(value_parser = codes(), hide_possible_values = true)]
    code: Option<Code>,
}

fn codes() -> impl TypedValueParser<Value = Code> {
    PossibleValuesParser::new(Code::ALL.iter().map(|code| code.as_str())).try_map(|name| {
        Code::ALL.iter().copied().find(|code| code.as_str() == name).ok_or("there is no such code")
    })
}

pub(super) fn run(arguments: &Explain, reporter: &mut Reporter) {
    reporter.print(&arguments.code.map_or_else(index, render));
}

/// The section for a terminal: code is indented, not fenced.
fn render(code: Code) -> String {
    let mut text = format!("{}[{}]\n\n", code.severity().as_str(), code.as_str());
    let mut is_code = false;
    for line in explanation(code).lines() {
        if line.starts_with("```") {
            is_code = !is_code;
        } else {
            text.extend([if is_code && !line.is_empty() { "    " } else { "" }, line, "\n"]);
        }
    }
    text
}

/// Every code with its cause.
fn index() -> String {
    let line = |code: &Code| {
        format!("{:7}  {:17}  {}\n", code.severity().as_str(), code.as_str(), code.cause())
    };
    Code::ALL.iter().map(line).collect()
}
