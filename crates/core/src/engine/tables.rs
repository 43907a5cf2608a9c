//! Arithmetic modulo a small odd prime with no division.
//!
//! With u = x·p⁻¹ modulo 2⁶⁴, u·p = x + j·2⁶⁴ for some j ≡ −x/2⁶⁴ modulo p. So u/2⁶⁴ is next to j/p, and the top
//! bits of u tell x's residue up to a constant factor, which cancels in any ratio. They index a table of discrete
//! logarithms, and a ratio is then a subtraction.

use super::arithmetic::Arithmetic;
use crate::arithmetic::field::{Field, inverse_mod_word};
use crate::arithmetic::integer::prime_factors;

/// Primes above this get no tables: they would fall out of the cache.
const LARGEST_PRIME: u64 = 1 << 16;

/// The limbs that `Tables::weights` covers.
pub(super) const WEIGHTS: usize = 32;

/// What the kernels precompute for one prime.
pub(crate) struct Tables {
    p: i64,
    /// p − 1.
    order: u32,
    /// By the top bits of u: the logarithm of j, or 2(p − 1) for zero.
    logarithms: Vec<u32>,
    index_shift: u32,
    /// The generator's balanced powers twice over, and then zeros.
    powers: Vec<i16>,
    /// i64::MAX/p.
    largest_quotient: u64,
    /// p⁻ᵏ modulo 2⁶⁴.
    pub(super) inverse_powers: [i64; 64],
    /// pᵏ, as far as it fits.
    pub(super) word_powers: [i64; 64],
    /// The largest power of p below 2⁵⁸, and its exponent.
    pub(super) modulus: i64,
    pub(super) modulus_digits: u32,
    /// The place values of limbs modulo `modulus`, balanced.
    pub(super) weights: [i64; WEIGHTS],
    /// The next place value, times 2⁶⁴.
    pub(super) stride: i64,
}

/// A word x, as u = x·p⁻¹ modulo 2⁶⁴ and the logarithm that u indexes.
#[derive(Clone, Copy)]
pub(crate) struct Logged {
    pub(super) over_p: i64,
    logarithm: u32,
}

fn wrapping_powers(base: u64) -> [i64; 64] {
    let mut power = 1i64;
    std::array::from_fn(|_| {
        let next = power.wrapping_mul(base as i64);
        std::mem::replace(&mut power, next)
    })
}

/// p⁻ᵏ modulo 2⁶⁴ for k below 64, for odd p.
pub(crate) fn inverse_powers(p: u64) -> [i64; 64] {
    wrapping_powers(inverse_mod_word(p))
}

fn balanced(residue: u64, modulus: u64) -> i64 {
    residue as i64 - if 2 * residue > modulus { modulus as i64 } else { 0 }
}

impl Tables {
    pub fn new(p: u64) -> Option<Self> {
        if p == 2 || p > LARGEST_PRIME {
            return None;
        }
        let (order, factors) = (p as usize - 1, prime_factors(p - 1));
        let generator = (2..p).find(|&g| factors.iter().all(|factor| Field(p).pow(g, (p - 1) / factor) != 1))?;
        let (mut powers, mut by_residue) = (vec![0; 3 * order + 1], vec![2 * order as u32; p as usize + 1]);
        let mut power = 1;
        for (exponent, entry) in powers[..order].iter_mut().enumerate() {
            by_residue[power as usize] = exponent as u32;
            *entry = balanced(power, p) as i16;
            power = power * generator % p;
        }
        powers.copy_within(..order, order);
        // For |x| ≤ 2⁶², u/2⁶⁴ is within 1/4p of j/p, and the middle of its slot within 1/8p of that.
        let index_bits = (4 * p).next_power_of_two().ilog2();
        let nearest = |slot: u64| ((2 * slot + 1) * p + (1 << index_bits)) >> (index_bits + 1);

        let modulus_digits = (1u64 << 58).ilog(p);
        let modulus = p.pow(modulus_digits);
        let place = |limbs: usize| balanced(Field(modulus).pow(2, 64 * limbs as u64), modulus);
        Some(Self {
            p: p as i64,
            order: order as u32,
            logarithms: (0..1 << index_bits).map(|slot| by_residue[nearest(slot) as usize]).collect(),
            index_shift: 64 - index_bits,
            powers,
            largest_quotient: i64::MAX as u64 / p,
            inverse_powers: inverse_powers(p),
            word_powers: wrapping_powers(p),
            modulus: modulus as i64,
            modulus_digits,
            weights: std::array::from_fn(place),
            stride: place(WEIGHTS + 1),
        })
    }

