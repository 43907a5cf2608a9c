//! Experiments on p-adic continued fractions: experiment file → jobs → records → counts → report.
//!
//! ```
//! use padic_cf_sweep::{Experiment, Monitor, RunOptions};
//!
//! let text = "primes = [5]\nradicands = { from = 1, to = 20 }\nalgorithms = ['murru', 'alg5']";
//! let experiment = Experiment::parse(text, "example", &[])?;
//! let folder = tempfile::tempdir()?;
//! padic_cf_sweep::run(&experiment, folder.path(), &RunOptions::default(), &Monitor::default())?;
//! assert_eq!(std::fs::read_to_string(folder.path().join("counts.csv"))?, "p,murru,alg5,total\n5,4,4,4\n");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod assess;
mod check;
mod error;
mod estimate;
mod experiment;
mod files;
mod grid;
mod job;
mod measures;
mod notices;
mod report;
mod rows;
mod run;
mod slurm;
mod status;
mod store;
mod tables;

#[doc(hidden)]
pub use padic_cf_proof::witness_json;

pub use self::assess::{Assessment, Kind, Property, Tried, Verdicts};
pub use self::check::check;
pub use self::error::{Error, Result};
pub use self::estimate::{Estimate, estimate};
pub use self::experiment::Experiment;
#[doc(hidden)]
pub use self::experiment::note_on_decimals;
pub use self::files::certificate::write_certificate;
#[doc(hidden)]
pub use self::files::encoding::{decode, foreign_format};
pub use self::grid::Shard;
pub use self::report::{Counts, Written, plot_growth, report};
#[doc(hidden)]
pub use self::report::{algorithm_name, latex_table, latex_text};
pub use self::rows::{Cell, Rows};
pub use self::run::{Monitor, RunOptions, RunSummary, available_threads, merge, run};
#[allow(deprecated)]
pub use self::slurm::submit;
pub use self::slurm::{Submission, SubmitOptions, submit_with};
pub use self::status::{ShardState, Status, status};
