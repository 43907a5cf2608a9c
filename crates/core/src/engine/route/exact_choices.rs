//! How a search begins where no kernel can choose the quotients: under `universal`, and under code.

use super::stream::{InWords, Stream};
use crate::arithmetic::integer::to_word;
use crate::arithmetic::residues::WordResidues;
use crate::engine::job::{Finding, Query};
use crate::engine::parts::history::History;
use crate::engine::parts::request::Interrupt;
use crate::engine::parts::word_search::Setting;
use crate::engine::repeat::first_repeated_value;
use crate::engine::state::Ratio;
use crate::engine::tuning::LONGEST_CODE_HISTORY;
use crate::engine::walker::Walker;
use crate::error::{Error, Result};
use crate::fraction::outcome::Outcome;
use crate::number::Form;

impl Stream<'_> {
    /// `universal` on a quadratic: single steps until it has become a rule, and then the search of that rule.
    pub fn search_universal(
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
        let mut stream = Stream::new(query, self.watcher, self.dispatch, self.search, None);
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
    pub fn search_short_code(&self, mut walker: Walker, history: &mut History) -> Option<Finding> {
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
}
