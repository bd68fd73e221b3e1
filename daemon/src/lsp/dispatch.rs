//! Takes a request to the handler for its method and its kind of document.

use std::collections::HashMap;
use std::path::Path;

use gen_lsp_types::{Request, Uri};
use lsp_server::ErrorCode;
use metafront_languages::{Diagnostic, Source};
use metafront_preprocessor::editing::Finder;
use serde::Deserialize;
use serde_json::Value;

use super::context::{Answer, Module, Program, error, failed};
use super::protocol::document::Document;
use super::protocol::editor::Editor;
use super::workspace::Workspace;
use super::workspace::classifier::{Reading, Role, Trust};
use super::workspace::task::Recipe;

type ProgramHandler = Box<dyn Fn(&mut Program, &Value) -> Answer<Value>>;
type ModuleHandler = Box<dyn Fn(&Module, &Value) -> Answer<Value>>;
type LintedHandler = Box<dyn Fn(&Linted, &Value) -> Answer<Value>>;

/// An open module, once all that is open has been checked as it is now.
pub(super) struct Linted<'a> {
    pub(super) editor: &'a Editor,
    pub(super) document: &'a Document,
    /// Those of all modules.
    pub(super) problems: Vec<&'a Diagnostic>,
}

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
        handler: fn(&mut Program, R::Params) -> Answer<R::Result>,
    ) -> Self {
        self.route::<R>().program =
            Some(Box::new(move |it, params| typed::<R>(params, |params| handler(it, params))));
        self
    }

    pub(super) fn module<R: Request + 'static>(
        mut self,
        handler: fn(&Module, R::Params) -> Answer<R::Result>,
    ) -> Self {
        self.route::<R>().module =
            Some(Box::new(move |it, params| typed::<R>(params, |params| handler(it, params))));
        self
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

    /// `None` if the answer has to wait for a job.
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
        let answer = match (workspace.role(&uri)?, route) {
            (
                Role::Program(Reading { engine: Some(engine), layout, trust }),
                Route { program: Some(handler), .. },
            ) => {
                let is_current = !matches!(trust, Trust::Suspended(_));
                engine.serve(editor, document, *layout, is_current, |it| handler(it, params))
            }
            (Role::Module(..), Route { linted: Some(handler), .. }) => {
                let problems = workspace.problems()?.into_iter().map(|(it, _)| it).collect();
                Some(handler(&Linted { editor, document, problems }, params))
            }
            (Role::Module(lints, path), Route { module: Some(handler), .. }) => {
                Some(with_module(editor, workspace, document, lints, path, |it| {
                    handler(it, params)
                }))
            }
            (Role::Bundled(original), Route { module: Some(handler), .. }) => {
                // A copy that another build has made may differ.
                let is_same = original.text() == document.text.as_str();
                let source = if is_same { original.clone() } else { buffer(document) };
                let (roots, limits) = (vec![source.clone()], workspace.options.limits);
                let finder = &Vec::new();
                Some(handler(&Module { editor, document, source, roots, finder, limits }, params))
            }
            _ => None,
        };
        Some(answer.unwrap_or_else(unserved))
    }
}

fn with_module(
    editor: &Editor,
    workspace: &Workspace,
    document: &Document,
    lints: &[Recipe],
    path: &Path,
    handler: impl FnOnce(&Module) -> Answer<Value>,
) -> Answer<Value> {
    let mut options = lints[0].options(&workspace.options);
    options.search.retain(|folder| folder.is_dir());
    let finder = Finder::new(&options).map_err(|error| failed(error.to_string()))?;
    let mut roots = Vec::new();
    for root in lints.iter().flat_map(|it| &it.modules).filter_map(|it| finder.root(it).ok()) {
        if !roots.contains(&root) {
            roots.push(root);
        }
    }
    // Of two buffers for one file, the finder sees only one.
    let source = finder.root(path).ok().filter(|it| it.text() == document.text.as_str());
    let source = source.unwrap_or_else(|| {
        roots = vec![buffer(document)];
        roots[0].clone()
    });
    let (finder, limits) = (finder.imports(), options.limits);
    handler(&Module { editor, document, source, roots, finder, limits })
}

fn buffer(document: &Document) -> Source {
    Source::new(document.name(), document.text.as_str())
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
