use std::io::Write;
use std::path::PathBuf;

use padic_cf_paper::{EXPERIMENTS, printed_table};
use padic_cf_sweep::{Counts, Experiment};

use crate::arguments::PoolArgs;
use crate::failure::Result;
use crate::{grid, progress};

#[derive(clap::Args)]
#[command(after_help = "Examples:\n  padic-cf table1\n  padic-cf table1 --by-definition")]
pub struct Args {
    /// The folder that gets table1/ and table1-by-definition/
    #[arg(long, value_name = "DIR", default_value = "results")]
    out: PathBuf,
    /// Show the counts of every periodic expansion, with none left out
    #[arg(long)]
    by_definition: bool,
    #[command(flatten)]
    pool: PoolArgs,
}

const PAPER_NAMES: [(&str, &str); 5] =
    [("murru", "Murru"), ("browkin2", "Browkin"), ("alg5", "Algorithm 5"), ("alg6", "Algorithm 6"), ("total", "Total")];

/// What each counting rule leaves out, and how we know that the paper used it.
const LEFT_OUT: [(&str, &str); 3] = [
    ("exclude_multiples_of_p", "each D that p divides, as Murru and Romeo's public script does"),
    ("exclude_misaligned_repeats", "a first repeat at an odd distance, as that script does"),
    ("exclude_purely_periodic", "purely periodic expansions, a rule that we inferred from the counts"),
];

/// The cells, as (p, count), that differ from the paper and that `scripts/bench/yardstick.c` confirms.
const CONFIRMED_CELLS: [(u64, u64); 4] = [(31, 426), (47, 278), (83, 239), (97, 235)];

pub fn run(args: &Args, output: &mut dyn Write) -> Result {
    let mut options = args.pool.options();
    options.reuse = false;
    let mut tables = Vec::new();
    for (name, text) in &EXPERIMENTS[..2] {
        let (experiment, folder) =
            (Experiment::parse(text, &format!("experiments/{name}.toml"), &[])?, args.out.join(name));
        let summary =
            progress::watch(|monitor| padic_cf_sweep::run(&experiment, &folder, &options, monitor), progress::STOPPED)?;
        progress::announce(&summary, folder.display());
        tables.push((experiment, Counts::read(&folder.join("counts.csv"))?));
    }
    let (experiment, counts) = &tables[usize::from(args.by_definition)];
    writeln!(output, "Table 1 of Wang and Deng: how many sqrt(D) in Q_p, 1 <= D <= 1000, have a periodic expansion.")?;
    writeln!(output, "{}\n", caps(experiment, counts))?;
    let (compared, differing) = print_table(counts, output)?;
    writeln!(output)?;
    let agreement = format!("{} of the {compared} printed cells", compared - differing.len());
    if args.by_definition {
        writeln!(output, "These counts leave out no periodic expansion, and so they match only {agreement}.")?;
        return Ok(writeln!(output, "Without --by-definition, the table is counted as the paper's appears to be.")?);
    }
    print_rules(experiment, counts, output)?;
    if differing == CONFIRMED_CELLS {
        let doubt = "We do not know why the paper's differs.";
        writeln!(output, "In the starred cells, two independent exact programs give our figure. {doubt}")?;
    }
    Ok(writeln!(output, "Reproduced: {agreement}.")?)
}

fn paper_name(label: &str) -> &str {
    PAPER_NAMES.iter().find(|(ours, _)| *ours == label).map_or(label, |(_, theirs)| theirs)
}

/// The cap of the last cell, and then each stretch of a column that has another.
fn caps(experiment: &Experiment, Counts { labels, rows, .. }: &Counts) -> String {
    let cap = |label: &str, row: &[u64]| experiment.counting(label, row[0]).map_or(0, |(cap, _)| cap);
    let usual = labels.last().zip(rows.last()).map_or(0, |(label, row)| cap(label, row));
    let mut sentence = format!("A period must show within {usual} steps");
    for label in labels {
        for stretch in rows.chunk_by(|row, next| cap(label, row) == cap(label, next)) {
            let (steps, first, last) = (cap(label, &stretch[0]), stretch[0][0], stretch[stretch.len() - 1][0]);
            if steps != usual {
                sentence += &format!(", or {steps} for {} with {first} <= p <= {last}", paper_name(label));
            }
        }
    }
    sentence + "."
}

/// Returns how many cells the paper has too, and those that differ, as (p, our count).
fn print_table(counts: &Counts, output: &mut dyn Write) -> Result<(usize, Vec<(u64, u64)>)> {
    let (printed_labels, printed_rows) = printed_table();
    let labels: Vec<_> = counts.labels.iter().map(String::as_str).chain(["total"]).collect();
    let (mut compared, mut differing) = (0, Vec::new());
    let rows = counts.rows.iter().map(|row| {
        let (p, printed_row) = (row[0], printed_rows.iter().find(|printed| printed[0] == row[0]));
        let cell = |(label, &count): (&&str, &u64)| {
            let column = printed_labels.iter().position(|printed| printed == label);
            let printed = printed_row.zip(column).map(|(printed, column)| printed[column + 1]);
            compared += usize::from(printed.is_some());
            match printed.filter(|&printed| printed != count) {
                Some(printed) => {
                    differing.push((p, count));
                    format!("{count:>3}* (printed {printed})")
                }
                None => format!("{count:>3}"),
            }
        };
        [p.to_string()].into_iter().chain(labels.iter().zip(&row[1..]).map(cell)).collect()
    });
    let header: Vec<_> = ["p"].into_iter().chain(labels.iter().map(|label| paper_name(label))).collect();
    grid::print(output, &header, &format!("r{}", "l".repeat(labels.len())), rows)?;
    Ok((compared, differing))
}

fn print_rules(experiment: &Experiment, counts: &Counts, output: &mut dyn Write) -> Result {
    writeln!(output, "To match the paper, we leave out the following; --by-definition counts them.")?;
    for (key, meaning) in LEFT_OUT {
        let applies = |label: &&String| experiment.counting(label, 0).is_some_and(|(_, keys)| keys.contains(&key));
        let columns: Vec<_> = counts.labels.iter().filter(applies).map(|label| paper_name(label)).collect();
        if !columns.is_empty() {
            writeln!(output, "  {}: {meaning}", columns.join(" and "))?;
        }
    }
    Ok(())
}
