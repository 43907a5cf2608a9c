//! The threads of a run.

use std::num::NonZeroUsize;

use rayon::{ThreadPool, ThreadPoolBuilder};

use crate::error::{Error, Result};
use crate::notices::Notices;

const MOST_THREADS: usize = 4096;
/// More threads than this for each processor would only wait for each other.
const THREADS_PER_PROCESSOR: usize = 4;
/// What a thread may take of the address space: its stack, its buffers, and glibc's arena for it.
const THREAD_BYTES: usize = 80 << 20;

/// The processors that this process may use, within its Slurm allocation if it has one.
pub fn available_threads() -> NonZeroUsize {
    let visible = std::thread::available_parallelism().unwrap_or(NonZeroUsize::MIN);
    let allocated =
        ["SLURM_CPUS_PER_TASK", "SLURM_CPUS_ON_NODE"].iter().find_map(|name| std::env::var(name).ok()?.parse().ok());
    allocated.map_or(visible, |allocated| visible.min(allocated))
}

/// The rayon pool. A lone worker needs none, and runs on the caller's thread.
pub(super) struct Pool(Option<ThreadPool>);

impl Pool {
    /// Does the work once on each thread.
    pub fn broadcast(&self, work: impl Fn() -> Result<()> + Sync) -> Vec<Result<()>> {
        self.0.as_ref().map_or_else(|| vec![work()], |pool| pool.broadcast(|_| work()))
    }
}

/// A pool of as many of the wanted threads as can be of use, and can be started.
pub(super) fn start(wanted: Option<NonZeroUsize>, cells: u64, notices: &Notices) -> Result<Pool> {
    let wanted = wanted.unwrap_or_else(available_threads).get();
    if wanted > MOST_THREADS {
        return Err(Error::BadInput(format!("{wanted} threads is past the limit of {MOST_THREADS}; use fewer")));
    }
    let processors = || std::thread::available_parallelism().map_or(MOST_THREADS, NonZeroUsize::get);
    let most = if wanted > 2 * THREADS_PER_PROCESSOR { THREADS_PER_PROCESSOR * processors().max(2) } else { wanted };
    let useful = wanted.min(most).min(cells.try_into().unwrap_or(usize::MAX)).max(1);
    // A thread that starts with too little memory aborts the process, so the room is tried first. It is never touched.
    let has_room = |threads: usize| (0..threads).map(|_| reserved()).collect::<Option<Vec<_>>>().is_some();
    let halvings = std::iter::successors(Some(useful), |threads| Some(threads / 2)).take_while(|&threads| threads > 1);
    let pool = halvings
        .filter(|&threads| has_room(threads))
        .find_map(|threads| ThreadPoolBuilder::new().num_threads(threads).build().ok());
    let threads = pool.as_ref().map_or(1, ThreadPool::current_num_threads);
    if threads < useful {
        notices.say(format!("a limit on memory or processes leaves room for {threads} of the {useful} threads"));
    }
    Ok(Pool(pool))
}

fn reserved() -> Option<Vec<u8>> {
    let mut room = Vec::new();
    room.try_reserve_exact(THREAD_BYTES).ok().map(|()| std::hint::black_box(room))
}
