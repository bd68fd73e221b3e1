//! Keeps neighbouring tokens apart, so that `-` and `-x` are not read as `--x`.

use std::borrow::Cow;

use metafront_specificity::{ModeId, Tables};

/// What has to follow the token `last` if `trivia` and the token `next` come after it in `mode`.
/// Trivia is text that the mode omits, such as white space and comments. Each of the three may be empty.
pub(crate) fn parting(
    tables: &Tables,
    mode: ModeId,
    last: &str,
    trivia: &str,
    next: &str,
) -> Option<Cow<'static, str>> {
    let would_merge = match trivia {
        "" => !next.is_empty() && tables.run_together(mode, last, next),
        _ => !trivia.starts_with(char::is_whitespace),
    };
    (!last.is_empty() && would_merge).then(|| match tables.omits(mode, " ") {
        true => " ".into(),
        false => tables.grammar()[mode].omit.shortest().unwrap_or_default().into(),
    })
}
