//! Numbers in Q_p: rationals, quadratics, higher roots, and those known by their digits.

mod algebraic;
mod digits;
pub(crate) mod expression;
mod family;
mod functions;
mod nth_root;
mod operations;
mod radical;
pub(crate) mod recognition;
mod root;
mod short;
mod surd;

use std::borrow::Cow;
use std::fmt;

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Zero};

pub(crate) use self::algebraic::Algebraic;
use self::digits::{Ball, Series};
use self::expression::Expression;
pub use self::family::{Family, Spelling};
pub(crate) use self::radical::Radical;
use self::root::choose_root;
pub(crate) use self::short::{Short, ShortRoot};
pub(crate) use self::surd::{Form, Surd};
use crate::arithmetic::polynomial::Polynomial;
use crate::arithmetic::prime::Prime;
use crate::error::{Error, Result};

/// A number in Q_p, held exactly. Equal algebraic numbers compare equal however they were spelt.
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
    storage: Storage,
}

/// What kind of number it is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum NumberKind {
    /// A rational number.
    Rational,
    /// A quadratic irrational.
    Quadratic,
    /// An algebraic number of degree 3 or more.
    Higher,
    /// a + O(pᵏ), of which only some digits are known.
    Disc,
    /// A value such as log(6), of which any digit can be computed, but no polynomial is known.
    Series,
}

