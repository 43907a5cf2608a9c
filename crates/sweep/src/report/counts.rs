//! counts.csv in memory.

use std::collections::HashSet;
use std::path::Path;

use padic_cf_core::Algorithm;

use crate::error::Result;
use crate::store::Manifest;
use crate::tables::{COUNTS, CellKind, Sheet};

/// The table of counts.csv, or of any file in its layout.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Counts {
    /// The label of each algorithm's column.
    pub labels: Vec<String>,
    /// For each prime: p, a count for each label, and the total.
    pub rows: Vec<Vec<u64>>,
    /// The index of each label whose cell for p = 2 is empty, as its algorithm is not defined there. `rows` has a 0.
    pub empty_at_two: Vec<usize>,
    /// Why the counts may be wrong, if the manifest beside them shows that a known fault could have touched them.
    pub doubts: Vec<String>,
}

struct Column {
    index: usize,
    label: String,
    /// Whether it must hold counts.
    is_ours: bool,
    counts: Vec<u64>,
    is_empty_at_two: bool,
}

impl Counts {
    /// Reads a file, also one that a spreadsheet has saved again.
    ///
    /// A column that is not named after an algorithm, and holds anything but counts, is a reader's own and left out.
    pub fn read(path: &Path) -> Result<Self> {
        let folder = path.parent().filter(|_| path.ends_with(COUNTS));
        let manifest = folder.and_then(|folder| Manifest::read(folder).ok()?);
        Ok(Self {
            doubts: manifest.map(|found| found.own_doubts()).unwrap_or_default(),
            ..Self::read_columns(path, None)?
        })
    }

    pub(super) fn is_empty_at(&self, p: u64, label: usize) -> bool {
        p == 2 && self.empty_at_two.contains(&label)
    }

    /// The count of one label in some of the rows, and the total that it is out of.
    pub(super) fn sum(&self, rows: &[Vec<u64>], label: usize) -> (u64, u64) {
        let filled = rows.iter().filter(|row| !self.is_empty_at(row[0], label));
        filled.fold((0, 0), |(count, total), row| {
            (row[label + 1].saturating_add(count), row[self.labels.len() + 1].saturating_add(total))
        })
    }

    pub(super) fn header(&self) -> impl Iterator<Item = &str> {
        ["p"].into_iter().chain(self.labels.iter().map(String::as_str)).chain(["total"])
    }

    pub(super) fn cells(&self) -> impl Iterator<Item = Vec<String>> {
        self.rows.iter().map(|row| {
            let cell = |(index, count): (usize, &u64)| match index.checked_sub(1) {
                Some(label) if self.is_empty_at(row[0], label) => String::new(),
                _ => count.to_string(),
            };
            row.iter().enumerate().map(cell).collect()
        })
    }

    /// With `labels`, it takes those columns and no others.
    pub(super) fn read_columns(path: &Path, labels: Option<Vec<String>>) -> Result<Self> {
        let mut sheet = Sheet::open(path)?;
        let (p, total) = (sheet.column("p")?, sheet.column("total")?);
        let mut columns = Vec::new();
        for label in labels.iter().flatten() {
            columns.push(Column {
                index: sheet.column(label)?,
                label: label.clone(),
                is_ours: true,
                counts: vec![],
                is_empty_at_two: false,
            });
        }
        for (index, label) in sheet.header().iter().enumerate().filter(|_| labels.is_none()) {
            if index != p && index != total && !label.is_empty() {
                let is_ours = label.parse::<Algorithm>().is_ok();
                columns.push(Column { index, label: label.clone(), is_ours, counts: vec![], is_empty_at_two: false });
            }
        }
        let (mut totals, mut primes) = (Vec::new(), HashSet::new());
        while sheet.advance()? {
            let cell = |column: usize| sheet.count(column)?.ok_or_else(|| sheet.error(column, "the cell is empty"));
            let (prime, jobs) = (cell(p)?, cell(total)?);
            if !primes.insert(prime) {
                return Err(sheet.error(p, &format!("{prime} has a second row")));
            }
            totals.push((prime, jobs));
            for column in &mut columns {
                let is_empty = prime == 2 && column.is_ours && sheet.cell(column.index, CellKind::Text)?.is_empty();
                column.is_empty_at_two |= is_empty;
                match if is_empty { Ok(0) } else { cell(column.index) } {
                    Ok(count) if count <= jobs => column.counts.push(count),
                    _ if !column.is_ours => {}
                    count => return Err(sheet.error(column.index, &format!("{} is above the total, {jobs}", count?))),
                }
            }
        }
        columns.retain(|column| column.counts.len() == totals.len());
        let row = |(row, (prime, jobs)): (usize, (u64, u64))| {
            [prime].into_iter().chain(columns.iter().map(|column| column.counts[row])).chain([jobs]).collect()
        };
        let mut rows: Vec<Vec<u64>> = totals.into_iter().enumerate().map(row).collect();
        rows.sort_by_key(|row| row[0]);
        let empty_at_two = (0..columns.len()).filter(|&index| columns[index].is_empty_at_two).collect();
        Ok(Self { rows, empty_at_two, doubts: Vec::new(), labels: columns.into_iter().map(|c| c.label).collect() })
    }
}
