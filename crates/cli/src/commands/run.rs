use std::io::Write;

use indicatif::{DecimalBytes, HumanDuration};
use padic_cf_sweep::{Estimate, Shard, available_threads};

use crate::arguments::{ExperimentArgs, PoolArgs};
use crate::failure::{Result, say};
use crate::progress;

#[derive(clap::Args)]
#[command(after_help = "Examples:
  padic-cf run mine.toml --dry-run
  padic-cf run mine.toml --set primes.to=199 --out results/wider
  padic-cf run mine.toml --shard 3/50")]
pub struct Args {
    #[command(flatten)]
    experiment: ExperimentArgs,
    #[command(flatten)]
    pool: PoolArgs,
    /// Print the number of jobs, how many are done, and estimates of time and disk; write nothing
    #[arg(long)]
    dry_run: bool,
    /// Compute only part I of N, counting from 1, for `merge` to join
    #[arg(long, value_name = "I/N")]
    shard: Option<Shard>,
    /// Recompute everything, whatever checkpoints there are
    #[arg(long)]
    fresh: bool,
    /// Write no checkpoints, which saves disk but leaves nothing to resume from
    #[arg(long)]
    no_checkpoints: bool,
}

pub fn run(args: &Args, output: &mut dyn Write) -> Result {
    let (experiment, folder) = args.experiment.load()?;
    let mut options = args.pool.options();
    (options.shard, options.reuse, options.checkpoints) = (args.shard, !args.fresh, !args.no_checkpoints);
    if args.dry_run {
        experiment.remarks().iter().for_each(say);
        let threads = options.threads.unwrap_or_else(available_threads).get();
        return print_estimate(&padic_cf_sweep::estimate(&experiment, &folder, &options)?, threads, output);
    }
    let sweep = |monitor: &_| padic_cf_sweep::run(&experiment, &folder, &options, monitor);
    let advice = match (args.no_checkpoints, args.fresh) {
        (true, _) => progress::STOPPED,
        (false, true) => progress::RESUME_FRESH,
        (false, false) => progress::RESUME,
    };
    let summary = progress::watch(sweep, advice)?;
    let part = args.shard.map(|shard| format!("shard {shard} of ")).unwrap_or_default();
    progress::announce(&summary, format!("{part}{}", folder.display()));
    Ok(())
}

pub fn time_left(estimate: &Estimate, threads: usize) -> String {
    let time = estimate.cpu_time.div_f64((threads as u64).min(estimate.jobs - estimate.done).max(1) as f64);
    match (estimate.is_lower_bound, time.as_secs()) {
        (false, 0) => "under a second".into(),
        (false, _) => format!("about {}", HumanDuration(time)),
        (true, _) => format!("at least {}", HumanDuration(time)),
    }
}

fn print_estimate(estimate: &Estimate, threads: usize, output: &mut dyn Write) -> Result {
    estimate.unfinished.iter().for_each(say);
    let about = if estimate.is_exact { "" } else { "about " };
    writeln!(output, "jobs:         {about}{}\nalready done: {about}{}", estimate.jobs, estimate.done)?;
    writeln!(output, "time:         {} on {threads} thread(s)", time_left(estimate, threads))?;
    Ok(writeln!(output, "disk:         about {}", DecimalBytes(estimate.disk_bytes))?)
}
