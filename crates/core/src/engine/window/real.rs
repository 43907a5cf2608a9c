//! The real half of a window: the highest bits of α, and the roundings that they make certain.

use std::num::Wrapping;

use crate::engine::arithmetic::{DigitSum, round_quotient};

/// α = X/Y as real numbers, at any scale.
#[derive(Clone, Copy)]
pub(crate) struct High {
    vector: [i64; 2],
    /// Bounds on the distance from X and from Y to their true values, for every conjugate of α.
    errors: [u64; 2],
}

impl High {
    pub fn exact(vector: [i64; 2]) -> Self {
        Self { vector, errors: [0; 2] }
    }

    /// Drops bits from a vector whose error is below 1 + 2^noise, until it fits a word and the error is below 3.
    #[inline]
    pub fn new(vector: [i128; 2], noise: u64) -> Self {
        let bits = i128::BITS - (vector[0].unsigned_abs() | vector[1].unsigned_abs()).leading_zeros();
        let shift = u64::from(bits.saturating_sub(60)).max(noise).min(127);
        Self { vector: vector.map(|n| (n >> shift) as i64), errors: [3; 2] }
    }

    /// Drops bits until a product with `spacing` is at most 2⁶⁰. The other methods rely on that not to overflow.
    #[inline(always)]
    pub fn make_room(&mut self, spacing: i64) {
        let [x, y] = self.vector.map(i64::unsigned_abs);
        let free =
            (x | y | self.errors[0] | self.errors[1] | 2).leading_zeros().wrapping_add((spacing | 1).leading_zeros());
        let shift = 69u32.saturating_sub(free).min(63);
        let rounding = if shift == 0 { 0 } else { 2 };
        *self = Self {
            vector: self.vector.map(|n| n >> shift),
            errors: self.errors.map(|error| (error >> shift).wrapping_add(rounding)),
        };
    }

    /// pᵉX − cY, and the bound on its error.
    #[inline(always)]
    fn remainder(&self, scale: i64, c: i64) -> Option<(i64, u64)> {
        let ([x, y], [x_error, y_error]) = (self.vector, self.errors);
        let error = c.unsigned_abs().checked_mul(y_error)?.checked_add(x_error.wrapping_mul(scale as u64))?;
        Some((scale.wrapping_mul(x).wrapping_sub(c.wrapping_mul(y)), error))
    }

    /// The shift that brings a digit sum nearest to α, if it is the same and no tie for all vectors within the errors.
    /// It then holds for each conjugate, and so for their mean.
    #[inline(always)]
    pub fn nearest(&self, digits: &DigitSum<i64>) -> Option<i64> {
        let offset = digits.scale.wrapping_mul(self.vector[0]).wrapping_sub(digits.sum.wrapping_mul(self.vector[1]));
        let unit = digits.spacing.wrapping_mul(self.vector[1]);
        let shift = round_quotient(offset, unit)?;
        let (remainder, error) = self.remainder(digits.scale, digits.shifted(shift)?)?;
        let half = unit.unsigned_abs().checked_sub(self.errors[1].wrapping_mul(digits.spacing as u64))?.div_ceil(2);
        (remainder.unsigned_abs().checked_add(error)? < half).then_some(shift)
    }

    /// `nearest` and `advance` in one, for a sum of one digit. Returns the shift.
    ///
    /// Room must have been made for p, or for p² before the previous call. A shift or an error past 2¹⁵ or 2³⁰ is
    /// refused, which is rare and spares all other checks for overflow.
    #[inline(always)]
    pub fn take_digit(&mut self, digit: i64, scale: i64, p: i64) -> Option<i64> {
        let [x, y, x_error, y_error, digit, scale, p] =
            [self.vector[0], self.vector[1], self.errors[0] as i64, self.errors[1] as i64, digit, scale, p]
                .map(Wrapping);
        let (offset, unit) = (scale * x - digit * y, p * y);
        let shift = Wrapping(round_quotient(offset.0, unit.0)?);
        let (remainder, error) =
            (offset - shift * unit, scale * x_error + Wrapping((digit + shift * p).0.wrapping_abs()) * y_error);
        let is_tame = shift.0.unsigned_abs() >> 15 | (self.errors[0] | self.errors[1]) >> 30 == 0;
        let is_certain =
            ((Wrapping(remainder.0.wrapping_abs()) + error) << 1) + p * y_error < Wrapping(unit.0.wrapping_abs());
        *self = Self { vector: [(scale * y).0, remainder.0], errors: [(scale * y_error).0 as u64, error.0 as u64] };
        (is_tame && is_certain).then_some(shift.0)
    }

    /// Moves past the quotient c/scale, which must be the nearest one, or within the spacing of zero.
    #[inline(always)]
    pub fn advance(&mut self, scale: i64, c: i64) -> Option<()> {
        let (remainder, error) = self.remainder(scale, c)?;
        *self = Self {
            vector: [scale.wrapping_mul(self.vector[1]), remainder],
            errors: [self.errors[1].wrapping_mul(scale as u64), error],
        };
        Some(())
    }
}
