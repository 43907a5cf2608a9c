//! An expansion as a sequence of turns that all look alike, after the division steps of Bernstein and Yang.
//!
//! What is left of the complete quotient is pᵏ·x/y, for a unit y. A turn removes the digit d of x/y, by
//! x ← (x − d·y)/p and k ← k + 1. Before that, if the floor function has all its digits and x is a unit, the step
//! is over, and the turn starts the next by exchanging x with y and negating k.

use super::LANES;
use super::columns::{self, Limb};
use super::simd::{Simd, Vector};
use crate::algorithm::floor::Floor;
use crate::arithmetic::field::{Field, inverse_mod_word};
use crate::number::Form;

type Words = [i32; LANES];

/// Indexed by a balanced residue, wrapped around.
const TABLE_SIZE: usize = 2 * super::LARGEST_PRIME as usize;

pub(super) struct Machine {
    p: i32,
    /// p⁻¹ modulo 2³².
    inverse: i32,
    /// The inverse of a residue modulo p, over p, as a fraction of 2³².
    inverses: Box<[i32; TABLE_SIZE]>,
    alternates: bool,
    has_sign_rule: bool,
    pub k: Words,
    /// The k at which the floor function has all its digits: 1 for s, and 0 for t.
    end: Words,
    /// The last digit that was not zero. It has the sign of t.
    last_digit: Words,
    /// The index of the step under way.
    pub steps: Words,
    /// P, Q and R of x/y, modulo 2³².
    pub form: [Words; 3],
    /// Of the form after each turn.
    fingerprints: Vec<Words>,
}

impl Machine {
    pub fn new(p: u64, cycle: &[Floor]) -> Self {
        let inverses = Box::new([0; TABLE_SIZE]);
        let (alternates, has_sign_rule, zeros) = (cycle.len() == 2, cycle.contains(&Floor::T_SIGN), [0; LANES]);
        let (p, inverse, [k, end, last_digit, steps]) = (p as i32, inverse_mod_word(p) as i32, [zeros; 4]);
        Self {
            p,
            inverse,
            inverses,
            alternates,
            has_sign_rule,
            k,
            end,
            last_digit,
            steps,
            form: [zeros; 3],
            fingerprints: Vec::new(),
        }
    }

    fn fill_inverses(&mut self) {
        let p = self.p as u64;
        for residue in 1..=p as usize / 2 {
            self.inverses[residue] = ((Field(p).inverse(residue as u64) << 32) / p) as i32;
            self.inverses[TABLE_SIZE - residue] = self.inverses[residue].wrapping_neg();
        }
    }

    /// Starts inside step 0.
    pub fn start(&mut self, forms: [Form<i64>; LANES], k: Words) {
        if self.inverses[1] == 0 {
            self.fill_inverses();
        }
        let form = [forms.map(|form| form.P as i32), forms.map(|form| form.Q as i32), forms.map(|form| form.R as i32)];
        (self.k, self.end, self.steps, self.form) = (k, [1; LANES], [0; LANES], form);
        self.fingerprints.clear();
    }

    pub fn turns(&self) -> u64 {
        self.fingerprints.len() as u64
    }

    /// Once a state has repeated, so does every later turn. A last form unlike all before it rules that out.
    #[inline(always)]
    pub fn never_repeated(&self, simd: Simd) -> [bool; LANES] {
        let Some((&last, earlier)) = self.fingerprints.split_last() else { return [false; LANES] };
        let mut matches = simd.splat(0);
        for &fingerprints in earlier {
            matches = simd.or(matches, simd.equal(simd.load(fingerprints), simd.load(last)));
        }
        simd.store(matches).map(|matches| matches == 0)
    }

