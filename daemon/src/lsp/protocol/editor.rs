//! Gives handlers their view of the client: what it can do, which buffers it has open, and by which
//! URI and range it knows a place in a source.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::io;
use std::path::{Path, PathBuf};

use gen_lsp_types::{self as lsp, ShowDocumentParams, ShowDocumentRequest, Uri};
use metafront_languages::{Location, Source};
use metafront_preprocessor::{Options, resolve};

use super::abilities::Abilities;
use super::copies::Copies;
use super::document::{Document, Origin};
use super::output::Output;
use super::per_source::PerSource;
use super::text::Text;

pub(crate) struct Editor {
    pub(crate) abilities: Abilities,
    /// Its workspace folders.
    pub(crate) folders: Vec<PathBuf>,
    pub(crate) documents: BTreeMap<Uri, Document>,
    pub(crate) copies: Copies,
    pub(crate) output: Output,
}

impl Editor {
    pub(crate) fn new(output: Output, options: &Options) -> Self {
        Self {
            abilities: Abilities::default(),
            folders: Vec::new(),
            documents: BTreeMap::new(),
            copies: Copies::new(options),
            output,
        }
    }

    pub(crate) fn locations<'l>(
        &self,
        locations: impl IntoIterator<Item = &'l Location>,
    ) -> Vec<lsp::Location> {
        let mut locator = self.locator();
        locations.into_iter().filter_map(|location| locator.locate(location)).collect()
    }

    pub(crate) fn locator(&self) -> Locator<'_> {
        Locator { editor: self, known: PerSource::default() }
    }

    /// A file with `text`, in a folder that belongs to `document`.
    pub(crate) fn read_only_copy(
        &self,
        document: &Document,
        file_name: &str,
        text: &str,
    ) -> io::Result<Uri> {
        let owner = (document.uri.as_str(), (!self.abilities.rereads_files).then_some(text));
        let path = self.copies.of_text(owner, file_name, text)?;
        Uri::from_file_path(path).map_err(|()| io::Error::other("its path is not absolute"))
    }

    /// Has the client open a file. One that cannot is told where the file is.
    pub(crate) fn show(&self, what: &str, uri: &Uri) {
        if self.abilities.show_document {
            let (uri, take_focus) = (uri.clone(), Some(true));
            let params = ShowDocumentParams { uri, external: None, take_focus, selection: None };
            self.output.request::<ShowDocumentRequest>(params);
        } else {
            self.output.tell(&format!("{what} is in {uri}"));
        }
    }

    /// The buffer that is open for `path`, by that name if there are several.
    pub(crate) fn document_at(&self, path: &Path) -> Option<&Document> {
        self.documents.values().find(|it| it.path == path).or_else(|| {
            let real = resolve(path);
            self.documents.values().find(|it| it.real == real)
        })
    }

    /// A file that is not open, by way of the links through which the client sees its neighbours.
    fn uri_of(&self, path: &Path) -> Option<Uri> {
        let real = resolve(path);
        let files = self.documents.values().filter(|it| it.origin == Origin::File);
        let known = self.folders.iter().chain(files.map(|it| &it.path));
        let ways = known.flat_map(|it| it.ancestors());
        let ways =
            ways.filter_map(|folder| Some((folder, real.strip_prefix(resolve(folder)).ok()?)));
        let nearest = ways.min_by_key(|(_, rest)| rest.components().count());
        Uri::from_file_path(nearest.map_or(real.clone(), |(folder, rest)| folder.join(rest))).ok()
    }
}

/// Converts many locations, and looks for each text's file and lines once.
pub(crate) struct Locator<'e> {
    pub(crate) editor: &'e Editor,
    known: PerSource<Option<(Uri, Cow<'e, Text>)>>,
}

impl<'e> Locator<'e> {
    pub(crate) fn locate(&mut self, Location { source, span }: &Location) -> Option<lsp::Location> {
        let (uri, text) = self.known.get(source, || Self::find(self.editor, source)).as_ref()?;

        Some(lsp::Location::new(uri.clone(), text.range(span.range())))
    }

    fn find(editor: &'e Editor, source: &Source) -> Option<(Uri, Cow<'e, Text>)> {
        let path = match source.is_bundled() {
            true => editor.copies.of_bundled(source).ok()?,
            false => source.name().into(),
        };
        let read = || Cow::Owned(Text::new(source.text().to_owned(), editor.abilities.unit));
        Some(match editor.document_at(&path) {
            Some(it) if it.text.as_str() == source.text() => {
                (it.uri.clone(), Cow::Borrowed(&it.text))
            }
            Some(it) => (it.uri.clone(), read()),
            None => (editor.uri_of(&path)?, read()),
        })
    }
}
