//! An algorithm: the rule that picks a floor function at each step.

pub(crate) mod catalogue;
pub(crate) mod choice;
pub(crate) mod chooser;
pub(crate) mod floor;
pub(crate) mod rule;
pub(crate) mod universal;

use std::fmt;
use std::str::FromStr;
use std::sync::Arc;

use crate::algorithm::catalogue::{CATALOGUE, Convergence, Definition, NamedAlgorithm};
use crate::algorithm::choice::Turn;
use crate::algorithm::floor::Floor;
use crate::algorithm::floor::{Needs, Reach, Shift};
use crate::algorithm::rule::formula::Formula;
use crate::algorithm::rule::{Rule, Rules};
use crate::arithmetic::integer::prime_factors;
use crate::arithmetic::prime::Prime;
use crate::error::{Error, Result, excerpt, suggest};
use crate::limits::MAX_CYCLE;
use crate::number::Number;

/// What chooses the quotients of an [`Algorithm`].
///
/// ```
/// use padic_cf_core::{Algorithm, AlgorithmKind, Floor};
/// let algorithm: Algorithm = "alg5".parse()?;
/// assert_eq!(algorithm.kind(), AlgorithmKind::Floors { opening: None, cycle: &[Floor::S_BAR, Floor::T_BAR] });
/// # Ok::<(), padic_cf_core::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum AlgorithmKind<'a> {
    /// Built-in floor functions.
    Floors {
        /// That of step 0, where it is not the first of the cycle.
        opening: Option<Floor>,
        /// Those that take turns.
        cycle: &'a [Floor],
    },
    /// A rule, as the texts of the formulas that take turns. A step can fail.
    Formulas(&'a [String]),
    /// A rule, as code. A step can fail, and no text defines it, so its results cannot be resumed or checked.
    Code,
    /// `universal`, whose choice depends on the steps before it too.
    Universal,
}

/// The same, with what it owns.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Method {
    Floors { opening: Option<Floor>, cycle: Arc<[Floor]> },
    Formulas(Arc<Formulas>),
    Code(Rules),
    Universal,
}

#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Formulas {
    pub cycle: Vec<Formula>,
    texts: Vec<String>,
    /// The floor functions, if the formulas merely name them.
    floors: Option<Vec<Floor>>,
}

/// A cycle of floor functions, a rule, or `universal`, with a name. [`kind`](Self::kind) tells which.
///
/// It parses from a name of [`CATALOGUE`], from `rstep:R`, from `cycle:` and floor functions, or from `rule:` and
/// formulas with semicolons between them, in any case.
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
    pub(crate) method: Method,
    /// One for each position, unless the kernels cannot make the choice.
    turns: Option<Arc<[Turn]>>,
    cycle_length: usize,
    has_numerators: bool,
    needs: Needs,
    aims_at_value: bool,
    allows_two: bool,
    contracts: bool,
    pub(crate) finite_on_rationals: bool,
    converges: Convergence,
    /// The primes that can divide (period of the state)/(period of the quotients). The ratio divides the
    /// length of the cycle, unless a period's matrix has finite order in PGL₂(Q), which is 2, 3, 4 or 6. That cannot
    /// happen if the algorithm contracts.
    pub(crate) period_ratios: Arc<[u64]>,
}

impl Algorithm {
    /// The algorithm that applies these floor functions in turn, for ever.
    pub fn from_cycle(cycle: &[Floor]) -> Result<Self> {
        if cycle.is_empty() {
            return Err(Error::Unsupported("a cycle needs at least one floor function, as in cycle:sbar,tbar"));
        }
        if cycle.contains(&Floor::RULE) {
            return Err(Error::Unsupported("Floor::RULE only stands for a rule; give that to Algorithm::from_rules"));
        }
        check_length(cycle.len())?;
        Ok(Self::spelt(&format!("cycle:{}", join(cycle)), cycle))
    }

    /// The algorithm that applies these rules in turn, for ever. [`Rule`] has an example.
    pub fn from_rules(name: &str, rules: Vec<Box<dyn Rule>>) -> Result<Self> {
        let (length, method) = (rules.len(), Method::Code(Rules::new(rules)));
        // Code may ask for anything, and is refused only then.
        Ok(Self { aims_at_value: true, ..Self::of_rule(name, method, length)? })
    }

