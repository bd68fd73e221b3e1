//! Every public item of `metafront-transformations` 0.1.0.

use metafront_languages as languages;
use metafront_specificity as specificity;
use metafront_transformations as transformations;

fn Document_field_name(it: &transformations::Document) -> *const String { &raw const it.name }
fn Document_field_text(it: &transformations::Document) -> *const String { &raw const it.text }
fn Document_traits(it: transformations::Document) -> impl Clone + Send + Sync + std::fmt::Debug { it }

fn Expander_expand<'p>(it: &mut transformations::Expander<'p>, name: &str, text: &str) -> Result<transformations::Expansion, Vec<languages::Diagnostic>> { transformations::Expander::expand(it, name, text) }
fn Expander_source_map<'p>(it: &mut transformations::Expander<'p>, name: &str, text: &str, is_pretty: bool) -> Result<transformations::SourceMap<'p>, Vec<languages::Diagnostic>> { transformations::Expander::source_map(it, name, text, is_pretty) }
fn Expander_take_warnings<'p>(it: &mut transformations::Expander<'p>) -> Vec<languages::Diagnostic> { transformations::Expander::take_warnings(it) }
fn Expander_traits<'p>(it: transformations::Expander<'p>) -> impl Send + Sync { it }

fn Expansion_Unchanged() -> transformations::Expansion { transformations::Expansion::Unchanged }
fn Expansion_Changed(p0: String) -> transformations::Expansion { transformations::Expansion::Changed(p0) }
fn Expansion_is_exhaustive(it: transformations::Expansion) { use transformations::Expansion as E; match it { E::Unchanged { .. } | E::Changed { .. } => {} } }
fn Expansion_traits(it: transformations::Expansion) -> impl Clone + Eq + PartialEq + Send + Sync + std::fmt::Debug { it }

fn Loader_completions(it: &transformations::Loader<'_>, source: &languages::Source, offset: usize) -> Vec<transformations::index::Completion> { transformations::Loader::completions(it, source, offset) }
fn Loader_index(it: &transformations::Loader<'_>, roots: &[languages::Source]) -> transformations::index::Index { transformations::Loader::index(it, roots) }
fn Loader_new<'f>(finder: &'f dyn languages::ModuleFinder) -> transformations::Loader<'f> { transformations::Loader::new(finder) }
fn Loader_with_limits<'f>(it: transformations::Loader<'f>, limits: languages::Limits) -> transformations::Loader<'f> { transformations::Loader::with_limits(it, limits) }
fn Loader_lint<'f>(it: &transformations::Loader<'f>, roots: &[languages::Source]) -> Vec<languages::Diagnostic> { transformations::Loader::lint(it, roots) }
fn Loader_language<'f>(it: &transformations::Loader<'f>, root: &languages::Source) -> Result<languages::Language, Vec<languages::Diagnostic>> { transformations::Loader::language(it, root) }
fn Loader_pipeline<'f>(it: &transformations::Loader<'f>, roots: &[languages::Source]) -> Result<transformations::Pipeline, Vec<languages::Diagnostic>> { transformations::Loader::pipeline(it, roots) }
fn Loader_documents<'f>(it: &transformations::Loader<'f>, root: &languages::Source) -> Result<Vec<transformations::Document>, Vec<languages::Diagnostic>> { transformations::Loader::documents(it, root) }
fn Loader_renderer<'f>(it: &transformations::Loader<'f>, root: &languages::Source) -> Result<transformations::Renderer, Vec<languages::Diagnostic>> { transformations::Loader::renderer(it, root) }
fn Loader_traits<'f>(it: transformations::Loader<'f>) -> impl Clone + Copy { it }

fn Origin_field_span(it: &transformations::Origin) -> *const languages::Span { &raw const it.span }
fn Origin_field_rules(it: &transformations::Origin) -> *const Vec<(String, languages::Location)> { &raw const it.rules }
fn Origin_traits(it: transformations::Origin) -> impl Clone + Eq + PartialEq + Send + Sync + std::fmt::Debug { it }

