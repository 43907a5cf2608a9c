//! Arithmetic modulo a small odd prime with no division.
//!
//! With u = x·p⁻¹ modulo 2⁶⁴, u·p = x + j·2⁶⁴ for some j ≡ −x/2⁶⁴ modulo p. So u/2⁶⁴ is next to j/p, and the top
//! bits of u tell x's residue up to a constant factor, which cancels in any ratio. They index a table of discrete
//! logarithms, and a ratio is then a subtraction.

use super::powers::balanced;
use super::{Powers, Residues, Word, WordResidues};
use crate::arithmetic::field::Field;
use crate::arithmetic::integer::prime_factors;

/// Primes from here on get no tables: they would fall out of the cache.
pub(super) const PRIME_LIMIT: u64 = 1 << 16;

pub(crate) struct Tables {
    p: i64,
    /// p − 1.
    order: u32,
    /// By the top bits of u: the logarithm of j, or 2(p − 1) for zero.
    logarithms: Vec<u32>,
    index_shift: u32,
    /// The inverse of the residue of 1.
    over_one: u32,
    /// The generator's balanced powers twice over, and then zeros.
    exponentials: Vec<i16>,
    powers: Powers,
}

impl Tables {
    pub fn new(p: u64) -> Self {
        let (order, factors) = (p as usize - 1, prime_factors(p - 1));
        let generates = |&g: &u64| factors.iter().all(|factor| Field(p).pow(g, (p - 1) / factor) != 1);
        let generator = (2..p).find(generates).expect("every odd prime has a primitive root");
        let (mut exponentials, mut by_residue) = (vec![0; 3 * order + 1], vec![2 * order as u32; p as usize + 1]);
        let mut power = 1;
        for (exponent, entry) in exponentials[..order].iter_mut().enumerate() {
            by_residue[power as usize] = exponent as u32;
            *entry = balanced(power, p) as i16;
            power = power * generator % p;
        }
        exponentials.copy_within(..order, order);
        // For |x| ≤ 2⁶², u/2⁶⁴ is within 1/4p of j/p, and the middle of its slot within 1/8p of that.
        let index_bits = (4 * p).next_power_of_two().ilog2();
        let nearest = |slot: u64| ((2 * slot + 1) * p + (1 << index_bits)) >> (index_bits + 1);
        let tables = Self {
            p: p as i64,
            order: order as u32,
            logarithms: (0..1 << index_bits).map(|slot| by_residue[nearest(slot) as usize]).collect(),
            index_shift: 64 - index_bits,
            over_one: 0,
            exponentials,
            powers: Powers::new(p),
        };
        Self { over_one: tables.inverse(tables.residue(1)), ..tables }
    }
}

impl Residues for Tables {
    type Word = i64;
    type Residue = u32;
    type Inverse = u32;

    const HAS_CHEAP_DIGITS: bool = true;

    #[inline(always)]
    fn p(&self) -> i64 {
        self.p
    }

    #[inline(always)]
    fn residue(&self, x: i64) -> u32 {
        debug_assert!(x.has_room());
        self.logarithms[(self.divide(x, 1) as u64).wrapping_shr(self.index_shift) as usize]
    }

    #[inline(always)]
    fn is_zero(&self, logarithm: u32) -> bool {
        logarithm > self.order
    }

    #[inline(always)]
    fn inverse(&self, logarithm: u32) -> u32 {
        self.order.wrapping_sub(logarithm)
    }

    #[inline(always)]
    fn digit(&self, logarithm: u32, inverse: u32) -> i64 {
        self.exponentials[logarithm.wrapping_add(inverse) as usize].into()
    }

    #[inline(always)]
    fn divide(&self, x: i64, e: u32) -> i64 {
        self.powers.divide(x, e)
    }

    #[inline(always)]
    fn carry(&self, x: i64, digit: i64, unit: i64) -> Option<i64> {
        Some(self.powers.carry(x, digit, unit))
    }
}

impl WordResidues for Tables {
    #[inline(always)]
    fn powers(&self) -> &Powers {
        &self.powers
    }

    #[inline]
    fn sqrt(&self, unit: i64) -> Option<i64> {
        let unit = if unit.has_room() { unit } else { unit % self.p };
        let logarithm = self.residue(unit).wrapping_add(self.over_one);
        logarithm.is_multiple_of(2).then(|| i64::from(self.exponentials[logarithm as usize / 2]).abs())
    }
}
