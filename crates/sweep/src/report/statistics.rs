//! What a report says of jobs.csv, gathered in one pass.

use std::collections::{BTreeMap, HashMap};
use std::path::Path;

use num_integer::Integer;
use padic_cf_core::Algorithm;

use super::rounding::LongColumn;
use super::trend::Trend;
use crate::error::{Result, excerpt};
use crate::experiment::Experiment;
use crate::experiment::comparable_label;
use crate::tables::{CellKind, Sheet};

/// Lengths 0, 1, 2 to 3, 4 to 7, and so on.
pub(super) type Histogram = [u64; 65];

#[derive(Clone)]
pub(super) struct Holder {
    pub value: u64,
    pub p: u64,
    /// Its cell in the column D.
    pub input: String,
    pub max_steps: u64,
}

pub(super) const RECORDS: [&str; 3] = ["longest pre-period", "longest period", "longest finite expansion"];

/// Some lengths of one kind.
#[derive(Clone, Copy, Default)]
pub(super) struct Lengths {
    pub count: u64,
    pub total: u128,
    pub longest: u64,
}

impl Lengths {
    pub fn with(self, other: Self) -> Self {
        Self {
            count: self.count + other.count,
            total: self.total + other.total,
            longest: self.longest.max(other.longest),
        }
    }
}

/// The jobs of one column at one prime.
#[derive(Clone, Copy, Default)]
pub(super) struct AtPrime {
    /// In the order of `RECORDS`.
    pub lengths: [Lengths; 3],
    pub undecided: u64,
    pub jobs: u64,
}

/// The jobs of one column.
pub(super) struct Statistics {
    pub label: String,
    /// Unknown if there is no manifest, and the label is not an algorithm's name.
    pub algorithm: Option<Algorithm>,
    pub jobs: u64,
    /// Those that add to counts.csv.
    pub counted: u64,
    pub least_cap: u64,
    pub greatest_cap: u64,
    /// How many jobs each number of steps is the first to show finite or periodic.
    settled: BTreeMap<u64, u64>,
    /// In the order of `RECORDS`.
    pub histograms: [Histogram; 3],
    pub holders: [Option<Holder>; 3],
    pub by_prime: BTreeMap<u64, AtPrime>,
}

impl Statistics {
    pub fn new(label: String, algorithm: Option<Algorithm>) -> Self {
        Self {
            label,
            algorithm,
            jobs: 0,
            counted: 0,
            least_cap: u64::MAX,
            greatest_cap: 0,
            settled: BTreeMap::new(),
            histograms: [[0; 65]; 3],
            holders: [None, None, None],
            by_prime: BTreeMap::new(),
        }
    }

    /// The caps 1 to 9, 10 to 90 and so on, with the jobs settled within each.
    ///
    /// The last is the least cap of any prime, past which jobs drop out.
    pub fn settled_by_cap(&self) -> impl Iterator<Item = (u64, u64)> {
        let round = (0..19).flat_map(|decade| (1..10).map(move |digit| digit * 10u64.pow(decade)));
        let caps = round.take_while(|&cap| cap < self.least_cap).chain([self.least_cap]);
        caps.map(|cap| (cap, self.settled.range(..=cap).map(|entry| entry.1).sum()))
    }
}

/// Where each label stands among the columns of counts.csv.
pub(super) struct Positions(HashMap<String, usize>);

impl Positions {
    pub fn new<'a>(labels: impl Iterator<Item = &'a String>) -> Self {
        Self(labels.map(|label| comparable_label(label)).zip(0..).collect())
    }

    /// That of the label in one cell of the current row.
    pub fn of_row(&self, sheet: &Sheet, cell: usize) -> Result<usize> {
        let label = sheet.cell(cell, CellKind::Label)?;
        let unknown = || sheet.error(cell, &format!("counts.csv has no column `{}`", excerpt(&label)));
        self.0.get(&*label).copied().ok_or_else(unknown)
    }
}

