//! Numbers (a + b√d)/c, rationals included, and their arithmetic.

use std::fmt;

use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{One, Signed, Zero};

use super::Radical;
use crate::arithmetic::integer::{divide, exact_sqrt, gcd, multiply};
use crate::arithmetic::prime::Prime;
use crate::error::{Error, Result, excerpt};

/// (a + b√d)/c with c > 0. Either b = d = 0, or d is a non-square with a root in Q_p.
///
/// Long values are not kept in lowest terms: the gcd would cost more than their expansion.
#[derive(Clone, Debug)]
pub(crate) struct Surd {
    pub a: BigInt,
    pub b: BigInt,
    pub c: BigInt,
    pub d: BigInt,
    /// Whether √d as a real number is the negative root. Only an algorithm that aims at the real value cares.
    pub is_mirrored: bool,
    /// Whether it is known to be in lowest terms.
    is_reduced: bool,
}

/// α = (P + √D)/Q with QR = D − P².
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Form<I = BigInt> {
    pub P: I,
    pub Q: I,
    pub R: I,
}

impl Form {
    pub fn radicand(&self) -> BigInt {
        multiply(&self.P, &self.P) + multiply(&self.Q, &self.R)
    }
}

/// The length in bits up to which results are put in lowest terms at once.
const CHEAP_GCD_BITS: u64 = 4096;

impl Surd {
    /// `c` must not be zero.
    pub fn new(a: BigInt, b: BigInt, c: BigInt, d: BigInt) -> Self {
        let d = if b.is_zero() { BigInt::ZERO } else { d };
        let (a, b, c) = if c.is_negative() { (-a, -b, -c) } else { (a, b, c) };
        let surd = Self { a, b, c, d, is_mirrored: false, is_reduced: false };
        if surd.c.bits() <= CHEAP_GCD_BITS { surd.reduced() } else { surd }
    }

    pub fn mirrored(self, is_mirrored: bool) -> Self {
        Self { is_mirrored: is_mirrored && !self.is_rational(), ..self }
    }

    /// The same number in Q_p and in R, over a radical that is positive in R, as a written one is.
    pub fn with_positive_root(self, prime: &Prime) -> Self {
        if !self.is_mirrored {
            return self;
        }
        // Since k is −1 modulo p, or modulo 4, the principal root of k²d is −k√d.
        let k = BigInt::from(if prime.get() == 2 { 3 } else { prime.get() - 1 });
        Self::new(self.a * &k, -self.b, self.c * &k, self.d * &k * &k)
    }

    pub fn conjugate(&self) -> Self {
        Self { b: -&self.b, ..self.clone() }
    }

    /// Whether, as real numbers, it is above its conjugate.
    pub fn is_above_conjugate(&self) -> bool {
        self.b.is_positive() != self.is_mirrored
    }

    pub fn rational(numerator: BigInt, denominator: BigInt) -> Self {
        Self::new(numerator, BigInt::ZERO, denominator, BigInt::ZERO)
    }

    /// Whichever of ±b√d/c has the leading digits of a principal root.
    pub fn principal(b: BigInt, c: BigInt, radical: &Radical, prime: &Prime) -> Self {
        let leading = &b * radical.leading() * prime.inverse(&prime.split(&c).1, 2);
        let b = if prime.is_principal(&leading) { b } else { -b };
        Self::new(BigInt::ZERO, b, c, radical.radicand.clone())
    }

    pub fn reduced(self) -> Self {
        if self.is_reduced || self.c.is_one() || self.b.is_one() {
            return Self { is_reduced: true, ..self };
        }
        let common = gcd(&gcd(&self.c, &self.a), &self.b);
        self.divided(&common)
    }

    /// The same for a rational whose two parts can share no prime but p, which spares a gcd.
    pub fn reduced_at(self, prime: &Prime) -> Self {
        let common = if self.a.is_zero() {
            self.c.clone()
        } else {
            prime.power(prime.split(&self.a).0.min(prime.split(&self.c).0))
        };
        self.divided(&common)
    }

    fn divided(self, common: &BigInt) -> Self {
        let [a, b, c] = [self.a, self.b, self.c].map(|n| if common.is_one() { n } else { divide(&n, common).0 });
        Self { a, b, c, is_reduced: true, ..self }
    }

