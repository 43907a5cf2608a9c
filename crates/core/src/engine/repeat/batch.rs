//! Many square roots at once.

use super::Searcher;
use crate::algorithm::Algorithm;
use crate::arithmetic::prime::Prime;
use crate::engine::Tables;
use crate::engine::word::interleave as twins;
use crate::fraction::outcome::Outcome;

/// Word-sized searches of this many jobs take a second at the very most.
const BATCH_SIZE: usize = 128;

impl Searcher {
    /// How many radicands to give [`screen_square_roots`](Self::screen_square_roots) at a time, or `None` if it
    /// would not help.
    pub fn batch_size(prime: &Prime, algorithm: &Algorithm) -> Option<usize> {
        (prime.tables().is_some() && !algorithm.is_positive()).then_some(BATCH_SIZE)
    }

    /// Settles most of a batch of square roots, faster than one at a time: the short ones in pairs, and with AVX2
    /// those that grow under `murru`, `browkin1` or `browkin2` in eights. It cannot be interrupted.
    ///
    /// Each result is that of [`square_root_outcome`](Self::square_root_outcome), or `None` if that must be asked.
    ///
    /// ```
    /// use padic_cf_core::{Outcome, Prime, Searcher};
    /// let outcomes = Searcher::new().screen_square_roots(&[19, 2], &Prime::new(5)?, &"murru".parse()?, 1000);
    /// assert_eq!(outcomes, [Some(Outcome::Periodic { preperiod: 1, period: 20 }), None]);
    /// # Ok::<(), padic_cf_core::Error>(())
    /// ```
    pub fn screen_square_roots(
        &mut self,
        radicands: &[i64],
        prime: &Prime,
        algorithm: &Algorithm,
        max_steps: u64,
    ) -> Vec<Option<Outcome>> {
        let Some(tables) = prime.tables().filter(|_| !algorithm.is_positive()) else {
            return vec![None; radicands.len()];
        };
        (self.screen_in_lanes(radicands, tables, algorithm, max_steps))
            .unwrap_or_else(|| twins::search(&mut self.histories, radicands, tables, algorithm, max_steps))
    }

    #[cfg(not(target_arch = "x86_64"))]
    fn screen_in_lanes(&mut self, _: &[i64], _: &Tables, _: &Algorithm, _: u64) -> Option<Vec<Option<Outcome>>> {
        None
    }

    #[cfg(target_arch = "x86_64")]
    fn screen_in_lanes(
        &mut self,
        radicands: &[i64],
        tables: &Tables,
        algorithm: &Algorithm,
        max_steps: u64,
    ) -> Option<Vec<Option<Outcome>>> {
        use super::small_root::SmallRoot;
        use crate::engine::{Arithmetic, LANES, Lanes};

        /// Most periods of these algorithms show within this many steps, which keeps their jobs out of the lanes.
        const PROBE_STEPS: u64 = 40;

        let mut lanes = Lanes::new(tables.p() as u64, algorithm.cycle(), max_steps)?;
        let mut outcomes = twins::search(&mut self.histories, radicands, tables, algorithm, PROBE_STEPS);
        let mut growing = Vec::new();
        for (outcome, &radicand) in outcomes.iter_mut().zip(radicands) {
            outcome.take_if(|outcome| *outcome == Outcome::Undecided);
            if outcome.is_none()
                && tables.divide(radicand).is_none()
                && let Some(root) = SmallRoot::new(radicand, tables)
            {
                growing.push((outcome, (radicand, root.lift(u32::MAX, tables).value)));
            }
        }
        // With half the lanes empty, the other kernels are faster.
        for group in growing.chunks_mut(LANES).filter(|group| 2 * group.len() > LANES) {
            let proofs = lanes.rule_out_repeats(std::array::from_fn(|lane| group[lane % group.len()].1));
            for ((outcome, _), is_proved) in group.iter_mut().zip(proofs) {
                **outcome = is_proved.then_some(Outcome::Undecided);
            }
        }
        Some(outcomes)
    }
}
