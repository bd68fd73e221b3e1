//! The Java macros that sections 4.2 and 4.3 of the metafront paper describe, each as a language
//! with a separate transformation, and all in one program.

use crate::library::check_programs;
use crate::support::Sandbox;

const LANGUAGES: [(&str, &str); 4] = [
    ("Walk", "Statement[walk] --> foreach ( <Type> <Identifier> in <Expression> ) <Statement> ;"),
    (
        "Fill",
        r#"Postfix[fill] --> <Primary> <Fillings> ;
        Fillings[last] --> "<[" <Identifier> = <Expression> ] ;
                [more] --> "<[" <Identifier> = <Expression> ] <Fillings> ;"#,
    ),
    (
        "Hold",
        "Statement[hold] --> reserve ( <Identifiers> ) <Statement> ;
        Identifiers[last] --> <Identifier> ;
                   [more] --> <Identifier> , <Identifiers> ;",
    ),
    (
        "Count",
        r#"Member[count] --> <? enum <Identifiers> ";" ?> enum <Identifiers> ";" ;
        Identifiers[last] --> <Identifier> ;
                   [more] --> <Identifier> , <Identifiers> ;"#,
    ),
];

const RULES: [&str; 4] = [
    "Statement[walk](Type, name, Source, Body)
       fresh Identifier cursor, Type()=>type, Source()=>source, Body()=>body
       ==> << for (java.util.Iterator<?> <cursor> = (<source>).iterator(); <cursor>.hasNext(); ) {
                <type> <name> = (<type>) <cursor>.next();
                <body>
              } >>",
    "transform Onto(Postfix left): Fillings ==> Postfix;
     Postfix[fill](Left, All) Left()=>left, All.Onto(<< <left> >>)=>filled ==> << <filled> >>
     Onto[last](gap, Value) Value()=>value ==> << <left>.plug(<gap>, <value>) >>
         [more](gap, Value, Rest) Value()=>value, Rest.Onto(<< <left>.plug(<gap>, <value>) >>)=>rest
           ==> << <rest> >>",
    "transform Take: Identifiers ==> <BlockStatement*>;
     transform Return: Identifiers ==> <BlockStatement*>;
     Statement[hold](Names, Body) Names.Take()=>before, Body()=>body, Names.Return()=>after
       ==> << { <before> <body> <after> } >>
     Take[last](name) ==> << acquire(<name>); >>
         [more](name, Rest) Rest.Take()=>rest ==> << acquire(<name>); <rest> >>
     Return[last](name) ==> << release(<name>); >>
           [more](name, Rest) Rest.Return()=>rest ==> << <rest> release(<name>); >>",
    "transform From(Additive sum): Identifiers ==> <Member*>;
     Member[count](Names) Names.From(<< 0 >>)=>fields ==> << <fields> >>
     From[last](name) ==> << static final int <name> = <sum>; >>
         [more](name, Rest) Rest.From(<< <sum> + 1 >>)=>rest
           ==> << static final int <name> = <sum>; <rest> >>",
];

const PROGRAM: &str = r#"public class Main {
    enum ZERO, ONE, TWO;
    static void acquire(String it) { System.out.print("+" + it); }
    static void release(String it) { System.out.print("-" + it); }
    Main plug(String gap, int value) { System.out.print("[" + gap + value + "]"); return this; }
    public static void main(String[] arguments) {
        String a = "a", b = "b", c = "c";
        foreach (Integer n in java.util.List.of(ONE, TWO)) reserve (a, b, c) new Main()<[a = ZERO]<[b = n];
    }
}"#;

#[test]
fn the_papers_java_macros_run() {
    let mut sandbox = Sandbox::new()
        .file("Main.xjava", PROGRAM)
        .file("Main.out", "+a+b+c[a0][b1]-c-b-a+a+b+c[a0][b2]-c-b-a");
    let mut command = String::from("expand Main.xjava -o Main.java");
    for ((name, productions), rules) in LANGUAGES.into_iter().zip(RULES) {
        let language = format!("language {name} extends Java {{ {productions} }}");
        let transformation = format!("transformation {name}2Java: {name} ==> Java {{ {rules} }}");
        sandbox = sandbox
            .file(format!("{name}.mf"), language)
            .file(format!("{name}2Java.mf"), transformation);
        command += &format!(" -t {name}2Java");
    }
    sandbox.run(&command).succeeds();
    check_programs(&sandbox, &["."]);
}
