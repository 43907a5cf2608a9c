//! What the operations of an expression compute, within the limits on size and work.

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Signed, ToPrimitive, Zero};

use super::budget::{Budget, too_many_digits};
use super::program::{Operation, Program};
use super::radicals::{Combination, Field};
use crate::arithmetic::polynomial::Polynomial;
use crate::arithmetic::prime::Prime;
use crate::error::{Error, Result};
use crate::limits::{MAX_COEFFICIENT_DIGITS, MAX_DEGREE, MAX_DIGITS, bits_for};
use crate::number::operations::NEEDS_POLYNOMIAL;
use crate::number::root::{choose_root, sorted_roots};
use crate::number::{Kind, Number, functions, nth_root};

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

impl Program {
    /// The value in Q_p, with these values for the variables.
    pub fn to_number(&self, values: &[BigInt], prime: &Prime) -> Result<Number> {
        self.evaluate(values, prime, &mut Roots::Conventional)
    }

    /// Each square root is taken in Q_p if it can be; if not, the whole is simplified first.
    fn evaluate(&self, values: &[BigInt], prime: &Prime, roots: &mut Roots) -> Result<Number> {
        let (program, budget) = (self.operations(), &mut Budget::default());
        let direct = Evaluator { prime, values, field: None, budget, roots }.run(program);
        let could_cancel = || {
            let mut radicals =
                program.iter().filter(|operation| matches!(operation, Operation::Sqrt | Operation::NthRoot));
            // A lone radical can only be raised to a power, or multiplied by zero.
            let last = program.iter().rposition(|operation| matches!(operation, Operation::Sqrt | Operation::NthRoot));
            let is_product = |operation: &Operation| matches!(operation, Operation::Power | Operation::Multiply);
            radicals.nth(1).is_some() || program[last.unwrap_or(0)..].iter().any(is_product)
        };
        match direct {
            Err(Error::NoRoot { .. } | Error::TwoRadicals(..)) if could_cancel() => {
                Evaluator { prime, values, field: Some(Field::new(Some(prime))), budget, roots }.run(program)
            }
            direct => direct,
        }
    }

    /// The value for each root of its polynomial, or else a quadratic and its conjugate.
    pub fn all_roots(&self, values: &[BigInt], prime: &Prime) -> Result<Vec<Number>> {
        let (mut numbers, mut roots) = (Vec::new(), Roots::Each(None));
        loop {
            match self.evaluate(values, prime, &mut roots) {
                Err(error) if error.is_outside_field() => {}
                // Each is what its own text says, in R too.
                Ok(Number { kind: Kind::Surd(surd), .. }) => {
                    numbers.push(Number::from_surd(surd.mirrored(false), prime))
                }
                number => numbers.push(number?),
            }
            match &mut roots {
                Roots::Each(Some((_, left))) if left.len() > 1 => drop(left.remove(0)),
                Roots::Each(Some(_)) => return Ok(numbers),
                _ => {
                    let quadratic = numbers.first().and_then(Number::to_surd).filter(|surd| !surd.is_rational());
                    numbers.extend(quadratic.map(|surd| Number::from_surd(surd.conjugate(), prime)));
                    return Ok(numbers);
                }
            }
        }
    }

