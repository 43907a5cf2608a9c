//! The search for states of any size, and any number of steps.

use num_bigint::BigInt;
use num_traits::Signed;

use super::checkpoints::mix;
use super::tracker::Tracker;
use super::{Searcher, confirm};
use crate::arithmetic::integer::low_word;
use crate::engine::word::WordForm;
use crate::engine::{Pulse, State, Walker};
use crate::error::{Error, Result};
use crate::fraction::outcome::Outcome;
use crate::number::Form;

impl Searcher {
    /// `reached` is where the history's search gave up, if there was one.
    pub(super) fn go_on(
        &mut self,
        start: Walker,
        reached: Option<WordForm<i64>>,
        max_steps: u64,
        should_stop: &mut dyn FnMut() -> bool,
    ) -> Result<Outcome> {
        let mut pulse = Pulse::new(should_stop);
        let mut walker = start.clone();
        let cycle_length = start.algorithm().cycle().len();
        self.checkpoints.reset(cycle_length);
        if let Some(form) = reached {
            for (step, &(p, q)) in self.histories[0].states.iter().enumerate().step_by(cycle_length) {
                self.checkpoints.observe(step as u64, mix(p as u64, q as u64));
            }
            walker.jump(self.histories[0].states.len() as u64 - 1, form.widen());
        } else {
            self.checkpoints.observe(0, fingerprint(&mut walker));
        }
        let outcome = self.walk(&start, walker, max_steps, &mut pulse);
        if pulse.is_interrupted { Err(Error::Interrupted) } else { Ok(outcome) }
    }

    fn walk(&mut self, start: &Walker, mut walker: Walker, max_steps: u64, pulse: &mut Pulse) -> Outcome {
        let (algorithm, p) = (start.algorithm(), start.prime().get());
        let cycle_length = algorithm.cycle().len() as u64;
        let ending = |walker: &Walker| {
            let has_ended = walker.has_ended() && walker.step <= max_steps;
            if has_ended { Outcome::Finite { length: walker.step } } else { Outcome::Undecided }
        };
        if algorithm.finite_on_rationals && matches!(walker.state(), Some(State::Rational(_))) {
            walker.advance(max_steps, &mut (), pulse);
            return ending(&walker);
        }
        let end = max_steps + self.checkpoints.gap(max_steps);
        loop {
            for nomination in std::mem::take(&mut self.checkpoints.nominations) {
                if let Some(outcome) = confirm::confirm(start, nomination, max_steps, pulse) {
                    return outcome;
                }
            }
            let step = walker.step;
            if step >= end || walker.has_ended() || pulse.is_interrupted {
                return ending(&walker);
            }
            let stride = match walker.state() {
                Some(State::Quadratic(form, radical)) if algorithm.is_positive() => {
                    if step <= max_steps && cannot_be_positive(form, &radical.radicand, step) {
                        return Outcome::Aperiodic;
                    }
                    1
                }
                Some(State::Quadratic(form, _)) if p != 2 => {
                    let mut tracker = Tracker::new(&mut self.checkpoints, form, step, cycle_length, p);
                    walker.advance(end - step, &mut tracker, pulse);
                    continue;
                }
                _ => cycle_length - step % cycle_length,
            };
            walker.advance(stride, &mut (), pulse);
            if walker.step.is_multiple_of(cycle_length) && walker.step > step {
                self.checkpoints.observe(walker.step, fingerprint(&mut walker));
            }
        }
    }
}

pub(crate) fn fingerprint(walker: &mut Walker) -> u64 {
    // Over p = 2 the low words alone would often be zero.
    let is_two = walker.prime().get() == 2;
    let word = |n: &BigInt| if is_two && n.bits() > 64 { n.iter_u64_digits().fold(0, mix) } else { low_word(n) };
    walker.integers().iter().map(word).reduce(mix).unwrap_or_default()
}

/// A periodic tail of positive terms converges in R to a positive conjugate of its complete quotient.
/// There is none if D < 0, or if the conjugates' sum 2P/Q is negative and their product −R/Q positive.
fn cannot_be_positive(Form { p, q, r }: &Form, radicand: &BigInt, step: u64) -> bool {
    radicand.is_negative() || (step > 0 && p.sign() == -q.sign() && r.sign() == -q.sign())
}
