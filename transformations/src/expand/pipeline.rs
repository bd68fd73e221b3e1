//! Expands a text with each pass of a pipeline in turn. A pass parses its input, evaluates its
//! rules, prints the result, and parses that again as a check.

use metafront_languages::{Diagnostic, Language, Limit, Limits, Location, Severity, Source};
use metafront_specificity::{Parser, Tree};
use serde::{Deserialize, Serialize};

use crate::emit::allowance::Allowance;
use crate::emit::input::Input;
use crate::emit::pretty::PrettyPrinter;
use crate::emit::read_back;
use crate::expand::evaluate::{Evaluated, evaluate};
use crate::expand::explain::Explainer;
use crate::expand::print::print;
use crate::expand::settings::Settings;
use crate::expand::source_map::{Claim, SourceMap, Step, claims};
use crate::expand::user_file::{Trail, UserFile};
use crate::rules::pass::Pass;
use crate::tokens::fresh::FreshNames;

/// Checked transformations, in the order in which they run.
#[derive(Serialize, Deserialize)]
pub struct Pipeline {
    /// At least one.
    passes: Vec<Pass>,
    /// What a fresh name keeps clear of, besides the input.
    vocabulary: String,
    /// How many passes come before the last one that asks for a place in the user's file.
    traced_passes: usize,
    limits: Limits,
}

/// Expands one text after another. Keep one for each thread: it gets faster with use.
pub struct Expander<'p> {
    pipeline: &'p Pipeline,
    /// One for each pass.
    parsers: Vec<Parsers>,
    settings: Settings,
    warnings: Vec<Diagnostic>,
}

struct Parsers {
    source: Parser,
    /// Made when there is first an output to read back.
    target: Option<Parser>,
}

/// What became of a text.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Expansion {
    /// No rule fired, so the text is its own output.
    Unchanged,
    /// The output.
    Changed(String),
}

impl Pipeline {
    pub(crate) fn new(passes: Vec<Pass>, limits: Limits) -> Self {
        let vocabulary = passes.iter().flat_map(Pass::vocabulary).collect::<Vec<_>>().join(" ");
        let traced_passes = passes.iter().rposition(Pass::reads_places).unwrap_or(0);
        Self { passes, vocabulary, traced_passes, limits }
    }

    /// The language that it reads.
    pub fn source(&self) -> &Language {
        &self.passes[0].source
    }

    /// The language that it writes.
    pub fn target(&self) -> &Language {
        &self.passes[self.passes.len() - 1].target
    }

    /// Whether the setting `name` can make a difference to an output.
    pub fn reads_setting(&self, name: &str) -> bool {
        self.passes.iter().any(|pass| pass.reads_setting(name))
    }

    /// An expander for one thread. It starts without settings.
    pub fn expander(&self) -> Expander<'_> {
        let parsers =
            |pass: &Pass| Parsers { source: Parser::new(pass.source.tables()), target: None };
        Expander {
            pipeline: self,
            parsers: self.passes.iter().map(parsers).collect(),
            settings: Settings::default(),
            warnings: Vec::new(),
        }
    }

    /// Expands `text` and tells where the output came from. `is_pretty` lays that out as a
    /// [`PrettyPrinter`] does.
    pub fn source_map(
        &self,
        name: &str,
        text: &str,
        is_pretty: bool,
    ) -> Result<SourceMap<'_>, Vec<Diagnostic>> {
        self.expander().source_map(name, text, is_pretty)
    }

    /// The name and head of the rule that matches a token of `tree` as one of its own. The tree is
    /// that of `text` in [`Self::source`], and may be a recovered one. Only the first pass is asked,
    /// and of that only the rules without a guard.
    pub fn rule_at(&self, text: &str, tree: &Tree, token: usize) -> Option<(String, Location)> {
        let pass = &self.passes[0];
        let Claim::Rule(rule) = *claims(pass, Input { text, tree }, &[]).get(token)? else {
            return None;
        };
        Some(pass.describe(rule))
    }

    /// The output of one pass, unless that is `text` itself. If it `is_traced`, it leaves a trail.
    fn run<'p>(
        &self,
        pass: &'p Pass,
        parsers: &mut Parsers,
        warnings: &mut Vec<Diagnostic>,
        (file, is_traced): (&mut UserFile, bool),
        text: &str,
        steps: Option<&mut Vec<Step<'p>>>,
    ) -> Result<Option<String>, Vec<Diagnostic>> {
        let name = file.name;
        let derivation = (parsers.source.recover(text, pass.source_start).into_derivation())
            .map_err(|recovery| {
                pass.source.explain_recovery(&Source::new(name, text), &recovery)
            })?;
        if pass.copies_by_default() && !derivation.uses_any(&pass.firing) {
            parsers.source.recycle(derivation);
            return Ok(None);
        }

        let memory = self.limits.get(Limit::RuleBytes);
        let tree = match pass.copies_by_default() {
            true => derivation.into_outline_within(&pass.ruled, &pass.touching, memory),
            false => derivation.into_tree_within(memory),
        };
        let tree = tree.map_err(|reached| {
            vec![self.limits.exceeded(Limit::RuleBytes).at(Source::new(name, text).at(reached), "")]
        })?;
        let input = Input { text, tree: &tree };
        let allowance = Allowance::new(self.limits, file.text.len(), input.token_count());
        let explain = Explainer { pass, input, name, limits: self.limits };
        let escapes =
            [&pass.source, &pass.target].iter().any(|it| it.grammar().reads_unicode_escapes());
        let names = FreshNames::new(text, escapes, &self.vocabulary);
        let Evaluated { values, root, findings } = evaluate(pass, input, file, names, allowance)
            .map_err(|failure| vec![explain.failure(&failure)])?;
        let findings = explain.findings(&findings);
        if findings.iter().any(|finding| finding.severity == Severity::Error) {
            return Err(findings);
        }
        warnings.extend(findings);
        let mut segments = Vec::new();
        let wanted = (is_traced || steps.is_some()).then_some(&mut segments);
        let tables = pass.target.tables();
        let printed = print(&values, root, input, tables, pass.start_mode(), pass.layout, wanted);
        let trail = is_traced.then(|| Trail::new(input, &segments, &printed.marks));
        if let Some(steps) = steps {
            steps.push(Step::new(pass, input, &values, segments, &printed.marks));
        }
        drop(values);
        file.trails.extend(trail);
        if printed.text.len() > allowance.bytes {
            return Err(vec![explain.over_limit(allowance.tightest, None)]);
        }

        // The second parse takes as much memory as the first, so the two do not overlap.
        drop(tree);
        let parser = parsers.target.get_or_insert_with(|| Parser::new(pass.target.tables()));
        read_back::check(&printed, parser, pass.target_start).map_err(|misreading| {
            let again = parsers.source.parse(text, pass.source_start).expect("it parsed before");
            let input = Input { text, tree: &again.into_outline_at([]) };
            Explainer { pass, input, name, limits: self.limits }.misreading(&misreading, &printed)
        })?;
        Ok(Some(printed.text))
    }
}

