//! Searching a stream of numbers, several at a time where that pays.
//!
//! A search starts in words if its number fits them. If the state outgrows them, the divsteps may prove that it does not
//! repeat within the cap. Otherwise its state and its history go on to the general search.

use super::dispatch::{Dispatch, Kernel};
use super::job::{Finding, Query, Signal, Watcher};
use super::kernels::divsteps::{Divsteps, Job, LANES};
use super::kernels::vector::searches::{Buffers, Ending, Jobs, Setting, search_forms};
use super::parts::request::Interrupt;
use super::parts::start::Start;
use super::parts::word_search::search_ratio;
use super::repeat::{Handover, History, Search, first_repeated_value, rules_out_period, search_guided};
use super::state::{Quadratic, Ratio, State};
use super::walker::Walker;
use crate::algorithm::Method;
use crate::arithmetic::integer::to_word;
use crate::arithmetic::interrupt::stop_if_asked;
use crate::arithmetic::residues::{Word, WordResidues, with_residues};
use crate::error::{Error, Result};
use crate::fraction::outcome::Outcome;
use crate::number::{Form, Number, Radical, Short};

/// The steps in words between two calls of `Watcher::check`.
const STEPS_BETWEEN_CHECKS: usize = 1 << 14;

/// The steps of a rule for which every state is kept. They cannot be interrupted.
const SHORT_RULE_STEPS: usize = 512;

/// The buffers of one thread.
#[derive(Default)]
pub(crate) struct Engine {
    buffers: Buffers,
    /// That of the rational, or of the rule, being searched.
    rationals: History,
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
        let Self { buffers, rationals, search, dispatch } = self;
        let general = General { search, dispatch: *dispatch, query, watcher, unchecked_steps: 0 };
        let has_vector = dispatch.allows(Kernel::Vector, query.algorithm, query.prime);
        with_residues!(query.prime, |residues| {
            let setting = &Setting { algorithm: query.algorithm, max_steps: query.max_steps, residues, has_vector };
            let mut jobs = Batch { numbers, setting, rationals, general, growing: Growing::new(query, *dispatch) };
            search_forms(&mut jobs, buffers, setting)?;
            jobs.growing.settle(&mut jobs.general)
        })
    }

    /// How often two fingerprints were equal and their states were not.
    pub fn false_matches(&self) -> u64 {
        self.search.false_matches
    }
}

/// The way to the general search.
struct General<'a> {
    search: &'a mut Search,
    dispatch: Dispatch,
    query: &'a Query<'a>,
    watcher: &'a mut dyn Watcher,
    unchecked_steps: usize,
}

impl General<'_> {
    fn search(&mut self, index: usize, start: Walker, handover: Option<Handover>) -> Result<()> {
        let finding = self.search.run(start, handover, self.query, index, self.watcher)?;
        self.watcher.found(index, finding);
        Ok(())
    }

    fn search_number(&mut self, index: usize, number: &Number, history: &mut History) -> Result<()> {
        let start = Walker::new(number, self.query.algorithm, self.dispatch);
        let finding = match (&self.query.algorithm.method, number.degree()) {
            (Method::Universal, 2) => Some(self.search_universal(index, &start)?),
            (Method::Rules(_), 1 | 2) => self.search_short_rule(start.clone(), history),
            _ => None,
        };
        match finding {
            Some(finding) => self.found(index, finding, 0),
            None => self.search(index, start, None),
        }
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
            walker.single_step().filter(|_| history.keys().len() <= SHORT_RULE_STEPS)?;
            key(&mut walker).map(|key| history.push(key))
        };
        let outcome = match is_rational {
            true => history.search::<Ratio<i64>>(algorithm, max_steps, step)?,
            false => history.search::<Form<i64>>(algorithm, max_steps, step)?,
        };
        Some(self.finding(outcome, history))
    }

    #[inline]
    fn finding(&self, outcome: Outcome, history: &mut History) -> Finding {
        let is_wanted = self.query.wants_first_repeat && outcome.lengths().is_some();
        Finding { first_repeat: if is_wanted { history.first_repeat() } else { None }, ..outcome.into() }
    }

    fn go_on(&mut self, index: usize, first: State, handover: Handover) -> Result<()> {
        let start = Walker::at(first, self.query.prime, self.query.algorithm, self.dispatch);
        self.search(index, start, Some(handover))
    }

    fn go_on_ratio(&mut self, index: usize, first: Ratio<i64>, keys: &[(i64, i64)], last: Ratio<i64>) -> Result<()> {
        let first = State::Rational(Ratio { X: first.X.into(), Y: first.Y.into() });
        self.go_on(index, first, Handover { keys, step: keys.len() as u64 - 1, last: &[last.X, last.Y] })
    }

    fn go_on_form(&mut self, index: usize, start: &Start, keys: &[(i64, i64)], last: Form<i64>) -> Result<()> {
        let form = Form { P: start.form.P.into(), Q: start.form.Q.into(), R: start.form.R.into() };
        let radical = Radical::new(start.root.radicand.into(), self.query.prime)?;
        let first = Quadratic::new(form, radical, start.is_mirrored, self.query.algorithm.aims_at_value());
        let handover = Handover { keys, step: keys.len() as u64 - 1, last: &[last.P, last.Q, last.R] };
        self.go_on(index, State::Quadratic(first.into()), handover)
    }

    /// Passes on what a search in words has found in this many steps.
    #[inline]
    fn found(&mut self, index: usize, finding: Finding, steps: usize) -> Result<()> {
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

struct Batch<'a, 'n, A> {
    numbers: &'a mut dyn Iterator<Item = (usize, &'n Number)>,
    setting: &'a Setting<'a, A>,
    rationals: &'a mut History,
    general: General<'a>,
    growing: Growing,
}

