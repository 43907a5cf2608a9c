//! Noticing a repeated state in O(√N) memory.
//!
//! A fingerprint is kept every √n steps or so, and that of every state at position 0 is looked up. If state μ
//! returns at step μ + L ≤ N, the first sample from μ on returns before step N + gap(N). Equal states have equal
//! fingerprints, so silence up to there proves that there is no repeat. A match only nominates one.

use std::collections::HashMap;
use std::hash::{BuildHasherDefault, Hasher};

use super::fingerprint::Observer;
use crate::engine::job::Query;
use crate::engine::saved::{Reader, Writer};
use crate::engine::tuning::{SLOW_PRIME, SLOW_SPACING};

/// The state at step `first` may return `distance` steps later.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Nomination {
    /// The sample before `first`, or 0.
    pub previous: u64,
    pub first: u64,
    pub distance: u64,
}

#[derive(Default)]
pub(crate) struct Samples {
    /// Fingerprints and their steps, in order.
    entries: Vec<(u64, u64)>,
    /// The place of the first entry with each fingerprint.
    places: HashMap<u64, usize, BuildHasherDefault<Unmixed>>,
    cycle_length: u64,
    /// The steps between the first samples.
    least_spacing: u64,
    next_due: u64,
    /// The first match.
    pub nomination: Option<Nomination>,
    /// Bits that tests force to 1 in every fingerprint, to provoke false nominations.
    blur: u64,
}

/// The least spacing, but for a cap so low that the steps past it would show.
const USUAL_SPACING: u64 = 32;

/// A fingerprint is mixed already, and best in its upper half. The usual hash would cost more than a step.
#[derive(Default)]
struct Unmixed(u64);

impl Hasher for Unmixed {
    fn write(&mut self, _: &[u8]) {
        unreachable!("a fingerprint is one word");
    }

    fn write_u64(&mut self, fingerprint: u64) {
        self.0 = fingerprint ^ fingerprint >> 32;
    }

    fn finish(&self) -> u64 {
        self.0
    }
}

impl Samples {
    pub fn reset(&mut self, query: &Query) {
        self.clear();
        self.cycle_length = query.algorithm.cycle_length() as u64;
        let spacing = if query.prime.get() > SLOW_PRIME { SLOW_SPACING } else { USUAL_SPACING };
        self.least_spacing = (query.max_steps / 16).clamp(1, spacing);
    }

    fn clear(&mut self) {
        self.entries.clear();
        self.places.clear();
        (self.nomination, self.next_due) = (None, 0);
    }

    #[cfg(test)]
    pub fn set_blur(&mut self, is_blurred: bool) {
        self.blur = if is_blurred { !(0b111 << 40) } else { 0 };
    }

    /// Keeps step 0 with a fingerprint that is no state's.
    pub fn keep_unmatched(&mut self) {
        self.keep(0, 0x0123_4567_89AB_CDEF);
    }

    pub fn save(&self, writer: &mut Writer) {
        writer.words([self.entries.len() as u64]);
        writer.words(self.entries.iter().flat_map(|&(fingerprint, step)| [fingerprint, step]));
        writer.words(self.nomination.map_or([0; 3], |found| [found.previous, found.first, found.distance]));
    }

    pub fn load(&mut self, reader: &mut Reader) -> Option<()> {
        let (entries, [previous, first, distance]) = (reader.list(Reader::words)?, reader.words()?);
        self.clear();
        // They may have been kept under a higher cap.
        self.least_spacing = USUAL_SPACING;
        entries.into_iter().for_each(|[fingerprint, step]| self.keep(step, fingerprint));
        self.nomination = (distance > 0).then_some(Nomination { previous, first, distance });
        Some(())
    }

    /// A bound on the distance from a sample at `step` or earlier to the next.
    pub fn gap(&self, step: u64) -> u64 {
        self.cycle_length + if step < USUAL_SPACING.pow(2) { self.least_spacing } else { 1 << (step.ilog2() / 2) }
    }

    #[cold]
    fn keep(&mut self, step: u64, fingerprint: u64) {
        self.places.entry(fingerprint).or_insert(self.entries.len());
        self.entries.push((fingerprint, step));
        // The first samples are closer, so that a short period of very long steps is seen at once.
        self.next_due = step + (self.gap(step) - self.cycle_length).min(step + 1);
    }
}

impl Observer for Samples {
    #[inline(always)]
    fn observe(&mut self, step: u64, fingerprint: u64) {
        let fingerprint = if cfg!(test) { fingerprint | self.blur } else { fingerprint };
        if let Some(&place) = self.places.get(&fingerprint) {
            let [previous, first] = [place.saturating_sub(1), place].map(|place| self.entries[place].1);
            self.nomination.get_or_insert(Nomination { previous, first, distance: step - first });
        }
        if step >= self.next_due {
            self.keep(step, fingerprint);
        }
    }

    #[inline(always)]
    fn is_satisfied(&self) -> bool {
        self.nomination.is_some()
    }
}
