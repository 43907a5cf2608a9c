//! Optional measures of an expansion.

mod measured;
pub(crate) mod valuations;

use padic_cf_core::{BigRational, Expansion, Notation, Outcome, Result, decimal};

pub(crate) use self::measured::Measured;
use self::valuations::Valuations;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Measure {
    Lengths,
    Growth,
    Accuracy,
    RealLimit,
    Convergence,
    UCondition,
    MeanValuation,
    LastConvergent,
    Exponent,
    Valuations,
    Quotients,
    Stalled,
}

/// How summary.csv sums up a column of jobs.csv. Empty cells are left out.
#[derive(Clone, Copy)]
pub(crate) enum Summary {
    /// The mean, from cells with this many decimal places.
    Mean(u8),
    /// The cells that are not `no` or `none`.
    Affirmed,
    Sum,
    Valuations,
    None,
}

/// The most terms in a cell of `quotients`.
const MOST_QUOTIENTS: u64 = 200;

const MEAN_PLACES: u8 = 4;
const REAL_PLACES: u8 = 12;

impl Measure {
    pub const ALL: [Self; 12] = [
        Self::Lengths,
        Self::Growth,
        Self::Accuracy,
        Self::RealLimit,
        Self::Convergence,
        Self::UCondition,
        Self::MeanValuation,
        Self::LastConvergent,
        Self::Exponent,
        Self::Valuations,
        Self::Quotients,
        Self::Stalled,
    ];

    pub fn key(self) -> &'static str {
        match self {
            Self::Lengths => "lengths",
            Self::Growth => "growth",
            Self::Accuracy => "accuracy",
            Self::RealLimit => "real_limit",
            Self::Convergence => "convergence",
            Self::UCondition => "u_condition",
            Self::MeanValuation => "mean_valuation",
            Self::LastConvergent => "last_convergent",
            Self::Exponent => "exponent",
            Self::Valuations => "valuations",
            Self::Quotients => "quotients",
            Self::Stalled => "stalled",
        }
    }

    /// Its columns in jobs.csv, each with its column in summary.csv.
    fn columns(self) -> &'static [(&'static str, &'static str, Summary)] {
        match self {
            Self::Lengths => &[],
            Self::Growth => &[("growth", "mean_growth", Summary::Mean(MEAN_PLACES))],
            Self::Accuracy => &[("accuracy", "mean_accuracy", Summary::Mean(0))],
            Self::RealLimit => &[("real_limit", "with_real_limit", Summary::Affirmed)],
            Self::Convergence => &[("converges", "converging", Summary::Affirmed)],
            Self::MeanValuation => &[("mean_valuation", "mean_valuation", Summary::Mean(MEAN_PLACES))],
            Self::LastConvergent => &[("last_convergent", "with_last_convergent", Summary::Affirmed)],
            Self::Exponent => &[("exponent", "mean_exponent", Summary::Mean(MEAN_PLACES))],
            Self::Valuations => &[("valuations", "valuations", Summary::Valuations)],
            Self::Quotients => &[("quotients", "", Summary::None)],
            Self::Stalled => &[("stalled", "stalling", Summary::Affirmed)],
            Self::UCondition => &[
                ("u_blocks", "u_blocks", Summary::Sum),
                ("u_regular_blocks", "u_regular_blocks", Summary::Sum),
                ("u_failures", "u_failures", Summary::Sum),
                ("u_first_failure", "failing_u", Summary::Affirmed),
            ],
        }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Measures {
    /// In the order of `Measure::ALL`.
    pub chosen: Vec<Measure>,
    pub accuracy_step: u64,
}

impl Measures {
    pub fn has(&self, measure: Measure) -> bool {
        self.chosen.contains(&measure)
    }

    /// Lengths come with the outcome.
    #[inline]
    pub fn needs_expansion(&self) -> bool {
        self.chosen.last().is_some_and(|&last| last != Measure::Lengths)
    }

