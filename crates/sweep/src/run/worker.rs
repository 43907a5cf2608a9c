//! One thread's work: finding or computing the record of each job in an assignment, a stretch at a time.

use std::ops::Range;
use std::sync::atomic::Ordering::Relaxed;
use std::time::{Duration, Instant};

use padic_cf_core::{Prime, Searcher, Signal, Watcher, interruptible};

use super::Shared;
use super::assignment::Assignment;
use super::stretch::{State, Stretch, failure};
use super::supervisor::{Supervisor, Watch};
use crate::error::{Error, Result};
use crate::grid::Cursor;
use crate::job::Series;
use crate::job::faults::JOBS_REDONE;
use crate::notices::locked;
use crate::store::{Finder, Found, FrameBuilder};
use crate::tables::{JobRows, Tally};

/// Stretches double while they take less than this, and halve if they take four times as long.
const STRETCH_TIME: Duration = Duration::from_millis(60);
const MOST_INPUTS: u64 = 4096;

/// What an assignment yields.
#[derive(Default)]
pub(super) struct Piece {
    pub cells: Range<u64>,
    pub rows: Vec<u8>,
    /// For each prime that it touches, its index and a tally of each column.
    pub tallies: Vec<(usize, Vec<Tally>)>,
    /// Its records, for a shard file.
    pub frame: FrameBuilder,
    pub computed: u64,
    pub reused: u64,
}

/// What stays the same while the prime does.
struct OnePrime<'a> {
    index: usize,
    series: Vec<Series<'a>>,
    rows: Vec<JobRows<'a>>,
    finder: Finder<'a>,
}

impl<'a> OnePrime<'a> {
    fn new(shared: &'a Shared<'a>, index: usize, last: Option<Self>) -> Result<Self> {
        let experiment = shared.experiment;
        let prime = Prime::new(experiment.primes[index]).map_err(|error| Error::Failed(error.to_string()))?;
        let series: Vec<_> =
            experiment.columns.iter().map(|column| Series::new(&prime, column, &experiment.measures)).collect();
        let rows = series.iter().map(|series| JobRows::new(experiment, series)).collect();
        let mut finder = last.map_or_else(|| shared.stored.finder(), |last| last.finder);
        finder.move_to(&series);
        Ok(Self { index, finder, series, rows })
    }
}

pub(super) struct Worker<'a> {
    shared: &'a Shared<'a>,
    searcher: Searcher,
    prime: Option<OnePrime<'a>>,
    cursor: Cursor<'a>,
    stretch: Stretch,
    /// The cells of the next stretch.
    width: u64,
    /// The jobs of a column that are to be searched.
    wanted: Vec<usize>,
    /// The length of the last assignment's rows.
    row_bytes: usize,
    /// The records not yet in the journal.
    unsaved: FrameBuilder,
}

impl<'a> Worker<'a> {
    pub fn new(shared: &'a Shared<'a>) -> Self {
        Self {
            shared,
            searcher: Searcher::new(),
            prime: None,
            cursor: Cursor::new(&shared.experiment.inputs),
            stretch: Stretch::default(),
            width: 1,
            wanted: Vec::new(),
            row_bytes: 0,
            unsaved: <_>::default(),
        }
    }

    /// Whatever is finished goes to the journal, even if there is an error.
    pub fn work(&mut self, cells: Range<u64>) -> Result<Piece> {
        let mut piece = Piece {
            cells: cells.clone(),
            // With one size for many assignments, the allocator gives the same pages again.
            rows: Vec::with_capacity((self.row_bytes + self.row_bytes / 8).next_power_of_two()),
            ..Piece::default()
        };
        let mut assignment = Assignment::new(&self.shared.queue, cells, self.shared.started.elapsed());
        let mut result = Ok(());
        while result.is_ok() && !assignment.cells.is_empty() {
            result = self.work_on_stretch(&mut assignment, &mut piece);
        }
        (piece.cells.end, self.row_bytes) = (assignment.cells.start, piece.rows.len());
        self.shared.save(&mut self.unsaved).and(result).map(|()| piece)
    }

