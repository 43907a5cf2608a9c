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
use super::repeat::{Handover, Search, first_repeated_value, rules_out_period};
use super::state::{Quadratic, Ratio, State};
use super::tuning::{FEWEST_GROWING, FEWEST_TOGETHER, LONGEST_CODE_HISTORY};
use super::walker::Walker;
use crate::algorithm::AlgorithmKind;
use crate::arithmetic::integer::to_word;
use crate::arithmetic::interrupt::stop_if_asked;
use crate::arithmetic::residues::{Word, WordResidues, with_residues};
use crate::error::{Error, Result};
use crate::fraction::outcome::Outcome;
use crate::number::{Form, Number, NumberKind, Radical, Short};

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

struct Growing {
    job: Job,
    /// What the general search goes on from, if the divsteps prove nothing.
    search: FormSearch,
    keys: Vec<(i64, i64)>,
}

/// The hand-overs of one stream, in their order. Each gives a finding, or `None` if the divsteps will report it.
struct Stream<'a> {
    query: &'a Query<'a>,
    watcher: &'a mut dyn Watcher,
    dispatch: Dispatch,
    search: &'a mut Search,
    divsteps: Option<Divsteps>,
    /// Quadratics that have outgrown words, and wait until there is one for each lane of the divsteps.
    growing: Vec<Growing>,
    unchecked_steps: usize,
}

