//! Which figures a report has, and what each plots.

use padic_cf_charts::{Figure, Point, Scale, Series, Text};

use super::axis::Axis;
use super::findings::Findings;
use super::statistics::Statistics;

/// More primes than this are pooled.
const MOST_POINTS: usize = 1000;
const TREND_PREFIX: &str = "period-by-";
const VALUATIONS_PREFIX: &str = "valuations-p";
const DISTRIBUTIONS: [[&str; 4]; 3] = [
    ["preperiods", "pre-period", "periodic", "Least pre-periods, zeros kept."],
    ["periods", "period", "periodic", "Least periods, zeros kept."],
    ["lengths", "length", "finite", "Numbers of quotients, zeros kept."],
];

pub(super) struct NamedFigure {
    /// The stem of its files.
    pub name: String,
    pub caption: &'static str,
    pub figure: Figure,
}

/// Whether some report has a figure of this name.
pub(super) fn is_figure_name(name: &str) -> bool {
    matches!(name, "by-prime" | "by-cap")
        || DISTRIBUTIONS.iter().any(|kind| kind[0] == name)
        || name.starts_with(TREND_PREFIX)
        || name.starts_with(VALUATIONS_PREFIX)
}

fn percent(part: u64, whole: u64) -> f64 {
    100.0 * part as f64 / whole as f64
}

impl Findings {
    /// Those that have something to show.
    pub fn figures(&self) -> Vec<NamedFigure> {
        let named = |name: &str, caption, figure| NamedFigure { name: name.into(), caption, figure };
        let mut all = vec![
            named("by-prime", "The counts of the table, as shares of its totals.", self.by_prime()),
            named(
                "by-cap",
                "All primes together, with no counting rule applied. A line ends at its algorithm's least cap.",
                self.by_cap(),
            ),
        ];
        for (kind, [name, quantity, status, caption]) in DISTRIBUTIONS.into_iter().enumerate() {
            all.push(named(name, caption, self.distribution(kind, quantity, status)));
        }
        for trend in &self.trends {
            let caption = "The mean period of the periodic jobs at each value. Past 100 values, neighbours are pooled.";
            all.push(named(&format!("{TREND_PREFIX}{}", trend.variable.name), caption, trend.figure(&self.labels)));
        }
        for (p, figure) in &self.valuations {
            let caption = "The quotients after the first. A dashed line is the law of browkin1, ruban and schneider on a random number.";
            all.push(named(&format!("{VALUATIONS_PREFIX}{p}"), caption, figure.clone()));
        }
        all.retain(|named| !named.figure.is_empty());
        all
    }

    /// One for each algorithm, which `points` gets with its index.
    fn series(&self, points: impl Fn(usize, &Statistics) -> Vec<(f64, f64)>) -> Vec<Series> {
        let series = |(index, column)| {
            Series::new(
                Text::clone(&self.labels[index]),
                points(index, column).into_iter().map(|(x, y)| Point::Known(x, y)),
            )
        };
        self.statistics.iter().enumerate().map(series).collect()
    }

    fn share(&self, by: &str, x_label: Text, x_scale: Scale, series: Vec<Series>) -> Figure {
        let y_label = format!("{} (% of jobs)", self.settled);
        let mut figure = Figure::new(format!("Share {} by {by}", self.settled), x_label, y_label.into(), series);
        (figure.x_scale, figure.y_top) = (x_scale, Some(100.0));
        figure
    }

    fn by_prime(&self) -> Figure {
        let rows = &self.counts.rows;
        let [least, greatest] = [rows.first(), rows.last()].map(|row| row.map_or(1, |row| row[0]));
        let axis = Axis::new(Text::new("prime p", "prime $p$"), &least.into(), &greatest.into());
        let series = self.series(|column, _| {
            let point = |rows: &[Vec<u64>]| {
                let filled = || rows.iter().filter(|row| !self.counts.is_empty_at(row[0], column));
                let sum = |cell: usize| filled().fold(0u64, |sum, row| sum.saturating_add(row[cell]));
                let total = sum(self.labels.len() + 1);
                (total > 0).then(|| (axis.place(&rows[rows.len() / 2][0].into()), percent(sum(column + 1), total)))
            };
            rows.chunks(rows.len().div_ceil(MOST_POINTS).max(1)).filter_map(point).collect()
        });
        let x_scale = if greatest / 50 > least.max(1) { Scale::Logarithmic } else { Scale::Linear };
        self.share("prime and algorithm", axis.label, x_scale, series)
    }

    fn by_cap(&self) -> Figure {
        let series = self.series(|_, column| {
            column.settled_by_cap().map(|(cap, count)| (cap as f64, percent(count, column.jobs))).collect()
        });
        self.share("step cap", "step cap".into(), Scale::Logarithmic, series)
    }

    fn distribution(&self, kind: usize, quantity: &str, status: &str) -> Figure {
        let series = self.series(|_, column| {
            let bins = &column.histograms[kind];
            let first = bins.iter().position(|&count| count > 0).unwrap_or(0);
            let end = bins.iter().rposition(|&count| count > 0).map_or(0, |last| last + 1);
            (first..end).map(|bin| (bin as f64, percent(bins[bin], bins.iter().sum()))).collect()
        });
        let (x_label, y_label) =
            (format!("{quantity} (each bin runs up to twice its label)"), format!("% of {status} expansions"));
        let mut figure = Figure::new(format!("Distribution of the {quantity}"), x_label.into(), y_label.into(), series);
        figure.x_scale = Scale::Bins;
        figure
    }
}
