//! Evaluating a formula in checked machine words. It gives up, and never differs from the general evaluation.

use num_bigint::BigInt;
use num_traits::ToPrimitive;

use super::program::{Operation, Program};
use crate::arithmetic::prime::Prime;
use crate::number::short::{Short, ShortRoot, exact_sqrt};

const DEEPEST_STACK: usize = 6;

/// (a + b√d)/c with c > 0, where all values of one evaluation share d.
#[derive(Clone, Copy, Default)]
struct Value {
    a: i64,
    b: i64,
    c: i64,
}

impl Value {
    fn integer(a: i64) -> Self {
        Self { a, b: 0, c: 1 }
    }

    #[inline]
    fn to_integer(self) -> Option<i64> {
        (self.b == 0 && self.c == 1).then_some(self.a)
    }

    #[inline]
    fn add(self, other: Self) -> Option<Self> {
        let sum = |x: i64, y: i64| x.checked_mul(other.c)?.checked_add(y.checked_mul(self.c)?);
        Some(Self { a: sum(self.a, other.a)?, b: sum(self.b, other.b)?, c: self.c.checked_mul(other.c)? })
    }

    #[inline]
    fn mul(self, other: Self, d: i64) -> Option<Self> {
        let a = self.a.checked_mul(other.a)?.checked_add(self.b.checked_mul(other.b)?.checked_mul(d)?)?;
        let b = self.a.checked_mul(other.b)?.checked_add(self.b.checked_mul(other.a)?)?;
        Some(Self { a, b, c: self.c.checked_mul(other.c)? })
    }

    #[inline]
    fn recip(self, d: i64) -> Option<Self> {
        let (conjugate, norm) = if self.b == 0 {
            (Self::integer(1), self.a)
        } else {
            let (whole, conjugate) = (Self { c: 1, ..self }, Self { b: self.b.checked_neg()?, c: 1, ..self });
            (conjugate, whole.mul(conjugate, d)?.a)
        };
        conjugate.mul(Self { a: self.c * norm.signum(), b: 0, c: norm.checked_abs()? }, d).filter(|_| norm != 0)
    }
}

/// `None` if words do not suffice, and `Some(None)` if the value is not in Q_p.
#[inline]
pub(crate) fn evaluate_in_words(program: &Program, values: &[BigInt], prime: &Prime) -> Option<Option<Short>> {
    let (mut stack, mut depth, mut d) = ([Value::default(); DEEPEST_STACK], 0, 0);
    // The top of the stack is kept apart from the rest.
    let mut top = Value::default();
    for operation in program.operations() {
        let pushed = match *operation {
            Operation::Short(a, c) => Some(Value { a, b: 0, c }),
            Operation::Variable(index) => {
                Some(Value::integer(values.get(index).map_or(Some(prime.get() as i64), BigInt::to_i64)?))
            }
            _ => None,
        };
        if let Some(value) = pushed {
            (*stack.get_mut(depth)?, top, depth) = (top, value, depth + 1);
            continue;
        }
        let mut pop = || {
            depth -= 1;
            stack[depth]
        };
        top = match operation {
            Operation::Add => pop().add(top)?,
            Operation::Multiply => pop().mul(top, d)?,
            Operation::Negate => Value { a: top.a.checked_neg()?, b: top.b.checked_neg()?, c: top.c },
            Operation::Invert => top.recip(d)?,
            Operation::Power => {
                let (base, exponent) = (pop(), top.to_integer().filter(|exponent| (0..64).contains(exponent))?);
                (0..exponent).try_fold(Value::integer(1), |power, _| power.mul(base, d))?
            }
            Operation::Sqrt => {
                let radicand = top.to_integer()?;
                match exact_sqrt(radicand) {
                    Some(root) => Value::integer(root),
                    None if std::mem::replace(&mut d, radicand) == 0 => Value { a: 0, b: 1, c: 1 },
                    None => return None,
                }
            }
            _ => return None,
        };
    }
    let Value { a, b, c } = top;
    Some(if b == 0 {
        Some(Short { a, b, c, root: None })
    } else {
        ShortRoot::new(d, prime).map(|root| Short { a, b, c, root: Some(root) })
    })
}
