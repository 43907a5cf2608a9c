//! The cells that a worker holds, and giving some of them back.

use std::ops::Range;
use std::time::{Duration, Instant};

use super::queue::Queue;

pub(super) struct Assignment<'a> {
    queue: &'a Queue,
    /// Those not yet done.
    pub cells: Range<u64>,
    deadline: Instant,
}

impl<'a> Assignment<'a> {
    /// Saving less often as the run ages keeps the number of frames, and so the next run's index, small.
    pub fn new(queue: &'a Queue, cells: Range<u64>, elapsed: Duration) -> Self {
        let slice = (elapsed / 20).clamp(Duration::from_millis(100), Duration::from_secs(30));
        Self { queue, cells, deadline: Instant::now() + slice }
    }

    /// Shares the cells after the first `kept` with an idle worker, or returns them all once it is time to save.
    pub fn tend(&mut self, kept: u64, now: Instant) {
        let (next, is_late) = (self.cells.end.min(self.cells.start + kept), now > self.deadline);
        if is_late || self.queue.is_wanted() {
            let cut = if is_late { next } else { next.max(self.cells.start.midpoint(self.cells.end)) };
            self.queue.give_back(cut..self.cells.end);
            self.cells.end = cut;
        }
    }
}
