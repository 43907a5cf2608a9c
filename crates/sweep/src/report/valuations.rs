//! The figures of the measure `valuations`, one for each prime.

use std::collections::BTreeMap;
use std::path::Path;

use padic_cf_charts::{Figure, Point, Series, Text};

use super::statistics::Statistics;
use crate::error::Result;
use crate::tables::{CellKind, Sheet};
use crate::text::comparable_label;
use crate::valuations::Valuations;

/// The smallest primes get a figure. At a larger one nearly every valuation is the first.
const MOST_FIGURES: usize = 6;

/// The algorithms under which the depth is k with probability (p − 1)/pᵏ, for a random number.
const GEOMETRIC: [&str; 3] = ["s", "ruban", "ruban with numerators p^e"];

/// The figure of each prime, from summary.csv.
pub(super) fn figures(summary: &Path, columns: &[Statistics], labels: &[Text]) -> Result<Vec<(u64, Figure)>> {
    let mut sheet = Sheet::open(summary)?;
    let (p, label, cell) = (sheet.column("p")?, sheet.column("algorithm")?, sheet.column("valuations")?);
    let mut by_prime = BTreeMap::<u64, Vec<Valuations>>::new();
    while sheet.advance()? {
        let found = Valuations::parse(&sheet.cell(cell, CellKind::Text)?);
        let found = found.ok_or_else(|| sheet.error(cell, "expected counts such as v(-1)=812"))?;
        let name = sheet.cell(label, CellKind::Label)?;
        if let Some((p, index)) =
            sheet.count(p)?.zip(columns.iter().position(|column| comparable_label(&column.label) == name))
        {
            by_prime.entry(p).or_insert_with(|| vec![Valuations::default(); columns.len()])[index] = found;
        }
        if by_prime.len() > MOST_FIGURES {
            by_prime.pop_last();
        }
    }
    Ok(by_prime.into_iter().map(|(p, counts)| (p, figure(p, &counts, columns, labels))).collect())
}

fn figure(p: u64, counts: &[Valuations], columns: &[Statistics], labels: &[Text]) -> Figure {
    let series = |((counts, column), label): ((&Valuations, &Statistics), &Text)| {
        let sign = if column.algorithm.as_ref().is_some_and(|algorithm| algorithm.has_numerators()) { 1 } else { -1 };
        let total = counts.0.values().sum::<u64>() as f64;
        let depths: BTreeMap<_, _> = counts.0.iter().filter_map(|(v, &count)| Some((sign * (*v)?, count))).collect();
        Series::new(label.clone(), depths.into_iter().map(|(k, count)| Point::Known(k as f64, count as f64 / total)))
    };
    let mut series: Vec<_> = counts.iter().zip(columns).zip(labels).map(series).collect();
    let mut definitions = columns.iter().filter_map(|column| Some(column.algorithm.as_ref()?.definition()));
    if definitions.any(|definition| GEOMETRIC.contains(&definition.as_str())) {
        // A share far below one in all the counts could not have been seen.
        let least = 0.1 / counts.iter().map(|counts| counts.0.values().sum::<u64>()).max().unwrap_or(1).max(1) as f64;
        let shares =
            (1..).map(|k| (k, (p - 1) as f64 / (p as f64).powi(k))).take_while(|&(k, share)| k <= 2 || share > least);
        let mut theory = Series::new(
            Text::new("(p − 1)/p^k", "$(p-1)/p^k$"),
            shares.map(|(k, share)| Point::Known(k.into(), share)),
        );
        theory.is_theory = true;
        series.extend(series.iter().any(|series| !series.points.is_empty()).then_some(theory));
    }
    let x_label = Text::new("k = −v(b), or Schneider's exponent", "$k = -v(b_n)$, or Schneider's exponent");
    let mut figure = Figure::new(format!("Valuations for p = {p}"), x_label, "share of the quotients".into(), series);
    figure.has_logarithmic_y = true;
    figure
}
