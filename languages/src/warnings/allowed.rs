//! Lets an author accept a warning, with the comment `// allow(CODE)` at one of its places.

use crate::diagnostic::{Diagnostic, Label};
use crate::source::Source;

impl Diagnostic {
    /// Whether a line that it points at, in a module that `may_allow`, ends with a comment that allows
    /// its code, or stands below a line that is only such a comment.
    #[doc(hidden)]
    pub fn is_allowed(&self, may_allow: impl Fn(&Source) -> bool) -> bool {
        let comment = format!("// allow({})", self.code.as_str());
        self.primary.iter().chain(&self.secondary).any(|Label { location, .. }| {
            let (before, after) = location.source.text().split_at(location.span.start);
            let above = before.rsplit('\n').nth(1).unwrap_or_default();
            let is_here = after.lines().next().is_some_and(|rest| rest.contains(&comment));
            may_allow(&location.source) && (is_here || above.trim_start().starts_with(&comment))
        })
    }
}
