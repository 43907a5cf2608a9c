//! The kernel of last resort: one step on big integers, in time linear in their length.
//!
//! **Idea.** The recurrences of the word kernel, on integers of any size. It takes any prime, valuation and tie,
//! Schneider's numerators, and any rule. The faster kernels leave it each step that they cannot be certain of.
//!
//! **Invariant.** The state is exact. **Overflow** cannot happen.

pub(crate) mod source;

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Zero};

use self::source::Exact;
use crate::algorithm::choice::Turn;
use crate::algorithm::chooser::Chooser;
use crate::algorithm::floor::Floor;
use crate::arithmetic::integer::{divide, multiply};
use crate::arithmetic::prime::Prime;
use crate::engine::parts::quotient::{Mean, Quotient};
use crate::engine::state::{Ratio, State};
use crate::error::{Error, Result};
use crate::fraction::outcome::Term;
use crate::limits::{MAX_DIGITS, bits_for};
use crate::number::Form;

/// A rule's quotients can be so long that a few steps would fill the memory.
const LONGEST_STATE_DIGITS: u64 = 10 * MAX_DIGITS;

/// Takes one step, and returns its term.
pub(crate) fn step(state: &mut State, floor: Floor, has_numerators: bool, prime: &Prime) -> Term {
    let (e, unit) = prime.split(state.parts().1);
    let root = if let State::Quadratic(quadratic) = state { quadratic.root_to(e + 1) } else { BigInt::ZERO };
    let twice_root = if let State::Quadratic(quadratic) = &*state { quadratic.twice_real.as_ref() } else { None };
    let (numerator, denominator) = state.parts();
    let mean = Mean { numerator, denominator, radius: &BigInt::ZERO, twice_root };
    let quotient = Quotient::choose(&Turn::Floor(floor), &(numerator + root), &unit, e, u64::MAX, Some(mean), prime);
    let quotient = quotient.expect("exact integers leave no doubt");
    pass(state, &quotient.c, &quotient.scale, unit);
    let numerator = if has_numerators { take_numerator(state, e, prime) } else { BigInt::one() };
    quotient.into_term(numerator, prime)
}

/// The same with the quotient that a rule, or `universal`, chooses.
pub(crate) fn chosen_step(state: &mut State, chooser: &mut Chooser, step: u64, prime: &Prime) -> Result<BigRational> {
    if state.bits() > bits_for(LONGEST_STATE_DIGITS) {
        return Err(Error::PastLimit {
            what: "a rule's complete quotient",
            limit: format!("{LONGEST_STATE_DIGITS} digits"),
        });
    }
    let b = chooser.choose(&mut Exact::new(state, prime), step)?;
    let denominator = state.parts().1;
    let unit = if b.denom().is_one() { denominator.clone() } else { divide(denominator, b.denom()).0 };
    pass(state, b.numer(), b.denom(), unit);
    Ok(b)
}

/// Moves to 1/(α − c/scale), where α's denominator is unit·scale.
fn pass(state: &mut State, c: &BigInt, scale: &BigInt, unit: BigInt) {
    let over_scale = |n: BigInt| if scale.is_one() { n } else { divide(&n, scale).0 };
    match state {
        State::Rational(Ratio { X, Y }) => {
            *Y = over_scale(&*X - multiply(c, &unit));
            *X = unit;
        }
        State::Quadratic(quadratic) => {
            let Form { P, Q, R } = &mut quadratic.form;
            let next_P = multiply(c, &unit) - &*P;
            *R += over_scale(multiply(&(std::mem::take(P) - &next_P), c));
            *P = next_P;
            std::mem::swap(Q, R);
        }
    }
}

/// Multiplies 1/(α − b) by Schneider's numerator p^v(α − b), and returns that. α's denominator had the valuation e.
fn take_numerator(state: &mut State, e: u64, prime: &Prime) -> BigInt {
    match state {
        State::Rational(Ratio { Y, .. }) if Y.is_zero() => BigInt::one(),
        State::Rational(Ratio { Y, .. }) => {
            let valuation;
            (valuation, *Y) = prime.split(Y);
            prime.power(valuation)
        }
        State::Quadratic(quadratic) => {
            // α − b = (√D − P′)/Q, and √D − P′ divides D − P′² = QQ′.
            let root = quadratic.root_to(e + prime.split(&quadratic.form.Q).0 + 1);
            let Form { P, Q, R } = &mut quadratic.form;
            let numerator = prime.power(prime.split(&(root - &*P)).0 - e);
            (*Q, *R) = (divide(Q, &numerator).0, multiply(R, &numerator));
            numerator
        }
    }
}
