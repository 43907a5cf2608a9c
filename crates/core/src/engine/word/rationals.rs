//! Whole searches of rationals in words.

use super::WordState;
use super::interleave::{Ending, FEWEST_TOGETHER, Rules};
use super::vector::{Vector, WIDTH};
use crate::arithmetic::residues::WordResidues;
use crate::engine::course::next_position;
use crate::engine::repeat::History;
use crate::engine::state::{Ratio, WordRoot};
use crate::fraction::outcome::Outcome;

/// Searches one rational, and keeps its states.
#[inline(never)]
pub(in crate::engine) fn search_ratio(
    mut ratio: Ratio<i64>,
    history: &mut History,
    rules: &Rules<impl WordResidues>,
) -> Ending<Ratio<i64>> {
    history.start(ratio.key());
    let outcome = history.search::<Ratio<i64>>(rules.algorithm, rules.max_steps, |history, floor| {
        (ratio, _) = ratio.step(rules.residues, WordRoot::ZERO, floor)?;
        history.push(ratio.key());
        Some(())
    });
    outcome.ok_or(ratio)
}

/// Small rationals that wait to be stepped together. Their algorithm must end on every rational, so no state is kept.
pub(in crate::engine) struct Batch {
    /// Each with its index.
    waiting: [(usize, Ratio<i64>); WIDTH],
    count: usize,
}

/// Where a rational has got to: its state, and the steps that led there.
pub(in crate::engine) type Reached = (Ratio<i64>, u64);

impl Batch {
    pub fn new() -> Self {
        Self { waiting: [(0, Ratio { X: 0, Y: 0 }); WIDTH], count: 0 }
    }

    pub fn takes(rules: &Rules<impl WordResidues>) -> bool {
        rules.algorithm.finite_on_rationals && Vector::takes(rules.residues)
    }

    /// Tells whether the batch is now full.
    #[inline(always)]
    pub fn add(&mut self, index: usize, ratio: Ratio<i64>) -> bool {
        self.waiting[self.count] = (index, ratio);
        self.count += 1;
        self.count == WIDTH
    }

    /// Empties the batch. Each job comes back with its first state, and its outcome or else how far words could go.
    #[inline]
    pub fn search<A: WordResidues>(
        &mut self,
        vector: &mut Option<Box<Vector>>,
        rules: &Rules<A>,
    ) -> impl Iterator<Item = (usize, Ratio<i64>, Ending<Reached>)> {
        let (waiting, cycle) = (&self.waiting[..std::mem::take(&mut self.count)], rules.algorithm.cycle());
        let vector = (waiting.len() >= FEWEST_TOGETHER as usize).then(|| {
            let vector = Vector::for_prime(vector, rules.residues.p());
            vector.set_ratios(waiting.iter().map(|job| job.1));
            for (_, floor) in (0..rules.max_steps).zip(cycle.iter().cycle()) {
                if vector.step_ratios(floor) == 0 {
                    break;
                }
            }
            &*vector
        });
        waiting.iter().enumerate().map(move |(lane, &(index, first))| {
            let ending = match vector.and_then(|vector| vector.ratio(lane)) {
                Some((Ratio { Y: 0, .. }, length)) => Ok(Outcome::Finite { length }),
                reached => finish(reached.unwrap_or((first, 0)), rules),
            };
            (index, first, ending)
        })
    }
}

#[inline(never)]
fn finish((mut ratio, mut steps): Reached, rules: &Rules<impl WordResidues>) -> Ending<Reached> {
    let (cycle, mut position) = (rules.algorithm.cycle(), rules.algorithm.position(steps));
    while ratio.Y != 0 && steps < rules.max_steps {
        (ratio, _) = ratio.step(rules.residues, WordRoot::ZERO, cycle[position]).ok_or((ratio, steps))?;
        (steps, position) = (steps + 1, next_position(position, cycle));
    }
    Ok(if ratio.Y == 0 { Outcome::Finite { length: steps } } else { Outcome::Undecided })
}
