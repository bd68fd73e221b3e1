use super::{Case, check};
use crate::Loader;

fn words(case: &Case) -> Vec<String> {
    let completions = Loader::new(&case.files).completions(case.source(), case.offset);
    let mut words: Vec<_> = completions.into_iter().map(|it| it.name).collect();
    words.sort();
    words
}

#[test]
fn heads_offer_modules_of_the_right_kind() {
    let unbundled = |case: &Case| {
        let is_kept = |word: &String| word == "Java" || crate::bundled(word).is_none();
        words(case).into_iter().filter(is_kept).collect()
    };
    let languages = "Broken Calc Java Left Right Sums Twice";
    check(
        unbundled,
        &[
            ("$", "extension language template transformation"),
            ("// A comment.\next$", "extension language template transformation"),
            ("extension $", ""),
            ("extension T $", "for"),
            ("extension T f$ Calc {}", "for"),
            ("extension T for $", languages),
            ("extension T for Ja$ {\n}", languages),
            ("extension T for Calc $ {}", "extends"),
            ("language T extends Left, $ {}", languages),
            ("transformation T: $", languages),
            ("transformation T: Calc ==> Calc extends $ {}", "Count Parts Twice"),
            ("template T extends $ {}", "Parts"),
            ("template T { file \"a\": $ }", languages),
        ],
    );
}

#[test]
fn grammars_offer_what_is_visible() {
    let keywords =
        "attach escapes files ignore names nonterminal precedence private start terminal";
    check(
        words,
        &[
            ("language T extends Calc { X[x] --> <$", "Atom Exp Id Number X"),
            ("language T extends Calc {\nX[x] --> <Ex$\nY[y] --> y ;\n}", "Atom Exp Id Number X Y"),
            ("language T extends Calc { X[x] --> <? a <$> ?> a ; }", "Atom Exp Id Number X"),
            ("language T extends Calc { X[x] --> <?$ ; }", "Atom Exp Id Number X"),
            ("language T { private nonterminal P; X[x] --> <$ }", "P X"),
            ("language T extends Calc { terminal { A = { <$ } B = { b } } }", "A B Id Number"),
            ("language T extends Calc { start $ }", "Atom Exp"),
            ("language T extends Calc { precedence E: $ }", "left none postfix prefix right"),
            ("language T extends Sums { precedence left P $ }", "between"),
            ("language T extends Sums { precedence left P between $ }", "Atom Exp P Sum"),
            (
                "language T extends Calc {\n  $\n  X[x] --> x ;\n}",
                &format!("Atom Exp X {keywords}"),
            ),
            ("extension T for Calc {\n  ter$\n}", &format!("Atom Exp {keywords} transform")),
            (
                "transformation T: Calc ==> Calc extends Count { $ }",
                "Atom Exp Size Spell transform",
            ),
            ("language T extends Calc { Exp[$ }", ""),
            ("language T extends Calc { nonterminal $ }", ""),
            ("language T extends Calc { X[x] --> a $ ; }", ""),
            ("language T extends Calc { X[x] --> \"<$\" ; }", ""),
            ("language T extends Calc { // <$\n }", ""),
            ("language T extends Calc { X[x] --> /* <$ */ a ; }", ""),
            ("language T extends Calc { /* $", ""),
        ],
    );
}

#[test]
fn rules_offer_labels_variables_and_transformers() {
    let functions = "capitalized column decapitalized defined empty file if length line lower max min not number setting source";
    check(
        words,
        &[
            ("extension T for Calc {\n  Exp[$\n}", "atom plus"),
            ("extension T for Twice {\n  Atom[$]\n  Exp[x] --> x ;\n}", "call number twice"),
            ("extension T for Calc extends Count { Size A$ }", "Atom Exp"),
            ("extension T for Calc { Exp[$] --> x ; }", ""),
            ("extension T for Calc extends Count { Size[$", "atom call number plus"),
            ("extension T for Calc extends Count { Size Exp[p$](a, b) ==> () }", "atom plus"),
            ("extension T for Calc {\n  Exp[atom](a) ==> << 1 >>\n     [$\n}", "atom plus"),
            ("extension T for Calc { Exp[x] --> <Exp e> ! <Id i> ==> << <$ >> }", "e i"),
            ("extension T for Calc {\n  Exp[x] --> <Exp e> ! ==> fresh Id t << f(<$\n}", "e t"),
            ("extension T for Calc { Exp[x] --> <Exp e> ! ==> << f($) >> }", ""),
            (
                "extension T for Calc { Exp[plus](l, r) $ }",
                "boolean comment enclosing error false fresh if l let lift number r text token true warning when",
            ),
            ("extension T for Calc { Exp[plus](l, r) fresh $ }", "Id Number"),
            ("extension T for Calc extends Count { Exp[plus](l, r) r.$ }", "Atom Size Spell"),
            (
                "extension T for Calc extends Count { Exp[atom](a) a.Size(0)=>s ==> << <s.$ >> }",
                "ids size",
            ),
            (
                "extension T for Calc extends Count { Size[number](n) ==> ($ }",
                "Spell capitalized column decapitalized defined empty file ids if length line lower max min n not number \
                 setting size source start upper",
            ),
            ("extension T for Calc { Exp[atom](a) text t = $ }", &format!("a {functions} t upper")),
            ("extension T for Calc { Atom << f(<$) >> ==> << 1 >> }", "Atom Exp Id Number"),
            ("transformation T: Sums ==> Calc { transform F: $ }", "Atom Exp N Sum"),
            (
                "transformation T: Sums ==> Calc { transform F: Exp ==> $ }",
                "Atom Exp Id Number boolean number text",
            ),
            ("transformation T: Calc ==> Calc extends Count { Spell --> <$ }", "Id Number Spell"),
        ],
    );
}

#[test]
fn template_modules_offer_types_templates_and_variables() {
    check(
        words,
        &[
            ("template T {\n  $\n}", "data file for template terminal transform"),
            ("template T { for x in data { $ } }", "file for"),
            ("template T { template A(x): Calc $ }", "Atom Exp Id Number"),
            (
                "template T extends Parts { file \"a\": Calc << <%$ >> }",
                "Atom Exp Id Leaf Number case comment else end",
            ),
            ("template T { file \"a\": Calc << <%Exp $ >> }", "code for if match"),
            ("template T { template A(x): Calc Exp << <%Exp* for y in x%> <%A($ >> }", "data x y"),
            (
                "template T { template A(x): Calc Exp << <%Id: $%> >> }",
                "capitalized data decapitalized lower upper x",
            ),
            (
                "template T { data Calc; file \"a\": Calc << <%Exp match data%> <%case atom($ >> }",
                "call number",
            ),
        ],
    );
}
