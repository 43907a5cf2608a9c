//! Operations on big integers that num-bigint lacks, or does too slowly at 10^5 digits.

use dashu_int::{UBig, ops::Gcd};
use num_bigint::{BigInt, Sign};
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{Signed, Zero};

/// The non-negative greatest common divisor. Long operands go to dashu's Lehmer algorithm.
pub(crate) fn gcd(a: &BigInt, b: &BigInt) -> BigInt {
    if a.bits().max(b.bits()) <= 128 || a.is_zero() || b.is_zero() {
        return a.gcd(b);
    }
    let import = |x: &BigInt| UBig::from_le_bytes(&x.magnitude().to_bytes_le());
    BigInt::from_bytes_le(Sign::Plus, &import(a).gcd(import(b)).to_le_bytes())
}

/// A fraction in lowest terms. The denominator must not be zero.
pub(crate) fn fraction(numerator: &BigInt, denominator: &BigInt) -> BigRational {
    let common = gcd(numerator, denominator) * denominator.signum();
    BigRational::new_raw(numerator / &common, denominator / &common)
}

/// The non-negative square root of a perfect square.
pub(crate) fn exact_sqrt(n: &BigInt) -> Option<BigInt> {
    (!n.is_negative()).then(|| n.sqrt()).filter(|root| root * root == *n)
}

/// The integer nearest to a fraction, halves away from zero.
pub(crate) fn round_div(numerator: &BigInt, denominator: &BigInt) -> BigInt {
    let (quotient, remainder) = numerator.div_rem(denominator);
    if remainder.magnitude() * 2u8 < *denominator.magnitude() {
        quotient
    } else {
        quotient + numerator.signum() * denominator.signum()
    }
}

/// The representative of least absolute value, the positive one in a tie.
pub(crate) fn balanced(value: &BigInt, modulus: &BigInt) -> BigInt {
    let residue = value.mod_floor(modulus);
    if &residue * 2 > *modulus { residue - modulus } else { residue }
}

/// The residue modulo 2^64.
pub(crate) fn low_word(n: &BigInt) -> u64 {
    let low = n.iter_u64_digits().next().unwrap_or(0);
    if n.is_negative() { low.wrapping_neg() } else { low }
}

/// Reads ASCII digits, by halves so that long strings take less than quadratic time.
pub(crate) fn parse_decimal(digits: &[u8]) -> BigInt {
    if digits.len() <= 2000 {
        return BigInt::parse_bytes(digits, 10).unwrap_or_default();
    }
    let (high, low) = digits.split_at(digits.len() / 2);
    let shifted = (parse_decimal(high) * num_traits::pow(BigInt::from(5), low.len())) << low.len();
    shifted + parse_decimal(low)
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
