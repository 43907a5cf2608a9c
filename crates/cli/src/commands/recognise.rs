use std::io::Write;

use serde_json::json;

use crate::arguments::{Format, NumberArgs};
use crate::failure::Result;

#[derive(clap::Args)]
#[command(after_help = "Examples:
  padic-cf recognise '355/113 + O(5^30)' -p 5
  padic-cf recognise '1 + 3*5 + 4*5^3 + 2*5^4 + 5^5 + 2*5^6 + 3*5^7 + 5^8 + O(5^9)' -p 5")]
pub struct Args {
    #[command(flatten)]
    number: NumberArgs,
    /// The form of the output
    #[arg(long, value_enum, default_value_t, ignore_case = true)]
    format: Format,
}

pub fn run(args: &Args, output: &mut dyn Write) -> Result {
    let found = args.number.read()?.recognise()?;
    match (args.format, found) {
        (Format::Json, None) => writeln!(output, "{}", json!({ "number": null }))?,
        (Format::Json, Some(found)) => {
            writeln!(output, "{}", json!({ "number": found.number.to_string(), "spare_digits": found.spare_digits }))?;
        }
        (Format::Text, Some(found)) => writeln!(output, "{}\n{} digit(s) to spare", found.number, found.spare_digits)?,
        (Format::Text, None) => {
            writeln!(
                output,
                "these digits determine no rational or quadratic; give more, or for a higher degree try algdep in PARI/GP"
            )?;
        }
    }
    Ok(())
}
