//! Shows what a whole buffer expands to, through a command and the code action that offers it.

use gen_lsp_types::{
    CodeAction, CodeActionKind, CodeActionParams, CodeActionResponse, Command, ExecuteCommandParams,
};
use lsp_server::ErrorCode;
use serde_json::{Value, json};

use super::hover::cause;
use crate::lsp::protocol::{Answer, error, failed};
use crate::lsp::workspace::Program;

pub(crate) const SHOW_EXPANSION: &str = "metafront.showExpansion";
const TITLE: &str = "Show expansion";

pub(crate) fn code_actions(
    program: &mut Program,
    params: CodeActionParams,
) -> Answer<Option<Vec<CodeActionResponse>>> {
    let is_wanted = params.context.only.is_none_or(|only| only.contains(&CodeActionKind::Source));
    if !is_wanted || program.pipeline.is_none() {
        return Ok(Some(Vec::new()));
    }
    let command = Command {
        title: TITLE.to_owned(),
        tooltip: None,
        command: SHOW_EXPANSION.to_owned(),
        arguments: Some(vec![json!(program.document.uri)]),
    };
    Ok(Some(vec![match program.editor.abilities.action_literals {
        false => CodeActionResponse::Command(command),
        true => CodeActionResponse::CodeAction(CodeAction {
            title: TITLE.to_owned(),
            kind: Some(CodeActionKind::Source),
            command: Some(command),
            ..Default::default()
        }),
    }]))
}

pub(crate) fn show_expansion(
    program: &mut Program,
    params: ExecuteCommandParams,
) -> Answer<Option<Value>> {
    if params.command != SHOW_EXPANSION {
        let message = format!("there is no command `{}` for a program", params.command);
        return Err(error(ErrorCode::InvalidParams, message));
    }
    let (document, editor) = (program.document, program.editor);
    let name = document.path.file_name().unwrap_or_default().to_string_lossy();
    let refuse = |why: &str| failed(format!("cannot expand `{name}`, since {why}"));
    let (Some(pipeline), Some(expander)) = (program.pipeline, program.expander.as_deref_mut())
    else {
        return Err(refuse("no target of a metafront.toml has it as an input"));
    };
    if !program.is_current {
        return Err(refuse("one of its modules has errors"));
    }
    let map = (expander.source_map(document.name(), document.text.as_str(), program.is_pretty))
        .map_err(|errors| refuse(&cause(&errors)))?;

    let mut copy = std::path::PathBuf::from(&*name);
    if let Some(ending) = pipeline.target().file_endings().first() {
        copy.set_extension(ending);
    }
    let uri = (editor.read_only_copy(document, &copy.to_string_lossy(), map.output()))
        .map_err(|error| failed(format!("cannot write the expansion of `{name}`: {error}")))?;
    editor.show(&format!("the expansion of `{name}`"), &uri);
    Ok(Some(json!({ "text": map.output(), "uri": uri })))
}
