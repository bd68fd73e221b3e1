//! Reads the settings that rules can ask for: the `define` table of a target, and the `.define`
//! file beside a test case.

use std::path::{Path, PathBuf};

use metafront_languages::{Diagnostic, Limits, Source};
use metafront_transformations::Settings;
use toml::de::{DeTable, DeValue};

use super::read::{Reader, Value};
use crate::files::encoding::decode_module;
use crate::{Error, ErrorKind, Options};

/// What is added to the name of a case, for the file of its settings.
pub(crate) const DEFINE_ENDING: &str = "define";

impl Options {
    /// The file that holds the settings of a test case, if it has any.
    #[doc(hidden)]
    pub fn define_file(case: &Path) -> PathBuf {
        case.with_added_extension(DEFINE_ENDING)
    }

    /// These settings, with those of `case` laid over them.
    #[doc(hidden)]
    pub fn settings_of_case(&self, case: &Path) -> Result<Settings, Error> {
        let (file, mut settings) = (Self::define_file(case), self.settings.clone());
        let bytes = match self.files.read(&file, Limits::default()) {
            // A broken link is no absence.
            Err(error)
                if matches!(error.kind(), ErrorKind::Io(_)) && file.symlink_metadata().is_err() =>
            {
                return Ok(settings);
            }
            read => read?,
        };
        let decoded = decode_module(&bytes, self.encoding).map_err(|it| it.in_file(&file))?;
        settings.extend(read(&Source::new(file.to_string_lossy(), decoded.text))?.iter());
        Ok(settings)
    }
}

fn read(source: &Source) -> Result<Settings, Vec<Diagnostic>> {
    Reader::read(source, Path::new(""), |reader, table| reader.settings(table))
}

impl Reader<'_> {
    pub(super) fn define(&mut self, value: &Value) -> Option<Settings> {
        let expected = "a table, such as `{ DEBUG = true }`";
        let table =
            value.get_ref().as_table().or_else(|| self.wrong_type(value, "define", expected))?;
        Some(self.settings(table))
    }

    fn settings(&mut self, table: &DeTable) -> Settings {
        let pairs = table.iter().map(|(name, value)| (name.get_ref().as_ref(), value));
        pairs.filter_map(|(name, value)| Some((name, self.setting(name, value)?))).collect()
    }

    /// An integer is spelt in decimal, which is what the function `number` reads.
    fn setting(&mut self, name: &str, value: &Value) -> Option<String> {
        match value.get_ref() {
            DeValue::String(text) => Some(text.to_string()),
            DeValue::Boolean(truth) => Some(truth.to_string()),
            DeValue::Float(number) => Some(number.as_str().to_owned()),
            DeValue::Integer(number) => {
                let number = i64::from_str_radix(number.as_str(), number.radix());
                let too_large = |_| self.refuse(value, "this number needs more than 64 bits");
                number.map(|it| it.to_string()).map_err(too_large).ok()
            }
            _ => self.wrong_type(value, name, "a string, a number or a boolean"),
        }
    }
}
