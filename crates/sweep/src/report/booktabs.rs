//! The tables that go into a paper, each a file to `\input`. They need the package booktabs.

use padic_cf_charts::Text;
use padic_cf_core::{BigRational, decimal};

use super::findings::Findings;
use super::statistics::Lengths;

/// What fits a page of the class `article`. A larger table is cut into several.
const MOST_ROWS: usize = 46;
/// A line of 345 pt holds 81 small digits, and the gaps of the first column take two.
const MOST_CHARACTERS: usize = 79;

pub(super) const NAMES: [&str; 4] = ["table-counts", "table-preperiods", "table-periods", "table-lengths"];

/// The columns under one heading.
struct Group {
    heading: Text,
    subheadings: &'static [&'static str],
    /// For each prime, and then for all together.
    cells: Vec<Vec<String>>,
}

impl Group {
    /// In characters, with the gaps between columns. A subheading takes four.
    fn width(&self) -> usize {
        let widest = |index: usize| self.cells.iter().map(|row| row[index].len()).max().unwrap_or(0).max(4) + 2;
        (0..self.cells[0].len()).map(widest).sum::<usize>().max(self.heading.plain.chars().count() + 2)
    }
}

/// Each table that has something to show, with the stem of its file.
pub(super) fn tables(report: &Findings) -> Vec<(&'static str, String)> {
    let caption = Text::from(report.caption()).latex;
    let mut tables = vec![(NAMES[0], table(report, NAMES[0], &caption, "total", &counts(report)))];
    let subjects = ["pre-period of the periodic", "period of the periodic", "number of quotients of the finite"];
    for (kind, subject) in subjects.into_iter().enumerate() {
        if report.statistics.iter().any(|column| column.holders[kind].is_some()) {
            let caption = format!("The mean and the longest {subject} expansions. Undecided ones are left out.");
            tables.push((NAMES[kind + 1], table(report, NAMES[kind + 1], &caption, "all", &lengths(report, kind))));
        }
    }
    tables
}

fn counts(report: &Findings) -> Vec<Group> {
    let rows: Vec<_> = report.rows().collect();
    let group = |(heading, index): (Text, usize)| {
        let cells = rows.iter().map(|row| row[index].clone()).chain([report.sum(index).to_string()]);
        Group { heading, subheadings: &[], cells: cells.map(|cell| vec![cell]).collect() }
    };
    report.labels.iter().cloned().chain(["total".into()]).zip(1..).map(group).collect()
}

fn lengths(report: &Findings, kind: usize) -> Vec<Group> {
    let cells = |Lengths { count, total, longest }: Lengths| match count {
        0 => vec![String::new(); 2],
        _ => vec![decimal(&BigRational::new_raw(total.into(), count.into()), 1), longest.to_string()],
    };
    let group = |(column, heading): (&super::statistics::Statistics, &Text)| {
        let of_prime = |row: &Vec<u64>| column.by_prime.get(&row[0]).map(|lengths| lengths[kind]).unwrap_or_default();
        let all = column.by_prime.values().map(|lengths| lengths[kind]).fold(Lengths::default(), Lengths::with);
        let cells = report.counts.rows.iter().map(of_prime).chain([all]).map(cells).collect();
        Group { heading: heading.clone(), subheadings: &["mean", "max"], cells }
    };
    report.statistics.iter().zip(&report.labels).map(group).collect()
}

fn table(report: &Findings, name: &str, caption: &str, last_row: &str, groups: &[Group]) -> String {
    let primes: Vec<_> = report.counts.rows.iter().map(|row| row[0].to_string()).chain([last_row.into()]).collect();
    let (mut parts, mut width) = (Vec::<Vec<&Group>>::new(), usize::MAX / 2);
    for group in groups {
        if width + group.width() > MOST_CHARACTERS {
            width = primes.iter().map(String::len).max().unwrap_or(0);
            parts.push(Vec::new());
        }
        width += group.width();
        parts.last_mut().into_iter().for_each(|part| part.push(group));
    }
    let mut caption =
        format!("\\caption{{{}}}\n\\label{{tab:{}}}", report.latex_caption(caption), report.latex_key(name));
    let (rows, mut text) = ((0..primes.len()).collect::<Vec<_>>(), String::new());
    let pages = rows.len().div_ceil(MOST_ROWS);
    for (part, rows) in
        parts.iter().flat_map(|part| rows.chunks(rows.len().div_ceil(pages)).map(move |rows| (part, rows)))
    {
        let row = |&index: &usize| {
            let cells =
                part.iter().flat_map(|group| &group.cells[index]).map(|cell| if cell.is_empty() { "--" } else { cell });
            let rule = if index + 1 == primes.len() { "\\midrule\n" } else { "" };
            format!("{rule}{} & {} \\\\\n", primes[index], cells.collect::<Vec<_>>().join(" & "))
        };
        let caption = std::mem::replace(&mut caption, "\\addtocounter{table}{-1}\n\\caption[]{Continued.}".into());
        let columns = "r".repeat(1 + part.iter().map(|group| group.cells[0].len()).sum::<usize>());
        text += &format!(
            "\\begin{{table}}[htbp]\n\\centering\\footnotesize\\setlength{{\\tabcolsep}}{{4pt}}\n{caption}\n\\smallskip\n\
             \\begin{{tabular}}{{{columns}}}\n\\toprule\n{}\\midrule\n{}\\bottomrule\n\\end{{tabular}}\n\\end{{table}}\n",
            header(part),
            rows.iter().map(row).collect::<String>()
        );
        // LaTeX holds only so many floats at once.
        text += if pages * parts.len() > 4 { "\\clearpage\n" } else { "" };
    }
    text
}

fn header(groups: &[&Group]) -> String {
    if groups[0].subheadings.is_empty() {
        return format!(
            "$p${} \\\\\n",
            groups.iter().map(|group| format!(" & {}", group.heading.latex)).collect::<String>()
        );
    }
    let headings: String =
        groups.iter().map(|group| format!(" & \\multicolumn{{2}}{{c}}{{{}}}", group.heading.latex)).collect();
    let rules: String = (1..=groups.len()).map(|n| format!("\\cmidrule(l){{{}-{}}}", 2 * n, 2 * n + 1)).collect();
    let subheadings: String = groups.iter().map(|group| format!(" & {}", group.subheadings.join(" & "))).collect();
    format!("{headings} \\\\\n{rules}\n$p${subheadings} \\\\\n")
}
