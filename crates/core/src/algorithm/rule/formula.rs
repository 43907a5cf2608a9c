//! A rule written as a formula, such as `t + round(m - t)`.

use num_rational::BigRational;

use super::complete_quotient::CompleteQuotient;
use super::value::Value;
use crate::algorithm::floor::{Floor, Needs, Shift};
use crate::error::{Error, Result, excerpt};
use crate::limits::{MAX_DIGITS, MAX_RULE_CHARACTERS, bits_for};
use crate::number::syntax::{Budget, Operation, parse_rule, too_many_digits};

/// Each function's name, and the least and the most arguments that it takes.
pub(super) const FUNCTIONS: [(&str, Function, usize, usize); 11] = [
    ("norm", Function::Norm, 1, 1),
    ("digit", Function::Digit, 1, 1),
    ("below", Function::Below, 1, 1),
    ("abs", Function::Abs, 1, 1),
    ("sign", Function::Sign, 1, 1),
    ("floor", Function::Floor, 1, 1),
    ("ceil", Function::Ceil, 1, 1),
    ("round", Function::Round, 1, 1),
    ("min", Function::Min, 2, usize::MAX),
    ("max", Function::Max, 2, usize::MAX),
    ("if", Function::If, 3, 3),
];

const INFINITE: Error = Error::Unsupported("v is infinite at 0, and cannot be used so; guard it with if(v > 0, …, …)");

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Function {
    Add,
    Multiply,
    Power,
    Negate,
    Invert,
    Norm,
    Digit,
    Below,
    Abs,
    Sign,
    Floor,
    Ceil,
    Round,
    Min,
    Max,
    If,
    And,
    Or,
    Not,
}

pub(super) enum Node {
    Constant(Value),
    Prime,
    Valuation,
    Mean,
    Floor(Floor),
    Call(Function, Vec<Node>),
    /// A chain such as a < b <= c. Each relation says whether it holds for less, equal and greater.
    Compare(Vec<[bool; 3]>, Vec<Node>),
}

pub(crate) struct Formula {
    root: Node,
    /// The text on one line, in lower case and with single spaces.
    pub text: String,
    pub needs: Needs,
    pub aims_at_value: bool,
}

impl Formula {
    pub fn parse(text: &str) -> Result<Self> {
        let text = text.split_whitespace().collect::<Vec<_>>().join(" ").to_lowercase();
        let text = text.trim_end_matches([';', ' ']).to_owned();
        if text.chars().count() > MAX_RULE_CHARACTERS {
            return Err(Error::PastLimit {
                what: "a rule's formula",
                limit: format!("{MAX_RULE_CHARACTERS} characters"),
            });
        }
        let refusal = |problem: String| Error::BadRule { formula: excerpt(&text), problem };
        let names: Vec<_> = ["p", "v", "m"].into_iter().chain(Floor::CATALOGUE.iter().map(|entry| entry.0)).collect();
        let program = parse_rule(&text, &names, &FUNCTIONS.map(|entry| entry.0)).map_err(|error| match error {
            Error::Syntax { column, problem } => refusal(format!("at character {column}, {problem}")),
            other => other,
        })?;
        let (mut stack, mut needs, mut aims_at_value) = (Vec::new(), Needs::Digits, false);
        for operation in program.operations() {
            let node = Node::new(operation, &mut stack).map_err(refusal)?;
            needs = needs.max(node.needs());
            aims_at_value |= matches!(node, Node::Floor(floor) if floor.shift == Shift::NearestToValue);
            stack.push(node);
        }
        Ok(Self { root: stack.pop().expect("a program leaves one value"), text, needs, aims_at_value })
    }

    pub fn to_python(&self) -> String {
        self.root.to_python()
    }

    /// The value, not in lowest terms.
    pub fn evaluate(&self, alpha: &mut CompleteQuotient) -> Result<BigRational> {
        let value = Evaluator { alpha, budget: Budget::default() }.finite(&self.root).map_err(|error| *error)?;
        let (numerator, denominator) = value.into_parts();
        Ok(BigRational::new_raw(numerator, denominator))
    }
}

impl Node {
    /// Takes an operation's operands from the stack.
    fn new(operation: &Operation, stack: &mut Vec<Self>) -> std::result::Result<Self, String> {
        let mut operands = |count: usize| stack.split_off(stack.len() - count);
        Ok(match operation {
            Operation::Short(numerator, denominator) => Self::Constant(Value::Short(*numerator, *denominator)),
            Operation::Long(numeral) => {
                let (numerator, denominator) = numeral.value();
                Self::Constant(Value::new(numerator, denominator))
            }
            Operation::Variable(0) => Self::Prime,
            Operation::Variable(1) => Self::Valuation,
            Operation::Variable(2) => Self::Mean,
            Operation::Variable(index) => Self::Floor(Floor::CATALOGUE[index - 3].1),
            Operation::Add => Self::Call(Function::Add, operands(2)),
            Operation::Multiply => Self::Call(Function::Multiply, operands(2)),
            Operation::Power => Self::Call(Function::Power, operands(2)),
            Operation::Negate => Self::Call(Function::Negate, operands(1)),
            Operation::Invert => Self::Call(Function::Invert, operands(1)),
            Operation::Call(name, count) => match (&**name, FUNCTIONS.iter().find(|entry| entry.0 == &**name)) {
                (_, Some(&(_, function, least, most))) if (least..=most).contains(count) => {
                    Self::Call(function, operands(*count))
                }
                (_, Some((_, _, least, most))) => {
                    let wanted = if least < most {
                        "2 or more arguments"
                    } else if *least == 1 {
                        "1 argument"
                    } else {
                        "3 arguments"
                    };
                    return Err(format!("`{name}` takes {wanted}, and has {count}"));
                }
                ("and", _) => Self::Call(Function::And, operands(2)),
                ("or", _) => Self::Call(Function::Or, operands(2)),
                ("not", _) => Self::Call(Function::Not, operands(1)),
                (relations, _) => {
                    let holds =
                        |relation: &str| ['<', '=', '>'].map(|sign| relation.contains(sign) != (relation == "!="));
                    Self::Compare(relations.split(' ').map(holds).collect(), operands(*count))
                }
            },
            _ => return Err("a rule computes with rationals only, so it can hold no root or series".into()),
        })
    }

