//! 128-bit words and any prime, by the processor's division.

use super::Residues;
use super::powers::balanced;
use crate::arithmetic::field::Field;

pub(crate) struct Dividing(i64);

impl Dividing {
    pub fn new(p: i64) -> Self {
        Self(p)
    }
}

impl Residues for Dividing {
    type Word = i128;
    type Residue = u64;
    type Inverse = u64;

    fn p(&self) -> i64 {
        self.0
    }

    fn residue(&self, x: i128) -> u64 {
        x.rem_euclid(self.0.into()) as u64
    }

    fn is_zero(&self, residue: u64) -> bool {
        residue == 0
    }

    fn inverse(&self, unit: u64) -> u64 {
        Field(self.0 as u64).inverse(unit)
    }

    fn digit(&self, x: u64, inverse: u64) -> i64 {
        balanced(Field(self.0 as u64).mul(x, inverse), self.0 as u64)
    }

    fn divide(&self, x: i128, e: u32) -> i128 {
        (0..e).fold(x, |x, _| x / i128::from(self.0))
    }

    fn carry(&self, x: i128, digit: i64, unit: i128) -> Option<i128> {
        Some(x.checked_sub(unit.checked_mul(digit.into())?)? / i128::from(self.0))
    }
}
