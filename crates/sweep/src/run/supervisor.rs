//! Watching the searches of one column: stopping them, saving the long ones, and keeping other threads busy.

use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::{Duration, Instant};

use padic_cf_core::{Finding, Signal, Watcher};

use super::Shared;
use super::assignment::Assignment;
use super::monitor::LongJob;
use super::stretch::{State, Stretch};
use crate::error::{Error, Result};
use crate::grid::Point;
use crate::job::Series;
use crate::job::faults::SEARCH_REDONE;
use crate::store::FrameBuilder;

/// A stretch of several cells that takes longer is broken off, and its cells are taken one at a time.
const PATIENCE: Duration = Duration::from_millis(500);
const FIRST_SAVE: Duration = Duration::from_millis(250);
const LONGEST_BETWEEN_SAVES: Duration = Duration::from_secs(60);

/// What lasts from column to column of a stretch.
pub(super) struct Watch<'a, 'b> {
    shared: &'a Shared<'a>,
    assignment: &'b mut Assignment<'a>,
    /// The records of the assignment that are not yet in the journal.
    unsaved: &'b mut FrameBuilder,
    /// The cell, if the stretch is only one.
    lone_cell: Option<u64>,
    started: Instant,
    next_save: Instant,
    is_announced: bool,
    pub is_broken_off: bool,
    /// Files of progress, each with the index of its job's state.
    pub files: Vec<(usize, PathBuf)>,
    pub error: Option<Error>,
}

impl<'a, 'b> Watch<'a, 'b> {
    pub fn new(
        shared: &'a Shared<'a>,
        assignment: &'b mut Assignment<'a>,
        unsaved: &'b mut FrameBuilder,
        lone_cell: Option<u64>,
    ) -> Self {
        let started = Instant::now();
        let (next_save, files) = (started + FIRST_SAVE, Vec::new());
        Self {
            shared,
            assignment,
            unsaved,
            lone_cell,
            started,
            next_save,
            is_announced: false,
            is_broken_off: false,
            files,
            error: None,
        }
    }

    pub fn stop_flag(&self) -> Arc<AtomicBool> {
        self.shared.monitor.stop_flag()
    }

    fn keep(&mut self, result: Result<()>) {
        self.error = self.error.take().or(result.err());
    }
}

impl Drop for Watch<'_, '_> {
    fn drop(&mut self) {
        if let Some(cell) = self.lone_cell.filter(|_| self.is_announced) {
            self.shared.monitor.running().retain(|job| job.cell != cell);
        }
    }
}

pub(super) struct Supervisor<'s, 'a, 'b> {
    pub watch: &'s mut Watch<'a, 'b>,
    pub stretch: &'s Stretch,
    pub series: &'s Series<'a>,
    pub column: usize,
    /// The stretch's own, which it has lent.
    pub states: &'s mut [State],
    /// Findings whose measures are still to be taken, each with the index of its job.
    pub unmeasured: Vec<(usize, Finding)>,
}

impl Supervisor<'_, '_, '_> {
    fn number_text(&self, index: usize) -> String {
        let (job, inputs) = (&self.stretch.jobs[index], &self.watch.shared.experiment.inputs);
        let index = self.stretch.point(job);
        inputs.spell(Point { index, values: &inputs.values(index) }, Some(&job.number), &self.series.prime)
    }

    /// For people.
    pub fn describe(&self, index: usize) -> String {
        self.series.describe(&self.number_text(index))
    }

    fn name(&self, index: usize) -> String {
        self.series.search_name(&self.stretch.jobs[index].number, &self.number_text(index))
    }

    fn note_file(&mut self, index: usize, path: PathBuf) {
        let file = (index * self.stretch.columns + self.column, path);
        if !self.watch.files.contains(&file) {
            self.watch.files.push(file);
        }
    }
}

impl Watcher for Supervisor<'_, '_, '_> {
    #[inline]
    fn found(&mut self, index: usize, finding: Finding) {
        if self.series.needs_expansion(&self.stretch.jobs[index].number, finding.outcome) {
            return self.unmeasured.push((index, finding));
        }
        // With nothing to drop there, the record is built in place.
        if let state @ State::Wanted = &mut self.states[index * self.stretch.columns + self.column] {
            *state = State::Computed(self.series.bare_record(&self.stretch.jobs[index].number, &finding));
        }
    }

    fn check(&mut self, index: usize) -> Signal {
        let (now, shared) = (Instant::now(), self.watch.shared);
        let (elapsed, saves) = (now - self.watch.started, shared.journal.is_some());
        self.watch.is_broken_off = self.watch.lone_cell.is_none() && elapsed > PATIENCE;
        if shared.should_stop() || self.watch.is_broken_off || self.watch.error.is_some() {
            return if saves && elapsed > FIRST_SAVE / 25 { Signal::SaveAndStop } else { Signal::Stop };
        }
        let Some(cell) = self.watch.lone_cell else { return Signal::Go };
        self.watch.assignment.tend(1, now);
        if now < self.watch.next_save {
            return Signal::Go;
        }
        if !std::mem::replace(&mut self.watch.is_announced, true) {
            shared.monitor.running().push(LongJob { cell, name: self.describe(index), started: self.watch.started });
            let saved = shared.save(self.watch.unsaved);
            self.watch.keep(saved);
        }
        self.watch.next_save = now + (elapsed / 4).clamp(FIRST_SAVE, LONGEST_BETWEEN_SAVES);
        if saves { Signal::Save } else { Signal::Go }
    }

    fn save(&mut self, index: usize, progress: Vec<u8>) {
        let saved =
            self.watch.shared.searches.save(&self.name(index), &progress).map(|path| self.note_file(index, path));
        self.watch.keep(saved);
        // A huge state must not spend its time on being saved. Ten times a slow disk's 50 MB/s.
        self.watch.next_save += Duration::from_nanos(200 * progress.len() as u64);
    }

    fn load(&mut self, index: usize) -> Option<Vec<u8>> {
        let (shared, number) = (self.watch.shared, &self.stretch.jobs[index].number);
        if let Some(doubted) =
            shared.searches.find(|| self.series.doubted_search_name(number, || self.number_text(index)))
        {
            shared.monitor.notices.say(SEARCH_REDONE);
            shared.searches.remove(&doubted);
        }
        let path = shared.searches.find(|| Some(self.name(index)))?;
        let progress = std::fs::read(&path).ok();
        self.note_file(index, path);
        progress
    }
}
