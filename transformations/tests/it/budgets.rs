//! Modules that could make a check explode: each is checked in few steps, or is refused at its place.

use metafront_languages::{Code, Diagnostic, Limits, Severity, Source};
use metafront_specificity::budget;
use metafront_transformations::Loader;

const STEPS: usize = 3_000_000;

fn each(count: usize, part: impl Fn(usize) -> String) -> String {
    (0..count).map(part).collect()
}

fn sources(modules: &[String]) -> Vec<Source> {
    let source = |text: &String| {
        let name = text.split([' ', ':']).nth(1).unwrap();
        Source::new(format!("{name}.mf"), text.as_str())
    };
    modules.iter().map(source).collect()
}

/// What linting the last of `modules` gives, and how many steps that takes.
fn lint(modules: &[String], limits: Limits) -> (Vec<Diagnostic>, u64) {
    let (files, start) = (sources(modules), budget::steps_taken());
    let found = Loader::new(&files).with_limits(limits).lint(&files[files.len() - 1..]);
    (found, budget::steps_taken() - start)
}

fn few_steps() -> Limits {
    let mut limits = Limits::default();
    limits.check_steps = STEPS;
    limits
}

fn little_memory() -> Limits {
    let mut limits = Limits::default();
    limits.check_bytes = 4 << 20;
    limits
}

#[track_caller]
fn steps_when_clean(modules: &[String]) -> u64 {
    let (found, steps) = lint(modules, Limits::default());
    assert!(found.is_empty(), "{found:?}");
    steps
}

/// Asserts that one of `found` names `flag`, at a place that starts with `text`.
#[track_caller]
fn assert_limit<'d>(found: &'d [Diagnostic], flag: &str, text: &str) -> &'d Diagnostic {
    let limit = found.iter().find(|it| it.code == Code::Limit).expect("a limit is passed");
    let place = &limit.primary.as_ref().expect("a limit has a place").location;
    let written = &place.source.text()[place.span.range()];
    assert!(written.starts_with(text), "it points at `{written:.60}`");
    assert!(limit.notes[0].contains(flag), "{:?}", limit.notes);
    limit
}

#[track_caller]
fn runs_out_of_steps(modules: &[String], text: &str) {
    let (found, steps) = lint(modules, few_steps());
    assert_eq!(assert_limit(&found, "--max-check-steps", text).severity, Severity::Error);
    assert!(steps < 2 * STEPS as u64, "{steps}");
}

#[track_caller]
fn runs_out_of_memory(modules: &[String], text: &str) {
    assert_limit(&lint(modules, little_memory()).0, "--max-check-bytes", text);
}

fn language(body: impl AsRef<str>) -> [String; 1] {
    [format!("language G {{ {} }}", body.as_ref())]
}

/// A rule for each row, over `width` children that are `t` or `f`. A row asks for some of them.
fn table(width: usize, rows: impl IntoIterator<Item = Vec<(usize, char)>>) -> [String; 2] {
    let rule = |row: Vec<(usize, char)>| {
        let cell = |column| match row.iter().find(|it| it.0 == column) {
            Some((_, value)) => format!("{value} "),
            None => format!("<B b{column}> "),
        };
        format!("T << ( {}) >> ==> << z >>\n", each(width, cell))
    };
    let (children, rules) = ("<B> ".repeat(width), String::from_iter(rows.into_iter().map(rule)));
    [
        format!("language K {{ S[a] --> ( {children}) ; [z] --> z ; B[t] --> t ; [f] --> f ; }}"),
        format!("transformation G: K ==> K {{ transform T: S ==> S; T[z]() ==> << z >> {rules} }}"),
    ]
}

/// The rows "the first `t`, in this order of the columns, is here", and a last one for none.
fn decision_list(order: &[usize]) -> Vec<Vec<(usize, char)>> {
    let row = |first: usize| {
        let before = order[..first].iter().map(|&column| (column, 'f'));
        before.chain(order.get(first).map(|&column| (column, 't'))).collect()
    };
    (0..=order.len()).map(row).collect()
}

#[test]
fn a_decision_list_is_polynomial_in_any_order_of_its_columns() {
    let orders: [fn(&mut [usize]); 3] =
        [|_| {}, <[usize]>::reverse, |order| fastrand::Rng::with_seed(1).shuffle(order)];
    for arrange in orders {
        let [small, large] = [33, 66].map(|width| {
            let mut order = Vec::from_iter(0..width);
            arrange(&mut order);
            steps_when_clean(&table(width, decision_list(&order)))
        });
        assert!(large < 9 * small, "{small} and {large}");
    }
}

