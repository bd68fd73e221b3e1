//! Resolves the names within one template, by replaying its derivation on a stack.
//!
//! Each node hands up the *mentions* in it: the names that the template declares or uses, and the
//! places of the user's code. A scope takes out its declarations, and the uses that mean them.

use std::borrow::Cow;
use std::collections::{BTreeMap, BTreeSet};

use metafront_languages::{ModuleId, NameRole, Site, Span};
use metafront_specificity::{
    Gap, Item, ProductionId, Symbol, TemplateStep, TerminalId, Type, budget,
};
use rustc_hash::FxHashMap;

use super::roles::Roles;
use crate::resolve::{ModuleSet, Modules};
use crate::rules::pass::{Pass, RuleId, Slot, SlotId};
use crate::rules::template::{Template, Written};

/// What a value shows to the scopes of a template that it is put into.
#[derive(Clone, Default, PartialEq)]
pub(super) struct Outside {
    /// The tokens of templates that declare a name, and have met no scope yet.
    pub(super) declared: BTreeSet<Site>,
    /// The tokens of templates that use a name, and have met no declaration yet.
    pub(super) used: BTreeSet<Site>,
    pub(super) has_users_code: bool,
    /// Whether it is a token that is made of the user's text.
    pub(super) is_users_token: bool,
}

/// What is known of the tokens of templates, each by its site.
#[derive(Default)]
pub(super) struct Findings {
    /// For a declaration, a gap from which the user's code sees it.
    pub(super) seen_from: BTreeMap<Site, Site>,
    /// The declarations that have met their scope.
    pub(super) placed: BTreeSet<Site>,
    /// The declarations and uses that end up among the user's own code.
    pub(super) left_behind: Outside,
    /// The declarations that are members, and so can be selected from a value.
    pub(super) members: BTreeSet<Site>,
    /// Links each declaration with its uses, in both directions.
    pub(super) links: BTreeMap<Site, BTreeSet<Site>>,
    /// The tokens that neither declare nor use a name, as the `b` of `a.b`.
    pub(super) unmarked: BTreeSet<Site>,
    pub(super) terminals: BTreeMap<Site, TerminalId>,
}

impl Findings {
    pub(super) fn link(&mut self, declaration: Site, used: Site) {
        self.links.entry(declaration).or_default().insert(used);
        self.links.entry(used).or_default().insert(declaration);
    }

    pub(super) fn captures(&self) -> impl Iterator<Item = Site> {
        let seen = self.placed.iter().filter(|it| self.seen_from.contains_key(it));
        BTreeSet::from_iter(seen.chain(&self.left_behind.declared).copied()).into_iter()
    }
}

/// The derivation of each template of a pass.
pub(super) struct Templates<'p> {
    modules: &'p Modules,
    pass: &'p Pass,
    derivations: BTreeMap<(RuleId, usize), Vec<TemplateStep>>,
}

/// One token, as far as names go.
#[derive(Clone, Copy)]
enum Token {
    Written(Span),
    /// The user's, in the gap that stands here.
    Users(Span),
    /// A fresh or computed one, or the unknown start of a gap.
    Other,
}

#[derive(Clone, Copy)]
enum What {
    Declaration(Site),
    Use(Site),
    UsersCode(Site),
}

#[derive(Clone, Copy)]
struct Mention {
    what: What,
    /// Where it is in the template's module.
    offset: usize,
    /// Which declarations of the scope at hand it sees.
    sight: Option<NameRole>,
}

/// The result of a step, which no production has taken yet.
#[derive(Default)]
struct Operand {
    /// All its tokens if it is a token or a list of them, and otherwise the first.
    tokens: Vec<Token>,
    mentions: Vec<Mention>,
}

impl<'p> Templates<'p> {
    pub(super) fn new(modules: &'p Modules, pass: &'p Pass) -> Self {
        let mut derivations = BTreeMap::new();
        for (id, rule) in (0..).map(RuleId).zip(&pass.rules) {
            for (index, slot) in rule.slots.iter().enumerate() {
                let Slot::Template(Template { written, .. }) = slot else { continue };
                let (span, tables) = (written.span, pass.target.tables());
                let within = |&(gap, stands_for): &(Span, Type)| Gap {
                    span: gap.start - span.start..gap.end - span.start,
                    stands_for,
                };
                let gaps = Vec::from_iter(written.gaps.iter().map(within));
                let found =
                    tables.derive_template(&written.text, &gaps, written.goal, written.mode);
                let likeliest = found.into_iter().flatten().next().unwrap_or_default();
                budget::keep(size_of_val(&*likeliest));
                derivations.insert((id, index), likeliest);
            }
        }
        Self { modules, pass, derivations }
    }

