//! What a rule can ask of a complete quotient.

use std::fmt;

use num_bigint::BigInt;
use num_rational::BigRational;

use super::source::{Source, near_real_part};
use super::value::Value;
use crate::algorithm::choice::{Aim, Reading, choose};
use crate::algorithm::floor::{Floor, Needs};
use crate::arithmetic::prime::Prime;
use crate::arithmetic::residues::Tie;
use crate::error::{Error, Result};
use crate::limits::{MAX_DIGITS, bits_for};
use crate::number::Number;

const NEEDS_CONJUGATES: Error =
    Error::Unsupported("a number known by its digits has no conjugates, so a rule for it may read only digits");

/// The complete quotient α, as a [`Rule`](crate::Rule) sees it. Each value is exact, and is computed when asked for.
///
/// On a disc, a method fails with [`Error::OutOfDigits`] if it needs a digit that is not known. A rule that passes
/// that on ends the expansion there.
///
/// ```
/// use padic_cf_core::{CompleteQuotient, Floor, Number, Prime};
/// let number = Number::parse("(2+sqrt(19))/15", &Prime::new(5)?)?;
/// assert_eq!(CompleteQuotient::with(&number, |alpha| alpha.valuation())?, Some(-1));
/// assert_eq!(CompleteQuotient::with(&number, |alpha| alpha.floor(Floor::T_BAR))?.to_string(), "3/5");
/// # Ok::<(), padic_cf_core::Error>(())
/// ```
pub struct CompleteQuotient<'a> {
    pub(crate) source: &'a mut dyn Source,
    pub(crate) prime: &'a Prime,
}

impl CompleteQuotient<'_> {
    /// Lets `inspect` see a number as a rule would.
    pub fn with<T>(number: &Number, inspect: impl FnOnce(&mut CompleteQuotient) -> T) -> T {
        inspect(&mut CompleteQuotient { source: &mut number.clone(), prime: number.prime() })
    }

    /// The prime p.
    pub fn prime(&self) -> &Prime {
        self.prime
    }

    /// α itself.
    pub fn number(&mut self) -> Result<Number> {
        self.source.number()
    }

    /// v(α), or `None` if α is zero.
    pub fn valuation(&mut self) -> Result<Option<i64>> {
        self.source.valuation()
    }

    /// The value of a built-in floor function.
    pub fn floor(&mut self, floor: Floor) -> Result<BigRational> {
        self.floor_value(floor).map(|value| value.to_rational())
    }

    /// The mean of α's conjugates, Tr(α)/deg(α).
    pub fn mean(&mut self) -> Result<BigRational> {
        self.mean_value().map(|value| value.to_rational())
    }

    /// The product of the conjugates of α − x.
    pub fn norm(&mut self, x: &BigRational) -> Result<BigRational> {
        self.norm_value(&x.clone().into()).map(|value| value.to_rational())
    }

    /// The balanced digit of pⁱ. For p = 2 the digits are 0 and 1.
    pub fn digit(&mut self, i: i64) -> Result<i64> {
        self.check_place(i)?;
        let difference = self.balanced_below(i + 1)?.sub(&self.balanced_below(i)?);
        Ok(difference.mul(&self.power(-i)).to_word().expect("a digit is a word"))
    }

    /// The sum of the digits below pᵏ, with digits in 0..p.
    pub fn below(&mut self, k: i64) -> Result<BigRational> {
        self.below_value(k).map(|value| value.to_rational())
    }

    fn check_place(&self, place: i64) -> Result<()> {
        if place.unsigned_abs().saturating_mul(self.prime.get().ilog2().into()) > bits_for(MAX_DIGITS) {
            return Err(Error::PastLimit { what: "a power of p in the rule", limit: format!("{MAX_DIGITS} digits") });
        }
        Ok(())
    }

    pub(crate) fn below_value(&mut self, k: i64) -> Result<Value> {
        self.check_place(k)?;
        self.source.digits_below(k)
    }

    pub(crate) fn mean_value(&mut self) -> Result<Value> {
        self.source.mean().ok_or(NEEDS_CONJUGATES)
    }

    /// (−1)ⁿ·f(x) for the monic polynomial f.
    pub(crate) fn norm_value(&mut self, x: &Value) -> Result<Value> {
        let (f, (u, w)) = (self.source.polynomial().ok_or(NEEDS_CONJUGATES)?, x.clone().into_parts());
        Ok(Value::new(f.homogeneous(&u, &w), f.leading() * (-w).pow(f.degree() as u32)))
    }

    fn power(&self, exponent: i64) -> Value {
        match exponent {
            0 => 1.into(),
            1 => (self.prime.get() as i64).into(),
            _ => self.prime.signed_power(exponent).into(),
        }
    }

    /// The sum of the balanced digits below p^end.
    pub(crate) fn balanced_below(&mut self, end: i64) -> Result<Value> {
        let (sum, modulus) = (self.source.digits_below(end)?, self.power(end));
        let is_high = self.prime.get() != 2 && sum.add(&sum).compare(&modulus).is_gt();
        Ok(if is_high { sum.sub(&modulus) } else { sum })
    }

    /// s̄ for `end` = 1 and t̄ for `end` = 0, aimed at any number.
    pub(crate) fn nearest_to(&mut self, aim: &Value, end: i64) -> Result<Value> {
        let (sum, spacing) = (self.balanced_below(end)?, self.power(end));
        Ok(sum.add(&aim.sub(&sum).mul(&spacing.clone().recip()).round().mul(&spacing)))
    }

    pub(crate) fn floor_value(&mut self, floor: Floor) -> Result<Value> {
        if floor.needs() == Needs::Quadratic && self.source.degree() != 2 {
            return Err(Error::Unsupported("s1 and t1 are defined for quadratic irrationals only"));
        }
        if floor == Floor::RULE {
            return Err(Error::Unsupported(
                "Floor::RULE only stands for a rule, and has no value; ask for another floor",
            ));
        }
        let (t, p) = (self.balanced_below(0)?, self.prime.get() as i64);
        let mut reading = ExactReading { alpha: self, t, failure: Error::OutOfDigits };
        let Some(choice) = choose(floor, &mut reading) else { return Err(reading.failure) };
        Ok(reading.t.add(&Value::new(choice.k(p), 1.into())))
    }
}

