//! Runs a lexical transformer, in time linear in its token and its result.

use std::cmp::Reverse;

use metafront_specificity::{LanguageState, RegularLanguage, budget};
use rustc_hash::FxHashSet;

use super::{Lexicals, Piece, Rule};

/// One use of a rule. Its call, if any, is the next use.
struct Use<'a> {
    rule: &'a Rule,
    /// The index of its first part among those of all uses.
    first_part: usize,
    /// The length of its result.
    bytes: usize,
    /// Where its result was first written.
    written: Option<usize>,
}

/// From where a head was followed before, in vain: its transformer, rule, state and offset.
type Tried = FxHashSet<(usize, usize, LanguageState, usize)>;

impl Lexicals {
    /// The result for a token of the transformer's source, unless it is longer than `most_bytes`.
    pub(crate) fn apply(&self, index: usize, token: &str, most_bytes: usize) -> Option<String> {
        let (mut uses, parts) = self.read(index, token)?;
        let mut bytes = 0;
        for it in uses.iter_mut().rev() {
            let length = |piece: &Piece| match piece {
                Piece::Literal(text) => text.len(),
                Piece::Part(part) => parts[it.first_part + part].len(),
                Piece::Result => bytes,
            };
            bytes = it.rule.template.iter().map(length).fold(0, usize::saturating_add);
            it.bytes = bytes;
        }
        (bytes <= most_bytes).then(|| write(&mut uses, &parts))
    }

    /// The rules that read `token`, and the texts of their parts.
    fn read<'t>(
        &self,
        mut index: usize,
        mut token: &'t str,
    ) -> Option<(Vec<Use<'_>>, Vec<&'t str>)> {
        let (mut uses, mut parts, mut tried, mut start) = (vec![], vec![], Tried::default(), 0);
        loop {
            let ends = (0..self.rules[index].len()).filter_map(|rule| {
                Some((self.longest_head(index, rule, token, start, &mut tried)?, Reverse(rule)))
            });
            let (end, Reverse(rule)) = ends.max()?;
            let rule = &self.rules[index][rule];
            uses.push(Use { rule, first_part: parts.len(), bytes: 0, written: None });
            split(&rule.parts, &token[start..end], &mut parts)?;
            let Some(call) = &rule.call else { return Some((uses, parts)) };
            if !call.suffix.is_empty() {
                token = &token[..end + token[end..].strip_suffix(&call.suffix)?.len()];
                tried.clear();
            }
            (index, start) = (call.transformer, end);
        }
    }

    fn longest_head(
        &self,
        index: usize,
        rule: usize,
        token: &str,
        start: usize,
        tried: &mut Tried,
    ) -> Option<usize> {
        let Rule { head, call, .. } = &self.rules[index][rule];
        let (mut state, mut offset) = (head.start(), start);
        let (mut longest, mut in_vain) = (None, Vec::new());
        while let Some(now) = state.filter(|&it| !tried.contains(&(index, rule, it, offset))) {
            if head.accepts_in(now) && (call.is_some() || offset == token.len()) {
                longest = Some(offset);
                in_vain.clear();
            } else if offset > start {
                in_vain.push((index, rule, now, offset));
            }
            let Some(next) = token[offset..].chars().next() else { break };
            (state, offset) = (head.step(now, next), offset + next.len_utf8());
        }
        budget::spend(1 + offset - start);
        tried.extend(in_vain);
        longest
    }
}

/// Divides `head` among `parts`. Each takes as much as leaves a match for the later ones.
fn split<'t>(parts: &[RegularLanguage], head: &'t str, texts: &mut Vec<&'t str>) -> Option<()> {
    if parts.len() <= 1 {
        texts.extend(parts.first().map(|_| head));
        return Some(());
    }
    // The ways to read the text so far, best first: where each part starts, and the last's state.
    let mut ways = Vec::<(Vec<usize>, LanguageState)>::new();
    let mut seen = FxHashSet::default();
    let mut arrivals = vec![(vec![0], parts[0].start())];
    let mut offset = 0;
    loop {
        seen.clear();
        for (mut starts, mut state) in arrivals {
            while let Some(now) = state.filter(|&it| seen.insert((starts.len(), it))) {
                ways.push((starts.clone(), now));
                let next = parts.get(starts.len());
                state = next
                    .filter(|_| parts[starts.len() - 1].accepts_in(now))
                    .and_then(|it| it.start());
                starts.push(offset);
            }
        }
        let Some(next) = head[offset..].chars().next() else { break };
        offset += next.len_utf8();
        let step = |(starts, state): (Vec<usize>, _)| {
            let state = parts[starts.len() - 1].step(state, next);
            (starts, state)
        };
        arrivals = ways.drain(..).map(step).collect();
    }
    let (mut bounds, _) = ways.into_iter().find(|(starts, state)| {
        starts.len() == parts.len() && parts[parts.len() - 1].accepts_in(*state)
    })?;
    bounds.push(head.len());
    texts.extend(bounds.windows(2).map(|it| &head[it[0]..it[1]]));
    Some(())
}

fn write(uses: &mut [Use], parts: &[&str]) -> String {
    let mut result = String::with_capacity(uses[0].bytes);
    let mut open = vec![uses[0].rule.template.iter()];
    while let Some(pieces) = open.last_mut() {
        match pieces.next() {
            None => drop(open.pop()),
            Some(Piece::Literal(text)) => result.push_str(text),
            Some(Piece::Part(part)) => {
                result.push_str(parts[uses[open.len() - 1].first_part + part])
            }
            Some(Piece::Result) => {
                let called = &mut uses[open.len()];
                if let Some(start) = called.written {
                    result.extend_from_within(start..start + called.bytes);
                } else {
                    called.written = Some(result.len());
                    open.push(called.rule.template.iter());
                }
            }
        }
    }
    result
}
