//! Whole searches of quadratics in words, many at a time.
//!
//! Each lane of the [`Vector`] holds one search, and takes the next number when that ends. A step that the vector declines
//! is taken in 64-bit words. The states of a search, each as its key (P, Q), are first written to the [`Recent`] rows. They
//! are copied to its [`History`] only if the search is long, or leaves the vector.

use super::recent::Recent;
use super::{Vector, WIDTH, ones};
use crate::algorithm::Algorithm;
use crate::algorithm::floor::Floor;
use crate::arithmetic::residues::{Word, WordResidues};
use crate::engine::dispatch::Kernel;
use crate::engine::parts::start::Start;
use crate::engine::parts::word_step::WordState;
use crate::engine::repeat::{History, least_lengths};
use crate::engine::state::WordRoot;
use crate::error::Result;
use crate::fraction::outcome::Outcome;
use crate::number::Form;

/// The outcome, or else the last state in the history, from which a wider or longer search can go on.
pub(crate) type Ending<S> = std::result::Result<Outcome, S>;

/// Where searches come from, and where their endings go.
pub(crate) trait Jobs {
    /// Writes the next start, and gives its index.
    fn next(&mut self, start: &mut Start) -> Result<Option<usize>>;
    fn end(&mut self, index: usize, start: &Start, ending: Ending<Form<i64>>, history: &mut History) -> Result<()>;
    /// Ends a search that has taken this many steps, with no history.
    fn settle(&mut self, index: usize, outcome: Outcome, steps: usize) -> Result<()>;
    /// Whether even a settled search must end with its history.
    fn wants_history(&self) -> bool;
    /// Whether a search is better off elsewhere as soon as it has outgrown the vector.
    fn wants_growing(&self) -> bool;
}

/// With fewer searches left, each goes on alone.
pub(crate) const FEWEST_TOGETHER: u32 = 5;
/// Long searches move their keys after as many cycles as fit this many steps, or else after each.
const STEPS_BETWEEN_MOVES: usize = 64;
/// When a valuation calls for more digits of the root, it gets this many beyond.
const SPARE_DIGITS: u32 = 3;
/// A long first state may yet shrink within this many steps.
const SETTLING_STEPS: usize = 16;

/// What one stream leaves for the next.
#[derive(Default)]
pub(crate) struct Buffers {
    /// For a search that goes on alone, and for each lane.
    alone: History,
    histories: [History; WIDTH],
    vector: Option<Box<Vector>>,
    recent: Recent,
}

#[derive(Clone, Copy, Default)]
struct Search {
    index: usize,
    start: Start,
    root: WordRoot,
    /// It is stale while the vector holds the state.
    form: Form<i64>,
    /// Whether the root has the digits that the vector needs.
    has_digits: bool,
    /// The first row that is not in its history.
    first_row: usize,
}

impl Search {
    /// Tells whether there was another job.
    #[inline(always)]
    fn take(&mut self, jobs: &mut impl Jobs) -> Result<bool> {
        Ok(jobs.next(&mut self.start)?.map(|index| self.index = index).is_some())
    }

    #[inline(always)]
    fn begin(&mut self, digits: Option<(i64, u32)>, history: &mut History, setting: &Setting<impl WordResidues>) {
        let (value, precision) = digits.unwrap_or_else(|| self.start.usual_digits(setting.residues));
        let real = self.start.real_root(setting.algorithm.aims_at_value());
        (self.root, self.form) = (WordRoot { value, precision, real }, self.start.form);
        history.start(self.form.key());
    }

    /// Brings the history up to the last finished row.
    #[inline(never)]
    fn log(&mut self, lane: usize, recent: &Recent, history: &mut History) {
        let rows = std::mem::replace(&mut self.first_row, recent.count)..recent.count;
        history.extend(rows.map(|row| recent.key(row, lane % WIDTH)));
    }

    /// The outcome and the steps taken, if the state is that of a reference whose hash it has matched.
    #[inline(always)]
    fn look_back(
        &self,
        lane: usize,
        (vector, recent): (&Vector, &Recent),
        history: &History,
        algorithm: &Algorithm,
    ) -> Option<(Outcome, usize)> {
        let (logged, lane) = (history.keys(), lane % WIDTH);
        // The row that step 0 would have.
        let origin = self.first_row.wrapping_sub(logged.len());
        let key = |step| match logged.get(step) {
            Some(&key) => key,
            None => recent.key(origin.wrapping_add(step), lane),
        };
        let last = recent.count.wrapping_sub(origin) - 1;
        for earlier in vector.matching_cycles(lane).map(|cycle_count| cycle_count * algorithm.cycle().len()) {
            if key(earlier) == key(last) {
                return Some((least_lengths::<Form<i64>>(key, earlier, last, algorithm), last));
            }
        }
        None
    }

    /// Tells whether the step fits.
    #[inline(never)]
    fn step(&mut self, floor: Floor, residues: &impl WordResidues) -> bool {
        loop {
            if let Some((next, _)) = self.form.step(residues, self.root, floor) {
                self.form = next;
                return true;
            }
            let (known, Q) = (self.root.precision, self.form.Q);
            let Some(e) = Q.has_room().then(|| residues.split(Q).1).filter(|&e| e >= known) else { return false };
            (self.root.value, self.root.precision) = self.start.root.lift(e + SPARE_DIGITS, residues);
            if self.root.precision <= known {
                return false;
            }
        }
    }

