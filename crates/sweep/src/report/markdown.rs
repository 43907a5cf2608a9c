//! The table in Markdown.

use super::findings::Findings;
use crate::mark::MARK;

fn escape(text: &str) -> String {
    text.chars().flat_map(|c| r"\`*_[]<>|&#~$!".contains(c).then_some('\\').into_iter().chain([c])).collect()
}

pub(super) fn table(report: &Findings) -> String {
    let row = |cells: Vec<String>| format!("| {} |\n", cells.join(" | "));
    let header = report.header(|text| escape(&text.plain));
    let rule = vec!["---:".into(); header.len()];
    [header, rule].into_iter().chain(report.rows()).map(row).collect()
}

pub(super) fn document(report: &Findings) -> String {
    format!("<!-- {MARK} -->\n# {}\n\n{}\n\n{}", escape(&report.title.plain), escape(&report.caption()), table(report))
}