    /// Whether a template of the `named` modules has a production that declares a name.
    pub(super) fn declare_any(&self, roles: &Roles, named: &ModuleSet) -> bool {
        let is_own = |rule: RuleId| named.contains(&self.pass[rule].site.module);
        let own = self.derivations.iter().filter(|((rule, _), _)| is_own(*rule));
        own.flat_map(|(_, steps)| steps).any(|step| {
            let &TemplateStep::Node(production) = step else { return false };
            let mut children = 0..self.pass.target.grammar()[production].children().count();
            children.any(|child| roles.has(production, child, NameRole::Declares))
        })
    }

    pub(super) fn spelling(&self, token: Site) -> Cow<'p, str> {
        budget::spend(budget::LOOKUP);
        let written = &self.modules.graph.source(token.module).text()[token.span.range()];
        self.pass.target.tables().unescape(written)
    }

    /// What the template in a `slot` of `rule` shows outside, given what each of its `gaps` does.
    pub(super) fn resolve(
        &self,
        (rule, slot): (RuleId, SlotId),
        written: &Written,
        gaps: &[Outside],
        roles: &Roles,
        findings: &mut Findings,
    ) -> Outside {
        let module = self.pass[rule].site.module;
        let (mut replay, mut stack) = (Replay { templates: self, module, roles, findings }, vec![]);
        for step in &self.derivations[&(rule, slot.0 as usize)] {
            budget::spend(budget::LOOKUP);
            let operand = match *step {
                TemplateStep::Token(ref token) => {
                    let span = written.span.start + token.start..written.span.start + token.end;
                    Operand { tokens: vec![Token::Written(span.into())], mentions: Vec::new() }
                }
                TemplateStep::Gap(index) => replay.gap(written.gaps[index], &gaps[index]),
                TemplateStep::List(items) => joined(stack.split_off(stack.len() - items)),
                TemplateStep::Node(production) => replay.node(production, &mut stack),
            };
            stack.push(operand);
        }
        replay.root(joined(stack), written.goal.symbol())
    }
}

fn joined(operands: Vec<Operand>) -> Operand {
    let mut whole = Operand::default();
    for Operand { tokens, mentions } in operands {
        budget::spend(tokens.len() + mentions.len());
        whole.tokens.extend(tokens);
        whole.mentions.extend(mentions);
    }
    whole
}

struct Replay<'r> {
    templates: &'r Templates<'r>,
    module: ModuleId,
    roles: &'r Roles,
    findings: &'r mut Findings,
}

