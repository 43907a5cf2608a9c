//! Ending a search of `murru` or `browkin1` early, once the state is too large to come back within the cap.
//!
//! The proof is ours, and unrefereed. Call a state at position 0 *reduced* if v(α) ≤ 0 < v(α′), for the conjugate α′.
//!
//! 1. From a reduced state on, v(α′) > 0 before each s and v(α′) ≥ 0 before each t, since α′ becomes 1/(α′ − b) and
//!    v(b) = v(α). So b is that same floor function of b − α′ = −1/α′ₙ₊₁, and each state determines the one before.
//! 2. Hence a periodic expansion is purely periodic from any reduced state αₘ on. If its period shows within N
//!    steps, αₘ returns by step m + N.
//! 3. The real sizes are |s| < p/2 and |t| < 1/2. So the matrix M of k steps has entries of at most p·λ^(k/2), where
//!    λ is p/4 + 2 for `murru` and (p/2 + 1)² for `browkin1`. It takes T = [−R P; P Q] to ±M·T·Mᵀ, so within k steps
//!    before or after a return, |Q| is at most 4p²λᵏ times the largest entry of Tₘ.
//!
//! A state beyond that bound therefore shows that the search would end undecided.

use num_bigint::BigInt;
use num_traits::Zero;

use crate::algorithm::Algorithm;
use crate::algorithm::floor::Floor;
use crate::arithmetic::prime::Prime;
use crate::engine::walker::Walker;
use crate::number::Form;

/// Logarithms are in these parts of a bit.
const PARTS: u32 = 32;

/// A reduced state.
#[derive(Clone, Copy)]
pub(super) struct Anchor {
    pub step: u64,
    /// The length of 4p² times its largest entry.
    pub bits: u64,
}

pub(super) struct Horizon {
    /// An upper bound on log₂ λ.
    growth: u64,
    pub anchor: Option<Anchor>,
}

impl Horizon {
    /// `None` for the other algorithms.
    pub fn new(algorithm: &Algorithm, prime: &Prime) -> Option<Self> {
        let four_lambda = match (algorithm.cycle(), BigInt::from(prime.get())) {
            ([Floor::S, Floor::T], p) => p + 8u8,
            ([Floor::S], p) => (p + 2u8).pow(2),
            _ => return None,
        };
        Some(Self { growth: four_lambda.pow(PARTS).bits() - 2 * u64::from(PARTS), anchor: None })
    }

    /// Takes the walker's state as the anchor, if it is reduced.
    pub fn try_anchor(&mut self, walker: &Walker) {
        let prime = walker.prime();
        let Some(quadratic) = walker.quadratic().filter(|_| walker.algorithm().position(walker.step) == 0) else {
            return;
        };
        // α − α′ = 2√D/Q. So if v(α′) > 0, then v(α) ≤ 0 exactly when v(Q) ≥ v(√D).
        let (Form { P, Q, R }, e) = (&quadratic.form, prime.split(&quadratic.form.Q).0);
        let conjugate = P - quadratic.radical.clone().residue(e + 1);
        if e >= quadratic.radical.valuation && (conjugate % prime.power(e + 1)).is_zero() {
            let bits = P.bits().max(Q.bits()).max(R.bits()) + 2 * u64::from(prime.get().ilog2()) + 4;
            self.anchor = Some(Anchor { step: walker.step, bits });
        }
    }

    /// About how many more steps the state needs to get out of reach, which is 0 if it is.
    ///
    /// A return may have gone unnoticed in the last `unnoticed` steps.
    pub fn steps_to_go(&self, anchor: Anchor, step: u64, bits: u64, max_steps: u64, unnoticed: u64) -> u64 {
        let reach = (max_steps + anchor.step).saturating_sub(step).max(unnoticed);
        let bound = anchor.bits + (reach * self.growth).div_ceil(PARTS.into());
        let Some(missing) = bound.checked_sub(bits) else { return 0 };
        // Until the state has shown its own rate, suppose the greatest.
        let steps = step - anchor.step;
        let rate = if steps < 64 { self.growth } else { bits.saturating_sub(anchor.bits) * u64::from(PARTS) / steps };
        let estimate = missing * u64::from(PARTS) / (rate + self.growth);
        estimate + estimate / 16 + 8
    }
}
