//! Checks a template module before there is any data, and compiles it.

mod bodies;
mod descent;
mod shapes;
mod values;

use metafront_languages::syntax::Name;
use metafront_languages::{
    Code, Diagnostic, Language, Limits, Location, ModuleId, Read, Scope, Site, Span, undefined,
};
use metafront_specificity::{Symbol, Type, budget};

use self::bodies::Context;
use self::descent::{Call, Descent};
use super::program::{DataKind, Escaper, Op, Placeholder, Renderer, Statement};
use crate::emit::gapped::gap_type;
use crate::resolve::Modules;
use crate::syntax::template_module::{
    self as syntax, DataDeclaration, Shape, SubTemplate, Templates,
};
use crate::syntax::{Transformer, TypeName};
use crate::tokens::lexical::{self, Declared, Lexicals};

struct Checker<'m> {
    modules: &'m Modules,
    limits: Limits,
    /// The module that is being checked.
    module: ModuleId,
    languages: Vec<(ModuleId, Language)>,
    /// The language of the data, if that is a program.
    data_language: Option<usize>,
    escapers: Vec<(Site, Escaper)>,
    /// Each with its language and its type, unless that has an error.
    templates: Vec<(ModuleId, &'m SubTemplate, usize, Option<Type>)>,
    /// The sub-template that is being checked.
    current: Option<usize>,
    variables: Vec<(Name, Descent)>,
    calls: Vec<Call>,
    bodies: Vec<Vec<Op>>,
    placeholders: Vec<Placeholder>,
    errors: Vec<Diagnostic>,
}

/// Checks the template module `root`. `link` gives the language that a module defines, or reports why
/// there is none.
pub(crate) fn check(
    modules: &Modules,
    root: ModuleId,
    limits: Limits,
    mut link: impl FnMut(ModuleId) -> Option<Language>,
) -> Result<Renderer, Vec<Diagnostic>> {
    let members = modules.with_bases([root]).into_iter();
    let members: Vec<_> =
        members.filter_map(|it| Some((it, modules.graph[it].templates()?))).collect();
    let mut languages: Vec<(ModuleId, Language)> = Vec::new();
    for &(module, templates) in &members {
        for language in templates.languages.iter().map(|name| modules.import(module, name)) {
            if languages.iter().all(|(known, _)| *known != language) {
                languages.push((language, link(language).ok_or_else(Vec::new)?));
            }
        }
    }
    let terminals = link(root).ok_or_else(Vec::new)?;
    let mut checker = Checker {
        modules,
        limits,
        module: root,
        languages,
        data_language: None,
        escapers: Vec::new(),
        templates: Vec::new(),
        current: None,
        variables: Vec::new(),
        calls: Vec::new(),
        bodies: Vec::new(),
        placeholders: Vec::new(),
        errors: Vec::new(),
    };
    let escapers = checker.check_escapers(&terminals, &members)?;
    let data = checker.data(root);
    checker.declare_templates(&members);
    (0..checker.templates.len()).for_each(|index| checker.check_template(index));
    (checker.module, checker.current, checker.variables) = (root, None, Vec::new());
    let files = modules.graph[root].templates().map(|it| checker.statements(&it.files));

    let Checker { languages, bodies, placeholders, calls, mut errors, .. } = checker;
    errors.extend(descent::check(&calls));
    let Some(data) = data.filter(|_| errors.is_empty()) else { return Err(errors) };
    let (languages, files) =
        (languages.into_iter().map(|it| it.1).collect(), files.unwrap_or_default());
    let renderer = Renderer { data, languages, escapers, bodies, placeholders, files, limits };
    let errors = shapes::check(&renderer);
    if errors.is_empty() { Ok(renderer) } else { Err(errors) }
}

impl<'m> Checker<'m> {
    fn language(&self, name: &Name) -> usize {
        let module = self.modules.import(self.module, name);
        self.languages
            .iter()
            .position(|(known, _)| *known == module)
            .expect("every language was linked")
    }

