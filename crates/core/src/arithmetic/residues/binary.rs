//! p = 2, where the bits of a word already are its digits.

use super::{Fraction, Powers, Residues, WordResidues};
use crate::arithmetic::field::inverse_mod_word;

pub(crate) struct Binary(Powers);

impl Binary {
    pub fn new() -> Self {
        Self(Powers::new(2))
    }
}

impl Residues for Binary {
    type Word = i64;
    type Residue = i64;
    type Inverse = ();

    const TAKES_DIGITS_AT_ONCE: bool = true;

    #[inline(always)]
    fn p(&self) -> i64 {
        2
    }

    #[inline(always)]
    fn residue(&self, x: i64) -> i64 {
        x & 1
    }

    #[inline(always)]
    fn is_zero(&self, residue: i64) -> bool {
        residue == 0
    }

    #[inline(always)]
    fn inverse(&self, _: i64) {}

    #[inline(always)]
    fn digit(&self, x: i64, (): ()) -> i64 {
        x
    }

    #[inline(always)]
    fn divide(&self, x: i64, e: u32) -> i64 {
        x.wrapping_shr(e)
    }

    #[inline(always)]
    fn carry(&self, x: i64, digit: i64, unit: i64) -> Option<i64> {
        Some(x.wrapping_sub(digit.wrapping_mul(unit)) >> 1)
    }

    #[inline(always)]
    fn split(&self, x: i64) -> (i64, u32) {
        (self.divide(x, x.trailing_zeros()), x.trailing_zeros())
    }

    /// All digits at once, with no branch on their number. The rest lies between x and −unit, so it has room.
    #[inline(always)]
    fn fraction(&self, x: i64, unit: i64, (): (), e: u32) -> Option<Fraction<i64>> {
        // 3u xor 2 inverts u modulo 2⁵, and a step of Newton's method doubles that.
        let rough = unit.wrapping_mul(3) ^ 2;
        let inverse = match e {
            ..=10 => rough.wrapping_mul(2i64.wrapping_sub(unit.wrapping_mul(rough))),
            11..63 => inverse_mod_word(unit as u64) as i64,
            _ => return None,
        };
        let scale = 1i64.wrapping_shl(e);
        let sum = x.wrapping_mul(inverse) & scale.wrapping_sub(1);
        let rest = i128::from(x).wrapping_sub(i128::from(sum).wrapping_mul(unit.into())) >> (e & 63);
        Some(Fraction { sum, scale, rest: rest as i64 })
    }
}

impl WordResidues for Binary {
    const IS_BINARY: bool = true;

    #[inline(always)]
    fn powers(&self) -> &Powers {
        &self.0
    }

    fn sqrt(&self, unit: i64) -> Option<i64> {
        (unit & 7 == 1).then_some(1)
    }
}
