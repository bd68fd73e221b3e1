//! The bundled module `Declarations`.

use crate::support::{Loaded, Modules};

/// `#ask` is a member or a statement, which becomes the `template`.
fn asking(nonterminal: &str, steps: &str, template: &str) -> Loaded {
    let module = format!(
        "extension Ask for Java extends Declarations {{
           {nonterminal}[ask] --> #ask ==> {steps} // allow(captures)
             << {template} >>
         }}"
    );
    Modules::new().with(&module).using("Ask DefaultArguments Enum Property")
}

/// Checks what stands between the two `$` that each template has.
#[track_caller]
fn check(loaded: &Loaded, cases: &[(&str, &str)]) {
    for (input, expected) in cases {
        let output = loaded.expand(input).unwrap();
        let answer = Vec::from_iter(output.split('$').nth(1).unwrap().split_whitespace());
        assert_eq!(answer.concat(), expected.replace(' ', ""), "for {input}");
    }
}

#[test]
fn a_type_tells_its_name_kind_modifiers_and_type_parameters() {
    let loaded = asking(
        "Member",
        "enclosing.DeclaredType()=>t, token Identifier kind = << <t.kind> _ <t.isFinal> >>",
        "@$ <t.modifiers> <t.typeParameters> <t.name><t.typeArguments> <kind>($ a);",
    );
    check(
        &loaded,
        &[
            (
                "public final class A<T extends B, U> { #ask }",
                "public final <T extends B, U> A<T, U> class_true(",
            ),
            ("class A { static enum B { C; #ask } }", "static B enum_false("),
            ("class A { { record B<T>() { #ask } } }", "<T> B<T> record_false("),
            ("interface A { B b = new B() { #ask }; }", "A interface_false("),
            ("@interface A { #ask }", "A annotation_false("),
        ],
    );
}

#[test]
fn a_type_tells_its_fields_and_methods_also_those_of_other_extensions() {
    let loaded = asking(
        "Member",
        "enclosing.DeclaredType()=>t",
        "$ f(<t.asParameters>) { all(<t.fields>); own(<t.instanceFields>); methods(<t.methods>); $(); }",
    );
    let expected = |parameters, all, own, methods| {
        format!("f({parameters}) {{ all({all}); own({own}); methods({methods});")
    };
    check(
        &loaded,
        &[
            (
                "class A { #ask int a = 1, b[]; static int c; void m(int x = 1) { int d; } class B { int e; } }",
                &expected("int a, int b[]", "a, b, c", "a, b", "m"),
            ),
            (
                "class A { property T p; static property int q; enum R, S; #ask }",
                &expected("T p", "p, q, R, S", "p", "getP, setP, getQ, setQ"),
            ),
            (
                "record A(int a, T... b) { static int c; #ask }",
                &expected("int a, T[] b", "a, b, c", "a, b", ""),
            ),
            ("enum A { B { int c; }; int d; #ask }", &expected("int d", "B, d", "d", "")),
            ("interface A { int b = 1; #ask }", &expected("", "b", "", "")),
        ],
    );
}

#[test]
fn a_method_is_found_through_lambdas_but_not_through_other_members() {
    let loaded = asking(
        "Statement",
        "enclosing.DeclaredMethod()=>m, token Identifier facts = << _ <m.isStatic> _ <m.isConstructor> >>",
        "{ $(<m.name>, <facts>); $(); }",
    );
    check(
        &loaded,
        &[
            ("class A { static <T> T f(int a = 1) { g(() -> { #ask }); } }", "(f, _true_false);"),
            ("class A { A() { #ask } }", "(A, _false_true);"),
            ("record A() { A { #ask } }", "(A, _false_true);"),
        ],
    );
    loaded.refuses(
        "class A { void f() { class B { { #ask } } } }",
        "rule-error",
        "only in a method",
    );
}

#[test]
fn a_file_tells_its_package_and_imports() {
    let loaded = asking(
        "Member",
        r#"enclosing.DeclaredFile()=>f, token StringLiteral name = << \" <f.package> \" >>,
           let Literal known = if << \"a.B\" >> in f.imports then << true >> else << false >>"#,
        "{ $(<name>, <known>, all(<f.imports>), all(<f.staticImports>)); $(); }",
    );
    check(
        &loaded,
        &[
            (
                "package p . q; import a . B; import c.*; import static d.E.*; class A { #ask }",
                r#"("p.q", true, all("a.B", "c.*"), all("d.E.*"));"#,
            ),
            ("class A { #ask }", r#"("", false, all(), all());"#),
        ],
    );
}

#[test]
fn annotations_are_known_by_their_names() {
    let loaded = asking("Member", "enclosing.DeclaredType()=>t", "{ $(<t.annotations>); $(); }");
    check(&loaded, &[("@A final @b.C(@D) class E { #ask }", r#"("A", "b.C");"#)]);
}
