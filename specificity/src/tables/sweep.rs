//! Builds the *sweep*: one DFA that reads token after token, and the omitted text between them,
//! without stopping.
//!
//! Where a match can go no further, the next one starts on the same transition. A scanner built on
//! this has no branch at the end of a token, which is where others lose their time. The price is a
//! larger table, so a lexical mode that would need too large a one has no sweep.

use serde::{Deserialize, Serialize};

use super::{Class, Lexer};
use crate::budget;
use crate::ids::{Id, Interner, id};
use crate::regular::{Alphabet, DEAD, DfaState};

/// The most cells of its table. A mode that needs more is scanned a token at a time.
const MOST_CELLS: usize = 1 << 22;

/// States are numbered so that one comparison tells their kind: first those in which a match has
/// just started, then the ordinary ones, then those that [`Run`]s, and last [`Sweep::STUCK`].
pub(crate) type SweepState = u16;

#[derive(Serialize, Deserialize)]
pub(crate) struct Sweep {
    alphabet: Alphabet,
    /// One column for each symbol, and a last one for bytes beyond ASCII, which is all stuck.
    /// Columns keep the state's own load free of arithmetic.
    #[serde(with = "crate::repeats")]
    pub(crate) cells: Vec<SweepState>,
    /// Where the column of each byte starts.
    pub(crate) columns: Vec<u32>,
    /// The token that a match is if it ends in each state, or 0 if it is omitted text.
    pub(crate) classes: Vec<u16>,
    pub(crate) start: SweepState,
    pub(crate) first_ordinary: SweepState,
    pub(crate) first_run: SweepState,
    pub(crate) runs: Vec<Run>,
}

/// A stretch of text that vector instructions can pass.
#[derive(Clone, Serialize, Deserialize)]
pub(crate) enum Run {
    /// The inside of a comment, say. Up to the next of these bytes, the state depends only on the
    /// byte before.
    Until(Vec<u8>),
    /// A name, a string or white space: bytes in these ranges leave the state as it is. Each is its
    /// first byte and how many follow that, in every lane.
    Within([[[u8; 16]; 2]; 4]),
}

id! {
    MatchId
}

/// A match so far.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Match {
    omit: DfaState,
    /// Dead once `omit` has accepted, since omitted text comes first.
    token: DfaState,
    /// It is a token whose last character is a `word` character.
    ends_in_word: bool,
    is_new: bool,
}

/// Rows of transitions, where none means that the scanner has to fall back.
type Rows = Vec<Vec<Option<MatchId>>>;

impl Sweep {
    /// The last match is not the longest one tried, or there is none.
    pub(crate) const STUCK: SweepState = SweepState::MAX;

    pub(super) fn new(lexer: &Lexer) -> Option<Self> {
        let alphabet = Alphabet::common([&lexer.omit.alphabet, &lexer.tokens.alphabet]);
        let (matches, rows) = explore(lexer, &alphabet)?;
        let ascii: Vec<_> = ('\0'..='\x7f').map(|it| alphabet.symbol(it)).collect();
        let run = |state: usize| {
            let until = || run_until(state, &matches, &rows, &alphabet, &ascii);
            (!matches[state].is_new)
                .then(|| until().or_else(|| run_within(state, &rows, &ascii)))?
        };
        let runs: Vec<_> = (0..rows.len()).map(run).collect();
        let kind = |state: usize| {
            if matches[state].is_new { 0 } else { 1 + u8::from(runs[state].is_some()) }
        };
        let mut order: Vec<_> = (0..rows.len()).collect();
        order.sort_by_key(|&state| kind(state));
        let mut numbers = vec![0; order.len()];
        (0..).zip(&order).for_each(|(number, &state)| numbers[state] = number);

        let cell = |symbol: usize, state: usize| {
            let target = rows[state].get(symbol).copied().flatten();
            target.map_or(Self::STUCK, |target| numbers[target.index()])
        };
        let cells =
            (0..=alphabet.len()).flat_map(|symbol| order.iter().map(move |&it| cell(symbol, it)));
        let column =
            |byte: usize| (ascii.get(byte).unwrap_or(&alphabet.len()) * order.len()) as u32;
        let class = |&state: &usize| lexer.tokens.labels[matches[state].token as usize] as u16;
        Some(Self {
            cells: cells.collect(),
            columns: (0..256).map(column).collect(),
            classes: order.iter().map(class).collect(),
            start: numbers[0],
            first_ordinary: order.partition_point(|&state| kind(state) < 1) as SweepState,
            first_run: order.partition_point(|&state| kind(state) < 2) as SweepState,
            runs: order.iter().filter_map(|&state| runs[state].clone()).collect(),
            alphabet,
        })
    }

