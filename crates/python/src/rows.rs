//! The rows of a results file, with each cell as the Python value of its type.

use std::path::PathBuf;

use padic_cf_sweep::Cell;
use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;

use crate::sweep_error;

#[pyclass(module = "padic_cf._native")]
pub struct Rows(padic_cf_sweep::Rows);

#[pymethods]
impl Rows {
    #[new]
    fn new(path: PathBuf) -> PyResult<Self> {
        padic_cf_sweep::Rows::open(&path).map(Self).map_err(sweep_error)
    }

    fn header(&self) -> Vec<String> {
        self.0.header().into()
    }

    fn warnings(&self) -> Vec<String> {
        self.0.warnings().into()
    }

    /// `None` after the last.
    fn next_row(&mut self, py: Python<'_>) -> PyResult<Option<Vec<Py<PyAny>>>> {
        let value = |cell| match cell {
            Cell::Integer(integer) => integer.into_py_any(py),
            Cell::Decimal(digits) => digits.parse::<f64>()?.into_py_any(py),
            Cell::Text(text) => text.into_py_any(py),
            _ => Ok(py.None()),
        };
        self.0.next().map(|row| row.map_err(sweep_error)?.into_iter().map(value).collect()).transpose()
    }
}
