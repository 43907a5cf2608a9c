//! The cycles that the kernel takes, and the base B = pⁿ that suits each.
//!
//! **Invariant.** In the matrix of n divsteps, the sizes in each row sum to less than `ROW_LIMIT`. Let r be the larger sum.
//!
//! 1. At first r = 1, and an exchange leaves it.
//! 2. A divstep takes d times the lower row from the upper, with |d| < p/2, and multiplies the lower by p. So r becomes at
//!    most pr.
//! 3. The sign rule adds ±1 times the lower row to the upper, so r at most doubles. It ends a step of `tsign`, and a
//!    divstep of that step and one of `s` lie between two uses. So r ≤ B·2^⌈n/2⌉, and B is chosen to keep that small enough.
//! 4. Any other move has no such bound. A [`Guard`](super::guard::Guard) then follows r, and drops a lane that passes it.

use super::columns::Base;
use crate::algorithm::floor::Floor;

const BASE_LIMIT: i64 = 95_000_000;
/// About 2^29.5.
const ROW_LIMIT: i64 = 750_000_000;

/// What a cycle does beyond removing digits.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Rule {
    Nothing,
    /// That of `browkin2`.
    Sign,
    /// The same, and then a step that leaves a unit and so uses no digit: u, or the digit less u.
    Third {
        takes_digit: bool,
    },
    Nearest,
}

impl Rule {
    pub fn of(cycle: &[Floor]) -> Option<Self> {
        match *cycle {
            [Floor::S] | [Floor::S, Floor::T] => Some(Self::Nothing),
            [Floor::S, Floor::T_SIGN] => Some(Self::Sign),
            [Floor::S, Floor::T_SIGN, Floor::U] => Some(Self::Third { takes_digit: false }),
            [Floor::S, Floor::T_SIGN, Floor::S_MINUS_U] => Some(Self::Third { takes_digit: true }),
            [Floor::S_BAR, Floor::T_BAR] | [Floor::S_REAL, Floor::T_REAL] => Some(Self::Nearest),
            _ => None,
        }
    }

    /// The largest base that the limbs allow, and that keeps the rows of the machine's matrix below `ROW_LIMIT`. `None`
    /// if it holds only one digit.
    pub fn base(self, p: i64) -> Option<Base> {
        let fits = |&precision: &u32| {
            let (value, cycles) = (p.pow(precision), precision.div_ceil(2));
            // The second bound only makes it rare that the guard drops a lane.
            let factors = match self {
                Self::Third { takes_digit: true } => precision + cycles,
                Self::Third { takes_digit: false } => precision + 1,
                _ => 0,
            };
            value < BASE_LIMIT && value << cycles < ROW_LIMIT && (p / 2 + 2).saturating_pow(factors) < ROW_LIMIT / 2
        };
        (2..).take_while(fits).last().map(|precision| Base { value: p.pow(precision), precision })
    }

    /// What a guard holds the rows to, if the cycle needs one.
    #[inline(always)]
    pub fn row_limit(self, base: Base) -> Option<f32> {
        match self {
            Self::Nothing | Self::Sign => None,
            Self::Third { .. } => Some(ROW_LIMIT as f32),
            Self::Nearest => Some(base.row_limit()),
        }
    }
}
