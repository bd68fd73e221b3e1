//! Every public item of `metafront-preprocessor` 0.1.0.

use metafront_languages as languages;
use metafront_preprocessor as preprocessor;
use metafront_specificity as specificity;
use metafront_transformations as transformations;

fn Bless_No() -> preprocessor::Bless { preprocessor::Bless::No }
fn Bless_Yes() -> preprocessor::Bless { preprocessor::Bless::Yes }
fn Bless_traits(it: preprocessor::Bless) -> impl Clone + Copy + Eq + PartialEq + Send + Sync + std::fmt::Debug { it }

fn Builder_new(project_file: &std::path::Path, options: &preprocessor::Options) -> preprocessor::Builder { preprocessor::Builder::new(project_file, options) }
fn Builder_build(it: &mut preprocessor::Builder, report: &mut (dyn FnMut(preprocessor::Event) + Send)) -> preprocessor::Summary { preprocessor::Builder::build(it, report) }
fn Builder_update(it: &mut preprocessor::Builder, changed: &[std::path::PathBuf], report: &mut (dyn FnMut(preprocessor::Event) + Send)) -> preprocessor::Summary { preprocessor::Builder::update(it, changed, report) }
fn Builder_check(it: &mut preprocessor::Builder, report: &mut (dyn FnMut(preprocessor::Event) + Send)) -> preprocessor::Summary { preprocessor::Builder::check(it, report) }
fn Builder_clean(it: &mut preprocessor::Builder, report: &mut (dyn FnMut(preprocessor::Event) + Send)) -> preprocessor::Summary { preprocessor::Builder::clean(it, report) }
fn Builder_cancel_flag(it: &preprocessor::Builder) -> std::sync::Arc<std::sync::atomic::AtomicBool> { preprocessor::Builder::cancel_flag(it) }
fn Builder_outputs(it: &preprocessor::Builder) -> Vec<preprocessor::Output> { preprocessor::Builder::outputs(it) }
fn Builder_watched(it: &preprocessor::Builder) -> preprocessor::Watched { preprocessor::Builder::watched(it) }
fn Builder_write_depfile(it: &preprocessor::Builder, depfile: &std::path::Path, stamp: Option<&std::path::Path>) -> Result<(), preprocessor::Error> { preprocessor::Builder::write_depfile(it, depfile, stamp) }
fn Builder_traits(it: preprocessor::Builder) -> impl Send + Sync { it }

fn Cache_User() -> preprocessor::Cache { preprocessor::Cache::User }
fn Cache_Folder(p0: std::path::PathBuf) -> preprocessor::Cache { preprocessor::Cache::Folder(p0) }
fn Cache_Off() -> preprocessor::Cache { preprocessor::Cache::Off }
fn Cache_traits(it: preprocessor::Cache) -> impl Clone + Default + Eq + PartialEq + Send + Sync + std::fmt::Debug { it }

fn Case_field_path(it: &preprocessor::Case) -> *const std::path::PathBuf { &raw const it.path }
fn Case_field_verdict(it: &preprocessor::Case) -> *const preprocessor::Verdict { &raw const it.verdict }
fn Case_traits(it: preprocessor::Case) -> impl Clone + Send + Sync + std::fmt::Debug { it }

fn Code(it: preprocessor::Code) -> languages::Code { it }

fn Diagnostic(it: preprocessor::Diagnostic) -> languages::Diagnostic { it }

fn Edit(it: preprocessor::Edit) -> languages::Edit { it }

fn Encoding_traits(it: preprocessor::Encoding) -> impl Clone + Copy + Eq + PartialEq + Send + Sync + std::fmt::Debug + std::fmt::Display + std::str::FromStr<Err = preprocessor::UnknownEncoding> { it }