    fn work_on_stretch(&mut self, assignment: &mut Assignment<'a>, piece: &mut Piece) -> Result<()> {
        let (shared, experiment, started) = (self.shared, self.shared.experiment, Instant::now());
        if shared.should_stop() {
            return Err(Error::Interrupted);
        }
        assignment.tend(u64::from(assignment.cells.start == piece.cells.start), started);
        if assignment.cells.is_empty() {
            return Ok(());
        }
        let (start, per_prime) = (assignment.cells.start, experiment.cells_per_prime());
        let (index, cells) = (
            (start / per_prime) as usize,
            start..assignment.cells.end.min(start + self.width).min((start / per_prime + 1) * per_prime),
        );
        let mut prime = match self.prime.take() {
            Some(prime) if prime.index == index => prime,
            last => OnePrime::new(shared, index, last)?,
        };
        self.stretch.fill(experiment, &mut self.cursor, &prime.series[0].prime, &cells)?;
        let looked_up = interruptible(&shared.monitor.stop_flag(), || Ok(self.look_up(&mut prime)));
        looked_up.unwrap_or(Err(Error::Interrupted))?;

        let mut watch = Watch::new(shared, assignment, &mut self.unsaved, (cells.end == start + 1).then_some(start));
        let (searcher, stretch, wanted) = (&mut self.searcher, &mut self.stretch, &mut self.wanted);
        let mut columns = prime.series.iter().enumerate();
        let result =
            columns.try_for_each(|(column, series)| compute(searcher, stretch, wanted, &mut watch, column, series));
        let (result, is_broken_off, files) =
            (watch.error.take().map_or(result, Err), watch.is_broken_off, std::mem::take(&mut watch.files));
        drop(watch);
        let finished: Vec<_> =
            files.into_iter().filter(|(state, _)| !matches!(self.stretch.states[*state], State::Wanted)).collect();

        if result.is_ok() {
            self.emit(&mut prime, piece);
            assignment.cells.start = cells.end;
            self.adapt_width(cells.end - start, started.elapsed());
        } else {
            self.put_by()?;
            self.width = 1;
        }
        if !finished.is_empty() {
            shared.save(&mut self.unsaved)?;
            shared.journal.as_ref().map_or(Ok(()), |journal| locked(journal).sync())?;
            finished.iter().for_each(|(_, path)| shared.searches.remove(path));
        }
        self.prime = Some(prime);
        result.or_else(|error| if is_broken_off && matches!(error, Error::Interrupted) { Ok(()) } else { Err(error) })
    }

    fn adapt_width(&mut self, used: u64, time: Duration) {
        if time > 4 * STRETCH_TIME {
            self.width = (used / 2).max(1);
        } else if time < STRETCH_TIME && 2 * used > self.width {
            self.width = (2 * self.width).min(MOST_INPUTS * self.stretch.columns as u64);
        }
    }

    fn look_up(&mut self, prime: &mut OnePrime) -> Result<()> {
        let (shared, stretch) = (self.shared, &mut self.stretch);
        let mut put_by = shared.has_put_by.load(Relaxed).then(|| shared.put_by());
        if prime.finder.is_empty && put_by.is_none() && shared.merging.is_none() {
            return Ok(());
        }
        let mut states = std::mem::take(&mut stretch.states);
        for (job, states) in stretch.jobs.iter().zip(states.chunks_mut(stretch.columns)) {
            for (column, state) in states.iter_mut().enumerate().filter(|(_, state)| matches!(state, State::Wanted)) {
                let cell = stretch.cell(job, column);
                if let Some(record) = put_by.as_mut().and_then(|records| records.remove(&cell)) {
                    *state = State::Saved(record);
                    continue;
                }
                let (point, series) = (self.cursor.move_to(stretch.point(job)), &prime.series[column]);
                match prime.finder.find(point, job.place.into(), column, series, &job.number)? {
                    Found::Record(mut record) => {
                        let tested = series.test(&mut record, &job.number, || shared.should_stop());
                        tested.map_err(|error| failure(error, "a stored record"))?;
                        *state = State::Reused(record);
                    }
                    Found::Doubted => shared.monitor.notices.say(JOBS_REDONE),
                    Found::Nothing => shared.merging.map_or(Ok(()), |short_shard| Err(short_shard(cell)))?,
                }
            }
        }
        put_by.inspect(|records| shared.has_put_by.store(!records.is_empty(), Relaxed));
        stretch.states = states;
        Ok(())
    }

