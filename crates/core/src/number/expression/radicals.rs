//! Arithmetic on square roots that need not be in Q_p, for a number that may be: √2·√3 is in Q₅.
//!
//! The roots generate a field Q(√r₁, …, √rₖ), with the products of the generators as a basis. Only the final value
//! is placed in Q_p. There a root that Q_p has keeps its usual value, and the others in a product become the one
//! root of their radicands' product, with a minus sign for each pair of negative radicands.

use num_bigint::BigInt;
use num_traits::{One, Signed, Zero};

use crate::arithmetic::integer::{exact_sqrt, gcd, multiply};
use crate::arithmetic::prime::Prime;
use crate::error::{Error, Result, excerpt};
use crate::number::Number;

/// A product in the field takes 4^generators products of integers.
const MOST_GENERATORS: usize = 5;

/// Σ numerators\[m\]·(the generators in the bits of m), over a positive denominator.
#[derive(Clone)]
pub(super) struct Combination {
    numerators: Vec<BigInt>,
    denominator: BigInt,
}

impl Combination {
    pub fn rational(numerator: BigInt, denominator: BigInt) -> Self {
        Self::monomial(0, numerator, denominator)
    }

    fn monomial(monomial: usize, numerator: BigInt, denominator: BigInt) -> Self {
        let mut numerators = vec![BigInt::ZERO; 1 << MOST_GENERATORS];
        numerators[monomial] = numerator;
        Self::reduced(numerators, denominator)
    }

    fn reduced(numerators: Vec<BigInt>, denominator: BigInt) -> Self {
        let common = numerators.iter().fold(denominator.abs(), |common, n| gcd(&common, n)) * denominator.signum();
        Self { numerators: numerators.into_iter().map(|n| n / &common).collect(), denominator: denominator / common }
    }

    pub fn terms(&self) -> impl Iterator<Item = (usize, &BigInt)> {
        self.numerators.iter().enumerate().filter(|(_, numerator)| !numerator.is_zero())
    }

    pub fn bits(&self) -> u64 {
        self.numerators.iter().map(BigInt::bits).fold(self.denominator.bits(), u64::max)
    }

    pub fn to_rational(&self) -> Option<(BigInt, BigInt)> {
        self.terms().all(|(monomial, _)| monomial == 0).then(|| (self.numerators[0].clone(), self.denominator.clone()))
    }

    pub fn add(&self, other: &Self) -> Self {
        let pairs = self.numerators.iter().zip(&other.numerators);
        let numerators = pairs.map(|(left, right)| left * &other.denominator + right * &self.denominator);
        Self::reduced(numerators.collect(), &self.denominator * &other.denominator)
    }

    /// The image under √r ↦ −√r, for one generator.
    pub fn conjugate(&self, generator: usize) -> Self {
        let signed = |(monomial, n): (usize, &BigInt)| if monomial >> generator & 1 == 1 { -n } else { n.clone() };
        Self { numerators: self.numerators.iter().enumerate().map(signed).collect(), ..self.clone() }
    }

    /// The last generator that it involves.
    pub fn last_generator(&self) -> Option<usize> {
        self.terms().last().and_then(|(monomial, _)| monomial.checked_ilog2()).map(|generator| generator as usize)
    }
}

pub(super) struct Field<'a> {
    /// No product of these is a square.
    radicands: Vec<BigInt>,
    /// Without one, every root has its real or complex value.
    prime: Option<&'a Prime>,
}

impl<'a> Field<'a> {
    pub fn new(prime: Option<&'a Prime>) -> Self {
        Self { radicands: Vec::new(), prime }
    }

    pub fn bits(&self) -> u64 {
        self.radicands.iter().map(BigInt::bits).sum()
    }

    fn radicands_of(&self, monomial: usize) -> impl Iterator<Item = &BigInt> + Clone {
        self.radicands.iter().enumerate().filter(move |(bit, _)| monomial >> bit & 1 == 1).map(|(_, r)| r)
    }

