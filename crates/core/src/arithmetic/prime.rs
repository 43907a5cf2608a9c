//! The prime p, and p-adic arithmetic on integers and fractions.

use std::fmt;
use std::sync::{Arc, OnceLock};

use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::Zero;

use crate::arithmetic::field::Field;
use crate::arithmetic::integer::{divide, modulo, modulo_word, multiply, power, to_word};
use crate::arithmetic::residues::Arithmetic;
use crate::error::{Error, Result};

/// A prime below 2^63, with the tables that the kernels build for it on first use.
///
/// Clones share those tables, so make one `Prime` and reuse it.
///
/// ```
/// use padic_cf_core::Prime;
/// assert_eq!("2^61-1".parse::<Prime>()?.get(), 2305843009213693951);
/// assert!(Prime::new(91).is_err());
/// # Ok::<(), padic_cf_core::Error>(())
/// ```
#[derive(Clone)]
pub struct Prime {
    value: u64,
    arithmetic: Arc<OnceLock<Arithmetic>>,
}

impl Prime {
    /// Checks that `value` is a prime below 2^63, by a test that is deterministic in that range.
    pub fn new(value: u64) -> Result<Self> {
        if !(2..1 << 63).contains(&value) {
            return Err(Error::PrimeOutOfRange(value.to_string()));
        }
        match (2..=value).rev().find(|&n| Self::is_prime(n)) {
            Some(nearest) if nearest != value => Err(Error::NotPrime { value, nearest }),
            _ => Ok(Self { value, arithmetic: Arc::default() }),
        }
    }

    /// Whether `n` is prime.
    pub fn is_prime(n: u64) -> bool {
        machine_prime::is_prime(n)
    }

    /// The prime itself.
    #[inline]
    pub fn get(&self) -> u64 {
        self.value
    }

    /// The p-adic valuation of a fraction, or `None` for zero.
    pub fn valuation(&self, x: &BigRational) -> Option<i64> {
        (!x.is_zero()).then(|| self.split(x.numer()).0 as i64 - self.split(x.denom()).0 as i64)
    }

    #[inline]
    pub(crate) fn arithmetic(&self) -> &Arithmetic {
        self.arithmetic.get_or_init(|| Arithmetic::new(self.value))
    }

    pub(crate) fn field(&self) -> Field {
        Field(self.value)
    }

    pub(crate) fn power(&self, exponent: u64) -> BigInt {
        self.word_power(exponent).map(BigInt::from).unwrap_or_else(|| {
            let per_word = u64::MAX.ilog(self.value);
            let (words, rest) = exponent.div_rem(&per_word.into());
            power(&self.value.pow(per_word).into(), words) * self.value.pow(rest as u32)
        })
    }

    fn word_power(&self, exponent: u64) -> Option<u64> {
        self.value.checked_pow(exponent.try_into().ok()?)
    }

    /// p to an exponent of either sign.
    pub(crate) fn signed_power(&self, exponent: i64) -> BigRational {
        let power = BigRational::from(self.power(exponent.unsigned_abs()));
        if exponent < 0 { power.recip() } else { power }
    }

    /// The residue in 0..p.
    pub(crate) fn reduce(&self, n: &BigInt) -> u64 {
        modulo_word(n, self.value)
    }

    /// Writes n as p^e times a unit, and zero as (0, 0).
    pub(crate) fn split(&self, n: &BigInt) -> (u64, BigInt) {
        // Dividing by p, p², p⁴, … keeps a huge valuation from taking quadratic time.
        fn strip(n: BigInt, divisor: &BigInt) -> (u64, BigInt) {
            let (quotient, remainder) = divide(&n, divisor);
            if !remainder.is_zero() || n.is_zero() {
                return (0, n);
            }
            let (pairs, rest) = strip(quotient, &multiply(divisor, divisor));
            match divide(&rest, divisor) {
                (quotient, remainder) if remainder.is_zero() => (2 * pairs + 2, quotient),
                _ => (2 * pairs + 1, rest),
            }
        }
        if self.value == 2 {
            return n.trailing_zeros().map_or((0, BigInt::ZERO), |zeros| (zeros, n >> zeros));
        }
        match self.split_low_digits(n) {
            Some((0, _)) => (0, n.clone()),
            Some((valuation, _)) => (valuation.into(), n / self.value.pow(valuation)),
            None => strip(n.clone(), &self.value.into()),
        }
    }

