//! Many square roots at once.

use super::Searcher;
use crate::{Algorithm, Outcome, Prime};

impl Searcher {
    /// How many radicands to give [`screen_square_roots`](Self::screen_square_roots) at a time, or `None` if it
    /// would not help: that depends on the arguments, and on the processor.
    pub fn batch_size(prime: &Prime, algorithm: &Algorithm, max_steps: u64) -> Option<usize> {
        target::batch_size(prime, algorithm, max_steps)
    }

    /// Settles most of a batch of square roots in SIMD lanes, faster than one at a time.
    ///
    /// Each result is that of [`square_root_outcome`](Self::square_root_outcome), or `None` if that must be asked.
    ///
    /// ```
    /// use padic_cf_core::{Outcome, Prime, Searcher};
    /// let outcomes = Searcher::new().screen_square_roots(&[19, 2], &Prime::new(5)?, &"murru".parse()?, 1000);
    /// assert!(matches!(outcomes[..], [Some(Outcome::Periodic { preperiod: 1, period: 20 }) | None, None]));
    /// # Ok::<(), padic_cf_core::Error>(())
    /// ```
    pub fn screen_square_roots(
        &mut self,
        radicands: &[i64],
        prime: &Prime,
        algorithm: &Algorithm,
        max_steps: u64,
    ) -> Vec<Option<Outcome>> {
        target::screen(self, radicands, prime, algorithm, max_steps).unwrap_or_else(|| vec![None; radicands.len()])
    }
}

#[cfg(target_arch = "x86_64")]
mod target {
    use crate::kernel::word::WordForm;
    use crate::kernel::{LANES, Lanes};
    use crate::search::small_root::SmallRoot;
    use crate::{Algorithm, Outcome, Prime, Searcher};

    /// The steps of a batch, which then takes a millisecond or two.
    const BATCH_STEPS: u64 = 120_000;
    /// Most periods of these algorithms show within this many steps, which keeps their jobs out of the lanes.
    const PROBE_STEPS: u64 = 40;

    pub fn batch_size(prime: &Prime, algorithm: &Algorithm, max_steps: u64) -> Option<usize> {
        Lanes::suits(prime.get(), algorithm.cycle(), max_steps)
            .then(|| ((BATCH_STEPS / max_steps) as usize).max(4 * LANES))
    }

    pub fn screen(
        searcher: &mut Searcher,
        radicands: &[i64],
        prime: &Prime,
        algorithm: &Algorithm,
        max_steps: u64,
    ) -> Option<Vec<Option<Outcome>>> {
        let tables = batch_size(prime, algorithm, max_steps).and_then(|_| prime.tables())?;
        let (mut outcomes, mut growing) = (vec![None; radicands.len()], Vec::new());
        for (index, &radicand) in radicands.iter().enumerate() {
            let Some(root) = SmallRoot::new(radicand, tables) else { continue };
            let (form, root) = (WordForm { p: 0, q: 1, r: radicand }, root.lift(u32::MAX, tables));
            match searcher.history.search(tables, form, root, || root, algorithm, PROBE_STEPS) {
                Ok(outcome) if outcome != Outcome::Undecided => outcomes[index] = Some(outcome),
                _ if radicand % prime.get() as i64 != 0 => growing.push((index, (radicand, root.value))),
                _ => {}
            }
        }
        let mut lanes = Lanes::new(prime.get(), algorithm.cycle(), max_steps);
        // With half the lanes empty, the other kernels are faster.
        for group in growing.chunks(LANES).filter(|group| 2 * group.len() > LANES) {
            let proofs = lanes.rule_out_repeats(std::array::from_fn(|lane| group[lane % group.len()].1));
            for (&(index, _), is_proved) in group.iter().zip(proofs) {
                outcomes[index] = is_proved.then_some(Outcome::Undecided);
            }
        }
        Some(outcomes)
    }
}

#[cfg(not(target_arch = "x86_64"))]
mod target {
    use crate::{Algorithm, Outcome, Prime, Searcher};

    pub fn batch_size(_: &Prime, _: &Algorithm, _: u64) -> Option<usize> {
        None
    }

    pub fn screen(_: &mut Searcher, _: &[i64], _: &Prime, _: &Algorithm, _: u64) -> Option<Vec<Option<Outcome>>> {
        None
    }
}
