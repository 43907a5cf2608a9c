//! The mean period against the prime or one variable of a family, in constant memory.

use padic_cf_charts::{Figure, Point, Scale, Series, Text};
use padic_cf_core::BigInt;

use super::axis::Axis;
use crate::grid::Variable;

/// A variable with more values has them pooled.
const MOST_POINTS: u64 = 100;

/// The jobs of one algorithm at one point.
#[derive(Clone, Copy, Default)]
struct Pool {
    periodic: u64,
    sum_of_periods: u128,
    undecided: u64,
}

pub(super) struct Trend {
    pub variable: Variable,
    /// Its column in jobs.csv.
    pub column: String,
    /// By algorithm, and then by value.
    pools: Vec<Vec<Pool>>,
}

impl Trend {
    pub fn new(variable: Variable, column: String, algorithms: usize) -> Self {
        Self { variable, column, pools: vec![vec![Pool::default(); MOST_POINTS as usize]; algorithms] }
    }

    fn pool_size(&self) -> u64 {
        self.variable.values.len().div_ceil(MOST_POINTS)
    }

    /// Adds a job that is periodic, or else undecided. `None` if the variable does not take this value.
    pub fn add(&mut self, algorithm: usize, value: &BigInt, period: Option<u64>) -> Option<()> {
        let index = self.variable.values.index_of(value)? / self.pool_size();
        let pool = &mut self.pools[algorithm][index as usize];
        match period {
            Some(period) => {
                (pool.periodic, pool.sum_of_periods) = (pool.periodic + 1, pool.sum_of_periods + u128::from(period))
            }
            None => pool.undecided += 1,
        }
        Some(())
    }

    pub fn figure(&self, labels: &[Text]) -> Figure {
        let (Variable { name, values }, size) = (&self.variable, self.pool_size());
        let axis = Axis::new(Text::new(name, format!("${}$", Text::from(name).latex)), &values.get(0), &values.last());
        // TeX, and then a float, cannot place larger ones.
        let is_placed = (values.last() - values.get(0)).bits() <= 64;
        let x = |index: u64| if is_placed { axis.place(&values.get(index)) } else { index as f64 };
        let point = |(Pool { periodic, sum_of_periods, undecided }, index): (_, u64)| {
            let (x, mean) =
                (x((index * size + size / 2).min(values.len() - 1)), sum_of_periods as f64 / periodic as f64);
            match (periodic, undecided) {
                (0, 0) => None,
                (0, _) => Some(Point::Missing(x)),
                (_, 0) => Some(Point::Known(x, mean)),
                _ => Some(Point::Partial(x, mean)),
            }
        };
        let series = |(label, pools): (&Text, &Vec<Pool>)| {
            Series::new(label.clone(), pools.iter().copied().zip(0..).filter_map(point))
        };
        let x_label = if is_placed { axis.label.clone() } else { format!("index of {name}").into() };
        let series = labels.iter().zip(&self.pools).map(series).collect();
        let mut figure = Figure::new(format!("Period against {name}"), x_label, "mean period".into(), series);
        let means = || {
            figure.series.iter().flat_map(|series| &series.points).filter_map(|point| match *point {
                Point::Known(_, mean) | Point::Partial(_, mean) => Some(mean),
                Point::Missing(_) => None,
            })
        };
        figure.has_logarithmic_y = means().fold(0.0, f64::max) > 100.0 * means().fold(f64::MAX, f64::min);
        figure.key_to_gaps =
            "Hollow mark: some jobs are undecided, and the mean leaves them out. Cross: all are.".into();
        if is_placed && x(0) >= 1.0 && values.len() < MOST_POINTS && x(values.len() / 2) * 20.0 < x(values.len() - 1) {
            figure.x_scale = Scale::Logarithmic;
        }
        figure
    }
}
