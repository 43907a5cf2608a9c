//! An expansion as a sequence of turns that all look alike, after the division steps of Bernstein and Yang.
//!
//! What is left of the complete quotient is pᵏ·x/y, for a unit y. A turn removes the digit d of x/y, by
//! x ← (x − d·y)/p and k ← k + 1. Before that, if the floor function has all its digits and x is a unit, the step
//! is over, and the turn starts the next by exchanging x with y and negating k.

use super::LANES;
use super::columns::Square;
use super::simd::{Simd, Vector};
use crate::algorithm::floor::Floor;
use crate::arithmetic::field::{Field, inverse_mod_word};
use crate::number::Form;

type Words = [i32; LANES];

const TABLE_SIZE: usize = 4 * super::LARGEST_PRIME as usize;

pub(super) struct Machine {
    p: i32,
    /// p⁻¹ modulo 2³².
    inverse: i32,
    /// By the top bits of x·p⁻¹, as in `Tables`: the inverse of x's residue, over p, as a fraction of 2³².
    inverses: Box<[i32; TABLE_SIZE]>,
    index_bits: u32,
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
            index_bits: (4 * p as u32).next_power_of_two().ilog2(),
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
        for (slot, entry) in (0..1 << self.index_bits).zip(self.inverses.iter_mut()) {
            let residue = (((2 * slot + 1) * p + (1 << self.index_bits)) >> (self.index_bits + 1)) % p;
            *entry = ((Field(p).inverse(residue) << 32) / p) as i32;
        }
    }

    /// Starts inside step 0.
    pub fn start(&mut self, forms: [Form<i64>; LANES], k: Words) {
        if self.fingerprints.is_empty() {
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

    /// Takes `count` turns, and returns their matrix for each half of the lanes. A column of `window` is the lowest
    /// limbs of x and y for one half.
    #[inline(always)]
    pub fn run(&mut self, simd: Simd, window: &Square, count: u32) -> [Square; 2] {
        let pair = [simd.narrow([window[0][0], window[1][0]]), simd.narrow([window[0][1], window[1][1]])];
        let [[a, b], [c, d]] = match self.has_sign_rule {
            true => self.take_turns::<true>(simd, pair, count),
            false => self.take_turns::<false>(simd, pair, count),
        };
        let half = |half| [[simd.widen(a, half), simd.widen(c, half)], [simd.widen(b, half), simd.widen(d, half)]];
        [half(0), half(1)]
    }

    /// Returns the matrix by rows.
    #[inline(always)]
    fn take_turns<const HAS_SIGN_RULE: bool>(
        &mut self,
        simd: Simd,
        [x, y]: [Vector; 2],
        count: u32,
    ) -> [[Vector; 2]; 2] {
        let (zero, one) = (simd.splat(0), simd.splat(1));
        let (p, inverse, alternation) =
            (simd.splat(self.p), simd.splat(self.inverse), simd.splat(self.alternates.into()));
        let ops = Operations { simd, p, inverses: &self.inverses, index_bits: self.index_bits };
        let (mut k, mut end, mut steps) = (simd.load(self.k), simd.load(self.end), simd.load(self.steps));
        let mut form = [simd.load(self.form[0]), simd.load(self.form[1]), simd.load(self.form[2])];
        let mut last_digit = simd.load(self.last_digit);
        // The rows of the matrix, each followed by x·p⁻¹ or y·p⁻¹.
        let (mut upper, mut lower) = ([one, zero, simd.mul(x, inverse)], [zero, one, simd.mul(y, inverse)]);
        let (mut y_residue, mut y_inverse) = (ops.scale(lower[2]), ops.invert(lower[2]));
        let taken = self.fingerprints.len();
        self.fingerprints.resize(taken + count as usize, [0; LANES]);
        for fingerprint in &mut self.fingerprints[taken..] {
            // The look-up is the slowest link, so it starts before it is known to be needed.
            let (mut x_residue, mut x_inverse) = (ops.scale(upper[2]), ops.invert(upper[2]));
            if HAS_SIGN_RULE {
                let applies = simd.equal(simd.or(simd.or(k, end), x_residue), zero);
                let minus_sign = simd.and(simd.or(simd.greater(last_digit, zero), one), applies);
                ops.subtract::<true>(minus_sign, &mut upper, &lower, &mut form);
                x_residue = simd.sub(x_residue, simd.times_sign(y_residue, minus_sign));
                x_inverse = simd.sub(x_inverse, simd.times_sign(y_inverse, minus_sign));
            }

            let goes_on = simd.or(simd.greater(end, k), simd.equal(x_residue, zero));
            for i in 0..3 {
                (upper[i], lower[i]) = ops.keep_or_exchange(goes_on, upper[i], lower[i]);
            }
            (x_residue, y_residue) = ops.keep_or_exchange(goes_on, x_residue, y_residue);
            (form[1], form[2]) = ops.keep_or_exchange(goes_on, form[1], form[2]);
            let (is_over, sign) = (simd.equal(goes_on, zero), simd.select(goes_on, one, simd.splat(-1)));
            (form[0], k, steps) = (simd.times_sign(form[0], sign), simd.times_sign(k, sign), simd.sub(steps, is_over));
            (end, y_inverse) =
                (simd.xor(end, simd.and(is_over, alternation)), simd.select(goes_on, y_inverse, x_inverse));

            let digit = ops.scale(simd.mul(x_residue, y_inverse));
            ops.subtract::<false>(digit, &mut upper, &lower, &mut form);
            (lower[0], lower[1], upper[2]) =
                (simd.mul(lower[0], p), simd.mul(lower[1], p), simd.mul(upper[2], inverse));
            (form[1], form[2], k) = (simd.mul(form[1], p), simd.mul(form[2], inverse), simd.add(k, one));
            if HAS_SIGN_RULE {
                last_digit = simd.select(simd.equal(digit, zero), last_digit, digit);
            }
            *fingerprint = simd.store(simd.add(form[0], simd.mul(form[1], simd.splat(0x6659_FD93))));
        }
        (self.k, self.end, self.steps) = (simd.store(k), simd.store(end), simd.store(steps));
        self.form = [simd.store(form[0]), simd.store(form[1]), simd.store(form[2])];
        self.last_digit = simd.store(last_digit);
        [[upper[0], upper[1]], [lower[0], lower[1]]]
    }
}

/// Methods and not closures, since only those are sure to be compiled for the caller's instruction set.
struct Operations<'a> {
    simd: Simd,
    p: Vector,
    inverses: &'a [i32; TABLE_SIZE],
    index_bits: u32,
}

