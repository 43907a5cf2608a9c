//! Single steps on limbs, for a large prime and the cycles that need only one pass for each.
//!
//! **Idea.** Where an s and a t alternate, the valuations of Q are almost always 0 and 1 in turn. With U and V the
//! units of Q and R, both steps then read P′ = cU − P, U′ = V + c(P − P′)/p, V′ = U, for a c ≡ (P + √D)/U modulo p.
//! For a rational they read U′ = (P − cU)/p, P′ = U. One pass over the limbs takes the step and finds U′ modulo p.
//!
//! **Invariant.** U is a unit, and for a quadratic P ≡ √D modulo p. A step whose U′ is no unit is not kept.
//!
//! **Overflow.** |c| < 2⁶² and p < 2⁶³, so each sum of a product, a limb and a carry fits 128 bits, and leaves a carry
//! of one limb. Three more rows hold all that a step can add.

use num_bigint::BigInt;

use super::limbs::{Divisor, Limbs, multiply_add};
use super::reading::LimbReading;
use crate::algorithm::floor::Floor;
use crate::arithmetic::field::Field;
use crate::arithmetic::prime::Prime;
use crate::arithmetic::residues::{Word, balanced};
use crate::engine::choice::choose;
use crate::engine::course::{Course, Small};
use crate::engine::state::{Ratio, State};
use crate::engine::window::Pairing;
use crate::number::Form;

/// Steps until the course is over, a step is unusual, or the state fits a word.
pub(super) fn advance(prime: &Prime, state: &mut State, course: &mut Course) -> Option<()> {
    let (floors, p) = (Pairing::of_cycle(course.cycle)?.floors(), prime.get());
    // The integer that is a multiple of p, at position 0 and at position 1.
    let divided = |n: &BigInt| Some(prime.split(n)).filter(|(e, _)| *e > 0).map(|(e, unit)| unit * prime.power(e - 1));
    match state {
        State::Rational(Ratio { X, Y }) => {
            let U = if course.position == 0 { Y.clone() } else { divided(Y)? };
            let turns = Turns { floors, p, x: prime.reduce(X), unit: prime.reduce(&U), twice_real: None };
            let [P, U] = turns.run(Limbs::new([X, &U]), course)?.to_integers();
            (*X, *Y) = (P, if course.position == 0 { U } else { U * p });
        }
        State::Quadratic(quadratic) => {
            let (Form { P, Q, R }, root) = (&quadratic.form, quadratic.radical.leading());
            if quadratic.radical.valuation > 0 || prime.reduce(P) != root {
                return None;
            }
            let (U, V) = if course.position == 0 { (Q.clone(), divided(R)?) } else { (divided(Q)?, R.clone()) };
            let twice_real = quadratic.twice_real.as_ref();
            let turns = Turns { floors, p, x: Field(p).add(root, root), unit: prime.reduce(&U), twice_real };
            let [P, U, V] = turns.run(Limbs::new([P, &U, &V]), course)?.to_integers();
            quadratic.form = if course.position == 0 { Form { P, Q: U, R: V * p } } else { Form { P, Q: U * p, R: V } };
        }
    }
    Some(())
}

struct Turns<'a> {
    floors: [Floor; 2],
    p: u64,
    /// P + √D and U modulo p.
    x: u64,
    unit: u64,
    twice_real: Option<&'a BigInt>,
}

impl Turns<'_> {
    /// `None` if no step was taken.
    fn run<const N: usize>(mut self, mut limbs: Limbs<N>, course: &mut Course) -> Option<Limbs<N>> {
        let (field, p, before) = (Field(self.p), self.p as i64, course.remaining);
        let divisor = Divisor::new(self.p);
        // The place values of the rows modulo p.
        let (mut next, mut places) = (Limbs(Vec::new()), vec![1, u64::MAX % self.p + 1]);
        while self.unit != 0 && self.x != 0 && !course.is_over() && !limbs.is_within(56) {
            let digit = balanced(field.mul(self.x, field.inverse(self.unit)), self.p);
            let (scale, sum, units) = if course.position == 0 { (1, 0, Some(digit)) } else { (p, digit, None) };
            let mut alpha = LimbReading { p, scale, sum, units, limbs: &limbs, twice_real: self.twice_real };
            let shift = choose(self.floors[course.position], &mut alpha).map(|choice| choice.shift);
            let c = shift.and_then(|shift| shift.checked_mul(p)?.checked_add(digit));
            let Some(c) = c.filter(|c| c.has_room()) else { break };
            let (leftover, rows) = limbs.turn(c, divisor, &mut next);
            while places.len() <= rows {
                places.push(field.mul(places[places.len() - 1], places[1]));
            }
            let unit = field.mul(leftover.rem_euclid(p) as u64, places[rows]);
            if unit == 0 {
                break;
            }
            (self.x, self.unit) = (if N == 2 { self.unit } else { self.x }, unit);
            std::mem::swap(&mut limbs, &mut next);
            course.deliver(&[Small { numerator: c, exponent: course.position as u32 }]);
        }
        (course.remaining < before).then_some(limbs)
    }
}

impl<const N: usize> Limbs<N> {
    /// Writes the state after the step, and returns r and n with U′ ≡ r·2^(64n) modulo p.
    #[inline(never)]
    fn turn(&mut self, c: i64, p: Divisor, next: &mut Self) -> (i64, usize) {
        let (one, mut carries, rows) = (Divisor::ONE, [0i64; 4], self.0.len() + 3);
        let mut limb = |index: usize, sum: i128, divisor: Divisor| divisor.limb(sum, &mut carries[index]);
        self.0.resize(rows, [0; N]);
        next.0.resize(rows, [0; N]);
        for (old, new) in self.0.iter().zip(&mut next.0) {
            let (P, U) = (i128::from(old[0]), old[1]);
            if N == 2 {
                (new[0], new[1]) = (U, limb(0, multiply_add(P, c.wrapping_neg(), U), p));
            } else {
                new[0] = limb(0, multiply_add(P.wrapping_neg(), c, U), one);
                let change = limb(1, P.wrapping_sub(new[0].into()), p);
                (new[1], new[N - 1]) = (limb(2, multiply_add(old[N - 1].into(), c, change), one), U);
            }
            limb(3, new[1].into(), p);
        }
        self.trim();
        next.trim();
        (carries[3], rows)
    }
}
