//! Turning a nominated repeat into exact lengths, or rejecting it.

use super::checkpoints::Nomination;
use super::least_period;
use crate::engine::{Pulse, Walker};
use crate::fraction::outcome::Outcome;

/// Walks the expansion again from `start`. `None` if the nominated states differ.
///
/// Nominations must come in order. Then the first true one has the least distance, and the cycle of states
/// begins after the previous checkpoint.
pub(super) fn confirm(start: &Walker, nomination: Nomination, max_steps: u64, pulse: &mut Pulse) -> Option<Outcome> {
    let Nomination { previous, first, distance } = nomination;
    let mut behind = start.clone();
    behind.advance(previous, &mut (), pulse);
    let mut ahead = behind.clone();
    ahead.advance(distance, &mut (), pulse);
    let (early, late) = (behind.terms(first - previous, pulse), ahead.terms(first - previous, pulse));
    if behind.is_opening || !behind.has_same_value(&mut ahead) {
        return None;
    }
    // Going back from equal states, they stay equal exactly as long as the terms do.
    let differing = early.iter().zip(&late).rposition(|(early, late)| early != late);
    let preperiod = previous + differing.map_or(0, |index| index as u64 + 1);
    if preperiod.max(start.is_opening.into()) + distance > max_steps {
        return Some(Outcome::Undecided);
    }
    let repeats = |lag: u64, period: u64| {
        let (mut left, mut right) = (behind.clone(), behind.clone());
        right.advance(lag, &mut (), pulse);
        (lag..period).step_by(16).all(|_| left.terms(16, pulse) == right.terms(16, pulse) && !pulse.is_interrupted)
    };
    Some(Outcome::Periodic { preperiod, period: least_period(distance, start.algorithm(), repeats) })
}
