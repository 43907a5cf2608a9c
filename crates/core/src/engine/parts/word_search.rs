//! The whole search of one number in 64-bit words, with every state kept in a [`History`].

use super::history::History;
use super::start::Start;
use super::word_step::WordState;
use crate::algorithm::Algorithm;
use crate::algorithm::choice::Turn;
use crate::arithmetic::residues::{Word, WordResidues};
use crate::engine::state::{Ratio, WordRoot};
use crate::fraction::outcome::Outcome;
use crate::number::Form;

/// When a step calls for more digits of the root, it gets this many beyond.
const SPARE_DIGITS: u32 = 3;

/// What all the searches of a stream share.
pub(crate) struct Setting<'a, A> {
    pub algorithm: &'a Algorithm,
    pub cycle: &'a [Turn],
    pub max_steps: u64,
    pub residues: &'a A,
}

/// The outcome, or else the last state in the history, from which a wider or longer search can go on.
#[inline(never)]
pub(crate) fn search_ratio(
    mut ratio: Ratio<i64>,
    history: &mut History,
    setting: &Setting<impl WordResidues>,
) -> Result<Outcome, Ratio<i64>> {
    history.start(ratio.key());
    let outcome = history.search::<Ratio<i64>>(setting.algorithm, setting.max_steps, |history, position| {
        (ratio, _) = ratio.step(setting.residues, WordRoot::ZERO, &setting.cycle[position])?;
        history.push(ratio.key());
        Some(())
    });
    outcome.ok_or(ratio)
}

/// The search of a quadratic irrational.
#[derive(Clone, Copy, Default)]
pub(crate) struct FormSearch {
    /// The number's index in its stream.
    pub index: usize,
    pub start: Start,
    pub root: WordRoot,
    pub form: Form<i64>,
}

impl FormSearch {
    /// Goes to the start. `digits` are those of the root and their number, if they are at hand.
    #[inline(always)]
    pub fn begin(&mut self, digits: Option<(i64, u32)>, history: &mut History, setting: &Setting<impl WordResidues>) {
        let (value, precision) = digits.unwrap_or_else(|| self.start.usual_digits(setting.residues));
        let real = self.start.real_root(setting.algorithm.aims_at_value());
        (self.root, self.form) = (WordRoot { value, precision, real }, self.start.form);
        history.start(self.form.key());
    }

    /// Tells whether the step fits.
    #[inline]
    pub fn step(&mut self, turn: &Turn, residues: &impl WordResidues) -> bool {
        loop {
            if let Some((next, _)) = self.form.step(residues, self.root, turn) {
                self.form = next;
                return true;
            }
            let (known, Q) = (self.root.precision, self.form.Q);
            let wanted = match turn {
                Turn::Floor(_) => Q.has_room().then(|| residues.split(Q).1).filter(|&e| e >= known),
                // It may have asked for any digit.
                Turn::Formula(_) => Some(2 * known),
            };
            let Some(wanted) = wanted else { return false };
            (self.root.value, self.root.precision) = self.start.root.lift(wanted + SPARE_DIGITS, residues);
            if self.root.precision <= known {
                return false;
            }
        }
    }

    /// Goes on from the last state of the history, which is `form`, to an outcome or else as far as words go.
    #[inline(never)]
    pub fn finish(&mut self, history: &mut History, setting: &Setting<impl WordResidues>) -> Option<Outcome> {
        history.search::<Form<i64>>(setting.algorithm, setting.max_steps, |history, position| {
            self.step(&setting.cycle[position], setting.residues).then(|| history.push(self.form.key()))
        })
    }
}
