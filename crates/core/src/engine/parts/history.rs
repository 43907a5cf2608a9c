//! The search for short expansions whose states all fit words. It keeps every state, exactly.
//!
//! It notices a repeat after Brent. The hash of each state at position 0 is compared with those of a few earlier states,
//! its references, to which one is added whenever the search has become half as long again. On a match, and at the cap,
//! the state itself is compared with all before it.

use std::collections::HashMap;

use crate::algorithm::Algorithm;
use crate::engine::parts::request::next_position;
use crate::engine::state::WordKey;
use crate::engine::tuning::LONGEST_HISTORY;
use crate::fraction::outcome::Outcome;

/// A reference lasts until the search is about 25 times as long. So a period mostly shows as soon as it has passed once.
const REFERENCES: usize = 8;

#[derive(Default)]
pub(crate) struct History {
    /// The key of each step's state.
    keys: Vec<(i64, i64)>,
    /// The buffer of `first_repeat`.
    first_steps: HashMap<(i64, i64), u64>,
}

impl History {
    #[inline]
    pub fn start(&mut self, key: (i64, i64)) {
        self.keys.clear();
        self.push(key);
    }

    pub fn keys(&self) -> &[(i64, i64)] {
        &self.keys
    }

    #[inline(always)]
    pub fn push(&mut self, key: (i64, i64)) {
        self.keys.push(key);
    }

    /// How many steps a search can take here.
    #[inline(always)]
    pub fn most_steps(max_steps: u64) -> usize {
        max_steps.min(LONGEST_HISTORY) as usize
    }

    /// Adds states that the caller has looked up in its own way.
    #[inline(always)]
    pub fn extend(&mut self, keys: impl Iterator<Item = (i64, i64)>) {
        self.keys.extend(keys);
    }

    /// Goes on from the last state to an outcome, or else as far as it can. `step` takes the step of a
    /// position, and pushes the next state if that fits.
    #[inline(always)]
    pub fn search<K: WordKey>(
        &mut self,
        algorithm: &Algorithm,
        max_steps: u64,
        mut step: impl FnMut(&mut Self, usize) -> Option<()>,
    ) -> Option<Outcome> {
        let (length, may_repeat) = (algorithm.cycle_length(), !(K::IS_RATIONAL && algorithm.finite_on_rationals));
        let mut position = if self.keys.len() == 1 { 0 } else { (self.keys.len() - 1) % length };
        let (mut newest, mut count) = (self.keys.len() - 1 - position, 0usize);
        let mut references = [hash(self.keys[newest]); REFERENCES];
        while self.keys.len() <= Self::most_steps(max_steps) {
            step(self, position)?;
            if K::IS_RATIONAL && self.keys.last()?.1 == 0 {
                return Some(Outcome::Finite { length: self.keys.len() as u64 - 1 });
            }
            position = next_position(position, length);
            if position == 0 && may_repeat {
                let last = self.keys.len() - 1;
                let hash = hash(self.keys[last]);
                if references.iter().fold(false, |matches, &reference| matches | (reference == hash))
                    && let Some(earlier) = latest_equal(&self.keys, length)
                {
                    return Some(self.lengths::<K>(earlier, algorithm));
                }
                if 2 * last > 3 * newest {
                    (references[count % REFERENCES], newest, count) = (hash, last, count + 1);
                }
            }
        }
        (max_steps <= LONGEST_HISTORY).then(|| {
            latest_equal(&self.keys, length).map_or(Outcome::Undecided, |earlier| self.lengths::<K>(earlier, algorithm))
        })
    }

    fn lengths<K: WordKey>(&self, earlier: usize, algorithm: &Algorithm) -> Outcome {
        least_lengths::<K>(|step| self.keys[step], earlier, self.keys.len() - 1, algorithm)
    }

    /// The first two steps with the same complete quotient, at whatever positions.
    pub fn first_repeat(&mut self) -> Option<(u64, u64)> {
        self.first_steps.clear();
        self.keys.iter().zip(0..).find_map(|(&key, step)| Some((self.first_steps.insert(key, step)?, step)))
    }
}

#[inline(always)]
fn hash((x, y): (i64, i64)) -> u32 {
    (x.wrapping_mul(0x5851_F42D_4C95_7F2D).wrapping_add(y).wrapping_mul(0x2545_F491_4F6C_DD1D) >> 32) as u32
}

/// The least lengths, given the latest earlier step with the same state and position as the last.
///
/// Its loops are spelt out, as iterator adapters over `key` are not inlined.
#[inline(always)]
pub(crate) fn least_lengths<K: WordKey>(
    key: impl Fn(usize) -> (i64, i64),
    earlier: usize,
    last: usize,
    algorithm: &Algorithm,
) -> Outcome {
    let (distance, mut preperiod) = (last - earlier, earlier);
    while preperiod > 0 && key(preperiod - 1) == key(preperiod - 1 + distance) {
        preperiod -= 1;
    }
    let period = least_period(
        distance as u64,
        algorithm,
        #[inline(always)]
        |lag, period| {
            for n in earlier..earlier + (period - lag) as usize {
                let later = n + lag as usize;
                let ((a, b), (c, d)) = (K::quotient(key(n), key(n + 1)), K::quotient(key(later), key(later + 1)));
                // Each is below 2⁶⁴ times at most 2⁶³.
                if a.wrapping_mul(d) != b.wrapping_mul(c) {
                    return false;
                }
            }
            true
        },
    );
    Outcome::Periodic { preperiod: preperiod as u64, period }
}

/// The least period of terms that have the period `period`. `repeats(lag, period)` tells whether `lag` is one too.
#[inline(always)]
pub(crate) fn least_period(mut period: u64, algorithm: &Algorithm, mut repeats: impl FnMut(u64, u64) -> bool) -> u64 {
    for &ratio in algorithm.period_ratios.iter() {
        while period.is_multiple_of(ratio) && repeats(period / ratio, period) {
            period /= ratio;
        }
    }
    period
}

/// The latest earlier step with the same state and position as the last.
#[inline]
fn latest_equal(keys: &[(i64, i64)], cycle_length: usize) -> Option<usize> {
    let (last, mut step) = (*keys.last()?, keys.len() - 1);
    loop {
        step = step.checked_sub(cycle_length)?;
        if keys[step] == last {
            return Some(step);
        }
    }
}
