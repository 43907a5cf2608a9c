//! The number that a tree stands for, within the limits on size and work.

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Signed, ToPrimitive, Zero};

use super::radicals::{Combination, Field};
use super::shape::could_cancel;
use crate::arithmetic::polynomial::Polynomial;
use crate::arithmetic::prime::Prime;
use crate::error::{Error, Result};
use crate::limits::{MAX_COEFFICIENT_DIGITS, MAX_DEGREE, MAX_DIGITS, bits_for};
use crate::number::operations::NEEDS_POLYNOMIAL;
use crate::number::root::{choose_root, sorted_roots};
use crate::number::{Number, NumberKind, Storage, functions, nth_root};
use crate::syntax::{Budget, Constant, Function, Tree, too_many_digits};

/// What a part of the text comes to.
#[derive(Clone)]
enum Operand {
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

/// The value in Q_p, with these values for the variables. The variable after the last is the prime.
pub(crate) fn to_number(tree: &Tree, values: &[BigInt], prime: &Prime) -> Result<Number> {
    evaluate(tree, values, prime, &mut Roots::Conventional)
}

/// Each square root is taken in Q_p if it can be; if not, the whole is simplified first.
fn evaluate(tree: &Tree, values: &[BigInt], prime: &Prime, roots: &mut Roots) -> Result<Number> {
    let budget = &mut Budget::default();
    let direct = Evaluator { prime, values, field: None, budget, roots }.run(tree);
    match direct {
        Err(Error::NoRoot { .. } | Error::TwoRadicals(..)) if could_cancel(tree) => {
            Evaluator { prime, values, field: Some(Field::new(Some(prime))), budget, roots }.run(tree)
        }
        direct => direct,
    }
}

/// The value for each root of its polynomial, or else a quadratic and its conjugate.
pub(crate) fn all_roots(tree: &Tree, values: &[BigInt], prime: &Prime) -> Result<Vec<Number>> {
    let (mut numbers, mut roots) = (Vec::new(), Roots::Each(None));
    loop {
        match evaluate(tree, values, prime, &mut roots) {
            Err(error) if error.is_outside_field() => {}
            // Each is what its own text says, in R too.
            Ok(Number { storage: Storage::Surd(surd), .. }) => {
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
pub(super) fn to_rational(tree: &Tree, prime: Option<&Prime>, budget: &mut Budget) -> Result<BigRational> {
    if let Tree::Constant(short @ Constant::Short(..)) = tree {
        return Ok(short.to_rational());
    }
    // These could be rational for one prime and not for another.
    let depends_on_prime = |node: &Tree| {
        matches!(node, Tree::Call(Function::Root | Function::BigO | Function::Series(_) | Function::Beginning, _))
    };
    let values = &Vec::from_iter(prime.map(|prime| BigInt::from(prime.get())));
    if prime.is_none() && tree.any(|node| *node == Tree::Variable(0)) {
        return Err(Error::Unsupported("p has no value here; write the prime out"));
    }
    if tree.any(depends_on_prime) {
        return Err(NOT_RATIONAL);
    }
    let (prime, field, roots) = (&Prime::new(3)?, Some(Field::new(None)), &mut Roots::Conventional);
    let mut evaluator = Evaluator { prime, values, field, budget, roots };
    match evaluator.run(tree) {
        Err(Error::NoRoot { .. } | Error::TwoRadicals(..) | Error::AmbiguousRoot { .. }) => Err(NOT_RATIONAL),
        number => evaluator.lowest_terms(&number?)?.ok_or(NOT_RATIONAL),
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
    fn run(&mut self, tree: &Tree) -> Result<Number> {
        self.value(tree).and_then(|value| self.placed(value))
    }

    fn value(&mut self, tree: &Tree) -> Result<Operand> {
        if let Tree::Sum(operands) | Tree::Product(operands) = tree {
            return operands[1..].iter().try_fold(self.value(&operands[0])?, |left, operand| {
                let right = self.value(operand)?;
                self.combine(left, right, matches!(tree, Tree::Product(_)))?.within_limits()
            });
        }
        let operands = tree.operands().map(|operand| self.value(operand)).collect::<Result<_>>()?;
        self.apply(tree, operands)?.within_limits()
    }

    /// The value of a tree from those of its operands. It stands apart so that the recursion has small frames.
    #[inline(never)]
    fn apply(&mut self, tree: &Tree, mut operands: Vec<Operand>) -> Result<Operand> {
        let mut pop = || operands.pop().expect("the parser counts the operands");
        Ok(match tree {
            Tree::Constant(Constant::Short(numerator, denominator)) => {
                self.fraction((*numerator).into(), (*denominator).into())?
            }
            Tree::Constant(Constant::Long(numeral)) => {
                let bits = bits_for(numeral.exponent.unsigned_abs() + numeral.repeating);
                self.budget.spend(1, bits.max(numeral.digits.bits()), bits)?;
                let (numerator, denominator) = numeral.value();
                self.fraction(numerator, denominator)?
            }
            Tree::Unknown => Operand::Polynomial([0, 1].map(BigInt::from).into_iter().collect(), BigInt::one()),
            Tree::Variable(index) => {
                let value = self.values.get(*index).cloned().unwrap_or_else(|| self.prime.get().into());
                self.fraction(value, BigInt::one())?
            }
            Tree::Negate(_) => self.multiply(pop(), self.fraction((-1).into(), BigInt::one())?)?,
            Tree::Invert(_) => self.invert(pop())?,
            Tree::Power(..) => self.power(pop(), pop(), false)?,
            Tree::Call(Function::Sqrt, _) => self.sqrt(pop())?,
            Tree::Call(Function::NthRoot, _) => {
                let exponent = self.invert(pop())?;
                self.power(exponent, pop(), true)?
            }
            Tree::Call(Function::Root, arguments) => {
                let near = (arguments.len() > 1).then(|| self.placed(pop())).transpose()?;
                let polynomial = self.polynomial(pop())?.0;
                Operand::Number(self.root(polynomial, near.as_ref())?)
            }
            Tree::Call(Function::BigO, _) => {
                Operand::Number(functions::big_o(&self.rational(pop(), "O takes a power of p")?, self.prime)?)
            }
            Tree::Call(Function::Series(function), _) => Operand::Number(match pop() {
                Operand::Number(disc) if disc.known_below().is_some() => {
                    self.budget.spend(200, disc.bits(), disc.bits())?;
                    functions::apply_to_disc(*function, &disc)?
                }
                argument => {
                    let argument = self.rational(argument, "log, exp and teichmuller take a rational or a disc")?;
                    self.pay_for_roots(10, argument.numer().bits() + argument.denom().bits())?;
                    functions::apply(*function, &argument, self.prime)?
                }
            }),
            Tree::Call(Function::Beginning, _) => {
                let quotients = operands.into_iter().map(|b| self.rational(b, "a quotient in a list must be rational"));
                let quotients = quotients.collect::<Result<Vec<_>>>()?;
                let bits = quotients.iter().map(|b| b.numer().bits() + b.denom().bits()).sum();
                self.budget.spend(quotients.len() as u64, bits, 0)?;
                Operand::Number(functions::beginning(&quotients, self.prime)?)
            }
            _ => unreachable!("only a formula has conditions and the other functions"),
        })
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
        let is_series = |number: &Number| number.kind() == NumberKind::Series;
        let products = match (is_series(left) || is_series(right), left.known_below().or(right.known_below())) {
            (true, None) => 100 * (bits / 64).isqrt() + 100,
            (true, Some(_)) => 200,
            (false, _) => 10 * left.degree().max(right.degree()) as u64 + 10,
        };
        self.budget.spend(products, bits, bits)
    }

    fn fraction(&self, numerator: BigInt, denominator: BigInt) -> Result<Operand> {
        Number::rational(numerator, denominator, self.prime).map(Operand::Number)
    }

    fn placed(&self, value: Operand) -> Result<Number> {
        match (value, &self.field) {
            (Operand::Number(number), _) => Ok(number),
            (Operand::Radicals(combination), Some(field)) => field.place(&combination, self.prime),
            (Operand::Absent(error), _) => Err(error),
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

    fn rational(&mut self, value: Operand, otherwise: &'static str) -> Result<BigRational> {
        match value {
            Operand::Number(number) => self.lowest_terms(&number)?.ok_or(Error::Unsupported(otherwise)),
            Operand::Polynomial(..) => Err(STRAY_UNKNOWN),
            _ => Err(Error::Unsupported(otherwise)),
        }
    }

    fn polynomial(&mut self, value: Operand) -> Result<(Polynomial, BigInt)> {
        if let Operand::Polynomial(polynomial, denominator) = value {
            return Ok((polynomial, denominator));
        }
        let constant = self.rational(value, "the coefficients of a polynomial must be rational")?;
        let (numerator, denominator) = constant.into_raw();
        Ok((Polynomial::constant(numerator), denominator))
    }

    fn combination(&mut self, value: Operand) -> Result<Combination> {
        let (numerator, denominator) = match value {
            Operand::Radicals(combination) => return Ok(combination),
            Operand::Number(number) => self.lowest_terms(&number)?.ok_or(NEEDS_POLYNOMIAL)?.into_raw(),
            _ => return Err(NEEDS_POLYNOMIAL),
        };
        Ok(Combination::rational(numerator, denominator))
    }

    fn collapsed(&self, combination: Combination) -> Result<Operand> {
        match combination.to_rational() {
            Some((numerator, denominator)) => self.fraction(numerator, denominator),
            None => Ok(Operand::Radicals(combination)),
        }
    }

    fn multiply(&mut self, right: Operand, left: Operand) -> Result<Operand> {
        self.combine(left, right, true)
    }

    fn combine(&mut self, left: Operand, right: Operand, is_product: bool) -> Result<Operand> {
        self.budget.spend(left.parts() * right.parts(), left.bits(), right.bits())?;
        match (left, right) {
            (Operand::Number(left), Operand::Number(right)) => {
                // Two irrationals are first written over one radical, and a higher root's polynomial is rewritten.
                if !left.is_algebraic() || !right.is_algebraic() {
                    self.pay_for_digits(&left, &right)?;
                } else if left.degree() + right.degree() > 3 {
                    let bits = left.bits().max(right.bits());
                    if left.degree().max(right.degree()) > 2 && bits > 2 * bits_for(MAX_COEFFICIENT_DIGITS) {
                        return Err(coefficient_past_limit());
                    }
                    self.budget.spend(10 * (left.degree() * right.degree()).pow(2) as u64, bits, bits)?;
                }
                if is_product { left.mul(&right) } else { left.add(&right) }.map(Operand::Number)
            }
            (Operand::Absent(error), Operand::Number(number)) | (Operand::Number(number), Operand::Absent(error))
                if number.degree() == 1 =>
            {
                let is_zero = is_product && number.valuation().is_none();
                Ok(if is_zero { Operand::Number(number) } else { Operand::Absent(error) })
            }
            (left @ Operand::Polynomial(..), right) | (right, left @ Operand::Polynomial(..)) => {
                let ((f, m), (g, n)) = (self.polynomial(left)?, self.polynomial(right)?);
                let numerator = if is_product { f.mul(&g) } else { f.map(|c| c * &n).add(&g.map(|c| c * &m)) };
                Ok(Operand::Polynomial(numerator, m * n))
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

    fn invert(&mut self, value: Operand) -> Result<Operand> {
        let cost_bits = if value.parts() > 1 { value.bits() } else { 0 };
        self.budget.spend(value.parts().pow(2), value.bits(), cost_bits)?;
        match value {
            Operand::Absent(_) => Ok(value),
            // Its product with a conjugate involves one generator less.
            Operand::Radicals(ref combination) => {
                let conjugate = Operand::Radicals(combination.conjugate(combination.last_generator().unwrap_or(0)));
                let norm = self.multiply(value, conjugate.clone())?.within_limits()?;
                let inverse = self.invert(norm)?;
                self.multiply(inverse, conjugate)
            }
            _ => {
                let number = self.placed(value)?;
                if !number.is_algebraic() {
                    self.pay_for_digits(&number, &number)?;
                }
                number.recip().map(Operand::Number)
            }
        }
    }

    fn sqrt(&mut self, value: Operand) -> Result<Operand> {
        if let Operand::Number(disc) = &value
            && disc.known_below().is_some()
        {
            self.pay_for_digits(disc, disc)?;
            return functions::sqrt_of_disc(disc).map(Operand::Number);
        }
        let nested = "sqrt takes a rational or a disc; give a nested root by its polynomial, as in root(x^4-2, a)";
        let (numerator, denominator) = self.rational(value, nested)?.into_raw();
        let bits = numerator.bits() + denominator.bits() + self.field.as_ref().map_or(0, Field::bits);
        self.budget.spend(if self.field.is_some() { 100 } else { 10 }, bits, bits)?;
        match &mut self.field {
            Some(field) => field.sqrt(numerator, denominator).and_then(|root| self.collapsed(root)),
            None => Number::rational(numerator, denominator, self.prime)?.sqrt().map(Operand::Number),
        }
    }

    /// `is_real` says that an odd root of a negative base is negative, which `^` leaves open.
    fn power(&mut self, exponent: Operand, mut base: Operand, is_real: bool) -> Result<Operand> {
        let exponent = self.rational(exponent, "an exponent must be rational")?;
        let count = exponent.numer().magnitude().to_u64().ok_or_else(too_many_digits)?;
        if exponent.denom() > &2.into() {
            return self.higher_root(base, &exponent, is_real);
        }
        // A rational's power has a known least length, so a hopeless one is refused before any product.
        if let Operand::Number(number) = &base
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
        if let Operand::Number(number) = &mut base {
            functions::prepare_for_power(number, count);
        }
        // Apart from a constant, the length of a power of square roots is proportional to its exponent.
        let is_of_roots =
            matches!(&base, Operand::Radicals(_)) || matches!(&base, Operand::Number(x) if x.degree() == 2);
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

    fn higher_root(&mut self, base: Operand, exponent: &BigRational, is_real: bool) -> Result<Operand> {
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
        Operand::Polynomial(polynomial.clone(), BigInt::one()).within_limits()?;
        match self.root(polynomial, None) {
            Err(error @ Error::NoRoot { .. }) => Ok(Operand::Absent(error)),
            root => root.map(Operand::Number),
        }
    }
}

fn coefficient_past_limit() -> Error {
    Error::PastLimit { what: "a coefficient of the polynomial", limit: format!("{MAX_COEFFICIENT_DIGITS} digits") }
}

fn degree_past_limit() -> Error {
    Error::PastLimit { what: "the degree of the polynomial", limit: MAX_DEGREE.to_string() }
}

impl Operand {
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
