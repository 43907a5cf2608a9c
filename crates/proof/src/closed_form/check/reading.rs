//! From a formula to polynomials that equal it on a region.

use num_traits::{One, Signed, ToPrimitive};
use padic_cf_core::BigRational;
use padic_cf_core::syntax::{Function, Tree};

use super::region::Region;
use super::{Obstacle, Proved, State, require};
use crate::closed_form::polynomial::{EXPONENT, ONE, PRIME, Polynomial, monomial};

const TOO_LARGE: Obstacle = Obstacle::Beyond("its polynomials are too large");
const NO_POLYNOMIAL: Obstacle = Obstacle::Beyond("a quotient is no polynomial in the variables and their inverses");
const NO_QUADRATIC: Obstacle = Obstacle::Beyond(ONE_ROOT);
pub const ONE_ROOT: &str = "it must be made of + - * / ^ and one square root, as in (1+sqrt(1+4*p^j))/2";
const BAD_POWER: Obstacle = Obstacle::Beyond(
    "an exponent must be an integer, or be like 2*j+1 on a power of p; for a family such as sqrt(1+5^j), give the prime",
);

/// No product of two polynomials within this takes long, or overflows an exponent.
pub(super) fn is_too_large(f: &Polynomial) -> bool {
    f.terms().len() > 200 || f.degree() > 2000 || f.bits() > 20_000
}

/// A family's number, as (P + √D)/Q.
#[derive(Clone, Debug)]
pub struct Quadratic {
    pub state: State,
    /// The radicand as written, as a numerator and a denominator.
    pub radicand: (Polynomial, Polynomial),
    /// √D is this times the root as written.
    pub multiplier: Polynomial,
}

/// (a + b·z)/c, where z² is the product of the radicand's numerator and denominator.
#[derive(Clone)]
struct Value {
    a: Polynomial,
    b: Polynomial,
    c: Polynomial,
}

impl From<Polynomial> for Value {
    fn from(a: Polynomial) -> Self {
        Self { a, b: Polynomial::default(), c: Polynomial::integer(1) }
    }
}

impl Value {
    fn new(a: Polynomial, b: Polynomial, c: Polynomial) -> Proved<Self> {
        if [&a, &b, &c].into_iter().any(is_too_large) {
            return Err(TOO_LARGE);
        }
        let is_whole = c.to_term() == Some((&ONE, &BigRational::one()));
        Ok(match (!is_whole).then(|| Some((a.divide(&c)?, b.divide(&c)?))).flatten() {
            Some((a, b)) => Self { a, b, c: Polynomial::integer(1) },
            None => Self { a, b, c },
        })
    }

    fn into_polynomial(self) -> Option<Polynomial> {
        (self.b.is_zero() && self.c == Polynomial::integer(1)).then_some(self.a)
    }
}

struct Reader<'a> {
    region: &'a Region,
    /// The family is defined at each member. Any other formula has to be shown to divide by no zero.
    is_family: bool,
    radicand: Option<(Polynomial, Polynomial)>,
}

impl Region {
    /// A condition's side or a quotient. It is proved to be defined on the whole region.
    pub fn polynomial(&self, tree: &Tree) -> Proved<Polynomial> {
        Reader { region: self, is_family: false, radicand: None }.value(tree)?.into_polynomial().ok_or(NO_POLYNOMIAL)
    }

    /// The family's number, or `None` if it is nowhere defined or has no root in it.
    pub fn quadratic(&self, family: &Tree) -> Proved<Option<Quadratic>> {
        let mut reader = Reader { region: self, is_family: true, radicand: None };
        let Value { a, b, c } = match reader.value(family) {
            Err(Obstacle::False) => return Ok(None),
            value => value?,
        };
        let Some(radicand) = reader.radicand.filter(|_| !b.is_zero()) else { return Ok(None) };
        let (mut content, monomial) = Polynomial::content_of([&a, &b, &c]);
        if b.terms().next_back().is_some_and(|term| term.1.is_negative()) {
            content = -content;
        }
        let [P, b, Q] = [a, b, c].map(|f| f.over(&content, &monomial));
        let (multiplier, norm) = (&b * &radicand.1, b.square() * &radicand.0 * &radicand.1 - P.square());
        let (state, multiplier) = match norm.divide(&Q) {
            Some(R) => (State { P, Q, R }, multiplier),
            None => (State { P: P * &Q, Q: Q.square(), R: norm }, multiplier * Q),
        };
        if state.is_too_large() || is_too_large(&state.R) {
            return Err(TOO_LARGE);
        }
        Ok(Some(Quadratic { state, radicand, multiplier }))
    }
}

