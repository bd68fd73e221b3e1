//! Defines the diagnostic, the one value that carries every error and warning to terminals, JSON
//! and editors, and lists the stable codes that name their kinds.

use std::fmt;

use serde::{Deserialize, Serialize};

use crate::source::{Location, Position};

/// Whether a diagnostic fails the run.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Severity {
    /// The run fails.
    Error,
    /// The run still succeeds.
    Warning,
}

impl Severity {
    /// `error` or `warning`.
    pub fn as_str(self) -> &'static str {
        match self {
            Severity::Error => "error",
            Severity::Warning => "warning",
        }
    }
}

macro_rules! codes {
    ($($code:ident $severity:ident $name:literal $cause:literal)*) => {
        /// The stable name of a kind of diagnostic.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
        #[non_exhaustive]
        pub enum Code {
            $(#[doc = $cause] $code,)*
        }

        impl Code {
            /// Every code, errors first.
            pub const ALL: &[Code] = &[$(Code::$code),*];

            /// As users see it, such as `undefined-name`.
            pub fn as_str(self) -> &'static str {
                match self {
                    $(Code::$code => $name,)*
                }
            }

            /// What it means, in one sentence.
            pub fn cause(self) -> &'static str {
                match self {
                    $(Code::$code => $cause,)*
                }
            }

            /// The severity that its diagnostics start with.
            pub fn severity(self) -> Severity {
                match self {
                    $(Code::$code => Severity::$severity,)*
                }
            }
        }
    };
}

codes! {
    Syntax Error "syntax" "A module or a program does not parse."
    UndefinedName Error "undefined-name" "A name, label or module is not found."
    DuplicateName Error "duplicate-name" "A name or label has two meanings."
    ImportCycle Error "import-cycle" "A module depends on itself."
    EmptyTerminal Error "empty-terminal" "A terminal in use matches the empty text, or nothing."
    LeftRecursion Error "left-recursion" "Parsing could go round without consuming anything."
    Underivable Error "underivable" "A nonterminal derives no text."
    SpecificityClash Error "specificity-clash" "Neither of two candidates is more specific."
    TerminalOverlap Error "terminal-overlap" "Neither of two visible terminals is more specific."
    AttractorOverlap Error "attractor-overlap" "Two attractors can succeed and end at one token."
    MissingRule Error "missing-rule" "A transformer has no rule for a production."
    BadRule Error "bad-rule" "A rule has the wrong label, binders, arguments or types."
    NotInductive Error "not-inductive" "A transformer is called on something that is no child."
    TemplateSyntax Error "template-syntax" "A template can leave the target language."
    LexicalMismatch Error "lexical-mismatch" "A lexical transformer does not fit its terminals."
    RegroupedOutput Error "regrouped-output" "The output would not read back as it was built."
    RuleError Error "rule-error" "A rule refuses a program, in its own words."
    BadData Error "bad-data" "A value in the data does not fit its template."
    Encoding Error "encoding" "Bytes fit no declared encoding."
    Limit Error "limit" "A stated limit was passed."
    Io Error "io" "A file could not be read or written."
    OutOfDate Error "out-of-date" "A build would write or remove an output."
    Compiler Error "compiler" "The compiler that ran on the outputs has an error or a warning."
    TestFailed Error "test-failed" "A case does not give what is expected, or a random program fails."
    TakesOver Warning "takes-over" "An extension changes what a program of its base means."
    DeadProduction Warning "dead-production" "A production can never win."
    MayRegroup Warning "may-regroup" "A rule's own text can absorb what follows it."
    RuleWarning Warning "rule-warning" "A rule warns of a program, in its own words."
    Unused Warning "unused" "Nothing uses a terminal, nonterminal, transformer or result."
    Suspicious Warning "suspicious" "A literal or an escape looks like EBNF or like a class."
    Shadowed Warning "shadowed" "The productions derive a text that the parser refuses."
    Captures Warning "captures" "A template declares a name where the user's code can see it."
}

