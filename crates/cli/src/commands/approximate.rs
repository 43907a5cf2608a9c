use std::io::Write;

use serde_json::json;

use crate::arguments::{Format, NumberArgs};
use crate::failure::Result;
use crate::grid;

#[derive(clap::Args)]
#[command(after_help = "For each k from 1 to K, it gives the shortest pair (A, B) with A = B*NUMBER modulo p^k.

Example:
  padic-cf approximate 'sqrt(19)' -p 5 --digits 6")]
pub struct Args {
    #[command(flatten)]
    number: NumberArgs,
    /// The most digits to agree
    #[arg(long, value_name = "K", value_parser = padic_cf_core::parse_steps)]
    digits: u64,
    /// The form of the output
    #[arg(long, value_enum, default_value_t, ignore_case = true)]
    format: Format,
}

pub fn run(args: &Args, output: &mut dyn Write) -> Result {
    let pairs = (1u64..).zip(args.number.read()?.best_approximations(args.digits)?);
    if args.format == Format::Json {
        let rows: Vec<_> =
            pairs.map(|(k, (a, b))| json!({ "digits": k, "A": a.to_string(), "B": b.to_string() })).collect();
        return Ok(writeln!(output, "{}", json!({ "approximations": rows }))?);
    }
    let rows = pairs.map(|(k, (a, b))| vec![k.to_string(), a.to_string(), b.to_string()]);
    Ok(grid::print(output, &["digits", "A", "B"], "rrr", rows)?)
}