    /// The same for the digits of n that a word holds, with no allocation. `None` if they are all zero.
    pub(crate) fn split_low_digits(&self, n: &BigInt) -> Option<(u32, u64)> {
        let modulus = self.value.pow(u64::BITS / (self.value.ilog2() + 1));
        let (mut valuation, mut unit) = (0, Some(modulo_word(n, modulus)).filter(|&low| low != 0)?);
        while unit.is_multiple_of(self.value) {
            (valuation, unit) = (valuation + 1, unit / self.value);
        }
        Some((valuation, unit))
    }

    /// The inverse of a unit modulo p^precision, by Newton's method.
    pub(crate) fn inverse(&self, unit: &BigInt, precision: u64) -> BigInt {
        if let Some(modulus) = self.word_power(precision.max(1)).filter(|modulus| modulus >> 63 == 0) {
            return Field(modulus).inverse(modulo_word(unit, modulus)).into();
        }
        let modulus = self.power(precision);
        if let Some(unit) = to_word(unit) {
            return over_word(&1.into(), unit, &modulus);
        }
        let unit = divide(unit, &modulus).1;
        let half = self.inverse(&unit, precision.div_ceil(2));
        modulo(&multiply(&half, &(2 - modulo(&multiply(&unit, &half), &modulus))), &modulus)
    }

    /// x/unit in 0..modulus, where the modulus is p^precision.
    pub(crate) fn over_unit(&self, x: &BigInt, unit: &BigInt, precision: u64, modulus: &BigInt) -> BigInt {
        match to_word(unit) {
            Some(unit) => over_word(x, unit, modulus),
            None => modulo(&multiply(&modulo(x, modulus), &self.inverse(unit, precision)), modulus),
        }
    }

    /// The fraction n/p^e in lowest terms.
    pub(crate) fn over_power(&self, n: &BigInt, exponent: u64) -> BigRational {
        if n.is_zero() {
            return BigRational::zero();
        }
        let common = self.split(n).0.min(exponent);
        BigRational::new_raw(n / self.power(common), self.power(exponent - common))
    }

    /// The digits of a fraction below p^precision, summed with digits in 0..p.
    pub(crate) fn truncate(&self, numerator: &BigInt, denominator: &BigInt, precision: i64) -> BigRational {
        let (exponent, unit) = self.split(denominator);
        let Ok(digits) = u64::try_from(precision + exponent as i64) else {
            return BigRational::zero();
        };
        self.over_power(&self.over_unit(numerator, &unit, digits, &self.power(digits)), exponent)
    }

    /// Whether a non-zero integer has the leading digits by which `sqrt` picks its root.
    pub(crate) fn is_principal(&self, n: &BigInt) -> bool {
        let unit = self.split(n).1;
        if self.value == 2 { modulo_word(&unit, 4) == 1 } else { 2 * self.reduce(&unit) < self.value }
    }
}

/// x/unit in 0..modulus, with no long product: one multiple of the modulus makes x a multiple of the unit.
fn over_word(x: &BigInt, unit: i64, modulus: &BigInt) -> BigInt {
    let ring = Field(unit.unsigned_abs());
    let multiple = ring.mul(modulo_word(x, ring.0), ring.inverse(modulo_word(modulus, ring.0)));
    modulo(&((x - modulus * multiple) / unit), modulus)
}

impl PartialEq for Prime {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        self.value == other.value
    }
}

impl Eq for Prime {}

impl fmt::Debug for Prime {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Prime({})", self.value)
    }
}

impl fmt::Display for Prime {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.value.fmt(f)
    }
}

#[test]
fn a_quotient_by_a_unit_times_that_unit_is_the_dividend() {
    for (p, precision) in [(2, 1), (2, 200), (5, 3), (5, 90), (1_000_000_007, 7)] {
        let (prime, long) = (Prime::new(p).unwrap(), BigInt::from(3).pow(300));
        let modulus = prime.power(precision);
        for unit in [1.into(), (-1).into(), (-21).into(), i64::MAX.into(), (i64::MIN + 1).into(), long.clone()] {
            assert_eq!(modulo(&(prime.inverse(&unit, precision) * &unit), &modulus), 1.into());
            for x in [BigInt::ZERO, (-7).into(), -&long - 2] {
                let quotient = prime.over_unit(&x, &unit, precision, &modulus);
                assert_eq!(quotient, modulo(&quotient, &modulus));
                assert!(modulo(&(quotient * &unit - x), &modulus).is_zero());
            }
        }
    }
}
