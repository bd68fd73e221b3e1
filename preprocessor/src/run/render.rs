//! Renders data with a template module, into memory or into a folder.

use std::path::{Path, PathBuf};

use metafront_languages::Source;
use metafront_transformations::RenderedFile;

use crate::files::Transaction;
use crate::run::guard::{Guard, Role};
use crate::{Error, Finder, Input, Options};

/// A checked template module, ready to render with. [`Options::renderer`] makes one.
pub struct Renderer {
    templates: metafront_transformations::Renderer,
    pub(crate) options: Options,
    /// A digest of all that the outputs depend on besides their data.
    pub(crate) fingerprint: [u8; 32],
    /// Every path at which a module was read, or looked for in vain.
    pub(crate) module_files: Vec<PathBuf>,
}

impl Options {
    /// Loads a template module, to render with.
    pub fn renderer(&self, module: impl AsRef<Path>) -> Result<Renderer, Error> {
        let finder = Finder::new(self)?;
        Ok(Renderer {
            templates: finder.renderer(module.as_ref())?,
            options: self.clone(),
            fingerprint: finder.fingerprint(),
            module_files: finder.tried(),
        })
    }
}

impl Renderer {
    /// The files for a text of data. `name` is what diagnostics call it.
    pub fn render_text(&self, name: &str, text: &str) -> Result<Vec<RenderedFile>, Error> {
        let text = text.strip_prefix('\u{FEFF}').unwrap_or(text);
        Ok(self.templates.render(&Source::new(name, text))?)
    }

    /// The files for one data file, which is decoded as sources are.
    pub fn render(&self, data: &Input) -> Result<Vec<RenderedFile>, Error> {
        let mut bytes = Vec::new();
        data.read(&mut bytes, self.options.limits)?;
        self.render_bytes(data, &bytes)
    }

    /// Writes the files for `data` below `folder`, in UTF-8: all of them, or none. One that has
    /// the right bytes already is not touched. Returns the paths of all.
    pub fn render_to(&self, data: &Input, folder: &Path) -> Result<Vec<PathBuf>, Error> {
        let files = self.render(data)?;
        let guard = Guard::new(&self.options, folder)
            .protecting(Role::Module, &self.module_files)
            .protecting_input(Role::Data, data)
            .making_modules(true);
        let mut transaction = Transaction::new(folder)?;
        for RenderedFile { name, text, .. } in &files {
            transaction.stage(Path::new(name), text.as_bytes(), |path| guard.check(path))?;
        }
        transaction.commit()?;
        Ok(files.iter().map(|file| folder.join(&file.name)).collect())
    }

    /// The endings by which data files are known in a folder.
    pub(crate) fn data_endings(&self) -> Vec<String> {
        match self.templates.data_language() {
            Some(language) => language.file_endings().to_vec(),
            None => vec!["json".to_owned()],
        }
    }

    /// `bytes` were read from `data`.
    pub(crate) fn render_bytes(
        &self,
        data: &Input,
        bytes: &[u8],
    ) -> Result<Vec<RenderedFile>, Error> {
        let text = data.decode(bytes, &self.options)?.text;
        Ok(self.templates.render(&Source::new(data.name().to_string_lossy(), text))?)
    }
}
