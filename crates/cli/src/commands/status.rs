use std::io::Write;

use padic_cf_sweep::{Shard, ShardState, Status, available_threads};

use super::run::time_left;
use crate::arguments::ExperimentArgs;
use crate::failure::{Result, say};

#[derive(clap::Args)]
#[command(after_help = "Example:\n  padic-cf status big.toml")]
pub struct Args {
    #[command(flatten)]
    experiment: ExperimentArgs,
}

/// The failed shards whose logs are named.
const LOGS_NAMED: usize = 10;

pub fn run(args: &Args, output: &mut dyn Write) -> Result {
    let (experiment, folder) = args.experiment.load()?;
    let status = padic_cf_sweep::status(&experiment, &folder)?;
    if let Some(error) = &status.queue_error {
        say(format!("cannot read Slurm's queue, so queued shards count as not started: {error}"));
    }
    status.doubts.iter().for_each(|doubt| say(format!("warning: {doubt}")));
    let results = match (status.is_running, status.has_these_results) {
        (true, _) => "being computed",
        _ if status.is_half_replaced => "half replaced; repeat the last run or merge to complete them",
        (_, Some(true)) if !status.doubts.is_empty() => "finished, but some may be wrong",
        (_, Some(true)) => "finished",
        (_, Some(false)) => "those of another experiment",
        (_, None) => "none yet",
    };
    writeln!(output, "results:    {results}, in {}", folder.display())?;
    let estimate = &status.estimate;
    let is_finished = status.has_these_results == Some(true) && !status.is_running && status.doubts.is_empty();
    let (about, done) =
        (if estimate.is_exact { "" } else { "about " }, if is_finished { estimate.jobs } else { estimate.done });
    writeln!(output, "jobs:       {about}{done} of {} done", estimate.jobs)?;
    print_shards(&status, output)?;
    if !is_finished {
        let threads = if status.shards.is_empty() { available_threads().get() } else { 1 };
        let running = status.shards.values().filter(|state| **state == ShardState::Running).count();
        write!(output, "time left:  {} on {threads} thread(s)", time_left(estimate, threads))?;
        if running > 1 {
            write!(output, "; {} with one for each running shard", time_left(estimate, running))?;
        }
        writeln!(output)?;
    }
    Ok(())
}

fn word(state: &ShardState) -> &'static str {
    match state {
        ShardState::Done => "done",
        ShardState::Running => "running",
        ShardState::Queued => "queued",
        ShardState::Completing => "completing",
        ShardState::Failed(_) => "failed",
        _ => "not started",
    }
}

fn print_shards(status: &Status, output: &mut dyn Write) -> Result {
    if status.shards.is_empty() {
        return Ok(());
    }
    for kind in ["done", "running", "queued", "completing", "failed", "not started"] {
        let shards: Vec<_> =
            status.shards.iter().filter(|(_, state)| word(state) == kind).map(|(shard, _)| *shard).collect();
        if !shards.is_empty() {
            writeln!(output, "shards:     {} of {} {kind}: {}", shards.len(), status.shards.len(), runs(&shards))?;
        }
    }
    writeln!(output, "merge:      {}", word(&status.merge))?;
    if !status.queue_reasons.is_empty() {
        writeln!(output, "queued for: {}", Vec::from_iter(status.queue_reasons.iter().cloned()).join(", "))?;
    }
    let states = status.shards.values().chain([&status.merge]);
    let logs = states.filter_map(|state| if let ShardState::Failed(log) = state { Some(log) } else { None });
    Ok(logs.take(LOGS_NAMED).try_for_each(|log| writeln!(output, "see:        {}", log.display()))?)
}

/// As in 1-3, 7.
fn runs(shards: &[Shard]) -> String {
    let run = |run: &[Shard]| match (run[0].index(), run[run.len() - 1].index()) {
        (first, last) if first == last => first.to_string(),
        (first, last) => format!("{first}-{last}"),
    };
    shards.chunk_by(|left, right| left.index() + 1 == right.index()).map(run).collect::<Vec<_>>().join(", ")
}
