//! Numbers as mathematicians type them.

mod lexer;
mod parser;
mod value;

use std::str::FromStr;

use num_bigint::BigInt;
use num_rational::BigRational;

use self::parser::Operation;
use crate::error::{Error, Result};
use crate::limits::{MAX_CHARACTERS, MAX_STEPS};
use crate::{Number, Prime};

/// A number that has been read but not yet placed in a field Q_p.
///
/// The syntax has `+ - * /`, `^` or `**`, brackets, exact decimals (`0.25`, `1e6`, `1_000`), `sqrt(r)` or `√r`
/// of a rational, and `root(f)` or `root(f, a)`: the root of the polynomial f in x that is p-adically nearest to a.
/// A `*` before a name or a bracket may be left out.
///
/// ```
/// use padic_cf_core::{Expression, Prime};
/// let golden: Expression = "(1 + √5)/2".parse()?;
/// assert_eq!(golden.to_number(&Prime::new(11)?)?.degree(), 2);
/// assert!(golden.to_number(&Prime::new(7)?).is_err());
/// assert_eq!("10^3 − 1".parse::<Expression>()?.to_integer()?, 999.into());
/// # Ok::<(), padic_cf_core::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Expression {
    program: Vec<Operation>,
}

impl Expression {
    /// The value in Q_p.
    pub fn to_number(&self, prime: &Prime) -> Result<Number> {
        value::run(&self.program, prime)
    }

    /// The value, if it is rational.
    pub fn to_rational(&self) -> Result<BigRational> {
        let not_rational = Error::Unsupported("expected a rational number, with no irrational root in it");
        // Only roots depend on the prime, and `root` could pick a rational one by it.
        if self.program.iter().any(|operation| matches!(operation, Operation::Root { .. })) {
            return Err(not_rational);
        }
        match self.to_number(&Prime::new(3)?) {
            Err(Error::NoRoot { .. }) => Err(not_rational),
            number => number?.to_rational().ok_or(not_rational),
        }
    }

    /// The value, if it is an integer.
    pub fn to_integer(&self) -> Result<BigInt> {
        let value = self.to_rational()?;
        value
            .is_integer()
            .then(|| value.into_raw().0)
            .ok_or(Error::Unsupported("expected a whole number, not a fraction"))
    }
}

impl FromStr for Expression {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let length = checked_length(text)?;
        Ok(Self { program: parser::parse(lexer::tokens(text)?, length + 1)? })
    }
}

/// Reads a number of steps, which may be a formula.
///
/// ```
/// assert_eq!(padic_cf_core::parse_steps("10^6"), Ok(1_000_000));
/// ```
pub fn parse_steps(text: &str) -> Result<u64> {
    let steps = text.parse::<Expression>()?.to_integer()?;
    u64::try_from(steps).ok().filter(|&steps| steps <= MAX_STEPS).ok_or(Error::StepsOutOfRange)
}

/// The number of characters in a text that is within the limit.
pub(crate) fn checked_length(text: &str) -> Result<usize> {
    let length = text.chars().count();
    if length > MAX_CHARACTERS {
        return Err(Error::PastLimit { what: "the text", limit: format!("{MAX_CHARACTERS} characters") });
    }
    Ok(length)
}
