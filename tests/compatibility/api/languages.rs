//! Every public item of `metafront-languages` 0.1.0.

use metafront_languages as languages;
use metafront_specificity as specificity;

const BUNDLED: &[languages::Bundled] = languages::BUNDLED;

fn Bundled_literal(name: &'static str, text: &'static str) -> languages::Bundled { languages::Bundled { name, text } }
fn Bundled_field_name(it: &languages::Bundled) -> *const &'static str { &raw const it.name }
fn Bundled_field_text(it: &languages::Bundled) -> *const &'static str { &raw const it.text }
fn Bundled_source(it: &languages::Bundled) -> languages::Source { languages::Bundled::source(it) }
fn Bundled_traits(it: languages::Bundled) -> impl Clone + Copy + Send + Sync + std::fmt::Debug { it }

fn Children_Unnamed() -> languages::Children { languages::Children::Unnamed }
fn Children_Named() -> languages::Children { languages::Children::Named }
fn Children_is_exhaustive(it: languages::Children) { use languages::Children as E; match it { E::Unnamed { .. } | E::Named { .. } => {} } }
fn Children_traits(it: languages::Children) -> impl Clone + Copy + Eq + PartialEq + Send + Sync + std::fmt::Debug { it }

fn Code_Syntax() -> languages::Code { languages::Code::Syntax }
fn Code_UndefinedName() -> languages::Code { languages::Code::UndefinedName }
fn Code_DuplicateName() -> languages::Code { languages::Code::DuplicateName }
fn Code_ImportCycle() -> languages::Code { languages::Code::ImportCycle }
fn Code_EmptyTerminal() -> languages::Code { languages::Code::EmptyTerminal }
fn Code_LeftRecursion() -> languages::Code { languages::Code::LeftRecursion }
fn Code_Underivable() -> languages::Code { languages::Code::Underivable }
fn Code_SpecificityClash() -> languages::Code { languages::Code::SpecificityClash }
fn Code_TerminalOverlap() -> languages::Code { languages::Code::TerminalOverlap }
fn Code_AttractorOverlap() -> languages::Code { languages::Code::AttractorOverlap }
fn Code_MissingRule() -> languages::Code { languages::Code::MissingRule }
fn Code_BadRule() -> languages::Code { languages::Code::BadRule }
fn Code_NotInductive() -> languages::Code { languages::Code::NotInductive }
fn Code_TemplateSyntax() -> languages::Code { languages::Code::TemplateSyntax }
fn Code_LexicalMismatch() -> languages::Code { languages::Code::LexicalMismatch }
fn Code_RegroupedOutput() -> languages::Code { languages::Code::RegroupedOutput }
fn Code_RuleError() -> languages::Code { languages::Code::RuleError }
fn Code_BadData() -> languages::Code { languages::Code::BadData }
fn Code_Encoding() -> languages::Code { languages::Code::Encoding }
fn Code_Limit() -> languages::Code { languages::Code::Limit }
fn Code_Io() -> languages::Code { languages::Code::Io }
fn Code_OutOfDate() -> languages::Code { languages::Code::OutOfDate }
fn Code_Compiler() -> languages::Code { languages::Code::Compiler }
fn Code_TestFailed() -> languages::Code { languages::Code::TestFailed }
fn Code_TakesOver() -> languages::Code { languages::Code::TakesOver }
fn Code_DeadProduction() -> languages::Code { languages::Code::DeadProduction }
fn Code_MayRegroup() -> languages::Code { languages::Code::MayRegroup }
fn Code_RuleWarning() -> languages::Code { languages::Code::RuleWarning }
fn Code_Unused() -> languages::Code { languages::Code::Unused }
const Code_ALL: &[languages::Code] = languages::Code::ALL;
fn Code_as_str(it: languages::Code) -> &'static str { languages::Code::as_str(it) }
fn Code_cause(it: languages::Code) -> &'static str { languages::Code::cause(it) }
fn Code_severity(it: languages::Code) -> languages::Severity { languages::Code::severity(it) }
fn Code_traits(it: languages::Code) -> impl Clone + Copy + Eq + PartialEq + Send + Sync + serde::Serialize + serde::de::DeserializeOwned + std::fmt::Debug + std::hash::Hash { it }