    #[inline]
    pub(crate) fn step(&self, state: SweepState, character: char) -> SweepState {
        let column = match character.is_ascii() {
            true => self.columns[character as usize] as usize,
            false => self.alphabet.symbol(character) * self.classes.len(),
        };
        self.cells[column + usize::from(state)]
    }
}

/// Every match that can arise, after the empty one.
fn explore(lexer: &Lexer, alphabet: &Alphabet) -> Option<(Vec<Match>, Rows)> {
    let Lexer { omit, tokens, is_word, .. } = lexer;
    let symbols: Vec<_> = alphabet
        .project(&omit.alphabet)
        .into_iter()
        .zip(alphabet.project(&tokens.alphabet))
        .collect();
    let extend = |from: Match, (in_omit, in_tokens): (usize, usize), is_new| {
        let omitted = omit.row(from.omit)[in_omit];
        let token = if omit.accepts_in(omitted) { DEAD } else { tokens.row(from.token)[in_tokens] };
        let ends_in_word = tokens.accepts_in(token) && is_word[in_tokens];
        (omitted != DEAD || token != DEAD).then_some(Match {
            omit: omitted,
            token,
            ends_in_word,
            is_new,
        })
    };
    let empty = Match { omit: omit.start, token: tokens.start, ends_in_word: false, is_new: false };
    let mut matches = Interner::<MatchId, Match>::default();
    // In place of the empty match stands one that is whole and omitted, so that all starts are alike.
    let whole = Match { omit: DEAD, token: DEAD, ..empty };
    matches.intern(whole);
    let starts: Vec<_> =
        symbols.iter().map(|&it| Some(matches.intern(extend(empty, it, true)?))).collect();

    let mut rows = Rows::new();
    while rows.len() < matches.len() {
        let fits = matches.len() < Sweep::STUCK.into()
            && lexer.classes.len() < Class::from(u16::MAX) as usize;
        if !fits || matches.len() * symbols.len() > MOST_CELLS {
            return None;
        }
        let from = matches[MatchId::new(rows.len())];
        budget::spend(2 * symbols.len() + 50 * budget::LOOKUP);
        budget::keep(symbols.len() * size_of::<SweepState>());
        let is_whole = from == whole || omit.accepts_in(from.omit) || tokens.accepts_in(from.token);
        let target = |(&symbol, &start): (&(usize, usize), _)| match extend(from, symbol, false) {
            Some(longer) => Some(matches.intern(longer)),
            None if is_whole && !(from.ends_in_word && is_word[symbol.1]) => start,
            None => None,
        };
        rows.push(symbols.iter().zip(&starts).map(target).collect());
    }
    Some((matches.into_values().values().copied().collect(), rows))
}

fn run_until(
    state: usize,
    matches: &[Match],
    rows: &Rows,
    alphabet: &Alphabet,
    ascii: &[usize],
) -> Option<Run> {
    let (own, itself) = (&rows[state], Some(MatchId::new(state)));
    if own[ascii[0]] != itself || alphabet.wide_symbols().any(|it| own[it] != itself) {
        return None;
    }
    let goes_on = |symbol: usize| own[symbol].filter(|target| !matches[target.index()].is_new);
    let neighbours: Vec<_> =
        (0..own.len()).filter_map(goes_on).map(|it| &rows[it.index()]).collect();
    let exits = |symbol: usize| {
        goes_on(symbol).is_none() || neighbours.iter().any(|it| it[symbol] != own[symbol])
    };
    let bytes: Vec<_> =
        (0..).zip(ascii).filter(|&(_, &it)| exits(it)).map(|(byte, _)| byte).collect();
    (bytes.len() <= 3 && !alphabet.wide_symbols().any(exits)).then_some(Run::Until(bytes))
}

/// The ranges with the most printable characters, among those on which `state` loops.
fn run_within(state: usize, rows: &Rows, ascii: &[usize]) -> Option<Run> {
    let loops = |&byte: &u8| rows[state][ascii[usize::from(byte)]] == Some(MatchId::new(state));
    let bytes: Vec<u8> = (0..0x80).filter(loops).collect();
    let mut ranges: Vec<_> = bytes.chunk_by(|one, next| one + 1 == *next).collect();
    let worth = |range: &[u8]| {
        range.iter().filter(|it| it.is_ascii_graphic() || it.is_ascii_whitespace()).count()
    };
    ranges.sort_by_key(|range| std::cmp::Reverse((worth(range), range[0])));
    let lanes = |range: &[u8]| [[range[0]; 16], [range.len() as u8 - 1; 16]];
    (!ranges.is_empty())
        .then(|| Run::Within(std::array::from_fn(|it| lanes(ranges[it % ranges.len()]))))
}
