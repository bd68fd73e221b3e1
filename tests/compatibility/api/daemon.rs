//! Every public item of `metafront-daemon` 0.1.0.

use metafront_daemon as daemon;
use metafront_languages as languages;
use metafront_preprocessor as preprocessor;

fn Ending_AfterShutdown() -> daemon::Ending { daemon::Ending::AfterShutdown }
fn Ending_Abrupt() -> daemon::Ending { daemon::Ending::Abrupt }
fn Ending_traits(it: daemon::Ending) -> impl Clone + Copy + Eq + PartialEq + Send + Sync + std::fmt::Debug { it }

fn Notice_Failed(p0: preprocessor::Error) -> daemon::Notice { daemon::Notice::Failed(p0) }
fn Notice_Warning(p0: languages::Diagnostic) -> daemon::Notice { daemon::Notice::Warning(p0) }
fn Notice_Waiting() -> daemon::Notice { daemon::Notice::Waiting }
fn Notice_Finished(p0: daemon::Round) -> daemon::Notice { daemon::Notice::Finished(p0) }
fn Notice_CommandEnded(p0: std::io::Result<std::process::ExitStatus>) -> daemon::Notice { daemon::Notice::CommandEnded(p0) }
fn Notice_traits(it: daemon::Notice) -> impl Send + Sync + std::fmt::Debug { it }

fn Round_field_written(it: &daemon::Round) -> *const usize { &raw const it.written }
fn Round_field_removed(it: &daemon::Round) -> *const usize { &raw const it.removed }
fn Round_field_failed(it: &daemon::Round) -> *const usize { &raw const it.failed }
fn Round_field_duration(it: &daemon::Round) -> *const std::time::Duration { &raw const it.duration }
fn Round_traits(it: daemon::Round) -> impl Clone + Copy + Default + Send + Sync + std::fmt::Debug { it }

fn Settings_field_poll(it: &daemon::Settings) -> *const Option<std::time::Duration> { &raw const it.poll }
fn Settings_field_command(it: &daemon::Settings) -> *const Option<std::ffi::OsString> { &raw const it.command }
fn Settings_traits(it: daemon::Settings) -> impl Clone + Default + Send + Sync + std::fmt::Debug { it }

fn serve(input: impl std::io::Read + Send + 'static, output: impl std::io::Write + 'static, options: &preprocessor::Options) -> std::io::Result<daemon::Ending> { daemon::serve(input, output, options) }

fn watch(project_file: &std::path::Path, options: &preprocessor::Options, settings: &daemon::Settings, report: impl FnMut(daemon::Notice)) -> std::io::Result<()> { daemon::watch(project_file, options, settings, report) }
