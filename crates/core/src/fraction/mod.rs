//! A continued fraction in memory, apart from any algorithm.

pub(crate) mod convergents;
mod limit;
mod merge;
pub(crate) mod outcome;
mod product;
mod read;
pub(crate) mod u_condition;
mod verdict;
mod write;

use std::fmt;

use num_traits::{One, Zero};

pub(crate) use self::product::{Ball, rounded_product};
pub use self::verdict::Verdict;
pub use self::write::Notation;
pub(crate) use self::write::Written;
use crate::error::{Error, Result};
use crate::fraction::outcome::{Outcome, Term};

/// A finite or periodic continued fraction, or the beginning of an infinite one.
///
/// It parses from every [`Notation`].
///
/// ```
/// use padic_cf_core::{ContinuedFraction, Prime};
/// let fraction: ContinuedFraction = "[9, (9/67, 18)*]".parse()?;
/// assert_eq!(fraction.value(&Prime::new(67)?)?.unwrap().to_string(), "sqrt(215)");
/// assert_eq!(fraction.value(&Prime::new(5)?)?, None);
/// # Ok::<(), padic_cf_core::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ContinuedFraction {
    head: Vec<Term>,
    /// Empty unless the fraction is periodic.
    period: Vec<Term>,
    /// The outcome of the whole expansion, if the head is only its beginning.
    cut_short: Option<Outcome>,
}

impl ContinuedFraction {
    /// `head`, then `period` repeated for ever. With an empty period the fraction is finite.
    pub fn new(head: Vec<Term>, period: Vec<Term>) -> Result<Self> {
        if head.is_empty() && period.is_empty() {
            return Err(Error::BadFraction("it has no quotients; write them as in [2, (3/5, -2)*]".into()));
        }
        if head.iter().chain(&period).any(|term| term.numerator.is_zero() || term.quotient.denom().is_zero()) {
            return Err(Error::BadFraction("a partial numerator or a denominator is zero; correct that term".into()));
        }
        Ok(Self { head, period, cut_short: None })
    }

    /// The terms of an expansion with this outcome, as [`Expansion::terms`](crate::Expansion::terms) gives them.
    pub fn from_outcome(mut head: Vec<Term>, outcome: Outcome) -> Self {
        let period = outcome
            .lengths()
            .map(|(preperiod, _)| head.split_off(head.len().min(preperiod as usize)))
            .unwrap_or_default();
        Self { head, period, cut_short: outcome.term_count().is_none().then_some(outcome) }
    }

    /// The first terms of an expansion that goes on, and has this outcome.
    pub(crate) fn beginning_of(head: Vec<Term>, outcome: Outcome) -> Self {
        Self { head, period: Vec::new(), cut_short: Some(outcome) }
    }

    /// The pre-period and one period, or all the terms.
    pub fn terms(&self) -> impl Iterator<Item = &Term> {
        self.head.iter().chain(&self.period)
    }

    /// Its kind and lengths, as written.
    pub fn outcome(&self) -> Outcome {
        let (preperiod, period) = (self.head.len() as u64, self.period.len() as u64);
        match self.cut_short {
            Some(Outcome::Aperiodic) => Outcome::Aperiodic,
            Some(_) => Outcome::Undecided,
            None if period == 0 => Outcome::Finite { length: preperiod },
            None => Outcome::Periodic { preperiod, period },
        }
    }

    /// The fraction in a notation.
    pub fn display(&self, notation: Notation) -> impl fmt::Display {
        let has_numerators = self.terms().any(|term| !term.numerator.is_one());
        let (outcome, status) = (self.outcome(), self.cut_short.unwrap_or(self.outcome()));
        Written { terms: || self.terms().cloned(), outcome, status, has_numerators, notation }
    }
}
