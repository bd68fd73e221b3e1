//! Collects what the page of one module shows: its terminals, nonterminals and rules, grouped as
//! the page has them.

use std::collections::{BTreeMap, BTreeSet};

use metafront_languages::syntax::{Declaration, Name};
use metafront_languages::{Definition, Language, Limits, ModuleId, Site, Source, Span};
use metafront_specificity::{NonterminalId, ProductionId, Symbol, TerminalId};

use super::comments::Comments;
use crate::resolve::Modules;
use crate::syntax::template_module::Statement;
use crate::syntax::{Module, Rule, Selector, read};

pub(super) struct Subject<'m> {
    pub(super) module: ModuleId,
    pub(super) name: &'m str,
    pub(super) kind: &'static str,
    pub(super) source: &'m Source,
    /// The one that it defines or reads.
    pub(super) language: &'m Language,
    /// The modules that it names, each after the word that says how they relate.
    pub(super) relations: Vec<(&'static str, ModuleId, &'m str)>,
    pub(super) terminals: Vec<(&'m Name, Span)>,
    /// Those that it defines, extends or has rules for, in the order of its text.
    pub(super) nonterminals: Vec<NonterminalId>,
    /// By their nonterminal and, if they name one, their production.
    pub(super) rules: BTreeMap<(NonterminalId, Option<ProductionId>), Vec<Span>>,
    /// The statements that belong to no one nonterminal, under their titles.
    pub(super) sections: Vec<(&'static str, Vec<Span>)>,
    /// Where its statements name a language.
    pub(super) languages: BTreeMap<Span, ModuleId>,
    pub(super) comments: Comments,
    definitions: BTreeMap<Site, &'m Definition>,
    /// What each name in its language's modules refers to.
    references: BTreeMap<Site, &'m Definition>,
}

impl<'m> Subject<'m> {
    pub(super) fn new(
        modules: &'m Modules,
        module: ModuleId,
        language: &'m Language,
        limits: Limits,
    ) -> Self {
        let (written, source) = (&modules.graph[module], modules.graph.source(module));
        let grammar = language.grammar();
        let statements = read::survey(source, limits, None).statements;
        let statement =
            |inner: Span| statements[statements.partition_point(|it| it.end <= inner.start)];
        let terminals = Vec::from_iter(written.grammar().declarations.iter().filter_map(|it| {
            let Declaration::Terminal { name, .. } = it else { return None };
            Some((name, Span { end: statement(name.span).end, ..name.span }))
        }));

        let declared = grammar.nonterminals().map(|id| (language.nonterminal_site(id), id));
        let produced =
            grammar.productions().map(|id| (language.production_site(id), grammar[id].nonterminal));
        let own = |(site, id): (Site, _)| (site.module == module).then_some((site.span, id));
        let mut mentions: Vec<_> = produced.filter_map(own).collect();

        let declared_transformers = written.transformers().iter().map(|it| it.name.span);
        let lexical_rules = written.lexical_rules().iter().map(|it| it.span);
        let mut transformers =
            Vec::from_iter(declared_transformers.chain(lexical_rules).map(statement));
        let mut rules = BTreeMap::<_, Vec<_>>::new();
        for rule in written.transformation().into_iter().flat_map(|it| &it.rules) {
            let span = statement(rule.head);
            let Some(place) = place(modules, module, language, rule) else {
                transformers.push(span);
                continue;
            };
            mentions.push((span, place.0));
            rules.entry(place).or_default().push(span);
        }
        transformers.sort();
        mentions.sort();
        let named = language.definitions().iter().filter_map(|it| match it.symbol {
            Symbol::Nonterminal(id) => Some((it.site, id)),
            Symbol::Terminal(_) => None,
        });
        mentions.extend(declared.chain(named).filter_map(own));

        let output = |it: &Statement| match it {
            Statement::File { name, .. } => statement(name.span),
            Statement::For { span, .. } => *span,
        };
        let name_kinds = written.grammar().declarations.iter().filter_map(|it| match it {
            Declaration::Names { kind, .. } => Some(statement(kind.span)),
            _ => None,
        });
        let sections = match written.templates() {
            None => vec![("Transformers", transformers), ("Names", name_kinds.collect())],
            Some(body) => vec![
                ("Data", body.data.iter().map(|it| it.1).collect()),
                ("Files", body.files.iter().map(output).collect()),
                ("Templates", body.templates.iter().map(|it| statement(it.name.span)).collect()),
                ("Escapers", transformers),
            ],
        };
        let languages = written.templates().into_iter().flat_map(|it| &it.languages);

        let parts = mentions.iter().map(|it| it.0).chain(terminals.iter().map(|it| it.1));
        let parts = parts.chain(sections.iter().flat_map(|it| &it.1).copied()).collect();
        let mut seen = BTreeSet::new();
        let definitions: BTreeMap<_, _> =
            language.definitions().iter().map(|it| (it.site, it)).collect();
        let references = language.references().iter();
        Self {
            module,
            name: modules.name(module),
            kind: written.kind().keyword(),
            source,
            language,
            relations: relations(modules, module),
            terminals,
            nonterminals: mentions.iter().map(|it| it.1).filter(|&id| seen.insert(id)).collect(),
            rules,
            sections,
            languages: languages.map(|name| (name.span, modules.import(module, name))).collect(),
            comments: Comments::new(source.text(), written.grammar().name.span, parts),
            references: references
                .filter_map(|it| Some((it.site, *definitions.get(&it.definition)?)))
                .collect(),
            definitions,
        }
    }

    /// The names that are used within `site`, in order.
    pub(super) fn references(&self, site: Site) -> impl Iterator<Item = (Span, &'m Definition)> {
        let at = |offset| Site { span: Span::from(offset..offset), ..site };
        (self.references.range(at(site.span.start)..at(site.span.end)))
            .filter(move |(used, _)| used.span.end <= site.span.end)
            .map(|(used, definition)| (used.span, *definition))
    }

    /// The definition of the name that `production` uses for a terminal, which may have several.
    pub(super) fn terminal(
        &self,
        id: TerminalId,
        production: ProductionId,
    ) -> Option<&'m Definition> {
        let used = self.references(self.language.production_site(production)).map(|it| it.1);
        used.chain(self.language.definitions()).find(|it| it.symbol == Symbol::Terminal(id))
    }

    /// A nonterminal that the linker has made up has none.
    pub(super) fn definition(&self, id: NonterminalId) -> Option<&'m Definition> {
        self.definitions.get(&self.language.nonterminal_site(id)).copied()
    }

    /// The module that documents a nonterminal, and a name that nothing else has there.
    pub(super) fn home(&self, id: NonterminalId) -> (ModuleId, String) {
        let mark = if self.definition(id).is_some() { "" } else { "'" };
        let name = &self.language.grammar()[id].name;
        (self.language.nonterminal_site(id).module, format!("{name}{mark}"))
    }

    /// The further names that this module gives to a nonterminal.
    pub(super) fn aliases(&self, id: NonterminalId) -> impl Iterator<Item = &'m Definition> {
        self.language.definitions().iter().filter(move |it| {
            it.symbol == Symbol::Nonterminal(id)
                && it.site.module == self.module
                && it.site != self.language.nonterminal_site(id)
        })
    }
}

