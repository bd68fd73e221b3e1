//! Templates in languages that are not bundled.

use fastrand::Rng;

use crate::support::Sandbox;

fn expression(random: &mut Rng, depth: usize) -> String {
    match random.usize(..if depth == 0 { 3 } else { 7 }) {
        leaf @ 0..3 => ["done", "42", "\"; fi <%end%>\""][leaf].to_owned(),
        3 => format!("({})", expression(random, depth - 1)),
        binary => {
            let (left, right) = (expression(random, depth - 1), expression(random, depth - 1));
            format!("{left}{}{right}", ["+", "-", "||"][binary - 4])
        }
    }
}

fn statements(random: &mut Rng, count: usize, depth: usize) -> String {
    let statement = |_| {
        let (value, kind) = (expression(random, 3), if depth == 0 { 0 } else { random.u8(..3) });
        let mut body = || {
            let count = random.usize(..3);
            statements(random, count, depth - 1)
        };
        match kind {
            0 => format!("x:={value}"),
            1 => format!("while {value} do {} od", body()),
            _ => format!("if {value} then {} else {} fi", body(), body()),
        }
    };
    Vec::from_iter((0..count).map(statement)).join(";")
}

#[test]
fn an_unparsed_pico_program_has_the_same_tree() {
    let body = statements(&mut Rng::with_seed(1), 50, 3);
    let large = format!("begin declare x:natural,done:string;{body} end");
    for program in ["begin declare;end", &large] {
        let sandbox = Sandbox::copy_of("examples/pico").file("a.pico", program);
        sandbox.run("render Unparse.mf a.pico -o out").succeeds();
        let tree = |file| sandbox.run(&format!("parse -l Pico --format term {file}")).succeeds();
        assert_ne!(sandbox.text("out/unparsed.pico").trim_end(), program);
        assert_eq!(tree("out/unparsed.pico"), tree("a.pico"));
    }
}

const TALLY: &str = r#"language Tally {
  terminal { word = { [a-z0-9] }  Name = { [a-z]+ & ~( begin | end | int ) }  Number = { [0-9]+ } }
  Program[program] --> begin <Step*> end ;
  Step[declare] --> <Name> : int ;
      [assign]  --> <Name> := sum ( <> <Value* ","> <> ) ;
  Value[name]   --> <Name> ;
       [number] --> <Number> ;
}"#;

const TOTALS: &str = r#"template Totals {
  data [ { name: string, parts: [number] } ];
  file "totals.tally": Tally <<
    begin
      <%Step* for total in data%>
        <%Name: total.name%> : int
        <%Step* if total.parts%>
          <%Name: total.name%> := sum(0, <%Value* "," for part in total.parts%> <%Number: part%> <%end%>)
        <%end%>
      <%end%>
    end
  >>
}"#;

#[test]
fn a_new_language_has_templates_at_once() {
    let sandbox = Sandbox::new()
        .file("Tally.mf", TALLY)
        .file("Totals.mf", TOTALS)
        .file("good.json", r#"[{"name": "a", "parts": [1, 2]}, {"name": "b", "parts": []}]"#)
        .file("bad.json", r#"[{"name": "end", "parts": []}]"#);
    _ = sandbox.run("render Totals.mf bad.json -o out").fails(1, &["data[0].name", "`Tally`"]);
    sandbox.run("render Totals.mf good.json -o out").succeeds();
    assert_eq!(
        sandbox.text("out/totals.tally").trim_end(),
        "begin a : int a := sum (0, 1, 2) b : int end"
    );
}
