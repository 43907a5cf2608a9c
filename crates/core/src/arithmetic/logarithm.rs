//! Bounds on logarithms, to any precision.

use num_bigint::BigInt;

/// An integer L with L ≤ 2^bits·log₂ n < L + 2, for n ≥ 1.
///
/// Each squaring of the mantissa gives a bit. The cuts only ever lower it, and the four spare bits keep their effect
/// below half of the last bit given.
pub(crate) fn scaled_log2(n: &BigInt, bits: u64) -> BigInt {
    let (whole, width) = (n.bits() - 1, bits + 4);
    let (mut mantissa, mut log) = ((n << width) >> whole, BigInt::from(whole));
    for _ in 0..bits {
        let square = (&mantissa * &mantissa) >> width;
        let bit = u8::from(square.bit(width + 1));
        (mantissa, log) = (square >> bit, log * 2 + bit);
    }
    log
}

#[test]
fn the_bounds_hold() {
    for n in (1..300u32).map(BigInt::from) {
        let exact = BigInt::from(n.pow(1 << 9).bits() - 1);
        assert!((scaled_log2(&n, 9)..scaled_log2(&n, 9) + 2).contains(&exact), "{n}");
    }
}
