//! `metafront doc`: the files that it writes, and how they show in a browser.

mod browser;

use std::collections::{BTreeMap, BTreeSet};

use serde_json::json;

use self::browser::Browser;
use crate::support::Sandbox;

const COMPARE: &str = r#"// Three-way `<=>` & more. </p><script>alert(1)</script>
extension Compare for Java {
  // Gives the sign.
  Relational[compare] --> <Relational a> "<=>" <Shift b> ==> << Integer.compare(<a>, <b>) >>
  Statement[both] --> && <Block a> "</svg><script>" <Block b> ==> << { <a> <b> } >> // In order.
}"#;

/// The values of an attribute, wherever it stands.
fn values<'h>(html: &'h str, attribute: &str) -> Vec<&'h str> {
    let opening = format!("{attribute}=\"");
    html.split(&opening).skip(1).map(|rest| rest.split('"').next().unwrap()).collect()
}

/// Asserts that ids are unique, and that each link leads to a file and an id. Counts the links.
#[track_caller]
fn check_links(sandbox: &Sandbox, folder: &str) -> usize {
    let read = |name: String| (name.clone(), sandbox.text(&format!("{folder}/{name}")));
    let files: BTreeMap<_, _> = sandbox.files(folder).into_iter().map(read).collect();
    let mut targets: BTreeSet<_> = files.keys().cloned().collect();
    for (name, html) in &files {
        for id in values(html, " id") {
            assert!(targets.insert(format!("{name}#{id}")), "{name} repeats {id}");
        }
    }
    let mut count = 0;
    for (name, html) in &files {
        for link in values(html, "href") {
            let page = if link.starts_with('#') { name } else { "" };
            assert!(targets.contains(&format!("{page}{link}")), "{name} links to {link}");
            count += 1;
        }
    }
    count
}

#[test]
fn a_rule_stands_beside_its_production_and_comments_are_text() {
    let rules = r#"// The <b>head</b>.
        transformation Flat: Words ==> Words {
          // Drops a group.
          Item[group](items) ==> << gone >> /* Really. */
          transform Same: Item ==> Item;
          Same << <Item i> >> ==> << same >>
        }"#;
    let sandbox = Sandbox::with_words().file("Flat.mf", rules);
    assert_eq!(sandbox.run("doc Flat -o out").succeeds(), "out/index.html\n");
    assert_eq!(sandbox.files("out"), ["Flat.html", "Words.html", "index.html", "style.css"]);
    let page = sandbox.text("out/Flat.html");
    let page = page.split("<details>").next().unwrap();
    let row = page.split("<div class=\"row\">").find(|row| row.starts_with("<b>[group]")).unwrap();
    for part in ["Words.html#Item", ">Drops a group.<", ">Really.<", "gone &gt;&gt;</pre>"] {
        assert!(row.contains(part), "no {part} in {row}");
    }
    for part in ["The &lt;b&gt;head&lt;/b&gt;.", "transform Same: Item", "Same &lt;&lt;"] {
        assert!(page.contains(part), "no {part}");
    }
    assert!(check_links(&sandbox, "out") > 10);
}

#[test]
fn names_that_repeat_or_differ_in_case_keep_their_own_places() {
    let sandbox = Sandbox::new()
        .file("index.mf", "language index { Größe[a] --> a <größe> ; größe[b] --> b ; }")
        .file("other/INDEX.mf", "language INDEX { Größe[c] --> c ; }")
        .file("Ü.mf", "language Ü extends index, INDEX { größe[d] --> d ; }");
    sandbox.run("doc Ü -I other -o out").succeeds();
    let pages = ["INDEX-3.html", "index-2.html", "index.html", "style.css", "u-dc-.html"];
    assert_eq!(sandbox.files("out"), pages);
    assert!(check_links(&sandbox, "out") > 10);
}

#[test]
fn levels_of_precedence_appear_with_the_productions_that_they_imply() {
    let base = r#"language Sums {
      precedence Exp: left Sum, right Power, SumOperand; // From loose to tight.
      Sum[plus] --> <Exp> + <Exp> ;
      Power[power] --> <Exp> ^ <Exp> ;
      SumOperand[one] --> 1 ;
    }"#;
    let more = "language More extends Sums {
      precedence left Product between Sum and Power;
      Product[times] --> <Exp> * <Exp> ;
      SumOperand[group] --> ( <Product> ) ;
    }";
    let sandbox = Sandbox::new().file("Sums.mf", base).file("More.mf", more);
    sandbox.run("doc More -o out").succeeds();
    check_links(&sandbox, "out");
    let implied = "--&gt; &lt;<a href=\"Sums.html#Sum\">Sum</a>&gt; ;";
    assert!(sandbox.text("out/Sums.html").contains(implied));
    assert!(sandbox.text("out/More.html").contains("called <b>Product</b>"));
}

