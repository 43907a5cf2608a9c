//! What a search is asked, and what it answers.

use crate::algorithm::Algorithm;
use crate::arithmetic::prime::Prime;
use crate::fraction::outcome::Outcome;

/// What is asked of each number in a stream.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Query<'a> {
    /// The prime of all the numbers.
    pub prime: &'a Prime,
    /// The algorithm.
    pub algorithm: &'a Algorithm,
    /// The cap.
    pub max_steps: u64,
    /// Whether to fill in [`Finding::first_repeat`].
    pub wants_first_repeat: bool,
}

impl<'a> Query<'a> {
    /// A query for outcomes alone.
    pub fn new(prime: &'a Prime, algorithm: &'a Algorithm, max_steps: u64) -> Self {
        Self { prime, algorithm, max_steps, wants_first_repeat: false }
    }
}

/// What a search established.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Finding {
    /// How the expansion ends.
    pub outcome: Outcome,
    /// For a periodic one, if asked for: the first m < n with αₘ = αₙ, whatever their positions in the cycle.
    pub first_repeat: Option<(u64, u64)>,
    /// How many quotients the number's digits determine, if they run out before the cap.
    pub determined: Option<u64>,
}

impl From<Outcome> for Finding {
    fn from(outcome: Outcome) -> Self {
        Self { outcome, first_repeat: None, determined: None }
    }
}

/// What a search in progress is to do.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Signal {
    /// Go on.
    Go,
    /// Pass its progress to [`Watcher::save`], and go on.
    Save,
    /// Pass its progress on, and end with [`Error::Interrupted`](crate::Error::Interrupted).
    SaveAndStop,
    /// End at once with that error.
    Stop,
}

/// Receives the findings of a stream of numbers, and can interrupt or save their searches.
///
/// Each number comes with an index of the caller's choosing, by which the methods name it.
pub trait Watcher {
    /// Called once for each number, in no fixed order.
    fn found(&mut self, index: usize, finding: Finding);

    /// Called every few thousand steps, or more often if they are slow.
    fn check(&mut self, _index: usize) -> Signal {
        Signal::Go
    }

    /// Keeps the progress of a search that `check` asked for. Short searches have none.
    fn save(&mut self, _index: usize, _progress: Vec<u8>) {}

    /// What `save` kept. Progress that is damaged, of another job or past the cap is passed over.
    fn load(&mut self, _index: usize) -> Option<Vec<u8>> {
        None
    }
}