    pub fn is_rational(&self) -> bool {
        self.b.is_zero()
    }

    pub fn is_zero(&self) -> bool {
        self.a.is_zero() && self.b.is_zero()
    }

    pub fn bits(&self) -> u64 {
        self.a.bits().max(self.b.bits()).max(self.c.bits()).max(self.d.bits())
    }

    pub fn radical(&self, prime: &Prime) -> Option<Radical> {
        if self.is_rational() { None } else { Radical::new(self.d.clone(), prime).ok() }
    }

    /// c² times the norm.
    pub fn scaled_norm(&self) -> BigInt {
        multiply(&self.a, &self.a) - multiply(&multiply(&self.b, &self.b), &self.d)
    }

    /// The principal root of a rational.
    pub fn sqrt(&self, prime: &Prime) -> Result<Self> {
        if !self.is_rational() {
            return Err(Error::Unsupported(
                "sqrt takes a rational; give a nested root by its polynomial, as in root(x^4-2, a)",
            ));
        }
        let Self { a, c, .. } = self.clone().reduced();
        let radicand = &a * &c;
        if let Some(root) = exact_sqrt(&radicand) {
            return Ok(Self::rational(root, c));
        }
        let root = Self::principal(BigInt::one(), c, &Radical::new(radicand, prime)?, prime);
        let is_negated = root.b.is_negative();
        Ok(root.mirrored(is_negated))
    }

    /// `other`, written over this number's radical.
    fn align(&self, other: &Self, prime: &Prime) -> Result<Self> {
        let Some(radical) = (!other.is_rational() && self.d != other.d).then(|| self.radical(prime)).flatten() else {
            return Ok(other.clone());
        };
        let product = exact_sqrt(&(&self.d * &other.d));
        let product = product.ok_or_else(|| Error::TwoRadicals(excerpt(&self.d), excerpt(&other.d)))?;
        Ok(other.substitute(&Self::principal(product, self.d.clone(), &radical, prime)))
    }

    /// This number with √d replaced by an equal multiple of another root.
    fn substitute(&self, root: &Self) -> Self {
        Self::new(&self.a * &root.c, &self.b * &root.b, &self.c * &root.c, root.d.clone())
    }

    fn shared_radicand(&self, other: &Self) -> BigInt {
        if self.is_rational() { other.d.clone() } else { self.d.clone() }
    }

    /// That of the radical that a sum or a product is written over.
    fn shared_mirror(&self, other: &Self) -> bool {
        if self.is_rational() { other.is_mirrored } else { self.is_mirrored }
    }

    pub fn add(&self, other: &Self, prime: &Prime) -> Result<Self> {
        let other = self.align(other, prime)?;
        let sum = |ours, theirs| multiply(ours, &other.c) + multiply(theirs, &self.c);
        let (a, b, c) = (sum(&self.a, &other.a), sum(&self.b, &other.b), multiply(&self.c, &other.c));
        Ok(Self::new(a, b, c, self.shared_radicand(&other)).mirrored(self.shared_mirror(&other)))
    }

    pub fn mul(&self, other: &Self, prime: &Prime) -> Result<Self> {
        let other = match self.align(other, prime) {
            Err(Error::TwoRadicals(..)) if self.a.is_zero() && other.a.is_zero() => {
                return self.mul_roots(other, prime);
            }
            aligned => aligned?,
        };
        let d = self.shared_radicand(&other);
        let a = multiply(&self.a, &other.a) + multiply(&multiply(&self.b, &other.b), &d);
        let b = multiply(&self.a, &other.b) + multiply(&self.b, &other.a);
        Ok(Self::new(a, b, multiply(&self.c, &other.c), d).mirrored(self.shared_mirror(&other)))
    }

