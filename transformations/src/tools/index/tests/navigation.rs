use super::{Case, check, places};

fn definitions(case: &Case) -> Vec<String> {
    places(case.index.definitions(case.source(), case.offset))
}

#[test]
fn modules_and_symbols_are_found_by_the_scopes_of_the_linker() {
    check(
        definitions,
        &[
            ("language T extends Left, $Right { }", "Right:1:10"),
            ("extension T for Calc$ { }", "Calc:2:10"),
            ("transformation T: Left ==> $Calc { }", "Calc:2:10"),
            ("template T { file \"a\": $Calc << 1 >> }", "Calc:2:10"),
            ("language T extends $Missing { }", ""),
            ("language T extends Calc { $Exp[x] --> x ; }", "Calc:12:3"),
            ("language T extends Calc { X[x] --> <$Number*> ; }", "Calc:5:5"),
            ("language T extends Calc { X[x] --> <? a <?$Atom:2?> ?> a ; }", "Calc:14:3"),
            ("language T extends Calc { terminal X = { <$Id>+ } }", "Calc:6:5"),
            ("language T extends Calc { start $Atom; }", "Calc:14:3"),
            ("language T extends Calc { X[x] --> $Atom ; }", ""),
            ("language T extends Calc { X[x] --> a ; // <$Atom>\n }", ""),
            ("language T extends Calc { X[x] --> <$Secret> ; }", ""),
            ("language T extends Calc {\nX[x] --> <$Secret> ;\nSecret[y] --> y ; }", "T:3:1"),
            ("language T extends Right { X[x] --> <$Pair> ; }", "Right:1:31"),
            ("language T extends Left, Right { X[x] --> <$Pair> ; }", "Left:1:30 Right:1:31"),
            ("language T {\nA[x] --> <$B> ; B[x] --> b ;\nnonterminal B; }", "T:3:13"),
            ("language T { terminal\nomit = { a }\nterminal omit = { <$omit> | b } }", "T:2:1"),
            ("language T extends Sums { precedence left P between $Sum and Atom; }", "Sums:2:22"),
            (
                "language T extends Sums { precedence left\nP between Sum and Atom; $P[p] --> p ; }",
                "T:2:1",
            ),
        ],
    );
}

#[test]
fn the_names_in_rules_are_found() {
    check(
        definitions,
        &[
            ("extension T for Calc { Exp[$atom](a) ==> << 1 >> }", "Calc:12:7"),
            ("extension T for Calc { Atom[$atom](a) ==> << 1 >> }", ""),
            (
                "extension T for Calc { Exp[atom](a) ==> << 1 >> [$plus](a, b) ==> << 1 >> }",
                "Calc:13:7",
            ),
            ("extension T for Calc { Atom[$twice](a) ==> << 1 >> }", ""),
            ("extension T for Twice { Atom[$twice](a) ==> << 1 >> }", "Twice:2:6"),
            ("extension T for Calc { Atom[x] --> <Atom\na> ! ==> << f(<$a>) >> }", "T:2:1"),
            ("extension T for Calc { Atom[x] --> <Atom a> ! ==> << f(< $a>) >> }", ""),
            ("extension T for Calc { Atom[x] --> <Atom a> ! ==> << <$a.b> >> }", ""),
            (
                "extension T for Calc { Atom[x] --> <Atom a> ! ==> << 1 >> [y] --> y ==> << <$a> >> }",
                "",
            ),
            ("extension T for Calc { Atom << f(<$Exp e>) >> ==> << 1 >> }", "Calc:12:3"),
            ("extension T for Calc { Atom << f(<Exp\ne>) >> ==> << <$e> >> }", "T:2:1"),
            ("extension T for Calc { Atom[x] --> x ==> fresh $Id i << <i> >> }", "Calc:6:5"),
            (
                "extension T for Calc { Atom[x] --> x ==> text a = $b, text\nb = << b >> << 1 >> }",
                "T:2:1",
            ),
            ("transformation T: Left ==> Right { transform F: $Pair ==> Pair; }", "Left:1:30"),
            ("transformation T: Left ==> Right { transform F: Pair ==> $Pair; }", "Right:1:31"),
            (
                "transformation T: Sums ==> Calc { transform F: Exp ==> Exp; F[$digit](n) ==> << 1 >> }",
                "Sums:4:6",
            ),
            (
                "transformation T: Calc ==> Calc { transform F: * ==> Exp; F Exp[$atom](a) ==> << 1 >> }",
                "Calc:12:7",
            ),
            ("transformation T: Calc ==> Calc { $Size[number](n) ==> () }", ""),
            (
                "transformation T: Calc ==> Calc extends Count { $Size[number](n) ==> () }",
                "Count:3:11",
            ),
            (
                "transformation T: Calc ==> Calc extends Count { Size[$number](n) ==> () }",
                "Calc:14:8",
            ),
            (
                "transformation T: Calc ==> Calc extends Count { Size[number](n) ==> ($size = 1) }",
                "Count:3:53",
            ),
            (
                "transformation T: Calc ==> Calc extends Count { Size[number](n) ==> (size = $start) }",
                "Count:3:23",
            ),
            (
                "extension T for Calc extends Count { Exp[atom](a) a.Size($start = 1)=>s ==> << 1 >> }",
                "Count:3:23",
            ),
            (
                "extension T for Calc extends Count { Exp[atom](a) a.Size(1)=>s ==> << <s.$ids> >> }",
                "Count:3:65",
            ),
            (
                "extension T for Calc extends Count { Atom[call](f, a) text t = $Spell(f) ==> << 1 >> }",
                "Count:4:11",
            ),
            (
                "extension T for Calc extends Count { transform\nSpell: Id ==> text; $Spell --> ==> << >> }",
                "T:2:1",
            ),
            (
                "transformation T: Calc ==> Calc extends Count { Spell --> a <$Spell S> ==> << >> }",
                "Count:4:11",
            ),
            (
                "transformation T: Calc ==> Calc extends Count { Spell --> <Id\nI> ==> << <$I> >> }",
                "T:2:1",
            ),
        ],
    );
}

