//! Proposes the texts that one round may lose.
//!
//! Each move of the round is an *option*. Where two options can take the same token, their readings
//! are followed together, as in the construction of an LL(*) lookahead automaton. Once one option
//! *leads*, because it has taken the first token or its attractor is whole, each text of another
//! option is a suspect. The search goes on for as long as the leader could read those tokens too.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet, BinaryHeap};

use rustc_hash::FxHashSet;

use super::moves::{Move, Moves};
use super::readings::{Reading, Readings};
use super::shortest::Length;
use super::vocabulary::{Vocabulary, Word};
use crate::analysis::rounds::RoundId;
use crate::budget;
use crate::grammar::TerminalId;
use crate::set::Set;

/// How many texts of one option are tried after the first token, and after each later one.
const SUSPECTS_AT_FIRST: usize = 8;
const SUSPECTS_LATER: usize = 2;

/// The steps for the suspects of one prefix, of which a round with many options has many.
const STEPS_FOR_SUSPECTS: u64 = 200_000;

/// How many tokens are followed in the hope of coming to one of the productions that are searched.
const TOKENS_TO_OWN: usize = 2;

/// A leader that never drops out, against which every text is a suspect.
const ANY_RIVAL: u32 = u32::MAX;

/// Some tokens from the round on, and what can have read them.
struct Prefix {
    words: Vec<Word>,
    /// Shortest first.
    readings: Vec<Reading>,
    /// The options that the parser may have decided on.
    leaders: BTreeSet<u32>,
    /// The guarded options whose attractor has been whole.
    attracted: BTreeSet<u32>,
    /// The leaders that may win by how the first token is scanned, whatever attractors say.
    usurpers: BTreeSet<u32>,
}

/// A prefix whose suspects have been tried. It has only the readings of productions left.
struct Branching {
    prefix: Prefix,
    /// The readings of attractors, after their next token.
    looking: Vec<(TerminalId, Reading)>,
}

pub(super) struct Contest<'c> {
    pub(super) moves: &'c Moves,
    pub(super) vocabulary: &'c Vocabulary,
    pub(super) readings: Readings<'c>,
    pub(super) round: RoundId,
    /// Parses a suspect, and says whether this round loses it.
    pub(super) is_lost_here: &'c mut dyn FnMut(Vec<Word>) -> bool,
}

