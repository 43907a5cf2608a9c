//! What can be said of an expansion beyond its status: why it has no period, what its period is like, how it grows.

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Signed};

use super::Expansion;
use super::steps::Steps;
use crate::algorithm::AlgorithmKind;
use crate::algorithm::floor::Floor;
use crate::arithmetic::integer::{multiply, square_root};
use crate::engine::rules_out_period;
use crate::error::{Error, Result};
use crate::fraction::convergents::decimal;
use crate::fraction::outcome::{Outcome, Term};
use crate::fraction::rounded_product;
use crate::number::Number;

/// The proof behind [`Outcome::Aperiodic`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Witness {
    /// A tail of positive quotients converges in R to a positive conjugate, and α = (P + √D)/Q has none.
    ///
    /// For Ruban's algorithm this is Theorem 6.5 of Capuano, Veneziano and Zannier, arXiv 1801.06214.
    RealSigns {
        /// The first step at which that shows.
        step: u64,
        /// P.
        P: BigInt,
        /// Q.
        Q: BigInt,
        /// D.
        D: BigInt,
    },
}

/// The period of an expansion, which starts at the complete quotient β.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct PeriodFacts {
    /// The product [a b; c d] of the period's matrices [bₙ aₙ₊₁; 1 0].
    pub matrix: [[BigRational; 2]; 2],
    /// cβ + d. If the matrix fixes β, that is its eigenvalue, and a unit of Q(β) apart from the primes above p.
    pub unit: Number,
    /// Whether the period, read backwards, is one of its own rotations.
    pub is_palindromic: bool,
    /// Whether the matrix fixes β. If not, only a power of it does, and the period does not converge.
    pub fixes_start: bool,
}

impl Expansion {
    /// The proof, if the outcome is aperiodic.
    ///
    /// ```
    /// use padic_cf_core::{Expansion, Number, Prime, Witness};
    /// let expansion = Expansion::new(&Number::parse("sqrt(19)", &Prime::new(5)?)?, &"ruban".parse()?, 100)?;
    /// let witness = Witness::RealSigns { step: 2, P: 37.into(), Q: (-90).into(), D: 19.into() };
    /// assert_eq!(expansion.witness(), Some(witness));
    /// # Ok::<(), padic_cf_core::Error>(())
    /// ```
    pub fn witness(&self) -> Option<Witness> {
        let mut steps =
            Steps::new(&self.number, &self.algorithm).ok().filter(|_| self.outcome == Outcome::Aperiodic)?;
        let D = steps.radicand()?;
        let first = steps.find(|step| rules_out_period(&step.p, &step.q, &D, step.index))?;
        Some(Witness::RealSigns { step: first.index, P: first.p, Q: first.q, D })
    }