fn Error_kind(it: &preprocessor::Error) -> preprocessor::ErrorKind { preprocessor::Error::kind(it) }
fn Error_diagnostics<'it>(it: &'it preprocessor::Error) -> &'it [languages::Diagnostic] { preprocessor::Error::diagnostics(it) }
fn Error_module_files<'it>(it: &'it preprocessor::Error) -> &'it [std::path::PathBuf] { preprocessor::Error::module_files(it) }
fn Error_traits(it: preprocessor::Error) -> impl Clone + From<Vec<languages::Diagnostic>> + From<languages::Diagnostic> + Send + Sync + std::error::Error + std::fmt::Debug + std::fmt::Display { it }

fn ErrorKind_Input() -> preprocessor::ErrorKind { preprocessor::ErrorKind::Input }
fn ErrorKind_Usage() -> preprocessor::ErrorKind { preprocessor::ErrorKind::Usage }
fn ErrorKind_Io(p0: std::io::ErrorKind) -> preprocessor::ErrorKind { preprocessor::ErrorKind::Io(p0) }
fn ErrorKind_traits(it: preprocessor::ErrorKind) -> impl Clone + Copy + Eq + PartialEq + Send + Sync + std::fmt::Debug { it }

fn Event_Waiting() -> preprocessor::Event { preprocessor::Event::Waiting }
fn Event_Planned(p0: usize) -> preprocessor::Event { preprocessor::Event::Planned(p0) }
fn Event_Written(p0: std::path::PathBuf) -> preprocessor::Event { preprocessor::Event::Written(p0) }
fn Event_Unchanged(p0: std::path::PathBuf) -> preprocessor::Event { preprocessor::Event::Unchanged(p0) }
fn Event_Removed(p0: std::path::PathBuf) -> preprocessor::Event { preprocessor::Event::Removed(p0) }
fn Event_Stale(p0: std::path::PathBuf) -> preprocessor::Event { preprocessor::Event::Stale(p0) }
fn Event_Warning(p0: languages::Diagnostic) -> preprocessor::Event { preprocessor::Event::Warning(p0) }
fn Event_Failed(p0: preprocessor::Error) -> preprocessor::Event { preprocessor::Event::Failed(p0) }
fn Event_traits(it: preprocessor::Event) -> impl Clone + Send + Sync + std::fmt::Debug { it }

fn Expanded_field_output<T>(it: &preprocessor::Expanded<T>) -> *const T { &raw const it.output }
fn Expanded_field_warnings<T>(it: &preprocessor::Expanded<T>) -> *const Vec<languages::Diagnostic> { &raw const it.warnings }
fn Expanded_impl2<T>(it: preprocessor::Expanded<T>) -> impl Send where T: Send { it }
fn Expanded_impl3<T>(it: preprocessor::Expanded<T>) -> impl Sync where T: Sync { it }
fn Expanded_impl4<T: Clone>(it: preprocessor::Expanded<T>) -> impl Clone { it }
fn Expanded_impl5<T: std::fmt::Debug>(it: preprocessor::Expanded<T>) -> impl std::fmt::Debug { it }
fn Expanded_impl6<T: PartialEq>(it: preprocessor::Expanded<T>) -> impl PartialEq { it }
fn Expanded_impl7<T: Eq>(it: preprocessor::Expanded<T>) -> impl Eq { it }

fn Fix(it: preprocessor::Fix) -> languages::Fix { it }

fn Fixed_field_files(it: &preprocessor::Fixed) -> *const Vec<(std::path::PathBuf, usize)> { &raw const it.files }
fn Fixed_field_remaining(it: &preprocessor::Fixed) -> *const Result<Vec<languages::Diagnostic>, preprocessor::Error> { &raw const it.remaining }
fn Fixed_traits(it: preprocessor::Fixed) -> impl Send + Sync + std::fmt::Debug { it }

