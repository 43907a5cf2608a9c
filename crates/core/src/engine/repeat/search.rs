//! The search for states of any size and any number of steps. It can be saved, and resumed.

use super::confirm::{confirm, first_repeated_value};
use super::fingerprint::{Modulus, Tracker};
use super::rules_out_period;
use super::samples::Samples;
use crate::arithmetic::interrupt::stop_if_asked;
use crate::engine::job::{Finding, Query, Signal, Watcher};
use crate::engine::parts::request::Interrupt;
use crate::engine::saved::{Reader, Writer};
use crate::engine::state::State;
use crate::engine::tuning::{LANDMARK_BITS, LANDMARK_STRIDE, SLOW_LANDMARK_STRIDE, SLOW_PRIME};
use crate::engine::walker::Walker;
use crate::error::{Error, Result};
use crate::fraction::outcome::Outcome;

/// The stored format has these after the landmarks.
const UNUSED_WORDS: usize = 2;

/// Where a search in words gave up: the key of every state so far, and all integers of the last.
#[derive(Clone, Copy)]
pub(crate) struct Handover<'a> {
    pub keys: &'a [(i64, i64)],
    pub last: &'a [i64],
}

/// What one search leaves for the next.
#[derive(Default)]
pub(crate) struct Search {
    samples: Option<Samples>,
    /// With its prime p.
    modulus: Option<(u64, Modulus)>,
    pub false_matches: u64,
    /// Tests blur the fingerprints until there have been this many false matches.
    #[cfg(test)]
    pub blurred_until: u64,
}

struct Progress {
    /// Earlier walkers, from which a repeat is confirmed. The first is at step 0.
    landmarks: Vec<Walker>,
    walker: Walker,
    /// There is none if no state can repeat.
    tracker: Option<Tracker<Samples>>,
}

impl Search {
    pub fn run(
        &mut self,
        mut start: Walker,
        handover: Option<Handover>,
        query: &Query,
        index: usize,
        watcher: &mut dyn Watcher,
    ) -> Result<Finding> {
        let may_repeat = match start.state() {
            Some(state) => !(matches!(state, State::Rational(_)) && query.algorithm.finite_on_rationals),
            None => start.truncated().is_some_and(|truncated| truncated.is_algebraic()) && !query.algorithm.contracts(),
        };
        // A rule must take its steps even so, since one of them may fail.
        let may_fail = query.algorithm.is_rule() && query.algorithm.floors().is_none();
        if !(may_repeat || may_fail) && start.truncated().is_some_and(|truncated| !truncated.may_run_out()) {
            return Ok(Outcome::Undecided.into());
        }
        let mut progress = self.begin(start, handover, may_repeat, query);
        // The saved form has no room for a guide of `universal`, and cannot tell one piece of code from another.
        if let Some(bytes) = watcher.load(index).filter(|_| can_be_saved(query)) {
            progress.load(&bytes, query);
        }
        let finding = self.walk(&mut progress, query, index, watcher);
        self.samples = progress.tracker.map(|tracker| tracker.observer).or(self.samples.take());
        finding
    }

    fn begin(&mut self, start: Walker, handover: Option<Handover>, may_repeat: bool, query: &Query) -> Progress {
        let (mut walker, p) = (start.clone(), start.prime().get());
        if let Some(Handover { keys, last }) = handover {
            walker.jump(keys.len() as u64 - 1, last.iter().map(|&n| n.into()));
        }
        let tracker = may_repeat.then(|| {
            self.modulus.take_if(|(prime, _)| *prime != p);
            let modulus = self.modulus.get_or_insert_with(|| (p, Modulus::usual(p))).1.clone();
            let mut samples = self.samples.take().unwrap_or_default();
            samples.reset(query);
            #[cfg(test)]
            samples.set_blur(self.false_matches < self.blurred_until);
            let interval = query.algorithm.cycle_length() as u64;
            let mut tracker = Tracker::new(&mut walker, modulus, interval, samples);
            match handover {
                Some(Handover { keys, .. }) => {
                    keys.iter()
                        .zip(0..)
                        .step_by(interval as usize)
                        .for_each(|(&key, step)| tracker.observe_key(step, key));
                }
                // An opening is a position of its own, which no later state has.
                None if start.is_opening => tracker.observer.keep_unmatched(),
                None => tracker.observe_state(),
            }
            tracker
        });
        Progress { landmarks: vec![start], walker, tracker }
    }

    fn walk(
        &mut self,
        progress: &mut Progress,
        query: &Query,
        index: usize,
        watcher: &mut dyn Watcher,
    ) -> Result<Finding> {
        loop {
            let mut signal = Signal::Go;
            if let Some(nomination) = progress.tracker.as_ref().and_then(|tracker| tracker.observer.nomination) {
                let mut should_stop = || {
                    signal = watcher.check(index);
                    matches!(signal, Signal::Stop | Signal::SaveAndStop)
                };
                let interrupt = &mut Interrupt::new(&mut should_stop);
                let outcome = confirm(&mut progress.landmarks, nomination, query.max_steps, interrupt);
                let is_wanted = query.wants_first_repeat && outcome.is_some_and(|outcome| outcome.lengths().is_some());
                let start = &progress.landmarks[0];
                let first_repeat =
                    if is_wanted { first_repeated_value(start, query.max_steps, interrupt)? } else { None };
                match outcome {
                    _ if interrupt.has_come => {}
                    Some(outcome) => return Ok(Finding { first_repeat, ..outcome.into() }),
                    None => self.start_again(progress, query),
                }
            } else {
                // A search runs a little past its cap, and what happens there does not count.
                if let Some(error) = progress.walker.failure.clone() {
                    let counts = progress.walker.step < query.max_steps || *error == Error::Interrupted;
                    return if counts { Err(*error) } else { Ok(Outcome::Undecided.into()) };
                }
                let stride = match progress.next_stride(query.max_steps) {
                    Ok(stride) => stride,
                    Err(finding) => return Ok(finding),
                };
                let mut should_pause = || {
                    signal = watcher.check(index);
                    signal != Signal::Go
                };
                let (walker, interrupt) = (&mut progress.walker, &mut Interrupt::new(&mut should_pause));
                match &mut progress.tracker {
                    Some(tracker) => walker.advance(stride, tracker, interrupt),
                    None => walker.advance(stride, &mut (), interrupt),
                }
                // Short strides of slow steps would never reach a call of `should_pause`.
                if !interrupt.has_come {
                    stop_if_asked();
                    signal = watcher.check(index);
                }
            }
            if matches!(signal, Signal::Save | Signal::SaveAndStop) && can_be_saved(query) {
                watcher.save(index, progress.save(query.max_steps));
            }
            if matches!(signal, Signal::Stop | Signal::SaveAndStop) {
                return Err(Error::Interrupted);
            }
        }
    }

