//! Shows a build as it runs: its diagnostics, and on a terminal a progress bar and a summary.

use std::io::{self, IsTerminal};
use std::path::Path;
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};
use metafront_preprocessor::{Code, Diagnostic, Event, Summary, shortened, whole_file};

use super::reporter::{Reporter, Status};

/// A run that is over sooner shows no progress bar.
const PATIENCE: Duration = Duration::from_millis(250);

/// Runs `build` and shows its events.
pub(crate) fn show_build(
    reporter: &mut Reporter,
    build: impl FnOnce(&mut (dyn FnMut(Event) + Send)) -> Summary,
) -> Summary {
    let is_watched = reporter.is_for_people() && io::stderr().is_terminal();
    let style = ProgressStyle::with_template("expanding [{bar:30}] {pos}/{len}");
    let style = style.expect("the template is valid").progress_chars("=> ");
    let bar = ProgressBar::hidden().with_style(style);
    // When the bar is to appear. `None` once it has, or if it never does.
    let mut due = is_watched.then(|| Instant::now() + PATIENCE);

    let summary = build(&mut |event| {
        let is_step = matches!(
            event,
            Event::Written(_) | Event::Unchanged(_) | Event::Stale(_) | Event::Failed(_)
        );
        if is_step && bar.length().is_some() {
            if due.take_if(|due| *due <= Instant::now()).is_some() {
                bar.set_draw_target(ProgressDrawTarget::stderr());
            }
            bar.inc(1);
        }
        match event {
            Event::Waiting if is_watched => {
                reporter.note("waiting for another build of this project")
            }
            Event::Planned(count) => bar.set_length(count as u64),
            Event::Stale(output) => {
                reporter.raise(Status::BadInput);
                bar.suspend(|| reporter.show(&out_of_date(&output)));
            }
            Event::Warning(warning) => bar.suspend(|| reporter.show(&warning)),
            Event::Failed(error) => _ = bar.suspend(|| reporter.error(&error)),
            _ => {}
        }
    });

    bar.finish_and_clear();
    let Summary { written, removed, failed, stale, .. } = summary;
    let counts =
        [(written, "written"), (removed, "removed"), (stale, "out of date"), (failed, "failed")];
    if is_watched {
        reporter.note(counted(&counts).as_deref().unwrap_or("nothing to do"));
    }
    summary
}

/// `2 written, 1 failed`, without the counts that are zero. `None` if all are.
pub(crate) fn counted(counts: &[(usize, &str)]) -> Option<String> {
    let parts = counts.iter().filter(|(count, _)| *count > 0);
    parts.map(|(count, what)| format!("{count} {what}")).reduce(|all, part| all + ", " + &part)
}

fn out_of_date(output: &Path) -> Diagnostic {
    let output = shortened(output);
    let message = format!("{} is out of date", output.display());
    Diagnostic::new(Code::OutOfDate, message).at(whole_file(output), "")
}
