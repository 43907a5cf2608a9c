//! Optional measures of an expansion.

pub(crate) mod valuations;

use padic_cf_core::{Expansion, Notation, Outcome, Result, decimal};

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
    /// It stays the last, since its cell has commas.
    Quotients,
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
    pub const ALL: [Self; 11] = [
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

    /// The cells of the measures, each after a comma.
    pub fn take(&self, expansion: &Expansion, should_stop: &mut impl FnMut() -> bool) -> Result<String> {
        let is_whole = expansion.outcome().term_count().is_some();
        let mut cells = String::new();
        for measure in &self.chosen {
            let cell = match measure {
                Measure::Lengths => continue,
                Measure::Growth => expansion.growth(&mut *should_stop)?.map(|growth| decimal(&growth, MEAN_PLACES)),
                Measure::Exponent => expansion.exponent(self.accuracy_step, MEAN_PLACES, &mut *should_stop)?,
                Measure::Valuations => Some(Valuations(expansion.valuations(&mut *should_stop)?).to_string()),
                Measure::Quotients if expansion.term_count() <= MOST_QUOTIENTS => {
                    Some(format!("\"{}\"", expansion.display(Notation::Text)))
                }
                Measure::Quotients => {
                    Some(format!("\"{}\"", expansion.beginning(MOST_QUOTIENTS)?.display(Notation::Text)))
                }
                Measure::Accuracy => {
                    expansion.accuracy(self.accuracy_step, &mut *should_stop)?.map(|digits| digits.to_string())
                }
                Measure::RealLimit if is_whole => {
                    let limit = expansion.real_limit(REAL_PLACES, &mut *should_stop)?;
                    Some(limit.map_or("none".into(), |limit| decimal(&limit, REAL_PLACES)))
                }
                Measure::LastConvergent if expansion.outcome() == Outcome::Undecided => {
                    Some(expansion.last_convergent(REAL_PLACES, &mut *should_stop)?.unwrap_or("none".into()))
                }
                Measure::RealLimit | Measure::LastConvergent => None,
                Measure::MeanValuation => {
                    expansion.mean_valuation(&mut *should_stop)?.map(|mean| decimal(&mean, MEAN_PLACES))
                }
                Measure::Convergence => {
                    expansion.converges(&mut *should_stop)?.map(|yes| if yes { "yes" } else { "no" }.into())
                }
                Measure::UCondition => {
                    let found = expansion.u_condition(&mut *should_stop)?;
                    let first = found.first_failure.map(|failure| failure.index.to_string()).unwrap_or_default();
                    Some(format!("{},{},{},{first}", found.blocks, found.regular_blocks, found.failures))
                }
            };
            cells.push(',');
            cells.push_str(&cell.unwrap_or_default());
        }
        Ok(cells)
    }
}