#[test]
fn the_names_in_template_modules_are_found() {
    check(
        definitions,
        &[
            ("template T extends Parts { file \"a\": Calc << <%$Leaf(data)%> >> }", "Parts:2:10"),
            ("template T { file \"a\": Calc << <%$Leaf(data)%> >> }", ""),
            ("template T { file \"a\": Calc << <%$Number: data%> >> }", "Calc:5:5"),
            ("template T { template A(\nx): Calc Exp << <%Id: upper($x.name)%> >> }", "T:2:1"),
            ("template T { for\nx in data { file $x: Calc << 1 >> } }", "T:2:1"),
            (
                "template T { template A(\nx): Calc Exp << <%Exp* for\nx in $x%> <%end%> >> }",
                "T:2:1",
            ),
            (
                "template T { template A(\nx): Calc Exp << <%Exp* for\nx in x%> <%A($x)%> <%end%> >> }",
                "T:3:1",
            ),
            (
                "template T { data Calc; file \"a\": Calc << <%Exp match data%> <%case $atom(a)%> <%end%> >> }",
                "Calc:12:7",
            ),
            (
                "template T { data Calc; file \"a\": Calc << <%Exp match data%> <%case atom(\na)%> <%Id: $a%> <%end%> >> }",
                "T:2:1",
            ),
        ],
    );
}

#[test]
fn errors_hide_no_name() {
    check(
        definitions,
        &[
            ("language T extends Calc { X[x] --> <$Atom", "Calc:14:3"),
            ("language T extends Calc {\nX[x] --> <$Y \nY[y] --> y ; }", "T:3:1"),
            ("language T extends Calc {\nX[\nZ[z] --> <$Y> ;\nY[y] --> < ; }", "T:4:1"),
            ("language T extends Calc {\nX[x] --> \"a ;\n[y] --> <$X> ; }", "T:2:1"),
            ("language T { terminal {\nA = { ( }\nB = { b }\n}\nX[x] --> <A> <$B> ; }", "T:3:1"),
            ("language T { terminal {\nA = { [ }\nB = { b }\n}\nX[x] --> <$A> <B> ; }", "T:2:1"),
            ("language T { } }\nX[x] --> <$X> ; }", "T:2:1"),
            (
                "language T extends Missing, Calc { X[x] --> <No> <$Atom> ; [y] --> <Atom> ; }",
                "Calc:14:3",
            ),
            ("language T extends Broken { X[x] --> <$B> ; }", "Broken:3:1"),
            ("language T extends T, Calc { X[x] --> <$Atom> ; }", "Calc:14:3"),
            ("extension T for {\nX[x] --> <$X> ; }", "T:2:1"),
            (
                "extension T for Calc {\nAtom[x] --> <Atom a> ==> << f(<$a>\nAtom[y] --> y ==> << 1 >> }",
                "T:2:19",
            ),
            ("extension T for Calc {\nExp[$plus](a, \nAtom[y] --> y ==> << 1 >> }", "Calc:13:7"),
            (
                "template T {\nfile : << >>\ntemplate A(x): Calc Exp << <%Id %> <%$A(x) >> }",
                "T:3:10",
            ),
        ],
    );
}

#[test]
fn references_cross_modules_and_keep_namesakes_apart() {
    let references = |with_declaration| {
        move |case: &Case| {
            places(case.index.references(case.source(), case.offset, with_declaration))
        }
    };
    let number = "language T extends Calc {\nX[x] --> <$Number> ; }";
    check(references(false), &[(number, "Calc:14:21 Parts:2:38 T:2:11")]);
    check(
        references(true),
        &[
            (number, "Calc:14:21 Calc:5:5 Parts:2:38 T:2:11"),
            ("language T extends Left {\n$Pair[x] --> x ; [y] --> y ; }", "Left:1:30 T:2:1"),
            ("extension T for Calc {\nExp[$atom](a) ==> << 1 >> }", "Calc:12:7 T:2:5"),
            (
                "extension T for Calc {\nExp[atom]($a)\na()=>b ==> << a <b> >>\n[plus](a, b) ==> << <a> >> }",
                "T:2:11 T:3:1",
            ),
            ("language T extends\n$Left { }", "Left:1:10 T:2:1"),
            ("language T { X[x] --> <$No> <No> ; }", ""),
        ],
    );
}
