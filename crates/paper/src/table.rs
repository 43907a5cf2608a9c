//! Table 1, counted as the paper counted it.

use padic_cf_sweep::{Counts, Experiment, Monitor, RunOptions};

use crate::bundled::{EXPERIMENTS, printed_table};
use crate::{Ledger, Result, listed};

pub fn cells(ledger: &mut Ledger, monitor: &Monitor) -> Result {
    ledger.heading("Table 1, by the counting rules of experiments/table1.toml")?;
    let (experiment, scratch) = (Experiment::parse(EXPERIMENTS[0].1, EXPERIMENTS[0].0, &[])?, tempfile::tempdir()?);
    padic_cf_sweep::run(&experiment, scratch.path(), &RunOptions::default(), monitor)?;
    let counts = Counts::read(&scratch.path().join("counts.csv"))?;
    let (labels, rows) = printed_table();
    for (label, column) in labels.into_iter().zip(1..) {
        let ours = counts.labels.iter().map(String::as_str).chain(["total"]).position(|found| found == label);
        let computed = |p| counts.rows.iter().find(|row| row[0] == p).zip(ours).map(|(row, index)| row[index + 1]);
        let (equal, differing): (Vec<_>, Vec<_>) = rows.iter().partition(|row| computed(row[0]) == Some(row[column]));
        let (printed, found) = (equal.iter().map(|row| row[column]), equal.iter().filter_map(|row| computed(row[0])));
        ledger.claim(format!("{label}, {} cells", equal.len()), listed(printed), listed(found))?;
        for row in differing {
            ledger.claim(format!("{label} at p = {}", row[0]), row[column], listed(computed(row[0])))?;
        }
    }
    Ok(())
}
