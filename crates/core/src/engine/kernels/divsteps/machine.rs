//! An expansion as a sequence of divsteps that all look alike, after the division steps of Bernstein and Yang.
//!
//! What is left of the complete quotient is pᵏ·x/y, for a unit y. A divstep removes the digit d of x/y, by
//! x ← (x − d·y)/p and k ← k + 1. Before that, if the floor function has all its digits and x is a unit, the step
//! is over, and the divstep starts the next by exchanging x with y and negating k.
//!
//! **Invariant.** The words x and y are right modulo what is left of B, and below 2^30.5 in size, so that their residues
//! can be read from their top bits. Let b bound them both.
//!
//! 1. They start from a limb, plus at most a balanced limb of √D. So b ≤ 3B/2 + 1.
//! 2. Removing a digit makes x at most b/p + b(p − 1)/2p ≤ 2b/3.
//! 3. The sign rule at most doubles b, once in two divsteps. [`rule`](super::rule) keeps B·2^⌈n/2⌉ below 2^29.5.
//! 4. After any other multiple of y is taken from x, the nearest multiple of B is put back. That adds B/2 to the size of
//!    x, and less than b/16 for the floats that choose it. Together with a digit it keeps b ≤ 2B; and in a third step,
//!    where x is not the word that the sign rule has doubled, it stays within the bound of 3.

use super::LANES;
use super::columns::{Base, Square};
use super::guard::Guard;
use super::inverses::Inverses;
use super::job::Job;
use super::operations::Operations;
use super::rounding::Rounding;
use super::rule::Rule;
use super::simd::{Simd, Vector};
use crate::arithmetic::field::inverse_mod_word;

type Words = [i32; LANES];

fn is_readable(words: Words) -> bool {
    words.iter().all(|&word| i64::from(word).pow(2) < 1 << 61)
}

pub(super) struct Machine {
    p: i32,
    base: Base,
    /// p⁻¹ modulo 2³².
    inverse: i32,
    inverses: Inverses,
    alternates: bool,
    rule: Rule,
    rounding: Rounding,
    guard: Guard,
    pub k: Words,
    /// The k at which the floor function has all its digits: 1 for s, and 0 for t.
    end: Words,
    /// The last digit that was not zero. It has the sign of t.
    last_digit: Words,
    /// The index of the step under way.
    pub steps: Words,
    /// P, Q and R of x/y, modulo 2³².
    pub form: [Words; 3],
    /// Of the form after each divstep.
    fingerprints: Vec<Words>,
}

impl Machine {
    pub fn new(p: u64, base: Base, rule: Rule, alternates: bool) -> Self {
        let (inverses, zeros) = (Inverses::new(p), [0; LANES]);
        let (p, inverse, [k, end, last_digit, steps]) = (p as i32, inverse_mod_word(p) as i32, [zeros; 4]);
        Self {
            p,
            base,
            inverse,
            inverses,
            alternates,
            rule,
            rounding: Rounding::new(Default::default()),
            guard: Guard::NEW,
            k,
            end,
            last_digit,
            steps,
            form: [zeros; 3],
            fingerprints: Vec::new(),
        }
    }

    /// The step under way counts as step 0.
    pub fn start(&mut self, jobs: &[Job; LANES]) {
        let forms = jobs.map(|job| job.form);
        let form = [forms.map(|form| form.P as i32), forms.map(|form| form.Q as i32), forms.map(|form| form.R as i32)];
        let end = [(self.rule != Rule::Nearest).into(); LANES];
        (self.k, self.end, self.steps, self.form) = (jobs.map(|job| job.k), end, [0; LANES], form);
        (self.rounding, self.guard) = (Rounding::new(jobs.map(|job| job.disc)), Guard::NEW);
        self.fingerprints.clear();
    }

