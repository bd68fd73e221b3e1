//! `enclosing`: what a rule learns from the nodes around its own.

use crate::support::Modules;

fn extension(body: &str) -> Modules {
    Modules::new().with(&format!("extension E for Java {{ {body} }}"))
}

const OWNER: &str = "transform Owner: TypeDeclaration, CompilationUnit, Lambda ==> Identifier;
  Owner[class](name, Generics, Super, Interfaces, Permits, Body) ==> << <name> >>
  Primary[owner] --> #owner ==> enclosing.Owner()=>name << <name> >>";

#[test]
fn the_nearest_node_with_a_rule_answers() {
    extension(OWNER).using("E").check(&[(
        "class A { int a = #owner; class B { enum C { D(#owner) } } int c = #owner; }",
        "class A { int a = A; class B { enum C { D(B) } } int c = A; }",
    )]);
}

#[test]
fn it_passes_through_the_constructs_of_other_extensions() {
    let loaded = extension(OWNER).using("Defer E Pipe");
    let output = loaded.expand("class A { { defer { g(); } f(#owner |> h); } }").unwrap();
    assert!(output.contains("f(h(A))"), "{output}");
}

#[test]
fn without_an_answer_the_construct_is_refused() {
    let errors = extension(OWNER).using("E").expand("enum A { B(#owner) }").unwrap_err();
    assert_eq!(errors[0].primary.as_ref().unwrap().location.span.start, 11);
    assert!(errors[0].notes[0].ends_with("`TypeDeclaration[class]`"), "{errors:?}");
}

#[test]
fn a_rule_for_the_root_is_a_fallback_and_an_error_is_a_barrier() {
    let loaded = extension(&format!(
        "{OWNER} Owner[unit](Package, Imports, Members) ==> << nobody >>
                 Owner[lambda](Parameters, Body) ==> error << \"not inside a lambda\" >>"
    ))
    .using("E");
    loaded.check(&[
        ("enum A { B(#owner, () -> 1) }", "enum A { B(nobody, () -> 1) }"),
        (
            "class A { R r = () -> { class B { int b = #owner; } }; }",
            "class A { R r = () -> { class B { int b = B; } }; }",
        ),
    ]);
    loaded.refuses(
        "class A { R r = () -> #owner; }",
        "rule-error",
        "1:23: error[rule-error]: not inside a lambda",
    );
}

#[test]
fn all_who_ask_share_one_answer_which_sees_all_of_its_node() {
    let modules = extension(
        "transform Class: ClassBody ==> (Identifier key, boolean hasMain, number depth);
         Class[body](Members) fresh Identifier key, enclosing.Depth()=>depth
           ==> (key, Members has << <Modifier*> void main() <Block> >>, depth)
         transform Depth: TypeDeclaration, CompilationUnit ==> number;
         Depth << <TypeDeclaration any> >> enclosing.Depth()=>outer ==> (outer + 1)
         Depth[unit](Package, Imports, Members) ==> (0)
         Primary[key] --> #key ==> enclosing.Class()=>it, token Identifier all = << <it.key> _ <it.hasMain> <it.depth> >>
           << <all> >>",
    );
    modules.using("E").check(&[(
        "class A { int a = #key; class B { int b = #key; } int c = #key; void main() { } }",
        "class A { int a = key1_true1; class B { int b = key2_false2; } int c = key1_true1; void main() { } }",
    )]);
}

#[test]
fn a_node_whose_guard_fails_is_passed() {
    let modules = extension(
        "transform Marked: Member ==> Identifier;
         Marked << <Modifier* all> class <Identifier name> <ClassBody body> >> when all has << @Marked >> ==> << <name> >>
         Primary[marked] --> #marked ==> enclosing.Marked()=>name << <name> >>",
    );
    modules.using("E").check(&[(
        "@Marked class A { class B { class C { int a = #marked, b = #marked; } } }",
        "@Marked class A { class B { class C { int a = A, b = A; } } }",
    )]);
}

#[test]
fn a_named_transformer_can_ask_too() {
    let modules = extension(&format!(
        "{OWNER} transform Qualified: Expression ==> Expression;
         Qualified << <Identifier x> >> enclosing.Owner()=>owner ==> << <owner>.<x> >>
         Qualified << <Expression other> >> ==> << <other> >>
         Primary[own] --> #own ( <Expression e> ) ==> e.Qualified()=>q << (<q>) >>"
    ));
    modules.using("E").check_statements(&[("x = #own(y) + z;", "x = (A.y) + z;")]);
}

#[test]
fn a_value_that_needs_itself_shows_the_rules_on_the_cycle() {
    let loaded = extension(
        "transform Whole: Block ==> Block;
         Whole[block](Statements) Statements()=>all ==> << { <all> } >>
         Statement[again] --> #again ==> enclosing.Whole()=>block << <block> >>",
    )
    .using("E");
    loaded.refuses(
        "class A { { #again } }",
        "rule-error",
        "`Statement[again]` needs `Whole[block]` needs",
    );
    let guarded = extension(
        "transform Whole: Block ==> number;
         Whole[block](Statements) Statements()=>all, when not empty(all) ==> (1)
         Statement[again] --> #again ==> enclosing.Whole()=>n if n > 0 then << ; >> else << { } >>",
    );
    guarded.using("E").refuses("class A { { #again } }", "rule-error", "needs itself");
}

#[test]
fn a_sure_cycle_is_refused_before_there_is_input() {
    let rules = "transform Size: ClassBody ==> number;
         Size[body](Members) Members.Share()=>sum ==> (sum)
         transform Share: Member ==> number;
         Share[*] enclosing.Size()=>all ==> (SHARE)
         Primary[size] --> #size ==> enclosing.Size()=>n, token IntegerLiteral t = n << <t> >>";
    let sure = rules.replace(
        "Share[*] enclosing.Size()=>all ==> (SHARE)",
        "Share[*] ==> (1) Share[field](M, F) enclosing.Size()=>all ==> (all)",
    );
    extension(&sure).lint("E", &[("bad-rule", "the result of `Size[body]` needs itself")]);
    let avoided = extension(&rules.replace("SHARE", "if true then 1 else all"));
    avoided
        .using("E")
        .check(&[("class A { int a = #size; int b; }", "class A { int a = 2; int b; }")]);
}

#[test]
fn only_a_transformer_that_is_called_on_children_has_to_cover_them() {
    extension(OWNER).lint("E", &[]);
    let declared = "transform enclosing Idle: Statement ==> text; Idle[while](C, S) ==> << loop >>";
    extension(declared).lint("E", &[]);
    let called =
        format!("{OWNER} Member[a] --> #a <TypeDeclaration T> ==> T.Owner()=>x << int <x>; >>");
    extension(&called).lint("E", &[("missing-rule", "`Owner` has no rule")]);
}

#[test]
fn the_call_takes_no_arguments() {
    for (call, part) in [("T(1)", "takes no arguments"), ("Block()", "cannot call it")] {
        extension(&format!(
            "transform T(number n): Block ==> number; T[*] ==> (n)
             Primary[a] --> #a ==> enclosing.{call}=>x << 1 >>"
        ))
        .lint("E", &[("bad-rule", part)]);
    }
}
