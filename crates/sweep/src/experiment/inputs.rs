//! Reading the sets of primes and numbers.

use num_traits::{One, Signed, ToPrimitive};
use padic_cf_core::{BigInt, Prime};

use super::node::{Fields, Node, Value};
use crate::error::Result;
use crate::grid::{Inputs, Integers, LARGEST_GRID, LARGEST_SQUAREFREE, Listed, Source, Variable};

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
            Some(length) => Ok(Integers::Range { from, step, length }),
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
    if set.len() > LARGEST_PRIME_SEARCH || set.last().to_i64().is_none() {
        return Err(node.error("a range of primes must end below 2^63 and span at most 2·10^7 integers; narrow it"));
    }
    let candidates = (0..set.len()).filter_map(|index| set.get(index).to_u64());
    let primes: Vec<_> = candidates.filter(|&n| Prime::is_prime(n)).collect();
    if primes.is_empty() {
        return Err(node.error("this range holds no prime; widen it"));
    }
    Ok((set, primes))
}

fn variable(name: &str, values: Integers) -> Variable {
    Variable { name: name.into(), values }
}

fn listed(node: &Node) -> Result<Source> {
    let listed = |item: &Node| Ok(Listed::new(item.text()?, item.parsed()?));
    let mut numbers = node.non_empty_items()?.iter().map(listed).collect::<Result<Vec<_>>>()?;
    let mut seen = std::collections::HashSet::new();
    numbers.retain(|number| seen.insert(number.text.clone()));
    Ok(Source::Numbers(numbers))
}

fn radicands(node: &Node) -> Result<(Source, Integers)> {
    let radicands = integers(node, &["squarefree"])?;
    let keys = [&RANGE_KEYS[..], &["squarefree"]].concat();
    let squarefree = node.fields(&keys).map_or(Ok(false), |fields| fields.flag("squarefree", false))?;
    if squarefree && [radicands.get(0), radicands.last()].iter().any(|end| end.abs() > LARGEST_SQUAREFREE.into()) {
        return Err(node.error("`squarefree` works up to 10^18, as it must factor; narrow the range or remove it"));
    }
    Ok((Source::Radicands { squarefree }, radicands))
}

/// In alphabetical order.
fn variables(node: &Node) -> Result<Vec<Variable>> {
    let Value::Table(entries) = &node.value else {
        return Err(node.error("write a table here, as in variables = { k = { from = 1, to = 100 }, c = [1, 2] }"));
    };
    let mut variables =
        entries.iter().map(|(name, values)| Ok(variable(name, integers(values, &[])?))).collect::<Result<Vec<_>>>()?;
    variables.sort_by_key(|variable| (variable.name.to_lowercase(), variable.name.clone()));
    Ok(variables)
}

/// The inputs, and the value to blame for them.
pub(super) fn inputs<'a>(fields: &Fields<'a>) -> Result<(Inputs, &'a Node)> {
    let fractions = fields.get("numerators").or(fields.get("denominators"));
    let family = fields.get("family").or(fields.get("variables"));
    let (source, formula, variables, node) = match [fields.get("radicands"), fields.get("numbers"), fractions, family] {
        [None, Some(node), None, None] => (listed(node)?, "0", Vec::new(), node),
        [None, None, Some(_), None] => {
            let numerators = integers(fields.required("numerators", "{ from = 1, to = 100 }")?, &[])?;
            let node = fields.required("denominators", "{ from = 1, to = 100 }")?;
            let denominators = integers(node, &[])?;
            if !denominators.get(0).is_positive() {
                return Err(node.error("denominators must be positive; put the signs on the numerators"));
            }
            (Source::Fractions, "a/b", vec![variable("b", denominators), variable("a", numerators)], node)
        }
        [None, None, None, Some(_)] => {
            let node = fields.required("family", "\"(1 + sqrt(k))/2\"")?;
            (Source::Family, node.text()?, fields.get("variables").map_or(Ok(Vec::new()), variables)?, node)
        }
        [_, None, None, None] => {
            let node = fields.required("radicands", "{ from = 1, to = 1000 }")?;
            let (source, radicands) = radicands(node)?;
            (source, "sqrt(D)", vec![variable("D", radicands)], node)
        }
        keys => {
            let second = keys.into_iter().flatten().nth(1).unwrap_or(fields.table);
            return Err(second.error("give only one of `radicands`, `numbers`, `numerators` with `denominators`, and `family` with `variables`"));
        }
    };
    let blamed = |error| match (&error, fields.get("variables")) {
        (padic_cf_core::Error::BadVariable { .. }, Some(variables)) => variables.error(error),
        _ => node.error(error),
    };
    Ok((Inputs::new(source, formula, variables, fields.flag("all_roots", false)?).map_err(blamed)?, node))
}