impl<A: WordResidues> Batch<'_, '_, A> {
    /// The number in words, if the word kernel takes all its steps.
    #[inline]
    fn in_words(&self, number: &Number) -> Option<Short> {
        let algorithm = self.general.query.algorithm;
        let opens_apart = |short: &Short| algorithm.opening().is_some() && short.c % self.setting.residues.p() == 0;
        number.to_short().filter(|short| self.general.dispatch.starts_in_words(algorithm) && !opens_apart(short))
    }

    #[inline]
    fn search_rational(&mut self, index: usize, mut X: i64, mut Y: i64) -> Result<()> {
        let residues = self.setting.residues;
        while residues.is_zero(residues.residue(Y)) && residues.is_zero(residues.residue(X)) {
            (X, Y) = (residues.divide(X, 1), residues.divide(Y, 1));
        }
        let history = &mut *self.rationals;
        match search_ratio(Ratio { X, Y }, history, self.setting) {
            Ok(outcome) => Self::report(&mut self.general, index, outcome, history),
            Err(last) => self.general.go_on_ratio(index, Ratio { X, Y }, history.keys(), last),
        }
    }

    #[inline]
    fn report(general: &mut General, index: usize, outcome: Outcome, history: &mut History) -> Result<()> {
        general.found(index, general.finding(outcome, history), history.keys().len())
    }
}

impl<A: WordResidues> Jobs for Batch<'_, '_, A> {
    /// Searches numbers until one is a quadratic in words.
    #[inline]
    fn next(&mut self, place: &mut Start) -> Result<Option<usize>> {
        while let Some((index, number)) = self.numbers.next() {
            if number.prime() != self.general.query.prime {
                return Err(Error::Unsupported("a number is of another prime than its query; search them apart"));
            }
            self.general.query.algorithm.check(number)?;
            match self.in_words(number) {
                Some(Short { a, c, root: None, .. }) if a.has_room() && c.has_room() => {
                    self.search_rational(index, a, c)?
                }
                short => match short.and_then(|short| Start::new(&short, self.setting.residues)) {
                    Some(start) => {
                        *place = start;
                        return Ok(Some(index));
                    }
                    None => self
                        .general
                        .search_number(index, number, self.rationals)
                        .and_then(|()| self.general.check(index))?,
                },
            }
        }
        Ok(None)
    }

    #[inline]
    fn end(&mut self, index: usize, start: &Start, mut ending: Ending<Form<i64>>, history: &mut History) -> Result<()> {
        if self.general.query.algorithm.is_positive()
            && let [earlier @ .., (P, Q)] = history.keys()
            && rules_out_period(&(*P).into(), &(*Q).into(), &start.root.radicand.into(), earlier.len() as u64)
        {
            ending = Ok(Outcome::Aperiodic);
        }
        match ending {
            Ok(outcome) => Self::report(&mut self.general, index, outcome, history),
            Err(last) => self.growing.add(index, start, history.keys(), last, &mut self.general),
        }
    }

    #[inline]
    fn settle(&mut self, index: usize, outcome: Outcome, steps: usize) -> Result<()> {
        self.general.found(index, outcome.into(), steps)
    }

    fn wants_history(&self) -> bool {
        self.general.query.wants_first_repeat
    }

    fn wants_growing(&self) -> bool {
        self.growing.divsteps.as_ref().is_some_and(Divsteps::starts_over)
    }
}

/// Quadratics that have outgrown words, and wait until there is one for each lane.
struct Growing {
    divsteps: Option<Divsteps>,
    waiting: Vec<Waiting>,
}

struct Waiting {
    index: usize,
    start: Start,
    keys: Vec<(i64, i64)>,
    last: Form<i64>,
    job: Job,
}

impl Growing {
    fn new(&Query { prime, algorithm, max_steps, .. }: &Query, dispatch: Dispatch) -> Self {
        let suits = dispatch.allows(Kernel::Divsteps, algorithm, prime) && Dispatch::suits_divsteps(max_steps, prime);
        Self {
            divsteps: suits.then(|| Divsteps::new(prime, algorithm.cycle(), max_steps)).flatten(),
            waiting: Vec::new(),
        }
    }

    #[inline(never)]
    fn add(
        &mut self,
        index: usize,
        start: &Start,
        keys: &[(i64, i64)],
        last: Form<i64>,
        general: &mut General,
    ) -> Result<()> {
        let Some(job) = self.divsteps.as_ref().and_then(|divsteps| divsteps.job(start, keys)) else {
            general.go_on_form(index, start, keys, last)?;
            return general.check(index);
        };
        self.waiting.push(Waiting { index, start: *start, keys: keys.to_vec(), last, job });
        if self.waiting.len() < LANES { Ok(()) } else { self.settle(general).and_then(|()| general.check(index)) }
    }

    /// With half the lanes empty, the other kernels win.
    fn settle(&mut self, general: &mut General) -> Result<()> {
        let (waiting, divsteps) = (&self.waiting, self.divsteps.as_mut().filter(|_| 2 * self.waiting.len() > LANES));
        let proofs = divsteps.map_or([false; LANES], |divsteps| {
            divsteps.rule_out_repeats(std::array::from_fn(|lane| waiting[lane % waiting.len()].job))
        });
        for (Waiting { index, start, keys, last, .. }, is_proved) in self.waiting.drain(..).zip(proofs) {
            Kernel::Divsteps.note_use(is_proved);
            match is_proved {
                true => general.watcher.found(index, Outcome::Undecided.into()),
                false => general.go_on_form(index, &start, &keys, last)?,
            }
        }
        Ok(())
    }
}
