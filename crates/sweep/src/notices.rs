//! Things that a user should hear of, although the work goes on.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

/// Locks a mutex even after a panic, so that the other threads can still save their work and be heard.
pub(crate) fn locked<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Clones share one list.
#[derive(Clone, Debug, Default)]
pub(crate) struct Notices(Arc<Mutex<(Vec<String>, usize)>>);

impl Notices {
    /// Says something, unless it has been said.
    pub fn say(&self, notice: impl Into<String>) {
        let (notice, (said, _)) = (notice.into(), &mut *locked(&self.0));
        if !said.contains(&notice) {
            said.push(notice);
        }
    }

    /// Those not yet taken.
    pub fn take(&self) -> Vec<String> {
        let (said, taken) = &mut *locked(&self.0);
        said[std::mem::replace(taken, said.len())..].to_vec()
    }
}
