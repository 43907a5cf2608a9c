//! Whether a continued fraction belongs to a number.

/// What [`Expansion::verify`](crate::Expansion::verify) finds by evaluating the terms, apart from the kernels that made them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Verdict {
    /// The finite or periodic fraction has exactly the number's value.
    Exact,
    /// The terms are only a beginning, and their convergent is as near to the number as their valuations demand. That
    /// does not show convergence: an expansion that has [stalled](crate::Expansion::stalled) passes too.
    Prefix,
    /// The periodic fraction does not converge in Q_p. A cycle of floor functions such as `tbar` alone does that.
    Divergent,
    /// The terms do not belong to the number, which would be a fault in this crate.
    Mismatch,
}

impl Verdict {
    /// `exact`, `prefix`, `divergent` or `mismatch`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Exact => "exact",
            Self::Prefix => "prefix",
            Self::Divergent => "divergent",
            Self::Mismatch => "mismatch",
        }
    }
}
