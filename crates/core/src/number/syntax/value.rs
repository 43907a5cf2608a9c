//! What the operations of an expression compute, within the limits on size and work.

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Signed, ToPrimitive, Zero};

use super::budget::{Budget, too_many_digits};
use super::program::Operation;
use super::radicals::{Combination, Field};
use crate::arithmetic::polynomial::Polynomial;
use crate::arithmetic::prime::Prime;
use crate::error::{Error, Result};
use crate::limits::{MAX_COEFFICIENT_DIGITS, MAX_DEGREE, MAX_DIGITS, bits_for};
use crate::number::{NEEDS_POLYNOMIAL, Number, choose_root, nth_root};

#[derive(Clone)]
enum Value {
    Number(Number),
    /// An irrational combination of square roots, not yet placed in Q_p.
    Radicals(Combination),
    /// A polynomial over a common denominator.
    Polynomial(Polynomial, BigInt),
    /// A Möbius image of a higher root that Q_p lacks, which Q_p then lacks too.
    Absent(Error),
}

const STRAY_UNKNOWN: Error = Error::Unsupported("x may only form a polynomial inside root, as in root(x^3-2)");
const NOT_RATIONAL: Error = Error::Unsupported("expected a rational number, with no irrational root in it");

/// The value in Q_p. Each square root is taken there if it can be; if not, the whole is simplified first.
pub(super) fn number(program: &[Operation], prime: &Prime) -> Result<Number> {
    let budget = &mut Budget::default();
    let direct = Evaluator { prime, field: None, budget }.run(program);
    let could_cancel = || {
        let mut roots = program.iter().filter(|operation| matches!(operation, Operation::Sqrt | Operation::NthRoot));
        let is_zero = |operation: &Operation| *operation == Operation::Short(0, 1);
        roots.nth(1).is_some() || program.contains(&Operation::Power) || program.iter().any(is_zero)
    };
    match direct {
        Err(Error::NoRoot { .. } | Error::TwoRadicals(..)) if could_cancel() => {
            Evaluator { prime, field: Some(Field::new(Some(prime))), budget }.run(program)
        }
        direct => direct,
    }
}

/// The value, if it is rational whatever the prime. Square roots have their real or complex values.
pub(super) fn rational(program: &[Operation], budget: &mut Budget) -> Result<BigRational> {
    if let [Operation::Short(numerator, denominator)] = *program {
        return Ok(BigRational::new_raw(numerator.into(), denominator.into()));
    }
    // `root` could pick a rational root by the prime.
    if program.iter().any(|operation| matches!(operation, Operation::Root { .. })) {
        return Err(NOT_RATIONAL);
    }
    let mut evaluator = Evaluator { prime: &Prime::new(3)?, field: Some(Field::new(None)), budget };
    match evaluator.run(program) {
        Err(Error::NoRoot { .. } | Error::TwoRadicals(..) | Error::AmbiguousRoot { .. }) => Err(NOT_RATIONAL),
        number => evaluator.lowest_terms(&number?)?.ok_or(NOT_RATIONAL),
    }
}

struct Evaluator<'a> {
    prime: &'a Prime,
    /// Where square roots are kept, if they are not taken in Q_p at once.
    field: Option<Field<'a>>,
    budget: &'a mut Budget,
}

