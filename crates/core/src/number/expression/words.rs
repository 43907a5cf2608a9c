//! A formula compiled to arithmetic on integers, in checked words if they fit. It gives up, and never differs from the
//! general evaluation.
//!
//! Every value has the shape (a + b√d)/c, for one d. The compiler works that out in symbols, so that all that is left
//! to do for each member is arithmetic on integers: none at all for (1 + √D)/7.

use num_bigint::BigInt;
use num_traits::{ToPrimitive, Zero};

use crate::arithmetic::integer::{self, multiply, power};
use crate::arithmetic::prime::Prime;
use crate::number::short::{Short, ShortRoot, exact_sqrt};
use crate::number::{Radical, Surd};
use crate::syntax::{Constant, Function, Tree};

const MOST_INSTRUCTIONS: usize = 64;
/// Longer integers are left to the general evaluation, which holds them to the limits on size and work.
const LONGEST_BITS: u64 = 1 << 14;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Integer {
    Constant(i64),
    /// The index after the last is the prime.
    Variable(usize),
    /// What the instruction with this index gives.
    Result(usize),
}

const ZERO: Integer = Integer::Constant(0);
const ONE: Integer = Integer::Constant(1);

#[derive(Clone, Copy, Debug)]
enum Operator {
    Add,
    Multiply,
    Power,
}

impl Operator {
    #[inline(always)]
    fn apply(self, x: i64, y: i64) -> Option<i64> {
        match self {
            Self::Add => x.checked_add(y),
            Self::Multiply => x.checked_mul(y),
            Self::Power => x.checked_pow(u32::try_from(y).ok().filter(|&exponent| exponent < 64)?),
        }
    }

    fn apply_long(self, x: &BigInt, y: &BigInt) -> Option<BigInt> {
        match self {
            Self::Add => Some(x + y),
            Self::Multiply => Some(multiply(x, y)),
            Self::Power => Some(power(x, y.to_u64().filter(|&n| n.saturating_mul(x.bits().max(1)) <= LONGEST_BITS)?)),
        }
    }
}

/// (a + b√d)/c.
#[derive(Clone, Copy, Debug)]
struct Shape {
    a: Integer,
    b: Integer,
    c: Integer,
}

impl Shape {
    fn integer(a: Integer) -> Self {
        Self { a, b: ZERO, c: ONE }
    }

    fn to_integer(self) -> Option<Integer> {
        (self.b == ZERO && self.c == ONE).then_some(self.a)
    }
}

#[derive(Clone, Debug)]
pub(crate) struct WordFormula {
    instructions: Vec<(Operator, Integer, Integer)>,
    /// What is divided by on the way, and must not be zero.
    divisors: Vec<Integer>,
    d: Integer,
    value: Shape,
}

impl WordFormula {
    /// `None` if its members need not have that shape.
    pub fn compile(tree: &Tree) -> Option<Self> {
        let mut formula = Self { instructions: vec![], divisors: vec![], d: ZERO, value: Shape::integer(ZERO) };
        formula.value = formula.shape(tree)?;
        formula.divisors.retain(|&divisor| divisor != formula.value.c);
        Some(formula)
    }

    fn shape(&mut self, tree: &Tree) -> Option<Shape> {
        match tree {
            &Tree::Constant(Constant::Short(a, c)) => {
                Some(Shape { a: Integer::Constant(a), b: ZERO, c: Integer::Constant(c) })
            }
            &Tree::Variable(index) => Some(Shape::integer(Integer::Variable(index))),
            Tree::Sum(operands) | Tree::Product(operands) => {
                operands[1..].iter().try_fold(self.shape(&operands[0])?, |left, operand| {
                    let right = self.shape(operand)?;
                    if matches!(tree, Tree::Sum(_)) { self.add(right, left) } else { self.multiply(right, left) }
                })
            }
            Tree::Negate(x) => self.shape(x).and_then(|x| self.multiply(x, Shape::integer(Integer::Constant(-1)))),
            Tree::Invert(x) => self.shape(x).and_then(|x| self.invert(x)),
            Tree::Power(base, exponent) => {
                let (base, exponent) = (self.shape(base)?, self.shape(exponent)?.to_integer()?);
                self.power(exponent, base)
            }
            Tree::Call(Function::Sqrt, radicand) => self.shape(&radicand[0])?.to_integer().and_then(|d| self.sqrt(d)),
            _ => None,
        }
    }

