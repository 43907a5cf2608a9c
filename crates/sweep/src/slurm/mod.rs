//! Submitting shards as Slurm job arrays, with a merge that waits for them.

mod commands;
mod ledger;
mod options;

use std::collections::BTreeSet;
use std::num::NonZeroU64;
use std::path::{Path, PathBuf};

pub(crate) use self::commands::Phase;
pub(crate) use self::ledger::{Entry, Ledger};
use self::options::Options;
use crate::error::{At, Error, Result};
use crate::experiment::Experiment;
use crate::files::{digest, write_whole};
use crate::grid::Shard;
use crate::run::Monitor;
use crate::store::{Folder, Lock, Manifest, ShardFiles, Work, listed};

/// What was submitted.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Submission {
    /// The shards that were neither finished nor in the queue.
    pub shards: u64,
    /// The job ids of their arrays. There are several if the site's limits demand it.
    pub arrays: Vec<String>,
    /// The job id of the merge.
    pub merge: String,
    /// Where the jobs write their messages.
    pub logs: PathBuf,
    /// The shards that an earlier call has in the queue, and that were left there.
    pub already_queued: u64,
}

/// How to submit.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct SubmitOptions {
    /// Options for every `sbatch`. Those that would undo the submission are refused.
    pub sbatch: Vec<String>,
    /// The most shards that run at a time. Shards that are submitted again wait for those still in the queue.
    pub throttle: Option<NonZeroU64>,
}

/// [`submit_with`], with no throttle.
#[deprecated(note = "use `submit_with`")]
pub fn submit(
    experiment: &Experiment,
    folder: &Path,
    count: u64,
    program: &Path,
    sbatch_options: &[String],
) -> Result<Submission> {
    let options = SubmitOptions { sbatch: sbatch_options.into(), throttle: None };
    submit_with(experiment, folder, count, program, &options, &Monitor::default())
}

/// The name of the copy of an experiment that its jobs read.
pub(crate) fn snapshot_name(experiment: &Experiment) -> String {
    format!("experiment-{}.toml", digest(&experiment.to_string()))
}

/// Submits the shards of a split into `count` that are neither finished nor queued, and a merge after all of them.
///
/// The jobs run `program` on a copy of the experiment as it is now. It refuses while jobs of another experiment or
/// split are queued for the folder. The monitor only receives notices.
pub fn submit_with(
    experiment: &Experiment,
    folder: &Path,
    count: u64,
    program: &Path,
    options: &SubmitOptions,
    monitor: &Monitor,
) -> Result<Submission> {
    let (split, user) = (Shard::new(1, count)?, Options::read(&options.sbatch)?);
    let array_size = commands::array_size(user.clusters.as_deref())?;
    let folder = Folder::new(&std::path::absolute(folder).at(folder)?, &monitor.notices);
    Manifest::read(&folder.root)?;
    let _lock = Lock::for_submission(&folder)?;
    let (ledger, snapshot) = (Ledger::read(&folder)?, snapshot_name(experiment));
    // The queue is read before the files, so that a shard that ends in between is seen in one of them.
    let queue = Queue::read(&ledger, &snapshot, count, user.clusters.as_deref())?;
    let mut files = ShardFiles::read(&folder, &Work::new(experiment))?;
    files.keep_only(count, &folder)?;
    let is_pending = |shard: &Shard| !files.whole.contains_key(shard) && !queue.shards.contains(&shard.index());
    let pending: Vec<_> = split.siblings().filter(is_pending).map(Shard::index).collect();

    if !pending.is_empty() && !queue.ending.is_empty() {
        folder.notices.say(format!(
            "Slurm shows {} as COMPLETING, which may be an end or a requeue; the new jobs wait for that, and reuse its work",
            listed(&queue.ending)
        ));
    }

    let (logs, path) = (ledger.folder.clone(), ledger.folder.join(&snapshot));
    std::fs::create_dir_all(&logs).and_then(|()| write_whole(&path, experiment.to_string())).at(&path)?;
    let target = format!("{} --out {}", quoted(&path)?, quoted(&folder.root)?);
    let throttle = options.throttle.map(|most| format!("--throttle={most}"));
    let typed: Vec<_> = options.sbatch.iter().cloned().chain(throttle).collect();
    if !typed.is_empty() && queue.options.iter().any(|earlier| *earlier != typed) {
        let jobs = listed(queue.arrays.iter().chain(&queue.merges)).replace(',', "");
        folder.notices.say(format!(
            "queued jobs keep the options that they were submitted with; to change those, `scancel {jobs}` and submit again"
        ));
    }
    let entry = Entry {
        job: String::new(),
        options: Some(typed),
        cluster: user.clusters.clone(),
        snapshot,
        shards: count,
        offset: None,
        runs: Vec::new(),
    };
    let mut sender = Sender { ledger, user, entry, program: quoted(program)?, target, arrays: Vec::new() };
    let merge = match queue.merges.last() {
        Some(merge) if pending.is_empty() => Ok(merge.clone()),
        _ => sender.send_all(&pending, array_size, options.throttle, &queue),
    };
    let merge = merge.map_err(|error| match &sender.arrays[..] {
        [] => error,
        arrays => Error::Failed(format!(
            "{error}\nalready queued: array {}; submit again for the rest, or give those ids to scancel",
            arrays.join(", array ")
        )),
    })?;
    Ok(Submission {
        shards: pending.len() as u64,
        arrays: sender.arrays,
        merge,
        logs,
        already_queued: queue.shards.len() as u64,
    })
}

