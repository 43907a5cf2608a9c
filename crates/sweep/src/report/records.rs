//! The record holders, each with the command that reproduces it.

use padic_cf_core::{Algorithm, BigInt};

use super::findings::Findings;
use super::statistics::{Holder, RECORDS};
use crate::files::mark::RECORDS_HEADER;
use crate::tables::text_cell;

pub(super) struct Row<'a> {
    pub label: &'a str,
    pub record: &'static str,
    pub holder: &'a Holder,
    /// It is empty if no text defines the algorithm.
    pub command: String,
}

/// An argument for a POSIX shell, which a spreadsheet also keeps as text.
///
/// Some spreadsheets start a new cell after a semicolon, so only a letter or an apostrophe may follow one. Within
/// single quotes, the shell reads two apostrophes as nothing.
fn quoted(argument: &str) -> String {
    if argument.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b':') {
        return argument.into();
    }
    let guard = |(index, part): (usize, &str)| match part.trim_start() {
        part if index == 0 || part.starts_with(char::is_alphabetic) => part.to_owned(),
        part => format!("''{part}"),
    };
    format!("'{}'", argument.replace('\'', r"'\''").split(';').enumerate().map(guard).collect::<Vec<_>>().join(";"))
}

fn command(Holder { p, input, max_steps, .. }: &Holder, algorithm: &Algorithm) -> String {
    let number = input.strip_prefix("x=").map_or_else(|| format!("sqrt({input})"), Into::into);
    format!("padic-cf expand {} -p {p} -a {} --max-steps {max_steps}", quoted(&number), quoted(algorithm.name()))
}

pub(super) fn rows(report: &Findings) -> impl Iterator<Item = Row<'_>> {
    report.statistics.iter().flat_map(|column| {
        RECORDS.into_iter().zip(&column.holders).filter_map(move |(record, holder)| {
            let (holder, algorithm) = (holder.as_ref()?, column.algorithm.as_ref().filter(|found| !found.is_code()));
            let command = algorithm.map(|algorithm| command(holder, algorithm)).unwrap_or_default();
            Some(Row { label: &column.label, record, holder, command })
        })
    })
}

pub(super) fn document(report: &Findings) -> String {
    let line = |Row { label, record, holder: Holder { value, p, input, max_steps }, command }: Row| {
        let input = if input.parse::<BigInt>().is_ok() { input.clone() } else { text_cell(input) };
        // `text_cell` would guard what `quoted` has guarded already, and so change the command.
        let command =
            if command.contains([',', ';', '"']) { format!("\"{}\"", command.replace('"', "\"\"")) } else { command };
        format!("{},{record},{value},{p},{input},{max_steps},{command}\n", text_cell(label))
    };
    rows(report).map(line).fold(RECORDS_HEADER.into(), |text, line| text + &line)
}
