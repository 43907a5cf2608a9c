//! The state of eight jobs within one limb, and the moves of a divstep.
//!
//! These are methods and not closures, since only methods are sure to be compiled for the caller's instruction set.

use super::cycle::{Cycle, Parts};
use super::digits::{Digits, Residue};
use super::rounding::Rounding;
use super::simd::{Simd, Vector};

/// A larger shift ends its lane, since the floats that keep x short would err too much.
pub(super) const SHIFT_LIMIT: i32 = 1 << 16;

/// What lasts from one limb to the next. What is left of the complete quotient is pᵏ·x/y.
#[derive(Clone, Copy)]
pub(super) struct Standing {
    pub k: Vector,
    /// The k at which the floor function has all its digits: 1 for s, and 0 for t.
    pub end: Vector,
    /// The bit of the position in the cycle.
    pub position: Vector,
    /// The last digit of this step that was not zero. It has the sign of their sum.
    pub last_digit: Vector,
    /// All ones where the step has all its digits, and has yet to make its shift apart.
    pub awaits_shift: Vector,
    /// The index of the step under way.
    pub steps: Vector,
    /// P, Q and R of x/y, modulo 2³².
    pub form: [Vector; 3],
    pub rounding: Rounding,
    /// All ones in a lane that still follows its job.
    pub is_sure: Vector,
}

/// A 2×2 matrix in each lane, by rows.
pub(super) type Rows = [[Vector; 2]; 2];

/// What all the divsteps of a batch share.
pub(super) struct Constants {
    pub p: i32,
    /// p⁻¹ modulo 2³².
    pub inverse: i32,
    pub base: i32,
    pub row_limit: f32,
    /// As `SHIFT_LIMIT`, for a shift that is multiplied by p and joins a digit.
    pub digit_shift_limit: i32,
    pub digits: Digits,
    pub cycle: Cycle,
}

pub(super) struct Lanes<'a> {
    simd: Simd,
    parts: Parts,
    constants: &'a Constants,
    pub standing: Standing,
    /// The matrices of this limb that were ended early, for want of room.
    ended: &'a mut Vec<Rows>,
    /// The rows of the matrix, each followed by x·p⁻¹ or y·p⁻¹ modulo 2³².
    pub upper: [Vector; 3],
    pub lower: [Vector; 3],
    x: Residue,
    y: Residue,
}

impl<'a> Lanes<'a> {
    #[inline(always)]
    pub fn new(
        simd: Simd,
        parts: Parts,
        constants: &'a Constants,
        standing: Standing,
        ended: &'a mut Vec<Rows>,
        [x, y]: [Vector; 2],
    ) -> Self {
        let (zero, one, inverse) = (simd.splat(0), simd.splat(1), simd.splat(constants.inverse));
        let (upper, lower) = ([one, zero, simd.mul(x, inverse)], [zero, one, simd.mul(y, inverse)]);
        let none = Residue { value: zero, inverse: zero };
        let mut lanes = Self { simd, parts, constants, standing, ended, upper, lower, x: none, y: none };
        lanes.y = lanes.residue(lower[2]);
        lanes
    }

    #[inline(always)]
    pub fn divstep(&mut self) {
        // The look-up starts before it is known to be needed.
        self.x = self.residue(self.upper[2]);
        if self.parts.has_sign_rule {
            self.apply_sign_rule();
        }
        self.exchange();
        while self.parts.shifts_apart && !self.simd.is_zero(self.standing.awaits_shift) {
            self.shift_apart();
            self.exchange();
        }
        self.remove_digit();
    }

    /// Where `tsign` has all its digits and the next is zero, takes the sign of t from x/y.
    #[inline(always)]
    fn apply_sign_rule(&mut self) {
        let (simd, Standing { k, position, last_digit, .. }) = (self.simd, self.standing);
        let (zero, elsewhere) = (simd.splat(0), simd.and(position, simd.splat(!self.constants.cycle.sign_rule)));
        let applies = simd.equal(simd.or(simd.or(k, elsewhere), self.x.value), zero);
        let minus_sign = simd.and(simd.or(simd.greater(last_digit, zero), simd.splat(1)), applies);
        self.subtract::<true>(minus_sign, simd.splat(1));
        if self.parts.rounds {
            self.standing.rounding.subtract(simd, minus_sign, 1.0);
        }
        self.x.value = simd.sub(self.x.value, simd.times_sign(self.y.value, minus_sign));
        self.x.inverse = simd.sub(self.x.inverse, simd.times_sign(self.y.inverse, minus_sign));
    }

