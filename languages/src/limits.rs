//! Defines the limits that keep every run finite, the flag that raises each, and the diagnostic for
//! passing one.

use metafront_specificity as engine;
use serde::{Deserialize, Serialize};

use crate::diagnostic::{Code, Diagnostic};

/// For [`Limits::growth`], a smaller input counts as this large: one word may stand for a whole class.
const SMALL_INPUT_BYTES: usize = 64 << 10;

/// How much a run may ask for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Limits {
    /// The states of one automaton.
    pub automaton_states: usize,
    /// How deeply the expressions and attractors of a `.mf` file nest. Programs nest freely.
    pub nesting: usize,
    /// The size of one input.
    pub input_bytes: usize,
    /// The size of one output.
    pub output_bytes: usize,
    /// How many times larger than its input an output is. An input counts as at least 64 KiB.
    pub growth: usize,
    /// The memory that rules hold while they expand one input.
    pub rule_bytes: usize,
    /// The steps that rules take to expand one input.
    pub rule_steps: usize,
    /// The memory that one check of modules holds.
    pub check_bytes: usize,
    /// The steps of one check of modules: the search for all errors, or that for one kind of warning.
    pub check_steps: usize,
}

/// One of the [`Limits`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Limit {
    /// [`Limits::automaton_states`]
    AutomatonStates,
    /// [`Limits::nesting`]
    Nesting,
    /// [`Limits::input_bytes`]
    InputBytes,
    /// [`Limits::output_bytes`]
    OutputBytes,
    /// [`Limits::growth`]
    Growth,
    /// [`Limits::rule_bytes`]
    RuleBytes,
    /// [`Limits::rule_steps`]
    RuleSteps,
    /// [`Limits::check_bytes`]
    CheckBytes,
    /// [`Limits::check_steps`]
    CheckSteps,
}

impl Limit {
    /// The command-line flag that raises it.
    pub fn flag(self) -> &'static str {
        match self {
            Limit::AutomatonStates => "--max-automaton-states",
            Limit::Nesting => "--max-nesting",
            Limit::InputBytes => "--max-input-bytes",
            Limit::OutputBytes => "--max-output-bytes",
            Limit::Growth => "--max-growth",
            Limit::RuleBytes => "--max-rule-bytes",
            Limit::RuleSteps => "--max-rule-steps",
            Limit::CheckBytes => "--max-check-bytes",
            Limit::CheckSteps => "--max-check-steps",
        }
    }

    /// What no flag can raise it past.
    fn ceiling(self) -> usize {
        match self {
            // The passes over a module recurse on its nesting, and must fit a thread's stack.
            Limit::Nesting => 256,
            Limit::InputBytes => engine::MAX_TEXT_LEN,
            _ => usize::MAX,
        }
    }
}

impl Default for Limits {
    fn default() -> Self {
        Self {
            automaton_states: engine::Limits::default().automaton_states,
            check_bytes: engine::Limits::default().check_bytes,
            check_steps: engine::Limits::default().check_steps,
            nesting: 64,
            input_bytes: 256 << 20,
            output_bytes: 1 << 30,
            growth: 1000,
            rule_bytes: 1536 << 20,
            rule_steps: 500_000_000,
        }
    }
}

impl Limits {
    /// The part that the engine keeps to.
    pub fn engine(self) -> engine::Limits {
        let mut limits = engine::Limits::default();
        limits.automaton_states = self.automaton_states;
        limits.check_bytes = self.check_bytes;
        limits.check_steps = self.check_steps;
        limits
    }

    /// The value in force: the one asked for, or the most that is possible.
    pub fn get(self, limit: Limit) -> usize {
        limit.ceiling().min(match limit {
            Limit::AutomatonStates => self.automaton_states,
            Limit::Nesting => self.nesting,
            Limit::CheckBytes => self.check_bytes,
            Limit::CheckSteps => self.check_steps,
            Limit::InputBytes => self.input_bytes,
            Limit::OutputBytes => self.output_bytes,
            Limit::Growth => self.growth,
            Limit::RuleBytes => self.rule_bytes,
            Limit::RuleSteps => self.rule_steps,
        })
    }

    /// The most bytes that an input of this size may expand to, and the limit that says so.
    #[doc(hidden)]
    pub fn room(self, input_bytes: usize) -> (usize, Limit) {
        let grown = input_bytes.max(SMALL_INPUT_BYTES).saturating_mul(self.growth);
        // An output is parsed again, so it is also bound by what the parser takes.
        let most = self.output_bytes.min(engine::MAX_TEXT_LEN);
        if grown < most { (grown, Limit::Growth) } else { (most, Limit::OutputBytes) }
    }

    /// The error for passing `limit`, which the caller gives a place.
    pub fn exceeded(self, limit: Limit) -> Diagnostic {
        let value = self.get(limit);
        let message = match limit {
            Limit::AutomatonStates => format!("an automaton needs more than {value} states"),
            Limit::Nesting => format!("this nests more than {value} deep"),
            Limit::CheckBytes => format!("a check needs more than {value} bytes of memory"),
            Limit::CheckSteps => format!("a check needs more than {value} steps"),
            Limit::InputBytes => format!("the input is larger than {value} bytes"),
            Limit::OutputBytes => format!("the output would be larger than {value} bytes"),
            Limit::Growth => {
                format!("the output would be over {value} times the size of the input")
            }
            Limit::RuleBytes => format!("the rules need more than {value} bytes of memory"),
            Limit::RuleSteps => format!("the rules need more than {value} steps"),
        };
        Diagnostic::new(Code::Limit, message).note(if value < limit.ceiling() {
            format!("`{}` raises the limit", limit.flag())
        } else {
            format!("this is the most that `{}` allows", limit.flag())
        })
    }
}
