//! Running an experiment, or a shard of it, on a rayon pool.

mod assembler;
mod assignment;
mod monitor;
mod pool;
mod queue;
mod stretch;
mod supervisor;
mod worker;

use std::collections::HashMap;
use std::num::NonZeroUsize;
use std::ops::Range;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Mutex, MutexGuard};
use std::time::Instant;

use padic_cf_core::{Number, Prime};

use self::assembler::Assembler;
pub use self::monitor::Monitor;
pub use self::pool::available_threads;
use self::queue::Queue;
use self::worker::{Piece, Worker};
use crate::error::{Error, Result};
use crate::experiment::Experiment;
use crate::grid::Shard;
use crate::job::Record;
use crate::job::caveats::Caveats;
use crate::job::faults::{JOBS_REDONE, misreading};
use crate::notices::locked;
use crate::store::{
    Folder, FrameBuilder, Journal, Lock, Manifest, Searches, ShardFiles, ShardWriter, Staging, Stored, Work,
};

/// How to run. No option changes a byte of the results.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct RunOptions {
    /// The size of the pool, at most 4096; by default [`available_threads`]. It gets at most four for each processor.
    pub threads: Option<NonZeroUsize>,
    /// Compute this shard only, for [`merge`] to join with the others.
    pub shard: Option<Shard>,
    /// Whether to use earlier checkpoints. If not, a run that succeeds removes those of this very experiment.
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

/// Runs an experiment into a folder, reusing whatever earlier runs there have finished.
///
/// The earlier results stay whole until the new ones replace them. After any failure, run it again to resume.
pub fn run(experiment: &Experiment, folder: &Path, options: &RunOptions, monitor: &Monitor) -> Result<RunSummary> {
    run_for(None, experiment, folder, options, monitor)
}

/// Is given each job's number, column and record once, in no fixed order. The caveats are then its to report.
pub(crate) type Observer<'a> = &'a (dyn Fn(&Number, usize, &Record) + Sync);

pub(crate) fn run_for(
    observer: Option<Observer>,
    experiment: &Experiment,
    folder: &Path,
    options: &RunOptions,
    monitor: &Monitor,
) -> Result<RunSummary> {
    let (folder, size) = (Folder::new(folder, &monitor.notices), experiment.grid_size());
    if Manifest::read(&folder.root)?.is_some_and(|old| old.is_of(experiment) && !old.doubts(experiment).is_empty()) {
        folder.notices.say(JOBS_REDONE);
    }
    // Nothing stored could tell one piece of code from another.
    let for_code = RunOptions { reuse: false, checkpoints: false, ..options.clone() };
    let options = if experiment.has_code() { &for_code } else { options };
    if experiment.has_code() && options.shard.is_some() {
        return Err(Error::BadInput(
            "an algorithm that is code cannot be split into shards; write it as a formula".into(),
        ));
    }
    let _lock = Lock::for_run(&folder, options.shard)?;
    let stored = if options.reuse {
        Stored::open(experiment, &folder, options.shard, true)?
    } else {
        Stored::nothing(experiment)
    };
    stored
        .misread
        .iter()
        .for_each(|label| folder.notices.say(format!("{}; its jobs are recomputed", misreading(label))));
    let mut shared = match options.shard {
        None => Shared::new(experiment, &stored, &folder, monitor, || std::iter::once(0..size)),
        Some(shard) => Shared::new(experiment, &stored, &folder, monitor, || shard.stripes(size)),
    }?;
    shared.searches = Searches::new(&folder, options.reuse)?;
    shared.journal = options.checkpoints.then(|| Mutex::new(Journal::new(&folder, &shared.work, options.shard)));
    (shared.is_shard, shared.observer) = (options.shard.is_some(), observer);
    let summary = match options.shard {
        None => shared.publish(&folder, options)?,
        Some(shard) => shared.write_shard(&folder, shard, options)?,
    };
    if let Some(journal) = shared.journal.as_ref().filter(|_| !options.reuse) {
        locked(journal).supersede()?;
    }
    Ok(summary)
}

/// Joins finished shards into the files that a whole run writes. It names any that are missing, doubled or foreign.
pub fn merge(experiment: &Experiment, folder: &Path, options: &RunOptions, monitor: &Monitor) -> Result<RunSummary> {
    let (folder, size) = (Folder::new(folder, &monitor.notices), experiment.grid_size());
    let files = ShardFiles::read(&folder, &Work::new(experiment))?;
    let split = files.complete_split(&folder)?;
    let _lock = Lock::for_run(&folder, None)?;
    let stored = Stored::of_files(experiment, files.whole.values().flatten().cloned().collect(), |_| {})?;
    let short = Mutex::new(None);
    let short_shard = |cell| {
        let shard = *locked(&short).get_or_insert(split.holding(cell, size));
        Error::BadInput(format!("the file of shard {shard} is damaged or cut short; copy, run or submit it again"))
    };
    let shared = Shared::new(experiment, &stored, &folder, monitor, || std::iter::once(0..size))?;
    let result = Shared { merging: Some(&short_shard), ..shared }.publish(&folder, options);
    // Otherwise it would pass for whole, and never be submitted again.
    let short = *locked(&short);
    short.map_or(Ok(()), |shard| files.retire(shard, &folder)).and(result)
}

