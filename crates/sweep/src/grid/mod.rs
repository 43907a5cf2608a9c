//! The grid of (prime, input, column) cells, numbered in the order of jobs.csv. A cell need not be a job.

mod coprime;
mod cursor;
mod inputs;
mod integers;
mod shard;
mod squarefree;

pub(crate) use self::cursor::Cursor;
pub(crate) use self::inputs::{Inputs, Listed, Point, Source, Variable};
pub(crate) use self::integers::{Integers, random_below};
pub use self::shard::Shard;
pub(crate) use self::squarefree::LARGEST_SQUAREFREE;

pub(crate) const LARGEST_GRID: u64 = 1_000_000_000_000;
