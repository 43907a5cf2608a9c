//! The choice of one quotient from a state's limbs, when at most one digit of α lies below p⁰.

use num_bigint::BigInt;
use num_traits::ToPrimitive;

use crate::algorithm::choice::{Aim, Reading};
use crate::arithmetic::residues::{Tie, Word};
use crate::engine::parts::limbs::Limbs;

/// The bits of U that a rounding looks at. With a stride below 2⁶³, every product then fits 128 bits.
const UNIT_BITS: i64 = 52;

/// α = (P + √D)/(U·scale), where P and U are the first two integers, and the scale is 1 or p.
pub(super) struct LimbReading<'a, const N: usize> {
    pub p: i64,
    pub scale: i64,
    /// t = sum/scale.
    pub sum: i64,
    pub units: Option<i64>,
    pub limbs: &'a Limbs<N>,
    /// ⌊2√D⌋, if a floor function aims at α's value.
    pub twice_real: Option<&'a BigInt>,
}

impl<const N: usize> Reading for LimbReading<'_, N> {
    type Digit = i64;
    type Integer = i64;

    #[inline]
    fn p(&self) -> i64 {
        self.p
    }

    #[inline]
    fn fraction_sign(&self) -> i64 {
        self.sum.signum()
    }

    #[inline]
    fn units_digit(&mut self) -> Option<i64> {
        self.units
    }

    /// A tie is never certain.
    #[inline(never)]
    fn nearest(&mut self, start: i64, stride: i64, aim: Aim, _: Tie) -> Option<i64> {
        let cut = self.limbs.bits(1) - UNIT_BITS;
        let (P, U) = (self.limbs.shifted(0, cut)?, self.limbs.shifted(1, cut)?);
        let root = match self.twice_real.filter(|_| aim == Aim::Value) {
            Some(twice) => (twice >> (u64::try_from(cut).ok()? + 1)).to_i64()?,
            None => 0,
        };
        // α − t = x/U. Each of P, U and the root is within 2, so x is within 4.
        let x = (P + i128::from(root) - U * i128::from(self.sum)) / i128::from(self.scale);
        let (start, stride) = (i128::from(start), i128::from(stride));
        let shift = (x - start * U).round(stride * U, Tie::AwayFromZero)?;
        let k = start + i128::from(shift) * stride;
        (2 * ((x - k * U).abs() + 2 * k.abs() + 4 + stride) < (stride * U).abs()).then_some(shift)
    }
}
