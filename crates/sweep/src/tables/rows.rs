//! The rows of jobs.csv.

use padic_cf_core::{Number, Outcome, Spelling};

use super::cells::{Decimals, Fixed, put_count, put_text};
use super::text_cell;
use crate::experiment::{Experiment, Rules};
use crate::grid::{Inputs, Point};
use crate::job::caveats::Caveat;
use crate::job::{Record, Series};
use crate::measures::{Measure, Measured};

const FIXED_COLUMNS: [&str; 7] = ["p", "D", "algorithm", "max_steps", "status", "preperiod", "period"];

/// The last columns where digits may run out: `precision` if they did, and the quotients that they determine.
pub(crate) const STOPPED_COLUMNS: [&str; 2] = ["stopped", "determined"];

/// Formats the rows of one series.
pub(crate) struct JobRows<'a> {
    inputs: &'a Inputs,
    /// The cells before D and after it.
    before: Fixed,
    after: Fixed,
    may_need_quotes: bool,
    has_counted: bool,
    has_length: bool,
    /// For each variable, and for the prime.
    decimals: Vec<Decimals>,
}

impl Experiment {
    fn has_counted(&self) -> bool {
        self.columns.iter().any(|column| column.rules != Rules::default())
    }

    fn has_length(&self) -> bool {
        self.measures.has(Measure::Lengths) || !self.inputs.are_radicands()
    }

    /// The columns of jobs.csv after the fixed ones and the variables.
    fn last_columns(&self) -> impl Iterator<Item = &str> {
        let optional = [self.has_counted().then_some("counted"), self.has_length().then_some("length")];
        let stopped = STOPPED_COLUMNS.into_iter().filter(|_| self.inputs.has_discs());
        optional.into_iter().flatten().chain(self.measures.columns().map(|column| column.0)).chain(stopped)
    }

    /// The column of each variable of a family.
    pub(crate) fn variable_columns(&self) -> Vec<String> {
        let mut taken: Vec<String> = FIXED_COLUMNS.into_iter().chain(self.last_columns()).map(Into::into).collect();
        let first = taken.len();
        for variable in self.inputs.shown_variables() {
            let mut names = std::iter::successors(Some(variable.name.clone()), |name| Some(format!("var_{name}")));
            taken.extend(names.find(|name| !taken.contains(name)));
        }
        taken.split_off(first)
    }
}

fn is_special(byte: u8) -> bool {
    matches!(byte, b',' | b';' | b'"')
}

impl<'a> JobRows<'a> {
    pub fn header(experiment: &Experiment) -> String {
        let variables = experiment.variable_columns();
        let columns =
            FIXED_COLUMNS.into_iter().chain(variables.iter().map(String::as_str)).chain(experiment.last_columns());
        columns.collect::<Vec<_>>().join(",") + "\n"
    }

    pub fn new(experiment: &'a Experiment, series: &Series) -> Self {
        let inputs = &experiment.inputs;
        Self {
            inputs,
            before: Fixed::new(format!("{},", series.prime)),
            after: Fixed::new(format!(",{},{},", text_cell(&series.column.label), series.max_steps)),
            may_need_quotes: inputs.places.is_some()
                || inputs.listed().is_some()
                || inputs.family.formula().bytes().any(is_special),
            has_counted: experiment.has_counted(),
            has_length: experiment.has_length(),
            decimals: vec![Decimals::default(); inputs.variables.len() + 1],
        }
    }

    /// A bare 3/5 would turn into a date, and -sqrt(2) into a formula.
    #[inline(always)]
    fn put_formula(&mut self, point: Point, number: &Number, output: &mut Vec<u8>) {
        if self.may_need_quotes {
            return self.put_any_formula(point, number, output);
        }
        output.extend_from_slice(b"x=");
        self.inputs.family.spell_with(
            point.values,
            number.prime(),
            #[inline(always)]
            |piece| match piece {
                Spelling::Text(text) => put_text(text, output),
                Spelling::Value(variable, value) => self.decimals[variable].put(value, output),
            },
        );
    }

    #[inline(never)]
    fn put_any_formula(&self, point: Point, number: &Number, output: &mut Vec<u8>) {
        let mut text = String::from("x=");
        self.inputs.spell_into(&mut text, point, Some(number), number.prime());
        if text.bytes().any(is_special) {
            text = text_cell(text.trim_end_matches(';'));
        }
        output.extend_from_slice(text.as_bytes());
    }

    #[inline]
    pub fn write(&mut self, point: Point, number: &Number, record: &Record, output: &mut Vec<u8>) {
        self.before.put(output);
        if self.inputs.are_radicands() && self.inputs.places.is_none() {
            self.decimals[0].put(&point.values[0], output);
        } else {
            self.put_formula(point, number, output);
        }
        self.after.put(output);
        match record.outcome {
            Outcome::Periodic { preperiod, period } => {
                output.extend_from_slice(b"periodic,");
                put_count(preperiod, output);
                output.push(b',');
                put_count(period, output);
            }
            Outcome::Finite { .. } => output.extend_from_slice(b"finite,,"),
            outcome => {
                output.extend_from_slice(outcome.status().as_bytes());
                output.extend_from_slice(b",,");
            }
        }
        for (value, decimals) in point.values[..self.inputs.shown_variables().len()].iter().zip(&mut self.decimals) {
            output.push(b',');
            decimals.put(value, output);
        }
        if self.has_counted {
            output.extend_from_slice(if record.is_counted { b",yes" } else { b",no" });
        }
        if self.has_length {
            output.push(b',');
            if let Outcome::Finite { length } = record.outcome {
                put_count(length, output);
            }
        }
        if !record.measured.is_empty() {
            Measured::write_cells(&record.measured, output);
        }
        match record.caveat {
            Caveat::OutOfDigits(determined) => {
                output.extend_from_slice(b",precision,");
                put_count(determined, output);
            }
            _ if self.inputs.has_discs() => output.extend_from_slice(b",,"),
            _ => {}
        }
        output.push(b'\n');
    }
}
