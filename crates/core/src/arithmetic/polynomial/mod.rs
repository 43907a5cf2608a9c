//! Polynomials with integer coefficients.

mod factor;
mod modular;
mod roots;

use std::fmt;

use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{One, Signed, Zero};

pub(crate) use self::factor::irreducible_factors;
pub(crate) use self::roots::{Disc, isolate_roots};
use crate::arithmetic::integer::{divide, gcd, multiply};
use crate::arithmetic::prime::Prime;

/// Coefficients from the constant term up, the last one not zero.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Polynomial(Vec<BigInt>);

impl FromIterator<BigInt> for Polynomial {
    fn from_iter<I: IntoIterator<Item = BigInt>>(coefficients: I) -> Self {
        let mut coefficients: Vec<_> = coefficients.into_iter().collect();
        while coefficients.last().is_some_and(BigInt::is_zero) {
            coefficients.pop();
        }
        Self(coefficients)
    }
}

impl Polynomial {
    pub fn constant(value: BigInt) -> Self {
        Self::from_iter([value])
    }

    pub fn coefficients(&self) -> &[BigInt] {
        &self.0
    }

    pub fn coefficient(&self, power: usize) -> BigInt {
        self.0.get(power).cloned().unwrap_or_default()
    }

    pub fn leading(&self) -> BigInt {
        self.coefficient(self.degree())
    }

    /// The degree, taken as 0 for the zero polynomial.
    pub fn degree(&self) -> usize {
        self.0.len().saturating_sub(1)
    }

    pub fn bits(&self) -> u64 {
        self.0.iter().map(BigInt::bits).max().unwrap_or(0)
    }

    pub fn map(&self, function: impl FnMut(&BigInt) -> BigInt) -> Self {
        self.0.iter().map(function).collect()
    }

    pub fn add(&self, other: &Self) -> Self {
        (0..self.0.len().max(other.0.len())).map(|i| self.coefficient(i) + other.coefficient(i)).collect()
    }

    pub fn sub(&self, other: &Self) -> Self {
        self.add(&other.map(|c| -c))
    }

    pub fn mul(&self, other: &Self) -> Self {
        let mut product = vec![BigInt::ZERO; self.0.len() + other.0.len()];
        for (i, left) in self.0.iter().enumerate() {
            for (sum, right) in product[i..].iter_mut().zip(&other.0) {
                *sum += left * right;
            }
        }
        product.into_iter().collect()
    }

    /// Quotient and remainder by a non-zero divisor. The remainder is zero exactly when it divides over Z.
    pub fn div_rem(&self, divisor: &Self) -> (Self, Self) {
        let (degree, leading) = (divisor.degree(), divisor.leading());
        let mut remainder = self.0.clone();
        let mut quotient = vec![BigInt::ZERO; remainder.len().saturating_sub(degree)];
        for (shift, digit) in quotient.iter_mut().enumerate().rev() {
            *digit = &remainder[shift + degree] / &leading;
            for (rest, coefficient) in remainder[shift..].iter_mut().zip(&divisor.0) {
                *rest -= &*digit * coefficient;
            }
        }
        (quotient.into_iter().collect(), remainder.into_iter().collect())
    }

    pub fn divide_exactly(&self, divisor: &Self) -> Option<Self> {
        let (quotient, remainder) = self.div_rem(divisor);
        remainder.0.is_empty().then_some(quotient)
    }

    pub fn reduce(&self, modulus: &BigInt) -> Self {
        self.map(|c| c.mod_floor(modulus))
    }

    pub fn derivative(&self) -> Self {
        self.0.iter().enumerate().skip(1).map(|(power, c)| c * power).collect()
    }

    /// wⁿ·f(u/w).
    pub fn homogeneous(&self, u: &BigInt, w: &BigInt) -> BigInt {
        let start = (BigInt::ZERO, BigInt::one());
        self.0
            .iter()
            .rev()
            .fold(start, |(sum, scale), c| (multiply(&sum, u) + multiply(c, &scale), multiply(&scale, w)))
            .0
    }