    /// The algorithm whose quotients these formulas give in turn. `docs/rules.md` describes their language.
    ///
    /// ```
    /// let algorithm = padic_cf_core::Algorithm::from_formulas(&["s + p*round((m - s)/p)", "t + round(m - t)"])?;
    /// assert_eq!(algorithm, "rule:s + p*round((m - s)/p); t + round(m - t)".parse()?);
    /// # Ok::<(), padic_cf_core::Error>(())
    /// ```
    pub fn from_formulas(formulas: &[&str]) -> Result<Self> {
        check_length(formulas.len())?;
        let formulas = formulas.iter().map(|text| Formula::parse(text)).collect::<Result<Vec<_>>>()?;
        let texts: Vec<_> = formulas.iter().map(|formula| formula.text.clone()).collect();
        let needs = formulas.iter().map(|formula| formula.needs).max().unwrap_or(Needs::Digits);
        let aims_at_value = formulas.iter().any(|formula| formula.aims_at_value);
        let (name, length) = (format!("rule:{}", texts.join("; ")), texts.len());
        let method = Method::Formulas(
            Formulas { floors: formulas.iter().map(Formula::floor).collect(), cycle: formulas, texts }.into(),
        );
        Ok(Self { needs, aims_at_value, ..Self::of_rule(&name, method, length)? })
    }

    fn of_rule(name: &str, method: Method, length: usize) -> Result<Self> {
        if length == 0 {
            return Err(Error::Unsupported(
                "a rule needs at least one formula or function, as in rule:t + round(m - t)",
            ));
        }
        check_length(length)?;
        Ok(Self::new(name, method, length, false))
    }

