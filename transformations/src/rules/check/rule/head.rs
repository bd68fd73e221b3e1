//! Checks the head of a rule, which says what nodes the rule matches, and names their children.

use metafront_languages::syntax::Name;
use metafront_languages::{Code, Diagnostic, Site, Span};
use metafront_specificity::{NonterminalId, ProductionId, Symbol, Type};

use crate::rules::check::signatures::Signature;
use crate::rules::check::sorts::nonterminal;
use crate::rules::check::{Context, counted};
use crate::rules::pass::Child;
use crate::rules::pattern::{Path, Pattern};
use crate::syntax::{Binder, Rule, Selector};

pub(in crate::rules::check) struct Head {
    pub(in crate::rules::check) pattern: Pattern,
    /// What it matches, unless that is any nonterminal of its transformer.
    pub(in crate::rules::check) nonterminal: Option<NonterminalId>,
    pub(super) site: Site,
    /// In the order of the text.
    pub(super) parts: Parts,
    /// Whether a part may be a gap as it is, and then stands for its default result.
    pub(super) transforms_gaps: bool,
    /// Whether its binders have an error, so that its steps cannot be checked.
    pub(in crate::rules::check) is_faulty: bool,
}

type Parts = Vec<MatchedChild>;

pub(super) struct MatchedChild {
    pub(super) name: Option<Name>,
    pub(super) path: Path,
    pub(super) of_type: Type,
}

impl MatchedChild {
    pub(super) fn child(&self) -> Child {
        let separator = if let Type::List(list) = self.of_type { list.separator } else { None };
        Child { path: self.path.clone(), separator }
    }
}

impl Head {
    fn new(pattern: Pattern, of: Option<NonterminalId>, site: Site, parts: Parts) -> Self {
        Self { pattern, nonterminal: of, site, parts, transforms_gaps: true, is_faulty: false }
    }

    /// Matches every node of `production`, and names nothing.
    pub(in crate::rules::check) fn of(
        context: &Context,
        site: Site,
        production: ProductionId,
    ) -> Self {
        let grammar = context.source.grammar();
        let part =
            |(index, of_type)| MatchedChild { name: None, path: Path::child(index), of_type };
        let parts = grammar[production].children().enumerate().map(part).collect();
        let nonterminal = Some(grammar[production].nonterminal);
        Self::new(Pattern::of(grammar, production), nonterminal, site, parts)
    }

    /// The head of a rule for one of `sources`, unless an error was reported.
    pub(in crate::rules::check) fn read(
        context: &Context,
        signature: &Signature,
        site: Site,
        sources: &[NonterminalId],
        written: &Rule,
    ) -> Option<Self> {
        let head = match &written.selector {
            Selector::Label { label, binders, is_carried } => {
                let production = labelled(context, signature, site, sources, label)?;
                Self { transforms_gaps: *is_carried, ..Self::of(context, site, production) }
                    .bind(context, production, binders)
            }
            Selector::Pattern { text, binders } => {
                Self::of_pattern(context, site, sources, *text, binders)?
            }
            Selector::Any => Self::new(Pattern::any(), None, site, Vec::new()),
        };
        if head.pattern.production().is_none() && signature.shared.is_some() {
            let message = format!(
                "`{}` is a default transformer, which has no catch-all rule",
                signature.name
            );
            let error = context.error(Code::BadRule, message, site);
            return context.fail(error.note("it copies whatever no rule matches"));
        }
        Some(head)
    }

    /// Whether it calls a child `name`.
    pub(super) fn binds(&self, name: &str) -> bool {
        self.parts.iter().filter_map(|it| it.name.as_ref()).any(|it| it.text == name)
    }

    fn bind(
        mut self,
        context: &Context,
        production: ProductionId,
        binders: &[Option<Name>],
    ) -> Self {
        self.is_faulty = self.parts.len() != binders.len();
        if self.is_faulty {
            let message = format!(
                "`{}` has {}, but this rule binds {}",
                context.source.production_name(production),
                counted(self.parts.len(), "child", "children"),
                binders.len()
            );
            let declared = context.source.location(context.source.production_site(production));
            let error = context.error(Code::BadRule, message, self.site);
            context.report(error.also(declared, "the production"));
        }
        self.parts.iter_mut().zip(binders).for_each(|(part, binder)| part.name = binder.clone());
        self
    }

    fn of_pattern(
        context: &Context,
        site: Site,
        sources: &[NonterminalId],
        text: Span,
        binders: &[Binder],
    ) -> Option<Self> {
        let binders = context.modules.gaps(site.module, binders);
        let typed = |binder: &&Binder| {
            Some((binder.span, context.source_type(site.module, &binder.of_type)?))
        };
        let gaps: Vec<_> = binders.iter().map(typed).collect();
        let gaps: Vec<_> = gaps.into_iter().collect::<Option<_>>()?;
        let goal = match (sources, &gaps[..]) {
            ([only], _) => Some(*only),
            (_, &[(span, of_type @ Type::One(_))]) if span == text => {
                nonterminal(of_type).filter(|it| sources.contains(it))
            }
            _ => None,
        };
        let Some(goal) = goal else {
            let message =
                "this transformer reads several nonterminals: name one before the pattern";
            return context.fail(context.error(Code::BadRule, message, site));
        };
        let file = context.modules.graph.source(site.module);
        let (pattern, paths) = context.reported(Pattern::parse(
            context.source,
            file,
            text,
            &gaps,
            Type::One(Symbol::Nonterminal(goal)),
            context.limits,
        ))?;
        let part = |((binder, (_, of_type)), path): ((&Binder, (Span, Type)), Path)| MatchedChild {
            name: Some(binder.name.clone()),
            path,
            of_type,
        };
        let parts = binders.into_iter().zip(gaps).zip(paths).map(part).collect();
        Some(Self::new(pattern, Some(goal), site, parts))
    }
}

/// The one production of `sources` that has `label`.
fn labelled(
    context: &Context,
    signature: &Signature,
    site: Site,
    sources: &[NonterminalId],
    label: &Name,
) -> Option<ProductionId> {
    let (source, at) = (context.source, context.at(site.module, label.span));
    let scope = context.modules.source_scope(site.module);
    let mut found: Vec<_> =
        sources.iter().map(|&it| source.production(scope, it, &label.text, at.clone())).collect();
    let mut fault = match found.iter().flatten().collect::<Vec<_>>()[..] {
        [only] => return Some(*only),
        [first, second, ..] => {
            let [first, second] = [first, second].map(|&it| source.production_name(it));
            let message = format!("`{}` reads both `{first}` and `{second}`", signature.name);
            Diagnostic::new(Code::BadRule, message)
                .at(at, "")
                .note(format!("say which, as in `{} {first}`", signature.name))
        }
        [] if found.len() == 1 => *found.pop()?.err()?,
        [] => Diagnostic::new(
            Code::BadRule,
            format!("nothing that `{}` reads has the label `{}`", signature.name, label.text),
        )
        .at(at, ""),
    };
    fault.code = Code::BadRule;
    context.fail(fault)
}
