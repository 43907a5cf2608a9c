use std::io::Write;

use crate::arguments::ExperimentArgs;
use crate::failure::{Failure, Result, say};

#[derive(clap::Args)]
#[command(after_help = "Example:\n  padic-cf submit big.toml --shards 200 -- --time=12:00:00 --cpus-per-task=8")]
pub struct Args {
    #[command(flatten)]
    experiment: ExperimentArgs,
    /// How many shards to split into; only unfinished ones are submitted
    #[arg(long, value_name = "N")]
    shards: u64,
    /// Options for sbatch
    #[arg(last = true, value_name = "SBATCH_OPTIONS")]
    sbatch_options: Vec<String>,
}

pub fn run(args: &Args, output: &mut dyn Write) -> Result {
    let (experiment, folder) = args.experiment.load()?;
    let program = std::env::current_exe()
        .map_err(|error| Failure::Failed(format!("cannot find this program's path: {error}")))?;
    let submission = padic_cf_sweep::submit(&experiment, &folder, args.shards, &program, &args.sbatch_options)?;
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
