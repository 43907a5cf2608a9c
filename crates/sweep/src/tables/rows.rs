//! The rows of jobs.csv.

use padic_cf_core::Outcome;

use super::text_cell;
use crate::Experiment;
use crate::experiment::Rules;
use crate::grid::{Input, Inputs, Integer};
use crate::job::{Record, Series};
use crate::measures::Measure;

/// Formats the rows of one series.
pub(crate) struct JobRows {
    /// The cells before D and after it.
    before: String,
    after: String,
    has_counted: bool,
    has_length: bool,
}

fn has_counted(experiment: &Experiment) -> bool {
    experiment.columns.iter().any(|column| column.rules != Rules::default())
}

fn has_length(experiment: &Experiment) -> bool {
    experiment.measures.has(Measure::Lengths) || !matches!(experiment.inputs, Inputs::Radicands { .. })
}

impl JobRows {
    pub fn header(experiment: &Experiment) -> String {
        let mut columns = vec!["p,D,algorithm,max_steps,status,preperiod,period"];
        columns.extend(has_counted(experiment).then_some("counted"));
        columns.extend(has_length(experiment).then_some("length"));
        columns.extend(experiment.measures.columns().map(|column| column.0));
        columns.join(",") + "\n"
    }

    pub fn new(experiment: &Experiment, series: &Series) -> Self {
        Self {
            before: format!("{},", series.prime),
            after: format!(",{},{},", text_cell(&series.column.label), series.max_steps),
            has_counted: has_counted(experiment),
            has_length: has_length(experiment),
        }
    }

    #[inline]
    pub fn write(&self, input: &Input, record: &Record, output: &mut Vec<u8>) {
        let mut put = |text: &str| output.extend_from_slice(text.as_bytes());
        let mut digits = itoa::Buffer::new();
        put(&self.before);
        match input {
            Input::Radicand { radicand: Integer::Small(radicand), .. } => put(digits.format(*radicand)),
            Input::Radicand { radicand, .. } => put(&radicand.to_string()),
            // A bare 3/5 would turn into a date, and -sqrt(2) into a formula.
            _ => put(&text_cell(&format!("x={input}"))),
        }
        put(&self.after);
        put(record.outcome.status());
        put(",");
        if let Outcome::Periodic { preperiod, period } = record.outcome {
            put(digits.format(preperiod));
            put(",");
            put(digits.format(period));
        } else {
            put(",");
        }
        if self.has_counted {
            put(if record.is_counted { ",yes" } else { ",no" });
        }
        if self.has_length {
            put(",");
            put(if let Outcome::Finite { length } = record.outcome { digits.format(length) } else { "" });
        }
        put(&record.measured);
        put("\n");
    }
}
