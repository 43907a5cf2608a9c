//! Noticing a repeat in every lane at once, after Brent.
//!
//! Each lane keeps the hashes of a few earlier states, its references, and adds one whenever its search has become half
//! as long again. Sooner or later a reference lies in the period, and is kept until it comes back. A match of hashes only
//! prompts a comparison of the exact states. A reference first returns exactly one period of the states later.

use super::{Lanes, WIDTH, bits, mask, ones};

/// A reference lasts until the search is about 25 times as long.
const REFERENCES: usize = 8;

/// The cycles at which references are set. The last is beyond any search in words.
const REFERENCE_CYCLES: [i32; 32] = {
    let (mut cycles, mut index) = ([1; 32], 1);
    while index < cycles.len() {
        cycles[index] = cycles[index - 1] + increase(cycles[index - 1]);
        index += 1;
    }
    cycles
};

#[inline(always)]
const fn increase(cycle_count: i32) -> i32 {
    (cycle_count >> 1).wrapping_add(1)
}

#[derive(Default)]
pub(crate) struct References {
    /// The newest first. Those that an earlier search has left do no harm.
    hashes: [Lanes; REFERENCES],
    /// The cycles that each lane has taken, and after how many it sets its next reference.
    cycles: Lanes,
    next_references: Lanes,
    /// How many references each has set.
    counts: Lanes,
    /// A bit for each reference that the last visit matched, the newest highest.
    matches: Lanes,
}

/// A bit for each lane.
pub(crate) struct Notice {
    pub may_repeat: u32,
    pub is_at_cap: u32,
}

impl References {
    #[inline(always)]
    pub fn restart(&mut self, lane: usize) {
        (self.cycles[lane], self.next_references[lane], self.counts[lane]) = (0, REFERENCE_CYCLES[0], 0);
    }

    /// The cycles of the references that the last visit matched, if this search has set them.
    #[inline(always)]
    pub fn matching_cycles(&self, lane: usize) -> impl Iterator<Item = usize> {
        let count = self.counts[lane] as usize;
        let before_visit = count - usize::from(REFERENCE_CYCLES[count - 1] == self.cycles[lane]);
        let indices =
            ones(self.matches[lane] as u32).filter_map(move |bit| (before_visit + bit).checked_sub(REFERENCES));
        indices.map(|index| REFERENCE_CYCLES[index] as usize)
    }

    /// Ends a cycle. P and R determine the state, as QR = D − P².
    #[inline(always)]
    pub fn visit(&mut self, P: &Lanes, R: &Lanes, last_cycle: i32) -> Notice {
        let [mut hashes, mut may_repeat, mut is_due, mut is_at_cap] = [[0; WIDTH]; 4];
        for i in 0..WIDTH {
            let cycle_count = self.cycles[i].wrapping_add(1);
            hashes[i] = P[i].rotate_left(16).wrapping_add(R[i]);
            (self.cycles[i], is_due[i], is_at_cap[i]) =
                (cycle_count, mask(cycle_count == self.next_references[i]), mask(cycle_count == last_cycle));
            self.next_references[i] = self.next_references[i].wrapping_add(increase(cycle_count) & is_due[i]);
            self.counts[i] = self.counts[i].wrapping_sub(is_due[i]);
        }
        let is_due = std::hint::black_box(&is_due);
        for i in 0..WIDTH {
            let (mut newer, mut matches) = (hashes[i], 0i32);
            for references in &mut self.hashes {
                let reference = references[i];
                matches = (matches << 1).wrapping_sub(mask(reference == hashes[i]));
                (references[i], newer) = (reference ^ (reference ^ newer) & is_due[i], reference);
            }
            (self.matches[i], may_repeat[i]) = (matches, mask(matches != 0));
        }
        Notice { may_repeat: bits(&may_repeat), is_at_cap: bits(&is_at_cap) }
    }
}
