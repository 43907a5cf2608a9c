//! Which figures there are, and what each plots.

use std::path::Path;

use num_traits::ToPrimitive;
use padic_cf_charts::{Chart, Line, Points, Scale};
use padic_cf_core::{Expansion, Steps};

use super::counts::Counts;
use super::statistics::Statistics;
use super::trend::Trend;
use crate::error::{Error, Result, excerpt};
use crate::files::write_whole;

pub(super) struct Figure {
    pub file_name: String,
    pub caption: &'static str,
    pub chart: Chart,
}

pub(super) const FILE_NAMES: [&str; 5] = ["by-prime.svg", "by-cap.svg", "preperiods.svg", "periods.svg", "lengths.svg"];

/// More points than this are pooled or thinned.
const MOST_POINTS: usize = 1000;

fn percent(part: u64, whole: u64) -> f64 {
    100.0 * part as f64 / whole as f64
}

/// `settled` is what the counts count: "periodic", or "finite or periodic".
pub(super) fn figures(counts: &Counts, statistics: &[Statistics], trends: &[Trend], settled: &str) -> Vec<Figure> {
    let lines = |points: &dyn Fn(usize, &Statistics) -> Points| -> Vec<Line> {
        statistics
            .iter()
            .enumerate()
            .map(|(i, column)| Line { label: column.label.clone(), points: points(i, column) })
            .collect()
    };
    let share = |title: &str, x_label: &str, x_scale, lines| Chart {
        title: format!("Share {settled} by {title}"),
        x_label: x_label.into(),
        y_label: format!("{settled} (% of jobs)"),
        x_scale,
        y_top: Some(100.0),
        lines,
    };
    let by_prime = lines(&|column, _| {
        let groups = counts.rows.chunks(counts.rows.len().div_ceil(MOST_POINTS).max(1));
        let point = |rows: &[Vec<u64>]| {
            let sum = |cell: usize| rows.iter().fold(0u64, |sum, row| sum.saturating_add(row[cell]));
            let total = sum(counts.labels.len() + 1);
            (total > 0).then(|| (rows[rows.len() / 2][0] as f64, percent(sum(column + 1), total)))
        };
        groups.filter_map(point).collect()
    });
    let by_cap = lines(&|_, column| {
        column.settled_by_cap().map(|(cap, count)| (cap as f64, percent(count, column.jobs))).collect()
    });
    let distribution = |kind: usize, name: &str, of: &str| Chart {
        title: format!("Distribution of the {name}"),
        x_label: format!("{name} (each bin runs up to twice its label)"),
        y_label: format!("% of {of} expansions"),
        x_scale: Scale::Bins,
        y_top: None,
        lines: lines(&|_, column| {
            let bins = &column.histograms[kind];
            let used = bins.iter().position(|&count| count > 0).unwrap_or(0)
                ..bins.iter().rposition(|&count| count > 0).map_or(0, |last| last + 1);
            used.map(|bin| (bin as f64, percent(bins[bin], bins.iter().sum()))).collect()
        }),
    };
    let is_wide =
        counts.rows.first().zip(counts.rows.last()).is_some_and(|(first, last)| last[0] / 50 > first[0].max(1));
    let all = [
        Figure {
            file_name: FILE_NAMES[0].into(),
            caption: "The counts of the table, as shares of its totals.",
            chart: share(
                "prime and algorithm",
                "prime p",
                if is_wide { Scale::Logarithmic } else { Scale::Linear },
                by_prime,
            ),
        },
        Figure {
            file_name: FILE_NAMES[1].into(),
            caption: "All primes together, with no counting rule applied. A line ends at its algorithm's least cap.",
            chart: share("step cap", "step cap", Scale::Logarithmic, by_cap),
        },
        Figure {
            file_name: FILE_NAMES[2].into(),
            caption: "Least pre-periods, zeros kept.",
            chart: distribution(0, "pre-period", "periodic"),
        },
        Figure {
            file_name: FILE_NAMES[3].into(),
            caption: "Least periods, zeros kept.",
            chart: distribution(1, "period", "periodic"),
        },
        Figure {
            file_name: FILE_NAMES[4].into(),
            caption: "Numbers of quotients, zeros kept.",
            chart: distribution(2, "length", "finite"),
        },
    ];
    all.into_iter()
        .chain(trends.iter().map(|trend| trend.figure(&counts.labels)))
        .filter(|figure| figure.chart.lines.iter().any(|line| !line.points.is_empty()))
        .collect()
}

/// Plots log₂|Qₙ| against n over the terms of an expansion, in an SVG file. Long ones are sampled at 1000 steps.
pub fn plot_growth(expansion: &Expansion, path: &Path) -> Result<()> {
    super::check_free(path)?;
    if expansion.number().degree() == 0 {
        return Err(Error::BadInput("a number known by its digits has no Q to plot; leave out --plot".into()));
    }
    let failed = |error: padic_cf_core::Error| Error::Failed(error.to_string());
    let mut steps = Steps::new(expansion.number(), expansion.algorithm()).map_err(failed)?;
    let stride = expansion.term_count().div_ceil(MOST_POINTS as u64).max(1);
    let mut points = Vec::new();
    for n in (0..=expansion.term_count()).step_by(stride as usize) {
        steps.advance(n.min(stride), || false).map_err(failed)?;
        let Some((_, q)) = steps.peek() else { break };
        let dropped = q.bits().saturating_sub(64);
        points.push((n as f64, (q.magnitude() >> dropped).to_f64().unwrap_or(1.0).log2() + dropped as f64));
    }
    let number: String = excerpt(&expansion.number().to_string()).chars().take(40).collect();
    let chart = Chart {
        title: format!("Size of the state of {number} in Q_{}", expansion.number().prime()),
        x_label: "step n".into(),
        y_label: "log₂ |Qₙ|".into(),
        x_scale: Scale::Linear,
        y_top: None,
        lines: vec![Line { label: expansion.algorithm().to_string(), points }],
    };
    write_whole(path, super::marked_svg(&chart.to_svg().map_err(Error::Failed)?))
        .map_err(|error| Error::BadInput(format!("cannot write {}: {error}; choose another path", path.display())))
}
