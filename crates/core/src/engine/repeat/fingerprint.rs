//! Fingerprints of states that the kernels never form.
//!
//! Modulo any number prime to p, a state obeys its own recurrence, so its residue follows from the quotients. The
//! modulus 2⁶⁴ is the fastest, but an input such as √(10⁸⁰⁰⁰ + 19) can make its residues collide. So the first false
//! match changes it for a random prime, which no input can foresee. No outcome depends on the choice.

use std::hash::{BuildHasher, RandomState};

use num_bigint::BigInt;
use num_traits::{One, ToPrimitive};

use crate::arithmetic::field::{Field, inverse_mod_word};
use crate::arithmetic::integer::low_word;
use crate::arithmetic::prime::Prime;
use crate::engine::parts::request::{Sink, Small};
use crate::engine::state::State;
use crate::engine::walker::Walker;
use crate::fraction::outcome::Term;

/// 2⁶⁴, or a prime between 2⁶¹ and 2⁶². A factor is held times 2⁶⁴ modulo a prime, for Montgomery's product.
#[derive(Clone)]
pub(crate) struct Modulus {
    /// Zero stands for 2⁶⁴.
    pub value: i64,
    inverse: i64,
    /// The factors p⁻ᵉ, times 2⁶⁴ once more.
    inverse_powers: [i64; 64],
}

impl Modulus {
    pub fn new(value: i64, p: u64) -> Self {
        let (field, inverse) = (Field(value as u64), inverse_mod_word(value as u64) as i64);
        let (mut power, base) = match value {
            0 => (1, inverse_mod_word(p)),
            _ => (field.pow(2, 128), field.inverse(p % field.0)),
        };
        let inverse_powers = std::array::from_fn(|_| {
            let next = if value == 0 { power.wrapping_mul(base) } else { field.mul(power, base) };
            std::mem::replace(&mut power, next) as i64
        });
        Self { value, inverse, inverse_powers }
    }

    pub fn random(p: u64) -> Self {
        let start = 1 << 61 | RandomState::new().hash_one(p) >> 4;
        Self::new((start..).find(|&n| n != p && Prime::is_prime(n)).unwrap_or_default() as i64, p)
    }

    /// The first modulus to try.
    pub fn usual(p: u64) -> Self {
        if p == 2 { Self::random(p) } else { Self::new(0, p) }
    }

    /// The pair that a higher root's quotients move. Other matrices than ±1 may bring a given pair back exactly, modulo
    /// every prime, so it must be as unforeseeable as the modulus.
    fn point(&self) -> [i64; 3] {
        [self.reduce_word((!self.value).wrapping_mul(0x5851_F42D_4C95_7F2D)), 1, 0]
    }

    fn reduce_word(&self, n: i64) -> i64 {
        if self.value == 0 { n } else { n.rem_euclid(self.value) }
    }

    fn reduce(&self, n: &BigInt) -> i64 {
        if self.value == 0 { low_word(n) as i64 } else { self.reduce_word((n % self.value).to_i64().unwrap_or(0)) }
    }

    /// The factor numerator/denominator, where the denominator is a power of p.
    fn factor(&self, numerator: &BigInt, denominator: &BigInt) -> i64 {
        let [numerator, denominator] = [numerator, denominator].map(|n| self.reduce(n) as u64);
        if self.value == 0 {
            return numerator.wrapping_mul(inverse_mod_word(denominator)) as i64;
        }
        let quotient = Field(self.value as u64).mul(numerator, Field(self.value as u64).inverse(denominator));
        self.multiply::<true>(quotient as i64, self.inverse_powers[0])
    }

    /// Any word times a reduced one.
    #[inline(always)]
    fn multiply<const IS_PRIME: bool>(&self, word: i64, reduced: i64) -> i64 {
        if !IS_PRIME {
            return word.wrapping_mul(reduced);
        }
        let product = i128::from(word).wrapping_mul(reduced.into());
        let multiple = i128::from((product as i64).wrapping_mul(self.inverse)).wrapping_mul(self.value.into());
        self.subtract::<true>((product >> 64) as i64, (multiple >> 64) as i64)
    }

    /// The difference, which must be within the modulus of zero.
    #[inline(always)]
    fn subtract<const IS_PRIME: bool>(&self, a: i64, b: i64) -> i64 {
        let difference = a.wrapping_sub(b);
        if IS_PRIME { difference.wrapping_add(difference >> 63 & self.value) } else { difference }
    }
}

/// Which recurrence a state follows.
#[derive(Clone, Copy, PartialEq)]
enum Shape {
    Form,
    Ratio,
    /// Above degree 2, a repeat needs a period whose matrix is ±1. That brings any pair back.
    Point,
}

/// Follows a state through its quotients, and gives its fingerprint to `observer` every `interval` steps.
pub(crate) struct Tracker<O> {
    pub modulus: Modulus,
    shape: Shape,
    pub residues: [i64; 3],
    step: u64,
    next_observed: u64,
    interval: u64,
    pub observer: O,
}

pub(crate) trait Observer {
    fn observe(&mut self, step: u64, fingerprint: u64);
    fn is_satisfied(&self) -> bool;
}

