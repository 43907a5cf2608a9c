//! The real half of a barred step, in doubles.
//!
//! **Idea.** The last digit d of a step becomes d + p·j, where j is nearest to the real value of (x/y − d)/p. While a
//! state grows its conjugates draw together, and so do errors. So one double can follow both for thousands of steps.
//!
//! **Invariant.** In a sure lane, both conjugates of x/y lie within `error` of `value`, in C. So does their mean. A j
//! that differs across that disc, or is too large for the machine, makes the lane unsure. From then on its j is 0.
//!
//! **Rounding.** A divstep rounds `value` four times, and adds those errors. It rounds `error` fewer than sixteen times,
//! which `INFLATION` outweighs.

use super::LANES;
use super::simd::{Doubles, Simd, Vector};

/// Twice the relative error of one rounding.
const EPSILON: f64 = f64::EPSILON;
const INFLATION: f64 = 1.0 + 16.0 * EPSILON;
/// More than a divstep can lose to underflow.
const UNDERFLOW: f64 = f64::MIN_POSITIVE;
const BELOW_HALF: f64 = 0.5 - EPSILON;
/// With |j| below this, d + p·j fits a lane, and the machine's words keep their bound.
const SHIFT_LIMIT: f32 = (1 << 17) as f32;

/// Holds both conjugates of a quadratic irrational.
#[derive(Clone, Copy, Default)]
pub(super) struct Disc {
    value: f64,
    pub error: f64,
}

impl Disc {
    /// For (P + √D)/Q.
    pub fn new(P: i64, radicand: i64, Q: i64) -> Self {
        let (value, radius) = (P as f64 / Q as f64, (radicand as f64).abs().sqrt() / (Q as f64).abs());
        Self { value, error: (radius + 2.0 * EPSILON * value.abs()) * INFLATION }
    }
}

#[derive(Clone, Copy)]
pub(super) struct Rounding {
    /// The first four lanes, then the last four.
    values: [Doubles; 2],
    errors: [Doubles; 2],
}

impl Rounding {
    pub fn new(discs: [Disc; LANES]) -> Self {
        let [values, errors] = [discs.map(|disc| disc.value), discs.map(|disc| disc.error)].map(pulp::cast);
        Self { values, errors }
    }

    /// Follows a divstep, and gives j where `is_last`. `goes_on` is zero where the divstep has exchanged x and y.
    #[inline(always)]
    pub fn divstep(
        &mut self,
        simd: Simd,
        p: i32,
        [goes_on, is_last]: [Vector; 2],
        digit: Vector,
        is_sure: &mut Vector,
    ) -> Vector {
        let (keeps, rounds) = (simd.spread(goes_on), simd.spread(simd.and(is_last, *is_sure)));
        let (digits, over_p) = (simd.to_doubles(digit), 1.0 / f64::from(p));
        let [mut shifts, mut doubts] = [[simd.double(0.0); 2]; 2];
        for half in 0..2 {
            let (value, error) = (self.values[half], self.errors[half]);
            // If r = error/|value| is below 1/2, the inverses are within r(1 + 2r)/|value| of 1/value.
            let inverse = simd.divide(simd.double(1.0), value);
            let (size, one) = (simd.size(inverse), simd.double(1.0));
            let r = simd.multiply(error, size);
            let relative =
                simd.multiply_add(r, simd.multiply_add(r, simd.double(2.0), one), simd.double(EPSILON / 2.0));
            let value = simd.choose(keeps[half], value, inverse);
            let error = simd.choose(keeps[half], error, simd.multiply(relative, size));

            let rest = simd.multiply(simd.subtract(value, digits[half]), simd.double(over_p));
            let rounded =
                simd.multiply_add(simd.size(rest), simd.double(1.5 * EPSILON * INFLATION), simd.double(UNDERFLOW));
            shifts[half] = simd.keep(rounds[half], simd.nearest(rest));
            self.values[half] = simd.subtract(rest, shifts[half]);
            self.errors[half] = simd.multiply_add(error, simd.double(over_p * INFLATION), rounded);

            let reach = simd.multiply_add(simd.size(self.values[half]), one, self.errors[half]);
            let may_be_zero = simd.choose(keeps[half], simd.double(0.0), simd.not_below(r, BELOW_HALF));
            doubts[half] = simd.either(may_be_zero, simd.keep(rounds[half], simd.not_below(reach, BELOW_HALF)));
        }
        let shift = simd.to_integers(shifts);
        let is_tame = simd.is_float_below(simd.float_size(shift), SHIFT_LIMIT);
        *is_sure = simd.select(simd.gather(doubts), simd.splat(0), simd.and(*is_sure, is_tame));
        shift
    }
}
