//! Running an experiment, or a shard of it, on a rayon pool.

mod assembler;
mod batch;
mod lookahead;
mod monitor;
mod queue;
mod worker;

use std::num::NonZeroUsize;
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Mutex, PoisonError};
use std::time::Instant;

use self::assembler::Assembler;
pub use self::monitor::Monitor;
use self::queue::Queue;
use self::worker::{Piece, Worker};
use crate::error::{At, Error, Result};
use crate::store::{Folder, Index, Journal, Manifest, ShardWriter, Staging, complete_split, files_in};
use crate::{Experiment, Shard};

/// How to run. No option changes a byte of the results.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct RunOptions {
    /// The size of the pool, at most 4096; by default [`available_threads`].
    pub threads: Option<NonZeroUsize>,
    /// Compute this shard only, for [`merge`] to join with the others.
    pub shard: Option<Shard>,
    /// Whether to use earlier checkpoints. If not, a whole run that succeeds removes them.
    pub reuse: bool,
    /// Whether to write checkpoints.
    pub checkpoints: bool,
}

impl Default for RunOptions {
    fn default() -> Self {
        Self { threads: None, shard: None, reuse: true, checkpoints: true }
    }
}

/// What a run did.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct RunSummary {
    /// Jobs computed.
    pub computed: u64,
    /// Jobs found in checkpoints or shards.
    pub reused: u64,
    /// The new names of earlier result files that had been edited, and so were kept.
    pub set_aside: Vec<PathBuf>,
}

const MOST_THREADS: usize = 4096;

/// The processors that this process may use, within its Slurm allocation if it has one.
pub fn available_threads() -> NonZeroUsize {
    let visible = std::thread::available_parallelism().unwrap_or(NonZeroUsize::MIN);
    let allocated =
        ["SLURM_CPUS_PER_TASK", "SLURM_CPUS_ON_NODE"].iter().find_map(|name| std::env::var(name).ok()?.parse().ok());
    allocated.map_or(visible, |allocated| visible.min(allocated))
}

/// Runs an experiment into a folder, reusing whatever earlier runs there have finished.
///
/// The earlier results stay whole until the new ones replace them. After any failure, run it again to resume.
pub fn run(experiment: &Experiment, folder: &Path, options: &RunOptions, monitor: &Monitor) -> Result<RunSummary> {
    let folder = Folder::new(folder);
    Manifest::read(&folder.root)?;
    let _lock = folder.lock(options.shard)?;
    let earlier = Journal::existing(&folder)?;
    let index = if options.reuse { stored_work(&folder)? } else { Index::default() };
    let size = experiment.grid_size();
    let journal = options.checkpoints.then(|| Mutex::new(Journal::new(&folder)));
    let Some(shard) = options.shard else {
        let shared = Shared { journal, ..Shared::new(experiment, &index, monitor, || std::iter::once(0..size)) };
        let summary = shared.publish(&folder, options)?;
        if !options.reuse && options.checkpoints {
            earlier.iter().try_for_each(|path| std::fs::remove_file(path).at(path))?;
        }
        return Ok(summary);
    };
    let shared = Shared { journal, is_shard: true, ..Shared::new(experiment, &index, monitor, || shard.stripes(size)) };
    let mut writer = ShardWriter::new(&folder, shard, experiment)?;
    let summary = shared.execute(options, |piece| writer.append(&piece.all_frames))?;
    writer.finish().map(|()| summary)
}

/// Joins finished shards into the files that a whole run writes. It names any that are missing, doubled or foreign.
pub fn merge(experiment: &Experiment, folder: &Path, options: &RunOptions, monitor: &Monitor) -> Result<RunSummary> {
    let folder = Folder::new(folder);
    let (split, files) = complete_split(&folder, experiment)?;
    let _lock = folder.lock(None)?;
    let (index, size) = (Index::scan(files)?, experiment.grid_size());
    Shared { merging: Some(split), ..Shared::new(experiment, &index, monitor, || std::iter::once(0..size)) }
        .publish(&folder, options)
}