    /// Takes `count` turns on the lowest limbs of x and y, and returns their matrix, by columns.
    #[inline(always)]
    pub fn run(&mut self, simd: Simd, [x, y]: [Limb; 2], count: u32) -> [[Limb; 2]; 2] {
        let (zero, one, ops) = (simd.splat(0), simd.splat(1), Operations(simd));
        let (p, inverse) = (simd.splat(self.p), simd.splat(self.inverse));
        let (mut k, mut end, mut steps) = (simd.load(self.k), simd.load(self.end), simd.load(self.steps));
        let mut form = [simd.load(self.form[0]), simd.load(self.form[1]), simd.load(self.form[2])];
        // The rows of the matrix, each followed by x or y.
        let (mut upper, mut lower) = ([one, zero, ops.narrow(x)], [zero, one, ops.narrow(y)]);
        let mut y_residue = ops.scale(simd.mul(lower[2], inverse), p);
        for _ in 0..count {
            let mut x_residue = ops.scale(simd.mul(upper[2], inverse), p);
            if self.has_sign_rule {
                let applies = simd.equal(simd.or(simd.or(k, end), x_residue), zero);
                let minus_sign = simd.and(simd.or(simd.greater(simd.load(self.last_digit), zero), one), applies);
                ops.subtract(minus_sign, &mut upper, &lower, &mut form);
                x_residue = simd.sub(x_residue, simd.mul(minus_sign, y_residue));
            }

            let goes_on = simd.or(simd.greater(end, k), simd.equal(x_residue, zero));
            let is_over = simd.equal(goes_on, zero);
            for i in 0..3 {
                (upper[i], lower[i]) = ops.exchange(is_over, upper[i], lower[i]);
            }
            (x_residue, y_residue) = ops.exchange(is_over, x_residue, y_residue);
            (form[1], form[2]) = ops.exchange(is_over, form[1], form[2]);
            (form[0], k, steps) = (ops.negate(is_over, form[0]), ops.negate(is_over, k), simd.sub(steps, is_over));
            end = simd.xor(end, simd.and(is_over, simd.splat(self.alternates.into())));

            let mut inverses = simd.store(simd.and(y_residue, simd.splat(TABLE_SIZE as i32 - 1)));
            for entry in &mut inverses {
                *entry = self.inverses[*entry as usize % TABLE_SIZE];
            }
            let digit = ops.scale(simd.mul(x_residue, simd.load(inverses)), p);
            ops.subtract(digit, &mut upper, &lower, &mut form);
            (lower[0], lower[1], upper[2]) =
                (simd.mul(lower[0], p), simd.mul(lower[1], p), simd.mul(upper[2], inverse));
            (form[1], form[2], k) = (simd.mul(form[1], p), simd.mul(form[2], inverse), simd.add(k, one));
            if self.has_sign_rule {
                self.last_digit =
                    simd.store(simd.or(digit, simd.and(simd.load(self.last_digit), simd.equal(digit, zero))));
            }
            self.fingerprints.push(simd.store(simd.add(form[0], simd.mul(form[1], simd.splat(0x6659_FD93)))));
        }
        (self.k, self.end, self.steps) = (simd.store(k), simd.store(end), simd.store(steps));
        self.form = [simd.store(form[0]), simd.store(form[1]), simd.store(form[2])];
        [[ops.widen(upper[0]), ops.widen(lower[0])], [ops.widen(upper[1]), ops.widen(lower[1])]]
    }
}

/// Methods and not closures, since only those are sure to be compiled for the caller's instruction set.
struct Operations(Simd);

impl Operations {
    /// The integer nearest to p·fraction/2³². As in `Tables`, for x·p⁻¹ that is x's residue times a constant.
    #[inline(always)]
    fn scale(&self, fraction: Vector, p: Vector) -> Vector {
        let simd = self.0;
        simd.shift_right(simd.add(simd.mul(simd.shift_right(fraction, 12), p), simd.splat(1 << 19)), 20)
    }

    /// x/y ← x/y − d, in the matrix and in the form.
    #[inline(always)]
    fn subtract(&self, d: Vector, upper: &mut [Vector; 3], lower: &[Vector; 3], [P, Q, R]: &mut [Vector; 3]) {
        let simd = self.0;
        for i in 0..3 {
            upper[i] = simd.sub(upper[i], simd.mul(d, lower[i]));
        }
        let next_P = simd.sub(*P, simd.mul(d, *Q));
        (*P, *R) = (next_P, simd.add(*R, simd.mul(d, simd.add(*P, next_P))));
    }

    #[inline(always)]
    fn exchange(&self, mask: Vector, a: Vector, b: Vector) -> (Vector, Vector) {
        let difference = self.0.and(self.0.xor(a, b), mask);
        (self.0.xor(a, difference), self.0.xor(b, difference))
    }

    #[inline(always)]
    fn negate(&self, mask: Vector, a: Vector) -> Vector {
        self.0.sub(self.0.xor(a, mask), mask)
    }

    #[inline(always)]
    fn narrow(&self, limb: Limb) -> Vector {
        let (wide, mut words) = (columns::lanes(limb), [0; LANES]);
        for lane in 0..LANES {
            words[lane] = wide[lane] as i32;
        }
        self.0.load(words)
    }

    #[inline(always)]
    fn widen(&self, vector: Vector) -> Limb {
        let (words, mut wide) = (self.0.store(vector), [0; LANES]);
        for lane in 0..LANES {
            wide[lane] = words[lane].into();
        }
        columns::limb(wide)
    }
}