    fn emit(&mut self, operator: Operator, x: Integer, y: Integer) -> Option<Integer> {
        if let (Integer::Constant(x), Integer::Constant(y)) = (x, y)
            && let Some(constant) = operator.apply(x, y)
        {
            return Some(Integer::Constant(constant));
        }
        match (operator, x, y) {
            (Operator::Multiply, ZERO, _) | (Operator::Multiply, _, ZERO) => Some(ZERO),
            (Operator::Multiply, ONE, other) | (Operator::Multiply, other, ONE) => Some(other),
            (Operator::Add, ZERO, other) | (Operator::Add, other, ZERO) => Some(other),
            _ => {
                self.instructions.push((operator, x, y));
                (self.instructions.len() <= MOST_INSTRUCTIONS).then_some(Integer::Result(self.instructions.len() - 1))
            }
        }
    }

    /// ws + xt.
    fn dot(&mut self, [w, x]: [Integer; 2], [s, t]: [Integer; 2]) -> Option<Integer> {
        let (first, second) = (self.emit(Operator::Multiply, w, s)?, self.emit(Operator::Multiply, x, t)?);
        self.emit(Operator::Add, first, second)
    }

    fn add(&mut self, x: Shape, y: Shape) -> Option<Shape> {
        let (a, b) = (self.dot([x.a, y.a], [y.c, x.c])?, self.dot([x.b, y.b], [y.c, x.c])?);
        Some(Shape { a, b, c: self.emit(Operator::Multiply, x.c, y.c)? })
    }

    fn multiply(&mut self, x: Shape, y: Shape) -> Option<Shape> {
        let roots = self.emit(Operator::Multiply, x.b, y.b)?;
        let (a, b) = (self.dot([x.a, roots], [y.a, self.d])?, self.dot([x.a, x.b], [y.b, y.a])?);
        Some(Shape { a, b, c: self.emit(Operator::Multiply, x.c, y.c)? })
    }

    fn invert(&mut self, x: Shape) -> Option<Shape> {
        let (conjugate, norm) = if x.b == ZERO {
            (Shape::integer(ONE), x.a)
        } else {
            let conjugate = Shape { b: self.emit(Operator::Multiply, x.b, Integer::Constant(-1))?, c: ONE, ..x };
            (conjugate, self.multiply(Shape { c: ONE, ..x }, conjugate)?.a)
        };
        self.divisors.push(norm);
        self.multiply(conjugate, Shape { a: x.c, b: ZERO, c: norm })
    }

    fn power(&mut self, exponent: Integer, base: Shape) -> Option<Shape> {
        match exponent {
            _ if base.b == ZERO => {
                let a = self.emit(Operator::Power, base.a, exponent)?;
                Some(Shape {
                    a,
                    b: ZERO,
                    c: if base.c == ONE { ONE } else { self.emit(Operator::Power, base.c, exponent)? },
                })
            }
            Integer::Constant(count @ 0..64) => {
                (0..count).try_fold(Shape::integer(ONE), |power, _| self.multiply(power, base))
            }
            _ => None,
        }
    }

    fn sqrt(&mut self, radicand: Integer) -> Option<Shape> {
        if let Integer::Constant(constant) = radicand
            && let Some(root) = exact_sqrt(constant)
        {
            return Some(Shape::integer(Integer::Constant(root)));
        }
        [ZERO, radicand].contains(&std::mem::replace(&mut self.d, radicand)).then_some(Shape {
            a: ZERO,
            b: ONE,
            c: ONE,
        })
    }

