//! Noticing integers of jobs.csv whose last digits a spreadsheet has made zeros.

use padic_cf_core::BigInt;

use crate::error::Result;
use crate::experiment::Experiment;
use crate::grid::Integers;
use crate::tables::{CellKind, Sheet};

/// What a spreadsheet keeps of a number.
const KEPT_DIGITS: usize = 15;

/// A column whose values the experiment fixes.
pub(super) struct LongColumn {
    index: usize,
    values: Integers,
    /// How many of its long cells end in zeros, and how many do not.
    round: u64,
    others: u64,
}

fn is_round(text: &str) -> Option<bool> {
    let tail = text.trim_start_matches('-').get(KEPT_DIGITS..).filter(|tail| !tail.is_empty());
    tail.map(|tail| tail.bytes().all(|digit| digit == b'0'))
}

impl LongColumn {
    /// Those of p, of the radicand and of each variable, if they have long values.
    pub fn all(sheet: &Sheet, experiment: &Experiment) -> Result<Vec<Self>> {
        let inputs = &experiment.inputs;
        let has_radicands = inputs.are_radicands() && inputs.places.is_none();
        let names = if has_radicands { vec!["D".into()] } else { experiment.variable_columns() };
        let variables = names.into_iter().zip(inputs.variables.iter().map(|variable| variable.values.clone()));
        let is_long =
            |values: &Integers| [values.get(0), values.last()].iter().any(|n| is_round(&n.to_string()).is_some());
        let columns =
            variables.chain([("p".into(), experiment.prime_variable().values)]).filter(|(_, values)| is_long(values));
        columns.map(|(name, values)| Ok(Self { index: sheet.column(&name)?, values, round: 0, others: 0 })).collect()
    }

    pub fn check_cell(&mut self, sheet: &Sheet) -> Result<()> {
        let cell = sheet.cell(self.index, CellKind::Integer)?;
        match is_round(&cell) {
            Some(true) if cell.parse().ok().and_then(|value: BigInt| self.values.index_of(&value)).is_none() => {
                return Err(self.error(sheet));
            }
            Some(true) => self.round += 1,
            Some(false) => self.others += 1,
            None => {}
        }
        Ok(())
    }

    /// In a range, a cut value can be another member. Then the sign is that no cell has kept its last digits.
    pub fn finish(&self, sheet: &Sheet) -> Result<()> {
        let last = self.values.len() - 1;
        let has_unround =
            [last, last.saturating_sub(1)].iter().any(|&i| is_round(&self.values.get(i).to_string()) == Some(false));
        if self.round > 0 && self.others == 0 && has_unround { Err(self.error(sheet)) } else { Ok(()) }
    }

    fn error(&self, sheet: &Sheet) -> crate::Error {
        sheet.error(
            self.index,
            &format!("the values have been cut to {KEPT_DIGITS} digits, as spreadsheets do on saving"),
        )
    }
}
