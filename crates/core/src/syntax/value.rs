//! What the operations of an expression compute, within the limits on size.

use num_bigint::BigInt;
use num_traits::{One, Signed, ToPrimitive};

use super::lexer::too_many_digits;
use super::parser::Operation;
use crate::error::{Error, Result};
use crate::limits::{MAX_COEFFICIENT_DIGITS, MAX_DEGREE, MAX_DIGITS, bits_for};
use crate::number::choose_root;
use crate::polynomial::Polynomial;
use crate::{Number, Prime};

#[derive(Clone)]
enum Value {
    Number(Number),
    /// A polynomial over a common denominator.
    Polynomial(Polynomial, BigInt),
}

const STRAY_VARIABLE: Error = Error::Unsupported("x may only form a polynomial inside root, as in root(x^3-2)");

pub(super) fn run(program: &[Operation], prime: &Prime) -> Result<Number> {
    let mut stack: Vec<Value> = Vec::new();
    for operation in program {
        let mut pop = || stack.pop().expect("the parser puts operands before their operation");
        let value = match operation {
            Operation::Decimal(digits, exponent) => {
                let ten_to = |power: i64| num_traits::pow(BigInt::from(10), power.max(0) as usize);
                Value::Number(Number::rational(digits * ten_to(*exponent), ten_to(-exponent), prime)?)
            }
            Operation::Variable => Value::Polynomial([0, 1].map(BigInt::from).into_iter().collect(), BigInt::one()),
            Operation::Add => add(pop(), pop())?,
            Operation::Multiply => multiply(pop(), pop())?,
            Operation::Negate => multiply(pop(), Value::Number(Number::integer((-1).into(), prime)))?,
            Operation::Invert => Value::Number(pop().number()?.recip()?),
            Operation::Power => power(&pop().number()?, pop())?,
            Operation::Sqrt => Value::Number(pop().number()?.sqrt()?),
            Operation::Root { has_selector } => {
                let near = has_selector.then(|| pop().number()).transpose()?;
                Value::Number(choose_root(&pop().polynomial()?.0, near.as_ref(), prime)?)
            }
        };
        stack.push(value.within_limits()?);
    }
    stack.pop().expect("a program leaves one value").number()
}

impl Value {
    fn number(self) -> Result<Number> {
        match self {
            Self::Number(number) => Ok(number),
            Self::Polynomial(..) => Err(STRAY_VARIABLE),
        }
    }

    fn polynomial(self) -> Result<(Polynomial, BigInt)> {
        match self {
            Self::Polynomial(polynomial, denominator) => Ok((polynomial, denominator)),
            Self::Number(number) => {
                let rational = number.to_rational();
                let rational =
                    rational.ok_or(Error::Unsupported("the coefficients of a polynomial must be rational"))?;
                let (numerator, denominator) = rational.into_raw();
                Ok((Polynomial::constant(numerator), denominator))
            }
        }
    }

    fn within_limits(self) -> Result<Self> {
        match &self {
            Self::Number(number) if number.bits() > bits_for(MAX_DIGITS) => Err(too_many_digits()),
            Self::Polynomial(f, _) if f.degree() > MAX_DEGREE => {
                Err(Error::PastLimit { what: "the degree of the polynomial", limit: MAX_DEGREE.to_string() })
            }
            Self::Polynomial(f, denominator) if f.bits().max(denominator.bits()) > bits_for(MAX_COEFFICIENT_DIGITS) => {
                let limit = format!("{MAX_COEFFICIENT_DIGITS} digits");
                Err(Error::PastLimit { what: "a coefficient of the polynomial", limit })
            }
            _ => Ok(self),
        }
    }
}

fn add(right: Value, left: Value) -> Result<Value> {
    if let (Value::Number(left), Value::Number(right)) = (&left, &right) {
        return Ok(Value::Number(left.add(right)?));
    }
    let ((f, m), (g, n)) = (left.polynomial()?, right.polynomial()?);
    Ok(Value::Polynomial(f.map(|c| c * &n).add(&g.map(|c| c * &m)), m * n))
}

fn multiply(right: Value, left: Value) -> Result<Value> {
    if let (Value::Number(left), Value::Number(right)) = (&left, &right) {
        return Ok(Value::Number(left.mul(right)?));
    }
    let ((f, m), (g, n)) = (left.polynomial()?, right.polynomial()?);
    Ok(Value::Polynomial(f.mul(&g), m * n))
}

fn power(exponent: &Number, mut base: Value) -> Result<Value> {
    let prime = exponent.prime();
    let exponent =
        exponent.to_rational().filter(|exponent| *exponent.denom() <= 2.into()).ok_or(Error::Unsupported(
            "an exponent must be a whole number or a half; give other roots by their polynomial, as in root(x^3-2)",
        ))?;
    if !exponent.is_integer() {
        base = Value::Number(base.number()?.sqrt()?);
    }
    if exponent.is_negative() {
        base = Value::Number(base.number()?.recip()?);
    }
    let exponent = exponent.numer().magnitude().to_u64().ok_or_else(too_many_digits)?;
    // A rational's power has a known least length, so a hopeless one is refused before any product.
    if let Value::Number(number) = &base
        && number.degree() == 1
        && (number.bits() - 1).saturating_mul(exponent) > bits_for(MAX_DIGITS)
    {
        return Err(too_many_digits());
    }
    let mut result = Value::Number(Number::integer(BigInt::one(), prime));
    for bit in (0..u64::BITS - exponent.leading_zeros()).rev() {
        result = multiply(result.clone(), result)?.within_limits()?;
        if exponent >> bit & 1 == 1 {
            result = multiply(result, base.clone())?.within_limits()?;
        }
    }
    Ok(result)
}
