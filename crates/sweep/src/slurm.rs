//! Submitting shards as a Slurm job array, with a merge that waits for them.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use crate::error::{At, Error, Result};
use crate::store::{Folder, Manifest, finished_shards};
use crate::{Experiment, Shard};

/// Slurm's own default for `MaxArraySize`.
const USUAL_ARRAY_SIZE: u64 = 1001;

/// What was submitted.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Submission {
    /// The shards that were not yet finished.
    pub shards: u64,
    /// The job ids of their arrays. There are several if the site's `MaxArraySize` demands it.
    pub arrays: Vec<String>,
    /// The job id of the merge.
    pub merge: String,
    /// Where the jobs write their messages.
    pub logs: PathBuf,
}

/// Submits the unfinished shards of a split into `count`, and their merge.
///
/// The jobs run `program` on a copy of the experiment as it is now. `sbatch_options` go to every `sbatch`.
pub fn submit(
    experiment: &Experiment,
    folder: &Path,
    count: u64,
    program: &Path,
    sbatch_options: &[String],
) -> Result<Submission> {
    let all = (1..=count.max(1)).map(|index| Shard::new(index, count)).collect::<Result<Vec<_>>>()?;
    let array_size = max_array_size()?;
    let folder = Folder::new(&std::path::absolute(folder).at(folder)?);
    Manifest::read(&folder.root)?;
    let finished = finished_shards(&folder, experiment)?.shards;
    let pending: Vec<_> = all.into_iter().filter(|shard| !finished.contains_key(shard)).map(Shard::index).collect();

    folder.create()?;
    let logs = folder.work().join("slurm");
    std::fs::create_dir_all(&logs).at(&logs)?;
    let text = Experiment::to_toml(&experiment.resolved())?;
    let snapshot = logs.join(format!("experiment-{}.toml", &blake3::hash(text.as_bytes()).to_hex()[..16]));
    // Jobs of an earlier submission may be reading it.
    if !std::fs::read_to_string(&snapshot).is_ok_and(|found| found == text) {
        std::fs::write(&snapshot, text).at(&snapshot)?;
    }

    // `exec` lets Slurm's SIGTERM reach the run, which then saves its work.
    let (program, target) = (quoted(program)?, format!("{} --out {}", quoted(&snapshot)?, quoted(&folder.root)?));
    let sbatch = |own: &[String], command: &str| {
        let common = [format!("--chdir={}", logs.display()), "--parsable".into()];
        run_sbatch(
            &[&["--job-name=padic-cf".into()], sbatch_options, &common, own].concat(),
            &format!("#!/bin/sh\nexec {command}\n"),
        )
    };
    let mut arrays = Vec::new();
    // Sites cap the index, so each array counts from 0 and adds an offset.
    for group in pending.chunk_by(|a, b| (a - 1) / array_size == (b - 1) / array_size) {
        let offset = (group[0] - 1) / array_size * array_size + 1;
        let runs = group
            .chunk_by(|a, b| a + 1 == *b)
            .map(|run| format!("{}-{}", run[0] - offset, run[run.len() - 1] - offset));
        let own = [format!("--array={}", runs.collect::<Vec<_>>().join(",")), "--output=shard-%A-%a.log".into()];
        arrays.push(sbatch(
            &own,
            &format!("{program} run {target} --shard \"$((SLURM_ARRAY_TASK_ID + {offset}))/{count}\""),
        )?);
    }
    // With `afterok`, a failed shard would leave the merge pending for ever. This way it runs, and names the shard.
    let mut own = vec!["--output=merge-%j.log".to_owned()];
    own.extend((!arrays.is_empty()).then(|| format!("--dependency=afterany:{}", arrays.join(":"))));
    let merge = sbatch(&own, &format!("{program} merge {target}"))?;
    Ok(Submission { shards: pending.len() as u64, arrays, merge, logs })
}

fn quoted(path: &Path) -> Result<String> {
    let quoted = path.to_str().and_then(|path| shlex::try_quote(path).ok());
    quoted
        .map(Into::into)
        .ok_or_else(|| Error::BadInput(format!("{} cannot stand in a script; rename it", path.display())))
}

fn not_installed(error: std::io::Error) -> Error {
    let remedy = "submit from a cluster's login node, or run the shards yourself with `padic-cf run --shard I/N`";
    Error::BadInput(format!("cannot start Slurm's commands: {error}; {remedy}"))
}

fn max_array_size() -> Result<u64> {
    let output = Command::new("scontrol").args(["show", "config"]).output().map_err(not_installed)?;
    let config = String::from_utf8_lossy(&output.stdout);
    let size =
        config.lines().find_map(|line| line.strip_prefix("MaxArraySize")?.split_once('=')?.1.trim().parse().ok());
    match size.unwrap_or(USUAL_ARRAY_SIZE) {
        0 => Err(Error::Failed(
            "this site has turned job arrays off; submit each `padic-cf run --shard I/N` by itself".into(),
        )),
        size => Ok(size),
    }
}

/// Returns the job's id. Slurm's own messages go to standard error.
fn run_sbatch(options: &[String], script: &str) -> Result<String> {
    let mut child = Command::new("sbatch")
        .args(options)
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .map_err(not_installed)?;
    let sent = child.stdin.take().map(|mut input| input.write_all(script.as_bytes()));
    let output = child.wait_with_output().at(Path::new("sbatch"))?;
    // With --parsable the last line is `id` or `id;cluster`.
    let stdout = String::from_utf8_lossy(&output.stdout);
    let id = stdout.lines().last().and_then(|line| line.split(';').next()).filter(|id| id.parse::<u64>().is_ok());
    match (id, sent) {
        (Some(id), Some(Ok(()))) if output.status.success() => Ok(id.into()),
        _ => Err(Error::Failed("sbatch refused the job; correct the options after `--`, and submit again".into())),
    }
}
