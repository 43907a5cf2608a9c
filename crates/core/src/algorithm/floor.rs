//! Floor functions, as data that every kernel interprets.

use std::fmt;
use std::str::FromStr;

use crate::error::{Error, Result, excerpt, suggest};

/// A rule that picks a partial quotient b from a complete quotient α.
///
/// It sums the lowest p-adic digits of α, then may move the sum by a multiple of the next power of p.
///
/// ```
/// use padic_cf_core::Floor;
/// assert_eq!("TBar".parse::<Floor>()?, Floor::T_BAR);
/// # Ok::<(), padic_cf_core::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Floor {
    pub(crate) reach: Reach,
    pub(crate) shift: Shift,
}

/// The last digit that a floor function sums.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Reach {
    /// The digit of p⁰, as in s.
    Units,
    /// The digit of p⁻¹, as in t.
    Fraction,
    /// `Units` if α is a p-adic integer, else `Fraction`.
    UnitsIfIntegral,
    /// `Units` if α is a p-adic integer and the mean of its conjugates is at most 1/2 in size, else `Fraction`.
    UnitsIfSmall,
}

/// How the sum of balanced digits moves, in multiples of the first power of p left out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Shift {
    None,
    /// As near as possible to the mean of α's conjugates, halves away from zero.
    Nearest,
    /// As near as possible to α's real part, halves downwards.
    NearestToValue,
    /// Once across zero, if that is strictly nearer to the mean.
    AcrossIfNearer,
    /// Once across zero, if the next digit is zero.
    AcrossIfNextDigitZero,
    /// Once upwards if negative, which gives the digits 0..p.
    NonNegative,
    /// By u: the sign of the next digit a if |a| ≥ 2, and else −a.
    Unit,
    /// By a − u.
    NextDigitLessUnit,
}

/// What a floor function needs of a number. Each includes those before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Needs {
    Digits,
    /// It must be algebraic.
    Trace,
    /// It must have degree 1 or 2.
    RealValue,
    /// It must have degree 2.
    Quadratic,
}

impl Floor {
    /// s: the balanced digits up to p⁰.
    pub const S: Self = Self { reach: Reach::Units, shift: Shift::None };
    /// t: the balanced digits up to p⁻¹.
    pub const T: Self = Self { reach: Reach::Fraction, shift: Shift::None };
    /// s̄: s plus the multiple of p that brings it nearest to Tr(α)/deg(α).
    pub const S_BAR: Self = Self { reach: Reach::Units, shift: Shift::Nearest };
    /// t̄: t plus the integer that brings it nearest to Tr(α)/deg(α).
    pub const T_BAR: Self = Self { reach: Reach::Fraction, shift: Shift::Nearest };
    /// s̄ where v(α) ≥ 0, else t̄.
    pub const BAR: Self = Self { reach: Reach::UnitsIfIntegral, shift: Shift::Nearest };
    /// s₁: s or s − p·sign(s), whichever is nearer to Tr(α)/2; a tie keeps s.
    pub const S1: Self = Self { reach: Reach::Units, shift: Shift::AcrossIfNearer };
    /// t₁: t or t − sign(t), whichever is nearer to Tr(α)/2; a tie keeps t.
    pub const T1: Self = Self { reach: Reach::Fraction, shift: Shift::AcrossIfNearer };
    /// t where α − t is a unit, else t − sign(t).
    pub const T_SIGN: Self = Self { reach: Reach::Fraction, shift: Shift::AcrossIfNextDigitZero };
    /// s with the digits 0..p−1.
    pub const RUBAN: Self = Self { reach: Reach::Units, shift: Shift::NonNegative };
    /// s̄ where v(α) ≥ 0 and |Tr(α)/deg(α)| ≤ 1/2, else t̄.
    pub const LAGRANGE: Self = Self { reach: Reach::UnitsIfSmall, shift: Shift::Nearest };
    /// s plus the multiple of p that brings it nearest to α's real part; a tie takes the smaller.
    pub const S_REAL: Self = Self { reach: Reach::Units, shift: Shift::NearestToValue };
    /// t plus the integer that brings it nearest to α's real part; a tie takes the smaller.
    pub const T_REAL: Self = Self { reach: Reach::Fraction, shift: Shift::NearestToValue };
    /// t + u, where u is sign(a₀) if the digit a₀ of p⁰ has |a₀| ≥ 2, and else −a₀. On Z_p it is u.
    pub const U: Self = Self { reach: Reach::Fraction, shift: Shift::Unit };
    /// s − u.
    pub const S_MINUS_U: Self = Self { reach: Reach::Fraction, shift: Shift::NextDigitLessUnit };