/// Answers the questions of [`choose`] exactly. It declines only on a failure, which it keeps.
struct ExactReading<'a, 'b> {
    alpha: &'a mut CompleteQuotient<'b>,
    t: Value,
    failure: Error,
}

impl ExactReading<'_, '_> {
    fn ask<T>(&mut self, question: impl FnOnce(&mut CompleteQuotient) -> Result<T>) -> Option<T> {
        question(self.alpha).map_err(|error| self.failure = error).ok()
    }
}

impl Reading for ExactReading<'_, '_> {
    type Digit = i64;
    type Integer = BigInt;

    fn p(&self) -> i64 {
        self.alpha.prime.get() as i64
    }

    fn fraction_sign(&self) -> i64 {
        self.t.sign()
    }

    fn units_digit(&mut self) -> Option<i64> {
        self.ask(|alpha| alpha.balanced_below(1))?.sub(&self.t).to_word()
    }

    fn nearest(&mut self, start: i64, stride: i64, aim: Aim, tie: Tie) -> Option<BigInt> {
        let no_value = Error::Unsupported("sreal and treal need a rational or a quadratic");
        let aim = self.ask(|alpha| match aim {
            Aim::Mean => alpha.mean_value(),
            Aim::Value => near_real_part(&alpha.number()?).ok_or(no_value),
        })?;
        let strides = aim.sub(&self.t.add(&start.into())).mul(&Value::Short(1, stride));
        let goes_down = match tie {
            Tie::AwayFromZero => strides.sign() < 0,
            Tie::TowardsZero => strides.sign() > 0,
            Tie::Down => true,
        };
        Some(
            if goes_down { strides.sub(&Value::HALF).ceil() } else { strides.add(&Value::HALF).floor() }.into_parts().0,
        )
    }
}

impl fmt::Debug for CompleteQuotient<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("CompleteQuotient").field("prime", self.prime).finish_non_exhaustive()
    }
}
