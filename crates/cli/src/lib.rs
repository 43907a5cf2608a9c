//! The command line of padic-cf. It is a library so that the binary and the Python package can both carry it.

mod arguments;
mod commands;
mod failure;
mod grid;
mod progress;
mod signals;
mod table;

use std::ffi::OsString;
use std::io::{self, BufWriter, ErrorKind, Write};
use std::path::PathBuf;
use std::sync::OnceLock;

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

static LAUNCHER: OnceLock<PathBuf> = OnceLock::new();

/// The file that another process must run to get this command.
fn program() -> io::Result<PathBuf> {
    LAUNCHER.get().cloned().map_or_else(std::env::current_exe, Ok)
}

/// Runs a command line, and returns its exit code. It takes over the process's signals, and may end the process.
///
/// `launcher` is the script that was run, if the process's own executable is an interpreter.
#[doc(hidden)]
pub fn main(arguments: Vec<OsString>, launcher: Option<PathBuf>) -> u8 {
    if let Some(launcher) = launcher {
        LAUNCHER.get_or_init(|| launcher);
    }
    let command = Cli::parse_from(arguments::protect_negative_numbers(arguments.into_iter())).command;
    let mut output = BufWriter::new(io::stdout());
    let result = command.run(&mut output);
    let flushed = output.flush();
    match result.and(flushed.map_err(Failure::from)) {
        Ok(()) => 0,
        // The reader, such as `head`, has all that it wants.
        Err(Failure::Output(error)) if error.kind() == ErrorKind::BrokenPipe => 0,
        Err(failure) => {
            say(if matches!(failure, Failure::Signal { .. }) {
                failure.to_string()
            } else {
                format!("error: {failure}")
            });
            failure.exit_code()
        }
    }
}
