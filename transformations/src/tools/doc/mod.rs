//! Documents modules as static HTML: one page for each, an index and a style sheet.
//!
//! `subject` gathers what a page is about. Only it knows the kinds of module.

mod addresses;
mod comments;
mod diagram;
mod html;
mod page;
mod statement;
mod subject;

use metafront_languages::{Language, Limits, ModuleId};
use metafront_specificity::budget;

use self::addresses::Addresses;
pub(crate) use self::comments::Comments;
use self::html::{escape, link};
pub use self::statement::Statement;
use self::subject::Subject;
use crate::resolve::Modules;

/// One file of a module's documentation.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Document {
    /// A plain ASCII file name, which differs from the others' in more than case.
    pub name: String,
    /// Its content.
    pub text: String,
}

/// Documents each module with the language that it defines or reads. A module must come after its
/// imports, so that no file links to a later one.
pub(crate) fn documents(
    modules: &Modules,
    languages: &[(ModuleId, Language)],
    limits: Limits,
) -> Vec<Document> {
    let addresses = Addresses::new(modules);
    let style = include_str!("style.css").to_owned();
    let mut documents = vec![Document { name: "style.css".to_owned(), text: style }];
    let mut entries = Vec::new();
    for (module, language) in languages {
        let subject = Subject::new(modules, *module, language, limits);
        let name = addresses.page(*module);
        let introduction = subject.comments.introduction().first();
        entries.push(format!(
            "<dt>{} {}</dt><dd>{}</dd>\n",
            subject.kind,
            link(&name, &escape(subject.name)),
            introduction.map_or_else(String::new, |text| html::prose(text)),
        ));
        let page = || page::page(&subject, &addresses);
        let text = limits.blame(modules.head(*module), "to document this module", page);
        budget::spend(text.len());
        budget::keep(text.len());
        documents.push(Document { name, text });
    }
    entries.reverse();
    let body = format!("<main><h1>Modules</h1>\n<dl>\n{}</dl></main>", entries.concat());
    documents.push(Document { name: "index.html".to_owned(), text: html::file("Modules", &body) });
    documents
}
