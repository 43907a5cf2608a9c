//! The lowest p-adic digits of each lane's α = x/(unit·pᵉ), from x/unit modulo one small power M of p.
//!
//! A residue z is held as the fraction z/M of 2³², where multiplying by an integer reduces for free. As in `Tables`,
//! x·M⁻¹ modulo 2³² is next to such a fraction, for z = x times a constant that cancels in x/unit.

use super::{Lanes, WIDTH, mask, select};
use crate::arithmetic::field::{Field, inverse_mod_word};
use crate::arithmetic::residues::balanced;

pub(crate) const LARGEST_MODULUS: i64 = 1 << 12;
const SLOTS: usize = 2 * LARGEST_MODULUS as usize;
/// For p = 2: what one step of Newton's method inverts.
const BINARY_PRECISION: u32 = 10;

/// A word is a multiple of an odd number exactly when its product with the inverse modulo 2³² is at most `largest`.
#[derive(Clone, Copy)]
struct Power {
    value: i32,
    inverse: i32,
    largest: u32,
}

pub(crate) struct Table {
    pub p: i32,
    /// M = p^precision.
    pub modulus: i32,
    pub precision: u32,
    /// p⁻¹ and M⁻¹ modulo 2³².
    over_p: i32,
    over_modulus: i32,
    /// p⁴, p² and p. Only the smallest primes use the first.
    powers: [Power; 3],
    /// By the top bits of unit·M⁻¹: the inverse of its residue as a fraction, or 0 if it has none.
    inverses: [i32; SLOTS],
    slot_shift: u32,
    /// By the same index: a unit's principal square root, or 0.
    roots: [i16; SLOTS],
}

/// The integer nearest to n·fraction/2³², for n ≤ 2¹². It errs by less than n/2¹⁹ before it rounds.
#[inline(always)]
fn times(fraction: i32, n: i32) -> i32 {
    (fraction >> 13).wrapping_mul(n).wrapping_add(1 << 18) >> 19
}

impl Table {
    pub fn new(p: i64) -> Self {
        let precision = if p == 2 { BINARY_PRECISION } else { LARGEST_MODULUS.ilog(p) };
        let modulus = p.pow(precision) as u64;
        // Below 2²⁷, a word is within 1/32M of its fraction. So a slot of at most 7/8M serves only one.
        let slot_shift = 32 - (modulus * 8).div_ceil(7).next_power_of_two().ilog2();
        let [over_p, over_modulus] = [p as u64, modulus].map(|n| inverse_mod_word(n) as i32);
        let (inverses, roots) = ([0; SLOTS], [0; SLOTS]);
        let powers = [4, 2, 1].map(|e| Power {
            value: p.pow(e) as i32,
            inverse: over_p.wrapping_pow(e),
            largest: (i64::from(i32::MAX) / p.pow(e)) as u32,
        });
        let mut table = Self {
            p: p as i32,
            modulus: modulus as i32,
            precision,
            over_p,
            over_modulus,
            powers,
            inverses,
            slot_shift,
            roots,
        };
        if p != 2 {
            table.fill(modulus);
        }
        table
    }

    fn fill(&mut self, modulus: u64) {
        let (p, mut inverses, mut roots) =
            (self.p as u64, vec![0; modulus as usize + 1], vec![0; modulus as usize + 1]);
        let radix = (1 << 32) % modulus;
        let over_radix = Field(modulus).inverse(radix);
        for z in (1..=modulus / 2).filter(|z| z % p != 0) {
            let inverse = ((Field(modulus).inverse(z) << 32) / modulus) as i32;
            (inverses[z as usize], inverses[(modulus - z) as usize]) = (inverse, inverse.wrapping_neg());
            // The fraction of x is −x/2³² modulo M.
            roots[(modulus - z * z * over_radix % modulus) as usize] = z as i16 * balanced(z % p, p).signum() as i16;
        }
        for slot in 0..1u64 << (32 - self.slot_shift) {
            let z = ((((2 * slot + 1) * modulus) << (self.slot_shift - 1)) + (1 << 31)) >> 32;
            (self.inverses[slot as usize], self.roots[slot as usize]) = (inverses[z as usize], roots[z as usize]);
        }
    }

    #[inline(always)]
    fn slot(&self, x: i32) -> u32 {
        debug_assert!(super::fits(x.into()));
        (x.wrapping_mul(self.over_modulus) as u32).wrapping_shr(self.slot_shift)
    }