fn Input_Path(p0: std::path::PathBuf) -> preprocessor::Input { preprocessor::Input::Path(p0) }
fn Input_Stdin() -> preprocessor::Input { preprocessor::Input::Stdin }
fn Input_impl2<P: AsRef<std::path::Path>>(it: preprocessor::Input) -> impl From<P> { it }
fn Input_traits(it: preprocessor::Input) -> impl Clone + Eq + PartialEq + Send + Sync + std::fmt::Debug { it }

fn Label(it: preprocessor::Label) -> languages::Label { it }

fn Layout_Lines() -> preprocessor::Layout { preprocessor::Layout::Lines }
fn Layout_Pretty() -> preprocessor::Layout { preprocessor::Layout::Pretty }
fn Layout_traits(it: preprocessor::Layout) -> impl Clone + Copy + Default + Eq + PartialEq + Send + Sync + std::fmt::Debug + std::hash::Hash { it }

fn Limits(it: preprocessor::Limits) -> languages::Limits { it }

fn Location(it: preprocessor::Location) -> languages::Location { it }

fn Mismatch_field_diagnostic(it: &preprocessor::Mismatch) -> *const languages::Diagnostic { &raw const it.diagnostic }
fn Mismatch_field_diff(it: &preprocessor::Mismatch) -> *const String { &raw const it.diff }
fn Mismatch_traits(it: preprocessor::Mismatch) -> impl Clone + Send + Sync + std::fmt::Debug { it }

fn Options_field_folder(it: &preprocessor::Options) -> *const std::path::PathBuf { &raw const it.folder }
fn Options_field_search(it: &preprocessor::Options) -> *const Vec<std::path::PathBuf> { &raw const it.search }
fn Options_field_encoding(it: &preprocessor::Options) -> *const Option<preprocessor::Encoding> { &raw const it.encoding }
fn Options_field_threads(it: &preprocessor::Options) -> *const Option<std::num::NonZeroUsize> { &raw const it.threads }
fn Options_field_limits(it: &preprocessor::Options) -> *const languages::Limits { &raw const it.limits }
fn Options_field_layout(it: &preprocessor::Options) -> *const preprocessor::Layout { &raw const it.layout }
fn Options_field_cache(it: &preprocessor::Options) -> *const preprocessor::Cache { &raw const it.cache }
fn Options_document(it: &preprocessor::Options, module: impl AsRef<std::path::Path>, folder: &std::path::Path) -> Result<std::path::PathBuf, preprocessor::Error> { preprocessor::Options::document(it, module, folder) }
fn Options_fix(it: &preprocessor::Options, modules: &[impl AsRef<std::path::Path>]) -> preprocessor::Fixed { preprocessor::Options::fix(it, modules) }
fn Options_lint(it: &preprocessor::Options, modules: &[impl AsRef<std::path::Path>]) -> Result<Vec<languages::Diagnostic>, preprocessor::Error> { preprocessor::Options::lint(it, modules) }
fn Options_reader(it: &preprocessor::Options, module: impl AsRef<std::path::Path>) -> Result<preprocessor::Reader, preprocessor::Error> { preprocessor::Options::reader(it, module) }
fn Options_preprocessor(it: &preprocessor::Options, modules: &[impl AsRef<std::path::Path>]) -> Result<preprocessor::Preprocessor, preprocessor::Error> { preprocessor::Options::preprocessor(it, modules) }
fn Options_renderer(it: &preprocessor::Options, module: impl AsRef<std::path::Path>) -> Result<preprocessor::Renderer, preprocessor::Error> { preprocessor::Options::renderer(it, module) }
fn Options_read_source(it: &preprocessor::Options, file: &std::path::Path) -> Result<languages::Source, preprocessor::Error> { preprocessor::Options::read_source(it, file) }
fn Options_traits(it: preprocessor::Options) -> impl Clone + Default + Send + Sync + std::fmt::Debug { it }

