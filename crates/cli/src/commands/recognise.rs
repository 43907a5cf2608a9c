use std::io::Write;

use padic_cf_core::Recognition;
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
    let disc = args.number.read()?;
    let (found, p, digits) = (disc.recognise()?, disc.prime(), disc.significant_digits().unwrap_or(0));
    let bound = if digits % 2 == 0 { format!("{p}^{}", digits / 2) } else { format!("{p}^({digits}/2)") };
    match (args.format, found) {
        (Format::Json, None) => writeln!(output, "{}", json!({ "number": null, "bound": bound }))?,
        (Format::Json, Some(Recognition { number, spare_digits, is_doubtful, .. })) => {
            let number = number.to_string();
            let object =
                json!({ "number": number, "spare_digits": spare_digits, "doubtful": is_doubtful, "bound": bound });
            writeln!(output, "{object}")?;
        }
        (_, Some(found)) => {
            writeln!(output, "{}\n{} digit(s) to spare", found.number, found.spare_digits)?;
            if found.is_doubtful {
                writeln!(
                    output,
                    "doubtful: random digits might match as well more than once in 1000; give more digits"
                )?;
            }
        }
        (_, None) => {
            let scale = disc.valuation().filter(|&v| v != 0).map(|v| format!("{p}^{v} times "));
            writeln!(output, "none found: no number with these digits is {}a root of", scale.unwrap_or_default())?;
            writeln!(output, "a*x^2 + b*x + c, for integers with 0 < a^2 + b^2 + c^2 < {bound}")?;
            writeln!(output, "more digits raise that bound; for a higher degree, try algdep in PARI/GP")?;
        }
    }
    Ok(())
}
