//! How far an experiment has come, found without writing anything.

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::path::{Path, PathBuf};

use crate::error::Result;
use crate::estimate::{Estimate, estimate};
use crate::experiment::Experiment;
use crate::grid::Shard;
use crate::run::RunOptions;
use crate::slurm::{Entry, Ledger, Phase, snapshot_name};
use crate::store::{Folder, Lock, Manifest, ShardFiles, Work, check_settled};

/// Where a shard or a merge stands.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ShardState {
    /// Its file is whole.
    Done,
    /// It runs, under Slurm or not.
    Running,
    /// It waits in Slurm's queue.
    Queued,
    /// It was submitted, and has left the queue unfinished. This is its log.
    Failed(PathBuf),
    /// It has not been submitted, and does not run.
    NotStarted,
    /// Slurm shows it as COMPLETING: it is about to leave the queue, or to wait there again if it has been requeued.
    Completing,
}

/// What [`status`] finds.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Status {
    /// Whether the folder's results are this experiment's, or `None` if it has none.
    pub has_these_results: Option<bool>,
    /// Whether a run was killed while it replaced the results. Running it again completes them.
    pub is_half_replaced: bool,
    /// Why the folder's results may be wrong, as when a version with a known fault made them.
    pub doubts: Vec<String>,
    /// Whether a whole run or a merge is using the folder.
    pub is_running: bool,
    /// The jobs, and the time that the rest of them take.
    pub estimate: Estimate,
    /// Each shard of the split last submitted, or else of the one whose files are there.
    pub shards: BTreeMap<Shard, ShardState>,
    /// The merge last submitted.
    pub merge: ShardState,
    /// Slurm's reasons for keeping jobs in the queue, such as `Priority` or `PartitionTimeLimit`.
    pub queue_reasons: BTreeSet<String>,
    /// Why Slurm's queue could not be read. Submitted shards may then be queued although they count as not started.
    pub queue_error: Option<String>,
}

/// Looks at an experiment's folder, and at Slurm's queue if the experiment has been submitted.
pub fn status(experiment: &Experiment, folder: &Path) -> Result<Status> {
    let estimate = estimate(experiment, folder, &RunOptions::default())?;
    let (folder, snapshot) = (Folder::new(folder, &Default::default()), snapshot_name(experiment));
    let ledger = Ledger::read(&folder)?;
    let last = ledger.entries.iter().rfind(|entry| entry.snapshot == snapshot);
    let is_ours = |entry: &&Entry| last.is_some_and(|last| entry.snapshot == snapshot && entry.shards == last.shards);
    let queued = last.map_or(Ok(Vec::new()), |last| ledger.queued(last.cluster.as_deref()));

    // The merge has the index 0. Each later pass overrules the one before.
    let mut states = HashMap::new();
    for Entry { job, offset, runs, .. } in ledger.entries.iter().filter(is_ours).filter(|_| queued.is_ok()) {
        let failed = |log: String| ShardState::Failed(ledger.folder.join(log));
        match offset {
            Some(offset) => states.extend(
                runs.iter()
                    .flat_map(|&(first, last)| first..=last)
                    .map(|index| (index, failed(format!("shard-{job}-{}.log", index.saturating_sub(*offset))))),
            ),
            None => drop(states.insert(0, failed(format!("merge-{job}.log")))),
        }
    }
    let mut queue_reasons = BTreeSet::new();
    // A task that is completing gives way to the one submitted in its place.
    let mut tasks: Vec<_> = queued.iter().flatten().collect();
    tasks.sort_by_key(|(task, _)| task.phase != Phase::Ending);
    for (task, entry) in tasks {
        if let Some(entry) = entry.filter(is_ours) {
            let index = entry.offset.map_or(0, |offset| offset + task.index.unwrap_or(0));
            let state = match task.phase {
                Phase::Waiting => ShardState::Queued,
                Phase::Running => ShardState::Running,
                Phase::Ending => ShardState::Completing,
            };
            states.insert(index, state);
            queue_reasons.extend((task.phase == Phase::Waiting).then(|| task.reason.clone()));
        }
    }
    let work = Work::new(experiment);
    let files = ShardFiles::read(&folder, &work)?;
    let split =
        last.and_then(|last| Shard::new(1, last.shards).ok()).or(files.main_split()).or(folder.last_split(&work)?);
    let state = |shard: Shard| match states.remove(&shard.index()) {
        _ if files.whole.contains_key(&shard) => (shard, ShardState::Done),
        _ if Lock::is_held(&folder, Some(shard)) => (shard, ShardState::Running),
        state => (shard, state.unwrap_or(ShardState::NotStarted)),
    };
    let shards = split.into_iter().flat_map(Shard::siblings).map(state).collect();
    let (is_half_replaced, manifest) = (check_settled(&folder.root).is_err(), Manifest::read(&folder.root)?);
    let doubts = manifest.iter().flat_map(Manifest::own_doubts).collect();
    let has_these_results = manifest.map(|manifest| manifest.is_of(experiment) && !is_half_replaced);
    let merge = match states.remove(&0) {
        Some(ShardState::Failed(_) | ShardState::Completing) | None if has_these_results == Some(true) => {
            ShardState::Done
        }
        state => state.unwrap_or(ShardState::NotStarted),
    };
    let queue_error = queued.err().map(|error| error.to_string());
    Ok(Status {
        has_these_results,
        is_half_replaced,
        doubts,
        queue_reasons,
        is_running: Lock::is_held(&folder, None),
        estimate,
        shards,
        merge,
        queue_error,
    })
}
