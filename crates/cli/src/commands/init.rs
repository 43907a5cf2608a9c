use std::fs::File;
use std::io::{ErrorKind, Write};
use std::path::PathBuf;

use clap::builder::PossibleValuesParser;
use padic_cf_paper::EXPERIMENTS;

use crate::failure::{Failure, Result, say};

#[derive(clap::Args)]
#[command(after_help = "Examples:\n  padic-cf init mine.toml\n  padic-cf init --from table1")]
pub struct Args {
    /// The file to write [default: experiment.toml, or NAME.toml]
    file: Option<PathBuf>,
    /// Start from a bundled experiment
    #[arg(long, value_name = "NAME", value_parser = PossibleValuesParser::new(EXPERIMENTS.iter().map(|entry| entry.0)))]
    from: Option<String>,
}

pub fn run(args: &Args) -> Result {
    let bundled = EXPERIMENTS.iter().find(|(name, _)| args.from.as_deref() == Some(name));
    let (name, text) = bundled.unwrap_or(&("experiment", include_str!("../starter.toml")));
    let path = args.file.clone().unwrap_or_else(|| format!("{name}.toml").into());
    let folder_made = path.parent().map_or(Ok(()), std::fs::create_dir_all);
    // An empty file left on a full disk would be in the way of the next try.
    let write = |mut file: File| file.write_all(text.as_bytes()).inspect_err(|_| drop(std::fs::remove_file(&path)));
    folder_made.and_then(|()| write(File::create_new(&path)?)).map_err(|error| {
        let cause =
            if error.kind() == ErrorKind::AlreadyExists { "it exists already".into() } else { error.to_string() };
        Failure::BadInput(format!("cannot write {}: {cause}; give another name", path.display()))
    })?;
    say(format!("wrote {0}; edit it, then: padic-cf run {0}", path.display()));
    Ok(())
}
