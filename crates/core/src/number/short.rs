//! Numbers (a + b√d)/c that fit machine words. They are made, and expanded, with no allocation.

use num_bigint::BigInt;
use num_traits::ToPrimitive;

use super::surd::Surd;
use crate::arithmetic::prime::Prime;
use crate::arithmetic::residues::{Word, WordResidues, with_residues};

/// (a + b√d)/c with c > 0, in any terms.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Short {
    pub a: i64,
    pub b: i64,
    pub c: i64,
    /// There is one exactly when b is not zero.
    pub root: Option<ShortRoot>,
}

/// The principal root of a non-square: radicand = (pʰ)²·unit, where the unit's root has the digit `leading`.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct ShortRoot {
    pub radicand: i64,
    unit: i64,
    half_valuation: u32,
    leading: i64,
}

#[inline]
pub(crate) fn exact_sqrt(n: i64) -> Option<i64> {
    // The float is within 2⁻²⁰ of the root.
    let root = ((n as f64).sqrt() + 0.5) as i64;
    (root.checked_mul(root) == Some(n)).then_some(root)
}

/// A non-zero word as unit·pᵉ.
#[inline(always)]
fn split(n: i64, residues: &impl WordResidues) -> (i64, u32) {
    let (mut unit, mut e) = (n, 0);
    while !unit.has_room() {
        if unit % residues.p() != 0 {
            return (unit, e);
        }
        (unit, e) = (residues.divide(unit, 1), e + 1);
    }
    let (unit, rest) = residues.split(unit);
    (unit, e.wrapping_add(rest))
}

impl ShortRoot {
    /// `None` if the radicand, which is not zero, has no root in Q_p.
    #[inline(always)]
    pub fn new(radicand: i64, prime: &Prime) -> Option<Self> {
        with_residues!(prime, |residues| {
            let (unit, valuation) = split(radicand, residues);
            let leading = residues.sqrt(unit).filter(|_| valuation % 2 == 0)?;
            Some(Self { radicand, unit, half_valuation: valuation / 2, leading })
        })
    }

    /// [`lift`](Self::lift) for a long radicand, whose unit is this one's to `wanted` digits. pʰ must fit a word.
    pub fn lift_long(self, half_valuation: u32, wanted: u32, prime: &Prime) -> (i64, u32) {
        with_residues!(prime, |residues| Self { half_valuation, ..self }.lift(wanted, residues))
    }

    /// The root of factor²·radicand, and whether it is minus the product. `None` on overflow.
    #[inline]
    pub fn times(self, factor: i64, residues: &impl WordResidues) -> Option<(Self, bool)> {
        let radicand = self.radicand.checked_mul(factor)?.checked_mul(factor)?;
        // Both are below 2³², as the radicand fits.
        let (unit, e) = split(factor, residues);
        let one = residues.inverse(residues.residue(1));
        let leading = match residues.p() {
            2 => 2 - (unit & 3),
            p => residues.digit(residues.residue(self.leading.checked_mul(unit)? % p), one),
        };
        let (unit, half_valuation) = (self.unit * unit * unit, self.half_valuation + e);
        Some((Self { radicand, unit, half_valuation, leading: leading.abs() }, leading < 0))
    }

    /// A word congruent to the root, and to how many digits: `wanted` from the leading one, or as many as fit.
    #[inline]
    pub fn lift<A: WordResidues>(self, wanted: u32, residues: &A) -> (i64, u32) {
        let (p, power) = (residues.p(), residues.powers().wrapped[self.half_valuation as usize]);
        if A::IS_BINARY {
            // Newton's method for 1/√u takes k right digits to 2k − 2, and halving loses only the top bits.
            let error = |w: i64| 3i64.wrapping_sub(self.unit.wrapping_mul(w).wrapping_mul(w)) >> 1;
            let inverse_root = (0..6).fold(1i64, |w, _| w.wrapping_mul(error(w)));
            return (inverse_root.wrapping_mul(self.unit).wrapping_mul(power) & ((1 << 56) - 1), 56);
        }
        let Some(value) = self.leading.checked_mul(power) else { return (0, self.half_valuation) };
        let (mut root, mut place, mut precision) = (self.leading, p, 1);
        let has_room = |place: i64| {
            place.checked_mul(p).and_then(|next| next.checked_mul(power)).is_some_and(|next| next < 1 << 60)
        };
        if !has_room(place) {
            return (value, precision + self.half_valuation);
        }
        // root² + place·error = unit.
        let inverse = residues.inverse(residues.residue(2 * root));
        let mut error = residues.carry(self.unit, root, root).unwrap_or_default();
        while precision < wanted && has_room(place) {
            let digit = residues.digit(residues.residue(error), inverse);
            error = residues.carry(error, digit, 2 * root + digit * place).unwrap_or_default();
            (root, place, precision) = (root + digit * place, place * p, precision + 1);
        }
        (root * power, precision + self.half_valuation)
    }
}

impl Short {
    /// `None` if it does not fit, or its real root is the negative one.
    pub fn narrow(surd: &Surd, prime: &Prime) -> Option<Self> {
        let [a, b, c, d] = [&surd.a, &surd.b, &surd.c, &surd.d].map(BigInt::to_i64);
        let root = if surd.is_rational() { None } else { Some(ShortRoot::new(d?, prime)?) };
        Some(Self { a: a?, b: b?, c: c?, root }).filter(|_| !surd.is_mirrored)
    }

    pub fn valuation(&self, prime: &Prime) -> Option<i64> {
        let of_word = |n: i64| i64::from(with_residues!(prime, |residues| split(n, residues)).1);
        match self.root {
            None => (self.a != 0).then(|| of_word(self.a) - of_word(self.c)),
            Some(root) if self.a == 0 => Some(of_word(self.b) + i64::from(root.half_valuation) - of_word(self.c)),
            Some(_) => self.widen().valuation(prime),
        }
    }

    pub fn widen(&self) -> Surd {
        Surd::new(self.a.into(), self.b.into(), self.c.into(), self.root.map_or(0, |root| root.radicand).into())
    }
}
