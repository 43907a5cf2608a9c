//! √D in base B, by Newton's method for the inverse root, which needs no division.

use super::{Long, Radix, shifted, slice};
use crate::number::Radical;

#[derive(Clone)]
pub(crate) enum LongRoot {
    Odd(OddRoot),
    /// Newton's method must halve, so for p = 2 it runs in binary.
    Binary(Radical),
}

impl LongRoot {
    pub fn new(radical: &Radical, radix: &mut Radix) -> Self {
        if radix.p == 2 { Self::Binary(radical.clone()) } else { Self::Odd(OddRoot::new(radical, radix)) }
    }

    /// An integer that is √D modulo B^limbs.
    pub fn residue(&mut self, limbs: usize, radix: &mut Radix) -> Long {
        match self {
            Self::Odd(root) => root.residue(limbs, radix),
            Self::Binary(radical) => radix.import(&radical.residue(limbs as u64 * u64::from(radix.limb_precision))),
        }
    }
}

#[derive(Clone)]
pub(crate) struct OddRoot {
    /// √D = pʰ·√u for a unit u.
    unit: Long,
    /// 2·pʰ·u.
    cofactor: Long,
    /// w = 1/(2√u) modulo B^known, so that √D = cofactor·w.
    half_inverse: Long,
    known: usize,
}

impl OddRoot {
    fn new(radical: &Radical, radix: &mut Radix) -> Self {
        let prime = radix.prime.clone();
        let (power, precision) = (prime.power(radical.valuation), radix.limb_precision.into());
        let unit_root = radical.clone().residue(radical.valuation + precision) / &power;
        Self {
            unit: radix.import(&radical.unit),
            cofactor: radix.import(&(power * &radical.unit * 2)),
            half_inverse: slice(&radix.import(&prime.inverse(&(unit_root * 2), precision)), 0, 1).to_vec(),
            known: 1,
        }
    }

    fn residue(&mut self, limbs: usize, radix: &mut Radix) -> Long {
        self.lift(limbs, radix);
        radix.multiply(slice(&self.cofactor, 0, limbs), slice(&self.half_inverse, 0, limbs))
    }

    /// w′ = w − w·(4uw² − 1)/2. The bracket is a multiple of B^known, and −1/2 = Σ (B−1)/2·Bⁱ.
    fn lift(&mut self, limbs: usize, radix: &mut Radix) {
        if limbs <= self.known {
            return;
        }
        self.lift(limbs.div_ceil(2), radix);
        let square = radix.multiply(&self.half_inverse, &self.half_inverse);
        let product = radix.multiply(slice(&self.unit, 0, limbs), slice(&square, 0, limbs));
        let error = radix.combine(2, slice(&product, 0, limbs), 1, &vec![(radix.base / 2) as i32; limbs]);
        let gained = limbs - self.known;
        let correction = radix.multiply(slice(&self.half_inverse, 0, gained), slice(&error, self.known, limbs));
        self.half_inverse =
            radix.combine(1, &self.half_inverse, -1, &shifted(slice(&correction, 0, gained), self.known));
        self.known = limbs;
    }
}
