//! Screening the square roots to come in one batch, where the searcher can do that faster.

use std::collections::VecDeque;
use std::ops::Range;

use padic_cf_core::{Outcome, Searcher};

use crate::grid::{Inputs, Subject};
use crate::job::Series;

pub(super) struct Lookahead {
    batch_size: Option<usize>,
    /// By the index of the input, rising.
    screened: VecDeque<(u64, Option<Outcome>)>,
}

impl Lookahead {
    pub fn new(series: &Series) -> Self {
        Self { batch_size: series.batch_size(), screened: VecDeque::new() }
    }

    /// The outcome of the first of `upcoming`, which is a job, if screening settles it.
    #[inline]
    pub fn outcome(
        &mut self,
        upcoming: impl FnOnce() -> Range<u64>,
        inputs: &Inputs,
        series: &Series,
        searcher: &mut Searcher,
    ) -> Option<Outcome> {
        let (batch_size, upcoming) = (self.batch_size?, upcoming());
        let current = upcoming.start;
        while self.screened.pop_front_if(|(index, _)| *index < current).is_some() {}
        if self.screened.is_empty() {
            let jobs = upcoming.filter_map(|index| Some((index, inputs.get(index).subject(&series.prime).ok()??)));
            let small =
                jobs.map_while(
                    |(index, subject)| {
                        if let Subject::SmallRoot(radicand) = subject { Some((index, radicand)) } else { None }
                    },
                );
            let (indices, radicands): (Vec<_>, Vec<_>) = small.take(batch_size).unzip();
            let outcomes =
                searcher.screen_square_roots(&radicands, &series.prime, &series.column.algorithm, series.max_steps);
            self.screened.extend(indices.into_iter().zip(outcomes));
        }
        self.screened.pop_front_if(|(index, _)| *index == current)?.1
    }

    /// How many inputs after this one have been screened.
    #[inline]
    pub fn reach(&self, index: u64) -> u64 {
        self.screened.back().map_or(0, |(last, _)| last.saturating_sub(index))
    }
}
