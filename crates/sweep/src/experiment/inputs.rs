//! Reading the sets of primes and numbers.

use num_traits::{One, Signed, ToPrimitive};
use padic_cf_core::{BigInt, Prime};

use super::node::{Fields, Node, Value};
use super::shorthand::{ends_of_rise, looks_like_range};
use crate::error::{Result, excerpt};
use crate::grid::{Inputs, Integers, LARGEST_GRID, LARGEST_SQUAREFREE, Listed, Source, Variable};

/// The integers of a range that are tested for primality, all at once.
const LARGEST_PRIME_SEARCH: u64 = 20_000_000;
const RANGE_KEYS: [&str; 5] = ["from", "to", "step", "sample", "seed"];
const NO_PRIME: &str = "this range holds no prime; widen it";

/// The ranges in a list are written out, so that it can be sorted.
const MOST_IN_LISTED_RANGES: u64 = 1_000_000;

/// One range, or else a sorted list of what `single` makes of each integer, and `keeps` of each range.
fn set_of(
    items: &[Node],
    extra_keys: &[&str],
    single: impl Fn(&Node) -> Result<BigInt>,
    keeps: impl Fn(&BigInt) -> bool,
) -> Result<Integers> {
    let (mut list, mut spanned) = (Vec::new(), 0);
    for item in items {
        match item.range()? {
            None => list.push(single(item)?),
            Some(table) if items.len() == 1 => return range(&table, extra_keys),
            Some(table) => {
                let range = range(&table, &[])?;
                spanned += range.len() * range.get(0).bits().max(range.last().bits()).div_ceil(64).clamp(1, 1 << 20);
                if spanned > MOST_IN_LISTED_RANGES {
                    return Err(
                        item.error("the ranges in this list are past the limit of 10^6 integers; use one range")
                    );
                }
                let before = list.len();
                list.extend((0..range.len()).map(|index| range.get(index)).filter(&keeps));
                if list.len() == before {
                    return Err(item.error(NO_PRIME));
                }
            }
        }
    }
    list.sort();
    list.dedup();
    Ok(Integers::List(list))
}

fn integers(node: &Node, extra_keys: &[&str]) -> Result<Integers> {
    set_of(node.non_empty_items()?, extra_keys, Node::integer, |_| true)
}

fn range(node: &Node, extra_keys: &[&str]) -> Result<Integers> {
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
    // The difference 3-97 could be no prime, so here it is a range.
    let undashed = |item: &Node| match item.text().ok().and_then(ends_of_rise) {
        Some((from, to)) => item.range_of(from, to),
        None => item.clone(),
    };
    let items: Vec<_> = node.non_empty_items()?.iter().map(undashed).collect();
    let prime = |item: &Node| item.integer().and_then(|n| item.parsed::<Prime>().map(|_| n));
    let set = set_of(&items, &[], prime, |n| n.to_u64().is_none_or(Prime::is_prime) && n.is_positive())?;
    if set.len() > LARGEST_PRIME_SEARCH || set.last().to_i64().is_none() {
        return Err(node.error("a range of primes must end below 2^63 and span at most 2·10^7 integers; narrow it"));
    }
    let candidates = (0..set.len()).filter_map(|index| set.get(index).to_u64());
    let primes: Vec<_> = candidates.filter(|&n| Prime::is_prime(n)).collect();
    if primes.is_empty() {
        return Err(node.error(note_on_sample(&set, 0).unwrap_or(NO_PRIME.into())));
    }
    Ok((set, primes))
}

/// A sample is of a range's integers, so it gives far fewer primes than its size.
pub(super) fn note_on_sample(set: &Integers, primes: usize) -> Option<String> {
    let Integers::Sample { size, .. } = set else { return None };
    Some(format!("`sample` drew {size} integers, and the primes among them number {primes}; raise it for more primes"))
}

/// The primes of an option such as `-p 3..50`, which takes all that `--set primes=` does.
pub(crate) fn typed_primes(option: &str, text: &str) -> Result<Vec<u64>> {
    Ok(primes(&Node::from_typed(text, &format!("{option} {}", excerpt(text)), true)?)?.1)
}

/// Refuses an item of `numbers` that was probably meant as a range.
pub(super) fn refuse_ranges(numbers: &Node) -> Result<()> {
    let Some(item) = numbers.items().iter().find(|item| item.text().is_ok_and(looks_like_range)) else {
        return Ok(());
    };
    Err(item.error(format!(
        "`{}` looks like a range, and `numbers` takes none; use family = \"k\" with variables = {{ k = \"1..100\" }}. \
         For a difference, write it in brackets",
        excerpt(item.text()?)
    )))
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
    let squarefree = node.items()[0].fields(&keys).map_or(Ok(false), |fields| fields.flag("squarefree", false))?;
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
