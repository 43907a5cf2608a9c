//! The parts of a divstep. A row of the matrix is followed by x·p⁻¹ or y·p⁻¹, modulo 2³².

use super::guard::Guard;
use super::simd::{Simd, Vector};

/// Methods and not closures, since only those are sure to be compiled for the caller's instruction set.
pub(super) struct Operations {
    pub simd: Simd,
    pub p: Vector,
    /// 1/B, in floats.
    pub over_base: Vector,
    pub base_over_p: Vector,
}

impl Operations {
    /// The integer nearest to p·fraction/2³². As in `Tables`, for x·p⁻¹ that is x's residue times a constant.
    #[inline(always)]
    pub fn scale(&self, fraction: Vector) -> Vector {
        let simd = self.simd;
        simd.shift_right(simd.add(simd.mul(simd.shift_right(fraction, 13), self.p), simd.splat(1 << 18)), 19)
    }

    /// The multiple of B that keeps x short when it loses factor·y. Both it and y are times p⁻¹.
    #[inline(always)]
    pub fn multiple_of_base(&self, factor: Vector, y: Vector) -> Vector {
        let simd = self.simd;
        let y_over_base = simd.mul_floats(simd.to_floats(simd.mul(y, self.p)), self.over_base);
        simd.mul(simd.round_floats(simd.mul_floats(simd.to_floats(factor), y_over_base)), self.base_over_p)
    }

    /// x/y ← x/y − d, in the matrix and in the form. `IS_SIGN` says that d is −1, 0 or 1.
    #[inline(always)]
    pub fn subtract<const IS_SIGN: bool>(
        &self,
        d: Vector,
        upper: &mut [Vector; 3],
        lower: &[Vector; 3],
        [P, Q, R]: &mut [Vector; 3],
        guard: &mut Guard,
    ) {
        let simd = self.simd;
        guard.subtract(simd, d);
        for i in 0..3 {
            upper[i] = simd.sub(upper[i], self.times::<IS_SIGN>(lower[i], d));
        }
        let next_P = simd.sub(*P, self.times::<IS_SIGN>(*Q, d));
        (*P, *R) = (next_P, simd.add(*R, self.times::<IS_SIGN>(simd.add(*P, next_P), d)));
    }

    /// Starts the next step, by x/y ← y/x, where `keeps` is zero. Returns −1 there, and 1 elsewhere.
    #[inline(always)]
    pub fn exchange(
        &self,
        keeps: Vector,
        upper: &mut [Vector; 3],
        lower: &mut [Vector; 3],
        [P, Q, R]: &mut [Vector; 3],
        steps: &mut Vector,
        guard: &mut Guard,
    ) -> Vector {
        let simd = self.simd;
        guard.exchange(simd, keeps);
        for i in 0..3 {
            (upper[i], lower[i]) = self.keep_or_exchange(keeps, upper[i], lower[i]);
        }
        let is_over = simd.equal(keeps, simd.splat(0));
        let sign = simd.or(is_over, simd.splat(1));
        (*P, (*Q, *R), *steps) =
            (simd.times_sign(*P, sign), self.keep_or_exchange(keeps, *Q, *R), simd.sub(*steps, is_over));
        sign
    }

    #[inline(always)]
    fn times<const IS_SIGN: bool>(&self, a: Vector, d: Vector) -> Vector {
        if IS_SIGN { self.simd.times_sign(a, d) } else { self.simd.mul(a, d) }
    }

    #[inline(always)]
    pub fn keep_or_exchange(&self, keeps: Vector, a: Vector, b: Vector) -> (Vector, Vector) {
        (self.simd.select(keeps, a, b), self.simd.select(keeps, b, a))
    }
}
