//! What an expansion consists of, and how it ends.

use std::fmt;

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::One;

/// One level of a continued fraction: αₙ = quotient + numerator/αₙ₊₁.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Term {
    /// The partial quotient bₙ.
    pub quotient: BigRational,
    /// The partial numerator below it: 1, except in Schneider's algorithm.
    pub numerator: BigInt,
}

impl From<BigRational> for Term {
    fn from(quotient: BigRational) -> Self {
        Self { quotient, numerator: BigInt::one() }
    }
}

/// What N steps establish about an expansion.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Outcome {
    /// It ends within N quotients.
    Finite {
        /// The number of quotients.
        length: u64,
    },
    /// One of the states 0..=N equals an earlier one. A state is a complete quotient with its position
    /// in the algorithm's cycle. The lengths are the least ones of the terms, zeros kept.
    Periodic {
        /// The terms before the first period.
        preperiod: u64,
        /// The terms in a period.
        period: u64,
    },
    /// It is proved never to become periodic.
    Aperiodic,
    /// None of the above. This does not mean that it is not periodic.
    Undecided,
}

impl Outcome {
    /// `finite`, `periodic`, `aperiodic` or `undecided`.
    pub fn status(self) -> &'static str {
        match self {
            Self::Finite { .. } => "finite",
            Self::Periodic { .. } => "periodic",
            Self::Aperiodic => "aperiodic",
            Self::Undecided => "undecided",
        }
    }

    /// The pre-period and the period, if there is one.
    pub fn lengths(self) -> Option<(u64, u64)> {
        match self {
            Self::Periodic { preperiod, period } => Some((preperiod, period)),
            _ => None,
        }
    }

    /// How many terms determine the whole expansion, if it is finite or periodic.
    pub fn term_count(self) -> Option<u64> {
        match self {
            Self::Finite { length } => Some(length),
            Self::Periodic { preperiod, period } => Some(preperiod.saturating_add(period)),
            _ => None,
        }
    }
}

impl fmt::Display for Outcome {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Finite { length } => write!(f, "finite, length {length}"),
            Self::Periodic { preperiod, period } => write!(f, "periodic, pre-period {preperiod}, period {period}"),
            _ => f.write_str(self.status()),
        }
    }
}
