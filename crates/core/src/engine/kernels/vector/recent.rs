//! The keys that the vector has written lately, in a ring. Most searches end before any of theirs is overwritten.

use super::{Row, WIDTH};

/// Enough for most periods of a small radicand, and few enough to stay in the cache.
const FEWEST_ROWS: usize = 256;

#[derive(Default)]
pub(crate) struct Recent {
    /// Their number is a power of 2.
    rows: Vec<Row>,
    /// The rows finished so far, overwritten ones too.
    pub count: usize,
}

impl Recent {
    /// Empties it, with room for at least this many rows.
    pub fn reset(&mut self, rows: usize) {
        self.rows.resize(rows.next_power_of_two().max(FEWEST_ROWS), [[0; WIDTH]; 2]);
        self.count = 0;
    }

    pub fn capacity(&self) -> usize {
        self.rows.len()
    }

    /// The row that comes after the finished ones.
    #[inline(always)]
    pub fn next_row(&mut self) -> &mut Row {
        let place = self.place(self.count);
        &mut self.rows[place]
    }

    #[inline(always)]
    pub fn key(&self, row: usize, lane: usize) -> (i64, i64) {
        debug_assert!(row < self.count && self.count - row <= self.capacity(), "the row is still there");
        let [P, Q] = &self.rows[self.place(row)];
        (P[lane].into(), Q[lane].into())
    }

    #[inline(always)]
    fn place(&self, row: usize) -> usize {
        row & self.rows.len().wrapping_sub(1)
    }
}
