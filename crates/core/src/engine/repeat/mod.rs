//! Deciding how an expansion ends, on the tuned path.

mod batch;
mod checkpoints;
mod confirm;
mod general;
pub(super) mod history;
pub(super) mod small_root;
#[cfg(test)]
mod tests;
mod tracker;

use std::fmt;

use self::checkpoints::Checkpoints;
pub(crate) use self::general::fingerprint;
use self::history::History;
use self::small_root::SmallRoot;
use crate::algorithm::Algorithm;
use crate::arithmetic::prime::Prime;
use crate::engine::word::WordForm;
use crate::engine::{Dividing, State, Thresholds, Walker};
use crate::error::{Error, Result};
use crate::fraction::outcome::Outcome;
use crate::limits::MAX_STEPS;
use crate::number::Number;
use crate::number::Radical;

/// Finds outcomes without keeping quotients. It holds buffers, so keep one for each thread.
///
/// A search of N steps needs memory for the state and for O(√N) fingerprints. A fingerprint only ever
/// nominates a repeat, which exact states then confirm.
///
/// Each search takes a function that it calls every few hundred steps; if that returns true, the search
/// ends with [`Error::Interrupted`].
///
/// ```
/// use padic_cf_core::{Number, Outcome, Prime, Searcher};
/// let number = Number::parse("sqrt(354)", &Prime::new(29)?)?;
/// let outcome = Searcher::new().outcome(&number, &"alg5".parse()?, 10_000, || false)?;
/// assert_eq!(outcome, Outcome::Periodic { preperiod: 9157, period: 6 });
/// # Ok::<(), padic_cf_core::Error>(())
/// ```
#[derive(Default)]
pub struct Searcher {
    /// A single search uses the first.
    histories: [History; 2],
    checkpoints: Checkpoints,
    thresholds: Thresholds,
}

/// The digits of √D that a word-sized search starts with. Few searches need more.
pub(super) const USUAL_ROOT_DIGITS: u32 = 4;

impl Searcher {
    /// A searcher with empty buffers.
    pub fn new() -> Self {
        Self::default()
    }

    /// What `max_steps` steps establish about the expansion of a number.
    pub fn outcome(
        &mut self,
        number: &Number,
        algorithm: &Algorithm,
        max_steps: u64,
        mut should_stop: impl FnMut() -> bool,
    ) -> Result<Outcome> {
        check_steps(max_steps)?;
        algorithm.check(number)?;
        let mut start = Walker::new(number, algorithm, self.thresholds);
        let (prime, root) = (number.prime(), start.root());
        let mut reached = None;
        if !start.is_opening
            && !algorithm.is_positive()
            && let Some(State::Quadratic(form, _)) = start.state()
            && let Some(form) = WordForm::narrow(form)
        {
            let result = match prime.tables() {
                Some(tables) => self.histories[0].search(tables, form, root, || root, algorithm, max_steps),
                None => {
                    self.histories[0].search(&Dividing::new(prime.field()), form, root, || root, algorithm, max_steps)
                }
            };
            match result {
                Ok(outcome) => return Ok(outcome),
                Err(form) => reached = Some(form),
            }
        }
        self.go_on(start, reached, max_steps, &mut should_stop)
    }

    /// [`outcome`](Self::outcome) for √D, with none of its set-up. `None` if D is a square or has no root in Q_p.
    pub fn square_root_outcome(
        &mut self,
        radicand: i64,
        prime: &Prime,
        algorithm: &Algorithm,
        max_steps: u64,
        mut should_stop: impl FnMut() -> bool,
    ) -> Result<Option<Outcome>> {
        check_steps(max_steps)?;
        let Some(tables) = prime.tables().filter(|_| !algorithm.is_positive()) else {
            let number = Number::square_root(radicand.into(), prime).ok().filter(|number| number.degree() == 2);
            return number.map(|number| self.outcome(&number, algorithm, max_steps, should_stop)).transpose();
        };
        let Some(root) = SmallRoot::new(radicand, tables) else { return Ok(None) };
        let (form, full_root) = (WordForm { p: 0, q: 1, r: radicand }, || root.lift(u32::MAX, tables));
        match self.histories[0].search(
            tables,
            form,
            root.lift(USUAL_ROOT_DIGITS, tables),
            full_root,
            algorithm,
            max_steps,
        ) {
            Ok(outcome) => Ok(Some(outcome)),
            Err(reached) => {
                let (radical, root) = (Radical::new(radicand.into(), prime)?, full_root());
                let start = Walker::from_form(form.widen(), radical, root, prime, algorithm, self.thresholds);
                self.go_on(start, Some(reached), max_steps, &mut should_stop).map(Some)
            }
        }
    }

    /// Whether √D is in Q_p but not in Q, which makes it a job in a sweep.
    pub fn has_irrational_root(radicand: i64, prime: &Prime) -> bool {
        match prime.tables() {
            Some(tables) => SmallRoot::new(radicand, tables).is_some(),
            None => Number::square_root(radicand.into(), prime).is_ok_and(|number| number.degree() == 2),
        }
    }
}

impl fmt::Debug for Searcher {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Searcher").finish_non_exhaustive()
    }
}

pub(crate) fn check_steps(steps: u64) -> Result<()> {
    if steps > MAX_STEPS { Err(Error::StepsOutOfRange) } else { Ok(()) }
}

/// The least period of terms that have the period `period`. `repeats(lag, period)` tells whether `lag` is one too.
fn least_period(mut period: u64, algorithm: &Algorithm, mut repeats: impl FnMut(u64, u64) -> bool) -> u64 {
    for &ratio in algorithm.period_ratios.iter() {
        while period.is_multiple_of(ratio) && repeats(period / ratio, period) {
            period /= ratio;
        }
    }
    period
}
