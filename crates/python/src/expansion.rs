//! An expansion, for the Python class of the same name to wrap.

use padic_cf_core::{
    Algorithm, BigInt, BigRational, ContinuedFraction, Finding, Notation, Number, Outcome, Steps, Term, Verdict,
};
use pyo3::exceptions::PyValueError;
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

#[derive(FromPyObject)]
enum Choice {
    Text(String),
    Code(Functions),
}

/// What a pickle holds: the status, the pre-period and the number of further terms; and how many terms the digits
/// determine, if they ran out.
type PlainFinding = ((String, u64, u64), Option<u64>);

fn from_plain(((status, preperiod, rest), determined): PlainFinding) -> PyResult<Finding> {
    let (finite, periodic) = (Outcome::Finite { length: rest }, Outcome::Periodic { preperiod, period: rest });
    let mut outcomes = [finite, periodic, Outcome::Aperiodic, Outcome::Undecided].into_iter();
    let outcome = outcomes.find(|outcome| outcome.status() == status);
    let mut finding =
        Finding::from(outcome.ok_or_else(|| PyValueError::new_err(format!("unknown status `{status}`")))?);
    finding.determined = determined;
    Ok(finding)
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
    /// Searches, unless it is given what an earlier search found.
    #[new]
    fn new(
        py: Python<'_>,
        number: String,
        p: String,
        algorithm: Choice,
        max_steps: String,
        finding: Option<PlainFinding>,
    ) -> PyResult<Self> {
        let finding = finding.map(from_plain).transpose()?;
        let search = move |algorithm: Algorithm| {
            let (prime, max_steps) = (p.parse()?, padic_cf_core::parse_steps(&max_steps)?);
            let number = Number::parse(&number, &prime)?;
            match finding {
                Some(finding) => Ok(padic_cf_core::Expansion::from_finding(&number, &algorithm, max_steps, finding)),
                None => padic_cf_core::Expansion::new(&number, &algorithm, max_steps),
            }
            .map(Self)
        };
        match algorithm {
            Choice::Text(text) => compute(py, move || search(text.parse()?)),
            Choice::Code(functions) => in_foreground(|| search(rule::algorithm(functions)?).map_err(refusal)),
        }
    }

    fn finding(&self) -> PlainFinding {
        let (outcome, count) = (self.0.outcome(), self.0.term_count());
        let preperiod = outcome.lengths().map_or(0, |(preperiod, _)| preperiod);
        ((outcome.status().into(), preperiod, count - preperiod), self.0.is_out_of_digits().then_some(count))
    }

    fn equals(&self, py: Python<'_>, other: &Self) -> PyResult<bool> {
        if self.finding().0 != other.finding().0 || self.0.number() != other.0.number() {
            return Ok(false);
        }
        Ok(self.0.algorithm() == other.0.algorithm() || self.terms(py)? == other.terms(py)?)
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

    /// If it has stalled, the number of its last steps that gained no digit.
    fn stall(&self, py: Python<'_>) -> PyResult<Option<u64>> {
        self.compute(py, |expansion| Ok(expansion.is_seen_to_stall()?.then(|| expansion.term_count().div_ceil(2))))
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

    fn written(&self, py: Python<'_>, form: &str, is_abridged: bool) -> PyResult<String> {
        let notation = match form {
            "document" => Notation::LatexDocument,
            "mathjax" => Notation::Latex,
            _ => Notation::Text,
        };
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
