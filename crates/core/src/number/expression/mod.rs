//! The value of a number's text.

mod evaluate;
mod radicals;
mod shape;
mod words;

use std::str::FromStr;

use num_bigint::BigInt;
use num_rational::BigRational;

pub(super) use self::evaluate::{all_roots, to_number};
pub(super) use self::shape::{has_disc, has_root, most_roots};
pub(super) use self::words::WordFormula;
use crate::arithmetic::prime::Prime;
use crate::error::{Error, Result, excerpt};
use crate::limits::MAX_STEPS;
use crate::number::{Number, Storage};
use crate::syntax::{Budget, Tree, parse_pasted};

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
    tree: Tree,
}

impl Expression {
    /// The value in Q_p.
    pub fn to_number(&self, prime: &Prime) -> Result<Number> {
        match WordFormula::compile(&self.tree).and_then(|formula| formula.evaluate(&[], prime)) {
            Some(Some(short)) => Ok(Number::new(Storage::Short(short), prime)),
            _ => to_number(&self.tree, &[], prime),
        }
    }

    /// The value for each root in Q_p of its polynomial or higher radical, in the order in which `root(f)` lists
    /// them. If it has square roots only: the value, then its conjugate.
    pub fn all_roots(&self, prime: &Prime) -> Result<Vec<Number>> {
        all_roots(&self.tree, &[], prime)
    }

    /// A bound on the length of [`all_roots`](Self::all_roots).
    pub fn most_roots(&self) -> usize {
        most_roots(&self.tree)
    }

    /// Whether it is written with an O(pᵏ), so that its digits may run out.
    pub fn has_disc(&self) -> bool {
        has_disc(&self.tree)
    }

    /// The value, if it is rational.
    pub fn to_rational(&self) -> Result<BigRational> {
        self.to_rational_within(None, &mut Budget::default())
    }

    /// The prime gives `p` its value.
    pub(crate) fn to_rational_within(&self, prime: Option<&Prime>, budget: &mut Budget) -> Result<BigRational> {
        evaluate::to_rational(&self.tree, prime, budget)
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
        let parsed = parse_pasted(text, &[]).or_else(|first| {
            parse_pasted(text, &["p"]).map_err(|second| if column(&second) > column(&first) { second } else { first })
        });
        Ok(Self { tree: parsed?.tree })
    }
}

impl FromStr for Prime {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let value = text.parse::<Expression>()?.to_integer()?;
        Self::new(u64::try_from(&value).map_err(|_| Error::PrimeOutOfRange(excerpt(&value)))?)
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
