//! The field operations, between every two kinds of number that have them.

use num_bigint::BigInt;
use num_traits::{One, Zero};

use super::digits::Ball;
use super::{Number, Storage};
use crate::error::{Error, Result};

pub(crate) const NEEDS_POLYNOMIAL: Error = Error::Unsupported(
    "a root of degree 3 or more combines with rationals only; give the whole number by its own polynomial",
);
const NEEDS_PRECISION: Error = Error::Unsupported(
    "log, exp and teichmuller combine exactly with rationals only; give a precision, as in (log(2)+O(5^99))*log(3)",
);

impl Number {
    /// The same number, held in any way but `Short`.
    fn widened(&self) -> std::borrow::Cow<'_, Storage> {
        match &self.storage {
            Storage::Short(short) => std::borrow::Cow::Owned(Storage::Surd(short.widen().into())),
            storage => std::borrow::Cow::Borrowed(storage),
        }
    }

    /// The disc of its digits below p^precision, or its own disc.
    fn to_ball(&self, precision: i64) -> Ball {
        if let Storage::Ball(ball) = &self.storage {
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
        let storage = match (&*self.widened(), &*other.widened()) {
            (Storage::Surd(left), Storage::Surd(right)) => Storage::Surd(left.add(right, &self.prime)?.into()),
            (Storage::Ball(ball), _) => Storage::Ball(ball.add(&other.to_ball(ball.precision), &self.prime).into()),
            (Storage::Surd(_) | Storage::Short(_), _) | (_, Storage::Ball(_)) => return other.add(self),
            (Storage::Algebraic(root), _) => {
                Storage::Algebraic(root.add(&other.to_rational().ok_or(NEEDS_POLYNOMIAL)?).into())
            }
            (Storage::Series(series), _) => {
                Storage::Series(series.add(&other.to_rational().ok_or(NEEDS_PRECISION)?).into())
            }
        };
        Ok(Self::new(storage, &self.prime))
    }

    pub(crate) fn mul(&self, other: &Self) -> Result<Self> {
        let storage = match (&*self.widened(), &*other.widened()) {
            (Storage::Surd(left), Storage::Surd(right)) => Storage::Surd(left.mul(right, &self.prime)?.into()),
            (_, Storage::Surd(right)) if right.is_zero() => other.storage.clone(),
            (Storage::Ball(ball), _) => {
                let precision = ball.precision - ball.size(&self.prime) + other.valuation().unwrap_or(0) + 1;
                Storage::Ball(ball.mul(&other.to_ball(precision), &self.prime).into())
            }
            (Storage::Surd(_) | Storage::Short(_), _) | (_, Storage::Ball(_)) => return other.mul(self),
            (Storage::Algebraic(root), _) => {
                Storage::Algebraic(root.mul(&other.to_rational().ok_or(NEEDS_POLYNOMIAL)?).into())
            }
            (Storage::Series(series), _) => {
                Storage::Series(series.mul(&other.to_rational().ok_or(NEEDS_PRECISION)?).into())
            }
        };
        Ok(Self::new(storage, &self.prime))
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
        let storage = match &self.storage {
            Storage::Short(short) => Storage::Surd(short.widen().recip()?.into()),
            Storage::Surd(surd) => Storage::Surd(surd.recip()?.into()),
            Storage::Algebraic(root) => Storage::Algebraic(root.clone().recip().into()),
            Storage::Ball(ball) => Storage::Ball(ball.recip(&self.prime)?.into()),
            Storage::Series(series) => Storage::Series(series.recip().into()),
        };
        Ok(Self::new(storage, &self.prime))
    }
}

/// Numbers known by their digits are equal if they are the same disc, or the same expression.
impl PartialEq for Number {
    fn eq(&self, other: &Self) -> bool {
        self.prime == other.prime
            && match (&*self.widened(), &*other.widened()) {
                (Storage::Algebraic(left), Storage::Algebraic(right)) => left == right,
                (Storage::Ball(left), Storage::Ball(right)) => left == right,
                (Storage::Series(left), Storage::Series(right)) => left == right,
                (Storage::Surd(_), Storage::Surd(_)) => {
                    let difference = other.neg().and_then(|opposite| self.add(&opposite));
                    difference.is_ok_and(|difference| difference.to_rational().is_some_and(|x| x.is_zero()))
                }
                _ => false,
            }
    }
}

impl Eq for Number {}