/// What earlier calls have in the queue.
#[derive(Default)]
struct Queue {
    shards: BTreeSet<u64>,
    arrays: BTreeSet<String>,
    merges: Vec<String>,
    /// Tasks that are completing. They may hold their locks for a while yet, or be requeued and run again.
    ending: BTreeSet<String>,
    /// The options of each job that has not ended.
    options: BTreeSet<Vec<String>>,
}

impl Queue {
    fn read(ledger: &Ledger, snapshot: &str, count: u64, cluster: Option<&str>) -> Result<Self> {
        let (mut queue, mut others) = (Self::default(), BTreeSet::new());
        for (task, entry) in ledger.queued(cluster)? {
            let entry = entry.filter(|entry| entry.snapshot == snapshot && entry.shards == count);
            if task.phase == Phase::Ending {
                queue.ending.insert(task.index.map_or(task.job.clone(), |index| format!("{}_{index}", task.job)));
                continue;
            }
            queue.options.extend(entry.map(|entry| entry.options.clone().unwrap_or_default()));
            match entry.map(|entry| entry.offset) {
                Some(Some(offset)) => {
                    queue.shards.extend(task.index.map(|index| index + offset));
                    queue.arrays.insert(task.job);
                }
                Some(None) => queue.merges.push(task.job),
                None => drop(others.insert(task.job)),
            }
        }
        if others.is_empty() {
            return Ok(queue);
        }
        Err(Error::BadInput(format!(
            "jobs of another experiment or split are queued for this folder, and would overwrite these results; \
             wait for them, choose another folder with --out, or end them, keeping their work, with: scancel {}",
            listed(others).replace(',', "")
        )))
    }
}

struct Sender {
    ledger: Ledger,
    user: Options,
    /// What all entries of this submission share.
    entry: Entry,
    program: String,
    /// The arguments that give the experiment and its folder.
    target: String,
    arrays: Vec<String>,
}

