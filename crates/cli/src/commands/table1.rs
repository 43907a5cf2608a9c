use std::io::Write;
use std::path::PathBuf;

use padic_cf_paper::{EXPERIMENTS, printed_table};
use padic_cf_sweep::{Counts, Experiment};

use crate::arguments::PoolArgs;
use crate::failure::Result;
use crate::{grid, progress};

#[derive(clap::Args)]
#[command(after_help = "Example:\n  padic-cf table1")]
pub struct Args {
    /// The folder that gets table1/ and table1-by-definition/
    #[arg(long, value_name = "DIR", default_value = "results")]
    out: PathBuf,
    #[command(flatten)]
    pool: PoolArgs,
}

const HEADINGS: [&str; 2] = ["Table 1, counted as the paper counted it", "Table 1, counted by the definitions"];

const COMMENTS: [&str; 2] = [
    "Exact programs agree on the cells that differ above, and their cause is unknown.

The paper's counts leave out some periodic expansions, and so the counts by the definitions are higher.
Its columns Browkin and Murru leave out every D that p divides. Murru also leaves out a root whose first
repeated complete quotient comes at another position of the cycle, and Algorithm 6 one that is purely periodic.
",
    "docs/table1.md has the evidence for each counting rule.",
];

pub fn run(args: &Args, output: &mut dyn Write) -> Result {
    let mut options = args.pool.options();
    options.reuse = false;
    let mut tables = Vec::new();
    for (name, text) in &EXPERIMENTS[..HEADINGS.len()] {
        let (experiment, folder) =
            (Experiment::parse(text, &format!("experiments/{name}.toml"), &[])?, args.out.join(name));
        let summary =
            progress::watch(|monitor| padic_cf_sweep::run(&experiment, &folder, &options, monitor), progress::STOPPED)?;
        progress::announce(&summary, folder.display());
        tables.push(Counts::read(&folder.join("counts.csv"))?);
    }
    for ((heading, counts), comment) in HEADINGS.iter().zip(&tables).zip(COMMENTS) {
        writeln!(output, "{heading} (left), and as printed (right); * marks a cell that differs\n")?;
        print_beside_printed(counts, output)?;
        writeln!(output, "{comment}")?;
    }
    Ok(())
}

fn print_beside_printed(counts: &Counts, output: &mut dyn Write) -> Result {
    let (printed_labels, printed_rows) = printed_table();
    let labels: Vec<_> = counts.labels.iter().map(String::as_str).chain(["total"]).collect();
    let (mut compared, mut equal) = (0, 0);
    let rows = counts.rows.iter().map(|row| {
        let printed = printed_rows.iter().find(|printed| printed[0] == row[0]).map(|printed| &printed[1..]);
        let mut cells = vec![row[0].to_string()];
        for (label, count) in labels.iter().zip(&row[1..]) {
            let column = printed_labels.iter().position(|printed| printed == label);
            let is_equal = printed.zip(column).map(|(printed, column)| printed[column] == *count);
            (compared, equal) = (compared + u32::from(is_equal.is_some()), equal + u32::from(is_equal == Some(true)));
            cells.push(format!("{count}{}", if is_equal == Some(false) { '*' } else { ' ' }));
        }
        cells.push("|".into());
        cells.extend(printed.into_iter().flatten().map(u64::to_string));
        cells
    });
    let header = [&["p"], &labels[..], &["|"], &printed_labels[..]].concat();
    grid::print(output, &header, &"r".repeat(header.len()), rows)?;
    Ok(writeln!(output, "\n{equal} of {compared} cells agree\n")?)
}
