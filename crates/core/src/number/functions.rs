//! O(pᵏ), `random`, a list that ends in dots, and log, exp, the Teichmüller lift and the square root of a disc.

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Signed, Zero};

use super::digits::{Ball, Series};
use super::{Number, Radical, Storage, choose_root};
use crate::arithmetic::polynomial::Polynomial;
use crate::arithmetic::prime::Prime;
use crate::error::{Error, Result, excerpt};
use crate::limits::MAX_DEGREE;
use crate::syntax::Transcendental;

/// The largest order of a root of unity whose degree is within `MAX_DEGREE`.
const LARGEST_ORDER: u64 = 150;

const NEEDS_SEED: Error = Error::Unsupported("random takes an integer, as in random(7)");

const NO_DIGIT: Error = Error::Unsupported("too few digits of the argument are known; give more of them");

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
    Ok(Number::new(Storage::Ball(Ball { centre: BigRational::zero(), precision }.into()), prime))
}

pub(crate) fn apply(function: Transcendental, x: &BigRational, prime: &Prime) -> Result<Number> {
    let ((valuation, unit), p) = (split(x, prime), prime.get());
    let integer = |n: u8| Ok(Number::integer(n.into(), prime));
    let series = |argument| Ok(Number::new(Storage::Series(Series::new(function, argument).into()), prime));
    match function {
        Transcendental::Random if x.is_integer() => series(x.clone()),
        Transcendental::Random => Err(NEEDS_SEED),
        Transcendental::Log if x.is_zero() => Err(undefined("log", x, prime, "zero has no logarithm")),
        // Iwasawa's branch has log p = 0.
        Transcendental::Log if unit.abs().is_one() => integer(0),
        Transcendental::Log => series(unit.abs()),
        Transcendental::Exp if x.is_zero() => integer(1),
        Transcendental::Exp if valuation <= i64::from(p == 2) => {
            let reason = format!("the series converges only on multiples of {}", if p == 2 { 4 } else { p });
            Err(undefined("exp", x, prime, reason))
        }
        Transcendental::Exp => series(x.clone()),
        Transcendental::Teichmuller if valuation < 0 => {
            Err(undefined("teichmuller", x, prime, "it takes a p-adic integer"))
        }
        Transcendental::Teichmuller if x.is_zero() => integer(0),
        Transcendental::Teichmuller if valuation > 0 => Err(Error::Unsupported(
            "the lift of a multiple of p is 0 to Sage, and that of its unit part to PARI/GP; write the one that you mean",
        )),
        Transcendental::Teichmuller if p == 2 && !prime.is_principal(&(unit.numer() * unit.denom())) => {
            Err(Error::Unsupported("in Q_2 this lift is 1 to Sage and -1 to PARI/GP; write the one that you mean"))
        }
        Transcendental::Teichmuller => {
            let digit = prime.truncate(unit.numer(), unit.denom(), 1);
            match minimal_polynomial(prime.reduce(digit.numer()), prime) {
                Some(f) => choose_root(&f, Some(&Number::integer(digit.into_raw().0, prime)), prime),
                None => series(digit),
            }
        }
    }
}

fn disc(centre: &BigRational, precision: i64, prime: &Prime) -> Number {
    Number::new(Storage::Ball(Ball::new(centre.numer(), centre.denom(), precision, prime).into()), prime)
}

/// The disc of the values on a disc. A lift keeps the precision of its argument, as in PARI/GP.
pub(crate) fn apply_to_disc(function: Transcendental, x: &Number) -> Result<Number> {
    let (known, prime) = (x.known_below().unwrap_or_default(), x.prime());
    let least = 1 + i64::from(prime.get() == 2);
    let precision = match (function, x.valuation()) {
        (Transcendental::Random, _) => return Err(NEEDS_SEED),
        (Transcendental::Log, Some(valuation)) => (known - valuation).max(least),
        (Transcendental::Exp, None) | (Transcendental::Teichmuller, Some(0)) if known < least => return Err(NO_DIGIT),
        (Transcendental::Exp, _) | (Transcendental::Teichmuller, Some(_)) => known,
        (Transcendental::Log | Transcendental::Teichmuller, None) => return Err(NO_DIGIT),
    };
    Ok(disc(&apply(function, &x.truncate(known), prime)?.truncate(precision), precision, prime))
}

/// The principal roots of a disc's members. In Q₂ they have one digit less, and three decide whether there are any.
pub(crate) fn sqrt_of_disc(x: &Number) -> Result<Number> {
    let (known, prime) = (x.known_below().unwrap_or_default(), x.prime());
    let lost = i64::from(prime.get() == 2);
    let valuation = x.valuation().filter(|valuation| known - valuation > 2 * lost).ok_or(NO_DIGIT)?;
    let ((numerator, scale), precision) = (x.truncate(known).into_raw(), known - valuation / 2 - lost);
    let root = Radical::new(numerator * &scale, prime)?.residue((precision - valuation.min(0)) as u64);
    Ok(disc(&BigRational::new_raw(root, scale), precision, prime))
}

/// Adds to a disc the digits that its n-th power gains, which products of independent members would not show.
pub(crate) fn prepare_for_power(x: &mut Number, n: u64) {
    let prime = x.prime.clone();
    if let Storage::Ball(ball) = &mut x.storage
        && !ball.centre.is_zero()
    {
        let gained = prime.split(&n.into()).0 as i64;
        // The square of any odd number is 1 modulo 8.
        let is_bare_unit = prime.get() == 2 && ball.precision - ball.size(&prime) == 1;
        ball.precision += gained + i64::from(is_bare_unit && gained > 0);
    }
}

/// The numbers whose expansion starts with these quotients: Aₙ/Bₙ + O(p^(2E + 1)), where E = −Σ v(bᵢ) over i ≥ 1.
pub(crate) fn beginning(quotients: &[BigRational], prime: &Prime) -> Result<Number> {
    let mut E = 0;
    for (i, b) in quotients.iter().enumerate().skip(1) {
        E -= prime.valuation(b).filter(|&valuation| valuation < 0).ok_or_else(|| Error::NotInField {
            what: "the list".into(),
            p: prime.get(),
            reason: format!(
                "its quotient b_{i} = {} has no negative valuation, as each after the first must for the list to \
                 be a disc, and as those of browkin1 and ruban have",
                excerpt(b)
            ),
        })?;
    }
    let fold = |(A, B): (BigInt, BigInt), b: &BigRational| (&A * b.numer() + B * b.denom(), A * b.denom());
    let (A, B) = quotients.iter().rev().fold((BigInt::one(), BigInt::ZERO), fold);
    Ok(disc(&BigRational::new_raw(A, B), 2 * E + 1, prime))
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
