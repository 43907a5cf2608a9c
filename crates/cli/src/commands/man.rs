use std::io::Write;
use std::path::PathBuf;

use clap::CommandFactory;

use crate::failure::Result;

#[derive(clap::Args)]
#[command(after_help = "Examples:\n  padic-cf man | man -l -\n  padic-cf man --out ~/.local/share/man/man1")]
pub struct Args {
    /// Write padic-cf.1, padic-cf-run.1 and the rest into this folder
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
}

pub fn run(args: &Args, output: &mut dyn Write) -> Result {
    let Some(folder) = &args.out else {
        return Ok(clap_mangen::Man::new(crate::Cli::command()).render(output)?);
    };
    std::fs::create_dir_all(folder)?;
    Ok(clap_mangen::generate_to(crate::Cli::command(), folder)?)
}