    /// The smaller square root of a unit modulo p.
    pub(crate) fn sqrt(&self, unit: i64) -> Option<i64> {
        let logarithm = self.logged(unit % self.p).logarithm + self.order - self.logged(1).logarithm;
        (unit != 0 && logarithm.is_multiple_of(2)).then(|| i64::from(self.powers[logarithm as usize / 2]).abs())
    }

    #[inline(always)]
    pub(super) fn logged(&self, x: i64) -> Logged {
        debug_assert!(self.holds(x));
        let over_p = x.wrapping_mul(self.inverse_powers[1]);
        Logged { over_p, logarithm: self.logarithms[(over_p as u64).wrapping_shr(self.index_shift) as usize] }
    }

    #[inline(always)]
    pub(super) fn is_multiple(&self, x: Logged) -> bool {
        x.logarithm > self.order
    }

    /// The balanced digit of x/unit.
    #[inline(always)]
    pub(super) fn ratio(&self, x: Logged, unit: Logged) -> i64 {
        self.powers[x.logarithm.wrapping_add(self.order).wrapping_sub(unit.logarithm) as usize].into()
    }
}

impl Arithmetic for Tables {
    type Word = i64;
    type Inverse = Logged;

    #[inline(always)]
    fn p(&self) -> i64 {
        self.p
    }

    #[inline(always)]
    fn holds(&self, x: i64) -> bool {
        x.wrapping_add(1 << 62) >= 0
    }

    /// Any word will do here: j = 0 exactly when u is x/p.
    #[inline(always)]
    fn divide(&self, x: i64) -> Option<i64> {
        let quotient = x.wrapping_mul(self.inverse_powers[1]);
        ((quotient as u64).wrapping_add(self.largest_quotient) <= self.largest_quotient << 1).then_some(quotient)
    }

    #[inline(always)]
    fn inverse(&self, unit: i64) -> Logged {
        self.logged(unit)
    }

    #[inline(always)]
    fn digit(&self, x: i64, unit: Logged) -> i64 {
        self.ratio(self.logged(x), unit)
    }

    /// The result is at most |x|/3 + |unit|/2, so wrapping on the way does no harm.
    #[inline(always)]
    fn carry(&self, x: i64, digit: i64, unit: i64) -> Option<i64> {
        let inverse = self.inverse_powers[1];
        Some(x.wrapping_mul(inverse).wrapping_sub(digit.wrapping_mul(unit.wrapping_mul(inverse))))
    }
}

#[test]
fn digits_are_right_up_to_the_largest_words_held() {
    for p in [3, 5, 7, 31, 127, 8191, 16381, 65521] {
        let (tables, field) = (Tables::new(p).unwrap(), Field(p));
        let residue = |x: i64| x.rem_euclid(p as i64) as u64;
        for x in (0..p as i64).flat_map(|offset| [offset, (1 << 62) - 1 - offset, offset - (1 << 62)]) {
            let expected = balanced(field.mul(residue(x), field.inverse(2)), p);
            assert_eq!(tables.digit(x, tables.inverse(2)), expected, "{x} modulo {p}");
            assert!(residue(x) == 0 || tables.sqrt(x).map(|root| root as u64) == field.sqrt(residue(x)));
        }
    }
}
