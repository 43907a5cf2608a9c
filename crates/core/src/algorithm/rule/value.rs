//! The exact fractions that rules compute with.
//!
//! They are not kept in lowest terms, since a gcd with a long state would cost more than its step. A denominator of
//! zero is not finite: it can come from a user's code, or as the mean of a form that has lost its leading term.

use std::cmp::Ordering;

use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{Signed, Zero};

use crate::arithmetic::integer::{divide, from_i128, gcd, multiply, power, round_div, to_word};

/// A numerator, and a denominator that is not negative.
#[derive(Clone, Debug)]
pub(crate) enum Value {
    /// Neither part is −2⁶³, so a sum of two products fits 128 bits.
    Short(i64, i64),
    Long(Box<(BigInt, BigInt)>),
}

impl Value {
    pub const ZERO: Self = Self::Short(0, 1);
    pub const HALF: Self = Self::Short(1, 2);

    pub fn new(numerator: BigInt, denominator: BigInt) -> Self {
        let (a, b) = if denominator.is_negative() { (-numerator, -denominator) } else { (numerator, denominator) };
        match to_word(&a).zip(to_word(&b)) {
            Some((a, b)) => Self::Short(a, b),
            None => Self::Long((a, b).into()),
        }
    }

    #[inline]
    fn from_wide(numerator: i128, denominator: i128) -> Self {
        match (numerator.unsigned_abs() | denominator.unsigned_abs()) >> 63 {
            0 => Self::Short(numerator as i64, denominator as i64),
            _ => Self::Long((from_i128(numerator), from_i128(denominator)).into()),
        }
    }

    pub fn into_parts(self) -> (BigInt, BigInt) {
        match self {
            Self::Short(a, b) => (a.into(), b.into()),
            Self::Long(parts) => *parts,
        }
    }

    fn with_parts<T>(&self, read: impl FnOnce(&BigInt, &BigInt) -> T) -> T {
        match self {
            Self::Short(a, b) => read(&(*a).into(), &(*b).into()),
            Self::Long(parts) => read(&parts.0, &parts.1),
        }
    }

    /// The same in lowest terms. It must be finite.
    pub fn to_rational(&self) -> BigRational {
        if let Self::Short(a, b) = *self {
            let common = if b == 1 { 1 } else { a.gcd(&b) };
            return BigRational::new_raw((a / common).into(), (b / common).into());
        }
        self.with_parts(|a, b| {
            let common = gcd(a, b);
            BigRational::new_raw(divide(a, &common).0, divide(b, &common).0)
        })
    }

    /// The value, if it is an integer that fits a word.
    pub fn to_word(&self) -> Option<i64> {
        match self.is_integer().then(|| self.floor())? {
            Self::Short(n, _) => Some(n),
            Self::Long(_) => None,
        }
    }

    /// The length of the longer part, if that is more than a word.
    #[inline]
    pub fn long_bits(&self) -> Option<u64> {
        if let Self::Long(parts) = self { Some(parts.0.bits().max(parts.1.bits())) } else { None }
    }

    #[inline]
    pub fn is_finite(&self) -> bool {
        match self {
            Self::Short(_, b) => *b != 0,
            Self::Long(parts) => !parts.1.is_zero(),
        }
    }

    #[inline]
    pub fn is_integer(&self) -> bool {
        match self {
            Self::Short(a, b) => a.checked_rem(*b) == Some(0),
            Self::Long(parts) => self.is_finite() && divide(&parts.0, &parts.1).1.is_zero(),
        }
    }

    #[inline]
    pub fn sign(&self) -> i64 {
        match self {
            Self::Short(a, _) => a.signum(),
            Self::Long(parts) => i64::from(parts.0.is_positive()) - i64::from(parts.0.is_negative()),
        }
    }

    #[inline]
    pub fn neg(self) -> Self {
        match self {
            Self::Short(a, b) => Self::Short(-a, b),
            Self::Long(parts) => Self::Long((-parts.0, parts.1).into()),
        }
    }

    pub fn abs(self) -> Self {
        if self.sign() < 0 { self.neg() } else { self }
    }

    /// It must not be zero.
    #[inline]
    pub fn recip(self) -> Self {
        match self {
            Self::Short(a, b) => Self::Short(b * a.signum(), a.abs()),
            Self::Long(parts) => Self::new(parts.1, parts.0),
        }
    }

    #[inline]
    pub fn add(&self, other: &Self) -> Self {
        if let (&Self::Short(a, b), &Self::Short(c, d)) = (self, other) {
            let [a, b, c, d] = [a, b, c, d].map(i128::from);
            return if b == d { Self::from_wide(a + c, b) } else { Self::from_wide(a * d + c * b, b * d) };
        }
        self.with_parts(|a, b| other.with_parts(|c, d| Self::new(multiply(a, d) + multiply(c, b), multiply(b, d))))
    }

    #[inline]
    pub fn sub(&self, other: &Self) -> Self {
        self.add(&other.clone().neg())
    }

    #[inline]
    pub fn mul(&self, other: &Self) -> Self {
        if let (&Self::Short(a, b), &Self::Short(c, d)) = (self, other) {
            return Self::from_wide(i128::from(a) * i128::from(c), i128::from(b) * i128::from(d));
        }
        self.with_parts(|a, b| other.with_parts(|c, d| Self::new(multiply(a, c), multiply(b, d))))
    }

    pub fn pow(&self, exponent: u64) -> Self {
        self.with_parts(|a, b| Self::new(power(a, exponent), power(b, exponent)))
    }

    #[inline]
    pub fn compare(&self, other: &Self) -> Ordering {
        self.sub(other).sign().cmp(&0)
    }

    /// This and the other roundings need a finite value.
    #[inline]
    pub fn floor(&self) -> Self {
        match self {
            Self::Short(a, b) => Self::Short(a.div_euclid(*b), 1),
            Self::Long(parts) => {
                let (quotient, remainder) = divide(&parts.0, &parts.1);
                Self::new(quotient - u8::from(remainder.is_negative()), 1.into())
            }
        }
    }

    pub fn ceil(&self) -> Self {
        self.clone().neg().floor().neg()
    }

    /// Halves go away from zero.
    #[inline]
    pub fn round(&self) -> Self {
        match *self {
            Self::Short(a, b) => Self::Short(a / b + i64::from((a % b).abs() > (b - 1) / 2) * a.signum(), 1),
            _ => self.with_parts(|a, b| Self::new(round_div(a, b), 1.into())),
        }
    }
}

impl From<i64> for Value {
    #[inline]
    fn from(integer: i64) -> Self {
        Self::from_wide(integer.into(), 1)
    }
}

impl From<BigRational> for Value {
    fn from(fraction: BigRational) -> Self {
        let (numerator, denominator) = fraction.into_raw();
        Self::new(numerator, denominator)
    }
}
