//! Reads a `names` declaration, which marks the tokens that declare and use one kind of name, and
//! the nodes that are its scopes.

use super::{Cursor, Read};
use crate::name_kinds::NameRole;
use crate::syntax::{Declaration, Mark};

/// The words that open each clause.
const CLAUSES: [(&str, Option<&str>, NameRole); 5] = [
    ("declared", Some("by"), NameRole::Declares),
    ("used", Some("by"), NameRole::Uses),
    ("within", None, NameRole::Within),
    ("throughout", None, NameRole::Throughout),
    ("not", Some("in"), NameRole::Blind),
];

impl Cursor<'_> {
    /// Whether two names are next. After `names` and only one, a rule of that transformer goes on.
    pub(super) fn at_name_kind(&self) -> bool {
        let mut ahead = self.clone();
        ahead.at_name() && !ahead.take_word().text.is_empty() && ahead.at_name()
    }

    /// What follows the keyword `names`, without its `;`.
    pub(super) fn name_kind(&mut self) -> Read<Declaration> {
        let (kind, mut marks) = (self.take_word(), Vec::new());
        while self.at_name() {
            let Some((_, second, role)) = CLAUSES.into_iter().find(|it| self.eat_keyword(it.0))
            else {
                let what = "`declared by`, `used by`, `within`, `throughout`, `not in` or `;`";
                self.forgive(self.or_misspelt(self.expected(what), &CLAUSES.map(|it| it.0)))?;
                break;
            };
            second.map(|word| self.expect_keyword(word)).transpose()?;
            marks.extend(self.separated(",", |cursor| cursor.mark(role))?);
        }
        Ok(Declaration::Names { kind, marks })
    }

    fn mark(&mut self, role: NameRole) -> Read<Mark> {
        let nonterminal = self.qualified_name("a nonterminal")?;
        let label = self.eat("[").then(|| self.label()).transpose()?;
        let mut children = Vec::new();
        if self.eat("(") {
            children = self.separated(",", Self::number)?;
            self.expect(")")?;
        }
        let span = self.span_from(nonterminal.span.start);
        Ok(Mark { role, nonterminal, label, children, span })
    }
}
