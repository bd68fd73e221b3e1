//! Resolves the names in a template module. An inner variable hides an outer one of its name.

use metafront_languages::Scope;
use metafront_languages::syntax::Name;
use metafront_specificity::budget;

use super::Walker;
use crate::resolve::names::{Choice, Choices, Kind};
use crate::resolve::scopes::WrittenType;
use crate::syntax::TypeName;
use crate::syntax::template_module::{
    Body, DataDeclaration, Path, Pattern, PlaceholderKind, Statement, Templates, Term, Test, Text,
};

/// What can be named at some place in a template.
#[derive(Clone)]
struct Around {
    /// That of the language that is being written.
    target: Scope,
    /// That of the data's language, if the data is a program.
    data: Option<Scope>,
    templates: Choices,
    /// The innermost first, each alone, so that it hides the later ones.
    variables: Vec<Choices>,
}

impl Around {
    fn with(&self, variable: Choice) -> Self {
        budget::spend(2 * self.variables.len());
        let mut inner = self.clone();
        inner.variables.insert(0, [variable].into());
        inner
    }
}

impl Walker<'_, '_> {
    pub(super) fn templates(&mut self, written: &Templates) {
        written.escapers.iter().for_each(|it| self.transformer(it));
        written.escaper_rules.iter().for_each(|it| self.lexical_rule(it));

        let members = self.scopes.members(self.module).into_iter();
        let templates = members.flat_map(|module| {
            let all =
                self.modules.graph[module].templates().into_iter().flat_map(|it| &it.templates);
            all.map(move |it| Choice::new(module, &it.name, Kind::Template))
        });
        let data = match &written.data {
            Some((DataDeclaration::Program(language), _)) => Some(self.outside(language)),
            _ => None,
        };
        let variables = vec![Choice::built_in(["data"], Kind::Variable)];
        let around =
            Around { target: self.inside(), data, templates: templates.collect(), variables };

        for template in &written.templates {
            let of_type = WrittenType::from(&template.of_type).to_string();
            self.declare(&template.name, Kind::Template, Some(of_type));
            let mut around = Around { target: self.outside(&template.language), ..around.clone() };
            self.refer(&template.of_type.symbol, self.scopes.symbols(around.target));
            for parameter in &template.parameters {
                around = around.with(self.declare(parameter, Kind::Parameter, None));
            }
            self.body(&template.body, &around);
        }
        written.files.iter().for_each(|statement| self.statement(statement, &around));
    }

    fn outside(&self, language: &Name) -> Scope {
        Scope::Outside(self.modules.import(self.module, language))
    }

    fn statement(&mut self, statement: &Statement, around: &Around) {
        match statement {
            Statement::File { name, language, body } => {
                self.text(name, around);
                self.body(body, &Around { target: self.outside(language), ..around.clone() });
            }
            Statement::For { variable, list, statements, .. } => {
                self.path(list, around);
                let inner = around.with(self.declare(variable, Kind::Variable, None));
                statements.iter().for_each(|statement| self.statement(statement, &inner));
            }
        }
    }

    fn body(&mut self, body: &Body, around: &Around) {
        for placeholder in &body.placeholders {
            match &placeholder.kind {
                PlaceholderKind::Comment(text) => self.text(text, around),
                PlaceholderKind::Token(of_type, text) | PlaceholderKind::Code(of_type, text) => {
                    self.of_type(of_type, around);
                    self.text(text, around);
                }
                PlaceholderKind::Call(name, arguments) => {
                    self.refer(name, [around.templates.clone()]);
                    arguments.iter().for_each(|path| self.path(path, around));
                }
                PlaceholderKind::For(of_type, variable, list, body) => {
                    self.of_type(of_type, around);
                    self.path(list, around);
                    let inner = around.with(self.declare(variable, Kind::Variable, None));
                    self.body(body, &inner);
                }
                PlaceholderKind::If(of_type, condition, then, otherwise) => {
                    self.of_type(of_type, around);
                    match &condition.test {
                        Test::Present(path) => self.path(path, around),
                        Test::Equal(left, right) => {
                            [left, right].into_iter().for_each(|it| self.text(it, around))
                        }
                    }
                    otherwise.iter().chain([then]).for_each(|body| self.body(body, around));
                }
                PlaceholderKind::Match(of_type, subject, cases) => {
                    self.of_type(of_type, around);
                    self.path(subject, around);
                    for (pattern, body) in cases {
                        let mut inner = around.clone();
                        self.pattern(pattern, None, &mut inner);
                        self.body(body, &inner);
                    }
                }
            }
        }
    }

    /// The type of a placeholder, whose place a sub-template or `comment` could take.
    fn of_type(&mut self, written: &TypeName, around: &Around) {
        let symbols = self.scopes.symbols(around.target).to_vec();
        let others = [around.templates.clone(), Choice::built_in(["comment"], Kind::Keyword)];
        self.refer_to_name(&written.symbol, symbols.clone(), [&others[..], &symbols].concat());
    }

    fn path(&mut self, path: &Path, around: &Around) {
        self.refer(&path.variable, around.variables.clone());
    }

    fn text(&mut self, text: &Text, around: &Around) {
        let functions = [self.transformers.clone(), self.functions.of_template_modules.clone()];
        for term in &text.terms {
            match term {
                Term::Literal(_) => {}
                Term::Path(path) => {
                    let offered = [&around.variables[..], &functions].concat();
                    self.refer_offering(path.variable.span, around.variables.clone(), offered);
                }
                Term::Function(name, argument) => {
                    self.refer(name, functions.clone());
                    self.text(argument, around);
                }
            }
        }
    }

    /// Adds its variables to `around`. Inside a node, the type of what it matches is known.
    fn pattern(&mut self, pattern: &Pattern, of_type: Option<&WrittenType>, around: &mut Around) {
        let labels = |children| {
            let Some(data) = around.data else { return Choices::default() };
            let known = of_type.map(|it| self.scopes.called(data, &it.symbol));
            let known = known.filter(|it| !it.is_empty());
            self.scopes.labels(
                data,
                &known.unwrap_or_else(|| self.scopes.every_nonterminal()),
                children,
            )
        };
        match pattern {
            Pattern::Literal(_) => {}
            Pattern::Variable(name) => {
                // It may be the start of a label.
                let own = Choice::new(self.module, name, Kind::Variable);
                self.refer_offering(name.span, vec![[own].into()], vec![labels(None)]);
                let variable = self.declare(name, Kind::Variable, of_type.map(ToString::to_string));
                if name.text != "_" {
                    *around = around.with(variable);
                }
            }
            Pattern::Node(label, children) => {
                let (fitting, all) = (labels(Some(children.len())), labels(None));
                let found =
                    fitting.iter().filter(|it| it.name == label.text).filter_map(|it| it.site);
                let types = match Vec::from_iter(found)[..] {
                    [only] => self.scopes.children(only),
                    _ => Vec::new(),
                };
                self.refer(label, [fitting, all]);
                for (index, child) in children.iter().enumerate() {
                    self.pattern(child, types.get(index), around);
                }
            }
            Pattern::Object(fields) => {
                fields.iter().for_each(|(_, it)| self.pattern(it, None, around))
            }
            Pattern::List(elements) => {
                let element = of_type.map(|it| WrittenType::one(&it.symbol));
                elements.iter().for_each(|it| self.pattern(it, element.as_ref(), around));
            }
        }
    }
}