    /// Whose theorem, if any, says that with a high enough cap the expansion ends or has a period.
    ///
    /// ```
    /// use padic_cf_core::{Expansion, Number, Prime};
    /// let theorem = |p| Expansion::new(&Number::parse("sqrt(7)", &Prime::new(p)?)?, &"alg5".parse()?, 1).map(|e| e.theorem());
    /// assert_eq!((theorem(3)?, theorem(29)?), (Some("Wang and Deng's"), None));
    /// # Ok::<(), padic_cf_core::Error>(())
    /// ```
    pub fn theorem(&self) -> Option<&'static str> {
        const OURS: &str = "ours, and unrefereed";
        const PAPER: &str = "Wang and Deng's";
        let (p, surd) = (self.number.prime().get(), self.number.to_surd()?);
        if self.algorithm.kind() == AlgorithmKind::Universal {
            return Some(OURS);
        }
        let (opening, cycle) = (self.algorithm.opening(), self.algorithm.floors()?);
        let is_rstep = cycle[0] == Floor::S_BAR && cycle[1..].iter().all(|&floor| floor == Floor::T_BAR);
        match cycle {
            [Floor::LAGRANGE] => Some(OURS),
            _ if surd.is_rational() && is_rstep && cycle.len() > 3 => Some(OURS),
            _ if surd.is_rational() => self.algorithm.finite_on_rationals.then_some("published"),
            [Floor::BAR] => (opening.is_some() && p <= 3).then_some(PAPER),
            [Floor::S_REAL, Floor::T_REAL] => (p == 2 && surd.d.is_positive()).then_some("Yasutomi's"),
            // The paper's lemma needs 4^R > p², which gives p ≤ 3 for Algorithm 5 and p ≤ 7 for Algorithm 6.
            _ => (is_rstep && cycle.len() > p.ilog2() as usize).then_some(PAPER),
        }
    }

    /// `None` unless the outcome is periodic. It holds the period in memory.
    pub fn period_facts(&self) -> Result<Option<PeriodFacts>> {
        let Some((preperiod, _)) = self.outcome.lengths() else { return Ok(None) };
        let (prime, period) = (self.number.prime(), self.period_terms(&mut || false)?.collect::<Vec<_>>());
        let exponent = period.iter().map(|term| prime.split(term.quotient.denom()).0).sum();
        let scaled = rounded_product(period.iter(), u64::MAX, &mut || false)?.matrix;
        let mut steps = Steps::new(&self.number, &self.algorithm)?;
        steps.skip_steps(preperiod)?;
        let [c, d] = scaled[1].clone().map(|entry| Number::rational(entry, prime.power(exponent), prime));
        let start = steps.complete_quotient().ok_or(Error::OutOfDigits)?;
        let unit = start.mul(&c?)?.add(&d?)?;
        steps.skip_steps(period.len() as u64)?;
        let fixes_start = steps.complete_quotient() == Some(start);
        let spell = |term: &Term| format!(",{}:{};", term.quotient, term.numerator);
        let (forwards, backwards) = (period.iter().map(spell), period.iter().rev().map(spell));
        let is_palindromic = forwards.collect::<String>().repeat(2).contains(&backwards.collect::<String>());
        let matrix = scaled.map(|row| row.map(|entry| prime.over_power(&entry, exponent)));
        Ok(Some(PeriodFacts { matrix, unit, is_palindromic, fixes_start }))
    }

    /// The bits of Q at step 1 and at the cap, if the number is algebraic and the expansion neither ends nor repeats.
    pub fn state_bits(&self, mut should_stop: impl FnMut() -> bool) -> Result<Option<(u64, u64)>> {
        if self.max_steps < 2 || !self.number.is_algebraic() || self.outcome.term_count().is_some() {
            return Ok(None);
        }
        let mut steps = Steps::new(&self.number, &self.algorithm)?;
        let mut bits_after = |count| -> Result<_> {
            steps.pass_over(count, &mut should_stop)?;
            Ok(steps.peek().map(|(_, Q)| Q.bits()))
        };
        Ok(bits_after(1)?.zip(bits_after(self.max_steps - 1)?))
    }

    /// The change in those bits for each step.
    pub fn growth(&self, should_stop: impl FnMut() -> bool) -> Result<Option<BigRational>> {
        let per_step = |(first, last)| BigRational::new(BigInt::from(last) - first, (self.max_steps - 1).into());
        Ok(self.state_bits(should_stop)?.map(per_step))
    }
}

impl Number {
    /// The two real conjugates of a quadratic, the larger first, rounded exactly. `None` if it has none.
    pub fn real_conjugates(&self, places: u8) -> Option<[String; 2]> {
        let surd = self.to_surd().filter(|surd| surd.d.is_positive())?;
        // The roundings change at multiples of 1/(2·10^places), so the root may be moved between two of those.
        let scale: BigInt = BigInt::from(10).pow(places.into()) * 2;
        let root: BigInt = square_root(&(multiply(&(&surd.b * &scale).pow(2), &surd.d))) * 2 + BigInt::one();
        let over_c = |root: BigInt| BigRational::new_raw(&surd.a * &scale * 2 + root, &surd.c * &scale * 2);
        Some([root.clone(), -root].map(|root| decimal(&over_c(root), places)))
    }

    /// The largest coefficient, in size, of the minimal polynomial. `None` for a number known by its digits.
    pub fn height(&self) -> Option<BigInt> {
        self.minimal_polynomial()?.coefficients().iter().map(BigInt::abs).max()
    }
}