impl Reader<'_> {
    fn value(&mut self, tree: &Tree) -> Proved<Value> {
        let region = self.region;
        match tree {
            Tree::Constant(constant) => {
                Value::new(constant.to_rational().into(), Polynomial::default(), Polynomial::integer(1))
            }
            Tree::Variable(x) => Ok(region.variable(*x).into()),
            Tree::Negate(inner) => self.value(inner).map(|Value { a, b, c }| Value { a: -a, b: -b, c }),
            Tree::Invert(inner) => self.value(inner).and_then(|value| self.invert(value)),
            Tree::Sum(terms) => terms.iter().try_fold(Value::from(Polynomial::default()), |x, term| {
                let y = self.value(term)?;
                if x.c == y.c {
                    return Value::new(x.a + y.a, x.b + y.b, x.c);
                }
                Value::new(x.a * &y.c + y.a * &x.c, x.b * &y.c + y.b * &x.c, x.c * y.c)
            }),
            Tree::Product(factors) => factors.iter().try_fold(Value::from(Polynomial::integer(1)), |x, factor| {
                let y = self.value(factor)?;
                self.multiply(&x, &y)
            }),
            Tree::Power(base, exponent) => {
                let (base, exponent) = (self.value(base)?, self.value(exponent)?.into_polynomial().ok_or(BAD_POWER)?);
                self.power(base, &exponent)
            }
            Tree::Call(Function::Sqrt, operands) => self.value(&operands[0]).and_then(|radicand| self.sqrt(radicand)),
            Tree::Call(Function::Abs, operands) if !self.is_family => {
                let f = region.polynomial(&operands[0])?;
                Ok((region.sign_of_nonzero(&f)? * f).into())
            }
            Tree::Call(Function::Mod, operands) if !self.is_family => {
                let (f, n) = (region.polynomial(&operands[0])?, region.polynomial(&operands[1])?);
                let n = n.to_integer().filter(|n| n.is_positive() && f.is_integral()).ok_or(NO_POLYNOMIAL)?;
                Ok(Value::from(match f.to_integer() {
                    Some(value) => Polynomial::integer(num_integer::mod_floor(value, n)),
                    None => Polynomial::integer(region.residue(&f, n.to_u64().ok_or(NO_POLYNOMIAL)?)?),
                }))
            }
            _ => Err(NO_QUADRATIC),
        }
    }

    fn square_of_root(&self) -> Polynomial {
        self.radicand.as_ref().map(|(numerator, denominator)| numerator * denominator).unwrap_or_default()
    }

    fn multiply(&self, x: &Value, y: &Value) -> Proved<Value> {
        Value::new(&x.a * &y.a + &x.b * &y.b * self.square_of_root(), &x.a * &y.b + &x.b * &y.a, &x.c * &y.c)
    }

    /// At a member z is irrational, so the norm of a non-zero value is not zero.
    fn invert(&self, Value { a, b, c }: Value) -> Proved<Value> {
        if !self.is_family {
            self.region.sign(&a)?;
        }
        let norm = if b.is_zero() { a.clone() } else { a.square() - b.square() * self.square_of_root() };
        require(!norm.is_zero())?;
        if b.is_zero() { Value::new(c, b, a) } else { Value::new(a * &c, -b * &c, norm) }
    }

    fn sqrt(&mut self, Value { a, b, c }: Value) -> Proved<Value> {
        let (numerator, denominator) = self.radicand.get_or_insert_with(|| (a.clone(), c.clone()));
        if !self.is_family || !b.is_zero() || a * &*denominator != c * &*numerator {
            return Err(NO_QUADRATIC);
        }
        Value::new(Polynomial::default(), Polynomial::integer(1), denominator.clone())
    }

    fn power(&mut self, mut base: Value, exponent: &Polynomial) -> Proved<Value> {
        let small =
            |c: BigRational| c.is_integer().then(|| c.to_integer().to_i32())?.filter(|n| n.unsigned_abs() <= 2000);
        let Some(mut exponent) = exponent.to_constant() else {
            let (_, per_j, constant) = exponent.to_linear().filter(|linear| linear.0 == EXPONENT).ok_or(BAD_POWER)?;
            let (per_j, constant) = small(per_j).zip(small(constant)).ok_or(BAD_POWER)?;
            let base = base.into_polynomial().ok_or(BAD_POWER)?;
            let (exponents, c) = base.to_term().ok_or(BAD_POWER)?;
            let (own, unit) = self.region.split_prime(c);
            if !unit.abs().is_one() || *exponents != monomial(PRIME, exponents[PRIME]) {
                return Err(BAD_POWER);
            }
            let n = own + exponents[PRIME];
            if (i64::from(n) * i64::from(per_j.abs().max(constant.abs()))).abs() > 2000 {
                return Err(TOO_LARGE);
            }
            let is_negative = unit.is_negative() && self.region.residue(exponent, 2)? == 1;
            let power = self.region.power(n * per_j, n * constant);
            return Ok(if is_negative { -power } else { power }.into());
        };
        if *exponent.denom() == 2.into() {
            (base, exponent) = (self.sqrt(base)?, &exponent + &exponent);
        }
        let count = small(exponent.clone()).ok_or(if exponent.is_integer() { TOO_LARGE } else { NO_QUADRATIC })?;
        if count < 0 {
            base = self.invert(base)?;
        }
        let mut result = Value::from(Polynomial::term(BigRational::one(), ONE));
        for bit in (0..u32::BITS - count.unsigned_abs().leading_zeros()).rev() {
            result = self.multiply(&result, &result)?;
            if count.unsigned_abs() >> bit & 1 == 1 {
                result = self.multiply(&result, &base)?;
            }
        }
        Ok(result)
    }
}
