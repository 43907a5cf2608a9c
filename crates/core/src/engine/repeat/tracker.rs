//! Fingerprints of states that the kernels never form.
//!
//! For odd p, (P, Q, R) modulo 2⁶⁴ obeys the recurrence of the state itself, so it follows from the quotients.

use super::checkpoints::{Checkpoints, mix};
use crate::arithmetic::field::inverse_mod_word;
use crate::arithmetic::integer::low_word;
use crate::engine::{Sink, Small, inverse_powers};
use crate::fraction::outcome::Term;
use crate::number::Form;

pub(super) struct Tracker<'a> {
    checkpoints: &'a mut Checkpoints,
    state: [u64; 3],
    step: u64,
    /// The next step at position 0.
    next_observed: u64,
    cycle_length: u64,
    inverse_powers: [i64; 64],
}

impl<'a> Tracker<'a> {
    /// Starts at `form`, the state of `step`, which counts as observed.
    pub fn new(checkpoints: &'a mut Checkpoints, form: &Form, step: u64, cycle_length: u64, prime: u64) -> Self {
        let (state, next_observed) =
            ([&form.p, &form.q, &form.r].map(low_word), (step + 1).next_multiple_of(cycle_length));
        Self { checkpoints, state, step, next_observed, cycle_length, inverse_powers: inverse_powers(prime) }
    }
}

impl Sink for Tracker<'_> {
    #[inline(always)]
    fn small(&mut self, quotients: &[Small]) {
        let ([mut p, mut q, mut r], mut step) = (self.state, self.step);
        for quotient in quotients {
            let b = quotient.numerator.wrapping_mul(self.inverse_powers[quotient.exponent as usize & 63]) as u64;
            let next_p = b.wrapping_mul(q).wrapping_sub(p);
            (p, q, r, step) = (next_p, r.wrapping_add(b.wrapping_mul(p.wrapping_sub(next_p))), q, step.wrapping_add(1));
            if step == self.next_observed {
                self.next_observed = step.wrapping_add(self.cycle_length);
                self.checkpoints.observe(step, mix(p, q));
            }
        }
        (self.state, self.step) = ([p, q, r], step);
    }

    /// Only the quotient modulo 2⁶⁴ matters, and that is a word.
    fn large(&mut self, Term { quotient, .. }: Term) {
        let numerator = low_word(quotient.numer()).wrapping_mul(inverse_mod_word(low_word(quotient.denom()))) as i64;
        self.small(&[Small { numerator, exponent: 0 }]);
    }

    #[inline(always)]
    fn is_satisfied(&self) -> bool {
        !self.checkpoints.nominations.is_empty()
    }
}