fn Cursor_new<'s>(source: &'s languages::Source, limits: languages::Limits) -> languages::Cursor<'s> { languages::Cursor::new(source, limits) }
fn Cursor_source<'s>(it: &languages::Cursor<'s>) -> &'s languages::Source { languages::Cursor::source(it) }
fn Cursor_offset<'s>(it: &languages::Cursor<'s>) -> usize { languages::Cursor::offset(it) }
fn Cursor_rest<'s>(it: &languages::Cursor<'s>) -> &'s str { languages::Cursor::rest(it) }
fn Cursor_advance<'s>(it: &mut languages::Cursor<'s>, bytes: usize) { languages::Cursor::advance(it, bytes) }
fn Cursor_span_from<'s>(it: &languages::Cursor<'s>, start: usize) -> languages::Span { languages::Cursor::span_from(it, start) }
fn Cursor_skip_trivia<'s>(it: &mut languages::Cursor<'s>) { languages::Cursor::skip_trivia(it) }
fn Cursor_at<'s>(it: &mut languages::Cursor<'s>, punctuation: &str) -> bool { languages::Cursor::at(it, punctuation) }
fn Cursor_eat<'s>(it: &mut languages::Cursor<'s>, punctuation: &str) -> bool { languages::Cursor::eat(it, punctuation) }
fn Cursor_expect<'s>(it: &mut languages::Cursor<'s>, punctuation: &str) -> languages::Read<languages::Span> { languages::Cursor::expect(it, punctuation) }
fn Cursor_at_keyword<'s>(it: &mut languages::Cursor<'s>, keyword: &str) -> bool { languages::Cursor::at_keyword(it, keyword) }
fn Cursor_eat_keyword<'s>(it: &mut languages::Cursor<'s>, keyword: &str) -> bool { languages::Cursor::eat_keyword(it, keyword) }
fn Cursor_expect_keyword<'s>(it: &mut languages::Cursor<'s>, keyword: &str) -> languages::Read<languages::Span> { languages::Cursor::expect_keyword(it, keyword) }
fn Cursor_at_name<'s>(it: &mut languages::Cursor<'s>) -> bool { languages::Cursor::at_name(it) }
fn Cursor_name<'s>(it: &mut languages::Cursor<'s>, what: &str) -> languages::Read<languages::syntax::Name> { languages::Cursor::name(it, what) }
fn Cursor_names<'s>(it: &mut languages::Cursor<'s>, what: &str) -> languages::Read<Vec<languages::syntax::Name>> { languages::Cursor::names(it, what) }
fn Cursor_extends<'s>(it: &mut languages::Cursor<'s>) -> languages::Read<Vec<languages::syntax::Name>> { languages::Cursor::extends(it) }
fn Cursor_expect_end<'s>(it: &mut languages::Cursor<'s>) -> languages::Read<()> { languages::Cursor::expect_end(it) }
fn Cursor_nested<'s, T>(it: &mut languages::Cursor<'s>, read: impl FnOnce(&mut languages::Cursor<'s>) -> languages::Read<T>) -> languages::Read<T> { languages::Cursor::nested::<T>(it, read) }
fn Cursor_expected<'s>(it: &languages::Cursor<'s>, what: &str) -> Box<languages::Diagnostic> { languages::Cursor::expected(it, what) }
fn Cursor_or_misspelt<'s>(it: &languages::Cursor<'s>, error: Box<languages::Diagnostic>, keywords: &[&str]) -> Box<languages::Diagnostic> { languages::Cursor::or_misspelt(it, error, keywords) }
fn Cursor_error<'s>(it: &languages::Cursor<'s>, span: impl Into<languages::Span>, message: impl Into<String>) -> Box<languages::Diagnostic> { languages::Cursor::error(it, span, message) }
fn Cursor_language(it: &mut languages::Cursor<'_>) -> Result<languages::syntax::LanguageModule, Vec<languages::Diagnostic>> { languages::Cursor::language(it) }
fn Cursor_declarations(it: &mut languages::Cursor<'_>, declarations: &mut Vec<languages::syntax::Declaration>) -> languages::Read<bool> { languages::Cursor::declarations(it, declarations) }
fn Cursor_production_head(it: &mut languages::Cursor<'_>, previous: Option<&languages::syntax::Name>) -> languages::Read<(languages::syntax::Name, languages::syntax::Name)> { languages::Cursor::production_head(it, previous) }
fn Cursor_right_hand_side(it: &mut languages::Cursor<'_>, children: languages::Children) -> languages::Read<Vec<languages::syntax::Item>> { languages::Cursor::right_hand_side(it, children) }
fn Cursor_item(it: &mut languages::Cursor<'_>, children: languages::Children) -> languages::Read<languages::syntax::Item> { languages::Cursor::item(it, children) }
fn Cursor_mending<'s>(source: &'s languages::Source, limits: languages::Limits) -> languages::Cursor<'s> { languages::Cursor::mending(source, limits) }
fn Cursor_is_mending<'s>(it: &languages::Cursor<'s>) -> bool { languages::Cursor::is_mending(it) }
fn Cursor_forgive<'s>(it: &languages::Cursor<'s>, error: Box<languages::Diagnostic>) -> languages::Read<()> { languages::Cursor::forgive(it, error) }
fn Cursor_block<'s>(it: &mut languages::Cursor<'s>, statement: impl FnMut(&mut languages::Cursor<'s>) -> languages::Read<()>) -> languages::Read<()> { languages::Cursor::block(it, statement) }
fn Cursor_body(it: &mut languages::Cursor<'_>, statement: impl FnMut(&mut languages::Cursor<'_>, &mut Option<languages::syntax::Name>) -> languages::Read<()>) -> Result<(), Vec<languages::Diagnostic>> { languages::Cursor::body(it, statement) }
fn Cursor_at_statement(it: &languages::Cursor<'_>) -> bool { languages::Cursor::at_statement(it) }
fn Cursor_quoted_text(it: &mut languages::Cursor<'_>) -> languages::Read<String> { languages::Cursor::quoted_text(it) }
fn Cursor_traits<'s>(it: languages::Cursor<'s>) -> impl Clone + Send + Sync + std::fmt::Debug { it }

fn Definition_field_name(it: &languages::Definition) -> *const String { &raw const it.name }
fn Definition_field_site(it: &languages::Definition) -> *const languages::Site { &raw const it.site }
fn Definition_field_symbol(it: &languages::Definition) -> *const specificity::Symbol { &raw const it.symbol }
fn Definition_field_private(it: &languages::Definition) -> *const bool { &raw const it.private }
fn Definition_traits(it: languages::Definition) -> impl Clone + Send + Sync + serde::Serialize + serde::de::DeserializeOwned + std::fmt::Debug { it }

fn Diagnostic_field_severity(it: &languages::Diagnostic) -> *const languages::Severity { &raw const it.severity }
fn Diagnostic_field_code(it: &languages::Diagnostic) -> *const languages::Code { &raw const it.code }
fn Diagnostic_field_message(it: &languages::Diagnostic) -> *const String { &raw const it.message }
fn Diagnostic_field_primary(it: &languages::Diagnostic) -> *const Option<languages::Label> { &raw const it.primary }
fn Diagnostic_field_secondary(it: &languages::Diagnostic) -> *const Vec<languages::Label> { &raw const it.secondary }
fn Diagnostic_field_notes(it: &languages::Diagnostic) -> *const Vec<String> { &raw const it.notes }
fn Diagnostic_field_example(it: &languages::Diagnostic) -> *const Option<String> { &raw const it.example }
fn Diagnostic_field_fix(it: &languages::Diagnostic) -> *const Option<languages::Fix> { &raw const it.fix }
fn Diagnostic_new(code: languages::Code, message: impl Into<String>) -> languages::Diagnostic { languages::Diagnostic::new(code, message) }
fn Diagnostic_at(it: languages::Diagnostic, location: languages::Location, label: impl Into<String>) -> languages::Diagnostic { languages::Diagnostic::at(it, location, label) }
fn Diagnostic_also(it: languages::Diagnostic, location: languages::Location, label: impl Into<String>) -> languages::Diagnostic { languages::Diagnostic::also(it, location, label) }
fn Diagnostic_note(it: languages::Diagnostic, note: impl Into<String>) -> languages::Diagnostic { languages::Diagnostic::note(it, note) }
fn Diagnostic_example(it: languages::Diagnostic, example: impl Into<String>) -> languages::Diagnostic { languages::Diagnostic::example(it, example) }
fn Diagnostic_fix(it: languages::Diagnostic, message: impl Into<String>, edits: Vec<languages::Edit>) -> languages::Diagnostic { languages::Diagnostic::fix(it, message, edits) }
fn Diagnostic_traits(it: languages::Diagnostic) -> impl Clone + Eq + PartialEq + Send + Sync + serde::Serialize + serde::de::DeserializeOwned + std::error::Error + std::fmt::Debug + std::fmt::Display { it }

fn Edit_literal(location: languages::Location, replacement: String) -> languages::Edit { languages::Edit { location, replacement } }
fn Edit_field_location(it: &languages::Edit) -> *const languages::Location { &raw const it.location }
fn Edit_field_replacement(it: &languages::Edit) -> *const String { &raw const it.replacement }
fn Edit_traits(it: languages::Edit) -> impl Clone + Eq + PartialEq + Send + Sync + serde::Serialize + serde::de::DeserializeOwned + std::fmt::Debug { it }

fn Edited_new<'e>(finder: &'e dyn languages::ModuleFinder, edits: &'e [languages::Edit]) -> languages::Edited<'e> { languages::Edited::new(finder, edits) }
fn Edited_apply<'e>(it: &languages::Edited<'e>, source: &languages::Source) -> languages::Source { languages::Edited::apply(it, source) }
fn Edited_traits<'e>(it: languages::Edited<'e>) -> impl languages::ModuleFinder { it }

fn Fix_field_message(it: &languages::Fix) -> *const String { &raw const it.message }
fn Fix_field_edits(it: &languages::Fix) -> *const Vec<languages::Edit> { &raw const it.edits }
fn Fix_traits(it: languages::Fix) -> impl Clone + Eq + PartialEq + Send + Sync + serde::Serialize + serde::de::DeserializeOwned + std::fmt::Debug { it }

fn Label_field_location(it: &languages::Label) -> *const languages::Location { &raw const it.location }
fn Label_field_message(it: &languages::Label) -> *const String { &raw const it.message }
fn Label_traits(it: languages::Label) -> impl Clone + Eq + PartialEq + Send + Sync + serde::Serialize + serde::de::DeserializeOwned + std::fmt::Debug { it }

fn Ladder_field_rungs(it: &languages::Ladder) -> *const Vec<specificity::NonterminalId> { &raw const it.rungs }
fn Ladder_field_steps(it: &languages::Ladder) -> *const Vec<specificity::ProductionId> { &raw const it.steps }
fn Ladder_traits(it: languages::Ladder) -> impl Clone + Send + Sync + serde::Serialize + serde::de::DeserializeOwned + std::fmt::Debug { it }

fn Language_describe(it: &languages::Language, symbol: specificity::Symbol) -> String { languages::Language::describe(it, symbol) }
fn Language_production_name(it: &languages::Language, production: specificity::ProductionId) -> String { languages::Language::production_name(it, production) }
fn Language_type_name(it: &languages::Language, type_: specificity::Type) -> String { languages::Language::type_name(it, type_) }
fn Language_parse(it: &languages::Language, parser: &mut specificity::Parser, source: &languages::Source, start: specificity::NonterminalId, limits: languages::Limits) -> Result<specificity::Derivation, Vec<languages::Diagnostic>> { languages::Language::parse(it, parser, source, start, limits) }
fn Language_explain_recovery(it: &languages::Language, source: &languages::Source, recovery: &specificity::Recovery) -> Vec<languages::Diagnostic> { languages::Language::explain_recovery(it, source, recovery) }
fn Language_explain_syntax_error(it: &languages::Language, source: &languages::Source, error: &specificity::SyntaxError) -> languages::Diagnostic { languages::Language::explain_syntax_error(it, source, error) }
fn Language_explain_template_error(it: &languages::Language, source: &languages::Source, template: languages::Span, error: &specificity::SyntaxError) -> languages::Diagnostic { languages::Language::explain_template_error(it, source, template, error) }
fn Language_trace(it: &languages::Language, source: &languages::Source, start: specificity::NonterminalId, write: impl FnMut(&str) -> std::ops::ControlFlow<()>) -> std::ops::ControlFlow<()> { languages::Language::trace(it, source, start, write) }
fn Language_name<'it>(it: &'it languages::Language) -> &'it str { languages::Language::name(it) }
fn Language_tables<'it>(it: &'it languages::Language) -> &'it specificity::Tables { languages::Language::tables(it) }
fn Language_grammar<'it>(it: &'it languages::Language) -> &'it specificity::Grammar { languages::Language::grammar(it) }
fn Language_start(it: &languages::Language) -> Option<specificity::NonterminalId> { languages::Language::start(it) }
fn Language_start_symbol(it: &languages::Language, name: Option<&str>) -> languages::Read<specificity::NonterminalId> { languages::Language::start_symbol(it, name) }
fn Language_file_endings<'it>(it: &'it languages::Language) -> &'it [String] { languages::Language::file_endings(it) }
fn Language_includes(it: &languages::Language, module: languages::ModuleId) -> bool { languages::Language::includes(it, module) }
fn Language_find_symbol(it: &languages::Language, scope: languages::Scope, name: &str) -> Option<specificity::Symbol> { languages::Language::find_symbol(it, scope, name) }
fn Language_symbol(it: &languages::Language, scope: languages::Scope, name: &str, at: languages::Location) -> languages::Read<specificity::Symbol> { languages::Language::symbol(it, scope, name, at) }
fn Language_production(it: &languages::Language, scope: languages::Scope, nonterminal: specificity::NonterminalId, label: &str, at: languages::Location) -> languages::Read<specificity::ProductionId> { languages::Language::production(it, scope, nonterminal, label, at) }
fn Language_definitions<'it>(it: &'it languages::Language) -> &'it [languages::Definition] { languages::Language::definitions(it) }
fn Language_references<'it>(it: &'it languages::Language) -> &'it [languages::Reference] { languages::Language::references(it) }
fn Language_ladders<'it>(it: &'it languages::Language) -> &'it [languages::Ladder] { languages::Language::ladders(it) }
fn Language_nonterminal_site(it: &languages::Language, nonterminal: specificity::NonterminalId) -> languages::Site { languages::Language::nonterminal_site(it, nonterminal) }
fn Language_production_site(it: &languages::Language, production: specificity::ProductionId) -> languages::Site { languages::Language::production_site(it, production) }
fn Language_label_site(it: &languages::Language, production: specificity::ProductionId) -> languages::Site { languages::Language::label_site(it, production) }
fn Language_item_site(it: &languages::Language, place: specificity::Place) -> languages::Site { languages::Language::item_site(it, place) }
fn Language_location(it: &languages::Language, site: languages::Site) -> languages::Location { languages::Language::location(it, site) }
fn Language_production_at(it: &languages::Language, label: languages::Site) -> Option<specificity::ProductionId> { languages::Language::production_at(it, label) }
fn Language_shared_nonterminal(it: &languages::Language, other: &languages::Language, id: specificity::NonterminalId) -> Option<specificity::NonterminalId> { languages::Language::shared_nonterminal(it, other, id) }
fn Language_shared_production(it: &languages::Language, other: &languages::Language, id: specificity::ProductionId) -> Option<specificity::ProductionId> { languages::Language::shared_production(it, other, id) }
fn Language_outline<M: languages::Module>(graph: &languages::ModuleGraph<M>, roots: &[languages::ModuleId], limits: languages::Limits) -> Option<languages::Language> { languages::Language::outline::<M>(graph, roots, limits) }
fn Language_is_unknown(it: &languages::Language, symbol: specificity::Symbol) -> bool { languages::Language::is_unknown(it, symbol) }
fn Language_traits(it: languages::Language) -> impl Clone + Send + Sync + serde::Serialize + serde::de::DeserializeOwned + std::fmt::Debug { it }