    /// What chooses its quotients.
    #[inline]
    pub fn kind(&self) -> AlgorithmKind<'_> {
        match &self.method {
            Method::Floors { opening, cycle } => AlgorithmKind::Floors { opening: *opening, cycle },
            Method::Formulas(formulas) => AlgorithmKind::Formulas(&formulas.texts),
            Method::Code(_) => AlgorithmKind::Code,
            Method::Universal => AlgorithmKind::Universal,
        }
    }

    /// The formulas that take turns, if the algorithm is written so.
    pub fn formulas(&self) -> Option<&[String]> {
        if let AlgorithmKind::Formulas(texts) = self.kind() { Some(texts) } else { None }
    }

    /// Whether it is made of formulas or of code, so that a step can fail.
    pub fn is_rule(&self) -> bool {
        matches!(self.method, Method::Formulas(_) | Method::Code(_))
    }

    /// Whether it is made of code. Then no text defines it, and its results cannot be resumed or checked.
    pub fn is_code(&self) -> bool {
        self.kind() == AlgorithmKind::Code
    }

    #[inline]
    pub(crate) fn turns(&self) -> Option<&[Turn]> {
        self.turns.as_deref()
    }

    /// The floor functions that take turns, whether as a cycle or as a rule that lists them. No step of those can fail.
    #[inline]
    pub(crate) fn floors(&self) -> Option<&[Floor]> {
        match &self.method {
            Method::Floors { cycle, .. } => Some(cycle),
            Method::Formulas(formulas) => formulas.floors.as_deref(),
            Method::Code(_) | Method::Universal => None,
        }
    }

    #[inline]
    pub(crate) fn opening(&self) -> Option<Floor> {
        if let Method::Floors { opening, .. } = self.method { opening } else { None }
    }

    /// A bare cycle. If that is the whole definition of a named algorithm, the same theorems hold.
    fn spelt(name: &str, cycle: &[Floor]) -> Self {
        let is_same = |entry: &&NamedAlgorithm| {
            matches!(entry.definition, Definition::Cycle(floors) if floors == cycle) && !entry.has_numerators
        };
        if let Some(entry) = CATALOGUE.iter().find(is_same) {
            return Self { name: name.into(), ..entry.into() };
        }
        // Under rstep:R each cycle divides the denominator of a rational by 2^R at least.
        let is_rstep = cycle.len() > 1 && cycle[0] == Floor::S_BAR && cycle[1..].iter().all(|&f| f == Floor::T_BAR);
        Self { finite_on_rationals: is_rstep, ..Self::of_floors(name, None, cycle) }
    }

    /// One of which nothing is proved, and which takes every number.
    fn new(name: &str, method: Method, cycle_length: usize, contracts: bool) -> Self {
        let turns = match &method {
            Method::Floors { cycle, .. } => Some(cycle.iter().copied().map(Turn::Floor).collect()),
            Method::Formulas(formulas) => Some(formulas.cycle.iter().map(Turn::from).collect()),
            Method::Code(_) | Method::Universal => None,
        };
        Self {
            name: name.into(),
            method,
            turns,
            cycle_length,
            has_numerators: false,
            needs: Needs::Digits,
            aims_at_value: false,
            allows_two: true,
            contracts,
            finite_on_rationals: false,
            converges: Convergence::Unknown,
            period_ratios: prime_factors(if contracts { 1 } else { 6 } * cycle_length as u64).into(),
        }
    }

    fn of_floors(name: &str, opening: Option<Floor>, cycle: &[Floor]) -> Self {
        let contracts = cycle.iter().any(|floor| floor.reach == Reach::Units) || cycle == [Floor::BAR];
        Self {
            needs: cycle.iter().map(|floor| floor.needs()).max().unwrap_or(Needs::Digits),
            aims_at_value: cycle.iter().any(|floor| floor.shift == Shift::NearestToValue),
            allows_two: cycle.iter().all(|floor| floor.allows_two()),
            ..Self::new(name, Method::Floors { opening, cycle: cycle.into() }, cycle.len(), contracts)
        }
    }

    fn rstep(length: &str) -> Result<Self> {
        let length = length.parse().ok().filter(|&length| length >= 1);
        let length =
            length.ok_or(Error::Unsupported("rstep:R needs a whole number R from 1 to 1000, as in rstep:4"))?;
        check_length(length)?;
        let mut cycle = vec![Floor::T_BAR; length];
        cycle[0] = Floor::S_BAR;
        Ok(Self::spelt(&format!("rstep:{length}"), &cycle))
    }

    /// The canonical name: `murru` for `Alg3`, say.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// How many floor functions, formulas or functions take turns. It is 1 for `universal`.
    #[inline]
    pub fn cycle_length(&self) -> usize {
        self.cycle_length
    }

    /// The floor functions that repeat, with [`Floor::RULE`] for each turn of a rule or of `universal`.
    #[inline]
    pub fn cycle(&self) -> &[Floor] {
        static PLACEHOLDERS: [Floor; MAX_CYCLE] = [Floor::RULE; MAX_CYCLE];
        if let Method::Floors { cycle, .. } = &self.method { cycle } else { &PLACEHOLDERS[..self.cycle_length] }
    }

    /// The floor function of a step, counting from 0, or else [`Floor::RULE`].
    pub fn floor_at(&self, step: u64) -> Floor {
        self.opening().filter(|_| step == 0).unwrap_or(self.cycle()[self.position(step)])
    }

    /// Whether the fractions have partial numerators p^e, as Schneider's do, in place of 1.
    pub fn has_numerators(&self) -> bool {
        self.has_numerators
    }

    /// The rule in words. Algorithms with the same definition give the same expansions.
    pub fn definition(&self) -> String {
        match self.kind() {
            AlgorithmKind::Floors { opening, cycle } => {
                let opening = opening.map(|floor| format!("{floor} at step 0, then ")).unwrap_or_default();
                let numerators = if self.has_numerators { " with numerators p^e" } else { "" };
                format!("{opening}{}{numerators}", join(cycle))
            }
            AlgorithmKind::Code => format!("code:{}", self.name),
            AlgorithmKind::Formulas(_) | AlgorithmKind::Universal => self.name.to_string(),
        }
    }

    /// Checks that the algorithm is defined for this prime.
    #[inline]
    pub fn check_prime(&self, prime: &Prime) -> Result<()> {
        if prime.get() == 2 && !self.allows_two {
            return Err(Error::NeedsOddPrime { algorithm: excerpt(self) });
        }
        Ok(())
    }

    /// Whether it is defined on numbers of this degree, where 0 stands for those known by their digits.
    #[inline(always)]
    pub fn takes_degree(&self, degree: usize) -> bool {
        matches!(
            (self.needs, degree),
            (Needs::Digits, _) | (Needs::Trace, 1..) | (Needs::RealValue, 1 | 2) | (Needs::Quadratic, 2)
        )
    }

    /// Checks that the algorithm is defined on this number.
    #[inline(always)]
    pub fn check(&self, number: &Number) -> Result<()> {
        self.check_prime(number.prime())?;
        if !self.takes_degree(number.degree()) {
            return Err(self.refusal(number.degree(), number.prime()));
        }
        // A disc around zero is as large as its precision says.
        match self.has_numerators.then(|| number.valuation().or(number.known_below())).flatten() {
            Some(valuation) if valuation < 0 => Err(Error::NeedsIntegral { p: number.prime().get(), valuation }),
            _ => Ok(()),
        }
    }

    #[cold]
    fn refusal(&self, degree: usize, prime: &Prime) -> Error {
        let algorithm = excerpt(self);
        match (self.needs, degree) {
            (_, 0) => {
                let usable = Self::all().filter(|other| !other.is_aimed() && other.check_prime(prime).is_ok());
                Error::NeedsTrace {
                    algorithm,
                    usable: usable.map(|other| other.to_string()).collect::<Vec<_>>().join(", "),
                }
            }
            (Needs::RealValue, _) => Error::NeedsRealValue { algorithm },
            _ => Error::NeedsQuadratic { algorithm, kind: if degree == 1 { "rational" } else { "of higher degree" } },
        }
    }

    /// Every algorithm of [`CATALOGUE`].
    pub fn all() -> impl Iterator<Item = Self> {
        CATALOGUE.iter().map(Self::from)
    }

    /// Whether it looks at real numbers, as the barred algorithms do. If not, it applies to all of Q_p.
    pub fn is_aimed(&self) -> bool {
        self.needs != Needs::Digits
    }

    /// Whether it aims at α as a real number, and not at the mean of its conjugates.
    #[inline]
    pub fn aims_at_value(&self) -> bool {
        self.aims_at_value
    }

    /// Whether a number of this degree might get a period that does not converge, as far as is proved.
    ///
    /// ```
    /// let lagrange: padic_cf_core::Algorithm = "lagrange".parse()?;
    /// assert!(!lagrange.may_diverge(2) && lagrange.may_diverge(3));
    /// # Ok::<(), padic_cf_core::Error>(())
    /// ```
    #[inline]
    pub fn may_diverge(&self, degree: usize) -> bool {
        match (self.converges, degree) {
            (Convergence::Always, _) | (Convergence::UpToDegreeTwo, ..=2) | (_, 0) => false,
            (_, 1) => !self.finite_on_rationals,
            // A period with a quotient of negative valuation converges to a quadratic, and no higher root has one.
            _ => !self.contracts,
        }
    }

    /// Whether every cycle has a quotient that is not an integer, or a partial numerator. Then no
    /// period has a matrix of finite order.
    pub(crate) fn contracts(&self) -> bool {
        self.contracts
    }

    pub(crate) fn position(&self, step: u64) -> usize {
        (step % self.cycle_length as u64) as usize
    }

    /// Whether step 0 is a position of its own. On Z_p the opening agrees with the cycle.
    pub(crate) fn opens_apart(&self, number: &Number) -> bool {
        self.opening().is_some() && number.valuation().is_some_and(|valuation| valuation < 0)
    }

    /// Whether all quotients after the first are positive, which lets real signs rule a period out.
    #[inline]
    pub(crate) fn is_positive(&self) -> bool {
        matches!(&self.method, Method::Floors { cycle, .. } if cycle.iter().all(|&floor| floor == Floor::RUBAN))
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
        let NamedAlgorithm { name, definition, has_numerators, finite_on_rationals, converges, .. } = *entry;
        let algorithm = match definition {
            Definition::Cycle(cycle) => Self::of_floors(name, None, cycle),
            Definition::Opened(opening, cycle) => Self::of_floors(name, Some(opening), cycle),
            Definition::Universal => Self::new(name, Method::Universal, 1, true),
        };
        Self { has_numerators, finite_on_rationals, converges, ..algorithm }
    }
}

impl FromStr for Algorithm {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        if let Some((_, formulas)) = text.split_once(':').filter(|(kind, _)| kind.trim().eq_ignore_ascii_case("rule")) {
            return Self::from_formulas(
                &formulas.split(';').filter(|text| !text.trim().is_empty()).collect::<Vec<_>>(),
            );
        }
        let lower = text.trim().to_lowercase();
        let first = lower.split_once(',').map(|(first, _)| first).filter(|first| !first.starts_with("cycle:"));
        if first.is_some_and(|first| first.parse::<Floor>().is_err() && first.parse::<Self>().is_ok()) {
            return Err(Error::Unsupported(
                "these are several algorithms; give one, or `all`, or in a file a list such as [\"alg5\", \"alg6\"]",
            ));
        }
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
            names.extend(["rstep:R", "cycle:FLOORS", "rule:FORMULAS"]);
            Error::UnknownAlgorithm { name: excerpt(text), hint: suggest(&name, &names) }
        })
    }
}

impl fmt::Display for Algorithm {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.name)
    }
}
