//! Which tables go into a paper, and what each holds.

use padic_cf_charts::Text;
use padic_cf_core::{BigRational, decimal};

use super::entry::Basis;
use super::findings::Findings;
use super::prose::phrase;
use super::statistics::Lengths;
use super::table::{Group, Table};

pub(super) const COUNTS: &str = "table-counts";
/// In the order of `RECORDS`: the stem of each file, the length, and the expansions that have it.
const LENGTHS: [(&str, &str, &str, Basis); 3] = [
    ("table-preperiods", "pre-period", "periodic", Basis::Periods),
    ("table-periods", "period", "periodic", Basis::Periods),
    ("table-lengths", "number of partial quotients", "finite", Basis::Lengths),
];

/// Whether some report has a table of this name.
pub(super) fn is_table_name(name: &str) -> bool {
    name == COUNTS || LENGTHS.iter().any(|kind| kind.0 == name)
}

impl Findings {
    /// Each table that has something to show, with the stem of its file. None has its `\label` yet.
    pub fn tables(&self) -> Vec<(&'static str, Table)> {
        let mut tables = Vec::new();
        tables.extend(self.can_settle.then(|| (COUNTS, self.table_of_counts())));
        for (kind, (name, length, status, basis)) in LENGTHS.into_iter().enumerate() {
            if self.statistics.iter().any(|column| column.holders[kind].is_some()) {
                let subject = format!(
                    "For each prime $p$, the mean and the greatest {length} of the {status} expansions found among @"
                );
                let groups = (0..self.entries.len()).map(|column| self.length_group(column, kind, basis)).collect();
                let caption = self.caption(phrase(&subject, &[&self.numbers()]), &self.all_columns());
                tables.push((name, self.table(caption, "all", groups)));
            }
        }
        tables
    }

    fn table(&self, caption: Text, last_row: &str, groups: Vec<Group>) -> Table {
        let stub = Group::column("$p$", self.primes().iter().map(u64::to_string).chain([last_row.into()]));
        Table { caption: self.titled(&caption), label: None, stub, groups, totals: None, has_summary: true }
    }

    fn group(&self, column: usize, basis: Basis, cells: Vec<Vec<String>>) -> Group {
        let notes = self.notes(column, basis).into_iter().map(|note| note.latex).collect();
        let heading = self.entries[column].stacked_heading(basis).into_iter().map(|line| line.latex).collect();
        Group { heading, subheadings: &[], cells, notes }
    }

    fn table_of_counts(&self) -> Table {
        let rows: Vec<_> = self.counts.cells().collect();
        let cells = |index: usize| {
            let sum = self.counts.rows.iter().fold(0u64, |sum, row| sum.saturating_add(row[index]));
            rows.iter().map(move |row| row[index].clone()).chain([sum.to_string()])
        };
        let group =
            |column: usize| self.group(column, Basis::Counts, cells(column + 1).map(|cell| vec![cell]).collect());
        let table = self.table(self.caption_of_counts(), "total", (0..self.entries.len()).map(group).collect());
        Table { totals: Some(Group::column("total", cells(self.entries.len() + 1))), ..table }
    }

    fn length_group(&self, column: usize, kind: usize, basis: Basis) -> Group {
        let cells = |Lengths { count, total, longest }: Lengths| match count {
            0 => vec![String::new(); 2],
            _ => vec![decimal(&BigRational::new_raw(total.into(), count.into()), 1), longest.to_string()],
        };
        let by_prime = &self.statistics[column].by_prime;
        let of_prime = |p: u64| by_prime.get(&p).map(|found| found.lengths[kind]).unwrap_or_default();
        let all = by_prime.values().map(|found| found.lengths[kind]).fold(Lengths::default(), Lengths::with);
        let cells = self.primes().into_iter().map(of_prime).chain([all]).map(cells).collect();
        Group { subheadings: &["mean", "max"], ..self.group(column, basis, cells) }
    }

    /// A caption in LaTeX, after the title if the experiment has one.
    pub fn titled(&self, caption: &Text) -> String {
        let Some(Text { latex: title, .. }) = &self.title else { return caption.latex.clone() };
        format!("{title}{} {}", if title.ends_with(['.', '?', '!']) { "" } else { "." }, caption.latex)
    }
}
