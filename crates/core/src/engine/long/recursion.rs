//! The recursion of the long kernel, as in half-gcd.
//!
//! A view is a [`Window`] of many limbs. Half of it decides the first half of the steps; their matrix, applied
//! to the whole, leaves a view of half the length, which decides the rest.

use crate::engine::course::{Course, Sink};
use crate::engine::long::radix::{Digits, Radix, slice};
use crate::engine::tables::Tables;
use crate::engine::window::real::High;
use crate::engine::window::{Buffer, Window};

/// Views up to this many limbs are worked through one window at a time.
const LEAF_LIMBS: usize = 48;
/// What `Radix::transform` takes.
const ENTRY_LIMIT: u64 = 1 << 39;
/// Limbs beyond the half that a half view keeps, to make up for what rounding to limbs loses.
const MARGIN: usize = 4;

pub(crate) type Column = [Digits; 2];

pub(crate) fn borrow(column: &Column) -> [&[i32]; 2] {
    [&column[0], &column[1]]
}

pub(crate) fn length(column: &[Digits]) -> usize {
    column.iter().map(Vec::len).max().unwrap_or(0)
}

pub(crate) struct View {
    /// p^slack·(X, Y) modulo B^limbs.
    low: Column,
    limbs: usize,
    slack: u32,
    /// (X, Y) as real numbers at any scale, each within B^noise of the truth. Empty if no floor uses the trace.
    high: Column,
    noise: usize,
}

/// (X, Y) becomes matrix·(X, Y)/p^(2·exponent).
#[derive(Clone)]
pub(crate) struct Run {
    pub columns: [Column; 2],
    pub exponent: u64,
    pub steps: u64,
}

impl Run {
    pub fn rows(&self) -> [[&[i32]; 2]; 2] {
        [0, 1].map(|row| [&self.columns[0][row][..], &self.columns[1][row][..]])
    }

    pub fn length(&self) -> usize {
        length(self.columns.as_flattened())
    }
}

impl View {
    /// Keeps `limbs` limbs at the bottom of `low`, and a few more at the top of `high`.
    pub fn new(low: [&[i32]; 2], limbs: usize, high: [&[i32]; 2], noise: usize) -> Self {
        // Dropping more than the noise leaves an error below 1.
        let start = high[0].len().max(high[1].len()).saturating_sub(limbs + 2 * MARGIN).max(noise + 1);
        let high = high.map(|digits| slice(digits, start, usize::MAX).to_vec());
        Self { low: low.map(|digits| slice(digits, 0, limbs).to_vec()), limbs, slack: 0, high, noise: 0 }
    }

    fn part(&self, limbs: usize) -> Self {
        Self {
            slack: self.slack,
            ..Self::new(borrow(&self.low), limbs.min(self.limbs), borrow(&self.high), self.noise)
        }
    }

    /// Takes every step that the view makes certain, perhaps none.
    pub fn run<S: Sink>(mut self, radix: &mut Radix, tables: &Tables, course: &mut Course<S>) -> Run {
        if self.limbs <= LEAF_LIMBS {
            return self.run_windows(radix, tables, course);
        }
        let half = self.limbs / 2;
        let first = self.part(half).run(radix, tables, course);
        if first.steps == 0 || course.is_over() {
            return first;
        }
        [self.low] = radix.products([borrow(&self.low)], first.rows());
        self.divide(first.exponent, radix);
        if length(&self.high) > 0 {
            [self.high] = radix.products([borrow(&self.high)], first.rows());
            self.noise += first.length();
        }
        let second = self.part(half + MARGIN).run(radix, tables, course);
        let columns = radix.products(first.columns.each_ref().map(borrow), second.rows());
        Run { columns, exponent: first.exponent + second.exponent, steps: first.steps + second.steps }
    }

    /// Divides `low` by p^(2·exponent), as far as whole limbs go.
    fn divide(&mut self, exponent: u64, radix: &Radix) {
        let digits = 2 * exponent + u64::from(self.slack);
        let dropped = (digits / u64::from(radix.limb_digits)) as usize;
        for coordinate in &mut self.low {
            coordinate.truncate(self.limbs);
            coordinate.drain(..dropped.min(coordinate.len()));
        }
        self.limbs -= dropped;
        self.slack = (digits % u64::from(radix.limb_digits)) as u32;
    }

    fn run_windows<S: Sink>(mut self, radix: &Radix, tables: &Tables, course: &mut Course<S>) -> Run {
        let mut run = Run { columns: [[vec![1], vec![]], [vec![], vec![1]]], exponent: 0, steps: 0 };
        let (mut buffer, uses_trace) = (Buffer::new(course.cycle), course.uses_trace());
        while !course.is_over() {
            let window = self.window(radix, tables, uses_trace.then(|| run.length()));
            let block = window.run::<ENTRY_LIMIT, S>(&mut buffer, tables, course);
            if block.steps == 0 {
                break;
            }
            radix.transform(block.matrix, &mut self.low);
            self.divide(block.exponent.into(), radix);
            if length(&self.high) > 0 {
                radix.transform(block.matrix, &mut self.high);
            }
            for column in &mut run.columns {
                radix.transform(block.matrix, column);
            }
            run.exponent += u64::from(block.exponent);
            run.steps += block.steps as u64;
        }
        run
    }

    /// `added_noise` is the length of the matrix that has been applied to `high`, if that is needed.
    fn window(&self, radix: &Radix, tables: &Tables, added_noise: Option<usize>) -> Window {
        let limbs = self.limbs.min(radix.word_limbs);
        let without_slack = tables.inverse_powers[self.slack as usize];
        let low =
            borrow(&self.low).map(|digits| (radix.value(slice(digits, 0, limbs)) as i64).wrapping_mul(without_slack));
        let digits = (limbs as u32 * radix.limb_digits).saturating_sub(self.slack).min(tables.modulus_digits);
        let high = added_noise.map(|added_noise| {
            let start = length(&self.high).saturating_sub(2 * radix.word_limbs).max(self.noise + added_noise);
            High::new(borrow(&self.high).map(|digits| radix.value(slice(digits, start, usize::MAX))), 1)
        });
        Window { low, digits, high }
    }
}