    /// Whether each lane still follows its job.
    #[inline(always)]
    pub fn are_sure(&self, simd: Simd) -> [bool; LANES] {
        simd.store(self.guard.is_sure).map(|mask| mask != 0)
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
        simd.store(simd.select(matches, simd.splat(0), self.guard.is_sure)).map(|mask| mask != 0)
    }

    /// Takes the divsteps of one limb, and returns their matrix for each half of the lanes. A column of `window` is the
    /// lowest limbs of x and y for one half.
    #[inline(always)]
    pub fn run(&mut self, simd: Simd, window: &Square) -> [Square; 2] {
        let pair = [simd.narrow([window[0][0], window[1][0]]), simd.narrow([window[0][1], window[1][1]])];
        let taken = self.fingerprints.len();
        self.fingerprints.resize(taken + self.base.precision as usize, [0; LANES]);
        // Each rule is compiled apart.
        let [[a, b], [c, d]] = loop {
            let matrix = match self.rule {
                Rule::Nothing => self.take_divsteps(Rule::Nothing, simd, pair, taken),
                Rule::Sign => self.take_divsteps(Rule::Sign, simd, pair, taken),
                Rule::Third { takes_digit } => self.take_divsteps(Rule::Third { takes_digit }, simd, pair, taken),
                Rule::Nearest => self.take_divsteps(Rule::Nearest, simd, pair, taken),
            };
            if let Some(matrix) = matrix {
                break matrix;
            }
        };
        let half = |half| [[simd.widen(a, half), simd.widen(c, half)], [simd.widen(b, half), simd.widen(d, half)]];
        // If the compiler sees how the odd half came about, it spells out full 64-bit products.
        std::hint::black_box([half(0), half(1)])
    }

