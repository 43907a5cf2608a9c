//! A tree as text, which the parser reads back with the same meaning.

use std::fmt::{self, Display};

use num_traits::Signed;

use super::tree::{Constant, Function, Relation, Tree};

/// How tightly each kind of text binds.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Level {
    Or,
    And,
    Not,
    Compare,
    Sum,
    Product,
    Sign,
    Atom,
}

impl<V: Display> Display for Tree<V> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.spelt().1)
    }
}

impl<V: Display> Tree<V> {
    /// In brackets, unless it binds at least as tightly as `least`.
    fn written(&self, least: Level) -> String {
        let (level, text) = self.spelt();
        if level >= least { text } else { format!("({text})") }
    }

    fn spelt(&self) -> (Level, String) {
        let list = |least, between| self.operands().map(|x| x.written(least)).collect::<Vec<_>>().join(between);
        let chain = |first: &Self, least, rest: &mut dyn Iterator<Item = String>| {
            first.written(least) + &rest.collect::<String>()
        };
        match self {
            Self::Constant(constant) => constant.spelt(),
            Self::Variable(variable) => (Level::Atom, variable.to_string()),
            Self::Unknown => (Level::Atom, "x".into()),
            Self::Sum(terms) => (Level::Sum, chain(&terms[0], Level::Sum, &mut terms[1..].iter().map(Self::as_term))),
            Self::Product(factors) => {
                (Level::Product, chain(&factors[0], Level::Product, &mut factors[1..].iter().map(Self::as_factor)))
            }
            Self::Negate(x) => (Level::Sign, format!("-{}", x.written(Level::Sign))),
            Self::Invert(_) => (Level::Product, format!("1{}", self.as_factor())),
            Self::Power(base, exponent) => {
                (Level::Sign, format!("{}^{}", base.written(Level::Atom), exponent.written(Level::Atom)))
            }
            Self::Call(Function::Beginning, _) => (Level::Atom, format!("[{}, ...]", list(Level::Or, ", "))),
            Self::Call(function, _) => (Level::Atom, format!("{}({})", function.name(), list(Level::Or, ", "))),
            Self::Compare(first, rest) => {
                let mut rest = rest.iter().map(|(relation, x)| format!(" {relation} {}", x.written(Level::Sum)));
                (Level::Compare, chain(first, Level::Sum, &mut rest))
            }
            Self::And(_) => (Level::And, list(Level::Not, " and ")),
            Self::Or(_) => (Level::Or, list(Level::And, " or ")),
            Self::Not(x) => (Level::Not, format!("not {}", x.written(Level::Not))),
            Self::If(_) => (Level::Atom, format!("if({})", list(Level::Or, ", "))),
        }
    }

    fn as_term(&self) -> String {
        let term = self.written(Level::Product);
        term.strip_prefix('-').map_or_else(|| format!(" + {term}"), |size| format!(" - {size}"))
    }

    fn as_factor(&self) -> String {
        match self {
            Self::Invert(divisor) => format!("/{}", divisor.written(Level::Sign)),
            Self::Constant(Constant::Short(1, divisor @ 2..)) => format!("/{divisor}"),
            _ => format!("*{}", self.written(Level::Sign)),
        }
    }
}

impl Constant {
    fn spelt(&self) -> (Level, String) {
        match self {
            Self::Short(whole, 1) => (if *whole < 0 { Level::Sign } else { Level::Atom }, whole.to_string()),
            Self::Short(numerator, denominator) => (Level::Product, format!("{numerator}/{denominator}")),
            Self::Long(numeral) => {
                let power = if numeral.exponent == 0 { String::new() } else { format!("e{}", numeral.exponent) };
                let text = format!("{}{power}", numeral.digits);
                match numeral.repeating {
                    0 => (if numeral.digits.is_negative() { Level::Sign } else { Level::Atom }, text),
                    length => (Level::Product, format!("{text}/(10^{length} - 1)")),
                }
            }
        }
    }
}

impl Display for Relation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Less => "<",
            Self::AtMost => "<=",
            Self::Equal => "==",
            Self::Unequal => "!=",
            Self::AtLeast => ">=",
            Self::Greater => ">",
        })
    }
}
