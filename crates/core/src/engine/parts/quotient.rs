//! Choosing a quotient from big integers, which may be known only in part.

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Signed, ToPrimitive, Zero};

use crate::algorithm::choice::{Aim, Reading, Turn, choose};
use crate::algorithm::floor::Floor;
use crate::algorithm::rule::program::{Conjugates, Estimate, Glimpse, Known};
use crate::arithmetic::integer::{divide, multiply};
use crate::arithmetic::prime::Prime;
use crate::arithmetic::residues::Tie;
use crate::engine::parts::estimates::disc;
use crate::fraction::outcome::Term;

/// The mean of α's conjugates, as a fraction whose two parts are each within `radius` of these.
pub(crate) struct Mean<'a> {
    pub numerator: &'a BigInt,
    pub denominator: &'a BigInt,
    pub radius: &'a BigInt,
    /// ⌊2√D⌋, if α's real value is (numerator + √D)/denominator and differs from the mean by more than the radius allows.
    pub twice_root: Option<&'a BigInt>,
}

/// b = c/scale, where scale = pᵉ.
pub(crate) struct Quotient {
    pub c: BigInt,
    pub scale: BigInt,
    pub e: u64,
}

impl Quotient {
    /// The quotient of α = x/(unit·pᵉ), where x/unit is known to `precision` digits. `None` if it is in doubt.
    pub fn choose(
        turn: &Turn,
        x: &BigInt,
        unit: &BigInt,
        e: u64,
        precision: u64,
        mean: Option<Mean>,
        prime: &Prime,
    ) -> Option<Self> {
        if precision < e {
            return None;
        }
        let (p, scale) = (prime.get() as i64, prime.power(e));
        let (units, mut sum) = divide(&prime.over_unit(x, unit, e + 1, &(&scale * p)), &scale);
        let mut units = units.to_i64()?;
        // For p = 2 the digits are 0 and 1. That decides which way a tie is rounded.
        if p != 2 {
            if &sum * 2 > scale {
                (sum, units) = (sum - &scale, units + 1);
            }
            units -= if units > p / 2 { p } else { 0 };
        }
        let mut alpha = BigReading { p, sum, scale, units: (precision > e).then_some(units), mean };
        let k = match turn {
            Turn::Floor(floor) => choose(*floor, &mut alpha)?.k(p),
            Turn::Formula(program) => {
                program.choose(Known { p, sum: alpha.sum.to_i64()?, scale: alpha.scale.to_i64()? }, &mut alpha)?.into()
            }
        };
        Some(Self { c: multiply(&k, &alpha.scale) + alpha.sum, scale: alpha.scale, e })
    }

    pub fn into_term(self, numerator: BigInt, prime: &Prime) -> Term {
        let is_reduced = self.scale.is_one() || prime.reduce(&self.c) != 0;
        let quotient =
            if is_reduced { BigRational::new_raw(self.c, self.scale) } else { prime.over_power(&self.c, self.e) };
        Term { quotient, numerator }
    }
}

/// t = sum/scale.
struct BigReading<'a> {
    p: i64,
    sum: BigInt,
    scale: BigInt,
    units: Option<i64>,
    mean: Option<Mean<'a>>,
}

impl Reading for BigReading<'_> {
    type Digit = i64;
    type Integer = BigInt;

    fn p(&self) -> i64 {
        self.p
    }

    fn fraction_sign(&self) -> i64 {
        i64::from(self.sum.is_positive()) - i64::from(self.sum.is_negative())
    }

    fn units_digit(&mut self) -> Option<i64> {
        self.units
    }

    fn nearest(&mut self, start: i64, stride: i64, aim: Aim, tie: Tie) -> Option<BigInt> {
        let Mean { numerator, denominator, radius, twice_root } = *self.mean.as_ref()?;
        let (centre, spacing) = (&self.scale * start + &self.sum, &self.scale * stride);
        let mut offset = multiply(numerator, &self.scale) - multiply(&centre, denominator);
        let mut unit = multiply(&spacing, denominator);
        if let Some(twice) = twice_root.filter(|_| aim == Aim::Value) {
            // Boundaries between two answers are multiples of 1/2, so √D may be moved to the next odd quarter.
            (offset, unit) = (offset * 4 + multiply(&(twice * 2 + 1), &self.scale), unit * 4);
        }
        if unit.is_zero() {
            return None;
        }
        let (mut shift, remainder) = divide(&offset, &unit);
        let (is_negative, mut slack) = (offset.sign() != unit.sign(), unit.abs() - remainder.abs() * 2u8);
        let goes_out = tie == Tie::AwayFromZero || (tie == Tie::Down && is_negative);
        if slack.is_negative() || (slack.is_zero() && goes_out) {
            (shift, slack) = (if is_negative { shift - 1 } else { shift + 1 }, -slack);
        }
        let doubt = || ((&self.scale + (&shift * &spacing + centre).abs()) * 2u8 + &spacing) * radius;
        (radius.is_zero() || slack > doubt()).then_some(shift)
    }
}

impl Glimpse for BigReading<'_> {
    fn digit(&mut self, place: u32) -> Option<i64> {
        self.units.filter(|_| place == 0)
    }

    fn floor(&mut self, floor: Floor) -> Option<i64> {
        choose(floor, self)?.k(self.p).to_i64()
    }

    fn mean(&mut self) -> Option<Estimate> {
        let Mean { numerator, denominator, radius, .. } = *self.mean.as_ref()?;
        let dropped = numerator.bits().max(denominator.bits()).saturating_sub(60);
        let error = (radius >> dropped).to_u64()?.checked_add(if dropped > 0 { 2 } else { 0 })?;
        disc([(numerator >> dropped).to_i64()?, (denominator >> dropped).to_i64()?], [error; 2])
    }

    fn conjugates(&mut self) -> Option<Conjugates> {
        None
    }
}