    /// The product of multiples of two independent roots, which is a multiple of a third.
    fn mul_roots(&self, other: &Self, prime: &Prime) -> Result<Self> {
        let leading = |surd: &Self| Radical::new(surd.d.clone(), prime).map(|radical| BigInt::from(radical.leading()));
        let sign = if prime.is_principal(&(leading(self)? * leading(other)?)) { 1 } else { -1 };
        let is_mirrored =
            self.is_mirrored ^ other.is_mirrored ^ (sign < 0) ^ (self.d.is_negative() && other.d.is_negative());
        Ok(Self::new(BigInt::ZERO, &self.b * &other.b * sign, &self.c * &other.c, &self.d * &other.d)
            .mirrored(is_mirrored))
    }

    pub fn recip(&self) -> Result<Self> {
        if self.is_zero() {
            Err(Error::DivisionByZero)
        } else if self.is_rational() {
            Ok(Self::rational(self.c.clone(), self.a.clone()))
        } else {
            Ok(Self::new(&self.a * &self.c, -&self.b * &self.c, self.scaled_norm(), self.d.clone())
                .mirrored(self.is_mirrored))
        }
    }

    /// a + b√d modulo p^digits.
    fn numerator_residue(&self, prime: &Prime, digits: u64) -> BigInt {
        &self.a + self.radical(prime).map_or(BigInt::ZERO, |mut radical| &self.b * radical.residue(digits))
    }

    pub fn valuation(&self, prime: &Prime) -> Option<i64> {
        // The numerator divides its norm, which bounds the digits to look at.
        let digits = if self.is_rational() { 0 } else { prime.split(&self.scaled_norm()).0 + 1 };
        prime.valuation(&BigRational::new_raw(self.numerator_residue(prime, digits), self.c.clone()))
    }

    pub fn truncate(&self, prime: &Prime, precision: i64) -> BigRational {
        let digits = prime.split(&self.c).0.saturating_add_signed(precision);
        prime.truncate(&self.numerator_residue(prime, digits), &self.c, precision)
    }

    /// The form of an irrational number with the least D, which is unique to it, and its radical.
    pub fn form(&self, prime: &Prime) -> Option<(Form, Radical)> {
        let radical = self.radical(prime)?;
        if self.c.is_one() && self.b.is_one() {
            let R = &self.d - multiply(&self.a, &self.a);
            return Some((Form { P: self.a.clone(), Q: BigInt::one(), R }, radical));
        }
        let (P, Q, R) = (&self.a * &self.c, &self.c * &self.c, -self.scaled_norm());
        let common = gcd(&gcd(&Q, &P), &R);
        // Qα − P is bc√d/common, and must be the principal root of D.
        let (b, c) = (&self.b * &self.c, common.clone());
        let is_principal = Self::principal(b, c, &radical, prime).b.sign() == self.b.sign();
        let common = if is_principal { common } else { -common };
        let form = Form { P: P / &common, Q: Q / &common, R: R / &common };
        let radical = Radical::new(form.radicand(), prime).ok()?;
        Some((form, radical))
    }

    /// The same number in lowest terms, with small square factors taken out of the radical.
    pub fn simplified(&self, prime: &Prime) -> Self {
        let (mut core, mut outside) = (self.d.clone(), BigInt::one());
        for factor in (2..1000u32).map(BigInt::from).chain([gcd(&self.c, &self.d)]) {
            let square = &factor * &factor;
            while !core.is_zero() && !square.is_one() && core.is_multiple_of(&square) {
                core /= &square;
                outside *= &factor;
            }
        }
        match (!self.is_rational()).then(|| Radical::new(core, prime).ok()).flatten() {
            Some(radical) => self.substitute(&Self::principal(outside, BigInt::one(), &radical, prime)).reduced(),
            None => self.clone().reduced(),
        }
    }
}

impl fmt::Display for Surd {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { a, b, c, d, .. } = self;
        let coefficient = if b.magnitude().is_one() { String::new() } else { format!("{}*", b.abs()) };
        let sign = if b.is_negative() { "-" } else { "+" };
        let root = format!("{sign}{coefficient}sqrt({d})");
        match (a.is_zero(), b.is_zero()) {
            (_, true) => write!(f, "{a}")?,
            (true, false) => f.write_str(root.trim_start_matches('+'))?,
            _ if c.is_one() => write!(f, "{a}{root}")?,
            _ => write!(f, "({a}{root})")?,
        }
        if c.is_one() { Ok(()) } else { write!(f, "/{c}") }
    }
}
