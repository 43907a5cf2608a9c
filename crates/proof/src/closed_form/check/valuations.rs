//! p-adic valuations that are the same linear function of j on a whole region.

use std::collections::BTreeMap;
use std::ops::{Neg, Sub};

use num_integer::Integer;
use num_traits::{One, Signed, ToPrimitive, Zero};
use padic_cf_core::syntax::Relation;
use padic_cf_core::{BigInt, BigRational, Prime};

use super::region::Region;
use super::{Obstacle, Proved, require};
use crate::closed_form::polynomial::{EXPONENT, INTEGERS, ONE, POWER, PRIME, Polynomial};

/// per_j·j + constant. They are ordered as they are for large j.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Valuation {
    pub per_j: i32,
    pub constant: i32,
}

impl Valuation {
    pub const ZERO: Self = Self { per_j: 0, constant: 0 };
    pub const ONE: Self = Self { per_j: 0, constant: 1 };

    pub fn to_polynomial(self) -> Polynomial {
        Polynomial::integer(self.per_j) * Polynomial::variable(EXPONENT) + Polynomial::integer(self.constant)
    }
}

impl Sub for Valuation {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        Self { per_j: self.per_j - other.per_j, constant: self.constant - other.constant }
    }
}

impl Neg for Valuation {
    type Output = Self;

    fn neg(self) -> Self {
        Self::ZERO - self
    }
}

/// Factors of a coefficient are sought up to this.
const LARGEST_TRIAL: u64 = 10_000;

impl Region {
    /// f as a sum of powers of p, lowest first, with coefficients that involve neither p nor pʲ. If p has a value, the
    /// powers of it in the rational coefficients are taken out too.
    pub fn by_powers(&self, f: &Polynomial) -> BTreeMap<Valuation, Polynomial> {
        let mut groups: BTreeMap<_, Polynomial> = BTreeMap::new();
        for (&(mut monomial), c) in f.terms() {
            let (own, unit) = self.split_prime(c);
            let valuation = Valuation { per_j: monomial[POWER], constant: monomial[PRIME] + own };
            (monomial[POWER], monomial[PRIME]) = (0, 0);
            let group = groups.entry(valuation).or_default();
            *group = &*group + Polynomial::term(unit, monomial);
        }
        groups
    }

    /// A non-zero rational as pᵉ times a unit, if p has a value.
    pub fn split_prime(&self, c: &BigRational) -> (i32, BigRational) {
        let Some(p) = self.prime() else { return (0, c.clone()) };
        let [(above, numerator), (below, denominator)] = [c.numer(), c.denom()].map(|n| {
            let (mut count, mut n) = (0, n.clone());
            while !n.is_zero() && n.is_multiple_of(&p) {
                (count, n) = (count + 1, n / &p);
            }
            (count, n)
        });
        (above - below, BigRational::new_raw(numerator, denominator))
    }

    /// The lowest power of p in f. Nothing is proved of it.
    pub fn asymptotic_valuation(&self, f: &Polynomial) -> Option<Valuation> {
        self.by_powers(f).into_keys().next()
    }

    pub fn power_of(&self, valuation: Valuation) -> Polynomial {
        self.power(valuation.per_j, valuation.constant)
    }

    pub fn compare_valuations(&self, left: Valuation, relation: Relation, right: Valuation) -> Proved<bool> {
        self.holds(&(left - right).to_polynomial(), relation)
    }

    /// v(f), and the unit that multiplies that power of p in f. It also proves that f is never zero.
    pub fn lowest_term(&self, f: &Polynomial) -> Proved<(Valuation, Polynomial)> {
        let mut groups = self.by_powers(f);
        let (valuation, lowest) = groups.pop_first().ok_or(Obstacle::False)?;
        self.is_unit(&lowest)?;
        self.are_above(&groups, valuation)?;
        Ok((valuation, lowest))
    }

    pub fn valuation(&self, f: &Polynomial) -> Proved<Valuation> {
        Ok(self.lowest_term(f)?.0)
    }

    /// `true` proves that v(f) > bound. `false` says only that it is not so for the lowest power in f and large j.
    pub fn valuation_exceeds(&self, f: &Polynomial, bound: Valuation) -> Proved<bool> {
        let groups = self.by_powers(f);
        if groups.keys().next().is_some_and(|&lowest| lowest <= bound) {
            return Ok(false);
        }
        self.are_above(&groups, bound).map(|()| true)
    }

    fn are_above(&self, groups: &BTreeMap<Valuation, Polynomial>, bound: Valuation) -> Proved {
        for (&valuation, coefficient) in groups {
            require(self.compare_valuations(valuation, Relation::Greater, bound)?)?;
            // The coefficient must lie in Z_p.
            self.is_prime_to(&coefficient.denominator())?;
            for x in INTEGERS.filter(|&x| coefficient.terms().any(|(monomial, _)| monomial[x] < 0)) {
                self.is_unit(&Polynomial::variable(x))?;
            }
        }
        Ok(())
    }

    /// Proves that f has valuation 0.
    pub(super) fn is_unit(&self, f: &Polynomial) -> Proved {
        require(!f.is_zero() && !f.involves(POWER) && !f.involves(PRIME))?;
        let content = Polynomial::content_of([f]).0;
        self.is_prime_to(content.numer()).and(self.is_prime_to(content.denom()))?;
        let divides =
            |factor: &Polynomial, multiple: &Polynomial| multiple.divide(factor).is_some_and(|f| f.is_integral());
        let is_plain_unit = |factor: &Polynomial| {
            let size = self.sign(factor).map(|sign| sign * factor);
            self.units.iter().any(|unit| divides(factor, unit))
                || size.is_ok_and(|size| self.proves(&(self.variable(PRIME) - size), Relation::Greater))
        };
        let divides_unit = |factor: &Polynomial, (divisor, multiple): &(Polynomial, Polynomial)| {
            divides(factor, divisor)
                && self.is_prime_to(Polynomial::content_of([multiple]).0.numer()).is_ok()
                && !multiple.is_zero()
                && multiple.factors().iter().all(is_plain_unit)
        };
        let is_proved =
            |factor: &Polynomial| is_plain_unit(factor) || self.divisions.iter().any(|pair| divides_unit(factor, pair));
        f.factors().into_iter().find(|factor| !is_proved(factor)).map_or(Ok(()), |factor| Err(Obstacle::Unit(factor)))
    }

    /// Proves that p does not divide a non-zero integer.
    pub(super) fn is_prime_to(&self, n: &BigInt) -> Proved {
        if let Some(p) = self.prime() {
            return require(!n.is_multiple_of(&p));
        }
        let is_out = |prime| if self.may_be(prime) { Err(Obstacle::Prime(prime)) } else { Ok(()) };
        let mut rest = n.abs();
        for trial in 2..LARGEST_TRIAL {
            if rest.is_one() {
                return Ok(());
            }
            while (&rest % trial).is_zero() {
                is_out(trial)?;
                rest /= trial;
            }
        }
        match rest.to_u64() {
            Some(1) => Ok(()),
            Some(prime) if Prime::new(prime).is_ok() => is_out(prime),
            _ => Err(Obstacle::Beyond("a coefficient is too hard to factor")),
        }
    }

    /// Whether p has a value, and this is a constant unit that is no square modulo p.
    pub(super) fn is_non_residue(&self, unit: &Polynomial) -> bool {
        let Some((p, c)) = self.prime().zip(unit.to_constant().map(|_| unit.coefficient(&ONE))) else { return false };
        (c.numer() * c.denom()).mod_floor(&p).modpow(&(&p / 2), &p) == &p - 1
    }
}
