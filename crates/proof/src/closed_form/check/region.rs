//! What a list of conditions says about the variables.
//!
//! A condition that cannot be used is ignored. That only enlarges the region, so whatever is proved on it still holds.

use std::cmp::Ordering;

use num_traits::{One, Signed, ToPrimitive, Zero};
use padic_cf_core::syntax::{Function, Relation, Tree};
use padic_cf_core::{BigInt, BigRational, Prime};

use super::{Obstacle, Proved};
use crate::closed_form::limits::MAX_MODULUS;
use crate::closed_form::polynomial::{EXPONENT, Monomial, ONE, POWER, PRIME, Polynomial, VARIABLES, monomial};

/// A bound beyond this size is ignored.
const LARGEST_BOUND: i128 = i64::MAX as i128;
/// j is given a value up to this. Then no exponent of p can overflow.
const LARGEST_EXPONENT: i128 = 1000;

/// mod(polynomial, modulus) == residue, or != if it is not `equal`.
#[derive(Clone, Debug)]
pub struct Class {
    pub polynomial: Polynomial,
    pub modulus: u64,
    pub residue: u64,
    pub equal: bool,
}

/// Every polynomial here is integral, and has the value of each variable that the bounds fix put in.
#[derive(Clone, Debug, Default)]
pub struct Region {
    /// Those of p are primes. Those of pʲ are not used.
    pub low: [Option<i128>; VARIABLES],
    pub high: [Option<i128>; VARIABLES],
    /// Values that a variable does not take.
    pub(super) excluded: Vec<(usize, i128)>,
    /// Each of these is at least 0.
    pub(super) facts: Vec<Polynomial>,
    pub(super) classes: Vec<Class>,
    /// Polynomials that p does not divide, and those that it does.
    pub(super) units: Vec<Polynomial>,
    pub(super) multiples: Vec<Polynomial>,
    /// Pairs of which the first divides the second, and pairs where it does not.
    pub(super) divisions: Vec<(Polynomial, Polynomial)>,
    non_divisions: Vec<(Polynomial, Polynomial)>,
    has_false_condition: bool,
}

impl Region {
    pub fn new(conditions: &[Tree]) -> Self {
        let mut region = Self::default();
        (region.low[PRIME], region.low[EXPONENT]) = (Some(3), Some(1));
        // A bound can fix a variable or its sign, and so make another condition simpler. Then all are read again.
        for _ in 0..2 * VARIABLES {
            let known = region.known();
            region = Self { low: region.low, high: region.high, excluded: region.excluded, ..Self::default() };
            conditions.iter().for_each(|condition| _ = region.learn(condition));
            if region.has_false_condition || region.known() == known {
                break;
            }
        }
        region
    }

    /// The one point with these values. That of pʲ is not used.
    pub fn at(values: &[i128; VARIABLES]) -> Self {
        Self { low: values.map(Some), high: values.map(Some), ..Self::default() }
    }

    fn known(&self) -> [(Option<i128>, Option<i8>); VARIABLES] {
        std::array::from_fn(|x| (self.value(x), self.orientation(x)))
    }

    /// Whether it is proved that no values meet the conditions.
    pub fn is_empty(&self) -> bool {
        self.has_false_condition
            || self.divisions.iter().any(|pair| self.non_divisions.contains(pair))
            || self.has_no_residues()
            || self.facts.iter().any(|fact| self.proves(fact, Relation::Less))
            || self.multiples.iter().any(|multiple| self.is_unit(multiple).is_ok())
    }

    /// The value of a variable, if it has only one.
    pub fn value(&self, x: usize) -> Option<i128> {
        self.low[x].filter(|&low| self.high[x] == Some(low) && x != POWER && (x != EXPONENT || low <= LARGEST_EXPONENT))
    }

    pub fn prime(&self) -> Option<BigInt> {
        self.value(PRIME).map(BigInt::from)
    }

    /// The sign of a variable, if the bounds keep it from zero.
    pub fn orientation(&self, x: usize) -> Option<i8> {
        match (self.low[x], self.high[x]) {
            _ if x == POWER => Some(1),
            (Some(1..), _) => Some(1),
            (_, Some(..0)) => Some(-1),
            _ => None,
        }
    }

    pub fn variable(&self, x: usize) -> Polynomial {
        self.value(x).map_or_else(|| Polynomial::variable(x), Polynomial::integer)
    }

    /// p^(per_j·j + constant).
    pub fn power(&self, per_j: i32, constant: i32) -> Polynomial {
        let mut exponents: Monomial = monomial(POWER, per_j);
        exponents[PRIME] = constant;
        self.specialise(&Polynomial::term(BigRational::one(), exponents)).expect("p is not zero")
    }

    /// Puts in the value of each variable that has only one.
    pub fn specialise(&self, f: &Polynomial) -> Proved<Polynomial> {
        let mut f = f.clone();
        if let Some(j) = self.value(EXPONENT) {
            f = f.substitute(POWER, &BigRational::one(), &monomial(PRIME, j as i32));
        }
        for x in PRIME..VARIABLES {
            match self.value(x) {
                Some(0) if f.terms().any(|(monomial, _)| monomial[x] < 0) => return Err(Obstacle::False),
                Some(value) if f.involves(x) => f = f.substitute(x, &BigInt::from(value).into(), &ONE),
                _ => {}
            }
        }
        Ok(f)
    }

