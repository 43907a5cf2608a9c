//! The cycles that the lanes take, and the base that suits each.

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
            // The first bound on the rows is proved for digits and the sign rule. A guard checks the second.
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

    /// Above these, the other kernels win: the cost grows with the square of the cap, and lanes become unsure. Barred
    /// ones do so sooner where states grow slowly.
    pub fn largest_cap(self, p: u64) -> u64 {
        match self {
            Self::Nothing | Self::Sign => 25_000,
            Self::Nearest if p < 50 => 2000,
            Self::Nearest | Self::Third { .. } => 8000,
        }
    }
}
