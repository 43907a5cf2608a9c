//! Every way in which the library refuses an input.

/// A refusal. The message names the cause and the remedy.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs)] // Each message documents its variant.
pub enum Error {
    #[error("{value} is not prime; choose a prime, such as {nearest}")]
    NotPrime { value: u64, nearest: u64 },

    #[error("p must be a prime from 2 up to 2^63, and {0} is outside that range")]
    PrimeOutOfRange(String),

    #[error("cannot read the number at character {column}: {problem}")]
    Syntax { column: usize, problem: String },

    #[error("{what} is past the limit of {limit}; use a smaller one")]
    PastLimit { what: &'static str, limit: String },

    #[error("the number of steps must be a whole number from 0 to the limit of {}", crate::limits::MAX_STEPS)]
    StepsOutOfRange,

    #[error("division by zero; check the denominators")]
    DivisionByZero,

    #[error("{what} has no root in Q_{p}: {reason}; choose another prime or another number")]
    NoRoot { what: String, p: u64, reason: String },

    #[error("{what} is not in Q_{p}: {reason}; choose another prime or another number")]
    NotInField { what: String, p: u64, reason: String },

    #[error("cannot use the variable `{name}`: {problem}")]
    BadVariable { name: String, problem: &'static str },

    #[error(
        "two different radicals, sqrt({0}) and sqrt({1}), do not make a quadratic number; \
         give its polynomial instead, as in root(x^4-10x^2+1, a)"
    )]
    TwoRadicals(String, String),

    #[error(
        "{polynomial} has {} roots in Q_{p}{tie}; pick one with root(f, a), where a is one of: {}",
        .choices.len(), .choices.join(", ")
    )]
    AmbiguousRoot { polynomial: String, p: u64, tie: &'static str, choices: Vec<String> },

    #[error("{0}")]
    Unsupported(&'static str),

    #[error("unknown algorithm `{name}`; {hint}")]
    UnknownAlgorithm { name: String, hint: String },

    #[error("unknown floor function `{name}`; {hint}")]
    UnknownFloor { name: String, hint: String },

    #[error("{algorithm} needs balanced digits, which p = 2 lacks; use an odd prime, or alg4, alg5 or alg6")]
    NeedsOddPrime { algorithm: String },

    #[error("{algorithm} is defined for quadratic irrationals only, and this number is {kind}; use alg5 instead")]
    NeedsQuadratic { algorithm: String, kind: &'static str },

    #[error("{algorithm} needs the trace, which a number known by its digits lacks; use one of {usable}")]
    NeedsTrace { algorithm: String, usable: String },

    #[error("{algorithm} aims at the real value, which only rationals and quadratics have here; use alg5 instead")]
    NeedsRealValue { algorithm: String },

    #[error(
        "schneider is defined on Z_{p} only, and this number has valuation {valuation}; \
         multiply it by {p}^{} or use ruban", -.valuation
    )]
    NeedsIntegral { p: u64, valuation: i64 },

    #[error("cannot read the continued fraction: {0}")]
    BadFraction(String),

    #[error("cannot read the rule `{formula}`: {problem}")]
    BadRule { formula: String, problem: String },
    #[error("cannot use the parameter `{name}`: {problem}")]
    BadParameter { name: String, problem: &'static str },
    #[error("the rule fails on {number} in Q_{p} at step {step}, where α = {alpha}: {problem}")]
    RuleFailed { number: String, p: u64, step: u64, alpha: String, problem: String },
    #[error("that needs more digits than the number has; give more of them")]
    OutOfDigits,
    #[error("the computation was interrupted")]
    Interrupted,
}

impl Error {
    /// Whether it says that a number is not in Q_p, which makes that no job in a sweep.
    pub fn is_outside_field(&self) -> bool {
        matches!(self, Self::NoRoot { .. } | Self::NotInField { .. })
    }
}

/// The result of a fallible operation of this crate.
pub type Result<T> = std::result::Result<T, Error>;

/// Names the choice nearest to a misspelt word, or all of them if none is near.
///
/// ```
/// let hint = padic_cf_core::suggest("prims", &["primes", "radicands"]);
/// assert_eq!(hint, "did you mean `primes`?");
/// ```
pub fn suggest(word: &str, choices: &[&str]) -> String {
    let word: String = word.to_lowercase().chars().take(100).collect();
    let nearest = choices.iter().min_by_key(|choice| strsim::damerau_levenshtein(&word, choice));
    match nearest {
        Some(choice) if 2 * strsim::damerau_levenshtein(&word, choice) <= choice.len() => {
            format!("did you mean `{choice}`?")
        }
        _ => format!("the choices are {}", choices.join(", ")),
    }
}

/// Shortens a value that a message quotes.
pub(crate) fn excerpt(value: impl ToString) -> String {
    let text = value.to_string();
    match text.char_indices().nth(60) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text,
    }
}
