//! Operations on big integers that num-bigint lacks, or does too slowly at 10^5 digits.

use dashu_int::{UBig, ops::Gcd};
use num_bigint::{BigInt, Sign};
use num_integer::Integer;
use num_traits::{One, Signed, ToPrimitive};

use crate::arithmetic::interrupt::stop_if_asked;

/// From this length on, dashu's products and quotients pay for the conversions.
const LONG_BITS: u64 = 20_000;

fn to_dashu(n: &BigInt) -> UBig {
    stop_if_asked();
    let mut bytes = Vec::with_capacity(n.bits() as usize / 8 + 8);
    n.iter_u64_digits().for_each(|word| bytes.extend(word.to_le_bytes()));
    UBig::from_le_bytes(&bytes)
}

fn from_dashu(sign: Sign, magnitude: &UBig) -> BigInt {
    let mut bytes = magnitude.to_le_bytes().into_vec();
    bytes.resize(bytes.len().next_multiple_of(4), 0);
    BigInt::new(sign, bytes.as_chunks().0.iter().copied().map(u32::from_le_bytes).collect())
}

/// The non-negative greatest common divisor. Long operands go to dashu's Lehmer algorithm.
pub(crate) fn gcd(a: &BigInt, b: &BigInt) -> BigInt {
    if a.is_one() || b.is_one() {
        return BigInt::one();
    }
    if let Some((a, b)) = a.magnitude().to_u128().zip(b.magnitude().to_u128()) {
        return num_integer::gcd(a, b).into();
    }
    from_dashu(Sign::Plus, &to_dashu(a).gcd(to_dashu(b)))
}

/// The product, in quasi-linear time.
pub(crate) fn multiply(a: &BigInt, b: &BigInt) -> BigInt {
    if a.bits().min(b.bits()) < LONG_BITS {
        if a.bits().max(b.bits()) >= LONG_BITS {
            stop_if_asked();
        }
        a * b
    } else {
        from_dashu(a.sign() * b.sign(), &(to_dashu(a) * to_dashu(b)))
    }
}

/// The quotient rounded towards zero, and its remainder.
pub(crate) fn divide(a: &BigInt, b: &BigInt) -> (BigInt, BigInt) {
    if b.bits().min(a.bits().saturating_sub(b.bits())) < LONG_BITS / 4 {
        return a.div_rem(b);
    }
    let (quotient, remainder) = dashu_int::ops::DivRem::div_rem(to_dashu(a), to_dashu(b));
    (from_dashu(a.sign() * b.sign(), &quotient), from_dashu(a.sign(), &remainder))
}

/// The residue in 0..modulus.
pub(crate) fn modulo(value: &BigInt, modulus: &BigInt) -> BigInt {
    let remainder = divide(value, modulus).1;
    if remainder.is_negative() { remainder + modulus } else { remainder }
}

/// The same for a word, with no allocation.
pub(crate) fn modulo_word(value: &BigInt, modulus: u64) -> u64 {
    let append = |high: u64, low: u64| ((u128::from(high) << 64 | u128::from(low)) % u128::from(modulus)) as u64;
    let words = value.iter_u64_digits().rev();
    let remainder = if words.len() < 8 || modulus >> 63 != 0 {
        words.fold(0, append)
    } else {
        // Horner's rule on two words, with no division. Each product is below 2¹²⁷ − 2⁶⁴.
        let [once, twice] = [append(1, 0), append(append(1, 0), 0)].map(u128::from);
        let sum =
            words.fold(0, |sum: u128, word| (sum >> 64) * twice + u128::from(sum as u64) * once + u128::from(word));
        (sum % u128::from(modulus)) as u64
    };
    if value.is_negative() && remainder > 0 { modulus - remainder } else { remainder }
}

pub(crate) fn power(base: &BigInt, exponent: u64) -> BigInt {
    (0..u64::BITS - exponent.leading_zeros()).rev().fold(BigInt::one(), |result, bit| {
        let square = multiply(&result, &result);
        if exponent >> bit & 1 == 1 { multiply(&square, base) } else { square }
    })
}

