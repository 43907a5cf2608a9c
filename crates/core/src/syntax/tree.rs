//! The tree that a text is read into.

use std::cmp::Ordering;

use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::ToPrimitive;

use super::numeral::Numeral;
use crate::arithmetic::integer::{divide, gcd};

/// A formula whose variables are of type `V`. The parser makes them indices into the names that it was given.
///
/// Sums and products are flat, so the depth is a small multiple of [`MAX_NESTING`](crate::limits::MAX_NESTING) at
/// most, and recursion is safe. A condition is a value, as in Python: any but zero is true.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Tree<V = usize> {
    /// Arithmetic on short fractions is done as they are read, so −1/2 is one constant.
    Constant(Constant),
    /// A name.
    Variable(V),
    /// The unknown of a polynomial, inside [`Function::Root`].
    Unknown,
    /// Two or more terms. a − b is the sum of a and −b.
    Sum(Vec<Self>),
    /// Two or more factors. a/b is the product of a and 1/b.
    Product(Vec<Self>),
    /// −x.
    Negate(Box<Self>),
    /// 1/x.
    Invert(Box<Self>),
    /// A base and an exponent.
    Power(Box<Self>, Box<Self>),
    /// A function, with as many arguments as it takes.
    Call(Function, Vec<Self>),
    /// A chain such as a < b ≤ c, which is 1 or 0. It stops at the first relation that fails.
    Compare(Box<Self>, Vec<(Relation, Self)>),
    /// The first operand that is zero, or else the last.
    And(Vec<Self>),
    /// The first operand that is not zero, or else the last.
    Or(Vec<Self>),
    /// 1 for zero, and else 0.
    Not(Box<Self>),
    /// A condition, the value if it holds, and the value if not.
    If(Box<[Self; 3]>),
}

/// A rational number as it was written.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Constant {
    /// A fraction in lowest terms with a positive denominator. Neither part is `i64::MIN`.
    Short(i64, i64),
    /// Any other numeral. Its value is left to the evaluator, which counts the work: 1e999999 is a short text.
    Long(Box<Numeral>),
}

/// How two values compare.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub enum Relation {
    Less,
    AtMost,
    Equal,
    Unequal,
    AtLeast,
    Greater,
}

/// What can be called. Numbers have the first six, and only rules have the last three.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Function {
    /// √x.
    Sqrt,
    /// The root of x of degree n. An odd root of a negative rational is negative.
    NthRoot,
    /// A root of a polynomial, and perhaps a number that it is nearest to.
    Root,
    /// O(pᵏ).
    BigO,
    /// The disc of the numbers whose expansion starts with these quotients.
    Beginning,
    /// A function whose values are known by their digits.
    Series(Transcendental),
    /// |x|.
    Abs,
    /// −1, 0 or 1.
    Sign,
    /// ⌊x⌋.
    Floor,
    /// ⌈x⌉.
    Ceil,
    /// The nearest integer, with halves away from zero.
    Round,
    /// The least of two or more.
    Min,
    /// The greatest of two or more.
    Max,
    /// The residue of an integer x modulo a positive integer n, from 0 to n − 1.
    Mod,
    /// The p-adic valuation of x.
    Valuation,
    /// The product of the conjugates of α − x.
    Norm,
    /// α's balanced digit of pⁱ.
    Digit,
    /// The sum of α's digits below pᵏ, with digits from 0 to p − 1.
    Below,
}

/// A function whose values are known by their digits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub enum Transcendental {
    Log,
    Exp,
    Teichmuller,
    Random,
}

impl<V> Tree<V> {
    /// The trees directly below it, in the order of the text.
    pub fn operands(&self) -> impl Iterator<Item = &Self> {
        let (first, listed, related): (Option<&Self>, &[Self], &[(Relation, Self)]) = match self {
            Self::Constant(_) | Self::Variable(_) | Self::Unknown => (None, &[], &[]),
            Self::Sum(all) | Self::Product(all) | Self::Call(_, all) | Self::And(all) | Self::Or(all) => {
                (None, all, &[])
            }
            Self::Negate(x) | Self::Invert(x) | Self::Not(x) => (Some(x), &[], &[]),
            Self::Power(base, exponent) => (Some(base), std::slice::from_ref(exponent), &[]),
            Self::Compare(first, rest) => (Some(first), &[], rest),
            Self::If(parts) => (None, &parts[..], &[]),
        };
        first.into_iter().chain(listed).chain(related.iter().map(|(_, operand)| operand))
    }

    /// Every tree in it, each after its operands.
    pub fn nodes(&self) -> impl Iterator<Item = &Self> {
        let (mut nodes, mut waiting) = (Vec::new(), vec![self]);
        while let Some(node) = waiting.pop() {
            nodes.push(node);
            waiting.extend(node.operands());
        }
        nodes.into_iter().rev()
    }

    /// Whether some tree in it passes a test.
    pub fn any(&self, test: impl FnMut(&Self) -> bool) -> bool {
        self.nodes().any(test)
    }

    /// The same formula with a tree in place of each variable.
    pub fn substitute<W>(&self, mut replacement: impl FnMut(&V) -> Tree<W>) -> Tree<W> {
        self.replaced(&mut replacement)
    }

