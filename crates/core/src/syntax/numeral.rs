//! The value of a decimal numeral.

use num_bigint::BigInt;

use crate::arithmetic::integer::power;

/// digits·10^exponent, over 10^repeating − 1 if some digits repeat.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Numeral {
    pub(crate) digits: BigInt,
    pub(crate) exponent: i64,
    pub(crate) repeating: u64,
}

impl Numeral {
    pub(crate) fn is_whole(&self) -> bool {
        self.exponent == 0 && self.repeating == 0
    }

    /// A numerator and a denominator.
    pub(crate) fn value(&self) -> (BigInt, BigInt) {
        let ten_to = |exponent: i64| power(&10.into(), exponent.max(0) as u64);
        let nines = if self.repeating == 0 { 1.into() } else { ten_to(self.repeating as i64) - 1 };
        (&self.digits * ten_to(self.exponent), ten_to(-self.exponent) * nines)
    }
}
