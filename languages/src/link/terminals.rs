//! Compiles a module's regular expressions. A named terminal is compiled once, before its users.

use metafront_specificity::{self as engine, CharSet, RegularLanguage, Symbol};
use rustc_hash::{FxHashMap, FxHashSet};

use super::inherit::Inheritance;
use super::{Linker, Unit};
use crate::diagnostic::Code;
use crate::limits::Limit;
use crate::load::ModuleId;
use crate::names::Scope;
use crate::syntax::{Declaration, Name, Regex};

/// `omit` and `word` are declared like terminals, but a module may bind them more than once.
pub(super) const OMIT: &str = "omit";
pub(super) const WORD: &str = "word";

impl<'m> Linker<'m> {
    pub(super) fn add_terminals(&mut self, unit: &Unit<'m>) {
        let mut written: FxHashMap<&str, (&'m Name, &'m Regex)> = FxHashMap::default();
        let mut in_order = Vec::new();
        for declaration in &unit.syntax.declarations {
            let Declaration::Terminal { name, regex } = declaration else { continue };
            if let Some((first, _)) = written.get(name.text.as_str()) {
                let what = format!("`{}`", name.text);
                self.report_duplicate(&what, unit.site(name.span), unit.site(first.span));
            } else if name.text != OMIT && name.text != WORD && self.is_free(unit, name) {
                written.insert(&name.text, (name, regex));
                in_order.push((name, regex));
            }
        }

        // Depth first, on a stack of its own: a chain of terminals is as long as its author likes.
        let mut entered = FxHashSet::default();
        for (name, regex) in in_order {
            let mut path = Vec::new();
            if entered.insert(&name.text) {
                path.push((name, regex, regex.terminals().into_iter()));
            }
            while let Some((name, regex, unvisited)) = path.last_mut() {
                if let Some(used) = unvisited.next() {
                    if let Some(&(name, regex)) = written.get(unit.own(used))
                        && entered.insert(&name.text)
                    {
                        path.push((name, regex, regex.terminals().into_iter()));
                    }
                } else {
                    self.add_terminal(unit, name, regex, &written);
                    path.pop();
                }
            }
        }
    }

    fn add_terminal(
        &mut self,
        unit: &Unit<'m>,
        name: &Name,
        regex: &'m Regex,
        written: &FxHashMap<&str, (&Name, &Regex)>,
    ) {
        for used in regex.terminals() {
            let pending = self.names.find(unit.scope(), &used.text).is_none();
            if pending && written.contains_key(unit.own(used)) {
                let message = format!("terminal `{}` is defined in terms of itself", used.text);
                self.report(Code::UndefinedName, unit, used.span, message);
            } else {
                self.refer_to_terminal(unit, used, written.keys().copied());
            }
        }
        let lowered = self.lower(unit.id, regex, None);
        let terminal = match lowered.and_then(|regex| self.compile(unit, name, &regex)) {
            Some(language) => {
                self.expressions.insert(unit.site(name.span), regex);
                self.grammar.add_terminal(Some(&name.text), language)
            }
            None => self.placeholders.add(&mut self.grammar),
        };
        self.define(unit, name, Symbol::Terminal(terminal), false);
    }

    /// Binds `omit` or `word` anew. Their expressions may name the bindings they replace.
    pub(super) fn bind(
        &mut self,
        unit: &Unit<'m>,
        name: &Name,
        regex: &'m Regex,
        bound: &mut Inheritance,
    ) {
        for used in regex.terminals() {
            if self.binding(unit.id, used, bound).is_none() {
                self.refer_to_terminal(unit, used, []);
            }
        }
        let lowered = if name.text == OMIT {
            self.lower_omit(unit.id, regex, bound)
        } else {
            self.lower(unit.id, regex, Some(bound))
        };
        if let Some(language) = lowered.and_then(|regex| self.compile(unit, name, &regex)) {
            *(if name.text == OMIT { &mut bound.omit } else { &mut bound.word }) = language;
        }
    }

