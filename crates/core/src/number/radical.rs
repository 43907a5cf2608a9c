//! The p-adic square root of an integer, to any precision.

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, ToPrimitive};

use crate::arithmetic::prime::Prime;
use crate::error::{Error, Result, excerpt};

/// The principal root of a non-zero integer, with the digits found so far.
#[derive(Clone, Debug)]
pub(crate) struct Radical {
    prime: Prime,
    pub radicand: BigInt,
    /// The root is p^valuation times the root of `unit`.
    pub valuation: u64,
    pub unit: BigInt,
    unit_root: BigInt,
    known_digits: u64,
}

impl Radical {
    pub fn new(radicand: BigInt, prime: &Prime) -> Result<Self> {
        let p = prime.get();
        let (valuation, unit) = prime.split(&radicand);
        let no_root = |reason| Error::NoRoot { what: format!("the radicand {}", excerpt(&radicand)), p, reason };
        if valuation % 2 == 1 {
            return Err(no_root(format!("its valuation, {valuation}, is odd")));
        }
        let (leading, known_digits) = if p == 2 {
            let residue = unit.mod_floor(&8.into());
            if !residue.is_one() {
                return Err(no_root(format!("its odd part is {residue} modulo 8, not 1")));
            }
            (1, 2)
        } else {
            let digit = prime.reduce(&unit);
            let root = prime.field().sqrt(digit);
            (root.ok_or_else(|| no_root(format!("its leading digit, {digit}, is not a square modulo {p}")))?, 1)
        };
        Ok(Self {
            prime: prime.clone(),
            radicand,
            valuation: valuation / 2,
            unit,
            unit_root: leading.into(),
            known_digits,
        })
    }

    /// The root modulo p^digits.
    pub fn residue(&mut self, digits: u64) -> BigInt {
        let Some(digits @ 1..) = digits.checked_sub(self.valuation) else { return BigInt::ZERO };
        self.lift(digits);
        self.unit_root.mod_floor(&self.prime.power(digits)) * self.prime.power(self.valuation)
    }

    /// An integer with the root's leading digits: one of them, or two for p = 2.
    pub fn leading(&self) -> u64 {
        if self.prime.get() == 2 { 1 } else { self.prime.reduce(&self.unit_root) }
    }

    /// The root modulo the largest power of p below 2^60, and the exponent of that power.
    pub fn word(&mut self) -> (i64, u32) {
        let digits = (1u64 << 60).ilog(self.prime.get());
        (self.residue(digits.into()).to_i64().unwrap_or_default(), digits)
    }

    /// Newton's method. Halving costs a digit when p = 2.
    fn lift(&mut self, digits: u64) {
        if digits <= self.known_digits {
            return;
        }
        let is_two = self.prime.get() == 2;
        self.lift((digits + u64::from(is_two)).div_ceil(2));
        let modulus = self.prime.power(digits);
        let mut error = (&self.unit - &self.unit_root * &self.unit_root) % (&modulus * 2u8);
        if error.is_odd() {
            error += &modulus;
        }
        let correction: BigInt = error / 2 * self.prime.inverse(&self.unit_root, digits);
        self.unit_root = (&self.unit_root + correction).mod_floor(&modulus);
        self.known_digits = digits;
    }
}
