//! Outcomes without quotients, for one number or a stream of them.

use std::fmt;

use crate::algorithm::{Algorithm, AlgorithmKind};
use crate::arithmetic::prime::Prime;
use crate::engine::{Engine, Finding, Query, Signal, Watcher};
use crate::error::{Error, Result};
use crate::fraction::outcome::Outcome;
use crate::limits::MAX_STEPS;
use crate::number::Number;

/// Finds outcomes without keeping quotients. It holds buffers, so keep one for each thread.
///
/// A search of N steps needs memory for the state and for O(√N) fingerprints. A fingerprint only ever
/// nominates a repeat, which exact states then confirm.
///
/// To stop a search from another thread, run it inside [`interruptible`](crate::interruptible).
///
/// ```
/// use padic_cf_core::{Number, Outcome, Prime, Searcher};
/// let number = Number::parse("sqrt(354)", &Prime::new(29)?)?;
/// let outcome = Searcher::new().find(&number, &"alg5".parse()?, 10_000)?.outcome;
/// assert_eq!(outcome, Outcome::Periodic { preperiod: 9157, period: 6 });
/// # Ok::<(), padic_cf_core::Error>(())
/// ```
#[derive(Default)]
pub struct Searcher {
    pub(crate) engine: Engine,
}

/// Keeps each finding in the place of its index.
struct Findings<'a, F> {
    places: &'a mut [Option<Finding>],
    should_stop: F,
}

impl<F: FnMut() -> bool> Watcher for Findings<'_, F> {
    fn found(&mut self, index: usize, finding: Finding) {
        self.places[index] = Some(finding);
    }

    fn check(&mut self, _: usize) -> Signal {
        if (self.should_stop)() { Signal::Stop } else { Signal::Go }
    }
}

/// The cap up to which `screen_square_roots` takes well under a second a job.
const SCREENED_STEPS: u64 = 25_000;

impl Searcher {
    /// A searcher with empty buffers.
    pub fn new() -> Self {
        Self::default()
    }

    /// Searches every number of a stream. This is the fastest way, as it takes several at a time where that pays.
    ///
    /// It stops at the first number on which the algorithm is not defined.
    ///
    /// ```
    /// use padic_cf_core::{Finding, Number, Prime, Query, Searcher, Watcher};
    /// struct Periods(Vec<u64>);
    /// impl Watcher for Periods {
    ///     fn found(&mut self, index: usize, finding: Finding) {
    ///         self.0[index] = finding.outcome.lengths().map_or(0, |(_, period)| period);
    ///     }
    /// }
    /// let (prime, algorithm, mut periods) = (Prime::new(5)?, "alg5".parse()?, Periods(vec![0; 2]));
    /// let numbers = [Number::parse("sqrt(19)", &prime)?, Number::parse("sqrt(19)/2", &prime)?];
    /// Searcher::new().search_all(numbers.iter().enumerate(), &Query::new(&prime, &algorithm, 100), &mut periods)?;
    /// assert_eq!(periods.0, [6, 4]);
    /// # Ok::<(), padic_cf_core::Error>(())
    /// ```
    pub fn search_all<'a>(
        &mut self,
        numbers: impl IntoIterator<Item = (usize, &'a Number)>,
        query: &Query,
        watcher: &mut dyn Watcher,
    ) -> Result<()> {
        check_steps(query.max_steps)?;
        self.engine.search_all(&mut numbers.into_iter().fuse(), query, watcher)
    }

    /// How many matches of fingerprints exact states have refuted so far. An input can force one at most.
    #[doc(hidden)]
    pub fn false_matches(&self) -> u64 {
        self.engine.false_matches()
    }

    pub(super) fn finding(
        &mut self,
        number: &Number,
        algorithm: &Algorithm,
        max_steps: u64,
        should_stop: impl FnMut() -> bool,
    ) -> Result<Finding> {
        let (places, query) = (&mut [None], Query::new(number.prime(), algorithm, max_steps));
        let result = self.search_all([(0, number)], &query, &mut Findings { places, should_stop });
        places[0].ok_or_else(|| result.err().unwrap_or(Error::Interrupted))
    }

    /// What `max_steps` steps establish about the expansion of a number.
    pub fn find(&mut self, number: &Number, algorithm: &Algorithm, max_steps: u64) -> Result<Finding> {
        self.finding(number, algorithm, max_steps, || false)
    }

    /// The outcome of [`find`](Self::find), unless `should_stop` returns true first.
    #[deprecated(note = "use `find`, inside `interruptible` to cancel it")]
    pub fn outcome(
        &mut self,
        number: &Number,
        algorithm: &Algorithm,
        max_steps: u64,
        should_stop: impl FnMut() -> bool,
    ) -> Result<Outcome> {
        Ok(self.finding(number, algorithm, max_steps, should_stop)?.outcome)
    }

