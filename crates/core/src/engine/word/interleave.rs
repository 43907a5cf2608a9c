//! Whole searches in words, two at a time.
//!
//! One step is a long chain of dependent operations, so the processor can run two for little more than one.

use super::{Start, WordState};
use crate::algorithm::Algorithm;
use crate::algorithm::floor::Floor;
use crate::arithmetic::residues::WordResidues;
use crate::engine::repeat::History;
use crate::engine::state::{Ratio, WordRoot};
use crate::error::Result;
use crate::fraction::outcome::Outcome;
use crate::number::Form;

/// The outcome, or else the last state in the history, from which a wider or longer search can go on.
pub(in crate::engine) type Ending<S> = std::result::Result<Outcome, S>;

/// Where searches come from, and where their endings go.
pub(in crate::engine) trait Jobs {
    fn next(&mut self) -> Result<Option<(usize, Start)>>;
    fn end(&mut self, index: usize, start: &Start, ending: Ending<Form<i64>>, history: &mut History) -> Result<()>;
}

struct Search {
    index: usize,
    start: Start,
    root: WordRoot,
    form: Form<i64>,
}

impl Search {
    #[inline]
    fn begin(
        jobs: &mut impl Jobs,
        history: &mut History,
        algorithm: &Algorithm,
        residues: &impl WordResidues,
    ) -> Result<Option<Self>> {
        Ok(jobs.next()?.map(|(index, start)| {
            history.start(start.form.key());
            Self { index, start, root: start.usual_root(algorithm.aims_at_value(), residues), form: start.form }
        }))
    }

    /// Tells whether the step fits.
    #[inline(always)]
    fn step(&mut self, history: &mut History, floor: Floor, residues: &impl WordResidues) -> bool {
        self.form = match self.form.step(residues, self.root, floor) {
            Some((next, _)) => next,
            None => match self.step_with_full_root(floor, residues) {
                Some(next) => next,
                None => return false,
            },
        };
        history.push(self.form.key());
        true
    }

    #[cold]
    #[inline(never)]
    fn step_with_full_root(&mut self, floor: Floor, residues: &impl WordResidues) -> Option<Form<i64>> {
        self.root = self.start.full_root(self.root, residues);
        self.form.step(residues, self.root, floor).map(|(next, _)| next)
    }

    /// Goes on alone.
    #[inline(never)]
    fn finish(
        &mut self,
        history: &mut History,
        algorithm: &Algorithm,
        max_steps: u64,
        residues: &impl WordResidues,
    ) -> Ending<Form<i64>> {
        let step = |history: &mut History, floor| self.step(history, floor, residues);
        history.search::<Form<i64>>(algorithm, max_steps, step).ok_or(self.form)
    }
}

/// Searches every job.
pub(in crate::engine) fn search_forms(
    jobs: &mut impl Jobs,
    histories: &mut [History; 2],
    algorithm: &Algorithm,
    max_steps: u64,
    residues: &impl WordResidues,
) -> Result<()> {
    let cycle = algorithm.cycle();
    let mut searches = [None, None];
    for (search, history) in searches.iter_mut().zip(histories.iter_mut()) {
        *search = Search::begin(jobs, history, algorithm, residues)?;
    }
    while let [Some(first), Some(second)] = &mut searches {
        let mut goes_on = histories.each_ref().map(|history| history.has_room(cycle.len(), max_steps));
        for &floor in cycle {
            goes_on[0] = goes_on[0] && first.step(&mut histories[0], floor, residues);
            goes_on[1] = goes_on[1] && second.step(&mut histories[1], floor, residues);
        }
        for ((slot, history), goes_on) in searches.iter_mut().zip(histories.iter_mut()).zip(goes_on) {
            let Some(search) = slot else { continue };
            let ending = match goes_on {
                true => match history.repeat::<Form<i64>>(algorithm) {
                    Some(outcome) => Ok(outcome),
                    None => continue,
                },
                false => search.finish(history, algorithm, max_steps, residues),
            };
            jobs.end(search.index, &search.start, ending, history)?;
            *slot = Search::begin(jobs, history, algorithm, residues)?;
        }
    }
    for (search, history) in searches.iter_mut().zip(histories) {
        if let Some(search) = search {
            let ending = search.finish(history, algorithm, max_steps, residues);
            jobs.end(search.index, &search.start, ending, history)?;
        }
    }
    Ok(())
}

/// Searches one rational. These are too short to gain from a partner.
#[inline]
pub(in crate::engine) fn search_ratio(
    mut ratio: Ratio<i64>,
    history: &mut History,
    algorithm: &Algorithm,
    max_steps: u64,
    residues: &impl WordResidues,
) -> Ending<Ratio<i64>> {
    history.start(ratio.key());
    let outcome = history.search::<Ratio<i64>>(algorithm, max_steps, |history, floor| {
        let Some((next, _)) = ratio.step(residues, WordRoot::ZERO, floor) else { return false };
        ratio = next;
        history.push(next.key());
        true
    });
    outcome.ok_or(ratio)
}
