//! The loop that takes each number of a stream from kernel to kernel, until one settles its search.
//!
//! ```text
//! a quadratic in words ─ vector ─ word search ─ divsteps ─┐
//! a rational in words ─────────── word search ────────────┼─ general search
//! any other number ───────────────────────────────────────┘
//! ```
//!
//! A stage that [`Dispatch`] does not allow is passed over. A search that leaves words takes its history along.

use super::dispatch::{Dispatch, Kernel};
use super::job::{Finding, Query, Signal, Watcher};
use super::kernels::divsteps::{Divsteps, Job, LANES};
use super::kernels::vector::searches::{Exit, Lane, Searches, Wishes};
use super::parts::history::History;
use super::parts::request::Interrupt;
use super::parts::start::Start;
use super::parts::word_search::{FormSearch, Setting, search_ratio};
use super::repeat::{Handover, Search, first_repeated_value, rules_out_period, search_guided};
use super::state::{Quadratic, Ratio, State};
use super::tuning::{FEWEST_GROWING, FEWEST_TOGETHER, LONGEST_CODE_HISTORY};
use super::walker::Walker;
use crate::algorithm::AlgorithmKind;
use crate::arithmetic::integer::to_word;
use crate::arithmetic::interrupt::stop_if_asked;
use crate::arithmetic::residues::{Word, WordResidues, with_residues};
use crate::error::{Error, Result};
use crate::fraction::outcome::Outcome;
use crate::number::{Form, Number, Radical, Short};

/// The steps in words between two calls of `Watcher::check`.
const STEPS_BETWEEN_CHECKS: usize = 1 << 14;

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
        let (&Query { prime, algorithm, max_steps, .. }, cycle) = (query, query.algorithm.cycle());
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
        let (&Query { prime, algorithm, max_steps, .. }, floors) = (query, query.algorithm.cycle());
        let allows = |kernel| dispatch.allows(kernel, algorithm, prime);
        let has_divsteps = allows(Kernel::Divsteps) && Dispatch::suits_divsteps(max_steps, prime);
        let divsteps = has_divsteps.then(|| Divsteps::new(prime, floors, max_steps)).flatten();
        let early_exit = divsteps.as_ref().is_some_and(Divsteps::starts_over);
        let has_cycles =
            vector.reset(floors.len(), max_steps, Wishes { history: query.wants_first_repeat, early_exit });
        let (has_vector, has_words) = (has_cycles && allows(Kernel::Vector), allows(Kernel::WordSearch));
        let stream =
            &mut Stream { query, watcher, dispatch: *dispatch, search, divsteps, growing: vec![], unchecked_steps: 0 };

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
                Some(InWords::Quadratic(start)) => {
                    let search = &mut FormSearch { index, start, ..FormSearch::default() };
                    search.begin(None, history, setting);
                    stream.search_form(search, history, setting)?;
                }
                Some(InWords::Rational(ratio)) => stream.search_ratio(index, ratio, history, setting)?,
                None => stream.search_number(index, number, history)?,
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

/// The first state of a number that fits words, and whose step 0 is no position of its own.
enum InWords {
    Rational(Ratio<i64>),
    Quadratic(Start),
}

impl InWords {
    #[inline(always)]
    fn new(number: &Number, &Setting { algorithm, residues, .. }: &Setting<impl WordResidues>) -> Option<Self> {
        let short = number.to_short().filter(|short| algorithm.opening().is_none() || short.c % residues.p() != 0)?;
        let Short { a: mut X, c: mut Y, root: None, .. } = short else {
            return Start::new(&short, residues).map(Self::Quadratic);
        };
        if !(X.has_room() && Y.has_room()) {
            return None;
        }
        while residues.is_zero(residues.residue(Y)) && residues.is_zero(residues.residue(X)) {
            (X, Y) = (residues.divide(X, 1), residues.divide(Y, 1));
        }
        Some(Self::Rational(Ratio { X, Y }))
    }
}

