//! Runs one build, under the project's lock. It finds the outputs that may be out of date, removes
//! those whose source is gone, and refreshes the rest in parallel.

use std::collections::BTreeSet;
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};

use super::data::Renderings;
use super::log::Log;
use super::paths::{Key, Root, below};
use super::plan::{Claim, Maker, Places, Plan};
use super::refresh::{Job, Refreshed, Refresher};
use super::remove::folders_above;
use super::stamp::Clock;
use super::state::{BuildState, Record};
use super::write::Writer;
use super::{Event, Mode};
use crate::error::cannot;
use crate::run::destinations::same_output;
use crate::run::threads;
use crate::{Error, ErrorKind, Options};

pub(super) struct Rebuild<'r, 'l> {
    pub(super) mode: Mode,
    pub(super) root: &'r Root,
    pub(super) options: &'r Options,
    pub(super) clock: Clock,
    pub(super) state: &'r mut BuildState,
    pub(super) log: &'r mut Log<'l>,
}

impl Rebuild<'_, '_> {
    /// Compares everything with the disk.
    pub(super) fn build(&mut self, plan: &mut Plan) {
        let mut keys = Vec::from_iter(self.state.ledger().outputs.keys().cloned());
        self.scan(plan, None, &mut keys);
        let folders = self.state.ledger().folders.clone();
        self.settle(plan, keys, folders);
    }

    /// Compares what `hints` can have changed, and what failed for a cause outside the sources.
    pub(super) fn update(&mut self, plan: &mut Plan, hints: &[PathBuf]) {
        let retried = self.log.failures.iter().filter(|(_, kind)| **kind != ErrorKind::Input);
        let mut keys = Vec::from_iter(retried.map(|(key, _)| key.clone()));
        for hint in hints {
            self.scan(plan, Some(hint), &mut keys);
            let outputs = plan.places.outputs.iter().filter(|output| output.starts_with(hint));
            for output in outputs.chain(plan.places.is_output(hint).then_some(hint)) {
                keys.extend(below(&plan.claims, &self.root.key(output)).cloned());
            }
        }
        self.settle(plan, keys, BTreeSet::new());
    }

    fn scan(&mut self, plan: &mut Plan, hint: Option<&Path>, keys: &mut Vec<Key>) {
        for error in plan.scan(self.root, hint, keys) {
            self.log.tell(Event::Failed(error));
        }
    }

    /// Brings the claims to `keys` up to date, and returns what each target had to render for that.
    fn survey_all(&mut self, plan: &mut Plan, keys: &mut Vec<Key>) -> Vec<Renderings> {
        let mut renderings =
            Vec::from_iter((0..plan.targets.len()).map(|it| self.survey(plan, it, keys)));
        // The new name of a renamed source can be heard of before the old one is known to be gone.
        let contested =
            keys.iter().filter_map(|key| plan.claims.get(key)).filter(|it| it.len() > 1);
        let rivals = BTreeSet::from_iter(contested.flatten().map(|claim| claim.source.clone()));
        let gone = Vec::from_iter(rivals.iter().filter(|source| !source.exists()));
        if !gone.is_empty() {
            gone.into_iter().for_each(|source| self.scan(plan, Some(source), keys));
            for (target, renderings) in renderings.iter_mut().enumerate() {
                renderings.extend(self.survey(plan, target, keys));
            }
        }
        renderings
    }

    /// Takes out of `orphans` those whose sources may lie behind a broken link, and says so.
    fn spare_linked(&mut self, plan: &Plan, orphans: &mut Vec<&Key>) {
        let mut reported = BTreeSet::new();
        orphans.retain(|&key| {
            let (path, entry) = (self.root.path(key), self.state.ledger().outputs[key]);
            let link = plan.broken_link_to(&path, entry).filter(|_| path.is_file());
            let Some(link) = link else { return true };
            let error =
                cannot("read", self.root.shown(&link), "what this link leads to is missing").note(
                    "the outputs of its sources are kept until it is back, or the link is removed",
                );
            let error = Error::usage(error);
            if reported.insert(link) {
                self.log.fail(key, error);
            } else {
                self.log.failures.insert(key.clone(), error.kind());
            }
            false
        });
    }

    pub(super) fn clean(&mut self, places: &Places) {
        let keys = Vec::from_iter(self.state.ledger().outputs.keys().cloned());
        let vacated = self.remove(places, &Vec::from_iter(&keys));
        self.prune(places, &self.state.ledger().folders.clone(), &vacated);
    }

