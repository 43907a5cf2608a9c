//! The table in Markdown.

use super::{MARK, Report};

fn escape(text: &str) -> String {
    text.chars().flat_map(|c| r"\`*_[]<>|&#~$!".contains(c).then_some('\\').into_iter().chain([c])).collect()
}

pub(super) fn table(report: &Report) -> String {
    let row = |cells: Vec<String>| format!("| {} |\n", cells.join(" | "));
    let header = report.header(escape);
    let rule = vec!["---:".into(); header.len()];
    [header, rule].into_iter().chain(report.rows()).map(row).collect()
}

pub(super) fn document(report: &Report) -> String {
    format!("<!-- {MARK} -->\n# {}\n\n{}\n\n{}", escape(&report.title), report.caption(), table(report))
}
