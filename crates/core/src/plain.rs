//! The plain path: the paper's definitions on exact rationals, with nothing done for speed.
//!
//! Every tuned kernel is tested against it. Numbers of degree 3 or more have no other path.

use std::collections::HashMap;

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Signed, Zero};

use crate::algorithm::Algorithm;
use crate::algorithm::floor::Floor;
use crate::algorithm::floor::{Reach, Shift};
use crate::arithmetic::integer::round_div;
use crate::arithmetic::prime::Prime;
use crate::error::Result;
use crate::fraction::outcome::{Outcome, Term};
use crate::number::Number;
use crate::number::{Algebraic, Kind, Radical};

/// Expands a number for up to `max_steps` steps, keeping every state in a table.
///
/// The terms are the whole of a finite expansion, the pre-period and one period of a periodic one, and
/// otherwise the first `max_steps`. Time and memory grow at least quadratically.
///
/// ```
/// use padic_cf_core::{Number, Outcome, Prime, plain};
/// let number = Number::parse("sqrt(19)", &Prime::new(5)?)?;
/// let (outcome, terms) = plain::expand(&number, &"alg5".parse()?, 100)?;
/// assert_eq!(outcome, Outcome::Periodic { preperiod: 1, period: 6 });
/// assert_eq!(terms[1].quotient.to_string(), "3/5");
/// # Ok::<(), padic_cf_core::Error>(())
/// ```
pub fn expand(number: &Number, algorithm: &Algorithm, max_steps: u64) -> Result<(Outcome, Vec<Term>)> {
    algorithm.check(number)?;
    let opens_apart = algorithm.opens_apart(number);
    let mut alpha = CompleteQuotient::new(number);
    let mut seen: HashMap<_, Vec<(u64, CompleteQuotient)>> = HashMap::new();
    let mut terms = Vec::new();
    let mut outcome = Outcome::Undecided;
    for n in 0..=max_steps {
        let position = (n > 0 || !opens_apart).then(|| algorithm.position(n));
        let namesakes = seen.entry((position, alpha.integers())).or_default();
        if let Some((first, _)) = namesakes.iter().find(|(_, earlier)| *earlier == alpha) {
            return Ok(least_lengths(terms, *first as usize));
        }
        namesakes.push((n, alpha.clone()));
        if algorithm.is_positive() && alpha.cannot_be_positive(n) {
            outcome = Outcome::Aperiodic;
        }
        if n == max_steps {
            break;
        }
        let (term, next) = alpha.step(algorithm, n, number.prime());
        terms.push(term);
        match next {
            Some(next) => alpha = next,
            None => return Ok((Outcome::Finite { length: n + 1 }, terms)),
        }
    }
    Ok((outcome, terms))
}

/// The least lengths of the sequence that repeats `terms[start..]` for ever.
fn least_lengths(mut terms: Vec<Term>, mut start: usize) -> (Outcome, Vec<Term>) {
    let cycle = &terms[start..];
    let repeats_every = |k: &usize| (0..cycle.len()).all(|i| cycle[i] == cycle[(i + k) % cycle.len()]);
    let period = (1..cycle.len()).find(repeats_every).unwrap_or(cycle.len());
    while start > 0 && terms[start - 1] == terms[start - 1 + period] {
        start -= 1;
    }
    terms.truncate(start + period);
    (Outcome::Periodic { preperiod: start as u64, period: period as u64 }, terms)
}

/// αₙ.
#[derive(Clone, Debug)]
pub(crate) enum CompleteQuotient {
    Rational(BigRational),
    /// (P + √D)/Q.
    Quadratic {
        p: BigRational,
        q: BigRational,
        root: Radical,
    },
    Algebraic(Algebraic),
}

impl CompleteQuotient {
    pub fn new(number: &Number) -> Self {
        match &number.kind {
            Kind::Algebraic(root) => Self::Algebraic(root.clone()),
            Kind::Surd(surd) => match surd.radical(number.prime()) {
                None => Self::Rational(BigRational::new(surd.a.clone(), surd.c.clone())),
                Some(root) => {
                    let over_b = |n: &BigInt| BigRational::new(n.clone(), surd.b.clone());
                    Self::Quadratic { p: over_b(&surd.a), q: over_b(&surd.c), root }
                }
            },
        }
    }

    /// bₙ, and αₙ₊₁ = 1/(αₙ − bₙ) unless the expansion ends. Schneider's has p^v(αₙ − bₙ) in place of 1.
    pub fn step(&mut self, algorithm: &Algorithm, n: u64, prime: &Prime) -> (Term, Option<Self>) {
        let quotient = self.floor(algorithm.floor_at(n), prime);
        let mut rest = self.minus(&quotient);
        if matches!(&rest, Self::Rational(x) if x.is_zero()) {
            return (quotient.into(), None);
        }
        let mut valuation = 0;
        while algorithm.has_numerators() && rest.digits_below(valuation + 1, prime).is_zero() {
            valuation += 1;
        }
        let numerator = prime.power(valuation as u64);
        let next = rest.divided_into(&numerator);
        (Term { quotient, numerator }, Some(next))
    }

