//! The modules that are compiled into metafront, where an import is looked up last.

use metafront_languages::{BUNDLED, Bundled, Limits, Loader, ModuleFinder, Source};

use crate::syntax::Module;

macro_rules! bundle {
    ($($name:literal),* $(,)?) => {
        &[$(Bundled { name: $name, text: include_str!(concat!("../../bundled/", $name, ".mf")) }),*]
    };
}

const EXTENSIONS: &[Bundled] = bundle![
    "DefaultArguments",
    "Defer",
    "Enum",
    "ForEach",
    "Interpolation",
    "Literals",
    "NullSafe",
    "Pipe",
    "Plug",
    "Property",
    "Reserve",
    "Sql"
];

/// These add no syntax, and are there to be extended.
const BASES: &[Bundled] = bundle!["Declarations", "Escapes"];

fn all_bundled() -> impl Iterator<Item = &'static Bundled> {
    [EXTENSIONS, BASES, BUNDLED].into_iter().flatten()
}

/// The bundled module of this name.
pub fn bundled(name: &str) -> Option<Source> {
    all_bundled().find(|module| module.name == name).map(Bundled::source)
}

/// The name of every bundled module.
pub fn bundled_names() -> impl Iterator<Item = &'static str> {
    all_bundled().map(|module| module.name)
}

/// The name of every bundled extension of Java.
pub fn bundled_extensions() -> impl Iterator<Item = &'static str> {
    EXTENSIONS.iter().map(|module| module.name)
}

/// Follows imports with `finder`, and then among the bundled modules.
pub(crate) fn graph_loader(finder: &dyn ModuleFinder, limits: Limits) -> Loader<'_, Module> {
    Loader::new(finder, &[EXTENSIONS, BASES].concat(), limits)
}