impl<'p> Expander<'p> {
    /// Sets what `defined` and `setting` read from now on.
    pub fn set_settings(&mut self, settings: &Settings) {
        self.settings.clone_from(settings);
    }

    /// Expands `text`, which has no byte-order mark. Diagnostics call it `name`.
    pub fn expand(&mut self, name: &str, text: &str) -> Result<Expansion, Vec<Diagnostic>> {
        self.expand_mapped(name, text, None)
    }

    /// [`Pipeline::source_map`], with what this expander has learnt.
    pub fn source_map(
        &mut self,
        name: &str,
        text: &str,
        is_pretty: bool,
    ) -> Result<SourceMap<'p>, Vec<Diagnostic>> {
        let mut steps = Vec::new();
        let output = match self.expand_mapped(name, text, Some(&mut steps))? {
            Expansion::Unchanged => text.to_owned(),
            Expansion::Changed(output) => output,
        };
        let printer = is_pretty.then(|| PrettyPrinter::new(self.pipeline.target()));
        let add_step = |old: Input, new: Input| steps.push(Step::between_layouts(old, new));
        let pretty = printer.and_then(|mut it| it.print_and_compare(&output, add_step));
        Ok(SourceMap { output: pretty.unwrap_or(output), steps })
    }

    fn expand_mapped(
        &mut self,
        name: &str,
        text: &str,
        mut steps: Option<&mut Vec<Step<'p>>>,
    ) -> Result<Expansion, Vec<Diagnostic>> {
        self.warnings.clear();
        let limits = self.pipeline.limits;
        if text.len() > limits.get(Limit::InputBytes) {
            return Err(vec![
                limits.exceeded(Limit::InputBytes).at(Source::new(name, "").at(0..0), ""),
            ]);
        }
        let mut output: Option<String> = None;
        let mut file = UserFile::new(name, text, &self.settings);
        for (index, (pass, parsers)) in
            self.pipeline.passes.iter().zip(&mut self.parsers).enumerate()
        {
            let result = self.pipeline.run(
                pass,
                parsers,
                &mut self.warnings,
                (&mut file, index < self.pipeline.traced_passes),
                output.as_deref().unwrap_or(text),
                steps.as_deref_mut(),
            );
            output = match (result, output) {
                (Ok(newer), older) => newer.or(older),
                (Err(errors), None) => return Err(errors),
                (Err(errors), Some(_)) => {
                    let note =
                        "the text shown is the output of an earlier transformation in the chain";
                    return Err(errors.into_iter().map(|error| error.note(note)).collect());
                }
            };
        }
        Ok(output.map_or(Expansion::Unchanged, Expansion::Changed))
    }

    /// The warnings that rules raised in the last text, if that was expanded.
    pub fn take_warnings(&mut self) -> Vec<Diagnostic> {
        std::mem::take(&mut self.warnings)
    }
}