    fn check_escapers(
        &mut self,
        terminals: &Language,
        members: &[(ModuleId, &'m Templates)],
    ) -> Result<Lexicals, Vec<Diagnostic>> {
        let mut declared: Vec<Declared> = Vec::new();
        for &(module, templates) in members {
            self.module = module;
            for written in &templates.escapers {
                let name = &written.name;
                let symbol =
                    |it: &Name| terminals.symbol(Scope::Inside(module), &it.text, self.at(it.span));
                let source = written.escaped().map(symbol).transpose().map_err(|it| vec![*it])?;
                let Some(Symbol::Terminal(source)) = source else {
                    return Err(vec![self.error(
                        Code::BadRule,
                        Transformer::NO_ESCAPER,
                        name.span,
                    )]);
                };
                if declared.iter().any(|it| it.name == name.text) {
                    return Err(vec![self.error(
                        Code::DuplicateName,
                        format!("two escapers are called `{}`", name.text),
                        name.span,
                    )]);
                }
                let (index, language) =
                    (declared.len(), terminals.grammar()[source].language.clone());
                let (site, name) = (Site { module, span: name.span }, &name.text);
                self.escapers.push((site, Escaper { name: name.clone(), index, source: language }));
                declared.push(Declared { site, name, source, target: None, rules: Vec::new() });
            }
        }
        for &(module, templates) in members {
            self.module = module;
            for rule in &templates.escaper_rules {
                let (name, known) = (&rule.transformer, self.escapers.iter().map(|it| &*it.1.name));
                let unknown = || vec![undefined("escaper", &name.text, self.at(name.span), known)];
                let index = self.escaper(name).ok_or_else(unknown)?.index;
                declared[index].rules.push((module, rule));
            }
        }
        lexical::check(self.modules, terminals, terminals, self.limits, &declared)
    }

    fn data(&mut self, root: ModuleId) -> Option<DataKind> {
        self.module = root;
        Some(match &self.modules.graph[root].templates()?.data {
            None => DataKind::Json(Shape::Any, None),
            Some((DataDeclaration::Json(shape), span)) => {
                DataKind::Json(shape.clone(), Some(self.at(*span)))
            }
            Some((DataDeclaration::Program(name), _)) => {
                let language = *self.data_language.insert(self.language(name));
                DataKind::Program(
                    language,
                    self.reported(self.languages[language].1.start_symbol(None))?,
                )
            }
        })
    }

    fn declare_templates(&mut self, members: &[(ModuleId, &'m Templates)]) {
        for &(module, templates) in members {
            self.module = module;
            for template @ SubTemplate { name, .. } in &templates.templates {
                budget::spend(2 * self.templates.len());
                if self.templates.iter().any(|it| it.1.name.text == name.text) {
                    self.fail::<()>(
                        Code::DuplicateName,
                        format!("two templates are called `{}`", name.text),
                        name.span,
                    );
                }
                let language = self.language(&template.language);
                let of_type = self.of_type(language, &template.of_type);
                self.templates.push((module, template, language, of_type));
                self.bodies.push(Vec::new());
            }
        }
    }

    fn check_template(&mut self, index: usize) {
        let (module, template, language, Some(goal)) = self.templates[index] else { return };
        let descent = |position| if position == 0 { Descent::Same } else { Descent::Unrelated };
        self.variables = (0..)
            .zip(&template.parameters)
            .map(|(position, it)| (it.clone(), descent(position)))
            .collect();
        (self.module, self.current) = (module, Some(index));
        let context = Context::of(&self.languages[language].1, language, goal);
        let (limits, at) = (self.limits, self.at(template.name.span));
        let ops = || context.and_then(|it| self.ops(&template.body, it)).unwrap_or_default();
        self.bodies[index] = limits.blame(at, "to check this template", ops);
    }

    fn statements(&mut self, written: &[syntax::Statement]) -> Vec<Statement> {
        written.iter().filter_map(|statement| self.statement(statement)).collect()
    }

    fn statement(&mut self, written: &syntax::Statement) -> Option<Statement> {
        match written {
            syntax::Statement::For { variable, list, statements, .. } => {
                let list = self.path(list);
                self.variables.push((variable.clone(), Descent::Unrelated));
                let statements = self.statements(statements);
                self.variables.pop();
                Some(Statement::For { list: list?, statements })
            }
            syntax::Statement::File { name, language, body } => {
                let (name, language) = (self.text(name), self.language(language));
                let start = self.reported(self.languages[language].1.start_symbol(None))?;
                let context = Context::of(
                    &self.languages[language].1,
                    language,
                    Type::One(Symbol::Nonterminal(start)),
                )?;
                Some(Statement::File {
                    body: self.body(body, context)?,
                    name: name?,
                    language,
                    start,
                })
            }
        }
    }

    fn of_type(&mut self, language: usize, written: &TypeName) -> Option<Type> {
        let ((module, language), name) = (&self.languages[language], &written.symbol);
        let element = language.symbol(Scope::Outside(*module), &name.text, self.at(name.span));
        let source = self.modules.graph.source(self.module);
        self.reported(element.and_then(|element| gap_type(language, source, element, written)))
    }

    fn at(&self, span: Span) -> Location {
        self.modules.graph.source(self.module).at(span)
    }

    fn error(&self, code: Code, message: impl Into<String>, span: Span) -> Diagnostic {
        Diagnostic::new(code, message).at(self.at(span), "")
    }

    fn fail<T>(&mut self, code: Code, message: impl Into<String>, span: Span) -> Option<T> {
        self.reported(Err(Box::new(self.error(code, message, span))))
    }

    fn reported<T>(&mut self, result: Read<T>) -> Option<T> {
        result.map_err(|error| self.errors.push(*error)).ok()
    }
}
