//! Signed machine words.

use num_traits::{PrimInt, Signed};

/// Where a half is rounded to.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Tie {
    AwayFromZero,
    TowardsZero,
    Down,
}

pub(crate) trait Word: PrimInt + Signed + From<i64> + Into<i128> {
    /// Whether one bit is free, so that the difference of two such words fits.
    fn has_room(self) -> bool;
    /// The integer nearest to self/denominator, or `None` if that is no `i64` or the denominator is zero.
    fn round(self, denominator: Self, tie: Tie) -> Option<i64>;
}

macro_rules! word {
    ($signed:ty) => {
        impl Word for $signed {
            #[inline(always)]
            fn has_room(self) -> bool {
                self.wrapping_add(1 << (Self::BITS - 2)) >= 0
            }

            #[inline(always)]
            fn round(self, denominator: Self, tie: Tie) -> Option<i64> {
                let (divisor, is_negative) = (denominator.unsigned_abs(), (self ^ denominator) < 0);
                let goes_out = tie == Tie::AwayFromZero || (tie == Tie::Down && is_negative);
                // Both terms are at most half the unsigned range.
                let raised = self.unsigned_abs().wrapping_add(divisor.wrapping_sub((!goes_out).into()) >> 1);
                let size = i64::try_from(raised.checked_div(divisor)?).ok()?;
                Some(if is_negative { size.wrapping_neg() } else { size })
            }
        }
    };
}

word!(i64);
word!(i128);
