use std::io::Write;

use padic_cf_core::{Algorithm, Prime};

use crate::failure::{Failure, Result};

#[derive(clap::Args)]
#[command(after_help = "Examples:
  padic-cf prove 'sqrt(4-p^j)' -a lagrange
  padic-cf prove 'sqrt(1-4*p^j)' -a alg6 -p 7 --format latex
  padic-cf prove 'sqrt(k^2+p^j)' -a alg5 --claim '[k, (2*k/p^j, 2*k)*]'

The exit code is 0 if a case is proved, and 1 if none is.")]
pub struct Args {
    /// A formula with one square root. A variable in an exponent of p runs over 1, 2, 3, …, and any other over the integers
    family: String,
    /// browkin1, browkin2, murru, alg4, alg5, alg6, rstep:R, lagrange, a cycle of their floors, or a rule that chooses among those
    #[arg(short, long, default_value = "alg5")]
    algorithm: String,
    /// One odd prime [default: all odd primes]
    #[arg(short, long, value_name = "P")]
    prime: Option<String>,
    /// Prove or refute this closed form, such as '[k, (2*k/p^j, 2*k)*]'
    #[arg(long, value_name = "FRACTION")]
    claim: Option<String>,
    /// The form of the output; latex gives the proof too
    #[arg(long, value_enum, default_value_t, ignore_case = true)]
    format: Format,
}

#[derive(Clone, Copy, Default, clap::ValueEnum)]
enum Format {
    #[default]
    Text,
    Json,
    Latex,
}

pub fn run(args: &Args, output: &mut dyn Write) -> Result {
    let algorithm: Algorithm = args.algorithm.parse()?;
    let prime: Option<Prime> = args.prime.as_deref().map(str::parse).transpose()?;
    // Nothing is stored, so Ctrl-C may simply end the process.
    let proposition =
        padic_cf_proof::prove(args.family.trim(), &algorithm, prime.as_ref(), args.claim.as_deref(), || false)
            .map_err(|error| Failure::BadInput(error.to_string()))?;
    match args.format {
        Format::Text => writeln!(output, "{proposition}")?,
        Format::Json => writeln!(output, "{}", proposition.to_json())?,
        Format::Latex => write!(output, "{}", proposition.to_latex())?,
    }
    match (proposition.cases(), &args.claim) {
        ([], Some(_)) => Err(Failure::Failed(
            "the claim is proved in no case; leave out --claim to search for the closed form".into(),
        )),
        ([], None) => {
            Err(Failure::Failed("no closed form is proved; try one prime with -p, or another algorithm".into()))
        }
        _ => Ok(()),
    }
}
