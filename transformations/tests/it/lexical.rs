//! Lexical transformers, and the proof that they fit their terminals.

use metafront_specificity::budget;

use crate::support::{Loaded, Modules};

const LINES: &str = r#"language Lines {
  terminal { Line = { [^\n]+ }  Char = { . }  Letters = { [a-z]+ }  Digits = { [0-9]+ }
             Quoted = { \" [^"]* \" }  Inside = { [^"]* }  Vowel = { [aeiou] }  Early = { [a-f] }
             Shout = { a+ ! }  omit = { \n } }
  Page[line] --> <Line> ;
}"#;

const XML: &str = r#"language Xml {
  terminal XmlText = { ( [^&<] | "&amp;" | "&lt;" )* }
  terminal Content = { <XmlText> & [^\n]+ }
  terminal omit = { \n }
  Document[text] --> <Content> ;
}"#;

const ESCAPE: &str = r#"
  Escape --> & <Escape E>        ==> << "&amp;" <E> >>
         --> "<" <Escape E>      ==> << &lt; <E> >>
         --> <Char C> <Escape E> ==> << <C> <E> >>
         -->                     ==> << >>"#;

/// A transformation of each line by the transformer `Escape`.
fn to_xml(body: &str) -> Modules {
    Modules::new().with(LINES).with(XML).with(&format!(
        "transformation T: Lines ==> Xml {{
           transform Main: Page ==> Document;
           Main[line](L) token Content c = Escape(L) ==> << <c> >>
           {body}
         }}"
    ))
}

fn escaping(rules: &str) -> Modules {
    to_xml(&format!("transform Escape: Line ==> Content; {rules}"))
}

/// As [`escaping`], with no promise about the result.
fn rewriting(source: &str, rules: &str) -> Modules {
    to_xml(&format!("transform Escape: {source} ==> text; {rules}"))
}

impl Loaded {
    /// As [`Self::check`], for an output of one line.
    #[track_caller]
    fn writes(&self, cases: &[(&str, &str)]) {
        for (input, expected) in cases {
            self.check(&[(input, &format!("{expected}\n"))]);
        }
    }
}

#[track_caller]
fn refused(modules: &Modules, code: &str, part: &str) {
    modules.using("T").refuses("a", code, part);
}

#[test]
fn the_most_specific_rule_is_taken() {
    escaping(ESCAPE).using("T").writes(&[("a < b && é", "a &lt; b &amp;&amp; é")]);
}

