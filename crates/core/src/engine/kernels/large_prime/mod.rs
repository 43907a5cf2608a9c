//! The kernel for a long state and a large prime: single steps on limbs.
//!
//! **Idea.** For such a prime, Q = U·pᵉ almost always has e = 0 or 1. One pass over the limbs finds the two lowest
//! digits of P + √D and of U, and a second takes the step. A quotient that takes in the digit of p⁰ leaves a multiple
//! of p, so the second pass also divides Q′ by p.
//!
//! **Invariant.** The limbs hold P, U and R exactly, or X and U for a rational. It stops when U is no unit.
//!
//! **Overflow.** |c| < 2¹²⁶, so two limbs times its two halves, a third limb and a carry sum to less than 2¹²⁷. Each of
//! the two products with c adds two rows at most, and the sums one more.

mod reading;

use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::ToPrimitive;

use self::reading::LimbReading;
use crate::algorithm::choice::{Choice, Turn, choose};
use crate::algorithm::rule::program::Known;
use crate::arithmetic::field::Field;
use crate::arithmetic::prime::Prime;
use crate::arithmetic::residues::balanced;
use crate::engine::parts::limbs::{Divisor, Limbs, multiply_add};
use crate::engine::parts::request::{Request, Small};
use crate::engine::state::{Quadratic, Ratio, State};
use crate::number::Form;

/// Steps until the request is over, a step is unusual, or the state fits 128 bits. `None` if none was taken.
pub(crate) fn advance(prime: &Prime, state: &mut State, request: &mut Request) -> Option<()> {
    let p = prime.get();
    let start = |denominator: &BigInt, root, twice_real| {
        let (quotient, remainder) = denominator.div_rem(&p.into());
        let (U, e) = if remainder == BigInt::ZERO { (quotient, 1) } else { (denominator.clone(), 0) };
        (U, Stepper { prime, divisors: [Divisor::ONE, Divisor::new(p)], e, root, twice_real })
    };
    match state {
        State::Rational(Ratio { X, Y }) => {
            let (U, mut stepper) = start(Y, [0; 2], None);
            let [next_X, U] = stepper.run(Limbs::new([X, &U]), request)?.to_integers();
            (*X, *Y) = (next_X, U * stepper.scale());
        }
        State::Quadratic(quadratic) => {
            let Quadratic { form, radical, twice_real, .. } = &mut **quadratic;
            let (high, low) = radical.residue(2).div_rem(&p.into());
            let (U, mut stepper) = start(&form.Q, [low.to_i64()?, high.to_i64()?], twice_real.as_ref());
            let [P, U, R] = stepper.run(Limbs::new([&form.P, &U, &form.R]), request)?.to_integers();
            *form = Form { P, Q: U * stepper.scale(), R };
        }
    }
    Some(())
}

struct Stepper<'a> {
    prime: &'a Prime,
    /// 1 and p.
    divisors: [Divisor; 2],
    e: usize,
    /// The two lowest digits of √D.
    root: [i64; 2],
    twice_real: Option<&'a BigInt>,
}

