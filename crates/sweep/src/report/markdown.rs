//! The table in Markdown.

use super::findings::Findings;
use crate::files::mark::MARK;

fn escape(text: &str) -> String {
    text.chars().flat_map(|c| r"\`*_[]<>|&#~$!".contains(c).then_some('\\').into_iter().chain([c])).collect()
}

/// The counts, or else the reason why there are none.
pub(super) fn table(report: &Findings) -> String {
    if !report.can_settle {
        return escape(&report.caption_of_counts().plain) + "\n";
    }
    let row = |cells: Vec<String>| format!("| {} |\n", cells.join(" | "));
    let header: Vec<_> = report.counts.header().map(escape).collect();
    let rule = vec!["---:".into(); header.len()];
    [header, rule].into_iter().chain(report.counts.cells()).map(row).collect()
}

pub(super) fn document(report: &Findings) -> String {
    let mut paragraphs: Vec<_> = report.warnings.iter().map(|warning| format!("Warning: {warning}.")).collect();
    if report.can_settle {
        paragraphs.push([vec![report.caption_of_counts().plain], report.key_to_labels()].concat().join(" "));
    }
    let paragraphs: String = paragraphs.iter().map(|paragraph| escape(paragraph) + "\n\n").collect();
    format!("<!-- {MARK} -->\n# {}\n\n{paragraphs}{}", escape(report.plain_title()), table(report))
}