impl Replay<'_> {
    fn gap(&self, (span, of_type): (Span, Type), value: &Outside) -> Operand {
        let is_sighted = value.has_users_code && self.roles.is_sighted(of_type.symbol());
        let all = (value.declared.iter().map(|&it| What::Declaration(it)))
            .chain(value.used.iter().map(|&it| What::Use(it)))
            .chain(is_sighted.then(|| What::UsersCode(self.site(span))));
        Operand {
            tokens: vec![if value.is_users_token { Token::Users(span) } else { Token::Other }],
            mentions: all.map(|what| Mention { what, offset: span.start, sight: None }).collect(),
        }
    }

    fn node(&mut self, production: ProductionId, stack: &mut Vec<Operand>) -> Operand {
        let (grammar, roles) = (self.templates.pass.target.grammar(), self.roles);
        let items = grammar[production].items.iter();
        let items =
            Vec::from_iter(items.filter(|it| matches!(it, Item::Literal(_) | Item::Child(_))));
        let mut operands = stack.split_off(stack.len() - items.len());
        let children = items.into_iter().zip(&mut operands).filter_map(|(item, operand)| {
            if let Item::Child(child) = item { Some((child.symbol(), operand)) } else { None }
        });
        for (index, (symbol, Operand { tokens, mentions })) in children.enumerate() {
            let has = |role| roles.has(production, index, role);
            if has(NameRole::Blind) {
                mentions.retain(|it| !matches!(it.what, What::UsersCode(_)));
            }
            for &token in &*tokens {
                if let (Token::Written(span), Symbol::Terminal(terminal)) = (token, symbol) {
                    self.findings.terminals.insert(self.site(span), terminal);
                    if !roles.is_name_of_any_kind(production, index) {
                        self.findings.unmarked.insert(self.site(span));
                    }
                }
                if has(NameRole::Declares) || has(NameRole::Uses) {
                    mentions.extend(self.mention(token, has(NameRole::Declares)));
                }
            }
            let sight = [NameRole::Throughout, NameRole::Within].into_iter().find(|&it| has(it));
            mentions.iter_mut().for_each(|it| it.sight = sight);
        }
        let mut node = joined(operands);
        node.tokens.truncate(1);
        if roles.is_scope(production) {
            self.look_up(&mut node.mentions);
            node.mentions.retain(|mention| {
                let What::Declaration(name) = mention.what else { return true };
                self.findings.placed.insert(name);
                false
            });
        }
        node
    }

    fn mention(&self, token: Token, declares: bool) -> Option<Mention> {
        let (what, span) = match token {
            Token::Written(span) if declares => (What::Declaration(self.site(span)), span),
            Token::Written(span) => (What::Use(self.site(span)), span),
            Token::Users(gap) => (What::UsersCode(self.site(gap)), gap),
            Token::Other => return None,
        };
        Some(Mention { what, offset: span.start, sight: None })
    }

    /// The parts of a template see each other's names, whatever scope it will be put into.
    fn root(&mut self, Operand { tokens, mut mentions }: Operand, goal: Symbol) -> Outside {
        let sight =
            if self.roles.is_member(goal) { NameRole::Throughout } else { NameRole::Within };
        mentions.iter_mut().for_each(|it| it.sight = Some(sight));
        self.look_up(&mut mentions);
        let is_users_token = matches!(goal, Symbol::Terminal(_))
            && tokens.iter().any(|it| matches!(it, Token::Users(_)));
        let mut outside = Outside { is_users_token, ..Outside::default() };
        for mention in mentions {
            match mention.what {
                What::Declaration(name) => _ = outside.declared.insert(name),
                What::Use(name) => _ = outside.used.insert(name),
                What::UsersCode(_) => outside.has_users_code = true,
            }
        }
        outside
    }

    /// Notes who sees each declaration among the `mentions` of a scope, and takes out its uses.
    fn look_up(&mut self, mentions: &mut Vec<Mention>) {
        let mut declared = FxHashMap::<_, Vec<_>>::default();
        let mut gaps = Vec::new();
        for &mention in &*mentions {
            match mention.what {
                What::Declaration(name) => {
                    declared.entry(self.templates.spelling(name)).or_default().push((name, mention))
                }
                What::UsersCode(gap) => gaps.push((gap, mention)),
                What::Use(_) => {}
            }
        }
        for &(name, declaration) in declared.values().flatten() {
            budget::spend(gaps.len());
            if let Some(&(gap, _)) = gaps.iter().find(|(_, it)| it.sees(declaration)) {
                self.findings.seen_from.entry(name).or_insert(gap);
            }
            if declaration.sight == Some(NameRole::Throughout) {
                self.findings.members.insert(name);
            }
        }
        mentions.retain(|mention| {
            let What::Use(used) = mention.what else { return true };
            let namesakes = declared.get(&self.templates.spelling(used)).into_iter().flatten();
            let meant = namesakes.inspect(|_| budget::spend(budget::LOOKUP));
            let meant = Vec::from_iter(meant.filter(|(_, it)| mention.sees(*it)).map(|it| it.0));
            meant.iter().for_each(|&name| self.findings.link(name, used));
            meant.is_empty()
        });
    }

    fn site(&self, span: Span) -> Site {
        Site { module: self.module, span }
    }
}

impl Mention {
    fn sees(self, declaration: Self) -> bool {
        self.sight == Some(NameRole::Throughout)
            || self.sight == Some(NameRole::Within) && self.offset >= declaration.offset
    }
}
