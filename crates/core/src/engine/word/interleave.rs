//! Whole searches of quadratics in words, many at a time.
//!
//! All take a round of steps side by side, most of them in the [`Vector`]. Then each looks its new states up.

use super::vector::{Row, Vector, WIDTH};
use super::{Start, WordState};
use crate::algorithm::Algorithm;
use crate::algorithm::floor::Floor;
use crate::arithmetic::residues::WordResidues;
use crate::engine::repeat::History;
use crate::engine::state::WordRoot;
use crate::error::Result;
use crate::fraction::outcome::Outcome;
use crate::number::Form;

/// The outcome, or else the last state in the history, from which a wider or longer search can go on.
pub(in crate::engine) type Ending<S> = std::result::Result<Outcome, S>;

/// Where searches come from, and where their endings go.
pub(in crate::engine) trait Jobs {
    fn next(&mut self) -> Result<Option<(usize, Start)>>;
    fn end(&mut self, index: usize, start: &Start, ending: Ending<Form<i64>>, history: &mut History) -> Result<()>;
    /// Whether a search is better off elsewhere as soon as it has outgrown the vector.
    fn wants_growing(&self) -> bool;
}

/// With fewer searches left, each goes on alone.
pub(super) const FEWEST_TOGETHER: u32 = 5;
/// A round is as many cycles as fit this many steps, or else one.
const ROUND: usize = 8;
/// A long first state may yet shrink within this many steps.
const SETTLING_STEPS: usize = 16;

/// What one stream leaves for the next.
#[derive(Default)]
pub(in crate::engine) struct Buffers {
    histories: [History; WIDTH],
    vector: Option<Box<Vector>>,
    /// A row for each step of a round.
    keys: Vec<Row>,
}

#[derive(Clone, Copy, Default)]
struct Search {
    index: usize,
    start: Start,
    root: WordRoot,
    /// It is stale while the vector holds the state.
    form: Form<i64>,
}

impl Search {
    #[inline(always)]
    fn new((index, start): (usize, Start), digits: Option<(i64, u32)>, rules: &Rules<impl WordResidues>) -> Self {
        let (value, precision) = digits.unwrap_or_else(|| start.usual_digits(rules.residues));
        let real = start.real_root(rules.algorithm.aims_at_value());
        Self { index, start, root: WordRoot { value, precision, real }, form: start.form }
    }

    /// Tells whether the step fits.
    #[inline(never)]
    fn step(&mut self, floor: Floor, residues: &impl WordResidues) -> bool {
        loop {
            if let Some((next, _)) = self.form.step(residues, self.root, floor) {
                self.form = next;
                return true;
            }
            let known = self.root.precision;
            (self.root.value, self.root.precision) = self.start.all_digits(residues);
            if self.root.precision <= known {
                return false;
            }
        }
    }

    /// Goes on alone to the end.
    #[inline(never)]
    fn finish(&mut self, history: &mut History, jobs: &mut impl Jobs, rules: &Rules<impl WordResidues>) -> Result<()> {
        let step =
            |history: &mut History, floor| self.step(floor, rules.residues).then(|| history.push(self.form.key()));
        let outcome = history.search::<Form<i64>>(rules.algorithm, rules.max_steps, step);
        jobs.end(self.index, &self.start, outcome.ok_or(self.form), history)
    }

    /// Takes the last state of the history as its own.
    #[inline(always)]
    fn recall(&mut self, history: &History) {
        self.form = match *history.keys() {
            [.., (_, R), (P, Q)] => Form { P, Q, R },
            _ => self.start.form,
        };
    }
}

/// What all the searches of a stream share.
pub(in crate::engine) struct Rules<'a, A> {
    pub algorithm: &'a Algorithm,
    pub max_steps: u64,
    pub residues: &'a A,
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
pub(in crate::engine) fn search_forms<A: WordResidues>(
    jobs: &mut impl Jobs,
    buffers: &mut Buffers,
    rules: &Rules<A>,
) -> Result<()> {
    let mut waiting = [None; FEWEST_TOGETHER as usize];
    loop {
        waiting.iter_mut().try_for_each(|job| jobs.next().map(|next| *job = next))?;
        let has_more = waiting.iter().all(Option::is_some);
        if has_more && Vector::takes(rules.residues) {
            return search_together(waiting.into_iter().flatten(), jobs, buffers, rules);
        }
        for job in waiting.into_iter().flatten() {
            buffers.histories[0].start(job.1.form.key());
            Search::new(job, None, rules).finish(&mut buffers.histories[0], jobs, rules)?;
        }
        if !has_more {
            return Ok(());
        }
    }
}

fn search_together(
    mut first_jobs: impl Iterator<Item = (usize, Start)>,
    jobs: &mut impl Jobs,
    Buffers { histories, vector, keys }: &mut Buffers,
    rules: &Rules<impl WordResidues>,
) -> Result<()> {
    let (&Rules { algorithm, max_steps, residues }, cycle) = (rules, rules.algorithm.cycle());
    let (vector, wants_growing) = (Vector::for_prime(vector, residues.p()), jobs.wants_growing());
    keys.resize((ROUND / cycle.len()).max(1) * cycle.len(), [(0, 0); WIDTH]);
    histories.iter_mut().for_each(History::clear);
    // Each mask has a bit for each lane.
    let (mut searches, mut busy, mut lacks_digits) = ([Search::default(); WIDTH], 0u32, 0u32);
    loop {
        for lane in lanes_of(!busy) {
            let Some(job) = first_jobs.next().map_or_else(|| jobs.next(), |job| Ok(Some(job)))? else { break };
            let search = &mut searches[lane];
            *search = Search::new(job, vector.root(job.1.root), rules);
            histories[lane].start(search.form.key());
            vector.set_form(lane, search.form);
            (busy, lacks_digits) = (busy | 1 << lane, lacks_digits & !(1 << lane));
            if !vector.set_root(lane, search.root) {
                lacks_digits |= 1 << lane;
                vector.empty(lane);
            }
        }
        if busy.count_ones() < FEWEST_TOGETHER {
            break;
        }

        let (mut going, mut taken) = (busy, [keys.len(); WIDTH]);
        for (step, (row, &floor)) in keys.iter_mut().zip(cycle.iter().cycle()).enumerate() {
            for lane in lanes_of(going & !vector.step_forms(floor, row)) {
                let search = &mut searches[lane];
                search.form = vector.form(lane).unwrap_or(search.form);
                if !search.step(floor, residues) {
                    (going, taken[lane]) = (going & !(1 << lane), step);
                } else if lacks_digits & 1 << lane == 0 {
                    vector.set_form(lane, search.form);
                }
                row[lane] = search.form.key();
            }
        }

        for lane in lanes_of(busy) {
            let (search, history) = (&mut searches[lane], &mut histories[lane]);
            let new = &keys[..taken[lane].min(history.room(max_steps))];
            if let Some(outcome) = history.extend::<Form<i64>>(new.iter().map(|row| row[lane]), algorithm) {
                jobs.end(search.index, &search.start, Ok(outcome), history)?;
            } else if new.len() < keys.len() {
                search.recall(history);
                search.finish(history, jobs, rules)?;
            } else if wants_growing && vector.form(lane).is_none() && history.keys().len() > SETTLING_STEPS {
                jobs.end(search.index, &search.start, Err(search.form), history)?;
            } else {
                continue;
            }
            busy &= !(1 << lane);
        }
    }
    lanes_of(busy).try_for_each(|lane| {
        searches[lane].recall(&histories[lane]);
        searches[lane].finish(&mut histories[lane], jobs, rules)
    })
}
