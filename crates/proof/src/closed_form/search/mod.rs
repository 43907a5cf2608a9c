//! Finding what to prove. Nothing here is trusted: its cases pass through the checker as text.

mod condition;
mod guess;
mod members;
mod merge;
mod pieces;
mod splits;

use padic_cf_core::syntax::{Function, Relation, Tree};

use self::condition::Condition;
use self::members::Evidence;
pub use self::members::Member;
use self::pieces::Pieces;
use super::check::region::Region;
use super::check::{ONE_ROOT, Obstacle, has_no_member};
use super::limits::MAX_DEGREE;
use super::polynomial::PRIME;
use super::problem::{Form, Problem};
use super::{Error, Proposition, Result};

/// Fails if the user has asked to stop.
type Pause<'a> = &'a mut dyn FnMut() -> Result<()>;

pub fn search(problem: Problem, prime: Option<u64>, claim: Option<Form<String>>, pause: Pause) -> Result<Proposition> {
    let given = Vec::from_iter(prime.map(|p| Condition::bound(&problem.names, PRIME, Relation::Equal, p.into())));
    check_family(&problem, &condition::region(&given))?;
    let evidence = claim.map(|claim| Evidence::gather(&problem, prime, claim, pause)).transpose()?;
    let pieces = Pieces::new(&problem, given, evidence.as_ref(), pause)?;
    let (proved, open) = merge::merge(&pieces, pause)?;
    let (cases, proofs) = proved.into_iter().unzip();
    let counterexample = evidence.as_ref().map(|evidence| {
        let samples = pieces.all.iter().filter_map(|piece| piece.sample);
        evidence
            .counterexamples
            .first()
            .copied()
            .or_else(|| samples.filter(|member| evidence.is_refuted_by(member)).min_by_key(Member::size))
    });
    Ok(Proposition { problem, prime, cases, proofs, open, counterexample })
}

fn check_family(problem: &Problem, region: &Region) -> Result<()> {
    let refusal = |why: &str| Err(Error::Refused(format!("prove cannot take this family: {why}")));
    if problem.tree.any(|node| matches!(node, Tree::Call(function, _) if *function != Function::Sqrt)) {
        return refusal(ONE_ROOT);
    }
    match region.quadratic(&problem.tree) {
        Err(Obstacle::Beyond(why)) => refusal(why),
        Ok(Some(number)) => {
            let parts = [&number.radicand.0, &number.radicand.1, &number.state.P, &number.state.Q];
            if parts.iter().any(|f| f.degree() > MAX_DEGREE) {
                refusal(&format!("it is past the limit of degree {MAX_DEGREE} in each variable and in p^j"))
            } else if has_no_member(problem, region) {
                refusal("its square root is always rational or outside Q_p, so it has no member")
            } else {
                Ok(())
            }
        }
        Ok(None) => refusal("it has no square root or divides by zero, and only quadratic irrationals are members"),
        Err(_) => Ok(()),
    }
}