    fn learn(&mut self, condition: &Tree) -> Option<()> {
        let Tree::Compare(left, links) = condition else { return None };
        let [(relation, right)] = &links[..] else { return None };
        let right = self.polynomial(right).ok()?;
        if let (Tree::Call(Function::Mod, operands), Relation::Equal | Relation::Unequal) = (&**left, relation) {
            let (f, modulus) = (self.polynomial(&operands[0]).ok()?, self.polynomial(&operands[1]).ok()?);
            if f.to_constant().is_none() || modulus.to_constant().is_none() {
                let is_prime = operands[1] == Tree::Variable(PRIME);
                let residue = right.to_integer()?.to_u64()?;
                return self.learn_class(f, (!is_prime).then_some(modulus), residue, *relation == Relation::Equal);
            }
        }
        let f = self.polynomial(left).ok()? - right;
        if let Some(constant) = f.to_constant() {
            self.has_false_condition |= !relation.holds(constant.cmp(&BigRational::zero()));
            return Some(());
        }
        let f = Some(f.over(&Polynomial::content_of([&f]).0, &ONE)).filter(Polynomial::is_integral)?;
        // Its values are integers, so f > 0 is f − 1 ≥ 0.
        let gap = Polynomial::integer(u8::from(!relation.holds(Ordering::Equal)));
        if !relation.holds(Ordering::Less) {
            self.learn_non_negative(&f - &gap);
        }
        if !relation.holds(Ordering::Greater) {
            self.learn_non_negative(-&f - &gap);
        }
        if *relation == Relation::Unequal {
            let (x, a, b) = f.to_linear().filter(|linear| linear.0 != POWER)?;
            self.excluded.push((x, Some(-b / a).filter(BigRational::is_integer)?.to_i128()?));
            self.tighten(x);
        }
        Some(())
    }

    /// With no modulus, it is p.
    fn learn_class(&mut self, f: Polynomial, modulus: Option<Polynomial>, residue: u64, equal: bool) -> Option<()> {
        let f = Some(f).filter(Polynomial::is_integral)?;
        match modulus {
            None if residue == 0 => if equal { &mut self.multiples } else { &mut self.units }.push(f),
            Some(modulus) if modulus.to_constant().is_some() => {
                let modulus = modulus.to_integer()?.to_u64().filter(|n| (1..=MAX_MODULUS).contains(n))?;
                self.classes.push(Class { polynomial: f, modulus, residue, equal });
            }
            Some(divisor) if residue == 0 && divisor.is_integral() && self.proves(&divisor, Relation::Greater) => {
                if let Some(multiple) = f.to_integer().filter(|multiple| equal && !multiple.is_zero()) {
                    self.learn_non_negative(Polynomial::integer(multiple.abs()) - &divisor);
                }
                if equal { &mut self.divisions } else { &mut self.non_divisions }.push((divisor, f));
            }
            _ => {}
        }
        Some(())
    }

    fn learn_non_negative(&mut self, f: Polynomial) {
        let Some((x, a, b)) = f.to_linear().filter(|linear| linear.0 != POWER) else { return self.facts.push(f) };
        let edge = if a.is_positive() { (-b / &a).ceil() } else { (-b / &a).floor() };
        let Some(edge) = edge.to_integer().to_i128().filter(|edge| (-LARGEST_BOUND..=LARGEST_BOUND).contains(edge))
        else {
            return self.facts.push(f);
        };
        if a.is_positive() {
            self.low[x] = self.low[x].max(Some(edge));
        } else {
            self.high[x] = Some(self.high[x].map_or(edge, |high| high.min(edge)));
        }
        self.tighten(x);
    }

    /// Moves the bounds of a variable inwards, to values that it can take.
    fn tighten(&mut self, x: usize) {
        let is_composite = |value: i128| x == PRIME && value >= 3 && !Prime::is_prime(value as u64);
        let is_out = |value: i128| is_composite(value) || self.excluded.contains(&(x, value));
        let (low, high) = (&mut self.low[x], &mut self.high[x]);
        *low = low.and_then(|low| (low..).find(|&value| !is_out(value)));
        *high = high.and_then(|high| (0..).map(|step| high - step).find(|&value| !is_out(value)));
        self.has_false_condition |= low.zip(*high).is_some_and(|(low, high)| low > high);
    }

    /// Whether the bounds and exclusions leave a variable this value.
    pub fn allows(&self, x: usize, value: i128) -> bool {
        self.low[x].is_none_or(|low| low <= value)
            && self.high[x].is_none_or(|high| value <= high)
            && !self.excluded.contains(&(x, value))
    }
}

/// The relation that holds exactly when this one does not.
pub fn negated(relation: Relation) -> Relation {
    match relation {
        Relation::Less => Relation::AtLeast,
        Relation::AtMost => Relation::Greater,
        Relation::Equal => Relation::Unequal,
        Relation::Unequal => Relation::Equal,
        Relation::AtLeast => Relation::Less,
        Relation::Greater => Relation::AtMost,
    }
}

/// The relation with its two sides exchanged.
pub fn mirrored(relation: Relation) -> Relation {
    match relation {
        Relation::Less => Relation::Greater,
        Relation::AtMost => Relation::AtLeast,
        Relation::AtLeast => Relation::AtMost,
        Relation::Greater => Relation::Less,
        Relation::Equal | Relation::Unequal => relation,
    }
}

/// The condition that holds exactly when this one does not.
pub fn opposite(condition: &Tree) -> Option<Tree> {
    let Tree::Compare(left, links) = condition else { return None };
    let [(relation, right)] = &links[..] else { return None };
    Some(Tree::Compare(left.clone(), vec![(negated(*relation), right.clone())]))
}
