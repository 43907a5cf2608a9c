//! The real half of a barred step, in doubles.
//!
//! **Idea.** Once a step has its digits, its shift is the integer j that is nearest to the real value of x/y. While a
//! state grows its conjugates draw together, and so do errors. So one double can follow both for thousands of steps.
//!
//! **Invariant.** In a sure lane, both conjugates of x/y lie within `error` of `value`, in C. So does their mean. A j
//! that differs across that disc, or is too large for the machine, makes the lane unsure. From then on its j is 0.
//!
//! **Rounding.** An inversion rounds `value` once and a subtraction three times, and they add those errors. A subtraction
//! follows each inversion. Together they round `error` fewer than sixteen times, which `INFLATION` outweighs.

use super::LANES;
use super::simd::{Doubles, Simd, Vector};

/// Twice the relative error of one rounding.
const EPSILON: f64 = f64::EPSILON;
const INFLATION: f64 = 1.0 + 16.0 * EPSILON;
/// More than a divstep can lose to underflow.
const UNDERFLOW: f64 = f64::MIN_POSITIVE;
const BELOW_HALF: f64 = 0.5 - EPSILON;

/// Holds both conjugates of a quadratic irrational.
#[derive(Clone, Copy, Default)]
pub(super) struct Disc {
    value: f64,
    error: f64,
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

    /// x/y ← y/x, where `keeps` is zero.
    #[inline(always)]
    pub fn invert(&mut self, simd: Simd, keeps: Vector, is_sure: &mut Vector) {
        let (keeps, mut doubts) = (simd.spread(keeps), [simd.double(0.0); 2]);
        for half in 0..2 {
            let (value, error) = (self.values[half], self.errors[half]);
            // If r = error/|value| is below 1/2, the inverses are within r(1 + 2r)/|value| of 1/value.
            let inverse = simd.divide(simd.double(1.0), value);
            let (size, one) = (simd.size(inverse), simd.double(1.0));
            let r = simd.multiply(error, size);
            let relative =
                simd.multiply_add(r, simd.multiply_add(r, simd.double(2.0), one), simd.double(EPSILON / 2.0));
            self.values[half] = simd.choose(keeps[half], value, inverse);
            self.errors[half] = simd.choose(keeps[half], error, simd.multiply(relative, size));
            doubts[half] = simd.choose(keeps[half], simd.double(0.0), simd.not_below(r, BELOW_HALF));
        }
        *is_sure = simd.select(simd.gather(doubts), simd.splat(0), *is_sure);
    }

    /// x/y ← (x/y − d)·factor.
    #[inline(always)]
    pub fn subtract(&mut self, simd: Simd, d: Vector, factor: f64) {
        for (half, d) in simd.to_doubles(d).into_iter().enumerate() {
            let rest = simd.multiply(simd.subtract(self.values[half], d), simd.double(factor));
            let rounded =
                simd.multiply_add(simd.size(rest), simd.double(1.5 * EPSILON * INFLATION), simd.double(UNDERFLOW));
            self.values[half] = rest;
            self.errors[half] = simd.multiply_add(self.errors[half], simd.double(factor * INFLATION), rounded);
        }
    }

    /// The integer nearest to x/y in each sure lane of `aims`, and 0 in the others. It is at most `limit` in size.
    #[inline(always)]
    pub fn nearest(&self, simd: Simd, aims: Vector, limit: i32, is_sure: &mut Vector) -> [Doubles; 2] {
        let aims = simd.spread(simd.and(aims, *is_sure));
        let [mut shifts, mut doubts] = [[simd.double(0.0); 2]; 2];
        for half in 0..2 {
            let (value, error) = (self.values[half], self.errors[half]);
            let (nearest, is_wild) = (simd.nearest(value), simd.not_below(simd.size(value), limit.into()));
            let reach = simd.multiply_add(simd.size(simd.subtract(value, nearest)), simd.double(1.0), error);
            shifts[half] = simd.keep(simd.keep_unless(is_wild, aims[half]), nearest);
            doubts[half] = simd.keep(aims[half], simd.either(simd.not_below(reach, BELOW_HALF), is_wild));
        }
        *is_sure = simd.select(simd.gather(doubts), simd.splat(0), *is_sure);
        shifts
    }

    /// The same, and takes it from x/y, which is exact.
    #[inline(always)]
    pub fn take_nearest(&mut self, simd: Simd, aims: Vector, limit: i32, is_sure: &mut Vector) -> Vector {
        let shifts = self.nearest(simd, aims, limit, is_sure);
        self.values = [simd.subtract(self.values[0], shifts[0]), simd.subtract(self.values[1], shifts[1])];
        simd.to_integers(shifts)
    }
}
