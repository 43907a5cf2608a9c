//! The search for a period of `universal` on a quadratic, whose state holds more than the complete quotient.
//!
//! It compares exact states by Brent's method, in constant memory. The least period of the states is that of the
//! quotients, since each period has a quotient of negative valuation, after which ρ is 0 modulo p.

use crate::engine::parts::request::Interrupt;
use crate::engine::walker::Walker;
use crate::fraction::outcome::Outcome;

/// The outcome means nothing if the interrupt has come.
pub(crate) fn search_guided(start: &Walker, max_steps: u64, interrupt: &mut Interrupt) -> Outcome {
    let mut settled = start.clone();
    while settled.guided_state().is_none() && settled.step < max_steps && !interrupt.poll() {
        settled.single_step();
    }
    let Some(period) = period(&settled, max_steps, interrupt) else { return Outcome::Undecided };
    // The steps before the guide is settled are the slow ones, so they are taken again only if they may be in the period.
    let late = Some(preperiod(&settled, period, interrupt)).filter(|&preperiod| preperiod > 0);
    Outcome::Periodic { preperiod: late.unwrap_or_else(|| preperiod(start, period, interrupt)), period }
}

/// The step after the last quotient from `start` on that does not come again, or 0 if they all do.
fn preperiod(start: &Walker, period: u64, interrupt: &mut Interrupt) -> u64 {
    let (mut behind, mut ahead, mut preperiod) = (start.clone(), start.clone(), 0);
    ahead.advance(period, &mut (), interrupt);
    while behind.guided_state().is_none_or(|state| Some(state) != ahead.guided_state()) && !interrupt.poll() {
        if behind.single_step() != ahead.single_step() {
            preperiod = behind.step;
        }
    }
    preperiod
}

/// The least period, if one of the states up to `max_steps` equals an earlier one.
fn period(start: &Walker, max_steps: u64, interrupt: &mut Interrupt) -> Option<u64> {
    let (mut walker, mut reference, mut reference_step) = (start.clone(), None, 0);
    while walker.step < max_steps && !interrupt.poll() {
        walker.single_step()?;
        let state = walker.guided_state();
        if state.is_some() && state == reference {
            return Some(walker.step - reference_step);
        }
        if reference.is_none() || 2 * walker.step > 3 * reference_step {
            (reference, reference_step) = (state, walker.step);
        }
    }
    // If any state has come again, the last one has.
    let (last, mut walker, mut period) = (walker.guided_state()?, start.clone(), None);
    while walker.step < max_steps && !interrupt.poll() {
        period = (walker.guided_state().as_ref() == Some(&last)).then_some(max_steps - walker.step).or(period);
        walker.single_step()?;
    }
    period
}
