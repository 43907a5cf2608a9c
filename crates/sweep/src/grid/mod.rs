//! The grid of (prime, input, column) cells, numbered in the order of jobs.csv. A cell need not be a job.

mod inputs;
mod integers;
mod shard;
mod squarefree;

pub(crate) use self::inputs::{Family, Input, Inputs, Listed, Subject};
pub(crate) use self::integers::{Integer, Integers, random_below};
pub use self::shard::Shard;
pub(crate) use self::squarefree::LARGEST_SQUAREFREE;
use crate::Experiment;

pub(crate) const LARGEST_GRID: u64 = 1_000_000_000_000;

/// The indices of a cell.
#[derive(Clone, Copy)]
pub(crate) struct Cell {
    pub prime: usize,
    pub input: u64,
    pub column: usize,
}

impl Experiment {
    pub(crate) fn cells_per_prime(&self) -> u64 {
        self.inputs.len() * self.columns.len() as u64
    }

    pub(crate) fn grid_size(&self) -> u64 {
        self.primes.len() as u64 * self.cells_per_prime()
    }

    pub(crate) fn cell(&self, number: u64) -> Cell {
        let (columns, within) = (self.columns.len() as u64, number % self.cells_per_prime());
        Cell {
            prime: (number / self.cells_per_prime()) as usize,
            input: within / columns,
            column: (within % columns) as usize,
        }
    }
}
