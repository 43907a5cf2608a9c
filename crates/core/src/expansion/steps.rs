//! Lazy iterators over an expansion. They go on for ever unless it is finite, a disc runs out of digits, or a rule
//! fails. After the last item, `check` tells a failure from an end.

use std::fmt;

use num_bigint::BigInt;

use super::searcher::check_steps;
use crate::algorithm::Algorithm;
use crate::algorithm::floor::Floor;
use crate::arithmetic::prime::Prime;
use crate::engine::{Dispatch, Interrupt, Walker, first_repeated_value};
use crate::error::{Error, Result};
use crate::fraction::outcome::Term;
use crate::number::Number;

/// The terms of an expansion, computed on the tuned path in batches that grow as more are asked for.
///
/// ```
/// use padic_cf_core::{Number, Prime, Terms};
/// let number = Number::parse("root(x^3-2)", &Prime::new(5)?)?;
/// let terms = Terms::new(&number, &"alg6".parse()?)?;
/// let first: Vec<_> = terms.take(3).map(|term| term.quotient.to_string()).collect();
/// assert_eq!(first, ["-2", "1/5", "4"]);
/// # Ok::<(), padic_cf_core::Error>(())
/// ```
#[derive(Clone)]
pub struct Terms {
    walker: Walker,
    batch: std::vec::IntoIter<Term>,
    /// The index of the first term not to compute.
    end: u64,
    /// How many terms have been computed, which is as many as the next batch has.
    computed: u64,
}

const LARGEST_BATCH: u64 = 1 << 17;

impl Terms {
    /// Checks that the algorithm is defined on the number.
    pub fn new(number: &Number, algorithm: &Algorithm) -> Result<Self> {
        algorithm.check(number)?;
        Ok(Self::up_to(u64::MAX, number, algorithm))
    }

    pub(crate) fn up_to(end: u64, number: &Number, algorithm: &Algorithm) -> Self {
        Self {
            walker: Walker::new(number, algorithm, Dispatch::default()),
            batch: Vec::new().into_iter(),
            end,
            computed: 0,
        }
    }

    /// Skips terms of which none has been computed yet.
    pub(crate) fn pass_over(&mut self, count: u64, should_stop: &mut dyn FnMut() -> bool) -> Result<()> {
        let mut interrupt = Interrupt::new(should_stop);
        self.walker.advance(count, &mut (), &mut interrupt);
        if interrupt.has_come { Err(Error::Interrupted) } else { self.check() }
    }

    /// The error of a rule that has failed after the last term given, which ends the terms early. None fails within
    /// the cap of an [`Expansion`](crate::Expansion).
    pub fn check(&self) -> Result<()> {
        // The walker may be a batch ahead.
        if self.batch.len() == 0 { self.walker.check() } else { Ok(()) }
    }

    pub(super) fn has_ended(&self) -> bool {
        self.walker.has_ended()
    }

    pub(super) fn prime(&self) -> &Prime {
        self.walker.prime()
    }
}

impl Iterator for Terms {
    type Item = Term;

    fn next(&mut self) -> Option<Term> {
        if self.batch.len() == 0 {
            let size = self.computed.clamp(8, LARGEST_BATCH).min(self.end - self.walker.step);
            self.computed += size;
            self.batch = self.walker.terms(size, &mut Interrupt::new(&mut || false)).into_iter();
        }
        self.batch.next()
    }
}

/// One row of a step table.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Step {
    /// n, from 0.
    pub index: u64,
    /// The floor function that gives bₙ.
    pub floor: Floor,
    /// bₙ.
    pub term: Term,
    /// Pₙ in αₙ = (Pₙ + √D)/Qₙ, where D = 0 for a rational. For degree d > 2, Pₙ/(d·Qₙ) is Tr(αₙ)/d.
    pub p: BigInt,
    /// Qₙ. For degree above 2 it is the leading coefficient of the minimal polynomial.
    ///
    /// Both are 0 for a number known only by its digits.
    pub q: BigInt,
    /// v(αₙ), or `None` for zero.
    pub valuation: Option<i64>,
}

/// The steps of an expansion with their states. Each costs a few passes over the state.
///
/// ```
/// use padic_cf_core::{Number, Prime, Steps};
/// let number = Number::parse("sqrt(19)", &Prime::new(5)?)?;
/// let step = Steps::new(&number, &"alg5".parse()?)?.nth(1).unwrap();
/// assert_eq!((step.p, step.q, step.valuation), (2.into(), 15.into(), Some(-1)));
/// # Ok::<(), padic_cf_core::Error>(())
/// ```
#[derive(Clone)]
pub struct Steps {
    walker: Walker,
}

