//! The kernel for states of thousands of words or more, where N steps take quasi-linear time.
//!
//! The exact state is kept in a base that is a power of p. Each round gives a [`View`] of it to the recursion,
//! and applies the matrix that comes back with fast multiplication.

pub(super) mod radix;
mod recursion;

use self::radix::{Digits, LongRoot, Radix, slice};
use self::recursion::{Run, View, borrow, length};
use super::course::{Course, Sink};
use super::tables::Tables;
use super::{Ratio, State, real_root_bits};
use crate::arithmetic::prime::Prime;
use crate::number::{Form, Radical};

/// Bounds the memory of a round.
const LONGEST_MATRIX: usize = 1 << 17;

#[derive(Clone)]
pub(super) struct LongState {
    /// X and Y, or P and Q.
    column: [Digits; 2],
    quadratic: Option<Quadratic>,
    /// Steps not yet applied to the state. A search never needs its last ones.
    pending: Option<Run>,
    last_round: Round,
}

/// What a round used and made, which predicts the next.
#[derive(Clone, Copy)]
struct Round {
    limbs: u64,
    matrix_limbs: u64,
    steps: u64,
}

#[derive(Clone)]
struct Quadratic {
    minus_r: Digits,
    radical: Radical,
    root: LongRoot,
}

impl LongState {
    pub fn import(state: &State, prime: &Prime, radix: &mut Radix) -> Self {
        let (column, quadratic) = match state {
            State::Rational(Ratio { x, y }) => ([x, y], None),
            State::Quadratic(Form { p, q, r }, radical) => {
                let root = LongRoot::new(radical, prime, radix);
                ([p, q], Some(Quadratic { minus_r: radix.import(&-r), radical: radical.clone(), root }))
            }
        };
        let last_round = Round { limbs: 3, matrix_limbs: 2, steps: (3 * radix.limb_digits).into() };
        Self { column: column.map(|n| radix.import(n)), quadratic, pending: None, last_round }
    }

    pub fn has_ended(&self) -> bool {
        self.column[1].is_empty()
    }

    pub fn export(&mut self, radix: &mut Radix) -> State {
        self.catch_up(radix);
        let [x, y] = borrow(&self.column).map(|digits| radix.export(digits));
        match &self.quadratic {
            None => State::Rational(Ratio { x, y }),
            Some(rest) => State::Quadratic(Form { p: x, q: y, r: -radix.export(&rest.minus_r) }, rest.radical.clone()),
        }
    }

    /// Steps until the course is over, and returns true; or until a step is uncertain or the state has fewer
    /// than `shortest_bits`.
    pub fn advance<S: Sink>(
        &mut self,
        shortest_bits: u64,
        radix: &mut Radix,
        tables: &Tables,
        course: &mut Course<S>,
    ) -> bool {
        let limb_bits = u64::from(radix.base.ilog2());
        while !course.is_over() {
            self.catch_up(radix);
            if (self.column[1].len() as u64) * limb_bits < shortest_bits {
                return false;
            }
            let limbs = self.view_limbs(course.remaining);
            let uses_trace = course.uses_trace();
            let high = if uses_trace { borrow(&self.column) } else { [&[][..]; 2] };
            let [x, y] = borrow(&self.column).map(|digits| slice(digits, 0, limbs));
            let view = match &mut self.quadratic {
                None => View::new([x, y], limbs, high, 0),
                Some(Quadratic { root, radical, .. }) => {
                    let root = root.residue(limbs, radix);
                    let noise = real_root_bits(radical).div_ceil(limb_bits) as usize;
                    View::new([&radix.combine(1, x, 1, slice(&root, 0, limbs)), y], limbs, high, noise)
                }
            };
            let run = view.run(radix, tables, course);
            if run.steps == 0 {
                return false;
            }
            let used = (2 * run.exponent).div_ceil(radix.limb_digits.into());
            self.last_round = Round { limbs: used.max(1), matrix_limbs: run.length() as u64, steps: run.steps };
            self.pending = Some(run);
            // A rational must show at once whether it has ended.
            if self.quadratic.is_none() {
                self.catch_up(radix);
            }
        }
        true
    }

    /// As long as makes a matrix of about half the state's length, whose products then just fit a transform.
    fn view_limbs(&self, remaining_steps: u64) -> usize {
        let Round { limbs, matrix_limbs, steps } = self.last_round;
        let wanted = (length(&self.column) * 2 / 5).next_power_of_two().min(LONGEST_MATRIX) as u64 * 9 / 10;
        let enough = remaining_steps.saturating_mul(limbs) / steps;
        (wanted * limbs / matrix_limbs).min(enough + enough / 32).min(2 * LONGEST_MATRIX as u64) as usize + 16
    }

    fn catch_up(&mut self, radix: &mut Radix) {
        let Some(run) = self.pending.take() else { return };
        // Multiplying by a small power of p first makes the division by p^(2·exponent) a matter of whole limbs.
        let dropped = (2 * run.exponent).div_ceil(radix.limb_digits.into());
        let padding = radix.p.pow((dropped * u64::from(radix.limb_digits) - 2 * run.exponent) as u32);
        let divide = |digits: &[i32], sign: i64, radix: &Radix| {
            slice(&radix.combine(sign * padding, digits, 0, &[]), dropped as usize, usize::MAX).to_vec()
        };
        let Some(Quadratic { minus_r, .. }) = &mut self.quadratic else {
            let [column] = radix.products([borrow(&self.column)], run.rows());
            self.column = column.map(|digits| divide(&digits, 1, radix));
            return;
        };
        // T = [−R P; P Q] becomes ±M·T·Mᵀ, the sign changing with each step.
        let [p, q] = borrow(&self.column);
        let half = radix.products(run.rows(), [[minus_r, p], [p, q]]);
        let [[new_minus_r, _], column] = radix.products(half.each_ref().map(borrow), run.rows());
        let sign = if run.steps % 2 == 1 { -1 } else { 1 };
        *minus_r = divide(&new_minus_r, sign, radix);
        self.column = column.map(|digits| divide(&digits, sign, radix));
    }
}
