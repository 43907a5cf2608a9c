//! The kernel for states of thousands of words or more, where N steps take quasi-linear time.
//!
//! The exact state is kept in a base that is a power of p. Each round gives a [`View`] of it to the recursion,
//! and applies the matrix that comes back with fast multiplication.

use super::arithmetic::Arithmetic;
use super::course::{Course, Sink};
use super::radix::{Digits, LongRoot, Radix, slice};
use super::tables::Tables;
use super::view::{Run, View, borrow, length};
use super::{Ratio, State, real_root_bits};
use crate::Prime;
use crate::number::{Form, Radical};

/// The longest view, which bounds the memory of a round.
const LONGEST_VIEW: usize = 1 << 17;

#[derive(Clone)]
pub(super) struct LongState {
    /// X and Y, or P and Q.
    column: [Digits; 2],
    quadratic: Option<Quadratic>,
}

#[derive(Clone)]
struct Quadratic {
    minus_r: Digits,
    radical: Radical,
    root: LongRoot,
}

impl LongState {
    pub fn import(state: &State, prime: &Prime, radix: &mut Radix) -> Self {
        match state {
            State::Rational(Ratio { x, y }) => Self { column: [x, y].map(|n| radix.import(n)), quadratic: None },
            State::Quadratic(Form { p, q, r }, radical) => {
                let root = LongRoot::new(radical, prime, radix);
                let quadratic = Quadratic { minus_r: radix.import(&-r), radical: radical.clone(), root };
                Self { column: [p, q].map(|n| radix.import(n)), quadratic: Some(quadratic) }
            }
        }
    }

    pub fn has_ended(&self) -> bool {
        self.column[1].is_empty()
    }

    pub fn export(&self, radix: &Radix) -> State {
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
            if (self.column[1].len() as u64) * limb_bits < shortest_bits {
                return false;
            }
            // A step uses up two digits at most, on average, unless p is tiny.
            let enough = course.remaining.saturating_mul(2) / u64::from(radix.limb_digits) + 16;
            let limbs = length(&self.column).next_power_of_two().min(LONGEST_VIEW).min(enough as usize);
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
            self.apply(&run, radix, tables.p());
        }
        true
    }

    fn apply(&mut self, run: &Run, radix: &mut Radix, p: i64) {
        // Multiplying by a small power of p first makes the division by p^(2·exponent) a matter of whole limbs.
        let dropped = (2 * run.exponent).div_ceil(radix.limb_digits.into());
        let padding = p.pow((dropped * u64::from(radix.limb_digits) - 2 * run.exponent) as u32);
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
