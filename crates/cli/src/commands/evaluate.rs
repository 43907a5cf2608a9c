use std::io::Write;

use padic_cf_core::{ContinuedFraction, Prime, decimal};
use serde_json::json;

use crate::arguments::{Format, text_or_input};
use crate::failure::{Failure, Result, say};

#[derive(clap::Args)]
#[command(after_help = "Examples:
  padic-cf evaluate '[2, (3/5, -2, 1/5, -3, 2/5, -1)*]' -p 5
  padic-cf expand 'sqrt(19)' -p 5 --format json | padic-cf evaluate -")]
pub struct Args {
    /// The continued fraction, in any format of `expand`; - reads it from standard input
    fraction: String,
    /// The prime [default: that of JSON input]
    #[arg(short, long, value_name = "P")]
    prime: Option<String>,
    /// Also give the limit in the real numbers
    #[arg(long)]
    real: bool,
    /// The form of the output
    #[arg(long, value_enum, default_value_t, ignore_case = true)]
    format: Format,
}

const REAL_PLACES: u8 = 20;

/// The fields of `expand --format json` that fix a value.
#[derive(serde::Deserialize)]
struct Saved {
    p: u64,
    status: String,
    preperiod: Option<usize>,
    period: Option<usize>,
    quotients: Vec<String>,
    #[serde(default)]
    numerators: Vec<String>,
    /// It is there if `--terms` chose how many quotients are listed.
    terms: Option<u64>,
}

impl Saved {
    fn to_fraction(&self) -> Result<ContinuedFraction> {
        let term = |(n, quotient)| format!("{quotient}:{}", self.numerators.get(n).map_or("1", String::as_str));
        let terms: Vec<_> = self.quotients.iter().enumerate().map(term).collect();
        let head = match self.status.as_str() {
            "finite" => Some(terms.len()),
            "periodic" => self.preperiod.filter(|&preperiod| preperiod < terms.len()),
            _ => None,
        };
        let incomplete = "the expansion is not given whole; a value needs one that is finite or periodic";
        let head = head.filter(|_| self.terms.is_none());
        let (head, period) = terms.split_at(head.ok_or(Failure::BadInput(incomplete.into()))?);
        let contradiction = if self.period.is_some_and(|length| length != period.len()) {
            Some("period")
        } else if self.preperiod.is_some_and(|length| length != head.len()) {
            Some("preperiod")
        } else {
            (![0, terms.len()].contains(&self.numerators.len())).then_some("numerators")
        };
        if let Some(key) = contradiction {
            let (head, period) = (head.len(), period.len());
            return Err(Failure::BadInput(format!(
                "`{key}` contradicts the quotients, of which {period} repeat after {head} that do not; correct one of them"
            )));
        }
        Ok(format!("[[{}], [{}]]", head.join(","), period.join(",")).parse()?)
    }
}

/// Mathematica's lists are in braces too.
fn is_json_object(text: &str) -> bool {
    text.strip_prefix('{').is_some_and(|rest| rest.trim_start().starts_with('"'))
}

pub fn run(args: &Args, output: &mut dyn Write) -> Result {
    let text = text_or_input(&args.fraction)?;
    let not_ours =
        |error| Failure::BadInput(format!("cannot read the JSON: {error}; give the output of `expand --format json`"));
    let saved: Option<Saved> =
        is_json_object(&text).then(|| serde_json::from_str(&text)).transpose().map_err(not_ours)?;
    let prime = args.prime.clone().or(saved.as_ref().map(|saved| saved.p.to_string()));
    let prime: Prime = prime.ok_or(Failure::BadInput("the prime is missing; give it with -p".into()))?.parse()?;
    let fraction = match saved {
        Some(saved) => saved.to_fraction()?,
        None => {
            padic_cf_sweep::note_on_decimals(&text).iter().for_each(say);
            ContinuedFraction::parse(&text, &prime)?
        }
    };
    let value = fraction.value(&prime)?.map(|value| value.to_string());
    let real = args.real.then(|| fraction.real_value(REAL_PLACES)).transpose()?;
    let real = real.map(|limit| limit.map(|limit| decimal(&limit, REAL_PLACES)));
    if let Format::Json = args.format {
        let mut object = json!({ "p": prime.get(), "converges": value.is_some(), "value": value });
        if let Some(real) = real {
            object["real_value"] = json!(real);
        }
        return Ok(writeln!(output, "{object}")?);
    }
    writeln!(output, "{}", value.unwrap_or(format!("does not converge in Q_{prime}")))?;
    if let Some(real) = real {
        writeln!(output, "{}", real.map_or("does not converge in R".into(), |limit| format!("in R: {limit}")))?;
    }
    Ok(())
}
