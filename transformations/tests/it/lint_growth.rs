//! The steps of `lint` follow the size of what it checks.

use metafront_languages::Source;
use metafront_specificity::budget;
use metafront_transformations::{Loader, bundled, bundled_extensions};

use crate::large_modules::LARGE_MODULES;

#[track_caller]
fn steps_when_clean(roots: &[Source]) -> u64 {
    let start = budget::steps_taken();
    let found = Loader::new(&Vec::new()).lint(roots);
    assert!(
        found.is_empty(),
        "{:?}",
        found.iter().map(|it| &it.message).take(3).collect::<Vec<_>>()
    );
    budget::steps_taken() - start
}

#[test]
fn ten_times_the_module_takes_at_most_twenty_times_the_steps() {
    let steep = LARGE_MODULES.into_iter().filter_map(|(name, text)| {
        let [small, large] =
            [100, 1000].map(|it| steps_when_clean(&[Source::new("Large.mf", text(it))]));
        println!("{name}: {small} and {large}");
        (large > 20 * small).then_some(name)
    });
    assert_eq!(Vec::from_iter(steep), [""; 0]);
}

#[test]
fn extensions_share_the_search_of_their_base() {
    let all = Vec::from_iter(bundled_extensions().filter_map(bundled));
    let (together, one) =
        (steps_when_clean(&all), steps_when_clean(&[bundled("ForEach").unwrap()]));
    println!("{together} and {one}");
    assert!(together < 5 * one, "{together} and {one}");
}
