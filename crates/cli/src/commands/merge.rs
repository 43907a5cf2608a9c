use crate::arguments::{ExperimentArgs, PoolArgs};
use crate::failure::Result;
use crate::progress;

#[derive(clap::Args)]
#[command(after_help = "Example:
  parallel padic-cf run big.toml --threads 1 --shard {}/50 ::: $(seq 50)
  padic-cf merge big.toml")]
pub struct Args {
    #[command(flatten)]
    experiment: ExperimentArgs,
    #[command(flatten)]
    pool: PoolArgs,
}

pub fn run(args: &Args) -> Result {
    let (experiment, folder) = args.experiment.load()?;
    let summary = progress::watch(
        |monitor| padic_cf_sweep::merge(&experiment, &folder, &args.pool.options(), monitor),
        progress::RESUME,
    )?;
    progress::announce(&summary, folder.display());
    Ok(())
}
