//! The key `parameters`, which turns one rule into a column for each combination of values.

use num_traits::{One, Signed};
use padic_cf_core::{Algorithm, BigRational, Expression, Formula};

use super::Column;
use super::node::{Node, Value};
use crate::error::{Error, Result};

const MOST_COLUMNS: usize = 10_000;
/// A value stands in its column's label, and so in every row of jobs.csv.
const MOST_BITS: u64 = 256;

fn too_many(node: &Node) -> Error {
    node.error(format!("these parameters are past the limit of {MOST_COLUMNS} columns; give fewer values"))
}

fn value(node: &Node) -> Result<BigRational> {
    let value = node.parsed::<Expression>()?.to_rational().map_err(|error| node.error(error))?;
    if value.numer().bits().max(value.denom().bits()) > MOST_BITS {
        return Err(node.error(format!("a parameter is past the limit of {MOST_BITS} bits; write it in the rule")));
    }
    Ok(value)
}

/// The members of a range, or one value.
fn members(item: &Node) -> Result<impl Iterator<Item = BigRational>> {
    let (from, to, step) = match item.range()? {
        None => (value(item)?, value(item)?, BigRational::one()),
        Some(range) => {
            let fields = range.fields(&["from", "to", "step"])?;
            let step = fields.get("step").map_or(Ok(BigRational::one()), value)?;
            (value(fields.required("from", "1")?)?, value(fields.required("to", "8")?)?, step)
        }
    };
    if to < from || !step.is_positive() {
        return Err(item.error("this range is empty; make `to` at least `from`, and `step` positive"));
    }
    Ok(std::iter::successors(Some(from), move |last| Some(last + &step).filter(|next| *next <= to)))
}

/// In the order written, without repeats.
fn values(node: &Node) -> Result<Vec<BigRational>> {
    let (mut values, mut seen) = (Vec::new(), std::collections::HashSet::new());
    for item in node.non_empty_items()? {
        values.extend(members(item)?.take(MOST_COLUMNS + 1).filter(|value| seen.insert(value.clone())));
        if values.len() > MOST_COLUMNS {
            return Err(too_many(node));
        }
    }
    Ok(values)
}

/// The names are in alphabetical order, and the last runs fastest.
fn combinations(node: &Node) -> Result<Vec<Vec<(String, BigRational)>>> {
    let mut entries = match &node.value {
        Value::Table(entries) if !entries.is_empty() => entries.iter().collect::<Vec<_>>(),
        _ => return Err(node.error("write a table here, as in parameters = { c = [\"1/2\", 1, 2] }")),
    };
    entries.sort_by_key(|(name, _)| (name.to_lowercase(), name));
    entries.into_iter().try_fold(vec![Vec::new()], |starts, (name, list)| {
        let values = values(list)?;
        if starts.len() * values.len() > MOST_COLUMNS {
            return Err(too_many(node));
        }
        let extended = |start: &Vec<_>, value: &BigRational| [&start[..], &[(name.clone(), value.clone())]].concat();
        Ok(starts.iter().flat_map(|start| values.iter().map(move |value| extended(start, value))).collect())
    })
}

/// `column` makes the entry's column for one rule, as if it had no parameters.
pub(super) fn columns(node: &Node, rule: &Node, column: impl Fn(Algorithm) -> Result<Column>) -> Result<Vec<Column>> {
    let template = rule.texts()?;
    let bound = |parameters: Vec<(String, BigRational)>| {
        let named: Vec<_> = parameters.iter().map(|(name, value)| (name.as_str(), value.clone())).collect();
        let algorithm = Formula::bind(&template, &named)
            .and_then(|formulas| Algorithm::from_formulas(&formulas.iter().map(String::as_str).collect::<Vec<_>>()));
        let column = column(algorithm.map_err(|error| rule.error(error))?)?;
        let settings: Vec<_> = parameters.iter().map(|(name, value)| format!("{name}={value}")).collect();
        let label = format!("{}({})", column.stem, settings.join(","));
        Ok(Column { label, parameters, template: template.iter().map(|&text| text.into()).collect(), ..column })
    };
    combinations(node)?.into_iter().map(bound).collect()
}