#[test]
fn a_template_module_shows_its_parts_and_links_its_languages() {
    let base = r#"template Base {
      terminal Dashes = { "-"* }
      // Spells dashes out.
      transform spelt: Dashes ==> text;
      spelt --> ==> << >>
            --> - <spelt rest> ==> << dash <rest> >>
    }"#;
    let module = r#"template Lists extends Base {
      data { names: [string] }; // Who is <there>.
      // One entry.
      template Entry(name): Json Value << null >>
      for name in data.names { file name ".json": Json << [<%Entry(name)%>] >> }
    }"#;
    let sandbox = Sandbox::new().file("Base.mf", base).file("Lists.mf", module);
    sandbox.run("doc Lists -o out").succeeds();
    assert!(check_links(&sandbox, "out") > 10);
    let json = "<a href=\"Json.html\">Json</a>";
    for (page, title, parts) in [
        ("Lists", "<h1>", ["extends <a href=\"Base.html\">", json]),
        ("Lists", "<h2>Data", ["Who is &lt;there&gt;.", "names: [string]"]),
        ("Lists", "<h2>Files", ["for name in data.names", json]),
        ("Lists", "<h2>Templates", [">One entry.<", json]),
        ("Base", "<h2>Escapers", [">Spells dashes out.<", "dash &lt;rest&gt;"]),
    ] {
        let page = sandbox.text(&format!("out/{page}.html"));
        let rest = page.split_once(title).unwrap().1.split("<details>").next().unwrap();
        let section = rest.split("<h2>").next().unwrap();
        assert!(parts.iter().all(|part| section.contains(part)), "{section}");
    }
}

#[test]
fn a_module_with_errors_gives_no_files() {
    let broken = "extension Bad for Words { Item[bad] --> ! ==> << ( >> }";
    let sandbox = Sandbox::with_words().file("Bad.mf", broken);
    _ = sandbox.run("doc Bad -o out").fails(1, &["template-syntax", "Bad.mf:1:"]);
    assert!(!sandbox.path("out").exists());
    _ = sandbox.run("doc Twice -o Words.mf").fails(2, &["cannot write"]);
}

#[test]
#[ignore = "needs chromium and chromedriver"]
fn a_browser_shows_the_pages_and_follows_their_links() {
    let sandbox = Sandbox::new().file("Compare.mf", COMPARE);
    sandbox.run("doc Compare -o out").succeeds();
    let browser = Browser::start(&sandbox.path("profile"));
    let address = |page| format!("file://{}/{page}", sandbox.path("out").display());
    let all = |selector: &str, value: &str| -> Vec<String> {
        let script = format!("[...document.querySelectorAll('{selector}')].map(it => {value})");
        serde_json::from_value(browser.evaluate(&script)).unwrap()
    };

    let (mut targets, mut links) = (BTreeSet::new(), BTreeSet::new());
    for page in ["index.html", "Java.html", "Compare.html"] {
        browser.open(&address(page));
        assert_eq!(all("script", "it.outerHTML"), [""; 0]);
        targets.extend(all("html", "location.href"));
        targets.extend(all("[id]", "location.href + `#` + it.id"));
        links.extend(all("a", "new URL(it.href.baseVal ?? it.href, location.href).href"));
    }
    assert!(links.len() > 100, "{links:?}");
    assert_eq!(Vec::from_iter(links.difference(&targets)), [""; 0]);

    let labels = all("svg text", "it.textContent.trim()");
    for literal in ["<=>", "&&", "</svg><script>"] {
        assert!(labels.iter().any(|it| it == literal), "no {literal} in {labels:?}");
    }
    let comments = all("p.comment", "it.textContent");
    let head = "Three-way <=> & more. </p><script>alert(1)</script>";
    assert_eq!(comments, [head, "Gives the sign.", "In order."]);

    browser.click("svg a[*|href='Java.html#Shift'] text");
    assert_eq!(browser.evaluate("document.title"), json!("language Java"));
    assert_eq!(all(":target h3", "it.textContent"), ["Shift"]);
}