fn Limit_AutomatonStates() -> languages::Limit { languages::Limit::AutomatonStates }
fn Limit_Nesting() -> languages::Limit { languages::Limit::Nesting }
fn Limit_InputBytes() -> languages::Limit { languages::Limit::InputBytes }
fn Limit_OutputBytes() -> languages::Limit { languages::Limit::OutputBytes }
fn Limit_Growth() -> languages::Limit { languages::Limit::Growth }
fn Limit_flag(it: languages::Limit) -> &'static str { languages::Limit::flag(it) }
fn Limit_traits(it: languages::Limit) -> impl Clone + Copy + Eq + PartialEq + Send + Sync + std::fmt::Debug { it }

fn Limits_field_automaton_states(it: &languages::Limits) -> *const usize { &raw const it.automaton_states }
fn Limits_field_nesting(it: &languages::Limits) -> *const usize { &raw const it.nesting }
fn Limits_field_input_bytes(it: &languages::Limits) -> *const usize { &raw const it.input_bytes }
fn Limits_field_output_bytes(it: &languages::Limits) -> *const usize { &raw const it.output_bytes }
fn Limits_field_growth(it: &languages::Limits) -> *const usize { &raw const it.growth }
fn Limits_engine(it: languages::Limits) -> specificity::Limits { languages::Limits::engine(it) }
fn Limits_get(it: languages::Limits, limit: languages::Limit) -> usize { languages::Limits::get(it, limit) }
fn Limits_room(it: languages::Limits, input_bytes: usize) -> (usize, languages::Limit) { languages::Limits::room(it, input_bytes) }
fn Limits_exceeded(it: languages::Limits, limit: languages::Limit) -> languages::Diagnostic { languages::Limits::exceeded(it, limit) }
fn Limits_traits(it: languages::Limits) -> impl Clone + Copy + Default + Eq + PartialEq + Send + Sync + serde::Serialize + serde::de::DeserializeOwned + std::fmt::Debug + std::hash::Hash { it }

