//! An algorithm: the rule that picks a floor function at each step.

pub(crate) mod catalogue;
pub(crate) mod floor;

use std::fmt;
use std::str::FromStr;
use std::sync::Arc;

use crate::algorithm::catalogue::{CATALOGUE, NamedAlgorithm};
use crate::algorithm::floor::Floor;
use crate::algorithm::floor::Shift;
use crate::arithmetic::integer::prime_factors;
use crate::arithmetic::prime::Prime;
use crate::error::{Error, Result, excerpt, suggest};
use crate::limits::MAX_CYCLE;
use crate::number::Number;

/// A cycle of floor functions, with a name.
///
/// It parses from a name of [`CATALOGUE`], from `rstep:R`, or from `cycle:` and floor functions, in any case.
///
/// ```
/// use padic_cf_core::Algorithm;
/// let named: Algorithm = "Alg6".parse()?;
/// let spelt: Algorithm = "cycle:sbar,tbar,tbar".parse()?;
/// assert_eq!(named.definition(), spelt.definition());
/// # Ok::<(), padic_cf_core::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Algorithm {
    name: Arc<str>,
    cycle: Arc<[Floor]>,
    pub(crate) opening: Option<Floor>,
    has_numerators: bool,
    pub(crate) finite_on_rationals: bool,
    /// The primes that can divide (period of the state)/(period of the quotients). The ratio divides the
    /// length of the cycle, unless a period's matrix has finite order in PGL₂(Q), which is 2, 3, 4 or 6.
    pub(crate) period_ratios: Arc<[u64]>,
}

impl Algorithm {
    /// The algorithm that applies these floor functions in turn, for ever.
    pub fn from_cycle(cycle: &[Floor]) -> Result<Self> {
        if cycle.is_empty() {
            return Err(Error::Unsupported("a cycle needs at least one floor function, as in cycle:sbar,tbar"));
        }
        check_length(cycle.len())?;
        Ok(Self::new(&format!("cycle:{}", join(cycle)), cycle))
    }

    fn new(name: &str, cycle: &[Floor]) -> Self {
        let is_rstep = cycle.len() > 1 && cycle[0] == Floor::S_BAR && cycle[1..].iter().all(|&f| f == Floor::T_BAR);
        Self {
            name: name.into(),
            cycle: cycle.into(),
            opening: None,
            has_numerators: false,
            // Under rstep:R each cycle divides the denominator by 2^R at least.
            finite_on_rationals: is_rstep || CATALOGUE.iter().any(|e| e.cycle == cycle && e.finite_on_rationals),
            period_ratios: prime_factors(6 * cycle.len() as u64).into(),
        }
    }

    fn rstep(length: &str) -> Result<Self> {
        let length = length.parse().ok().filter(|&length| length >= 1);
        let length =
            length.ok_or(Error::Unsupported("rstep:R needs a whole number R from 1 to 1000, as in rstep:4"))?;
        check_length(length)?;
        let mut cycle = vec![Floor::T_BAR; length];
        cycle[0] = Floor::S_BAR;
        Ok(Self::new(&format!("rstep:{length}"), &cycle))
    }

    /// The canonical name: `murru` for `Alg3`, say.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The floor functions that repeat.
    pub fn cycle(&self) -> &[Floor] {
        &self.cycle
    }

    /// The floor function of a step, counting from 0.
    pub fn floor_at(&self, step: u64) -> Floor {
        self.opening.filter(|_| step == 0).unwrap_or(self.cycle[self.position(step)])
    }

    /// Whether the fractions have partial numerators p^e, as Schneider's do, in place of 1.
    pub fn has_numerators(&self) -> bool {
        self.has_numerators
    }

    /// The rule in words. Algorithms with the same definition give the same expansions.
    pub fn definition(&self) -> String {
        let opening = self.opening.map(|floor| format!("{floor} at step 0, then ")).unwrap_or_default();
        let numerators = if self.has_numerators { " with numerators p^e" } else { "" };
        format!("{opening}{}{numerators}", join(&self.cycle))
    }

    /// Checks that the algorithm is defined for this prime.
    pub fn check_prime(&self, prime: &Prime) -> Result<()> {
        if prime.get() == 2 && !self.cycle.iter().all(|floor| floor.allows_two()) {
            return Err(Error::NeedsOddPrime { algorithm: excerpt(self) });
        }
        Ok(())
    }

    /// Checks that the algorithm is defined on this number.
    pub fn check(&self, number: &Number) -> Result<()> {
        self.check_prime(number.prime())?;
        if number.degree() != 2 && self.cycle.iter().any(|floor| floor.shift == Shift::AcrossIfNearer) {
            let kind = if number.degree() == 1 { "rational" } else { "of higher degree" };
            return Err(Error::NeedsQuadratic { algorithm: excerpt(self), kind });
        }
        match self.has_numerators.then(|| number.valuation()).flatten() {
            Some(valuation) if valuation < 0 => Err(Error::NeedsIntegral { p: number.prime().get(), valuation }),
            _ => Ok(()),
        }
    }

    pub(crate) fn position(&self, step: u64) -> usize {
        (step % self.cycle.len() as u64) as usize
    }

    /// Whether step 0 is a position of its own. On Z_p the opening agrees with the cycle.
    pub(crate) fn opens_apart(&self, number: &Number) -> bool {
        self.opening.is_some() && number.valuation().is_some_and(|valuation| valuation < 0)
    }

    /// Whether all quotients after the first are positive, which lets real signs rule a period out.
    pub(crate) fn is_positive(&self) -> bool {
        self.cycle.iter().all(|&floor| floor == Floor::RUBAN)
    }
}

fn check_length(length: usize) -> Result<()> {
    if length > MAX_CYCLE {
        return Err(Error::PastLimit { what: "the cycle", limit: format!("{MAX_CYCLE} floor functions") });
    }
    Ok(())
}

fn join(cycle: &[Floor]) -> String {
    cycle.iter().map(Floor::to_string).collect::<Vec<_>>().join(",")
}

impl From<&NamedAlgorithm> for Algorithm {
    fn from(entry: &NamedAlgorithm) -> Self {
        Self { opening: entry.opening, has_numerators: entry.has_numerators, ..Self::new(entry.name, entry.cycle) }
    }
}

impl FromStr for Algorithm {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let lower = text.trim().to_lowercase();
        if let Some(floors) = lower.strip_prefix("cycle:").or(lower.contains(',').then_some(&lower)) {
            let floors = floors.split([',', ' ']).filter(|name| !name.is_empty());
            return Self::from_cycle(&floors.map(str::parse).collect::<Result<Vec<_>>>()?);
        }
        let name = lower.replace(char::is_whitespace, "").replace("algorithm", "alg");
        if let Some(length) = name.strip_prefix("rstep") {
            return Self::rstep(length.strip_prefix(':').unwrap_or(length));
        }
        let roman = [("browkiniv", "browkin4"), ("browkinii", "browkin2"), ("browkini", "browkin1")];
        let name = name.replace(['_', '-'], "");
        let name = roman.iter().find(|(written, _)| *written == name).map_or(name, |(_, arabic)| arabic.to_string());
        let entry = CATALOGUE.iter().find(|entry| entry.name == name || entry.aliases.contains(&name.as_str()));
        entry.map(Self::from).ok_or_else(|| {
            let mut names: Vec<_> = CATALOGUE.iter().map(|entry| entry.name).collect();
            names.extend(["rstep:R", "cycle:FLOORS"]);
            Error::UnknownAlgorithm { name: excerpt(text), hint: suggest(&name, &names) }
        })
    }
}

impl fmt::Display for Algorithm {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.name)
    }
}
