//! Whether an expansion converges in Q_p: decided for a period, and otherwise only watched.

use super::Expansion;
use super::measure::visit_terms;
use crate::algorithm::AlgorithmKind;
use crate::error::Result;
use crate::fraction::outcome::Outcome;
use crate::number::NumberKind;

/// A shorter expansion is never said to have stalled.
const FEWEST_STEPS_TO_STALL: u64 = 100;

impl Expansion {
    /// Whether the convergents have a limit in Q_p, or `None` unless the expansion is finite or periodic.
    ///
    /// Where the algorithm is proved to converge, that is the answer. Else it is [computed](Self::test_convergence).
    ///
    /// ```
    /// use padic_cf_core::{Expansion, Number, Prime};
    /// let number = Number::parse("sqrt(19)", &Prime::new(5)?)?;
    /// assert_eq!(Expansion::new(&number, &"alg5".parse()?, 100)?.converges(|| false)?, Some(true));
    /// assert_eq!(Expansion::new(&number, &"cycle:tbar".parse()?, 100)?.converges(|| false)?, Some(false));
    /// # Ok::<(), padic_cf_core::Error>(())
    /// ```
    pub fn converges(&self, mut should_stop: impl FnMut() -> bool) -> Result<Option<bool>> {
        match self.outcome {
            Outcome::Periodic { .. } if !self.algorithm.may_diverge(self.number.degree()) => Ok(Some(true)),
            _ => self.compute_convergence(&mut should_stop),
        }
    }

    /// [`converges`](Self::converges), computed from the period whatever is proved of the algorithm.
    ///
    /// It holds no terms, unless the number is a periodic rational.
    pub fn test_convergence(&self) -> Result<Option<bool>> {
        self.compute_convergence(&mut || false)
    }

    fn compute_convergence(&self, should_stop: &mut dyn FnMut() -> bool) -> Result<Option<bool>> {
        Ok(match self.outcome {
            Outcome::Finite { .. } => Some(true),
            Outcome::Periodic { .. } if self.number.kind() == NumberKind::Rational => {
                Some(self.collected(should_stop)?.value(self.number.prime())?.is_some())
            }
            Outcome::Periodic { .. } => Some(self.has_contracting_period(should_stop)?),
            Outcome::Aperiodic | Outcome::Undecided => None,
        })
    }

    /// Whether it is undecided after at least 100 steps, and has gained no digit in the second half of them: no
    /// quotient there has negative valuation. Schneider's, whose numerators gain the digits, never stalls.
    ///
    /// If that goes on for ever, the expansion does not converge to its number. A stall is evidence of it, and no proof.
    ///
    /// ```
    /// use padic_cf_core::{Expansion, Number, Prime};
    /// let number = Number::parse("sqrt(19)", &Prime::new(5)?)?;
    /// let stalled = |name: &str, cap| Expansion::new(&number, &name.parse()?, cap)?.stalled();
    /// assert!(stalled("cycle:u", 100)? && !stalled("cycle:u", 99)? && !stalled("browkin1", 100)?);
    /// # Ok::<(), padic_cf_core::Error>(())
    /// ```
    pub fn stalled(&self) -> Result<bool> {
        let count = self.term_count();
        if self.outcome != Outcome::Undecided || count < FEWEST_STEPS_TO_STALL || self.algorithm.has_numerators() {
            return Ok(false);
        }
        let (mut terms, mut has_gained) = (self.terms(), false);
        terms.pass_over(count / 2, &mut || false)?;
        visit_terms(terms, &mut || false, |term| {
            has_gained = !term.quotient.is_integer();
            !has_gained
        })?;
        Ok(!has_gained)
    }

    /// [`stalled`](Self::stalled), with no step taken where the floor functions leave no room for a stall.
    ///
    /// One that sums the digit of p⁰ is always followed by a quotient of negative valuation.
    #[doc(hidden)]
    pub fn is_seen_to_stall(&self) -> Result<bool> {
        let algorithm = &self.algorithm;
        let has_no_room = matches!(algorithm.kind(), AlgorithmKind::Floors { cycle, .. }
            if algorithm.contracts() && (cycle.len() as u64) < self.term_count() / 2);
        if has_no_room {
            return Ok(false);
        }
        self.stalled()
    }
}
