//! Turning a nominated repeat into exact lengths, or rejecting it.

use std::collections::HashMap;

use super::fingerprint::{Modulus, Observer, Tracker};
use super::samples::Nomination;
use crate::engine::parts::history::least_period;
use crate::engine::parts::request::Interrupt;
use crate::engine::walker::Walker;
use crate::error::Result;
use crate::fraction::outcome::Outcome;

const WORTH_A_LANDMARK: u64 = 1000;
/// The most terms that are held to be compared.
const LONGEST_COMPARISON: u64 = 256;

/// The walker at a step, from the last of the rising `landmarks` before it.
fn walker_at(landmarks: &[Walker], step: u64, interrupt: &mut Interrupt) -> Walker {
    walker_after(&landmarks[0], landmarks, step, interrupt)
}

/// The same, but from `earlier` if that is nearer.
fn walker_after(earlier: &Walker, landmarks: &[Walker], step: u64, interrupt: &mut Interrupt) -> Walker {
    let landmark = &landmarks[landmarks.partition_point(|landmark| landmark.step <= step) - 1];
    let mut walker = if (landmark.step + 1..=step).contains(&earlier.step) { earlier } else { landmark }.clone();
    walker.advance(step - walker.step, &mut (), interrupt);
    walker
}

/// Keeps the walkers that a confirmation starts from, or as far as they came, so that it can be resumed too.
fn add_landmarks(landmarks: &mut Vec<Walker>, steps: [u64; 2], interrupt: &mut Interrupt) {
    for step in steps {
        let place = landmarks.partition_point(|landmark| landmark.step <= step);
        if step > landmarks[place - 1].step + WORTH_A_LANDMARK && !interrupt.has_come {
            landmarks.insert(place, walker_at(landmarks, step, interrupt));
        }
    }
}

/// `None` if the nominated states differ. The first landmark is at step 0.
///
/// It must be the first nomination. If true, it then has the least distance, and the cycle of states begins after
/// the previous sample.
pub(crate) fn confirm(
    landmarks: &mut Vec<Walker>,
    nomination: Nomination,
    max_steps: u64,
    interrupt: &mut Interrupt,
) -> Option<Outcome> {
    let Nomination { previous, first, distance } = nomination;
    add_landmarks(landmarks, [previous, previous + distance], interrupt);
    let start = &landmarks[0];
    let mut behind = walker_at(landmarks, previous, interrupt);
    let mut ahead = walker_after(&behind, landmarks, previous + distance, interrupt);
    let (early, late) = (behind.terms(first - previous, interrupt), ahead.terms(first - previous, interrupt));
    if behind.is_opening || !behind.has_same_value(&mut ahead) {
        return None;
    }
    // Going back from equal states, they stay equal exactly as long as the terms do.
    let differing = early.iter().zip(&late).rposition(|(early, late)| early != late);
    let preperiod = previous + differing.map_or(0, |index| index as u64 + 1);
    if preperiod.max(start.is_opening.into()) + distance > max_steps {
        return Some(Outcome::Undecided);
    }
    let repeats = |lag: u64, period: u64| {
        let (mut left, mut right) = (behind.clone(), walker_after(&behind, landmarks, first + lag, interrupt));
        // Most lags fail at the first term, so the runs that are compared start short.
        while right.step < first + period {
            let count = (left.step - first + 1).min(LONGEST_COMPARISON).min(first + period - right.step);
            if left.terms(count, interrupt) != right.terms(count, interrupt) || interrupt.has_come || right.has_ended()
            {
                return false;
            }
        }
        true
    };
    Some(Outcome::Periodic { preperiod, period: least_period(distance, start.algorithm(), repeats) })
}

/// The first step of each fingerprint, until one comes again.
#[derive(Default)]
struct FirstSteps {
    steps: HashMap<u64, u64>,
    matched: Option<(u64, u64)>,
}

impl Observer for FirstSteps {
    fn observe(&mut self, step: u64, fingerprint: u64) {
        self.matched = self.matched.or(self.steps.insert(fingerprint, step).map(|first| (first, step)));
    }

    fn is_satisfied(&self) -> bool {
        self.matched.is_some()
    }
}

/// The steps of a match of fingerprints, if their complete quotients are equal.
fn confirm_value(landmarks: &[Walker], (first, again): (u64, u64), interrupt: &mut Interrupt) -> Option<(u64, u64)> {
    let mut early = walker_at(landmarks, first, interrupt);
    let mut late = walker_after(&early, landmarks, again, interrupt);
    early.has_same_value(&mut late).then_some((first, again))
}

/// The first m < n ≤ `last` with αₘ = αₙ from `start` on, whatever their positions. Memory grows with `last`.
///
/// It is an error if a rule fails before that.
pub(crate) fn first_repeated_value(start: &Walker, last: u64, interrupt: &mut Interrupt) -> Result<Option<(u64, u64)>> {
    // Above degree 2 it needs a scalar matrix, which positive terms cannot make.
    let mut walker = start.clone();
    if walker.truncated().is_some_and(|truncated| !truncated.is_algebraic() || start.algorithm().has_numerators()) {
        return Ok(None);
    }
    loop {
        let mut tracker = Tracker::new(&mut walker, Modulus::random(start.prime().get()), 1, FirstSteps::default());
        tracker.observe_state();
        walker.advance(last.saturating_sub(start.step), &mut tracker, interrupt);
        let Some(matched) = tracker.observer.matched.filter(|_| !interrupt.has_come) else {
            return walker.check().map(|()| None);
        };
        if let Some(steps) = confirm_value(std::slice::from_ref(start), matched, interrupt) {
            return Ok(Some(steps));
        }
        walker = start.clone();
    }
}
