//! Where to split a region, so that an obstacle is gone from each part.

use num_integer::Integer;
use num_traits::Signed;
use padic_cf_core::Prime;
use padic_cf_core::syntax::Relation;

use super::condition::{Condition, Kind};
use crate::closed_form::check::region::Region;
use crate::closed_form::check::{MANY_CLASSES, Obstacle};
use crate::closed_form::limits::{MAX_MODULUS, SMALL_PRIMES, SMALL_VALUES};
use crate::closed_form::polynomial::{EXPONENT, INTEGERS, POWER, PRIME, Polynomial, VARIABLES};
use crate::closed_form::problem::Names;

pub const FAILS: &str = "the form that was tried does not fit them, and no other was found";

pub struct Splitter<'a> {
    pub names: &'a Names,
    pub conditions: &'a [Condition],
    pub region: &'a Region,
}

impl Splitter<'_> {
    /// Conditions of which exactly one holds at each member, or else why the region is left open.
    pub fn around(&self, obstacle: Obstacle) -> Result<Vec<Condition>, &'static str> {
        match obstacle {
            Obstacle::Comparison(f, relation) => self.around_comparison(&f, relation),
            Obstacle::Prime(p) => Ok(self.set_apart(PRIME, p.into())),
            Obstacle::Unit(f) => self.either_way(Condition::new(
                self.names,
                Kind::Division(Polynomial::variable(PRIME), f, false),
                Vec::new(),
            )),
            Obstacle::Residue(f, modulus) => self.classes(&f, modulus).ok_or(MANY_CLASSES),
            Obstacle::Division(divisor, one) if one.square() == Polynomial::integer(1) => {
                let size = self.region.sign(&divisor).map_err(|_| FAILS)? * divisor;
                self.either_way(Condition::comparison(self.names, &(size - one.square()), Relation::AtMost))
            }
            // The divisor is one term. With bars it is a modulus for both signs, whatever conditions are dropped later.
            Obstacle::Division(divisor, multiple) => {
                let exponents = Polynomial::content_of([&divisor]).1;
                let signed = self.names.parameters().filter(|&x| exponents[x] % 2 != 0).collect();
                let multiple = if multiple.terms().all(|term| term.1.is_negative()) { -multiple } else { multiple };
                self.either_way(Condition::new(self.names, Kind::Division(divisor, multiple, true), signed))
            }
            Obstacle::False => Err(FAILS),
            Obstacle::Beyond(why) => Err(why),
        }
    }

    fn either_way(&self, condition: Condition) -> Result<Vec<Condition>, &'static str> {
        let both: Vec<_> = [Some(condition.clone()), condition.negated(self.names)].into_iter().flatten().collect();
        if both.iter().any(|condition| self.conditions.contains(condition)) { Err(FAILS) } else { Ok(both) }
    }

    pub fn by_sign(&self, x: usize) -> Vec<Condition> {
        let bound = |(relation, value)| Condition::bound(self.names, x, relation, value);
        [(Relation::AtLeast, 1), (Relation::AtMost, -1), (Relation::Equal, 0)].map(bound).into()
    }

    /// One value of a variable, and all the others.
    pub fn set_apart(&self, x: usize, value: i128) -> Vec<Condition> {
        let bound = |relation, value| Condition::bound(self.names, x, relation, value);
        let is_next = |&next: &i128| x != PRIME || Prime::is_prime(next as u64);
        let others = if self.region.low[x] == Some(value) && value > 0 {
            bound(Relation::AtLeast, (value + 1..).find(is_next).expect("there is a larger prime"))
        } else if self.region.high[x] == Some(value) && value < 0 {
            bound(Relation::AtMost, value - 1)
        } else {
            bound(Relation::Unequal, value)
        };
        vec![others, bound(Relation::Equal, value)]
    }

    /// The value of a variable that is nearest to zero, and all the others.
    pub fn peel(&self, x: usize) -> Option<Vec<Condition>> {
        Some(self.set_apart(x, if self.region.orientation(x)? > 0 { self.region.low[x] } else { self.region.high[x] }?))
    }

    /// If the comparison is decided once some variables are past their small values, one of those is set apart.
    /// Otherwise it becomes a condition.
    fn around_comparison(&self, f: &Polynomial, relation: Relation) -> Result<Vec<Condition>, &'static str> {
        let region = self.region;
        let free: Vec<_> = self.names.places().filter(|&x| region.value(x).is_none()).collect();
        let is_decided = |variables: &[usize], steps: i128| {
            let mut larger = region.clone();
            for &x in variables {
                match (region.orientation(x), region.low[x], region.high[x]) {
                    _ if x == PRIME => larger.low[x] = region.low[x].max(Some(SMALL_PRIMES + 1)),
                    (Some(1), Some(low), _) => larger.low[x] = Some(low.max(SMALL_VALUES.min(low + steps))),
                    (_, _, Some(high)) => larger.high[x] = Some(high.min((-SMALL_VALUES).max(high - steps))),
                    _ => {}
                }
            }
            larger.holds(f, relation).is_ok()
        };
        let is_parameter_bound = f.to_linear().is_some_and(|linear| linear.0 > EXPONENT);
        if !is_parameter_bound {
            let concerns = |x: &usize| f.involves(*x) || (*x <= EXPONENT && f.involves(POWER));
            let free: Vec<_> = free.into_iter().filter(concerns).collect();
            let sets = (0..free.len()).flat_map(|last| [&free[last..=last], &free[..=last]].into_iter().take(last + 1));
            for steps in [3, SMALL_VALUES] {
                if let Some(set) = sets.clone().find(|set| is_decided(set, steps)) {
                    return self.peel(set[set.len() - 1]).ok_or(FAILS);
                }
            }
        }
        // Factors of a known sign are left out of the condition.
        let mut f = f.clone();
        for factor in f.factors() {
            while let Some(rest) =
                region.sign(&factor).ok().and_then(|sign| without(&f, &factor).map(|rest| rest * sign))
            {
                f = rest;
            }
        }
        self.either_way(Condition::comparison(self.names, &f, relation))
    }

    /// The classes of one variable, for the least modulus that tells more about f.
    fn classes(&self, f: &Polynomial, modulus: u64) -> Option<Vec<Condition>> {
        let region = self.region;
        let varies = |f: &Polynomial, n: u64| region.residues(f, n).map_or(true, |residues| residues.len() > 1);
        let n = (2..=modulus).find(|&n| modulus.is_multiple_of(n) && varies(f, n))?;
        let variables = [PRIME, POWER].into_iter().chain(INTEGERS).filter(|&x| f.involves(x));
        let (x, n) = variables.filter(|&x| x < VARIABLES).find_map(|x| {
            // For one prime, a class of j says more plainly what a class of pʲ does.
            let (x, n) = match region.value(PRIME).filter(|_| x == POWER) {
                Some(p) => (EXPONENT, order(p.rem_euclid(n.into()) as u64, n)?),
                None => (x, n),
            };
            (2..=n).find(|&d| n.is_multiple_of(d) && varies(&Polynomial::variable(x), d)).map(|d| (x, d))
        })?;
        let modulus = self.conditions.iter().fold(n, |n, condition| match condition.kind {
            Kind::Class { x: y, modulus, .. } if x == y => n.lcm(&modulus),
            _ => n,
        });
        let common = self.conditions.iter().fold(modulus, |common, condition| common.lcm(&condition.modulus()));
        let residues = (common <= MAX_MODULUS).then(|| region.residues(&Polynomial::variable(x), modulus).ok())??;
        let class = |residue| Condition::new(self.names, Kind::Class { x, modulus, residue }, Vec::new());
        Some(residues.into_iter().map(class).collect())
    }
}

/// f over a factor, if that takes the factor out of it.
fn without(f: &Polynomial, factor: &Polynomial) -> Option<Polynomial> {
    match factor.to_linear().filter(|_| factor.to_term().is_some()) {
        Some((x, ..)) => match Polynomial::content_of([f]).1[x] {
            0 => None,
            1.. => f.divide(factor),
            _ => Some(f * factor),
        },
        None => f.divide(factor),
    }
}

fn order(p: u64, modulus: u64) -> Option<u64> {
    let powers = std::iter::successors(Some(p), |power| Some(power * p % modulus));
    powers.take(modulus as usize).position(|power| power == 1).map(|index| index as u64 + 1)
}
