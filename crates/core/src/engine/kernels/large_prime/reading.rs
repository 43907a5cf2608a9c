//! The choice of one quotient from a state's limbs, when at most one digit of α lies below p⁰.

use num_bigint::BigInt;
use num_traits::ToPrimitive;

use crate::algorithm::choice::{Aim, Reading, choose};
use crate::algorithm::floor::Floor;
use crate::algorithm::rule::program::{Conjugates, Estimate, Glimpse};
use crate::arithmetic::residues::{Tie, Word};
use crate::engine::parts::estimates::narrowed;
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

impl<const N: usize> LimbReading<'_, N> {
    /// The top bits of the first M of P, Q and R, and their errors.
    fn top<const M: usize>(&self) -> Option<([i64; M], [u64; M])> {
        let (cut, mut values, mut errors) = (self.limbs.bits(1) - UNIT_BITS, [0; M], [2; M]);
        for (column, value) in values.iter_mut().enumerate() {
            *value = self.limbs.shifted(column, cut)?;
        }
        (values[1], errors[1]) = (values[1] * i128::from(self.scale), 2 * self.scale as u64);
        Some(narrowed(values, errors))
    }
}

impl<const N: usize> Glimpse for LimbReading<'_, N> {
    fn digit(&mut self, place: u32) -> Option<i64> {
        self.units.filter(|_| place == 0)
    }

    fn floor(&mut self, floor: Floor) -> Option<i64> {
        choose(floor, self)?.k(self.p)
    }

    fn mean(&mut self) -> Option<Estimate> {
        self.top().map(|(ratio, errors)| Estimate { ratio, errors })
    }

    fn conjugates(&mut self) -> Option<Conjugates> {
        if N == 2 {
            Some(Conjugates::Rational)
        } else {
            self.top().map(|(form, errors)| Conjugates::Form(form, errors))
        }
    }
}
