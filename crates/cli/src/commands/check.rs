use std::io::Write;

use crate::arguments::{ExperimentArgs, PoolArgs};
use crate::failure::{Failure, Result, say};
use crate::progress;

#[derive(clap::Args)]
#[command(after_help = "Example:\n  padic-cf check experiments/table1.toml")]
pub struct Args {
    #[command(flatten)]
    experiment: ExperimentArgs,
    #[command(flatten)]
    pool: PoolArgs,
}

pub fn run(args: &Args, output: &mut dyn Write) -> Result {
    let (experiment, folder) = args.experiment.load()?;
    // The exit code must tell of a difference even if nobody reads the list.
    let list = |difference: &str| drop(writeln!(output, "{difference}"));
    let check = |monitor: &_| padic_cf_sweep::check(&experiment, &folder, &args.pool.options(), monitor, list);
    let differences = progress::watch(check, progress::STOPPED)?;
    if differences > 0 {
        let (folder, remedy) = (folder.display(), "if the experiment changed on purpose, run it again");
        return Err(Failure::Failed(format!("{folder} differs from a fresh run in {differences} place(s); {remedy}")));
    }
    say(format!("{} agrees with a fresh run", folder.display()));
    Ok(())
}
