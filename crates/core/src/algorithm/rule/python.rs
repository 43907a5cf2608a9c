//! A formula as a Python expression in `x`, for a certificate, which defines the names.

use super::formula::{Formula, Quantity};
use crate::syntax::{Function, Tree};

impl Formula {
    pub(crate) fn to_python(&self) -> String {
        python(self.tree())
    }
}

fn python(tree: &Tree<Quantity>) -> String {
    let parts: Vec<_> = tree.operands().map(python).collect();
    let joined = |between: &str| format!("({})", parts.join(between));
    match tree {
        Tree::Constant(constant) if constant.to_rational().is_integer() => constant.to_rational().to_string(),
        Tree::Constant(constant) => format!("F('{}')", constant.to_rational()),
        Tree::Variable(Quantity::Prime) => "p".into(),
        Tree::Variable(Quantity::Mean) => "x.a".into(),
        Tree::Variable(name) => format!("{name}(x)"),
        Tree::Unknown => "x".into(),
        Tree::Sum(_) => joined(" + "),
        Tree::Product(_) => joined(" * "),
        Tree::Negate(_) => format!("(-{})", parts[0]),
        Tree::Invert(_) => format!("(1 / F({}))", parts[0]),
        Tree::Power(..) => format!("(F({}) ** {})", parts[0], parts[1]),
        Tree::Call(Function::Round, _) => format!("nearest({})", parts[0]),
        Tree::Call(Function::Mod, _) => joined(" % "),
        Tree::Call(function @ (Function::Floor | Function::Ceil), _) => {
            format!("math.{}{}", function.name(), joined(""))
        }
        Tree::Call(function, _) if function.reads_alpha() => format!("{}(x, {})", function.name(), parts[0]),
        Tree::Call(function, _) => format!("{}{}", function.name(), joined(", ")),
        Tree::Compare(_, rest) => {
            let rest = rest.iter().zip(&parts[1..]).map(|((relation, _), part)| format!(" {relation} {part}"));
            format!("({}{})", parts[0], rest.collect::<String>())
        }
        Tree::And(_) => joined(" and "),
        Tree::Or(_) => joined(" or "),
        Tree::Not(_) => format!("(not {})", parts[0]),
        Tree::If(_) => format!("({} if {} else {})", parts[1], parts[0], parts[2]),
    }
}
