//! What can be told of a number from its text, with no prime and no values for its variables.

use crate::limits::MAX_DEGREE;
use crate::syntax::{Function, Tree};

/// Whether it is written with an O(pᵏ).
pub(crate) fn has_disc(tree: &Tree) -> bool {
    tree.any(|node| matches!(node, Tree::Call(Function::BigO | Function::Beginning, _)))
}

/// Whether it is written with a radical, a fractional power or `root`.
pub(crate) fn has_root(tree: &Tree) -> bool {
    tree.any(|node| match node {
        Tree::Power(_, exponent) => matches!(exponent.to_short(), Some((_, 2..))),
        _ => matches!(node, Tree::Call(Function::Sqrt | Function::NthRoot | Function::Root, _)),
    })
}

/// Whether a root that Q_p lacks might cancel. A lone radical can only be raised to a power, or multiplied by zero.
pub(super) fn could_cancel(tree: &Tree) -> bool {
    let is_radical = |node: &&Tree| matches!(node, Tree::Call(Function::Sqrt | Function::NthRoot, _));
    let nodes: Vec<_> = tree.nodes().collect();
    let mut after_the_last = nodes.iter().rev().take_while(|node| !is_radical(node));
    nodes.iter().copied().filter(is_radical).count() > 1
        || after_the_last.any(|node| matches!(node, Tree::Power(..) | Tree::Product(_)))
}

/// A bound on the roots that `all_roots` finds: the degree of a polynomial or of a radical, or else 2.
pub(crate) fn most_roots(tree: &Tree) -> usize {
    let roots = |node: &Tree| match node {
        Tree::Call(Function::Root, arguments) => degree(&arguments[0]),
        Tree::Call(Function::NthRoot, arguments) => size(arguments[1].to_short().map(|(degree, _)| degree)),
        Tree::Power(_, exponent) if matches!(**exponent, Tree::Product(_)) => MAX_DEGREE,
        Tree::Power(_, exponent) => exponent.to_short().map_or(0, |(_, denominator)| size(Some(denominator))),
        _ => 0,
    };
    tree.nodes().map(roots).fold(2, usize::max)
}

/// A bound on its degree in the unknown.
fn degree(tree: &Tree) -> usize {
    MAX_DEGREE.min(match tree {
        Tree::Unknown => 1,
        Tree::Call(Function::Root, _) => 0,
        Tree::Product(factors) => factors.iter().map(degree).sum(),
        Tree::Power(base, exponent) => degree(base) * size(exponent.to_short().map(|(numerator, _)| numerator)),
        _ => tree.operands().map(degree).max().unwrap_or(0),
    })
}

/// A degree that is not known may be the largest.
fn size(degree: Option<i64>) -> usize {
    degree.map_or(MAX_DEGREE, |degree| degree.unsigned_abs().min(MAX_DEGREE as u64) as usize)
}
