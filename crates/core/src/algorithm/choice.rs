//! The choice of a quotient, written once for every kernel and for rules.
//!
//! Each floor function gives b = t + k, where t sums the digits of α below p⁰ and k is an integer. A kernel only
//! answers the questions of [`Reading`], and declines when it is not certain.

use std::sync::Arc;

use num_bigint::BigInt;
use num_traits::{One, Signed, Zero};

use crate::algorithm::floor::{Floor, Reach, Shift};
use crate::algorithm::rule::formula::Formula;
use crate::algorithm::rule::program::Program;
use crate::arithmetic::residues::Tie;

/// How a kernel chooses k at one position of an algorithm's cycle.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Turn {
    /// By [`choose`].
    Floor(Floor),
    /// By running a compiled formula, which asks its own questions and declines likewise.
    Formula(Arc<Program>),
}

impl From<&Formula> for Turn {
    fn from(formula: &Formula) -> Self {
        formula.floor().map_or_else(|| Self::Formula(formula.program().clone()), Self::Floor)
    }
}

/// The real number that a quotient is brought near to.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Aim {
    /// The mean of α's conjugates.
    Mean,
    /// α as a real number, or the mean if it is complex.
    Value,
}

/// What a kernel can tell of the complete quotient α.
pub(crate) trait Reading {
    type Digit: Signed + PartialOrd + Copy;
    type Integer: Signed + From<Self::Digit>;

    fn p(&self) -> Self::Digit;
    /// The sign of t, which is zero exactly when α is in Z_p.
    fn fraction_sign(&self) -> Self::Digit;
    /// The digit of p⁰.
    fn units_digit(&mut self) -> Option<Self::Digit>;
    /// The integer j for which t + start + j·stride is nearest to the aim.
    fn nearest(&mut self, start: Self::Digit, stride: Self::Digit, aim: Aim, tie: Tie) -> Option<Self::Integer>;

    /// Whether the mean is within 1/2 of zero, for α in Z_p.
    #[inline(always)]
    fn is_small(&mut self) -> Option<bool> {
        Some(self.nearest(Self::Digit::zero(), Self::Digit::one(), Aim::Mean, Tie::TowardsZero)?.is_zero())
    }
}

/// k = units + shift·p if the quotient takes in the digit of p⁰, and k = shift if not.
pub(crate) struct Choice<I, D = i64> {
    pub units: Option<D>,
    pub shift: I,
}

#[inline(always)]
pub(crate) fn choose<R: Reading>(floor: Floor, alpha: &mut R) -> Option<Choice<R::Integer, R::Digit>> {
    let (zero, one, is_integral) = (R::Digit::zero(), R::Digit::one(), alpha.fraction_sign().is_zero());
    let takes_units = match floor.reach {
        Reach::Units => true,
        Reach::Fraction => false,
        Reach::UnitsIfIntegral => is_integral,
        Reach::UnitsIfSmall => is_integral && alpha.is_small()?,
    };
    // Each branch is compiled apart, with its constants.
    if takes_units {
        let digit = alpha.units_digit()?;
        Some(Choice { units: Some(digit), shift: shift(floor, digit, alpha.p(), alpha)? })
    } else {
        Some(Choice { units: None, shift: shift(floor, zero, one, alpha)? })
    }
}

/// How many strides the sum t + start moves.
#[inline(always)]
fn shift<R: Reading>(floor: Floor, start: R::Digit, stride: R::Digit, alpha: &mut R) -> Option<R::Integer> {
    let (zero, one) = (R::Digit::zero(), R::Digit::one());
    let sign = if start == zero { alpha.fraction_sign() } else { start.signum() };
    let unit_of = |digit: R::Digit| if digit.abs() > one { digit.signum() } else { -digit };
    let shift = match floor.shift {
        Shift::Nearest => return alpha.nearest(start, stride, Aim::Mean, Tie::AwayFromZero),
        Shift::NearestToValue => return alpha.nearest(start, stride, Aim::Value, Tie::Down),
        Shift::None => zero,
        Shift::NonNegative if sign < zero => one,
        Shift::NonNegative => zero,
        Shift::AcrossIfNearer => {
            let nearest = alpha.nearest(start, stride, Aim::Mean, Tie::TowardsZero)?;
            if nearest.signum() == (-sign).into() { -sign } else { zero }
        }
        Shift::AcrossIfNextDigitZero if sign != zero && alpha.units_digit()? == zero => -sign,
        Shift::AcrossIfNextDigitZero => zero,
        Shift::Unit => unit_of(alpha.units_digit()?),
        Shift::NextDigitLessUnit => alpha.units_digit().map(|digit| digit - unit_of(digit))?,
    };
    Some(shift.into())
}

impl Choice<BigInt> {
    /// The integer k with b = t + k.
    pub fn k(self, p: i64) -> BigInt {
        match self.units {
            Some(digit) => self.shift * p + digit,
            None => self.shift,
        }
    }
}

impl Choice<i64> {
    /// The integer k with b = t + k. `None` on overflow.
    #[inline(always)]
    pub fn k(&self, p: i64) -> Option<i64> {
        match self.units {
            Some(digit) => self.shift.checked_mul(p)?.checked_add(digit),
            None => Some(self.shift),
        }
    }
}
