//! The hand-overs from one stage of a search to the next.

use crate::algorithm::AlgorithmKind;
use crate::arithmetic::interrupt::stop_if_asked;
use crate::arithmetic::residues::{Word, WordResidues};
use crate::engine::dispatch::{Dispatch, Kernel};
use crate::engine::job::{Finding, Query, Signal, Watcher};
use crate::engine::kernels::divsteps::{Divsteps, Job, LANES};
use crate::engine::kernels::vector::searches::{Exit, Lane};
use crate::engine::parts::history::History;
use crate::engine::parts::start::Start;
use crate::engine::parts::word_search::{FormSearch, Setting, search_ratio};
use crate::engine::repeat::{Handover, Search, rules_out_period};
use crate::engine::state::{Quadratic, Ratio, State};
use crate::engine::tuning::FEWEST_GROWING;
use crate::engine::walker::Walker;
use crate::error::{Error, Result};
use crate::fraction::outcome::Outcome;
use crate::number::{Form, Number, NumberKind, Radical, Short};

/// The steps in words between two calls of `Watcher::check`.
const STEPS_BETWEEN_CHECKS: usize = 1 << 14;

/// The first state of a number that fits words, and whose step 0 is no position of its own.
pub(super) enum InWords {
    Rational(Ratio<i64>),
    Quadratic(Start),
}

impl InWords {
    #[inline(always)]
    pub fn new(number: &Number, &Setting { algorithm, residues, .. }: &Setting<impl WordResidues>) -> Option<Self> {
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
pub(super) struct Stream<'a> {
    pub query: &'a Query<'a>,
    pub watcher: &'a mut dyn Watcher,
    pub dispatch: Dispatch,
    pub search: &'a mut Search,
    divsteps: Option<Divsteps>,
    /// Quadratics that have outgrown words, and wait until there is one for each lane of the divsteps.
    growing: Vec<Growing>,
    unchecked_steps: usize,
}

impl<'a> Stream<'a> {
    pub fn new(
        query: &'a Query,
        watcher: &'a mut dyn Watcher,
        dispatch: Dispatch,
        search: &'a mut Search,
        divsteps: Option<Divsteps>,
    ) -> Self {
        Self { query, watcher, dispatch, search, divsteps, growing: Vec::new(), unchecked_steps: 0 }
    }

    #[inline(always)]
    pub fn after_vector(&mut self, lane: &mut Lane, setting: &Setting<impl WordResidues>) -> Result<()> {
        let Lane { search, history, .. } = lane;
        let finding = match lane.exit {
            Exit::Periodic(outcome, steps) => Some(self.found_in_words(outcome, history, steps)),
            Exit::Unfinished => self.search_form(search, None, history, setting)?,
            Exit::Outgrown => self.after_words(search, None, None, history)?,
        };
        self.report(search.index, finding)
    }

    /// Such a search is so short that passing its finding up would show, so it reports that itself.
    #[inline(always)]
    pub fn search_ratio(
        &mut self,
        index: usize,
        number: &Number,
        first: Ratio<i64>,
        history: &mut History,
        setting: &Setting<impl WordResidues>,
    ) -> Result<()> {
        let ending = search_ratio(first, history, setting);
        Kernel::WordSearch.note_use(history.keys().len() > 1);
        match ending {
            Ok(outcome) => {
                let finding = self.found_in_words(outcome, history, history.keys().len());
                self.report(index, Some(finding))
            }
            Err(last) => {
                let first = State::Rational(Ratio { X: first.X.into(), Y: first.Y.into() });
                let finding = self.go_on(index, Some(number), first, history.keys(), &[last.X, last.Y])?;
                self.report(index, Some(finding))
            }
        }
    }

    /// Any number but a rational in words.
    #[inline(never)]
    pub fn search_alone(
        &mut self,
        index: usize,
        number: &Number,
        words: Option<InWords>,
        history: &mut History,
        setting: &Setting<impl WordResidues>,
    ) -> Result<Option<Finding>> {
        let Some(InWords::Quadratic(start)) = words else {
            return self.search_number(index, number, history, setting).map(Some);
        };
        let search = &mut FormSearch { index, start, ..FormSearch::default() };
        search.begin(None, history, setting);
        self.search_form(search, Some(number), history, setting)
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

    pub fn run_divsteps(&mut self) -> Result<()> {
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

    #[inline(always)]
    pub fn finding(&self, outcome: Outcome, history: &mut History) -> Finding {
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
    pub fn report(&mut self, index: usize, finding: Option<Finding>) -> Result<()> {
        if let Some(finding) = finding {
            self.watcher.found(index, finding);
        }
        if self.unchecked_steps < STEPS_BETWEEN_CHECKS { Ok(()) } else { self.check(index) }
    }

    pub fn check(&mut self, index: usize) -> Result<()> {
        self.unchecked_steps = 0;
        stop_if_asked();
        match self.watcher.check(index) {
            Signal::Stop | Signal::SaveAndStop => Err(Error::Interrupted),
            Signal::Go | Signal::Save => Ok(()),
        }
    }
}
