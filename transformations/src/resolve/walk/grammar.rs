//! Resolves the names in the declarations of a grammar, for an editor.

use metafront_languages::syntax::{Declaration, Item, ItemKind, Mark, Name, Production, Regex};
use metafront_languages::{ModuleId, Scope};

use super::Walker;
use crate::resolve::names::{Choice, Choices, Kind};

/// The terminals that may be bound again, and that only such a binding can name.
const REBOUND: [&str; 2] = ["omit", "word"];

impl Walker<'_, '_> {
    pub(super) fn grammar(&mut self, declarations: &[Declaration]) {
        let nonterminals = self.scopes.nonterminals(self.inside());
        for declaration in declarations {
            let (declared, used): (Vec<&Name>, Vec<&Name>) = match declaration {
                Declaration::Start(name) => (vec![], vec![name]),
                Declaration::Nonterminal { name, .. } => (vec![name], vec![]),
                Declaration::Precedence { name, levels, operand } => {
                    (levels.iter().map(|it| &it.name).chain([name]).collect(), vec![operand])
                }
                Declaration::Level { level, looser, tighter } => {
                    (vec![&level.name], vec![looser, tighter])
                }
                Declaration::Terminal { name, regex } => {
                    self.terminal(name, regex);
                    continue;
                }
                Declaration::Attach { comments, .. } => {
                    let terminals = self.scopes.terminals(self.inside());
                    comments
                        .terminals()
                        .into_iter()
                        .for_each(|it| self.refer(it, [terminals.clone()]));
                    continue;
                }
                Declaration::Production(production) => {
                    self.production(production);
                    continue;
                }
                Declaration::Names { kind, marks } => {
                    self.declare(kind, Kind::Variable, Some("names".to_owned()));
                    marks.iter().for_each(|it| self.mark(it));
                    continue;
                }
                _ => continue,
            };
            declared.into_iter().for_each(|name| _ = self.declare(name, Kind::Nonterminal, None));
            used.into_iter().for_each(|name| self.refer(name, [nonterminals.clone()]));
        }
    }

    pub(super) fn inside(&self) -> Scope {
        Scope::Inside(self.module)
    }

    fn terminal(&mut self, name: &Name, regex: &Regex) {
        self.declare(name, Kind::Terminal, None);
        let mut among = vec![self.scopes.terminals(self.inside())];
        if REBOUND.contains(&name.text.as_str()) {
            among.extend([self.bindings_before(name), Choice::built_in(REBOUND, Kind::Terminal)]);
        }
        regex.terminals().into_iter().for_each(|used| self.refer(used, among.clone()));
    }

    /// The last `omit` and the last `word` before `binding`, in this module or else in a base.
    fn bindings_before(&self, binding: &Name) -> Choices {
        let modules = self.modules.with_bases([self.module]);
        let last = |wanted: &str, module: ModuleId| {
            let declarations = &self.modules.graph[module].grammar().declarations;
            declarations.iter().rev().find_map(|declaration| {
                let Declaration::Terminal { name, .. } = declaration else { return None };
                (name.text == wanted && (module != self.module || name.span < binding.span))
                    .then(|| Choice::new(module, name, Kind::Terminal))
            })
        };
        let find = |wanted| modules.iter().rev().find_map(|&module| last(wanted, module));
        REBOUND.into_iter().filter_map(find).collect()
    }

    fn production(&mut self, Production { nonterminal, label, items, .. }: &Production) {
        let (head, own) = (self.site_of_plain(nonterminal), self.site(label.span));
        let nonterminals = self.scopes.nonterminals(self.inside());
        let offered = vec![self.transformers.clone(), nonterminals.clone()];
        self.refer_to_name(nonterminal, vec![nonterminals.clone()], offered);
        if nonterminals.iter().any(|it| it.site == Some(head)) {
            self.declare(nonterminal, Kind::Nonterminal, None);
        }
        self.declare(label, Kind::Production, Some(nonterminal.text.clone()));
        self.names.entities.entry(own).and_modify(|it| it.head = Some(head));

        self.items(items);
        let binders = items.iter().filter_map(|item| match &item.kind {
            ItemKind::Child(child) => Some(child.binder.as_ref()),
            _ => None,
        });
        if binders.clone().any(|binder| binder.is_some()) {
            for (binder, of_type) in binders.zip(self.scopes.children(own)) {
                binder.map(|name| self.declare(name, Kind::Variable, Some(of_type.to_string())));
            }
        }
    }

    fn mark(&mut self, Mark { nonterminal, label, .. }: &Mark) {
        let scope = self.inside();
        self.refer(nonterminal, [self.scopes.nonterminals(scope)]);
        if let Some(label) = label {
            let owners = self.scopes.called(scope, &nonterminal.text);
            self.refer(label, [self.scopes.labels(scope, &owners, None)]);
        }
    }

    fn items(&mut self, items: &[Item]) {
        for item in items {
            match &item.kind {
                ItemKind::Child(child) => {
                    self.refer(&child.symbol, self.scopes.symbols(self.inside()))
                }
                ItemKind::Bounded(name, _) => {
                    self.refer(name, [self.scopes.nonterminals(self.inside())])
                }
                ItemKind::Attractor(inner) => self.items(inner),
                _ => {}
            }
        }
    }
}
