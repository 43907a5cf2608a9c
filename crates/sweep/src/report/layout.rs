//! What fits on the pages of `article` and `amsart`, in one column or two, at 10 to 12 points.

use padic_cf_charts::latex_width;

/// The narrowest line of a page with two columns, and of one with one, in ems of `\footnotesize`.
pub(super) const COLUMN_WIDTH: f64 = 22.5;
pub(super) const PAGE_WIDTH: f64 = 38.0;
/// In points, as are all heights.
pub(super) const PAGE_HEIGHT: f64 = 540.0;
/// That of a row of a table, or of a line of a note.
pub(super) const LINE_HEIGHT: f64 = 12.0;

/// A caption has larger type, and `amsart` indents it.
pub(super) fn caption_height(caption: &str, width: f64) -> f64 {
    14.5 * ((latex_width(caption) + 5.0) / (0.9 * width)).ceil() + 12.0
}

pub(super) fn notes_height(notes: &[&str], width: f64) -> f64 {
    notes.iter().map(|note| LINE_HEIGHT * (latex_width(note) / width).ceil()).sum()
}

/// The notes of several columns, each once.
pub(super) fn distinct<'a>(notes: impl IntoIterator<Item = &'a str>) -> Vec<&'a str> {
    let mut seen = std::collections::HashSet::new();
    notes.into_iter().filter(|note| !note.is_empty() && seen.insert(*note)).collect()
}

/// The lines of small type under a table or a figure.
pub(super) fn notes(notes: &[&str]) -> String {
    let lines: String = notes.iter().map(|note| format!("{note}\\par\n")).collect();
    if notes.is_empty() { lines } else { format!("\\par\\smallskip{{\\footnotesize\\raggedright\n{lines}}}\n") }
}

/// Cuts `items` into runs that are as long as `fits` allows, and have one item at least.
pub(super) fn parts<T>(mut items: &[T], fits: impl Fn(&[T]) -> bool) -> Vec<&[T]> {
    let mut parts = Vec::new();
    while !items.is_empty() {
        let length = (2..=items.len()).take_while(|&length| fits(&items[..length])).last().unwrap_or(1);
        parts.extend(items.split_off(..length));
    }
    parts
}

/// The caption of one of the floats into which a `table` or a `figure` is cut. They share a number.
pub(super) fn caption(kind: &str, index: usize, caption: &str, label: Option<&str>) -> String {
    match (index, label) {
        (0, None) => format!("\\caption{{{caption}}}\n"),
        (0, Some(label)) => format!("\\caption{{{caption}}}\n\\label{{{label}}}\n"),
        _ => format!("\\addtocounter{{{kind}}}{{-1}}\n\\caption[]{{Continued.}}\n"),
    }
}

/// Floats in a row. LaTeX holds only so many at once.
pub(super) fn sequence(floats: &[String]) -> String {
    floats.chunks(8).map(<[String]>::concat).collect::<Vec<_>>().join("\\clearpage\n")
}
