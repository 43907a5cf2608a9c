//! A rule's formulas as Python functions of the complete quotient `x`, in the names that the template defines.

use padic_cf_core::Quantity;
use padic_cf_core::syntax::{Constant, Function, Tree};

/// Python's own parser limits nesting, so a deeper part of a formula becomes a function of its own.
const DEEPEST: usize = 20;

/// It nests a chain of operators too, so a longer one becomes a list.
const LONGEST_CHAIN: usize = 8;

#[derive(Default)]
pub struct Functions {
    /// The source of each, after those that it calls.
    pub definitions: Vec<String>,
}

impl Functions {
    /// Defines a function for a formula, and returns its name.
    pub fn define(&mut self, tree: &Tree<Quantity>) -> String {
        let body = self.expression(tree, 0);
        let name = format!("formula_{}", self.definitions.len());
        self.definitions.push(format!("def {name}(x: Number) -> Any:\n    return {body}"));
        name
    }

    /// An expression that any operator may stand beside.
    fn operand(&mut self, tree: &Tree<Quantity>, depth: usize) -> String {
        let text = self.expression(tree, depth);
        match tree {
            Tree::Constant(_) | Tree::Variable(_) | Tree::Call(..) | Tree::Invert(_) | Tree::Power(..) => text,
            _ => format!("({text})"),
        }
    }

    fn expression(&mut self, tree: &Tree<Quantity>, depth: usize) -> String {
        if depth > DEEPEST {
            return format!("{}(x)", self.define(tree));
        }
        let is_called = matches!(tree, Tree::Call(..) | Tree::Invert(_) | Tree::Power(..));
        let write = if is_called { Self::expression } else { Self::operand };
        let parts: Vec<_> = tree.operands().map(|operand| write(self, operand, depth + 1)).collect();
        let list = parts.join(", ");
        match tree {
            Tree::Constant(Constant::Short(whole, 1)) => whole.to_string(),
            // As text, since Python limits the length of a literal.
            Tree::Constant(constant) => format!("F(\"{}\")", constant.to_rational()),
            Tree::Variable(Quantity::Prime) => "p".into(),
            Tree::Variable(Quantity::Valuation) => "valuation(x)".into(),
            Tree::Variable(Quantity::Mean) => "x.a".into(),
            Tree::Variable(Quantity::Floor(floor)) => format!("{floor}(x)"),
            Tree::Unknown => unreachable!("only a number has a polynomial"),
            Tree::Sum(_) if parts.len() > LONGEST_CHAIN => format!("sum([{list}])"),
            Tree::Product(_) if parts.len() > LONGEST_CHAIN => format!("math.prod([{list}])"),
            Tree::Sum(_) => parts.join(" + "),
            Tree::Product(_) => parts.join(" * "),
            Tree::Negate(_) => format!("-{list}"),
            // Python's `/` and `**` would make a float of two integers.
            Tree::Invert(_) => format!("inverse({list})"),
            Tree::Power(..) => format!("raised({list})"),
            Tree::Call(Function::Round, _) => format!("nearest({list})"),
            Tree::Call(Function::Valuation, _) => format!("valuation({list})"),
            Tree::Call(function @ (Function::Floor | Function::Ceil), _) => format!("math.{}({list})", function.name()),
            Tree::Call(function, _) if function.reads_alpha() => format!("{}(x, {list})", function.name()),
            Tree::Call(function, _) => format!("{}({list})", function.name()),
            Tree::Compare(_, rest) => {
                let links = rest.iter().zip(&parts[1..]).map(|((relation, _), part)| format!(" {relation} {part}"));
                parts[0].clone() + &links.collect::<String>()
            }
            Tree::And(_) => parts.join(" and "),
            Tree::Or(_) => parts.join(" or "),
            Tree::Not(_) => format!("not {list}"),
            Tree::If(_) => format!("{} if {} else {}", parts[1], parts[0], parts[2]),
        }
    }
}
