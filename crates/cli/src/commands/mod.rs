//! One file for each subcommand.

mod algorithms;
mod approximate;
mod assess;
mod check;
mod completions;
mod evaluate;
mod expand;
mod init;
mod man;
mod merge;
mod prove;
mod recognise;
mod report;
mod run;
mod status;
mod submit;
mod table1;

use std::io::Write;

use crate::failure::Result;
use crate::progress;

#[derive(clap::Subcommand)]
pub enum Command {
    /// Expand one number
    Expand(expand::Args),
    /// Find the exact value of a finite or periodic continued fraction
    Evaluate(evaluate::Args),
    /// Find the rational or quadratic that some p-adic digits determine
    #[command(visible_alias = "recognize")]
    Recognise(recognise::Args),
    /// List the best rational approximations of a number
    Approximate(approximate::Args),
    /// Test whether an algorithm ends on rationals, converges, and is periodic on quadratics
    Assess(assess::Args),
    /// Find the closed form of a family of quadratic irrationals, and prove it
    Prove(prove::Args),
    /// List the algorithms, what is proved of each, and the floor functions
    Algorithms,
    /// Write a commented starter experiment, or a bundled one
    Init(init::Args),
    /// Run an experiment, or resume it
    Run(run::Args),
    /// Recompute an experiment, and name each cell and job that differs from its results
    Check(check::Args),
    /// Join finished shards into results
    Merge(merge::Args),
    /// Submit an experiment to Slurm, as an array of shards and their merge
    Submit(submit::Args),
    /// Show what is done, queued, running or failed, and the time left
    Status(status::Args),
    /// Write tables, figures and a page from a results folder
    Report(report::Args),
    /// Recompute the paper's Table 1, and show it beside the printed one
    Table1(table1::Args),
    /// Recompute the paper's examples and claims, and print each as confirmed or corrected
    Paper,
    /// Print a completion script for a shell
    Completions(completions::Args),
    /// Print the man page, or write one for each command
    Man(man::Args),
}

impl Command {
    pub fn run(self, output: &mut dyn Write) -> Result {
        match self {
            Self::Expand(args) => expand::run(&args, output),
            Self::Evaluate(args) => evaluate::run(&args, output),
            Self::Recognise(args) => recognise::run(&args, output),
            Self::Approximate(args) => approximate::run(&args, output),
            Self::Assess(args) => assess::run(&args, output),
            Self::Prove(args) => prove::run(&args, output),
            Self::Algorithms => algorithms::run(output),
            Self::Init(args) => init::run(&args),
            Self::Run(args) => run::run(&args, output),
            Self::Check(args) => check::run(&args, output),
            Self::Merge(args) => merge::run(&args),
            Self::Submit(args) => submit::run(&args, output),
            Self::Status(args) => status::run(&args, output),
            Self::Report(args) => report::run(&args, output),
            Self::Table1(args) => table1::run(&args, output),
            Self::Paper => progress::watch(|monitor| padic_cf_paper::write_claims(output, monitor), progress::STOPPED),
            Self::Completions(args) => completions::run(&args, output),
            Self::Man(args) => man::run(&args, output),
        }
    }
}