impl Sender {
    /// Returns the id of the merge.
    fn send_all(
        &mut self,
        pending: &[u64],
        array_size: u64,
        throttle: Option<NonZeroU64>,
        queue: &Queue,
    ) -> Result<String> {
        // Sites cap the index, so each array counts from 0 and adds an offset.
        for group in pending.chunk_by(|a, b| (a - 1) / array_size == (b - 1) / array_size) {
            let offset = (group[0] - 1) / array_size * array_size + 1;
            let runs: Vec<_> = group.chunk_by(|a, b| a + 1 == *b).map(|run| (run[0], run[run.len() - 1])).collect();
            let indices: Vec<_> =
                runs.iter().map(|(first, last)| format!("{}-{}", first - offset, last - offset)).collect();
            let array =
                format!("--array={}{}", indices.join(","), throttle.map(|most| format!("%{most}")).unwrap_or_default());
            // Slurm throttles each array by itself, so they go one after another, and after those of earlier calls.
            let before = queue.arrays.iter().chain(self.arrays.last()).filter(|_| throttle.is_some());
            let after = after_any(before.chain(&queue.ending));
            let command =
                format!("run {} --shard \"$((SLURM_ARRAY_TASK_ID + {offset}))/{}\"", self.target, self.entry.shards);
            let log = ["shard-%A-%a.log", "shard-$SLURM_ARRAY_JOB_ID-$SLURM_ARRAY_TASK_ID.log"];
            let job = self.send(Some(array), after, log, &command)?;
            self.arrays.push(job.clone());
            self.ledger.add(Entry { job, offset: Some(offset), runs, ..self.entry.clone() })?;
        }
        // With `afterok`, a failed shard would leave the merge pending for ever. This way it runs, and names the shard.
        let after = after_any(queue.arrays.iter().chain(&self.arrays).chain(&queue.ending));
        let job =
            self.send(None, after, ["merge-%j.log", "merge-$SLURM_JOB_ID.log"], &format!("merge {}", self.target))?;
        self.ledger.add(Entry { job: job.clone(), ..self.entry.clone() })?;
        // An earlier merge does not wait for the new arrays.
        queue.merges.iter().try_for_each(|merge| {
            commands::cancel_if_pending(merge, &self.ledger.folder, self.entry.cluster.as_deref())
        })?;
        Ok(job)
    }

    /// `log` is the name of the log as Slurm's pattern, and as the shell's.
    fn send(
        &self,
        array: Option<String>,
        after: Option<String>,
        [pattern, variables]: [&str; 2],
        command: &str,
    ) -> Result<String> {
        let folder = self.ledger.folder.to_string_lossy();
        // In a pattern % must be doubled, and a backslash cannot be written at all. Then the script opens its own log.
        let (output, redirection) = match folder.contains('\\') {
            true => ("/dev/null".into(), format!(" >> \"{variables}\" 2>&1")),
            false => (format!("{}/{pattern}", folder.replace('%', "%%")), String::new()),
        };
        let mut options = [&["--job-name=padic-cf".into()], &self.user.passed[..]].concat();
        options.extend([
            "--parsable".into(),
            "--open-mode=append".into(),
            format!("--chdir={folder}"),
            format!("--output={output}"),
        ]);
        let dependencies: Vec<_> = self.user.dependency.iter().cloned().chain(after).collect();
        // Slurm cannot mix "any of" with "all of". A job that waits for one of ours waits for whatever that one does.
        let is_mixed = dependencies.len() > 1 && dependencies[0].contains('?');
        let dependency = dependencies[usize::from(is_mixed)..].join(",");
        options.extend(array.into_iter().chain((!dependency.is_empty()).then(|| format!("--dependency={dependency}"))));
        // `exec` lets Slurm's SIGTERM reach the run, which then saves its work.
        commands::sbatch(&options, &format!("#!/bin/sh\nexec {} {command}{redirection}\n", self.program))
    }
}

fn after_any<'a>(jobs: impl Iterator<Item = &'a String>) -> Option<String> {
    let jobs: Vec<_> = jobs.map(String::as_str).collect();
    (!jobs.is_empty()).then(|| format!("afterany:{}", jobs.join(":")))
}

fn quoted(path: &Path) -> Result<String> {
    let quoted =
        path.to_str().filter(|path| !path.contains(char::is_control)).and_then(|path| shlex::try_quote(path).ok());
    quoted
        .map(Into::into)
        .ok_or_else(|| Error::BadInput(format!("{} cannot stand in a script; rename it", path.display())))
}