    fn replaced<W>(&self, replacement: &mut dyn FnMut(&V) -> Tree<W>) -> Tree<W> {
        if let Self::Variable(variable) = self {
            return replacement(variable);
        }
        let mut new = |tree: &Self| tree.replaced(replacement);
        match self {
            Self::Constant(constant) => Tree::Constant(constant.clone()),
            Self::Variable(_) | Self::Unknown => Tree::Unknown,
            Self::Sum(terms) => Tree::Sum(terms.iter().map(new).collect()),
            Self::Product(factors) => Tree::Product(factors.iter().map(new).collect()),
            Self::Negate(x) => Tree::Negate(new(x).into()),
            Self::Invert(x) => Tree::Invert(new(x).into()),
            Self::Power(base, exponent) => Tree::Power(new(base).into(), new(exponent).into()),
            Self::Call(function, arguments) => Tree::Call(*function, arguments.iter().map(new).collect()),
            Self::Compare(first, rest) => {
                Tree::Compare(new(first).into(), rest.iter().map(|(relation, x)| (*relation, new(x))).collect())
            }
            Self::And(operands) => Tree::And(operands.iter().map(new).collect()),
            Self::Or(operands) => Tree::Or(operands.iter().map(new).collect()),
            Self::Not(x) => Tree::Not(new(x).into()),
            Self::If(parts) => Tree::If(parts.each_ref().map(new).into()),
        }
    }

    /// A rational number.
    pub fn rational(value: &BigRational) -> Self {
        let whole = |n: &BigInt| Self::Constant(Numeral { digits: n.clone(), exponent: 0, repeating: 0 }.into());
        match value.numer().to_i128().zip(value.denom().to_i128()).and_then(|(a, b)| Constant::short(a, b)) {
            Some(short) => Self::Constant(short),
            None if value.is_integer() => whole(value.numer()),
            None => Self::Product(vec![whole(value.numer()), Self::Invert(whole(value.denom()).into())]),
        }
    }

    pub(super) fn integer(value: i64) -> Self {
        Self::Constant(Constant::Short(value, 1))
    }

    /// Its numerator and denominator, if it is a short constant.
    pub(crate) fn to_short(&self) -> Option<(i64, i64)> {
        if let Self::Constant(Constant::Short(a, b)) = *self { Some((a, b)) } else { None }
    }

    pub(super) fn negated(self) -> Self {
        self.to_short().map_or_else(|| Self::Negate(self.into()), |(a, b)| Self::Constant(Constant::Short(-a, b)))
    }

    pub(super) fn inverted(self) -> Self {
        match self.to_short() {
            Some((a, b)) if a != 0 => Self::Constant(Constant::Short(b * a.signum(), a.abs())),
            _ => Self::Invert(self.into()),
        }
    }
}

impl Constant {
    /// The value, in lowest terms.
    pub fn to_rational(&self) -> BigRational {
        match self {
            Self::Short(a, b) => BigRational::new_raw((*a).into(), (*b).into()),
            Self::Long(numeral) => {
                let (a, b) = numeral.value();
                let common = gcd(&a, &b);
                BigRational::new_raw(divide(&a, &common).0, divide(&b, &common).0)
            }
        }
    }

    /// a/b for b > 0, if both parts fit.
    pub(super) fn short(a: i128, b: i128) -> Option<Self> {
        let [a, b] = [a, b].map(|n| i64::try_from(n).ok().filter(|&n| n != i64::MIN));
        let (a, b) = (a?, b?);
        let common = if b == 1 { 1 } else { a.gcd(&b) };
        Some(Self::Short(a / common, b / common))
    }
}

impl From<Numeral> for Constant {
    fn from(numeral: Numeral) -> Self {
        let short = numeral.digits.to_i128().filter(|_| numeral.is_whole()).and_then(|n| Self::short(n, 1));
        short.unwrap_or_else(|| Self::Long(numeral.into()))
    }
}

impl Relation {
    /// Whether it holds between two values in this order.
    #[inline]
    pub fn holds(self, order: Ordering) -> bool {
        match self {
            Self::Less => order.is_lt(),
            Self::AtMost => order.is_le(),
            Self::Equal => order.is_eq(),
            Self::Unequal => order.is_ne(),
            Self::AtLeast => order.is_ge(),
            Self::Greater => order.is_gt(),
        }
    }
}

impl Function {
    /// Its name in a text. A beginning has none, since it is written as a list.
    pub fn name(self) -> &'static str {
        match self {
            Self::Sqrt => "sqrt",
            Self::NthRoot => "sqrtn",
            Self::Root => "root",
            Self::BigO => "O",
            Self::Beginning => "",
            Self::Series(Transcendental::Log) => "log",
            Self::Series(Transcendental::Exp) => "exp",
            Self::Series(Transcendental::Teichmuller) => "teichmuller",
            Self::Series(Transcendental::Random) => "random",
            Self::Abs => "abs",
            Self::Sign => "sign",
            Self::Floor => "floor",
            Self::Ceil => "ceil",
            Self::Round => "round",
            Self::Min => "min",
            Self::Max => "max",
            Self::Mod => "mod",
            Self::Valuation => "v",
            Self::Norm => "norm",
            Self::Digit => "digit",
            Self::Below => "below",
        }
    }

    /// Whether its value depends on the complete quotient α.
    pub fn reads_alpha(self) -> bool {
        matches!(self, Self::Norm | Self::Digit | Self::Below)
    }
}
