//! The value of a continued fraction, in Q_p and in R. Nothing here uses the kernels.
//!
//! The convergents of a period with matrix M are the columns of Mⁿ·C, for the matrices C of its beginnings.
//! They tend to M's dominant eigenvector, unless there is none or some such column is the other eigenvector.

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Signed, Zero};

use super::product::product;
use super::{ContinuedFraction, Verdict};
use crate::arithmetic::integer::{divide, exact_sqrt, gcd, multiply};
use crate::arithmetic::prime::Prime;
use crate::error::{Error, Result};
use crate::fraction::outcome::Term;
use crate::number::Number;
use crate::number::Surd;

/// The fixed points of a period's matrix, which solve cx² − mx − b = 0. Its eigenvalues are
/// (trace ± g·√discriminant)/2 for a positive g.
struct Period<'a> {
    terms: &'a [Term],
    trace: BigInt,
    determinant: BigInt,
    g: BigInt,
    b: BigInt,
    c: BigInt,
    m: BigInt,
    discriminant: BigInt,
    rational_root: Option<BigInt>,
}

/// A column whose entries are a + b·√discriminant, as [a, b].
type Eigenvector = [[BigInt; 2]; 2];

impl<'a> Period<'a> {
    /// `None` if the matrix is scalar, so that the convergents go round for ever.
    fn new(terms: &'a [Term]) -> Option<Self> {
        let [[a, b], [c, d]] = product(terms);
        let (trace, determinant, m) = (&a + &d, multiply(&a, &d) - multiply(&b, &c), a - d);
        let g = Some(gcd(&gcd(&b, &c), &m)).filter(|g| !g.is_zero())?;
        let [b, c, m] = [b, c, m].map(|n| divide(&n, &g).0);
        let discriminant = multiply(&m, &m) + multiply(&b, &c) * 4;
        Some(Self { terms, trace, determinant, g, b, c, m, rational_root: exact_sqrt(&discriminant), discriminant })
    }

    fn eigenvector(&self, sign: i8) -> Eigenvector {
        let Self { b, c, m, .. } = self;
        let Some(root) = &self.rational_root else {
            return [[m.clone(), sign.into()], [c * 2, BigInt::ZERO]];
        };
        let root = root * sign;
        let column = if c.is_zero() && root == -m { [b * 2, root - m] } else { [m + root, c * 2] };
        column.map(|entry| [entry, BigInt::ZERO])
    }

    /// Whether some convergents stay at the eigenvector with this sign (Thiele's oscillation).
    fn sticks_at(&self, sign: i8) -> bool {
        let [[mut x, _], [mut y, _]] = self.eigenvector(sign);
        self.rational_root.is_some()
            && self.terms.iter().any(|Term { quotient, numerator }| {
                let is_infinite = y.is_zero();
                (x, y) = (&y * numerator * quotient.denom(), &x * quotient.denom() - multiply(&y, quotient.numer()));
                is_infinite
            })
    }

    /// The sign of the p-adically dominant eigenvalue, if the convergents tend to its eigenvector.
    fn p_adic_sign(&self, prime: &Prime) -> Option<i8> {
        if self.trace.is_zero() || 2 * prime.split(&self.trace).0 >= prime.split(&self.determinant).0 {
            return None;
        }
        // The dominant eigenvalue is the one whose root term has the trace's leading digits.
        let root_is_principal = self.rational_root.as_ref().is_none_or(|root| prime.is_principal(root));
        let leading = prime.split(&self.trace).1 * prime.inverse(&prime.split(&self.g).1, 2);
        let sign = if prime.is_principal(&leading) == root_is_principal { 1 } else { -1 };
        (!self.sticks_at(-sign)).then_some(sign)
    }

    /// The same in R, where a double eigenvalue attracts too.
    fn real_sign(&self) -> Option<i8> {
        let sign = if self.trace.is_negative() { -1 } else { 1 };
        let attracts = self.discriminant.is_positive() && !self.trace.is_zero() && !self.sticks_at(-sign);
        (attracts || self.discriminant.is_zero()).then_some(sign)
    }
}

