//! Runs the automaton of a target terminal as its scanner would: with `\uXXXX` escapes decoded
//! first, if the language has them.

use metafront_specificity::{LanguageState, RegularLanguage};

pub(super) struct Target<'a> {
    language: &'a RegularLanguage,
    reads_escapes: bool,
}

/// The state of a [`Target`]. None can no longer become a token.
pub(super) type Reading = Option<Alive>;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Alive {
    state: LanguageState,
    escape: Escape,
    /// An escaped surrogate that waits for its second half.
    high: Option<u16>,
}

/// `is_even` says that the backslash is the second of a pair whose first was escaped.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Escape {
    Outside,
    AfterEscapedBackslash,
    Backslash { is_even: bool },
    Digits { is_even: bool, count: u8, value: u16 },
}

impl<'a> Target<'a> {
    pub(super) fn new(language: &'a RegularLanguage, reads_escapes: bool) -> Self {
        Self { language, reads_escapes }
    }

    /// Languages that tell apart all characters that it does.
    pub(super) fn distinctions(&self) -> impl Iterator<Item = RegularLanguage> {
        let escapes = self.reads_escapes.then_some(r"\u0123456789abcdefABCDEF");
        escapes.map(RegularLanguage::text).into_iter().chain([self.language.clone()])
    }

    pub(super) fn accepts(&self, text: &str) -> bool {
        self.accepts_in(self.read(self.start(), text))
    }

    pub(super) fn start(&self) -> Reading {
        Some(Alive { state: self.language.start()?, escape: Escape::Outside, high: None })
    }

    pub(super) fn read(&self, reading: Reading, text: &str) -> Reading {
        text.chars().fold(reading, |reading, character| self.step(reading, character))
    }

    pub(super) fn accepts_in(&self, reading: Reading) -> bool {
        let ended = reading.and_then(|it| match it.escape {
            Escape::Backslash { .. } => self.scan(it, '\\'),
            Escape::Digits { .. } => None,
            _ => self.flush(it),
        });
        ended.is_some_and(|it| self.language.accepts_in(it.state))
    }

    pub(super) fn step(&self, reading: Reading, character: char) -> Reading {
        let now = reading?;
        let wait = |escape| Some(Alive { escape, ..now });
        match (now.escape, character) {
            (Escape::Backslash { is_even }, 'u') => {
                wait(Escape::Digits { is_even, count: 0, value: 0 })
            }
            (Escape::Backslash { is_even: false }, _) => {
                self.scan(self.scan(now, '\\')?, character)
            }
            (Escape::Backslash { is_even: true }, _) => self.step(self.scan(now, '\\'), character),
            (Escape::Digits { count: 0, .. }, 'u') => reading,
            (Escape::Digits { is_even, count, value }, _) => {
                let value = value << 4 | character.to_digit(16)? as u16;
                if count < 3 {
                    return wait(Escape::Digits { is_even, count: count + 1, value });
                }
                let is_odd_backslash = value == u16::from(b'\\') && !is_even;
                let escape =
                    if is_odd_backslash { Escape::AfterEscapedBackslash } else { Escape::Outside };
                Some(Alive { escape, ..self.scan_unit(now, value)? })
            }
            (escape, '\\') if self.reads_escapes => {
                wait(Escape::Backslash { is_even: escape == Escape::AfterEscapedBackslash })
            }
            _ => self.scan(now, character),
        }
    }

    fn scan_unit(&self, now: Alive, unit: u16) -> Reading {
        if let Some(Ok(pair)) = now.high.and_then(|high| char::decode_utf16([high, unit]).next()) {
            return self.scan(Alive { high: None, ..now }, pair);
        }
        if (0xD800..0xDC00).contains(&unit) {
            return Some(Alive { high: Some(unit), ..self.flush(now)? });
        }
        self.scan(now, char::from_u32(unit.into()).unwrap_or(char::REPLACEMENT_CHARACTER))
    }

    fn scan(&self, now: Alive, character: char) -> Reading {
        let state = self.language.step(self.flush(now)?.state, character)?;
        Some(Alive { state, escape: Escape::Outside, high: None })
    }

    /// A lone surrogate reads as the replacement character.
    fn flush(&self, now: Alive) -> Reading {
        let state = match now.high {
            Some(_) => self.language.step(now.state, char::REPLACEMENT_CHARACTER)?,
            None => now.state,
        };
        Some(Alive { state, high: None, ..now })
    }
}
