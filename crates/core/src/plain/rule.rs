//! A formula's value, as `docs/rules.md` defines it.

use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{Pow, Signed, ToPrimitive, Zero};

use super::{CompleteQuotient, Stop, balanced_digits, known_digits};
use crate::algorithm::floor::{Floor, Reach, Shift};
use crate::algorithm::rule::formula::{Formula, Quantity};
use crate::limits::{MAX_DIGITS, bits_for};
use crate::number::Number;
use crate::syntax::Function;

type Tree = crate::syntax::Tree<Quantity>;

/// k·∞ + x, where ∞ is the valuation of zero, and one of k and x is zero. The order is that of the pairs.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct Amount {
    k: BigRational,
    x: BigRational,
}

impl Amount {
    fn finite(x: BigRational) -> Self {
        Self { k: BigRational::zero(), x }
    }

    fn whole(n: i64) -> Self {
        Self::finite(BigInt::from(n).into())
    }

    /// ∞ − ∞ and 0·∞ have no value.
    fn infinite(k: BigRational) -> Result<Self, Stop> {
        require(!k.is_zero()).map(|()| Self { k, x: BigRational::zero() })
    }

    fn valuation(valuation: Option<i64>) -> Result<Self, Stop> {
        valuation.map_or_else(|| Self::infinite(BigInt::from(1).into()), |valuation| Ok(Self::whole(valuation)))
    }

    /// Whichever of k and x is not zero.
    fn coefficient(&self) -> BigRational {
        &self.k + &self.x
    }
}

fn require(holds: bool) -> Result<(), Stop> {
    holds.then_some(()).ok_or(Stop::Failure)
}

/// The value, if it is a floor of α.
pub(super) fn quotient(formula: &Formula, alpha: &Number) -> Result<BigRational, Stop> {
    let b = finite(formula.tree(), alpha)?;
    require((&b - known_digits(alpha, 0)?).is_integer()).map(|()| b)
}

fn finite(tree: &Tree, alpha: &Number) -> Result<BigRational, Stop> {
    value(tree, alpha).and_then(|Amount { k, x }| require(k.is_zero()).map(|()| x))
}

fn integer(tree: &Tree, alpha: &Number) -> Result<BigInt, Stop> {
    finite(tree, alpha).and_then(|x| require(x.is_integer()).map(|()| x.to_integer()))
}

/// An integer to which a number of this many bits may be raised.
fn exponent(tree: &Tree, bits: u64, alpha: &Number) -> Result<i64, Stop> {
    let is_small = |n: &i64| n.unsigned_abs().saturating_mul(bits - 1) <= bits_for(MAX_DIGITS);
    integer(tree, alpha)?.to_i64().filter(is_small).ok_or(Stop::Failure)
}

