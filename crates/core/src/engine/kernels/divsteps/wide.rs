//! Vectors of 64-bit lanes, for the limbs. One of AVX-512 holds all eight jobs, and one of AVX2 a *part* of four.

use std::arch::x86_64::{__m256i, __m512i};

use pulp::bytemuck::Pod;
use pulp::x86::{V3, V4};

use super::simd::Vector;

/// A token that proves the processor to have these instructions. All arithmetic wraps.
pub(super) trait Wide: Copy {
    type Vector: Pod;
    /// Lane i of part h belongs to job i·PARTS + h.
    const PARTS: usize;
    const ZERO: Self::Vector;

    /// The vector with a value for each job of a part.
    fn of_jobs(part: usize, value: impl Fn(usize) -> i64) -> Self::Vector;
    fn add(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn sub(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// The full products of the signed low halves.
    fn mul(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn or(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// Fills with zeros.
    fn shift_right(self, a: Self::Vector, bits: Self::Vector) -> Self::Vector;
    fn is_zero(self, a: Self::Vector) -> bool;
    /// The low halves of all parts.
    fn narrow(self, parts: [Self::Vector; 2]) -> Vector;
    /// The reverse, but only as factors for `mul`: the high halves are left as they fall.
    fn widen(self, vector: Vector, part: usize) -> Self::Vector;

    #[inline(always)]
    fn splat(self, value: i64) -> Self::Vector {
        Self::of_jobs(0, |_| value)
    }
}

macro_rules! arithmetic {
    ($vector:ident, $lanes:literal lanes in $set:ident; $($name:ident: $instruction:ident;)*) => {
        type Vector = $vector;
        const PARTS: usize = super::LANES / $lanes;
        const ZERO: $vector = pulp::cast([0i64; $lanes]);

        #[inline(always)]
        fn of_jobs(part: usize, value: impl Fn(usize) -> i64) -> $vector {
            pulp::cast(std::array::from_fn::<_, $lanes, _>(|i| value(i * Self::PARTS + part)))
        }

        $(#[inline(always)]
        fn $name(self, a: $vector, b: $vector) -> $vector {
            self.$set.$instruction(a, b)
        })*
    };
}

impl Wide for V3 {
    arithmetic! {
        __m256i, 4 lanes in avx2;
        add: _mm256_add_epi64;
        sub: _mm256_sub_epi64;
        mul: _mm256_mul_epi32;
        or: _mm256_or_si256;
        shift_right: _mm256_srlv_epi64;
    }

    #[inline(always)]
    fn is_zero(self, a: __m256i) -> bool {
        self.avx._mm256_testz_si256(a, a) == 1
    }

    #[inline(always)]
    fn narrow(self, [even, odd]: [__m256i; 2]) -> Vector {
        self.avx2._mm256_blend_epi32::<0xAA>(even, self.avx2._mm256_slli_epi64::<32>(odd))
    }

    #[inline(always)]
    fn widen(self, vector: Vector, part: usize) -> __m256i {
        if part == 0 { vector } else { self.avx2._mm256_srli_epi64::<32>(vector) }
    }
}

impl Wide for V4 {
    arithmetic! {
        __m512i, 8 lanes in avx512f;
        add: _mm512_add_epi64;
        sub: _mm512_sub_epi64;
        mul: _mm512_mul_epi32;
        or: _mm512_or_si512;
        shift_right: _mm512_srlv_epi64;
    }

    #[inline(always)]
    fn is_zero(self, a: __m512i) -> bool {
        self.avx512f._mm512_test_epi64_mask(a, a) == 0
    }

    #[inline(always)]
    fn narrow(self, [all, _]: [__m512i; 2]) -> Vector {
        self.avx512f._mm512_cvtepi64_epi32(all)
    }

    #[inline(always)]
    fn widen(self, vector: Vector, _: usize) -> __m512i {
        self.avx512f._mm512_cvtepi32_epi64(vector)
    }
}
