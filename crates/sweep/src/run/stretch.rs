//! Consecutive cells of one prime: their numbers, and what is known of each.

use std::ops::Range;

use padic_cf_core::{Number, Prime};

use crate::error::{Error, Result, excerpt};
use crate::experiment::Experiment;
use crate::grid::Cursor;
use crate::job::Record;

pub(super) enum State {
    /// It is outside the stretch, or its column passes over the prime.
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

/// With no error, the cursor's point has more jobs than places.
type Made = std::result::Result<(), Option<padic_cf_core::Error>>;

/// Its buffers serve one stretch after another.
#[derive(Default)]
pub(super) struct Stretch {
    first_point: u64,
    /// The cell of the first point's first place and column.
    first_cell: u64,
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
    pub fn fill(
        &mut self,
        experiment: &Experiment,
        cursor: &mut Cursor,
        prime: &Prime,
        cells: &Range<u64>,
    ) -> Result<()> {
        let inputs = &experiment.inputs;
        (self.places, self.columns) = (inputs.per_point(), experiment.columns.len());
        let per_point = self.places * self.columns as u64;
        let within = cells.start % experiment.cells_per_prime();
        (self.first_point, self.first_cell) = (within / per_point, cells.start - within % per_point);
        let points = (cells.end - self.first_cell).div_ceil(per_point);
        let (mut jobs, mut states) = (std::mem::take(&mut self.jobs), std::mem::take(&mut self.states));
        let made = match cursor.has_only_members() {
            true => self.write_members(points as u32, cursor, prime, &mut jobs),
            false => self.push_numbers(points as u32, cursor, prime, &mut jobs),
        };
        made.map_err(|error| {
            let job = format!("{} and p = {prime}", excerpt(&inputs.spell(cursor.point(), None, prime)));
            match error {
                Some(error) => failure(error, &job),
                None => Error::Failed(format!("{job} has more roots than its formula shows; write it with root(f)")),
            }
        })?;
        states.clear();
        states.resize_with(jobs.len() * self.columns, || State::Wanted);
        // Only the first and the last point can reach beyond the cells.
        let ends = (0..jobs.len()).take(self.places as usize).chain((0..jobs.len()).rev().take(self.places as usize));
        for (index, column) in ends.flat_map(|index| (0..self.columns).map(move |column| (index, column))) {
            if !cells.contains(&self.cell(&jobs[index], column)) {
                states[index * self.columns + column] = State::Elsewhere;
            }
        }
        for column in (0..self.columns).filter(|&column| !experiment.columns[column].takes(prime.get())) {
            states.iter_mut().skip(column).step_by(self.columns).for_each(|state| *state = State::Elsewhere);
        }
        (self.jobs, self.states) = (jobs, states);
        Ok(())
    }

    /// Overwrites the last stretch's numbers, which is faster than making new ones.
    fn write_members(&self, points: u32, cursor: &mut Cursor, prime: &Prime, jobs: &mut Vec<Job>) -> Made {
        let (zero, mut count) = (Number::rational(0.into(), 1.into(), prime)?, 0);
        if jobs.first().is_some_and(|job| job.number.prime() != prime) {
            jobs.clear();
        }
        for point in 0..points {
            cursor.move_to(self.first_point + u64::from(point));
            if count == jobs.len() {
                jobs.push(Job { number: zero.clone(), point, place: 0 });
            }
            let job = &mut jobs[count];
            job.point = point;
            count += usize::from(cursor.write_member(&mut job.number)?);
        }
        jobs.truncate(count);
        Ok(())
    }

    fn push_numbers(&self, points: u32, cursor: &mut Cursor, prime: &Prime, jobs: &mut Vec<Job>) -> Made {
        jobs.clear();
        for point in 0..points {
            cursor.move_to(self.first_point + u64::from(point));
            let mut places = 0..;
            cursor.numbers(prime, &mut |number| jobs.push(Job { number, point, place: places.next().unwrap_or(0) }))?;
            if u64::from(places.start) > self.places {
                return Err(None);
            }
        }
        Ok(())
    }

    /// The index of a job's point.
    #[inline]
    pub fn point(&self, job: &Job) -> u64 {
        self.first_point + u64::from(job.point)
    }

    #[inline]
    pub fn cell(&self, job: &Job, column: usize) -> u64 {
        self.first_cell
            + (u64::from(job.point) * self.places + u64::from(job.place)) * self.columns as u64
            + column as u64
    }
}