fn Loader_new<'f, M: languages::Module>(finder: &'f dyn languages::ModuleFinder, more_bundled: &[languages::Bundled], limits: languages::Limits) -> languages::Loader<'f, M> { languages::Loader::new(finder, more_bundled, limits) }
fn Loader_mending<'f, M: languages::Module>(it: languages::Loader<'f, M>, mend: fn(&languages::Source, languages::Limits) -> M) -> languages::Loader<'f, M> { languages::Loader::mending(it, mend) }
fn Loader_load_name<'f, M: languages::Module>(it: &mut languages::Loader<'f, M>, name: &str) -> Option<languages::ModuleId> { languages::Loader::load_name(it, name) }
fn Loader_load_source<'f, M: languages::Module>(it: &mut languages::Loader<'f, M>, source: languages::Source) -> Option<languages::ModuleId> { languages::Loader::load_source(it, source) }
fn Loader_finish<'f, M: languages::Module>(it: languages::Loader<'f, M>) -> (languages::ModuleGraph<M>, Vec<languages::Diagnostic>) { languages::Loader::finish(it) }

fn Location_literal(source: languages::Source, span: languages::Span) -> languages::Location { languages::Location { source, span } }
fn Location_field_source(it: &languages::Location) -> *const languages::Source { &raw const it.source }
fn Location_field_span(it: &languages::Location) -> *const languages::Span { &raw const it.span }
fn Location_position(it: &languages::Location) -> languages::Position { languages::Location::position(it) }
fn Location_traits(it: languages::Location) -> impl Clone + Eq + PartialEq + Send + Sync + serde::Serialize + serde::de::DeserializeOwned + std::fmt::Debug { it }

