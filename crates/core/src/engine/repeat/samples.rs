//! Noticing a repeated state in O(√N) memory.
//!
//! A fingerprint is kept every √n steps or so, and that of every state at position 0 is looked up. If state μ
//! returns at step μ + L ≤ N, the first sample from μ on returns before step N + gap(N). Equal states have equal
//! fingerprints, so silence up to there proves that there is no repeat. A match only nominates one.

use super::fingerprint::Observer;
use crate::engine::job::Query;
use crate::engine::saved::{Reader, Writer};

/// The state at step `first` may return `distance` steps later.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Nomination {
    /// The sample before `first`, or 0.
    pub previous: u64,
    pub first: u64,
    pub distance: u64,
}

pub(crate) struct Samples {
    /// Fingerprints and their steps, in order.
    entries: Vec<(u64, u64)>,
    /// By a fingerprint's top bits: whether any entry has them. It settles nearly every look-up.
    filter: [bool; 1 << FILTER_BITS],
    /// An open-addressed table of indices into `entries`, plus 1.
    slots: Vec<u32>,
    cycle_length: u64,
    /// The steps between the first samples.
    least_spacing: u64,
    next_due: u64,
    /// The first match.
    pub nomination: Option<Nomination>,
    /// Bits that tests force to 1 in every fingerprint, to provoke false nominations.
    blur: u64,
}

const FILTER_BITS: u32 = 13;
const SLOTS_PER_ENTRY: usize = 4;
/// The least spacing, but for a cap so low that the steps past it would show.
const USUAL_SPACING: u64 = 32;

impl Default for Samples {
    fn default() -> Self {
        let filter = [false; 1 << FILTER_BITS];
        Self {
            entries: vec![],
            filter,
            slots: vec![],
            cycle_length: 1,
            least_spacing: USUAL_SPACING,
            next_due: 0,

            nomination: None,
            blur: 0,
        }
    }
}

#[inline(always)]
fn filter_index(fingerprint: u64) -> usize {
    (fingerprint >> (64 - FILTER_BITS)) as usize
}

impl Samples {
    pub fn reset(&mut self, query: &Query) {
        self.clear();
        self.cycle_length = query.algorithm.cycle().len() as u64;
        self.least_spacing = (query.max_steps / 16).clamp(1, USUAL_SPACING);
    }

    fn clear(&mut self) {
        self.entries.drain(..).for_each(|(fingerprint, _)| self.filter[filter_index(fingerprint)] = false);
        self.nomination = None;
        self.slots.clear();
        self.slots.resize(64 * SLOTS_PER_ENTRY, 0);
        self.next_due = 0;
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

    #[inline(always)]
    fn home(&self, fingerprint: u64) -> usize {
        (fingerprint >> 36) as usize & self.slots.len().wrapping_sub(1)
    }

    /// Matches come out oldest first, since that is the order in which they were probed into place.
    #[cold]
    fn nominate(&mut self, step: u64, fingerprint: u64) {
        let mut slot = self.home(fingerprint);
        while let Some(index) = (self.slots[slot] as usize).checked_sub(1) {
            let (kept, first) = self.entries[index];
            if kept == fingerprint {
                let previous = self.entries[index.saturating_sub(1)].1;
                self.nomination.get_or_insert(Nomination { previous, first, distance: step - first });
            }
            slot = (slot + 1) & (self.slots.len() - 1);
        }
    }

    #[cold]
    fn keep(&mut self, step: u64, fingerprint: u64) {
        self.entries.push((fingerprint, step));
        self.filter[filter_index(fingerprint)] = true;
        // The first samples are closer, so that a short period of very long steps is seen at once.
        self.next_due = step + (self.gap(step) - self.cycle_length).min(step + 1);
        let mut unplaced = self.entries.len() - 1;
        if self.entries.len() * SLOTS_PER_ENTRY > self.slots.len() {
            self.slots = vec![0; 2 * self.slots.len()];
            unplaced = 0;
        }
        for index in unplaced..self.entries.len() {
            let mut slot = self.home(self.entries[index].0);
            while self.slots[slot] != 0 {
                slot = (slot + 1) & (self.slots.len() - 1);
            }
            self.slots[slot] = index as u32 + 1;
        }
    }
}

impl Observer for Box<Samples> {
    #[inline(always)]
    fn observe(&mut self, step: u64, fingerprint: u64) {
        let fingerprint = if cfg!(test) { fingerprint | self.blur } else { fingerprint };

        if self.filter[filter_index(fingerprint)] {
            self.nominate(step, fingerprint);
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
