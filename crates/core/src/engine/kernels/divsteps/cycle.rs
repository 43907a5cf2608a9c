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
#[derive(Clone, Copy)]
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
#[derive(Clone, Copy)]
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
        let positions = |holds: &dyn Fn(Floor) -> bool| (0..length).map(|i| i32::from(holds(floors[i])) << i).sum();
        let reaching = |reach| -> Positions { positions(&|floor| floor.reach == reach) };
        let shifting = |shift| -> Positions { positions(&|floor| floor.shift == shift) };
        let (units, units_if_integral) = (reaching(Reach::Units), reaching(Reach::UnitsIfIntegral));
        let (nearest, sign_rule) =
            (shifting(Shift::Nearest) | shifting(Shift::NearestToValue), shifting(Shift::AcrossIfNextDigitZero));
        let [across_if_nearer, non_negative, unit, digit_less_unit] =
            [Shift::AcrossIfNearer, Shift::NonNegative, Shift::Unit, Shift::NextDigitLessUnit].map(shifting);
        // Only a step that takes the digit of p⁰ is sure to leave a fraction for the next.
        let may_take_no_digit =
            |i: usize| floors[i].reach != Reach::Units && floors[(i + 1) % length].reach == Reach::Fraction;
        let parts = Parts {
            has_sign_rule: sign_rule != 0,
            rounds: nearest | across_if_nearer != 0,
            shifts_apart: across_if_nearer | non_negative | unit | digit_less_unit != 0
                || (0..length).any(may_take_no_digit),
        };
        (units | units_if_integral != 0 && reaching(Reach::UnitsIfSmall) == 0).then_some(Self {
            last: 1 << (length - 1),
            units,
            units_if_integral,
            nearest,
            sign_rule,
            across_if_nearer,
            non_negative,
            unit,
            digit_less_unit,
            parts,
        })
    }

    /// The largest base that the limbs allow, and that keeps the rows of the machine's matrix below `ROW_LIMIT`.
    pub fn base(&self, p: i64) -> Option<Base> {
        let fits = |&n: &u32| p.pow(n) < BASE_LIMIT && p.pow(n) << n.div_ceil(2) < ROW_LIMIT;
        (1..).take_while(fits).last().map(|precision| Base { value: p.pow(precision), precision })
    }
}
