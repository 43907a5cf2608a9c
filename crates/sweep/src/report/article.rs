//! The figures that go into a paper, and the whole documents that show how to use them and the tables.

use std::path::Path;

use padic_cf_charts::{Figure, latex_width};

use super::entry::as_explained_by;
use super::layout::{self, COLUMN_WIDTH, LINE_HEIGHT, PAGE_HEIGHT};
use crate::error::{At, Result};
use crate::files::digest;

/// That of a plot with its axes, in points.
const PLOT_HEIGHT: f64 = 170.0;

/// A start for the `\label`s of a folder or a file: its name, and six characters that tell it from others of that name.
///
/// They come from its place and not its content, so that a paper's references outlast a change of the experiment.
pub(super) fn key(folder: &Path) -> Result<String> {
    let folder = folder.canonicalize().at(folder)?;
    let name = folder.file_name().unwrap_or_default().to_string_lossy();
    Ok(format!("{name}-{}", &digest(&folder.to_string_lossy())[..6]))
}

pub(super) fn label(kind: &str, key: &str, name: &str) -> String {
    format!("{kind}:{}", format!("{key}-{name}").replace(|c: char| !c.is_ascii_alphanumeric(), "-"))
}

/// One float, or several if the legend and the notes of all the series would not fit a page.
pub(super) fn figure(figure: &Figure, caption: &str, label: &str) -> String {
    let drawn: Vec<_> = (0..figure.series.len()).filter(|&index| !figure.series[index].points.is_empty()).collect();
    let notes = |part: &[usize]| {
        layout::distinct(part.iter().flat_map(|&index| &figure.series[index].notes).map(|note| note.latex.as_str()))
    };
    let fits = |part: &[usize]| {
        let widest = part.iter().map(|&index| latex_width(&figure.series[index].label.latex)).fold(0.0, f64::max);
        let rows = part.len().div_ceil(if widest < 7.0 { 2 } else { 1 });
        let legend = 1.1 * LINE_HEIGHT * rows as f64 + layout::notes_height(&notes(part), COLUMN_WIDTH);
        PLOT_HEIGHT + legend + layout::caption_height(caption, COLUMN_WIDTH) <= PAGE_HEIGHT
    };
    let float = |(part, index): (&[usize], usize)| {
        // The other series keep their places, so that each has one colour throughout.
        let mut shown = figure.clone();
        (0..figure.series.len())
            .filter(|index| !part.contains(index))
            .for_each(|index| shown.series[index].points.clear());
        let notes = notes(part);
        shown.x_label.latex = as_explained_by(&figure.x_label.latex, &notes).into();
        format!(
            "\\begin{{figure}}[htbp]\n\\centering\\sloppy\n{}{}{}\\end{{figure}}\n",
            shown.to_pgfplots(),
            layout::notes(&notes),
            layout::caption("figure", index, caption, Some(label))
        )
    };
    layout::sequence(&layout::parts(&drawn, fits).into_iter().zip(0..).map(float).collect::<Vec<_>>())
}

fn document(preamble: &str, body: &str) -> String {
    format!("\\documentclass{{article}}\n{preamble}\n\\begin{{document}}\n{body}\\end{{document}}\n")
}

/// It inputs every table and figure, after `opening`.
pub(super) fn with_inputs<'a>(opening: &str, names: impl Iterator<Item = &'a str>) -> String {
    let inputs: Vec<_> = names.map(|name| format!("\\input{{{name}}}\n")).collect();
    let preamble = "\\usepackage{amsmath,amssymb,booktabs,pgfplots}\n\\pgfplotsset{compat=1.16}";
    document(preamble, &format!("{opening}{}", layout::sequence(&inputs)))
}

/// A table as a document of its own, with plain rules, so that it needs only the packages that every LaTeX has.
pub(super) fn standalone(table: &str) -> String {
    let rules = ["\\toprule\n", "\\midrule\n", "\\bottomrule\n"];
    document(
        "\\usepackage{amsmath,amssymb}",
        &rules.iter().fold(table.to_owned(), |table, rule| table.replace(rule, "\\hline\n")),
    )
}
