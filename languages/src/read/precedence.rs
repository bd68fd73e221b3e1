//! Reads the two forms of a `precedence` declaration: a whole list of levels, or one new level
//! between two others.

use super::{Cursor, Read};
use crate::syntax::{Declaration, Fixity, Level};

const FIXITIES: [(&str, Fixity); 5] = [
    ("left", Fixity::Left),
    ("right", Fixity::Right),
    ("none", Fixity::None),
    ("prefix", Fixity::Prefix),
    ("postfix", Fixity::Postfix),
];

impl Cursor<'_> {
    /// What follows the keyword `precedence`, without its `;`.
    pub(super) fn precedence(&mut self) -> Read<Declaration> {
        if self.at_level() {
            let level = self.level()?;
            self.expect_keyword("between")?;
            let looser = self.qualified_name("the looser level")?;
            self.expect_keyword("and")?;
            let tighter = self.qualified_name("the tighter level")?;
            return Ok(Declaration::Level { level, looser, tighter });
        }
        let name = self.name("a name for the whole expression")?;
        self.expect(":")?;
        let mut levels = Vec::new();
        while levels.is_empty() || self.at_level() || self.is_after_word(",") {
            levels.push(self.level()?);
            self.expect(",").map_err(|error| {
                Box::new(error.note("the list ends with the nonterminal of the operands"))
            })?;
        }
        let operand = self.qualified_name("a level, or the nonterminal of the operands")?;
        Ok(Declaration::Precedence { name, levels, operand })
    }

    /// Whether two names are next, on one line or with a fixity first.
    fn at_level(&mut self) -> bool {
        self.skip_trivia();
        self.look_for(FIXITIES.map(|(keyword, _)| keyword));
        let mut ahead = self.clone();
        let first = ahead.take_word();
        let line = |offset| self.source().position(offset).line;
        ahead.at_name()
            && (FIXITIES.iter().any(|(keyword, _)| *keyword == first.text)
                || line(first.span.end) == line(ahead.offset()))
    }

    fn is_after_word(&self, punctuation: &str) -> bool {
        let mut ahead = self.clone();
        ahead.take_word();
        ahead.at(punctuation)
    }

    fn level(&mut self) -> Read<Level> {
        let start = self.token_start();
        let Some((_, fixity)) = FIXITIES.into_iter().find(|(word, _)| self.eat_keyword(word))
        else {
            let error = self.expected("`left`, `right`, `none`, `prefix` or `postfix`");
            return Err(self.or_misspelt(error, &FIXITIES.map(|(keyword, _)| keyword)));
        };
        let keyword = self.span_from(start);
        Ok(Level { fixity, keyword, name: self.name("the level's name")? })
    }
}
