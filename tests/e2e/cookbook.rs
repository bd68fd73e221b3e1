//! The recipes in `examples/cookbook`, judged by what their programs print on a JVM.

use crate::library::{check_programs, extensions, using};
use crate::support::Sandbox;

/// The folder and the module of each recipe, and the most lines that it may have.
const RECIPES: [(&str, &str, usize); 7] = [
    ("dbg", "Dbg", 12),
    ("forbid", "NoExit", 6),
    ("json", "JsonLiteral", 25),
    ("logger", "Logger", 12),
    ("or-return", "OrReturn", 25),
    ("power-assert", "PowerAssert", 35),
    ("recur", "Recur", 25),
];

fn cookbook() -> Sandbox {
    Sandbox::copy_of("examples/cookbook")
}

fn modules() -> Vec<String> {
    RECIPES.map(|(folder, module, _)| format!("{folder}/{module}.mf")).into()
}

#[test]
fn each_recipe_is_short_and_lints_clean() {
    let sandbox = cookbook();
    for (module, (.., most)) in modules().iter().zip(RECIPES) {
        let text = sandbox.text(module);
        assert!(text.lines().count() <= most, "{module} is too long");
        assert!(text.lines().all(|line| line.chars().count() <= 120), "{module} is too wide");
        sandbox.run(&format!("lint --deny-warnings {module}")).succeeds();
    }
}

#[test]
fn each_recipe_runs_alone_and_all_run_with_the_library_in_any_order() {
    let (sandbox, mut all) = (cookbook(), [modules(), extensions()].concat());
    let alone = RECIPES.iter().zip(modules()).map(|(recipe, module)| (recipe.0, vec![module]));
    let programs = Vec::from_iter(alone.chain([("all", all.clone())]));
    for (folder, modules) in &programs {
        let options = using(modules);
        sandbox
            .run(&format!("expand {options} {folder}/Main.xjava -o {folder}/Main.java"))
            .succeeds();
        let lines = |file| sandbox.text(&format!("{folder}/{file}")).lines().count();
        assert_eq!(lines("Main.java"), lines("Main.xjava"), "{folder}");
    }
    check_programs(&sandbox, &Vec::from_iter(programs.iter().map(|it| it.0)));

    fastrand::Rng::with_seed(1).shuffle(&mut all);
    let shuffled = sandbox.run(&format!("expand {} all/Main.xjava", using(&all))).succeeds();
    assert_eq!(shuffled, sandbox.text("all/Main.java"));
}

#[test]
fn the_recipes_refuse_what_they_cannot_do_right() {
    let (sandbox, hoisted) = (cookbook(), "would change what runs");
    let options = using(&[modules(), vec!["NullSafe".into(), "Pipe".into()]].concat());
    for (statement, message) in [
        ("System.exit(1);", "throw an exception"),
        ("x = a && b.?;", hoisted),
        ("x = a ? b.? : c;", hoisted),
        ("f(g(), b.?);", hoisted),
        ("f(i++, b.?);", hoisted),
        ("x = a ?? b.?;", hoisted),
        ("a?.f(b.?);", hoisted),
        ("x = f |> g(b.?);", hoisted),
        ("f(() -> b.?);", hoisted),
        ("int a = 1, c = f(a).?;", hoisted),
        ("if (a) f(b.?);", hoisted),
        ("while (b.?) { }", hoisted),
        ("return recur(1, 2);", "one argument for each parameter"),
        ("try { return recur(1); } finally { }", "no tail call"),
        ("f(() -> { return recur(1); });", "a lambda cannot"),
    ] {
        let program = format!("class A {{ Object f(int n) {{ {statement} }} }}");
        _ = sandbox
            .pipe(program, &format!("expand {options} -"))
            .fails(1, &["rule-error", message]);
    }
}

#[test]
fn javac_reports_a_mistake_in_lifted_code_at_its_construct() {
    let module = "extension Cached for Java {
      Primary[cached] --> #cached ==> fresh Identifier x, lift Member << static int <x> = true; >> << <x> >>
    }";
    let sandbox = Sandbox::new()
        .file("Cached.mf", module)
        .file(
            "metafront.toml",
            "[[target]]\nuse = [\"Cached\"]\ninput = \"src\"\noutput = \"gen\"\n",
        )
        .file("src/A.xjava", "class A {\n  int a =\n    #cached;\n  int b;\n}\n");
    _ = sandbox.run("javac -- -d classes").fails(1, &["A.xjava:3:5", "Primary[cached]"]);
}
