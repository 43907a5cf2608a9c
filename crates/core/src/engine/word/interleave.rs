//! Whole searches in words, many at a time.
//!
//! One step is a long chain of dependent operations, so the processor can run several for little more than one.
//! Where [`Floats`] applies it takes most steps of all the searches at once.

use super::floats::{Floats, WIDTH};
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

/// With fewer searches left, each goes on alone.
const FEWEST_TOGETHER: u32 = 4;

/// What one stream leaves for the next.
#[derive(Default)]
pub(in crate::engine) struct Buffers {
    histories: [History; WIDTH],
    floats: Option<Box<Floats>>,
}

#[derive(Clone, Copy)]
struct Search {
    index: usize,
    start: Start,
    root: WordRoot,
    form: Form<i64>,
}

impl Search {
    #[inline(always)]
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

/// The places of the bits that are set.
#[inline(always)]
fn lanes_of(mut mask: u32) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let lane = (mask != 0).then(|| mask.trailing_zeros() as usize % WIDTH);
        mask &= mask.wrapping_sub(1);
        lane
    })
}

/// Searches every job.
pub(in crate::engine) fn search_forms(
    jobs: &mut impl Jobs,
    Buffers { histories, floats }: &mut Buffers,
    algorithm: &Algorithm,
    max_steps: u64,
    residues: &impl WordResidues,
) -> Result<()> {
    let (cycle, p) = (algorithm.cycle(), residues.p());
    let Some(first) = Search::begin(jobs, &mut histories[0], algorithm, residues)? else { return Ok(()) };
    // Each mask has a bit for each lane.
    let (mut searches, mut busy, mut free, mut fresh) = ([first; WIDTH], 1u32, (1 << WIDTH) - 2, 1u32);
    let takes_floats = Floats::takes(p, cycle);
    floats.take_if(|floats| floats.p != p);
    loop {
        for lane in lanes_of(free) {
            let Some(search) = Search::begin(jobs, &mut histories[lane], algorithm, residues)? else { break };
            (searches[lane], busy, fresh) = (search, busy | 1 << lane, fresh | 1 << lane);
        }
        if busy.count_ones() < FEWEST_TOGETHER {
            break;
        }
        let mut floats = takes_floats.then(|| &mut **floats.get_or_insert_with(|| Floats::new(p)));
        let mut stopped = 0;
        for lane in lanes_of(busy) {
            stopped |= u32::from(!histories[lane].has_room(cycle.len(), max_steps)) << lane;
        }
        if let Some(floats) = &mut floats {
            for lane in lanes_of(std::mem::take(&mut fresh)) {
                floats.set_root(lane, searches[lane].root);
                floats.set_form(lane, searches[lane].form);
            }
        }
        for &floor in cycle {
            let mut in_words = busy & !stopped;
            if let Some(floats) = &mut floats {
                floats.step(floor);
                for lane in lanes_of(std::mem::take(&mut in_words)) {
                    let Some((P, Q)) = floats.stepped(lane) else {
                        in_words |= 1 << lane;
                        continue;
                    };
                    searches[lane].form = Form { P, Q, R: searches[lane].form.Q };
                    histories[lane].push((P, Q));
                }
            }
            for lane in lanes_of(in_words) {
                stopped |= u32::from(!searches[lane].step(&mut histories[lane], floor, residues)) << lane;
                floats.iter_mut().for_each(|floats| floats.set_form(lane, searches[lane].form));
            }
        }
        free = stopped;
        for lane in lanes_of(busy & !stopped) {
            if let Some(outcome) = histories[lane].repeat::<Form<i64>>(algorithm) {
                jobs.end(searches[lane].index, &searches[lane].start, Ok(outcome), &mut histories[lane])?;
                free |= 1 << lane;
            }
        }
        finish_all(stopped, &mut searches, histories, jobs, algorithm, max_steps, residues)?;
        busy &= !free;
    }
    finish_all(busy, &mut searches, histories, jobs, algorithm, max_steps, residues)
}

fn finish_all(
    lanes: u32,
    searches: &mut [Search; WIDTH],
    histories: &mut [History; WIDTH],
    jobs: &mut impl Jobs,
    algorithm: &Algorithm,
    max_steps: u64,
    residues: &impl WordResidues,
) -> Result<()> {
    lanes_of(lanes).try_for_each(|lane| {
        let ending = searches[lane].finish(&mut histories[lane], algorithm, max_steps, residues);
        jobs.end(searches[lane].index, &searches[lane].start, ending, &mut histories[lane])
    })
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
