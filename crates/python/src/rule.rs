//! Python functions as rules.
//!
//! They run on the caller's thread, as Sage's must. An exception stops the work as an interruption would, and is
//! raised again once that has returned.

use std::cell::RefCell;

use padic_cf_core::{Algorithm, BigRational, CompleteQuotient, Error, Number, Rule};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

use crate::expansion::Pair;

pyo3::create_exception!(
    padic_cf._native,
    OutOfDigits,
    PyValueError,
    "A digit of a disc was asked for that is not known."
);

thread_local!(static RAISED: RefCell<Option<PyErr>> = const { RefCell::new(None) });

/// A name, and the functions that take turns.
pub type Functions = (String, Vec<Py<PyAny>>);

struct Function(Py<PyAny>);

impl Rule for Function {
    fn quotient(&self, alpha: &mut CompleteQuotient) -> padic_cf_core::Result<BigRational> {
        if RAISED.with_borrow(Option::is_some) {
            return Err(Error::Interrupted);
        }
        let number = alpha.number()?;
        Python::attach(|py| {
            let answer = py.check_signals().and_then(|()| self.0.call1(py, (Quotient(number),))?.extract::<Pair>(py));
            answer.map(|(numerator, denominator)| BigRational::new_raw(numerator, denominator)).map_err(|error| {
                if error.is_instance_of::<OutOfDigits>(py) {
                    return Error::OutOfDigits;
                }
                RAISED.set(Some(error));
                Error::Interrupted
            })
        })
    }
}

pub fn algorithm((name, functions): Functions) -> PyResult<Algorithm> {
    let rules = functions.into_iter().map(|function| Box::new(Function(function)) as Box<dyn Rule>);
    Algorithm::from_rules(&name, rules.collect()).map_err(refusal)
}

/// Does work that may call the functions, and raises what they have raised.
pub fn in_foreground<T>(work: impl FnOnce() -> PyResult<T>) -> PyResult<T> {
    let result = work();
    RAISED.take().map_or(result, Err)
}

pub fn refusal(error: Error) -> PyErr {
    match error {
        Error::OutOfDigits => OutOfDigits::new_err(error.to_string()),
        _ => PyValueError::new_err(error.to_string()),
    }
}

/// A complete quotient, for the Python class `CompleteQuotient` to wrap.
#[pyclass(frozen, module = "padic_cf._native")]
pub struct Quotient(Number);

impl Quotient {
    fn ask(
        &self,
        question: impl FnOnce(&mut CompleteQuotient) -> padic_cf_core::Result<BigRational>,
    ) -> PyResult<Pair> {
        CompleteQuotient::with(&self.0, question).map(BigRational::into_raw).map_err(refusal)
    }
}

#[pymethods]
impl Quotient {
    fn text(&self) -> String {
        format!("{:#}", self.0)
    }

    fn p(&self) -> u64 {
        self.0.prime().get()
    }

    fn valuation(&self) -> PyResult<Option<i64>> {
        CompleteQuotient::with(&self.0, |alpha| alpha.valuation()).map_err(refusal)
    }

    fn valuation_of(&self, x: Pair) -> Option<i64> {
        self.0.prime().valuation(&BigRational::new_raw(x.0, x.1))
    }

    fn mean(&self) -> PyResult<Pair> {
        self.ask(|alpha| alpha.mean())
    }

    fn floor(&self, name: &str) -> PyResult<Pair> {
        self.ask(|alpha| alpha.floor(name.parse()?))
    }

    fn norm(&self, x: Pair) -> PyResult<Pair> {
        self.ask(|alpha| alpha.norm(&BigRational::new_raw(x.0, x.1)))
    }

    fn digit(&self, i: i64) -> PyResult<Pair> {
        self.ask(|alpha| alpha.digit(i).map(|digit| BigRational::from_integer(digit.into())))
    }

    fn below(&self, k: i64) -> PyResult<Pair> {
        self.ask(|alpha| alpha.below(k))
    }
}
