//! Closed forms: one proved expansion for infinitely many numbers. `docs/prove.md` has the argument.
//!
//! `search` guesses forms, splits a family into pieces and merges those into cases. It is not trusted: a case is kept
//! only if `check` proves it from its printed text. `write` sets out the result.

// The state is (P + √D)/Q, as in the paper.
#![allow(non_snake_case)]

mod check;
pub mod limits;
mod polynomial;
mod problem;
mod search;
mod write;

use padic_cf_core::{Algorithm, Prime};

use self::check::Part;
use self::problem::Problem;
use self::search::Member;

/// Why [`prove`] gives no answer.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A text cannot be read, or the work was interrupted.
    #[error(transparent)]
    Core(#[from] padic_cf_core::Error),
    /// The method does not apply to this family, algorithm, prime or claim, for the reason given.
    #[error("{0}")]
    Refused(String),
}

/// The result of [`prove`].
pub type Result<T> = std::result::Result<T, Error>;

/// A theorem: every member that meets all the conditions has these quotients. The lengths need not be least.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Case {
    /// Each is one comparison, such as `p >= 5` or `mod(p^j, 3) == 1`.
    pub conditions: Vec<String>,
    /// The quotients after this many repeat.
    pub preperiod: usize,
    /// Formulas in the family's variables, such as `(p^j-1)/(2*p^j)`.
    pub quotients: Vec<String>,
}

/// Members that no case covers.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Open {
    /// As for a [`Case`].
    pub conditions: Vec<String>,
    /// Why nothing is proved of them.
    pub reason: String,
}

/// What is proved of a family, and what is left open. Every member is in a case or in something open.
///
/// It displays as the text of the command `prove`.
#[derive(Clone, Debug)]
pub struct Proposition {
    problem: Problem,
    prime: Option<u64>,
    cases: Vec<Case>,
    /// One for each case.
    proofs: Vec<Vec<Part>>,
    open: Vec<Open>,
    /// With a claim, the least member found at which it is false.
    counterexample: Option<Option<Member>>,
}

impl Proposition {
    /// The cases that the checker has proved.
    pub fn cases(&self) -> &[Case] {
        &self.cases
    }

    /// The rest of the family.
    pub fn open(&self) -> &[Open] {
        &self.open
    }

    /// The value of each variable at a small member that refutes the claim, if there is a claim and one was found.
    pub fn counterexample(&self) -> Option<Vec<(&str, i128)>> {
        let (names, member) = (&self.problem.names, self.counterexample.flatten()?);
        Some(names.places().map(|place| (names.name(place), member.0[place])).collect())
    }
}

/// Finds the closed forms of a family of quadratic irrationals and proves them, for one odd prime or for all.
///
/// The family is written as in an experiment. A variable in an exponent of p runs over 1, 2, 3, …, and any other over
/// the integers. With a `claim`, such as `[k, (2*k/p^j, 2*k)*]`, the cases are those in which that form holds.
///
/// The work is bounded by [`limits`], and usually takes under a second. It ends with `Interrupted` soon after
/// `should_stop` returns true.
///
/// ```
/// let proposition = padic_cf_proof::prove("sqrt(1+p^j)", &"alg5".parse()?, None, None, || false)?;
/// assert_eq!(proposition.cases()[0].quotients, ["1", "2/p^j", "2"]);
/// assert!(proposition.open().is_empty());
/// # Ok::<(), padic_cf_proof::Error>(())
/// ```
pub fn prove(
    family: &str,
    algorithm: &Algorithm,
    prime: Option<&Prime>,
    claim: Option<&str>,
    mut should_stop: impl FnMut() -> bool,
) -> Result<Proposition> {
    let prime = prime.map(Prime::get);
    if prime == Some(2) {
        return Err(Error::Refused(
            "prove needs an odd prime, since its argument tells the two square roots apart by their leading digits; \
             for p = 2, run an experiment"
                .into(),
        ));
    }
    let problem = Problem::new(family, algorithm)?;
    let claim = claim.map(|claim| problem.read_claim(claim)).transpose()?;
    search::search(problem, prime, claim, &mut || match should_stop() {
        true => Err(padic_cf_core::Error::Interrupted.into()),
        false => Ok(()),
    })
}
