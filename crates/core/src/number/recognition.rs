//! What lattice reduction finds in a number's digits: a rational or quadratic that has them, and best approximations.

use num_bigint::BigInt;
use num_traits::{One, Signed, Zero};

use super::Number;
use super::root::sorted_roots;
use crate::arithmetic::integer::{exact_sqrt, gcd, multiply};
use crate::arithmetic::lattice::{dot, reduced_basis, refined};
use crate::arithmetic::polynomial::Polynomial;
use crate::error::{Error, Result};
use crate::limits::MAX_APPROXIMATIONS;

/// The square of the sum of the squares of a form's coefficients.
pub(crate) fn height(coefficients: &[BigInt]) -> BigInt {
    let sum = dot(coefficients, coefficients);
    multiply(&sum, &sum)
}

/// A primitive irreducible form f of degree 1 or 2 with f(X, Y) ≡ 0 modulo pᴷ and a [`height`] below pᴷ.
///
/// There is at most one up to sign, since two would have a resultant that is a non-zero multiple of pᴷ and yet smaller.
/// For the same reason no vector of its lattice is shorter.
#[derive(Clone)]
pub(crate) struct ShortForm {
    /// f(x, 1), whose degree is lower if a root is infinite.
    pub polynomial: Polynomial,
    pub degree: usize,
}

impl ShortForm {
    /// That of α = X/Y, where X and Y are in Z_p and one is a unit. The digits that this needs must be known.
    pub fn of(number: &Number, K: u64) -> Option<Self> {
        let ((X, Y), prime) = (number.truncate(K as i64).into_raw(), number.prime());
        let monomials = [vec![Y.clone(), X.clone()], vec![multiply(&Y, &Y), multiply(&X, &Y), multiply(&X, &X)]];
        monomials.iter().find_map(|monomials| {
            let f = reduced_basis(monomials, K, prime).swap_remove(0);
            let is_primitive = || f.iter().fold(BigInt::ZERO, |common, c| gcd(&common, c)).is_one();
            let splits = || matches!(&f[..], [c, b, a] if exact_sqrt(&(b * b - a * c * 4)).is_some());
            let is_short = height(&f) < prime.power(K) && is_primitive() && !splits();
            is_short.then(|| Self { degree: f.len() - 1, polynomial: f.into_iter().collect() })
        })
    }
}

/// The rational or quadratic that a disc's digits determine.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Recognition {
    /// The number, which lies in the disc.
    pub number: Number,
    /// How many fewer digits would have determined it too.
    pub spare_digits: u64,
}

impl Number {
    /// The rational or quadratic in a disc whose polynomial is so short that no other could be as short.
    ///
    /// With K digits known, the sum of the squares of its coefficients is below p^(K/2). Random digits seldom have one.
    ///
    /// ```
    /// use padic_cf_core::{Number, Prime};
    /// let found = Number::parse("355/113 + O(5^32)", &Prime::new(5)?)?.recognise()?.unwrap();
    /// assert_eq!((found.number.to_string(), found.spare_digits), ("355/113".into(), 17));
    /// # Ok::<(), padic_cf_core::Error>(())
    /// ```
    pub fn recognise(&self) -> Result<Option<Recognition>> {
        let known = self.known_below().ok_or(Error::Unsupported(
            "only a disc can be recognised; say how many digits are known, as in 355/113 + O(5^30)",
        ))?;
        // Outside Z_p the digits that count are those of 1/α.
        let K = known - 2 * self.valuation().unwrap_or(0).min(0);
        let form = u64::try_from(K).ok().filter(|&K| K > 0).and_then(|K| ShortForm::of(self, K));
        let Some(f) = form.map(|form| form.polynomial).filter(|f| f.degree() > 0) else { return Ok(None) };
        let (height, prime) = (height(f.coefficients()), self.prime());
        let spare_digits = (0..u64::BITS - (K as u64).leading_zeros()).rev().fold(0, |spare, bit| {
            let more = spare + (1 << bit);
            if more < K as u64 && height < prime.power(K as u64 - more) { more } else { spare }
        });
        let number = sorted_roots(&f, prime)?.into_iter().find(|root| root.truncate(known) == self.truncate(known));
        Ok(number.map(|number| Recognition { number, spare_digits }))
    }

    /// De Weger's best approximations: for each k from 1 to `digits`, the shortest (A, B) with A ≡ Bα modulo pᵏ.
    ///
    /// The norm is the Euclidean one, and B ≥ 0. Of two as short, it is the one with the smaller B, then the larger A.
    ///
    /// ```
    /// use padic_cf_core::{Number, Prime};
    /// let pairs = Number::parse("sqrt(19)", &Prime::new(5)?)?.best_approximations(6)?;
    /// assert_eq!(pairs[5], ((-33).into(), 91.into()));
    /// # Ok::<(), padic_cf_core::Error>(())
    /// ```
    pub fn best_approximations(&self, digits: u64) -> Result<Vec<(BigInt, BigInt)>> {
        let prime = self.prime();
        let most = MAX_APPROXIMATIONS / u64::from(prime.get().ilog2());
        if digits > most {
            return Err(Error::PastLimit { what: "the number of digits", limit: format!("{most} at this prime") });
        }
        if self.known_below().is_some_and(|known| known < digits as i64) {
            return Err(Error::OutOfDigits);
        }
        let (X, Y) = self.truncate(digits as i64).into_raw();
        let (depth, residues) = (prime.split(&Y).0, [Y, -X]);
        let mut basis = reduced_basis(&residues, depth, prime);
        let best = |k: u64| {
            basis = refined(&basis, &residues, depth + k, 1, prime);
            let upright = |u: &Vec<BigInt>| {
                let sign = if u[1].is_zero() { u[0].signum() } else { u[1].signum() };
                (dot(u, u), &u[1] * &sign, -&u[0] * sign)
            };
            let (_, B, opposite) = upright(&basis[0]).min(upright(&basis[1]));
            (-opposite, B)
        };
        Ok((0..digits).map(best).collect())
    }
}
