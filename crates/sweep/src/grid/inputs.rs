//! The numbers of an experiment.

use std::fmt;

use num_integer::Integer as _;
use num_traits::One;
use padic_cf_core::{BigInt, Error, Expression, Number, Prime, Result, Searcher};

use super::integers::{Integer, Integers};
use super::squarefree::is_squarefree;

#[derive(Clone, Debug)]
pub(crate) struct Listed {
    /// As written, less its spaces.
    pub text: String,
    expression: Expression,
}

impl Listed {
    pub fn new(text: &str, expression: Expression) -> Self {
        // Spaces matter only between names, as in `x sqrt(2)`.
        let compact = text.replace(char::is_whitespace, "");
        let is_same = compact.parse().as_ref() == Ok(&expression);
        Self { text: if is_same { compact } else { text.split_whitespace().collect::<Vec<_>>().join(" ") }, expression }
    }
}

#[derive(Clone, Debug)]
pub(crate) enum Inputs {
    Radicands {
        radicands: Integers,
        squarefree: bool,
    },
    /// Each numerator over each denominator, where that is in lowest terms.
    Fractions {
        numerators: Integers,
        denominators: Integers,
    },
    Numbers(Vec<Listed>),
}

pub(crate) enum Input<'a> {
    Radicand { radicand: Integer, must_be_squarefree: bool },
    Fraction(Integer, BigInt),
    Number(&'a Listed),
}

/// What consecutive inputs have in common. Checkpoints are filed under it.
#[derive(PartialEq)]
pub(crate) enum Family<'a> {
    Radicands(Option<BigInt>),
    Fractions(Option<BigInt>, BigInt),
    Number(&'a str),
}

impl Inputs {
    pub fn checked_len(&self) -> Option<u64> {
        match self {
            Self::Radicands { radicands, .. } => Some(radicands.len()),
            Self::Fractions { numerators, denominators } => numerators.len().checked_mul(denominators.len()),
            Self::Numbers(numbers) => Some(numbers.len() as u64),
        }
    }

    pub fn len(&self) -> u64 {
        self.checked_len().unwrap_or(u64::MAX)
    }

    #[inline]
    pub fn get(&self, index: u64) -> Input<'_> {
        match self {
            Self::Radicands { radicands, squarefree } => {
                Input::Radicand { radicand: radicands.get(index), must_be_squarefree: *squarefree }
            }
            Self::Fractions { numerators, denominators } => Input::Fraction(
                numerators.get(index % numerators.len()),
                denominators.get(index / numerators.len()).big(),
            ),
            Self::Numbers(numbers) => Input::Number(&numbers[index as usize]),
        }
    }
}

/// An input that is a job for some prime.
pub(crate) enum Subject {
    /// √D, which the searcher takes with no set-up.
    SmallRoot(i64),
    Number(Box<Number>),
}

impl<'a> Input<'a> {
    /// `None` if it is no job for this prime.
    #[inline]
    pub fn subject(&self, prime: &Prime) -> Result<Option<Subject>> {
        if let Self::Radicand { radicand: Integer::Small(radicand), must_be_squarefree } = *self {
            let is_job = Searcher::has_irrational_root(radicand, prime)
                && (!must_be_squarefree || is_squarefree(radicand.unsigned_abs()));
            return Ok(is_job.then_some(Subject::SmallRoot(radicand)));
        }
        Ok(self.number(prime)?.map(|number| Subject::Number(number.into())))
    }

    pub fn number(&self, prime: &Prime) -> Result<Option<Number>> {
        let number = match self {
            Self::Radicand { radicand, .. } => {
                Number::square_root(radicand.big(), prime).map(|root| (root.degree() == 2).then_some(root))
            }
            Self::Fraction(numerator, denominator) if !numerator.big().gcd(denominator).is_one() => Ok(None),
            Self::Fraction(numerator, denominator) => {
                Number::rational(numerator.big(), denominator.clone(), prime).map(Some)
            }
            Self::Number(listed) => listed.expression.to_number(prime).map(Some),
        };
        number.or_else(|error| if let Error::NoRoot { .. } = error { Ok(None) } else { Err(error) })
    }

    /// The family, and a key that rises within it.
    #[inline]
    pub fn identity(&self) -> (Family<'a>, i64) {
        match self {
            Self::Radicand { radicand, .. } => {
                let (high, low) = radicand.split();
                (Family::Radicands(high), low)
            }
            Self::Fraction(numerator, denominator) => {
                let (high, low) = numerator.split();
                (Family::Fractions(high, denominator.clone()), low)
            }
            Self::Number(listed) => (Family::Number(&listed.text), 0),
        }
    }
}

/// As `expand` takes it.
impl fmt::Display for Input<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Radicand { radicand, .. } => write!(f, "sqrt({radicand})"),
            Self::Fraction(numerator, denominator) => write!(f, "{numerator}/{denominator}"),
            Self::Number(listed) => f.write_str(&listed.text),
        }
    }
}

/// Part of the checkpoint format.
impl fmt::Display for Family<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let key = |high: &Option<BigInt>| high.as_ref().map_or("k".into(), |high| format!("{high}*2^62+k"));
        match self {
            Self::Radicands(high) => write!(f, "sqrt({})", key(high)),
            Self::Fractions(high, denominator) => write!(f, "({})/{denominator}", key(high)),
            Self::Number(text) => write!(f, "x={text}"),
        }
    }
}
