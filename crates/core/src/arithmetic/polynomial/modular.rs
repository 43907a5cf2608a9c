//! Polynomials modulo a prime: Euclid's algorithm, and factoring by Cantor and Zassenhaus.

use num_bigint::{BigInt, BigUint};

use super::Polynomial;
use crate::arithmetic::field::Field;
use crate::arithmetic::prime::Prime;

/// Residues from the constant term up, the last one not zero.
pub(super) type Residues = Vec<u64>;

pub(super) fn lift(residues: &[u64]) -> Polynomial {
    residues.iter().map(|&c| BigInt::from(c)).collect()
}

fn trimmed(mut residues: Residues) -> Residues {
    while residues.last() == Some(&0) {
        residues.pop();
    }
    residues
}

/// The ring F_p\[x\].
pub(super) struct Ring {
    pub prime: Prime,
    field: Field,
}

impl Ring {
    pub fn new(prime: &Prime) -> Self {
        Self { prime: prime.clone(), field: prime.field() }
    }

    pub fn reduce(&self, polynomial: &Polynomial) -> Residues {
        trimmed(polynomial.coefficients().iter().map(|c| self.prime.reduce(c)).collect())
    }

    fn sub(&self, left: &[u64], right: &[u64]) -> Residues {
        let at = |side: &[u64], i| side.get(i).copied().unwrap_or(0);
        trimmed((0..left.len().max(right.len())).map(|i| self.field.sub(at(left, i), at(right, i))).collect())
    }

    pub fn mul(&self, left: &[u64], right: &[u64]) -> Residues {
        let mut product = vec![0; left.len() + right.len()];
        for (i, &a) in left.iter().enumerate() {
            for (sum, &b) in product[i..].iter_mut().zip(right) {
                *sum = self.field.add(*sum, self.field.mul(a, b));
            }
        }
        trimmed(product)
    }

    /// The constant that makes a non-zero polynomial monic.
    fn normaliser(&self, f: &[u64]) -> u64 {
        f.last().map_or(0, |&leading| self.field.inverse(leading))
    }

    pub fn monic(&self, f: &[u64]) -> Residues {
        self.mul(f, &[self.normaliser(f)])
    }

    pub fn div_rem(&self, dividend: &[u64], divisor: &[u64]) -> (Residues, Residues) {
        let (degree, normaliser) = (divisor.len() - 1, self.normaliser(divisor));
        let mut remainder = dividend.to_vec();
        let mut quotient = vec![0; dividend.len().saturating_sub(degree)];
        for (shift, digit) in quotient.iter_mut().enumerate().rev() {
            *digit = self.field.mul(remainder[shift + degree], normaliser);
            for (rest, &c) in remainder[shift..].iter_mut().zip(divisor) {
                *rest = self.field.sub(*rest, self.field.mul(*digit, c));
            }
        }
        (quotient, trimmed(remainder))
    }

    /// The monic gcd g, and s with s·a ≡ g modulo b.
    pub fn extended_gcd(&self, a: &[u64], b: &[u64]) -> (Residues, Residues) {
        let (mut a, mut b, mut s, mut t) = (a.to_vec(), b.to_vec(), vec![1], vec![]);
        while !b.is_empty() {
            let (quotient, remainder) = self.div_rem(&a, &b);
            let next = self.sub(&s, &self.mul(&quotient, &t));
            (a, b, s, t) = (b, remainder, t, next);
        }
        (self.monic(&a), self.mul(&s, &[self.normaliser(&a)]))
    }

    pub fn gcd(&self, a: &[u64], b: &[u64]) -> Residues {
        self.extended_gcd(a, b).0
    }

    fn pow(&self, base: &[u64], exponent: &BigUint, modulus: &[u64]) -> Residues {
        let mul = |a: &[u64], b: &[u64]| self.div_rem(&self.mul(a, b), modulus).1;
        (0..exponent.bits()).rev().fold(vec![1], |power, bit| {
            let square = mul(&power, &power);
            if exponent.bit(bit) { mul(&square, base) } else { square }
        })
    }

    /// The distinct roots of a non-zero polynomial.
    pub fn roots(&self, f: &[u64]) -> Vec<u64> {
        let p = self.prime.get();
        if p == 2 {
            return (0..2).filter(|&r| self.div_rem(f, &[r, 1]).1.is_empty()).collect();
        }
        let linear_part = self.gcd(f, &self.sub(&self.pow(&[0, 1], &p.into(), f), &[0, 1]));
        self.split(linear_part, 1).iter().map(|factor| self.field.sub(0, factor[0])).collect()
    }

    /// The monic irreducible factors of a squarefree polynomial, for odd p.
    pub fn factors(&self, f: &[u64]) -> Vec<Residues> {
        let (mut rest, mut frobenius, mut factors) = (self.monic(f), vec![0, 1], Vec::new());
        let mut degree = 0;
        while rest.len() > 1 {
            degree += 1;
            frobenius = self.pow(&frobenius, &self.prime.get().into(), &rest);
            let part = self.gcd(&rest, &self.sub(&frobenius, &[0, 1]));
            rest = self.div_rem(&rest, &part).0;
            factors.extend(self.split(part, degree));
        }
        factors
    }

    /// Splits a monic product of distinct irreducibles of one degree. The seed affects only the time.
    fn split(&self, product: Residues, degree: u32) -> Vec<Residues> {
        let exponent = BigUint::from(self.prime.get()).pow(degree) / 2u8;
        let mut seed = 1u64;
        let mut random = || {
            seed = seed.wrapping_mul(0x5851_F42D_4C95_7F2D).wrapping_add(1);
            ((u128::from(seed) * u128::from(self.prime.get())) >> 64) as u64
        };
        let (mut pending, mut factors) = (vec![product], Vec::new());
        while let Some(part) = pending.pop() {
            if part.len() == degree as usize + 1 {
                factors.push(part);
            } else if part.len() > 1 {
                let probe = trimmed((1..part.len()).map(|_| random()).collect());
                let half = self.gcd(&part, &self.sub(&self.pow(&probe, &exponent, &part), &[1]));
                pending.extend([self.div_rem(&part, &half).0, half]);
            }
        }
        factors
    }
}