#[test]
fn coverage_agrees_with_trying_every_node() {
    const WIDTH: usize = 5;
    let mut random = fastrand::Rng::with_seed(7);
    let mut covered = 0;
    for _ in 0..200 {
        let mut row = || {
            let cell = |column| Some((column, *['t', 'f'].get(random.usize(..5))?));
            Vec::from_iter((0..WIDTH).filter_map(cell))
        };
        let rows = Vec::from_iter((0..6).map(|_| row()));
        let matches = |node: usize, row: &[(usize, char)]| {
            row.iter().all(|&(column, value)| (node >> column & 1 == 1) == (value == 't'))
        };
        let covers = (0..1 << WIDTH).all(|node| rows.iter().any(|row| matches(node, row)));
        let found = lint(&table(WIDTH, rows.clone()), Limits::default()).0;
        assert_eq!(found.iter().all(|it| it.code != Code::MissingRule), covers, "{rows:?}");
        covered += usize::from(covers);
    }
    assert!((20..180).contains(&covered), "{covered}");
}

#[test]
fn patterns_that_state_the_pigeonhole_principle_are_refused_at_a_rule() {
    const HOLES: usize = 8;
    let homeless = |pigeon| Vec::from_iter((0..HOLES).map(|hole| (pigeon * HOLES + hole, 'f')));
    let mut rows = Vec::from_iter((0..=HOLES).map(homeless));
    for (one, other) in (0..=HOLES).flat_map(|one| (0..one).map(move |other| (one, other))) {
        let shared = |hole| vec![(one * HOLES + hole, 't'), (other * HOLES + hole, 't')];
        rows.extend((0..HOLES).map(shared));
    }
    runs_out_of_steps(&table(HOLES * (HOLES + 1), rows), "T <<");
}

fn ladder(levels: usize, exit: fn(usize) -> String) -> [String; 1] {
    let level = |level| {
        let (below, exit) = (format!("<N{}>", level + 1), exit(level));
        format!(
            "N{level}[a] --> <? {below} a ?> {below} a ; [b] --> <? {below} b ?> {below} b ; {exit}"
        )
    };
    language(each(levels, level) + &format!("N{levels}[z] --> z ;"))
}

#[test]
fn a_ladder_of_attractors_in_attractors_loads_and_parses() {
    let files = sources(&ladder(40, |level| format!("[c] --> c{level:02} ;")));
    let language = Loader::new(&files).with_limits(few_steps()).language(&files[0]).unwrap();
    let mut parser = metafront_specificity::Parser::new(language.tables());
    let mut parses = |text: String| parser.parse(&text, language.start().unwrap()).is_ok();
    assert!(parses(format!("z{}", " a b".repeat(20))));
    assert!(!parses(format!("z{}", " a b".repeat(19))));
    assert!(parses("c03 a b a".to_owned()) && !parses("c03 a b".to_owned()));
}

#[test]
fn guards_that_multiply_are_refused_at_an_attractor() {
    runs_out_of_steps(&ladder(30, |level| format!("[c] --> z{level} ;")), "<?");
}

fn bounded_rivals(bound: usize, rival: &str) -> [String; 1] {
    language(format!(
        "S[a] --> <?A:{bound}?> <A> ; [b] --> {rival} <B> ;
         A[a] --> <E> a ; B[b] --> <E> b ;
         E[x] --> x ; [pair] --> ( <E> <E> ) ; [one] --> \"[\" <E> \"]\" ;"
    ))
}

#[test]
fn a_bound_costs_nothing_where_the_last_tokens_differ() {
    let steps = |bound| steps_when_clean(&bounded_rivals(bound, "<? <E> b ?>"));
    assert!(steps(4_000_000_000) < 2 * steps(8));
}

#[test]
fn a_huge_bound_is_refused_at_its_attractor() {
    let modules = bounded_rivals(4_000_000_000, "<?B:4000000000?>");
    runs_out_of_steps(&modules, "<?B:4000000000?>");
    runs_out_of_memory(&modules, "<?B:4000000000?>");
}

#[test]
fn regular_expressions_are_refused_at_their_terminal() {
    let terminal = |regex: &str| language(format!("terminal Big = {{ {regex} }} S[t] --> <Big> ;"));
    let cycles = each(8, |length| format!("(a{{{}}})* & ", length + 11));
    for regex in [
        "b (a?){3000}",
        "((a{1,99}){1,99}){1,99}",
        "c ~((a|b)* a (a|b){15})",
        &format!("{cycles} a+"),
    ] {
        runs_out_of_steps(&terminal(regex), "Big");
    }
    runs_out_of_memory(&terminal("b (a?){3000}"), "Big");
}

#[test]
fn terminals_share_one_budget() {
    let large = |index| format!("terminal Big{index} = {{ k{index} (a|b)* a (a|b){{8}} }}");
    assert!(lint(&language(each(2, large)), few_steps()).0.is_empty());
    runs_out_of_steps(&language(each(200, large)), "Big");
}

#[test]
fn terminals_that_explode_only_together_are_refused_at_the_largest() {
    let cycle = |index| {
        let length = [7, 11, 13][index];
        format!("terminal T{index} = {{ (a{{{length}}})+ k{index} }} S[p{index}] --> <T{index}> ;")
    };
    let mut limits = Limits::default();
    limits.automaton_states = 500;
    assert_limit(&lint(&language(each(3, cycle)), limits).0, "--max-automaton-states", "<T2>");
}

