//! The rows of a results file, with each cell of its column's type.

use std::path::Path;

use padic_cf_core::BigInt;

use crate::error::Result;
use crate::store::{Manifest, check_settled};
use crate::tables::{CellKind, JOBS, Sheet};

/// One cell of a results file.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Cell {
    /// Nothing applies.
    Empty,
    /// A count, a prime, a radicand or the value of a variable.
    Integer(BigInt),
    /// A measure, in the decimal digits that the file has.
    Decimal(String),
    /// A word, a label as its author wrote it, or a number as `expand` takes it.
    Text(String),
}

/// The rows of counts.csv, jobs.csv or summary.csv, one at a time, also after a spreadsheet has saved the file again.
///
/// ```
/// use padic_cf_sweep::{Cell, Experiment, Monitor, Rows, RunOptions};
/// let experiment = Experiment::parse("primes = 5\nradicands = 19\nalgorithms = 'alg5'", "example", &[])?;
/// let folder = tempfile::tempdir()?;
/// padic_cf_sweep::run(&experiment, folder.path(), &RunOptions::default(), &Monitor::default())?;
/// let mut rows = Rows::open(folder.path())?;
/// assert_eq!(rows.header()[6], "period");
/// assert_eq!(rows.next().unwrap()?[6], Cell::Integer(6.into()));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Rows {
    sheet: Sheet,
    header: Vec<String>,
    kinds: Vec<CellKind>,
    warnings: Vec<String>,
}

/// Without the apostrophes that keep it text in a spreadsheet.
fn unguarded(text: &str) -> String {
    text.split(';').map(|part| part.strip_prefix('\'').unwrap_or(part)).collect::<Vec<_>>().join(";")
}

impl Rows {
    /// Opens a file. A results folder stands for its jobs.csv.
    pub fn open(path: &Path) -> Result<Self> {
        let file = if path.is_dir() { path.join(JOBS) } else { path.into() };
        file.parent().map_or(Ok(()), check_settled)?;
        let sheet = Sheet::open(&file)?;
        // The columns of counts.csv are named by labels, which say nothing of their type.
        let is_counts = sheet.find("algorithm").is_none() || sheet.find("max_steps").is_none();
        let kind = |name: &String| if is_counts { CellKind::Integer } else { CellKind::of_column(name) };
        let header: Vec<_> = sheet.header().iter().map(|name| unguarded(name)).collect();
        // A file can be read without the manifest beside it, and so also beside one that is not ours.
        let manifest = file.parent().and_then(|folder| Manifest::read(folder).ok()?);
        let warnings = manifest.iter().flat_map(Manifest::own_doubts).collect();
        Ok(Self { kinds: header.iter().map(kind).collect(), header, sheet, warnings })
    }

    /// Why these results may be wrong, as when a version with a known fault made them. Show them to the user.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// The names of the columns.
    pub fn header(&self) -> &[String] {
        &self.header
    }

    fn cell(&self, column: usize, kind: CellKind) -> Result<Cell> {
        let (cell, raw) = (self.sheet.cell(column, kind)?, self.sheet.raw(column));
        Ok(match kind {
            _ if cell.is_empty() => Cell::Empty,
            CellKind::Label => Cell::Text(unguarded(&raw)),
            CellKind::Text => Cell::Text(cell.into()),
            _ if cell.starts_with(char::is_alphabetic) => Cell::Text(unguarded(raw.strip_prefix("x=").unwrap_or(&raw))),
            CellKind::Decimal => Cell::Decimal(cell.into()),
            CellKind::Integer => {
                Cell::Integer(cell.parse().map_err(|_| self.sheet.error(column, "this is no integer"))?)
            }
        })
    }
}

impl Iterator for Rows {
    type Item = Result<Vec<Cell>>;

    fn next(&mut self) -> Option<Self::Item> {
        let has_row = self.sheet.advance().map(|has_row| has_row.then_some(())).transpose()?;
        Some(
            has_row
                .and_then(|()| self.kinds.iter().enumerate().map(|(column, &kind)| self.cell(column, kind)).collect()),
        )
    }
}

impl std::fmt::Debug for Rows {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Rows").field("header", &self.header).finish_non_exhaustive()
    }
}
