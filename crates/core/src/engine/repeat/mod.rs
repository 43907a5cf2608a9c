//! Finding a period of any length: nominate a repeat, confirm it on exact states, and make the lengths least.
//!
//! A [`search`] keeps [`samples`] of the states' [`fingerprint`]s in O(√N) memory, and passes a match to [`confirm`].

mod confirm;
mod fingerprint;
mod samples;
mod search;

use num_bigint::BigInt;
use num_traits::Signed;

pub(crate) use self::confirm::first_repeated_value;
pub(crate) use self::search::{Handover, Search};

/// Whether (P + √D)/Q at this step cannot begin a periodic tail of positive terms.
///
/// Such a tail converges in R to a positive conjugate. There is none if D < 0, or if both conjugates are negative. Then
/// they are at every later step too, so this need not be asked at each. For Ruban's algorithm this is Theorem 6.5 of
/// Capuano, Veneziano and Zannier, arXiv 1801.06214.
pub(crate) fn rules_out_period(P: &BigInt, Q: &BigInt, radicand: &BigInt, step: u64) -> bool {
    radicand.is_negative() || (step > 0 && P.sign() == -Q.sign() && P * P > *radicand)
}
