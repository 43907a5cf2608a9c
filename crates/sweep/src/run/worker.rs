//! One thread's work: finding or computing the record of each job in a batch.

use std::ops::Range;
use std::time::{Duration, Instant};

use padic_cf_core::{Prime, Searcher};

use super::Shared;
use crate::error::{Error, Result, excerpt};
use crate::grid::{Family, Input, Subject};
use crate::job::{Record, Series};
use crate::store::{Cursor, FrameBuilder};
use crate::tables::{JobRows, Tally};

/// What a batch yields.
#[derive(Default)]
pub(super) struct Piece {
    pub cells: Range<u64>,
    pub rows: Vec<u8>,
    /// For each prime that the batch touches, its index and a tally of each column.
    pub tallies: Vec<(usize, Vec<Tally>)>,
    /// Frames of the records computed here, for the checkpoints.
    pub new_frames: Vec<u8>,
    /// Frames of all records, for a shard file.
    pub all_frames: Vec<u8>,
    pub computed: u64,
    pub reused: u64,
}

/// The cells of a batch that are still this worker's.
struct Batch<'a> {
    shared: &'a Shared<'a>,
    cells: Range<u64>,
    deadline: Instant,
}

impl Batch<'_> {
    /// Shares the cells after the current one with an idle worker, or returns them all once it is time to save.
    fn tend(&mut self) {
        let next = self.cells.end.min(self.cells.start + 1);
        let is_late = Instant::now() > self.deadline;
        if is_late || self.shared.queue.is_wanted() {
            let cut = if is_late { next } else { next.midpoint(self.cells.end) };
            self.shared.queue.give_back(cut..self.cells.end);
            self.cells.end = cut;
        }
    }
}

/// A column's state while the prime stays the same.
struct Lane<'a> {
    series: Series<'a>,
    rows: JobRows,
    tally: Tally,
    name: String,
    stored: Cursor<'a>,
    new: FrameBuilder,
    all: FrameBuilder,
}

impl Lane<'_> {
    fn flush(&mut self, piece: &mut Piece) {
        self.new.finish(&self.name, &mut piece.new_frames);
        self.all.finish(&self.name, &mut piece.all_frames);
    }
}

pub(super) struct Worker<'a> {
    shared: &'a Shared<'a>,
    searcher: Searcher,
    /// Kept between batches for its tables.
    prime: Option<Prime>,
}

impl<'a> Worker<'a> {
    pub fn new(shared: &'a Shared<'a>) -> Self {
        Self { shared, searcher: Searcher::new(), prime: None }
    }

    /// The piece holds whatever was finished, even if there is an error.
    pub fn work(&mut self, cells: Range<u64>) -> (Piece, Result<()>) {
        // Saving less often as the run ages keeps the number of frames, and so the next run's index, small.
        let slice = (self.shared.started.elapsed() / 20).clamp(Duration::from_millis(100), Duration::from_secs(30));
        let mut piece = Piece { cells: cells.start..cells.start, ..Piece::default() };
        let mut batch = Batch { shared: self.shared, cells, deadline: Instant::now() + slice };
        let mut result = Ok(());
        while result.is_ok() && !batch.cells.is_empty() {
            result = self.work_on_prime(&mut batch, &mut piece);
        }
        piece.cells.end = batch.cells.start;
        (piece, result)
    }

    fn work_on_prime(&mut self, batch: &mut Batch, piece: &mut Piece) -> Result<()> {
        let Shared { experiment, index, .. } = *self.shared;
        let prime_index = experiment.cell(batch.cells.start).prime;
        let p = experiment.primes[prime_index];
        let prime = self.prime.take().filter(|prime| prime.get() == p).map_or_else(|| Prime::new(p), Ok);
        let prime = prime.map_err(|error| Error::Failed(error.to_string()))?;
        let lane = |column| {
            let series = Series::new(&prime, column, &experiment.measures);
            let (rows, tally) = (JobRows::new(experiment, &series), Tally::new(experiment));
            Lane {
                series,
                rows,
                tally,
                name: String::new(),
                stored: index.cursor(""),
                new: <_>::default(),
                all: <_>::default(),
            }
        };
        let mut lanes: Vec<_> = experiment.columns.iter().map(lane).collect();
        let result = self.work_on_inputs(&prime, &mut lanes, batch, piece);
        lanes.iter_mut().for_each(|lane| lane.flush(piece));
        piece.tallies.push((prime_index, lanes.into_iter().map(|lane| lane.tally).collect()));
        self.prime = Some(prime);
        result
    }

