//! An irrational value S of log, exp, the Teichmüller lift or `random`, combined with rationals.

use std::fmt;

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Zero};

use super::{Ball, random, sums};
use crate::arithmetic::prime::Prime;
use crate::syntax::Transcendental;

/// offset + scale·S, or with a pole offset + scale/(S + pole). The scale is not zero.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Series {
    function: Transcendental,
    /// A unit for `Log`, and a digit for `Teichmuller`.
    argument: BigRational,
    offset: BigRational,
    scale: BigRational,
    pole: Option<BigRational>,
}

impl Series {
    pub fn new(function: Transcendental, argument: BigRational) -> Self {
        Self { function, argument, offset: BigRational::zero(), scale: BigRational::one(), pole: None }
    }

    pub fn add(&self, term: &BigRational) -> Self {
        Self { offset: &self.offset + term, ..self.clone() }
    }

    /// The product with a non-zero rational.
    pub fn mul(&self, factor: &BigRational) -> Self {
        Self { offset: &self.offset * factor, scale: &self.scale * factor, ..self.clone() }
    }

    pub fn recip(&self) -> Self {
        let Self { offset, scale, .. } = self;
        let (offset, scale, pole) = match &self.pole {
            None => (BigRational::zero(), scale.recip(), Some(offset / scale)),
            Some(pole) if offset.is_zero() => (pole / scale, scale.recip(), None),
            Some(pole) => (offset.recip(), -scale / (offset * offset), Some(pole + scale / offset)),
        };
        Self { offset, scale, pole, ..self.clone() }
    }

    pub fn bits(&self) -> u64 {
        let parts = [&self.argument, &self.offset, &self.scale].into_iter().chain(&self.pole);
        parts.map(|part| part.numer().bits().max(part.denom().bits())).max().unwrap_or(0)
    }

    /// The disc that this many digits of S give, unless they cannot tell S from the pole.
    fn ball(&self, precision: u64, prime: &Prime) -> Option<Ball> {
        let (a, b) = (self.argument.numer(), self.argument.denom());
        let sum = match self.function {
            Transcendental::Log => sums::log(a, b, precision, prime),
            Transcendental::Random => random::digits(a, precision, prime),
            Transcendental::Exp => sums::exp(a, b, precision, prime),
            Transcendental::Teichmuller => sums::teichmuller(a, precision, prime),
        };
        let exact = |x: &BigRational, precision: i64| Ball::new(x.numer(), x.denom(), precision, prime);
        let mut ball = exact(&sum.into(), precision as i64);
        if let Some(pole) = &self.pole {
            ball = ball.add(&exact(pole, ball.precision), prime).recip(prime).ok()?;
        }
        let scale_precision = ball.precision - ball.size(prime) + prime.valuation(&self.scale)? + 1;
        ball = ball.mul(&exact(&self.scale, scale_precision), prime);
        Some(ball.add(&exact(&self.offset, ball.precision), prime))
    }

    /// The first disc that is `enough`. There is one, as S is irrational.
    fn refined(&self, start: i64, prime: &Prime, enough: impl Fn(&Ball) -> bool) -> Ball {
        let precisions = (2..).map(|doublings| start.max(0) as u64 + (1 << doublings));
        precisions.filter_map(|precision| self.ball(precision, prime)).find(enough).expect("the precision has no end")
    }

    pub fn truncate(&self, precision: i64, prime: &Prime) -> BigRational {
        let loss = self.refined(0, prime, |_| true).precision.min(0);
        let centre = self.refined(precision - loss + 8, prime, |ball| ball.precision >= precision).centre;
        prime.truncate(centre.numer(), centre.denom(), precision)
    }

    pub fn valuation(&self, prime: &Prime) -> i64 {
        self.refined(0, prime, |ball| !ball.centre.is_zero()).size(prime)
    }
}

impl fmt::Display for Series {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let name = match self.function {
            Transcendental::Log => "log",
            Transcendental::Exp => "exp",
            Transcendental::Random => "random",
            Transcendental::Teichmuller => "teichmuller",
        };
        let plus = |x: &BigRational| if x.numer() == &BigInt::ZERO { String::new() } else { format!("{x}+") };
        let Self { argument, offset, scale, .. } = self;
        let text = match &self.pole {
            Some(pole) => format!("{}{scale}/({}{name}({argument}))", plus(offset), plus(pole)),
            None if scale.is_one() => format!("{}{name}({argument})", plus(offset)),
            None => format!("{}{scale}*{name}({argument})", plus(offset)),
        };
        f.write_str(&text.replace("+-", "-"))
    }
}
