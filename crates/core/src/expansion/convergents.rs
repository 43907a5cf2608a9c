//! The convergents of an expansion, one after another.

use num_bigint::BigInt;
use num_traits::{One, Zero};

use super::Expansion;
use super::steps::{Steps, Terms};
use crate::arithmetic::integer::multiply;
use crate::error::Result;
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

impl Terms {
    /// The convergents of the terms to come, as a fraction of their own.
    pub fn convergents(self) -> Convergents {
        let last = Convergent { prime: self.prime().clone(), scaled: [BigInt::one(), BigInt::ZERO], exponent: 0 };
        Convergents { terms: self, last, before: [BigInt::ZERO, BigInt::one()] }
    }
}

impl Iterator for Convergents {
    type Item = Convergent;

    fn next(&mut self) -> Option<Convergent> {
        let term = self.terms.next()?;
        let (c, scale) = term.quotient.into_raw();
        for (last, before) in self.last.scaled.iter_mut().zip(&mut self.before) {
            let next = multiply(&c, last) + multiply(&scale, before);
            *before = std::mem::replace(last, next) * (&scale * &term.numerator);
        }
        self.last.exponent += self.last.prime.split(&scale).0;
        Some(self.last.clone())
    }
}

impl Expansion {
    /// The convergent of each term, with v(α − Aₙ/Bₙ). That is `None` if Bₙ = 0, or if they agree as far as α is known.
    ///
    /// No root is lifted to find it, since Bₙα − Aₙ = ±a₁⋯aₙ₊₁/(α₁⋯αₙ₊₁).
    ///
    /// ```
    /// use padic_cf_core::{Expansion, Number, Prime};
    /// let expansion = Expansion::new(&Number::parse("973/234", &Prime::new(5)?)?, &"alg6".parse()?, 100)?;
    /// let errors: Vec<_> = expansion.approximations()?.map(|(_, error)| error).collect();
    /// assert_eq!((errors.len(), errors[3]), (4, None));
    /// # Ok::<(), padic_cf_core::Error>(())
    /// ```
    pub fn approximations(&self) -> Result<impl Iterator<Item = (Convergent, Option<i64>)>> {
        self.approximations_up_to(self.term_count())
    }

    /// The same for the first `count` terms, which may go on past one period or past the cap.
    pub fn approximations_up_to(&self, count: u64) -> Result<impl Iterator<Item = (Convergent, Option<i64>)>> {
        let (prime, mut steps) = (self.number.prime(), Steps::new(&self.number, &self.algorithm)?);
        let (mut above, mut gained) = (steps.next().map(|step| step.term.numerator), Some(0));
        Ok(Terms::up_to(count, &self.number, &self.algorithm).convergents().map(move |convergent| {
            let step = steps.next();
            let sizes = above.as_ref().zip(step.as_ref().and_then(|step| step.valuation));
            gained = gained.zip(sizes).map(|(sum, (above, size))| sum + prime.split(above).0 as i64 - size);
            above = step.map(|step| step.term.numerator);
            let error = match (gained, &convergent.scaled[1]) {
                (_, scaled) if scaled.is_zero() => None,
                (Some(gained), scaled) => Some(gained + convergent.exponent as i64 - prime.split(scaled).0 as i64),
                // The last of a finite expansion, or of a number whose digits run out.
                (None, _) => convergent.value().and_then(|value| self.number.agreement(&value).ok()?),
            };
            (convergent, error)
        }))
    }
}
