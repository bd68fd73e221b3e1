//! Refuses an output folder that would overwrite or feed the input of any target.

use metafront_languages::{Code, Diagnostic};

use super::read::PlacedTarget;
use crate::files::resolve;
use crate::{Error, shortened};

/// Folders are compared by where they really are, whether they exist or not.
pub(super) fn check(targets: &[PlacedTarget]) -> Result<(), Error> {
    let inputs: Vec<_> = targets.iter().map(|it| (resolve(&it.target.input), &it.input)).collect();
    let errors = targets.iter().filter_map(|writer| {
        let output = resolve(&writer.target.output);
        let (input, input_site) = (inputs.iter())
            .find(|(input, _)| output.starts_with(input) || input.starts_with(&output))?;
        let relation = match (output.starts_with(input), input.starts_with(&output)) {
            (true, true) => "is also an input",
            (true, false) => "is inside an input",
            (false, _) => "holds an input",
        };
        let error = Diagnostic::new(Code::Io, format!("this output folder {relation}"))
            .at(writer.output.clone(), format!("this is {}", shortened(&output).display()))
            .also((*input_site).clone(), format!("this is {}", shortened(input).display()))
            .note("outputs could overwrite sources, or be read as sources by the next build");
        Some(Error::usage(error))
    });
    errors.reduce(Error::and).map_or(Ok(()), Err)
}
