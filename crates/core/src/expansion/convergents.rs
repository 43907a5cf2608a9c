//! The convergents of an expansion, one after another.

use num_bigint::BigInt;
use num_traits::One;

use super::steps::Terms;
use crate::arithmetic::prime::Prime;
use crate::fraction::convergents::Convergent;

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
