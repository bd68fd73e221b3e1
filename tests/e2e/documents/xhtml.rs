//! What `Xhtml` knows that `Xml` cannot.

use super::{Batch, xmllint};
use crate::support::Sandbox;

fn page(body: &str) -> String {
    format!("<html><head><title>T</title></head><body>{body}</body></html>")
}

#[test]
fn end_tags_and_content_are_checked() {
    let good = [
        "<p class='a' id=\"b\">x <em>y</em><br/>&lt;&#160;<!-- z --></p>",
        "<ul> <li>x<ol><li></li></ol></li> </ul>",
        "<table><thead><tr><th>a</th></tr></thead><tbody><tr><td><p>b</p></td></tr></tbody></table>",
    ];
    let bad = [
        "<p><em>x</p></em>",
        "<p><p>x</p></p>",
        "<ul></ul>",
        "<li>x</li>",
        "text",
        "<p>&nbsp;</p>",
        "<p><br></p>",
        "<pid='a'></p>",
        "<p a='1'b='2'></p>",
    ];
    let batch = Batch::new(good.iter().chain(&bad).map(|body| page(body)).collect(), "xhtml");
    assert!(batch.refused_by("Xhtml").into_iter().eq(good.len()..batch.texts.len()));
    assert!(xmllint::errors(&batch).keys().all(|&index| index >= good.len()));
}

#[test]
fn pretty_layout_adds_nothing_where_there_can_be_text() {
    let sandbox = Sandbox::new().file("Same.mf", "transformation Same: Xhtml ==> Xhtml { }");
    let mixed = "<div>a<p><b>b</b><i> c </i></p>d<pre> e\n  f</pre></div>";
    let output = sandbox.pipe(page(mixed), "expand --layout pretty -t Same.mf -").succeeds();
    assert!(output.contains(&format!("<body>\n        {mixed}\n    </body>")), "{output}");
}