    /// Where the step is over, starts the next by x/y ← y/x.
    #[inline(always)]
    fn exchange(&mut self) {
        let (simd, cycle, standing) = (self.simd, &self.constants.cycle, &mut self.standing);
        let (zero, one) = (simd.splat(0), simd.splat(1));
        let mut keeps = simd.or(simd.greater(standing.end, standing.k), simd.equal(self.x.value, zero));
        if self.parts.shifts_apart {
            keeps = simd.or(keeps, standing.awaits_shift);
        }
        for i in 0..3 {
            (self.upper[i], self.lower[i]) = simd.keep_or_exchange(keeps, self.upper[i], self.lower[i]);
        }
        (self.x.value, self.y.value) = simd.keep_or_exchange(keeps, self.x.value, self.y.value);
        self.y.inverse = simd.select(keeps, self.y.inverse, self.x.inverse);

        let (is_over, [P, Q, R]) = (simd.equal(keeps, zero), &mut standing.form);
        let sign = simd.or(is_over, one);
        (*P, (*Q, *R)) = (simd.times_sign(*P, sign), simd.keep_or_exchange(keeps, *Q, *R));
        (standing.k, standing.steps) = (simd.times_sign(standing.k, sign), simd.sub(standing.steps, is_over));

        let position = standing.position;
        let next = simd.select(simd.equal(position, simd.splat(cycle.last)), one, simd.add(position, position));
        let if_integral = simd.and(simd.equal(standing.k, zero), simd.splat(cycle.units_if_integral));
        let end = simd.times_sign(one, simd.and(next, simd.or(simd.splat(cycle.units), if_integral)));
        (standing.position, standing.end) = (simd.select(keeps, position, next), simd.select(keeps, standing.end, end));
        if self.parts.shifts_apart {
            let takes_no_digit = simd.and(is_over, simd.equal(standing.k, end));
            standing.awaits_shift = simd.or(standing.awaits_shift, takes_no_digit);
            standing.last_digit = simd.and(keeps, standing.last_digit);
        }
        if self.parts.rounds {
            standing.rounding.invert(simd, keeps, &mut standing.is_sure);
        }
    }

    /// Takes from x/y the integer that the floor function adds to its digits, in the lanes that await it.
    #[inline(always)]
    fn shift_apart(&mut self) {
        let (simd, cycle, awaits) = (self.simd, &self.constants.cycle, self.standing.awaits_shift);
        let (zero, one, last_digit) = (simd.splat(0), simd.splat(1), self.standing.last_digit);
        let mut shift = zero;
        if cycle.non_negative | cycle.unit | cycle.digit_less_unit != 0 {
            let digit = self.next_digit();
            let u = simd.times_sign(simd.or(simd.equal(simd.abs(digit), one), one), digit);
            shift = simd.and(self.is_at(cycle.non_negative), simd.and(simd.greater(zero, last_digit), one));
            shift = simd.select(self.is_at(cycle.unit), u, shift);
            shift = simd.select(self.is_at(cycle.digit_less_unit), simd.sub(digit, u), shift);
        }
        if self.parts.rounds {
            let aims = simd.and(awaits, self.is_at(cycle.nearest | cycle.across_if_nearer));
            let nearest =
                simd.to_integers(self.standing.rounding.nearest(simd, aims, SHIFT_LIMIT, &mut self.standing.is_sure));
            let is_across = simd.greater(zero, simd.times_sign(nearest, last_digit));
            let across = simd.and(is_across, simd.times_sign(one, nearest));
            shift = simd.or(shift, simd.select(self.is_at(cycle.across_if_nearer), across, nearest));
        }
        shift = simd.and(shift, awaits);
        if self.parts.rounds {
            self.standing.rounding.subtract(simd, shift, 1.0);
        }
        let multiple = self.multiple_of_base(shift, Some(self.upper[2]));
        self.subtract::<false>(shift, simd.abs(shift));
        self.upper[2] = simd.add(self.upper[2], multiple);
        (self.x, self.standing.awaits_shift) = (self.residue(self.upper[2]), zero);
    }