impl Evaluator<'_> {
    fn run(&mut self, program: &[Operation]) -> Result<Number> {
        let mut stack: Vec<Value> = Vec::new();
        for operation in program {
            let mut pop = || stack.pop().expect("the parser puts operands before their operation");
            let value = match operation {
                Operation::Short(numerator, denominator) => {
                    self.fraction((*numerator).into(), (*denominator).into())?
                }
                Operation::Long(numeral) => {
                    let bits = bits_for(numeral.exponent.unsigned_abs() + numeral.repeating);
                    self.budget.spend(1, bits.max(numeral.digits.bits()), bits)?;
                    let (numerator, denominator) = numeral.value();
                    self.fraction(numerator, denominator)?
                }
                Operation::Unknown => Value::Polynomial([0, 1].map(BigInt::from).into_iter().collect(), BigInt::one()),
                Operation::Add => self.add(pop(), pop())?,
                Operation::Multiply => self.multiply(pop(), pop())?,
                Operation::Negate => self.multiply(pop(), self.fraction((-1).into(), BigInt::one())?)?,
                Operation::Invert => self.invert(pop())?,
                Operation::Power => self.power(pop(), pop(), false)?,
                Operation::Sqrt => self.sqrt(pop())?,
                Operation::NthRoot => {
                    let exponent = self.invert(pop())?;
                    self.power(exponent, pop(), true)?
                }
                Operation::Root { has_selector } => {
                    let near = has_selector.then(|| self.placed(pop())).transpose()?;
                    let polynomial = self.polynomial(pop())?.0;
                    self.pay_for_roots(polynomial.degree() as u64, polynomial.bits())?;
                    Value::Number(choose_root(&polynomial, near.as_ref(), self.prime)?)
                }
            };
            stack.push(value.within_limits()?);
        }
        self.placed(stack.pop().expect("a program leaves one value"))
    }

    fn pay_for_roots(&mut self, degree: u64, bits: u64) -> Result<()> {
        self.budget.spend(2000 * degree, 0, 0)?;
        self.budget.spend(degree * degree, bits, bits)
    }

    fn fraction(&self, numerator: BigInt, denominator: BigInt) -> Result<Value> {
        Number::rational(numerator, denominator, self.prime).map(Value::Number)
    }

    fn placed(&self, value: Value) -> Result<Number> {
        match (value, &self.field) {
            (Value::Number(number), _) => Ok(number),
            (Value::Radicals(combination), Some(field)) => field.place(&combination, self.prime),
            (Value::Absent(error), _) => Err(error),
            _ => Err(STRAY_UNKNOWN),
        }
    }

    fn lowest_terms(&mut self, number: &Number) -> Result<Option<BigRational>> {
        self.pay_for_gcd(number.bits(), number.denominator_bits())?;
        Ok(number.to_rational())
    }

    /// Lehmer's algorithm is quadratic.
    fn pay_for_gcd(&mut self, long_bits: u64, short_bits: u64) -> Result<()> {
        self.budget.spend(1 + (short_bits / 64).isqrt() / 4, long_bits, short_bits)
    }

    fn rational(&mut self, value: Value, otherwise: &'static str) -> Result<BigRational> {
        match value {
            Value::Number(number) => self.lowest_terms(&number)?.ok_or(Error::Unsupported(otherwise)),
            Value::Polynomial(..) => Err(STRAY_UNKNOWN),
            _ => Err(Error::Unsupported(otherwise)),
        }
    }

    fn polynomial(&mut self, value: Value) -> Result<(Polynomial, BigInt)> {
        if let Value::Polynomial(polynomial, denominator) = value {
            return Ok((polynomial, denominator));
        }
        let constant = self.rational(value, "the coefficients of a polynomial must be rational")?;
        let (numerator, denominator) = constant.into_raw();
        Ok((Polynomial::constant(numerator), denominator))
    }

    fn combination(&mut self, value: Value) -> Result<Combination> {
        let (numerator, denominator) = match value {
            Value::Radicals(combination) => return Ok(combination),
            Value::Number(number) => self.lowest_terms(&number)?.ok_or(NEEDS_POLYNOMIAL)?.into_raw(),
            _ => return Err(NEEDS_POLYNOMIAL),
        };
        Ok(Combination::rational(numerator, denominator))
    }

    fn collapsed(&self, combination: Combination) -> Result<Value> {
        match combination.to_rational() {
            Some((numerator, denominator)) => self.fraction(numerator, denominator),
            None => Ok(Value::Radicals(combination)),
        }
    }

    fn add(&mut self, right: Value, left: Value) -> Result<Value> {
        self.combine(left, right, false)
    }

    fn multiply(&mut self, right: Value, left: Value) -> Result<Value> {
        self.combine(left, right, true)
    }

    fn combine(&mut self, left: Value, right: Value, is_product: bool) -> Result<Value> {
        self.budget.spend(left.parts() * right.parts(), left.bits(), right.bits())?;
        match (left, right) {
            (Value::Number(left), Value::Number(right)) => {
                // Two irrationals are first written over one radical, and a higher root's polynomial is rewritten.
                if left.degree() + right.degree() > 3 {
                    let bits = left.bits().max(right.bits());
                    self.budget.spend(10 * (left.degree() * right.degree()).pow(2) as u64, bits, bits)?;
                }
                if is_product { left.mul(&right) } else { left.add(&right) }.map(Value::Number)
            }
            (Value::Absent(error), Value::Number(number)) | (Value::Number(number), Value::Absent(error))
                if number.degree() == 1 =>
            {
                let is_zero = is_product && number.valuation().is_none();
                Ok(if is_zero { Value::Number(number) } else { Value::Absent(error) })
            }
            (left @ Value::Polynomial(..), right) | (right, left @ Value::Polynomial(..)) => {
                let ((f, m), (g, n)) = (self.polynomial(left)?, self.polynomial(right)?);
                let numerator = if is_product { f.mul(&g) } else { f.map(|c| c * &n).add(&g.map(|c| c * &m)) };
                Ok(Value::Polynomial(numerator, m * n))
            }
            (left, right) => {
                let (left, right) = (self.combination(left)?, self.combination(right)?);
                let bits = left.bits().max(right.bits()) + self.field.as_ref().map_or(0, Field::bits);
                self.budget.spend(20, 0, 0)?;
                self.pay_for_gcd(2 * bits, 2 * bits)?;
                match &self.field {
                    Some(field) if is_product => self.collapsed(field.multiply(&left, &right)),
                    _ => self.collapsed(left.add(&right)),
                }
            }
        }
    }

    fn invert(&mut self, value: Value) -> Result<Value> {
        let cost_bits = if value.parts() > 1 { value.bits() } else { 0 };
        self.budget.spend(value.parts().pow(2), value.bits(), cost_bits)?;
        match value {
            Value::Absent(_) => Ok(value),
            // Its product with a conjugate involves one generator less.
            Value::Radicals(ref combination) => {
                let conjugate = Value::Radicals(combination.conjugate(combination.last_generator().unwrap_or(0)));
                let norm = self.multiply(value, conjugate.clone())?.within_limits()?;
                let inverse = self.invert(norm)?;
                self.multiply(inverse, conjugate)
            }
            _ => self.placed(value)?.recip().map(Value::Number),
        }
    }

    fn sqrt(&mut self, value: Value) -> Result<Value> {
        let nested = "sqrt takes a rational; give a nested root by its polynomial, as in root(x^4-2, a)";
        let (numerator, denominator) = self.rational(value, nested)?.into_raw();
        let bits = numerator.bits() + denominator.bits() + self.field.as_ref().map_or(0, Field::bits);
        self.budget.spend(if self.field.is_some() { 100 } else { 10 }, bits, bits)?;
        match &mut self.field {
            Some(field) => field.sqrt(numerator, denominator).and_then(|root| self.collapsed(root)),
            None => Number::rational(numerator, denominator, self.prime)?.sqrt().map(Value::Number),
        }
    }

    /// `is_real` says that an odd root of a negative base is negative, which `^` leaves open.
    fn power(&mut self, exponent: Value, mut base: Value, is_real: bool) -> Result<Value> {
        let exponent = self.rational(exponent, "an exponent must be rational")?;
        let count = exponent.numer().magnitude().to_u64().ok_or_else(too_many_digits)?;
        if exponent.denom() > &2.into() {
            return self.higher_root(base, &exponent, is_real);
        }
        if !exponent.is_integer() {
            base = self.sqrt(base)?;
        }
        if exponent.is_negative() {
            base = self.invert(base)?;
        }
        // A rational's power has a known least length, so a hopeless one is refused before any product.
        if let Value::Number(number) = &base
            && number.degree() == 1
            && (number.bits() - 1).saturating_mul(count) > bits_for(MAX_DIGITS)
        {
            return Err(too_many_digits());
        }
        let mut result = self.fraction(BigInt::one(), BigInt::one())?;
        for bit in (0..u64::BITS - count.leading_zeros()).rev() {
            result = self.multiply(result.clone(), result)?.within_limits()?;
            if count >> bit & 1 == 1 {
                result = self.multiply(result, base.clone())?.within_limits()?;
            }
        }
        Ok(result)
    }

    fn higher_root(&mut self, base: Value, exponent: &BigRational, is_real: bool) -> Result<Value> {
        let of_rational = "only a rational has higher roots; give this one by its polynomial, as in root(x^3-2)";
        let base = self.rational(base, of_rational)?;
        let degree = exponent.denom().to_u32().filter(|&degree| degree as usize <= MAX_DEGREE);
        let degree = degree.ok_or_else(degree_past_limit)?;
        let bits = base.numer().bits().max(base.denom().bits());
        self.budget.spend(10 * u64::from(degree), bits, bits)?;
        let (base, degree) = nth_root::simplified(base, degree, is_real)?;
        let (numerator, denominator) = base.into_raw();
        let base = self.fraction(numerator, denominator)?;
        if degree <= 2 || exponent.is_zero() {
            return self.power(self.fraction(exponent.numer().clone(), degree.into())?, base, is_real);
        }
        let raised = self.power(self.fraction(exponent.numer().clone(), BigInt::one())?, base, is_real)?;
        let polynomial = nth_root::polynomial(&self.rational(raised, of_rational)?, degree);
        Value::Polynomial(polynomial.clone(), BigInt::one()).within_limits()?;
        self.pay_for_roots(degree.into(), polynomial.bits())?;
        match choose_root(&polynomial, None, self.prime) {
            Err(error @ Error::NoRoot { .. }) => Ok(Value::Absent(error)),
            root => root.map(Value::Number),
        }
    }
}

