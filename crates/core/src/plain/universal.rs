//! `universal`, as `docs/universal.md` defines it.

use std::cmp::Reverse;

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{Signed, Zero};

use super::{Stop, balanced_digits};
use crate::number::Number;
use crate::number::recognition::ShortForm;

pub(super) struct Universal {
    number: Number,
    /// b₀ to bₙ₋₁.
    quotients: Vec<BigRational>,
    rho: BigRational,
    E: u64,
    K: u64,
    /// The coefficients of the guide, lowest first, after its roots have been carried through the quotients.
    guide: Option<Vec<BigRational>>,
    /// Whether that is the number's own form.
    is_own: bool,
}

/// The form whose roots are 1/(x − b), for the roots x of this one.
fn carried(mut form: Vec<BigRational>, b: &BigRational) -> Vec<BigRational> {
    for lowest in 0..form.len() {
        for i in (lowest + 1..form.len()).rev() {
            form[i - 1] = &form[i - 1] + b * &form[i];
        }
    }
    form.into_iter().rev().collect()
}

impl Universal {
    pub fn new(number: &Number) -> Self {
        let (quotients, rho) = (Vec::new(), BigRational::zero());
        Self { number: number.clone(), quotients, rho, E: 0, K: 0, guide: None, is_own: false }
    }

    /// Finds the guide of αₙ. Once that is the number's own form, the rest of the state is ρₙ modulo p, which it returns.
    pub fn observe(&mut self, alpha: &Number) -> Option<BigRational> {
        if !self.quotients.is_empty() {
            self.E += alpha.valuation()?.unsigned_abs();
        }
        let K = 1 << (2 * self.E).checked_ilog2()?;
        if std::mem::replace(&mut self.K, K) != K {
            let form = ShortForm::of(&self.number, K);
            self.is_own = form.as_ref().zip(self.number.minimal_polynomial()).is_some_and(|(form, own)| {
                form.degree == own.degree() && form.polynomial.clone().with_positive_leading() == own
            });
            let coefficients =
                form.map(|form| (0..=form.degree).map(|i| form.polynomial.coefficient(i).into()).collect());
            self.guide = coefficients.map(|form| self.quotients.iter().fold(form, carried));
        }
        self.is_own.then(|| alpha.prime().truncate(self.rho.numer(), self.rho.denom(), 1))
    }

    /// The mean of the guide's roots, or 0 if there is no guide or a root is infinite.
    fn aim(&self) -> BigRational {
        match self.guide.as_deref() {
            Some(form @ [.., next, leading]) if !leading.is_zero() => -next / leading / BigInt::from(form.len() - 1),
            _ => BigRational::zero(),
        }
    }

    /// Chooses bₙ for the αₙ just observed.
    pub fn quotient(&mut self, alpha: &Number) -> Result<BigRational, Stop> {
        let (m, prime, is_first) = (self.aim(), alpha.prime(), self.quotients.is_empty());
        if !is_first && alpha.valuation().is_none() {
            return Err(Stop::OutOfDigits);
        }
        let barred = |end| {
            let (sum, spacing) = (balanced_digits(alpha, end)?, prime.signed_power(end));
            Ok(((&m - &sum) / &spacing).round() * spacing + sum)
        };
        let near_m = (-1..=2).map(|offset| m.floor() + BigInt::from(offset));
        let allowed = near_m.filter(|b| prime.valuation(&(b + &self.rho)) == Some(0));
        let b = match allowed.min_by_key(|b| ((&m - b).abs(), Reverse(b.abs()), b.is_negative())) {
            _ if !balanced_digits(alpha, 0)?.is_zero() => barred(0)?,
            Some(b) if !is_first && (&m - &b).abs() < m.abs() => b,
            _ => barred(1)?,
        };
        if !is_first {
            self.rho = (&b + &self.rho).recip();
        }
        self.guide = self.guide.take().map(|form| carried(form, &b));
        self.quotients.push(b.clone());
        Ok(b)
    }
}
