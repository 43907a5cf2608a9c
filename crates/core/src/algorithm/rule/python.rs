//! A formula as a Python expression in `x`, for a certificate, which defines the names.

use super::formula::{FUNCTIONS, Function, Node};

/// How tightly Python binds each kind of expression.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Level {
    Condition,
    Sum,
    Product,
    Sign,
    Atom,
}

impl Node {
    pub(super) fn to_python(&self) -> String {
        self.written(Level::Condition)
    }

    /// In brackets, unless it binds at least as tightly as `least`.
    fn written(&self, least: Level) -> String {
        let (level, text) = self.spelt();
        if level >= least { text } else { format!("({text})") }
    }

    /// Python's `/` and `**` would make a float of two integers.
    fn as_fraction(&self) -> String {
        format!("F({})", self.to_python())
    }

    fn spelt(&self) -> (Level, String) {
        let atom = |text: String| (Level::Atom, text);
        let (function, operands) = match self {
            Self::Constant(value) => {
                return match value.to_rational() {
                    whole if whole.is_integer() => (Level::Sign, whole.to_string()),
                    fraction => atom(format!("F({}, {})", fraction.numer(), fraction.denom())),
                };
            }
            Self::Prime => return atom("p".into()),
            Self::Valuation => return atom("v(x)".into()),
            Self::Mean => return atom("x.a".into()),
            Self::Floor(floor) => return atom(format!("{floor}(x)")),
            Self::Compare(relations, operands) => {
                let signs = ["", " < ", " == ", " <= ", " > ", " != ", " >= "];
                let sign = |[less, equal, greater]: [bool; 3]| {
                    signs[usize::from(less) + 2 * usize::from(equal) + 4 * usize::from(greater)]
                };
                let rest = relations
                    .iter()
                    .zip(&operands[1..])
                    .map(|(&holds, x)| sign(holds).to_owned() + &x.written(Level::Sum));
                return (Level::Condition, operands[0].written(Level::Sum) + &rest.collect::<String>());
            }
            Self::Call(function, operands) => (*function, operands),
        };
        let operand = |index: usize, least| operands[index].written(least);
        let arguments = operands.iter().map(Self::to_python).collect::<Vec<_>>().join(", ");
        match (function, operands.get(1)) {
            (Function::Add, Some(Self::Call(Function::Negate, inner))) => {
                (Level::Sum, format!("{} - {}", operand(0, Level::Sum), inner[0].written(Level::Product)))
            }
            (Function::Multiply, Some(Self::Call(Function::Invert, inner))) => {
                (Level::Product, format!("{} / {}", operand(0, Level::Product), inner[0].as_fraction()))
            }
            (Function::Add, _) => (Level::Sum, format!("{} + {}", operand(0, Level::Sum), operand(1, Level::Product))),
            (Function::Multiply, _) => {
                (Level::Product, format!("{} * {}", operand(0, Level::Product), operand(1, Level::Sign)))
            }
            (Function::Negate, _) => (Level::Sign, format!("-{}", operand(0, Level::Atom))),
            (Function::Invert, _) => (Level::Product, format!("1 / {}", operands[0].as_fraction())),
            (Function::Power, _) => {
                (Level::Sign, format!("{} ** {}", operands[0].as_fraction(), operand(1, Level::Atom)))
            }
            (Function::If, _) => {
                let [condition, yes, no] = [0, 1, 2].map(|index| operand(index, Level::Sum));
                (Level::Condition, format!("{yes} if {condition} else {no}"))
            }
            (Function::And, _) => {
                (Level::Condition, format!("{} and {}", operand(0, Level::Sum), operand(1, Level::Sum)))
            }
            (Function::Or, _) => {
                (Level::Condition, format!("{} or {}", operand(0, Level::Sum), operand(1, Level::Sum)))
            }
            (Function::Not, _) => (Level::Condition, format!("not {}", operand(0, Level::Sum))),
            (Function::Round, _) => atom(format!("nearest({arguments})")),
            (Function::Floor, _) => atom(format!("math.floor({arguments})")),
            (Function::Ceil, _) => atom(format!("math.ceil({arguments})")),
            _ => {
                let name = FUNCTIONS.iter().find(|entry| entry.1 == function).map_or("", |entry| entry.0);
                let of_x =
                    if matches!(function, Function::Norm | Function::Digit | Function::Below) { "x, " } else { "" };
                atom(format!("{name}({of_x}{arguments})"))
            }
        }
    }
}
