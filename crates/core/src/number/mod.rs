//! Exact algebraic numbers in Q_p.

mod algebraic;
pub(crate) mod nth_root;
mod radical;
mod root;
mod surd;
pub(crate) mod syntax;

use std::fmt;

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Zero};

pub(crate) use self::algebraic::Algebraic;
pub(crate) use self::radical::Radical;
pub(crate) use self::root::choose_root;
pub(crate) use self::surd::{Form, Surd};
use crate::arithmetic::integer::fraction;
use crate::arithmetic::prime::Prime;
use crate::error::{Error, Result};
use crate::number::syntax::Expression;

/// An algebraic number in Q_p, held exactly. Equal numbers compare equal however they were spelt.
///
/// `sqrt(D)` is the root whose leading digit is in 1..=(p−1)/2, or for p = 2 whose odd part is 1 modulo 4.
///
/// ```
/// use padic_cf_core::{Number, Prime};
/// let p = Prime::new(5)?;
/// assert_eq!(Number::parse("2√19", &p)?, Number::parse("-sqrt(76)", &p)?);
/// assert_eq!(Number::parse("root(x^2-19, 2)", &p)?.to_string(), "sqrt(19)");
/// # Ok::<(), padic_cf_core::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Number {
    prime: Prime,
    pub(crate) kind: Kind,
}

#[derive(Clone, Debug)]
pub(crate) enum Kind {
    /// Degree 1 or 2.
    Surd(Surd),
    /// Degree 3 or more.
    Algebraic(Algebraic),
}

pub(crate) const NEEDS_POLYNOMIAL: Error = Error::Unsupported(
    "a root of degree 3 or more combines with rationals only; give the whole number by its own polynomial",
);

impl Number {
    /// Reads a number in the syntax of [`Expression`].
    pub fn parse(text: &str, prime: &Prime) -> Result<Self> {
        text.parse::<Expression>()?.to_number(prime)
    }

    /// A rational number.
    pub fn rational(numerator: BigInt, denominator: BigInt, prime: &Prime) -> Result<Self> {
        if denominator.is_zero() {
            return Err(Error::DivisionByZero);
        }
        Ok(Self::from_surd(Surd::rational(numerator, denominator), prime))
    }

    /// The principal square root of an integer.
    pub fn square_root(radicand: BigInt, prime: &Prime) -> Result<Self> {
        Self::integer(radicand, prime).sqrt()
    }

    /// The prime of the field that holds the number.
    pub fn prime(&self) -> &Prime {
        &self.prime
    }

    /// The degree over Q.
    pub fn degree(&self) -> usize {
        match &self.kind {
            Kind::Surd(surd) if surd.is_rational() => 1,
            Kind::Surd(_) => 2,
            Kind::Algebraic(root) => root.polynomial.degree(),
        }
    }

    /// The number in lowest terms, if it is rational.
    pub fn to_rational(&self) -> Option<BigRational> {
        match &self.kind {
            Kind::Surd(surd) if surd.is_rational() => Some(fraction(&surd.a, &surd.c)),
            _ => None,
        }
    }

    /// The p-adic valuation, or `None` for zero.
    pub fn valuation(&self) -> Option<i64> {
        match &self.kind {
            Kind::Surd(surd) => surd.valuation(&self.prime),
            Kind::Algebraic(root) => Some(root.clone().valuation()),
        }
    }

    /// v(self − other): the digits to which a rational agrees with this number, or `None` if they are equal.
    pub fn agreement(&self, other: &BigRational) -> Result<Option<i64>> {
        Ok(self.add(&Self::rational(-other.numer(), other.denom().clone(), &self.prime)?)?.valuation())
    }

    pub(crate) fn integer(value: BigInt, prime: &Prime) -> Self {
        Self::from_surd(Surd::rational(value, BigInt::one()), prime)
    }

    pub(crate) fn from_surd(surd: Surd, prime: &Prime) -> Self {
        Self { prime: prime.clone(), kind: Kind::Surd(surd) }
    }

    fn with(&self, kind: Kind) -> Self {
        Self { prime: self.prime.clone(), kind }
    }

    /// The digits below p^precision, summed with digits in 0..p.
    pub(crate) fn truncate(&self, precision: i64) -> BigRational {
        match &self.kind {
            Kind::Surd(surd) => surd.truncate(&self.prime, precision),
            Kind::Algebraic(root) => root.clone().truncate(precision),
        }
    }

    /// The length of the longest integer in the representation.
    pub(crate) fn bits(&self) -> u64 {
        match &self.kind {
            Kind::Surd(surd) => surd.bits(),
            Kind::Algebraic(root) => root.polynomial.bits(),
        }
    }

    pub(crate) fn denominator_bits(&self) -> u64 {
        if let Kind::Surd(surd) = &self.kind { surd.c.bits() } else { 0 }
    }

    pub(crate) fn sqrt(&self) -> Result<Self> {
        match &self.kind {
            Kind::Surd(surd) => Ok(self.with(Kind::Surd(surd.sqrt(&self.prime)?))),
            Kind::Algebraic(_) => Err(NEEDS_POLYNOMIAL),
        }
    }

    pub(crate) fn add(&self, other: &Self) -> Result<Self> {
        Ok(self.with(match (&self.kind, &other.kind) {
            (Kind::Surd(left), Kind::Surd(right)) => Kind::Surd(left.add(right, &self.prime)?),
            (Kind::Surd(_), Kind::Algebraic(_)) => return other.add(self),
            (Kind::Algebraic(root), _) => Kind::Algebraic(root.add(&other.to_rational().ok_or(NEEDS_POLYNOMIAL)?)),
        }))
    }

    pub(crate) fn mul(&self, other: &Self) -> Result<Self> {
        Ok(self.with(match (&self.kind, &other.kind) {
            (Kind::Surd(left), Kind::Surd(right)) => Kind::Surd(left.mul(right, &self.prime)?),
            (Kind::Surd(_), Kind::Algebraic(_)) => return other.mul(self),
            (Kind::Algebraic(root), _) => match other.to_rational().ok_or(NEEDS_POLYNOMIAL)? {
                factor if factor.is_zero() => other.kind.clone(),
                factor => Kind::Algebraic(root.mul(&factor)),
            },
        }))
    }

    pub(crate) fn neg(&self) -> Result<Self> {
        self.mul(&Self::integer(-BigInt::one(), &self.prime))
    }

    pub(crate) fn recip(&self) -> Result<Self> {
        Ok(self.with(match &self.kind {
            Kind::Surd(surd) => Kind::Surd(surd.recip()?),
            Kind::Algebraic(root) => Kind::Algebraic(root.clone().recip()),
        }))
    }
}

impl PartialEq for Number {
    fn eq(&self, other: &Self) -> bool {
        self.prime == other.prime
            && match (&self.kind, &other.kind) {
                (Kind::Algebraic(left), Kind::Algebraic(right)) => left == right,
                _ => {
                    let difference = other.neg().and_then(|opposite| self.add(&opposite));
                    matches!(difference, Ok(Self { kind: Kind::Surd(surd), .. }) if surd.is_zero())
                }
            }
    }
}

impl Eq for Number {}

/// Text that [`Number::parse`] reads back as the same number.
impl fmt::Display for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.kind {
            Kind::Surd(surd) => surd.simplified(&self.prime).fmt(f),
            Kind::Algebraic(root) => write!(f, "root({}, {})", root.polynomial, root.selector()),
        }
    }
}
