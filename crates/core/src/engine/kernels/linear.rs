//! The kernel of last resort: one step on big integers, in time linear in their length.
//!
//! **Idea.** The recurrences of the word kernel, on integers of any size. It takes any prime, valuation and tie, and
//! Schneider's numerators. The faster kernels leave it each step that they cannot be certain of.
//!
//! **Invariant.** The state is exact. **Overflow** cannot happen.

use num_bigint::BigInt;
use num_traits::{One, Zero};

use crate::algorithm::floor::Floor;
use crate::arithmetic::integer::{divide, multiply};
use crate::arithmetic::prime::Prime;
use crate::engine::parts::quotient::{Mean, Quotient};
use crate::engine::state::{Quadratic, Ratio, State};
use crate::fraction::outcome::Term;
use crate::number::Form;

const EXACT: &str = "exact integers leave no doubt";

/// Takes one step, and returns its term.
pub(crate) fn step(state: &mut State, floor: Floor, has_numerators: bool, prime: &Prime) -> Term {
    match state {
        State::Rational(ratio) => step_rational(ratio, floor, has_numerators, prime),
        State::Quadratic(quadratic) => step_quadratic(quadratic, floor, has_numerators, prime),
    }
}

fn step_rational(Ratio { X, Y }: &mut Ratio, floor: Floor, has_numerators: bool, prime: &Prime) -> Term {
    let (e, unit) = prime.split(Y);
    let mean = Mean { numerator: X, denominator: Y, radius: &BigInt::ZERO, twice_root: None };
    let quotient = Quotient::choose(floor, X, &unit, e, u64::MAX, Some(mean), prime).expect(EXACT);
    let (mut rest, mut numerator) = (quotient.over_scale(&*X - multiply(&quotient.c, &unit)), BigInt::one());
    if has_numerators && !rest.is_zero() {
        let (valuation, rest_unit) = prime.split(&rest);
        (numerator, rest) = (prime.power(valuation), rest_unit);
    }
    (*X, *Y) = (unit, rest);
    quotient.into_term(numerator, prime)
}

fn step_quadratic(quadratic: &mut Quadratic, floor: Floor, has_numerators: bool, prime: &Prime) -> Term {
    let Quadratic { form: Form { P, Q, R }, radical, root, twice_real } = quadratic;
    let mut root_to = |precision: u64| {
        if precision <= root.precision.into() { root.value.into() } else { radical.residue(precision) }
    };
    let (e, unit) = prime.split(Q);
    let mean = Mean { numerator: P, denominator: Q, radius: &BigInt::ZERO, twice_root: twice_real.as_ref() };
    let quotient =
        Quotient::choose(floor, &(&*P + root_to(e + 1)), &unit, e, u64::MAX, Some(mean), prime).expect(EXACT);
    let next_P = multiply(&quotient.c, &unit) - &*P;
    *R += quotient.over_scale(multiply(&(&*P - &next_P), &quotient.c));
    *P = next_P;
    std::mem::swap(Q, R);
    let mut numerator = BigInt::one();
    if has_numerators {
        // α − b = (√D − P′)/Q, and √D − P′ divides D − P′² = QQ′.
        let precision = e + prime.split(Q).0 + 1;
        numerator = prime.power(prime.split(&(root_to(precision) - &*P)).0 - e);
        (*Q, *R) = (divide(Q, &numerator).0, multiply(R, &numerator));
    }
    quotient.into_term(numerator, prime)
}
