//! Checks paths and patterns against the shape (the type) of the data, as far as that is declared.
//! A sub-template is checked once for each combination of shapes that it is called with.

use metafront_languages::{Code, Diagnostic, Location, undefined};
use metafront_specificity::{Grammar, Symbol, Type, budget};

use crate::render::program::{
    Condition, DataKind, Kind, Op, Path, Pattern, Renderer, Statement, Term, Text,
};
use crate::syntax::template_module::Shape;

/// The most combinations that are checked. The others are left to the run.
const MOST_CALLS: usize = 4096;

#[derive(Clone, Copy)]
enum Known<'r> {
    Json(&'r Shape),
    Tree(Type),
}

const ANYTHING: Known = Known::Json(&Shape::Any);

impl PartialEq for Known<'_> {
    fn eq(&self, other: &Self) -> bool {
        match (*self, *other) {
            (Self::Json(one), Self::Json(other)) => std::ptr::eq(one, other),
            (Self::Tree(one), Self::Tree(other)) => one == other,
            _ => false,
        }
    }
}

struct Walk<'r> {
    renderer: &'r Renderer,
    root: Known<'r>,
    grammar: Option<&'r Grammar>,
    variables: Vec<Known<'r>>,
    calls: Vec<(usize, Vec<Known<'r>>)>,
    errors: Vec<Diagnostic>,
}

pub(super) fn check(renderer: &Renderer) -> Vec<Diagnostic> {
    let (root, grammar) = match renderer.data {
        DataKind::Json(ref shape, _) => (Known::Json(shape), None),
        DataKind::Program(language, start) => (
            Known::Tree(Type::One(Symbol::Nonterminal(start))),
            Some(renderer.languages[language].grammar()),
        ),
    };
    let mut walk = Walk {
        renderer,
        root,
        grammar,
        variables: Vec::new(),
        calls: Vec::new(),
        errors: Vec::new(),
    };
    walk.statements(&renderer.files);
    for index in 0..MOST_CALLS {
        let Some((body, arguments)) = walk.calls.get(index).cloned() else { break };
        walk.variables = arguments;
        walk.body(body);
    }
    walk.errors
}

impl<'r> Walk<'r> {
    fn statements(&mut self, statements: &'r [Statement]) {
        for statement in statements {
            match statement {
                Statement::File { name, body, .. } => {
                    self.text(name);
                    self.body(*body);
                }
                Statement::For { list, statements } => {
                    self.each(list, |walk| walk.statements(statements))
                }
            }
        }
    }

    fn each(&mut self, list: &Path, inside: impl FnOnce(&mut Self)) {
        let element =
            element(self.path(list)).unwrap_or_else(|| self.refuse("this is no list", &list.at));
        self.variables.push(element);
        inside(self);
        self.variables.pop();
    }

    fn body(&mut self, body: usize) {
        for op in &self.renderer.bodies[body] {
            if let Op::Placeholder(placeholder, _) = op {
                self.placeholder(&self.renderer.placeholders[*placeholder].kind);
            }
        }
    }

    fn placeholder(&mut self, kind: &'r Kind) {
        budget::spend(budget::LOOKUP);
        match kind {
            Kind::Token(_, text) | Kind::Code(_, text) | Kind::Comment(text) => self.text(text),
            Kind::Call(body, arguments) => {
                let call = (*body, arguments.iter().map(|it| self.path(it)).collect());
                budget::spend(self.calls.len());
                if !self.calls.contains(&call) {
                    self.calls.push(call);
                }
            }
            Kind::For(list, body) => self.each(list, |walk| walk.body(*body)),
            Kind::If(condition, then, otherwise) => {
                match condition {
                    Condition::Present(path, _) => _ = self.path(path),
                    Condition::Equal(left, right, _) => {
                        [left, right].into_iter().for_each(|it| self.text(it))
                    }
                }
                otherwise.iter().chain([then]).for_each(|&body| self.body(body));
            }
            Kind::Match(subject, cases) => {
                let (subject, outer) = (self.path(subject), self.variables.len());
                for (pattern, body) in cases {
                    self.pattern(pattern, subject);
                    self.body(*body);
                    self.variables.truncate(outer);
                }
            }
        }
    }

    fn text(&mut self, text: &Text) {
        for term in &text.terms {
            match term {
                Term::Literal(_) => {}
                Term::Function(_, inner) | Term::Escape(_, inner) => self.text(inner),
                Term::Path(path) => match self.path(path) {
                    Known::Json(Shape::List(_) | Shape::Object(_))
                    | Known::Tree(Type::List(_) | Type::One(Symbol::Nonterminal(_))) => {
                        self.refuse("this is no string, number, boolean or token", &path.at);
                    }
                    _ => {}
                },
            }
        }
    }

    fn path(&mut self, path: &Path) -> Known<'r> {
        let start = path.variable.map_or(self.root, |variable| self.variables[variable]);
        path.steps.iter().fold(start, |known, step| self.step(known, step, &path.at))
    }

    fn step(&mut self, known: Known<'r>, step: &str, at: &Location) -> Known<'r> {
        match (known, element(known)) {
            (Known::Json(Shape::Any), _) => known,
            (Known::Json(Shape::Object(fields)), _) => {
                match fields.iter().find(|field| field.name == step) {
                    Some(field) => Known::Json(&field.shape),
                    None => self.report(undefined(
                        "field",
                        step,
                        at.clone(),
                        fields.iter().map(|it| it.name.as_str()),
                    )),
                }
            }
            (_, Some(element)) if step.parse::<usize>().is_ok() => element,
            _ => self.refuse(&format!("what stands before `{step}` has no fields"), at),
        }
    }

    fn pattern(&mut self, pattern: &Pattern, known: Known<'r>) {
        match pattern {
            Pattern::Variable => self.variables.push(known),
            Pattern::Literal(_) => {}
            Pattern::List(elements) => {
                elements.iter().for_each(|it| self.pattern(it, element(known).unwrap_or(ANYTHING)))
            }
            Pattern::Object(fields, at) => {
                for (name, pattern) in fields {
                    let field = self.step(known, name, at);
                    self.pattern(pattern, field);
                }
            }
            Pattern::Node(productions, children, at) => {
                let mut types = Vec::new();
                if let (Known::Tree(of_type), Some(grammar)) = (known, self.grammar) {
                    let mut productions = productions.iter().map(|&it| &grammar[it]);
                    match productions
                        .find(|it| Type::One(Symbol::Nonterminal(it.nonterminal)) == of_type)
                    {
                        Some(production) => types.extend(production.children().map(Known::Tree)),
                        None => {
                            _ = self.refuse(
                                "what is matched here has no production with this label",
                                at,
                            )
                        }
                    }
                }
                types.resize(children.len(), ANYTHING);
                children.iter().zip(types).for_each(|(child, known)| self.pattern(child, known));
            }
        }
    }

    fn refuse(&mut self, message: &str, at: &Location) -> Known<'r> {
        self.report(Diagnostic::new(Code::BadRule, message).at(at.clone(), ""))
    }

    fn report(&mut self, error: Diagnostic) -> Known<'r> {
        budget::spend(3 * self.errors.len());
        if !self.errors.contains(&error) {
            self.errors.push(error);
        }
        ANYTHING
    }
}

fn element(list: Known<'_>) -> Option<Known<'_>> {
    match list {
        Known::Json(Shape::Any) => Some(list),
        Known::Json(Shape::List(element)) => Some(Known::Json(element)),
        Known::Tree(Type::List(list)) => Some(Known::Tree(Type::One(list.element))),
        _ => None,
    }
}
