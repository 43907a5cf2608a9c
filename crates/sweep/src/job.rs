//! One job: a number, a prime and a column.

use padic_cf_core::{Expansion, Number, Outcome, Prime, Result, Searcher, Steps};

use crate::experiment::{Column, Rules};
use crate::grid::{Family, Subject};
use crate::measures::Measures;

/// Part of every series' name. Raise it when a fault is fixed, so that no stale answer is reused.
const REVISION: u32 = 1;

/// All that is kept of a job.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Record {
    pub outcome: Outcome,
    /// Whether it adds to counts.csv.
    pub is_counted: bool,
    /// The cells of the measures, each after a comma.
    pub measured: String,
}

/// What the jobs of one prime and one column share.
pub(crate) struct Series<'a> {
    pub prime: Prime,
    pub column: &'a Column,
    pub max_steps: u64,
    measures: &'a Measures,
}

impl<'a> Series<'a> {
    pub fn new(prime: &Prime, column: &'a Column, measures: &'a Measures) -> Self {
        Self { prime: prime.clone(), column, max_steps: column.caps.for_prime(prime.get()), measures }
    }

    /// Everything but the input's key that a record depends on, spelt out: reuse rests on no hash.
    pub fn name(&self, family: &Family) -> String {
        let Self { prime, column, max_steps, measures } = self;
        let rules = column.rules.keys().collect::<Vec<_>>().join(",");
        format!("{REVISION};{prime};{};{max_steps};{rules};{};{family}", column.algorithm.definition(), measures.name())
    }

    /// How many square roots to screen at a time, if that helps.
    pub fn batch_size(&self) -> Option<usize> {
        Searcher::batch_size(&self.prime, &self.column.algorithm).filter(|_| !self.measures.needs_expansion())
    }

    /// `screened` is the outcome, if it is known already.
    #[inline]
    pub fn compute(
        &self,
        subject: &Subject,
        screened: Option<Outcome>,
        searcher: &mut Searcher,
        mut should_stop: impl FnMut() -> bool,
    ) -> Result<Record> {
        let Self { prime, column, max_steps, measures } = self;
        let root;
        let number = match subject {
            Subject::Number(number) => number,
            Subject::SmallRoot(radicand) => {
                if !measures.needs_expansion() {
                    let search = || {
                        searcher.square_root_outcome(*radicand, prime, &column.algorithm, *max_steps, &mut should_stop)
                    };
                    let outcome =
                        screened.map(|outcome| Ok(Some(outcome))).unwrap_or_else(search)?.expect("a subject is a job");
                    let is_counted =
                        counts(column.rules, outcome, || radicand.unsigned_abs().is_multiple_of(prime.get()));
                    if !(is_counted && column.rules.misaligned_repeats) {
                        return Ok(Record { outcome, is_counted, measured: String::new() });
                    }
                }
                root = Number::square_root((*radicand).into(), prime)?;
                &root
            }
        };
        let expansion = Expansion::search(searcher, number, &column.algorithm, *max_steps, &mut should_stop)?;
        let outcome = expansion.outcome();
        let mut is_counted = counts(column.rules, outcome, || number.valuation().is_none_or(|valuation| valuation > 0));
        if is_counted && column.rules.misaligned_repeats && outcome.lengths().is_some() {
            let repeat = Steps::new(number, &column.algorithm)?.first_repeated_value(*max_steps, &mut should_stop)?;
            is_counted =
                repeat.is_some_and(|(first, again)| (again - first) % column.algorithm.cycle().len() as u64 == 0);
        }
        Ok(Record { outcome, is_counted, measured: measures.take(&expansion, &mut should_stop)? })
    }
}

fn counts(rules: Rules, outcome: Outcome, is_multiple_of_p: impl FnOnce() -> bool) -> bool {
    let is_pure = matches!(outcome, Outcome::Periodic { preperiod: 0, .. });
    outcome.term_count().is_some()
        && !(rules.purely_periodic && is_pure)
        && !(rules.multiples_of_p && is_multiple_of_p())
}
