//! What lattice reduction finds in a number's digits: a rational or quadratic that has them, and best approximations.

use num_bigint::BigInt;
use num_traits::{One, Signed, Zero};

use super::Number;
use super::root::sorted_roots;
use crate::arithmetic::integer::{exact_sqrt, gcd, multiply, power, square_root};
use crate::arithmetic::lattice::{dot, reduced_basis, refined};
use crate::arithmetic::polynomial::Polynomial;
use crate::arithmetic::prime::Prime;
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

/// A rational or quadratic with small coefficients that has a disc's digits.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Recognition {
    /// The number, which lies in the disc.
    pub number: Number,
    /// How many fewer digits would have given it too.
    pub spare_digits: u64,
    /// Whether more than one random disc in a thousand might hold a number with coefficients as small.
    pub is_doubtful: bool,
}

struct Match {
    number: Number,
    /// That of the squares of its form's coefficients.
    sum: BigInt,
    spare_digits: u64,
}

/// The odds against chance from which a match is no longer doubtful.
const ODDS: u32 = 1000;

/// Whether forms with this sum of squares, or a smaller, might have roots in more than 1 in [`ODDS`] of the discs that
/// have a given valuation and `digits` digits.
///
/// The forms' unit cubes lie in a ball of radius r = ⌊√sum⌋ + 2. So there are fewer than 4.2·r³ of them, each comes with
/// both signs, and each has at most two roots. Every one of the `searches` may add as many.
fn chance_could_give(sum: &BigInt, digits: u64, searches: u32, prime: &Prime) -> bool {
    let discs = prime.power(digits.saturating_sub(1)) * (prime.get() - 1);
    power(&(square_root(sum) + 2), 3) * 21 * searches * ODDS > discs * 5
}

impl Number {
    /// How many digits of a disc are known, from its first that is not zero. All count, if they are all zero.
    pub fn significant_digits(&self) -> Option<u64> {
        Some(u64::try_from(self.known_below()? - self.valuation().unwrap_or(0)).unwrap_or(0))
    }

    /// A rational or quadratic in a disc, if there is one with small coefficients.
    ///
    /// With K [significant digits](Self::significant_digits), it finds every pᵛ·u, where u is a unit and the squares of
    /// the coefficients of its polynomial sum to less than p^(K/2). It also tries the number's own polynomial, and takes
    /// the shorter. `None` says nothing of numbers with larger coefficients.
    ///
    /// ```
    /// use padic_cf_core::{Number, Prime};
    /// let found = Number::parse("355/113 + O(5^32)", &Prime::new(5)?)?.recognise()?.unwrap();
    /// assert_eq!((found.number.to_string(), found.is_doubtful), ("355/113".into(), false));
    /// # Ok::<(), padic_cf_core::Error>(())
    /// ```
    pub fn recognise(&self) -> Result<Option<Recognition>> {
        let digits = self.significant_digits().ok_or(Error::Unsupported(
            "only a disc can be recognised; say how many digits are known, as in 355/113 + O(5^30)",
        ))?;
        let (prime, valuation) = (self.prime(), self.valuation().unwrap_or(0));
        let shifts = if valuation == 0 { vec![0] } else { vec![0, valuation] };
        let matches = shifts.iter().map(|&shift| self.short_multiple(shift)).collect::<Result<Vec<_>>>()?;
        let matches = || matches.iter().flatten();
        let Some(shortest) = matches().min_by_key(|found| &found.sum) else { return Ok(None) };
        let is_doubtful = chance_could_give(&shortest.sum, digits, shifts.len() as u32, prime);
        let first = matches().find(|found| found.number == shortest.number).unwrap_or(shortest);
        Ok(Some(Recognition { number: first.number.clone(), spare_digits: first.spare_digits, is_doubtful }))
    }

    /// The member of the disc that is p^`shift` times a root of a [`ShortForm`].
    fn short_multiple(&self, shift: i64) -> Result<Option<Match>> {
        let prime = self.prime();
        let times_power = |number: &Self, exponent: i64| {
            let (above, below) = prime.signed_power(exponent).into_raw();
            number.mul(&Self::rational(above, below, prime)?)
        };
        let disc = times_power(self, -shift)?;
        let known = disc.known_below().unwrap_or(0);
        // Outside Z_p the digits that count are those of 1/α.
        let K = u64::try_from(known - 2 * disc.valuation().unwrap_or(0).min(0)).unwrap_or(0);
        let form = (K > 0).then(|| ShortForm::of(&disc, K)).flatten();
        let Some(f) = form.map(|form| form.polynomial).filter(|f| f.degree() > 0) else { return Ok(None) };
        let height = height(f.coefficients());
        let spare_digits = (0..u64::BITS - K.leading_zeros()).rev().fold(0, |spare, bit| {
            let more = spare + (1 << bit);
            if more < K && height < prime.power(K - more) { more } else { spare }
        });
        let root = sorted_roots(&f, prime)?.into_iter().find(|root| root.truncate(known) == disc.truncate(known));
        let sum = dot(f.coefficients(), f.coefficients());
        root.map(|root| Ok(Match { number: times_power(&root, shift)?, sum, spare_digits })).transpose()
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
