//! The kernel for states of thousands of words or more, where N steps take quasi-linear time.
//!
//! **Idea.** The exact state is kept in a base that is a power of p. Each round gives a [`View`] of it to the
//! recursion, and applies the matrix that comes back with fast multiplication.
//!
//! **Invariant.** The limbs, times the one pending matrix, are the exact state.
//!
//! **Overflow.** Limbs are at most 750,000 in size. A window's matrix is at most 2³⁹, so a row's sum stays below 2⁶¹;
//! and a convolution sums at most 2¹⁸ products of limbs, which stays below half the modulus of the transforms.

mod recursion;

use self::recursion::{Run, Truth, View, borrow, length};
use crate::engine::parts::radix::Radix;
use crate::engine::parts::radix::{Long, LongRoot, slice};
use crate::engine::parts::request::Request;
use crate::engine::saved::{Reader, Writer};
use crate::engine::state::{self, Ratio, State};
use crate::number::Form;

/// Bounds the memory of a round.
const LONGEST_MATRIX: usize = 1 << 17;
/// Following the exact state takes quadratic time, so debug builds do it only up to this many limbs.
const LONGEST_TRUTH: usize = 4000;

#[derive(Clone)]
pub(crate) struct LongState {
    /// X and Y, or P and Q.
    column: [Long; 2],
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
    minus_R: Long,
    /// All of the binary state but its form.
    rest: Box<state::Quadratic>,
    root: LongRoot,
}

impl LongState {
    pub fn import(state: &State, radix: &mut Radix) -> Self {
        let (column, quadratic) = match state {
            State::Rational(Ratio { X, Y }) => ([X, Y], None),
            State::Quadratic(quadratic) => {
                let (Form { P, Q, R }, root) = (&quadratic.form, LongRoot::new(&quadratic.radical, radix));
                ([P, Q], Some(Quadratic { minus_R: radix.import(&-R), rest: quadratic.clone(), root }))
            }
        };
        let last_round = Round { limbs: 3, matrix_limbs: 2, steps: (3 * radix.limb_precision).into() };
        Self { column: column.map(|n| radix.import(n)), quadratic, pending: None, last_round }
    }

    pub fn is_rational(&self) -> bool {
        self.quadratic.is_none()
    }

    pub fn has_ended(&self) -> bool {
        self.column[1].is_empty()
    }

    pub fn export(&mut self, radix: &mut Radix) -> State {
        self.catch_up(radix);
        let [X, Y] = borrow(&self.column).map(|long| radix.export(long));
        let Some(Quadratic { minus_R, rest, .. }) = &self.quadratic else { return State::Rational(Ratio { X, Y }) };
        let form = Form { P: X, Q: Y, R: -radix.export(minus_R) };
        State::Quadratic(state::Quadratic { form, ..*rest.clone() }.into())
    }

    fn integers(&mut self) -> impl Iterator<Item = &mut Long> {
        self.column.iter_mut().chain(self.quadratic.as_mut().map(|quadratic| &mut quadratic.minus_R))
    }

    pub fn save(&mut self, writer: &mut Writer, radix: &mut Radix) {
        self.catch_up(radix);
        self.integers()
            .for_each(|long| writer.bytes(&long.iter().flat_map(|limb| limb.to_le_bytes()).collect::<Vec<_>>()));
    }

    /// What `save` wrote, given the first state of the expansion.
    pub fn load(reader: &mut Reader, first: &State, radix: &mut Radix) -> Option<Self> {
        let mut state = Self::import(first, radix);
        for long in state.integers() {
            *long = reader.bytes()?.as_chunks().0.iter().copied().map(i32::from_le_bytes).collect();
        }
        Some(state)
    }

    /// Steps until the request is over, and returns true; or until a step is uncertain or the state has fewer
    /// than `shortest_bits`.
    pub fn advance(&mut self, shortest_bits: u64, radix: &mut Radix, request: &mut Request) -> bool {
        let limb_bits = u64::from(radix.base.ilog2());
        while !request.is_over() {
            self.catch_up(radix);
            if (self.column[1].len() as u64) * limb_bits < shortest_bits {
                return false;
            }
            let limbs = self.view_limbs(request.remaining);
            let high = if request.is_aimed { borrow(&self.column) } else { [&[][..]; 2] };
            let [x, y] = borrow(&self.column).map(|long| slice(long, 0, limbs));
            let view = match &mut self.quadratic {
                None => View::new([x, y], limbs, high, 0),
                Some(Quadratic { root, rest, .. }) => {
                    let root = root.residue(limbs, radix);
                    let noise = rest.root_bits().div_ceil(limb_bits) as usize;
                    View::new([&radix.combine(1, x, 1, slice(&root, 0, limbs)), y], limbs, high, noise)
                }
            };
            let run = view.run(&mut self.truth(radix).filter(|_| request.is_aimed), radix, request);
            if run.steps == 0 {
                return false;
            }
            let used = (2 * run.exponent).div_ceil(radix.limb_precision.into());
            self.last_round = Round { limbs: used.max(1), matrix_limbs: run.length() as u64, steps: run.steps };
            self.pending = Some(run);
            // A rational must show at once whether it has ended.
            if self.quadratic.is_none() {
                self.catch_up(radix);
            }
        }
        true
    }

    fn truth(&self, radix: &mut Radix) -> Truth {
        (cfg!(debug_assertions) && length(&self.column) <= LONGEST_TRUTH).then(|| {
            let [X, Y] = borrow(&self.column).map(|long| radix.export(long));
            [X + self.quadratic.as_ref().map(|quadratic| quadratic.rest.root_size()).unwrap_or_default(), Y]
        })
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
        let dropped = (2 * run.exponent).div_ceil(radix.limb_precision.into());
        let padding = radix.p.pow((dropped * u64::from(radix.limb_precision) - 2 * run.exponent) as u32);
        let divide = |long: &[i32], sign: i64, radix: &Radix| {
            slice(&radix.combine(sign * padding, long, 0, &[]), dropped as usize, usize::MAX).to_vec()
        };
        let Some(Quadratic { minus_R, .. }) = &mut self.quadratic else {
            let [column] = radix.products([borrow(&self.column)], run.rows());
            self.column = column.map(|long| divide(&long, 1, radix));
            return;
        };
        // T = [−R P; P Q] becomes ±M·T·Mᵀ, the sign changing with each step.
        let [P, Q] = borrow(&self.column);
        let half = radix.products(run.rows(), [[minus_R, P], [P, Q]]);
        let [[new_minus_R, _], column] = radix.products(half.each_ref().map(borrow), run.rows());
        let sign = if run.steps % 2 == 1 { -1 } else { 1 };
        *minus_R = divide(&new_minus_R, sign, radix);
        self.column = column.map(|long| divide(&long, sign, radix));
    }
}
