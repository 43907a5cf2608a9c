//! Arithmetic modulo a small odd prime with no division.
//!
//! With u = x·p⁻¹ modulo 2⁶⁴, u·p = x + j·2⁶⁴ for one balanced j, and j ≡ −x/2⁶⁴ modulo p. So two products
//! give x's residue times a constant, which cancels in any ratio, and j = 0 exactly when u = x/p.

use super::arithmetic::Arithmetic;
use crate::field::{Field, inverse_mod_word};

/// Primes above this get no tables: they would fall out of the cache.
const LARGEST_PRIME: u64 = 1 << 16;

/// The limbs that `Tables::weights` covers.
pub(super) const WEIGHTS: usize = 16;
pub(super) const LIMB_BITS: u32 = 62;

/// What the kernels precompute for one prime.
pub(crate) struct Tables {
    p: i64,
    /// By j + p/2: the inverse of j modulo p, over p, as a fraction of 2⁶⁴.
    inverses: Vec<i64>,
    /// By residue: its smaller square root, or 0.
    square_roots: Vec<u16>,
    /// i64::MAX/p.
    largest_quotient: u64,
    /// p⁻ᵏ modulo 2⁶⁴.
    pub(super) inverse_powers: [i64; 64],
    /// The largest power of p below 2⁶⁰, and its exponent.
    pub(super) modulus: i64,
    pub(super) modulus_digits: u32,
    /// The place values of limbs modulo `modulus`, balanced.
    pub(super) weights: [i64; WEIGHTS],
    /// The next place value, times 2⁶⁴.
    pub(super) stride: i64,
}

/// p⁻ᵏ modulo 2⁶⁴ for k below 64, for odd p.
pub(crate) fn inverse_powers(p: u64) -> [i64; 64] {
    let (inverse, mut power) = (inverse_mod_word(p) as i64, 1i64);
    std::array::from_fn(|_| {
        let next = power.wrapping_mul(inverse);
        std::mem::replace(&mut power, next)
    })
}

impl Tables {
    pub fn new(p: u64) -> Option<Self> {
        if p == 2 || p > LARGEST_PRIME {
            return None;
        }
        let (field, half) = (Field(p), p / 2);
        let fraction = |index| ((u128::from(field.inverse(field.sub(index, half))) << 64) / u128::from(p)) as i64;
        let mut square_roots = vec![0; p as usize];
        for root in 1..=half {
            square_roots[(root * root % p) as usize] = root as u16;
        }
        let modulus_digits = (1u64 << 60).ilog(p);
        let modulus = p.pow(modulus_digits);
        let place = |bits: usize| {
            let residue = Field(modulus).pow(2, bits as u64);
            residue as i64 - if 2 * residue > modulus { modulus as i64 } else { 0 }
        };
        Some(Self {
            p: p as i64,
            inverses: (0..p).map(fraction).collect(),
            square_roots,
            largest_quotient: i64::MAX as u64 / p,
            inverse_powers: inverse_powers(p),
            modulus: modulus as i64,
            modulus_digits,
            weights: std::array::from_fn(|limb| place(limb * LIMB_BITS as usize)),
            stride: place(WEIGHTS * LIMB_BITS as usize + 64),
        })
    }

    /// The smaller square root of a unit modulo p.
    pub(crate) fn sqrt(&self, unit: i64) -> Option<i64> {
        Some(i64::from(self.square_roots[unit.rem_euclid(self.p) as usize])).filter(|&root| root != 0)
    }

    /// The integer nearest to p·fraction/2⁶⁴.
    #[inline(always)]
    fn scale(&self, fraction: i64) -> i64 {
        (i128::from(fraction).wrapping_mul(self.p.into()).wrapping_add(1 << 63) >> 64) as i64
    }

    #[inline(always)]
    fn scaled_residue(&self, x: i64) -> i64 {
        self.scale(x.wrapping_mul(self.inverse_powers[1]))
    }
}

impl Arithmetic for Tables {
    type Word = i64;
    type Inverse = i64;

    #[inline(always)]
    fn p(&self) -> i64 {
        self.p
    }

    #[inline(always)]
    fn divide(&self, x: i64) -> Option<i64> {
        let quotient = x.wrapping_mul(self.inverse_powers[1]);
        ((quotient as u64).wrapping_add(self.largest_quotient) <= self.largest_quotient << 1).then_some(quotient)
    }

    #[inline(always)]
    fn inverse(&self, unit: i64) -> i64 {
        self.inverses[self.scaled_residue(unit).wrapping_add(self.p >> 1) as usize]
    }

    /// The product's error, below p²/2⁶⁴, is far too small to change the rounding.
    #[inline(always)]
    fn digit(&self, x: i64, inverse: i64) -> i64 {
        self.scale(self.scaled_residue(x).wrapping_mul(inverse))
    }

    /// The result is at most |x|/3 + |unit|/2, so wrapping on the way does no harm.
    #[inline(always)]
    fn carry(&self, x: i64, digit: i64, unit: i64) -> Option<i64> {
        Some(x.wrapping_sub(digit.wrapping_mul(unit)).wrapping_mul(self.inverse_powers[1]))
    }
}
