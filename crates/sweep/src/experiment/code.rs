//! Columns whose algorithm is code, such as a Python function. A file can only name such a column.

use padic_cf_core::{Algorithm, BigRational, CompleteQuotient, Rule};

use super::Experiment;

/// It stands for a function until the program that has the function supplies it.
struct Absent;

impl Rule for Absent {
    fn quotient(&self, _: &mut CompleteQuotient) -> padic_cf_core::Result<BigRational> {
        Err(padic_cf_core::Error::Unsupported(
            "it is a function that only its own program has; run the sweep from there",
        ))
    }
}

pub(super) fn placeholder(name: &str, functions: u64) -> padic_cf_core::Result<Algorithm> {
    Algorithm::from_rules(name, (0..functions).map(|_| Box::new(Absent) as Box<dyn Rule>).collect())
}

impl Experiment {
    /// Supplies, in order, the algorithm of each column that is written as `{ name = "mine", functions = 2 }`.
    ///
    /// Such an experiment runs on the caller's thread alone, and neither reads nor writes checkpoints.
    pub fn with_code(mut self, algorithms: impl IntoIterator<Item = Algorithm>) -> Self {
        let columns = self.columns.iter_mut().filter(|column| column.algorithm.is_code());
        columns.zip(algorithms).for_each(|(column, algorithm)| column.algorithm = algorithm);
        self
    }

    pub(crate) fn has_code(&self) -> bool {
        self.columns.iter().any(|column| column.algorithm.is_code())
    }
}
