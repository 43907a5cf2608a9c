use std::io::Write;
use std::num::NonZeroU64;

use padic_cf_sweep::{Monitor, SubmitOptions};

use crate::arguments::ExperimentArgs;
use crate::failure::{Failure, Result, say};

#[derive(clap::Args)]
#[command(after_help = "Example:\n  padic-cf submit big.toml --shards 200 -- --time=12:00:00 --cpus-per-task=8")]
pub struct Args {
    #[command(flatten)]
    experiment: ExperimentArgs,
    /// How many shards to split into; those finished or queued are not submitted again
    #[arg(long, value_name = "N")]
    shards: u64,
    /// Run at most this many shards at a time
    #[arg(long, value_name = "K")]
    throttle: Option<NonZeroU64>,
    /// Options for sbatch
    #[arg(last = true, value_name = "SBATCH_OPTIONS")]
    sbatch_options: Vec<String>,
}

pub fn run(args: &Args, output: &mut dyn Write) -> Result {
    let (experiment, folder) = args.experiment.load()?;
    let program =
        crate::program().map_err(|error| Failure::Failed(format!("cannot find this program's path: {error}")))?;
    let (mut options, monitor) = (SubmitOptions::default(), Monitor::default());
    (options.sbatch, options.throttle) = (args.sbatch_options.clone(), args.throttle);
    let submission = padic_cf_sweep::submit_with(&experiment, &folder, args.shards, &program, &options, &monitor);
    experiment.remarks().iter().chain(&monitor.take_notices()).for_each(say);
    let submission = submission?;
    if submission.already_queued > 0 {
        say(format!("{} shard(s) are queued or running already", submission.already_queued));
    }
    submission.arrays.iter().try_for_each(|id| writeln!(output, "array {id}"))?;
    writeln!(output, "merge {}", submission.merge)?;
    say(format!(
        "submitted {} of {} shards; their logs go to {}",
        submission.shards,
        args.shards,
        submission.logs.display()
    ));
    Ok(())
}
