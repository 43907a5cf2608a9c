//! Consecutive cells of one prime: their numbers, and what is known of each.

use std::ops::Range;

use padic_cf_core::{BigInt, Number, Prime};

use crate::error::{Error, Result, excerpt};
use crate::experiment::Experiment;
use crate::grid::Point;
use crate::job::Record;

pub(super) enum State {
    /// It is outside the stretch.
    Elsewhere,
    Wanted,
    Reused(Record),
    Computed(Record),
    /// Computed, and in the journal already.
    Saved(Record),
}

/// A number that is a job.
pub(super) struct Job {
    pub number: Number,
    /// Its point, counted from the stretch's first, and its place there.
    point: u32,
    pub place: u32,
}

/// Its buffers serve one stretch after another.
#[derive(Default)]
pub(super) struct Stretch {
    first_point: u64,
    /// The cell of the first point's first place and column.
    first_cell: u64,
    values: Vec<BigInt>,
    variables: usize,
    places: u64,
    pub columns: usize,
    pub jobs: Vec<Job>,
    /// For each job, one for each column.
    pub states: Vec<State>,
}

#[cold]
pub(super) fn failure(error: padic_cf_core::Error, job: &str) -> Error {
    match error {
        padic_cf_core::Error::Interrupted => Error::Interrupted,
        _ => Error::Failed(format!("the job for {job} failed: {error}")),
    }
}

impl Stretch {
    pub fn fill(&mut self, experiment: &Experiment, prime: &Prime, cells: &Range<u64>) -> Result<()> {
        let inputs = &experiment.inputs;
        (self.variables, self.places, self.columns) =
            (inputs.variables.len(), inputs.per_point(), experiment.columns.len());
        let per_point = self.places * self.columns as u64;
        let within = cells.start % experiment.cells_per_prime();
        (self.first_point, self.first_cell) = (within / per_point, cells.start - within % per_point);
        let points = (cells.end - self.first_cell).div_ceil(per_point);
        inputs.fill_values(self.first_point, points, &mut self.values);
        let mut jobs = std::mem::take(&mut self.jobs);
        jobs.clear();
        for offset in 0..points as u32 {
            let (point, first) = (self.point_at(offset), jobs.len());
            let result = inputs.numbers(point, prime, |number| {
                jobs.push(Job { number, point: offset, place: (jobs.len() - first) as u32 })
            });
            let job = || format!("{} and p = {prime}", excerpt(&inputs.spell(point, None, prime)));
            result.map_err(|error| failure(error, &job()))?;
            if (jobs.len() - first) as u64 > self.places {
                return Err(Error::Failed(format!(
                    "{} has more roots than its formula shows; write it with root(f)",
                    job()
                )));
            }
        }
        self.states.clear();
        for job in &jobs {
            let first = self.cell(job, 0);
            let state = |cell| if cells.contains(&cell) { State::Wanted } else { State::Elsewhere };
            self.states.extend((first..first + self.columns as u64).map(state));
        }
        self.jobs = jobs;
        Ok(())
    }

    #[inline]
    fn point_at(&self, offset: u32) -> Point<'_> {
        Point {
            index: self.first_point + u64::from(offset),
            values: &self.values[offset as usize * self.variables..][..self.variables],
        }
    }

    #[inline]
    pub fn point(&self, job: &Job) -> Point<'_> {
        self.point_at(job.point)
    }

    #[inline]
    pub fn cell(&self, job: &Job, column: usize) -> u64 {
        self.first_cell
            + (u64::from(job.point) * self.places + u64::from(job.place)) * self.columns as u64
            + column as u64
    }
}