fn relations(modules: &Modules, module: ModuleId) -> Vec<(&'static str, ModuleId, &str)> {
    let written = &modules.graph[module];
    let mut named = match written {
        Module::Transformation { source, body, .. } => vec![("from", source), ("to", &body.target)],
        Module::Extension { body, .. } => vec![("for", &body.target)],
        Module::Language(_) | Module::Template { .. } => Vec::new(),
    };
    named.extend(written.bases().iter().map(|base| ("extends", base)));
    let (mut seen, languages) = (BTreeSet::new(), written.templates().into_iter());
    let languages = languages.flat_map(|it| &it.languages).filter(|it| seen.insert(&it.text));
    named.extend(languages.map(|language| ("uses", language)));
    (named.into_iter())
        .filter_map(|(word, name)| {
            Some((word, modules.graph.import(module, &name.text)?, name.text.as_str()))
        })
        .collect()
}

/// The nonterminal that a rule is for, and the production that it names.
fn place(
    modules: &Modules,
    module: ModuleId,
    language: &Language,
    rule: &Rule,
) -> Option<(NonterminalId, Option<ProductionId>)> {
    let find = |writer, name: &Name| match language
        .find_symbol(modules.source_scope(writer), &name.text)?
    {
        Symbol::Nonterminal(id) => Some(id),
        Symbol::Terminal(_) => None,
    };
    let is_meant = modules.names().means(module, &rule.transformer);
    let declaration = [module].into_iter().chain(modules.inherited(module)).find_map(|writer| {
        let mut declared = modules.transformation(writer).transformers.iter();
        Some((writer, declared.find(|it| is_meant(Site { module: writer, span: it.name.span }))?))
    });
    let candidates: Vec<_> = match (&rule.nonterminal, declaration) {
        (Some(name), _) => find(module, name).into_iter().collect(),
        (None, None) => find(module, &rule.transformer).into_iter().collect(),
        (None, Some((_, it))) if it.sources.is_empty() => {
            language.grammar().nonterminals().collect()
        }
        (None, Some((writer, it))) => it.sources.iter().filter_map(|it| find(writer, it)).collect(),
    };
    let Selector::Label { label, .. } = &rule.selector else {
        return (candidates.len() == 1).then(|| (candidates[0], None));
    };
    candidates.into_iter().find_map(|id| {
        let at = modules.graph.source(module).at(label.span);
        let production = language.production(modules.source_scope(module), id, &label.text, at);
        Some((id, Some(production.ok()?)))
    })
}
