//! The AVX2 instructions that the lanes need. `pulp`'s token proves that the processor has them, so none is unsafe.

use pulp::x86::V3;

/// Eight 32-bit lanes or, for the methods named `wide`, four 64-bit ones. All arithmetic wraps.
pub(super) type Vector = std::arch::x86_64::__m256i;

#[derive(Clone, Copy)]
pub(super) struct Simd(pub V3);

macro_rules! instructions {
    ($($(#[$doc:meta])* $name:ident: $instruction:ident;)*) => {$(
        $(#[$doc])*
        #[inline(always)]
        pub fn $name(self, a: Vector, b: Vector) -> Vector {
            self.0.avx2.$instruction(a, b)
        }
    )*};
}

impl Simd {
    instructions! {
        and: _mm256_and_si256;
        or: _mm256_or_si256;
        xor: _mm256_xor_si256;
        add: _mm256_add_epi32;
        sub: _mm256_sub_epi32;
        mul: _mm256_mullo_epi32;
        /// All ones where the comparison holds.
        equal: _mm256_cmpeq_epi32;
        greater: _mm256_cmpgt_epi32;
        /// The first times the sign of the second.
        times_sign: _mm256_sign_epi32;
        add_wide: _mm256_add_epi64;
        sub_wide: _mm256_sub_epi64;
        /// The full products of the signed low halves.
        mul_wide: _mm256_mul_epi32;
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
    pub fn splat_wide(self, value: i64) -> Vector {
        pulp::cast([value; 4])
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

    /// Lane i of `halves[h]` is lane 2i + h of the result.
    #[inline(always)]
    pub fn narrow(self, [even, odd]: [Vector; 2]) -> Vector {
        self.0.avx2._mm256_blend_epi32::<0xAA>(even, self.0.avx2._mm256_slli_epi64::<32>(odd))
    }

    /// The reverse, but only as factors for `mul_wide`: the high halves are left as they fall.
    #[inline(always)]
    pub fn widen(self, vector: Vector, half: usize) -> Vector {
        if half == 0 { vector } else { self.shift_right_wide(vector, 32) }
    }

    /// Keeps the sign.
    #[inline(always)]
    pub fn shift_right(self, a: Vector, bits: i32) -> Vector {
        self.0.avx2._mm256_srav_epi32(a, self.splat(bits))
    }

    /// Fills with zeros.
    #[inline(always)]
    pub fn shift_right_wide(self, a: Vector, bits: u32) -> Vector {
        self.0.avx2._mm256_srlv_epi64(a, self.splat_wide(bits.into()))
    }
}
