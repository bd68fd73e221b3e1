use super::{Case, Heading, check, is_nested};

#[test]
fn hover_gives_the_declaration_its_module_and_its_comment() {
    let hover = |case: &Case| {
        let descriptions = case.index.describe(case.source(), case.offset).into_iter();
        let said = descriptions.map(|it| {
            let labels =
                it.labels.iter().map(|(module, all)| format!("{module}: {}", all.join(" ")));
            let parts = [it.declaration.clone(), it.module.clone()].into_iter();
            Vec::from_iter(parts.chain(it.comment.clone()).chain(labels)).join(" | ")
        });
        said.collect()
    };
    check(
        hover,
        &[
            ("language T extends $Calc {}", "language Calc | Calc | Sums of atoms."),
            ("language T extends $Twice {}", "extension Twice for Calc | Twice"),
            (
                "language T extends Calc { X[x] --> <$Number",
                "Number = { [0-9]+ } | Calc | At least one digit.",
            ),
            ("language T extends Calc { X[x] --> <$Id> ; }", "Id = {\n  [a-z]+\n} | Calc"),
            (
                "language T extends Calc { $Exp[x] --> x ; }",
                "Exp[atom] --> <Atom> ;\n   [plus] --> <Exp> + <Atom> ; | Calc | Anything that has a value. \
                 | Calc: atom plus | T: x",
            ),
            (
                "language T extends Sums { start $Sum; }",
                "precedence Exp: left Sum, Atom;\nSum[plus] --> <Exp> + <Exp> ; | Sums | Sums: plus",
            ),
            (
                "extension T for Calc { Exp[$plus](",
                "Exp[plus] --> <Exp> + <Atom> ; | Calc | Groups to the left.",
            ),
            ("extension T for Calc { Atom[call](f, $all) ==> << 1 >> }", "<Exp* \",\"> all | T"),
            ("extension T for Calc { Atom[x] --> <Id i> ==> << <$i> >> }", "Id i | T"),
            (
                "extension T for Calc { Atom[call](f, all) all()=>$x ==> << 1 >> }",
                "<Exp* \",\"> x | T",
            ),
            ("extension T for Sums { Sum[plus]($l, r) ==> << 1 >> }", "Sum l | T"),
            (
                "extension T for Calc extends Count { Exp[atom](a) a.Size(0)=>$s }",
                "(number size, <Id*> ids) s | T",
            ),
            (
                "extension T for Calc extends Count { Size[atom](a) ==> (size = $start) }",
                "number start | Count",
            ),
            (
                "extension T for Calc extends Count { $Size[",
                "transform Size(number start): Exp, Atom ==> (number size, <Id*> ids); | Count | Counts the leaves.",
            ),
            ("language T { X[x] --> <$Missing> ; }", ""),
        ],
    );
}

#[test]
fn the_outline_has_every_part_in_order() {
    fn written(heading: &Heading) -> String {
        let children: Vec<_> = heading.children.iter().map(written).collect();
        let inner =
            if children.is_empty() { String::new() } else { format!("({})", children.join(", ")) };
        format!("{:?} {}{inner}", heading.kind, heading.name)
    }
    let outline = |case: &Case| {
        let outline = case.index.outline(case.source());
        assert!(outline.iter().all(is_nested), "{outline:?}");
        outline.iter().map(written).collect()
    };
    check(
        outline,
        &[
            ("", ""),
            (
                "language T { terminal { A = { a } } X[x] --> x ; [y] --> y ; Y[y] --> y ; X[z] --> z ; }",
                "Module T(Terminal A, Nonterminal X(Production x, Production y), \
                 Nonterminal Y(Production y), Nonterminal X(Production z))",
            ),
            ("language T { precedence E: left S, A; }", "Module T(Nonterminal E(Nonterminal S))"),
            (
                "extension T for Calc {\nAtom[x] --> x ==> << 1 >>\nAtom[\ntransform F: Exp ==> Exp;
                 F[atom](a) ==> << 1 >> F << 1 +\n 2 >> ==> << 3 >> F[*] ==> << 4 >> }",
                "Module T(Nonterminal Atom(Production x), Transformer F(Rule atom, Rule 1 + 2, Rule F[*]))",
            ),
            (
                "template T { template A(x): Calc Exp << 1 >> for x in data { file x \".c\": Calc << 1 >> } }",
                "Module T(Template A, File x \".c\")",
            ),
        ],
    );
}
