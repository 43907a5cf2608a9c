mod latex;
mod text;

use std::io::Write;
use std::path::PathBuf;

use padic_cf_core::{Algorithm, decimal};
use padic_cf_sweep::{Assessment, Kind, Property, Verdicts};
use serde_json::json;

use crate::arguments::PoolArgs;
use crate::failure::{Failure, Result, say};
use crate::progress;

#[derive(Clone, Copy, Default, PartialEq, clap::ValueEnum)]
enum Format {
    #[default]
    Text,
    Json,
    Latex,
}

#[derive(clap::Args)]
#[command(after_help = "Examples:
  padic-cf assess -a mrs1 -p 5
  padic-cf assess -a 'rule:sbar; t' -p 3..13 --out mine

A failure is a proved one: a rational with a period, a period that does not converge, or an aperiodic quadratic.
A number is undecided if the cap showed neither an end nor a period, and that is no failure.
It has stalled if it gained no digit in the second half of its steps, and else is still gaining digits.")]
pub struct Args {
    /// A name from `padic-cf algorithms`, rstep:R, cycle: and floor functions, or rule: and formulas
    #[arg(short, long)]
    algorithm: String,
    /// A prime, a list such as 3,5,7, or a range such as 3..50
    #[arg(short, long, alias = "prime", value_name = "PRIMES")]
    primes: String,
    /// Try about ten times as many numbers, to five times the cap
    #[arg(long)]
    deep: bool,
    /// Keep the experiments and their results in this folder
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
    /// The form of the output
    #[arg(long, value_enum, default_value_t, ignore_case = true)]
    format: Format,
    #[command(flatten)]
    pool: PoolArgs,
}

const OTHERS: [&str; 4] = ["murru", "alg5", "alg6", "lagrange"];

const PROPERTIES: [(&str, Property); 3] = [
    ("finiteness", Property::Finiteness),
    ("convergence", Property::Convergence),
    ("periodicity", Property::Periodicity),
];

const QUADRATICS: [Kind; 3] = [Kind::RealRoots, Kind::ImaginaryRoots, Kind::Quadratics];

pub fn run(args: &Args, output: &mut dyn Write) -> Result {
    let others = OTHERS.into_iter().filter(|_| args.format != Format::Json || args.out.is_some());
    let algorithms = [args.algorithm.as_str()].into_iter().chain(others).map(str::parse::<Algorithm>);
    let assessment = Assessment::new(&algorithms.collect::<padic_cf_core::Result<Vec<_>>>()?, &args.primes, args.deep)?;
    let scratch = tempfile::tempdir()
        .map_err(|error| Failure::Failed(format!("cannot make a temporary folder: {error}; set TMPDIR")))?;
    let mut options = args.pool.options();
    options.checkpoints = args.out.is_some();
    let (folder, advice) =
        args.out.as_deref().map_or((scratch.path(), progress::STOPPED), |out| (out, progress::RESUME));
    let verdicts = progress::watch(|monitor| assessment.run(folder, &options, monitor), advice)?;
    for (index, &p) in assessment.primes().iter().enumerate() {
        if index > 0 && args.format != Format::Json {
            writeln!(output)?;
        }
        match args.format {
            Format::Json => print_json(&assessment, &verdicts, p, output)?,
            Format::Text => text::print(&assessment, &verdicts, p, output)?,
            Format::Latex => latex::print(&assessment, &verdicts, index, output)?,
        }
    }
    output.flush()?;
    args.out.iter().for_each(|out| say(format!("the experiments and their results are in {}", out.display())));
    Ok(())
}

fn print_json(assessment: &Assessment, verdicts: &Verdicts, p: u64, output: &mut dyn Write) -> Result {
    let mut object = json!({ "p": p, "algorithm": assessment.algorithms()[0].name() });
    for (key, property) in PROPERTIES {
        let found = verdicts.get(p, 0, property, &Kind::ALL);
        object[key] = json!({
            "tried": found.tried, "failed": found.failed, "undecided": found.undecided,
            "example": found.example(), "undecided_example": found.undecided_example(),
        });
        match property {
            Property::Finiteness => {}
            Property::Convergence => {
                object[key]["stalled"] = found.stalled.into();
                object[key]["stalled_example"] = found.stalled_example().into();
            }
            Property::Periodicity => {
                let mean = found.mean_period().and_then(|mean| decimal(&mean, 4).parse::<f64>().ok());
                object[key]["mean_period"] = mean.into();
            }
        }
    }
    Ok(writeln!(output, "{object}")?)
}