impl Stepper<'_> {
    fn scale(&self) -> i64 {
        self.divisors[self.e].value
    }

    fn run<const N: usize>(&mut self, mut limbs: Limbs<N>, request: &mut Request) -> Option<Limbs<N>> {
        let before = request.remaining;
        while !request.is_over()
            && let Some((c, next_e)) = self.choose(&limbs, request)
        {
            limbs.step(c, self.divisors[self.e], self.divisors[next_e]);
            self.deliver(c, request);
            self.e = next_e;
            if limbs.0.len() == 2 {
                break;
            }
        }
        (request.remaining < before).then_some(limbs)
    }

    /// The numerator c of the quotient, and the power of p that is sure to divide Q′.
    fn choose<const N: usize>(&self, limbs: &Limbs<N>, request: &Request) -> Option<(i128, usize)> {
        let (p, scale) = (self.divisors[1].value, self.scale());
        let [first, second] = self.digits(limbs.remainders(self.root, self.divisors[1]))?;
        let (sum, units) = if self.e == 0 { (0, first) } else { (first, second) };
        let mut alpha = LimbReading { p, scale, sum, units: Some(units), limbs, twice_real: self.twice_real };
        let (k, takes_units) = match request.turn() {
            Turn::Floor(floor) => {
                let Choice { units, shift } = choose(*floor, &mut alpha)?;
                (units.map_or(shift.into(), |digit| multiply_add(digit.into(), shift, p)), units.is_some())
            }
            Turn::Formula(program) => {
                let k = i128::from(program.choose(Known { p, sum, scale }, &mut alpha)?);
                (k, (k - i128::from(units)) % i128::from(p) == 0)
            }
        };
        let c = k.checked_mul(scale.into())?.checked_add(sum.into())?;
        (c.unsigned_abs() >> 126 == 0).then_some((c, takes_units.into()))
    }

    /// The lowest digits of (x₀ + x₁p)/(u₀ + u₁p), if that denominator is a unit. The second is found only if e = 1.
    fn digits(&self, [[x0, x1], [u0, u1]]: [[i64; 2]; 2]) -> Option<[i64; 2]> {
        let (field, p) = (Field(self.prime.get()), i128::from(self.prime.get()));
        let inverse = Some(i128::from(u0).rem_euclid(p) as u64).filter(|&u| u != 0).map(|u| field.inverse(u))?;
        let digit = |x: i128| balanced(field.mul(x.rem_euclid(p) as u64, inverse), field.0);
        let first = digit(x0.into());
        let rest = || multiply_add(x0.into(), -first, u0) / p + multiply_add(x1.into(), -first, u1);
        Some([first, if self.e == 0 { 0 } else { digit(rest()) }])
    }

    fn deliver(&self, c: i128, request: &mut Request) {
        match i64::try_from(c) {
            Ok(numerator) => request.deliver(&[Small { numerator, exponent: self.e as u32 }]),
            Err(_) => {
                let scale = i128::from(self.scale());
                let (c, scale) = if c % scale == 0 { (c / scale, 1) } else { (c, scale) };
                request.deliver_large(BigRational::new_raw(c.into(), scale.into()).into());
            }
        }
    }
}

impl<const N: usize> Limbs<N> {
    /// Words r₀ and r₁ with n ≡ (r₀ + r₁p)·2^(64·rows) modulo p², for n = P + root and for n = U.
    #[inline(never)]
    fn remainders(&self, root: [i64; 2], p: Divisor) -> [[i64; 2]; 2] {
        let mut carries = [root, [0; 2]];
        for row in &self.0 {
            for ([low, high], &limb) in carries.iter_mut().zip(row) {
                p.limb(p.limb(limb.into(), low).into(), high);
            }
        }
        carries
    }

    /// The step with the quotient c/scale, whose next denominator is then divided by `next_scale`.
    #[inline(never)]
    fn step(&mut self, c: i128, scale: Divisor, next_scale: Divisor) {
        let (low, high, one) = (c as i64, ((c - i128::from(c as i64)) >> 64) as i64, Divisor::ONE);
        self.0.resize(self.0.len() + if high == 0 { 3 } else { 5 }, [0; N]);
        // The usual cases are compiled apart, with their constants.
        match (high, scale.value, next_scale.value) {
            (0, 1, 1) => self.pass([low, 0], one, one),
            (0, 1, _) => self.pass([low, 0], one, next_scale),
            (0, _, 1) => self.pass([low, 0], scale, one),
            _ => self.pass([low, high], scale, next_scale),
        }
        self.trim();
    }

    #[inline(always)]
    fn pass(&mut self, [low, high]: [i64; 2], scale: Divisor, next_scale: Divisor) {
        // Adds a row of c·n, from that row of n and the one below.
        let add_product = |sum: i128, limb: i64, below: &mut i64| {
            multiply_add(multiply_add(sum, low, limb), high, std::mem::replace(below, limb))
        };
        let (mut carries, mut below, one) = ([0; 7], [0; 2], Divisor::ONE);
        for row in &mut self.0 {
            let [P, U, R] = [row[0], row[1], row[N - 1]];
            let next_P = one.limb(add_product(-i128::from(P), U, &mut below[0]), &mut carries[0]);
            let next_Q = if N == 2 {
                row[0] = U;
                scale.limb(-i128::from(next_P), &mut carries[1])
            } else {
                let difference = one.limb(i128::from(P) - i128::from(next_P), &mut carries[1]);
                let mut product = add_product(0, difference, &mut below[1]);
                (row[0], row[N - 1]) = (next_P, U);
                if scale.value != 1 {
                    product = scale.limb(one.limb(product, &mut carries[2]).into(), &mut carries[3]).into();
                    row[N - 1] = one.limb(multiply_add(0, U, scale.value), &mut carries[4]);
                }
                one.limb(product.wrapping_add(R.into()), &mut carries[5])
            };
            row[1] = if next_scale.value == 1 { next_Q } else { next_scale.limb(next_Q.into(), &mut carries[6]) };
        }
        debug_assert_eq!(carries, [0; 7], "the added rows hold the results, and the divisions are exact");
    }
}