fn value(tree: &Tree, alpha: &Number) -> Result<Amount, Stop> {
    let (of, is_true) = (|tree| value(tree, alpha), |a: &Amount| !a.coefficient().is_zero());
    match tree {
        Tree::Constant(constant) => Ok(Amount::finite(constant.to_rational())),
        Tree::Variable(Quantity::Prime) => Ok(Amount::whole(alpha.prime().get() as i64)),
        Tree::Variable(Quantity::Valuation) => match alpha.valuation() {
            None if !alpha.is_algebraic() => Err(Stop::OutOfDigits),
            valuation => Amount::valuation(valuation),
        },
        Tree::Variable(Quantity::Mean) => Ok(Amount::finite(CompleteQuotient::new(alpha).mean_of_conjugates().into())),
        Tree::Variable(Quantity::Floor(function)) => floor(*function, alpha).map(Amount::finite),
        Tree::Sum(terms) => terms.iter().try_fold(Amount::whole(0), |a, term| match of(term)? {
            b if a.k.is_zero() && b.k.is_zero() => Ok(Amount::finite(a.x + b.x)),
            b => Amount::infinite(a.k + b.k),
        }),
        Tree::Product(factors) => factors.iter().try_fold(Amount::whole(1), |a, factor| match of(factor)? {
            b if a.k.is_zero() && b.k.is_zero() => Ok(Amount::finite(a.x * b.x)),
            b => Amount::infinite(a.coefficient() * b.coefficient()),
        }),
        Tree::Negate(a) => of(a).map(|Amount { k, x }| Amount { k: -k, x: -x }),
        Tree::Invert(a) => match of(a)? {
            a if a.k.is_zero() => require(is_true(&a)).map(|()| Amount::finite(a.x.recip())),
            _ => Ok(Amount::whole(0)),
        },
        Tree::Power(base, power) => {
            let base = finite(base, alpha)?;
            let power = exponent(power, base.numer().bits().max(base.denom().bits()), alpha)?;
            require(power >= 0 || !base.is_zero()).map(|()| Amount::finite(Pow::pow(base, power)))
        }
        Tree::Call(function, arguments) => call(*function, arguments, alpha),
        Tree::Compare(first, rest) => {
            let mut left = of(first)?;
            for (relation, operand) in rest {
                let right = of(operand)?;
                if !relation.holds(left.cmp(&right)) {
                    return Ok(Amount::whole(0));
                }
                left = right;
            }
            Ok(Amount::whole(1))
        }
        Tree::And(operands) => {
            operands.iter().try_fold(Amount::whole(1), |a, b| if is_true(&a) { of(b) } else { Ok(a) })
        }
        Tree::Or(operands) => {
            operands.iter().try_fold(Amount::whole(0), |a, b| if is_true(&a) { Ok(a) } else { of(b) })
        }
        Tree::Not(a) => Ok(Amount::whole((!is_true(&of(a)?)).into())),
        Tree::If(parts) => of(&parts[if is_true(&of(&parts[0])?) { 1 } else { 2 }]),
        Tree::Unknown => Err(Stop::Failure),
    }
}

fn call(function: Function, arguments: &[Tree], alpha: &Number) -> Result<Amount, Stop> {
    let (first, prime) = (&arguments[0], alpha.prime());
    let place = || exponent(first, u64::from(prime.get().ilog2()) + 1, alpha);
    Ok(Amount::finite(match function {
        Function::Abs => return value(first, alpha).map(|Amount { k, x }| Amount { k: k.abs(), x: x.abs() }),
        Function::Valuation => return Amount::valuation(prime.valuation(&finite(first, alpha)?)),
        Function::Min | Function::Max => {
            let values = arguments.iter().map(|tree| value(tree, alpha)).collect::<Result<Vec<_>, _>>()?.into_iter();
            return if function == Function::Min { values.min() } else { values.max() }.ok_or(Stop::Failure);
        }
        Function::Sign => value(first, alpha)?.coefficient().signum(),
        Function::Floor => finite(first, alpha)?.floor(),
        Function::Ceil => finite(first, alpha)?.ceil(),
        Function::Round => finite(first, alpha)?.round(),
        Function::Mod => {
            let (x, n) = (finite(first, alpha)?, integer(&arguments[1], alpha)?);
            require(x.is_integer() && n.is_positive()).map(|()| x.to_integer().mod_floor(&n))?.into()
        }
        Function::Below => known_digits(alpha, place()?)?,
        Function::Digit => {
            let i = place()?;
            (balanced_digits(alpha, i + 1)? - balanced_digits(alpha, i)?) / prime.signed_power(i)
        }
        Function::Norm => {
            let (x, f) = (finite(first, alpha)?, alpha.minimal_polynomial().ok_or(Stop::Failure)?);
            let at_x = f.coefficients().iter().rev().fold(BigRational::zero(), |sum, c| sum * &x + c);
            at_x / if f.degree() % 2 == 0 { f.leading() } else { -f.leading() }
        }
        _ => return Err(Stop::Failure),
    }))
}

fn floor(floor: Floor, alpha: &Number) -> Result<BigRational, Stop> {
    if alpha.is_algebraic() {
        return Ok(CompleteQuotient::new(alpha).floor(floor, alpha.prime()));
    }
    let reads_units = match floor.shift {
        Shift::Unit | Shift::NextDigitLessUnit => true,
        Shift::AcrossIfNextDigitZero => !known_digits(alpha, 0)?.is_zero(),
        _ => floor.reach == Reach::Units,
    };
    Ok(CompleteQuotient::Rational(known_digits(alpha, reads_units.into())?).floor(floor, alpha.prime()))
}