    /// The value, if it is rational whatever the prime. Square roots have their real or complex values.
    pub(super) fn to_rational(&self, prime: Option<&Prime>, budget: &mut Budget) -> Result<BigRational> {
        if let [Operation::Short(numerator, denominator)] = *self.operations() {
            return Ok(BigRational::new_raw(numerator.into(), denominator.into()));
        }
        // These could be rational for one prime and not for another.
        let depends_on_prime = |operation: &Operation| {
            matches!(
                operation,
                Operation::Root { .. } | Operation::BigO | Operation::Function(_) | Operation::Beginning(_)
            )
        };
        let values = &Vec::from_iter(prime.map(|prime| BigInt::from(prime.get())));
        if prime.is_none() && self.operations().contains(&Operation::Variable(0)) {
            return Err(Error::Unsupported("p has no value here; write the prime out"));
        }
        if self.operations().iter().any(depends_on_prime) {
            return Err(NOT_RATIONAL);
        }
        let (prime, field, roots) = (&Prime::new(3)?, Some(Field::new(None)), &mut Roots::Conventional);
        let mut evaluator = Evaluator { prime, values, field, budget, roots };
        match evaluator.run(self.operations()) {
            Err(Error::NoRoot { .. } | Error::TwoRadicals(..) | Error::AmbiguousRoot { .. }) => Err(NOT_RATIONAL),
            number => evaluator.lowest_terms(&number?)?.ok_or(NOT_RATIONAL),
        }
    }
}

/// Which root a polynomial stands for.
enum Roots {
    Conventional,
    /// The first polynomial met, with its roots that are still to come. It stands for the first of those.
    Each(Option<(Polynomial, Vec<Number>)>),
}

