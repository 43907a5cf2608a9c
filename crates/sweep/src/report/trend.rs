//! The mean period against the prime or one variable of a family, in constant memory.

use padic_cf_charts::{Figure, Point, Scale, Series, Text};
use padic_cf_core::BigInt;

use super::axis::Axis;
use super::entry::Basis;
use super::figures::{NamedFigure, PERIOD_PREFIX, scale_of_primes};
use super::findings::Findings;
use super::prose::{phrase, variable, words};
use crate::experiment::Experiment;
use crate::grid::Variable;

/// The most points in all the series of a figure. More would hide each other, and the trend too.
const MOST_POINTS: u64 = 3000;
/// Beyond that, the values are pooled into so many points.
const POOLS: u64 = 100;

/// The jobs of one algorithm at one point.
#[derive(Clone, Copy, Default)]
pub(super) struct Pool {
    pub periodic: u64,
    pub sum_of_periods: u128,
    pub undecided: u64,
    pub jobs: u64,
}

impl Pool {
    pub fn point(self, x: f64) -> Option<Point> {
        let mean = self.sum_of_periods as f64 / self.periodic as f64;
        match (self.periodic, self.undecided) {
            (0, _) => (self.jobs > 0).then_some(Point::Missing(x)),
            (_, 0) => Some(Point::Known(x, mean)),
            _ => Some(Point::Partial(x, mean)),
        }
    }
}

pub(super) struct Trend {
    variable: Variable,
    /// Its column in jobs.csv.
    pub column: String,
    /// How many values share a point.
    pool_size: u64,
    /// By algorithm, and then by value.
    pools: Vec<Vec<Pool>>,
}

impl Trend {
    /// Those of the prime and of each variable that takes several values. The prime is first, and so keeps its file's name.
    pub fn all(experiment: &Experiment) -> Vec<Self> {
        let variables = experiment.inputs.shown_variables().iter().cloned().zip(experiment.variable_columns());
        let trend = |(variable, column): (Variable, String)| {
            let (values, algorithms) = (variable.values.len(), experiment.columns.len());
            let pool_size = if values <= MOST_POINTS / algorithms as u64 { 1 } else { values.div_ceil(POOLS) };
            let pools = vec![vec![Pool::default(); values.div_ceil(pool_size) as usize]; algorithms];
            Self { variable, column, pool_size, pools }
        };
        let all = [(experiment.prime_variable(), "p".into())].into_iter().chain(variables);
        all.filter(|(variable, _)| variable.values.len() > 1).map(trend).collect()
    }

    /// Adds a job. `None` if the variable does not take this value.
    pub fn add(&mut self, algorithm: usize, value: &BigInt, period: Option<u64>, is_undecided: bool) -> Option<()> {
        let index = self.variable.values.index_of(value)? / self.pool_size;
        let pool = &mut self.pools[algorithm][index as usize];
        pool.jobs += 1;
        pool.undecided += u64::from(is_undecided);
        pool.periodic += u64::from(period.is_some());
        pool.sum_of_periods += u128::from(period.unwrap_or(0));
        Some(())
    }

    pub fn figure(&self, report: &Findings) -> NamedFigure {
        let (Variable { name, values }, size) = (&self.variable, self.pool_size);
        let symbol = words(&format!("${}$", variable(name)));
        let axis = Axis::new(symbol.clone(), &values.get(0), &values.last());
        // TeX, and then a float, cannot place larger ones.
        let is_placed = (values.last() - values.get(0)).bits() <= 64;
        let x = |index: u64| if is_placed { axis.place(&values.get(index)) } else { (index + 1) as f64 };
        let point = |(pool, index): (&Pool, u64)| pool.point(x((index * size + size / 2).min(values.len() - 1)));
        let series =
            report.series(Basis::Periods, |column| self.pools[column].iter().zip(0..).filter_map(point).collect());
        let x_label = if is_placed { axis.label.clone() } else { phrase("rank of @", &[&symbol]) };
        let (scale, primes) = match name.as_str() {
            "p" => (scale_of_primes(&report.primes()), report.each_prime()),
            _ => (scale([0, (values.len() - 1) / 2, values.len() - 1].map(x)), report.all_primes()),
        };
        let subject = phrase("@, against @, for @", &[&report.period_subject(), &symbol, &primes]);
        let pooling =
            (size > 1).then(|| phrase(&format!("each point pools up to {size} consecutive values of @"), &[&symbol]));
        let figure = mean_periods(name, x_label, scale, series);
        report.named(format!("{PERIOD_PREFIX}{name}"), subject, pooling, &report.all_columns(), figure)
    }
}

impl Findings {
    /// The start of the caption of a figure of mean periods.
    pub fn period_subject(&self) -> Text {
        phrase("The mean period of the periodic expansions found among @", &[&self.numbers()])
    }
}

/// It is logarithmic if half of the values would crowd into a fifth of an even axis.
pub(super) fn scale([least, median, greatest]: [f64; 3]) -> Scale {
    if least > 0.0 && 5.0 * median < greatest { Scale::Logarithmic } else { Scale::Linear }
}

/// The figure of such series, each with a note on the kinds of mark that it has.
pub(super) fn mean_periods(against: &str, x_label: Text, x_scale: Scale, mut series: Vec<Series>) -> Figure {
    let (mut least, mut greatest) = (f64::MAX, 0.0f64);
    for Series { points, notes, .. } in &mut series {
        let (mut has_hollow, mut has_cross) = (false, false);
        for point in points {
            if let Point::Known(_, mean) | Point::Partial(_, mean) = *point {
                (least, greatest) = (least.min(mean), greatest.max(mean));
            }
            has_hollow |= matches!(point, Point::Partial(..));
            has_cross |= matches!(point, Point::Missing(_));
        }
        notes.extend(
            has_hollow.then(|| "Hollow mark: some expansions are undecided, and the mean leaves them out.".into()),
        );
        notes.extend(has_cross.then(|| "Cross on the axis: no period was found.".into()));
    }
    let mut figure = Figure::new(format!("Period against {against}"), x_label, "mean period".into(), series);
    (figure.x_scale, figure.has_logarithmic_y) = (x_scale, greatest > 100.0 * least);
    figure
}
