//! Finds the words that could be written at a place in a module.
//!
//! A letter is inserted there, and the module is read and resolved again. The resolver says what could
//! replace the name that holds the letter, and the reader says which keywords it looked for.

use metafront_languages::{Cursor, Limits, ModuleFinder, Site, Source, Span};
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Index, Kind};
use crate::resolve::Choice;
use crate::resolve::bundled::{bundled, bundled_names};
use crate::syntax::ModuleKind;

const MARK: &str = "_";

/// A word that could be written.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Completion {
    /// The word.
    pub name: String,
    /// What it stands for.
    pub kind: Kind,
    /// Its type, or else its module.
    pub detail: Option<String>,
    /// What is typed of it, up to the place that was asked about.
    pub typed: Span,
}

/// The words that fit at `offset` of a module.
pub(crate) fn completions(
    finder: &dyn ModuleFinder,
    limits: Limits,
    source: &Source,
    offset: usize,
) -> Vec<Completion> {
    let Some((before, after)) = source.text().split_at_checked(offset) else {
        return Vec::new();
    };
    let start = before.trim_end_matches(|it: char| it.is_alphanumeric() || it == '_').len();
    let marked = Source::new(source.name(), [before, MARK, after].concat());
    let index = Index::new(finder, limits, std::slice::from_ref(&marked));
    let Some(module) = index.module(&marked) else { return Vec::new() };

    let mut words = Vec::new();
    if let Some(name) = index.name_at(&marked, offset).filter(|it| it.span.start == start) {
        let mention = &index.names.mentions[&name];
        let choices = mention.offered.iter().flat_map(|tier| tier.iter());
        let others = choices.filter(|it| it.site != Some(name) && !it.name.is_empty());
        let others = Vec::from_iter(others);
        let ambiguous =
            if before[..start].ends_with('.') { None } else { Some(ambiguous(&others)) };
        let spell = |it: &Choice| match it.site {
            Some(site) if ambiguous.as_ref().is_some_and(|all| all.contains(&site)) => {
                format!("{}.{}", index.modules.name(site.module), it.name)
            }
            _ => it.name.clone(),
        };
        words.extend(others.iter().map(|it| (spell(it), it.kind, index.detail(it))));
        let modules = importable(finder, limits, source, mention.modules).into_iter();
        words.extend(
            modules.map(|(name, kind)| (name, Kind::Module, Some(kind.keyword().to_owned()))),
        );
    }
    let keywords = index.survey(module, Some(start)).keywords.into_iter();
    words.extend(keywords.map(|keyword| (keyword, Kind::Keyword, None)));

    let (mut seen, typed) = (FxHashSet::default(), Span { start, end: offset });
    words.retain(|(name, ..)| seen.insert(name.clone()));
    words.into_iter().map(|(name, kind, detail)| Completion { name, kind, detail, typed }).collect()
}

/// The sites of those `choices` that need a qualifier, as one of their name is in another module.
fn ambiguous(choices: &[&Choice]) -> FxHashSet<Site> {
    let mut namesakes = FxHashMap::<_, Vec<Site>>::default();
    for choice in choices {
        if let Kind::Terminal | Kind::Nonterminal | Kind::Transformer = choice.kind {
            let key = (&choice.name, choice.kind == Kind::Transformer);
            namesakes.entry(key).or_default().extend(choice.site);
        }
    }
    let differ = |sites: &Vec<Site>| sites.iter().any(|it| it.module != sites[0].module);
    namesakes.into_values().filter(differ).flatten().collect()
}

/// The other modules of these `kinds` that `source` could name.
fn importable(
    finder: &dyn ModuleFinder,
    limits: Limits,
    source: &Source,
    kinds: &[ModuleKind],
) -> Vec<(String, ModuleKind)> {
    if kinds.is_empty() {
        return Vec::new();
    }
    let mut names = finder.names(Some(source));
    names.sort();
    names.extend(bundled_names().map(str::to_owned));
    let with_kind = |name: String| {
        let found = finder.find(&name, Some(source)).ok()?.or_else(|| bundled(&name))?;
        let mut cursor = Cursor::new(&found, limits);
        let kind = kinds.iter().find(|kind| cursor.at_keyword(kind.keyword()))?;
        (found.name() != source.name()).then_some((name, *kind))
    };
    names.into_iter().filter_map(with_kind).collect()
}

impl Index {
    fn detail(&self, choice: &Choice) -> Option<String> {
        let site = choice.site?;
        let of_type = self.names.entities.get(&site).and_then(|it| it.of_type.clone());
        let is_local = matches!(choice.kind, Kind::Variable | Kind::Parameter);
        of_type.or_else(|| (!is_local).then(|| self.modules.name(site.module).to_owned()))
    }
}
