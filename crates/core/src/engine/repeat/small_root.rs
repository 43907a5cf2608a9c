//! The first digits of √D for a word-sized D, with no big integer.

use crate::engine::word::WordRoot;
use crate::engine::{Arithmetic, Tables};

/// D = power²·unit, where the unit has the principal root `leading` modulo p.
#[derive(Clone, Copy)]
pub(crate) struct SmallRoot {
    unit: i64,
    power: i64,
    exponent: u32,
    leading: i64,
}

impl SmallRoot {
    /// `None` if D is a square or has no root in Q_p.
    #[inline]
    pub fn new(radicand: i64, tables: &Tables) -> Option<Self> {
        let (mut unit, mut power, mut exponent) = (radicand, 1, 0);
        while let Some(quotient) = tables.divide(unit).filter(|_| radicand != 0) {
            (unit, power, exponent) = (tables.divide(quotient)?, power * tables.p(), exponent + 1);
        }
        let leading = tables.sqrt(unit)?;
        // The bits of the constant are the squares modulo 64.
        let may_be_square = radicand >= 0 && 0x0202_0212_0203_0213_u64 >> (radicand & 63) & 1 == 1;
        (!(may_be_square && radicand.isqrt().pow(2) == radicand)).then_some(Self { unit, power, exponent, leading })
    }

    /// Up to `wanted` digits from the leading one on, as many as are below 2⁶⁰, one at a time.
    #[inline]
    pub fn lift(self, wanted: u32, tables: &Tables) -> WordRoot {
        let p = tables.p();
        let inverse = tables.inverse(2 * self.leading);
        // root² + place·error = unit.
        let (mut root, mut place, mut digits) = (self.leading, p, 1);
        let mut error = tables.carry(self.unit, self.leading, self.leading).unwrap_or_default();
        while digits < wanted && place.checked_mul(p * self.power).is_some_and(|next| next < 1 << 60) {
            let digit = tables.digit(error, inverse);
            error = tables.carry(error, digit, 2 * root + digit * place).unwrap_or_default();
            (root, place, digits) = (root + digit * place, place * p, digits + 1);
        }
        WordRoot { value: root * self.power, digits: digits + self.exponent }
    }
}
