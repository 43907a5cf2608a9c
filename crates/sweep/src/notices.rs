//! Things that a user should hear of, although the work goes on.

use std::sync::{Arc, Mutex};

use crate::locking::locked;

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
