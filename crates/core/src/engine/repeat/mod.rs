//! Finding a period: nominate a repeat, confirm it on exact states, and make the lengths least.
//!
//! A short search in words keeps every state, in a [`history`]. Any other is a [`search`], which keeps [`samples`] of
//! the states' [`fingerprint`]s in O(√N) memory, and passes a match to [`confirm`]. Either way, [`least_period`] turns the
//! period of the states into that of the quotients.

mod confirm;
mod fingerprint;
mod guided;
mod samples;
mod search;

use num_bigint::BigInt;
use num_traits::Signed;

pub(crate) use self::confirm::first_repeated_value;
pub(crate) use self::guided::search_guided;
pub(crate) use self::search::{Handover, Search};
pub(crate) use super::parts::history::{History, least_lengths};
use crate::algorithm::Algorithm;

/// The least period of terms that have the period `period`. `repeats(lag, period)` tells whether `lag` is one too.
#[inline(always)]
pub(super) fn least_period(mut period: u64, algorithm: &Algorithm, mut repeats: impl FnMut(u64, u64) -> bool) -> u64 {
    for &ratio in algorithm.period_ratios.iter() {
        while period.is_multiple_of(ratio) && repeats(period / ratio, period) {
            period /= ratio;
        }
    }
    period
}

/// Whether (P + √D)/Q at this step cannot begin a periodic tail of positive terms.
///
/// Such a tail converges in R to a positive conjugate. There is none if D < 0, or if both conjugates are negative. Then
/// they are at every later step too, so this need not be asked at each. For Ruban's algorithm this is Theorem 6.5 of
/// Capuano, Veneziano and Zannier, arXiv 1801.06214.
pub(crate) fn rules_out_period(P: &BigInt, Q: &BigInt, radicand: &BigInt, step: u64) -> bool {
    radicand.is_negative() || (step > 0 && P.sign() == -Q.sign() && P * P > *radicand)
}