/// An error or a warning.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Diagnostic {
    /// Whether it fails the run.
    pub severity: Severity,
    /// Its kind.
    pub code: Code,
    /// One line, in lower case and without a full stop.
    pub message: String,
    /// Where it is, if it is in a text.
    pub primary: Option<Label>,
    /// Other places that take part, perhaps in other files.
    pub secondary: Vec<Label>,
    /// Reasons and remedies.
    pub notes: Vec<String>,
    /// An input that shows the problem.
    pub example: Option<String>,
    /// An edit that cures it.
    pub fix: Option<Fix>,
    /// Another edit that cures it, and gives other trees than `fix`. Only the author can choose, so
    /// neither is to be made unasked.
    #[serde(default)]
    pub alternative: Option<Fix>,
    /// Edits that might cure it, best first, for [`crate::confirm_fixes`] to try.
    #[serde(skip)]
    pub(crate) cures: Vec<Fix>,
    /// Where a text is ambiguous, the cures that favour its other reading.
    #[serde(skip)]
    pub(crate) rival_cures: Vec<Fix>,
}

/// A place, and what to say about it.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Label {
    /// The place.
    pub location: Location,
    /// Empty where the diagnostic's own message says it all.
    pub message: String,
}

/// Edits that are made together.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Fix {
    /// What the edits do, in words for the user.
    pub message: String,
    /// The edits, which do not overlap.
    pub edits: Vec<Edit>,
}

impl Fix {
    /// The `edits`, which do what `message` says.
    #[doc(hidden)]
    pub fn new(message: impl Into<String>, edits: Vec<Edit>) -> Self {
        Self { message: message.into(), edits }
    }
}

/// A change to a text.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Edit {
    /// The text to replace.
    pub location: Location,
    /// What takes its place.
    pub replacement: String,
}

impl Diagnostic {
    /// A diagnostic that has no place yet.
    pub fn new(code: Code, message: impl Into<String>) -> Self {
        Self {
            severity: code.severity(),
            code,
            message: message.into(),
            primary: None,
            secondary: Vec::new(),
            notes: Vec::new(),
            example: None,
            fix: None,
            alternative: None,
            cures: Vec::new(),
            rival_cures: Vec::new(),
        }
    }

    /// Sets its place.
    #[must_use]
    pub fn at(mut self, location: Location, label: impl Into<String>) -> Self {
        self.primary = Some(Label { location, message: label.into() });
        self
    }

    /// Gives it a new place, and keeps the old one as the first of the others.
    #[must_use]
    #[doc(hidden)]
    pub fn starting_at(mut self, location: Location, label: impl Into<String>) -> Self {
        self.secondary.retain(|other| other.location != location);
        self.secondary.splice(..0, self.primary.take());
        self.at(location, label)
    }

    /// Adds another place.
    #[must_use]
    pub fn also(mut self, location: Location, label: impl Into<String>) -> Self {
        self.secondary.push(Label { location, message: label.into() });
        self
    }

    /// Adds a note.
    #[must_use]
    pub fn note(mut self, note: impl Into<String>) -> Self {
        self.notes.push(note.into());
        self
    }

    /// Sets its example.
    #[must_use]
    pub fn example(mut self, example: impl Into<String>) -> Self {
        self.example = Some(example.into());
        self
    }

    /// Sets its fix.
    #[must_use]
    pub fn fix(mut self, message: impl Into<String>, edits: Vec<Edit>) -> Self {
        self.fix = Some(Fix { message: message.into(), edits });
        self
    }

    /// Its fix, and the alternative to that.
    pub fn fixes(&self) -> impl Iterator<Item = &Fix> {
        self.fix.iter().chain(&self.alternative)
    }
}

/// One line: `Calc.mf:3:7: error[syntax]: …`.
impl fmt::Display for Diagnostic {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(Label { location, .. }) = &self.primary {
            let Position { line, column } = location.position();
            write!(formatter, "{}:{line}:{column}: ", location.source.name())?;
        }
        write!(formatter, "{}[{}]: {}", self.severity.as_str(), self.code.as_str(), self.message)
    }
}

impl std::error::Error for Diagnostic {}
