//! An odd prime too large for tables: Montgomery's reduction, and one run of Euclid's algorithm for each inverse.

use super::{Powers, Residues, WordResidues};
use crate::arithmetic::field::Field;

pub(crate) struct Montgomery {
    p: i64,
    /// 2¹²⁸ modulo p.
    radix_squared: i64,
    powers: Powers,
}

impl Montgomery {
    pub fn new(p: u64) -> Self {
        let radix = u64::MAX % p + 1;
        Self { p: p as i64, radix_squared: Field(p).mul(radix, radix) as i64, powers: Powers::new(p) }
    }

    /// x/2⁶⁴ modulo p. It is within p/2 + |x|/2⁶⁴ + 1 of zero.
    #[inline(always)]
    fn reduce(&self, x: i128) -> i64 {
        let multiple = i128::from(self.powers.divide(x as i64, 1)).wrapping_mul(self.p.into());
        ((x >> 64) as i64).wrapping_sub((multiple >> 64) as i64)
    }

    /// a·b/2⁶⁴ modulo p, balanced, for |a| and |b| below p.
    #[inline(always)]
    fn multiply(&self, a: i64, b: i64) -> i64 {
        debug_assert!(a.abs() < self.p && b.abs() < self.p);
        let product = self.reduce(i128::from(a).wrapping_mul(b.into()));
        if product.unsigned_abs() > self.p as u64 / 2 {
            product.wrapping_sub(self.p.wrapping_mul(product.signum()))
        } else {
            product
        }
    }
}

impl Residues for Montgomery {
    type Word = i64;
    type Residue = i64;
    type Inverse = i64;

    #[inline(always)]
    fn p(&self) -> i64 {
        self.p
    }

    #[inline(always)]
    fn residue(&self, x: i64) -> i64 {
        self.reduce(x.into())
    }

    #[inline(always)]
    fn is_zero(&self, residue: i64) -> bool {
        residue == 0
    }

    #[inline]
    fn inverse(&self, unit: i64) -> i64 {
        let inverse = Field(self.p as u64).inverse(unit.unsigned_abs()) as i64;
        self.multiply(inverse.wrapping_mul(unit.signum()), self.radix_squared)
    }

    #[inline(always)]
    fn digit(&self, x: i64, inverse: i64) -> i64 {
        self.multiply(x, inverse)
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

impl WordResidues for Montgomery {
    #[inline(always)]
    fn powers(&self) -> &Powers {
        &self.powers
    }

    fn sqrt(&self, unit: i64) -> Option<i64> {
        Field(self.p as u64).sqrt(unit.rem_euclid(self.p) as u64).map(|root| root as i64)
    }
}
