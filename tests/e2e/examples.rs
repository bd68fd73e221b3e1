//! From a `.mf` file to a running program.

use crate::support::Sandbox;

/// Expands the folder's `Main.xjava`, which must then print `Main.out` and have as many lines.
fn check(folder: &str, module: &str) {
    let sandbox = Sandbox::copy_of(folder);
    sandbox.run(&format!("lint {module}")).succeeds();
    sandbox.run(&format!("expand -t {module} Main.xjava -o Main.java")).succeeds();
    assert_eq!(sandbox.run_java(), sandbox.text("Main.out"));
    assert_eq!(
        sandbox.text("Main.java").lines().count(),
        sandbox.text("Main.xjava").lines().count()
    );
}

#[test]
fn a_language_and_its_transformation_run() {
    check("tests/cases/first", "Repeat2Java");
}

#[test]
fn the_unless_example_runs() {
    check("examples/unless", "Unless");
}

#[test]
fn an_extension_of_metafront_itself_gives_a_module_that_works() {
    let sandbox = Sandbox::copy_of("examples/self");
    sandbox.run("lint Metafront Choices").succeeds();
    sandbox.run("parse -q -l Metafront Choices.mf").succeeds();
    let refused = sandbox.run("parse -q -l Metafront Order.xmf --message-format json");
    assert_eq!(refused.fails(1, &[]).messages()[0]["line"], 2);
    sandbox.run("expand -t Choices Order.xmf -o Order.mf").succeeds();
    assert_eq!(
        sandbox.run("parse -l Order --format term breakfast.txt").succeeds(),
        "Order.items([Item.drink(Size.large(), Drink.tea()), Item.drink(Size.small(), Drink.coffee())])\n"
    );
}

#[test]
fn the_grammar_of_lua_is_clean_and_lint_sees_an_attractor_split_a_token() {
    let sandbox = Sandbox::copy_of("examples/lua");
    sandbox.run("lint Lua --deny-warnings").succeeds();
    sandbox.run("test --random -l Lua").succeeds();
    sandbox.run("parse -q -l Lua sample.lua").succeeds();

    let careless = sandbox.text("Lua.mf").replace("<? <Name> = <?Exp:1?> ?>", "<? <Name> = ?>");
    _ = sandbox.file("Lua.mf", careless).run("lint Lua").fails(0, &["[shadowed]", "{ a == "]);
}
