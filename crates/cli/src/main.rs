//! The command line of padic-cf.

mod arguments;
mod commands;
mod failure;
mod grid;
mod progress;
mod signals;

use std::io::{self, BufWriter, ErrorKind, Write};
use std::process::ExitCode;

use clap::Parser;

use self::commands::Command;
use self::failure::{Failure, say};

const EXAMPLES: &str = "Examples:
  padic-cf expand 'sqrt(19)' -p 5 -a alg5      one expansion
  padic-cf assess -a 'rule:sbar; t' -p 5       test an algorithm of your own
  padic-cf table1                              the paper's Table 1, beside the printed one
  padic-cf init mine.toml                      a starter experiment
  padic-cf run mine.toml                       run it, or resume it, into results/mine
  padic-cf report results/mine                 tables, figures and a page

Exit codes: 0 done, 1 a difference was found or work failed, 2 bad input, 128 + signal when interrupted.";

/// Exact p-adic continued fractions: expansions, sweeps and reports
#[derive(Parser)]
#[command(name = "padic-cf", version, after_help = EXAMPLES)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

fn main() -> ExitCode {
    let command = Cli::parse_from(arguments::protect_negative_numbers(std::env::args_os())).command;
    let mut output = BufWriter::new(io::stdout());
    let result = command.run(&mut output);
    let flushed = output.flush();
    match result.and(flushed.map_err(Failure::from)) {
        Ok(()) => ExitCode::SUCCESS,
        // The reader, such as `head`, has all that it wants.
        Err(Failure::Output(error)) if error.kind() == ErrorKind::BrokenPipe => ExitCode::SUCCESS,
        Err(failure) => {
            say(if matches!(failure, Failure::Signal { .. }) {
                failure.to_string()
            } else {
                format!("error: {failure}")
            });
            ExitCode::from(failure.exit_code())
        }
    }
}
