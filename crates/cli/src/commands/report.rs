use std::io::Write;
use std::path::PathBuf;

use crate::failure::{Result, say};

#[derive(clap::Args)]
#[command(after_help = "Example:\n  padic-cf report results/table1")]
pub struct Args {
    /// The results folder
    #[arg(value_name = "DIR")]
    folder: PathBuf,
    /// Where to write the report [default: DIR/report]
    #[arg(long, value_name = "FOLDER")]
    out: Option<PathBuf>,
}

pub fn run(args: &Args, output: &mut dyn Write) -> Result {
    let written =
        padic_cf_sweep::report(&args.folder, &args.out.clone().unwrap_or_else(|| args.folder.join("report")))?;
    output.write_all(written.table.as_bytes())?;
    output.flush()?;
    written.files.iter().for_each(|path| say(format!("wrote {}", path.display())));
    written.warnings.iter().for_each(|warning| say(format!("warning: {warning}")));
    Ok(())
}
