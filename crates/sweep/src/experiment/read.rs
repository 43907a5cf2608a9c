//! From the values of a file to a checked experiment.

use padic_cf_core::{Prime, suggest};

use super::column::{Caps, Column, one_line};
use super::node::{Fields, Node};
use super::{Experiment, WriteJobs, inputs};
use crate::error::{Result, excerpt};
use crate::grid::{Inputs, LARGEST_GRID};
use crate::measures::{Measure, Measures};
use crate::tables::comparable_label;

const KEYS: &[&str] = &[
    "title",
    "primes",
    "radicands",
    "numbers",
    "numerators",
    "denominators",
    "max_steps",
    "algorithms",
    "write_jobs",
    "measures",
    "accuracy_step",
];
const DEFAULT_STEPS: u64 = 1000;
/// The pairs of a prime and a number that are tried on each algorithm before any work starts.
const PREFLIGHT: usize = 20_000;

pub(super) fn experiment(document: &Node) -> Result<Experiment> {
    let fields = document.fields(KEYS)?;
    let (prime_set, primes) = inputs::primes(fields.required("primes", "{ from = 3, to = 97 }")?)?;
    let (inputs, inputs_node) = inputs::inputs(&fields)?;
    let columns = columns(&fields, &primes)?;
    let size = inputs.checked_len().and_then(|length| length.checked_mul(primes.len() as u64 * columns.len() as u64));
    if size.is_none_or(|size| size > LARGEST_GRID) {
        let problem = "primes × numbers × algorithms is past the limit of 10^12; narrow a range, or add `sample`";
        return Err(inputs_node.error(problem));
    }
    let experiment = Experiment {
        title: fields.get("title").map(one_line).transpose()?,
        write_jobs: fields.get("write_jobs").map_or(Ok(WriteJobs::All), write_jobs)?,
        measures: measures(&fields)?,
        prime_set,
        primes,
        inputs,
        columns,
    };
    preflight(&experiment).map_err(|problem| inputs_node.error(problem))?;
    Ok(experiment)
}

fn columns(fields: &Fields, primes: &[u64]) -> Result<Vec<Column>> {
    let caps =
        fields.get("max_steps").map_or(Ok(Caps(vec![(None, DEFAULT_STEPS)])), |node| Caps::read(node, primes))?;
    let mut taken = vec!["p".to_owned(), "total".to_owned()];
    let read = |node: &Node| {
        let column = Column::read(node, &caps, primes)?;
        if taken.contains(&comparable_label(&column.label)) {
            let remedy = "give it its own, as in { name = \"alg5\", label = \"alg5 again\" }";
            return Err(node.error(format!("another column has the label `{}`; {remedy}", column.label)));
        }
        taken.push(comparable_label(&column.label));
        Ok(column)
    };
    fields.required("algorithms", "[\"alg5\", \"alg6\"]")?.non_empty_items()?.iter().map(read).collect()
}

fn write_jobs(node: &Node) -> Result<WriteJobs> {
    match node.flag() {
        Ok(true) => Ok(WriteJobs::All),
        Ok(false) => Ok(WriteJobs::None),
        Err(_) if node.text()?.trim().eq_ignore_ascii_case("undecided") => Ok(WriteJobs::Undecided),
        Err(_) => Err(node.error("write true, false or \"undecided\" here")),
    }
}

fn measures(fields: &Fields) -> Result<Measures> {
    let mut chosen = Vec::new();
    for node in fields.get("measures").map_or(&[][..], Node::items) {
        let name = node.text()?.trim().to_lowercase().replace('-', "_");
        let hint = || suggest(&name, &Measure::ALL.map(Measure::key));
        let measure = Measure::ALL.into_iter().find(|measure| measure.key() == name);
        chosen.push(measure.ok_or_else(|| node.error(format!("unknown measure `{}`; {}", excerpt(&name), hint())))?);
    }
    chosen.sort();
    chosen.dedup();
    Ok(Measures { chosen, accuracy_step: fields.count("accuracy_step", 0..=100_000)?.unwrap_or(100) })
}

/// Finds an ambiguous root, or a number outside an algorithm's domain. Square roots of integers have neither.
fn preflight(experiment: &Experiment) -> std::result::Result<(), String> {
    let Experiment { inputs, primes, columns, .. } = experiment;
    if let Inputs::Radicands { .. } = inputs {
        return Ok(());
    }
    let pairs = primes.iter().flat_map(|&p| (0..inputs.len()).map(move |index| (p, index)));
    for (p, index) in pairs.take(PREFLIGHT) {
        let input = inputs.get(index);
        let check = || match input.number(&Prime::new(p)?)? {
            Some(number) => columns.iter().try_for_each(|column| column.algorithm.check(&number)),
            None => Ok(()),
        };
        check().map_err(|error| format!("for {} and p = {p}: {error}", excerpt(&input.to_string())))?;
    }
    Ok(())
}
