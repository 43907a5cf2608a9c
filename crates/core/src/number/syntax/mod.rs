//! Numbers as mathematicians type them.

mod budget;
mod conditions;
mod decimals;
mod lexer;
mod numeral;
mod parser;
mod pasted;
mod program;
mod radicals;
mod value;
mod words;

use std::str::FromStr;

use num_bigint::BigInt;
use num_rational::BigRational;

pub use self::budget::Budget;
pub(crate) use self::budget::too_many_digits;
pub(crate) use self::lexer::operator;
use self::lexer::{Lexer, is_name_character};
pub(crate) use self::pasted::joined;
pub(crate) use self::program::{Operation, Program};
pub(super) use self::words::WordFormula;
use crate::arithmetic::prime::Prime;
use crate::error::{Error, Result, excerpt};
use crate::limits::MAX_STEPS;
use crate::number::{Kind, Number};

/// A number that has been read but not yet placed in a field Q_p.
///
/// The syntax has `+ - * /`, `^` or `**`, brackets, exact decimals (`0.25`, `1e6`, `1_000`), `sqrt(r)` or `√r`
/// of a rational, and `root(f)` or `root(f, a)`: the root of the polynomial f in x that is p-adically nearest to a.
/// `a + O(p^k)`, and `log`, `exp` and `teichmuller` of a rational, are known by their digits.
/// So are `random(k)`, and a list such as `[0, 1/5, ...]`, the disc of the numbers that start so. `p` is the prime.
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
        match WordFormula::compile(&self.program).and_then(|formula| formula.evaluate(&[], prime)) {
            Some(Some(short)) => Ok(Number::new(Kind::Short(short), prime)),
            _ => self.program.to_number(&[], prime),
        }
    }

    /// The value for each root in Q_p of its polynomial or higher radical, in the order in which `root(f)` lists
    /// them. If it has square roots only: the value, then its conjugate.
    pub fn all_roots(&self, prime: &Prime) -> Result<Vec<Number>> {
        self.program.all_roots(&[], prime)
    }

    /// A bound on the length of [`all_roots`](Self::all_roots).
    pub fn most_roots(&self) -> usize {
        self.program.most_roots()
    }

    /// Whether it is written with an O(pᵏ), so that its digits may run out.
    pub fn has_disc(&self) -> bool {
        self.program.has_disc()
    }

    /// The value, if it is rational.
    pub fn to_rational(&self) -> Result<BigRational> {
        self.to_rational_within(None, &mut Budget::default())
    }

    /// The prime gives `p` its value.
    pub(crate) fn to_rational_within(&self, prime: Option<&Prime>, budget: &mut Budget) -> Result<BigRational> {
        self.program.to_rational(prime, budget)
    }

    /// The value, if it is an integer.
    pub fn to_integer(&self) -> Result<BigInt> {
        Self::whole(self.to_rational()?)
    }

    /// The same, for one of many texts that share a limit on their arithmetic.
    #[doc(hidden)]
    pub fn to_integer_within(&self, budget: &mut Budget) -> Result<BigInt> {
        Self::whole(self.to_rational_within(None, budget)?)
    }

    pub(crate) fn whole(value: BigRational) -> Result<BigInt> {
        let whole = value.is_integer().then(|| value.into_raw().0);
        whole.ok_or(Error::Unsupported("expected a whole number, not a fraction"))
    }
}

impl FromStr for Expression {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        // Where `p` can be the unknown of a polynomial, as in root(p^3-2), it is.
        let column = |error: &Error| if let Error::Syntax { column, .. } = error { *column } else { usize::MAX };
        let parsed = parse_formula(text, &[]).or_else(|first| {
            parse_formula(text, &["p"]).map_err(|second| if column(&second) > column(&first) { second } else { first })
        });
        Ok(Self { program: parsed?.0 })
    }
}

impl FromStr for Prime {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let value = text.parse::<Expression>()?.to_integer()?;
        Self::new(u64::try_from(&value).map_err(|_| Error::PrimeOutOfRange(excerpt(&value)))?)
    }
}

pub(super) fn parse_formula(text: &str, variables: &[&str]) -> Result<(Program, parser::Uses)> {
    parser::parse(&joined(text)?, variables, &[])
}

/// Reads the formula of a rule, with these names for values and for functions.
pub(crate) fn parse_rule(text: &str, values: &[&str], functions: &[&str]) -> Result<Program> {
    Ok(parser::parse(text, values, functions)?.0)
}

/// The text on one line, with no spaces if it `is_same` without them.
pub(super) fn compact(text: &str, is_same: impl Fn(&str) -> bool) -> String {
    let joined = joined(text).unwrap_or_default();
    let words: Vec<_> = joined.split_whitespace().collect();
    Some(words.concat()).filter(|shorter| is_same(shorter)).unwrap_or_else(|| words.join(" "))
}

/// Refuses a name that a formula could not tell from something else.
pub(super) fn check_variable(name: &str) -> Result<()> {
    let is_name = name.starts_with(|c: char| c.is_ascii_alphabetic()) && name.chars().all(is_name_character);
    // A variable may hide `random`, which came after the variables did.
    let is_taken = name.len() > 1
        && !name.eq_ignore_ascii_case("random")
        && name.chars().all(|c| c.is_ascii_alphabetic())
        && Lexer::new(name, &[]).next().is_ok();
    let problem = match name {
        "p" => "it is the prime; set it with `primes`",
        _ if !is_name => "a name is a letter, and then letters, digits or _",
        _ if is_taken => "it is the name of a function; choose another",
        _ => return Ok(()),
    };
    Err(Error::BadVariable { name: excerpt(name), problem })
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
