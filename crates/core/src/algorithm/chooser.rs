//! The choice of quotients where no table of floor functions makes it.

use std::sync::Arc;

use num_rational::BigRational;

use super::rule::complete_quotient::CompleteQuotient;
use super::rule::source::Source;
use super::rule::value::Value;
use super::rule::{Rule, Rules};
use super::universal::Universal;
use super::{Algorithm, Formulas, Method};
use crate::arithmetic::integer::multiply;
use crate::arithmetic::prime::Prime;
use crate::error::{Error, Result, excerpt};
use crate::number::Number;

/// The bits of the longest complete quotient that an error spells. A longer one would take seconds.
const LONGEST_SPELT: u64 = 100_000;

/// It goes with one expansion, and is asked for each of its steps in turn.
#[derive(Clone)]
pub(crate) enum Chooser {
    /// These two come with the number expanded, which an error names.
    Formulas(Arc<Formulas>, Number),
    Code(Rules, Number),
    Universal(Box<Universal>),
}

impl Chooser {
    /// `None` for a cycle of built-in floor functions.
    pub fn new(number: &Number, algorithm: &Algorithm) -> Option<Self> {
        match &algorithm.method {
            Method::Floors { .. } => None,
            Method::Formulas(formulas) => Some(Self::Formulas(formulas.clone(), number.clone())),
            Method::Code(rules) => Some(Self::Code(rules.clone(), number.clone())),
            Method::Universal => Some(Self::Universal(Universal::new(number).into())),
        }
    }

    /// The quotient in lowest terms. [`Error::OutOfDigits`] is the end of a disc's expansion, and no failure.
    pub fn choose(&mut self, source: &mut dyn Source, step: u64) -> Result<BigRational> {
        let (rule, number): (&dyn Rule, _) = match self {
            Self::Formulas(formulas, number) => {
                (&formulas.cycle[(step % formulas.cycle.len() as u64) as usize], &*number)
            }
            Self::Code(rules, number) => (rules.at(step), &*number),
            Self::Universal(universal) => return universal.step(source),
        };
        let alpha = &mut CompleteQuotient { source, prime: number.prime() };
        let problem = match rule.quotient(alpha).map(Value::from) {
            Ok(value) if !value.is_finite() => Error::DivisionByZero.to_string(),
            Ok(value) => match as_floor(&value, alpha.below_value(0)?, number.prime()) {
                Some(b) => return Ok(b),
                None => format!(
                    "its value {} is no floor of α; a quotient b must lie in Z[1/p] with v(α − b) ≥ 0, as {} does",
                    excerpt(value.to_rational()),
                    excerpt(alpha.balanced_below(0)?.to_rational()),
                ),
            },
            Err(error @ (Error::OutOfDigits | Error::Interrupted)) => return Err(error),
            Err(error) => error.to_string(),
        };
        let alpha = match alpha.source.mean().and_then(|mean| mean.long_bits()) {
            Some(bits) if bits > LONGEST_SPELT => format!("a number of about {} digits", bits * 3 / 10),
            _ => alpha.number().map_or_else(|_| "?".into(), excerpt),
        };
        let p = number.prime().get();
        Err(Error::RuleFailed { number: excerpt(number), p, step, alpha, problem })
    }
}

/// The floors of α are the sum of its digits below p⁰, whose denominator is a power of p, plus any integer.
///
/// So a long one is put in lowest terms with no gcd, which would take quadratic time.
fn as_floor(value: &Value, digits: Value, prime: &Prime) -> Option<BigRational> {
    let k = Some(value.sub(&digits)).filter(Value::is_integer)?;
    if value.long_bits().is_none() {
        return Some(value.to_rational());
    }
    let (sum, scale) = digits.into_parts();
    let c = multiply(&k.floor().into_parts().0, &scale) + sum;
    Some(if prime.reduce(&c) != 0 {
        BigRational::new_raw(c, scale)
    } else {
        prime.over_power(&c, prime.split(&scale).0)
    })
}