fn degree_past_limit() -> Error {
    Error::PastLimit { what: "the degree of the polynomial", limit: MAX_DEGREE.to_string() }
}

impl Value {
    /// The length of its longest integer.
    fn bits(&self) -> u64 {
        match self {
            Self::Number(number) => number.bits(),
            Self::Radicals(combination) => combination.bits(),
            Self::Polynomial(f, denominator) => f.bits().max(denominator.bits()),
            Self::Absent(_) => 0,
        }
    }

    /// How many coefficients it has.
    fn parts(&self) -> u64 {
        (match self {
            Self::Number(number) => number.degree(),
            Self::Radicals(combination) => combination.terms().count() + 1,
            Self::Polynomial(f, _) => f.degree() + 1,
            Self::Absent(_) => 1,
        }) as u64
    }

    fn within_limits(self) -> Result<Self> {
        match &self {
            Self::Polynomial(f, _) if f.degree() > MAX_DEGREE => Err(degree_past_limit()),
            Self::Polynomial(..) if self.bits() > bits_for(MAX_COEFFICIENT_DIGITS) => {
                let limit = format!("{MAX_COEFFICIENT_DIGITS} digits");
                Err(Error::PastLimit { what: "a coefficient of the polynomial", limit })
            }
            _ if self.bits() > bits_for(MAX_DIGITS) => Err(too_many_digits()),
            _ => Ok(self),
        }
    }
}