fn Output_field_source(it: &preprocessor::Output) -> *const std::path::PathBuf { &raw const it.source }
fn Output_field_path(it: &preprocessor::Output) -> *const std::path::PathBuf { &raw const it.path }
fn Output_field_target(it: &preprocessor::Output) -> *const usize { &raw const it.target }
fn Output_traits(it: preprocessor::Output) -> impl Clone + Eq + PartialEq + Send + Sync + std::fmt::Debug { it }

fn Parsed_field_name<'a>(it: &preprocessor::Parsed<'a>) -> *const &'a std::path::Path { &raw const it.name }
fn Parsed_field_text<'a>(it: &preprocessor::Parsed<'a>) -> *const &'a str { &raw const it.text }
fn Parsed_field_tree<'a>(it: &preprocessor::Parsed<'a>) -> *const specificity::Tree { &raw const it.tree }
fn Parsed_field_grammar<'a>(it: &preprocessor::Parsed<'a>) -> *const &'a specificity::Grammar { &raw const it.grammar }
fn Parsed_write_tree(it: &preprocessor::Parsed<'_>, format: languages::TreeFormat, output: &mut impl std::io::Write) -> std::io::Result<()> { preprocessor::Parsed::write_tree(it, format, output) }
fn Parsed_traits<'a>(it: preprocessor::Parsed<'a>) -> impl Send + Sync { it }

fn Position(it: preprocessor::Position) -> languages::Position { it }

fn Preprocessor_fingerprint(it: &preprocessor::Preprocessor) -> [u8; 32] { preprocessor::Preprocessor::fingerprint(it) }
fn Preprocessor_module_files<'it>(it: &'it preprocessor::Preprocessor) -> &'it [std::path::PathBuf] { preprocessor::Preprocessor::module_files(it) }
fn Preprocessor_expand_text(it: &preprocessor::Preprocessor, name: &str, text: &str) -> Result<preprocessor::Expanded<String>, preprocessor::Error> { preprocessor::Preprocessor::expand_text(it, name, text) }
fn Preprocessor_expand(it: &preprocessor::Preprocessor, source: &preprocessor::Input) -> Result<preprocessor::Expanded<Vec<u8>>, preprocessor::Error> { preprocessor::Preprocessor::expand(it, source) }
fn Preprocessor_expand_to(it: &preprocessor::Preprocessor, input: &preprocessor::Input, output: &std::path::Path, deliver: impl FnMut(Result<preprocessor::Expanded<std::path::PathBuf>, preprocessor::Error>) -> std::ops::ControlFlow<()> + Send) { preprocessor::Preprocessor::expand_to(it, input, output, deliver) }
fn Preprocessor_test(it: &preprocessor::Preprocessor, paths: &[std::path::PathBuf], bless: preprocessor::Bless, deliver: impl FnMut(Result<preprocessor::Case, preprocessor::Error>) -> std::ops::ControlFlow<()> + Send) { preprocessor::Preprocessor::test(it, paths, bless, deliver) }
fn Preprocessor_test_random(it: &preprocessor::Preprocessor, count: usize, seed: u64) -> Result<preprocessor::RandomRun, preprocessor::Error> { preprocessor::Preprocessor::test_random(it, count, seed) }
fn Preprocessor_trace_back<'d>(it: &preprocessor::Preprocessor, source: &languages::Source, diagnostics: impl IntoIterator<Item = &'d mut languages::Diagnostic>) { preprocessor::Preprocessor::trace_back(it, source, diagnostics) }
fn Preprocessor_traits(it: preprocessor::Preprocessor) -> impl Send + Sync { it }