#[test]
fn a_longer_head_comes_before_a_smaller_one() {
    let rules = format!(r#"{ESCAPE} --> "&amp;" <Escape E> ==> << "&amp;" <E> >>"#);
    escaping(&rules).using("T").writes(&[("&amp; &am", "&amp; &amp;am")]);
}

#[test]
fn a_wrapper_takes_off_the_quotes() {
    let rules = ESCAPE.replace("Escape", "Contents");
    let body = format!(
        r#"transform Escape: Quoted ==> XmlText;  transform Contents: Inside ==> XmlText;
           Escape --> \" <Contents E> \" ==> << <E> >> {rules}"#
    );
    let loaded = to_xml(&body).using("T");
    loaded.writes(&[(r#""a&b""#, "a&amp;b")]);
    loaded.refuses("bare", "lexical-mismatch", "input:1:1");
}

#[test]
fn gaps_stand_in_any_order_and_number() {
    let reverse = "Escape --> <Char C> <Escape E> ==> << <E> <C> >>  --> ==> << >>";
    rewriting("Line", reverse).using("T").writes(&[("stressé", "ésserts")]);
    let double = "Escape --> <Char C> <Escape E> ==> << <E> <C> <E> >>  --> ==> << >>";
    let loaded = rewriting("Line", double).using("T");
    loaded.writes(&[("abc", "cbcacbc")]);
    loaded.refuses(&"a".repeat(100), "limit", "--max-growth");
}

#[test]
fn the_first_of_two_terminals_takes_all_it_can() {
    let rules =
        "Escape --> <Letters a> <Letters b> ==> << <b> - <a> >>  --> <Char c> ==> << <c> >>";
    rewriting("Letters", rules).using("T").writes(&[("word", "d-wor"), ("x", "x")]);
}

#[test]
fn a_result_outside_the_target_is_shown() {
    let forgetful = ESCAPE.replace("&lt;", "\"<\"");
    refused(&escaping(&forgetful), "lexical-mismatch", "`<` gives `<`");
    let vanishing = format!("{ESCAPE} --> x <Escape E> ==> << <E> >>");
    refused(&escaping(&vanishing), "lexical-mismatch", "`x` gives ``");
}

#[test]
fn a_token_that_no_rule_reads_is_shown() {
    let rules = "Escape --> <Letters w> <Escape E> ==> << <w> <E> >>  --> ==> << >>";
    refused(&rewriting("Line", rules), "lexical-mismatch", "`A` is not read to its end");
    let unclosed = format!(
        r#"transform Rest: Line ==> text; Escape --> <Rest R> ! ==> << <R> >> {}"#,
        ESCAPE.replace("Escape", "Rest")
    );
    refused(&rewriting("Line", &unclosed), "lexical-mismatch", "`a` is not read to its end");
}

#[test]
fn rules_that_tie_loop_or_nest_are_refused() {
    let tie = "--> <Vowel> <Escape E> ==> << v <E> >>  --> <Early> <Escape E> ==> << e <E> >>";
    for (rules, code, part) in [
        (tie, "duplicate-name", "this reads `a`"),
        ("--> & <Escape E> ==> << and <E> >>", "duplicate-name", "this reads `&`"),
        ("--> <Escape E> ==> << <E> >>", "not-inductive", "without reading"),
        ("--> ( <Escape E> ) ==> << <E> >>", "bad-rule", "must come last"),
        ("--> x <Escape E> <Char C> ==> << <E> >>", "bad-rule", "only literals"),
        ("--> x <Page P> ==> << x >>", "bad-rule", "nonterminal"),
        ("--> x <Char C> ==> << <D> >>", "undefined-name", "`D`"),
        ("--> x ==> << a < b >>", "syntax", "must be quoted"),
    ] {
        refused(&escaping(&format!("{ESCAPE} {rules}")), code, part);
    }
}

#[test]
fn a_head_that_always_fails_late_costs_no_more() {
    let rules = format!("{ESCAPE} --> <Shout> <Escape E> ==> << shout <E> >>");
    let (plain, shouting) = (escaping(ESCAPE).using("T"), escaping(&rules).using("T"));
    shouting.writes(&[("aa!a", "shouta")]);
    for length in [1_000, 100_000] {
        let long = "a".repeat(length);
        let steps = |loaded: &Loaded| {
            let start = budget::steps_taken();
            loaded.writes(&[(&long, &long)]);
            (budget::steps_taken() - start) as usize
        };
        // `Shout` has to read the line once. From each letter anew, that would be quadratic.
        let extra = steps(&shouting) - steps(&plain);
        assert!((length..5 * length).contains(&extra), "{extra} steps for {length} letters");
    }
}

fn quoting(backslash: &str) -> Modules {
    Modules::new().with(&format!(
        r#"extension Raw for Java {{
          terminal {{ RawText = {{ ` [^`]* ` }}  Any = {{ .* }}  Char = {{ . }} }}
          Literal[raw] --> <RawText t> ==> t.Quote()=>s << <s> >>
          transform Quote: RawText ==> StringLiteral;
          transform Inside: Any ==> text;
          Quote  --> ` <Inside I> ` ==> << \" <I> \" >>
          Inside --> \" <Inside I> ==> << \\ \" <I> >>
                 --> \n <Inside I> ==> << \\n <I> >>
                 --> \r <Inside I> ==> << \\r <I> >>
                 --> \\ <Inside I> ==> << {backslash} <I> >>
                 --> <Char C> <Inside I> ==> << <C> <I> >>
                 --> ==> << >>
        }}"#
    ))
}

#[test]
fn any_text_becomes_a_java_string() {
    let cases = [(r#"f(`a "b" \d`);"#, r#"f("a \"b\" \\d");"#), ("f(``);", r#"f("");"#)];
    quoting(r"\\\\").using("Raw").check_statements(&cases);
}

#[test]
fn java_sees_a_result_after_its_unicode_escapes() {
    let cases = [(r"f(`\d`);", r#"f("\u005c\u005cd");"#)];
    quoting(r"\\u005c\\u005c").using("Raw").check_statements(&cases);
    quoting(r"\\u0022").using("Raw").refuses("", "lexical-mismatch", r#"gives `"\u0022"`"#);
}
