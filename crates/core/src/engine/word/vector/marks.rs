//! Noticing a repeat in every lane at once, after Brent.
//!
//! Each lane keeps a hash of a few earlier states, its marks, at steps that grow by half. Sooner or later one lies in
//! the period, and is kept until it comes back. A match only prompts a look at the exact keys.
//! Equal states have equal hashes, so a mark's first true match comes exactly one period of the states after it.

use super::{Lanes, WIDTH, bits, mask, ones};

/// A mark lasts until the search is about 25 times as old.
const MARKS: usize = 8;

/// The ages at which marks are set. The last is beyond any search in words.
const AGES: [i32; 32] = {
    let (mut ages, mut index) = ([1; 32], 1);
    while index < ages.len() {
        ages[index] = ages[index - 1] + increase(ages[index - 1]);
        index += 1;
    }
    ages
};

#[inline(always)]
const fn increase(age: i32) -> i32 {
    (age >> 1).wrapping_add(1)
}

#[derive(Default)]
pub(super) struct Marks {
    /// The newest first. Those that an earlier search has left do no harm.
    hashes: [Lanes; MARKS],
    /// The cycles that each lane has taken, and after how many it sets its next mark.
    ages: Lanes,
    next_ages: Lanes,
    /// How many marks each has set.
    counts: Lanes,
    /// A bit for each mark that the last visit matched, the newest highest.
    matches: Lanes,
}

/// A bit for each lane.
pub(in crate::engine) struct Notice {
    pub may_repeat: u32,
    pub is_of_age: u32,
}

impl Marks {
    #[inline(always)]
    pub fn restart(&mut self, lane: usize) {
        (self.ages[lane], self.next_ages[lane], self.counts[lane]) = (0, AGES[0], 0);
    }

    /// The ages of the marks that the last visit matched, if this search has set them.
    #[inline(always)]
    pub fn matching_ages(&self, lane: usize) -> impl Iterator<Item = usize> {
        let count = self.counts[lane] as usize;
        let before_visit = count - usize::from(AGES[count - 1] == self.ages[lane]);
        let indices = ones(self.matches[lane] as u32).filter_map(move |bit| (before_visit + bit).checked_sub(MARKS));
        indices.map(|index| AGES[index] as usize)
    }

    /// Ends a cycle. P and R determine the state, as QR = D − P².
    #[inline(always)]
    pub fn visit(&mut self, P: &Lanes, R: &Lanes, last_age: i32) -> Notice {
        let [mut hashes, mut may_repeat, mut is_due, mut is_of_age] = [[0; WIDTH]; 4];
        for i in 0..WIDTH {
            let age = self.ages[i].wrapping_add(1);
            hashes[i] = P[i].rotate_left(16).wrapping_add(R[i]);
            (self.ages[i], is_due[i], is_of_age[i]) = (age, mask(age == self.next_ages[i]), mask(age == last_age));
            self.next_ages[i] = self.next_ages[i].wrapping_add(increase(age) & is_due[i]);
            self.counts[i] = self.counts[i].wrapping_sub(is_due[i]);
        }
        let is_due = std::hint::black_box(&is_due);
        for i in 0..WIDTH {
            let (mut newer, mut matches) = (hashes[i], 0i32);
            for marks in &mut self.hashes {
                let mark = marks[i];
                matches = (matches << 1).wrapping_sub(mask(mark == hashes[i]));
                (marks[i], newer) = (mark ^ (mark ^ newer) & is_due[i], mark);
            }
            (self.matches[i], may_repeat[i]) = (matches, mask(matches != 0));
        }
        Notice { may_repeat: bits(&may_repeat), is_of_age: bits(&is_of_age) }
    }
}