struct OwnModule;
impl languages::Module for OwnModule {
    fn read(_: &languages::Source, _: languages::Limits) -> Result<Self, Vec<languages::Diagnostic>> { unreachable!() }
    fn name(&self) -> &languages::syntax::Name { unreachable!() }
    fn imports(&self) -> Vec<&languages::syntax::Name> { unreachable!() }
    fn language(&self) -> Option<&languages::syntax::LanguageModule> { unreachable!() }
}
fn Module_read(source: &languages::Source, limits: languages::Limits) -> Result<OwnModule, Vec<languages::Diagnostic>> { languages::Module::read(source, limits) }
fn Module_name<'it>(it: &'it OwnModule) -> &'it languages::syntax::Name { languages::Module::name(it) }
fn Module_imports<'it>(it: &'it OwnModule) -> Vec<&'it languages::syntax::Name> { languages::Module::imports(it) }
fn Module_language<'it>(it: &'it OwnModule) -> Option<&'it languages::syntax::LanguageModule> { languages::Module::language(it) }

struct OwnModuleFinder;
impl languages::ModuleFinder for OwnModuleFinder {
    fn find(&self, _: &str, _: Option<&languages::Source>) -> languages::Read<Option<languages::Source>> { unreachable!() }
}
fn ModuleFinder_find(it: &dyn languages::ModuleFinder, name: &str, named_by: Option<&languages::Source>) -> languages::Read<Option<languages::Source>> { languages::ModuleFinder::find(it, name, named_by) }
fn ModuleFinder_names(it: &dyn languages::ModuleFinder, p1: Option<&languages::Source>) -> Vec<String> { languages::ModuleFinder::names(it, p1) }

fn ModuleGraph_ids<M: languages::Module>(it: &languages::ModuleGraph<M>) -> impl ExactSizeIterator<Item = languages::ModuleId> + use<M> { languages::ModuleGraph::ids(it) }
fn ModuleGraph_source<'it, M: languages::Module>(it: &'it languages::ModuleGraph<M>, module: languages::ModuleId) -> &'it languages::Source { languages::ModuleGraph::source(it, module) }
fn ModuleGraph_imports<M: languages::Module>(it: &languages::ModuleGraph<M>, module: languages::ModuleId) -> impl Iterator<Item = languages::ModuleId> { languages::ModuleGraph::imports(it, module) }
fn ModuleGraph_import<M: languages::Module>(it: &languages::ModuleGraph<M>, module: languages::ModuleId, name: &str) -> Option<languages::ModuleId> { languages::ModuleGraph::import(it, module, name) }
fn ModuleGraph_impl4<M>(it: languages::ModuleGraph<M>) -> impl Send where M: Send { it }
fn ModuleGraph_impl5<M>(it: languages::ModuleGraph<M>) -> impl Sync where M: Sync { it }
fn ModuleGraph_impl6<M: std::fmt::Debug>(it: languages::ModuleGraph<M>) -> impl std::fmt::Debug { it }
fn ModuleGraph_impl7<M>(it: languages::ModuleGraph<M>) -> impl std::ops::Index<languages::ModuleId, Output = M> { it }

fn ModuleId_index(it: languages::ModuleId) -> usize { languages::ModuleId::index(it) }
fn ModuleId_impl1<M>(it: languages::ModuleGraph<M>) -> impl std::ops::Index<languages::ModuleId, Output = M> { it }
fn ModuleId_traits(it: languages::ModuleId) -> impl Clone + Copy + Eq + Ord + PartialEq + PartialOrd + Send + Sync + serde::Serialize + serde::de::DeserializeOwned + std::fmt::Debug + std::hash::Hash { it }

fn Namespace_new<M: languages::Module>(graph: &languages::ModuleGraph<M>) -> languages::Namespace { languages::Namespace::new::<M>(graph) }
fn Namespace_grammar<'it>(it: &'it languages::Namespace) -> &'it specificity::Grammar { languages::Namespace::grammar(it) }
fn Namespace_symbols<'it>(it: &'it languages::Namespace, scope: languages::Scope) -> impl Iterator<Item = &'it languages::Definition> { languages::Namespace::symbols(it, scope) }
fn Namespace_productions(it: &languages::Namespace, scope: languages::Scope, nonterminal: specificity::NonterminalId) -> impl Iterator<Item = (specificity::ProductionId, languages::Site)> { languages::Namespace::productions(it, scope, nonterminal) }
fn Namespace_ladders<'it>(it: &'it languages::Namespace) -> &'it [languages::Ladder] { languages::Namespace::ladders(it) }
fn Namespace_traits(it: languages::Namespace) -> impl Send + Sync { it }

fn Position_literal(line: usize, column: usize) -> languages::Position { languages::Position { line, column } }
fn Position_field_line(it: &languages::Position) -> *const usize { &raw const it.line }
fn Position_field_column(it: &languages::Position) -> *const usize { &raw const it.column }
fn Position_traits(it: languages::Position) -> impl Clone + Copy + Eq + Ord + PartialEq + PartialOrd + Send + Sync + std::fmt::Debug { it }

fn RandomPrograms_new<'l>(language: &'l languages::Language, start: specificity::NonterminalId, seed: u64) -> languages::RandomPrograms<'l> { languages::RandomPrograms::new(language, start, seed) }
fn RandomPrograms_traits<'l>(it: languages::RandomPrograms<'l>) -> impl Iterator<Item = String> + Send + Sync { it }

fn Read<T>(it: languages::Read<T>) -> Result<T, Box<languages::Diagnostic>> { it }

fn Reference_field_site(it: &languages::Reference) -> *const languages::Site { &raw const it.site }
fn Reference_field_definition(it: &languages::Reference) -> *const languages::Site { &raw const it.definition }
fn Reference_traits(it: languages::Reference) -> impl Clone + Copy + Send + Sync + serde::Serialize + serde::de::DeserializeOwned + std::fmt::Debug { it }

fn Scope_Inside(p0: languages::ModuleId) -> languages::Scope { languages::Scope::Inside(p0) }
fn Scope_Outside(p0: languages::ModuleId) -> languages::Scope { languages::Scope::Outside(p0) }
fn Scope_Whole() -> languages::Scope { languages::Scope::Whole }
fn Scope_is_exhaustive(it: languages::Scope) { use languages::Scope as E; match it { E::Inside { .. } | E::Outside { .. } | E::Whole { .. } => {} } }
fn Scope_traits(it: languages::Scope) -> impl Clone + Copy + Eq + PartialEq + Send + Sync + std::fmt::Debug { it }