impl<O: Observer> Tracker<O> {
    /// Starts at the walker's state, without observing it.
    pub fn new(walker: &mut Walker, modulus: Modulus, interval: u64, observer: O) -> Self {
        let (shape, residues) = match walker.state() {
            None => (Shape::Point, modulus.point()),
            Some(state) => {
                let shape = if matches!(state, State::Rational(_)) { Shape::Ratio } else { Shape::Form };
                let integers = state.integers();
                (shape, [0, 1, 2].map(|index| integers.get(index).map_or(0, |n| modulus.reduce(n))))
            }
        };
        let mut tracker = Self { modulus, shape, residues, step: 0, next_observed: 0, interval, observer };
        tracker.move_to(walker.step, residues);
        tracker
    }

    pub fn move_to(&mut self, step: u64, residues: [i64; 3]) {
        (self.step, self.next_observed, self.residues) = (step, (step + 1).next_multiple_of(self.interval), residues);
    }

    pub fn observe_state(&mut self) {
        self.observe_key(self.step, (self.residues[0], self.residues[1]));
    }

    /// Observes an earlier state that fits words.
    pub fn observe_key(&mut self, step: u64, (x, y): (i64, i64)) {
        let (x, y) = (self.modulus.reduce_word(x), self.modulus.reduce_word(y));
        let fingerprint = match self.shape {
            Shape::Form => self.mix(x, y),
            _ => self.mix_up_to_sign(x, y),
        };
        self.observer.observe(step, fingerprint);
    }

    #[inline(always)]
    fn mix(&self, x: i64, y: i64) -> u64 {
        let multiplier = 0x9E37_79B9_7F4A_7C15 ^ (self.modulus.value as u64) << 1;
        (x as u64).wrapping_mul(multiplier).wrapping_add(y as u64).wrapping_mul(0xD6E8_FEB8_6659_FD93)
    }

    /// A pair and its opposite are one number.
    #[inline(always)]
    fn mix_up_to_sign(&self, x: i64, y: i64) -> u64 {
        let opposite = |n: i64| self.modulus.subtract::<true>(0, n);
        let (x, y) = (x, y).min((opposite(x), opposite(y)));
        self.mix(x, y)
    }

    /// Steps past the quotient b = c/pᵉ, given the factors b and p⁻ᵉ.
    #[inline(always)]
    fn pass<const IS_PRIME: bool>(&self, [x, y, z]: [i64; 3], b: i64, inverse_scale: impl Fn() -> i64) -> [i64; 3] {
        let (multiply, subtract) = (Modulus::multiply::<IS_PRIME>, Modulus::subtract::<IS_PRIME>);
        let (m, product) = (&self.modulus, multiply(&self.modulus, b, y));
        match self.shape {
            Shape::Form => {
                let next = subtract(m, product, x);
                [next, subtract(m, z, multiply(m, next.wrapping_sub(x), b)), y]
            }
            Shape::Ratio => [multiply(m, y, inverse_scale()), multiply(m, x.wrapping_sub(product), inverse_scale()), 0],
            Shape::Point => [y, subtract(m, x, product), 0],
        }
    }

    #[inline(always)]
    fn count(&mut self, [x, y, _]: [i64; 3]) {
        self.step = self.step.wrapping_add(1);
        if self.step == self.next_observed {
            self.next_observed = self.step.wrapping_add(self.interval);
            let fingerprint = if self.shape == Shape::Form { self.mix(x, y) } else { self.mix_up_to_sign(x, y) };
            self.observer.observe(self.step, fingerprint);
        }
    }

    #[inline(always)]
    fn follow<const IS_PRIME: bool>(&mut self, quotients: &[Small]) {
        let mut residues = self.residues;
        for quotient in quotients {
            let inverse_power = self.modulus.inverse_powers[quotient.exponent as usize & 63];
            let factor = |numerator| self.modulus.multiply::<IS_PRIME>(numerator, inverse_power);
            residues = self.pass::<IS_PRIME>(residues, factor(quotient.numerator), || factor(1));
            self.count(residues);
        }
        self.residues = residues;
    }

    fn follow_term<const IS_PRIME: bool>(&mut self, Term { quotient, numerator }: Term) {
        let (modulus, one) = (&self.modulus, BigInt::one());
        let b = modulus.factor(quotient.numer(), quotient.denom());
        let [x, mut y, mut z] = self.pass::<IS_PRIME>(self.residues, b, || modulus.factor(&one, quotient.denom()));
        if !numerator.is_one() {
            y = modulus.multiply::<IS_PRIME>(y, modulus.factor(&one, &numerator));
            z = modulus.multiply::<IS_PRIME>(z, modulus.factor(&numerator, &one));
        }
        self.residues = [x, y, z];
        self.count(self.residues);
    }
}

impl<O: Observer> Sink for Tracker<O> {
    fn small(&mut self, quotients: &[Small]) {
        if self.modulus.value == 0 { self.follow::<false>(quotients) } else { self.follow::<true>(quotients) }
    }

    fn large(&mut self, term: Term) {
        if self.modulus.value == 0 { self.follow_term::<false>(term) } else { self.follow_term::<true>(term) }
    }

    fn is_satisfied(&self) -> bool {
        self.observer.is_satisfied()
    }
}
