//! Lists the language modules that are compiled into the binary, so that they need no file.

use crate::source::Source;

/// A module that needs no file.
#[derive(Clone, Copy, Debug)]
pub struct Bundled {
    /// The module's name.
    pub name: &'static str,
    /// Its `.mf` text.
    pub text: &'static str,
}

impl Bundled {
    /// Its text, under the name that messages give it.
    pub fn source(&self) -> Source {
        Source::with_origin(format!("<bundled>/{}.mf", self.name), self.text.to_owned(), true)
    }
}

/// The bundled languages.
pub const BUNDLED: &[Bundled] = &[
    Bundled { name: "Java", text: include_str!("../bundled/Java.mf") },
    Bundled { name: "Json", text: include_str!("../bundled/Json.mf") },
    Bundled { name: "Metafront", text: include_str!("../bundled/Metafront.mf") },
    Bundled { name: "Xml", text: include_str!("../bundled/Xml.mf") },
    Bundled { name: "Xhtml", text: include_str!("../bundled/Xhtml.mf") },
];