impl ContinuedFraction {
    /// The limit, with the sign that `choose` gives to the root. `None` if there is none or it is infinite.
    fn limit(&self, choose: impl FnOnce(&Period) -> Option<i8>) -> Result<Option<Surd>> {
        if self.cut_short.is_some() {
            return Err(Error::BadFraction(
                "it is only a beginning; a value needs a finite or periodic fraction".into(),
            ));
        }
        let (column, d) = if self.period.is_empty() {
            ([[BigInt::one(), BigInt::ZERO], [BigInt::ZERO; 2]], BigInt::ZERO)
        } else {
            let Some(period) = Period::new(&self.period) else { return Ok(None) };
            let Some(sign) = choose(&period) else { return Ok(None) };
            (period.eigenvector(sign), period.discriminant)
        };
        let [[a, b], [c, e]] =
            product(&self.head).map(|[x, y]| [0, 1].map(|i| multiply(&x, &column[0][i]) + multiply(&y, &column[1][i])));
        Ok(if e.is_zero() {
            (!c.is_zero()).then(|| Surd::new(a, b, c, d))
        } else {
            let ed = multiply(&e, &d);
            let (rational, radical) = (multiply(&a, &c) - multiply(&b, &ed), multiply(&b, &c) - multiply(&a, &e));
            Some(Surd::new(rational, radical, multiply(&c, &c) - multiply(&e, &ed), d))
        })
    }

    /// The exact limit in Q_p, root included, or `None` if the convergents have none.
    pub fn value(&self, prime: &Prime) -> Result<Option<Number>> {
        // A common factor of a finite fraction's two parts divides the determinant of its matrix.
        let is_power = |n: &BigInt| n.is_one() || *n == prime.get().into() || prime.split(n).1.abs().is_one();
        let shares_only_p = self.period.is_empty()
            && self.terms().all(|term| is_power(term.quotient.denom()) && is_power(&term.numerator));
        let limit = self.limit(|period| period.p_adic_sign(prime))?;
        Ok(limit.map(|surd| Number::from_surd(if shares_only_p { surd.reduced_at(prime) } else { surd }, prime)))
    }

    /// The limit in R to within 10^−(places + 10), or `None` if the convergents have none, which is decided exactly.
    pub fn real_value(&self, places: u8) -> Result<Option<BigRational>> {
        let scale = BigInt::from(10).pow(u32::from(places) + 10);
        Ok(self.limit(|period| period.real_sign())?.map(|Surd { a, b, c, d, .. }| {
            let root = ((&b * &scale).pow(2) * d).sqrt() * b.signum();
            BigRational::new_raw(a * &scale + root, c * scale)
        }))
    }

    /// Whether its limit in R is a number's real value, given that its limit in Q_p is that number.
    pub(crate) fn has_real_value_of(&self, number: &Surd) -> Result<bool> {
        let is_same = |limit: Surd| match number.is_rational() {
            true => limit.is_rational() && &limit.a * &number.c == &number.a * &limit.c,
            false => limit.is_above_conjugate() == number.is_above_conjugate(),
        };
        Ok(self.limit(|period| period.real_sign())?.is_some_and(is_same))
    }

    pub(crate) fn verdict(&self, number: &Number) -> Result<Verdict> {
        Ok(self.verdict_with_precision(number)?.0)
    }

    /// With it comes, for a beginning, the k for which its convergent was compared with the number modulo pᵏ.
    pub(crate) fn verdict_with_precision(&self, number: &Number) -> Result<(Verdict, Option<i64>)> {
        if self.cut_short.is_some() {
            let (approaches, digits) = self.approaches(number);
            return Ok((if approaches { Verdict::Prefix } else { Verdict::Mismatch }, digits));
        }
        let verdict = match self.value(number.prime())? {
            Some(value) if value == *number => Verdict::Exact,
            None if !self.period.is_empty() => Verdict::Divergent,
            _ => Verdict::Mismatch,
        };
        Ok((verdict, None))
    }

    /// Bₙα − Aₙ = ±a₁⋯aₙ₊₁/(α₁⋯αₙ₊₁), and each αₖ is p-adically as large as bₖ's denominator.
    fn approaches(&self, number: &Number) -> (bool, Option<i64>) {
        let Some((first, rest)) = self.head.split_first() else { return (true, None) };
        let prime = number.prime();
        let valuation = |n: &BigInt| prime.split(n).0 as i64;
        let gained = |term: &Term| 2 * valuation(term.quotient.denom()) + valuation(&term.numerator);
        // The product is scaled by the quotients' denominators, so they count twice.
        let due = gained(first) - valuation(first.quotient.denom()) + rest.iter().map(gained).sum::<i64>();
        let [[a, _], [b, _]] = product(&self.head);
        if b.is_zero() {
            return (valuation(&a) >= due, None);
        }
        let digits = due - valuation(&b);
        (number.truncate(digits) == prime.truncate(&a, &b, digits), Some(digits))
    }
}