impl Operations<'_> {
    /// The integer nearest to p·fraction/2³². As in `Tables`, for x·p⁻¹ that is x's residue times a constant.
    #[inline(always)]
    fn scale(&self, fraction: Vector) -> Vector {
        let simd = self.simd;
        simd.shift_right(simd.add(simd.mul(simd.shift_right(fraction, 12), self.p), simd.splat(1 << 19)), 20)
    }

    /// The fraction that belongs to the inverse of that residue, or zero if there is none.
    #[inline(always)]
    fn invert(&self, fraction: Vector) -> Vector {
        let mut words = self.simd.store(fraction);
        for word in &mut words {
            *word =
                self.inverses[(*word as u32).wrapping_shr(32u32.wrapping_sub(self.index_bits)) as usize % TABLE_SIZE];
        }
        self.simd.load(words)
    }

    /// x/y ← x/y − d, in the matrix and in the form. `IS_SIGN` says that d is −1, 0 or 1.
    #[inline(always)]
    fn subtract<const IS_SIGN: bool>(
        &self,
        d: Vector,
        upper: &mut [Vector; 3],
        lower: &[Vector; 3],
        [P, Q, R]: &mut [Vector; 3],
    ) {
        let simd = self.simd;
        for i in 0..3 {
            upper[i] = simd.sub(upper[i], self.times::<IS_SIGN>(lower[i], d));
        }
        let next_P = simd.sub(*P, self.times::<IS_SIGN>(*Q, d));
        (*P, *R) = (next_P, simd.add(*R, self.times::<IS_SIGN>(simd.add(*P, next_P), d)));
    }

    #[inline(always)]
    fn times<const IS_SIGN: bool>(&self, a: Vector, d: Vector) -> Vector {
        if IS_SIGN { self.simd.times_sign(a, d) } else { self.simd.mul(a, d) }
    }

    #[inline(always)]
    fn keep_or_exchange(&self, keeps: Vector, a: Vector, b: Vector) -> (Vector, Vector) {
        (self.simd.select(keeps, a, b), self.simd.select(keeps, b, a))
    }
}
