//! An irrational algebraic number: its minimal polynomial, and a p-adic disc around it.

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Zero};

use crate::arithmetic::integer::multiply;
use crate::arithmetic::polynomial::{Disc, Polynomial};
use crate::arithmetic::prime::Prime;

/// The one root of an irreducible polynomial in a disc.
///
/// The disc holds no other root even over C_p. Möbius maps keep that true, and Newton's method converges
/// from anywhere in such a disc, so digits can be had on demand and none is ever assumed.
#[derive(Clone, Debug)]
pub(crate) struct Algebraic {
    pub polynomial: Polynomial,
    disc: Disc,
    prime: Prime,
}

impl Algebraic {
    pub fn new(polynomial: Polynomial, disc: Disc, prime: &Prime) -> Self {
        Self { polynomial, disc, prime: prime.clone() }
    }

    /// Shrinks the disc until its centre is right modulo p^precision.
    fn refine(&mut self, precision: i64) {
        let isolating = self.disc.precision;
        while self.disc.precision < precision {
            let gained = self.disc.precision - isolating;
            self.disc.precision = (isolating + (2 * gained).max(1)).min(precision);
            let (u, w) = (self.disc.centre.numer(), self.disc.centre.denom());
            let slope = self.polynomial.derivative().homogeneous(u, w);
            let numerator = multiply(u, &slope) - self.polynomial.homogeneous(u, w);
            self.disc.centre = self.prime.truncate(&numerator, &(w * slope), self.disc.precision);
        }
    }

    pub fn truncate(&mut self, precision: i64) -> BigRational {
        self.refine(precision);
        self.prime.truncate(self.disc.centre.numer(), self.disc.centre.denom(), precision)
    }

    /// The valuation. Afterwards the disc does not hold zero.
    pub fn valuation(&mut self) -> i64 {
        let mut stride = 1;
        loop {
            match self.prime.valuation(&self.disc.centre) {
                Some(valuation) if valuation < self.disc.precision => return valuation,
                _ => self.refine(self.disc.precision + stride),
            }
            stride *= 2;
        }
    }

    /// Tr(α)/deg(α), not in lowest terms.
    pub fn mean_of_conjugates(&self) -> (BigInt, BigInt) {
        let degree = self.polynomial.degree();
        (-self.polynomial.coefficient(degree - 1), self.polynomial.coefficient(degree) * degree)
    }

    fn map(&self, polynomial: Polynomial, centre: &BigRational, precision: i64) -> Self {
        let centre = self.prime.truncate(centre.numer(), centre.denom(), precision);
        Self::new(polynomial, Disc { centre, precision }, &self.prime)
    }

    pub fn add(&self, term: &BigRational) -> Self {
        let polynomial = self.polynomial.substitute(&BigRational::one(), &-term);
        self.map(polynomial, &(&self.disc.centre + term), self.disc.precision)
    }

    /// The product with a non-zero rational.
    pub fn mul(&self, factor: &BigRational) -> Self {
        let polynomial = self.polynomial.substitute(&factor.recip(), &BigRational::zero());
        let precision = self.disc.precision + self.prime.valuation(factor).unwrap_or_default();
        self.map(polynomial, &(&self.disc.centre * factor), precision)
    }

    pub fn recip(mut self) -> Self {
        let valuation = self.valuation();
        self.map(self.polynomial.reversed(), &self.disc.centre.recip(), self.disc.precision - 2 * valuation)
    }

    /// A rational that is nearer to this root than to any other.
    pub fn selector(&self) -> &BigRational {
        &self.disc.centre
    }
}

impl PartialEq for Algebraic {
    /// Two isolating discs hold the same root exactly when they meet.
    fn eq(&self, other: &Self) -> bool {
        let larger = self.disc.precision.min(other.disc.precision);
        let distance = || self.prime.valuation(&(&self.disc.centre - &other.disc.centre));
        self.polynomial == other.polynomial && distance().is_none_or(|valuation| valuation >= larger)
    }
}
