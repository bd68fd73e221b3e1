//! Turns text into HTML. A parameter that is called `html` or `body` is escaped already.

use railroad::svg::encode_minimal;

/// `text` with the characters spelt out that would be unseen, or would reorder their neighbours.
pub(super) fn visible(text: &str, keep: &[char]) -> String {
    let mut shown = String::new();
    for character in text.chars() {
        let reorders = matches!(character, '\u{202A}'..='\u{202E}' | '\u{2066}'..='\u{2069}');
        if (character.is_control() || reorders) && !keep.contains(&character) {
            shown.extend(character.escape_default());
        } else {
            shown.push(character);
        }
    }
    shown
}

pub(super) fn escape(text: &str) -> String {
    encode_minimal(&visible(text, &['\n', '\r', '\t'])).into_owned()
}

pub(super) fn link(address: &str, html: &str) -> String {
    format!("<a href=\"{}\">{html}</a>", escape(address))
}

/// A paragraph of a comment, in which backquotes mark code.
pub(super) fn prose(text: &str) -> String {
    let (mut html, mut rest) = (String::new(), text);
    while let Some((before, after)) = rest.split_once('`')
        && let Some((code, after)) = after.split_once('`')
    {
        html += &format!("{}<code>{}</code>", escape(before), escape(code));
        rest = after;
    }
    format!("<p class=\"comment\">{html}{}</p>\n", escape(rest))
}

pub(super) fn file(title: &str, body: &str) -> String {
    format!(
        "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n\
         <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
         <title>{}</title>\n<link rel=\"stylesheet\" href=\"style.css\">\n</head>\n\
         <body>\n{body}\n</body>\n</html>\n",
        escape(title)
    )
}
