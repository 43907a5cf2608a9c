//! log, exp and the Teichmüller lift modulo a power of p, in quasi-linear time.
//!
//! A series in a short argument is summed by halves. A long argument is cut into pieces with twice as many digits
//! each, whose series need half as many terms each.

use num_bigint::BigInt;
use num_traits::{One, Zero};

use crate::arithmetic::integer::{modulo, multiply};
use crate::arithmetic::prime::Prime;

/// An argument up to this long is not cut.
const SHORT_BITS: u64 = 256;

struct Modular<'a> {
    prime: &'a Prime,
    precision: u64,
    modulus: BigInt,
}

impl<'a> Modular<'a> {
    fn new(prime: &'a Prime, precision: u64) -> Self {
        Self { prime, precision, modulus: prime.power(precision) }
    }

    fn mul(&self, a: &BigInt, b: &BigInt) -> BigInt {
        modulo(&multiply(a, b), &self.modulus)
    }

    /// The fraction must be in Z_p.
    fn div(&self, a: &BigInt, b: &BigInt) -> BigInt {
        self.prime.truncate(a, b, self.precision as i64).into_raw().0
    }

    fn pow(&self, base: &BigInt, exponent: u64) -> BigInt {
        (0..u64::BITS - exponent.leading_zeros()).rev().fold(BigInt::one(), |power, bit| {
            let square = self.mul(&power, &power);
            if exponent >> bit & 1 == 1 { self.mul(&square, base) } else { square }
        })
    }

    /// The sum of `count` terms, where term n over term n − 1 is `ratio(n)`, and term 0 is 1 and left out.
    fn sum(&self, count: u64, ratio: &impl Fn(u64) -> (BigInt, BigInt)) -> BigInt {
        /// The ratios' two products, and the sum times the second.
        fn halves(first: u64, end: u64, ratio: &impl Fn(u64) -> (BigInt, BigInt)) -> [BigInt; 3] {
            if end == first + 1 {
                let (numerator, denominator) = ratio(first);
                return [numerator.clone(), denominator, numerator];
            }
            let middle = first.midpoint(end);
            let ([a, b, left], [c, d, right]) = (halves(first, middle, ratio), halves(middle, end, ratio));
            [multiply(&a, &c), multiply(&b, &d), multiply(&left, &d) + multiply(&a, &right)]
        }
        let [_, denominator, numerator] = halves(1, count + 1, ratio);
        self.div(&numerator, &denominator)
    }

    /// log(1 + a/b). Term n has valuation at least n·v(a) − 63.
    fn log_series(&self, a: &BigInt, b: &BigInt) -> BigInt {
        if a.is_zero() {
            return BigInt::ZERO;
        }
        let ratio = |n: u64| if n == 1 { (a.clone(), b.clone()) } else { (-a * (n - 1), b * n) };
        self.sum((self.precision + 64) / self.prime.split(a).0 + 1, &ratio)
    }

    /// exp(a/b). Term n has valuation above n·(v(a) − 1/(p − 1)).
    fn exp_series(&self, a: &BigInt, b: &BigInt) -> BigInt {
        if a.is_zero() {
            return BigInt::one();
        }
        let (valuation, order) = (u128::from(self.prime.split(a).0), u128::from(self.prime.get() - 1));
        let count = u128::from(self.precision) * order / (valuation * order - 1);
        self.sum(count as u64 + 1, &|n| (a.clone(), b * n)) + 1
    }

    /// p², p⁴, p⁸ and so on, up to the first multiple of the modulus.
    fn cuts(&self) -> impl Iterator<Item = BigInt> {
        (1..=self.precision.max(2).next_power_of_two().ilog2()).map(|doublings| self.prime.power(1 << doublings))
    }
}

/// log(a/b) for units a and b.
pub(super) fn log(a: &BigInt, b: &BigInt, precision: u64, prime: &Prime) -> BigInt {
    let ring = Modular::new(prime, precision.max(2));
    // log(−u) = log u, and u^(p − 1) is 1 modulo p.
    let near_one = prime.power(if prime.get() == 2 { 2 } else { 1 });
    let signed = [a.clone(), -a].into_iter().find(|a| ((a - b) % &near_one).is_zero());
    let (a, exponent) = signed.map_or((a.clone(), prime.get() - 1), |a| (a, 1));
    let total = if a.bits().max(b.bits()).saturating_mul(exponent) <= SHORT_BITS {
        let [a, b] = [&a, b].map(|n| n.pow(exponent as u32));
        ring.log_series(&(a - &b), &b)
    } else {
        let mut rest = ring.pow(&ring.div(&a, b), exponent);
        let piece = |cut: BigInt| {
            let t = modulo(&(1 - &rest), &cut);
            rest = ring.mul(&rest, &(&t + 1));
            -ring.log_series(&t, &BigInt::one())
        };
        ring.cuts().map(piece).sum()
    };
    ring.div(&total, &exponent.into())
}

/// exp(a/b), for a/b in the disc of convergence.
pub(super) fn exp(a: &BigInt, b: &BigInt, precision: u64, prime: &Prime) -> BigInt {
    let ring = Modular::new(prime, precision.max(2));
    if a.bits().max(b.bits()) <= SHORT_BITS {
        return ring.exp_series(a, b);
    }
    let mut rest = ring.div(a, b);
    ring.cuts().fold(BigInt::one(), |product, cut| {
        let piece = modulo(&rest, &cut);
        rest -= &piece;
        ring.mul(&product, &ring.exp_series(&piece, &BigInt::one()))
    })
}

/// The root of x^(p − 1) = 1 with this leading digit, by Newton's method.
pub(super) fn teichmuller(digit: &BigInt, precision: u64, prime: &Prime) -> BigInt {
    if precision <= 1 {
        return digit.clone();
    }
    let (ring, x) = (Modular::new(prime, precision), teichmuller(digit, precision.div_ceil(2), prime));
    let error = ring.div(&(ring.pow(&x, prime.get() - 1) - 1), &(prime.get() - 1).into());
    ring.mul(&x, &(1 - error))
}
