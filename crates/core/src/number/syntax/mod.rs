//! Numbers as mathematicians type them.

mod budget;
mod lexer;
mod numeral;
mod parser;
mod pasted;
mod program;
mod radicals;
mod value;

use std::str::FromStr;

use num_bigint::BigInt;
use num_rational::BigRational;

pub(crate) use self::budget::Budget;
pub(crate) use self::lexer::operator;
pub(crate) use self::pasted::joined;
use self::program::Program;
use crate::arithmetic::prime::Prime;
use crate::error::{Error, Result};
use crate::limits::MAX_STEPS;
use crate::number::Number;

/// A number that has been read but not yet placed in a field Q_p.
///
/// The syntax has `+ - * /`, `^` or `**`, brackets, exact decimals (`0.25`, `1e6`, `1_000`), `sqrt(r)` or `√r`
/// of a rational, and `root(f)` or `root(f, a)`: the root of the polynomial f in x that is p-adically nearest to a.
/// A `*` before a name or a bracket may be left out. `docs/expand.md` lists what can be pasted from other systems.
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
    program: Program,
}

impl Expression {
    /// The value in Q_p.
    pub fn to_number(&self, prime: &Prime) -> Result<Number> {
        value::number(self.program.operations(), prime)
    }

    /// The value, if it is rational.
    pub fn to_rational(&self) -> Result<BigRational> {
        self.to_rational_within(&mut Budget::default())
    }

    pub(crate) fn to_rational_within(&self, budget: &mut Budget) -> Result<BigRational> {
        value::rational(self.program.operations(), budget)
    }

    /// The value, if it is an integer.
    pub fn to_integer(&self) -> Result<BigInt> {
        Self::whole(self.to_rational()?)
    }

    pub(crate) fn whole(value: BigRational) -> Result<BigInt> {
        let whole = value.is_integer().then(|| value.into_raw().0);
        whole.ok_or(Error::Unsupported("expected a whole number, not a fraction"))
    }
}

impl FromStr for Expression {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        Ok(Self { program: parser::parse(&joined(text)?)? })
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