    /// No floor function: what [`Algorithm::cycle`](crate::Algorithm::cycle) and a step table show where a rule or
    /// `universal` chooses the quotient. [`Algorithm::kind`](crate::Algorithm::kind) tells those apart.
    pub const RULE: Self = Self { reach: Reach::UnitsIfSmall, shift: Shift::None };

    /// Every floor function, with its name and its meaning.
    pub const CATALOGUE: &'static [(&'static str, Self, &'static str)] = &[
        ("s", Self::S, "the balanced digits up to p^0"),
        ("t", Self::T, "the balanced digits up to p^-1"),
        ("sbar", Self::S_BAR, "s plus the multiple of p that brings it nearest to trace/degree"),
        ("tbar", Self::T_BAR, "t plus the integer that brings it nearest to trace/degree"),
        ("bar", Self::BAR, "sbar on a p-adic integer, else tbar"),
        ("s1", Self::S1, "s or s - p sign(s), whichever is nearer to trace/2"),
        ("t1", Self::T1, "t or t - sign(t), whichever is nearer to trace/2"),
        ("tsign", Self::T_SIGN, "t if it leaves a unit, else t - sign(t)"),
        ("ruban", Self::RUBAN, "s with the digits 0..p-1"),
        ("lagrange", Self::LAGRANGE, "sbar on a p-adic integer with |trace/degree| <= 1/2, else tbar"),
        ("sreal", Self::S_REAL, "s plus the multiple of p that brings it nearest to the real part"),
        ("treal", Self::T_REAL, "t plus the integer that brings it nearest to the real part"),
        ("u", Self::U, "t + sign(a) if the digit a of p^0 has |a| >= 2, else t - a"),
        ("su", Self::S_MINUS_U, "s - u, with u the integer that `u` adds to t"),
    ];

    pub(crate) fn allows_two(self) -> bool {
        matches!(self.shift, Shift::Nearest | Shift::NearestToValue | Shift::NonNegative)
    }

    /// Whether it is zero on all of Z_p.
    pub(crate) fn is_zero_on_integers(self) -> bool {
        matches!(self, Self::T | Self::T_SIGN)
    }

    pub(crate) fn needs(self) -> Needs {
        match self.shift {
            Shift::AcrossIfNearer => Needs::Quadratic,
            Shift::NearestToValue => Needs::RealValue,
            Shift::Nearest => Needs::Trace,
            Shift::None
            | Shift::NonNegative
            | Shift::AcrossIfNextDigitZero
            | Shift::Unit
            | Shift::NextDigitLessUnit => Needs::Digits,
        }
    }
}

impl FromStr for Floor {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let name = text.trim().to_lowercase().replace(['_', '-', '−'], "").replace('\u{304}', "bar").replace('₁', "1");
        let entry = Self::CATALOGUE.iter().find(|entry| entry.0 == name);
        entry.map(|entry| entry.1).ok_or_else(|| {
            let names: Vec<_> = Self::CATALOGUE.iter().map(|entry| entry.0).collect();
            Error::UnknownFloor { name: excerpt(text), hint: suggest(&name, &names) }
        })
    }
}

impl fmt::Display for Floor {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(Self::CATALOGUE.iter().find(|entry| entry.1 == *self).map_or("rule", |entry| entry.0))
    }
}