    fn floor(&mut self, floor: Floor, prime: &Prime) -> BigRational {
        // s sums the digits below p¹, and t those below p⁰.
        let end = match floor.reach {
            Reach::Units => 1,
            Reach::Fraction => 0,
            Reach::UnitsIfIntegral => i64::from(self.digits_below(0, prime).is_zero()),
        };
        let spacing = prime.signed_power(end);
        let non_negative = self.digits_below(end, prime);
        let is_high = prime.get() != 2 && &non_negative * BigInt::from(2) > spacing;
        let sum = if is_high { &non_negative - &spacing } else { non_negative.clone() };
        let across = &sum - &spacing * sum.signum();
        let (trace, degree) = self.mean_of_conjugates();
        // (Tr/n − b)/spacing, as a numerator and a denominator.
        let offset =
            |b: &BigRational| (&trace * b.denom() - b.numer() * &degree, &degree * b.denom() * spacing.numer());
        match floor.shift {
            Shift::NonNegative => non_negative,
            Shift::Nearest => {
                let (numerator, denominator) = offset(&sum);
                &spacing * round_div(&numerator, &denominator) + sum
            }
            Shift::AcrossIfNearer => {
                let distance = |b| BigRational::from(offset(b)).abs();
                if distance(&across) < distance(&sum) { across } else { sum }
            }
            Shift::AcrossIfNextDigitZero if self.minus(&sum).digits_below(end + 1, prime).is_zero() => across,
            Shift::AcrossIfNextDigitZero | Shift::None => sum,
        }
    }

    /// The sum of the digits below p^end, with digits in 0..p.
    fn digits_below(&mut self, end: i64, prime: &Prime) -> BigRational {
        let approximation = match self {
            Self::Rational(x) => x.clone(),
            Self::Algebraic(root) => return root.truncate(end),
            Self::Quadratic { p, q, root } => {
                let digits = end + prime.valuation(q).unwrap_or_default();
                (&*p + root.residue(digits.max(0) as u64)) / &*q
            }
        };
        prime.truncate(approximation.numer(), approximation.denom(), end)
    }

    /// Tr(α)/deg(α), as a numerator and a denominator.
    fn mean_of_conjugates(&self) -> (BigInt, BigInt) {
        match self {
            Self::Rational(x) => x.clone().into_raw(),
            Self::Quadratic { p, q, .. } => (p / q).into_raw(),
            Self::Algebraic(root) => root.mean_of_conjugates(),
        }
    }

    fn minus(&self, b: &BigRational) -> Self {
        match self {
            Self::Rational(x) => Self::Rational(x - b),
            Self::Quadratic { p, q, root } => Self::Quadratic { p: p - b * q, q: q.clone(), root: root.clone() },
            Self::Algebraic(root) => Self::Algebraic(root.add(&-b)),
        }
    }

    /// numerator/α.
    fn divided_into(self, numerator: &BigInt) -> Self {
        match self {
            Self::Rational(x) => Self::Rational(x.recip() * numerator),
            Self::Quadratic { p, q, root } => {
                let q = (-(&p * &p) + &root.radicand) / (q * numerator);
                Self::Quadratic { p: -p, q, root }
            }
            Self::Algebraic(root) if numerator.is_one() => Self::Algebraic(root.recip()),
            Self::Algebraic(root) => Self::Algebraic(root.recip().mul(&numerator.clone().into())),
        }
    }

    /// Whether a quadratic αₙ has no real conjugate that a tail of positive terms could converge to.
    fn cannot_be_positive(&self, n: u64) -> bool {
        let Self::Quadratic { p, q, root } = self else { return false };
        let both_negative = || (p / q).is_negative() && p * p > root.radicand.clone().into();
        root.radicand.is_negative() || (n > 0 && both_negative())
    }

    /// The integers that fix α up to conjugation.
    pub fn integers(&self) -> Vec<BigInt> {
        match self {
            Self::Rational(x) => vec![x.numer().clone(), x.denom().clone()],
            Self::Quadratic { p, q, .. } => [p.numer(), p.denom(), q.numer(), q.denom()].map(BigInt::clone).into(),
            Self::Algebraic(root) => root.polynomial.coefficients().to_vec(),
        }
    }
}

/// Equality within one expansion, where D does not change.
impl PartialEq for CompleteQuotient {
    fn eq(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Algebraic(left), Self::Algebraic(right)) => left == right,
            _ => self.integers() == other.integers(),
        }
    }
}
