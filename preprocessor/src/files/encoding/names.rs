//! Which encoding a name stands for.
//!
//! Java and the web disagree on many names: to a browser, ISO-8859-1 is windows-1252. Outputs go to
//! compilers, so Java's meaning comes first.

use std::fmt;
use std::str::FromStr;

use encoding_rs::{EUC_KR, ISO_2022_JP, SHIFT_JIS, UTF_8, UTF_16LE};

/// A character encoding, known by its names in Java, or else by its labels in the WHATWG Encoding
/// Standard. It is displayed as Java names it.
///
/// ```
/// # use metafront_preprocessor::Encoding;
/// assert_eq!("sjis".parse::<Encoding>().unwrap().to_string(), "Shift_JIS");
/// assert_eq!("ISO8859_1".parse::<Encoding>().unwrap().to_string(), "ISO-8859-1");
/// ```
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Encoding {
    name: &'static str,
    /// Reads the bytes that `corrections` does not name.
    pub(super) base: Option<&'static encoding_rs::Encoding>,
    /// As `charsets.txt` spells them.
    pub(super) corrections: &'static str,
}

/// The name is not that of a supported [`Encoding`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct UnknownEncoding;

impl Encoding {
    /// The encoding in which a file with these bytes is read, if `self` is the declared one.
    ///
    /// A byte-order mark says more about a file than a flag for all files does, so it wins. Without
    /// one, `UTF-16` is big-endian, unless the file starts with ASCII in the other order.
    #[must_use]
    pub fn of_file(self, bytes: &[u8]) -> Self {
        match (encoding_rs::Encoding::for_bom(bytes), self.name, bytes) {
            (Some((marked, _)), ..) => Self::of_the_web(marked),
            (None, "UTF-16", [1..0x80, 0, ..]) => Self::of_the_web(UTF_16LE),
            _ => self,
        }
    }

    /// Whether each ASCII character is the one byte that it is in ASCII.
    pub fn extends_ascii(self) -> bool {
        self.base.is_none_or(encoding_rs::Encoding::is_ascii_compatible)
    }

    fn of_the_web(base: &'static encoding_rs::Encoding) -> Self {
        Self { name: base.name(), base: Some(base), corrections: "" }
    }

    fn of_java(wanted: &str) -> Option<Self> {
        let wanted = significant(wanted);
        include_str!("charsets.txt").split("\n\n").skip(1).find_map(|entry| {
            let (head, corrections) = entry.split_once('\n').unwrap_or((entry, ""));
            let mut words = head.split(' ');
            let (name, base) = (words.next()?, words.next()?);
            words.chain([name]).any(|alias| significant(alias) == wanted).then(|| Self {
                name,
                base: encoding_rs::Encoding::for_label(base.as_bytes()),
                corrections,
            })
        })
    }
}

/// Java has `ISO8859_1`, `iso8859-1` and `ISO_8859_1`, and no two charsets that differ only so.
fn significant(name: &str) -> String {
    name.trim().replace(['-', '_'], "").to_ascii_lowercase()
}

impl Default for Encoding {
    /// UTF-8.
    fn default() -> Self {
        Self::of_the_web(UTF_8)
    }
}

impl FromStr for Encoding {
    type Err = UnknownEncoding;

    fn from_str(label: &str) -> Result<Self, UnknownEncoding> {
        let by_web_label = || {
            // What bytes mean in ISO-2022-JP depends on those before them, so they cannot be copied.
            let web = encoding_rs::Encoding::for_label_no_replacement(label.as_bytes())
                .filter(|&encoding| encoding != ISO_2022_JP)?;
            // Under these two names, Java has a smaller set of characters than the web.
            let wider = [(SHIFT_JIS, "windows-31j"), (EUC_KR, "x-windows-949")];
            let name = wider.iter().find(|it| it.0 == web).map_or(web.name(), |it| it.1);
            Self::of_java(name).or(Some(Self::of_the_web(web)))
        };
        Self::of_java(label).or_else(by_web_label).ok_or(UnknownEncoding)
    }
}

impl fmt::Display for Encoding {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(self.name)
    }
}

impl fmt::Debug for Encoding {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_tuple("Encoding").field(&self.name).finish()
    }
}

impl fmt::Display for UnknownEncoding {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("not a supported encoding, such as UTF-8, UTF-16LE, windows-1252 or Shift_JIS")
    }
}

impl std::error::Error for UnknownEncoding {}
