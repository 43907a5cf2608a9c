//! The exact value of a formula at a complete quotient. It defines what a formula means.

use std::cmp::Ordering;

use num_rational::BigRational;

use super::Rule;
use super::complete_quotient::CompleteQuotient;
use super::formula::{Formula, Quantity};
use super::value::Value;
use crate::error::{Error, Result};
use crate::limits::{MAX_DIGITS, bits_for};
use crate::syntax::{Budget, Constant, Function, Relation, too_many_digits};

type Tree = crate::syntax::Tree<Quantity>;

const INFINITE: Error = Error::Unsupported(
    "v is infinite at 0, and cannot be used so; guard it, as in if(v > 0, …, …) or if(t == 0, …, … v(t) …)",
);

const BAD_MOD: Error = Error::Unsupported(
    "mod(x, n) takes an integer x and a positive integer n; write x - n*floor(x/n) for the remainder of a fraction",
);

impl Rule for Formula {
    /// The value is not in lowest terms.
    fn quotient(&self, alpha: &mut CompleteQuotient) -> Result<BigRational> {
        let value = Evaluator { alpha, budget: Budget::default() }.finite(self.tree()).map_err(|error| *error)?;
        let (numerator, denominator) = value.into_parts();
        Ok(BigRational::new_raw(numerator, denominator))
    }
}

/// The error is boxed, since a large result would slow every operation.
type Evaluated<T = Extended> = std::result::Result<T, Box<Error>>;

/// One step's evaluation, within the limits on the size and the work of a number's text.
struct Evaluator<'a, 'b> {
    alpha: &'a mut CompleteQuotient<'b>,
    budget: Budget,
}

/// A rational, or that multiple of ∞, which is the valuation of zero. So 2v > v holds at zero, as it does near zero.
struct Extended {
    value: Value,
    is_infinite: bool,
}

impl<T: Into<Value>> From<T> for Extended {
    fn from(value: T) -> Self {
        Self { value: value.into(), is_infinite: false }
    }
}

impl Extended {
    fn valuation(valuation: Option<i64>) -> Self {
        Self { value: valuation.unwrap_or(1).into(), is_infinite: valuation.is_none() }
    }

    fn is_true(&self) -> bool {
        self.value.sign() != 0
    }

    fn map(self, function: impl FnOnce(Value) -> Value) -> Self {
        Self { value: function(self.value), ..self }
    }

    fn add(self, other: Self) -> Self {
        match (self.is_infinite, other.is_infinite) {
            (true, false) => self,
            (false, true) => other,
            _ => self.map(|value| value.add(&other.value)),
        }
    }

    fn mul(self, other: Self) -> Self {
        Self { value: self.value.mul(&other.value), is_infinite: self.is_infinite || other.is_infinite }
    }

    fn recip(self) -> Evaluated {
        match self.value.sign() {
            0 => Err(Error::DivisionByZero.into()),
            _ if self.is_infinite => Ok(Value::ZERO.into()),
            _ => Ok(self.value.recip().into()),
        }
    }

    fn compare(&self, other: &Self) -> Ordering {
        match (self.is_infinite, other.is_infinite) {
            (true, false) => self.value.sign().cmp(&0),
            (false, true) => 0.cmp(&other.value.sign()),
            _ => self.value.compare(&other.value),
        }
    }
}

impl Evaluator<'_, '_> {
    fn value(&mut self, tree: &Tree) -> Evaluated {
        let value = match tree {
            &Tree::Constant(Constant::Short(numerator, denominator)) => Value::Short(numerator, denominator).into(),
            Tree::Constant(Constant::Long(numeral)) => {
                let (numerator, denominator) = numeral.value();
                Value::new(numerator, denominator).into()
            }
            Tree::Variable(Quantity::Prime) => (self.alpha.prime.get() as i64).into(),
            Tree::Variable(Quantity::Valuation) => Extended::valuation(self.alpha.valuation()?),
            Tree::Variable(Quantity::Mean) => self.alpha.mean_value()?.into(),
            Tree::Variable(Quantity::Floor(floor)) => self.alpha.floor_value(*floor)?.into(),
            Tree::Unknown => unreachable!("only a number has an unknown"),
            Tree::Sum(terms) => return self.fold(terms, Extended::add),
            Tree::Product(factors) => return self.fold(factors, Extended::mul),
            Tree::Negate(x) => self.value(x)?.map(Value::neg),
            Tree::Invert(x) => self.value(x)?.recip()?,
            Tree::Power(base, exponent) => self.power(base, exponent)?,
            Tree::Call(function, arguments) => self.call(*function, arguments)?,
            Tree::Compare(first, rest) => i64::from(self.compare(first, rest)?).into(),
            Tree::And(operands) => self.first_that_is(false, operands)?,
            Tree::Or(operands) => self.first_that_is(true, operands)?,
            Tree::Not(x) => i64::from(!self.value(x)?.is_true()).into(),
            Tree::If(parts) => {
                self.value(&parts[0]).and_then(|holds| self.value(&parts[if holds.is_true() { 1 } else { 2 }]))?
            }
        };
        self.checked(value)
    }

