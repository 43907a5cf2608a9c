//! Measures of an expansion that stream its terms, and can be interrupted.
//!
//! They rest on one fact. Every floor function leaves α − b in Z_p, so from n = 1 on v(αₙ) ≤ 0, and −v(αₙ) is the
//! valuation of bₙ's denominator.

use std::collections::BTreeMap;

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Signed, Zero};

use crate::arithmetic::integer::square_root;
use crate::error::{Error, Result};
use crate::expansion::Expansion;
use crate::expansion::steps::{Steps, Terms};
use crate::fraction::convergents::{Convergent, decimal};
use crate::fraction::outcome::{Outcome, Term};
use crate::fraction::{Ball, ContinuedFraction, rounded_product};
use crate::number::NumberKind;

/// The bits that a real product starts with. They double until the answer is certain.
const FIRST_PRECISION: u64 = 256;

/// Passes each term to `visit` until that returns false.
pub(super) fn visit_terms(
    terms: impl Iterator<Item = Term>,
    should_stop: &mut dyn FnMut() -> bool,
    mut visit: impl FnMut(Term) -> bool,
) -> Result<()> {
    for (n, term) in terms.enumerate() {
        if n % 256 == 255 && should_stop() {
            return Err(Error::Interrupted);
        }
        if !visit(term) {
            break;
        }
    }
    Ok(())
}

/// What `read` finds in the product of some terms, at the first precision that makes it certain.
fn certain<T, I: Iterator<Item = Term>>(
    terms: impl Fn() -> I,
    should_stop: &mut dyn FnMut() -> bool,
    read: impl Fn(&Ball) -> Option<T>,
) -> Result<T> {
    let mut precision = FIRST_PRECISION;
    loop {
        match read(&rounded_product(terms(), precision, should_stop)?) {
            Some(found) => return Ok(found),
            None => precision *= 2,
        }
    }
}

impl Expansion {
    /// The terms of the period.
    pub(super) fn period_terms(&self, should_stop: &mut dyn FnMut() -> bool) -> Result<Terms> {
        let mut terms = self.terms();
        terms.pass_over(self.outcome().lengths().map_or(0, |(preperiod, _)| preperiod), should_stop)?;
        Ok(terms)
    }

    /// Whether it is a quadratic irrational whose period's matrix has eigenvalues of different p-adic sizes.
    ///
    /// One is the product of the period's complete quotients, and the other that of its numerators over it.
    pub(super) fn has_contracting_period(&self, should_stop: &mut dyn FnMut() -> bool) -> Result<bool> {
        let mut contracts = false;
        if self.number().kind() == NumberKind::Quadratic {
            visit_terms(self.period_terms(should_stop)?, should_stop, |term| {
                contracts = !term.quotient.is_integer() || !term.numerator.is_one();
                !contracts
            })?;
        }
        Ok(contracts)
    }

    pub(super) fn collected(&self, should_stop: &mut dyn FnMut() -> bool) -> Result<ContinuedFraction> {
        let mut terms = Vec::new();
        visit_terms(self.terms(), should_stop, |term| {
            terms.push(term);
            true
        })?;
        Ok(ContinuedFraction::from_outcome(terms, self.outcome()))
    }

    /// [`ContinuedFraction::real_value`] of a finite or periodic expansion.
    ///
    /// It holds no terms, unless the expansion is periodic and either rational or divergent in Q_p.
    pub fn real_limit(&self, places: u8, mut should_stop: impl FnMut() -> bool) -> Result<Option<BigRational>> {
        let should_stop = &mut should_stop;
        let preperiod = match self.outcome() {
            Outcome::Finite { .. } => return Ok(self.number().to_rational()),
            Outcome::Periodic { preperiod, .. } if self.has_contracting_period(should_stop)? => preperiod,
            _ => return self.collected(should_stop)?.real_value(places),
        };
        let mut steps = Steps::new(self.number(), self.algorithm())?;
        let Some((radicand, (p, q))) = steps.radicand().filter(Signed::is_positive).zip(steps.peek()) else {
            return Ok(None);
        };
        // The period [a b; c d] attracts to the fixed point on the side sign((a + d)·c) of the two's mean.
        let period = self.period_terms(should_stop)?;
        let side = |ball: &Ball| {
            let [[a, _], [c, d]] = &ball.matrix;
            Some(ball.sign_of(&(a + d), 2)? * ball.sign_of(c, 1)?)
        };
        let side = certain(|| period.clone(), should_stop, side)?;
        steps.pass_over(preperiod, should_stop)?;
        let sign = steps.peek().map_or(BigInt::ZERO, |(_, q)| q.signum()) * side;
        let scale = BigInt::from(10).pow(u32::from(places) + 10);
        let numerator = p * &scale + square_root(&(radicand * &scale * &scale)) * sign;
        Ok(Some(BigRational::new_raw(numerator * q.signum(), q.abs() * scale)))
    }