impl Stream<'_> {
    #[inline(always)]
    fn after_vector(&mut self, lane: &mut Lane, setting: &Setting<impl WordResidues>) -> Result<()> {
        let Lane { search, history, .. } = lane;
        let finding = match lane.exit {
            Exit::Periodic(outcome, steps) => Some(self.found_in_words(outcome, history, steps)),
            Exit::Unfinished => self.search_form(search, None, history, setting)?,
            Exit::Outgrown => self.after_words(search, None, None, history)?,
        };
        self.report(search.index, finding)
    }

    #[inline(always)]
    fn search_alone(
        &mut self,
        index: usize,
        number: &Number,
        words: Option<InWords>,
        history: &mut History,
        setting: &Setting<impl WordResidues>,
    ) -> Result<Option<Finding>> {
        match words {
            Some(InWords::Quadratic(start)) => {
                let search = &mut FormSearch { index, start, ..FormSearch::default() };
                search.begin(None, history, setting);
                self.search_form(search, Some(number), history, setting)
            }
            Some(InWords::Rational(first)) => {
                let ending = search_ratio(first, history, setting);
                Kernel::WordSearch.note_use(history.keys().len() > 1);
                Ok(Some(match ending {
                    Ok(outcome) => self.found_in_words(outcome, history, history.keys().len()),
                    Err(last) => {
                        let first = State::Rational(Ratio { X: first.X.into(), Y: first.Y.into() });
                        self.go_on(index, Some(number), first, history.keys(), &[last.X, last.Y])?
                    }
                }))
            }
            None => self.search_number(index, number, history, setting).map(Some),
        }
    }

    /// The number is there for a rule that fails to name it. No such rule takes the vector or the divsteps.
    #[inline]
    fn search_form(
        &mut self,
        search: &mut FormSearch,
        number: Option<&Number>,
        history: &mut History,
        setting: &Setting<impl WordResidues>,
    ) -> Result<Option<Finding>> {
        let (before, outcome) = (history.keys().len(), search.finish(history, setting));
        Kernel::WordSearch.note_use(history.keys().len() > before);
        self.after_words(search, number, outcome, history)
    }

    #[inline(never)]
    fn after_words(
        &mut self,
        search: &FormSearch,
        number: Option<&Number>,
        outcome: Option<Outcome>,
        history: &mut History,
    ) -> Result<Option<Finding>> {
        if self.query.algorithm.is_positive()
            && let [earlier @ .., (P, Q)] = history.keys()
            && rules_out_period(&(*P).into(), &(*Q).into(), &search.start.root.radicand.into(), earlier.len() as u64)
        {
            return Ok(Some(self.found_in_words(Outcome::Aperiodic, history, history.keys().len())));
        }
        if let Some(outcome) = outcome {
            return Ok(Some(self.found_in_words(outcome, history, history.keys().len())));
        }
        let Some(job) = self.divsteps.as_ref().and_then(|divsteps| divsteps.job(&search.start, history.keys())) else {
            return self.go_on_form(search, number, history.keys()).map(Some);
        };
        self.growing.push(Growing { job, search: *search, keys: history.keys().to_vec() });
        if self.growing.len() == LANES {
            self.run_divsteps()?;
        }
        Ok(None)
    }

    fn run_divsteps(&mut self) -> Result<()> {
        let growing = std::mem::take(&mut self.growing);
        let proofs = match self.divsteps.as_mut().filter(|_| growing.len() >= FEWEST_GROWING) {
            Some(divsteps) => divsteps.rule_out_repeats(std::array::from_fn(|lane| growing[lane % growing.len()].job)),
            None => [false; LANES],
        };
        for (Growing { search, keys, .. }, is_proved) in growing.iter().zip(proofs) {
            Kernel::Divsteps.note_use(is_proved);
            let finding = if is_proved { Outcome::Undecided.into() } else { self.go_on_form(search, None, keys)? };
            self.watcher.found(search.index, finding);
        }
        self.unchecked_steps = STEPS_BETWEEN_CHECKS;
        Ok(())
    }

    fn go_on_form(&mut self, search: &FormSearch, number: Option<&Number>, keys: &[(i64, i64)]) -> Result<Finding> {
        let FormSearch { index, start, form, .. } = *search;
        let first = Form { P: start.form.P.into(), Q: start.form.Q.into(), R: start.form.R.into() };
        let radical = Radical::new(start.root.radicand.into(), self.query.prime)?;
        let first = Quadratic::new(first, radical, start.is_mirrored, self.query.algorithm.aims_at_value());
        self.go_on(index, number, State::Quadratic(first.into()), keys, &[form.P, form.Q, form.R])
    }

    /// The general search, from the last of some states in words.
    fn go_on(
        &mut self,
        index: usize,
        number: Option<&Number>,
        first: State,
        keys: &[(i64, i64)],
        last: &[i64],
    ) -> Result<Finding> {
        let Query { prime, algorithm, .. } = *self.query;
        let chooser = number.and_then(|number| Walker::chooser(number, algorithm));
        self.search_generally(
            index,
            Walker::at(first, chooser, prime, algorithm, self.dispatch),
            Some(Handover { keys, last }),
        )
    }

    /// A search that cannot start in words.
    #[inline(never)]
    fn search_number(
        &mut self,
        index: usize,
        number: &Number,
        history: &mut History,
        setting: &Setting<impl WordResidues>,
    ) -> Result<Finding> {
        let start = Walker::new(number, self.query.algorithm, self.dispatch);
        let finding = match (self.query.algorithm.kind(), number.kind()) {
            (AlgorithmKind::Universal, NumberKind::Quadratic) => {
                Some(self.search_universal(index, &start, history, setting)?)
            }
            (AlgorithmKind::Code, NumberKind::Rational | NumberKind::Quadratic) => {
                self.search_short_code(start.clone(), history)
            }
            _ => None,
        };
        self.unchecked_steps = STEPS_BETWEEN_CHECKS;
        finding.map_or_else(|| self.search_generally(index, start, None), Ok)
    }

    fn search_generally(&mut self, index: usize, start: Walker, handover: Option<Handover>) -> Result<Finding> {
        self.unchecked_steps = STEPS_BETWEEN_CHECKS;
        self.search.run(start, handover, self.query, index, self.watcher)
    }

    /// `universal` on a quadratic: single steps until it has become a rule, and then the search of that rule.
    fn search_universal(
        &mut self,
        index: usize,
        start: &Walker,
        history: &mut History,
        setting: &Setting<impl WordResidues>,
    ) -> Result<Finding> {
        let Query { max_steps: cap, wants_first_repeat, .. } = *self.query;
        let (mut walker, mut early) = (start.clone(), Vec::new());
        while walker.algorithm().turns().is_none() && walker.step < cap {
            early.extend(walker.single_step());
            walker.check().and_then(|()| if walker.step % 32 == 0 { self.check(index) } else { Ok(()) })?;
        }
        let (rest, algorithm) = (walker.complete_quotient()?, &walker.algorithm().clone());
        let Some(cycle) = algorithm.turns() else { return Ok(Outcome::Undecided.into()) };
        let max_steps = cap - walker.step;
        let (query, setting) =
            (&Query::new(rest.prime(), algorithm, max_steps), &Setting { algorithm, cycle, max_steps, ..*setting });
        let (watcher, search) = (&mut *self.watcher, &mut *self.search);
        let mut stream = Stream { query, watcher, search, divsteps: None, growing: vec![], ..*self };
        let finding = stream.search_alone(index, &rest, InWords::new(&rest, setting), history, setting)?;
        let Some((late, period)) = finding.and_then(|finding| finding.outcome.lengths()) else {
            return Ok(Outcome::Undecided.into());
        };
        let (mut preperiod, mut should_stop) = (walker.step + late, || self.check(index).is_err());
        let interrupt = &mut Interrupt::new(&mut should_stop);
        if late == 0 {
            // The period may have begun among the early quotients, so each is compared with that one period later.
            let count = period.min(walker.step);
            walker.advance(period - count, &mut (), interrupt);
            let ahead = [&early[count as usize..], &walker.terms(count, interrupt)].concat();
            preperiod = early.iter().zip(&ahead).rposition(|(early, late)| early != late).map_or(0, |n| n as u64 + 1);
        }
        let first_repeat = if wants_first_repeat { first_repeated_value(start, cap, interrupt)? } else { None };
        let finding = Finding { first_repeat, ..Outcome::Periodic { preperiod, period }.into() };
        if interrupt.has_come { Err(Error::Interrupted) } else { Ok(finding) }
    }

    /// Code is slow, so its steps are taken only once if they can be. `None` if the search is long, its states are, or a step fails.
    fn search_short_code(&self, mut walker: Walker, history: &mut History) -> Option<Finding> {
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

    /// What a search in words has found in this many steps.
    #[inline(always)]
    fn found_in_words(&mut self, outcome: Outcome, history: &mut History, steps: usize) -> Finding {
        self.unchecked_steps += steps;
        self.finding(outcome, history)
    }

    #[inline(always)]
    fn report(&mut self, index: usize, finding: Option<Finding>) -> Result<()> {
        finding.into_iter().for_each(|finding| self.watcher.found(index, finding));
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
