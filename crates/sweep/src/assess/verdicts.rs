//! What the records of the jobs show of each property.

use std::collections::BTreeMap;

use padic_cf_core::{BigInt, BigRational, Number, Outcome};

use super::Kind;
use crate::job::Record;
use crate::measures::{Measure, Measured, Measures};

/// What is asked of an algorithm.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Property {
    /// A rational fails by having a period.
    Finiteness,
    /// A number fails by having a period that does not converge.
    Convergence,
    /// A quadratic fails by being proved aperiodic.
    Periodicity,
}

/// A number, after what orders examples: its height, then the length of its text, then its sign.
type Example = (BigInt, usize, bool, String);

/// How some numbers have fared.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Tried {
    /// All of them.
    pub tried: u64,
    /// Those that are proved to fail.
    pub failed: u64,
    /// Those of which the cap proved nothing.
    pub undecided: u64,
    /// For convergence, the undecided ones that gained no digit in the second half of their steps.
    /// The other undecided ones are still gaining digits.
    pub stalled: u64,
    periodic: u64,
    sum_of_periods: u64,
    /// Of the failed, the undecided and the stalled.
    least: [Option<Example>; 3],
}

impl Tried {
    /// The failure of least height, as `expand` reads it.
    pub fn example(&self) -> Option<&str> {
        self.least(0)
    }

    /// The undecided number of least height.
    pub fn undecided_example(&self) -> Option<&str> {
        self.least(1)
    }

    /// The stalled number of least height.
    pub fn stalled_example(&self) -> Option<&str> {
        self.least(2)
    }

    /// The mean period of those that have one, whether or not it converges.
    pub fn mean_period(&self) -> Option<BigRational> {
        (self.periodic > 0).then(|| BigRational::new(self.sum_of_periods.into(), self.periodic.into()))
    }

    fn least(&self, index: usize) -> Option<&str> {
        self.least[index].as_ref().map(|example| example.3.as_str())
    }

    fn one(number: &Number, outcome: Outcome, findings: [bool; 3]) -> Self {
        let example = || {
            let text = format!("{number:#}");
            (number.height().unwrap_or_default(), text.len(), text.contains('-'), text)
        };
        let ([failed, undecided, stalled], period) =
            (findings.map(u64::from), outcome.lengths().map(|lengths| lengths.1));
        let (periodic, sum_of_periods) = (period.is_some().into(), period.unwrap_or(0));
        Self {
            tried: 1,
            failed,
            undecided,
            stalled,
            periodic,
            sum_of_periods,
            least: findings.map(|holds| holds.then(example)),
        }
    }

    fn add(&mut self, other: &Self) {
        self.tried += other.tried;
        self.failed += other.failed;
        self.undecided += other.undecided;
        self.stalled += other.stalled;
        self.periodic += other.periodic;
        self.sum_of_periods += other.sum_of_periods;
        for (ours, theirs) in self.least.iter_mut().zip(&other.least) {
            *ours = [ours.take(), theirs.clone()].into_iter().flatten().min();
        }
    }
}

/// What an [`Assessment`](super::Assessment) has found.
#[derive(Clone, Debug, Default)]
pub struct Verdicts(BTreeMap<(u64, usize, Property, Kind), Tried>);

impl Verdicts {
    /// For a prime and the algorithm with this index, over some kinds of number.
    pub fn get(&self, p: u64, algorithm: usize, property: Property, kinds: &[Kind]) -> Tried {
        let mut sum = Tried::default();
        kinds.iter().filter_map(|&kind| self.0.get(&(p, algorithm, property, kind))).for_each(|tried| sum.add(tried));
        sum
    }

    pub(super) fn add(&mut self, kind: Kind, algorithm: usize, number: &Number, record: &Record, measures: &Measures) {
        // A reducible cubic has roots of lower degree, which the other experiments try.
        if number.degree() != kind.degree() {
            return;
        }
        let flag = |measure| match measures.value_of(measure, &record.measured) {
            Some(Measured::Flag(flag)) => Some(*flag),
            _ => None,
        };
        let (converges, has_stalled) = (flag(Measure::Convergence), flag(Measure::Stalled) == Some(true));
        let (outcome, is_undecided) = (record.outcome, record.outcome == Outcome::Undecided);
        let findings = [
            (Property::Finiteness, kind.degree() == 1, [outcome.lengths().is_some(), is_undecided, false]),
            (Property::Convergence, true, [converges == Some(false), converges.is_none(), has_stalled]),
            (Property::Periodicity, kind.degree() == 2, [outcome == Outcome::Aperiodic, is_undecided, false]),
        ];
        for (property, _, findings) in findings.into_iter().filter(|(_, applies, _)| *applies) {
            let key = (number.prime().get(), algorithm, property, kind);
            self.0.entry(key).or_default().add(&Tried::one(number, outcome, findings));
        }
    }
}