struct Evaluator<'a> {
    prime: &'a Prime,
    /// Where square roots are kept, if they are not taken in Q_p at once.
    field: Option<Field<'a>>,
    budget: &'a mut Budget,
    values: &'a [BigInt],
    roots: &'a mut Roots,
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
                Operation::Variable(index) => {
                    let value = self.values.get(*index).cloned().unwrap_or_else(|| self.prime.get().into());
                    self.fraction(value, BigInt::one())?
                }
                Operation::BigO => {
                    Value::Number(functions::big_o(&self.rational(pop(), "O takes a power of p")?, self.prime)?)
                }
                Operation::Function(function) => Value::Number(match pop() {
                    Value::Number(disc) if disc.known_below().is_some() => {
                        self.budget.spend(200, disc.bits(), disc.bits())?;
                        functions::apply_to_disc(*function, &disc)?
                    }
                    argument => {
                        let argument = self.rational(argument, "log, exp and teichmuller take a rational or a disc")?;
                        self.pay_for_roots(10, argument.numer().bits() + argument.denom().bits())?;
                        functions::apply(*function, &argument, self.prime)?
                    }
                }),
                Operation::Beginning(count) => {
                    let quotients = (0..*count).map(|_| self.rational(pop(), "a quotient in a list must be rational"));
                    let mut quotients = quotients.collect::<Result<Vec<_>>>()?;
                    let bits = quotients.iter().map(|b| b.numer().bits() + b.denom().bits()).sum();
                    self.budget.spend(*count as u64, bits, 0)?;
                    quotients.reverse();
                    Value::Number(functions::beginning(&quotients, self.prime)?)
                }
                Operation::Call(..) => unreachable!("only the formula of a rule has calls"),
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
                    Value::Number(self.root(polynomial, near.as_ref())?)
                }
            };
            stack.push(value.within_limits()?);
        }
        self.placed(stack.pop().expect("a program leaves one value"))
    }

    fn root(&mut self, polynomial: Polynomial, near: Option<&Number>) -> Result<Number> {
        self.pay_for_roots(polynomial.degree() as u64, polynomial.bits())?;
        if let Roots::Each(first @ None) = self.roots {
            *first = Some((polynomial.clone(), sorted_roots(&polynomial, self.prime)?));
        }
        match &*self.roots {
            Roots::Each(Some((first, left))) if *first == polynomial && !left.is_empty() => Ok(left[0].clone()),
            _ => choose_root(&polynomial, near, self.prime),
        }
    }

    fn pay_for_roots(&mut self, degree: u64, bits: u64) -> Result<()> {
        self.budget.spend(2000 * degree, 0, 0)?;
        self.budget.spend(degree * degree, bits, bits)
    }

    /// A disc takes the other number to its own precision, and a series is kept with rationals in lowest terms.
    fn pay_for_digits(&mut self, left: &Number, right: &Number) -> Result<()> {
        let bits = left.bits().max(right.bits());
        let is_series = |number: &Number| number.degree() == 0 && number.known_below().is_none();
        let products = match (is_series(left) || is_series(right), left.known_below().or(right.known_below())) {
            (true, None) => 100 * (bits / 64).isqrt() + 100,
            (true, Some(_)) => 200,
            (false, _) => 10 * left.degree().max(right.degree()) as u64 + 10,
        };
        self.budget.spend(products, bits, bits)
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
                if left.degree() * right.degree() == 0 {
                    self.pay_for_digits(&left, &right)?;
                } else if left.degree() + right.degree() > 3 {
                    let bits = left.bits().max(right.bits());
                    if left.degree().max(right.degree()) > 2 && bits > 2 * bits_for(MAX_COEFFICIENT_DIGITS) {
                        return Err(coefficient_past_limit());
                    }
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
            _ => {
                let number = self.placed(value)?;
                if number.degree() == 0 {
                    self.pay_for_digits(&number, &number)?;
                }
                number.recip().map(Value::Number)
            }
        }
    }

    fn sqrt(&mut self, value: Value) -> Result<Value> {
        if let Value::Number(disc) = &value
            && disc.known_below().is_some()
        {
            self.pay_for_digits(disc, disc)?;
            return functions::sqrt_of_disc(disc).map(Value::Number);
        }
        let nested = "sqrt takes a rational or a disc; give a nested root by its polynomial, as in root(x^4-2, a)";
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
        // A rational's power has a known least length, so a hopeless one is refused before any product.
        if let Value::Number(number) = &base
            && number.degree() == 1
            && (number.bits() - 1).saturating_mul(count >> u8::from(!exponent.is_integer())) > bits_for(MAX_DIGITS)
        {
            return Err(too_many_digits());
        }
        if !exponent.is_integer() {
            base = self.sqrt(base)?;
        }
        if exponent.is_negative() {
            base = self.invert(base)?;
        }
        if let Value::Number(number) = &mut base {
            functions::prepare_for_power(number, count);
        }
        // Apart from a constant, the length of a power of square roots is proportional to its exponent.
        let is_of_roots = matches!(&base, Value::Radicals(_)) || matches!(&base, Value::Number(x) if x.degree() == 2);
        let constant = 4 * (base.bits() + self.field.as_ref().map_or(0, Field::bits)) + 64;
        let mut result = self.fraction(BigInt::one(), BigInt::one())?;
        for bit in (0..u64::BITS - count.leading_zeros()).rev() {
            if is_of_roots
                && (result.bits().saturating_sub(constant) / 2).saturating_mul(2 << bit.min(62)) > bits_for(MAX_DIGITS)
            {
                return Err(too_many_digits());
            }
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
        match self.root(polynomial, None) {
            Err(error @ Error::NoRoot { .. }) => Ok(Value::Absent(error)),
            root => root.map(Value::Number),
        }
    }
}

fn coefficient_past_limit() -> Error {
    Error::PastLimit { what: "a coefficient of the polynomial", limit: format!("{MAX_COEFFICIENT_DIGITS} digits") }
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
            Self::Number(number) => number.degree().max(1),
            Self::Radicals(combination) => combination.terms().count() + 1,
            Self::Polynomial(f, _) => f.degree() + 1,
            Self::Absent(_) => 1,
        }) as u64
    }

    fn within_limits(self) -> Result<Self> {
        match &self {
            Self::Polynomial(f, _) if f.degree() > MAX_DEGREE => Err(degree_past_limit()),
            Self::Polynomial(..) if self.bits() > bits_for(MAX_COEFFICIENT_DIGITS) => Err(coefficient_past_limit()),
            _ if self.bits() > bits_for(MAX_DIGITS) => Err(too_many_digits()),
            _ => Ok(self),
        }
    }
}