/// The non-negative square root of a perfect square.
pub(crate) fn exact_sqrt(n: &BigInt) -> Option<BigInt> {
    // Nearly every non-square shows itself modulo one of these. Each comes with a bit for each of its squares.
    const MODULI: [(u64, u128); 7] =
        [squares(64), squares(63), squares(65), squares(11), squares(17), squares(19), squares(23)];
    let residue = modulo_word(n, MODULI.iter().map(|(modulus, _)| modulus).product());
    let may_be_square = !n.is_negative() && MODULI.iter().all(|(modulus, bits)| bits >> (residue % modulus) & 1 == 1);
    may_be_square.then(|| square_root(n)).filter(|root| multiply(root, root) == *n)
}

const fn squares(modulus: u64) -> (u64, u128) {
    let (mut bits, mut root) = (0, 0);
    while root < modulus {
        (bits, root) = (bits | 1 << (root * root % modulus), root + 1);
    }
    (modulus, bits)
}

/// The square root of a non-negative integer, rounded down.
pub(crate) fn square_root(n: &BigInt) -> BigInt {
    match n.to_u128() {
        Some(short) => short.isqrt().into(),
        None => from_dashu(Sign::Plus, &dashu_int::ops::SquareRoot::sqrt(&to_dashu(n))),
    }
}

/// The integer nearest to a fraction, halves away from zero.
pub(crate) fn round_div(numerator: &BigInt, denominator: &BigInt) -> BigInt {
    let (quotient, remainder) = divide(numerator, denominator);
    if remainder.magnitude() * 2u8 < *denominator.magnitude() {
        quotient
    } else {
        quotient + numerator.signum() * denominator.signum()
    }
}

/// The representative of least absolute value, the positive one in a tie.
pub(crate) fn balanced(value: &BigInt, modulus: &BigInt) -> BigInt {
    let residue = modulo(value, modulus);
    if &residue * 2 > *modulus { residue - modulus } else { residue }
}

/// One that fits a word takes a faster way in.
#[inline]
pub(crate) fn from_i128(n: i128) -> BigInt {
    i64::try_from(n).map_or_else(|_| n.into(), BigInt::from)
}

/// The library's `to_i64`, which is too long to be inlined, but for −2⁶³.
#[inline(always)]
pub(crate) fn to_word(n: &BigInt) -> Option<i64> {
    let magnitude = n.magnitude().to_i64()?;
    Some(if n.is_negative() { -magnitude } else { magnitude })
}

/// The residue modulo 2^64.
pub(crate) fn low_word(n: &BigInt) -> u64 {
    let low = n.iter_u64_digits().next().unwrap_or(0);
    if n.is_negative() { low.wrapping_neg() } else { low }
}

/// Reads ASCII digits. dashu does so by halves, in less than quadratic time.
pub(crate) fn parse_decimal(digits: &[u8]) -> BigInt {
    if digits.len() <= 19 {
        return digits.iter().fold(0u64, |value, digit| 10 * value + u64::from(digit - b'0')).into();
    }
    let long = str::from_utf8(digits).ok().and_then(|digits| UBig::from_str_radix(digits, 10).ok());
    from_dashu(Sign::Plus, &long.unwrap_or_default())
}

/// The distinct prime factors of a small number.
pub(crate) fn prime_factors(mut n: u64) -> Vec<u64> {
    let mut factors = Vec::new();
    let mut divisor = 2;
    while n > 1 {
        if n.is_multiple_of(divisor) {
            factors.push(divisor);
        }
        while n.is_multiple_of(divisor) {
            n /= divisor;
        }
        divisor += 1;
    }
    factors
}

#[test]
fn residues_modulo_a_word_are_the_librarys() {
    for modulus in [1, 2, 5, 5u64.pow(27), (1 << 63) - 25, (1 << 63) - 1, 1 << 63, u64::MAX - 58] {
        for bits in (0..1000u32).step_by(32) {
            let (ones, mixed) = ((BigInt::one() << bits) - 1u8, BigInt::from(3).pow(bits));
            for value in [-&ones, ones, -&mixed, &mixed * modulus, mixed] {
                assert_eq!(BigInt::from(modulo_word(&value, modulus)), value.mod_floor(&modulus.into()));
            }
        }
    }
}
