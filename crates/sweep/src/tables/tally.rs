//! The rows of counts.csv and summary.csv. All sums are of integers, so their order cannot matter.

use num_traits::ToPrimitive;
use padic_cf_core::{BigRational, Outcome, decimal};

use super::text_cell;
use crate::experiment::{Column, Experiment};
use crate::job::Record;
use crate::job::caveats::{Caveat, Caveats};
use crate::measures::valuations::Valuations;
use crate::measures::{Measure, Measured, Summary};

#[derive(Clone, Copy, Default)]
struct Sum {
    count: u64,
    total: i128,
    largest: i64,
}

impl Sum {
    #[inline]
    fn add(&mut self, other: Self) {
        *self = Self {
            count: self.count + other.count,
            total: self.total + other.total,
            largest: self.largest.max(other.largest),
        };
    }

    fn of(value: i64) -> Self {
        Self { count: 1, total: value.into(), largest: value }
    }

    /// The mean of values that were scaled by 10^places.
    fn mean(self, places: u8) -> String {
        let count = i128::from(self.count) * 10i128.pow(places.into());
        if count == 0 { String::new() } else { decimal(&BigRational::new_raw(self.total.into(), count.into()), 4) }
    }

    fn mean_and_largest(self) -> String {
        if self.count == 0 { ",".into() } else { format!("{},{}", self.mean(0), self.largest) }
    }
}

/// The sums over some jobs of one prime and one column.
#[derive(Clone, Default)]
pub(crate) struct Tally {
    pub jobs: u64,
    counted: u64,
    aperiodic: u64,
    divergent: u64,
    out_of_digits: u64,
    lengths: Sum,
    preperiods: Sum,
    periods: Sum,
    /// One for each cell of the measures.
    measured: Vec<Sum>,
    valuations: Valuations,
}

impl Tally {
    pub fn new(experiment: &Experiment) -> Self {
        Self { measured: vec![Sum::default(); experiment.measures.summed_columns().count()], ..Self::default() }
    }

    #[inline]
    pub fn add_job(&mut self, record: &Record, experiment: &Experiment) {
        self.jobs += 1;
        self.counted += u64::from(record.is_counted);
        match record.outcome {
            Outcome::Finite { length } => self.lengths.add(Sum::of(length as i64)),
            Outcome::Periodic { preperiod, period } => {
                self.preperiods.add(Sum::of(preperiod as i64));
                self.periods.add(Sum::of(period as i64));
            }
            Outcome::Aperiodic => self.aperiodic += 1,
            Outcome::Undecided => {}
        }
        self.divergent += u64::from(record.caveat == Caveat::Diverges);
        self.out_of_digits += u64::from(matches!(record.caveat, Caveat::OutOfDigits(_)));
        if self.measured.is_empty() {
            return;
        }
        let summed = record.measured.iter().zip(experiment.measures.columns());
        let summed = summed.filter(|(_, column)| !matches!(column.2, Summary::None));
        for (sum, (value, column)) in self.measured.iter_mut().zip(summed) {
            let addend = match (value, column.2) {
                (Measured::Empty | Measured::None | Measured::Flag(false) | Measured::Quotients(_), _) => None,
                (Measured::Flag(true), _) | (_, Summary::Affirmed) => Some(1),
                (Measured::Integer(n), _) => Some(*n),
                (Measured::Decimal { scaled, .. }, _) => scaled.to_i64(),
                (Measured::Valuations(valuations), _) => {
                    self.valuations.add(valuations);
                    None
                }
            };
            sum.add(addend.map(Sum::of).unwrap_or_default());
        }
    }

    pub fn add_to(&self, caveats: &mut Caveats) {
        caveats.periodic += self.periods.count;
        caveats.divergent += self.divergent;
        caveats.out_of_digits += self.out_of_digits;
    }

    pub fn add(&mut self, other: &Self) {
        self.divergent += other.divergent;
        self.out_of_digits += other.out_of_digits;
        self.jobs += other.jobs;
        self.counted += other.counted;
        self.aperiodic += other.aperiodic;
        self.lengths.add(other.lengths);
        self.preperiods.add(other.preperiods);
        self.periods.add(other.periods);
        self.valuations.add(&other.valuations);
        self.measured.iter_mut().zip(&other.measured).for_each(|(sum, other)| sum.add(*other));
    }
}

pub(crate) fn counts_header(experiment: &Experiment) -> String {
    let labels: Vec<_> = experiment.columns.iter().map(|column| text_cell(&column.label)).collect();
    format!("p,{},total\n", labels.join(","))
}

pub(crate) fn counts_row(p: u64, tallies: &[Tally], experiment: &Experiment) -> String {
    let cell =
        |(tally, column): (&Tally, &Column)| if column.takes(p) { tally.counted.to_string() } else { String::new() };
    let counts: Vec<_> = tallies.iter().zip(&experiment.columns).map(cell).collect();
    format!("{p},{},{}\n", counts.join(","), tallies.iter().map(|tally| tally.jobs).max().unwrap_or(0))
}

pub(crate) fn summary_header(experiment: &Experiment) -> String {
    let mut columns = vec!["p,algorithm,max_steps,jobs,finite,periodic,aperiodic,undecided"];
    if experiment.measures.has(Measure::Lengths) {
        columns.push("mean_length,longest_length,mean_preperiod,longest_preperiod,mean_period,longest_period");
    }
    columns.extend(experiment.measures.summed_columns().map(|column| column.1));
    columns.join(",") + "\n"
}

pub(crate) fn summary_rows(p: u64, tallies: &[Tally], experiment: &Experiment) -> String {
    let row = |(tally, column): (&Tally, &Column)| {
        let (finite, periodic) = (tally.lengths.count, tally.periods.count);
        let undecided = tally.jobs - finite - periodic - tally.aperiodic;
        let counts = [column.caps.for_prime(p), tally.jobs, finite, periodic, tally.aperiodic, undecided];
        let mut cells = vec![p.to_string(), text_cell(&column.label)];
        cells.extend(counts.map(|count| count.to_string()));
        if experiment.measures.has(Measure::Lengths) {
            cells.extend([tally.lengths, tally.preperiods, tally.periods].map(Sum::mean_and_largest));
        }
        cells.extend(tally.measured.iter().zip(experiment.measures.summed_columns()).map(
            |(sum, column)| match column.2 {
                Summary::Mean(places) => sum.mean(places),
                Summary::Affirmed | Summary::Sum => sum.total.to_string(),
                Summary::Valuations | Summary::None => tally.valuations.to_string(),
            },
        ));
        cells.join(",") + "\n"
    };
    tallies.iter().zip(&experiment.columns).filter(|(_, column)| column.takes(p)).map(row).collect()
}
