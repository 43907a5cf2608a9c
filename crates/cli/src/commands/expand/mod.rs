mod comparison;
mod details;
mod explanation;
mod json;
mod tables;
mod text;

use std::fmt::Display;
use std::io::Write;
use std::path::PathBuf;

use padic_cf_core::{
    Algorithm, ContinuedFraction, Expansion, Notation, Number, NumberKind, Outcome, Term, UCondition, Verdict, Witness,
};

use self::explanation::{Explanation, explain};
use crate::arguments::NumberArgs;
use crate::failure::{Failure, Result, say};

#[derive(clap::Args)]
#[command(after_help = "Examples:
  padic-cf expand 973/234 -p 5
  padic-cf expand '(1+sqrt(19))/7' -p 5 -a alg6 --steps --verify
  padic-cf expand 'root(x^3-2)' -p 5 -a murru --max-steps 20 --format latex
  padic-cf expand 'log(6)' -p 5 -a all
  padic-cf expand 'sqrt(19)' -p 5 -a 'rule:sbar; t' --explain --certificate check.py")]
pub struct Args {
    #[command(flatten)]
    number: NumberArgs,
    /// A name from `padic-cf algorithms`, rstep:R, cycle: and floor functions, rule: and formulas, or all to compare them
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
    /// Add a table of convergents, with their p-adic error, real value, exponent and norm
    #[arg(long)]
    convergents: bool,
    /// Test the U-sequence condition for convergence
    #[arg(long)]
    u_condition: bool,
    /// Check the result by evaluating it
    #[arg(long)]
    verify: bool,
    /// Plot log|Q| against the step, as SVG or, for a name that ends in .tex, as pgfplots
    #[arg(long, value_name = "FILE")]
    plot: Option<PathBuf>,
    /// Leave the quotients out, and give only the status and lengths
    #[arg(long, conflicts_with = "merge_zeros")]
    no_quotients: bool,
    /// Say what is known: the matrix and unit of a period, or the evidence against one
    #[arg(long)]
    explain: bool,
    /// List this many quotients, steps and convergents, past one period or past the cap if need be
    #[arg(long, value_name = "N", value_parser = parse_terms, conflicts_with = "merge_zeros")]
    terms: Option<u64>,
    /// Write a Python script that checks the result from the definitions
    #[arg(long, value_name = "FILE.py", conflicts_with = "merge_zeros")]
    certificate: Option<PathBuf>,
}

/// They are held in memory.
const MOST_TERMS: u64 = 10_000_000;

fn parse_terms(text: &str) -> std::result::Result<u64, String> {
    let count = padic_cf_core::parse_steps(text).ok().filter(|count| (1..=MOST_TERMS).contains(count));
    count.ok_or(format!("use a whole number from 1 to {MOST_TERMS}"))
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
            Self::Latex => Some((Notation::LatexDocument, "% ")),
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
    stalled: bool,
    witness: Option<Witness>,
    explanation: Option<Explanation>,
    merged: Option<ContinuedFraction>,
    /// What `--terms` asks for.
    beginning: Option<ContinuedFraction>,
    u_condition: Option<UCondition>,
    verdict: Option<Verdict>,
    /// The k for which `--verify` compared the convergent of a beginning with the number modulo pᵏ.
    checked_precision: Option<i64>,
    /// Checked only for an algorithm that promises it.
    has_real_limit: Option<bool>,
}

impl<'a> Answer<'a> {
    fn new(args: &'a Args, number: &Number, algorithm: &Algorithm) -> Result<Self> {
        let expansion = Expansion::new(number, algorithm, args.max_steps)?;
        let (verdict, precision) = args.verify.then(|| expansion.verify_with_precision()).transpose()?.unzip();
        Ok(Self {
            args,
            stalled: expansion.is_seen_to_stall()?,
            converges: expansion.converges(|| false)?,
            witness: expansion.witness(),
            explanation: args.explain.then(|| explain(&expansion)).transpose()?,
            beginning: args.terms.map(|count| expansion.beginning(count)).transpose()?,
            merged: args.merge_zeros.then(|| expansion.to_fraction().merge_zeros()),
            u_condition: args.u_condition.then(|| expansion.u_condition(|| false)).transpose()?,
            verdict,
            checked_precision: precision.flatten(),
            has_real_limit: if args.verify && algorithm.aims_at_value() && !algorithm.is_rule() {
                expansion.verify_real()?
            } else {
                None
            },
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

    /// The fraction that is listed, unless it is the expansion's own.
    fn listed(&self) -> Option<&ContinuedFraction> {
        self.merged.as_ref().or(self.beginning.as_ref())
    }

    fn written(&self, notation: Notation) -> Box<dyn Display + '_> {
        match self.listed() {
            Some(listed) => Box::new(listed.display(notation)),
            None => Box::new(self.expansion.display(notation)),
        }
    }

    /// The rows of the tables of steps and of convergents.
    fn row_count(&self) -> u64 {
        self.args.terms.unwrap_or(self.expansion.term_count())
    }

    fn terms(&self) -> Box<dyn Iterator<Item = Term> + '_> {
        match self.listed() {
            Some(merged) => Box::new(merged.terms().cloned()),
            None => Box::new(self.expansion.terms()),
        }
    }
}

pub fn run(args: &Args, output: &mut dyn Write) -> Result {
    let is_all = args.algorithm.trim().eq_ignore_ascii_case("all");
    let algorithm = (!is_all).then(|| args.algorithm.parse::<Algorithm>()).transpose()?;
    let number = args.number.read()?;
    let Some(algorithm) = algorithm else { return comparison::print(args, &number, output) };
    let answer = Answer::new(args, &number, &algorithm)?;
    if let Some(path) = &args.plot {
        padic_cf_sweep::plot_growth(&answer.expansion, path)?;
    }
    if let Some(path) = &args.certificate {
        padic_cf_sweep::write_certificate(&answer.expansion, path)?;
    }
    match args.format.notation() {
        None => json::print(&answer, output)?,
        Some((notation, comment)) => text::print(&answer, notation, comment, output)?,
    }
    let is_open = answer.outcome() == Outcome::Undecided && number.kind() == NumberKind::Quadratic;
    if is_open && algorithm.is_aimed() && algorithm.name() != "lagrange" && !args.explain {
        output.flush()?;
        say("note: with -a lagrange, every quadratic irrational has a period, by a proof of ours that is unrefereed");
    }
    if let Some(found) = answer.expansion.is_out_of_digits().then(|| number.recognise()).transpose()?.flatten() {
        output.flush()?;
        let (exact, spare) = (found.number, found.spare_digits);
        say(match found.is_doubtful {
            true => format!("note: {exact} has these digits, but so few may match by chance"),
            false => {
                format!("note: these are the digits of {exact}, with {spare} to spare; if it is your number, expand it")
            }
        });
    }
    answer.check()
}
