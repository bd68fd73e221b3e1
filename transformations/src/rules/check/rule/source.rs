//! Checks `source(X)`, `line(X)` and `column(X)`. Unlike other functions, they take a child of the
//! rule's node and not a value, so the child is not transformed.

use metafront_languages::Code;
use metafront_languages::syntax::Name;

use super::{Checker, Typed};
use crate::rules::check::sorts::Sort;
use crate::rules::pass::{Aspect, Slot};
use crate::rules::pattern::Path;
use crate::syntax::{Expression, ExpressionKind};

pub(super) const ASPECTS: [(&str, Aspect); 3] =
    [("source", Aspect::Source), ("line", Aspect::Line), ("column", Aspect::Column)];

impl Checker<'_> {
    pub(super) fn aspect(
        &mut self,
        aspect: Aspect,
        function: &Name,
        arguments: &[Expression],
    ) -> Option<Typed> {
        let path = match arguments {
            [] => Path::whole(),
            [Expression { kind: ExpressionKind::Name(child), .. }] if !child.text.contains('.') => {
                let index = self.part(child, Code::BadRule, "it has no place in the program")?;
                self.head.parts[index].path.clone()
            }
            [.., last] => {
                let message = format!(
                    "`{}` takes the name of one child, or nothing for the rule's own node",
                    function.text
                );
                return self.refuse(message, last.span);
            }
        };
        let sort = if aspect == Aspect::Source { Sort::Text } else { Sort::Number };
        Some(self.add(Slot::Written(aspect, path), sort))
    }
}
