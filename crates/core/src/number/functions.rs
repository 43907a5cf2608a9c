//! O(pᵏ), log, exp and the Teichmüller lift, of a rational.

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Signed, Zero};

use super::digits::{Ball, Function, Series};
use super::{Kind, Number, choose_root};
use crate::arithmetic::polynomial::Polynomial;
use crate::arithmetic::prime::Prime;
use crate::error::{Error, Result, excerpt};
use crate::limits::MAX_DEGREE;

/// The largest order of a root of unity whose degree is within `MAX_DEGREE`.
const LARGEST_ORDER: u64 = 150;

/// The valuation of a non-zero rational, and the rest of it.
fn split(x: &BigRational, prime: &Prime) -> (i64, BigRational) {
    let ((up, numerator), (down, denominator)) = (prime.split(x.numer()), prime.split(x.denom()));
    (up as i64 - down as i64, BigRational::new_raw(numerator, denominator))
}

fn undefined(name: &str, x: &BigRational, prime: &Prime, reason: impl Into<String>) -> Error {
    Error::NotInField { what: format!("{name}({})", excerpt(x)), p: prime.get(), reason: reason.into() }
}

pub(crate) fn big_o(x: &BigRational, prime: &Prime) -> Result<Number> {
    let (precision, unit) = split(x, prime);
    if !unit.is_one() {
        return Err(undefined("O", x, prime, format!("its argument must be a power of {prime}")));
    }
    Ok(Number::new(Kind::Ball(Ball { centre: BigRational::zero(), precision }.into()), prime))
}

pub(crate) fn apply(function: Function, x: &BigRational, prime: &Prime) -> Result<Number> {
    let ((valuation, unit), p) = (split(x, prime), prime.get());
    let integer = |n: u8| Ok(Number::integer(n.into(), prime));
    let series = |argument| Ok(Number::new(Kind::Series(Series::new(function, argument).into()), prime));
    match function {
        Function::Log if x.is_zero() => Err(undefined("log", x, prime, "zero has no logarithm")),
        // Iwasawa's branch has log p = 0.
        Function::Log if unit.abs().is_one() => integer(0),
        Function::Log => series(unit.abs()),
        Function::Exp if x.is_zero() => integer(1),
        Function::Exp if valuation <= i64::from(p == 2) => {
            let reason = format!("the series converges only on multiples of {}", if p == 2 { 4 } else { p });
            Err(undefined("exp", x, prime, reason))
        }
        Function::Exp => series(x.clone()),
        Function::Teichmuller if valuation < 0 => Err(undefined("teichmuller", x, prime, "it takes a p-adic integer")),
        Function::Teichmuller if x.is_zero() => integer(0),
        Function::Teichmuller if valuation > 0 => Err(Error::Unsupported(
            "the lift of a multiple of p is 0 to Sage, and that of its unit part to PARI/GP; write the one that you mean",
        )),
        Function::Teichmuller if p == 2 && !prime.is_principal(&(unit.numer() * unit.denom())) => {
            Err(Error::Unsupported("in Q_2 this lift is 1 to Sage and -1 to PARI/GP; write the one that you mean"))
        }
        Function::Teichmuller => {
            let digit = prime.truncate(unit.numer(), unit.denom(), 1);
            match minimal_polynomial(prime.reduce(digit.numer()), prime) {
                Some(f) => choose_root(&f, Some(&Number::integer(digit.into_raw().0, prime)), prime),
                None => series(digit),
            }
        }
    }
}

/// That of a digit's lift, if its degree is within the limit.
fn minimal_polynomial(digit: u64, prime: &Prime) -> Option<Polynomial> {
    let order = (1..=LARGEST_ORDER).find(|&order| prime.field().pow(digit, order) == 1)?;
    Some(cyclotomic(order as usize)).filter(|f| f.degree() <= MAX_DEGREE)
}

fn cyclotomic(order: usize) -> Polynomial {
    let all_roots = (0..=order).map(|power| BigInt::from(i8::from(power == order) - i8::from(power == 0))).collect();
    let divisors = (1..order).filter(|divisor| order.is_multiple_of(*divisor));
    divisors.fold(all_roots, |f: Polynomial, divisor| f.div_rem(&cyclotomic(divisor)).0)
}
