//! The flags that set the limits of a run. The doc comments here are the text of `--help`.

use clap::Args;
use metafront_preprocessor::Limits;

#[derive(Args)]
#[command(next_help_heading = "Limits")]
pub(crate) struct LimitFlags {
    /// The size of one source
    #[arg(long, value_name = "N", default_value_t = Limits::default().input_bytes, global = true)]
    max_input_bytes: usize,

    /// The size of one output
    #[arg(long, value_name = "N", default_value_t = Limits::default().output_bytes, global = true)]
    max_output_bytes: usize,

    /// How many times larger than its source an output is
    #[arg(long, value_name = "N", default_value_t = Limits::default().growth, global = true)]
    max_growth: usize,

    /// The memory that rules hold while they expand one source
    #[arg(long, value_name = "N", default_value_t = Limits::default().rule_bytes, global = true)]
    max_rule_bytes: usize,

    /// The steps that rules take to expand one source
    #[arg(long, value_name = "N", default_value_t = Limits::default().rule_steps, global = true)]
    max_rule_steps: usize,

    /// The memory that one check of modules holds
    #[arg(long, value_name = "N", default_value_t = Limits::default().check_bytes, global = true)]
    max_check_bytes: usize,

    /// The steps of one check of modules
    #[arg(long, value_name = "N", default_value_t = Limits::default().check_steps, global = true)]
    max_check_steps: usize,

    /// The states of the automaton for a language's terminals
    #[arg(long, value_name = "N", default_value_t = Limits::default().automaton_states, global = true)]
    max_automaton_states: usize,

    /// How deeply the expressions and attractors of a module nest
    #[arg(long, value_name = "N", default_value_t = Limits::default().nesting, global = true)]
    max_nesting: usize,
}

impl LimitFlags {
    pub(crate) fn limits(&self) -> Limits {
        let mut limits = Limits::default();
        limits.input_bytes = self.max_input_bytes;
        limits.output_bytes = self.max_output_bytes;
        limits.growth = self.max_growth;
        limits.rule_bytes = self.max_rule_bytes;
        limits.rule_steps = self.max_rule_steps;
        limits.check_bytes = self.max_check_bytes;
        limits.check_steps = self.max_check_steps;
        limits.automaton_states = self.max_automaton_states;
        limits.nesting = self.max_nesting;
        limits
    }
}
