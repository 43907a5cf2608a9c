//! Whole searches of rationals in words.

use crate::arithmetic::residues::WordResidues;
use crate::engine::kernels::vector::searches::{Ending, Setting};
use crate::engine::parts::word_step::WordState;
use crate::engine::repeat::History;
use crate::engine::state::{Ratio, WordRoot};

/// Searches one rational, and keeps its states.
#[inline(never)]
pub(crate) fn search_ratio(
    mut ratio: Ratio<i64>,
    history: &mut History,
    setting: &Setting<impl WordResidues>,
) -> Ending<Ratio<i64>> {
    history.start(ratio.key());
    let outcome = history.search::<Ratio<i64>>(setting.algorithm, setting.max_steps, |history, floor| {
        (ratio, _) = ratio.step(setting.residues, WordRoot::ZERO, floor)?;
        history.push(ratio.key());
        Some(())
    });
    outcome.ok_or(ratio)
}
