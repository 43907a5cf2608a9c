//! Work that lets other Python threads run, and obeys Ctrl-C.

use std::sync::Arc;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

use padic_cf_sweep::Monitor;
use pyo3::exceptions::{PyRuntimeError, PyValueError};
use pyo3::prelude::*;

const SIGNAL_INTERVAL: Duration = Duration::from_millis(50);

#[derive(PartialEq)]
pub enum OnInterrupt {
    /// Return at once. The work ends by itself a moment later.
    Leave,
    /// Let the work save its state and release its folder first.
    Wait,
}

/// Python handles signals on its main thread only, so the work gets another while this one watches for them.
pub fn in_background<T: Send + 'static>(
    py: Python<'_>,
    on_interrupt: OnInterrupt,
    work: impl FnOnce(&Monitor) -> T + Send + 'static,
) -> PyResult<T> {
    let (monitor, (sender, receiver)) = (Arc::new(Monitor::default()), mpsc::channel());
    let shared = monitor.clone();
    std::thread::Builder::new().spawn(move || sender.send(work(&shared)).is_ok())?;
    py.detach(move || {
        loop {
            match receiver.recv_timeout(SIGNAL_INTERVAL) {
                Ok(result) => return Ok(result),
                Err(RecvTimeoutError::Disconnected) => {
                    return Err(PyRuntimeError::new_err("padic_cf failed; please report this"));
                }
                Err(RecvTimeoutError::Timeout) => {}
            }
            if let Err(interrupt) = Python::attach(|py| py.check_signals()) {
                monitor.stop();
                if on_interrupt == OnInterrupt::Wait {
                    drop(receiver.recv());
                }
                return Err(interrupt);
            }
        }
    })
}

/// Work of the core crate, which Ctrl-C abandons. A refusal becomes a `ValueError`.
pub fn compute<T: Send + 'static>(
    py: Python<'_>,
    work: impl FnOnce() -> padic_cf_core::Result<T> + Send + 'static,
) -> PyResult<T> {
    let work = move |monitor: &Monitor| padic_cf_core::interruptible(&monitor.stop_flag(), work);
    in_background(py, OnInterrupt::Leave, work)?.map_err(|error| PyValueError::new_err(error.to_string()))
}
