//! Where a rule's view of a complete quotient comes from.

use num_bigint::BigInt;
use num_traits::Signed;

use super::value::Value;
use crate::arithmetic::integer::{multiply, square_root};
use crate::arithmetic::polynomial::Polynomial;
use crate::error::{Error, Result};
use crate::number::Number;

/// A complete quotient α, however it is held. [`Number`] is the plain one, and the engine's states answer faster.
pub(crate) trait Source {
    fn number(&mut self) -> Result<Number>;

    /// The degree over Q, or 0 for a number known only by its digits.
    fn degree(&self) -> usize;

    /// `None` for zero.
    fn valuation(&mut self) -> Result<Option<i64>>;

    /// The sum of the digits below p^end, with digits in 0..p.
    fn digits_below(&mut self, end: i64) -> Result<Value>;

    /// A multiple of the minimal polynomial, if there is one.
    fn polynomial(&mut self) -> Option<Polynomial>;

    /// The mean of the conjugates, if there are any.
    fn mean(&mut self) -> Option<Value> {
        self.polynomial().map(|f| Value::new(-f.coefficient(f.degree() - 1), f.leading() * f.degree()))
    }
}

impl Source for Number {
    fn number(&mut self) -> Result<Number> {
        Ok(self.clone())
    }

    fn degree(&self) -> usize {
        Number::degree(self)
    }

    fn valuation(&mut self) -> Result<Option<i64>> {
        match Number::valuation(self) {
            None if self.known_below().is_some() => Err(Error::OutOfDigits),
            valuation => Ok(valuation),
        }
    }

    fn digits_below(&mut self, end: i64) -> Result<Value> {
        let is_known = self.known_below().is_none_or(|known| end <= known);
        if is_known { Ok(self.truncate(end).into()) } else { Err(Error::OutOfDigits) }
    }

    fn polynomial(&mut self) -> Option<Polynomial> {
        self.minimal_polynomial()
    }
}

/// A fraction on the same side as the real part of (a + b√d)/c of every multiple of 1/2c.
pub(super) fn near_real_part(number: &Number) -> Option<Value> {
    let surd = number.to_surd()?;
    let mut quarters = BigInt::ZERO;
    if surd.d.is_positive() {
        quarters = square_root(&(multiply(&multiply(&surd.b, &surd.b), &surd.d) * 4)) * 2 + 1;
    }
    let quarters = if surd.is_above_conjugate() { quarters } else { -quarters };
    Some(Value::new(&surd.a * 4 + quarters, &surd.c * 4))
}
