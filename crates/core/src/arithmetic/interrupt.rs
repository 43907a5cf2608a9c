//! Stopping a computation from another thread, whether it is a search or one long product.

use std::cell::RefCell;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use crate::error::{Error, Result};

thread_local! {
    static STOP: RefCell<Option<Arc<AtomicBool>>> = const { RefCell::new(None) };
}

/// What unwinds the stack. No panic hook sees it.
struct Stopped;

/// Does any work of this crate, and ends it with [`Error::Interrupted`] soon after another thread sets `stop`.
///
/// This is the way to cancel. Where a method still takes a `should_stop`, give it `|| false`.
///
/// The work is left by unwinding, so whatever it was changing must be dropped. In a build that aborts on a panic, it
/// runs to its end.
///
/// ```
/// use padic_cf_core::{Error, Number, Prime, interruptible};
/// let (number, stop) = (Number::parse("log(6)", &Prime::new(5)?)?, std::sync::Arc::new(true.into()));
/// assert_eq!(interruptible(&stop, || Ok(number.truncate(100_000_000))), Err(Error::Interrupted));
/// # Ok::<(), Error>(())
/// ```
pub fn interruptible<T>(stop: &Arc<AtomicBool>, work: impl FnOnce() -> Result<T>) -> Result<T> {
    let outer = STOP.replace(Some(stop.clone()));
    let result = catch_unwind(AssertUnwindSafe(work));
    STOP.set(outer);
    result.unwrap_or_else(
        |payload| if payload.is::<Stopped>() { Err(Error::Interrupted) } else { resume_unwind(payload) },
    )
}

/// Called before each long operation on integers, and now and then between steps.
pub(crate) fn stop_if_asked() {
    if cfg!(panic = "unwind") && STOP.with_borrow(|stop| stop.as_ref().is_some_and(|stop| stop.load(Relaxed))) {
        resume_unwind(Box::new(Stopped));
    }
}
