//! Which lanes still follow their jobs, where a quotient may be too large for the machine's matrix.

use super::LANES;
use super::simd::{Simd, Vector};

#[derive(Clone, Copy)]
pub(super) struct Guard {
    /// All ones in a lane that is sure. The others add nothing to their digits but the sign rule.
    pub is_sure: Vector,
    /// In floats: bounds on the sum of the sizes in each row of the matrix.
    rows: [Vector; 2],
}

impl Guard {
    pub const NEW: Self = Self { is_sure: pulp::cast([-1; LANES]), rows: pulp::cast([[1f32; LANES]; 2]) };

    #[inline(always)]
    pub fn exchange(&mut self, simd: Simd, keeps: Vector) {
        let [upper, lower] = self.rows;
        self.rows = [simd.select(keeps, upper, lower), simd.select(keeps, lower, upper)];
    }

    #[inline(always)]
    pub fn subtract(&mut self, simd: Simd, d: Vector) {
        self.rows[0] = simd.add_floats(self.rows[0], simd.mul_floats(simd.float_size(d), self.rows[1]));
    }

    #[inline(always)]
    pub fn divide(&mut self, simd: Simd, p: i32) {
        self.rows[1] = simd.mul_floats(self.rows[1], simd.float(p as f32));
    }

    /// Ends a matrix. A lane is unsure if a row of it may sum to `limit`, give or take the floats' rounding.
    #[inline(always)]
    pub fn end_matrix(&mut self, simd: Simd, limit: f32) {
        let is_small = simd.and(simd.is_float_below(self.rows[0], limit), simd.is_float_below(self.rows[1], limit));
        *self = Self { is_sure: simd.and(self.is_sure, is_small), ..Self::NEW };
    }
}
