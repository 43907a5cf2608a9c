//! The recursion of the long kernel, as in half-gcd.
//!
//! A view is a [`Window`] of many limbs. Half of it decides the first half of the steps; their matrix, applied
//! to the whole, leaves a view of half the length, which decides the rest.

use num_bigint::BigInt;
use num_traits::{Signed, Zero};

use crate::arithmetic::integer::divide;
use crate::arithmetic::residues::{WordResidues, with_residues};
use crate::engine::parts::quotient::{Mean, Quotient};
use crate::engine::parts::radix::{Long, Radix, shifted, slice};
use crate::engine::parts::request::Request;
use crate::engine::parts::window::{Block, Buffer, Close, Unaimed, Window};
use crate::engine::tuning::LEAF_LIMBS;

/// What `Radix::transform` takes.
const ENTRY_LIMIT: u64 = (1 << 39) - 1;
/// Limbs beyond the half that a half view keeps, to make up for what rounding to limbs loses.
const MARGIN: usize = 4;

/// The exact X and Y of the step to come, at any scale, where a debug build follows them to check each real view.
pub(super) type Truth = Option<[BigInt; 2]>;

pub(super) type Column = [Long; 2];

pub(super) fn borrow(column: &Column) -> [&[i32]; 2] {
    [&column[0], &column[1]]
}

pub(super) fn length(column: &[Long]) -> usize {
    column.iter().map(Vec::len).max().unwrap_or(0)
}

pub(super) struct View {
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
pub(super) struct Run {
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
        let high = high.map(|long| slice(long, start, usize::MAX).to_vec());
        Self { low: low.map(|long| slice(long, 0, limbs).to_vec()), limbs, slack: 0, high, noise: 0 }
    }

    fn part(&self, limbs: usize) -> Self {
        Self {
            slack: self.slack,
            ..Self::new(borrow(&self.low), limbs.min(self.limbs), borrow(&self.high), self.noise)
        }
    }

    /// Takes every step that the view makes certain, perhaps none.
    pub fn run(mut self, truth: &mut Truth, radix: &mut Radix, request: &mut Request) -> Run {
        if self.limbs <= LEAF_LIMBS {
            return self.run_windows(truth, radix, request);
        }
        let half = self.limbs / 2;
        let first = self.part(half).run(truth, radix, request);
        if first.steps == 0 || request.is_over() {
            return first;
        }
        [self.low] = radix.products([borrow(&self.low)], first.rows());
        self.divide(first.exponent, radix);
        if length(&self.high) > 0 {
            [self.high] = radix.products([borrow(&self.high)], first.rows());
            self.noise += first.length();
        }
        let second = self.part(half + MARGIN).run(truth, radix, request);
        let columns = radix.products(first.columns.each_ref().map(borrow), second.rows());
        Run { columns, exponent: first.exponent + second.exponent, steps: first.steps + second.steps }
    }

    /// Divides `low` by p^(2·exponent), as far as whole limbs go.
    fn divide(&mut self, exponent: u64, radix: &Radix) {
        let used = 2 * exponent + u64::from(self.slack);
        let dropped = (used / u64::from(radix.limb_precision)) as usize;
        for coordinate in &mut self.low {
            coordinate.truncate(self.limbs);
            coordinate.drain(..dropped.min(coordinate.len()));
        }
        self.limbs -= dropped;
        self.slack = (used % u64::from(radix.limb_precision)) as u32;
    }

    fn run_windows(mut self, truth: &mut Truth, radix: &mut Radix, request: &mut Request) -> Run {
        let mut run = Run { columns: [[vec![1], vec![]], [vec![], vec![1]]], exponent: 0, steps: 0 };
        let (mut buffer, prime) = (Buffer::new(ENTRY_LIMIT), radix.prime.clone());
        while !request.is_over() {
            let noise = self.noise + run.length();
            let block =
                with_residues!(prime, |residues| self.window(noise, truth, radix, &mut buffer, residues, request));
            let (exponent, steps) = if block.steps > 0 {
                let columns = [&mut self.low, &mut self.high].into_iter().chain(&mut run.columns);
                columns
                    .filter(|column| length(&column[..]) > 0)
                    .for_each(|column| radix.transform(block.matrix, column));
                (block.exponent.into(), block.steps as u64)
            } else {
                let Some(([scale, minus_c], exponent)) = self.wide_step(noise, truth, radix, request) else { break };
                for column in [&mut self.low, &mut self.high].into_iter().chain(&mut run.columns) {
                    [*column] = radix.products([borrow(column)], [[&[], &scale], [&scale, &minus_c]]);
                }
                (exponent, 1)
            };
            self.divide(exponent, radix);
            (run.exponent, run.steps) = (run.exponent + exponent, run.steps + steps);
        }
        run
    }

    /// The steps of one window. `high` is now within B^noise of the truth.
    fn window(
        &self,
        noise: usize,
        truth: &mut Truth,
        radix: &Radix,
        buffer: &mut Buffer,
        residues: &impl WordResidues,
        request: &mut Request,
    ) -> Block {
        let limbs = self.limbs.min(radix.word_limbs);
        let low = borrow(&self.low).map(|long| residues.divide(radix.value(slice(long, 0, limbs)) as i64, self.slack));
        let precision =
            (limbs as u32 * radix.limb_precision).saturating_sub(self.slack).min(residues.powers().precision);
        if !request.is_aimed {
            return Window { low, precision, real: Unaimed }.run(buffer, residues, request);
        }
        let start = length(&self.high).saturating_sub(2 * radix.word_limbs).max(noise);
        let real = Close::new(borrow(&self.high).map(|long| radix.value(slice(long, start, usize::MAX))), 1);
        let mut window = Window { low, precision, real };
        let block = window.run(buffer, residues, request);
        if let Some(exact) = truth {
            *exact = block.image(exact);
            debug_assert!(window.real.holds(exact));
        }
        block
    }

    /// One step on the whole view, for a valuation or a quotient that fits no window. Returns pᵉ, −c and e.
    fn wide_step(
        &self,
        noise: usize,
        truth: &mut Truth,
        radix: &mut Radix,
        request: &mut Request,
    ) -> Option<([Long; 2], u64)> {
        if self.limbs <= radix.word_limbs || (request.is_aimed && length(&self.high) <= noise) {
            return None;
        }
        let (prime, slack) = (radix.prime.clone(), u64::from(self.slack));
        let [X, Y] =
            borrow(&self.low).map(|long| divide(&radix.export(slice(long, 0, self.limbs)), &prime.power(slack)).0);
        let (e, unit) = prime.split(&Y);
        let precision = (self.limbs as u64 * u64::from(radix.limb_precision) - slack).checked_sub(e);
        let precision = precision.filter(|&precision| precision > 0 && !Y.is_zero())?;
        let [numerator, denominator] = &borrow(&self.high).map(|long| radix.export(long));
        let mean = Mean { numerator, denominator, radius: &radix.export(&shifted(&[2], noise)), twice_root: None };
        let quotient = Quotient::choose(request.turn(), &X, &unit, e, precision, Some(mean), &prime)?;
        if let Some([X, Y]) = truth {
            let radius = radix.export(&shifted(&[2], noise));
            debug_assert!((numerator * &*Y - denominator * &*X).abs() <= radius * (X.abs() + Y.abs()));
            (*X, *Y) = (&quotient.scale * &*Y, &quotient.scale * &*X - &quotient.c * &*Y);
        }
        let entries = [radix.import(&quotient.scale), radix.import(&-&quotient.c)];
        request.deliver_large(quotient.into_term(1.into(), &prime));
        Some((entries, e))
    }
}