/// Everything finished in a folder.
pub(crate) fn stored_work(folder: &Folder) -> Result<Index> {
    Index::scan([Journal::existing(folder)?, files_in(&folder.shards(), "shard")?].concat())
}

/// What the workers of one run share.
struct Shared<'a> {
    experiment: &'a Experiment,
    index: &'a Index,
    monitor: &'a Monitor,
    queue: Queue,
    journal: Option<Mutex<Journal>>,
    is_shard: bool,
    /// A shard of the split being merged. Then nothing may be computed.
    merging: Option<Shard>,
    started: Instant,
    has_failed: AtomicBool,
}

impl<'a> Shared<'a> {
    fn new<S>(experiment: &'a Experiment, index: &'a Index, monitor: &'a Monitor, stripes: impl Fn() -> S) -> Self
    where
        S: Iterator<Item = Range<u64>> + Send + 'static,
    {
        monitor.cells.store(stripes().map(|stripe| stripe.end - stripe.start).sum(), Relaxed);
        [&monitor.cells_done, &monitor.computed, &monitor.reused].iter().for_each(|count| count.store(0, Relaxed));
        let (queue, started, has_failed) = (Queue::new(stripes()), Instant::now(), AtomicBool::new(false));
        Self { experiment, index, monitor, queue, journal: None, is_shard: false, merging: None, started, has_failed }
    }

    #[inline]
    fn should_stop(&self) -> bool {
        self.monitor.is_stopped() || self.has_failed.load(Relaxed)
    }

    fn publish(&self, folder: &Folder, options: &RunOptions) -> Result<RunSummary> {
        let mut staging = Staging::open(folder, &self.experiment.file_names())?;
        let mut assembler = Assembler::new(self.experiment, &staging)?;
        let summary = self.execute(options, |piece| assembler.add(piece))?;
        staging.publish(assembler.finish()?, self.experiment)?;
        Ok(RunSummary { set_aside: std::mem::take(&mut staging.set_aside), ..summary })
    }

    fn execute(&self, options: &RunOptions, deliver: impl FnMut(Piece) -> Result<()> + Send) -> Result<RunSummary> {
        let threads = options.threads.unwrap_or_else(available_threads).get();
        if threads > MOST_THREADS {
            return Err(Error::BadInput(format!("{threads} threads is past the limit of {MOST_THREADS}; use fewer")));
        }
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build();
        let pool =
            pool.map_err(|error| Error::Failed(format!("cannot start {threads} threads: {error}; use fewer")))?;
        let deliver = Mutex::new(deliver);
        let results = pool.broadcast(|_| self.work(&deliver).inspect_err(|_| self.has_failed.store(true, Relaxed)));
        // A failure interrupts the other workers, so it is the error to report.
        match results.into_iter().filter_map(Result::err).min_by_key(|error| matches!(error, Error::Interrupted)) {
            Some(error) => Err(error),
            None => {
                let (computed, reused) = (self.monitor.computed.load(Relaxed), self.monitor.reused.load(Relaxed));
                Ok(RunSummary { computed, reused, set_aside: Vec::new() })
            }
        }
    }

    fn work(&self, deliver: &Mutex<impl FnMut(Piece) -> Result<()>>) -> Result<()> {
        let mut worker = Worker::new(self);
        while let Some((cells, lease)) = self.queue.take() {
            let (piece, result) = worker.work(cells);
            drop(lease);
            if let Some(journal) = &self.journal {
                journal.lock().unwrap_or_else(PoisonError::into_inner).append(&piece.new_frames)?;
            }
            self.monitor.cells_done.fetch_add(piece.cells.end - piece.cells.start, Relaxed);
            self.monitor.computed.fetch_add(piece.computed, Relaxed);
            self.monitor.reused.fetch_add(piece.reused, Relaxed);
            result?;
            deliver.lock().unwrap_or_else(PoisonError::into_inner)(piece)?;
        }
        Ok(())
    }
}
