//! A table as LaTeX floats that fit the page. They need the package booktabs.

use padic_cf_charts::latex_width;

use super::layout::{self, COLUMN_WIDTH, LINE_HEIGHT, PAGE_HEIGHT, PAGE_WIDTH};

/// Between two columns, in ems.
const GAP: f64 = 1.0;
/// The subheadings, the rules and the space around them.
const HEAD_HEIGHT: f64 = 48.0;

/// The columns under one heading. All of its text is LaTeX.
#[derive(Default)]
pub(super) struct Group {
    /// Its lines.
    pub heading: Vec<String>,
    /// One for each column, unless there is a single column.
    pub subheadings: &'static [&'static str],
    /// By row, and then by column.
    pub cells: Vec<Vec<String>>,
    /// They stand under each float that has this group.
    pub notes: Vec<String>,
}

impl Group {
    pub fn column(heading: &str, cells: impl Iterator<Item = String>) -> Self {
        Self { heading: vec![heading.into()], cells: cells.map(|cell| vec![cell]).collect(), ..Self::default() }
    }

    fn columns(&self) -> usize {
        self.subheadings.len().max(1)
    }

    fn width_of_cells(&self) -> f64 {
        let widest = |index: usize| {
            let cells = self.cells.iter().map(|row| row[index].as_str()).chain(self.subheadings.get(index).copied());
            cells.map(latex_width).fold(0.0, f64::max) + GAP
        };
        (0..self.columns()).map(widest).sum()
    }

    fn width(&self) -> f64 {
        self.heading.iter().map(|line| latex_width(line) + GAP).fold(self.width_of_cells(), f64::max)
    }

    fn stacked_heading(&self) -> String {
        match &self.heading[..] {
            [line] => line.clone(),
            lines => format!(r"\begin{{tabular}}[b]{{@{{}}c@{{}}}}{}\end{{tabular}}", lines.join(r"\\")),
        }
    }

    /// They share the room that a wide heading leaves, all of which TeX would give to the last.
    fn spaced_subheadings(&self) -> impl Iterator<Item = String> {
        let room = (self.width() - self.width_of_cells()) / self.columns() as f64;
        let space = if room < 0.5 { String::new() } else { format!(r"\hspace*{{{room:.1}em}}") };
        self.subheadings.iter().map(move |subheading| format!("{space}{subheading}"))
    }
}

pub(super) struct Table {
    pub caption: String,
    pub label: Option<String>,
    /// The first column, which each float repeats.
    pub stub: Group,
    pub groups: Vec<Group>,
    /// A last column, which each float repeats too.
    pub totals: Option<Group>,
    /// Whether the last row sums up the others.
    pub has_summary: bool,
}

/// A table for a paper, cut into several floats if it is too wide or too long. All the arguments are LaTeX.
///
/// Each row has a cell for each heading, and is one line of text high.
///
/// ```
/// let table = padic_cf_sweep::latex_table("Quotients.", &["$n$".into(), "$b_n$".into()], &[vec!["0".into(), "$3/5$".into()]]);
/// assert!(table.contains(r"0 & $3/5$ \\"));
/// ```
pub fn latex_table(caption: &str, header: &[String], rows: &[Vec<String>]) -> String {
    let column = |index: usize| Group::column(&header[index], rows.iter().map(|row| row[index].clone()));
    let groups = (1..header.len()).map(column).collect();
    Table { caption: caption.into(), label: None, stub: column(0), groups, totals: None, has_summary: false }.to_latex()
}

impl Table {
    pub fn to_latex(&self) -> String {
        let stub_width = self.stub.width() + self.totals.as_ref().map_or(0.0, Group::width) - GAP;
        let width = |groups: &[Group]| stub_width + groups.iter().map(Group::width).sum::<f64>();
        let notes_height = |groups: &[Group], width: f64| layout::notes_height(&self.notes(groups), width);
        let fits =
            |groups: &[Group]| width(groups) <= PAGE_WIDTH && notes_height(groups, PAGE_WIDTH) < PAGE_HEIGHT / 3.0;
        let (rows, mut floats) = ((0..self.stub.cells.len()).collect::<Vec<_>>(), Vec::new());
        for groups in layout::parts(&self.groups, fits) {
            // A starred float spans two columns, and is an ordinary one where there is one.
            let is_narrow = width(groups) <= COLUMN_WIDTH && notes_height(groups, COLUMN_WIDTH) < PAGE_HEIGHT / 3.0;
            let (kind, line) = if is_narrow { ("table", COLUMN_WIDTH) } else { ("table*", PAGE_WIDTH) };
            let head =
                HEAD_HEIGHT + LINE_HEIGHT * groups.iter().map(|group| group.heading.len()).max().unwrap_or(1) as f64;
            let taken = head + layout::caption_height(&self.caption, line) + notes_height(groups, line);
            let pages = rows.len().div_ceil((((PAGE_HEIGHT - taken) / LINE_HEIGHT) as usize).max(1));
            for rows in rows.chunks(rows.len().div_ceil(pages.max(1)).max(1)) {
                floats.push(format!(
                    "\\begin{{{kind}}}[htbp]\n\\centering\\sloppy\n{}\\smallskip\\footnotesize\
                     \\setlength{{\\tabcolsep}}{{{}em}}\n{}{}\\end{{{kind}}}\n",
                    layout::caption("table", floats.len(), &self.caption, self.label.as_deref()),
                    GAP / 2.0,
                    self.tabular(groups, rows),
                    layout::notes(&self.notes(groups))
                ));
            }
        }
        layout::sequence(&floats)
    }

    fn notes<'a>(&'a self, groups: &'a [Group]) -> Vec<&'a str> {
        layout::distinct(groups.iter().chain([&self.stub]).flat_map(|group| &group.notes).map(String::as_str))
    }

    fn tabular(&self, groups: &[Group], rows: &[usize]) -> String {
        let line = |cells: Vec<&str>| format!("{} \\\\\n", cells.join(" & "));
        let all = || [&self.stub].into_iter().chain(groups).chain(&self.totals);
        let header = if groups.iter().all(|group| group.subheadings.is_empty()) {
            line(vec![&all().map(Group::stacked_heading).collect::<Vec<_>>().join(" & ")])
        } else {
            let (mut headings, mut rules, mut last) = (String::new(), String::new(), 1);
            for group in groups {
                headings += &format!(" & \\multicolumn{{{}}}{{c}}{{{}}}", group.columns(), group.stacked_heading());
                rules += &format!("\\cmidrule(l){{{}-{}}}", last + 1, last + group.columns());
                last += group.columns();
            }
            let subheadings: Vec<_> = groups.iter().flat_map(Group::spaced_subheadings).collect();
            format!("{headings} \\\\\n{rules}\n{}", line(vec![&self.stub.stacked_heading(), &subheadings.join(" & ")]))
        };
        let row = |&index: &usize| {
            let rule = if self.has_summary && index + 1 == self.stub.cells.len() { "\\midrule\n" } else { "" };
            let cells = all().flat_map(|group| &group.cells[index]);
            format!("{rule}{}", line(cells.map(|cell| if cell.is_empty() { "--" } else { cell }).collect()))
        };
        let has_words = self.stub.cells.first().is_some_and(|row| row[0].starts_with(char::is_alphabetic));
        format!(
            "\\begin{{tabular}}{{@{{}}{}{}@{{}}}}\n\\toprule\n{header}\\midrule\n{}\\bottomrule\n\\end{{tabular}}\n",
            if has_words { "l" } else { "r" },
            "r".repeat(all().skip(1).map(Group::columns).sum()),
            rows.iter().map(row).collect::<String>()
        )
    }
}
