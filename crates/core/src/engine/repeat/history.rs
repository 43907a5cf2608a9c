//! The search for short expansions whose states all fit a word: keep every one, exactly.

use std::collections::HashMap;

use super::least_period;
use crate::algorithm::Algorithm;
use crate::algorithm::floor::Floor;
use crate::engine::course::next_position;
use crate::engine::state::WordKey;
use crate::fraction::outcome::Outcome;

/// Longer searches go on with checkpoints, in less memory.
const LONGEST: u64 = 1 << 17;
const INDEX_BITS: u32 = 20;
const CACHE_BITS: u32 = 11;
/// After a short search, the first look-ups use a corner of the cache, so that many searches fit the processor's.
const EARLY_BITS: u32 = 7;
const EARLY_ROUNDS: usize = 48;

pub(in crate::engine) struct History {
    /// The key of each step's state.
    keys: Vec<(i64, i64)>,
    /// The high bits of a key's hash, over its step. It may forget: the last state is compared with all.
    cache: Box<[u64; 1 << CACHE_BITS]>,
    /// Changes with each search, so that the cache needs no clearing.
    salt: u64,
    /// The look-ups of this search.
    rounds: usize,
    early_rounds: usize,
    /// The buffer of `first_repeat`.
    first_steps: HashMap<(i64, i64), u64>,
}

impl Default for History {
    fn default() -> Self {
        Self {
            keys: Vec::new(),
            cache: vec![0; 1 << CACHE_BITS].try_into().expect("the lengths are equal"),
            salt: 0,
            rounds: 0,
            early_rounds: 0,
            first_steps: HashMap::new(),
        }
    }
}

impl History {
    #[inline]
    pub fn start(&mut self, key: (i64, i64)) {
        self.keys.clear();
        self.early_rounds = if self.rounds < EARLY_ROUNDS { EARLY_ROUNDS } else { 0 };
        (self.salt, self.rounds) = (self.salt.wrapping_add(0x9E37_79B9_7F4A_7C15), 0);
        self.push(key);
        self.look_up();
    }

    pub fn keys(&self) -> &[(i64, i64)] {
        &self.keys
    }

    #[inline(always)]
    pub fn push(&mut self, key: (i64, i64)) {
        self.keys.push(key);
    }

    /// Whether `steps` more can be taken.
    #[inline(always)]
    pub fn has_room(&self, steps: usize, max_steps: u64) -> bool {
        self.keys.len().wrapping_add(steps) <= max_steps.min(LONGEST) as usize + 1
    }

    /// The outcome, if the last state, which must be at position 0, is found among the earlier ones.
    #[inline(always)]
    pub fn repeat<K: WordKey>(&mut self, algorithm: &Algorithm) -> Option<Outcome> {
        let earlier = self.look_up()?;
        earlier.is_multiple_of(algorithm.cycle().len()).then(|| self.lengths::<K>(earlier, algorithm))
    }

    /// Goes on from the last state to an outcome, or else as far as it can. `step` pushes the next, if that fits.
    #[inline(always)]
    pub fn search<K: WordKey>(
        &mut self,
        algorithm: &Algorithm,
        max_steps: u64,
        mut step: impl FnMut(&mut Self, Floor) -> bool,
    ) -> Option<Outcome> {
        let (cycle, may_repeat) = (algorithm.cycle(), !(K::IS_RATIONAL && algorithm.finite_on_rationals));
        let mut position = if self.keys.len() == 1 { 0 } else { (self.keys.len() - 1) % cycle.len() };
        while self.has_room(1, max_steps) {
            if !step(self, cycle[position]) {
                return None;
            }
            if K::IS_RATIONAL && self.keys.last()?.1 == 0 {
                return Some(Outcome::Finite { length: self.keys.len() as u64 - 1 });
            }
            position = next_position(position, cycle);
            if position == 0
                && may_repeat
                && let Some(outcome) = self.repeat::<K>(algorithm)
            {
                return Some(outcome);
            }
        }
        let mut earlier = (0..self.keys.len()).rev().step_by(cycle.len()).skip(1);
        (max_steps <= LONGEST).then(|| {
            let earlier = earlier.find(|&step| self.keys.get(step) == self.keys.last());
            earlier.map_or(Outcome::Undecided, |earlier| self.lengths::<K>(earlier, algorithm))
        })
    }

    /// The latest earlier step with the same state as the last, if the cache has it.
    #[inline(always)]
    fn look_up(&mut self) -> Option<usize> {
        let (step, rounds) = (self.keys.len().wrapping_sub(1), self.rounds);
        self.rounds = rounds.wrapping_add(1);
        let key = self.keys[step];
        let hash = ((key.0.rotate_left(32) ^ key.1) as u64).wrapping_mul(0xD6E8_FEB8_6659_FD93) ^ self.salt;
        let bits = if rounds < self.early_rounds { EARLY_BITS } else { CACHE_BITS };
        let slot = &mut self.cache[(hash >> (64 - bits)) as usize];
        let entry = *slot;
        // Storing ever fewer states lets old ones survive a long period.
        if rounds < 1 << (CACHE_BITS - 1) || rounds.is_multiple_of(32) {
            *slot = hash >> INDEX_BITS << INDEX_BITS | step as u64;
        }
        let earlier = entry as usize & ((1 << INDEX_BITS) - 1);
        ((entry ^ hash) >> INDEX_BITS == 0 && earlier < step && self.keys[earlier] == key).then_some(earlier)
    }

    /// The least lengths, given the latest earlier step with the same state as the last.
    fn lengths<K: WordKey>(&self, earlier: usize, algorithm: &Algorithm) -> Outcome {
        let keys = &self.keys;
        let distance = keys.len() - 1 - earlier;
        let preperiod = (0..earlier).rev().find(|&n| keys[n] != keys[n + distance]).map_or(0, |n| n + 1);
        let quotient = |n: usize| K::quotient(keys[n], keys[n + 1]);
        let repeats = |lag: u64, period: u64| {
            (earlier..earlier + (period - lag) as usize).all(|n| {
                let ((a, b), (c, d)) = (quotient(n), quotient(n + lag as usize));
                a * d == b * c
            })
        };
        Outcome::Periodic { preperiod: preperiod as u64, period: least_period(distance as u64, algorithm, repeats) }
    }

    /// The first two steps with the same complete quotient, at whatever positions.
    pub fn first_repeat(&mut self) -> Option<(u64, u64)> {
        self.first_steps.clear();
        self.keys.iter().zip(0..).find_map(|(&key, step)| Some((self.first_steps.insert(key, step)?, step)))
    }
}