    /// The outcome of [`find`](Self::find) for √D. `None` if D is a square or has no root in Q_p.
    #[deprecated(note = "use `find` on `Number::square_root`")]
    pub fn square_root_outcome(
        &mut self,
        radicand: i64,
        prime: &Prime,
        algorithm: &Algorithm,
        max_steps: u64,
        should_stop: impl FnMut() -> bool,
    ) -> Result<Option<Outcome>> {
        check_steps(max_steps)?;
        let number = Number::irrational_root(radicand, prime);
        number.map(|number| Ok(self.finding(&number, algorithm, max_steps, should_stop)?.outcome)).transpose()
    }

    /// Whether √D is in Q_p but not in Q, which makes it a job in a sweep.
    #[deprecated(note = "use `Family::member`")]
    pub fn has_irrational_root(radicand: i64, prime: &Prime) -> bool {
        Number::irrational_root(radicand, prime).is_some()
    }

    /// How many radicands to give [`screen_square_roots`](Self::screen_square_roots) at a time, or `None` if it
    /// would not help.
    #[deprecated(note = "`search_all` takes a stream of any length")]
    pub fn batch_size(prime: &Prime, algorithm: &Algorithm) -> Option<usize> {
        algorithm.check_prime(prime).ok().map(|()| 128)
    }

    /// [`search_all`](Self::search_all) on square roots, for up to 25,000 steps. It cannot be interrupted.
    ///
    /// Each result is that of [`square_root_outcome`](Self::square_root_outcome), or `None` if that must be asked.
    #[deprecated(note = "use `search_all`")]
    pub fn screen_square_roots(
        &mut self,
        radicands: &[i64],
        prime: &Prime,
        algorithm: &Algorithm,
        max_steps: u64,
    ) -> Vec<Option<Outcome>> {
        let numbers: Vec<_> = radicands.iter().map(|&radicand| Number::irrational_root(radicand, prime)).collect();
        let jobs = numbers.iter().enumerate().filter_map(|(index, number)| Some((index, number.as_ref()?)));
        let (mut findings, query) =
            (vec![None; numbers.len()], Query::new(prime, algorithm, max_steps.min(SCREENED_STEPS)));
        // After a refusal the rest stay `None`, and asking for one gives the refusal.
        let _ = self.search_all(jobs, &query, &mut Findings { places: &mut findings, should_stop: || false });
        let is_final = |outcome: &Outcome| max_steps <= SCREENED_STEPS || *outcome != Outcome::Undecided;
        findings.into_iter().map(|finding| finding.map(|finding| finding.outcome).filter(is_final)).collect()
    }
}

impl fmt::Debug for Searcher {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Searcher").finish_non_exhaustive()
    }
}

pub(super) fn check_steps(steps: u64) -> Result<()> {
    if steps > MAX_STEPS { Err(Error::StepsOutOfRange) } else { Ok(()) }
}

impl Algorithm {
    /// The outcome under the cap `wanted`, if an outcome under the cap `known` tells it.
    ///
    /// ```
    /// use padic_cf_core::{Algorithm, Outcome};
    /// let (algorithm, outcome): (Algorithm, _) = ("alg5".parse()?, Outcome::Periodic { preperiod: 3, period: 1 });
    /// assert_eq!(algorithm.outcome_under_cap(outcome, 1000, 5), Some(outcome));
    /// assert_eq!(algorithm.outcome_under_cap(outcome, 1000, 4), Some(Outcome::Undecided));
    /// assert_eq!(algorithm.outcome_under_cap(Outcome::Undecided, 1000, 1001), None);
    /// # Ok::<(), padic_cf_core::Error>(())
    /// ```
    pub fn outcome_under_cap(&self, outcome: Outcome, known: u64, wanted: u64) -> Option<Outcome> {
        // The least and the greatest step at which the outcome can first have shown.
        let (earliest, latest) = match outcome {
            Outcome::Undecided => (known.saturating_add(1), u64::MAX),
            Outcome::Aperiodic => (0, known),
            Outcome::Finite { length } => (length, length),
            // Its states are compared only from a step that the outcome does not tell.
            Outcome::Periodic { preperiod, period } if self.kind() == AlgorithmKind::Universal => {
                (preperiod.saturating_add(period), known)
            }
            Outcome::Periodic { preperiod, period } => {
                // The state's period is a multiple of the cycle, and up to 12 times more if its matrix has finite order.
                let length = self.cycle_length() as u64;
                let least = period.saturating_mul(length / num_integer::gcd(period, length));
                let greatest = least.saturating_mul(if self.contracts() { 1 } else { 12 });
                let opening = u64::from(self.opening().is_some());
                (preperiod.saturating_add(least), preperiod.max(opening).saturating_add(greatest).min(known))
            }
        };
        if wanted < earliest { Some(Outcome::Undecided) } else { (wanted >= latest).then_some(outcome) }
    }
}