#[test]
fn tables_that_grow_with_the_square_of_a_module_are_refused() {
    let letters = each(2000, |index| char::from_u32(0x4E00 + index as u32).unwrap().into());
    runs_out_of_memory(&language(format!("S[wide] --> \"{letters}\" ;")), "S[wide]");
    let link = |index| format!("N{index}[a] --> <N{}> ;", index + 1);
    runs_out_of_memory(&language(each(8000, link) + "N8000[z] --> z ;"), "G");
}

#[test]
fn only_the_first_of_quadratically_many_clashes_are_explained() {
    let rival = |index| format!("S[p{index}] --> <N{index}> ; N{index}[a] --> a k{index} ;");
    let files = sources(&language(each(50, rival)));
    let errors = Loader::new(&files).language(&files[0]).unwrap_err();
    assert_eq!(errors.len(), 1000);
    assert!(errors[999].notes.last().unwrap().starts_with("225 more problems"));
}

#[test]
fn a_template_with_too_many_readings_is_refused_at_its_rule() {
    let guarded = |index| format!("S[p{index}] --> <? a <X> k{index:02} ?> a <X> k{index:02} ;");
    let grammar = format!("language K {{ S[w] --> w <X> ; X[x] --> x ; {} }}", each(30, guarded));
    let rule = "transformation G: K ==> K { S[w](X) X()=>x ==> << a <x> k00 >> }";
    runs_out_of_steps(&[grammar, rule.to_owned()], "S[w]");
}

#[test]
fn lexical_checks_are_refused_at_their_transformer_or_rule() {
    let grammar = "language K { terminal { Word = { [a-z]{1,60} } Any = { [a-z]+ } } S[a] --> <Word> ; [b] --> ! <Any> ; }";
    let parts = each(15, |index| format!("<Word w{index}> "));
    let rules = format!(
        "transformation G: K ==> K {{ transform Cut: Word ==> Any; Cut --> {parts} ==> << <w0> >>
           Cut --> <Word w> ==> << <w> >> }}"
    );
    runs_out_of_steps(&[grammar.to_owned(), rules], "--> <Word w0>");
    let grammar =
        grammar.replace("{1,60}", "{1,400}").replace("terminal {", "terminal { Letter = { [a-z] }");
    let rules = "transformation G: K ==> K { transform Wrap: Word ==> Word;
    Wrap --> <Letter c> <Wrap rest> ==> << <rest><c> >>
    Wrap --> ==> << >> }";
    runs_out_of_steps(&[grammar, rules.to_owned()], "Wrap");
}

fn diamonds(levels: usize) -> Vec<String> {
    let base = ["language A0 { S[z] --> z ; }".to_owned(), "language B0 extends A0 { }".to_owned()];
    let level = |below: usize| {
        ["A", "B"].map(|side| {
            let name = format!("{side}{}", below + 1);
            format!("language {name} extends A{below}, B{below} {{ S[{name}] --> {name}x ; }}")
        })
    };
    base.into_iter().chain((0..levels).flat_map(level)).collect()
}

#[test]
fn diamonds_of_bases_are_polynomial() {
    let [small, large] = [20, 40].map(|levels| steps_when_clean(&diamonds(levels)));
    assert!(large < 5 * small, "{small} and {large}");
}

#[test]
fn documenting_and_indexing_have_a_budget() {
    let files = sources(&diamonds(400));
    let (loader, root) = (Loader::new(&files).with_limits(few_steps()), files.last().unwrap());
    let start = budget::steps_taken();
    assert_limit(&loader.documents(root).unwrap_err(), "--max-check-steps", "");
    loader.index(std::slice::from_ref(root));
    assert!(budget::steps_taken() - start < 4 * STEPS as u64);
}

#[test]
fn a_search_for_warnings_that_runs_out_says_so_and_the_others_go_on() {
    let module = "extension G for Java { terminal Idle = { idle+ }
        Statement[a] --> foo ( <Expression E> ) <Statement S> ==> << <S> >> }";
    let files = sources(&[module.to_owned()]);
    let start = budget::steps_taken();
    Loader::new(&files).pipeline(&files).unwrap();
    let mut limits = Limits::default();
    limits.check_steps = (budget::steps_taken() - start) as usize;

    let found = lint(&[module.to_owned()], limits).0;
    assert!(assert_limit(&found, "--max-check-steps", "G").message.contains("`takes-over`"));
    assert!(found.iter().any(|it| it.code == Code::Unused));
    assert!(found.iter().all(|it| it.severity == Severity::Warning));
}

#[test]
fn the_whole_library_takes_a_small_part_of_the_budget() {
    let bundled = metafront_transformations::bundled_extensions();
    let roots = Vec::from_iter(bundled.filter_map(metafront_transformations::bundled));
    let mut limits = Limits::default();
    (limits.check_steps, limits.check_bytes) = (limits.check_steps / 25, limits.check_bytes / 25);
    assert!(Loader::new(&Vec::new()).with_limits(limits).pipeline(&roots).is_ok());
}
