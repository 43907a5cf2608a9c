//! The figure of one expansion's growth.

use std::path::Path;

use num_traits::ToPrimitive;
use padic_cf_charts::{Figure, Point, Series, Text};
use padic_cf_core::{Expansion, NumberKind, Steps};

use super::article;
use super::entry::{Basis, Entry, Letters};
use super::formula::formula;
use super::prose::{phrase, words};
use crate::error::{Error, Result, excerpt};
use crate::files::mark::{MARK, check_free, marked_svg};
use crate::files::write_whole;

const MOST_POINTS: u64 = 1000;

/// Plots log₂|Qₙ| against n over the terms of an expansion. Long ones are sampled at 1000 steps.
///
/// A path that ends in `.tex` gets a LaTeX figure for pgfplots, and any other gets SVG.
pub fn plot_growth(expansion: &Expansion, path: &Path) -> Result<()> {
    check_free(path)?;
    let (number, stride) = (expansion.number(), expansion.term_count().div_ceil(MOST_POINTS).max(1));
    let meaning = match number.kind() {
        NumberKind::Rational => "the denominator $Q_n$ of the $n$th complete quotient",
        NumberKind::Quadratic => r"$Q_n$ in the $n$th complete quotient $(P_n + \sqrt{D})/Q_n$",
        NumberKind::Higher => "the leading coefficient $Q_n$ of the minimal polynomial of the $n$th complete quotient",
        NumberKind::Disc | NumberKind::Series => {
            return Err(Error::BadInput("a number known by its digits has no Q to plot; leave out --plot".into()));
        }
    };
    let entry = Entry::from_algorithm(expansion.algorithm(), &mut Letters::default());
    let mut series =
        Series::new(entry.name.clone(), sizes(expansion, stride).map_err(|error| Error::Failed(error.to_string()))?);
    series.notes = entry.notes(Basis::Quotients);
    series.notes.extend((stride > 1).then(|| format!("One step in {stride} is drawn.").into()));
    let short: String = excerpt(&number.to_string()).chars().take(40).collect();
    let title = format!("Size of the state of {short} for p = {}", number.prime());
    let y_label = Text::new("log₂ |Qₙ|", r"$\log_2 |Q_n|$");
    let figure = Figure::new(title, words("step $n$"), y_label, vec![series]);
    let text = if path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("tex")) {
        let caption = format!(r"The size of {meaning} of @ in $\mathbf{{Q}}_{{{}}}$, under @.", number.prime());
        let caption = phrase(&caption, &[&formula(&number.to_string(), &[]), &entry.name]);
        let folder = path.parent().filter(|folder| folder.is_dir()).unwrap_or(Path::new("."));
        let label =
            article::label("fig", &article::key(folder)?, &path.file_stem().unwrap_or_default().to_string_lossy());
        format!("% {MARK}\n{}", article::figure(&figure, &caption.latex, &label))
    } else {
        marked_svg(&figure.to_svg().map_err(Error::Failed)?)
    };
    write_whole(path, text)
        .map_err(|error| Error::BadInput(format!("cannot write {}: {error}; choose another path", path.display())))
}

fn sizes(expansion: &Expansion, stride: u64) -> padic_cf_core::Result<Vec<Point>> {
    let (mut steps, mut points) = (Steps::new(expansion.number(), expansion.algorithm())?, Vec::new());
    for n in (0..=expansion.term_count()).step_by(stride as usize) {
        steps.skip_steps(n.min(stride))?;
        let Some((_, q)) = steps.peek() else { break };
        let dropped = q.bits().saturating_sub(64);
        points.push(Point::Known(n as f64, (q.magnitude() >> dropped).to_f64().unwrap_or(1.0).log2() + dropped as f64));
    }
    Ok(points)
}
