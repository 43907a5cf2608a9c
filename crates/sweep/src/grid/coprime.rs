//! Whether each of many numerators is prime to one denominator.

use num_integer::Integer;
use num_traits::{One, ToPrimitive, Zero};
use padic_cf_core::BigInt;

pub(super) struct Coprimality {
    /// The denominator's prime factors, if there are enough numerators to pay for finding them.
    ///
    /// On short fractions a gcd would add about a third to the time of a job.
    factors: Option<Vec<u32>>,
}

impl Coprimality {
    pub fn new(denominator: &BigInt, numerators: u64) -> Self {
        let short = denominator.to_u32().filter(|&n| n > 0 && u64::from(n.isqrt()) <= numerators);
        let factors = short.map(|mut rest| {
            let mut factors = Vec::new();
            for divisor in 2..=rest.isqrt() {
                factors.extend(rest.is_multiple_of(divisor).then_some(divisor));
                while rest.is_multiple_of(divisor) {
                    rest /= divisor;
                }
            }
            factors.extend((rest > 1).then_some(rest));
            factors
        });
        Self { factors }
    }

    #[inline(always)]
    pub fn holds(&self, numerator: &BigInt, denominator: &BigInt) -> bool {
        match (&self.factors, numerator.magnitude().to_u32()) {
            (Some(factors), Some(n)) => factors.iter().all(|&factor| !n.is_multiple_of(factor)),
            _ => are_coprime(numerator, denominator),
        }
    }
}

/// Euclid's algorithm, which is far faster than the library's on long integers.
fn are_coprime(a: &BigInt, b: &BigInt) -> bool {
    let (mut a, mut b) = (a.magnitude().clone(), b.magnitude().clone());
    while !b.is_zero() {
        if let Some((a, b)) = a.to_u64().zip(b.to_u64()) {
            return a.gcd(&b) == 1;
        }
        a %= &b;
        std::mem::swap(&mut a, &mut b);
    }
    a.is_one()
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
