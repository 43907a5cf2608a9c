//! Slurm's own commands.

use std::io::Write;
use std::path::Path;
use std::process::{Command, Stdio};

use crate::error::{At, Error, Result};

/// Slurm's own default for `MaxArraySize`.
const USUAL_ARRAY_SIZE: u64 = 1001;
/// Each stands for an option that we set or refuse.
const SBATCH_VARIABLES: [&str; 7] = [
    "SBATCH_ARRAY_INX",
    "SBATCH_CLUSTERS",
    "SBATCH_ERROR",
    "SBATCH_OUTPUT",
    "SBATCH_OPEN_MODE",
    "SBATCH_WAIT",
    "SLURM_CLUSTERS",
];

fn not_installed(error: std::io::Error) -> Error {
    let remedy = "use a cluster's login node, or run the shards yourself with `padic-cf run --shard I/N`";
    Error::BadInput(format!("cannot start Slurm's commands: {error}; {remedy}"))
}

/// The output of a command. The user's own filters and formats must not hide a job.
fn output(program: &str, cluster: Option<&str>, arguments: &[&str]) -> Result<String> {
    let mut command = Command::new(program);
    command.args(cluster.map(|cluster| format!("--clusters={cluster}"))).args(arguments);
    for (name, _) in std::env::vars_os().filter(|(name, _)| {
        ["SQUEUE_", "SCANCEL_", "SLURM_CLUSTERS"].iter().any(|prefix| name.to_string_lossy().starts_with(prefix))
    }) {
        command.env_remove(name);
    }
    let output = command.output().map_err(not_installed)?;
    if !output.status.success() {
        return Err(Error::Failed(format!(
            "{program} failed: {}; try again when Slurm answers",
            String::from_utf8_lossy(&output.stderr).trim()
        )));
    }
    Ok(String::from_utf8_lossy(&output.stdout).into())
}

/// The most tasks in one array whose indices start from 0.
pub(super) fn array_size(cluster: Option<&str>) -> Result<u64> {
    let config = output("scontrol", cluster, &["show", "config"])?;
    let setting = |name: &str| {
        config.lines().find_map(|line| line.strip_prefix(name)?.trim_start().strip_prefix('=')).map(str::trim)
    };
    let size = setting("MaxArraySize").and_then(|size| size.parse().ok()).unwrap_or(USUAL_ARRAY_SIZE);
    let parameters = setting("SchedulerParameters").unwrap_or_default().to_lowercase();
    let tasks =
        parameters.split(',').find_map(|parameter| parameter.trim().strip_prefix("max_array_tasks=")?.parse().ok());
    match size.min(tasks.unwrap_or(size)) {
        0 => Err(Error::Failed(
            "this site has turned job arrays off; submit each `padic-cf run --shard I/N` by itself".into(),
        )),
        size => Ok(size),
    }
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Phase {
    Waiting,
    Running,
    /// Its node is tidying up. It has ended or been killed, or else Slurm is requeuing it, and it will wait again.
    Ending,
}

/// A job, or one task of an array, that is in the queue.
pub(crate) struct Task {
    pub job: String,
    pub index: Option<u64>,
    pub phase: Phase,
    /// Why it waits.
    pub reason: String,
}

/// Those whose working folder is `folder`.
pub(super) fn tasks_in(folder: &Path, cluster: Option<&str>) -> Result<Vec<Task>> {
    let lines = output("squeue", cluster, &["--all", "--array", "--noheader", "--format=%F|%K|%T|%r|%Z"])?;
    let task = |line: &str| match line.splitn(5, '|').collect::<Vec<_>>()[..] {
        [job, index, state, reason, found] if Path::new(found) == folder => {
            let phase = match state {
                "RUNNING" => Phase::Running,
                "COMPLETING" => Phase::Ending,
                _ => Phase::Waiting,
            };
            Some(Task { job: job.into(), index: index.parse().ok(), phase, reason: reason.into() })
        }
        _ => None,
    };
    Ok(lines.lines().filter_map(task).collect())
}

/// `scancel` also fails if the job has just started or ended, which is no fault.
pub(super) fn cancel_if_pending(job: &str, folder: &Path, cluster: Option<&str>) -> Result<()> {
    let Err(error) = output("scancel", cluster, &["--quiet", "--state=PENDING", job]) else { return Ok(()) };
    let still_waits = tasks_in(folder, cluster)?.iter().any(|task| task.job == job && task.phase == Phase::Waiting);
    if still_waits { Err(error) } else { Ok(()) }
}

/// Returns the job's id. Slurm's own messages go to standard error.
pub(super) fn sbatch(options: &[String], script: &str) -> Result<String> {
    let mut command = Command::new("sbatch");
    for name in SBATCH_VARIABLES {
        command.env_remove(name);
    }
    let mut child =
        command.args(options).stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().map_err(not_installed)?;
    let sent = child.stdin.take().map(|mut input| input.write_all(script.as_bytes()));
    let output = child.wait_with_output().at(Path::new("sbatch"))?;
    // With --parsable the last line is `id` or `id;cluster`.
    let stdout = String::from_utf8_lossy(&output.stdout);
    let id = stdout.lines().last().and_then(|line| line.split(';').next()).filter(|id| id.parse::<u64>().is_ok());
    match (id, sent) {
        _ if !output.status.success() => Err(Error::Failed(
            "sbatch refused a job; correct the options after `--`, or wait for room in the queue".into(),
        )),
        (Some(id), Some(Ok(()))) => Ok(id.into()),
        _ => Err(Error::Failed("sbatch gave no job id; look for the job with squeue, and cancel it".into())),
    }
}
