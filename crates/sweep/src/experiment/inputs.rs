//! Reading the sets of primes and numbers.

use num_traits::{One, Signed, ToPrimitive};
use padic_cf_core::{BigInt, Prime};

use super::node::{Fields, Node, Value};
use crate::error::Result;
use crate::grid::{Inputs, Integers, LARGEST_GRID, LARGEST_SQUAREFREE, Listed};

/// The integers of a range that are tested for primality, all at once.
const LARGEST_PRIME_SEARCH: u64 = 20_000_000;
const RANGE_KEYS: [&str; 5] = ["from", "to", "step", "sample", "seed"];

fn integers(node: &Node, extra_keys: &[&str]) -> Result<Integers> {
    let Value::Table(_) = node.value else {
        let mut list = node.non_empty_items()?.iter().map(Node::integer).collect::<Result<Vec<_>>>()?;
        list.sort();
        list.dedup();
        return Ok(Integers::List(list));
    };
    let fields = node.fields(&[&RANGE_KEYS, extra_keys].concat())?;
    let (from, to) = (fields.required("from", "1")?.integer()?, fields.required("to", "1000")?.integer()?);
    if to < from {
        return Err(node.error("this range is empty; make `to` at least `from`"));
    }
    let step = fields.get("step").map_or(Ok(BigInt::one()), Node::integer)?;
    if !step.is_positive() {
        return Err(node.error("make `step` at least 1"));
    }
    let population = (to - &from) / &step + 1u8;
    match (fields.count("sample", 1..=LARGEST_GRID)?, fields.count("seed", 0..=u64::MAX)?) {
        (None, Some(_)) => Err(node.error("`seed` has no effect without `sample`; add that, or remove it")),
        (Some(size), _) if population < size.into() => {
            Err(node.error(format!("the range has only {population} members; make `sample` at most that")))
        }
        (Some(size), seed) => Ok(Integers::Sample { from, step, population, size, seed: seed.unwrap_or(0) }),
        (None, None) => match population.to_u64().filter(|&length| length <= LARGEST_GRID) {
            Some(length) => Ok(Integers::range(from, step, length)),
            None => Err(node.error("this range is past the limit of 10^12 members; narrow it, or add `sample`")),
        },
    }
}

/// The set as written, and the primes in it.
pub(super) fn primes(node: &Node) -> Result<(Integers, Vec<u64>)> {
    let set = integers(node, &[])?;
    if !matches!(node.value, Value::Table(_)) {
        node.items().iter().try_for_each(|item| item.parsed::<Prime>().map(drop))?;
    }
    if set.len() > LARGEST_PRIME_SEARCH || set.get(set.len() - 1).small().is_none() {
        return Err(node.error("a range of primes must end below 2^63 and span at most 2·10^7 integers; narrow it"));
    }
    let candidates = (0..set.len()).filter_map(|index| u64::try_from(set.get(index).small()?).ok());
    let primes: Vec<_> = candidates.filter(|&n| Prime::is_prime(n)).collect();
    if primes.is_empty() {
        return Err(node.error("this range holds no prime; widen it"));
    }
    Ok((set, primes))
}

/// The inputs, and the value to blame for them.
pub(super) fn inputs<'a>(fields: &Fields<'a>) -> Result<(Inputs, &'a Node)> {
    match ["radicands", "numbers", "numerators", "denominators"].map(|key| fields.get(key)) {
        [None, Some(node), None, None] => {
            let listed = |item: &Node| Ok(Listed::new(item.text()?, item.parsed()?));
            let mut numbers = node.non_empty_items()?.iter().map(listed).collect::<Result<Vec<_>>>()?;
            let mut seen = std::collections::HashSet::new();
            numbers.retain(|number| seen.insert(number.text.clone()));
            Ok((Inputs::Numbers(numbers), node))
        }
        [None, None, Some(_), _] | [None, None, _, Some(_)] => {
            let numerators = integers(fields.required("numerators", "{ from = 1, to = 100 }")?, &[])?;
            let node = fields.required("denominators", "{ from = 1, to = 100 }")?;
            let denominators = integers(node, &[])?;
            if !denominators.get(0).big().is_positive() {
                return Err(node.error("denominators must be positive; put the signs on the numerators"));
            }
            Ok((Inputs::Fractions { numerators, denominators }, node))
        }
        [_, None, None, None] => {
            let node = fields.required("radicands", "{ from = 1, to = 1000 }")?;
            let radicands = integers(node, &["squarefree"])?;
            let keys = [&RANGE_KEYS[..], &["squarefree"]].concat();
            let squarefree = node.fields(&keys).map_or(Ok(false), |fields| fields.flag("squarefree", false))?;
            let is_small = |index| radicands.get(index).small().is_some_and(|n| n.unsigned_abs() <= LARGEST_SQUAREFREE);
            if squarefree && !(is_small(0) && is_small(radicands.len() - 1)) {
                return Err(
                    node.error("`squarefree` works up to 10^18, as it must factor; narrow the range or remove it")
                );
            }
            Ok((Inputs::Radicands { radicands, squarefree }, node))
        }
        keys => {
            let second = keys.into_iter().flatten().nth(1).unwrap_or(fields.table);
            Err(second.error("give only one of `radicands`, `numbers`, and `numerators` with `denominators`"))
        }
    }
}
