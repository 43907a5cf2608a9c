//! Recomputing an experiment, and comparing the result with a folder.

use std::collections::HashMap;
use std::path::Path;

use crate::error::{At, Error, Result, excerpt};
use crate::experiment::Experiment;
use crate::run::{Monitor, RunOptions, run};
use crate::store::{Manifest, check_settled};
use crate::tables::{COUNTS, CellKind, JOBS, STOPPED_COLUMNS, Sheet, is_rounding};

/// Recomputes every job in a temporary folder, and passes each difference from `folder` to `report`.
///
/// Returns the number of differences. It writes nothing in `folder`, and uses no checkpoint.
pub fn check(
    experiment: &Experiment,
    folder: &Path,
    options: &RunOptions,
    monitor: &Monitor,
    mut report: impl FnMut(&str),
) -> Result<u64> {
    check_settled(folder)?;
    let manifest = Manifest::read(folder)?;
    Sheet::open(&folder.join(COUNTS))?;
    manifest.iter().flat_map(Manifest::own_doubts).for_each(|doubt| monitor.notices.say(format!("warning: {doubt}")));
    let experiment = &mut experiment.clone();
    if let Some(manifest) = manifest.as_ref().filter(|manifest| manifest.version != env!("CARGO_PKG_VERSION")) {
        let added = experiment.narrow_to(&manifest.experiment).join(", ");
        if !added.is_empty() {
            monitor.notices.say(format!("these results are older than the columns {added}; `run` adds them"));
        }
    }
    let scratch = tempfile::tempdir().at(&std::env::temp_dir())?;
    let options = RunOptions { shard: None, reuse: false, checkpoints: false, ..options.clone() };
    run(experiment, scratch.path(), &options, monitor)?;

    let mut differences = 0;
    let mut note = |name: &str, difference: String| {
        differences += 1;
        report(&format!("{name}: {difference}"));
    };
    for name in experiment.file_names() {
        if folder.join(name).exists() {
            let (fresh, stored) = (Sheet::open(&scratch.path().join(name))?, Sheet::open(&folder.join(name))?);
            compare(name, &experiment.variable_columns(), fresh, stored, monitor, &mut |difference| {
                note(name, difference)
            })?;
        } else {
            note(name, "the file is missing".into());
        }
    }
    if manifest.is_some_and(|manifest| !manifest.is_of(experiment)) {
        note(Manifest::NAME, "it records another experiment".into());
    }
    Ok(differences)
}

/// A column that both files have.
struct Shared {
    name: String,
    kind: CellKind,
    /// Its index in the recomputed file and in the stored one.
    indices: [usize; 2],
}

type Row = Vec<String>;

fn compare(
    file: &str,
    variables: &[String],
    fresh: Sheet,
    stored: Sheet,
    monitor: &Monitor,
    note: &mut dyn FnMut(String),
) -> Result<()> {
    // The leading columns name a row.
    let key_length = match file {
        COUNTS => 1,
        JOBS => 3 + variables.len(),
        _ => 2,
    };
    let mut columns = Vec::new();
    let mut names: Vec<_> = fresh.header().iter().enumerate().collect();
    names.sort_by_key(|(index, name)| !(*index < 3 || (file == JOBS && variables.contains(name))));
    for (place, (index, name)) in names.into_iter().enumerate() {
        let kind = if file == COUNTS { CellKind::Integer } else { CellKind::of_column(name) };
        match stored.find(name) {
            // Results may have been stored without these.
            None if file == JOBS && STOPPED_COLUMNS.contains(&name.as_str()) => {}
            None if place >= key_length => note(format!("the column {name} is missing")),
            _ => columns.push(Shared { name: name.clone(), kind, indices: [index, stored.column(name)?] }),
        }
    }
    let is_added =
        |&(index, name): &(usize, &String)| !name.is_empty() && columns.iter().all(|c| c.indices[1] != index);
    for (_, name) in stored.header().iter().enumerate().filter(is_added) {
        note(format!("the column {name} is not in the experiment"));
    }
    let place = |row: &[String]| {
        let named = columns
            .iter()
            .zip(row)
            .take(key_length)
            .map(|(column, cell)| format!("{} = {}", column.name, excerpt(cell)));
        named.collect::<Vec<_>>().join(", ")
    };

    // Rows wait here for their match, so a file in our order takes no memory, and a re-sorted one still compares.
    let mut unmatched: [HashMap<Row, (u64, Row)>; 2] = Default::default();
    let (mut sheets, mut is_open, mut sequence) = ([fresh, stored], [true; 2], 0);
    while is_open != [false; 2] {
        if monitor.is_stopped() {
            return Err(Error::Interrupted);
        }
        for side in 0..2 {
            is_open[side] = is_open[side] && sheets[side].advance()?;
            if !is_open[side] {
                continue;
            }
            let cell = |column: &Shared| Ok(sheets[side].cell(column.indices[side], column.kind)?.into_owned());
            let row = columns.iter().map(cell).collect::<Result<Row>>()?;
            sequence += 1;
            if let Some((_, other)) = unmatched[1 - side].remove(&row[..key_length]) {
                let (fresh, stored) = if side == 0 { (&row, &other) } else { (&other, &row) };
                for (column, (fresh, stored)) in
                    columns.iter().zip(fresh.iter().zip(stored)).filter(|(_, cells)| cells.0 != cells.1)
                {
                    let is_rounded = column.kind == CellKind::Decimal && is_rounding(stored, fresh);
                    let cause =
                        if is_rounded { "; it has been rounded, as spreadsheets and R do on saving" } else { "" };
                    note(format!(
                        "{}: {} is {}, but recomputes as {}{cause}",
                        place(&row),
                        column.name,
                        shown(stored),
                        shown(fresh)
                    ));
                }
            } else if let Some((_, twin)) = unmatched[side].insert(row[..key_length].to_vec(), (sequence, row)) {
                note(format!("{}: the row stands twice", place(&twin)));
            }
        }
    }
    for (rows, problem) in unmatched.into_iter().zip(["the row is missing", "the row is extra"]) {
        let mut rows: Vec<_> = rows.into_values().collect();
        rows.sort();
        rows.iter().for_each(|(_, row)| note(format!("{}: {problem}", place(row))));
    }
    Ok(())
}

fn shown(cell: &str) -> String {
    if cell.is_empty() { "empty".into() } else { excerpt(cell) }
}