fn Severity_Error() -> languages::Severity { languages::Severity::Error }
fn Severity_Warning() -> languages::Severity { languages::Severity::Warning }
fn Severity_as_str(it: languages::Severity) -> &'static str { languages::Severity::as_str(it) }
fn Severity_traits(it: languages::Severity) -> impl Clone + Copy + Eq + PartialEq + Send + Sync + serde::Serialize + serde::de::DeserializeOwned + std::fmt::Debug + std::hash::Hash { it }

fn Site_literal(module: languages::ModuleId, span: languages::Span) -> languages::Site { languages::Site { module, span } }
fn Site_field_module(it: &languages::Site) -> *const languages::ModuleId { &raw const it.module }
fn Site_field_span(it: &languages::Site) -> *const languages::Span { &raw const it.span }
fn Site_traits(it: languages::Site) -> impl Clone + Copy + Eq + Ord + PartialEq + PartialOrd + Send + Sync + serde::Serialize + serde::de::DeserializeOwned + std::fmt::Debug + std::hash::Hash { it }

fn Source_new(name: impl Into<String>, text: impl Into<String>) -> languages::Source { languages::Source::new(name, text) }
fn Source_name<'it>(it: &'it languages::Source) -> &'it str { languages::Source::name(it) }
fn Source_text<'it>(it: &'it languages::Source) -> &'it str { languages::Source::text(it) }
fn Source_is_bundled(it: &languages::Source) -> bool { languages::Source::is_bundled(it) }
fn Source_at(it: &languages::Source, span: impl Into<languages::Span>) -> languages::Location { languages::Source::at(it, span) }
fn Source_position(it: &languages::Source, offset: usize) -> languages::Position { languages::Source::position(it, offset) }
fn Source_traits(it: languages::Source) -> impl Clone + Eq + PartialEq + Send + Sync + serde::Serialize + serde::de::DeserializeOwned + std::fmt::Debug { it }

fn Span_literal(start: usize, end: usize) -> languages::Span { languages::Span { start, end } }
fn Span_field_start(it: &languages::Span) -> *const usize { &raw const it.start }
fn Span_field_end(it: &languages::Span) -> *const usize { &raw const it.end }
fn Span_range(it: languages::Span) -> std::ops::Range<usize> { languages::Span::range(it) }
fn Span_to(it: languages::Span, last: languages::Span) -> languages::Span { languages::Span::to(it, last) }
fn Span_traits(it: languages::Span) -> impl Clone + Copy + Default + Eq + From<std::ops::Range<usize>> + Ord + PartialEq + PartialOrd + Send + Sync + serde::Serialize + serde::de::DeserializeOwned + std::fmt::Debug + std::hash::Hash { it }

fn Survey_field_statements(it: &languages::Survey) -> *const Vec<languages::Span> { &raw const it.statements }
fn Survey_field_keywords(it: &languages::Survey) -> *const Vec<String> { &raw const it.keywords }
fn Survey_of(source: &languages::Source, limits: languages::Limits, watched: Option<usize>, read: impl FnOnce(languages::Cursor<'_>)) -> languages::Survey { languages::Survey::of(source, limits, watched, read) }
fn Survey_traits(it: languages::Survey) -> impl Default + Send + Sync + std::fmt::Debug { it }

fn TreeFormat_Tree() -> languages::TreeFormat { languages::TreeFormat::Tree }
fn TreeFormat_Term() -> languages::TreeFormat { languages::TreeFormat::Term }
fn TreeFormat_Json() -> languages::TreeFormat { languages::TreeFormat::Json }
fn TreeFormat_traits(it: languages::TreeFormat) -> impl Clone + Copy + Eq + PartialEq + Send + Sync + std::fmt::Debug { it }

fn confirm_fixes(diagnostics: &mut [languages::Diagnostic], recheck: impl FnMut(&[languages::Edit]) -> Vec<languages::Diagnostic>) { languages::confirm_fixes(diagnostics, recheck) }

fn link<M: languages::Module>(graph: &languages::ModuleGraph<M>, roots: &[languages::ModuleId], limits: languages::Limits) -> Result<languages::Language, Vec<languages::Diagnostic>> { languages::link::<M>(graph, roots, limits) }

fn nearest<'a>(name: &str, known: impl IntoIterator<Item = &'a str>) -> Option<&'a str> { languages::nearest(name, known) }

fn sample_Context_field_before(it: &languages::sample::Context) -> *const Vec<languages::sample::Token> { &raw const it.before }
fn sample_Context_field_after(it: &languages::sample::Context) -> *const Vec<languages::sample::Token> { &raw const it.after }
fn sample_Context_field_path(it: &languages::sample::Context) -> *const Vec<specificity::Place> { &raw const it.path }
fn sample_Context_around(it: &languages::sample::Context, inner: &[languages::sample::Token]) -> Vec<languages::sample::Token> { languages::sample::Context::around(it, inner) }
fn sample_Context_traits(it: languages::sample::Context) -> impl Clone + Default + Eq + PartialEq + Send + Sync + std::fmt::Debug { it }

fn sample_Samples_new<'g>(grammar: &'g specificity::Grammar) -> languages::sample::Samples<'g> { languages::sample::Samples::new(grammar) }
fn sample_Samples_token<'g>(it: &languages::sample::Samples<'g>, terminal: specificity::TerminalId, mode: specificity::ModeId) -> Option<languages::sample::Token> { languages::sample::Samples::token(it, terminal, mode) }
fn sample_Samples_symbol<'g>(it: &languages::sample::Samples<'g>, symbol: specificity::Symbol, mode: specificity::ModeId) -> Option<Vec<languages::sample::Token>> { languages::sample::Samples::symbol(it, symbol, mode) }
fn sample_Samples_items<'g>(it: &languages::sample::Samples<'g>, items: &[specificity::Item], mode: specificity::ModeId) -> Option<Vec<languages::sample::Token>> { languages::sample::Samples::items(it, items, mode) }
fn sample_Samples_production<'g>(it: &languages::sample::Samples<'g>, production: specificity::ProductionId) -> Option<Vec<languages::sample::Token>> { languages::sample::Samples::production(it, production) }
fn sample_Samples_mode<'g>(it: &languages::sample::Samples<'g>, production: specificity::ProductionId) -> specificity::ModeId { languages::sample::Samples::mode(it, production) }
fn sample_Samples_contexts<'g>(it: &languages::sample::Samples<'g>, start: specificity::NonterminalId, target: specificity::NonterminalId) -> Vec<languages::sample::Context> { languages::sample::Samples::contexts(it, start, target) }
fn sample_Samples_enter<'g>(it: &languages::sample::Samples<'g>, outer: &languages::sample::Context, place: specificity::Place) -> Option<languages::sample::Context> { languages::sample::Samples::enter(it, outer, place) }
fn sample_Samples_join<'g>(it: &languages::sample::Samples<'g>, tokens: &[languages::sample::Token]) -> String { languages::sample::Samples::join(it, tokens) }
fn sample_Samples_traits<'g>(it: languages::sample::Samples<'g>) -> impl Send + Sync { it }

