//! A condition as the search handles it, with its printed text.

use std::rc::Rc;

use num_integer::Integer;
use num_traits::{Signed, ToPrimitive, Zero};
use padic_cf_core::BigRational;
use padic_cf_core::syntax::{Relation, Tree};

use super::Member;
use crate::closed_form::check::region::{Region, mirrored, negated, opposite};
use crate::closed_form::polynomial::{EXPONENT, INTEGERS, PRIME, Polynomial, monomial};
use crate::closed_form::problem::Names;
use crate::closed_form::write::formula::Speller;

#[derive(Clone, Debug, PartialEq)]
pub enum Kind {
    /// A variable, or pʲ, against an integer.
    Bound(usize, Relation, i128),
    /// mod(x, modulus) == residue, for a variable or pʲ.
    Class { x: usize, modulus: u64, residue: u64 },
    /// An integral polynomial against 0.
    Comparison(Polynomial, Relation),
    /// Whether the first divides the second.
    Division(Polynomial, Polynomial, bool),
}

#[derive(Debug)]
pub struct Spelt {
    pub kind: Kind,
    /// The variables that stand for their absolute values. In a division, that is in the divisor only.
    pub absolute: Vec<usize>,
    pub text: String,
    pub tree: Tree,
}

#[derive(Clone, Debug)]
pub struct Condition(Rc<Spelt>);

impl std::ops::Deref for Condition {
    type Target = Spelt;

    fn deref(&self) -> &Spelt {
        &self.0
    }
}

impl PartialEq for Condition {
    fn eq(&self, other: &Self) -> bool {
        self.text == other.text
    }
}

pub fn trees<'a>(conditions: impl IntoIterator<Item = &'a Condition>) -> Vec<Tree> {
    conditions.into_iter().map(|condition| condition.tree.clone()).collect()
}

pub fn region<'a>(conditions: impl IntoIterator<Item = &'a Condition>) -> Region {
    Region::new(&trees(conditions))
}

impl Condition {
    pub fn new(names: &Names, kind: Kind, absolute: Vec<usize>) -> Self {
        let (speller, plain) = (Speller { names, absolute: &absolute }, Speller { names, absolute: &[] });
        let variable = |x| speller.sum(&Polynomial::variable(x));
        let text = match &kind {
            Kind::Bound(x, Relation::AtLeast, 1) if absolute.contains(x) => format!("{} != 0", names.name(*x)),
            Kind::Bound(x, Relation::AtLeast, 1) if *x > EXPONENT => format!("{} > 0", variable(*x)),
            Kind::Bound(x, Relation::AtMost, -1) => format!("{} < 0", variable(*x)),
            Kind::Bound(x, relation, value) => format!("{} {relation} {value}", variable(*x)),
            Kind::Class { x, modulus, residue } => format!("mod({}, {modulus}) == {residue}", variable(*x)),
            Kind::Comparison(f, relation) => {
                let has_integer = |f: &Polynomial| INTEGERS.into_iter().any(|x| f.involves(x));
                let terms = f.terms().map(|(monomial, c)| Polynomial::term(c.clone(), *monomial));
                let is_positive = |term: &Polynomial| term.terms().all(|term| term.1.is_positive());
                // If all terms have one sign, those with a parameter change sides: -2*k < p.
                let is_mixed = terms.clone().any(|term| !has_integer(&term));
                let by_sign = !is_mixed || terms.clone().any(|term| !is_positive(&term));
                let is_left = |term: &Polynomial| if by_sign { is_positive(term) } else { !has_integer(term) };
                let left = terms.filter(is_left).fold(Polynomial::default(), |sum, term| sum + term);
                let right = &left - f;
                match has_integer(&right) && !has_integer(&left) || left.to_constant().is_some() {
                    true => format!("{} {} {}", speller.sum(&right), mirrored(*relation), speller.sum(&left)),
                    false => format!("{} {relation} {}", speller.sum(&left), speller.sum(&right)),
                }
            }
            Kind::Division(divisor, multiple, holds) => {
                format!("mod({}, {}) {} 0", plain.sum(multiple), speller.sum(divisor), if *holds { "==" } else { "!=" })
            }
        };
        // The checker ignores what is no comparison.
        let tree = names.parse(&text).unwrap_or(Tree::Unknown);
        Self(Rc::new(Spelt { kind, absolute, text, tree }))
    }

    pub fn bound(names: &Names, x: usize, relation: Relation, value: i128) -> Self {
        Self::new(names, Kind::Bound(x, relation, value), Vec::new())
    }

    /// f against 0, by one of < <= >= >. Its negative powers must be of positive variables.
    pub fn comparison(names: &Names, f: &Polynomial, relation: Relation) -> Self {
        let (content, least) = Polynomial::content_of([f]);
        let f = f.over(&content, &least.map(|exponent| exponent.min(0)));
        let as_bound = f.to_linear().and_then(|(x, a, b)| {
            let (relation, edge) = (if a.is_positive() { relation } else { mirrored(relation) }, -b / a);
            let (relation, edge) = match relation {
                Relation::Greater => (Relation::AtLeast, edge.floor().to_integer() + 1),
                Relation::AtLeast => (relation, edge.ceil().to_integer()),
                Relation::Less => (Relation::AtMost, edge.ceil().to_integer() - 1),
                _ => (relation, edge.floor().to_integer()),
            };
            Some(Kind::Bound(x, relation, edge.to_i64()?.into()))
        });
        Self::new(names, as_bound.unwrap_or(Kind::Comparison(f, relation)), Vec::new())
    }

