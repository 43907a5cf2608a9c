//! Finding a period. Two strategies stand side by side, and each ends on exact states.
//!
//! | strategy | for | memory |
//! | --- | --- | --- |
//! | [`history`] | short searches in words: it keeps every state | linear |
//! | [`samples`] | all others: [`fingerprint`]s nominate a repeat, and [`confirm`] decides | O(√N) |
//!
//! [`search`] drives the second. Whichever finds a repeat, [`least_period`] makes it the quotients' own.

mod confirm;
mod fingerprint;
mod history;
mod samples;

mod search;

use num_bigint::BigInt;
use num_traits::Signed;

pub(crate) use self::confirm::first_repeated_value;
pub(crate) use self::history::{History, least_lengths};
pub(crate) use self::search::{Handover, Search};
use crate::algorithm::Algorithm;

/// The least period of terms that have the period `period`. `repeats(lag, period)` tells whether `lag` is one too.
#[inline(always)]
fn least_period(mut period: u64, algorithm: &Algorithm, mut repeats: impl FnMut(u64, u64) -> bool) -> u64 {
    for &ratio in algorithm.period_ratios.iter() {
        while period.is_multiple_of(ratio) && repeats(period / ratio, period) {
            period /= ratio;
        }
    }
    period
}

/// Whether (P + √D)/Q at this step cannot begin a periodic tail of positive terms.
///
/// Such a tail converges in R to a positive conjugate. There is none if D < 0, or if both conjugates are negative.
/// Then they are at every later step too, so this need not be asked at each.
pub(crate) fn rules_out_period(P: &BigInt, Q: &BigInt, radicand: &BigInt, step: u64) -> bool {
    radicand.is_negative() || (step > 0 && P.sign() == -Q.sign() && P * P > *radicand)
}
