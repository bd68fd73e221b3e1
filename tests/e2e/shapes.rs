//! Programs that grow by a number of levels or items, at each place where an attractor reads far or
//! can nest. Their cost must be linear. The benchmarks share this.

/// A name, and the program with so many levels or items.
pub(crate) type Shape = (&'static str, fn(usize) -> String);

/// Plain Java. [`is_refused`] tells those with syntax errors.
pub(crate) const SHAPES: &[Shape] = &[
    ("parentheses", |n| expression(nest(n, "(", "a", ")"))),
    ("casts", |n| expression(nest(n, "(A)", "a", ""))),
    ("casts of parentheses", |n| expression(nest(n, "(a)(", "a", ")"))),
    ("a < a < a", |n| expression(nest(n, "a < ", "a", ""))),
    ("a < b as arguments", |n| expression(format!("f({}a)", "a < b, ".repeat(n)))),
    ("generic arguments", |n| statement(generic_type(n) + " x;")),
    ("generic cast", |n| expression(format!("({}) x", generic_type(n)))),
    ("generic method reference", |n| expression(generic_type(n) + "::x")),
    ("generic declarations", |n| statement("A<B<C>> x; ".repeat(n))),
    ("lambdas", |n| expression(nest(n, "a -> ", "a", ""))),
    ("lambdas in parentheses", |n| expression(nest(n, "(a) -> (", "a", ")"))),
    ("lambdas with blocks", |n| expression(nest(n, "() -> { return ", "a", "; }"))),
    ("annotations, nested", |n| nest(n, "@A(", "1", ")") + " class B {}"),
    ("annotations in a row", |n| statement(nest(n, "@A ", "int x;", ""))),
    ("annotated casts", |n| expression(nest(n, "(@A(", "1", ") B) x"))),
    ("annotated parameters", |n| expression(nest(n, "(@A((", "1", ")) B b) -> 1"))),
    ("annotated variables", |n| {
        statement(nest(n, "@A(switch (x) { default -> { ", "int y;", " } }) int z;"))
    }),
    ("switch expressions", |n| expression(nest(n, "switch (x) { default -> ", "1", "; }"))),
    ("yields", |n| statement(nest(n, "yield (switch (x) { default: ", "yield 1;", "});"))),
    ("else if", |n| statement(nest(n, "if (a) b(); else ", ";", ""))),
    ("conditionals", |n| expression(nest(n, "a ? b : ", "c", ""))),
    ("labels", |n| statement(nest(n, "a: ", ";", ""))),
    ("call chain", |n| statement(format!("a{};", ".b()".repeat(n)))),
    ("qualified name", |n| statement(format!("a{}();", ".b".repeat(n)))),
    ("calls, nested", |n| statement(nest(n, "f(", "", ")") + ";")),
    ("indices", |n| statement(nest(n, "a[", "0", "]") + "++;")),
    ("dimensions", |n| statement(format!("a{} x;", "[]".repeat(n)))),
    ("new arrays", |n| expression(nest(n, "new int[", "1", "]"))),
    ("anonymous classes", |n| expression(nest(n, "new A() { Object o = ", "1", "; }"))),
    ("record patterns", |n| expression(format!("x instanceof {}", nest(n, "R(", "int y", ")")))),
    ("calls as a case", |n| {
        statement(format!("switch (x) {{ case {}: }}", nest(n, "R(", "1", ")")))
    }),
    ("modifiers", |n| format!("class A {{ {}class B {{}} }}", "sealed ".repeat(n))),
    ("almost non-sealed", |n| expression(nest(n, "non-seale+", "1", ""))),
    ("escapes", |n| expression(format!("\"{}\"", "\\u00e9".repeat(n)))),
    ("names beyond ASCII", |n| expression(nest(n, "é+", "é", ""))),
    ("unclosed comments", |n| "/* ".repeat(n)),
    ("unclosed comments after a name", |n| expression(format!("a {}", "/* b ".repeat(n)))),
    ("unclosed parentheses", |n| expression("(a < (b) ".repeat(n))),
    ("garbage: tokens", |n| garbage(n, TOKENS)),
    ("garbage: characters", |n| garbage(n, "( { \" ' \\ / * # é 😀 a 0 . \n").replace(' ', "")),
    ("garbage: closers", |n| statement(garbage(n, ") ] , ."))),
    ("garbage: openers", |n| statement(garbage(n, "f( a[ a< x-> (A) @A("))),
    ("garbage: an error in each line", |n| statement("f(a b);\n".repeat(n))),
    ("garbage: errors, nested", |n| statement(nest(n, "if (a b) { ", "", "}"))),
    ("garbage: inside an attractor", |n| statement(nest(n, "@A(", &"a b, ".repeat(n), ")"))),
];

/// Java with the bundled extensions.
pub(crate) const EXTENDED_SHAPES: &[Shape] = &[
    ("foreach, nested", |n| statement(nest(n, FOREACH, "", "}\n"))),
    ("foreach in a row", |n| statement(format!("{FOREACH}}}\n").repeat(n))),
    ("reserve, nested", |n| statement(nest(n, "reserve (a) {\n", "f();", "}\n"))),
    ("defer, nested", |n| statement(nest(n, "defer {\n", "f();", "}\n"))),
    ("defer in a row", |n| statement("defer { f(); }\n".repeat(n))),
    ("?. chain", |n| expression(format!("a{}", "?.b()".repeat(n)))),
    ("?? chain", |n| expression(nest(n, "a ?? ", "b", ""))),
    ("|> chain", |n| expression(format!("a{}", " |> f".repeat(n)))),
    ("plug chain", |n| expression(format!("a{}", "<[g = b]".repeat(n)))),
    ("lists, nested", |n| expression(nest(n, "#[", "1", "]"))),
    ("pairs of a map", |n| expression(format!("#{{{}}}", "a: b, ".repeat(n)))),
    ("interpolations, nested", |n| expression(nest(n, "$\"a{", "b", "}\""))),
    ("holes in a row", |n| expression(format!("$\"{}\"", "a{b}".repeat(n)))),
    ("properties in a row", |n| format!("class A {{\n{}}}", "property int x;\n".repeat(n))),
    ("defaults in a row", |n| format!("class A {{\n{}}}", "void f(int a = 1) {}\n".repeat(n))),
    ("enumerators", |n| format!("class A {{ enum {}b; }}", "a, ".repeat(n))),
    ("SQL, nested", |n| {
        statement(format!("sql (c) {{ delete from t where {} }};", nest(n, "(", ":a", ")")))
    }),
];

/// The extension that [`CONTEXT_SHAPES`] use.
pub(crate) const CONTEXT_MODULE: &str = "extension Context for Java {
  transform Owner: TypeDeclaration ==> Identifier;
  Owner[class](name, Generics, Super, Interfaces, Permits, Body) ==> << <name> >>
  Primary[ask]  --> #ask ( <Expression e> ) ==> enclosing.Owner()=>name << f(<name>.class, <e>) >>
         [lift] --> #lift ( <Expression e> ) ==> fresh Identifier x, lift Member << int <x> = <e>; >> << <x> >>
         [once] --> #once ( <Expression e> ) ==> fresh Identifier x, lift once Member << int <x> = 1; >> << f(<x>, <e>) >>
         [each] --> #each ( <Expression e> ) ==> fresh Identifier x, lift once Member << int <x> = <e>; >> << <x> >>
         [find] --> #find ( <Expression e> ) ==> if e contains Primary << this >> then << this >> else << f(<e>) >>
}";

