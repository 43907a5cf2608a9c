mod comparison;
mod details;
mod json;
mod text;

use std::io::Write;
use std::path::PathBuf;

use padic_cf_core::{
    Algorithm, ContinuedFraction, Expansion, Notation, Number, Outcome, Prime, Term, UCondition, Verdict,
};

use crate::arguments::text_or_input;
use crate::failure::{Failure, Result, say};

#[derive(clap::Args)]
#[command(after_help = "Examples:
  padic-cf expand 973/234 -p 5
  padic-cf expand '(1+sqrt(19))/7' -p 5 -a alg6 --steps --verify
  padic-cf expand 'root(x^3-2)' -p 5 -a murru --max-steps 20 --format latex
  padic-cf expand 'log(6)' -p 5 -a all
  padic-cf expand 'sqrt(19)' -p 5 -a cycle:sbar,tbar,t --format json")]
pub struct Args {
    /// Such as -7/250, 0.25, (1+sqrt(19))/7, root(x^3-2) or 2+3*5+O(5^3); - reads it from standard input
    number: String,
    /// The prime: 2, or any odd one below 2^63
    #[arg(short, long, value_name = "P")]
    prime: String,
    /// A name from `padic-cf algorithms`, rstep:R, cycle: and floor functions, or all to compare them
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

impl Format {
    /// The notation, and what starts a comment in it.
    fn notation(self) -> Option<(Notation, &'static str)> {
        match self {
            Self::Json => None,
            Self::Text => Some((Notation::Text, "")),
            Self::Latex => Some((Notation::Latex, "% ")),
            Self::Sage => Some((Notation::Sage, "# ")),
            Self::Gp => Some((Notation::Gp, r"\\ ")),
        }
    }
}

/// An expansion, with the findings that were asked for.
struct Answer<'a> {
    args: &'a Args,
    expansion: Expansion,
    converges: Option<bool>,
    merged: Option<ContinuedFraction>,
    u_condition: Option<UCondition>,
    verdict: Option<Verdict>,
    /// Checked only for an algorithm that promises it.
    has_real_limit: Option<bool>,
}

impl<'a> Answer<'a> {
    fn new(args: &'a Args, number: &Number, algorithm: &Algorithm) -> Result<Self> {
        let expansion = Expansion::new(number, algorithm, args.max_steps)?;
        Ok(Self {
            args,
            converges: expansion.converges(|| false)?,
            merged: args.merge_zeros.then(|| expansion.to_fraction().merge_zeros()),
            u_condition: args.u_condition.then(|| expansion.u_condition(|| false)).transpose()?,
            verdict: args.verify.then(|| expansion.verify()).transpose()?,
            has_real_limit: if args.verify && algorithm.aims_at_value() { expansion.verify_real()? } else { None },
            expansion,
        })
    }

    fn check(&self) -> Result {
        if self.verdict == Some(Verdict::Mismatch) || self.has_real_limit == Some(false) {
            let fault = "the expansion does not evaluate to the number; please report this as a fault";
            return Err(Failure::Failed(fault.into()));
        }
        if self.verdict == Some(Verdict::Divergent) {
            let algorithm = self.expansion.algorithm();
            return Err(Failure::Failed(format!("the period of {algorithm} does not converge; try another algorithm")));
        }
        Ok(())
    }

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
    let prime: Prime = args.prime.parse()?;
    let is_all = args.algorithm.trim().eq_ignore_ascii_case("all");
    let algorithm = (!is_all).then(|| args.algorithm.parse::<Algorithm>()).transpose()?;
    let text = text_or_input(&args.number)?;
    // That is how a cell of jobs.csv starts.
    let number = Number::parse(text.strip_prefix("x=").unwrap_or(&text), &prime)?;
    padic_cf_sweep::note_on_decimals(&text).iter().for_each(say);
    let Some(algorithm) = algorithm else { return comparison::print(args, &number, output) };
    let answer = Answer::new(args, &number, &algorithm)?;
    if let Some(path) = &args.plot {
        padic_cf_sweep::plot_growth(&answer.expansion, path)?;
    }
    match args.format.notation() {
        None => json::print(&answer, output)?,
        Some((notation, comment)) => text::print(&answer, notation, comment, output)?,
    }
    let is_open = answer.outcome() == Outcome::Undecided && number.degree() == 2;
    if is_open && algorithm.is_aimed() && algorithm.name() != "lagrange" {
        output.flush()?;
        say("note: with -a lagrange, every quadratic irrational has a period");
    }
    answer.check()
}
