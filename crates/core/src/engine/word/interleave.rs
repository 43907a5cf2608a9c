//! Two word-sized searches in step with each other.
//!
//! One step is a long chain of dependent operations, so the processor can run two for little more than one.

use crate::algorithm::Algorithm;
use crate::algorithm::floor::Floor;
use crate::engine::Tables;
use crate::engine::repeat::USUAL_ROOT_DIGITS;
use crate::engine::repeat::history::{self, History};
use crate::engine::repeat::small_root::SmallRoot;
use crate::engine::word::{self, WordForm, WordRoot};
use crate::fraction::outcome::Outcome;

/// One of the two searches.
struct Twin {
    index: usize,
    small_root: SmallRoot,
    root: WordRoot,
    form: WordForm<i64>,
    /// A step did not fit, and is left for later.
    is_stuck: bool,
}

impl Twin {
    #[inline(always)]
    fn step(&mut self, history: &mut History, floor: Floor, tables: &Tables) {
        if self.is_stuck {
            return;
        }
        match word::usual_step(tables, self.form, self.root, floor)
            .or_else(|| history::any_step(tables, self.form, self.root, floor))
        {
            Some(next) => {
                self.form = next;
                history.push(next);
            }
            None => self.is_stuck = true,
        }
    }

    /// Goes on alone.
    #[inline(never)]
    fn finish(&self, history: &mut History, tables: &Tables, algorithm: &Algorithm, max_steps: u64) -> Option<Outcome> {
        history
            .resume(tables, self.form, self.root, || self.small_root.lift(u32::MAX, tables), algorithm, max_steps)
            .ok()
    }
}

/// The outcome of each square root whose states all fit a word.
pub(crate) fn search(
    histories: &mut [History; 2],
    radicands: &[i64],
    tables: &Tables,
    algorithm: &Algorithm,
    max_steps: u64,
) -> Vec<Option<Outcome>> {
    let (mut outcomes, cycle) = (vec![None; radicands.len()], algorithm.cycle());
    let mut jobs = radicands.iter().enumerate().filter_map(|(index, &d)| Some((index, d, SmallRoot::new(d, tables)?)));
    let mut start = |history: &mut History| {
        let (index, radicand, small_root) = jobs.next()?;
        let form = WordForm { p: 0, q: 1, r: radicand };
        history.start(form);
        Some(Twin { index, small_root, root: small_root.lift(USUAL_ROOT_DIGITS, tables), form, is_stuck: false })
    };
    let mut twins = histories.each_mut().map(&mut start);
    while let [Some(first), Some(second)] = &mut twins {
        let has_room = histories.each_ref().map(|history| history.has_room(cycle.len(), max_steps));
        (first.is_stuck, second.is_stuck) = (!has_room[0], !has_room[1]);
        for &floor in cycle {
            first.step(&mut histories[0], floor, tables);
            second.step(&mut histories[1], floor, tables);
        }
        for (slot, history) in twins.iter_mut().zip(histories.iter_mut()) {
            let Some(twin) = slot else { continue };
            if twin.is_stuck {
                outcomes[twin.index] = twin.finish(history, tables, algorithm, max_steps);
            } else if let Some(outcome) = history.repeat(algorithm) {
                outcomes[twin.index] = Some(outcome);
            } else {
                continue;
            }
            *slot = start(history);
        }
    }
    for (twin, history) in twins.iter().zip(histories) {
        if let Some(twin) = twin {
            outcomes[twin.index] = twin.finish(history, tables, algorithm, max_steps);
        }
    }
    outcomes
}
