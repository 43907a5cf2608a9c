//! Steps taken on a one-word view of a long state, as in Lehmer's gcd.
//!
//! The choice of a quotient needs only the lowest p-adic digits of α = X/Y and, for the floors that use the
//! trace, the highest bits. A window holds those, and yields the matrix of as many steps as they make certain.

use super::arithmetic::{Arithmetic, DigitSum};
use super::course::{Course, Sink, next_position};
use super::tables::Tables;
use crate::floor::Shift;

pub(super) struct Window {
    /// X and Y modulo p^digits, both times any one unit.
    pub low: [i64; 2],
    pub digits: u32,
    pub high: High,
}

/// X and Y as real numbers, scaled down to 60 bits.
#[derive(Clone, Copy, Default)]
pub(super) struct High {
    pub vector: [i64; 2],
    /// A bound on the distance from each coordinate to its true value, for every conjugate of α.
    pub error: u8,
}

/// (X, Y) becomes matrix·(X, Y)/p^(2·exponent).
pub(super) struct Block {
    pub matrix: [[i64; 2]; 2],
    pub exponent: u32,
    pub steps: u64,
}

impl High {
    /// Drops bits from a vector whose error is below 1 + 2^noise, until it fits and the error is at most 2.
    #[inline]
    pub fn new(vector: [i128; 2], noise: u64) -> Self {
        let bits = i128::BITS - (vector[0].unsigned_abs() | vector[1].unsigned_abs()).leading_zeros();
        let shift = u64::from(bits.saturating_sub(60)).max(noise).min(127);
        Self { vector: vector.map(|n| (n >> shift) as i64), error: 2 }
    }

    /// A row's value at the vector, and the bound on its error.
    #[inline(always)]
    fn apply(self, row: [i64; 2]) -> (i128, u128) {
        let product = |i: usize| i128::from(row[i]).wrapping_mul(self.vector[i].into());
        let weight = u128::from(row[0].unsigned_abs()) + u128::from(row[1].unsigned_abs());
        (product(0).wrapping_add(product(1)), weight.wrapping_mul(self.error.into()))
    }

    /// The integer nearest to top/bottom, if it is the same and no tie for all vectors within the error.
    /// It is then also nearest to the mean of the conjugates.
    #[inline(always)]
    fn nearest(self, top: [i64; 2], bottom: [i64; 2]) -> Option<i64> {
        let (numerator, (denominator, doubt)) = (self.apply(top).0, self.apply(bottom));
        let (above, below) = (numerator.unsigned_abs(), denominator.unsigned_abs());
        let excess = (u128::BITS - (above | below).leading_zeros()).saturating_sub(62);
        let (above, divisor) = ((above >> excess) as u64, (below >> excess) as u64);
        let guess = above.wrapping_add(divisor >> 1).checked_div(divisor)? as i64;
        let guess = if (numerator ^ denominator) < 0 { guess.wrapping_neg() } else { guess };
        let (remainder, error) = self.apply(subtract(top, guess, bottom)?);
        ((remainder.unsigned_abs().wrapping_add(error) << 1).wrapping_add(doubt) < below).then_some(guess)
    }
}

#[inline(always)]
fn scaled(factor: i64, row: [i64; 2]) -> Option<[i64; 2]> {
    Some([factor.checked_mul(row[0])?, factor.checked_mul(row[1])?])
}

#[inline(always)]
fn subtract(row: [i64; 2], factor: i64, other: [i64; 2]) -> Option<[i64; 2]> {
    let other = scaled(factor, other)?;
    Some([row[0].checked_sub(other[0])?, row[1].checked_sub(other[1])?])
}

impl Window {
    /// Takes every step that is certain and keeps the matrix's entries within `limit`, perhaps none.
    #[inline(always)]
    pub fn run<S: Sink>(self, limit: u64, tables: &Tables, course: &mut Course<S>) -> Block {
        let mut block = Block { matrix: [[1, 0], [0, 1]], exponent: 0, steps: 0 };
        let mut position = course.position;
        self.extend(&mut block, &mut position, limit, tables, course);
        course.position = position;
        course.remaining -= block.steps;
        block
    }

    /// Stops by returning `None`. The counters cannot wrap: they are bounded by the digits and the limit.
    #[inline(always)]
    fn extend<S: Sink>(
        self,
        block: &mut Block,
        position: &mut usize,
        limit: u64,
        tables: &Tables,
        course: &mut Course<S>,
    ) -> Option<()> {
        // α = x/(pᵉ·y), with y known to `digits` digits and x to at least as many.
        let ([mut x, mut y], mut digits, mut e) = (self.low, self.digits, 0u32);
        let (cycle, remaining) = (course.cycle, course.remaining);
        while block.steps < remaining {
            while let Some(quotient) = tables.divide(y) {
                (y, e, digits) = (quotient, e.wrapping_add(1), digits.checked_sub(1)?);
            }
            let floor = cycle[*position];
            let sum = DigitSum::new(tables, floor, x, y, e).filter(|sum| sum.digits_read.max(1) <= digits)?;
            let (upper, lower) = (scaled(sum.scale, block.matrix[0])?, block.matrix[1]);
            let shift = match floor.shift {
                Shift::None => 0,
                Shift::Nearest | Shift::AcrossIfNearer => {
                    let nearest = self.high.nearest(subtract(upper, sum.sum, lower)?, scaled(sum.spacing, lower)?)?;
                    if floor.shift == Shift::Nearest { nearest } else { sum.shift_across(nearest) }
                }
                _ => sum.digit_shift(tables, floor),
            };
            let c = sum.shifted(shift)?;
            let matrix = [scaled(sum.scale, lower)?, subtract(upper, c, lower)?];
            if matrix.as_flattened().iter().any(|entry| (*entry as u64).wrapping_add(limit) > limit << 1) {
                return None;
            }
            course.sink.small(c, e);
            *block = Block { matrix, exponent: block.exponent.wrapping_add(e), steps: block.steps.wrapping_add(1) };
            *position = next_position(*position, cycle);

            let rest = shift.checked_mul(y).and_then(|moved| sum.rest.checked_sub(moved));
            (x, y) = (y, rest.unwrap_or_else(|| wide_rest(sum.rest, shift, y, tables.modulus)));
            digits = digits.wrapping_sub(e).wrapping_sub(sum.has_units.into());
            e = sum.has_units.into();
        }
        None
    }
}

#[cold]
fn wide_rest(rest: i64, shift: i64, unit: i64, modulus: i64) -> i64 {
    ((i128::from(rest) - i128::from(shift) * i128::from(unit)) % i128::from(modulus)) as i64
}
