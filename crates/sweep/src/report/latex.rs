//! The table in LaTeX: a document that compiles with the base packages, and whose table can be pasted.

use padic_cf_charts::Text;

use super::findings::Findings;
use crate::mark::MARK;

/// Plain tables of a page each come out aligned in one pass, which a `longtable` does not.
const ROWS_PER_PAGE: usize = 42;

pub(super) fn document(report: &Findings) -> String {
    let row = |cells: Vec<String>| format!("{} \\\\\n", cells.join(" & "));
    let mut header = report.header(|text| text.latex.clone());
    // Many labels fit the page only on end.
    if header.iter().map(|label| label.len().max(4) + 3).sum::<usize>() > 90 {
        header.iter_mut().for_each(|label| *label = format!(r"\rotatebox{{90}}{{{label}}}"));
    }
    let (alignment, header, rows) = ("r".repeat(header.len()), row(header), report.rows().map(row).collect::<Vec<_>>());
    let size = if alignment.len() > 16 { r"\footnotesize\setlength{\tabcolsep}{2pt}" } else { "" };
    let mut caption = format!("{}. {}", report.title.latex, Text::from(report.caption()).latex);
    let table = |rows: &[String]| {
        let (caption, rows) = (std::mem::replace(&mut caption, "Continued.".into()), rows.concat());
        format!(
            r"\begin{{table}}[ht]
\centering{size}
\caption{{{caption}}}
\begin{{tabular}}{{{alignment}}}
\hline
{header}\hline
{rows}\hline
\end{{tabular}}
\end{{table}}
\clearpage
"
        )
    };
    let tables: String = rows.chunks(ROWS_PER_PAGE).map(table).collect();
    format!(
        r"% {MARK}
\documentclass{{article}}
\usepackage[margin=15mm]{{geometry}}
\usepackage{{amsmath,amssymb,graphicx}}
\begin{{document}}
{tables}\end{{document}}
"
    )
}
