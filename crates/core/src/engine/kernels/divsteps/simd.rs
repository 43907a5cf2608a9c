//! The AVX2 instructions that the lanes need. `pulp`'s token proves that the processor has them, so none is unsafe.

use std::arch::x86_64::{_CMP_NLT_UQ, _MM_FROUND_NO_EXC, _MM_FROUND_TO_NEAREST_INT};

use pulp::x86::V3;

/// Eight 32-bit lanes. All arithmetic wraps.
pub(super) type Vector = std::arch::x86_64::__m256i;

#[derive(Clone, Copy)]
pub(super) struct Simd(pub V3);

macro_rules! instructions {
    ($type:ident in $set:ident; $($(#[$doc:meta])* $name:ident: $instruction:ident;)*) => {$(
        $(#[$doc])*
        #[inline(always)]
        pub fn $name(self, a: $type, b: $type) -> $type {
            self.0.$set.$instruction(a, b)
        }
    )*};
}

impl Simd {
    instructions! {
        Vector in avx2;
        and: _mm256_and_si256;
        or: _mm256_or_si256;
        xor: _mm256_xor_si256;
        add: _mm256_add_epi32;
        sub: _mm256_sub_epi32;
        mul: _mm256_mullo_epi32;
        max: _mm256_max_epi32;
        /// All ones where the comparison holds.
        equal: _mm256_cmpeq_epi32;
        greater: _mm256_cmpgt_epi32;
        /// The first times the sign of the second.
        times_sign: _mm256_sign_epi32;
        sub_bytes: _mm256_sub_epi8;
        /// Each byte of the second picks one from a row of sixteen by its low bits, or gives 0 if it is negative.
        look_up_bytes: _mm256_shuffle_epi8;
    }

    #[inline(always)]
    pub fn load(self, lanes: [i32; 8]) -> Vector {
        pulp::cast(lanes)
    }

    #[inline(always)]
    pub fn store(self, vector: Vector) -> [i32; 8] {
        pulp::cast(vector)
    }

    #[inline(always)]
    pub fn splat(self, value: i32) -> Vector {
        pulp::cast([value; 8])
    }

    #[inline(always)]
    pub fn is_zero(self, a: Vector) -> bool {
        self.0.avx._mm256_testz_si256(a, a) == 1
    }

    /// Each lane of the mask must be all ones, for `yes`, or zero.
    #[inline(always)]
    pub fn select(self, mask: Vector, yes: Vector, no: Vector) -> Vector {
        self.0.avx2._mm256_blendv_epi8(no, yes, mask)
    }

    #[inline(always)]
    pub fn keep_or_exchange(self, keeps: Vector, a: Vector, b: Vector) -> (Vector, Vector) {
        (self.select(keeps, a, b), self.select(keeps, b, a))
    }

    #[inline(always)]
    pub fn abs(self, a: Vector) -> Vector {
        self.0.avx2._mm256_abs_epi32(a)
    }

    /// Keeps the sign.
    #[inline(always)]
    pub fn shift_right(self, a: Vector, bits: i32) -> Vector {
        self.0.avx2._mm256_srav_epi32(a, self.splat(bits))
    }
}

/// Four doubles, or a mask for each.
pub(super) type Doubles = std::arch::x86_64::__m256d;

/// Each result is the nearest double.
impl Simd {
    instructions! {
        Doubles in avx;
        subtract: _mm256_sub_pd;
        multiply: _mm256_mul_pd;
        divide: _mm256_div_pd;
        /// The second, or zero outside the mask.
        keep: _mm256_and_pd;
        keep_unless: _mm256_andnot_pd;
        either: _mm256_or_pd;
    }

    #[inline(always)]
    pub fn double(self, value: f64) -> Doubles {
        pulp::cast([value; 4])
    }

    #[inline(always)]
    pub fn multiply_add(self, a: Doubles, b: Doubles, c: Doubles) -> Doubles {
        self.0.fma._mm256_fmadd_pd(a, b, c)
    }

    #[inline(always)]
    pub fn size(self, a: Doubles) -> Doubles {
        self.0.avx._mm256_andnot_pd(self.double(-0.0), a)
    }

    /// The nearest integer.
    #[inline(always)]
    pub fn nearest(self, a: Doubles) -> Doubles {
        self.0.avx._mm256_round_pd::<{ _MM_FROUND_TO_NEAREST_INT | _MM_FROUND_NO_EXC }>(a)
    }

    /// It holds for a NaN too.
    #[inline(always)]
    pub fn not_below(self, a: Doubles, bound: f64) -> Doubles {
        self.0.avx._mm256_cmp_pd::<_CMP_NLT_UQ>(a, self.double(bound))
    }

    #[inline(always)]
    pub fn choose(self, mask: Doubles, yes: Doubles, no: Doubles) -> Doubles {
        self.0.avx._mm256_blendv_pd(no, yes, mask)
    }

    #[inline(always)]
    pub fn to_doubles(self, a: Vector) -> [Doubles; 2] {
        let [low, high] = pulp::cast(a);
        [self.0.avx._mm256_cvtepi32_pd(low), self.0.avx._mm256_cvtepi32_pd(high)]
    }

    /// What does not fit becomes `i32::MIN`.
    #[inline(always)]
    pub fn to_integers(self, [low, high]: [Doubles; 2]) -> Vector {
        pulp::cast([self.0.avx._mm256_cvtpd_epi32(low), self.0.avx._mm256_cvtpd_epi32(high)])
    }

    /// A mask of 32-bit lanes as one of doubles.
    #[inline(always)]
    pub fn spread(self, mask: Vector) -> [Doubles; 2] {
        let [low, high] = pulp::cast(mask);
        pulp::cast([self.0.avx2._mm256_cvtepi32_epi64(low), self.0.avx2._mm256_cvtepi32_epi64(high)])
    }

    /// The reverse.
    #[inline(always)]
    pub fn gather(self, [low, high]: [Doubles; 2]) -> Vector {
        let packed = self.0.avx2._mm256_packs_epi32(pulp::cast(low), pulp::cast(high));
        self.0.avx2._mm256_permute4x64_epi64::<0b11_01_10_00>(packed)
    }
}

/// Here a vector may hold the bits of eight floats.
impl Simd {
    #[inline(always)]
    pub fn float(self, value: f32) -> Vector {
        pulp::cast([value; 8])
    }

    #[inline(always)]
    pub fn to_floats(self, integers: Vector) -> Vector {
        pulp::cast(self.0.avx._mm256_cvtepi32_ps(integers))
    }

    #[inline(always)]
    pub fn round_floats(self, floats: Vector) -> Vector {
        self.0.avx._mm256_cvtps_epi32(pulp::cast(floats))
    }

    #[inline(always)]
    pub fn add_floats(self, a: Vector, b: Vector) -> Vector {
        pulp::cast(self.0.avx._mm256_add_ps(pulp::cast(a), pulp::cast(b)))
    }

    #[inline(always)]
    pub fn mul_floats(self, a: Vector, b: Vector) -> Vector {
        pulp::cast(self.0.avx._mm256_mul_ps(pulp::cast(a), pulp::cast(b)))
    }
}