    /// Passes a finished stretch to the journal and the piece.
    fn emit(&mut self, prime: &mut OnePrime, piece: &mut Piece) {
        let (shared, experiment, stretch) = (self.shared, self.shared.experiment, &self.stretch);
        if piece.tallies.last().is_none_or(|(index, _)| *index != prime.index) {
            piece.tallies.push((prime.index, vec![Tally::new(experiment); stretch.columns]));
        }
        let Some((_, tallies)) = piece.tallies.last_mut() else { return };
        for (job, states) in stretch.jobs.iter().zip(stretch.states.chunks(stretch.columns)) {
            for (column, state) in states.iter().enumerate() {
                let (State::Reused(record) | State::Computed(record) | State::Saved(record)) = state else { continue };
                *if let State::Reused(_) = state { &mut piece.reused } else { &mut piece.computed } += 1;
                if matches!(state, State::Computed(_)) && shared.journal.is_some() {
                    self.unsaved.push(stretch.cell(job, column) as i64, record);
                }
                shared.observer.inspect(|observe| observe(&job.number, column, record));
                if shared.is_shard {
                    piece.frame.push(stretch.cell(job, column) as i64, record);
                    continue;
                }
                tallies[column].add_job(record, experiment);
                if experiment.write_jobs.includes(record.outcome) {
                    prime.rows[column].write(
                        self.cursor.move_to(stretch.point(job)),
                        &job.number,
                        record,
                        &mut piece.rows,
                    );
                }
            }
        }
    }

    /// Keeps what an unfinished stretch has computed, for the journal and for whoever takes its cells next.
    fn put_by(&mut self) -> Result<()> {
        let (shared, mut states) = (self.shared, self.stretch.states.iter());
        let mut records = shared.put_by();
        for job in &self.stretch.jobs {
            for (column, state) in states.by_ref().take(self.stretch.columns).enumerate() {
                let (State::Computed(record) | State::Saved(record)) = state else { continue };
                if matches!(state, State::Computed(_)) {
                    self.unsaved.push(self.stretch.cell(job, column) as i64, record);
                }
                records.insert(self.stretch.cell(job, column), record.clone());
            }
        }
        shared.has_put_by.store(!records.is_empty(), Relaxed);
        drop(records);
        shared.save(&mut self.unsaved)
    }
}

/// Computes the wanted records of one column.
fn compute<'a>(
    searcher: &mut Searcher,
    stretch: &mut Stretch,
    wanted: &mut Vec<usize>,
    watch: &mut Watch<'a, '_>,
    column: usize,
    series: &Series<'a>,
) -> Result<()> {
    let mut states = std::mem::take(&mut stretch.states);
    wanted.clear();
    wanted.extend(
        (0..stretch.jobs.len()).filter(|index| matches!(states[index * stretch.columns + column], State::Wanted)),
    );
    let mut supervisor = Supervisor { watch, stretch, series, column, states: &mut states, unmeasured: Vec::new() };
    let mut waiting = wanted.iter();
    let numbers = waiting.by_ref().map(|&index| (index, &stretch.jobs[index].number));
    let searched = searcher.search_all(numbers, &series.query(), &mut supervisor);
    let last = wanted[..wanted.len() - waiting.len()].last().copied().unwrap_or(0);
    let mut result = searched.map_err(|error| failure(error, &supervisor.describe(last)));
    for (index, finding) in std::mem::take(&mut supervisor.unmeasured) {
        let stop = supervisor.watch.stop_flag();
        let mut should_stop = || matches!(supervisor.check(index), Signal::Stop | Signal::SaveAndStop);
        let record = match should_stop() {
            true => Err(padic_cf_core::Error::Interrupted),
            false => interruptible(&stop, || series.record(&stretch.jobs[index].number, finding, &mut should_stop)),
        };
        match record {
            Ok(record) => supervisor.states[index * stretch.columns + column] = State::Computed(record),
            Err(error) => {
                result = result.and(Err(failure(error, &supervisor.describe(index))));
                break;
            }
        }
    }
    stretch.states = states;
    result
}
