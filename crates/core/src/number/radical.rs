//! The p-adic square root of an integer, to any precision.

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{ToPrimitive, Zero};

use super::short::ShortRoot;
use crate::arithmetic::integer::{balanced, low_word, modulo, modulo_word, multiply};
use crate::arithmetic::prime::Prime;
use crate::arithmetic::residues::{WordResidues, with_residues};
use crate::error::{Error, Result, excerpt};

/// The principal root of a non-zero integer, with the digits found so far.
#[derive(Clone, Debug)]
pub(crate) struct Radical {
    prime: Prime,
    pub radicand: BigInt,
    /// The root is p^valuation times the root of `unit`.
    pub valuation: u64,
    pub unit: BigInt,
    /// Of least size. A high valuation often comes of a root close to a small integer, which then needs no lifting.
    unit_root: BigInt,
    known: u64,
}

/// As many digits of a unit as tell whether it is a square.
fn leading_digits(unit: &BigInt, prime: &Prime) -> u64 {
    if prime.get() == 2 { low_word(unit) % 8 } else { prime.reduce(unit) }
}

/// The leading digit of the root of an integer with this valuation and these [`leading_digits`], if it has one.
fn leading_root(valuation: u64, digits: u64, prime: &Prime) -> Option<u64> {
    let root = with_residues!(prime, |residues| (digits != 0).then(|| residues.sqrt(digits as i64))?)?;
    valuation.is_multiple_of(2).then_some(root as u64)
}

impl Radical {
    pub fn new(radicand: BigInt, prime: &Prime) -> Result<Self> {
        let (p, (valuation, unit)) = (prime.get(), prime.split(&radicand));
        let digits = leading_digits(&unit, prime);
        let Some(leading) = leading_root(valuation, digits, prime) else {
            let reason = match p {
                _ if valuation % 2 == 1 => format!("its valuation, {valuation}, is odd"),
                2 => format!("its odd part is {digits} modulo 8, not 1"),
                _ => format!("its leading digit, {digits}, is not a square modulo {p}"),
            };
            return Err(Error::NoRoot { what: format!("the radicand {}", excerpt(&radicand)), p, reason });
        };
        let known = if p == 2 { 2 } else { 1 };
        Ok(Self { prime: prime.clone(), radicand, valuation: valuation / 2, unit, unit_root: leading.into(), known })
    }

    /// Whether `new` would succeed. It spares the decimal digits of an error.
    pub fn exists(radicand: &BigInt, prime: &Prime) -> bool {
        let (valuation, digits) = if prime.get() != 2
            && let Some((valuation, unit)) = prime.split_low_digits(radicand)
        {
            (valuation.into(), unit % prime.get())
        } else {
            let (valuation, unit) = prime.split(radicand);
            (valuation, leading_digits(&unit, prime))
        };
        leading_root(valuation, digits, prime).is_some()
    }

    /// The root modulo p^precision.
    pub fn residue(&mut self, precision: u64) -> BigInt {
        let Some(precision @ 1..) = precision.checked_sub(self.valuation) else { return BigInt::ZERO };
        self.lift(precision);
        modulo(&self.unit_root, &self.prime.power(precision)) * self.prime.power(self.valuation)
    }

    /// An integer with the root's leading digits: one of them, or two for p = 2.
    pub fn leading(&self) -> u64 {
        if self.prime.get() == 2 { 1 } else { self.prime.reduce(&self.unit_root) }
    }

    /// The root modulo a power of p that fits a word, and the exponent of that power.
    pub fn word(&mut self) -> (i64, u32) {
        // Those digits depend only on as many of the unit, or on one more for p = 2.
        let precision = (1u64 << 60).ilog(self.prime.get()).max(1);
        let short = modulo_word(&self.unit, self.prime.get().pow(precision)) as i64;
        match ShortRoot::new(short, &self.prime).filter(|_| self.valuation < precision.into()) {
            Some(root) => root.lift_long(self.valuation as u32, precision, &self.prime),
            None => (self.residue(precision.into()).to_i64().unwrap_or_default(), precision),
        }
    }

    /// Newton's method. Halving costs a digit when p = 2.
    fn lift(&mut self, precision: u64) {
        if precision <= self.known {
            return;
        }
        let is_two = self.prime.get() == 2;
        self.lift((precision + u64::from(is_two)).div_ceil(2));
        let modulus = self.prime.power(precision);
        let mut error = modulo(&(&self.unit - multiply(&self.unit_root, &self.unit_root)), &(&modulus * 2u8));
        self.known = precision;
        if error.is_zero() {
            return;
        }
        if error.is_odd() {
            error += &modulus;
        }
        // The error has half the digits zero, so half of the inverse is enough.
        let correction = multiply(&(error / 2), &self.prime.inverse(&self.unit_root, precision / 2 + 1));
        self.unit_root = balanced(&(&self.unit_root + correction), &modulus);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_digits_in_a_word_are_those_of_newtons_method_at_every_valuation() {
        for p in [2, 3, 5, 97, 65_537, 1_000_000_007, (1 << 61) - 1] {
            let prime = Prime::new(p).unwrap();
            for (exponent, offset) in (0..140).flat_map(|exponent| (-9..9).map(move |offset| (exponent, offset))) {
                let unit: BigInt = (BigInt::from(11).pow(40) + offset) * if offset % 3 == 0 { -1 } else { 1 };
                if prime.reduce(&unit) == 0 {
                    continue;
                }
                let radicand = &unit * prime.power(exponent);
                assert_eq!(prime.split(&radicand), (exponent, unit.clone()));
                let is_square =
                    if p == 2 { low_word(&unit) % 8 == 1 } else { prime.field().sqrt(prime.reduce(&unit)).is_some() };
                assert_eq!(Radical::exists(&radicand, &prime), is_square && exponent % 2 == 0);
                let Ok(mut radical) = Radical::new(radicand, &prime) else { continue };
                let (value, precision) = radical.word();
                assert!(precision >= (1u64 << 56).ilog(p).max(1), "{p}^{exponent}");
                let error = radical.residue(precision.into()) - value;
                assert!((error % prime.power(precision.into())).is_zero(), "{p}^{exponent}·{unit}");
            }
        }
    }
}
