//! Takes a request to the handler for its method and its kind of document.

use std::collections::HashMap;

use gen_lsp_types::{Request, Uri};
use lsp_server::ErrorCode;
use serde::Deserialize;
use serde_json::Value;

use super::module::fixes::Linted;
use super::module::{Module, with_module};
use super::program::View;
use super::protocol::{Answer, Editor, error, failed};
use super::workspace::{DocumentKind, LanguageChoice, Program, Workspace};

type ProgramHandler = Box<dyn Fn(&mut Program, &Value) -> Answer<Value>>;
type ModuleHandler = Box<dyn Fn(&Module, &Value) -> Answer<Value>>;
type LintedHandler = Box<dyn Fn(&Linted, &Value) -> Answer<Value>>;

#[derive(Default)]
pub(super) struct Routes(HashMap<&'static str, Route>);

struct Route {
    check_params: fn(&Value) -> Answer<()>,
    program: Option<ProgramHandler>,
    module: Option<ModuleHandler>,
    linted: Option<LintedHandler>,
}

impl Routes {
    pub(super) fn program<R: Request + 'static>(
        mut self,
        handler: impl Fn(&mut Program, R::Params) -> Answer<R::Result> + 'static,
    ) -> Self {
        self.route::<R>().program =
            Some(Box::new(move |it, params| typed::<R>(params, |params| handler(it, params))));
        self
    }

    pub(super) fn module<R: Request + 'static>(
        mut self,
        handler: impl Fn(&Module, R::Params) -> Answer<R::Result> + 'static,
    ) -> Self {
        self.route::<R>().module =
            Some(Box::new(move |it, params| typed::<R>(params, |params| handler(it, params))));
        self
    }

    /// Serves programs and modules alike, from their syntax alone.
    pub(super) fn both<R: Request + 'static>(
        self,
        handler: fn(View, R::Params) -> R::Result,
    ) -> Self {
        self.program::<R>(move |it, params| Ok(handler(View::of_program(it), params))).module::<R>(
            move |it, params| Ok(handler(View::of_module(it.editor, it.document), params)),
        )
    }

    pub(super) fn linted<R: Request + 'static>(
        mut self,
        handler: fn(&Linted, R::Params) -> Answer<R::Result>,
    ) -> Self {
        self.route::<R>().linted =
            Some(Box::new(move |it, params| typed::<R>(params, |params| handler(it, params))));
        self
    }

    fn route<R: Request>(&mut self) -> &mut Route {
        let check_params = |params: &Value| read::<R::Params>(params).map(drop);
        let empty = Route { check_params, program: None, module: None, linted: None };
        self.0.entry(R::METHOD.as_str()).or_insert(empty)
    }

    /// `None` if the answer has to wait for a task.
    pub(super) fn answer(
        &self,
        editor: &Editor,
        workspace: &Workspace,
        lsp_server::Request { method, params, .. }: &lsp_server::Request,
    ) -> Option<Answer<Value>> {
        let Some(route) = self.0.get(method.as_str()) else {
            let message = format!("there is no method `{method}`");
            return Some(Err(error(ErrorCode::MethodNotFound, message)));
        };
        let uri = match (route.check_params)(params).and_then(|()| subject(params)) {
            Ok(uri) => uri,
            Err(error) => return Some(Err(error)),
        };
        let unserved = || match params.get("command") {
            Some(_) => Err(failed(format!("{uri} is no open program in a known language"))),
            None => Ok(Value::Null),
        };
        let Some(document) = editor.documents.get(&uri) else { return Some(unserved()) };
        let answer = match (workspace.kind(&uri)?, route) {
            (
                DocumentKind::Program(choice @ LanguageChoice { engine: Some(engine), .. }),
                Route { program: Some(handler), .. },
            ) => engine.serve(editor, document, choice, |it| handler(it, params)),
            (DocumentKind::Module(..), Route { linted: Some(handler), .. }) => {
                let problems = workspace.problems()?.into_iter().map(|(it, _)| it).collect();
                Some(handler(&Linted { editor, document, problems }, params))
            }
            (DocumentKind::Module(lints, path), Route { module: Some(handler), .. }) => {
                let serve = |it: &Module| handler(it, params);
                Some(with_module(editor, workspace, document, lints, path, serve))
            }
            (DocumentKind::Bundled(original), Route { module: Some(handler), .. }) => {
                let copy = Module::of_copy(editor, document, original, workspace.options.limits);
                Some(handler(&copy, params))
            }
            _ => None,
        };
        Some(answer.unwrap_or_else(unserved))
    }
}

/// The document that a request is about.
pub(super) fn subject(params: &Value) -> Answer<Uri> {
    match params.pointer("/textDocument/uri").or(params.pointer("/arguments/0")) {
        Some(uri) => read(uri),
        None => Err(error(ErrorCode::InvalidParams, "the URI of a document is missing")),
    }
}

fn read<'v, T: Deserialize<'v>>(params: &'v Value) -> Answer<T> {
    T::deserialize(params).map_err(|cause| error(ErrorCode::InvalidParams, cause.to_string()))
}

fn typed<R: Request>(
    params: &Value,
    handler: impl FnOnce(R::Params) -> Answer<R::Result>,
) -> Answer<Value> {
    let result = handler(read(params)?)?;
    serde_json::to_value(result).map_err(|cause| error(ErrorCode::InternalError, cause.to_string()))
}