    /// The opposite condition, unless it is a class.
    pub fn negated(&self, names: &Names) -> Option<Self> {
        let kind = match self.kind.clone() {
            Kind::Bound(x, Relation::AtLeast, value) => Kind::Bound(x, Relation::AtMost, value - 1),
            Kind::Bound(x, Relation::AtMost, value) => Kind::Bound(x, Relation::AtLeast, value + 1),
            Kind::Bound(x, relation, value) => Kind::Bound(x, negated(relation), value),
            Kind::Class { .. } => return None,
            Kind::Comparison(f, relation) => Kind::Comparison(f, negated(relation)),
            Kind::Division(divisor, multiple, holds) => Kind::Division(divisor, multiple, !holds),
        };
        Some(Self::new(names, kind, self.absolute.clone()))
    }

    /// Whether it is proved to follow from other conditions.
    pub fn follows_from(&self, others: &[Condition]) -> bool {
        others.contains(self) || Region::new(&[trees(others), Vec::from_iter(opposite(&self.tree))].concat()).is_empty()
    }

    /// Whether this one makes an earlier one of the same shape needless.
    pub fn supersedes(&self, earlier: &Self) -> bool {
        match (&self.kind, &earlier.kind) {
            (Kind::Bound(x, ours, value), Kind::Bound(y, theirs, edge)) if x == y => {
                let is_alike = *ours == Relation::Equal || (ours == theirs && *ours != Relation::Unequal);
                is_alike && theirs.holds(value.cmp(edge))
            }
            (Kind::Class { x, modulus, .. }, Kind::Class { x: y, modulus: divisor, .. }) => {
                x == y && modulus.is_multiple_of(divisor) && !self.excludes(earlier)
            }
            _ => false,
        }
    }

    /// The same condition on |x|, for an x of this sign.
    pub fn on_size_of(&self, names: &Names, x: usize, sign: i8) -> Self {
        let flip = |f: &Polynomial| f.substitute(x, &BigRational::from_integer(sign.into()), &monomial(x, 1));
        let is_odd = |f: &Polynomial| f.terms().any(|(monomial, _)| monomial[x] % 2 != 0);
        let kind = match &self.kind {
            Kind::Bound(y, relation, value) if *y == x && sign < 0 => Kind::Bound(x, mirrored(*relation), -value),
            Kind::Bound(y, ..) if *y == x => self.kind.clone(),
            Kind::Comparison(f, relation) if is_odd(f) => Kind::Comparison(flip(f), *relation),
            _ => return self.clone(),
        };
        Self::new(names, kind, [&self.absolute[..], &[x]].concat())
    }

    /// That of a class, and else 1.
    pub fn modulus(&self) -> u64 {
        if let Kind::Class { modulus, .. } = self.kind { modulus } else { 1 }
    }

    /// Whether the two plainly cannot both hold.
    pub fn excludes(&self, other: &Self) -> bool {
        match (&self.kind, &other.kind) {
            (Kind::Class { x, modulus, residue }, Kind::Class { x: y, modulus: n, residue: r }) if x == y => {
                !residue.abs_diff(*r).is_multiple_of(modulus.gcd(n))
            }
            (Kind::Comparison(f, ours), Kind::Comparison(g, theirs)) => {
                *ours == negated(*theirs) && f == g && self.absolute == other.absolute
            }
            _ => false,
        }
    }

    pub fn involves(&self, x: usize) -> bool {
        match &self.kind {
            Kind::Bound(y, ..) | Kind::Class { x: y, .. } => x == *y,
            Kind::Comparison(f, _) => f.involves(x),
            Kind::Division(divisor, multiple, _) => divisor.involves(x) || multiple.involves(x),
        }
    }

    pub fn holds_at(&self, member: &Member) -> bool {
        let mut sizes = *member;
        self.absolute.iter().for_each(|&x| sizes.0[x] = sizes.0[x].abs());
        match &self.kind {
            Kind::Bound(x @ PRIME.., relation, value) => relation.holds(sizes.0[*x].cmp(value)),
            Kind::Class { x: x @ PRIME.., modulus, residue } => {
                member.0[*x].rem_euclid((*modulus).into()) == (*residue).into()
            }
            Kind::Bound(x, relation, value) => relation.holds(sizes.value(*x).cmp(&(*value).into())),
            Kind::Class { x, modulus, residue } => member.value(*x).mod_floor(&(*modulus).into()) == (*residue).into(),
            Kind::Comparison(f, relation) => relation.holds(sizes.evaluate(f).cmp(&Zero::zero())),
            Kind::Division(divisor, multiple, holds) => {
                let divisor = sizes.evaluate(divisor);
                divisor.is_positive() && member.evaluate(multiple).is_multiple_of(&divisor) == *holds
            }
        }
    }

    /// Bounds come first, so that a divisor is known not to be zero when it is read.
    pub fn order_in_print(&self) -> (u8, usize, u8) {
        let place = |x: usize| if x < PRIME { 2 * EXPONENT + 1 } else { 2 * x };
        match &self.kind {
            Kind::Bound(x, relation, _) => (
                0,
                place(*x),
                [Relation::AtLeast, Relation::AtMost].iter().take_while(|first| *first != relation).count() as u8,
            ),
            Kind::Comparison(f, _) => (1, f.terms().len(), 0),
            Kind::Class { x, .. } => (2, place(*x), 0),
            Kind::Division(..) => (3, 0, 0),
        }
    }
}