    /// Returns the matrix by rows. If a lane becomes unsure, nothing else changes, and the divsteps must be taken again.
    #[inline(always)]
    fn take_divsteps(&mut self, rule: Rule, simd: Simd, [x, y]: [Vector; 2], taken: usize) -> Option<[[Vector; 2]; 2]> {
        let (zero, one) = (simd.splat(0), simd.splat(1));
        let (p, inverse, alternation) =
            (simd.splat(self.p), simd.splat(self.inverse), simd.splat(self.alternates.into()));
        let base = self.base.value as i32;
        let (over_base, base_over_p) = (simd.float(1.0 / base as f32), simd.splat(base.wrapping_mul(self.inverse)));
        let ops = Operations { simd, p, over_base, base_over_p };
        let has_sign_rule = matches!(rule, Rule::Sign | Rule::Third { .. });
        let (mut k, mut end, mut steps) = (simd.load(self.k), simd.load(self.end), simd.load(self.steps));
        let mut form = [simd.load(self.form[0]), simd.load(self.form[1]), simd.load(self.form[2])];
        let (mut last_digit, mut rounding, mut guard) = (simd.load(self.last_digit), self.rounding, self.guard);
        // The rows of the matrix, each followed by x·p⁻¹ or y·p⁻¹.
        let (mut upper, mut lower) = ([one, zero, simd.mul(x, inverse)], [zero, one, simd.mul(y, inverse)]);
        let mut y_residue = ops.scale(lower[2]);
        let mut y_inverse = self.inverses.of(simd, lower[2], y_residue);
        for fingerprint in &mut self.fingerprints[taken..] {
            debug_assert!([upper[2], lower[2]].iter().all(|&word| is_readable(simd.store(simd.mul(word, p)))));
            // The look-up starts before it is known to be needed.
            let mut x_residue = ops.scale(upper[2]);
            let mut x_inverse = self.inverses.of(simd, upper[2], x_residue);
            if has_sign_rule {
                let applies = simd.equal(simd.or(simd.or(k, end), x_residue), zero);
                let minus_sign = simd.and(simd.or(simd.greater(last_digit, zero), one), applies);
                ops.subtract::<true>(minus_sign, &mut upper, &lower, &mut form, &mut guard);
                x_residue = simd.sub(x_residue, simd.times_sign(y_residue, minus_sign));
                x_inverse = simd.sub(x_inverse, simd.times_sign(y_inverse, minus_sign));
            }

            let goes_on = simd.or(simd.greater(end, k), simd.equal(x_residue, zero));
            if let Rule::Third { takes_digit } = rule {
                let skips = simd.or(goes_on, simd.equal(end, one));
                ops.exchange(skips, &mut upper, &mut lower, &mut form, &mut steps, &mut guard);
                (x_residue, y_residue) = ops.keep_or_exchange(skips, x_residue, y_residue);
                y_inverse = simd.select(skips, y_inverse, x_inverse);
                let digit = ops.scale(simd.mul(x_residue, y_inverse));
                let u = simd.times_sign(simd.or(simd.equal(simd.times_sign(digit, digit), one), one), digit);
                let quotient =
                    simd.select(skips, zero, simd.and(guard.is_sure, if takes_digit { simd.sub(digit, u) } else { u }));
                ops.subtract::<false>(quotient, &mut upper, &lower, &mut form, &mut guard);
                upper[2] = simd.add(upper[2], ops.multiple_of_base(quotient, lower[2]));
                x_residue = ops.scale(upper[2]);
                x_inverse = self.inverses.of(simd, upper[2], x_residue);
            }
            let sign = ops.exchange(goes_on, &mut upper, &mut lower, &mut form, &mut steps, &mut guard);
            (x_residue, y_residue) = ops.keep_or_exchange(goes_on, x_residue, y_residue);
            (k, y_inverse) = (simd.times_sign(k, sign), simd.select(goes_on, y_inverse, x_inverse));
            end = simd.xor(end, simd.and(simd.equal(goes_on, zero), alternation));

            let (mut digit, mut multiple) = (ops.scale(simd.mul(x_residue, y_inverse)), zero);
            if rule == Rule::Nearest {
                let shift = rounding.divstep(
                    simd,
                    self.p,
                    [goes_on, simd.equal(simd.add(k, one), end)],
                    digit,
                    &mut guard.is_sure,
                );
                multiple = ops.multiple_of_base(shift, lower[2]);
                digit = simd.add(digit, simd.mul(shift, p));
            }
            ops.subtract::<false>(digit, &mut upper, &lower, &mut form, &mut guard);
            (lower[0], lower[1], upper[2]) =
                (simd.mul(lower[0], p), simd.mul(lower[1], p), simd.add(simd.mul(upper[2], inverse), multiple));
            (form[1], form[2], k) = (simd.mul(form[1], p), simd.mul(form[2], inverse), simd.add(k, one));
            guard.divide(simd, self.p);
            if has_sign_rule {
                last_digit = simd.select(simd.equal(digit, zero), last_digit, digit);
            }
            *fingerprint = simd.store(simd.add(form[0], simd.mul(form[1], simd.splat(0x6659_FD93))));
        }
        let row_sums = |[a, b, _]: [Vector; 3]| {
            simd.store(a).into_iter().zip(simd.store(b)).map(|(a, b)| i64::from(a).abs() + i64::from(b).abs())
        };
        let bound = self.base.value << self.base.precision.div_ceil(2);
        debug_assert!(
            rule.row_limit(self.base).is_some() || row_sums(upper).chain(row_sums(lower)).all(|sum| sum <= bound)
        );
        if let Some(limit) = rule.row_limit(self.base) {
            guard.end_matrix(simd, limit);
            let were_sure = std::mem::replace(&mut self.guard, guard).is_sure;
            if !simd.is_zero(simd.xor(guard.is_sure, were_sure)) {
                return None;
            }
            self.rounding = rounding;
        }
        (self.k, self.end, self.steps) = (simd.store(k), simd.store(end), simd.store(steps));
        self.form = [simd.store(form[0]), simd.store(form[1]), simd.store(form[2])];
        self.last_digit = simd.store(last_digit);
        Some([[upper[0], upper[1]], [lower[0], lower[1]]])
    }
}