    fn work_on_inputs(
        &mut self,
        prime: &Prime,
        lanes: &mut [Lane<'a>],
        batch: &mut Batch,
        piece: &mut Piece,
    ) -> Result<()> {
        let Shared { experiment, index, .. } = *self.shared;
        let first = experiment.cell(batch.cells.start);
        let mut family: Option<Family> = None;
        for input_index in first.input..experiment.inputs.len() {
            if self.shared.should_stop() {
                return Err(Error::Interrupted);
            }
            if input_index.is_multiple_of(64) || self.shared.queue.is_wanted() {
                batch.tend();
            }
            if batch.cells.is_empty() {
                break;
            }
            let first_column = if input_index == first.input { first.column } else { 0 };
            let input = experiment.inputs.get(input_index);
            let Some(subject) = input.subject(prime).map_err(|error| failure(error, &input, prime))? else {
                batch.cells.start = batch.cells.end.min(batch.cells.start + (lanes.len() - first_column) as u64);
                continue;
            };
            let (input_family, key) = input.identity();
            if family.as_ref() != Some(&input_family) {
                for lane in lanes.iter_mut() {
                    lane.flush(piece);
                    lane.name = lane.series.name(&input_family);
                    lane.stored = index.cursor(&lane.name);
                }
                family = Some(input_family);
            }
            for lane in &mut lanes[first_column..] {
                if !batch.cells.is_empty() {
                    self.work_on_job((&input, &subject, key), lane, batch, piece)?;
                    batch.cells.start += 1;
                }
            }
        }
        Ok(())
    }

    #[inline]
    fn work_on_job(
        &mut self,
        (input, subject, key): (&Input, &Subject, i64),
        lane: &mut Lane,
        batch: &mut Batch,
        piece: &mut Piece,
    ) -> Result<()> {
        let shared = self.shared;
        let record = if let Some(record) = lane.stored.find(key)? {
            piece.reused += 1;
            record
        } else {
            let record = self.compute(input, subject, &lane.series, batch)?;
            if shared.journal.is_some() {
                lane.new.push(key, &record);
            }
            piece.computed += 1;
            record
        };
        if shared.is_shard {
            lane.all.push(key, &record);
            return Ok(());
        }
        lane.tally.add_job(&record, shared.experiment);
        if shared.experiment.write_jobs.includes(record.outcome) {
            lane.rows.write(input, &record, &mut piece.rows);
        }
        Ok(())
    }

    #[inline]
    fn compute(&mut self, input: &Input, subject: &Subject, series: &Series, batch: &mut Batch) -> Result<Record> {
        let shared = self.shared;
        if let Some(split) = shared.merging {
            let shard = split.holding(batch.cells.start, shared.experiment.grid_size());
            return Err(Error::BadInput(format!(
                "the file of shard {shard} is damaged or cut short; copy or run it again"
            )));
        }
        let should_stop = || {
            batch.tend();
            shared.should_stop()
        };
        series.compute(subject, &mut self.searcher, should_stop).map_err(|error| failure(error, input, &series.prime))
    }
}

#[cold]
fn failure(error: padic_cf_core::Error, input: &Input, prime: &Prime) -> Error {
    match error {
        padic_cf_core::Error::Interrupted => Error::Interrupted,
        _ => Error::Failed(format!("the job for {} and p = {prime} failed: {error}", excerpt(&input.to_string()))),
    }
}