    /// v(α − Aₙ/Bₙ) at n = `step`, whatever the cap. `None` if that is infinite, or there is no such convergent.
    ///
    /// It takes quasi-linear time, and memory for the convergent.
    pub fn accuracy(&self, step: u64, should_stop: impl FnMut() -> bool) -> Result<Option<i64>> {
        Ok(self.approximation(step, should_stop)?.map(|(_, accuracy)| accuracy))
    }

    /// The [exponent](Convergent::exponent) of the same convergent.
    pub fn exponent(&self, step: u64, places: u8, should_stop: impl FnMut() -> bool) -> Result<Option<String>> {
        Ok(self
            .approximation(step, should_stop)?
            .and_then(|(convergent, accuracy)| convergent.exponent(accuracy, places)))
    }

    /// How often each valuation occurs among [`terms`](Self::terms) after the first. `None` is that of a zero.
    ///
    /// Schneider's quotients are digits, so there it counts the valuations of the numerators.
    pub fn valuations(&self, mut should_stop: impl FnMut() -> bool) -> Result<BTreeMap<Option<i64>, u64>> {
        let (prime, has_numerators, mut counts) =
            (self.number().prime(), self.algorithm().has_numerators(), BTreeMap::new());
        visit_terms(
            self.terms().skip(usize::from(!has_numerators)),
            &mut should_stop,
            |Term { quotient, numerator }| {
                if !(has_numerators && numerator.is_one()) {
                    *counts
                        .entry(prime.valuation(&if has_numerators { numerator.into() } else { quotient }))
                        .or_default() += 1;
                }
                true
            },
        )?;
        Ok(counts)
    }

    /// The convergent at a step, up to a power of p in both its parts, and its accuracy.
    fn approximation(&self, step: u64, mut should_stop: impl FnMut() -> bool) -> Result<Option<(Convergent, i64)>> {
        // Bₙα − Aₙ = ±a₁⋯aₙ₊₁/(α₁⋯αₙ₊₁), and the product is Bₙ times all the denominators.
        let prime = self.number().prime();
        let valuation = |n: &BigInt| prime.split(n).0 as i64;
        let mut terms = Terms::up_to(step.saturating_add(2), self.number(), self.algorithm());
        let (mut due, mut times) = (0, 1);
        let counted = terms.by_ref().take(step.saturating_add(1) as usize).inspect(|term| {
            due += std::mem::replace(&mut times, 2) * valuation(term.quotient.denom()) + valuation(&term.numerator);
        });
        let [[numerator, _], [denominator, _]] = rounded_product(counted, u64::MAX, &mut should_stop)?.matrix;
        let next = terms.next().filter(|_| !denominator.is_zero());
        next.as_ref().map_or_else(|| terms.check(), |_| Ok(()))?;
        let accuracy = next.map(|next| due + valuation(next.quotient.denom()) - valuation(&denominator));
        Ok(Some(Convergent { prime: prime.clone(), scaled: [numerator, denominator], exponent: 0 }).zip(accuracy))
    }

    /// The mean valuation of the non-zero quotients among [`terms`](Self::terms), if there are any.
    pub fn mean_valuation(&self, mut should_stop: impl FnMut() -> bool) -> Result<Option<BigRational>> {
        let (mut sum, mut count) = (0i64, 0u64);
        visit_terms(self.terms(), &mut should_stop, |term| {
            if let Some(valuation) = self.number().prime().valuation(&term.quotient) {
                (sum, count) = (sum + valuation, count + 1);
            }
            true
        })?;
        Ok((count > 0).then(|| BigRational::new(sum.into(), count.into())))
    }

    /// The real value of the convergent of all [`terms`](Self::terms), rounded exactly to `places` places as by
    /// [`decimal`]. `None` if its denominator is zero.
    pub fn last_convergent(&self, places: u8, mut should_stop: impl FnMut() -> bool) -> Result<Option<String>> {
        let rounded = |ball: &Ball| {
            let [[a, _], [b, _]] = &ball.matrix;
            let sign = ball.sign_of(b, 1)?;
            if sign.is_zero() {
                return Some(None);
            }
            // A/B is monotone in each, so it lies between its values at the corners.
            let corner = |[up, down]: [i8; 2]| {
                let (a, b) = (a + &ball.radius * up, b + &ball.radius * down);
                decimal(&BigRational::new_raw(a * &sign, b * &sign), places)
            };
            let [first, others @ ..] = [[1, 1], [1, -1], [-1, 1], [-1, -1]].map(corner);
            others.iter().all(|other| *other == first).then_some(Some(first))
        };
        certain(|| self.terms(), &mut should_stop, rounded)
    }
}
