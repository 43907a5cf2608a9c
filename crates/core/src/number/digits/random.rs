//! The digits of `random(k)`. Stored results depend on them, so they must never change.

use num_bigint::BigInt;

use crate::arithmetic::integer::multiply;
use crate::arithmetic::prime::Prime;

/// The next output of Steele, Lea and Flood's SplitMix64.
fn next_word(state: &mut u64) -> u64 {
    *state = state.wrapping_add(0x9E37_79B9_7F4A_7C15);
    let mixed = (*state ^ *state >> 30).wrapping_mul(0xBF58_476D_1CE4_E5B9);
    let mixed = (mixed ^ mixed >> 27).wrapping_mul(0x94D0_49BB_1331_11EB);
    mixed ^ mixed >> 31
}

/// At least `precision` digits. Each word gives as many as it holds, and is drawn again if it would bias them.
pub(super) fn digits(k: &BigInt, precision: u64, prime: &Prime) -> BigInt {
    let (p, text) = (prime.get(), k.to_string());
    let mut state = text.bytes().fold(p, |mut state, byte| next_word(&mut state) ^ u64::from(byte));
    state = next_word(&mut state);
    let base = p.pow(u64::MAX.ilog(p));
    let words = std::iter::repeat_with(|| next_word(&mut state)).filter(|word| word / base < u64::MAX / base);
    let count = precision / u64::from(u64::MAX.ilog(p)) + 1;
    let mut parts: Vec<BigInt> = words.take(count as usize).map(|word| (word % base).into()).collect();
    let mut place = BigInt::from(base);
    while parts.len() > 1 {
        let join = |pair: &[BigInt]| &pair[0] + pair.get(1).map_or(BigInt::ZERO, |high| multiply(high, &place));
        (parts, place) = (parts.chunks(2).map(join).collect(), multiply(&place, &place));
    }
    parts.swap_remove(0)
}
