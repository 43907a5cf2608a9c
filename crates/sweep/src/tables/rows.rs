//! The rows of jobs.csv.

use num_traits::ToPrimitive;
use padic_cf_core::{BigInt, Number, Outcome, Spelling};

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
    before: String,
    after: String,
    may_need_quotes: bool,
    has_counted: bool,
    has_length: bool,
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

#[inline]
fn put_count(n: impl itoa::Integer, output: &mut Vec<u8>) {
    // Most counts have a few digits, for which a loop is faster than a call to copy them.
    itoa::Buffer::new().format(n).bytes().for_each(|digit| output.push(digit));
}

#[inline]
fn put_integer(n: &BigInt, output: &mut Vec<u8>) {
    if let Some(word) = n.to_i64() {
        put_count(word, output);
    } else if let Some(wide) = n.to_i128() {
        put_count(wide, output);
    } else {
        output.extend_from_slice(n.to_string().as_bytes());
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
            before: format!("{},", series.prime),
            after: format!(",{},{},", text_cell(&series.column.label), series.max_steps),
            may_need_quotes: inputs.places.is_some()
                || inputs.listed().is_some()
                || inputs.family.formula().bytes().any(is_special),
            has_counted: experiment.has_counted(),
            has_length: experiment.has_length(),
        }
    }

    /// A bare 3/5 would turn into a date, and -sqrt(2) into a formula.
    #[inline(always)]
    fn put_formula(&self, point: Point, number: &Number, output: &mut Vec<u8>) {
        if self.may_need_quotes {
            return self.put_any_formula(point, number, output);
        }
        output.extend_from_slice(b"x=");
        self.inputs.family.spell_with(
            point.values,
            number.prime(),
            #[inline(always)]
            |piece| match piece {
                Spelling::Text(text) => output.extend_from_slice(text.as_bytes()),
                Spelling::Value(_, value) => put_integer(value, output),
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
    pub fn write(&self, point: Point, number: &Number, record: &Record, output: &mut Vec<u8>) {
        output.extend_from_slice(self.before.as_bytes());
        if self.inputs.are_radicands() && self.inputs.places.is_none() {
            put_integer(&point.values[0], output);
        } else {
            self.put_formula(point, number, output);
        }
        output.extend_from_slice(self.after.as_bytes());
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
        for value in &point.values[..self.inputs.shown_variables().len()] {
            output.push(b',');
            put_integer(value, output);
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
