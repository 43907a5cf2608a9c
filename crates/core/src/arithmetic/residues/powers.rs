//! The powers of p that the kernels multiply and divide by.

use crate::arithmetic::field::{Field, inverse_mod_word};

/// The limbs that `Powers::weights` covers.
pub(crate) const WEIGHTS: usize = 32;

pub(crate) struct Powers {
    /// pᵏ modulo 2⁶⁴.
    pub wrapped: [i64; 64],
    /// p⁻ᵏ modulo 2⁶⁴, for odd p.
    pub inverses: [i64; 64],
    /// The largest power of p up to 2⁵⁸, and its exponent: the digits that a window holds.
    pub modulus: i64,
    pub precision: u32,
    /// The place values of 64-bit limbs modulo `modulus`, balanced.
    pub weights: [i64; WEIGHTS],
    /// The next place value, times 2⁶⁴.
    pub stride: i64,
}

/// The first powers of a number, under some multiplication.
fn powers_of<const N: usize>(base: u64, multiply: impl Fn(u64, u64) -> u64) -> [u64; N] {
    let mut power = 1;
    std::array::from_fn(|_| {
        let next = multiply(power, base);
        std::mem::replace(&mut power, next)
    })
}

pub(crate) fn balanced(residue: u64, modulus: u64) -> i64 {
    residue as i64 - if 2 * residue > modulus { modulus as i64 } else { 0 }
}

impl Powers {
    pub fn new(p: u64) -> Self {
        let precision = (1u64 << 58).ilog(p);
        let modulus = p.pow(precision);
        let wrapping = |base| powers_of(base, u64::wrapping_mul).map(|power| power as i64);
        let places: [u64; WEIGHTS + 2] = powers_of(u64::MAX % modulus + 1, |a, b| Field(modulus).mul(a, b));
        Self {
            wrapped: wrapping(p),
            inverses: wrapping(inverse_mod_word(p)),
            modulus: modulus as i64,
            precision,
            weights: std::array::from_fn(|limb| balanced(places[limb], modulus)),
            stride: balanced(places[WEIGHTS + 1], modulus),
        }
    }

    /// x/pᵉ for odd p, which must be whole.
    #[inline(always)]
    pub(super) fn divide(&self, x: i64, e: u32) -> i64 {
        x.wrapping_mul(self.inverses[e as usize & 63])
    }

    /// (x − digit·unit)/p for odd p. It is at most |x|/3 + |unit|/2, so wrapping on the way does no harm.
    #[inline(always)]
    pub(super) fn carry(&self, x: i64, digit: i64, unit: i64) -> i64 {
        let rest = self.divide(x, 1).wrapping_sub(digit.wrapping_mul(self.divide(unit, 1)));
        debug_assert_eq!(
            i128::from(rest) * i128::from(self.wrapped[1]),
            i128::from(x) - i128::from(digit) * i128::from(unit)
        );
        rest
    }
}
