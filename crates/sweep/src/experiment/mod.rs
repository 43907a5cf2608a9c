//! An experiment: which primes, numbers and algorithms, and what to record.

mod code;
mod column;
mod inputs;
mod node;
mod parameters;
mod preflight;
mod read;
mod resolved;
mod shorthand;

use std::io::Read;
use std::path::Path;

use padic_cf_core::Outcome;

pub(crate) use self::column::{Column, Rules, comparable_label};
pub(crate) use self::inputs::typed_primes;
pub use self::read::note_on_decimals;
use crate::error::{Error, Result};
use crate::files::encoding::{blame_encoding, check_encoding, decode};
use crate::grid::{Inputs, Integers, Variable};
use crate::measures::Measures;

/// A checked experiment. `docs/experiments.md` describes the file.
#[derive(Clone, Debug)]
pub struct Experiment {
    pub(crate) title: Option<String>,
    pub(crate) latex_title: Option<String>,
    /// The integers among which the primes were found.
    prime_set: Integers,
    pub(crate) primes: Vec<u64>,
    pub(crate) inputs: Inputs,
    pub(crate) columns: Vec<Column>,
    pub(crate) write_jobs: WriteJobs,
    pub(crate) measures: Measures,
    remarks: Vec<String>,
    /// Whether its columns come from `algorithms = "all"`.
    is_all: bool,
}

/// Which jobs get a row in jobs.csv.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum WriteJobs {
    All,
    Undecided,
    None,
}

impl WriteJobs {
    #[inline]
    pub fn includes(self, outcome: Outcome) -> bool {
        self == Self::All || (self == Self::Undecided && outcome == Outcome::Undecided)
    }
}

const LARGEST_FILE: u64 = 64 << 20;
const MOST_VALUES: usize = 2_000_000;

impl Experiment {
    /// Reads a file in UTF-8, UTF-16 or Windows-1252. Each of `settings` is `key=value`, and overrides it.
    pub fn load(path: &Path, settings: &[String]) -> Result<Self> {
        let (name, mut bytes) = (path.display().to_string(), Vec::new());
        std::fs::File::open(path).and_then(|file| file.take(LARGEST_FILE + 1).read_to_end(&mut bytes)).map_err(
            |error| {
                Error::BadInput(format!(
                    "cannot read {name}: {error}; check the path, or make a file with `padic-cf init`"
                ))
            },
        )?;
        if bytes.len() as u64 > LARGEST_FILE {
            return Err(Error::BadInput(format!(
                "{name} is past the limit of 64 MB; use ranges in place of long lists"
            )));
        }
        check_encoding(&bytes, path)?;
        Self::parse(&decode(&bytes), &name, settings).map_err(|error| blame_encoding(error, &bytes))
    }

    /// Reads TOML text. Messages call it `name`.
    pub fn parse(text: &str, name: &str, settings: &[String]) -> Result<Self> {
        // Parsing takes a few hundred bytes for each value.
        let marks = [text].into_iter().chain(settings.iter().map(String::as_str)).flat_map(str::bytes);
        if marks.filter(|byte| b",=[{.\n".contains(byte)).count() > MOST_VALUES {
            let limit = "the limit of 2,000,000 values and lines";
            return Err(Error::BadInput(format!("{name} is past {limit}; use ranges in place of long lists")));
        }
        let mut document = node::Node::from_file(text, name)?;
        for setting in settings {
            document.set(setting)?;
        }
        read::experiment(&document, true)
    }

    /// What its reader should be told: the algorithms that `"all"` leaves out, and why.
    pub fn remarks(&self) -> &[String] {
        &self.remarks
    }

    /// The cap of the column with this label at the prime p, and the keys of its counting rules.
    #[doc(hidden)]
    pub fn counting(&self, label: &str, p: u64) -> Option<(u64, Vec<&'static str>)> {
        let column = self.columns.iter().find(|column| column.label == label)?;
        Some((column.caps.for_prime(p), column.rules.keys().collect()))
    }

    /// The primes, as the values of a variable `p`.
    pub(crate) fn prime_variable(&self) -> Variable {
        Variable { name: "p".into(), values: Integers::List(self.primes.iter().map(|&p| p.into()).collect()) }
    }

    pub(crate) fn cells_per_prime(&self) -> u64 {
        self.inputs.len() * self.columns.len() as u64
    }

    pub(crate) fn grid_size(&self) -> u64 {
        self.primes.len() as u64 * self.cells_per_prime()
    }
}
