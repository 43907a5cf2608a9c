//! The loop that takes each number of a stream from kernel to kernel, until one settles its search.
//!
//! ```text
//! a quadratic in words ─ vector ─ word search ─ divsteps ─┐
//! a rational in words ─────────── word search ────────────┼─ general search
//! any other number ───────────────────────────────────────┘
//! ```
//!
//! A stage that [`Dispatch`] does not allow is passed over. A search that leaves words takes its history along.

mod exact_choices;
mod stream;

use self::stream::{InWords, Stream};
use super::dispatch::{Dispatch, Kernel};
use super::job::{Query, Watcher};
use super::kernels::divsteps::Divsteps;
use super::kernels::vector::searches::{Searches, Wishes};
use super::parts::history::History;
use super::parts::word_search::Setting;
use super::repeat::Search;
use super::tuning::FEWEST_TOGETHER;
use crate::arithmetic::residues::{WordResidues, with_residues};
use crate::error::{Error, Result};
use crate::number::Number;

/// The buffers of one thread.
#[derive(Default)]
pub(crate) struct Engine {
    vector: Searches,
    /// That of a search outside the vector.
    history: History,
    pub(crate) search: Search,
    pub(crate) dispatch: Dispatch,
}

impl Engine {
    pub fn search_all(
        &mut self,
        numbers: &mut dyn Iterator<Item = (usize, &Number)>,
        query: &Query,
        watcher: &mut dyn Watcher,
    ) -> Result<()> {
        let (&Query { prime, algorithm, max_steps, .. }, cycle) = (query, query.algorithm.turns().unwrap_or_default());
        with_residues!(prime, |residues| {
            self.route(numbers, query, watcher, &Setting { algorithm, cycle, max_steps, residues })
        })
    }

    /// How often two fingerprints were equal and their states were not.
    pub fn false_matches(&self) -> u64 {
        self.search.false_matches
    }

    fn route(
        &mut self,
        numbers: &mut dyn Iterator<Item = (usize, &Number)>,
        query: &Query,
        watcher: &mut dyn Watcher,
        setting: &Setting<impl WordResidues>,
    ) -> Result<()> {
        let Self { vector, history, search, dispatch } = self;
        let (&Query { prime, algorithm, max_steps, .. }, floors) =
            (query, query.algorithm.floors().unwrap_or_default());
        let allows = |kernel| dispatch.allows(kernel, algorithm, prime);
        let has_divsteps = allows(Kernel::Divsteps) && Dispatch::suits_divsteps(max_steps, prime);
        let divsteps = has_divsteps.then(|| Divsteps::new(prime, floors, max_steps)).flatten();
        let early_exit = divsteps.as_ref().is_some_and(Divsteps::starts_over);
        let has_cycles =
            vector.reset(algorithm.cycle_length(), max_steps, Wishes { history: query.wants_first_repeat, early_exit });
        let (has_vector, has_words) = (has_cycles && allows(Kernel::Vector), allows(Kernel::WordSearch));
        let stream = &mut Stream::new(query, watcher, *dispatch, search, divsteps);

        for (index, number) in numbers {
            if number.prime() != prime {
                return Err(Error::Unsupported("a number is of another prime than its query; search them apart"));
            }
            algorithm.check(number)?;
            match has_words.then(|| InWords::new(number, setting)).flatten() {
                Some(InWords::Quadratic(start)) if has_vector => {
                    vector.admit(index, start);
                    if vector.is_full() {
                        for place in vector.run(floors, setting) {
                            stream.after_vector(&mut vector.lanes[place], setting)?;
                        }
                    }
                }
                Some(InWords::Rational(first)) => stream.search_ratio(index, number, first, history, setting)?,
                words => {
                    let finding = stream.search_alone(index, number, words, history, setting)?;
                    stream.report(index, finding)?;
                }
            }
        }

        while vector.count() >= FEWEST_TOGETHER {
            vector.run(floors, setting).try_for_each(|place| stream.after_vector(&mut vector.lanes[place], setting))?;
        }
        vector.stop(setting).try_for_each(|place| stream.after_vector(&mut vector.lanes[place], setting))?;
        Kernel::Vector.note_use(vector.moved != 0);
        stream.run_divsteps()
    }
}
