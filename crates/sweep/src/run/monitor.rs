//! Watching and stopping a run from another thread.

use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, Mutex, MutexGuard};
use std::time::{Duration, Instant};

use crate::notices::{Notices, locked};

/// Shared between a run and whoever shows its progress.
#[derive(Debug, Default)]
pub struct Monitor {
    stop: Arc<AtomicBool>,
    pub(crate) cells: AtomicU64,
    pub(crate) cells_done: AtomicU64,
    pub(crate) computed: AtomicU64,
    pub(crate) reused: AtomicU64,
    pub(crate) notices: Notices,
    /// At most one for each worker.
    running: Mutex<Vec<LongJob>>,
}

#[derive(Debug)]
pub(super) struct LongJob {
    pub cell: u64,
    pub name: String,
    pub started: Instant,
}

impl Monitor {
    /// Makes the run save what it has finished, and end with [`Error::Interrupted`](crate::Error::Interrupted).
    pub fn stop(&self) {
        self.stop.store(true, Relaxed);
    }

    /// The flag that [`stop`](Self::stop) sets, for a signal handler to set.
    pub fn stop_flag(&self) -> Arc<AtomicBool> {
        self.stop.clone()
    }

    /// Whether it has been told to stop.
    #[inline]
    pub fn is_stopped(&self) -> bool {
        self.stop.load(Relaxed)
    }

    /// How much of the grid is done, and its size. Both count cells that turn out to be no jobs.
    pub fn progress(&self) -> (u64, u64) {
        (self.cells_done.load(Relaxed), self.cells.load(Relaxed))
    }

    /// What the user should hear of, and has not been given by an earlier call.
    pub fn take_notices(&self) -> Vec<String> {
        self.notices.take()
    }

    /// The job that has run longest and for how long, if any has taken more than a moment.
    pub fn longest_job(&self) -> Option<(String, Duration)> {
        self.running().iter().min_by_key(|job| job.started).map(|job| (job.name.clone(), job.started.elapsed()))
    }

    pub(super) fn running(&self) -> MutexGuard<'_, Vec<LongJob>> {
        locked(&self.running)
    }

    /// The jobs finished so far, computed or reused.
    pub fn jobs(&self) -> u64 {
        self.computed.load(Relaxed) + self.reused.load(Relaxed)
    }
}
