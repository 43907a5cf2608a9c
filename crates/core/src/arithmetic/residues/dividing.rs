//! 128-bit words and any prime. A digit takes the processor's division, and a valuation only a product.

use super::Residues;
use super::powers::balanced;
use crate::arithmetic::field::{Field, inverse_mod_word};

pub(crate) struct Dividing {
    p: i64,
    /// p⁻¹ modulo 2¹²⁸, for odd p.
    inverse: i128,
    /// A word is a multiple of p exactly when its quotient modulo 2¹²⁸ is at most this in size.
    largest_quotient: u128,
}

impl Dividing {
    pub fn new(p: i64) -> Self {
        let half = i128::from(inverse_mod_word(p as u64));
        let inverse = half.wrapping_mul(2i128.wrapping_sub(half.wrapping_mul(p.into())));
        Self { p, inverse, largest_quotient: (i128::MAX / i128::from(p)) as u128 }
    }
}

impl Residues for Dividing {
    type Word = i128;
    type Residue = u64;
    type Inverse = u64;

    fn p(&self) -> i64 {
        self.p
    }

    fn residue(&self, x: i128) -> u64 {
        x.rem_euclid(self.p.into()) as u64
    }

    fn is_zero(&self, residue: u64) -> bool {
        residue == 0
    }

    fn inverse(&self, unit: u64) -> u64 {
        Field(self.p as u64).inverse(unit)
    }

    fn digit(&self, x: u64, inverse: u64) -> i64 {
        balanced(Field(self.p as u64).mul(x, inverse), self.p as u64)
    }

    fn divide(&self, x: i128, e: u32) -> i128 {
        if self.p == 2 { x >> e } else { (0..e).fold(x, |x, _| x.wrapping_mul(self.inverse)) }
    }

    fn carry(&self, x: i128, digit: i64, unit: i128) -> Option<i128> {
        Some(self.divide(x.checked_sub(unit.checked_mul(digit.into())?)?, 1))
    }

    /// With a large prime, the product may overflow where its quotient does not.
    fn divide_product(&self, x: i128, y: i128, e: u32) -> Option<i128> {
        match x.checked_mul(y) {
            Some(product) => Some(self.divide(product, e)),
            None => (self.split(x).1 >= e).then(|| self.divide(x, e))?.checked_mul(y),
        }
    }

    fn split(&self, x: i128) -> (i128, u32) {
        if self.p == 2 {
            return (x >> x.trailing_zeros(), x.trailing_zeros());
        }
        let (mut unit, mut e) = (x, 0);
        while self.divide(unit, 1).unsigned_abs() <= self.largest_quotient {
            (unit, e) = (self.divide(unit, 1), e + 1);
        }
        (unit, e)
    }
}