    /// A small word that is congruent modulo M.
    #[inline(always)]
    pub fn reduce(&self, x: i64) -> i32 {
        (if super::fits(x) { x } else { x % i64::from(self.modulus) }) as i32
    }

    /// The root and its precision, if the radicand is a unit and p is odd.
    #[inline(always)]
    pub fn root(&self, radicand: i64) -> Option<(i64, u32)> {
        let root = (self.p != 2).then(|| self.roots[self.slot(self.reduce(radicand)) as usize % SLOTS]);
        root.filter(|&root| root != 0).map(|root| (root.into(), self.precision))
    }
}

/// α = sum/scale + units_digit + O(p), where scale = pᵉ. The sum is right if scale ≤ M, and the digit if scale < M.
#[derive(Default)]
pub(crate) struct Digits {
    pub unit: Lanes,
    pub scale: Lanes,
    /// scale⁻¹ modulo 2³², or e for p = 2.
    divisor: Lanes,
    pub sum: Lanes,
    pub units_digit: Lanes,
    /// All ones where Q is not zero, and its valuation has been found.
    pub is_read: Lanes,
}

impl Digits {
    /// Takes each of these powers of p out of Q, if it can. Gives the slots of what is left.
    #[inline(always)]
    fn split<const N: usize>(&mut self, Q: &Lanes, powers: [Power; N], table: &Table) -> Lanes {
        let mut slots = [0; WIDTH];
        for i in 0..WIDTH {
            let (mut unit, mut scale, mut divisor) = (Q[i], 1i32, 1i32);
            for Power { value: power, inverse: over_power, largest } in powers {
                let quotient = unit.wrapping_mul(over_power);
                let divides = quotient.unsigned_abs() <= largest;
                (unit, scale) = (select(divides, quotient, unit), select(divides, scale.wrapping_mul(power), scale));
                divisor = select(divides, divisor.wrapping_mul(over_power), divisor);
            }
            (self.unit[i], self.scale[i], self.divisor[i], slots[i]) = (unit, scale, divisor, table.slot(unit) as i32);
        }
        slots
    }

    /// For odd p, and valuations up to 3, or up to 7 where higher ones are common.
    #[inline(always)]
    pub fn read(&mut self, P: &Lanes, Q: &Lanes, root: &Lanes, table: &Table) {
        let Table { p, modulus, over_p, over_modulus, powers: powers @ [_, low @ ..], .. } = *table;
        let mut inverses = if p <= 5 { self.split(Q, powers, table) } else { self.split(Q, low, table) };
        for entry in &mut inverses {
            *entry = table.inverses[*entry as usize % SLOTS];
        }
        let modulus_over_p = modulus.wrapping_mul(over_p);
        for i in 0..WIDTH {
            let residue = times(P[i].wrapping_add(root[i]).wrapping_mul(over_modulus), modulus);
            // Times M/n it is the fraction of x/unit modulo n·scale, and errs by less than 2⁻⁹/(n·scale).
            let fraction = residue.wrapping_mul(inverses[i]).wrapping_mul(self.divisor[i]);
            self.sum[i] = times(fraction.wrapping_mul(modulus), self.scale[i]);
            self.units_digit[i] = times(fraction.wrapping_mul(modulus_over_p), p);
            self.is_read[i] = mask(inverses[i] != 0);
        }
    }

    #[inline(always)]
    pub fn read_binary(&mut self, P: &Lanes, Q: &Lanes, root: &Lanes) {
        for i in 0..WIDTH {
            // A float holds a power of 2 exactly, and shows its exponent.
            let scale = Q[i] & Q[i].wrapping_neg();
            let e = ((scale as f32).to_bits() >> 23).wrapping_sub(127) & 31;
            let unit = Q[i] >> e;
            let rough = unit.wrapping_mul(3) ^ 2;
            let inverse = rough.wrapping_mul(2i32.wrapping_sub(unit.wrapping_mul(rough)));
            let digits = P[i].wrapping_add(root[i]).wrapping_mul(inverse);
            (self.unit[i], self.scale[i], self.divisor[i], self.is_read[i]) = (unit, scale, e as i32, mask(Q[i] != 0));
            (self.sum[i], self.units_digit[i]) = (digits & scale.wrapping_sub(1), digits >> e & 1);
        }
    }

    /// n/scale, which must be whole.
    #[inline(always)]
    pub fn divide<const IS_BINARY: bool>(&self, i: usize, n: i32) -> i32 {
        if IS_BINARY { n >> (self.divisor[i] & 31) } else { n.wrapping_mul(self.divisor[i]) }
    }
}
