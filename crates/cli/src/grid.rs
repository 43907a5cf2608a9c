//! Aligned columns of text.

use std::io::{self, Write};

/// Rows that set the widths. Later ones stream, and widen a column if they must.
const MEASURED_ROWS: usize = 1000;
/// Longer cells push the rest of their row aside, rather than pad every other row.
const WIDEST_COLUMN: usize = 60;

/// Prints rows under a header. `alignments` has `l` or `r` for each column.
pub fn print(
    output: &mut dyn Write,
    header: &[&str],
    alignments: &str,
    rows: impl Iterator<Item = Vec<String>>,
) -> io::Result<()> {
    print_rows(output, alignments, [header.iter().map(|&name| name.to_owned()).collect()].into_iter().chain(rows))
}

/// The same with no header.
pub fn print_rows(
    output: &mut dyn Write,
    alignments: &str,
    mut rows: impl Iterator<Item = Vec<String>>,
) -> io::Result<()> {
    let first: Vec<Vec<String>> = rows.by_ref().take(MEASURED_ROWS).collect();
    let mut widths = vec![0; alignments.len()];
    let widen = |widths: &mut [usize], row: &[String]| {
        widths
            .iter_mut()
            .zip(row)
            .for_each(|(width, cell)| *width = cell.chars().take(WIDEST_COLUMN).count().max(*width));
    };
    first.iter().for_each(|row| widen(&mut widths, row));
    for row in first.into_iter().chain(rows) {
        widen(&mut widths, &row);
        let pad = |((cell, &width), alignment): ((&String, &usize), char)| {
            if alignment == 'r' { format!("{cell:>width$}") } else { format!("{cell:<width$}") }
        };
        let cells: Vec<String> = row.iter().zip(&widths).zip(alignments.chars()).map(pad).collect();
        writeln!(output, "{}", cells.join("  ").trim_end())?;
    }
    Ok(())
}
