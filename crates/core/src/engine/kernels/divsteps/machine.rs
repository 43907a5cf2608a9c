//! An expansion as a sequence of divsteps that all look alike, after the division steps of Bernstein and Yang.
//!
//! What is left of the complete quotient is pᵏ·x/y, for a unit y. A divstep removes the digit d of x/y, by
//! x ← (x − d·y)/p and k ← k + 1. Before that, if the floor function has all its digits and x is a unit, the step
//! is over, and the divstep starts the next by exchanging x with y and negating k. A step that takes no digit is made
//! whole within the divstep that starts it.
//!
//! **Invariant.** The words x and y are right modulo what is left of B, and below 2^30.5 in size, so that their residues
//! can be read from their top bits. Let b ≥ 2B bound them both.
//!
//! 1. They start from a limb, plus at most a balanced limb of √D, and so below 2B.
//! 2. Removing a digit makes x at most b/p + b(p − 1)/2p ≤ 2b/3.
//! 3. After a shift takes a multiple of y from x, the nearest multiple of B is put back. That leaves an error of B/2, and
//!    less than b/16 for the floats that choose it. Together with a digit, it keeps x below b.
//! 4. The sign rule at most doubles b, once in two divsteps. [`cycle`](super::cycle) keeps B·2^⌈n/2⌉ below 2^29.5.

use super::LANES;
use super::columns::Base;
use super::cycle::{Cycle, Parts};
use super::digits::Digits;
use super::job::Job;
use super::lanes::{Constants, Lanes, Rows, SHIFT_LIMIT, Standing};
use super::rounding::Rounding;
use super::simd::{Simd, Vector};
use crate::arithmetic::field::inverse_mod_word;

type Words = [i32; LANES];

fn is_readable(words: Words) -> bool {
    words.iter().all(|&word| i64::from(word).pow(2) < 1 << 61)
}

pub(super) struct Machine {
    base: Base,
    constants: Constants,
    pub standing: Standing,
    /// Of the form after each divstep.
    fingerprints: Vec<Words>,
    /// The matrices of the last limb that come before the one that `run` has returned.
    pub ended: Vec<Rows>,
}

impl Machine {
    pub fn new(p: u64, base: Base, cycle: Cycle) -> Self {
        let constants = Constants {
            p: p as i32,
            inverse: inverse_mod_word(p) as i32,
            base: base.value as i32,
            row_limit: base.row_limit(),
            digit_shift_limit: SHIFT_LIMIT.min((1 << 29) / p as i32),
            digits: Digits::new(p),
            cycle,
        };
        Self { base, constants, standing: at_start(&Default::default()), fingerprints: Vec::new(), ended: Vec::new() }
    }

    /// The step under way counts as step 0.
    pub fn start(&mut self, jobs: &[Job; LANES]) {
        self.standing = at_start(jobs);
        self.fingerprints.clear();
    }

    /// Whether each lane still follows its job.
    #[inline(always)]
    pub fn are_sure(&self) -> [bool; LANES] {
        pulp::cast::<_, Words>(self.standing.is_sure).map(|mask| mask != 0)
    }

    /// The index of the step under way in each lane.
    #[inline(always)]
    pub fn steps(&self) -> Words {
        pulp::cast(self.standing.steps)
    }

    pub fn divsteps(&self) -> u64 {
        self.fingerprints.len() as u64
    }

    /// Once a state has repeated, so does every later divstep. A last form unlike all before it rules that out.
    #[inline(always)]
    pub fn never_repeated(&self, simd: Simd) -> [bool; LANES] {
        let Some((&last, earlier)) = self.fingerprints.split_last() else { return [false; LANES] };
        let mut matches = simd.splat(0);
        for &fingerprints in earlier {
            matches = simd.or(matches, simd.equal(simd.load(fingerprints), simd.load(last)));
        }
        simd.store(simd.select(matches, simd.splat(0), self.standing.is_sure)).map(|mask| mask != 0)
    }

    /// Takes the divsteps of one limb, given the lowest limbs of x and y, and returns their last matrix.
    #[inline(always)]
    pub fn run(&mut self, simd: Simd, pair: [Vector; 2]) -> Rows {
        let none = Parts { has_sign_rule: false, rounds: false, shifts_apart: false };
        // The commonest choices of parts are compiled apart.
        match self.constants.cycle.parts {
            Parts { has_sign_rule: false, rounds: false, shifts_apart: false } => self.take(none, simd, pair),
            Parts { has_sign_rule: true, rounds: false, shifts_apart: false } => {
                self.take(Parts { has_sign_rule: true, ..none }, simd, pair)
            }
            Parts { has_sign_rule: false, rounds: true, shifts_apart: false } => {
                self.take(Parts { rounds: true, ..none }, simd, pair)
            }
            parts => self.take(parts, simd, pair),
        }
    }

    #[inline(always)]
    fn take(&mut self, parts: Parts, simd: Simd, pair: [Vector; 2]) -> Rows {
        let (taken, p) = (self.fingerprints.len(), simd.splat(self.constants.p));
        self.fingerprints.resize(taken + self.base.precision as usize, [0; LANES]);
        self.ended.clear();
        let mut lanes = Lanes::new(simd, parts, &self.constants, self.standing, &mut self.ended, pair);
        for fingerprint in &mut self.fingerprints[taken..] {
            debug_assert!(
                [lanes.upper[2], lanes.lower[2]].iter().all(|&word| is_readable(simd.store(simd.mul(word, p))))
            );
            lanes.divstep();
            let [P, Q, _] = lanes.standing.form;
            *fingerprint = simd.store(simd.add(P, simd.mul(Q, simd.splat(0x6659_FD93))));
        }
        let rows = lanes.rows();
        self.standing = lanes.standing;
        debug_assert!(self.ended.iter().chain([&rows]).flatten().all(|&row| has_room(row, self.base)));
        rows
    }
}

fn has_room(row: [Vector; 2], base: Base) -> bool {
    let [a, b]: [Words; 2] = pulp::cast(row);
    a.into_iter().zip(b).all(|(a, b)| (a as f32).abs() + (b as f32).abs() <= 1.001 * base.row_limit())
}

fn at_start(jobs: &[Job; LANES]) -> Standing {
    let each = |word: fn(Job) -> i64| -> Vector { pulp::cast(jobs.map(|job| word(job) as i32)) };
    Standing {
        k: each(|job| job.k),
        end: each(|job| job.end),
        position: each(|job| 1 << job.position),
        last_digit: each(|_| 0),
        awaits_shift: each(|_| 0),
        steps: each(|_| 0),
        form: [each(|job| job.form.P), each(|job| job.form.Q), each(|job| job.form.R)],
        rounding: Rounding::new(jobs.map(|job| job.disc)),
        is_sure: each(|_| -1),
    }
}
