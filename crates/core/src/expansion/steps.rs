//! Lazy iterators over an expansion. They go on for ever unless it is finite.

use std::collections::HashMap;
use std::fmt;

use num_bigint::BigInt;
use num_rational::BigRational;

use crate::Convergents;
use crate::algorithm::Algorithm;
use crate::algorithm::floor::Floor;
use crate::engine::repeat::{check_steps, fingerprint};
use crate::engine::{Pulse, State, Thresholds, Walker};
use crate::error::{Error, Result};
use crate::fraction::outcome::Term;
use crate::number::Number;
use crate::number::{Form, Surd};
use crate::plain::CompleteQuotient;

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
}

const LARGEST_BATCH: u64 = 1 << 17;

impl Terms {
    /// Checks that the algorithm is defined on the number.
    pub fn new(number: &Number, algorithm: &Algorithm) -> Result<Self> {
        algorithm.check(number)?;
        Ok(Self::up_to(u64::MAX, number, algorithm))
    }

    pub(crate) fn up_to(end: u64, number: &Number, algorithm: &Algorithm) -> Self {
        Self { walker: Walker::new(number, algorithm, Thresholds::default()), batch: Vec::new().into_iter(), end }
    }

    /// Skips terms of which none has been computed yet.
    pub(crate) fn pass_over(&mut self, count: u64, should_stop: &mut dyn FnMut() -> bool) -> Result<()> {
        let mut pulse = Pulse::new(should_stop);
        self.walker.advance(count, &mut (), &mut pulse);
        if pulse.is_interrupted { Err(Error::Interrupted) } else { Ok(()) }
    }

    /// The convergents of the terms to come, as a fraction of their own.
    pub fn convergents(self) -> Convergents {
        Convergents::new(self.walker.prime().clone(), self)
    }
}

impl Iterator for Terms {
    type Item = Term;

    fn next(&mut self) -> Option<Term> {
        if self.batch.len() == 0 {
            let is_plain = self.walker.plain().is_some();
            let size = if is_plain { 1 } else { self.walker.step.clamp(16, LARGEST_BATCH) };
            let size = size.min(self.end - self.walker.step);
            self.batch = self.walker.terms(size, &mut Pulse::new(&mut || false)).into_iter();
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
        // The kernels do without lowest terms, but a table should not.
        if let (Some(State::Rational(ratio)), Some(value)) = (steps.walker.state(), number.to_rational()) {
            (ratio.x, ratio.y) = value.into_raw();
        }
        Ok(steps)
    }

    /// The D of [`Step::p`]: the least for which Q₀ divides D − P₀². It is `None` unless the degree is 2.
    pub fn radicand(&mut self) -> Option<BigInt> {
        match self.walker.state()? {
            State::Quadratic(_, radical) => Some(radical.radicand.clone()),
            State::Rational(_) => None,
        }
    }

    /// Skips steps at the speed of the tuned path, unless `should_stop` interrupts.
    pub fn advance(&mut self, steps: u64, mut should_stop: impl FnMut() -> bool) -> Result<()> {
        check_steps(steps)?;
        let mut pulse = Pulse::new(&mut should_stop);
        self.walker.advance(steps, &mut (), &mut pulse);
        if pulse.is_interrupted { Err(Error::Interrupted) } else { Ok(()) }
    }

    /// Pₙ and Qₙ of the step to come, or `None` after the last.
    pub fn peek(&mut self) -> Option<(BigInt, BigInt)> {
        if self.walker.has_ended() {
            return None;
        }
        let mut integers = self.walker.integers();
        let (q, p) = (integers.pop()?, integers.pop()?);
        Some((if self.walker.plain().is_some() { -p } else { p }, q))
    }

    /// The first m < n ≤ `last` with αₘ = αₙ, whatever their positions in the algorithm's cycle.
    ///
    /// Unless they differ by whole cycles, that is no period. Memory grows with `last`.
    pub fn first_repeated_value(
        mut self,
        last: u64,
        mut should_stop: impl FnMut() -> bool,
    ) -> Result<Option<(u64, u64)>> {
        let (start, mut pulse) = (self.walker.clone(), Pulse::new(&mut should_stop));
        let mut seen: HashMap<u64, Vec<u64>> = HashMap::new();
        while self.walker.step <= last && !self.walker.has_ended() {
            let namesakes = seen.entry(fingerprint(&mut self.walker)).or_default();
            for &earlier in namesakes.iter() {
                let mut replay = start.clone();
                replay.advance(earlier - start.step, &mut (), &mut pulse);
                if replay.step == earlier && replay.has_same_value(&mut self.walker) {
                    return Ok(Some((earlier, self.walker.step)));
                }
            }
            if pulse.beat() {
                return Err(Error::Interrupted);
            }
            namesakes.push(self.walker.step);
            self.walker.single_step();
        }
        Ok(None)
    }

    fn valuation(&mut self) -> Option<i64> {
        let prime = self.walker.prime().clone();
        match self.walker.state() {
            Some(State::Rational(ratio)) => prime.valuation(&BigRational::new_raw(ratio.x.clone(), ratio.y.clone())),
            Some(State::Quadratic(Form { p, q, .. }, radical)) => {
                Surd::new(p.clone(), 1.into(), q.clone(), radical.radicand.clone()).valuation(&prime)
            }
            None => match self.walker.plain()? {
                CompleteQuotient::Algebraic(root) => Some(root.clone().valuation()),
                _ => None,
            },
        }
    }
}

impl Iterator for Steps {
    type Item = Step;

    fn next(&mut self) -> Option<Step> {
        let ((p, q), index, valuation) = (self.peek()?, self.walker.step, self.valuation());
        let floor = self.walker.algorithm().floor_at(index);
        Some(Step { index, floor, term: self.walker.single_step(), p, q, valuation })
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
