//! The period against one variable of a family, in constant memory.

use num_traits::ToPrimitive;
use padic_cf_charts::{Chart, Line, Scale};
use padic_cf_core::BigInt;

use super::figures::Figure;
use crate::grid::Variable;

/// A variable with more values has them pooled.
const MOST_POINTS: u64 = 100;
pub(super) const FILE_PREFIX: &str = "period-by-";

pub(super) struct Trend {
    variable: Variable,
    /// Its column in jobs.csv.
    pub column: String,
    /// For each algorithm and each pool of values: the periodic jobs, and the sum of their periods.
    sums: Vec<Vec<(u64, u128)>>,
}

impl Trend {
    pub fn new(variable: &Variable, column: String, algorithms: usize) -> Self {
        Self { variable: variable.clone(), column, sums: vec![vec![(0, 0); MOST_POINTS as usize]; algorithms] }
    }

    fn pool_size(&self) -> u64 {
        self.variable.values.len().div_ceil(MOST_POINTS)
    }

    /// `None` if the variable does not take this value.
    pub fn add(&mut self, algorithm: usize, value: &BigInt, period: u64) -> Option<()> {
        let pool = self.variable.values.index_of(value)? / self.pool_size();
        let (jobs, total) = &mut self.sums[algorithm][pool as usize];
        (*jobs, *total) = (*jobs + 1, *total + u128::from(period));
        Some(())
    }

    pub fn figure(&self, labels: &[String]) -> Figure {
        let (Variable { name, values }, size) = (&self.variable, self.pool_size());
        // Past 2⁵³ a float cannot tell neighbours apart.
        let is_exact = values.get(0).bits().max(values.last().bits()) <= 53;
        let x = |index: u64| if is_exact { values.get(index).to_f64().unwrap_or_default() } else { index as f64 };
        let line = |(label, sums): (&String, &Vec<(u64, u128)>)| {
            let pools = sums.iter().zip(0..).filter(|((jobs, _), _)| *jobs > 0);
            let point = |(&(jobs, total), pool): (_, u64)| {
                (x((pool * size + size / 2).min(values.len() - 1)), total as f64 / jobs as f64)
            };
            Line { label: label.clone(), points: pools.map(point).collect() }
        };
        let is_wide =
            is_exact && x(0) >= 1.0 && values.len() < MOST_POINTS && x(values.len() / 2) * 20.0 < x(values.len() - 1);
        let chart = Chart {
            title: format!("Period against {name}"),
            x_label: if is_exact { name.clone() } else { format!("index of {name}") },
            y_label: "mean period".into(),
            x_scale: if is_wide { Scale::Logarithmic } else { Scale::Linear },
            y_top: None,
            lines: labels.iter().zip(&self.sums).map(line).collect(),
        };
        let caption = "The mean over the periodic jobs of all primes and other variables. Past 100 values, neighbours are pooled.";
        Figure { file_name: format!("{FILE_PREFIX}{name}.svg"), caption, chart }
    }
}
