//! The native part of `padic_cf`. It passes text and integers between Python and the other crates.

mod background;
mod expansion;

use std::num::NonZeroUsize;
use std::path::PathBuf;

use padic_cf_core::{BigInt, ContinuedFraction, Number, Prime};
use padic_cf_sweep::{Experiment, Monitor, RunOptions};
use pyo3::exceptions::{PyOSError, PyRuntimeError, PyValueError};
use pyo3::prelude::*;

use self::background::{OnInterrupt, compute, in_background};
use self::expansion::{Expansion, Pair};

fn sweep_error(error: padic_cf_sweep::Error) -> PyErr {
    match error {
        padic_cf_sweep::Error::BadInput(message) => PyValueError::new_err(message),
        padic_cf_sweep::Error::Io { .. } => PyOSError::new_err(error.to_string()),
        _ => PyRuntimeError::new_err(error.to_string()),
    }
}

/// An integer in decimal. Python's own `str` refuses those past 4300 digits.
#[pyfunction]
fn digits(integer: BigInt) -> String {
    integer.to_string()
}

/// The value as text and, if it is rational, as a pair. `None` if the fraction does not converge.
#[pyfunction]
fn evaluate(py: Python<'_>, fraction: String, p: String) -> PyResult<Option<(String, Option<Pair>)>> {
    compute(py, move || {
        let prime: Prime = p.parse()?;
        let value = fraction.parse::<ContinuedFraction>()?.value(&prime)?;
        Ok(value.map(|value| (value.to_string(), value.to_rational().map(|rational| rational.into_raw()))))
    })
}

/// A rational with the first `digits` digits of a number that is known exactly.
#[pyfunction]
fn approximate(py: Python<'_>, number: String, p: String, digits: u32) -> PyResult<Pair> {
    compute(py, move || {
        let prime: Prime = p.parse()?;
        let number = Number::parse(&number, &prime)?;
        Ok(number.truncate(number.valuation().unwrap_or(0) + i64::from(digits)).into_raw())
    })
}

/// Runs the experiment in a file, or else the one that `settings` define. Returns the jobs computed and reused, and
/// what the user should hear of.
#[pyfunction]
fn run(
    py: Python<'_>,
    file: Option<PathBuf>,
    settings: Vec<String>,
    out: PathBuf,
    threads: Option<NonZeroUsize>,
) -> PyResult<(u64, u64, Vec<String>)> {
    let work = move |monitor: &Monitor| {
        let experiment = match file {
            Some(file) => Experiment::load(&file, &settings)?,
            None => Experiment::parse("", "the experiment", &settings)?,
        };
        let mut options = RunOptions::default();
        options.threads = threads;
        let summary = padic_cf_sweep::run(&experiment, &out, &options, monitor)?;
        let kept = |path: &PathBuf| format!("an earlier result had been edited, and is kept as {}", path.display());
        let notices = monitor.take_notices().into_iter().chain(summary.set_aside.iter().map(kept));
        Ok((summary.computed, summary.reused, notices.collect()))
    };
    in_background(py, OnInterrupt::Wait, work)?.map_err(sweep_error)
}

/// Lets a test show that a fault of ours leaves the interpreter alive, on its own thread or on a worker's.
#[pyfunction]
fn panic(py: Python<'_>, in_worker: bool) -> PyResult<()> {
    let fault = |_: &Monitor| panic!("a test asked for this");
    if in_worker {
        in_background(py, OnInterrupt::Wait, fault)
    } else {
        fault(&Monitor::default());
        Ok(())
    }
}

#[pymodule]
fn _native(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add("__version__", env!("CARGO_PKG_VERSION"))?;
    module.add_class::<Expansion>()?;
    module.add_function(wrap_pyfunction!(approximate, module)?)?;
    module.add_function(wrap_pyfunction!(digits, module)?)?;
    module.add_function(wrap_pyfunction!(evaluate, module)?)?;
    module.add_function(wrap_pyfunction!(panic, module)?)?;
    module.add_function(wrap_pyfunction!(run, module)?)
}
