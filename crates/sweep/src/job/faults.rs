//! The faults of released versions, and which stored work each puts in doubt.

use padic_cf_core::{Formula, Number};

use super::caveats::Caveat;
use super::{Record, Series};
use crate::experiment::{Column, Experiment};

/// Stored with all finished work. Work of a revision that is not known here is never reused.
pub(crate) const FIRST_REVISION: u32 = 1;
/// That of an experiment with a rule that versions up to 1.0.0 read as another. All others keep the first.
pub(crate) const STRICT_RULES: u32 = 2;

pub(crate) const JOBS_REDONE: &str = "version 0.1.0 could expand a quadratic irrational wrongly in Q_2, so the jobs of that kind which it stored are recomputed";
pub(crate) const SEARCH_REDONE: &str =
    "a saved search in Q_2 may go back to version 0.1.0, which could take a wrong step there, so it starts again";

pub(crate) fn misreading(label: &str) -> String {
    format!("{label}: the stored results are those of another rule, as version 1.0.0 read a product into its formula")
}

impl Column {
    fn was_misread(&self) -> bool {
        Formula::was_misread(&self.algorithm.definition())
    }

    /// Version 0.1.0 read 58 binary digits of a root that it held to 56, in a kernel that Schneider's does not use.
    fn met_fault_at_two(&self) -> bool {
        self.takes(2) && !self.algorithm.has_numerators()
    }
}

impl Experiment {
    pub(crate) fn revision(&self) -> u32 {
        if self.columns.iter().any(Column::was_misread) { STRICT_RULES } else { FIRST_REVISION }
    }

    /// Why its results may be wrong, if this version of the program made them.
    pub(crate) fn doubt_at_two(&self, version: &str) -> Option<String> {
        let has_such_jobs = self.primes[0] == 2
            && self.inputs.degrees().contains(&2)
            && self.columns.iter().any(Column::met_fault_at_two);
        (version == "0.1.0" && has_such_jobs).then(|| {
            "the results for p = 2 may be wrong, as version 0.1.0 made them, and it could expand a quadratic irrational \
             wrongly in Q_2; run the experiment again, which recomputes those jobs"
                .into()
        })
    }
}

impl Series<'_> {
    fn met_fault_at_two(&self, number: &Number) -> bool {
        self.prime.get() == 2 && number.degree() == 2 && self.column.met_fault_at_two()
    }

    /// Whether a stored record may be wrong. Only version 0.1.0 stored records with no caveat.
    #[inline]
    pub fn doubts(&self, record: &Record, number: &Number) -> bool {
        record.caveat == Caveat::Untested && self.met_fault_at_two(number)
    }

    /// The name of a saved search, which serves any cap.
    ///
    /// Its file does not tell which version wrote it, so the searches that a fault could reach have a new name.
    pub fn search_name(&self, number: &Number, spelling: &str) -> String {
        let is_renamed = self.met_fault_at_two(number) || self.column.was_misread();
        self.first_search_name(spelling) + if is_renamed { ";2" } else { "" }
    }

    /// The name under which version 0.1.0 saved this search, if that may be wrong.
    pub fn doubted_search_name(&self, number: &Number, spelling: impl FnOnce() -> String) -> Option<String> {
        self.met_fault_at_two(number).then(|| self.first_search_name(&spelling()))
    }

    fn first_search_name(&self, spelling: &str) -> String {
        format!("{};{};{spelling}", self.prime, self.column.algorithm.definition())
    }
}