    /// Goes on alone to the end.
    #[inline(never)]
    fn finish(
        &mut self,
        history: &mut History,
        jobs: &mut impl Jobs,
        setting: &Setting<impl WordResidues>,
    ) -> Result<()> {
        let step =
            |history: &mut History, floor| self.step(floor, setting.residues).then(|| history.push(self.form.key()));
        let outcome = history.search::<Form<i64>>(setting.algorithm, setting.max_steps, step);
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
pub(crate) struct Setting<'a, A> {
    pub algorithm: &'a Algorithm,
    pub max_steps: u64,
    pub residues: &'a A,
    pub has_vector: bool,
}

/// Searches every job.
pub(crate) fn search_forms<A: WordResidues>(
    jobs: &mut impl Jobs,
    buffers: &mut Buffers,
    setting: &Setting<A>,
) -> Result<()> {
    let mut first = [Search::default(); FEWEST_TOGETHER as usize];
    let last_cycle = History::most_steps(setting.max_steps) / setting.algorithm.cycle().len();
    loop {
        let mut count = 0;
        while count < first.len() && first[count].take(jobs)? {
            count += 1;
        }
        if count == first.len() && last_cycle > 0 && setting.has_vector {
            Kernel::Vector.note_use(true);
            return search_together(&first, last_cycle as i32, jobs, buffers, setting);
        }
        for search in &mut first[..count] {
            search.begin(None, &mut buffers.alone, setting);
            search.finish(&mut buffers.alone, jobs, setting)?;
        }
        if count < first.len() {
            return Ok(());
        }
    }
}

/// Each search may take `last_cycle` cycles.
fn search_together(
    first: &[Search],
    last_cycle: i32,
    jobs: &mut impl Jobs,
    Buffers { histories, vector, recent, .. }: &mut Buffers,
    setting: &Setting<impl WordResidues>,
) -> Result<()> {
    let (&Setting { algorithm, residues, .. }, cycle) = (setting, setting.algorithm.cycle());
    let vector = Vector::for_prime(vector, residues.p());
    let (wants_history, wants_growing) = (jobs.wants_history(), jobs.wants_growing());
    let between_moves = (STEPS_BETWEEN_MOVES / cycle.len()).max(1) * cycle.len();
    recent.reset(2 * between_moves);
    let (mut searches, mut next_move) = ([Search::default(); WIDTH], between_moves);
    searches[..first.len()].copy_from_slice(first);
    // Each mask has a bit for each lane.
    let (mut busy, mut is_taken) = (0u32, (1u32 << first.len()) - 1);
    loop {
        for lane in ones(!busy) {
            let search = &mut searches[lane];
            if is_taken & 1 << lane == 0 && !search.take(jobs)? {
                break;
            }
            search.begin(vector.root(search.start.root), &mut histories[lane], setting);
            (search.has_digits, search.first_row) = (vector.start(lane, search.root), recent.count);
            vector.set_form(lane, search.form, search.has_digits);
            busy |= 1 << lane;
        }
        if busy.count_ones() < FEWEST_TOGETHER {
            break;
        }
        is_taken = 0;

        for floor in cycle {
            for lane in ones(busy & !vector.step_forms(floor, recent.next_row())) {
                let (search, history) = (&mut searches[lane], &mut histories[lane]);
                search.form = vector.form_before(lane).unwrap_or(search.form);
                let has_moved = search.step(*floor, residues);
                if has_moved && vector.set_form(lane, search.form, search.has_digits) {
                    let [P, Q] = recent.next_row();
                    (P[lane], Q[lane]) = (search.form.P as i32, search.form.Q as i32);
                    continue;
                }
                search.log(lane, recent, history);
                if has_moved {
                    history.push(search.form.key());
                    search.first_row += 1;
                }
                if !has_moved || (wants_growing && history.keys().len() > SETTLING_STEPS) {
                    jobs.end(search.index, &search.start, Err(search.form), history)?;
                    busy &= !(1 << lane);
                }
            }
            recent.count += 1;
        }

        let notice = vector.end_cycle(last_cycle);
        for lane in ones(busy & (notice.may_repeat | notice.is_at_cap)) {
            let (search, history) = (&mut searches[lane], &mut histories[lane]);
            if notice.is_at_cap & 1 << lane != 0 {
                search.log(lane, recent, history);
                search.recall(history);
                search.finish(history, jobs, setting)?;
            } else {
                let Some((outcome, steps)) = search.look_back(lane, (vector, recent), history, algorithm) else {
                    continue;
                };
                if wants_history {
                    search.log(lane, recent, history);
                    jobs.end(search.index, &search.start, Ok(outcome), history)?;
                } else {
                    jobs.settle(search.index, outcome, steps)?;
                }
            }
            busy &= !(1 << lane);
        }
        if recent.count == next_move {
            next_move += between_moves;
            for lane in ones(busy) {
                // One that has begun to move its keys goes on doing so while they are in the nearest cache.
                if next_move - searches[lane].first_row > recent.capacity() || histories[lane].keys().len() > 1 {
                    searches[lane].log(lane, recent, &mut histories[lane]);
                }
            }
        }
    }
    ones(busy).try_for_each(|lane| {
        let search = &mut searches[lane];
        search.log(lane, recent, &mut histories[lane]);
        search.recall(&histories[lane]);
        search.finish(&mut histories[lane], jobs, setting)
    })
}