    /// The multiple with coprime coefficients and a positive leading one.
    pub fn primitive(&self) -> Self {
        self.without_content(BigInt::ZERO)
    }

    /// `primitive`, much faster when the content is known to divide a short `multiple`.
    fn without_content(&self, multiple: BigInt) -> Self {
        let content = self.0.iter().fold(multiple, |content, c| gcd(&content, c)) * self.leading().signum();
        if content.is_one() { self.clone() } else { self.map(|c| c / &content) }
    }

    /// The primitive multiple of f(slope·x + offset), for primitive f and a non-zero slope.
    pub fn substitute(&self, slope: &BigRational, offset: &BigRational) -> Self {
        let denominator = slope.denom() * offset.denom();
        let line = Self::from_iter([offset.numer() * slope.denom(), slope.numer() * offset.denom()]);
        let mut scale = BigInt::one();
        let mut result = Self(Vec::new());
        for c in self.0.iter().rev() {
            result = result.mul(&line).add(&Self::constant(c * &scale));
            scale *= &denominator;
        }
        // The content divides the n-th power of the substitution's determinant.
        result.without_content(num_traits::pow(line.leading() * denominator, self.degree()))
    }

    /// (cx + d)ⁿ·f((ax + b)/(cx + d)), for an n that is at least the degree.
    pub fn compose(&self, degree: usize, [top, bottom]: [[&BigInt; 2]; 2]) -> Self {
        let times_line = |f: &mut Vec<BigInt>, [slope, offset]: [&BigInt; 2]| {
            let mut carry = BigInt::ZERO;
            for c in f.iter_mut() {
                let raised = multiply(c, slope);
                *c = multiply(c, offset) + std::mem::replace(&mut carry, raised);
            }
            f.push(carry);
        };
        let (mut sum, mut power) = (vec![self.coefficient(degree)], vec![BigInt::one()]);
        for index in (0..degree).rev() {
            times_line(&mut sum, top);
            times_line(&mut power, bottom);
            if let Some(c) = self.0.get(index) {
                sum.iter_mut().zip(&power).for_each(|(sum, factor)| *sum += multiply(c, factor));
            }
        }
        sum.into_iter().collect()
    }

    pub fn without_powers_of(&self, prime: &Prime) -> Self {
        // Each coefficient matters only modulo the content so far.
        let mut content = None;
        for c in self.0.iter().filter(|c| !c.is_zero()) {
            let rest = content.as_ref().map_or_else(|| c.clone(), |content| divide(c, content).1);
            if !rest.is_zero() {
                content = Some(prime.power(prime.split(&rest).0));
            }
        }
        content
            .filter(|content| !content.is_one())
            .map_or_else(|| self.clone(), |content| self.map(|c| divide(c, &content).0))
    }

    pub fn with_positive_leading(self) -> Self {
        if self.leading().is_negative() { self.map(|c| -c) } else { self }
    }

    /// The primitive polynomial of the reciprocal roots, for primitive f.
    pub fn reversed(&self) -> Self {
        self.0.iter().rev().cloned().collect::<Self>().without_content(BigInt::one())
    }
}

impl fmt::Display for Polynomial {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (power, c) in self.0.iter().enumerate().rev().filter(|(_, c)| !c.is_zero()) {
            if c.is_negative() {
                f.write_str("-")?;
            } else if power < self.degree() {
                f.write_str("+")?;
            }
            match (power, c.magnitude().is_one()) {
                (0, _) => write!(f, "{}", c.abs())?,
                (_, true) => f.write_str("x")?,
                _ => write!(f, "{}*x", c.abs())?,
            }
            if power > 1 {
                write!(f, "^{power}")?;
            }
        }
        Ok(())
    }
}
