//! Arguments that several commands share.

use std::ffi::OsString;
use std::io::Read;
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};

use padic_cf_core::Number;
use padic_cf_core::limits::MAX_CHARACTERS;
use padic_cf_sweep::{Experiment, RunOptions};

use crate::failure::{Failure, Result, say};

#[derive(Clone, Copy, Default, PartialEq, clap::ValueEnum)]
pub enum Format {
    #[default]
    Text,
    Json,
}

#[derive(clap::Args)]
pub struct NumberArgs {
    /// Such as -7/250, 0.25, (1+sqrt(19))/7, root(x^3-2) or 2+3*5+O(5^3); - reads it from standard input
    number: String,
    /// The prime: 2, or any odd one below 2^63
    #[arg(short, long, value_name = "P")]
    prime: String,
}

impl NumberArgs {
    pub fn read(&self) -> Result<Number> {
        let (prime, text) = (self.prime.parse()?, text_or_input(&self.number)?);
        // That is how a cell of jobs.csv starts.
        let number = Number::parse(text.strip_prefix("x=").unwrap_or(&text), &prime)?;
        padic_cf_sweep::note_on_decimals(&text).iter().for_each(say);
        Ok(number)
    }
}

#[derive(clap::Args)]
pub struct ExperimentArgs {
    /// The experiment file
    #[arg(value_name = "EXPERIMENT.toml")]
    file: PathBuf,
    /// The results folder [default: results/<the file's stem>]
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
    /// Override a key of the file, as in --set primes.to=199
    #[arg(long = "set", value_name = "KEY=VALUE")]
    settings: Vec<String>,
}

impl ExperimentArgs {
    /// The experiment, and its results folder.
    pub fn load(&self) -> Result<(Experiment, PathBuf)> {
        let usual = || Path::new("results").join(self.file.file_stem().unwrap_or_default());
        Ok((Experiment::load(&self.file, &self.settings)?, self.out.clone().unwrap_or_else(usual)))
    }
}

#[derive(clap::Args)]
pub struct PoolArgs {
    /// Worker threads [default: all processors, or those of the Slurm allocation]
    #[arg(long, value_name = "N")]
    threads: Option<NonZeroUsize>,
}

impl PoolArgs {
    pub fn options(&self) -> RunOptions {
        let mut options = RunOptions::default();
        options.threads = self.threads;
        options
    }
}

/// The text of an argument, or of standard input if it is `-`.
pub fn text_or_input(argument: &str) -> Result<String> {
    if argument != "-" {
        return Ok(argument.trim().into());
    }
    let mut bytes = Vec::new();
    let read = std::io::stdin().take(4 * MAX_CHARACTERS as u64 + 4).read_to_end(&mut bytes);
    read.map_err(|error| {
        Failure::BadInput(format!("cannot read standard input: {error}; give the text as an argument"))
    })?;
    if let Some(format) = padic_cf_sweep::foreign_format(&bytes) {
        return Err(Failure::BadInput(format!("standard input is {format}, which we cannot read; give plain UTF-8")));
    }
    Ok(padic_cf_sweep::decode(&bytes).trim().into())
}

/// Puts a space before `-7/250` or `-sqrt(19)`, so that it is no option, while a mistyped option stays an error.
pub fn protect_negative_numbers(arguments: impl Iterator<Item = OsString>) -> Vec<OsString> {
    let mut arguments: Vec<_> = arguments.collect();
    let takes_numbers = |command: &OsString| {
        ["expand", "evaluate", "recognise", "recognize", "approximate", "prove"].iter().any(|name| command == name)
    };
    if arguments.get(1).is_some_and(takes_numbers) {
        for argument in &mut arguments[2..] {
            // `-p5` gives the prime, and `-p/3` is a number.
            let uses_p =
                |rest: &str| rest.strip_prefix('p').is_some_and(|rest| rest.starts_with(['+', '-', '*', '/', '^']));
            let is_option = |rest: &str| rest.is_empty() || (rest.starts_with(['-', 'p', 'a', 'h']) && !uses_p(rest));
            if let Some(text) =
                argument.to_str().filter(|text| text.strip_prefix('-').is_some_and(|rest| !is_option(rest)))
            {
                *argument = format!(" {text}").into();
            }
        }
    }
    arguments
}