fn sample_Token_literal(terminal: specificity::TerminalId, mode: specificity::ModeId, text: String) -> languages::sample::Token { languages::sample::Token { terminal, mode, text } }
fn sample_Token_field_terminal(it: &languages::sample::Token) -> *const specificity::TerminalId { &raw const it.terminal }
fn sample_Token_field_mode(it: &languages::sample::Token) -> *const specificity::ModeId { &raw const it.mode }
fn sample_Token_field_text(it: &languages::sample::Token) -> *const String { &raw const it.text }
fn sample_Token_traits(it: languages::sample::Token) -> impl Clone + Eq + PartialEq + Send + Sync + std::fmt::Debug { it }

fn syntax_Child_field_symbol(it: &languages::syntax::Child) -> *const languages::syntax::Name { &raw const it.symbol }
fn syntax_Child_field_repetition(it: &languages::syntax::Child) -> *const Option<specificity::Repetition> { &raw const it.repetition }
fn syntax_Child_field_separator(it: &languages::syntax::Child) -> *const Option<String> { &raw const it.separator }
fn syntax_Child_field_binder(it: &languages::syntax::Child) -> *const Option<languages::syntax::Name> { &raw const it.binder }
fn syntax_Child_traits(it: languages::syntax::Child) -> impl Clone + Send + Sync + std::fmt::Debug { it }

fn syntax_Declaration_Files(p0: Vec<String>) -> languages::syntax::Declaration { languages::syntax::Declaration::Files(p0) }
fn syntax_Declaration_UnicodeEscapes() -> languages::syntax::Declaration { languages::syntax::Declaration::UnicodeEscapes }
fn syntax_Declaration_Start(p0: languages::syntax::Name) -> languages::syntax::Declaration { languages::syntax::Declaration::Start(p0) }
fn syntax_Declaration_Terminal(name: languages::syntax::Name, regex: languages::syntax::Regex) -> languages::syntax::Declaration { languages::syntax::Declaration::Terminal { name, regex } }
fn syntax_Declaration_Nonterminal(name: languages::syntax::Name, private: bool) -> languages::syntax::Declaration { languages::syntax::Declaration::Nonterminal { name, private } }
fn syntax_Declaration_Production(p0: languages::syntax::Production) -> languages::syntax::Declaration { languages::syntax::Declaration::Production(p0) }
fn syntax_Declaration_Precedence(name: languages::syntax::Name, levels: Vec<languages::syntax::Level>, operand: languages::syntax::Name) -> languages::syntax::Declaration { languages::syntax::Declaration::Precedence { name, levels, operand } }
fn syntax_Declaration_Level(level: languages::syntax::Level, looser: languages::syntax::Name, tighter: languages::syntax::Name) -> languages::syntax::Declaration { languages::syntax::Declaration::Level { level, looser, tighter } }
fn syntax_Declaration_traits(it: languages::syntax::Declaration) -> impl Clone + Send + Sync + std::fmt::Debug { it }

fn syntax_Fixity_Left() -> languages::syntax::Fixity { languages::syntax::Fixity::Left }
fn syntax_Fixity_Right() -> languages::syntax::Fixity { languages::syntax::Fixity::Right }
fn syntax_Fixity_None() -> languages::syntax::Fixity { languages::syntax::Fixity::None }
fn syntax_Fixity_Prefix() -> languages::syntax::Fixity { languages::syntax::Fixity::Prefix }
fn syntax_Fixity_Postfix() -> languages::syntax::Fixity { languages::syntax::Fixity::Postfix }
fn syntax_Fixity_traits(it: languages::syntax::Fixity) -> impl Clone + Copy + Eq + PartialEq + Send + Sync + std::fmt::Debug { it }

fn syntax_Item_literal(kind: languages::syntax::ItemKind, span: languages::Span) -> languages::syntax::Item { languages::syntax::Item { kind, span } }
fn syntax_Item_field_kind(it: &languages::syntax::Item) -> *const languages::syntax::ItemKind { &raw const it.kind }
fn syntax_Item_field_span(it: &languages::syntax::Item) -> *const languages::Span { &raw const it.span }
fn syntax_Item_traits(it: languages::syntax::Item) -> impl Clone + Send + Sync + std::fmt::Debug { it }

fn syntax_ItemKind_Literal(p0: String) -> languages::syntax::ItemKind { languages::syntax::ItemKind::Literal(p0) }
fn syntax_ItemKind_Child(p0: languages::syntax::Child) -> languages::syntax::ItemKind { languages::syntax::ItemKind::Child(p0) }
fn syntax_ItemKind_Bounded(p0: languages::syntax::Name, p1: u32) -> languages::syntax::ItemKind { languages::syntax::ItemKind::Bounded(p0, p1) }
fn syntax_ItemKind_Attractor(p0: Vec<languages::syntax::Item>) -> languages::syntax::ItemKind { languages::syntax::ItemKind::Attractor(p0) }
fn syntax_ItemKind_Directives(p0: Vec<specificity::Directive>) -> languages::syntax::ItemKind { languages::syntax::ItemKind::Directives(p0) }
fn syntax_ItemKind_traits(it: languages::syntax::ItemKind) -> impl Clone + Send + Sync + std::fmt::Debug { it }

