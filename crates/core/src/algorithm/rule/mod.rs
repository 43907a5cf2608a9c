//! Floor functions of the user's own, as formulas or as code.

pub(crate) mod complete_quotient;
mod evaluate;
pub(crate) mod formula;
pub(crate) mod program;
pub(crate) mod source;
pub(crate) mod value;

use std::fmt;
use std::panic::AssertUnwindSafe;
use std::sync::Arc;

use num_rational::BigRational;

use self::complete_quotient::CompleteQuotient;
use crate::error::Result;

/// A floor function of your own. [`Algorithm::from_rules`](crate::Algorithm::from_rules) makes an algorithm of it.
///
/// The answer must depend on α alone, since a search takes some steps more than once. It must lie in Z\[1/p\], with
/// v(α − b) ≥ 0, or the expansion stops with [`Error::RuleFailed`](crate::Error::RuleFailed).
///
/// ```
/// use padic_cf_core::{Algorithm, BigRational, CompleteQuotient, Expansion, Floor, Number, Prime, Result, Rule};
///
/// /// s̄ on Z_p, and t̄ elsewhere.
/// struct Mine;
///
/// impl Rule for Mine {
///     fn quotient(&self, alpha: &mut CompleteQuotient) -> Result<BigRational> {
///         let is_integral = alpha.valuation()?.is_none_or(|v| v >= 0);
///         alpha.floor(if is_integral { Floor::S_BAR } else { Floor::T_BAR })
///     }
/// }
///
/// let algorithm = Algorithm::from_rules("mine", vec![Box::new(Mine)])?;
/// let expansion = Expansion::new(&Number::parse("sqrt(7)", &Prime::new(3)?)?, &algorithm, 1000)?;
/// assert_eq!(expansion.outcome().status(), "periodic");
/// # Ok::<(), padic_cf_core::Error>(())
/// ```
pub trait Rule: Send + Sync {
    /// The partial quotient b of the complete quotient α.
    fn quotient(&self, alpha: &mut CompleteQuotient) -> Result<BigRational>;
}

/// Rules, written as code, that take turns.
///
/// A rule's answer depends on α alone, so a panic can leave nothing of it half changed.
#[derive(Clone)]
pub(crate) struct Rules(Arc<AssertUnwindSafe<Vec<Box<dyn Rule>>>>);

impl Rules {
    pub fn new(cycle: Vec<Box<dyn Rule>>) -> Self {
        Self(Arc::new(AssertUnwindSafe(cycle)))
    }

    pub fn at(&self, step: u64) -> &dyn Rule {
        &*self.0[(step % self.0.len() as u64) as usize]
    }
}

impl PartialEq for Rules {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}

impl Eq for Rules {}

impl fmt::Debug for Rules {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Rules").finish_non_exhaustive()
    }
}
