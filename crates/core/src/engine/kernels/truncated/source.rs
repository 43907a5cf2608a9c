//! A truncated number as a rule sees it.

use num_bigint::BigInt;
use num_rational::BigRational;

use super::run::Run;
use super::{SPARE_DIGITS, Truncated};
use crate::algorithm::rule::source::Source;
use crate::algorithm::rule::value::Value;
use crate::arithmetic::polynomial::Polynomial;
use crate::error::{Error, Result};
use crate::number::Number;

impl Truncated {
    /// Moves past a quotient in lowest terms, which must be a floor of α.
    pub fn pass(&mut self, b: &BigRational) {
        let used = 2 * self.number.prime().split(b.denom()).0;
        self.refill(used + 1);
        let matrix = [[BigInt::ZERO, b.denom().clone()], [b.denom().clone(), -b.numer()]];
        self.absorb(&Run { matrix, used, steps: 1 });
    }
}

impl Source for Truncated {
    fn number(&mut self) -> Result<Number> {
        self.number.transform(&self.run.matrix).map_err(|_| Error::OutOfDigits)
    }

    fn degree(&self) -> usize {
        self.number.degree()
    }

    fn valuation(&mut self) -> Result<Option<i64>> {
        self.known_valuation().map(Some).ok_or(Error::OutOfDigits)
    }

    fn digits_below(&mut self, end: i64) -> Result<Value> {
        if self.run.steps == 0 {
            return self.number.digits_below(end);
        }
        let wanted = (2 * self.valuation()?.map_or(0, i64::unsigned_abs)).saturating_add_signed(end);
        if self.view.precision < wanted {
            self.refill(wanted + SPARE_DIGITS);
        }
        let ([X, Y], is_known) = (&self.view.low, self.view.precision >= wanted);
        if is_known { Ok(self.number.prime().truncate(X, Y, end).into()) } else { Err(Error::OutOfDigits) }
    }

    fn polynomial(&mut self) -> Option<Polynomial> {
        self.keep_polynomial();
        self.kept_polynomial.clone()
    }
}
