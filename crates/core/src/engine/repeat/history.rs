//! The search for short expansions whose states all fit a word: keep every one, exactly.

use super::checkpoints::mix;
use super::least_period;
use crate::algorithm::Algorithm;
use crate::engine::word::{self, WordForm, WordRoot};
use crate::engine::{Arithmetic, next_position};
use crate::fraction::outcome::Outcome;

/// Longer searches go on with checkpoints, in less memory.
const LONGEST: u64 = 1 << 17;
const INDEX_BITS: u32 = 20;
const CACHE_BITS: u32 = 11;

pub(crate) struct History {
    /// (P, Q) by step.
    pub states: Vec<(i64, i64)>,
    /// The high bits of a state's fingerprint, over its step. It may forget: the last state is compared with all.
    cache: Box<[u64; 1 << CACHE_BITS]>,
    /// Changes with each search, so that the cache needs no clearing.
    salt: u64,
    /// The look-ups of this search.
    rounds: usize,
}

impl Default for History {
    fn default() -> Self {
        Self { states: Vec::new(), cache: Box::new([0; 1 << CACHE_BITS]), salt: 0, rounds: 0 }
    }
}

impl History {
    /// The outcome, or else the last state, from which a wider or longer search can go on.
    #[inline]
    pub fn search<A: Arithmetic<Word = i64>>(
        &mut self,
        arithmetic: &A,
        form: WordForm<i64>,
        root: WordRoot,
        full_root: impl FnMut() -> WordRoot,
        algorithm: &Algorithm,
        max_steps: u64,
    ) -> Result<Outcome, WordForm<i64>> {
        self.start(form);
        self.resume(arithmetic, form, root, full_root, algorithm, max_steps)
    }

    #[inline]
    pub fn start(&mut self, form: WordForm<i64>) {
        self.states.clear();
        (self.salt, self.rounds) = (self.salt.wrapping_add(0x9E37_79B9_7F4A_7C15), 0);
        self.push(form);
        self.look_up();
    }

    #[inline(always)]
    pub fn push(&mut self, form: WordForm<i64>) {
        self.states.push((form.p, form.q));
    }

    /// Whether `steps` more can be taken.
    #[inline(always)]
    pub fn has_room(&self, steps: usize, max_steps: u64) -> bool {
        self.states.len().wrapping_add(steps) <= max_steps.min(LONGEST) as usize + 1
    }

    /// The outcome, if the last state, which must be at position 0, is found among the earlier ones.
    #[inline(always)]
    pub fn repeat(&mut self, algorithm: &Algorithm) -> Option<Outcome> {
        let earlier = self.look_up()?;
        earlier.is_multiple_of(algorithm.cycle().len()).then(|| self.lengths(earlier, algorithm))
    }

    /// `search`, from the last state pushed, which is `form`.
    pub fn resume<A: Arithmetic<Word = i64>>(
        &mut self,
        arithmetic: &A,
        mut form: WordForm<i64>,
        mut root: WordRoot,
        mut full_root: impl FnMut() -> WordRoot,
        algorithm: &Algorithm,
        max_steps: u64,
    ) -> Result<Outcome, WordForm<i64>> {
        let cycle = algorithm.cycle();
        let mut position = (self.states.len() - 1) % cycle.len();
        while self.has_room(1, max_steps) {
            form = match word::step(arithmetic, form, root, cycle[position]) {
                Some((next, _)) => next,
                None => {
                    root = full_root();
                    any_step(arithmetic, form, root, cycle[position]).ok_or(form)?
                }
            };
            self.push(form);
            position = next_position(position, cycle);
            if position == 0
                && let Some(outcome) = self.repeat(algorithm)
            {
                return Ok(outcome);
            }
        }
        if max_steps > LONGEST {
            return Err(form);
        }
        let mut earlier = (0..self.states.len()).rev().step_by(cycle.len()).skip(1);
        let earlier = earlier.find(|&step| self.states[step] == (form.p, form.q));
        Ok(earlier.map_or(Outcome::Undecided, |earlier| self.lengths(earlier, algorithm)))
    }

    /// The latest earlier step with the same state as the last, if the cache has it.
    #[inline(always)]
    fn look_up(&mut self) -> Option<usize> {
        let (step, rounds) = (self.states.len().wrapping_sub(1), self.rounds);
        self.rounds = rounds.wrapping_add(1);
        let (p, q) = self.states[step];
        let fingerprint = mix(p as u64, q as u64) ^ self.salt;
        let slot = &mut self.cache[(fingerprint >> (64 - CACHE_BITS)) as usize];
        let entry = *slot;
        // Storing ever fewer states lets old ones survive a long period.
        if rounds < 1 << (CACHE_BITS - 1) || rounds.is_multiple_of(32) {
            *slot = fingerprint >> INDEX_BITS << INDEX_BITS | step as u64;
        }
        let earlier = entry as usize & ((1 << INDEX_BITS) - 1);
        ((entry ^ fingerprint) >> INDEX_BITS == 0 && earlier < step && self.states[earlier] == (p, q))
            .then_some(earlier)
    }

    /// The least lengths, given the latest earlier step with the same state as the last.
    fn lengths(&self, earlier: usize, algorithm: &Algorithm) -> Outcome {
        let states = &self.states;
        let distance = states.len() - 1 - earlier;
        let preperiod = (0..earlier).rev().find(|&n| states[n] != states[n + distance]).map_or(0, |n| n + 1);
        // bₙ = (Pₙ + Pₙ₊₁)/Qₙ, and the step has checked that the sum fits.
        let quotient = |n: usize| (i128::from(states[n].0 + states[n + 1].0), i128::from(states[n].1));
        let repeats = |lag: u64, period: u64| {
            (earlier..earlier + (period - lag) as usize).all(|n| {
                let ((a, b), (c, d)) = (quotient(n), quotient(n + lag as usize));
                a * d == b * c
            })
        };
        Outcome::Periodic { preperiod: preperiod as u64, period: least_period(distance as u64, algorithm, repeats) }
    }
}

/// Keeps the rarer steps out of a hot loop.
#[inline(never)]
pub(crate) fn any_step<A: Arithmetic<Word = i64>>(
    arithmetic: &A,
    form: WordForm<i64>,
    root: WordRoot,
    floor: crate::Floor,
) -> Option<WordForm<i64>> {
    word::step(arithmetic, form, root, floor).map(|(next, ..)| next)
}