    /// After a false match, this and later searches use a new random modulus.
    fn start_again(&mut self, progress: &mut Progress, query: &Query) {
        let (start, p) = (progress.landmarks[0].clone(), progress.walker.prime().get());
        (self.false_matches, self.modulus) = (self.false_matches + 1, Some((p, Modulus::random(p))));
        self.samples = progress.tracker.take().map(|tracker| tracker.observer);
        *progress = self.begin(start, None, true, query);
    }
}

fn can_be_saved(query: &Query) -> bool {
    query.algorithm.turns().is_some()
}

impl Progress {
    /// How far to walk before looking again, or else what has been found.
    fn next_stride(&mut self, max_steps: u64) -> std::result::Result<u64, Finding> {
        let Self { landmarks, walker, tracker } = self;
        let (step, gap) = (walker.step, tracker.as_ref().map_or(0, |tracker| tracker.observer.gap(max_steps)));
        if walker.has_ended() && step <= max_steps {
            let determined = (step < max_steps).then_some(step);
            let ran_out = Finding { determined, ..Outcome::Undecided.into() };
            return Err(if walker.truncated().is_some() { ran_out } else { Outcome::Finite { length: step }.into() });
        }
        if walker.algorithm().is_positive() && step <= max_steps && landmarks[0].quadratic().is_some() {
            let ((P, Q), radicand) = (walker.numerator_and_denominator(), walker.radicand().unwrap_or_default());
            if rules_out_period(&P, &Q, &radicand, step) {
                return Err(Outcome::Aperiodic.into());
            }
            if step < max_steps {
                return Ok((step + 1).min(max_steps - step));
            }
        }
        if walker.has_ended() || step >= max_steps + gap {
            return Err(Outcome::Undecided.into());
        }
        let mut stride = max_steps + gap - step;
        let bits = walker.binary_bits().filter(|_| tracker.is_some());
        if bits.is_some_and(|bits| bits < LANDMARK_BITS) {
            let is_slow = walker.prime().get() > SLOW_PRIME && bits < Some(256);
            let spacing = if is_slow { SLOW_LANDMARK_STRIDE } else { LANDMARK_STRIDE }.max(step / 16);
            if landmarks.last().is_some_and(|last| step >= last.step + spacing / 2) && walker.state().is_some() {
                landmarks.push(walker.clone());
            }
            stride = stride.min(spacing);
        }
        Ok(stride)
    }

    /// All that the search depends on, but for its cap.
    fn heading(&mut self) -> Writer {
        let (start, mut writer) = (&mut self.landmarks[0], Writer::new());
        writer.words([start.prime().get()]);
        writer.bytes(start.algorithm().definition().as_bytes());
        writer.bytes(start.truncated().map(|truncated| truncated.name()).unwrap_or_default().as_bytes());
        let twice_real = start.quadratic().and_then(|quadratic| quadratic.twice_real.clone());
        writer.integers(twice_real.iter());
        start.save(&mut writer);
        writer
    }

    fn save(&mut self, max_steps: u64) -> Vec<u8> {
        let mut writer = self.heading();
        writer.words([max_steps]);
        self.walker.save(&mut writer);
        writer.words([self.landmarks.len() as u64 - 1]);
        self.landmarks[1..].iter_mut().for_each(|landmark| landmark.save(&mut writer));
        writer.words([0; UNUSED_WORDS]);
        if let Some(tracker) = &self.tracker {
            writer.words([tracker.modulus.value].into_iter().chain(tracker.residues).map(|word| word as u64));
            tracker.observer.save(&mut writer);
        }
        writer.finish()
    }

    /// Changes nothing unless the bytes are of this job.
    fn load(&mut self, bytes: &[u8], query: &Query) -> Option<()> {
        let (reader, start) = (&mut Reader::new(bytes, &self.heading())?, &self.landmarks[0]);
        // A search runs a little past its cap, but what a lower cap would have found is not known there.
        let [cap] = reader.words()?;
        let walker = start.load(reader).filter(|walker| walker.step <= query.max_steps || cap == query.max_steps)?;
        let (landmarks, _) = (reader.list(|reader| start.load(reader))?, reader.words::<UNUSED_WORDS>()?);
        if let Some(tracker) = &mut self.tracker {
            let [modulus, residues @ ..] = reader.words::<4>()?.map(|word| word as i64);
            tracker.observer.load(reader)?;
            tracker.modulus = Modulus::new(modulus, query.prime.get());
            tracker.move_to(walker.step, residues);
        }

        self.landmarks.extend(landmarks);
        self.walker = walker;
        Some(())
    }
}