/// The hand-overs of one stream, in their order. Each either reports a finding or calls a later one.
struct Stream<'a> {
    query: &'a Query<'a>,
    watcher: &'a mut dyn Watcher,
    dispatch: Dispatch,
    search: &'a mut Search,
    divsteps: Option<Divsteps>,
    /// Quadratics that have outgrown words, and wait until there is one for each lane of the divsteps.
    growing: Vec<(Job, FormSearch, Vec<(i64, i64)>)>,
    unchecked_steps: usize,
}

impl Stream<'_> {
    #[inline(always)]
    fn after_vector(&mut self, lane: &mut Lane, setting: &Setting<impl WordResidues>) -> Result<()> {
        let Lane { search, history, .. } = lane;
        match lane.exit {
            Exit::Periodic(outcome, steps) => self.found_in_words(search.index, outcome, history, steps),
            Exit::Unfinished => self.search_form(search, history, setting),
            Exit::Outgrown => self.after_words(search, None, history),
        }
    }

    #[inline(always)]
    fn search_ratio(
        &mut self,
        index: usize,
        first: Ratio<i64>,
        history: &mut History,
        setting: &Setting<impl WordResidues>,
    ) -> Result<()> {
        let ending = search_ratio(first, history, setting);
        Kernel::WordSearch.note_use(history.keys().len() > 1);
        match ending {
            Ok(outcome) => self.found_in_words(index, outcome, history, history.keys().len()),
            Err(last) => {
                let first = State::Rational(Ratio { X: first.X.into(), Y: first.Y.into() });
                self.go_on(index, first, history.keys(), &[last.X, last.Y])
            }
        }
    }

    #[inline]
    fn search_form(
        &mut self,
        search: &mut FormSearch,
        history: &mut History,
        setting: &Setting<impl WordResidues>,
    ) -> Result<()> {
        let (before, outcome) = (history.keys().len(), search.finish(history, setting));
        Kernel::WordSearch.note_use(history.keys().len() > before);
        self.after_words(search, outcome, history)
    }

    #[inline(never)]
    fn after_words(&mut self, search: &FormSearch, mut outcome: Option<Outcome>, history: &mut History) -> Result<()> {
        let FormSearch { index, start, .. } = search;
        if self.query.algorithm.is_positive()
            && let [earlier @ .., (P, Q)] = history.keys()
            && rules_out_period(&(*P).into(), &(*Q).into(), &start.root.radicand.into(), earlier.len() as u64)
        {
            outcome = Some(Outcome::Aperiodic);
        }
        if let Some(outcome) = outcome {
            return self.found_in_words(*index, outcome, history, history.keys().len());
        }
        match self.divsteps.as_ref().and_then(|divsteps| divsteps.job(start, history.keys())) {
            Some(job) => {
                self.growing.push((job, *search, history.keys().to_vec()));
                if self.growing.len() < LANES {
                    return Ok(());
                }
                self.run_divsteps()?;
            }
            None => self.go_on_form(search, history.keys())?,
        }
        self.check(*index)
    }

    fn run_divsteps(&mut self) -> Result<()> {
        let growing = std::mem::take(&mut self.growing);
        let proofs = match self.divsteps.as_mut().filter(|_| growing.len() >= FEWEST_GROWING) {
            Some(divsteps) => divsteps.rule_out_repeats(std::array::from_fn(|lane| growing[lane % growing.len()].0)),
            None => [false; LANES],
        };
        for ((_, search, keys), is_proved) in growing.iter().zip(proofs) {
            Kernel::Divsteps.note_use(is_proved);
            match is_proved {
                true => self.watcher.found(search.index, Outcome::Undecided.into()),
                false => self.go_on_form(search, keys)?,
            }
        }
        Ok(())
    }

    fn go_on_form(&mut self, &FormSearch { index, start, form, .. }: &FormSearch, keys: &[(i64, i64)]) -> Result<()> {
        let first = Form { P: start.form.P.into(), Q: start.form.Q.into(), R: start.form.R.into() };
        let radical = Radical::new(start.root.radicand.into(), self.query.prime)?;
        let first = Quadratic::new(first, radical, start.is_mirrored, self.query.algorithm.aims_at_value());
        self.go_on(index, State::Quadratic(first.into()), keys, &[form.P, form.Q, form.R])
    }

    /// The general search, from the last of some states in words.
    fn go_on(&mut self, index: usize, first: State, keys: &[(i64, i64)], last: &[i64]) -> Result<()> {
        let start = Walker::at(first, self.query.prime, self.query.algorithm, self.dispatch);
        let finding = self.search.run(start, Some(Handover { keys, last }), self.query, index, self.watcher)?;
        self.watcher.found(index, finding);
        Ok(())
    }

    /// The general search, from the number itself.
    #[inline(never)]
    fn search_number(&mut self, index: usize, number: &Number, history: &mut History) -> Result<()> {
        let start = Walker::new(number, self.query.algorithm, self.dispatch);
        let finding = match (self.query.algorithm.kind(), number.degree()) {
            (AlgorithmKind::Universal, 2) => Some(self.search_universal(index, &start)?),
            (AlgorithmKind::Formulas(_) | AlgorithmKind::Code, 1 | 2) => self.search_short_rule(start.clone(), history),
            _ => None,
        };
        let finding = finding.map_or_else(|| self.search.run(start, None, self.query, index, self.watcher), Ok)?;
        self.watcher.found(index, finding);
        self.check(index)
    }

    fn search_universal(&mut self, index: usize, start: &Walker) -> Result<Finding> {
        let Query { max_steps, wants_first_repeat, .. } = *self.query;
        let mut should_stop = || self.check(index).is_err();
        let interrupt = &mut Interrupt::new(&mut should_stop);
        let outcome = search_guided(start, max_steps, interrupt);
        let is_wanted = wants_first_repeat && outcome.lengths().is_some();
        let first_repeat = if is_wanted { first_repeated_value(start, max_steps, interrupt)? } else { None };
        if interrupt.has_come { Err(Error::Interrupted) } else { Ok(Finding { first_repeat, ..outcome.into() }) }
    }

    /// `None` if the search is long, its states are, or a step fails.
    fn search_short_rule(&self, mut walker: Walker, history: &mut History) -> Option<Finding> {
        // The history multiplies three of these.
        let narrow = |n| to_word(&n).filter(|n| n.abs() < 1 << 40);
        let key = |walker: &mut Walker| {
            let (x, y) = walker.numerator_and_denominator();
            narrow(x).zip(narrow(y))
        };
        history.start(key(&mut walker)?);
        let (is_rational, Query { algorithm, max_steps, .. }) = (walker.quadratic().is_none(), *self.query);
        let step = |history: &mut History, _| {
            walker.single_step().filter(|_| history.keys().len() <= LONGEST_CODE_HISTORY)?;
            key(&mut walker).map(|key| history.push(key))
        };
        let outcome = match is_rational {
            true => history.search::<Ratio<i64>>(algorithm, max_steps, step)?,
            false => history.search::<Form<i64>>(algorithm, max_steps, step)?,
        };
        Some(self.finding(outcome, history))
    }

    #[inline(always)]
    fn finding(&self, outcome: Outcome, history: &mut History) -> Finding {
        let is_wanted = self.query.wants_first_repeat && outcome.lengths().is_some();
        Finding { first_repeat: if is_wanted { history.first_repeat() } else { None }, ..outcome.into() }
    }

    /// Reports what a search in words has found in this many steps.
    #[inline(always)]
    fn found_in_words(&mut self, index: usize, outcome: Outcome, history: &mut History, steps: usize) -> Result<()> {
        let finding = self.finding(outcome, history);
        self.watcher.found(index, finding);
        self.unchecked_steps += steps;
        if self.unchecked_steps < STEPS_BETWEEN_CHECKS { Ok(()) } else { self.check(index) }
    }

    fn check(&mut self, index: usize) -> Result<()> {
        self.unchecked_steps = 0;
        stop_if_asked();
        match self.watcher.check(index) {
            Signal::Stop | Signal::SaveAndStop => Err(Error::Interrupted),
            Signal::Go | Signal::Save => Ok(()),
        }
    }
}