    pub(super) fn refer_to_terminal<'n>(
        &mut self,
        unit: &Unit<'_>,
        name: &Name,
        later: impl IntoIterator<Item = &'n str>,
    ) {
        let is_terminal = |symbol| matches!(symbol, Symbol::Terminal(_));
        if self.names.visible(unit.scope(), &name.text).any(|it| is_terminal(it.symbol)) {
            self.refer(unit, name);
            return;
        }
        let earlier = self.names.all_visible(unit.scope()).filter(|it| is_terminal(it.symbol));
        let later = later.into_iter().map(|name| -> &str { name });
        let at = self.location(unit, name.span);
        let error = self.names.undefined(unit.scope(), "terminal", &name.text, at, earlier, later);
        self.diagnostics.push(error);
    }

    /// The `omit` or `word` that `name` means in a new binding: the one that is `bound` so far, or
    /// the one that its qualifier hands on.
    fn binding<'b>(
        &'b self,
        module: ModuleId,
        name: &Name,
        mut bound: &'b Inheritance,
    ) -> Option<&'b RegularLanguage> {
        if let Some((qualifier, _)) = name.qualified() {
            let owner = self.names.modules_called(Scope::Inside(module), &qualifier.text).next()?;
            bound = self.inheritance.get(&owner).unwrap_or(bound);
        }
        match name.plain() {
            OMIT => Some(&bound.omit),
            WORD => Some(&bound.word),
            _ => None,
        }
    }

    pub(super) fn compile(
        &mut self,
        unit: &Unit<'_>,
        name: &Name,
        regex: &engine::Regex,
    ) -> Option<RegularLanguage> {
        if self.skips_terminals {
            return None;
        }
        let (at, label) = (self.location(unit, name.span), "for this terminal");
        let language =
            self.limits.blame(at.clone(), label, || regex.compile(self.limits.engine()).ok());
        if language.is_none() {
            let error = self.limits.exceeded(Limit::AutomatonStates);
            self.diagnostics.push(error.at(at, label));
        }
        language
    }

    /// Reads `R+` as `R`, through alternatives and names. The parser repeats `omit` by itself, and
    /// as one language `(line comment | block comment)+` could open a block inside a line.
    fn lower_omit(
        &self,
        module: ModuleId,
        regex: &'m Regex,
        bound: &Inheritance,
    ) -> Option<engine::Regex> {
        let mut alternatives = Vec::new();
        let mut entered = FxHashSet::default();
        let mut pending = vec![(module, regex)];
        while let Some((module, regex)) = pending.pop() {
            match regex {
                Regex::Union(parts) => pending.extend(parts.iter().map(|part| (module, part))),
                // A run of single characters hides nothing, and is quicker to skip in one match.
                Regex::Repeat { body, min: 0 | 1, max: None }
                    if !matches!(**body, Regex::Class { .. }) =>
                {
                    pending.push((module, body));
                }
                Regex::Terminal(name) if name.plain() != OMIT && name.plain() != WORD => {
                    let site = self.names.find(Scope::Inside(module), &name.text)?.site;
                    if entered.insert(site) {
                        pending.push((site.module, self.expressions.get(&site)?));
                    }
                }
                _ => alternatives.push(self.lower(module, regex, Some(bound))?),
            }
        }
        Some(engine::Regex::Union(alternatives))
    }

    /// `None` if it names a terminal that has an error.
    pub(super) fn lower(
        &self,
        module: ModuleId,
        regex: &Regex,
        bound: Option<&Inheritance>,
    ) -> Option<engine::Regex> {
        let one = |operand: &Regex| self.lower(module, operand, bound);
        let all = |operands: &[Regex]| operands.iter().map(one).collect::<Option<Vec<_>>>();
        Some(match regex {
            Regex::Text(text) => engine::Regex::Text(text.clone()),
            Regex::Class { ranges, negated } => {
                let class = CharSet::from_ranges(ranges.iter().copied());
                engine::Regex::Class(if *negated { class.complement() } else { class })
            }
            Regex::Terminal(name) => {
                let binding = bound.and_then(|bound| self.binding(module, name, bound)).cloned();
                engine::Regex::Language(binding.or_else(|| self.language_of(module, &name.text))?)
            }
            Regex::Sequence(parts) => engine::Regex::Sequence(all(parts)?),
            Regex::Union(parts) => engine::Regex::Union(all(parts)?),
            Regex::Intersection(parts) => engine::Regex::Intersection(all(parts)?),
            Regex::Complement(body) => engine::Regex::Complement(one(body)?.into()),
            Regex::FromTo(from, to) => engine::Regex::FromTo(one(from)?.into(), one(to)?.into()),
            Regex::Repeat { body, min, max } => {
                engine::Regex::Repeat { body: one(body)?.into(), min: *min, max: *max }
            }
        })
    }

    fn language_of(&self, module: ModuleId, name: &str) -> Option<RegularLanguage> {
        match self.names.find(Scope::Inside(module), name)?.symbol {
            Symbol::Terminal(terminal) if !self.placeholders.contains(terminal) => {
                Some(self.grammar[terminal].language.clone())
            }
            _ => None,
        }
    }
}
