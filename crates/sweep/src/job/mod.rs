//! One job: a number, a prime and a column.

pub(crate) mod caveats;
pub(crate) mod faults;

use padic_cf_core::{Expansion, Finding, Number, Outcome, Prime, Query, Result};

use self::caveats::Caveat;
use crate::error::excerpt;
use crate::experiment::Column;
use crate::measures::{Measured, Measures};

/// All that is kept of a job.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Record {
    pub outcome: Outcome,
    /// Whether it adds to counts.csv.
    pub is_counted: bool,
    pub caveat: Caveat,
    /// One for each column of the measures.
    pub measured: Vec<Measured>,
}

/// What the jobs of one prime and one column share.
pub(crate) struct Series<'a> {
    pub prime: Prime,
    pub column: &'a Column,
    pub max_steps: u64,
    pub measures: &'a Measures,
}

impl<'a> Series<'a> {
    pub fn new(prime: &Prime, column: &'a Column, measures: &'a Measures) -> Self {
        Self { prime: prime.clone(), column, max_steps: column.caps.for_prime(prime.get()), measures }
    }

    /// One of its jobs, for people.
    pub fn describe(&self, number: &str) -> String {
        format!("{} and p = {} by {}", excerpt(number), self.prime, self.column.algorithm)
    }

    pub fn query(&self) -> Query<'_> {
        let mut query = Query::new(&self.prime, &self.column.algorithm, self.max_steps);
        query.wants_first_repeat = self.column.rules.misaligned_repeats;
        query
    }

    /// Whether the record of a finding takes more steps than its search did.
    #[inline(always)]
    pub fn needs_expansion(&self, number: &Number, outcome: Outcome) -> bool {
        self.measures.needs_expansion() || self.may_diverge(number, outcome)
    }

    #[inline(always)]
    fn may_diverge(&self, number: &Number, outcome: Outcome) -> bool {
        outcome.lengths().is_some() && self.column.algorithm.may_diverge(number.degree())
    }

    /// Applies the counting rules to a finding.
    #[inline(always)]
    pub fn bare_record(&self, number: &Number, finding: &Finding) -> Record {
        let (Column { algorithm, rules, .. }, outcome) = (self.column, finding.outcome);
        let is_misaligned = |(first, again): (u64, u64)| (again - first) % algorithm.cycle_length() as u64 != 0;
        let is_left_out = (rules.purely_periodic && matches!(outcome, Outcome::Periodic { preperiod: 0, .. }))
            || (rules.multiples_of_p && number.valuation().is_none_or(|valuation| valuation > 0))
            || finding.first_repeat.is_some_and(is_misaligned);
        let caveat = finding.determined.map_or(Caveat::None, Caveat::OutOfDigits);
        Record { outcome, is_counted: outcome.term_count().is_some() && !is_left_out, caveat, measured: Vec::new() }
    }

    /// The same, with the measures taken and a period tested for convergence.
    pub fn record(
        &self,
        number: &Number,
        finding: Finding,
        mut should_stop: &mut dyn FnMut() -> bool,
    ) -> Result<Record> {
        let mut record = self.bare_record(number, &finding);
        if self.needs_expansion(number, finding.outcome) {
            let expansion = Expansion::from_finding(number, &self.column.algorithm, self.max_steps, finding);
            if self.may_diverge(number, finding.outcome) && expansion.converges(&mut should_stop)? == Some(false) {
                record.caveat = Caveat::Diverges;
                record.is_counted &= !self.column.rules.divergent;
            }
            record.measured = self.measures.take(&expansion, &mut should_stop)?;
        }
        Ok(record)
    }

    /// Finds the caveat of a record that was stored without one.
    #[inline]
    pub fn test(&self, record: &mut Record, number: &Number, should_stop: impl FnMut() -> bool) -> Result<()> {
        let (algorithm, outcome) = (&self.column.algorithm, record.outcome);
        record.caveat = match record.caveat {
            Caveat::Untested if number.known_below().is_some() => {
                let expansion = Expansion::new(number, algorithm, self.max_steps)?;
                if expansion.is_out_of_digits() { Caveat::OutOfDigits(expansion.term_count()) } else { Caveat::None }
            }
            Caveat::Untested if self.may_diverge(number, outcome) => {
                let expansion = Expansion::from_finding(number, algorithm, self.max_steps, outcome.into());
                if expansion.converges(should_stop)? == Some(false) { Caveat::Diverges } else { Caveat::None }
            }
            Caveat::Untested => Caveat::None,
            caveat => caveat,
        };
        Ok(())
    }

    /// The record under this series' cap, if one made under another cap tells it.
    #[inline]
    pub fn adapt(&self, record: &Record, stored_cap: u64) -> Option<Record> {
        if stored_cap == self.max_steps {
            return Some(record.clone());
        }
        let outcome = self.column.algorithm.outcome_under_cap(record.outcome, stored_cap, self.max_steps)?;
        // The measures of a whole expansion do not depend on the cap. Those of a beginning do.
        if outcome.term_count().is_some() {
            return Some(record.clone());
        }
        let caveat = match record.caveat {
            Caveat::OutOfDigits(determined) if determined >= self.max_steps => Caveat::None,
            Caveat::Diverges => Caveat::None,
            caveat => caveat,
        };
        record.measured.is_empty().then(|| Record { outcome, is_counted: false, caveat, measured: Vec::new() })
    }
}