fn Project_init(folder: &std::path::Path) -> Result<Vec<std::path::PathBuf>, preprocessor::Error> { preprocessor::Project::init(folder) }
const Project_TESTS: &str = preprocessor::Project::TESTS;
fn Project_testable_targets<'it>(it: &'it preprocessor::Project) -> Result<Vec<&'it preprocessor::Target>, preprocessor::Error> { preprocessor::Project::testable_targets(it) }
fn Project_suites<'it>(it: &'it preprocessor::Project, paths: &[std::path::PathBuf]) -> Result<Vec<(&'it preprocessor::Target, Vec<std::path::PathBuf>)>, preprocessor::Error> { preprocessor::Project::suites(it, paths) }
const Project_FILE_NAME: &str = preprocessor::Project::FILE_NAME;
fn Project_find(from: &std::path::Path) -> Result<std::path::PathBuf, preprocessor::Error> { preprocessor::Project::find(from) }
fn Project_load(file: &std::path::Path, options: &preprocessor::Options) -> Result<preprocessor::Project, preprocessor::Error> { preprocessor::Project::load(file, options) }
fn Project_file<'it>(it: &'it preprocessor::Project) -> &'it std::path::Path { preprocessor::Project::file(it) }
fn Project_root<'it>(it: &'it preprocessor::Project) -> &'it std::path::Path { preprocessor::Project::root(it) }
fn Project_targets<'it>(it: &'it preprocessor::Project) -> &'it [preprocessor::Target] { preprocessor::Project::targets(it) }
fn Project_search<'it>(it: &'it preprocessor::Project) -> &'it [std::path::PathBuf] { preprocessor::Project::search(it) }
fn Project_options(it: &preprocessor::Project, target: &preprocessor::Target, base: &preprocessor::Options) -> preprocessor::Options { preprocessor::Project::options(it, target, base) }
fn Project_traits(it: preprocessor::Project) -> impl Clone + Send + Sync + std::fmt::Debug { it }

fn RandomRun_field_rewritten(it: &preprocessor::RandomRun) -> *const usize { &raw const it.rewritten }
fn RandomRun_field_unchanged(it: &preprocessor::RandomRun) -> *const usize { &raw const it.unchanged }
fn RandomRun_field_refused(it: &preprocessor::RandomRun) -> *const usize { &raw const it.refused }
fn RandomRun_traits(it: preprocessor::RandomRun) -> impl Clone + Copy + Default + Eq + PartialEq + Send + Sync + std::fmt::Debug { it }

