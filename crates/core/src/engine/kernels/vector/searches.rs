//! Whole searches of quadratics in words, many at a time.
//!
//! Each lane of the [`Vector`] holds one search. A step that the vector declines is taken in 64-bit words. The states of a
//! search, each as its key (P, Q), are first written to the [`Recent`] rows. They are copied to its [`History`] only if the
//! search is long, or leaves the vector.

use super::recent::Recent;
use super::{Vector, WIDTH, ones};
use crate::algorithm::Algorithm;
use crate::algorithm::floor::Floor;
use crate::arithmetic::residues::WordResidues;
use crate::engine::parts::history::{History, least_lengths};
use crate::engine::parts::start::Start;
use crate::engine::parts::word_search::{FormSearch, Setting};
use crate::engine::parts::word_step::WordState;
use crate::fraction::outcome::Outcome;
use crate::number::Form;

/// Long searches move their keys after as many cycles as fit this many steps, or else after each.
const STEPS_BETWEEN_MOVES: usize = 64;

/// Why a search has left its lane.
#[derive(Clone, Copy, Default)]
pub(crate) enum Exit {
    /// It has found its period in this many steps. Its history is whole only if [`Wishes::history`] says so.
    Periodic(Outcome, usize),
    /// Its state is too long.
    Outgrown,
    /// It is near its cap, or the vector has stopped, so it must go on alone.
    #[default]
    Unfinished,
}

/// What the caller wants of the searches of one stream.
#[derive(Clone, Copy, Default)]
pub(crate) struct Wishes {
    /// Whether even a search that has found its period must leave with its history.
    pub history: bool,
    /// Whether a search is to leave when it outgrows the vector, and not only when it outgrows 64 bits.
    pub early_exit: bool,
}

#[derive(Default)]
pub(crate) struct Lane {
    /// Its form is stale while the vector holds the state.
    pub search: FormSearch,
    pub history: History,
    pub exit: Exit,
    /// Whether the root has the digits that the vector needs.
    has_digits: bool,
    /// The first row that is not in the history.
    first_row: usize,
}

/// Each mask here has a bit for each lane.
#[derive(Default)]
pub(crate) struct Searches {
    pub lanes: [Lane; WIDTH],
    /// The lanes that hold a search, and those of them that have not begun.
    busy: u32,
    fresh: u32,
    /// It is made when the first step is taken.
    vector: Option<Box<Vector>>,
    recent: Recent,
    wishes: Wishes,
    /// The whole cycles that a search may take here.
    last_cycle: i32,
    between_moves: usize,
    next_move: usize,
    /// The lanes that the vector itself has moved.
    pub moved: u32,
}

impl Searches {
    /// Empties the lanes for a new stream, and tells whether its cap allows a whole cycle.
    pub fn reset(&mut self, cycle_length: usize, max_steps: u64, wishes: Wishes) -> bool {
        let between_moves = (STEPS_BETWEEN_MOVES / cycle_length).max(1) * cycle_length;
        (self.busy, self.fresh, self.moved, self.recent.count, self.wishes) = (0, 0, 0, 0, wishes);
        (self.between_moves, self.next_move) = (between_moves, between_moves);
        self.last_cycle = (History::most_steps(max_steps) / cycle_length) as i32;
        self.last_cycle > 0
    }

    #[inline(always)]
    pub fn is_full(&self) -> bool {
        self.busy == u32::MAX
    }

    pub fn count(&self) -> u32 {
        self.busy.count_ones()
    }

    /// Gives a search a lane, of which one must be free.
    #[inline(always)]
    pub fn admit(&mut self, index: usize, start: Start) {
        let place = self.busy.trailing_ones() as usize;
        (self.lanes[place].search.index, self.lanes[place].search.start) = (index, start);
        (self.busy, self.fresh) = (self.busy | 1 << place, self.fresh | 1 << place);
    }

