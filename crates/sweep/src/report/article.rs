//! The figures that go into a paper, and an article that inputs every table and figure to show how.

use padic_cf_charts::Text;

use super::figures::NamedFigure;
use super::findings::Findings;

pub(super) fn figure(report: &Findings, NamedFigure { name, caption, figure }: &NamedFigure) -> String {
    let caption = Text::from(format!("{}. {caption} {}", figure.title, figure.note().unwrap_or_default()).trim_end());
    format!(
        "\\begin{{figure}}[htbp]\n\\centering\n{}\\caption{{{}}}\n\\label{{fig:{}}}\n\\end{{figure}}\n",
        figure.to_pgfplots(),
        report.latex_caption(&caption.latex),
        report.latex_key(name)
    )
}

pub(super) fn document<'a>(names: impl Iterator<Item = &'a str>) -> String {
    let inputs: String = names.map(|name| format!("\\input{{{name}}}\n")).collect();
    let preamble =
        "\\documentclass{article}\n\\usepackage{amsmath,amssymb,booktabs,pgfplots}\n\\pgfplotsset{compat=1.16}";
    format!("{preamble}\n\\begin{{document}}\n{inputs}\\end{{document}}\n")
}