fn syntax_LanguageModule_field_name(it: &languages::syntax::LanguageModule) -> *const languages::syntax::Name { &raw const it.name }
fn syntax_LanguageModule_field_extends(it: &languages::syntax::LanguageModule) -> *const Vec<languages::syntax::Name> { &raw const it.extends }
fn syntax_LanguageModule_field_declarations(it: &languages::syntax::LanguageModule) -> *const Vec<languages::syntax::Declaration> { &raw const it.declarations }
fn syntax_LanguageModule_new(name: languages::syntax::Name, extends: Vec<languages::syntax::Name>) -> languages::syntax::LanguageModule { languages::syntax::LanguageModule::new(name, extends) }
fn syntax_LanguageModule_traits(it: languages::syntax::LanguageModule) -> impl Clone + Send + Sync + languages::Module + std::fmt::Debug { it }

fn syntax_Level_field_fixity(it: &languages::syntax::Level) -> *const languages::syntax::Fixity { &raw const it.fixity }
fn syntax_Level_field_keyword(it: &languages::syntax::Level) -> *const languages::Span { &raw const it.keyword }
fn syntax_Level_field_name(it: &languages::syntax::Level) -> *const languages::syntax::Name { &raw const it.name }
fn syntax_Level_traits(it: languages::syntax::Level) -> impl Clone + Send + Sync + std::fmt::Debug { it }

fn syntax_Name_literal(text: String, span: languages::Span) -> languages::syntax::Name { languages::syntax::Name { text, span } }
fn syntax_Name_field_text(it: &languages::syntax::Name) -> *const String { &raw const it.text }
fn syntax_Name_field_span(it: &languages::syntax::Name) -> *const languages::Span { &raw const it.span }
fn syntax_Name_traits(it: languages::syntax::Name) -> impl Clone + Eq + PartialEq + Send + Sync + std::fmt::Debug { it }

fn syntax_Production_field_nonterminal(it: &languages::syntax::Production) -> *const languages::syntax::Name { &raw const it.nonterminal }
fn syntax_Production_field_label(it: &languages::syntax::Production) -> *const languages::syntax::Name { &raw const it.label }
fn syntax_Production_field_items(it: &languages::syntax::Production) -> *const Vec<languages::syntax::Item> { &raw const it.items }
fn syntax_Production_field_span(it: &languages::syntax::Production) -> *const languages::Span { &raw const it.span }
fn syntax_Production_new(nonterminal: languages::syntax::Name, label: languages::syntax::Name, items: Vec<languages::syntax::Item>, span: languages::Span) -> languages::syntax::Production { languages::syntax::Production::new(nonterminal, label, items, span) }
fn syntax_Production_traits(it: languages::syntax::Production) -> impl Clone + Send + Sync + std::fmt::Debug { it }

fn syntax_Regex_Text(p0: String) -> languages::syntax::Regex { languages::syntax::Regex::Text(p0) }
fn syntax_Regex_Class(ranges: Vec<(char, char)>, negated: bool) -> languages::syntax::Regex { languages::syntax::Regex::Class { ranges, negated } }
fn syntax_Regex_Terminal(p0: languages::syntax::Name) -> languages::syntax::Regex { languages::syntax::Regex::Terminal(p0) }
fn syntax_Regex_Sequence(p0: Vec<languages::syntax::Regex>) -> languages::syntax::Regex { languages::syntax::Regex::Sequence(p0) }
fn syntax_Regex_Union(p0: Vec<languages::syntax::Regex>) -> languages::syntax::Regex { languages::syntax::Regex::Union(p0) }
fn syntax_Regex_Intersection(p0: Vec<languages::syntax::Regex>) -> languages::syntax::Regex { languages::syntax::Regex::Intersection(p0) }
fn syntax_Regex_Complement(p0: Box<languages::syntax::Regex>) -> languages::syntax::Regex { languages::syntax::Regex::Complement(p0) }
fn syntax_Regex_FromTo(p0: Box<languages::syntax::Regex>, p1: Box<languages::syntax::Regex>) -> languages::syntax::Regex { languages::syntax::Regex::FromTo(p0, p1) }
fn syntax_Regex_Repeat(body: Box<languages::syntax::Regex>, min: u32, max: Option<u32>) -> languages::syntax::Regex { languages::syntax::Regex::Repeat { body, min, max } }
fn syntax_Regex_terminals<'it>(it: &'it languages::syntax::Regex) -> Vec<&'it languages::syntax::Name> { languages::syntax::Regex::terminals(it) }
fn syntax_Regex_traits(it: languages::syntax::Regex) -> impl Clone + Send + Sync + std::fmt::Debug { it }

fn undefined<'a>(what: &str, name: &str, at: languages::Location, known: impl IntoIterator<Item = &'a str>) -> languages::Diagnostic { languages::undefined(what, name, at, known) }

fn warnings_dead_productions(language: &languages::Language, modules: &[languages::ModuleId], limits: languages::Limits) -> Vec<languages::Diagnostic> { languages::warnings::dead_productions(language, modules, limits) }

fn warnings_take_overs(base: &languages::Language, extended: &languages::Language, modules: &[languages::ModuleId], limits: languages::Limits) -> Vec<languages::Diagnostic> { languages::warnings::take_overs(base, extended, modules, limits) }

fn warnings_unused_names(language: &languages::Language, modules: &[languages::ModuleId], is_needed: impl Fn(&languages::Definition) -> bool) -> Vec<languages::Diagnostic> { languages::warnings::unused_names(language, modules, is_needed) }

fn write_tree(out: &mut impl std::io::Write, format: languages::TreeFormat, grammar: &specificity::Grammar, text: &str, root: specificity::Node<'_>) -> std::io::Result<()> { languages::write_tree(out, format, grammar, text, root) }
