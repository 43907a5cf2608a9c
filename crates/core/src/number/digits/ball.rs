//! Arithmetic on a + O(pᵏ). Each result is exactly the set of results of the operands' members.

use std::fmt;

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::Zero;

use crate::arithmetic::integer::multiply;
use crate::arithmetic::prime::Prime;
use crate::error::{Error, Result};

/// The numbers congruent to `centre` modulo p^precision. The centre is the sum of their digits below that.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Ball {
    pub centre: BigRational,
    pub precision: i64,
}

impl Ball {
    pub fn new(numerator: &BigInt, denominator: &BigInt, precision: i64, prime: &Prime) -> Self {
        Self { centre: prime.truncate(numerator, denominator, precision), precision }
    }

    /// The valuation of its largest members.
    pub fn size(&self, prime: &Prime) -> i64 {
        prime.valuation(&self.centre).unwrap_or(self.precision)
    }

    pub fn add(&self, other: &Self, prime: &Prime) -> Self {
        let ((a, b), (c, d)) = (self.centre.clone().into_raw(), other.centre.clone().into_raw());
        Self::new(&(multiply(&a, &d) + multiply(&c, &b)), &multiply(&b, &d), self.precision.min(other.precision), prime)
    }

    pub fn mul(&self, other: &Self, prime: &Prime) -> Self {
        let precision = (self.precision + other.size(prime)).min(other.precision + self.size(prime));
        let (left, right) = (&self.centre, &other.centre);
        Self::new(&multiply(left.numer(), right.numer()), &multiply(left.denom(), right.denom()), precision, prime)
    }

    pub fn recip(&self, prime: &Prime) -> Result<Self> {
        if self.centre.is_zero() {
            return Err(Error::Unsupported("a divisor may be zero, as none of its digits is known; give more of them"));
        }
        Ok(Self::new(self.centre.denom(), self.centre.numer(), self.precision - 2 * self.size(prime), prime))
    }

    pub fn display(&self, prime: &Prime) -> impl fmt::Display {
        format!("{}+O({prime}^{})", self.centre, self.precision)
    }
}
