use std::io::Write;

use serde_json::json;

use crate::arguments::NumberArgs;
use crate::failure::Result;
use crate::table::{Column, Table, mathematics};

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

#[derive(Clone, Copy, Default, PartialEq, clap::ValueEnum)]
enum Format {
    #[default]
    Text,
    Json,
    Latex,
}

pub fn run(args: &Args, output: &mut dyn Write) -> Result {
    let number = args.number.read()?;
    let pairs = (1u64..).zip(number.best_approximations(args.digits)?);
    if args.format == Format::Json {
        let rows: Vec<_> =
            pairs.map(|(k, (a, b))| json!({ "digits": k, "A": a.to_string(), "B": b.to_string() })).collect();
        return Ok(writeln!(output, "{}", json!({ "approximations": rows }))?);
    }
    let (alpha, p) = (mathematics(&number.to_string()), number.prime());
    let table = Table {
        heading: None,
        caption: format!(
            r"The shortest pairs $(A, B)$ of integers with $v_{{{p}}}(A - B\alpha) \ge k$, for $\alpha = {alpha}$."
        ),
        columns: vec![Column::right("digits", "$k$"), Column::right("A", "$A$"), Column::right("B", "$B$")],
        rows: Box::new(pairs.map(|(k, (a, b))| vec![k.to_string(), a.to_string(), b.to_string()])),
    };
    Ok(if args.format == Format::Latex { table.print_latex(output) } else { table.print(output) }?)
}
