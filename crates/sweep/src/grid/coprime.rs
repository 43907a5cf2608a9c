//! Whether each of many numerators is prime to one denominator.

use num_traits::{One, ToPrimitive, Zero};
use padic_cf_core::BigInt;

pub(super) struct Coprimality {
    /// ⌈2⁶⁴/q⌉ for each prime factor q, if there are enough numerators to pay for finding them.
    reciprocals: Option<Vec<u64>>,
}

impl Coprimality {
    pub fn new(denominator: &BigInt, numerators: u64) -> Self {
        let short = denominator.to_u32().filter(|&n| n > 0 && u64::from(n.isqrt()) <= numerators);
        let reciprocals = short.map(|mut rest| {
            let mut reciprocals = Vec::new();
            for divisor in 2..=rest.isqrt() {
                reciprocals.extend(rest.is_multiple_of(divisor).then(|| reciprocal(divisor)));
                while rest.is_multiple_of(divisor) {
                    rest /= divisor;
                }
            }
            reciprocals.extend((rest > 1).then(|| reciprocal(rest)));
            reciprocals
        });
        Self { reciprocals }
    }

    /// The test of divisibility is that of Lemire, Kaser and Kurz, which is exact for 32-bit operands.
    #[inline(always)]
    pub fn holds(&self, numerator: &BigInt, denominator: &BigInt) -> bool {
        match (&self.reciprocals, numerator.magnitude().to_u32()) {
            (Some(reciprocals), Some(n)) => {
                reciprocals.iter().fold(true, |all, &r| all & (r.wrapping_mul(n.into()) >= r))
            }
            _ => are_coprime(numerator, denominator),
        }
    }
}

fn reciprocal(divisor: u32) -> u64 {
    u64::MAX / u64::from(divisor) + 1
}

/// Euclid's algorithm, which is far faster than the library's on long integers.
fn are_coprime(a: &BigInt, b: &BigInt) -> bool {
    let (mut a, mut b) = (a.magnitude().clone(), b.magnitude().clone());
    while !b.is_zero() {
        if let Some((a, b)) = a.to_u64().zip(b.to_u64()) {
            return are_coprime_words(a, b);
        }
        a %= &b;
        std::mem::swap(&mut a, &mut b);
    }
    a.is_one()
}

/// Stein's algorithm with one branch a round; the library's has three.
fn are_coprime_words(a: u64, b: u64) -> bool {
    if a == 0 || b == 0 || (a | b) & 1 == 0 {
        return a | b == 1;
    }
    let (mut a, mut b) = (a >> a.trailing_zeros(), b >> b.trailing_zeros());
    while a != b {
        (a, b) = (a.min(b), a.abs_diff(b) >> (a ^ b).trailing_zeros());
    }
    a == 1
}

#[test]
fn coprimality_is_that_of_the_gcd() {
    let six = || BigInt::from(6);
    let integers =
        || (-20..40).flat_map(|n| [n.into(), BigInt::from(u32::MAX) + n, six().pow(30) * n, six().pow(50) + n]);
    for b in integers() {
        let test = Coprimality::new(&b, u64::MAX);
        for a in integers() {
            assert_eq!(test.holds(&a, &b), num_integer::gcd(a.clone(), b.clone()).is_one(), "{a} {b}");
        }
    }
}