fn Pipeline_source<'it>(it: &'it transformations::Pipeline) -> &'it languages::Language { transformations::Pipeline::source(it) }
fn Pipeline_target<'it>(it: &'it transformations::Pipeline) -> &'it languages::Language { transformations::Pipeline::target(it) }
fn Pipeline_expander<'it>(it: &'it transformations::Pipeline) -> transformations::Expander<'it> { transformations::Pipeline::expander(it) }
fn Pipeline_source_map<'it>(it: &'it transformations::Pipeline, name: &str, text: &str, is_pretty: bool) -> Result<transformations::SourceMap<'it>, Vec<languages::Diagnostic>> { transformations::Pipeline::source_map(it, name, text, is_pretty) }
fn Pipeline_rule_at(it: &transformations::Pipeline, text: &str, tree: &specificity::Tree, token: usize) -> Option<(String, languages::Location)> { transformations::Pipeline::rule_at(it, text, tree, token) }
fn Pipeline_traits(it: transformations::Pipeline) -> impl Send + Sync + serde::Serialize + serde::de::DeserializeOwned { it }

fn PrettyPrinter_new<'l>(language: &'l languages::Language) -> transformations::PrettyPrinter<'l> { transformations::PrettyPrinter::new(language) }
fn PrettyPrinter_print<'l>(it: &mut transformations::PrettyPrinter<'l>, text: &str) -> Option<String> { transformations::PrettyPrinter::print(it, text) }
fn PrettyPrinter_traits<'l>(it: transformations::PrettyPrinter<'l>) -> impl Send + Sync { it }

fn RenderedFile_field_name(it: &transformations::RenderedFile) -> *const String { &raw const it.name }
fn RenderedFile_field_text(it: &transformations::RenderedFile) -> *const String { &raw const it.text }
fn RenderedFile_traits(it: transformations::RenderedFile) -> impl Clone + Eq + PartialEq + Send + Sync + std::fmt::Debug { it }

fn Renderer_data_language<'it>(it: &'it transformations::Renderer) -> Option<&'it languages::Language> { transformations::Renderer::data_language(it) }
fn Renderer_render(it: &transformations::Renderer, source: &languages::Source) -> Result<Vec<transformations::RenderedFile>, Vec<languages::Diagnostic>> { transformations::Renderer::render(it, source) }
fn Renderer_traits(it: transformations::Renderer) -> impl Send + Sync { it }

