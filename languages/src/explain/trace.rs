//! Writes the rounds of a parse for people to read.

use std::ops::ControlFlow;

use metafront_specificity::{
    Attractor, Candidate, Item, NonterminalId, Owner, RoundOutcome, Symbol, TerminalId,
    TracedRound, Tracer, Type,
};

use super::symbols::symbol_name;
use crate::language::Language;
use crate::source::{Position, Source};
use crate::wording::quoted;

const MOST_TERMINALS: usize = 10;
/// Deeper attractors state their depth, so that the trace stays linear in the text.
const MOST_INDENTS: usize = 12;

impl Language {
    /// Parses `source` as a `start`, and gives `write` the lines of each round until it breaks.
    /// A round in which a lone candidate reads no token decides nothing, and is left out.
    pub fn trace(
        &self,
        source: &Source,
        start: NonterminalId,
        mut write: impl FnMut(&str) -> ControlFlow<()>,
    ) -> ControlFlow<()> {
        Tracer::new(&self.tables).trace(source.text(), start, |round, winners| {
            let is_forced = round.candidates.len() == 1
                && !winners.is_empty()
                && match round.outcome {
                    RoundOutcome::End => round.candidates[0].owner != Owner::Attractor,
                    outcome => outcome != RoundOutcome::Read,
                };
            if is_forced {
                return ControlFlow::Continue(());
            }

            let token = &source.text()[round.token.clone()];
            write(&self.round_lines(round, winners, token, source.position(round.token.start)))
        })
    }

    fn round_lines(
        &self,
        round: &TracedRound<'_>,
        winners: &[usize],
        token: &str,
        Position { line, column }: Position,
    ) -> String {
        let mut indent = "| ".repeat(round.attractors.min(MOST_INDENTS));
        if round.attractors > MOST_INDENTS {
            indent += &format!("({}) ", round.attractors);
        }
        let outcome = match round.outcome {
            RoundOutcome::Read => "read",
            RoundOutcome::Enter => "enter",
            RoundOutcome::Pass => "attracted",
            RoundOutcome::End => "end",
            RoundOutcome::Fail => "fail",
        };
        let found = if token.is_empty() { "(end)".to_owned() } else { quoted(token) };
        let visible = self.visible_text(round.visible, token);
        let mut lines = format!("{indent}{line}:{column} {found} {outcome}{visible}\n");
        for (index, candidate) in round.candidates.iter().enumerate() {
            let mark = if winners.contains(&index) { '*' } else { ' ' };
            lines += &format!("{indent}  {mark} {}\n", self.candidate_text(candidate));
        }
        lines
    }

    /// Those that match the token come first, since a long list is cut short.
    fn visible_text(&self, visible: &[TerminalId], token: &str) -> String {
        let mut visible = visible.to_vec();
        visible.sort_by_cached_key(|&id| !self.grammar()[id].language.contains(token));
        let shown = visible.iter().take(MOST_TERMINALS).map(|&id| self.terminal_text(id));
        let shown = shown.collect::<Vec<_>>().join(" ");
        match visible.len() {
            0 => String::new(),
            1..=MOST_TERMINALS => format!(", sees {shown}"),
            all => format!(", sees {shown} and {} more", all - MOST_TERMINALS),
        }
    }

    fn candidate_text(&self, candidate: &Candidate) -> String {
        let owner = match candidate.owner {
            Owner::Production(production) => self.production_name(production),
            Owner::List(list) => self.type_name(Type::List(list)),
            Owner::Attractor => "attractor".to_owned(),
        };
        let mut items: Vec<_> = candidate.items.iter().map(|it| self.traced_item(it)).collect();
        items.insert(candidate.dot, "•".to_owned());
        format!("{owner} --> {}", items.join(" "))
    }

    fn traced_item(&self, item: &Item) -> String {
        match item {
            Item::Literal(terminal) => self.terminal_text(*terminal),
            Item::Child(child) => self.type_name(*child),
            Item::Attractor(Attractor::Bounded(sought, bound)) => {
                format!("<?{}:{bound}?>", self.grammar()[*sought].name)
            }
            Item::Attractor(Attractor::Sequence(items)) => {
                let items: Vec<_> = items.iter().map(|it| self.traced_item(it)).collect();
                format!("<? {} ?>", items.join(" "))
            }
            _ => String::new(),
        }
    }

    fn terminal_text(&self, id: TerminalId) -> String {
        let name = symbol_name(self.grammar(), Symbol::Terminal(id));
        if self.grammar()[id].name.is_some() { format!("<{name}>") } else { name }
    }
}