    /// x ← (x − d·y)/p. If d is the last digit of a barred step, it takes in that step's shift.
    #[inline(always)]
    fn remove_digit(&mut self) {
        let (simd, &Constants { p, inverse, cycle, .. }) = (self.simd, self.constants);
        let (mut digit, mut multiple) = (self.next_digit(), simd.splat(0));
        self.standing.k = simd.add(self.standing.k, simd.splat(1));
        let is_last = simd.equal(self.standing.k, self.standing.end);
        if self.parts.has_sign_rule || self.parts.shifts_apart {
            let is_zero = simd.equal(digit, simd.splat(0));
            self.standing.last_digit = simd.select(is_zero, self.standing.last_digit, digit);
        }
        if self.parts.shifts_apart {
            self.standing.awaits_shift = simd.and(is_last, self.is_at(cycle.apart()));
        }
        if self.parts.rounds {
            let aims = simd.and(is_last, self.is_at(cycle.nearest));
            let Standing { rounding, is_sure, .. } = &mut self.standing;
            rounding.subtract(simd, digit, 1.0 / f64::from(p));
            let shift = rounding.take_nearest(simd, aims, self.constants.digit_shift_limit, is_sure);
            multiple = self.multiple_of_base(shift, None);
            digit = simd.add(digit, simd.mul(shift, simd.splat(p)));
        }
        let (p, inverse) = (simd.splat(p), simd.splat(inverse));
        self.subtract::<false>(digit, simd.max(simd.abs(digit), p));
        (self.lower[0], self.lower[1]) = (simd.mul(self.lower[0], p), simd.mul(self.lower[1], p));
        self.upper[2] = simd.add(simd.mul(self.upper[2], inverse), multiple);
        let [_, Q, R] = &mut self.standing.form;
        (*Q, *R) = (simd.mul(*Q, p), simd.mul(*R, inverse));
    }

    /// x/y ← x/y − d, in the matrix and in the form. `IS_SIGN` says that d is −1, 0 or 1. `size` is as in `make_room`.
    #[inline(always)]
    fn subtract<const IS_SIGN: bool>(&mut self, d: Vector, size: Vector) {
        let simd = self.simd;
        if self.parts.has_large_shifts() {
            self.make_room(size);
        }
        for i in 0..3 {
            self.upper[i] = simd.sub(self.upper[i], self.times::<IS_SIGN>(self.lower[i], d));
        }
        let [P, Q, R] = self.standing.form;
        let next_P = simd.sub(P, self.times::<IS_SIGN>(Q, d));
        self.standing.form = [next_P, Q, simd.add(R, self.times::<IS_SIGN>(simd.add(P, next_P), d))];
    }

    /// Starts a new matrix, if the upper row might not bear to lose `size` times the lower, or the lower to be that.
    #[inline(always)]
    fn make_room(&mut self, size: Vector) {
        let (simd, [[a, b], [c, d]]) = (self.simd, self.rows());
        let upper = simd.to_floats(simd.add(simd.abs(a), simd.abs(b)));
        let lower = simd.to_floats(simd.add(simd.abs(c), simd.abs(d)));
        let bound = simd.add_floats(upper, simd.mul_floats(simd.to_floats(size), lower));
        // Floats that are not negative are in the order of their bits. The limit allows for their rounding.
        if !simd.is_zero(simd.greater(bound, simd.float(self.constants.row_limit))) {
            end_early(self.ended, self.rows());
            let (zero, one) = (simd.splat(0), simd.splat(1));
            (self.upper, self.lower) = ([one, zero, self.upper[2]], [zero, one, self.lower[2]]);
        }
    }

    #[inline(always)]
    pub fn rows(&self) -> Rows {
        [[self.upper[0], self.upper[1]], [self.lower[0], self.lower[1]]]
    }

    #[inline(always)]
    fn times<const IS_SIGN: bool>(&self, a: Vector, d: Vector) -> Vector {
        if IS_SIGN { self.simd.times_sign(a, d) } else { self.simd.mul(a, d) }
    }

    #[inline(always)]
    fn is_at(&self, positions: i32) -> Vector {
        self.simd.greater(self.simd.and(self.standing.position, self.simd.splat(positions)), self.simd.splat(0))
    }

    #[inline(always)]
    fn next_digit(&self) -> Vector {
        self.constants.digits.of(self.simd, self.x, self.y)
    }

    #[inline(always)]
    fn residue(&self, fraction: Vector) -> Residue {
        self.constants.digits.residue(self.simd, fraction)
    }

    /// The multiple of B that is nearest to factor·y, less x if that is given. It, x and y are all times p⁻¹.
    #[inline(always)]
    fn multiple_of_base(&self, factor: Vector, x: Option<Vector>) -> Vector {
        let (simd, &Constants { p, inverse, base, .. }) = (self.simd, self.constants);
        let y = simd.mul_floats(simd.to_floats(simd.mul(self.lower[2], simd.splat(p))), simd.float(1.0 / base as f32));
        let mut count = simd.mul_floats(simd.to_floats(factor), y);
        if let Some(x) = x {
            let x = simd.to_floats(simd.mul(x, simd.splat(p)));
            count = simd.add_floats(count, simd.mul_floats(x, simd.float(-1.0 / base as f32)));
        }
        simd.mul(simd.round_floats(count), simd.splat(base.wrapping_mul(inverse)))
    }
}

#[cold]
fn end_early(ended: &mut Vec<Rows>, rows: Rows) {
    ended.push(rows);
}