    fn needs(&self) -> Needs {
        match self {
            Self::Mean | Self::Call(Function::Norm, _) => Needs::Trace,
            Self::Floor(floor) => floor.needs(),
            _ => Needs::Digits,
        }
    }
}

/// The error is boxed, since a large result would slow every operation.
type Evaluated<T = Value> = std::result::Result<T, Box<Error>>;

/// One step's evaluation, within the limits on the size and the work of a number's text.
struct Evaluator<'a, 'b> {
    alpha: &'a mut CompleteQuotient<'b>,
    budget: Budget,
}

impl Evaluator<'_, '_> {
    fn value(&mut self, node: &Node) -> Evaluated {
        let value = match node {
            Node::Constant(value) => value.clone(),
            Node::Prime => (self.alpha.prime.get() as i64).into(),
            Node::Valuation => self.alpha.valuation()?.map_or(Value::INFINITY, Value::from),
            Node::Mean => self.alpha.mean_value()?,
            Node::Floor(floor) => self.alpha.floor_value(*floor)?,
            Node::Call(function, operands) => self.call(*function, operands)?,
            Node::Compare(relations, operands) => i64::from(self.compare(relations, operands)?).into(),
        };
        match value.long_bits() {
            Some(bits) if bits > bits_for(MAX_DIGITS) => return Err(too_many_digits().into()),
            Some(bits) => self.budget.spend(1, bits, bits)?,
            None => {}
        }
        // ∞ − ∞ and 0·∞ come out as 0/0.
        if value.is_finite() || value.sign() != 0 { Ok(value) } else { Err(INFINITE.into()) }
    }

    fn finite(&mut self, node: &Node) -> Evaluated {
        let value = self.value(node)?;
        if value.is_finite() { Ok(value) } else { Err(INFINITE.into()) }
    }

    fn integer(&mut self, node: &Node) -> Evaluated<i64> {
        let value = self.finite(node)?;
        let refusal = || match value.is_integer() {
            true => too_many_digits(),
            false => Error::Unsupported("an exponent, or the argument of digit or below, must be an integer"),
        };
        Ok(value.to_word().ok_or_else(refusal)?)
    }

    fn compare(&mut self, relations: &[[bool; 3]], operands: &[Node]) -> Evaluated<bool> {
        let mut left = self.value(&operands[0])?;
        for (holds, operand) in relations.iter().zip(&operands[1..]) {
            let right = self.value(operand)?;
            if !holds[(left.compare(&right) as i8 + 1) as usize] {
                return Ok(false);
            }
            left = right;
        }
        Ok(true)
    }

    fn call(&mut self, function: Function, operands: &[Node]) -> Evaluated {
        let recip = |x: Value| if x.sign() == 0 { Err(Box::new(Error::DivisionByZero)) } else { Ok(x.recip()) };
        let first = &operands[0];
        Ok(match function {
            Function::Add => self.value(first)?.add(&self.value(&operands[1])?),
            Function::Multiply => self.value(first)?.mul(&self.value(&operands[1])?),
            Function::Negate => self.value(first)?.neg(),
            Function::Invert => recip(self.value(first)?)?,
            Function::Power => {
                let (base, exponent) = (self.finite(first)?.to_rational(), self.integer(&operands[1])?);
                let bits = base.numer().bits().max(base.denom().bits()) - 1;
                if bits.saturating_mul(exponent.unsigned_abs()) > bits_for(MAX_DIGITS) {
                    return Err(too_many_digits().into());
                }
                let power = Value::from(base).pow(exponent.unsigned_abs());
                if exponent < 0 { recip(power)? } else { power }
            }
            Function::Norm => self.finite(first).and_then(|x| Ok(self.alpha.norm_value(&x)?))?,
            Function::Digit => self.integer(first).and_then(|i| Ok(self.alpha.digit(i)?))?.into(),
            Function::Below => self.integer(first).and_then(|k| Ok(self.alpha.below_value(k)?))?,
            Function::Abs => self.value(first)?.abs(),
            Function::Sign => self.value(first)?.sign().into(),
            Function::Floor => self.finite(first)?.floor(),
            Function::Ceil => self.finite(first)?.ceil(),
            Function::Round => self.finite(first)?.round(),
            Function::Min | Function::Max => operands[1..].iter().try_fold(self.value(first)?, |best, operand| {
                let other = self.value(operand)?;
                Evaluated::Ok(if other.compare(&best).is_lt() == (function == Function::Min) { other } else { best })
            })?,
            Function::If => {
                self.value(first).and_then(|holds| self.value(&operands[if holds.sign() != 0 { 1 } else { 2 }]))?
            }
            Function::And | Function::Or => match self.value(first)? {
                left if (left.sign() != 0) == (function == Function::Or) => left,
                _ => self.value(&operands[1])?,
            },
            Function::Not => i64::from(self.value(first)?.sign() == 0).into(),
        })
    }
}