    pub fn multiply(&self, left: &Combination, right: &Combination) -> Combination {
        let mut numerators = vec![BigInt::ZERO; left.numerators.len()];
        for ((m, a), (n, b)) in left.terms().flat_map(|term| right.terms().map(move |other| (term, other))) {
            numerators[m ^ n] +=
                self.radicands_of(m & n).fold(multiply(a, b), |product, radicand| multiply(&product, radicand));
        }
        Combination::reduced(numerators, multiply(&left.denominator, &right.denominator))
    }

    /// √(numerator/denominator), for a fraction in lowest terms.
    pub fn sqrt(&mut self, numerator: BigInt, denominator: BigInt) -> Result<Combination> {
        let radicand = &numerator * &denominator;
        // The leading digit of a fraction's root is not that of √(ac)/c.
        let root = self.prime.and_then(|prime| {
            let root = Number::rational(numerator, denominator.clone(), prime).and_then(|number| number.sqrt()).ok()?;
            let scaled = root.mul(&Number::integer(denominator.clone(), prime)).ok()?;
            Some(scaled == Number::square_root(radicand.clone(), prime).ok()?)
        });
        let scale = Combination::rational(if root == Some(false) { -1 } else { 1 }.into(), denominator);
        self.integer_sqrt(radicand).map(|root| self.multiply(&root, &scale))
    }

    fn integer_sqrt(&mut self, radicand: BigInt) -> Result<Combination> {
        let dependence = (0..1 << self.radicands.len()).find_map(|monomial| {
            let product: BigInt = self.radicands_of(monomial).product();
            Some((monomial, exact_sqrt(&(&product * &radicand))?, product))
        });
        let Some((monomial, root, product)) = dependence else {
            if self.radicands.len() == MOST_GENERATORS {
                return Err(Error::TwoRadicals(excerpt(&self.radicands[0]), excerpt(&radicand)));
            }
            self.radicands.push(radicand);
            return Ok(Combination::monomial(1 << (self.radicands.len() - 1), BigInt::one(), BigInt::one()));
        };
        // It is ±root/product times the monomial. Multiplied by the monomial's roots outside Q_p, both can be placed.
        let prime = self.prime.map_or_else(|| Prime::new(3), |prime| Ok(prime.clone()))?;
        let (outside, inside): (Vec<_>, Vec<_>) = self.radicands_of(monomial).partition(|r| !self.has_root(r));
        let wanted = self.place_product(outside.iter().copied().chain([&radicand]), &prime)?;
        let scale = Number::rational(outside.iter().copied().product::<BigInt>() * &root, product.clone(), &prime)?;
        let is_right = self.place_product(inside.into_iter(), &prime)?.mul(&scale)? == wanted;
        Ok(Combination::monomial(monomial, if is_right { root } else { -root }, product))
    }

    fn has_root(&self, radicand: &BigInt) -> bool {
        self.prime.is_some_and(|prime| Number::square_root(radicand.clone(), prime).is_ok())
    }

    fn place_product<'r>(&self, radicands: impl Iterator<Item = &'r BigInt>, prime: &Prime) -> Result<Number> {
        let (inside, outside): (Vec<_>, Vec<_>) = radicands.partition(|radicand| self.has_root(radicand));
        let negative_pairs = outside.iter().filter(|radicand| radicand.is_negative()).count() / 2;
        let root = Number::square_root(outside.into_iter().product(), prime)?;
        let signed = if negative_pairs % 2 == 1 { root.neg()? } else { root };
        inside.into_iter().try_fold(signed, |product, r| product.mul(&Number::square_root(r.clone(), prime)?))
    }

    /// The value in Q_p.
    pub fn place(&self, value: &Combination, prime: &Prime) -> Result<Number> {
        let place_term = |(monomial, numerator): (usize, &BigInt)| {
            let coefficient = Number::rational(numerator.clone(), value.denominator.clone(), prime)?;
            self.place_product(self.radicands_of(monomial), prime)?.mul(&coefficient)
        };
        // A term outside Q_p is the graver fault, so all are placed before any are added.
        let terms = value.terms().map(place_term).collect::<Result<Vec<_>>>()?;
        terms.iter().try_fold(Number::integer(BigInt::ZERO, prime), |sum, term| sum.add(term))
    }
}