    /// Takes whole cycles until some searches have left, and gives the places of their lanes, which are then free.
    #[inline(always)]
    pub fn run<A: WordResidues>(
        &mut self,
        cycle: &[Floor],
        setting: &Setting<A>,
    ) -> impl Iterator<Item = usize> + use<A> {
        let Self { lanes, recent, wishes, .. } = self;
        let (vector, mut busy) = (Vector::for_prime(&mut self.vector, setting.residues.p()), self.busy);
        if recent.count == 0 {
            recent.reset(2 * self.between_moves);
        }
        for place in ones(std::mem::take(&mut self.fresh)) {
            let lane = &mut lanes[place];
            lane.search.begin(vector.root(lane.search.start.root), &mut lane.history, setting);
            (lane.has_digits, lane.first_row) = (vector.start(place, lane.search.root), recent.count);
            vector.set_form(place, lane.search.form, lane.has_digits);
        }
        while busy == self.busy {
            for (position, floor) in cycle.iter().enumerate() {
                let moved = vector.step_forms(floor, recent.next_row());
                self.moved |= moved & busy;
                for place in ones(busy & !moved) {
                    if !lanes[place].step_in_words(place, position, (vector, recent), *wishes, setting) {
                        (lanes[place].exit, busy) = (Exit::Outgrown, busy & !(1 << place));
                    }
                }
                recent.count += 1;
            }
            let notice = vector.end_cycle(self.last_cycle);
            for place in ones(busy & (notice.may_repeat | notice.is_at_cap)) {
                let lane = &mut lanes[place];
                if notice.is_at_cap & 1 << place != 0 {
                    lane.stop(place, recent);
                } else {
                    let Some(exit) = lane.look_back(place, (vector, recent), setting.algorithm) else { continue };
                    lane.exit = exit;
                    if wishes.history {
                        lane.log(place, recent);
                    }
                }
                busy &= !(1 << place);
            }
            if recent.count == self.next_move {
                self.next_move += self.between_moves;
                for place in ones(busy) {
                    // One that has begun to move its keys goes on doing so while they are in the nearest cache.
                    let lane = &mut lanes[place];
                    if self.next_move - lane.first_row > recent.capacity() || lane.history.keys().len() > 1 {
                        lane.log(place, recent);
                    }
                }
            }
        }
        ones(std::mem::replace(&mut self.busy, busy) & !busy)
    }

    /// Makes every search leave unfinished, and gives the places of their lanes.
    pub fn stop<A: WordResidues>(&mut self, setting: &Setting<A>) -> impl Iterator<Item = usize> + use<A> {
        for place in ones(self.busy) {
            let lane = &mut self.lanes[place];
            if self.fresh & 1 << place != 0 {
                lane.search.begin(None, &mut lane.history, setting);
                lane.first_row = self.recent.count;
            }
            lane.stop(place, &self.recent);
        }
        self.fresh = 0;
        ones(std::mem::take(&mut self.busy))
    }
}

impl Lane {
    /// Brings the history up to the last finished row.
    #[inline(never)]
    fn log(&mut self, place: usize, recent: &Recent) {
        let rows = std::mem::replace(&mut self.first_row, recent.count)..recent.count;
        self.history.extend(rows.map(|row| recent.key(row, place % WIDTH)));
    }

    /// Prepares the search to go on alone.
    fn stop(&mut self, place: usize, recent: &Recent) {
        self.log(place, recent);
        self.exit = Exit::Unfinished;
        self.search.form = match *self.history.keys() {
            [.., (_, R), (P, Q)] => Form { P, Q, R },
            _ => self.search.start.form,
        };
    }

    /// Takes a step that the vector has declined, and tells whether the search stays.
    #[inline(always)]
    fn step_in_words(
        &mut self,
        place: usize,
        position: usize,
        (vector, recent): (&mut Vector, &mut Recent),
        wishes: Wishes,
        setting: &Setting<impl WordResidues>,
    ) -> bool {
        self.search.form = vector.form_before(place).unwrap_or(self.search.form);
        let (has_moved, form) = (self.search.step(&setting.cycle[position], setting.residues), self.search.form);
        if has_moved && vector.set_form(place, form, self.has_digits) {
            let [P, Q] = recent.next_row();
            (P[place], Q[place]) = (form.P as i32, form.Q as i32);
            return true;
        }
        self.log(place, recent);
        if has_moved {
            self.history.push(form.key());
            self.first_row += 1;
        }
        has_moved && !wishes.early_exit
    }

    /// The period, if the state is that of a reference whose hash it has matched.
    #[inline(always)]
    fn look_back(&self, place: usize, (vector, recent): (&Vector, &Recent), algorithm: &Algorithm) -> Option<Exit> {
        let (logged, place) = (self.history.keys(), place % WIDTH);
        // The row that step 0 would have.
        let origin = self.first_row.wrapping_sub(logged.len());
        let key = |step| match logged.get(step) {
            Some(&key) => key,
            None => recent.key(origin.wrapping_add(step), place),
        };
        let last = recent.count.wrapping_sub(origin) - 1;
        for earlier in vector.matching_cycles(place).map(|cycle_count| cycle_count * algorithm.cycle_length()) {
            if key(earlier) == key(last) {
                return Some(Exit::Periodic(least_lengths::<Form<i64>>(key, earlier, last, algorithm), last));
            }
        }
        None
    }
}
