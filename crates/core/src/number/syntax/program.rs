//! An expression as operations in postfix order.

use num_integer::Integer;
use num_traits::ToPrimitive;

use super::numeral::Numeral;
use crate::error::{Error, Result};
use crate::limits::{MAX_DEGREE, MAX_OPERATIONS};
use crate::number::digits::Function;

/// An operation on a stack of values.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Operation {
    /// A fraction in lowest terms with a positive denominator. Neither part is `i64::MIN`.
    Short(i64, i64),
    Long(Box<Numeral>),
    /// The unknown of a polynomial.
    Unknown,
    /// A variable of a family. The index after the last is the prime.
    Variable(usize),
    BigO,
    Function(Function),
    Add,
    Multiply,
    Negate,
    Invert,
    Power,
    Sqrt,
    /// The root of the value below, of the degree on top. An odd root of a negative rational is negative.
    NthRoot,
    Root {
        has_selector: bool,
    },
    /// The disc of the numbers whose expansion starts with this many quotients.
    Beginning(usize),
    /// In a rule: a function, a word of logic or a chain of relations, with the number of its operands.
    Call(Box<str>, usize),
}

/// Arithmetic on short fractions is done as it is pushed, so a long sum of them takes no room.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Program(Vec<Operation>);

impl Program {
    #[inline]
    pub fn operations(&self) -> &[Operation] {
        &self.0
    }

    pub(super) fn push_numeral(&mut self, numeral: Numeral) -> Result<()> {
        match numeral.digits.to_i64().filter(|_| numeral.is_whole()) {
            Some(value) => self.push(Operation::Short(value, 1)),
            None => self.push(Operation::Long(numeral.into())),
        }
    }

    pub(super) fn push(&mut self, operation: Operation) -> Result<()> {
        let (operands, operation) = self.folded(&operation).unwrap_or((0, operation));
        self.0.truncate(self.0.len() - operands);
        if self.0.len() == MAX_OPERATIONS {
            return Err(Error::PastLimit { what: "the formula", limit: format!("{MAX_OPERATIONS} operations") });
        }
        self.0.push(operation);
        Ok(())
    }

    /// Whether it is written with an O(pᵏ).
    pub fn has_disc(&self) -> bool {
        self.0.iter().any(|operation| matches!(operation, Operation::BigO | Operation::Beginning(_)))
    }

    /// Whether it is written with a radical, a fractional power or `root`.
    pub fn has_root(&self) -> bool {
        let is_fractional_power = |pair: &[Operation]| matches!(pair, [Operation::Short(_, 2..), Operation::Power]);
        self.0
            .iter()
            .any(|operation| matches!(operation, Operation::Sqrt | Operation::NthRoot | Operation::Root { .. }))
            || self.0.windows(2).any(is_fractional_power)
    }

    /// A bound on the roots that `all_roots` finds: the degree of the first polynomial, or else 2.
    pub fn most_roots(&self) -> usize {
        // Each value's degree in the unknown, and the value itself if it is a constant.
        let (mut stack, mut most) = (Vec::<(usize, Option<(i64, i64)>)>::new(), 2);
        for operation in &self.0 {
            let mut pop = || stack.pop().unwrap_or_default();
            let size =
                |part: Option<i64>| part.map_or(MAX_DEGREE, |part| part.unsigned_abs().min(MAX_DEGREE as u64) as usize);
            let degree = match *operation {
                Operation::Short(..) | Operation::Long(_) | Operation::Variable(_) => 0,
                Operation::Unknown => 1,
                Operation::Beginning(count) => (0..count).map(|_| pop().0).max().unwrap_or(0),
                Operation::Add => pop().0.max(pop().0),
                Operation::Multiply => pop().0 + pop().0,
                Operation::Power => {
                    let (exponent, (degree, _)) = (pop().1, pop());
                    degree * size(exponent.map(|(numerator, _)| numerator))
                }
                Operation::NthRoot => {
                    most = most.max(size(pop().1.map(|(degree, _)| degree)));
                    pop().0
                }
                Operation::Root { has_selector } => {
                    has_selector.then(&mut pop);
                    most = most.max(pop().0);
                    0
                }
                _ => pop().0,
            };
            stack.push((
                degree.min(MAX_DEGREE),
                if let Operation::Short(a, b) = *operation { Some((a, b)) } else { None },
            ));
        }
        let root_degree = |pair: &[Operation]| match pair {
            [Operation::Short(_, denominator), Operation::Power] => (*denominator as usize).min(MAX_DEGREE),
            [Operation::Multiply, Operation::Power] => MAX_DEGREE,
            _ => 0,
        };
        self.0.windows(2).map(root_degree).fold(most, usize::max)
    }

    /// How many operands an operation takes and its result, if all of them are short fractions.
    fn folded(&self, operation: &Operation) -> Option<(usize, Operation)> {
        use Operation::{Add, Invert, Multiply, Negate, Short};
        let product = |x: i64, y: i64| i128::from(x) * i128::from(y);
        let (operands, numerator, denominator) = match (&self.0[..], operation) {
            (&[.., Short(a, b)], Negate) => return Some((1, Short(-a, b))),
            (&[.., Short(a, b)], Invert) if a != 0 => return Some((1, Short(b * a.signum(), a.abs()))),
            (&[.., Short(a, b), Short(c, d)], Add) => (2, product(a, d) + product(c, b), product(b, d)),
            (&[.., Short(a, b), Short(c, d)], Multiply) => (2, product(a, c), product(b, d)),
            _ => return None,
        };
        let [a, b] = [numerator, denominator].map(|n| i64::try_from(n).ok().filter(|&n| n != i64::MIN));
        let (a, b) = (a?, b?);
        let common = if b == 1 { 1 } else { a.gcd(&b) };
        Some((operands, Short(a / common, b / common)))
    }
}