fn Reader_starting_at(it: preprocessor::Reader, name: &str) -> Result<preprocessor::Reader, preprocessor::Error> { preprocessor::Reader::starting_at(it, name) }
fn Reader_check(it: &preprocessor::Reader, inputs: &[preprocessor::Input], report: impl FnMut(preprocessor::Error) -> std::ops::ControlFlow<()> + Send) { preprocessor::Reader::check(it, inputs, report) }
fn Reader_parse<T: Send>(it: &preprocessor::Reader, inputs: &[preprocessor::Input], visit: impl Fn(preprocessor::Parsed<'_>) -> T + Sync, deliver: impl FnMut(Result<T, preprocessor::Error>) -> std::ops::ControlFlow<()> + Send) { preprocessor::Reader::parse::<T>(it, inputs, visit, deliver) }
fn Reader_trace(it: &preprocessor::Reader, inputs: &[preprocessor::Input], deliver: impl FnMut(Result<&str, preprocessor::Error>) -> std::ops::ControlFlow<()>) { preprocessor::Reader::trace(it, inputs, deliver) }
fn Reader_traits(it: preprocessor::Reader) -> impl Send + Sync { it }

fn RenderedFile(it: preprocessor::RenderedFile) -> transformations::RenderedFile { it }

fn Renderer_render_text(it: &preprocessor::Renderer, name: &str, text: &str) -> Result<Vec<transformations::RenderedFile>, preprocessor::Error> { preprocessor::Renderer::render_text(it, name, text) }
fn Renderer_render(it: &preprocessor::Renderer, data: &preprocessor::Input) -> Result<Vec<transformations::RenderedFile>, preprocessor::Error> { preprocessor::Renderer::render(it, data) }
fn Renderer_render_to(it: &preprocessor::Renderer, data: &preprocessor::Input, folder: &std::path::Path) -> Result<Vec<std::path::PathBuf>, preprocessor::Error> { preprocessor::Renderer::render_to(it, data, folder) }
fn Renderer_traits(it: preprocessor::Renderer) -> impl Send + Sync { it }

fn Severity(it: preprocessor::Severity) -> languages::Severity { it }

fn Source(it: preprocessor::Source) -> languages::Source { it }

fn Span(it: preprocessor::Span) -> languages::Span { it }

fn Summary_field_written(it: &preprocessor::Summary) -> *const usize { &raw const it.written }
fn Summary_field_removed(it: &preprocessor::Summary) -> *const usize { &raw const it.removed }
fn Summary_field_failed(it: &preprocessor::Summary) -> *const usize { &raw const it.failed }
fn Summary_field_stale(it: &preprocessor::Summary) -> *const usize { &raw const it.stale }
fn Summary_field_cancelled(it: &preprocessor::Summary) -> *const bool { &raw const it.cancelled }
fn Summary_traits(it: preprocessor::Summary) -> impl Clone + Copy + Default + Eq + PartialEq + Send + Sync + std::fmt::Debug { it }

fn Target_field_modules(it: &preprocessor::Target) -> *const Vec<std::path::PathBuf> { &raw const it.modules }
fn Target_field_template(it: &preprocessor::Target) -> *const Option<std::path::PathBuf> { &raw const it.template }
fn Target_field_input(it: &preprocessor::Target) -> *const std::path::PathBuf { &raw const it.input }
fn Target_field_output(it: &preprocessor::Target) -> *const std::path::PathBuf { &raw const it.output }
fn Target_field_encoding(it: &preprocessor::Target) -> *const Option<preprocessor::Encoding> { &raw const it.encoding }
fn Target_field_layout(it: &preprocessor::Target) -> *const preprocessor::Layout { &raw const it.layout }
fn Target_field_tests(it: &preprocessor::Target) -> *const Option<std::path::PathBuf> { &raw const it.tests }
fn Target_field_site(it: &preprocessor::Target) -> *const languages::Location { &raw const it.site }
fn Target_traits(it: preprocessor::Target) -> impl Clone + Eq + PartialEq + Send + Sync + std::fmt::Debug { it }

fn TreeFormat(it: preprocessor::TreeFormat) -> languages::TreeFormat { it }

fn UnknownEncoding_traits(it: preprocessor::UnknownEncoding) -> impl Clone + Eq + PartialEq + Send + Sync + std::error::Error + std::fmt::Debug + std::fmt::Display { it }

fn Verdict_Passed() -> preprocessor::Verdict { preprocessor::Verdict::Passed }
fn Verdict_Failed(p0: Vec<preprocessor::Mismatch>) -> preprocessor::Verdict { preprocessor::Verdict::Failed(p0) }
fn Verdict_Blessed(p0: Vec<std::path::PathBuf>) -> preprocessor::Verdict { preprocessor::Verdict::Blessed(p0) }
fn Verdict_traits(it: preprocessor::Verdict) -> impl Clone + Send + Sync + std::fmt::Debug { it }

fn Watched_field_folders(it: &preprocessor::Watched) -> *const Vec<std::path::PathBuf> { &raw const it.folders }
fn Watched_field_files(it: &preprocessor::Watched) -> *const Vec<std::path::PathBuf> { &raw const it.files }
fn Watched_field_ignored(it: &preprocessor::Watched) -> *const Vec<std::path::PathBuf> { &raw const it.ignored }
fn Watched_traits(it: preprocessor::Watched) -> impl Clone + Default + Eq + PartialEq + Send + Sync + std::fmt::Debug { it }

fn editing_Finder_new<'o>(options: &'o preprocessor::Options) -> Result<preprocessor::editing::Finder<'o>, preprocessor::Error> { preprocessor::editing::Finder::new(options) }
fn editing_Finder_imports<'it, 'o>(it: &'it preprocessor::editing::Finder<'o>) -> &'it dyn languages::ModuleFinder { preprocessor::editing::Finder::imports(it) }
fn editing_Finder_root<'o>(it: &preprocessor::editing::Finder<'o>, module: &std::path::Path) -> Result<languages::Source, preprocessor::Error> { preprocessor::editing::Finder::root(it, module) }
fn editing_Finder_lint<'o>(it: &preprocessor::editing::Finder<'o>, modules: &[std::path::PathBuf]) -> Result<Vec<languages::Diagnostic>, preprocessor::Error> { preprocessor::editing::Finder::lint(it, modules) }
fn editing_Finder_language<'o>(it: &preprocessor::editing::Finder<'o>, module: &std::path::Path) -> Result<languages::Language, preprocessor::Error> { preprocessor::editing::Finder::language(it, module) }
fn editing_Finder_pipeline<'o>(it: &preprocessor::editing::Finder<'o>, modules: &[std::path::PathBuf]) -> Result<transformations::Pipeline, preprocessor::Error> { preprocessor::editing::Finder::pipeline(it, modules) }
fn editing_Finder_renderer<'o>(it: &preprocessor::editing::Finder<'o>, module: &std::path::Path) -> Result<transformations::Renderer, preprocessor::Error> { preprocessor::editing::Finder::renderer(it, module) }
fn editing_Finder_reads<'o>(it: &preprocessor::editing::Finder<'o>) -> preprocessor::editing::Reads { preprocessor::editing::Finder::reads(it) }