/// What the workers of one run share.
struct Shared<'a> {
    experiment: &'a Experiment,
    work: Work,
    stored: &'a Stored<'a>,
    monitor: &'a Monitor,
    queue: Queue,
    journal: Option<Mutex<Journal>>,
    searches: Searches,
    /// Records by cell, from stretches that were broken off.
    put_by: Mutex<HashMap<u64, Record>>,
    has_put_by: AtomicBool,
    is_shard: bool,
    observer: Option<Observer<'a>>,
    /// In a merge only a doubted record may be recomputed. This gives the error for a cell that has no record.
    merging: Option<&'a (dyn Fn(u64) -> Error + Sync)>,
    started: Instant,
    has_failed: AtomicBool,
}

impl<'a> Shared<'a> {
    fn new<S>(
        experiment: &'a Experiment,
        stored: &'a Stored,
        folder: &Folder,
        monitor: &'a Monitor,
        stripes: impl Fn() -> S,
    ) -> Result<Self>
    where
        S: Iterator<Item = Range<u64>> + Send + 'static,
    {
        monitor.cells.store(stripes().map(|stripe| stripe.end - stripe.start).sum(), Relaxed);
        [&monitor.cells_done, &monitor.computed, &monitor.reused].iter().for_each(|count| count.store(0, Relaxed));
        experiment.remarks().iter().for_each(|remark| monitor.notices.say(remark));
        Ok(Self {
            experiment,
            work: Work::new(experiment),
            stored,
            monitor,
            queue: Queue::new(stripes()),
            journal: None,
            searches: Searches::new(folder, false)?,
            put_by: Mutex::default(),
            has_put_by: false.into(),
            is_shard: false,
            observer: None,
            merging: None,
            started: Instant::now(),
            has_failed: false.into(),
        })
    }

    #[inline]
    fn should_stop(&self) -> bool {
        self.monitor.is_stopped() || self.has_failed.load(Relaxed)
    }

    fn put_by(&self) -> MutexGuard<'_, HashMap<u64, Record>> {
        locked(&self.put_by)
    }

    /// Empties a frame into the journal.
    fn save(&self, records: &mut FrameBuilder) -> Result<()> {
        let mut frame = Vec::new();
        records.finish(&self.work.digest, &mut frame);
        self.journal.as_ref().map_or(Ok(()), |journal| locked(journal).append(&frame))
    }

    fn publish(&self, folder: &Folder, options: &RunOptions) -> Result<RunSummary> {
        let mut staging = Staging::open(folder, &self.experiment.file_names())?;
        let mut assembler = Assembler::new(self.experiment, &staging)?;
        let summary = self.execute(options, |piece| assembler.add(piece))?;
        let (files, caveats) = assembler.finish()?;
        caveats
            .iter()
            .filter(|_| self.observer.is_none())
            .flat_map(Caveats::sentences)
            .for_each(|sentence| folder.notices.say(sentence));
        staging.publish(files, caveats, self.experiment)?;
        if let Some(prime) =
            Prime::new(self.experiment.primes[0]).ok().filter(|_| summary.computed + summary.reused == 0)
        {
            folder.notices.say(self.experiment.inputs.why_no_job(&prime));
        }
        Ok(RunSummary { set_aside: std::mem::take(&mut staging.set_aside), ..summary })
    }

    fn write_shard(&self, folder: &Folder, shard: Shard, options: &RunOptions) -> Result<RunSummary> {
        let mut writer = ShardWriter::new(folder, shard, &self.work)?;
        let append = |mut piece: Piece| {
            piece.frame.finish(&self.work.digest, &mut piece.rows);
            writer.append(&piece.rows)
        };
        let summary = self.execute(options, append)?;
        writer.finish().map(|()| summary)
    }

    fn execute(&self, options: &RunOptions, deliver: impl FnMut(Piece) -> Result<()> + Send) -> Result<RunSummary> {
        let deliver = Mutex::new(deliver);
        let work = || {
            // After a panic too, the other workers must save their work and stop.
            let result = catch_unwind(AssertUnwindSafe(|| self.work(&deliver)));
            self.has_failed.fetch_or(!matches!(result, Ok(Ok(()))), Relaxed);
            result.unwrap_or_else(|panic| resume_unwind(panic))
        };
        // Code stays on its caller's thread, as Sage's must.
        let results = match self.experiment.has_code() {
            true => vec![work()],
            false => pool::start(options.threads, self.monitor.progress().1, &self.monitor.notices)?.broadcast(work),
        };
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
        while let Some((cells, hold)) = self.queue.take() {
            let piece = worker.work(cells)?;
            drop(hold);
            self.monitor.cells_done.fetch_add(piece.cells.end - piece.cells.start, Relaxed);
            self.monitor.computed.fetch_add(piece.computed, Relaxed);
            self.monitor.reused.fetch_add(piece.reused, Relaxed);
            locked(deliver)(piece)?;
        }
        Ok(())
    }
}
