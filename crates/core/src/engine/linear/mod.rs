//! The kernel of last resort: one step on big integers, in time linear in their length.
//!
//! It takes any prime, valuation and tie, and Schneider's numerators. The faster kernels leave it each step
//! that they cannot be certain of.

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Signed, Zero};

use super::{Ratio, State};
use crate::algorithm::floor::Floor;
use crate::algorithm::floor::{Reach, Shift};
use crate::arithmetic::integer::{balanced, round_div};
use crate::arithmetic::prime::Prime;
use crate::fraction::outcome::Term;
use crate::number::{Form, Radical};

/// Takes one step, and returns its term.
pub(super) fn step(state: &mut State, floor: Floor, has_numerators: bool, prime: &Prime) -> Term {
    match state {
        State::Rational(ratio) => step_rational(ratio, floor, has_numerators, prime),
        State::Quadratic(form, root) => step_quadratic(form, root, floor, has_numerators, prime),
    }
}

fn step_rational(Ratio { x, y }: &mut Ratio, floor: Floor, has_numerators: bool, prime: &Prime) -> Term {
    let (e, unit) = prime.split(y);
    let c = choose(floor, x, &BigInt::ZERO, &unit, e, prime);
    let mut rest = &*x - &c * &unit;
    if e > 0 {
        rest /= prime.power(e);
    }
    let mut numerator = BigInt::one();
    if has_numerators {
        let (valuation, rest_unit) = prime.split(&rest);
        (numerator, rest) = (prime.power(valuation), rest_unit);
    }
    (*x, *y) = (unit, rest);
    Term { quotient: prime.over_power(&c, e), numerator }
}

fn step_quadratic(form: &mut Form, root: &mut Radical, floor: Floor, has_numerators: bool, prime: &Prime) -> Term {
    let Form { p, q, r } = form;
    let (e, unit) = prime.split(q);
    let c = choose(floor, p, &root.residue(e + 1), &unit, e, prime);
    let next_p = &c * unit - &*p;
    let mut change = (&*p - &next_p) * &c;
    if e > 0 {
        change /= prime.power(e);
    }
    *r += change;
    *p = next_p;
    std::mem::swap(q, r);
    let mut numerator = BigInt::one();
    if has_numerators {
        // α − b = (√D − P′)/Q, and √D − P′ divides D − P′² = QQ′.
        let digits = e + prime.split(q).0 + 1;
        numerator = prime.power(prime.split(&(root.residue(digits) - &*p + prime.power(digits))).0 - e);
        *q /= &numerator;
        *r *= &numerator;
    }
    Term { quotient: prime.over_power(&c, e), numerator }
}

/// The c for which c/pᵉ is the floor of (P + root)/(unit·pᵉ), whose conjugates have the mean P/(unit·pᵉ).
fn choose(floor: Floor, p: &BigInt, root: &BigInt, unit: &BigInt, e: u64, prime: &Prime) -> BigInt {
    let scale = prime.power(e);
    let modulus = &scale * prime.get();
    let digits = ((p % &modulus + root) * prime.inverse(unit, e + 1)).mod_floor(&modulus);
    let spacing = match floor.reach {
        Reach::Units => &modulus,
        Reach::UnitsIfIntegral if digits.is_multiple_of(&scale) => &modulus,
        Reach::Fraction | Reach::UnitsIfIntegral => &scale,
    };
    // For p = 2 the digits are 0 and 1. That decides which way a tie is rounded.
    let sum = if prime.get() == 2 { digits.mod_floor(spacing) } else { balanced(&digits, spacing) };
    let goes_across = match floor.shift {
        Shift::None => false,
        Shift::NonNegative => sum.is_negative(),
        Shift::AcrossIfNextDigitZero => (&digits - &sum).is_multiple_of(&modulus),
        Shift::AcrossIfNearer => {
            let away_from_zero = (p - &sum * unit) * sum.signum() * unit.signum();
            !sum.is_zero() && (away_from_zero * 2u8 + spacing * unit.abs()).is_negative()
        }
        Shift::Nearest => return round_div(&(p - &sum * unit), &(spacing * unit)) * spacing + sum,
    };
    if goes_across { &sum - spacing * sum.signum() } else { sum }
}
