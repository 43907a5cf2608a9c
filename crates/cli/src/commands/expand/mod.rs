mod details;
mod json;
mod text;

use std::io::Write;
use std::path::PathBuf;

use padic_cf_core::{
    Algorithm, ContinuedFraction, Expansion, Notation, Number, Outcome, Prime, Term, UCondition, Verdict,
};

use crate::arguments::text_or_input;
use crate::failure::{Failure, Result};

#[derive(clap::Args)]
#[command(after_help = "Examples:
  padic-cf expand 973/234 -p 5
  padic-cf expand '(1+sqrt(19))/7' -p 5 -a alg6 --steps --verify
  padic-cf expand 'root(x^3-2)' -p 5 -a murru --max-steps 20 --format latex
  padic-cf expand 'sqrt(19)' -p 5 -a cycle:sbar,tbar,t --format json")]
pub struct Args {
    /// Such as -7/250, 0.25, (1+sqrt(19))/7 or root(x^3-2); - reads it from standard input
    number: String,
    /// The prime: 2, or any odd one below 2^63
    #[arg(short, long, value_name = "P")]
    prime: String,
    /// A name from `padic-cf algorithms`, rstep:R, or cycle: and floor functions
    #[arg(short, long, default_value = "alg5")]
    algorithm: String,
    /// How far to search for an end or a period
    #[arg(long, value_name = "N", default_value = "1000", value_parser = padic_cf_core::parse_steps)]
    max_steps: u64,
    /// The form of the output
    #[arg(long, value_enum, default_value_t, ignore_case = true)]
    format: Format,
    /// Remove zeros by [a, 0, b] = [a + b], as the paper does
    #[arg(long)]
    merge_zeros: bool,
    /// Add a table of b, P, Q and valuations at each step
    #[arg(long)]
    steps: bool,
    /// Add a table of convergents, with their p-adic error and real value
    #[arg(long)]
    convergents: bool,
    /// Test the U-sequence condition for convergence
    #[arg(long)]
    u_condition: bool,
    /// Certify the result by evaluating it
    #[arg(long)]
    verify: bool,
    /// Plot log|Q| against the step
    #[arg(long, value_name = "FILE.svg")]
    plot: Option<PathBuf>,
    /// Leave the quotients out, and give only the status and lengths
    #[arg(long, conflicts_with = "merge_zeros")]
    no_quotients: bool,
}

#[derive(Clone, Copy, Default, clap::ValueEnum)]
enum Format {
    #[default]
    Text,
    Json,
    Latex,
    Sage,
    Gp,
}

/// An expansion, with the findings that were asked for.
struct Answer<'a> {
    args: &'a Args,
    expansion: Expansion,
    merged: Option<ContinuedFraction>,
    u_condition: Option<UCondition>,
    verdict: Option<Verdict>,
}

impl Answer<'_> {
    fn outcome(&self) -> Outcome {
        self.merged.as_ref().map_or(self.expansion.outcome(), ContinuedFraction::outcome)
    }

    fn terms(&self) -> Box<dyn Iterator<Item = Term> + '_> {
        match &self.merged {
            Some(merged) => Box::new(merged.terms().cloned()),
            None => Box::new(self.expansion.terms()),
        }
    }
}

pub fn run(args: &Args, output: &mut dyn Write) -> Result {
    let (prime, algorithm): (Prime, Algorithm) = (args.prime.parse()?, args.algorithm.parse()?);
    let number = Number::parse(&text_or_input(&args.number)?, &prime)?;
    let expansion = Expansion::new(&number, &algorithm, args.max_steps)?;
    if let Some(path) = &args.plot {
        padic_cf_sweep::plot_growth(&expansion, path)?;
    }
    let answer = Answer {
        args,
        merged: args.merge_zeros.then(|| expansion.to_fraction().merge_zeros()),
        u_condition: args.u_condition.then(|| expansion.u_condition(|| false)).transpose()?,
        verdict: args.verify.then(|| expansion.verify()).transpose()?,
        expansion,
    };
    match args.format {
        Format::Json => json::print(&answer, output)?,
        Format::Text => text::print(&answer, Notation::Text, "", output)?,
        Format::Latex => text::print(&answer, Notation::Latex, "% ", output)?,
        Format::Sage => text::print(&answer, Notation::Sage, "# ", output)?,
        Format::Gp => text::print(&answer, Notation::Gp, r"\\ ", output)?,
    }
    if answer.verdict == Some(Verdict::Mismatch) {
        return Err(Failure::Failed(
            "the expansion does not evaluate to the number; please report this as a fault".into(),
        ));
    }
    Ok(())
}