impl Steps {
    /// Checks that the algorithm is defined on the number.
    pub fn new(number: &Number, algorithm: &Algorithm) -> Result<Self> {
        let mut steps = Self { walker: Terms::new(number, algorithm)?.walker };
        steps.walker.tabulate(number);
        Ok(steps)
    }

    /// The error of a rule that has failed, which ends the steps early.
    ///
    /// ```
    /// use padic_cf_core::{Error, Number, Prime, Steps};
    /// let mut steps = Steps::new(&Number::parse("sqrt(19)", &Prime::new(5)?)?, &"rule:s; 1/3".parse()?)?;
    /// assert_eq!(steps.by_ref().count(), 1);
    /// assert!(matches!(steps.check(), Err(Error::RuleFailed { step: 1, .. })));
    /// # Ok::<(), Error>(())
    /// ```
    pub fn check(&self) -> Result<()> {
        self.walker.check()
    }

    /// The D of [`Step::p`]: the least for which Q₀ divides D − P₀². It is `None` unless the degree is 2.
    pub fn radicand(&mut self) -> Option<BigInt> {
        self.walker.radicand()
    }

    /// Skips steps at the speed of the tuned path. It is an error if a rule fails among them.
    pub fn skip_steps(&mut self, steps: u64) -> Result<()> {
        self.pass_over(steps, &mut || false)
    }

    /// [`skip_steps`](Self::skip_steps), unless `should_stop` returns true first.
    #[deprecated(note = "use `skip_steps`, inside `interruptible` to cancel it")]
    pub fn advance(&mut self, steps: u64, mut should_stop: impl FnMut() -> bool) -> Result<()> {
        self.pass_over(steps, &mut should_stop)
    }

    pub(super) fn pass_over(&mut self, steps: u64, should_stop: &mut dyn FnMut() -> bool) -> Result<()> {
        check_steps(steps)?;
        let mut interrupt = Interrupt::new(should_stop);
        self.walker.advance(steps, &mut (), &mut interrupt);
        if interrupt.has_come { Err(Error::Interrupted) } else { self.check() }
    }

    /// αₙ of the step to come, or `None` after the last, and where a disc no longer determines one.
    pub fn complete_quotient(&mut self) -> Option<Number> {
        (!self.walker.has_ended()).then(|| self.walker.complete_quotient().ok()).flatten()
    }

    /// Pₙ and Qₙ of the step to come, or `None` after the last.
    pub fn peek(&mut self) -> Option<(BigInt, BigInt)> {
        (!self.walker.has_ended()).then(|| self.walker.numerator_and_denominator())
    }

    /// The first m < n ≤ `last` with αₘ = αₙ, whatever their positions in the algorithm's cycle.
    ///
    /// Unless they differ by whole cycles, that is no period. Memory grows with `last`.
    pub fn first_repeat(self, last: u64) -> Result<Option<(u64, u64)>> {
        first_repeated_value(&self.walker, last, &mut Interrupt::new(&mut || false))
    }

    /// [`first_repeat`](Self::first_repeat), unless `should_stop` returns true first.
    #[deprecated(note = "use `first_repeat`, inside `interruptible` to cancel it")]
    pub fn first_repeated_value(self, last: u64, mut should_stop: impl FnMut() -> bool) -> Result<Option<(u64, u64)>> {
        let interrupt = &mut Interrupt::new(&mut should_stop);
        let repeat = first_repeated_value(&self.walker, last, interrupt);
        if interrupt.has_come { Err(Error::Interrupted) } else { repeat }
    }
}

impl Iterator for Steps {
    type Item = Step;

    fn next(&mut self) -> Option<Step> {
        let ((p, q), index, valuation) = (self.peek()?, self.walker.step, self.walker.valuation());
        let floor = self.walker.algorithm().floor_at(index);
        Some(Step { index, floor, term: self.walker.single_step()?, p, q, valuation })
    }
}

impl fmt::Debug for Terms {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Terms").finish_non_exhaustive()
    }
}

impl fmt::Debug for Steps {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Steps").field("next", &self.walker.step).finish_non_exhaustive()
    }
}
