//! An expansion, for the Python class of the same name to wrap.

use padic_cf_core::{BigInt, BigRational, ContinuedFraction, Notation, Number, Outcome, Term, Terms, Verdict};

use pyo3::prelude::*;

use crate::background::compute;

/// A numerator and a denominator.
pub type Pair = (BigInt, BigInt);

/// The terms that a notebook shows.
const SHOWN_TERMS: u64 = 200;

#[pyclass(frozen, module = "padic_cf._native")]
pub struct Expansion(padic_cf_core::Expansion);

impl Expansion {
    fn compute<T: Send + 'static>(
        &self,
        py: Python<'_>,
        work: impl FnOnce(&padic_cf_core::Expansion) -> padic_cf_core::Result<T> + Send + 'static,
    ) -> PyResult<T> {
        let expansion = self.0.clone();
        compute(py, move || work(&expansion))
    }
}

#[pymethods]
impl Expansion {
    #[new]
    fn new(py: Python<'_>, number: String, p: String, algorithm: String, max_steps: String) -> PyResult<Self> {
        compute(py, move || {
            let (prime, algorithm, max_steps) =
                (p.parse()?, algorithm.parse()?, padic_cf_core::parse_steps(&max_steps)?);
            let number = Number::parse(&number, &prime)?;
            padic_cf_core::Expansion::new(&number, &algorithm, max_steps).map(Self)
        })
    }

    /// p, the algorithm, the cap, the status, the lengths if periodic, and the outcome in words.
    fn summary(&self) -> (u64, String, u64, &'static str, Option<(u64, u64)>, String) {
        let (expansion, outcome) = (&self.0, self.0.outcome());
        let (p, algorithm) = (expansion.number().prime().get(), expansion.algorithm().to_string());
        (p, algorithm, expansion.max_steps(), outcome.status(), outcome.lengths(), outcome.to_string())
    }

    fn is_out_of_digits(&self) -> bool {
        self.0.is_out_of_digits()
    }

    fn converges(&self, py: Python<'_>) -> PyResult<Option<bool>> {
        self.compute(py, |expansion| expansion.converges(|| false))
    }

    /// Each quotient, with the partial numerator below it.
    fn terms(&self, py: Python<'_>) -> PyResult<Vec<(Pair, BigInt)>> {
        self.compute(py, |expansion| {
            let terms = expansion.terms();
            Ok(terms.map(|Term { quotient, numerator }| (quotient.into_raw(), numerator)).collect())
        })
    }

    fn convergents(&self, py: Python<'_>, count: Option<usize>) -> PyResult<Vec<Option<Pair>>> {
        self.compute(py, move |expansion| {
            let convergents = Terms::new(expansion.number(), expansion.algorithm())?.convergents();
            let wanted = convergents.take(count.unwrap_or(expansion.term_count() as usize));
            Ok(wanted.map(|convergent| convergent.value().map(BigRational::into_raw)).collect())
        })
    }

    fn written(&self, py: Python<'_>, as_latex: bool, is_abridged: bool) -> PyResult<String> {
        let notation = if as_latex { Notation::Latex } else { Notation::Text };
        self.compute(py, move |expansion| {
            let is_cut = is_abridged && expansion.term_count() > SHOWN_TERMS;
            let (count, outcome) =
                if is_cut { (SHOWN_TERMS, Outcome::Undecided) } else { (u64::MAX, expansion.outcome()) };
            let terms = expansion.terms().zip(0..count).map(|(term, _)| term);
            Ok(ContinuedFraction::from_outcome(terms.collect(), outcome).display(notation).to_string())
        })
    }

    fn verify(&self, py: Python<'_>) -> PyResult<&'static str> {
        self.compute(py, |expansion| {
            let misses_real_limit = expansion.algorithm().aims_at_value() && expansion.verify_real()? == Some(false);
            Ok(if misses_real_limit { Verdict::Mismatch } else { expansion.verify()? }.name())
        })
    }
}
