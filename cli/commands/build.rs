//! The commands `build` and `clean`.

use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};
use std::{env, fmt};

use clap::Args;
use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};
use metafront_preprocessor::{
    Builder, Code, Diagnostic, Error, Event, Options, Project, Source, Summary,
};

use crate::report::reporter::{Reporter, Status};

/// A run that is over sooner shows no progress bar.
const PATIENCE: Duration = Duration::from_millis(250);

#[derive(Args)]
pub(crate) struct Build {
    /// Write nothing, and exit with status 1 if an output is out of date
    #[arg(long)]
    check: bool,

    /// After a successful build, list what it depends on in this file, for Make or Ninja
    #[arg(long, value_name = "FILE", conflicts_with = "check")]
    depfile: Option<PathBuf>,

    /// Touch this file too, and make it the depfile's target [default: the outputs]
    #[arg(long, value_name = "FILE", requires = "depfile")]
    stamp: Option<PathBuf>,

    /// Exit with status 1 if there is a warning
    #[arg(long)]
    deny_warnings: bool,
}

pub(crate) fn run(
    arguments: &Build,
    options: &Options,
    reporter: &mut Reporter,
) -> Result<(), Error> {
    let mut builder = Builder::new(&Project::find(Path::new("."))?, options);
    let mut display = Display::new(reporter);
    let show = &mut |event| display.show(event);
    let summary = if arguments.check { builder.check(show) } else { builder.build(show) };
    let is_denied = arguments.deny_warnings && display.has_warned;
    display.finish(summary);
    if is_denied {
        reporter.raise(Status::BadInput);
    }
    match &arguments.depfile {
        Some(depfile) if summary.failed == 0 && !is_denied => {
            builder.write_depfile(depfile, arguments.stamp.as_deref())
        }
        _ => Ok(()),
    }
}

pub(crate) fn clean(options: &Options, reporter: &mut Reporter) -> Result<(), Error> {
    let mut builder = Builder::new(&Project::find(Path::new("."))?, options);
    let mut display = Display::new(reporter);
    let summary = builder.clean(&mut |event| display.show(event));
    display.finish(summary);
    Ok(())
}

/// Shows a build's diagnostics, and on a terminal its progress.
pub(crate) struct Display<'r> {
    reporter: &'r mut Reporter,
    bar: ProgressBar,
    /// When the bar is to appear. `None` once it has, or if it never does.
    due: Option<Instant>,
    is_watched: bool,
    has_warned: bool,
}

impl<'r> Display<'r> {
    pub(crate) fn new(reporter: &'r mut Reporter) -> Self {
        let is_watched = reporter.is_for_people() && io::stderr().is_terminal();
        let style = ProgressStyle::with_template("expanding [{bar:30}] {pos}/{len}");
        let style = style.expect("the template is valid").progress_chars("=> ");
        let (bar, due) = (ProgressBar::hidden().with_style(style), Instant::now() + PATIENCE);
        Self { reporter, bar, due: is_watched.then_some(due), is_watched, has_warned: false }
    }

    pub(crate) fn show(&mut self, event: Event) {
        let is_step = matches!(
            event,
            Event::Written(_) | Event::Unchanged(_) | Event::Stale(_) | Event::Failed(_)
        );
        if is_step && self.bar.length().is_some() {
            if self.due.take_if(|due| *due <= Instant::now()).is_some() {
                self.bar.set_draw_target(ProgressDrawTarget::stderr());
            }
            self.bar.inc(1);
        }
        match event {
            Event::Waiting => self.say("waiting for another build of this project"),
            Event::Planned(count) => self.bar.set_length(count as u64),
            Event::Stale(output) => {
                self.reporter.raise(Status::BadInput);
                self.bar.suspend(|| self.reporter.show(&out_of_date(&output)));
            }
            Event::Warning(warning) => {
                self.has_warned = true;
                self.bar.suspend(|| self.reporter.show(&warning));
            }
            Event::Failed(error) => _ = self.bar.suspend(|| self.reporter.error(&error)),
            _ => {}
        }
    }

    pub(crate) fn finish(self, summary: Summary) {
        self.bar.finish_and_clear();
        let Summary { written, removed, failed, stale, .. } = summary;
        let counts = [
            (written, "written"),
            (removed, "removed"),
            (stale, "out of date"),
            (failed, "failed"),
        ];
        let parts = counts.iter().filter(|(count, _)| *count > 0);
        let parts = Vec::from_iter(parts.map(|(count, what)| format!("{count} {what}")));
        self.say(if parts.is_empty() { "nothing to do".to_owned() } else { parts.join(", ") });
    }

    fn say(&self, text: impl fmt::Display) {
        if self.is_watched {
            self.reporter.note(&text.to_string());
        }
    }
}

fn out_of_date(output: &Path) -> Diagnostic {
    let inside = env::current_dir().ok().and_then(|current| output.strip_prefix(current).ok());
    let name = inside.unwrap_or(output).to_string_lossy();
    Diagnostic::new(Code::OutOfDate, format!("{name} is out of date"))
        .at(Source::new(name, "").at(0..0), "")
}