    fn checked(&mut self, x: Extended) -> Evaluated {
        match x.value.long_bits() {
            Some(bits) if bits > bits_for(MAX_DIGITS) => return Err(too_many_digits().into()),
            Some(bits) => self.budget.spend(1, bits, bits)?,
            None => {}
        }
        // ∞ − ∞ and 0·∞ have no value.
        if x.is_infinite && !x.is_true() { Err(INFINITE.into()) } else { Ok(x) }
    }

    fn finite(&mut self, tree: &Tree) -> Evaluated<Value> {
        let x = self.value(tree)?;
        if x.is_infinite { Err(INFINITE.into()) } else { Ok(x.value) }
    }

    fn integer(&mut self, tree: &Tree) -> Evaluated<i64> {
        let value = self.finite(tree)?;
        let refusal = || match value.is_integer() {
            true => too_many_digits(),
            false => Error::Unsupported("an exponent, or the argument of digit or below, must be an integer"),
        };
        Ok(value.to_word().ok_or_else(refusal)?)
    }

    fn fold(&mut self, operands: &[Tree], combine: impl Fn(Extended, Extended) -> Extended) -> Evaluated {
        operands[1..].iter().try_fold(self.value(&operands[0])?, |left, operand| {
            self.value(operand).and_then(|right| self.checked(combine(left, right)))
        })
    }

    /// The first operand with this truth, or else the last.
    fn first_that_is(&mut self, truth: bool, operands: &[Tree]) -> Evaluated {
        let first = self.value(&operands[0])?;
        operands[1..].iter().try_fold(first, |x, next| if x.is_true() == truth { Ok(x) } else { self.value(next) })
    }

    fn compare(&mut self, first: &Tree, rest: &[(Relation, Tree)]) -> Evaluated<bool> {
        let mut left = self.value(first)?;
        for (relation, operand) in rest {
            let right = self.value(operand)?;
            if !relation.holds(left.compare(&right)) {
                return Ok(false);
            }
            left = right;
        }
        Ok(true)
    }

    fn power(&mut self, base: &Tree, exponent: &Tree) -> Evaluated {
        let (base, exponent) = (self.finite(base)?.to_rational(), self.integer(exponent)?);
        let bits = base.numer().bits().max(base.denom().bits()) - 1;
        if bits.saturating_mul(exponent.unsigned_abs()) > bits_for(MAX_DIGITS) {
            return Err(too_many_digits().into());
        }
        let power = Extended::from(Value::from(base).pow(exponent.unsigned_abs()));
        if exponent < 0 { power.recip() } else { Ok(power) }
    }

    fn call(&mut self, function: Function, arguments: &[Tree]) -> Evaluated {
        let first = &arguments[0];
        Ok(match function {
            Function::Norm => self.finite(first).and_then(|x| Ok(self.alpha.norm_value(&x)?))?.into(),
            Function::Digit => self.integer(first).and_then(|i| Ok(self.alpha.digit(i)?))?.into(),
            Function::Below => self.integer(first).and_then(|k| Ok(self.alpha.below_value(k)?))?.into(),
            Function::Valuation => {
                let (numerator, denominator) = self.finite(first)?.into_parts();
                Extended::valuation(self.alpha.prime.valuation(&BigRational::new_raw(numerator, denominator)))
            }
            Function::Abs => self.value(first)?.map(Value::abs),
            Function::Sign => self.value(first)?.value.sign().into(),
            Function::Floor => self.finite(first)?.floor().into(),
            Function::Ceil => self.finite(first)?.ceil().into(),
            Function::Round => self.finite(first)?.round().into(),
            Function::Min | Function::Max => self.fold(arguments, |best, other| {
                if other.compare(&best).is_lt() == (function == Function::Min) { other } else { best }
            })?,
            Function::Mod => {
                let (x, n) = (self.finite(first)?, self.finite(&arguments[1])?);
                if !x.is_integer() || !n.is_integer() || n.sign() <= 0 {
                    return Err(BAD_MOD.into());
                }
                x.sub(&n.mul(&x.mul(&n.clone().recip()).floor())).into()
            }
            Function::Sqrt
            | Function::NthRoot
            | Function::Root
            | Function::BigO
            | Function::Beginning
            | Function::Series(_) => unreachable!("only a number has roots and series"),
        })
    }
}
