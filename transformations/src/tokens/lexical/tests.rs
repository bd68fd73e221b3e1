//! Tests that the check agrees with `apply`, on random rules whose source is small enough to try in
//! full.

use fastrand::Rng;
use metafront_languages::{Limits, Source};
use metafront_specificity::{Regex, RegularLanguage};

use super::input::Input;
use super::search::StateLimit;
use super::target::Target;
use super::{Call, Lexicals, Piece, Rule, output, steps, structure};

fn compile(regex: Regex) -> RegularLanguage {
    regex.compile(Limits::default().engine()).unwrap()
}

fn one_of(texts: &[&str]) -> Regex {
    Regex::Union(texts.iter().map(|&it| Regex::Text(it.to_owned())).collect())
}

fn many(texts: &[&str], min: u32) -> Regex {
    Regex::Repeat { body: Box::new(one_of(texts)), min, max: None }
}

/// Only its last part has texts of several lengths, and no gap is repeated: the check is exact.
fn random_rule(rng: &mut Rng) -> Rule {
    let letters = [one_of(&["a"]), one_of(&["b"]), one_of(&["a", "b"])];
    let longer = [many(&["a"], 1), many(&["ab"], 0), one_of(&["a", "abb"])];
    let mut parts: Vec<_> = (0..rng.usize(..3)).map(|_| letters[rng.usize(..3)].clone()).collect();
    parts.extend(longer.get(rng.usize(..9)).cloned());
    let suffix = ["b", "ab"].get(rng.usize(..8)).map_or(String::new(), |&it| it.to_owned());
    let call = (rng.u8(..4) > 0).then(|| Call { transformer: rng.usize(..2), suffix });
    let mut template: Vec<_> = (0..parts.len()).map(Piece::Part).collect();
    template.extend(call.iter().map(|_| Piece::Result));
    template.push(Piece::Literal(["a", "b"][rng.usize(..2)].to_owned()));
    rng.shuffle(&mut template);
    template.truncate(rng.usize(..6));
    let head = compile(Regex::Sequence(parts.clone()));
    Rule { parts: parts.into_iter().map(compile).collect(), head, call, template }
}

/// Two transformers, of those random rules that neither tie nor loop.
fn random_transformers(rng: &mut Rng) -> Lexicals {
    let at = Source::new("", "").at(0..0);
    let mut all = vec![Vec::new(), Vec::new()];
    for owner in [0, 1].repeat(9) {
        all[owner].push((random_rule(rng), at.clone()));
        if structure::check(all.clone(), Limits::default()).is_err() {
            all[owner].pop();
        }
    }
    structure::check(all, Limits::default()).unwrap()
}

/// A token that is not handled, or else one whose result is wrong.
fn flaw(lexicals: &Lexicals, source: &RegularLanguage, target: &Target) -> Option<String> {
    let states = StateLimit::new(Limits::default());
    let input = Input::new(lexicals, source, target.distinctions(), &states);
    match steps::explore(&input, 0).ok().unwrap() {
        Ok(situations) => output::mismatch(&input, &situations, target).ok().unwrap(),
        Err(token) => Some(token),
    }
}

#[test]
fn the_check_finds_a_flaw_exactly_where_there_is_one() {
    let mut rng = Rng::with_seed(1);
    let targets = [many(&["a", "b"], 0), many(&["a", "ab"], 0), many(&["aa", "b"], 0)].map(compile);
    let (mut sound, mut flawed) = (0, 0);
    for _ in 0..100 {
        let lexicals = random_transformers(&mut rng);
        for target in targets.iter().cycle().take(12).map(|it| Target::new(it, false)) {
            let mut token = || (0..rng.usize(..6)).map(|_| rng.char('a'..='b')).collect::<String>();
            let tokens = [token(), token()];
            let source = compile(one_of(&[&tokens[0], &tokens[1]]));
            let fits =
                |it: &String| lexicals.apply(0, it, 99).is_some_and(|it| target.accepts(&it));
            if let Some(token) = flaw(&lexicals, &source, &target) {
                assert!(tokens.contains(&token) && !fits(&token), "{token:?} of {tokens:?}");
                flawed += 1;
            } else {
                assert!(tokens.iter().all(fits), "{tokens:?}");
                sound += 1;
            }
        }
    }
    assert!(sound > 100 && flawed > 100, "{sound} sound, {flawed} flawed");
}

#[test]
fn a_target_reads_escapes_as_its_scanner_does() {
    for (written, read) in [
        (r"\uu0041", "A"),
        (r"\\u0041", r"\\u0041"),
        (r"\\\u0041", r"\\A"),
        (r"\u005c\u005c", r"\\"),
        (r"\u005c\\u0041", r"\\A"),
        (r"\uD83D\uDE00\", "😀\\"),
        (r"\uD83Dx\uD83D", "\u{FFFD}x\u{FFFD}"),
    ] {
        assert!(Target::new(&RegularLanguage::text(read), true).accepts(written), "{written}");
    }
    assert!(!Target::new(&RegularLanguage::text(r"\u00"), true).accepts(r"\u00"));
}