fn editing_Reads_of_failure(error: &preprocessor::Error) -> preprocessor::editing::Reads { preprocessor::editing::Reads::of_failure(error) }
fn editing_Reads_paths<'it>(it: &'it preprocessor::editing::Reads) -> impl Iterator<Item = &'it std::path::PathBuf> { preprocessor::editing::Reads::paths(it) }
fn editing_Reads_still_hold(it: &preprocessor::editing::Reads, options: &preprocessor::Options) -> bool { preprocessor::editing::Reads::still_hold(it, options) }
fn editing_Reads_traits(it: preprocessor::editing::Reads) -> impl Default + Send + Sync + std::fmt::Debug { it }

fn editing_bundled_folder(options: &preprocessor::Options) -> Option<(std::path::PathBuf, String)> { preprocessor::editing::bundled_folder(options) }

fn editing_has_ending(path: &std::path::Path, endings: &[String]) -> bool { preprocessor::editing::has_ending(path, endings) }

fn editing_holds(project: &preprocessor::Project, target: &preprocessor::Target, path: &std::path::Path) -> bool { preprocessor::editing::holds(project, target, path) }

fn editing_is_module_file(path: &std::path::Path) -> bool { preprocessor::editing::is_module_file(path) }

fn editing_modules_in(options: &preprocessor::Options, folder: &std::path::Path) -> Vec<std::path::PathBuf> { preprocessor::editing::modules_in(options, folder) }

fn editing_replacement(edit: &languages::Edit) -> String { preprocessor::editing::replacement(edit) }

fn editing_resolve(path: &std::path::Path) -> std::path::PathBuf { preprocessor::editing::resolve(path) }

fn editing_set_unsaved(options: &mut preprocessor::Options, path: &std::path::Path, text: &str) { preprocessor::editing::set_unsaved(options, path, text) }

fn is_cache_entry(key: &[u8; 32], bytes: &[u8]) -> bool { preprocessor::is_cache_entry(key, bytes) }

fn modules_in(folder: &std::path::Path) -> Result<Vec<std::path::PathBuf>, preprocessor::Error> { preprocessor::modules_in(folder) }

fn seal_cache_entry(key: &[u8; 32], payload: &[u8]) -> Vec<u8> { preprocessor::seal_cache_entry(key, payload) }
