//! A cycle of floor functions as the lanes read it, and the base B = pⁿ that suits it.
//!
//! **Invariant.** In each matrix that the machine gives, the sizes in each row sum to less than 2³¹. Let r be the larger sum.
//!
//! 1. At first r = 1, and an exchange leaves it.
//! 2. A divstep takes d times the lower row from the upper, with |d| < p/2, and multiplies the lower by p. So r becomes at
//!    most pr.
//! 3. The sign rule adds ±1 times the lower row to the upper, so r at most doubles. It ends a step of `tsign`, and a
//!    divstep of that step and one of the step before lie between two uses. So n divsteps keep r ≤ B·2^⌈n/2⌉ < `ROW_LIMIT`.
//! 4. Any other shift has no such bound. The machine then bounds r before each move, and starts a new matrix if it might
//!    pass the limit. One move from the identity gives r ≤ 2²⁹ + p, which is below `ROW_LIMIT` too.

use super::columns::Base;
use crate::algorithm::floor::{Floor, Reach, Shift};

pub(super) const BASE_LIMIT: i64 = 95_000_000;
/// About 2^29.5.
const ROW_LIMIT: i64 = 750_000_000;

/// A set of positions in the cycle, with a bit for each.
type Positions = i32;

/// Where the floor functions of a cycle do what.
#[derive(Clone, Copy, Default)]
pub(super) struct Cycle {
    pub last: Positions,
    /// They take the digit of p⁰, always or on Z_p.
    pub units: Positions,
    pub units_if_integral: Positions,
    /// One for each kind of [`Shift`]. The mean and the real value both lie in a lane's disc, so both are `nearest`.
    pub nearest: Positions,
    pub sign_rule: Positions,
    pub across_if_nearer: Positions,
    pub non_negative: Positions,
    pub unit: Positions,
    pub digit_less_unit: Positions,
    pub parts: Parts,
}

/// The parts of a divstep that a cycle needs, beyond removing a digit.
#[derive(Clone, Copy, Default)]
pub(super) struct Parts {
    pub has_sign_rule: bool,
    /// Whether the real value matters.
    pub rounds: bool,
    /// Whether some shift is made apart from any digit: the rarer kinds are, and so is that of a step with no digit.
    pub shifts_apart: bool,
}

impl Parts {
    #[inline(always)]
    pub fn has_large_shifts(self) -> bool {
        self.rounds || self.shifts_apart
    }
}

impl Cycle {
    /// `None` if a word has too few bits for it, if it might take no digit for ever, or if its reach depends on the mean.
    pub fn new(floors: &[Floor]) -> Option<Self> {
        let length = Some(floors.len()).filter(|&length| length < 32)?;
        let mut cycle = Self { last: 1 << (length - 1), ..Self::default() };
        for (position, floor) in floors.iter().enumerate() {
            let bit = 1 << position;
            match floor.reach {
                Reach::Units => cycle.units |= bit,
                Reach::UnitsIfIntegral => cycle.units_if_integral |= bit,
                Reach::Fraction => {}
                Reach::UnitsIfSmall => return None,
            }
            match floor.shift {
                Shift::None => {}
                Shift::Nearest | Shift::NearestToValue => cycle.nearest |= bit,
                Shift::AcrossIfNextDigitZero => cycle.sign_rule |= bit,
                Shift::AcrossIfNearer => cycle.across_if_nearer |= bit,
                Shift::NonNegative => cycle.non_negative |= bit,
                Shift::Unit => cycle.unit |= bit,
                Shift::NextDigitLessUnit => cycle.digit_less_unit |= bit,
            }
        }
        // Only a step that takes the digit of p⁰ is sure to leave a fraction for the next.
        let may_take_no_digit =
            |i: usize| floors[i].reach != Reach::Units && floors[(i + 1) % length].reach == Reach::Fraction;
        cycle.parts = Parts {
            has_sign_rule: cycle.sign_rule != 0,
            rounds: cycle.nearest | cycle.across_if_nearer != 0,
            shifts_apart: cycle.apart() != 0 || (0..length).any(may_take_no_digit),
        };
        (cycle.units | cycle.units_if_integral != 0).then_some(cycle)
    }

    /// Where the shift is of a kind that is always made apart from any digit.
    #[inline(always)]
    pub fn apart(&self) -> Positions {
        self.across_if_nearer | self.non_negative | self.unit | self.digit_less_unit
    }

    /// The largest base that the limbs allow, and that keeps the rows of the machine's matrix below `ROW_LIMIT`.
    pub fn base(&self, p: i64) -> Option<Base> {
        let fits = |&n: &u32| p.pow(n) < BASE_LIMIT && p.pow(n) << n.div_ceil(2) < ROW_LIMIT;
        (1..).take_while(fits).last().map(|precision| Base { value: p.pow(precision), precision })
    }
}
