//! An expansion whose outcome is known.

mod convergence;
pub(crate) mod convergents;
pub(crate) mod evidence;
mod measure;
pub(crate) mod searcher;
pub(crate) mod steps;

use std::fmt;

use num_integer::Integer;
use num_traits::Signed;

use self::searcher::Searcher;
use crate::algorithm::Algorithm;
use crate::engine::Finding;
use crate::error::{Error, Result};
use crate::expansion::steps::Terms;
use crate::fraction::Verdict;
use crate::fraction::Written;
use crate::fraction::outcome::Outcome;
use crate::fraction::u_condition::UCondition;
use crate::fraction::{ContinuedFraction, Notation};
use crate::number::{Number, NumberKind};

/// A number, an algorithm, and what a search of some length established. Terms are computed when asked for.
///
/// ```
/// use padic_cf_core::{Expansion, Number, Outcome, Prime, Verdict};
/// let number = Number::parse("973/234", &Prime::new(5)?)?;
/// let expansion = Expansion::new(&number, &"alg6".parse()?, 1000)?;
/// assert_eq!(expansion.outcome(), Outcome::Finite { length: 4 });
/// assert_eq!(expansion.verify()?, Verdict::Exact);
/// # Ok::<(), padic_cf_core::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Expansion {
    number: Number,
    algorithm: Algorithm,
    max_steps: u64,
    outcome: Outcome,
    determined: Option<u64>,
}

impl Expansion {
    /// Searches `max_steps` steps on the tuned path.
    pub fn new(number: &Number, algorithm: &Algorithm, max_steps: u64) -> Result<Self> {
        Ok(Self::from_finding(number, algorithm, max_steps, Searcher::new().find(number, algorithm, max_steps)?))
    }

    /// [`new`](Self::new) with a searcher's buffers, and a way to interrupt it.
    #[deprecated(note = "use `new`, inside `interruptible` to cancel it")]
    pub fn search(
        searcher: &mut Searcher,
        number: &Number,
        algorithm: &Algorithm,
        max_steps: u64,
        should_stop: impl FnMut() -> bool,
    ) -> Result<Self> {
        Ok(Self::from_finding(
            number,
            algorithm,
            max_steps,
            searcher.finding(number, algorithm, max_steps, should_stop)?,
        ))
    }

    /// The expansion that [`Searcher::search_all`] has found for this number, algorithm and cap.
    pub fn from_finding(number: &Number, algorithm: &Algorithm, max_steps: u64, finding: Finding) -> Self {
        let Finding { outcome, determined, .. } = finding;
        Self { number: number.clone(), algorithm: algorithm.clone(), max_steps, outcome, determined }
    }

    /// Whether the number's digits ran out before the cap. The outcome is then undecided.
    pub fn is_out_of_digits(&self) -> bool {
        self.determined.is_some()
    }

    /// The number expanded.
    pub fn number(&self) -> &Number {
        &self.number
    }

    /// The algorithm.
    pub fn algorithm(&self) -> &Algorithm {
        &self.algorithm
    }

    /// The length of the search.
    pub fn max_steps(&self) -> u64 {
        self.max_steps
    }

    /// What the search established.
    pub fn outcome(&self) -> Outcome {
        self.outcome
    }

    /// How many terms [`terms`](Self::terms) gives.
    pub fn term_count(&self) -> u64 {
        self.outcome.term_count().or(self.determined).unwrap_or(self.max_steps)
    }

    /// The whole of a finite expansion, the pre-period and one period, or else the first `max_steps` terms.
    pub fn terms(&self) -> Terms {
        Terms::up_to(self.term_count(), &self.number, &self.algorithm)
    }

    /// Those terms in memory.
    pub fn to_fraction(&self) -> ContinuedFraction {
        ContinuedFraction::from_outcome(self.terms().collect(), self.outcome)
    }

    /// The first `count` terms, which may go on past one period or past the cap. A shorter expansion is given whole.
    pub fn beginning(&self, count: u64) -> Result<ContinuedFraction> {
        let mut terms = Terms::up_to(count, &self.number, &self.algorithm);
        let (first, has_ended) =
            (terms.by_ref().collect::<Vec<_>>(), terms.has_ended() && self.number.kind() == NumberKind::Rational);
        terms.check()?;
        if has_ended {
            ContinuedFraction::new(first, Vec::new())
        } else {
            Ok(ContinuedFraction::beginning_of(first, self.outcome))
        }
    }

    /// Writes the terms as they are computed, in constant memory beyond the state.
    pub fn display(&self, notation: Notation) -> impl fmt::Display {
        Written {
            terms: || self.terms(),
            outcome: self.outcome,
            status: self.outcome,
            has_numerators: self.algorithm.has_numerators(),
            notation,
        }
    }

    /// The U-sequence condition on every block of a finite or periodic expansion, or else on the first terms.
    pub fn u_condition(&self, mut should_stop: impl FnMut() -> bool) -> Result<UCondition> {
        let length = self.algorithm.cycle_length() as u64;
        let count = match self.outcome.lengths() {
            Some((preperiod, period)) => preperiod.saturating_sub(1).next_multiple_of(length) + period.lcm(&length) + 1,
            None => self.term_count(),
        };
        let mut is_interrupted = false;
        let terms = Terms::up_to(count, &self.number, &self.algorithm).enumerate().map_while(|(n, term)| {
            is_interrupted = n % 256 == 255 && should_stop();
            (!is_interrupted).then_some(term)
        });
        let condition = UCondition::check(terms, length as usize, self.number.prime());
        if is_interrupted { Err(Error::Interrupted) } else { Ok(condition) }
    }

    /// Evaluates the terms and compares the result with the number.
    pub fn verify(&self) -> Result<Verdict> {
        self.to_fraction().verdict(&self.number)
    }

    /// The same, and for a beginning the k for which its convergent was compared with the number modulo pᵏ.
    pub fn verify_with_precision(&self) -> Result<(Verdict, Option<i64>)> {
        self.to_fraction().verdict_with_precision(&self.number)
    }

    /// Whether a periodic expansion that [`verify`](Self::verify) finds exact also tends to the number in R, where
    /// a square root as written is positive. `None` for other expansions, and if the number is complex.
    ///
    /// ```
    /// use padic_cf_core::{Expansion, Number, Prime};
    /// let number = Number::parse("sqrt(19)", &Prime::new(5)?)?;
    /// assert_eq!(Expansion::new(&number, &"yasutomi".parse()?, 100)?.verify_real()?, Some(true));
    /// # Ok::<(), padic_cf_core::Error>(())
    /// ```
    pub fn verify_real(&self) -> Result<Option<bool>> {
        let surd = self.number.to_surd().filter(|surd| !surd.d.is_negative() && self.outcome.lengths().is_some());
        surd.map(|surd| self.to_fraction().has_real_value_of(&surd)).transpose()
    }
}
