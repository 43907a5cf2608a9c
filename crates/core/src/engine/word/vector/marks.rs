//! Noticing a repeat in every lane at once, after Brent.
//!
//! Each lane keeps a hash of a few earlier states, its marks, at steps that grow by half. Sooner or later one lies in
//! the period, and is kept until it comes back. A match only prompts a look at the exact keys.

use super::{Lanes, WIDTH, bits, mask};

/// A mark lasts until the search is about 25 times as old.
const MARKS: usize = 8;

#[derive(Default)]
pub(super) struct Marks {
    /// The newest first. Those that an earlier search has left do no harm.
    hashes: [Lanes; MARKS],
    /// The cycles that each lane has taken, and after how many it sets its next mark.
    ages: Lanes,
    next_ages: Lanes,
}

/// A bit for each lane.
pub(in crate::engine) struct Notice {
    pub may_repeat: u32,
    pub is_of_age: u32,
}

impl Marks {
    #[inline(always)]
    pub fn restart(&mut self, lane: usize) {
        (self.ages[lane], self.next_ages[lane]) = (0, 1);
    }

    /// Ends a cycle. P and R determine the state, as QR = D − P².
    #[inline(always)]
    pub fn visit(&mut self, P: &Lanes, R: &Lanes, last_age: i32) -> Notice {
        let [mut hashes, mut matches, mut is_due, mut is_of_age] = [[0; WIDTH]; 4];
        for i in 0..WIDTH {
            let age = self.ages[i].wrapping_add(1);
            hashes[i] = P[i].rotate_left(16).wrapping_add(R[i]);
            (self.ages[i], is_due[i], is_of_age[i]) = (age, mask(age == self.next_ages[i]), mask(age == last_age));
            self.next_ages[i] = self.next_ages[i].wrapping_add((age >> 1).wrapping_add(1) & is_due[i]);
        }
        let is_due = std::hint::black_box(&is_due);
        for i in 0..WIDTH {
            let mut newer = hashes[i];
            for marks in &mut self.hashes {
                let mark = marks[i];
                matches[i] |= mask(mark == hashes[i]);
                (marks[i], newer) = (mark ^ (mark ^ newer) & is_due[i], mark);
            }
        }
        Notice { may_repeat: bits(&matches), is_of_age: bits(&is_of_age) }
    }
}
