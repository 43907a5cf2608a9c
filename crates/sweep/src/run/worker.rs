//! One thread's work: finding or computing the record of each job in a batch.

use std::ops::Range;

use padic_cf_core::{Prime, Searcher};

use super::Shared;
use super::batch::Batch;
use super::lookahead::Lookahead;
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

/// A column's state while the prime stays the same.
struct Track<'a> {
    series: Series<'a>,
    lookahead: Lookahead,
    rows: JobRows,
    tally: Tally,
    name: String,
    stored: Cursor<'a>,
    new: FrameBuilder,
    all: FrameBuilder,
}

impl Track<'_> {
    fn flush(&mut self, piece: &mut Piece) {
        self.new.finish(&self.name, &mut piece.new_frames);
        self.all.finish(&self.name, &mut piece.all_frames);
    }
}

struct Job<'a> {
    input_index: u64,
    input: &'a Input<'a>,
    subject: &'a Subject,
    key: i64,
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
        let mut piece = Piece { cells: cells.start..cells.start, ..Piece::default() };
        let mut batch = Batch::new(&self.shared.queue, cells, self.shared.started.elapsed());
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
        let track = |column| {
            let series = Series::new(&prime, column, &experiment.measures);
            let (rows, tally) = (JobRows::new(experiment, &series), Tally::new(experiment));
            Track {
                lookahead: Lookahead::new(&series),
                series,
                rows,
                tally,
                name: String::new(),
                stored: index.cursor(""),
                new: <_>::default(),
                all: <_>::default(),
            }
        };
        let mut tracks: Vec<_> = experiment.columns.iter().map(track).collect();
        let result = self.work_on_inputs(&prime, &mut tracks, batch, piece);
        tracks.iter_mut().for_each(|track| track.flush(piece));
        piece.tallies.push((prime_index, tracks.into_iter().map(|track| track.tally).collect()));
        self.prime = Some(prime);
        result
    }

    fn work_on_inputs(
        &mut self,
        prime: &Prime,
        tracks: &mut [Track<'a>],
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
                // Screened jobs stay here, or that work would be done twice.
                let screened = tracks.iter().map(|track| track.lookahead.reach(input_index)).max().unwrap_or(0);
                batch.tend(screened * tracks.len() as u64 + 1);
            }
            if batch.cells.is_empty() {
                break;
            }
            let first_column = if input_index == first.input { first.column } else { 0 };
            let input = experiment.inputs.get(input_index);
            let Some(subject) = input.subject(prime).map_err(|error| failure(error, &input, prime))? else {
                batch.cells.start = batch.cells.end.min(batch.cells.start + (tracks.len() - first_column) as u64);
                continue;
            };
            let (input_family, key) = input.identity();
            if family.as_ref() != Some(&input_family) {
                for track in tracks.iter_mut() {
                    track.flush(piece);
                    track.name = track.series.name(&input_family);
                    track.stored = index.cursor(&track.name);
                }
                family = Some(input_family);
            }
            for track in &mut tracks[first_column..] {
                if !batch.cells.is_empty() {
                    self.work_on_job(&Job { input_index, input: &input, subject: &subject, key }, track, batch, piece)?;
                    batch.cells.start += 1;
                }
            }
        }
        Ok(())
    }

    #[inline]
    fn work_on_job(&mut self, job: &Job, track: &mut Track, batch: &mut Batch, piece: &mut Piece) -> Result<()> {
        let shared = self.shared;
        let record = if let Some(record) = track.stored.find(job.key)? {
            piece.reused += 1;
            record
        } else {
            let record = self.compute(job, track, batch)?;
            if shared.journal.is_some() {
                track.new.push(job.key, &record);
            }
            piece.computed += 1;
            record
        };
        if shared.is_shard {
            track.all.push(job.key, &record);
            return Ok(());
        }
        track.tally.add_job(&record, shared.experiment);
        if shared.experiment.write_jobs.includes(record.outcome) {
            track.rows.write(job.input, &record, &mut piece.rows);
        }
        Ok(())
    }

    #[inline]
    fn compute(&mut self, job: &Job, track: &mut Track, batch: &mut Batch) -> Result<Record> {
        let shared = self.shared;
        if let Some(split) = shared.merging {
            let shard = split.holding(batch.cells.start, shared.experiment.grid_size());
            return Err(Error::BadInput(format!(
                "the file of shard {shard} is damaged or cut short; copy or run it again"
            )));
        }
        let (Track { series, lookahead, .. }, experiment) = (track, shared.experiment);
        let ahead = || (batch.cells.end - batch.cells.start).div_ceil(experiment.columns.len() as u64);
        let upcoming = || job.input_index..experiment.inputs.len().min(job.input_index + ahead());
        let screened = lookahead.outcome(upcoming, &experiment.inputs, series, &mut self.searcher);
        let should_stop = || {
            batch.tend(1);
            shared.should_stop()
        };
        series
            .compute(job.subject, screened, &mut self.searcher, should_stop)
            .map_err(|error| failure(error, job.input, &series.prime))
    }
}

#[cold]
fn failure(error: padic_cf_core::Error, input: &Input, prime: &Prime) -> Error {
    match error {
        padic_cf_core::Error::Interrupted => Error::Interrupted,
        _ => Error::Failed(format!("the job for {} and p = {prime} failed: {error}", excerpt(&input.to_string()))),
    }
}
