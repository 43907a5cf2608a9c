//! Things that a user should hear of, although the work goes on.

use std::sync::{Arc, Mutex, PoisonError};

/// Clones share one list.
#[derive(Clone, Debug, Default)]
pub(crate) struct Notices(Arc<Mutex<(Vec<String>, usize)>>);

impl Notices {
    /// Says something, unless it has been said.
    pub fn say(&self, notice: impl Into<String>) {
        let (notice, (said, _)) = (notice.into(), &mut *self.0.lock().unwrap_or_else(PoisonError::into_inner));
        if !said.contains(&notice) {
            said.push(notice);
        }
    }

    /// Those not yet taken.
    pub fn take(&self) -> Vec<String> {
        let (said, taken) = &mut *self.0.lock().unwrap_or_else(PoisonError::into_inner);
        said[std::mem::replace(taken, said.len())..].to_vec()
    }
}
