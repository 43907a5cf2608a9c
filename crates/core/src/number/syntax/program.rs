//! An expression as operations in postfix order.

use num_integer::Integer;
use num_traits::ToPrimitive;

use super::numeral::Numeral;
use crate::error::{Error, Result};
use crate::limits::MAX_OPERATIONS;

/// An operation on a stack of values.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Operation {
    /// A fraction in lowest terms with a positive denominator. Neither part is `i64::MIN`.
    Short(i64, i64),
    Long(Box<Numeral>),
    /// The unknown of a polynomial.
    Unknown,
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
}

/// Arithmetic on short fractions is done as it is pushed, so a long sum of them takes no room.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct Program(Vec<Operation>);

impl Program {
    pub fn operations(&self) -> &[Operation] {
        &self.0
    }

    pub fn push_numeral(&mut self, numeral: Numeral) -> Result<()> {
        match numeral.digits.to_i64().filter(|_| numeral.is_whole()) {
            Some(value) => self.push(Operation::Short(value, 1)),
            None => self.push(Operation::Long(numeral.into())),
        }
    }

    pub fn push(&mut self, operation: Operation) -> Result<()> {
        let (operands, operation) = self.folded(&operation).unwrap_or((0, operation));
        self.0.truncate(self.0.len() - operands);
        if self.0.len() == MAX_OPERATIONS {
            return Err(Error::PastLimit { what: "the formula", limit: format!("{MAX_OPERATIONS} operations") });
        }
        self.0.push(operation);
        Ok(())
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