    pub fn columns(&self) -> impl Iterator<Item = &'static (&'static str, &'static str, Summary)> {
        self.chosen.iter().flat_map(|measure| measure.columns())
    }

    /// Those that summary.csv has too.
    pub fn summed_columns(&self) -> impl Iterator<Item = &'static (&'static str, &'static str, Summary)> {
        self.columns().filter(|column| !matches!(column.2, Summary::None))
    }

    pub fn uses_accuracy_step(&self) -> bool {
        self.has(Measure::Accuracy) || self.has(Measure::Exponent)
    }

    /// What the cells of `take` depend on.
    pub fn name(&self) -> String {
        let columns = self.columns().map(|column| column.0).collect::<Vec<_>>().join(",");
        if self.uses_accuracy_step() { format!("{columns}@{}", self.accuracy_step) } else { columns }
    }

    /// Among the values that `take` gives, the first of this measure.
    pub fn value_of<'a>(&self, measure: Measure, values: &'a [Measured]) -> Option<&'a Measured> {
        let before = &self.chosen[..self.chosen.iter().position(|&chosen| chosen == measure)?];
        values.get(before.iter().map(|measure| measure.columns().len()).sum::<usize>())
    }

    /// A value for each of the columns.
    pub fn take(&self, expansion: &Expansion, should_stop: &mut impl FnMut() -> bool) -> Result<Vec<Measured>> {
        let (is_whole, is_undecided) =
            (expansion.outcome().term_count().is_some(), expansion.outcome() == Outcome::Undecided);
        let digits = |text: String| Measured::from_digits(&text).expect("a rounded number has a decimal point");
        let mean = |value: BigRational| digits(decimal(&value, MEAN_PLACES));
        let mut values = Vec::new();
        for measure in &self.chosen {
            let should_stop = &mut *should_stop;
            let value = match measure {
                Measure::Lengths => continue,
                Measure::Growth => expansion.growth(should_stop)?.map(mean),
                Measure::Exponent => expansion.exponent(self.accuracy_step, MEAN_PLACES, should_stop)?.map(digits),
                Measure::Valuations => Some(Measured::Valuations(Valuations(expansion.valuations(should_stop)?))),
                Measure::Quotients if expansion.term_count() <= MOST_QUOTIENTS => {
                    Some(Measured::Quotients(expansion.display(Notation::Text).to_string()))
                }
                Measure::Quotients => {
                    Some(Measured::Quotients(expansion.beginning(MOST_QUOTIENTS)?.display(Notation::Text).to_string()))
                }
                Measure::Accuracy => expansion.accuracy(self.accuracy_step, should_stop)?.map(Measured::Integer),
                Measure::RealLimit if is_whole => {
                    let limit = expansion.real_limit(REAL_PLACES, should_stop)?;
                    Some(limit.map_or(Measured::None, |limit| digits(decimal(&limit, REAL_PLACES))))
                }
                Measure::LastConvergent if is_undecided => {
                    Some(expansion.last_convergent(REAL_PLACES, should_stop)?.map_or(Measured::None, digits))
                }
                Measure::Stalled if is_undecided => Some(Measured::Flag(expansion.stalled()?)),
                Measure::RealLimit | Measure::LastConvergent | Measure::Stalled => None,
                Measure::MeanValuation => expansion.mean_valuation(should_stop)?.map(mean),
                Measure::Convergence => expansion.test_convergence()?.map(Measured::Flag),
                Measure::UCondition => {
                    let found = expansion.u_condition(should_stop)?;
                    values.extend(
                        [found.blocks, found.regular_blocks, found.failures].map(|n| Measured::Integer(n as i64)),
                    );
                    found.first_failure.map(|failure| Measured::Integer(failure.index as i64))
                }
            };
            values.push(value.unwrap_or(Measured::Empty));
        }
        Ok(values)
    }
}
