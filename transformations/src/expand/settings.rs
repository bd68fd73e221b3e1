//! Defines the settings of a build: named texts, which rules read with `defined` and `setting`.

use std::collections::BTreeMap;

/// Values that rules can read by name, like the `-D` definitions of a C preprocessor.
///
/// ```
/// use metafront_transformations::Settings;
///
/// let mut settings = Settings::from_iter([("DEBUG", "true"), ("LEVEL", "1")]);
/// settings.define("LEVEL", "2");
/// assert_eq!(settings.get("LEVEL"), Some("2"));
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Settings(BTreeMap<String, String>);

impl Settings {
    /// Gives `name` a value, in place of any that it had.
    pub fn define(&mut self, name: impl Into<String>, value: impl Into<String>) {
        self.0.insert(name.into(), value.into());
    }

    /// The value of `name`, if it has one.
    pub fn get(&self, name: &str) -> Option<&str> {
        self.0.get(name).map(String::as_str)
    }

    /// Each name with its value, in the order of the names.
    pub fn iter(&self) -> impl Iterator<Item = (&str, &str)> {
        self.0.iter().map(|(name, value)| (name.as_str(), value.as_str()))
    }
}

/// Of two values for one name, the later wins.
impl<Name: Into<String>, Value: Into<String>> Extend<(Name, Value)> for Settings {
    fn extend<Pairs: IntoIterator<Item = (Name, Value)>>(&mut self, pairs: Pairs) {
        pairs.into_iter().for_each(|(name, value)| self.define(name, value));
    }
}

impl<Name: Into<String>, Value: Into<String>> FromIterator<(Name, Value)> for Settings {
    fn from_iter<Pairs: IntoIterator<Item = (Name, Value)>>(pairs: Pairs) -> Self {
        let mut settings = Self::default();
        settings.extend(pairs);
        settings
    }
}
