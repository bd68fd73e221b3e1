//! Reads a source from a file or from standard input, within the limit on its size. The caller
//! lends the memory, so that a thread can use it again for its next file.

use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use metafront_languages::{Limit, Limits, Source};

use crate::error::whole_file;
use crate::files::encoding::{Decoded, decode};
use crate::{Error, Options};

/// Where to read sources.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Input {
    /// A file, whatever its ending, or a folder's files with the language's endings.
    Path(PathBuf),
    /// Standard input.
    Stdin,
}

impl<P: AsRef<Path>> From<P> for Input {
    fn from(path: P) -> Self {
        Self::Path(path.as_ref().to_owned())
    }
}

impl Input {
    /// What messages call it.
    pub(crate) fn name(&self) -> &Path {
        match self {
            Self::Path(path) => path,
            Self::Stdin => Path::new("<stdin>"),
        }
    }

    pub(crate) fn as_folder(&self) -> Option<&Path> {
        match self {
            Self::Path(path) if path.is_dir() => Some(path),
            _ => None,
        }
    }

    /// Reads and decodes the source, which keeps its name.
    pub(crate) fn read_source(&self, options: &Options) -> Result<Source, Error> {
        let mut bytes = Vec::new();
        self.read(&mut bytes, options.limits)?;
        Ok(Source::new(self.name().to_string_lossy(), self.decode(&bytes, options)?.text))
    }

    /// Decodes what was read from this source.
    pub(crate) fn decode<'b>(
        &self,
        bytes: &'b [u8],
        options: &Options,
    ) -> Result<Decoded<'b>, Error> {
        let decoded =
            decode(bytes, options.encoding).map_err(|fault| fault.in_file(self.name()))?;
        // A text can take more bytes as UTF-8 than it did in its file.
        self.check_len(decoded.text.len() as u64, options.limits)?;
        Ok(decoded)
    }

    /// Replaces the content of `buffer`. An endless stream is read only as far as the limit.
    pub(crate) fn read(&self, buffer: &mut Vec<u8>, limits: Limits) -> Result<(), Error> {
        let limit = limits.get(Limit::InputBytes) as u64;
        buffer.clear();
        let len = match self {
            Self::Path(path) => read_file(path, limit, buffer),
            Self::Stdin => read_past(limit, io::stdin().lock(), buffer),
        };
        self.check_len(len.map_err(|cause| Error::cannot_read(self.name(), &cause))?, limits)
    }

    fn check_len(&self, len: u64, limits: Limits) -> Result<(), Error> {
        if len > limits.get(Limit::InputBytes) as u64 {
            return Err(limits.exceeded(Limit::InputBytes).at(whole_file(self.name()), "").into());
        }
        Ok(())
    }
}

/// Returns the file's length, or some length above `limit`.
fn read_file(path: &Path, limit: u64, buffer: &mut Vec<u8>) -> io::Result<u64> {
    let file = File::open(path)?;
    let metadata = file.metadata()?;
    if metadata.is_file() {
        if metadata.len() > limit {
            return Ok(metadata.len());
        }
        // Growing by doubling would leave up to half of the buffer unused.
        buffer.try_reserve_exact(metadata.len() as usize + 1)?;
    }
    read_past(limit, file, buffer)
}

fn read_past(limit: u64, stream: impl Read, buffer: &mut Vec<u8>) -> io::Result<u64> {
    Ok(stream.take(limit + 1).read_to_end(buffer)? as u64)
}