    /// `None` if words do not suffice, and `Some(None)` if the value is not in Q_p.
    #[inline(always)]
    pub fn evaluate(&self, values: &[BigInt], prime: &Prime) -> Option<Option<Short>> {
        let [mut a, mut b, mut c, d] = match self.instructions.is_empty() && self.divisors.is_empty() {
            true => self.parts(values, prime, &[])?,
            false => self.run(values, prime)?,
        };
        if c <= 0 {
            (a, b, c) = (a.checked_neg()?, b.checked_neg()?, c.checked_neg().filter(|&c| c > 0)?);
        }
        if b != 0 && d != 0 {
            let Some(root) = ShortRoot::new(d, prime) else { return Some(None) };
            let Some(whole) = exact_sqrt(d) else { return Some(Some(Short { a, b, c, root: Some(root) })) };
            a = a.checked_add(b.checked_mul(whole)?)?;
        }
        Some(Some(Short { a, b: 0, c, root: None }))
    }

    /// The same on long integers. It makes a sweep of (1 + √D)/7 from D = 10³⁰, with a cap of 10, seven times as fast.
    pub fn evaluate_long(&self, values: &[BigInt], prime: &Prime) -> Option<Option<Surd>> {
        let get = |integer: Integer, results: &[BigInt]| {
            let value = match integer {
                Integer::Constant(constant) => constant.into(),
                Integer::Variable(index) => values.get(index).cloned().unwrap_or_else(|| prime.get().into()),
                Integer::Result(index) => results[index].clone(),
            };
            Some(value).filter(|value: &BigInt| value.bits() <= LONGEST_BITS)
        };
        let mut results = Vec::new();
        for &(operator, x, y) in &self.instructions {
            results.push(operator.apply_long(&get(x, &results)?, &get(y, &results)?)?);
        }
        for &divisor in self.divisors.iter().chain([&self.value.c]) {
            get(divisor, &results).filter(|divisor| !divisor.is_zero())?;
        }
        let [a, b, c, d] = [self.value.a, self.value.b, self.value.c, self.d].map(|part| get(part, &results));
        let (a, b, c, d) = (a?, b?, c?, d?);
        Some(match if b.is_zero() { Some(BigInt::ZERO) } else { integer::exact_sqrt(&d) } {
            Some(root) => Some(Surd::rational(a + b * root, c)),
            None => Radical::exists(&d, prime).then(|| Surd::new(a, b, c, d)),
        })
    }

    #[inline(never)]
    fn run(&self, values: &[BigInt], prime: &Prime) -> Option<[i64; 4]> {
        let mut results = [0; MOST_INSTRUCTIONS];
        for (index, &(operator, x, y)) in self.instructions.iter().enumerate() {
            results[index] = operator.apply(x.get(values, prime, &results)?, y.get(values, prime, &results)?)?;
        }
        for divisor in &self.divisors {
            divisor.get(values, prime, &results).filter(|&divisor| divisor != 0)?;
        }
        self.parts(values, prime, &results)
    }

    /// a, b, c and d.
    #[inline(always)]
    fn parts(&self, values: &[BigInt], prime: &Prime, results: &[i64]) -> Option<[i64; 4]> {
        let Shape { a, b, c } = &self.value;
        let (a, b) = (a.get(values, prime, results)?, b.get(values, prime, results)?);
        Some([a, b, c.get(values, prime, results)?, self.d.get(values, prime, results)?])
    }
}

impl Integer {
    #[inline(always)]
    fn get(&self, values: &[BigInt], prime: &Prime, results: &[i64]) -> Option<i64> {
        match *self {
            Self::Constant(constant) => Some(constant),
            Self::Variable(index) if index < values.len() => integer::to_word(&values[index]),
            Self::Variable(_) => Some(prime.get() as i64),
            Self::Result(index) => results.get(index).copied(),
        }
    }
}
