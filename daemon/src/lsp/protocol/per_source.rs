//! Remembers a value for each source text, without ever comparing two texts.

use std::collections::HashMap;

use metafront_languages::Source;

/// Clones of a source share their value, since they share the addresses of their name and text.
/// An entry holds its source, so that no other gets those addresses.
#[derive(Default)]
pub(crate) struct PerSource<T>(HashMap<[*const str; 2], (Source, T)>);

impl<T> PerSource<T> {
    pub(crate) fn get(&mut self, source: &Source, compute: impl FnOnce() -> T) -> &T {
        let addresses = [source.name(), source.text()].map(std::ptr::from_ref);
        &self.0.entry(addresses).or_insert_with(|| (source.clone(), compute())).1
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_value_is_computed_once_for_all_clones_of_a_source() {
        let sources = [("a", "text"), ("a", "else"), ("b", ""), ("c", "")];
        let sources = sources.map(|(name, text)| Source::new(name, text));
        let (mut values, mut computed) = (PerSource::default(), 0);
        for (index, source) in sources.iter().cloned().enumerate().cycle().take(100) {
            let compute = || {
                computed += 1;
                index
            };
            assert_eq!(*values.get(&source, compute), index);
        }
        assert_eq!(computed, sources.len());
    }
}