fn SourceMap_use_at(it: &transformations::SourceMap<'_>, offset: usize) -> Option<transformations::Use> { transformations::SourceMap::use_at(it, offset) }
fn SourceMap_output<'it>(it: &'it transformations::SourceMap<'_>) -> &'it str { transformations::SourceMap::output(it) }
fn SourceMap_origin(it: &transformations::SourceMap<'_>, offset: usize) -> transformations::Origin { transformations::SourceMap::origin(it, offset) }
fn SourceMap_traits<'p>(it: transformations::SourceMap<'p>) -> impl Send + Sync { it }

fn Statement_field_span(it: &transformations::Statement) -> *const languages::Span { &raw const it.span }
fn Statement_field_comment(it: &transformations::Statement) -> *const Vec<String> { &raw const it.comment }
fn Statement_field_introduction(it: &transformations::Statement) -> *const Vec<String> { &raw const it.introduction }
fn Statement_at(place: &languages::Location) -> Option<transformations::Statement> { transformations::Statement::at(place) }
fn Statement_traits(it: transformations::Statement) -> impl Clone + Send + Sync + std::fmt::Debug { it }

fn Use_field_rule(it: &transformations::Use) -> *const (String, languages::Location) { &raw const it.rule }
fn Use_field_output(it: &transformations::Use) -> *const Vec<languages::Span> { &raw const it.output }
fn Use_traits(it: transformations::Use) -> impl Clone + Eq + PartialEq + Send + Sync + std::fmt::Debug { it }

fn bundled(name: &str) -> Option<languages::Source> { transformations::bundled(name) }

fn bundled_extensions() -> impl Iterator<Item = &'static str> { transformations::bundled_extensions() }

fn bundled_names() -> impl Iterator<Item = &'static str> { transformations::bundled_names() }

fn index_Completion_field_name(it: &transformations::index::Completion) -> *const String { &raw const it.name }
fn index_Completion_field_kind(it: &transformations::index::Completion) -> *const transformations::index::Kind { &raw const it.kind }
fn index_Completion_field_detail(it: &transformations::index::Completion) -> *const Option<String> { &raw const it.detail }
fn index_Completion_field_typed(it: &transformations::index::Completion) -> *const languages::Span { &raw const it.typed }
fn index_Completion_traits(it: transformations::index::Completion) -> impl Clone + Send + Sync + std::fmt::Debug { it }

fn index_Description_field_span(it: &transformations::index::Description) -> *const languages::Span { &raw const it.span }
fn index_Description_field_location(it: &transformations::index::Description) -> *const languages::Location { &raw const it.location }
fn index_Description_field_kind(it: &transformations::index::Description) -> *const transformations::index::Kind { &raw const it.kind }
fn index_Description_field_module(it: &transformations::index::Description) -> *const String { &raw const it.module }
fn index_Description_field_declaration(it: &transformations::index::Description) -> *const String { &raw const it.declaration }
fn index_Description_field_comment(it: &transformations::index::Description) -> *const Vec<String> { &raw const it.comment }
fn index_Description_field_labels(it: &transformations::index::Description) -> *const Vec<(String, Vec<String>)> { &raw const it.labels }
fn index_Description_traits(it: transformations::index::Description) -> impl Clone + Send + Sync + std::fmt::Debug { it }

fn index_Heading_field_name(it: &transformations::index::Heading) -> *const String { &raw const it.name }
fn index_Heading_field_kind(it: &transformations::index::Heading) -> *const transformations::index::Kind { &raw const it.kind }
fn index_Heading_field_span(it: &transformations::index::Heading) -> *const languages::Span { &raw const it.span }
fn index_Heading_field_name_span(it: &transformations::index::Heading) -> *const languages::Span { &raw const it.name_span }
fn index_Heading_field_children(it: &transformations::index::Heading) -> *const Vec<transformations::index::Heading> { &raw const it.children }
fn index_Heading_traits(it: transformations::index::Heading) -> impl Clone + Send + Sync + std::fmt::Debug { it }

fn index_Index_describe(it: &transformations::index::Index, source: &languages::Source, offset: usize) -> Vec<transformations::index::Description> { transformations::index::Index::describe(it, source, offset) }
fn index_Index_outline(it: &transformations::index::Index, source: &languages::Source) -> Option<transformations::index::Heading> { transformations::index::Index::outline(it, source) }
fn index_Index_definitions(it: &transformations::index::Index, source: &languages::Source, offset: usize) -> Vec<languages::Location> { transformations::index::Index::definitions(it, source, offset) }
fn index_Index_references(it: &transformations::index::Index, source: &languages::Source, offset: usize, with_declaration: bool) -> Vec<languages::Location> { transformations::index::Index::references(it, source, offset, with_declaration) }
fn index_Index_traits(it: transformations::index::Index) -> impl Send + Sync { it }

fn index_Kind_Module() -> transformations::index::Kind { transformations::index::Kind::Module }
fn index_Kind_Terminal() -> transformations::index::Kind { transformations::index::Kind::Terminal }
fn index_Kind_Nonterminal() -> transformations::index::Kind { transformations::index::Kind::Nonterminal }
fn index_Kind_Production() -> transformations::index::Kind { transformations::index::Kind::Production }
fn index_Kind_Transformer() -> transformations::index::Kind { transformations::index::Kind::Transformer }
fn index_Kind_Rule() -> transformations::index::Kind { transformations::index::Kind::Rule }
fn index_Kind_Template() -> transformations::index::Kind { transformations::index::Kind::Template }
fn index_Kind_File() -> transformations::index::Kind { transformations::index::Kind::File }
fn index_Kind_Parameter() -> transformations::index::Kind { transformations::index::Kind::Parameter }
fn index_Kind_Result() -> transformations::index::Kind { transformations::index::Kind::Result }
fn index_Kind_Variable() -> transformations::index::Kind { transformations::index::Kind::Variable }
fn index_Kind_Function() -> transformations::index::Kind { transformations::index::Kind::Function }
fn index_Kind_Keyword() -> transformations::index::Kind { transformations::index::Kind::Keyword }
fn index_Kind_traits(it: transformations::index::Kind) -> impl Clone + Copy + Eq + PartialEq + Send + Sync + std::fmt::Debug { it }