impl Contest<'_> {
    /// Tries each token of the `contested` terminals, and then follows longer prefixes for so many `steps`.
    pub(super) fn explore(&mut self, contested: &Set, steps: u64) {
        let openings = self.openings(contested, None);
        self.follow(openings, steps);
    }

    /// Tries the shortest texts from the round on, contested or not, for so many `steps`.
    pub(super) fn sweep(&mut self, steps: u64) {
        let openings = self.openings(self.moves.first(self.round), Some(ANY_RIVAL));
        self.follow(openings, steps);
    }

    fn follow(&mut self, mut fresh: Vec<Prefix>, steps: u64) {
        let (mut prefixes, mut queue, mut seen) =
            (Vec::new(), BinaryHeap::new(), FxHashSet::default());
        let mut last_step: Option<u64> = None;
        loop {
            for prefix in fresh {
                if last_step.is_some_and(|last| budget::steps_taken() >= last) {
                    return;
                }
                let futures = Vec::from_iter(prefix.readings.iter().map(Reading::future));
                budget::keep(2 * size_of_val(&prefix.readings[..]));
                // A token that is taken for another may be lost where the plain one is not.
                let text = (!prefix.usurpers.is_empty()).then(|| prefix.words[0].clone());
                if seen.insert((futures, prefix.leaders.clone(), text))
                    && let Some(branching) = self.examine(prefix)
                {
                    queue.push(Reverse((branching.prefix.rank(), prefixes.len())));
                    prefixes.push(Some(branching));
                }
            }
            let last_step = *last_step.get_or_insert(budget::steps_taken() + steps);
            let next = queue.pop().filter(|_| budget::steps_taken() < last_step);
            let Some(branching) = next.and_then(|Reverse((_, index))| prefixes[index].take())
            else {
                return;
            };
            fresh = self.extend(branching);
        }
    }

    /// The prefixes of one token that two options can take.
    fn openings(&mut self, contested: &Set, rival: Option<u32>) -> Vec<Prefix> {
        let steps = self.readings.start(self.round, contested);
        let readers = by_terminal(steps.reads);
        let reading = |terminal: &TerminalId| readers.get(terminal).into_iter().flatten().copied();
        let mut openings = Vec::new();
        for terminal in readers.keys() {
            for (index, token) in self.vocabulary.texts[*terminal].iter().enumerate() {
                // Only the first text is plain. The others are there for the terminals that claim them.
                if index > 0 && !token.claimants.iter().any(|it| readers.contains_key(it)) {
                    continue;
                }
                let word = Word { terminal: *terminal, text: token.text.clone() };
                let deriving = self.vocabulary.deriving(&word);
                let mut readings = Vec::from_iter(deriving.flat_map(|it| reading(&it)));
                readings.sort_by_key(|it| it.length);
                let has_stayed = |it: &Reading| self.readings.has_stayed(*it);
                let claiming = token.claimants.iter().flat_map(reading).filter(has_stayed);
                let usurpers = BTreeSet::from_iter(claiming.map(|it| it.option).chain(rival));
                let takers = reading(terminal).filter(has_stayed).map(|it| it.option);
                let leaders = &usurpers | &takers.filter(|&it| !self.is_guarded(it)).collect();
                let attracted = BTreeSet::new();
                let mut opening =
                    Prefix { words: vec![word], readings, leaders, attracted, usurpers };
                opening.attract(&steps.attracted);
                openings.push(opening);
            }
        }
        openings
    }

    /// Tries the suspects of a prefix, and returns it if longer ones may be lost too.
    fn examine(&mut self, mut prefix: Prefix) -> Option<Branching> {
        let (mut sought, mut derived): (Vec<Reading>, Vec<Reading>) =
            prefix.readings.iter().partition(|it| it.is_attractor);
        let bounded = sought.extract_if(.., |it| self.bound(it.option) == Some(prefix.words.len()));
        let mut whole = Vec::from_iter(bounded.map(|it| it.option));
        let looking = self.readings.step(&sought, None);
        whole.extend(looking.attracted);
        prefix.attract(&whole);

        let hopeful = BTreeSet::from_iter(looking.reads.iter().map(|(_, it)| it.option));
        derived.retain(|it| self.is_admitted(&prefix, it.option) || hopeful.contains(&it.option));
        let most = if prefix.words.len() == 1 { SUSPECTS_AT_FIRST } else { SUSPECTS_LATER };
        let lost = self.try_suspects(&prefix, derived.iter().map(|&it| (None, it)), most);
        derived.retain(|it| !lost.contains(&it.option) || prefix.leaders.contains(&it.option));
        let rivals = BTreeSet::from_iter(hopeful.iter().chain(&prefix.leaders).copied());
        let may_lose = |it: &Reading| has_other(&rivals, it.option) && !lost.contains(&it.option);
        let may_become_own = prefix.words.len() < TOKENS_TO_OWN;
        let is_open = derived.iter().any(|it| may_lose(it) && (it.is_own || may_become_own));
        is_open.then_some(Branching {
            prefix: Prefix { readings: derived, ..prefix },
            looking: looking.reads,
        })
    }

    /// Returns the prefixes of one more token that are still contested, and tries a few of the others.
    fn extend(&mut self, Branching { prefix, looking }: Branching) -> Vec<Prefix> {
        let prefix = &prefix;
        let is_undecided = !prefix.readings.iter().any(|it| has_other(&prefix.leaders, it.option));
        let sought_next = looking.iter().map(|(terminal, _)| terminal.index());
        let wanted = is_undecided.then(|| Set::of(self.moves.heads.capacity(), sought_next));
        let mut reads = self.readings.step(&prefix.readings, wanted.as_ref()).reads;
        reads.extend(looking);
        let (mut longer, mut parted) = (Vec::new(), Vec::new());
        let readers = by_terminal(reads);
        for (&terminal, readings) in &readers {
            // An attractor may be content with the start of a token, as one for `=` is with `==`.
            let claimants =
                self.vocabulary.texts[terminal].iter().take(1).flat_map(|it| &it.claimants);
            let partial =
                claimants.filter_map(|it| readers.get(it)).flatten().filter(|it| it.is_attractor);
            let readings = Vec::from_iter(readings.iter().chain(partial).copied());
            let is_rival = |it: &&Reading| it.is_attractor || prefix.leaders.contains(&it.option);
            let mut rivals =
                BTreeSet::from_iter(readings.iter().filter(is_rival).map(|it| it.option));
            rivals.extend(prefix.usurpers.get(&ANY_RIVAL));
            let derived = || readings.iter().filter(|it| !it.is_attractor);
            // Where the leader cannot follow, it fails at once. An option's own attractor may still have to hold.
            let is_open = |it: &Reading| {
                has_other(&rivals, it.option)
                    || rivals.contains(&it.option)
                        && !self.is_admitted(prefix, it.option)
                        && !prefix.attracted.is_empty()
            };
            if derived().any(is_open) {
                let words = [&prefix.words[..], &[self.vocabulary.plain(terminal)]].concat();
                let (leaders, attracted) = (prefix.leaders.clone(), prefix.attracted.clone());
                budget::spend(budget::LOOKUP * (words.len() + leaders.len() + attracted.len()));
                longer.push(Prefix {
                    words,
                    readings,
                    leaders,
                    attracted,
                    usurpers: prefix.usurpers.clone(),
                });
            } else {
                parted.extend(derived().map(|&it| (Some(terminal), it)));
            }
        }
        parted.sort_by_key(|(_, reading)| reading.length);
        self.try_suspects(prefix, parted.into_iter(), SUSPECTS_LATER);
        longer
    }

    /// Tries up to `most` texts of each option that is not the only leader. A reading may have read one
    /// more token than the prefix has. Returns the options that have lost their shortest text.
    fn try_suspects(
        &mut self,
        prefix: &Prefix,
        readings: impl Iterator<Item = (Option<TerminalId>, Reading)>,
        most: usize,
    ) -> BTreeSet<u32> {
        let last_step = budget::steps_taken() + STEPS_FOR_SUSPECTS;
        let (mut tried, mut lost) = (BTreeMap::<_, Vec<_>>::new(), BTreeSet::new());
        for (last, reading @ Reading { option, is_own, .. }) in readings {
            if !is_own || !has_other(&prefix.leaders, option) || !self.is_admitted(prefix, option) {
                continue;
            }
            let tried = tried.entry(option).or_default();
            if tried.len() < most && budget::steps_taken() < last_step {
                let surroundings = self.readings.surroundings(reading);
                let is_new = !tried.contains(&(last, surroundings.clone()));
                if is_new && self.try_text(&surroundings, &prefix.words, last) {
                    lost.insert(option);
                }
                tried.push((last, surroundings));
            }
        }
        lost
    }

    fn try_text(
        &mut self,
        [before, after]: &[Vec<TerminalId>; 2],
        middle: &[Word],
        last: Option<TerminalId>,
    ) -> bool {
        let plain = |terminal: &TerminalId| self.vocabulary.plain(*terminal);
        let rest = last.iter().chain(after).map(plain);
        let words = before.iter().map(plain).chain(middle.iter().cloned()).chain(rest).collect();
        (self.is_lost_here)(words)
    }

    /// The readings after each token that the round itself reads.
    fn own_tokens(&mut self) -> Vec<(TerminalId, Reading)> {
        let steps = &self.moves.from[self.round];
        let mut reads = self.readings.start(self.round, self.moves.first(self.round)).reads;
        reads.retain(|(_, it)| matches!(steps[it.option as usize], Move::Read { .. }));
        reads
    }

    /// Tries the shortest text with each token of the round.
    pub(super) fn try_each_token(&mut self) {
        for (terminal, reading) in self.own_tokens() {
            self.try_text(&self.readings.surroundings(reading), &[], Some(terminal));
        }
    }

    /// Tries the shortest texts after each attractor that can hold on the empty text.
    pub(super) fn try_empty_attractors(&mut self) {
        for reading in self.readings.past_empty_attractors(self.round) {
            self.try_text(&self.readings.surroundings(reading), &[], None);
            for (terminal, readings) in by_terminal(self.readings.step(&[reading], None).reads) {
                self.try_text(&self.readings.surroundings(readings[0]), &[], Some(terminal));
            }
        }
    }

    /// Where nothing may stand between tokens, tries each token of the round with each that it runs into.
    pub(super) fn try_neighbours(&mut self, run_together: impl Fn(&str, &str) -> bool) {
        for (terminal, reading) in self.own_tokens() {
            let word = self.vocabulary.plain(terminal);
            for (next, readings) in by_terminal(self.readings.step(&[reading], None).reads) {
                let meets = run_together(&word.text, &self.vocabulary.plain(next).text);
                for &reading in readings.iter().filter(|it| meets && it.is_own).take(SUSPECTS_LATER)
                {
                    let surroundings = self.readings.surroundings(reading);
                    self.try_text(&surroundings, std::slice::from_ref(&word), Some(next));
                }
            }
        }
    }

    fn is_guarded(&self, option: u32) -> bool {
        matches!(self.moves.from[self.round][option as usize], Move::Pass { .. })
    }

    /// Whether the option has no attractor, or one that holds.
    fn is_admitted(&self, prefix: &Prefix, option: u32) -> bool {
        !self.is_guarded(option) || prefix.attracted.contains(&option)
    }

    fn bound(&self, option: u32) -> Option<usize> {
        let Move::Pass { attractor, .. } = self.moves.from[self.round][option as usize] else {
            return None;
        };
        self.moves.rules.looks[attractor].bound.map(|bound| bound as usize)
    }
}

impl Prefix {
    /// Attractors that are whole here have read further than all before them, and so take the lead.
    fn attract(&mut self, options: &[u32]) {
        if !options.is_empty() {
            self.leaders = options.iter().chain(&self.usurpers).copied().collect();
            self.attracted.extend(options);
        }
    }

    /// The prefixes of the shortest texts are followed first, and those of no own production last.
    fn rank(&self) -> Length {
        let own = self.readings.iter().find(|it| !it.is_attractor && it.is_own);
        own.map_or(Length::MAX, |it| it.length + 2 * self.words.len() as Length)
    }
}

fn has_other(options: &BTreeSet<u32>, option: u32) -> bool {
    options.len() > usize::from(options.contains(&option))
}

fn by_terminal(reads: Vec<(TerminalId, Reading)>) -> BTreeMap<TerminalId, Vec<Reading>> {
    let mut groups = BTreeMap::<_, Vec<_>>::new();
    budget::spend(budget::LOOKUP * reads.len());
    reads
        .into_iter()
        .for_each(|(terminal, reading)| groups.entry(terminal).or_default().push(reading));
    groups
}