/// Uses of `enclosing`, `lift`, `lift once` and `contains`.
pub(crate) const CONTEXT_SHAPES: &[Shape] = &[
    ("enclosing, in a row", |n| statement("x = #ask(1);\n".repeat(n))),
    ("enclosing, nested", |n| expression(nest(n, "#ask(", "1", ")"))),
    ("lift, in a row", |n| statement("x = #lift(1);\n".repeat(n))),
    ("lift, nested", |n| expression(nest(n, "#lift(", "1", ")"))),
    ("lift once, in a row", |n| statement("x = #once(1);\n".repeat(n))),
    ("lift once, nested", |n| expression(nest(n, "#once(", "1", ")"))),
    ("lift once, all different", |n| expression(nest(n, "#each(", "1", ")"))),
    ("contains, in a row", |n| statement("x = #find(1);\n".repeat(n))),
    ("contains, nested", |n| expression(nest(n, "#find(", "1", ")"))),
];

pub(crate) fn is_refused(name: &str) -> bool {
    name.starts_with("unclosed") || name.starts_with("garbage")
}

const TOKENS: &str = "( ) { } [ ] < > ; , . = + -> @ a b 1 \"s\" int class void if new return";

/// A seeded sequence of these words.
fn garbage(count: usize, words: &str) -> String {
    let (words, mut rng) = (words.split(' ').collect::<Vec<_>>(), fastrand::Rng::with_seed(1));
    (0..count).flat_map(|_| [words[rng.usize(..words.len())], " "]).collect()
}

const FOREACH: &str = "foreach (String k, Integer v in map) {\n  g(k, v);\n";

fn nest(levels: usize, open: &str, middle: &str, close: &str) -> String {
    [&open.repeat(levels), middle, &close.repeat(levels)].concat()
}

fn generic_type(levels: usize) -> String {
    nest(levels, "A<", "B", ">")
}

fn expression(text: String) -> String {
    format!("class A {{ Object o = {text}; }}")
}

fn statement(text: String) -> String {
    format!("class A {{ void f() {{ {text} }} }}")
}
