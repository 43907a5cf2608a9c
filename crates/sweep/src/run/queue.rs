//! Handing out stretches of the grid, lowest first.

use std::ops::Range;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};

use crate::notices::locked;

/// Keeps an assignment's rows small enough for the allocator to recycle; unmapping them would stall every thread.
const LARGEST_ASSIGNMENT: u64 = 1 << 13;

pub(super) struct Queue {
    state: Mutex<State>,
    changed: Condvar,
    /// Whether a worker is waiting, so that the others should share their assignments.
    is_wanted: AtomicBool,
}

struct State {
    stripes: Box<dyn Iterator<Item = Range<u64>> + Send>,
    /// What is to be handed out before the next stripe: a few ranges for each worker.
    returned: Vec<Range<u64>>,
    busy_workers: usize,
}

/// A worker's hold on its cells. Others wait while it lasts, since some of them may come back.
pub(super) struct Hold<'a>(&'a Queue);

impl Queue {
    pub fn new(stripes: impl Iterator<Item = Range<u64>> + Send + 'static) -> Self {
        let state = State { stripes: Box::new(stripes), returned: Vec::new(), busy_workers: 0 };
        Self { state: Mutex::new(state), changed: Condvar::new(), is_wanted: AtomicBool::new(false) }
    }

    fn state(&self) -> MutexGuard<'_, State> {
        locked(&self.state)
    }

    /// The next assignment, or `None` when all is done.
    pub fn take(&self) -> Option<(Range<u64>, Hold<'_>)> {
        let mut state = self.state();
        loop {
            let lowest = (0..state.returned.len()).min_by_key(|&index| state.returned[index].start);
            let returned = lowest.map(|index| state.returned.swap_remove(index));
            if let Some(Range { start, end }) = returned.or_else(|| state.stripes.next()) {
                let cut = end.min(start + LARGEST_ASSIGNMENT);
                if cut < end {
                    state.returned.push(cut..end);
                }
                state.busy_workers += 1;
                return Some((start..cut, Hold(self)));
            }
            if state.busy_workers == 0 {
                return None;
            }
            self.is_wanted.store(true, Relaxed);
            state = self.changed.wait(state).unwrap_or_else(PoisonError::into_inner);
        }
    }

    #[inline]
    pub fn is_wanted(&self) -> bool {
        self.is_wanted.load(Relaxed)
    }

    pub fn give_back(&self, cells: Range<u64>) {
        if !cells.is_empty() {
            let mut state = self.state();
            state.returned.push(cells);
            self.is_wanted.store(false, Relaxed);
            self.changed.notify_all();
        }
    }
}

impl Drop for Hold<'_> {
    fn drop(&mut self) {
        self.0.state().busy_workers -= 1;
        self.0.changed.notify_all();
    }
}
