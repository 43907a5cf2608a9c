use std::io::Write;
use std::path::PathBuf;

use padic_cf_core::Algorithm;
use padic_cf_sweep::{Assessment, Kind, Property, Tried, Verdicts};
use serde_json::json;

use crate::arguments::{Format, PoolArgs};
use crate::failure::{Failure, Result, say};
use crate::{grid, progress};

#[derive(clap::Args)]
#[command(after_help = "Examples:
  padic-cf assess -a mrs1 -p 5
  padic-cf assess -a 'rule:sbar; t' -p 3..13 --out mine

A failure is a proved one: a rational with a period, a period that does not converge, or an aperiodic quadratic.
A number is undecided if the cap showed neither an end nor a period, and that is no failure.")]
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

const OTHERS: [&str; 3] = ["murru", "alg5", "alg6"];

const PROPERTIES: [(&str, Property); 3] = [
    ("finiteness", Property::Finiteness),
    ("convergence", Property::Convergence),
    ("periodicity", Property::Periodicity),
];

const QUADRATICS: [Kind; 3] = [Kind::RealRoots, Kind::ImaginaryRoots, Kind::Quadratics];

const ROWS: [(&str, Property, &[Kind]); 7] = [
    ("ends on rationals", Property::Finiteness, &[Kind::Rationals]),
    ("converges on rationals", Property::Convergence, &[Kind::Rationals]),
    ("converges on quadratics", Property::Convergence, &QUADRATICS),
    ("converges on cubics", Property::Convergence, &[Kind::Cubics]),
    ("periodic on sqrt(D), D > 0", Property::Periodicity, &[Kind::RealRoots]),
    ("periodic on sqrt(D), D < 0", Property::Periodicity, &[Kind::ImaginaryRoots]),
    ("periodic on (a+sqrt(D))/c", Property::Periodicity, &[Kind::Quadratics]),
];

pub fn run(args: &Args, output: &mut dyn Write) -> Result {
    let others = OTHERS.into_iter().filter(|_| args.format == Format::Text || args.out.is_some());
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
        match args.format {
            Format::Json => print_json(&assessment, &verdicts, p, output)?,
            Format::Text => {
                output.write_all(if index == 0 { b"" } else { b"\n" })?;
                print_text(&assessment, &verdicts, p, output)?;
            }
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
    }
    Ok(writeln!(output, "{object}")?)
}

fn print_text(assessment: &Assessment, verdicts: &Verdicts, p: u64, output: &mut dyn Write) -> Result {
    let (algorithm, labels) = (&assessment.algorithms()[0], assessment.labels());
    let (cap, cubic_cap) = (assessment.cap(Kind::Rationals), assessment.cap(Kind::Cubics));
    writeln!(output, "{algorithm} in Q_{p}: proved to fail / undecided within {cap} steps ({cubic_cap} for cubics)")?;
    let row = |(name, property, kinds): (&str, Property, &[Kind])| {
        let found: Vec<_> = (0..labels.len()).map(|index| verdicts.get(p, index, property, kinds)).collect();
        let cell = |found: &Tried| {
            if found.tried == 0 { "-".into() } else { format!("{} / {}", found.failed, found.undecided) }
        };
        [name.into(), found[0].tried.to_string()].into_iter().chain(found.iter().map(cell)).collect()
    };
    let header: Vec<_> = ["property", "tried"].into_iter().chain(labels.iter().map(String::as_str)).collect();
    grid::print(output, &header, &format!("l{}", "r".repeat(header.len() - 1)), ROWS.into_iter().map(row))?;
    let quoted = |text: &str| shlex::try_quote(text).unwrap_or_default().into_owned();
    let command = |number: &str| {
        let cap = if cap == 1000 { String::new() } else { format!(" --max-steps {cap}") };
        format!("padic-cf expand {} -p {p} -a {}{cap}", quoted(number), quoted(algorithm.name()))
    };
    for (name, property) in PROPERTIES {
        let found = verdicts.get(p, 0, property, &Kind::ALL);
        match (found.example(), found.undecided_example().filter(|_| property != Property::Convergence)) {
            (Some(number), _) => writeln!(output, "{name} fails, most simply here: {}", command(number))?,
            (None, Some(number)) => {
                writeln!(output, "{name} is undecided, most simply here: {} --explain", command(number))?
            }
            (None, None) if found.tried == 0 => {
                writeln!(output, "{name} was not tried, as the algorithm takes no such number")?
            }
            (None, None) => writeln!(output, "{name}: no failure found")?,
        }
    }
    Ok(())
}
