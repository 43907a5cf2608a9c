//! An expansion, for the Python class of the same name to wrap.

use padic_cf_core::{BigInt, BigRational, ContinuedFraction, Notation, Number, Outcome, Steps, Term, Verdict};

use pyo3::prelude::*;

use crate::background::compute;
use crate::rule::{self, Functions, in_foreground, refusal};

/// A numerator and a denominator.
pub type Pair = (BigInt, BigInt);

/// A number as text and, if it is rational, as a pair.
pub type Value = (String, Option<Pair>);

fn value(number: &Number) -> Value {
    (format!("{number:#}"), number.to_rational().map(BigRational::into_raw))
}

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
        if self.0.algorithm().is_code() {
            return in_foreground(|| work(&self.0).map_err(refusal));
        }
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

    #[staticmethod]
    fn by_functions(number: String, p: String, functions: Functions, max_steps: String) -> PyResult<Self> {
        let algorithm = rule::algorithm(functions)?;
        let search = || {
            let (number, max_steps) = (Number::parse(&number, &p.parse()?)?, padic_cf_core::parse_steps(&max_steps)?);
            padic_cf_core::Expansion::new(&number, &algorithm, max_steps)
        };
        in_foreground(|| search().map(Self).map_err(refusal))
    }

    fn number(&self) -> Value {
        value(self.0.number())
    }

    /// That of each term.
    fn complete_quotients(&self, py: Python<'_>) -> PyResult<Vec<Value>> {
        self.compute(py, |expansion| {
            let mut steps = Steps::new(expansion.number(), expansion.algorithm())?;
            let next = |_| steps.complete_quotient().inspect(|_| drop(steps.next()));
            Ok((0..expansion.term_count()).map_while(next).map(|alpha| value(&alpha)).collect())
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
            let count = count.unwrap_or(expansion.term_count() as usize);
            // Past the cap a rule can fail, which must not pass for the end.
            if expansion.algorithm().is_rule() {
                expansion.beginning(count as u64)?;
            }
            let wanted = expansion.approximations_up_to(count as u64)?.map(|(convergent, _)| convergent);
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
            let misses_real_limit = expansion.algorithm().aims_at_value()
                && !expansion.algorithm().is_rule()
                && expansion.verify_real()? == Some(false);
            Ok(if misses_real_limit { Verdict::Mismatch } else { expansion.verify()? }.name())
        })
    }
}
