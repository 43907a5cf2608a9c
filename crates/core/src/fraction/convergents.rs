//! The convergents Aₙ/Bₙ.

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Signed, Zero};

use crate::arithmetic::integer::round_div;
use crate::arithmetic::prime::Prime;
use crate::expansion::steps::Terms;

/// Aₙ and Bₙ, with Aₙ = bₙAₙ₋₁ + aₙAₙ₋₂ and Bₙ likewise, where aₙ is the partial numerator above bₙ.
#[derive(Clone, Debug)]
pub struct Convergent {
    prime: Prime,
    /// Aₙ and Bₙ times p^exponent.
    scaled: [BigInt; 2],
    exponent: u64,
}

impl Convergent {
    /// Aₙ.
    pub fn numerator(&self) -> BigRational {
        self.prime.over_power(&self.scaled[0], self.exponent)
    }

    /// Bₙ.
    pub fn denominator(&self) -> BigRational {
        self.prime.over_power(&self.scaled[1], self.exponent)
    }

    /// Aₙ/Bₙ in lowest terms, or `None` if Bₙ = 0.
    pub fn value(&self) -> Option<BigRational> {
        let [a, b] = &self.scaled;
        if a.is_zero() || b.is_zero() {
            return a.is_zero().then(BigRational::zero);
        }
        // By the determinant identity, they can share no prime but p.
        let common = self.prime.power(self.prime.split(a).0.min(self.prime.split(b).0)) * b.signum();
        Some(BigRational::new_raw(a / &common, b / &common))
    }
}

/// The convergents of an expansion, from [`Terms::convergents`]. The n-th costs time linear in n.
///
/// ```
/// use padic_cf_core::{Number, Prime, Terms};
/// let number = Number::parse("sqrt(19)", &Prime::new(5)?)?;
/// let value = Terms::new(&number, &"alg5".parse()?)?.convergents().nth(1).unwrap().value().unwrap();
/// assert_eq!(value.to_string(), "11/3");
/// assert_eq!(number.agreement(&value)?, Some(2));
/// # Ok::<(), padic_cf_core::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Convergents {
    terms: Terms,
    last: Convergent,
    /// aₙ₊₁·(Aₙ₋₁, Bₙ₋₁), at the scale of `last`.
    before: [BigInt; 2],
}

impl Convergents {
    pub(crate) fn new(prime: Prime, terms: Terms) -> Self {
        let last = Convergent { prime, scaled: [BigInt::one(), BigInt::ZERO], exponent: 0 };
        Self { terms, last, before: [BigInt::ZERO, BigInt::one()] }
    }
}

impl Iterator for Convergents {
    type Item = Convergent;

    fn next(&mut self) -> Option<Convergent> {
        let term = self.terms.next()?;
        let (c, scale) = term.quotient.into_raw();
        for (last, before) in self.last.scaled.iter_mut().zip(&mut self.before) {
            let next = &c * &*last + &scale * &*before;
            *before = std::mem::replace(last, next) * (&scale * &term.numerator);
        }
        self.last.exponent += self.last.prime.split(&scale).0;
        Some(self.last.clone())
    }
}

/// A rational as a decimal, rounded exactly to `places` places, halves away from zero.
///
/// ```
/// use padic_cf_core::{BigRational, decimal};
/// assert_eq!(decimal(&BigRational::new((-2).into(), 3.into()), 3), "-0.667");
/// ```
pub fn decimal(value: &BigRational, places: u8) -> String {
    let rounded = round_div(&(value.numer() * BigInt::from(10).pow(places.into())), value.denom());
    let mut text = format!("{:0>width$}", rounded.magnitude(), width = usize::from(places) + 1);
    if places > 0 {
        text.insert(text.len() - usize::from(places), '.');
    }
    if rounded.is_negative() { format!("-{text}") } else { text }
}
