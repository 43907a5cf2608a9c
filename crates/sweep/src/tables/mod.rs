//! The CSV files: writing them, and reading them back however they were saved.

mod numeral;
mod rows;
mod sheet;
mod tally;

pub(crate) use self::numeral::is_rounding;
pub(crate) use self::rows::{JobRows, STOPPED_COLUMNS};
pub(crate) use self::sheet::{CellKind, Sheet};
pub(crate) use self::tally::{Tally, counts_header, counts_row, summary_header, summary_rows};
use crate::experiment::{Experiment, WriteJobs};

pub(crate) const COUNTS: &str = "counts.csv";
pub(crate) const JOBS: &str = "jobs.csv";
pub(crate) const SUMMARY: &str = "summary.csv";
pub(crate) const FILE_NAMES: [&str; 3] = [COUNTS, JOBS, SUMMARY];

impl Experiment {
    pub(crate) fn file_names(&self) -> Vec<&'static str> {
        let wanted = [true, self.write_jobs != WriteJobs::None, !self.measures.chosen.is_empty()];
        FILE_NAMES.into_iter().zip(wanted).filter_map(|(name, is_wanted)| is_wanted.then_some(name)).collect()
    }
}

/// Users' text as a cell that a spreadsheet keeps as text.
///
/// Only a letter is a safe start: anything else may begin a formula, a number or a date, and gets an apostrophe.
/// So does whatever follows a semicolon, where some locales start a new cell.
pub(crate) fn text_cell(text: &str) -> String {
    let guard = |part: &str| if part.starts_with(char::is_alphabetic) { part.into() } else { format!("'{part}") };
    let guarded = text.split(';').map(guard).collect::<Vec<String>>().join(";");
    if guarded.contains([',', ';', '"']) { format!("\"{}\"", guarded.replace('"', "\"\"")) } else { guarded }
}
