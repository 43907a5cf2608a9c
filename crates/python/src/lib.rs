//! The native part of `padic_cf`. It passes text and integers between Python and the other crates.

mod background;
mod expansion;
mod rows;
mod rule;

use std::ffi::OsString;
use std::num::NonZeroUsize;
use std::panic::catch_unwind;
use std::path::PathBuf;
use std::sync::atomic::Ordering::Relaxed;

use padic_cf_core::{Algorithm, BigInt, CATALOGUE, ContinuedFraction, Floor, Number, Prime};
use padic_cf_sweep::{Experiment, Monitor, RunOptions};
use pyo3::exceptions::{PyOSError, PyRuntimeError, PyValueError};
use pyo3::prelude::*;

use self::background::{OnInterrupt, compute, in_background};
use self::expansion::{Expansion, Pair, Value};
use self::rule::{Functions, in_foreground};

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

fn simplified(number: &Number) -> Value {
    (number.to_string(), number.to_rational().map(|rational| rational.into_raw()))
}

#[pyfunction]
fn number(py: Python<'_>, text: String, p: String) -> PyResult<Value> {
    compute(py, move || Ok(simplified(&Number::parse(&text, &p.parse()?)?)))
}

#[pyfunction]
fn are_equal(py: Python<'_>, left: String, right: String, p: String) -> PyResult<bool> {
    compute(py, move || {
        let prime: Prime = p.parse()?;
        Ok(Number::parse(&left, &prime)? == Number::parse(&right, &prime)?)
    })
}

/// `None` if the fraction does not converge.
#[pyfunction]
fn evaluate(py: Python<'_>, fraction: String, p: String) -> PyResult<Option<Value>> {
    compute(py, move || {
        let prime: Prime = p.parse()?;
        let value = ContinuedFraction::parse(&fraction, &prime)?.value(&prime)?;
        Ok(value.as_ref().map(simplified))
    })
}

/// A rational with the first `digits` digits of a number, and the k of a + O(pᵏ).
#[pyfunction]
fn approximate(py: Python<'_>, number: String, p: String, digits: u32) -> PyResult<(Pair, Option<i64>)> {
    compute(py, move || {
        let prime: Prime = p.parse()?;
        let number = Number::parse(&number, &prime)?;
        let (end, known) = (number.valuation().unwrap_or(0) + i64::from(digits), number.known_below());
        Ok((number.truncate(known.map_or(end, |known| end.min(known))).into_raw(), known))
    })
}

/// The match and whether it is doubtful; and the number of significant digits, which sets the bound of the search.
#[pyfunction]
fn recognise(py: Python<'_>, number: String, p: String) -> PyResult<(Option<(Value, bool)>, u64)> {
    compute(py, move || {
        let disc = Number::parse(&number, &p.parse()?)?;
        let found = disc.recognise()?.map(|found| (simplified(&found.number), found.is_doubtful));
        Ok((found, disc.significant_digits().unwrap_or(0)))
    })
}

/// The proposition as JSON, as text, as LaTeX with its proof, and as a display for a notebook.
#[pyfunction]
fn prove(
    py: Python<'_>,
    family: String,
    algorithm: String,
    p: Option<String>,
    claim: Option<String>,
) -> PyResult<[String; 4]> {
    let work = move |monitor: &Monitor| -> padic_cf_proof::Result<_> {
        let (algorithm, prime) = (algorithm.parse()?, p.map(|p| p.parse::<Prime>()).transpose()?);
        let stop = monitor.stop_flag();
        let found =
            padic_cf_proof::prove(&family, &algorithm, prime.as_ref(), claim.as_deref(), || stop.load(Relaxed))?;
        Ok([found.to_json().to_string(), found.to_string(), found.to_latex(), found.to_mathjax()])
    };
    in_background(py, OnInterrupt::Leave, work)?.map_err(|error| PyValueError::new_err(error.to_string()))
}

#[pyfunction]
fn best_approximations(py: Python<'_>, number: String, p: String, digits: String) -> PyResult<Vec<Pair>> {
    compute(py, move || Number::parse(&number, &p.parse()?)?.best_approximations(padic_cf_core::parse_steps(&digits)?))
}

/// For each: its name, its aliases, its definition, its source, what is published of it, and what is unrefereed.
#[pyfunction]
fn algorithms() -> Vec<(&'static str, Vec<&'static str>, String, [&'static str; 3])> {
    let facts = |entry: &'static padic_cf_core::NamedAlgorithm| {
        (
            entry.name,
            entry.aliases.into(),
            Algorithm::from(entry).definition(),
            [entry.source, entry.proved, entry.unrefereed],
        )
    };
    CATALOGUE.iter().map(facts).collect()
}

#[pyfunction]
fn floors() -> Vec<&'static str> {
    Floor::CATALOGUE.iter().map(|entry| entry.0).collect()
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
    functions: Vec<Functions>,
) -> PyResult<(u64, u64, Vec<String>)> {
    let code = functions.into_iter().map(rule::algorithm).collect::<PyResult<Vec<_>>>()?;
    let has_code = !code.is_empty();
    let work = move |monitor: &Monitor| {
        let experiment = match file {
            Some(file) => Experiment::load(&file, &settings)?,
            None => Experiment::parse("", "the experiment", &settings)?,
        };
        let mut options = RunOptions::default();
        options.threads = threads;
        let summary = padic_cf_sweep::run(&experiment.with_code(code), &out, &options, monitor)?;
        let kept = |path: &PathBuf| format!("an earlier result had been edited, and is kept as {}", path.display());
        let notices = monitor.take_notices().into_iter().chain(summary.set_aside.iter().map(kept));
        Ok((summary.computed, summary.reused, notices.collect()))
    };
    if has_code {
        return in_foreground(|| work(&Monitor::default()).map_err(sweep_error));
    }
    in_background(py, OnInterrupt::Wait, work)?.map_err(sweep_error)
}

/// The command line. A panic gives the exit code that it gives the binary.
#[pyfunction]
fn command(py: Python<'_>, arguments: Vec<OsString>, launcher: PathBuf) -> u8 {
    py.detach(|| catch_unwind(|| padic_cf::main(arguments, Some(launcher))).unwrap_or(101))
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
    module.add_class::<rows::Rows>()?;
    module.add_class::<rule::Quotient>()?;
    module.add("OutOfDigits", module.py().get_type::<rule::OutOfDigits>())?;
    module.add_function(wrap_pyfunction!(algorithms, module)?)?;
    module.add_function(wrap_pyfunction!(approximate, module)?)?;
    module.add_function(wrap_pyfunction!(best_approximations, module)?)?;
    module.add_function(wrap_pyfunction!(are_equal, module)?)?;
    module.add_function(wrap_pyfunction!(command, module)?)?;
    module.add_function(wrap_pyfunction!(number, module)?)?;
    module.add_function(wrap_pyfunction!(floors, module)?)?;
    module.add_function(wrap_pyfunction!(recognise, module)?)?;
    module.add_function(wrap_pyfunction!(digits, module)?)?;
    module.add_function(wrap_pyfunction!(evaluate, module)?)?;
    module.add_function(wrap_pyfunction!(panic, module)?)?;
    module.add_function(wrap_pyfunction!(prove, module)?)?;
    module.add_function(wrap_pyfunction!(run, module)?)
}
