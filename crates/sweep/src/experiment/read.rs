//! From the values of a file to a checked experiment.

use padic_cf_core::{Algorithm, Prime, suggest};

use super::column::{Caps, Column, comparable_label, one_line};
use super::node::{Fields, Node};
use super::{Experiment, WriteJobs, inputs, preflight};
use crate::error::{Result, excerpt};
use crate::grid::LARGEST_GRID;
use crate::measures::{Measure, Measures};

const KEYS: &[&str] = &[
    "title",
    "latex_title",
    "primes",
    "radicands",
    "numbers",
    "numerators",
    "denominators",
    "family",
    "variables",
    "all_roots",
    "max_steps",
    "algorithms",
    "write_jobs",
    "measures",
    "accuracy_step",
];
const DEFAULT_STEPS: u64 = 1000;

/// An experiment that we have stored ourselves is not `checked` again.
pub(super) fn experiment(document: &Node, is_checked: bool) -> Result<Experiment> {
    let fields = document.fields(KEYS)?;
    if let Some(numbers) = fields.get("numbers").filter(|_| is_checked) {
        inputs::refuse_ranges(numbers)?;
    }
    let (prime_set, primes) = inputs::primes(fields.required("primes", "{ from = 3, to = 97 }")?)?;
    let (inputs, inputs_node) = inputs::inputs(&fields)?;
    let caps =
        fields.get("max_steps").map_or(Ok(Caps(vec![(None, DEFAULT_STEPS)])), |node| Caps::read(node, &primes))?;
    let nodes = fields.required("algorithms", "[\"alg5\", \"alg6\"]")?.non_empty_items()?;
    let is_all = matches!(nodes, [node] if node.text().is_ok_and(|text| text.trim().eq_ignore_ascii_case("all")));
    let columns = match is_all {
        true => Algorithm::all().map(|algorithm| among_all(algorithm, &caps, &primes)).collect(),
        false => columns(nodes, &caps, &primes, is_checked)?,
    };
    let size = inputs.len().checked_mul(primes.len() as u64 * columns.len() as u64);
    if size.is_none_or(|size| size > LARGEST_GRID) {
        let problem = "primes × numbers × algorithms is past the limit of 10^12; narrow a range, or add `sample`";
        return Err(inputs_node.error(problem));
    }
    let mut experiment = Experiment {
        title: fields.get("title").map(one_line).transpose()?,
        latex_title: fields.get("latex_title").map(one_line).transpose()?,
        write_jobs: fields.get("write_jobs").map_or(Ok(WriteJobs::All), write_jobs)?,
        measures: measures(&fields)?,
        remarks: Vec::new(),
        is_all,
        prime_set,
        primes,
        inputs,
        columns,
    };
    if is_checked || is_all {
        preflight::check(&mut experiment, is_all).map_err(|problem| inputs_node.error(problem))?;
    }
    experiment.remarks.extend(inputs::note_on_sample(&experiment.prime_set, experiment.primes.len()));
    experiment.remarks.extend(remarks(&experiment));
    Ok(experiment)
}

/// An algorithm that lacks only p = 2 keeps its column for the other primes.
fn among_all(algorithm: Algorithm, caps: &Caps, primes: &[u64]) -> Column {
    let is_undefined = Prime::new(primes[0]).is_ok_and(|smallest| algorithm.check_prime(&smallest).is_err());
    Column { odd_primes_only: is_undefined && primes.len() > 1, ..Column::new(algorithm, caps) }
}

/// What is allowed, but may not give what its author expects.
fn remarks(Experiment { inputs, columns, measures, .. }: &Experiment) -> Vec<String> {
    let texts = inputs.listed().into_iter().flatten().map(|number| number.text.as_str());
    let decimal = texts.chain([inputs.family.formula()]).find_map(note_on_decimals);
    let digits =
        columns.iter().find(|column| column.algorithm.has_numerators() && measures.has(Measure::MeanValuation));
    let why = "its quotients are digits, and its powers of p stand in the partial numerators";
    let digits = digits.map(|column| format!("mean_valuation is 0 for {}: {why}", column.label));
    [inputs.family.note(), decimal, digits].into_iter().flatten().collect()
}

/// A note for whoever has typed a decimal of 15 digits or more, which is most often a rounded float.
///
/// ```
/// assert!(padic_cf_sweep::note_on_decimals("1 + 4.358898943540674").unwrap().contains("taken exactly"));
/// assert_eq!(padic_cf_sweep::note_on_decimals("0.25 + 1234567890123456"), None);
/// ```
pub fn note_on_decimals(text: &str) -> Option<String> {
    let is_long = |word: &&str| word.contains('.') && word.trim_start_matches(['0', '.']).replace('.', "").len() >= 15;
    let decimal = text.split(|c: char| !c.is_ascii_digit() && c != '.').find(is_long)?;
    Some(format!(
        "note: the decimal {} is taken exactly, as a fraction; if it was rounded, give the number itself, such as 1/3",
        excerpt(decimal)
    ))
}

fn columns(nodes: &[Node], caps: &Caps, primes: &[u64], needs_distinct_labels: bool) -> Result<Vec<Column>> {
    let mut taken = std::collections::HashSet::from(["p".to_owned(), "total".to_owned()]);
    let mut columns = Vec::new();
    for node in nodes {
        for column in Column::read(node, caps, primes)? {
            if !taken.insert(comparable_label(&column.label)) && needs_distinct_labels {
                let remedy = "give it its own, as in { name = \"alg5\", label = \"alg5 again\" }";
                return Err(node.error(format!("another column has the label `{}`; {remedy}", column.label)));
            }
            columns.push(column);
        }
    }
    Ok(columns)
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
