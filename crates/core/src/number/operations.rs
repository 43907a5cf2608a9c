//! The field operations, between every two kinds of number that have them.

use num_bigint::BigInt;
use num_traits::{One, Zero};

use super::digits::Ball;
use super::{Kind, Number};
use crate::error::{Error, Result};

pub(crate) const NEEDS_POLYNOMIAL: Error = Error::Unsupported(
    "a root of degree 3 or more combines with rationals only; give the whole number by its own polynomial",
);
const NEEDS_PRECISION: Error = Error::Unsupported(
    "log, exp and teichmuller combine exactly with rationals only; give a precision, as in (log(2)+O(5^99))*log(3)",
);

impl Number {
    /// The same number, of any kind but `Short`.
    fn widened(&self) -> std::borrow::Cow<'_, Kind> {
        match &self.kind {
            Kind::Short(short) => std::borrow::Cow::Owned(Kind::Surd(short.widen().into())),
            kind => std::borrow::Cow::Borrowed(kind),
        }
    }

    /// The disc of its digits below p^precision, or its own disc.
    fn to_ball(&self, precision: i64) -> Ball {
        if let Kind::Ball(ball) = &self.kind {
            Ball::clone(ball)
        } else {
            Ball { centre: self.truncate(precision), precision }
        }
    }

    pub(crate) fn sqrt(&self) -> Result<Self> {
        let surd = self.to_surd().ok_or(NEEDS_POLYNOMIAL)?;
        Ok(Self::from_surd(surd.sqrt(&self.prime)?, &self.prime))
    }

    pub(crate) fn add(&self, other: &Self) -> Result<Self> {
        let kind = match (&*self.widened(), &*other.widened()) {
            (Kind::Surd(left), Kind::Surd(right)) => Kind::Surd(left.add(right, &self.prime)?.into()),
            (Kind::Ball(ball), _) => Kind::Ball(ball.add(&other.to_ball(ball.precision), &self.prime).into()),
            (Kind::Surd(_) | Kind::Short(_), _) | (_, Kind::Ball(_)) => return other.add(self),
            (Kind::Algebraic(root), _) => {
                Kind::Algebraic(root.add(&other.to_rational().ok_or(NEEDS_POLYNOMIAL)?).into())
            }
            (Kind::Series(series), _) => Kind::Series(series.add(&other.to_rational().ok_or(NEEDS_PRECISION)?).into()),
        };
        Ok(Self::new(kind, &self.prime))
    }

    pub(crate) fn mul(&self, other: &Self) -> Result<Self> {
        let kind = match (&*self.widened(), &*other.widened()) {
            (Kind::Surd(left), Kind::Surd(right)) => Kind::Surd(left.mul(right, &self.prime)?.into()),
            (_, Kind::Surd(right)) if right.is_zero() => other.kind.clone(),
            (Kind::Ball(ball), _) => {
                let precision = ball.precision - ball.size(&self.prime) + other.valuation().unwrap_or(0) + 1;
                Kind::Ball(ball.mul(&other.to_ball(precision), &self.prime).into())
            }
            (Kind::Surd(_) | Kind::Short(_), _) | (_, Kind::Ball(_)) => return other.mul(self),
            (Kind::Algebraic(root), _) => {
                Kind::Algebraic(root.mul(&other.to_rational().ok_or(NEEDS_POLYNOMIAL)?).into())
            }
            (Kind::Series(series), _) => Kind::Series(series.mul(&other.to_rational().ok_or(NEEDS_PRECISION)?).into()),
        };
        Ok(Self::new(kind, &self.prime))
    }

    /// (ax + b)/(cx + d). The number enters once, so that a disc loses no more digits than it must.
    pub(crate) fn transform(&self, [[a, b], [c, d]]: &[[BigInt; 2]; 2]) -> Result<Self> {
        let ratio = |x: &BigInt, y: &BigInt| Self::rational(x.clone(), y.clone(), &self.prime);
        if c.is_zero() {
            return self.mul(&ratio(a, d)?)?.add(&ratio(b, d)?);
        }
        self.add(&ratio(d, c)?)?.recip()?.mul(&ratio(&(b * c - a * d), &(c * c))?)?.add(&ratio(a, c)?)
    }

    pub(crate) fn neg(&self) -> Result<Self> {
        self.mul(&Self::integer(-BigInt::one(), &self.prime))
    }

    pub(crate) fn recip(&self) -> Result<Self> {
        let kind = match &self.kind {
            Kind::Short(short) => Kind::Surd(short.widen().recip()?.into()),
            Kind::Surd(surd) => Kind::Surd(surd.recip()?.into()),
            Kind::Algebraic(root) => Kind::Algebraic(root.clone().recip().into()),
            Kind::Ball(ball) => Kind::Ball(ball.recip(&self.prime)?.into()),
            Kind::Series(series) => Kind::Series(series.recip().into()),
        };
        Ok(Self::new(kind, &self.prime))
    }
}

/// Numbers known by their digits are equal if they are the same disc, or the same expression.
impl PartialEq for Number {
    fn eq(&self, other: &Self) -> bool {
        self.prime == other.prime
            && match (&*self.widened(), &*other.widened()) {
                (Kind::Algebraic(left), Kind::Algebraic(right)) => left == right,
                (Kind::Ball(left), Kind::Ball(right)) => left == right,
                (Kind::Series(left), Kind::Series(right)) => left == right,
                (Kind::Surd(_), Kind::Surd(_)) => {
                    let difference = other.neg().and_then(|opposite| self.add(&opposite));
                    difference.is_ok_and(|difference| difference.to_rational().is_some_and(|x| x.is_zero()))
                }
                _ => false,
            }
    }
}

impl Eq for Number {}
