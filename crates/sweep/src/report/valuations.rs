//! The figures of the measure `valuations`, one for each prime.

use std::collections::{BTreeMap, HashSet};
use std::path::Path;

use padic_cf_charts::{Figure, Point, Series, Text};
use padic_cf_core::Algorithm;

use super::counts::Counts;
use super::entry::Basis;
use super::figures::{NamedFigure, VALUATIONS_PREFIX};
use super::findings::Findings;
use super::prose::{list, phrase, words};
use super::scope::sentences;
use super::statistics::Positions;
use crate::error::{Error, Result};
use crate::measures::valuations::Valuations;
use crate::tables::{CellKind, Sheet};

/// The smallest primes get a figure. At a larger one nearly every valuation is the first.
const MOST_FIGURES: usize = 6;

/// The algorithms under which the depth is k with probability (p − 1)/pᵏ, for a random number.
const GEOMETRIC: [&str; 3] = ["s", "ruban", "ruban with numerators p^e"];

/// For each prime that gets a figure, the valuations under each algorithm.
pub(super) type ByPrime = BTreeMap<u64, Vec<Valuations>>;

/// Reads summary.csv, which must have one row for each cell of the counts, and no other.
pub(super) fn read(summary: &Path, counts: &Counts) -> Result<ByPrime> {
    let mut sheet = Sheet::open(summary)?;
    let (p, label, cell) = (sheet.column("p")?, sheet.column("algorithm")?, sheet.column("valuations")?);
    let (positions, columns) = (Positions::new(counts.labels.iter()), counts.labels.len());
    let (mut by_prime, mut seen) = (ByPrime::new(), HashSet::new());
    while sheet.advance()? {
        let found = Valuations::parse(&sheet.cell(cell, CellKind::Text)?);
        let found = found.ok_or_else(|| sheet.error(cell, "expected counts such as v(-1)=812"))?;
        let column = positions.of_row(&sheet, label)?;
        let prime = sheet.count(p)?.filter(|prime| counts.rows.binary_search_by_key(prime, |row| row[0]).is_ok());
        let prime = prime.ok_or_else(|| sheet.error(p, "counts.csv has no such prime"))?;
        if !seen.insert((prime, column)) {
            return Err(sheet.error(label, &format!("it has a second row for p = {prime}")));
        }
        by_prime.entry(prime).or_insert_with(|| vec![Valuations::default(); columns])[column] = found;
        if by_prime.len() > MOST_FIGURES {
            by_prime.pop_last();
        }
    }
    let mut cells = counts.rows.iter().flat_map(|row| (0..columns).map(|column| (row[0], column)));
    match cells.find(|&(p, column)| !counts.is_empty_at(p, column) && !seen.contains(&(p, column))) {
        None => Ok(by_prime),
        Some((p, column)) => Err(Error::BadInput(format!(
            "{} has no row for {} at p = {p}; restore the file, or make it again with `padic-cf run`",
            summary.display(),
            counts.labels[column]
        ))),
    }
}

impl Findings {
    pub fn valuations_figure(&self, p: u64, counts: &[Valuations]) -> NamedFigure {
        let k = self.free_letter("kjrm");
        let is =
            |column: usize, test: fn(&Algorithm) -> bool| self.statistics[column].algorithm.as_ref().is_some_and(test);
        let total = |counts: &Valuations| counts.0.values().sum::<u64>() as f64;
        let mut series = self.series(Basis::Quotients, |column| {
            let sign = if is(column, Algorithm::has_numerators) { 1 } else { -1 };
            let depths: BTreeMap<_, _> =
                counts[column].0.iter().filter_map(|(v, &count)| Some((sign * (*v)?, count))).collect();
            depths.into_iter().map(|(k, count)| Point::Known(k as f64, count as f64 / total(&counts[column]))).collect()
        });
        let mut lawful = Vec::new();
        for (column, series) in series.iter_mut().enumerate().filter(|(_, series)| !series.points.is_empty()) {
            let note = phrase(&format!("@: ${k}$ is the valuation of the partial numerator."), &[&series.label]);
            series.notes.extend(is(column, Algorithm::has_numerators).then_some(note));
            let is_geometric = is(column, |algorithm| GEOMETRIC.contains(&algorithm.definition().as_str()));
            lawful.extend(is_geometric.then(|| series.label.clone()));
        }
        // A share far below one in all the counts could not have been seen.
        series.extend(
            (!lawful.is_empty()).then(|| law(p, k, 0.1 / counts.iter().map(total).fold(1.0, f64::max), &lawful)),
        );
        let x_label = words(&format!("${k}$, for valuation $-{k}$"));
        let mut figure =
            Figure::new(format!("Valuations for p = {p}"), x_label, "share of the quotients".into(), series);
        figure.has_logarithmic_y = true;
        let subject = format!(
            "The share of the partial quotients after the first that have valuation $-{k}$, in the expansions of @, for $p = {p}$"
        );
        let caption = sentences([Some(phrase(&subject, &[&self.numbers()])), self.caps(&self.all_columns(), &[p])]);
        NamedFigure { name: format!("{VALUATIONS_PREFIX}{p}"), caption, figure }
    }
}

fn law(p: u64, k: char, least_share: f64, algorithms: &[Text]) -> Series {
    let shares = (1..).map(|k| (k, (p - 1) as f64 / (p as f64).powi(k)));
    let points =
        shares.take_while(|&(k, share)| k <= 2 || share > least_share).map(|(k, share)| Point::Known(k.into(), share));
    let mut series = Series::new(words(&format!("$(p - 1)/p^{{{k}}}$")), points);
    series.is_theory = true;
    series.notes = vec![phrase("Dashed line: the law for random $p$-adic numbers under @.", &[&list(algorithms)])];
    series
}