    /// Removing comes first, since a folder may take a file's place, or the other way build.
    fn settle(&mut self, plan: &mut Plan, mut keys: Vec<Key>, mut folders: BTreeSet<Key>) {
        let renderings = self.survey_all(plan, &mut keys);
        let plan = &*plan;
        keys.sort();
        keys.dedup();
        let mut orphans = Vec::new();
        let mut jobs = Vec::from_iter(plan.targets.iter().map(|_| Vec::new()));
        for key in &keys {
            self.log.failures.remove(key);
            let entry = self.state.ledger().outputs.get(key).copied();
            match plan.claims.get(key).map_or(&[][..], Vec::as_slice) {
                [] if entry.is_none_or(|it| plan.is_in_doubt(&self.root.path(key), it)) => {}
                [] => orphans.push(key),
                [Claim { target, source }] => {
                    let (job, loaded) = (Job { key, source, entry }, &plan.targets[*target]);
                    if renderings[*target].contains_key(source)
                        || !loaded.as_ref().is_some_and(|it| job.is_done(self.root, it.recipe))
                    {
                        jobs[*target].push(job);
                    }
                }
                [first, second, ..] => {
                    let paths = [&first.source, &second.source, &self.root.path(key)];
                    let [first, second, output] = paths.map(|path| self.root.shown(path));
                    self.log.fail(key, same_output(first, second, output));
                }
            }
        }
        for (source, rendering) in renderings.iter().flatten() {
            if let Err(error) = rendering {
                self.log.fail(&self.root.key(source), error.clone());
            }
        }
        self.spare_linked(plan, &mut orphans);
        let vacated = self.remove(&plan.places, &orphans);
        folders.extend(orphans.iter().flat_map(|key| folders_above(key)));
        self.prune(&plan.places, &folders, &vacated);

        self.log.tell(Event::Planned(jobs.iter().map(Vec::len).sum()));
        for (target, (jobs, renderings)) in jobs.into_iter().zip(renderings).enumerate() {
            self.run(plan, target, jobs, renderings);
        }
        // A write that failed may have left its new folder empty.
        let failed = keys.iter().filter(|key| self.log.failures.contains_key(*key));
        let folders = failed.flat_map(|key| folders_above(key)).collect();
        self.prune(&plan.places, &folders, &BTreeSet::new());
    }

    fn run(&mut self, plan: &Plan, target: usize, jobs: Vec<Job>, mut renderings: Renderings) {
        let Some(loaded) = &plan.targets[target] else { return };
        let (root, log, places) = (self.root, &mut *self.log, &plan.places);
        if log.is_cancelled() || self.state.has_failed() {
            return;
        }
        let shared = Writer::new(root, self.state);
        let writer = (self.mode == Mode::Build).then_some(&shared);
        // Compilers are pointed at the output folder, so it is there even if it stays empty.
        let (input, takes_file) =
            (&places.inputs[target], matches!(loaded.maker, Maker::Render(_)));
        if let Some(writer) = writer.filter(|_| input.is_dir() || takes_file && input.is_file())
            && let Err(error) = writer.make_folder(&places.outputs[target])
        {
            let output = root.key(&places.outputs[target]);
            log.failures.extend(jobs.iter().map(|job| (job.key.clone(), error.kind())));
            return log.fail(jobs.first().map_or(&output, |job| job.key), error);
        }
        if jobs.is_empty() {
            return;
        }

        let (recipe, endings) = (loaded.recipe, loaded.maker.endings().read);
        let refresher = &Refresher { root, places, clock: self.clock, recipe, endings, writer };
        if let Maker::Render(data) = &loaded.maker {
            // An output can be lost, or rid of a rival, while its data file stays untouched.
            for Job { source, .. } in &jobs {
                let render = || data.render(root, self.clock, source);
                renderings.entry(source.to_path_buf()).or_insert_with(render);
            }
        }
        let place = &|job: &Job| {
            let rendering = renderings[job.source].as_ref().map_err(Clone::clone)?;
            Ok((refresher.place(rendering, job)?, Vec::new()))
        };
        let new_worker = || {
            let mut worker = match &loaded.maker {
                Maker::Expand(preprocessor) => Some(preprocessor.worker()),
                Maker::Render(_) => None,
            };
            move |job| match &mut worker {
                Some(worker) => (refresher.refresh(worker, &job), job),
                None => (place(&job), job),
            }
        };
        threads::run(jobs.into_iter(), self.options.thread_count(), new_worker, |(result, job)| {
            let (path, has_failed) = (root.path(job.key), result.is_err());
            let (entry, event) = match result {
                Ok((outcome, warnings)) => {
                    warnings.into_iter().for_each(|warning| log.tell(Event::Warning(warning)));
                    match outcome {
                        Refreshed::Unchanged(entry) => (Some(entry), Some(Event::Unchanged(path))),
                        Refreshed::Written(entry) => {
                            if job.entry.is_some_and(|old| old.output.digest == entry.output.digest)
                            {
                                log.count_restored();
                            }
                            (Some(entry), Some(Event::Written(path)))
                        }
                        Refreshed::Stale => (job.entry, Some(Event::Stale(path))),
                        Refreshed::Vanished => (job.entry, Some(Event::Unchanged(path))),
                    }
                }
                Err(error) => {
                    log.fail(job.key, error);
                    (job.entry, None)
                }
            };
            event.into_iter().for_each(|event| log.tell(event));
            let mut state = shared.state();
            if entry != job.entry || state.ledger().intents.contains_key(job.key) {
                state.record(job.key, entry.map_or(Record::NoOutput, Record::Output));
            }
            // Without a journal nothing can be written, and one error says so.
            let must_stop = log.is_cancelled() || has_failed && state.has_failed();
            if must_stop { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        });
    }
}
