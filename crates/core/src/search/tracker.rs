//! Fingerprints of states that the kernels never form.
//!
//! For odd p, (P, Q, R) modulo 2⁶⁴ obeys the recurrence of the state itself, so it follows from the quotients.

use super::checkpoints::{Checkpoints, mix};
use crate::Term;
use crate::field::inverse_mod_word;
use crate::integer::low_word;
use crate::kernel::{Sink, inverse_powers};
use crate::number::Form;

pub(super) struct Tracker<'a> {
    pub checkpoints: &'a mut Checkpoints,
    p: u64,
    q: u64,
    r: u64,
    step: u64,
    /// The next step at position 0.
    next_observed: u64,
    cycle_length: u64,
    inverse_powers: [i64; 64],
}

impl<'a> Tracker<'a> {
    /// Starts at `form`, the state of `step`, which counts as observed.
    pub fn new(checkpoints: &'a mut Checkpoints, form: &Form, step: u64, cycle_length: u64, prime: u64) -> Self {
        let [p, q, r] = [&form.p, &form.q, &form.r].map(low_word);
        let next_observed = (step + 1).next_multiple_of(cycle_length);
        Self { checkpoints, p, q, r, step, next_observed, cycle_length, inverse_powers: inverse_powers(prime) }
    }

    #[inline(always)]
    fn follow(&mut self, quotient: u64) {
        let p = quotient.wrapping_mul(self.q).wrapping_sub(self.p);
        let q = self.r.wrapping_add(quotient.wrapping_mul(self.p.wrapping_sub(p)));
        (self.p, self.q, self.r, self.step) = (p, q, self.q, self.step.wrapping_add(1));
        if self.step == self.next_observed {
            self.next_observed = self.step.wrapping_add(self.cycle_length);
            self.checkpoints.observe(self.step, mix(p, q));
        }
    }
}

impl Sink for Tracker<'_> {
    #[inline(always)]
    fn small(&mut self, numerator: i64, exponent: u32) {
        self.follow(numerator.wrapping_mul(self.inverse_powers[exponent as usize & 63]) as u64);
    }

    fn large(&mut self, Term { quotient, .. }: Term) {
        self.follow(low_word(quotient.numer()).wrapping_mul(inverse_mod_word(low_word(quotient.denom()))));
    }

    #[inline(always)]
    fn is_satisfied(&self) -> bool {
        !self.checkpoints.nominations.is_empty()
    }
}
