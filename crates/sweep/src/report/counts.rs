//! counts.csv in memory.

use std::path::Path;

use crate::error::Result;
use crate::tables::{Sheet, comparable_label};

/// The table of counts.csv, or of any file in its layout.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Counts {
    /// The label of each algorithm's column.
    pub labels: Vec<String>,
    /// For each prime: p, a count for each label, and the total.
    pub rows: Vec<Vec<u64>>,
}

impl Counts {
    /// Reads a file, also one that a spreadsheet has saved again.
    pub fn read(path: &Path) -> Result<Self> {
        let mut sheet = Sheet::open(path)?;
        let (p, total) = (sheet.column("p")?, sheet.column("total")?);
        let is_count = |&column: &usize| column != p && column != total && !sheet.header()[column].is_empty();
        let counts: Vec<_> = (0..sheet.header().len()).filter(is_count).collect();
        let labels = counts.iter().map(|&column| sheet.header()[column].clone()).collect();
        let (columns, mut rows) = ([&[p], &counts[..], &[total]].concat(), Vec::new());
        while sheet.advance()? {
            let cell = |&column: &usize| sheet.count(column)?.ok_or_else(|| sheet.error(column, "the cell is empty"));
            rows.push(columns.iter().map(cell).collect::<Result<Vec<_>>>()?);
        }
        rows.sort();
        Ok(Self { labels, rows })
    }

    pub(super) fn position(&self, label: &str) -> Option<usize> {
        self.labels.iter().position(|found| comparable_label(found) == comparable_label(label))
    }
}
