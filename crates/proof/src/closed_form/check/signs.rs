//! Inequalities that hold on a whole region.

use std::collections::VecDeque;

use num_traits::{One, Signed, Zero};
use padic_cf_core::syntax::Relation;
use padic_cf_core::{BigInt, BigRational};

use super::region::{Region, negated};
use super::{Obstacle, Proved, require};
use crate::closed_form::polynomial::{EXPONENT, ONE, POWER, PRIME, Polynomial, VARIABLES, monomial, ratio};

/// How many ways to subtract facts are tried.
const MOST_TRIES: usize = 40;
/// The greatest degree that is expanded about the corner of the region.
const LARGEST_SHIFT: i32 = 400;

impl Region {
    /// Whether f compares so with 0 on the whole region, or nowhere on it.
    pub fn holds(&self, f: &Polynomial, relation: Relation) -> Proved<bool> {
        if self.proves(f, relation) {
            Ok(true)
        } else if self.proves(f, negated(relation)) {
            Ok(false)
        } else {
            Err(Obstacle::Comparison(f.clone(), relation))
        }
    }

    /// Whether it is proved that f compares so with 0 on the whole region.
    pub fn proves(&self, f: &Polynomial, relation: Relation) -> bool {
        if let Some(constant) = f.to_constant() {
            return relation.holds(constant.cmp(&BigRational::zero()));
        }
        match relation {
            Relation::Greater | Relation::AtLeast => self.is_positive(f, relation == Relation::Greater),
            Relation::Less | Relation::AtMost => self.is_positive(&-f, relation == Relation::Less),
            Relation::Equal | Relation::Unequal => false,
        }
    }

    /// 1 or −1. It also proves that f is never zero.
    pub fn sign(&self, f: &Polynomial) -> Proved<Polynomial> {
        let is_positive = self.holds(f, Relation::Greater)?;
        require(is_positive || self.holds(f, Relation::Less)?)?;
        Ok(Polynomial::integer(if is_positive { 1 } else { -1 }))
    }

    /// 1 or −1, such that the product with f is |f|. That is the sign of a Q, which is zero at no member.
    pub fn sign_of_nonzero(&self, f: &Polynomial) -> Proved<Polynomial> {
        let is_negative = self.proves(f, Relation::AtMost) || !self.holds(f, Relation::AtLeast)?;
        Ok(Polynomial::integer(if is_negative { -1 } else { 1 }))
    }

    /// f with −x in place of each negative variable x, so that every monomial is positive.
    fn oriented(&self, f: &Polynomial) -> Option<Polynomial> {
        (0..VARIABLES).filter(|&x| f.involves(x)).try_fold(f.clone(), |f, x| match self.orientation(x)? {
            1 => Some(f),
            _ => Some(f.substitute(x, &-BigRational::one(), &monomial(x, 1))),
        })
    }

    /// It is enough to show it for f − λg, where g ≥ 0 is a fact and λ a positive term. Each λ cancels a term of f.
    fn is_positive(&self, f: &Polynomial, strictly: bool) -> bool {
        let Some(f) = self.oriented(f) else { return false };
        let far_bounds = (PRIME..VARIABLES).filter(|&x| self.value(x).is_none()).filter_map(|x| {
            let sign = self.orientation(x)?;
            let far = if sign > 0 { self.high[x] } else { self.low[x] }?;
            Some((Polynomial::integer(far) - Polynomial::variable(x)) * Polynomial::integer(sign))
        });
        let facts: Vec<_> = self.facts.iter().cloned().chain(far_bounds).filter_map(|g| self.oriented(&g)).collect();
        let mut waiting = VecDeque::from([f]);
        for tries in 1..=MOST_TRIES {
            let Some(f) = waiting.pop_front().map(Polynomial::into_primitive) else { break };
            if self.is_positive_from_corner(&f, strictly) {
                return true;
            }
            for (fact, is_negative) in
                [true, false].into_iter().flat_map(|sign| facts.iter().map(move |fact| (fact, sign)))
            {
                let has_sign = |term: &(_, &BigRational)| term.1.is_negative() == is_negative;
                let Some((theirs, d)) = fact.terms().rev().find(has_sign) else { continue };
                for (ours, c) in f.terms().rev().filter(has_sign) {
                    let multiplier = ratio(ours, theirs);
                    if tries + waiting.len() < MOST_TRIES && multiplier.iter().all(|&exponent| exponent >= 0) {
                        waiting.push_back(&f - fact.times(&(c / d), &multiplier));
                    }
                }
            }
        }
        false
    }

    /// Puts pʲ = p^j₀·(1 + y), and then each other variable as its least value plus a new one. All the new ones are at
    /// least 0, so it is enough that no coefficient is negative. f is integral and oriented.
    fn is_positive_from_corner(&self, f: &Polynomial, strictly: bool) -> bool {
        if f.terms().all(|term| term.1.is_positive()) {
            return !(strictly && f.is_zero());
        }
        let least_j = self.low[EXPONENT].map_or(1, |j| j.min(LARGEST_SHIFT.into()) as i32);
        // A negative last term stays one.
        if f.terms().next_back().is_some_and(|term| term.1.is_negative()) || f.degree() > LARGEST_SHIFT {
            return false;
        }
        let (least_power, one) = (self.power(0, least_j) * Polynomial::variable(POWER), BigInt::one());
        let (exponents, coefficient) = least_power.to_term().expect("a power is one term");
        let mut f = f.substitute(POWER, coefficient, exponents).into_primitive();
        if f.degree() > LARGEST_SHIFT {
            return false;
        }
        for x in 0..VARIABLES {
            let least = match self.orientation(x) {
                _ if !f.involves(x) => continue,
                _ if x == POWER => one.clone(),
                Some(1) => self.low[x].expect("a positive variable has a bound").into(),
                _ => -BigInt::from(self.high[x].expect("so has a negative one")),
            };
            f = f.shift(x, &least);
        }
        f.terms().all(|term| term.1.is_positive()) && (!strictly || f.coefficient(&ONE).is_positive())
    }
}
