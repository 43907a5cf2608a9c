//! The record holders, each with the command that reproduces it.

use super::findings::Findings;
use super::statistics::{Holder, RECORDS};
use crate::mark::RECORDS_HEADER;
use crate::tables::text_cell;

pub(super) struct Row<'a> {
    pub label: &'a str,
    pub record: &'static str,
    pub holder: &'a Holder,
    pub command: String,
}

pub(super) fn rows(report: &Findings) -> impl Iterator<Item = Row<'_>> {
    report.statistics.iter().flat_map(|column| {
        RECORDS.into_iter().zip(&column.holders).filter_map(move |(record, holder)| {
            let holder @ Holder { p, input, max_steps, .. } = holder.as_ref()?;
            let number = input.strip_prefix("x=").map_or_else(|| format!("sqrt({input})"), Into::into);
            let algorithm = match column.algorithm.as_ref().filter(|algorithm| !algorithm.is_code()) {
                Some(rule) if rule.is_rule() => shlex::try_quote(rule.name()).unwrap_or_default(),
                named => named.map_or("ALGORITHM", |algorithm| algorithm.name()).into(),
            };
            let command = format!(
                "padic-cf expand {} -p {p} -a {algorithm} --max-steps {max_steps}",
                shlex::try_quote(&number).unwrap_or_default()
            );
            Some(Row { label: &column.label, record, holder, command })
        })
    })
}

pub(super) fn document(report: &Findings) -> String {
    let line = |Row { label, record, holder: Holder { value, p, input, max_steps }, command }: Row| {
        let input = if input.parse::<padic_cf_core::BigInt>().is_ok() { input.clone() } else { text_cell(input) };
        format!("{},{record},{value},{p},{input},{max_steps},{}\n", text_cell(label), text_cell(&command))
    };
    rows(report).map(line).fold(RECORDS_HEADER.into(), |text, line| text + &line)
}