/// How a number is held. The long ways are boxed, since sweeps move millions of short ones.
#[derive(Clone, Debug)]
enum Storage {
    /// Degree 1 or 2, in words.
    Short(Short),
    /// Degree 1 or 2.
    Surd(Box<Surd>),
    /// Degree 3 or more.
    Algebraic(Box<Algebraic>),
    Ball(Box<Ball>),
    Series(Box<Series>),
}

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
    #[inline]
    pub fn prime(&self) -> &Prime {
        &self.prime
    }

    /// What kind of number it is.
    #[inline]
    pub fn kind(&self) -> NumberKind {
        match &self.storage {
            Storage::Short(Short { root: None, .. }) => NumberKind::Rational,
            Storage::Surd(surd) if surd.is_rational() => NumberKind::Rational,
            Storage::Short(_) | Storage::Surd(_) => NumberKind::Quadratic,
            Storage::Algebraic(_) => NumberKind::Higher,
            Storage::Ball(_) => NumberKind::Disc,
            Storage::Series(_) => NumberKind::Series,
        }
    }

    /// Whether it is known as the root of a polynomial, and not only by its digits.
    #[inline]
    pub fn is_algebraic(&self) -> bool {
        !matches!(self.kind(), NumberKind::Disc | NumberKind::Series)
    }

    /// The degree over Q, or 0 for a number known only by its digits.
    #[inline]
    pub fn degree(&self) -> usize {
        match &self.storage {
            Storage::Short(short) => 1 + usize::from(short.root.is_some()),
            Storage::Surd(surd) => 2 - usize::from(surd.is_rational()),
            Storage::Algebraic(root) => root.polynomial.degree(),
            Storage::Ball(_) | Storage::Series(_) => 0,
        }
    }

    /// The number in lowest terms, if it is rational.
    pub fn to_rational(&self) -> Option<BigRational> {
        let Surd { a, c, .. } = self.to_surd().filter(|surd| surd.is_rational())?.into_owned().reduced();
        Some(BigRational::new_raw(a, c))
    }

    /// The p-adic valuation, or `None` for zero and for a disc that holds zero.
    pub fn valuation(&self) -> Option<i64> {
        match &self.storage {
            Storage::Short(short) => short.valuation(&self.prime),
            Storage::Surd(surd) => surd.valuation(&self.prime),
            Storage::Algebraic(root) => Some(root.clone().valuation()),
            Storage::Ball(ball) => self.prime.valuation(&ball.centre),
            Storage::Series(series) => Some(series.valuation(&self.prime)),
        }
    }

    /// v(self − other): the digits to which a rational agrees with this number.
    ///
    /// `None` if they are equal, or agree as far as this number is known.
    pub fn agreement(&self, other: &BigRational) -> Result<Option<i64>> {
        Ok(self.add(&Self::rational(-other.numer(), other.denom().clone(), &self.prime)?)?.valuation())
    }

    /// The k of a + O(pᵏ), or `None` if every digit is known.
    pub fn known_below(&self) -> Option<i64> {
        if let Storage::Ball(ball) = &self.storage { Some(ball.precision) } else { None }
    }

    /// The sum of the digits below p^precision, with digits in 0..p. Those that are not known count as 0.
    ///
    /// ```
    /// use padic_cf_core::{Number, Prime};
    /// assert_eq!(Number::parse("exp(5)", &Prime::new(5)?)?.truncate(3).to_string(), "81");
    /// # Ok::<(), padic_cf_core::Error>(())
    /// ```
    pub fn truncate(&self, precision: i64) -> BigRational {
        match &self.storage {
            Storage::Short(short) => short.widen().truncate(&self.prime, precision),
            Storage::Surd(surd) => surd.truncate(&self.prime, precision),
            Storage::Algebraic(root) => root.clone().truncate(precision),
            Storage::Ball(ball) => self.prime.truncate(ball.centre.numer(), ball.centre.denom(), precision),
            Storage::Series(series) => series.truncate(precision, &self.prime),
        }
    }

    #[inline]
    fn new(storage: Storage, prime: &Prime) -> Self {
        Self { prime: prime.clone(), storage }
    }

    fn integer(value: BigInt, prime: &Prime) -> Self {
        Self::from_surd(Surd::rational(value, BigInt::one()), prime)
    }

    pub(crate) fn from_surd(surd: Surd, prime: &Prime) -> Self {
        Self::new(Storage::Surd(surd.into()), prime)
    }

    /// √D, unless D is a square or has no root in Q_p.
    pub(crate) fn irrational_root(radicand: i64, prime: &Prime) -> Option<Self> {
        let root = short::exact_sqrt(radicand).map_or_else(|| ShortRoot::new(radicand, prime), |_| None)?;
        Some(Self::new(Storage::Short(Short { a: 0, b: 1, c: 1, root: Some(root) }), prime))
    }

    #[inline]
    pub(crate) fn to_short(&self) -> Option<Short> {
        match &self.storage {
            Storage::Short(short) => Some(*short),
            Storage::Surd(surd) => Short::narrow(surd, &self.prime),
            _ => None,
        }
    }

    pub(crate) fn to_surd(&self) -> Option<Cow<'_, Surd>> {
        match &self.storage {
            Storage::Short(short) => Some(Cow::Owned(short.widen())),
            Storage::Surd(surd) => Some(Cow::Borrowed(surd)),
            _ => None,
        }
    }

    /// The root, if its degree is 3 or more.
    pub(crate) fn to_higher_root(&self) -> Option<&Algebraic> {
        if let Storage::Algebraic(root) = &self.storage { Some(root) } else { None }
    }

    /// The minimal polynomial, for degree 3 and above.
    pub(crate) fn polynomial(&self) -> Option<&Polynomial> {
        self.to_higher_root().map(|root| &root.polynomial)
    }

    /// The primitive minimal polynomial, unless the number is known only by its digits.
    pub(crate) fn minimal_polynomial(&self) -> Option<Polynomial> {
        let Some(surd) = self.to_surd() else { return self.polynomial().cloned() };
        let Surd { a, c, .. } = &*surd;
        let coefficients =
            if surd.is_rational() { vec![-a, c.clone()] } else { vec![surd.scaled_norm(), a * c * -2, c * c] };
        Some(Polynomial::from_iter(coefficients).primitive())
    }

    /// The length of the longest integer in the representation.
    fn bits(&self) -> u64 {
        match &self.storage {
            Storage::Short(_) => 64,
            Storage::Surd(surd) => surd.bits(),
            Storage::Algebraic(root) => root.polynomial.bits(),
            Storage::Ball(ball) => {
                ball.centre.denom().bits().max(ball.precision.unsigned_abs() * u64::from(self.prime.get().ilog2()))
            }
            Storage::Series(series) => series.bits(),
        }
    }

    fn denominator_bits(&self) -> u64 {
        if let Storage::Surd(surd) = &self.storage { surd.c.bits() } else { 0 }
    }
}

/// Text that [`Number::parse`] reads back as the same number.
///
/// Small squares are taken out of a radical, which can change its sign as a real number. `{:#}` leaves them in.
impl fmt::Display for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(surd) = self.to_surd().filter(|_| f.alternate()) {
            return surd.into_owned().with_positive_root(&self.prime).reduced().fmt(f);
        }
        match &self.storage {
            Storage::Short(short) => short.widen().simplified(&self.prime).fmt(f),
            Storage::Surd(surd) => surd.simplified(&self.prime).fmt(f),
            Storage::Algebraic(root) => write!(f, "root({}, {})", root.polynomial, root.selector()),
            Storage::Ball(ball) => ball.display(&self.prime).fmt(f),
            Storage::Series(series) => series.fmt(f),
        }
    }
}