/// `edited` is the experiment, if the file is no longer as its run wrote it.
pub(super) fn gather(
    path: &Path,
    edited: Option<&Experiment>,
    statistics: &mut [Statistics],
    trends: &mut [Trend],
) -> Result<()> {
    let mut sheet = Sheet::open(path)?;
    let [p, d, label, cap, preperiod, period] =
        ["p", "D", "algorithm", "max_steps", "preperiod", "period"].map(|name| sheet.column(name));
    let (p, d, label, cap, lengths) = (p?, d?, label?, cap?, [Some(preperiod?), Some(period?), sheet.find("length")]);
    let positions = Positions::new(statistics.iter().map(|column| &column.label));
    let variables = trends.iter().map(|trend| sheet.column(&trend.column)).collect::<Result<Vec<_>>>()?;
    let (status, counted) = (sheet.column("status")?, sheet.find("counted"));
    let mut long_columns = edited.map_or(Ok(Vec::new()), |experiment| LongColumn::all(&sheet, experiment))?;
    while sheet.advance()? {
        long_columns.iter_mut().try_for_each(|column| column.check_cell(&sheet))?;
        let position = positions.of_row(&sheet, label)?;
        let column = &mut statistics[position];
        let required = |index| sheet.count(index)?.ok_or_else(|| sheet.error(index, "the cell is empty"));
        let (prime, max_steps) = (required(p)?, required(cap)?);
        (column.jobs, column.least_cap) = (column.jobs + 1, column.least_cap.min(max_steps));
        column.greatest_cap = column.greatest_cap.max(max_steps);
        let mut values = [None; 3];
        for (kind, index) in lengths.iter().enumerate() {
            values[kind] = index.map(|index| sheet.count(index)).transpose()?.flatten();
            let Some(value) = values[kind] else { continue };
            column.histograms[kind][(u64::BITS - value.leading_zeros()) as usize] += 1;
            let sum = &mut column.by_prime.entry(prime).or_default().lengths[kind];
            *sum = sum.with(Lengths { count: 1, total: value.into(), longest: value });
            if column.holders[kind].as_ref().is_none_or(|holder| value > holder.value) {
                // A formula keeps its capitals, and loses only the guards of `text_cell`.
                let formula = Some(sheet.raw(d)).filter(|cell| cell.starts_with("x="));
                let input = formula.map_or_else(|| sheet.cell(d, CellKind::Integer), Ok)?.replace(";'", ";");
                if input.is_empty() {
                    return Err(sheet.error(d, "the cell is empty"));
                }
                column.holders[kind] = Some(Holder { value, p: prime, input, max_steps });
            }
        }
        let status = sheet.cell(status, CellKind::Text)?;
        let (at_prime, is_undecided) = (column.by_prime.entry(prime).or_default(), status == "undecided");
        (at_prime.jobs, at_prime.undecided) = (at_prime.jobs + 1, at_prime.undecided + u64::from(is_undecided));
        column.counted += u64::from(match counted {
            Some(index) => sheet.cell(index, CellKind::Text)? == "yes",
            None => matches!(&*status, "finite" | "periodic"),
        });
        for (trend, &index) in trends.iter_mut().zip(&variables) {
            let value = sheet.cell(index, CellKind::Integer)?.parse().ok();
            let added = value.and_then(|value| trend.add(position, &value, values[1], is_undecided));
            added.ok_or_else(|| sheet.error(index, "the variable does not take this value"))?;
        }
        // The state repeats only when the position in the cycle does too.
        let cycle = column.algorithm.as_ref().map_or(1, |algorithm| algorithm.cycle_length() as u64);
        let shown_at = |(preperiod, period): (u64, u64)| {
            preperiod.saturating_add(period.saturating_mul(cycle / period.gcd(&cycle)))
        };
        if let Some(steps) = values[0].zip(values[1]).map(shown_at).or(values[2]) {
            *column.settled.entry(steps).or_default() += 1;
        }
    }
    long_columns.iter().try_for_each(|column| column.finish(&sheet))
}
