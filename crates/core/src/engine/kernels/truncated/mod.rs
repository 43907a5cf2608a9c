//! The kernel for numbers that are not rational or quadratic: higher roots, and numbers known by their digits.
//!
//! **Idea.** The p-adic α is a pair (X, Y) known modulo a power of p, which each step uses a little of. More digits
//! come from the number itself, through the matrix of all steps so far. A floor that aims at the trace takes it from
//! a few top bits. Steps are taken by halves, as in half-gcd, down to windows.
//!
//! **Invariant.** If α is known modulo pᵏ and its denominator is pᵉ, then `precision` is exactly k + 2e. So a disc
//! yields every quotient that its members share. The matrix is exact.
//!
//! **Overflow.** All integers are big ones, except inside a window.

mod numerators;
mod recursion;
mod run;
mod source;
mod trace;

use num_bigint::BigInt;
use num_traits::Zero;

use self::recursion::View;
use self::run::Run;
use crate::algorithm::choice::Turn;
use crate::algorithm::floor::Floor;
use crate::arithmetic::polynomial::Polynomial;
use crate::arithmetic::prime::Prime;
use crate::engine::parts::request::Request;
use crate::engine::state::Ratio;
use crate::fraction::outcome::Term;
use crate::number::Number;

/// The digits that an expansion starts with, and that a round has to spare.
const SPARE_DIGITS: u64 = 24;

/// Schneider's steps on a long rational, of which only the low digits are read. It stops where those are in doubt.
pub(crate) fn advance_ratio(prime: &Prime, Ratio { X, Y }: &mut Ratio, request: &mut Request) {
    let pair = [std::mem::take(X), std::mem::take(Y)];
    let run = View::of_pair(&pair, 2 * request.remaining + SPARE_DIGITS, prime).run(true, prime, request);
    [*X, *Y] = run.apply(&pair, prime);
}

#[derive(Clone)]
pub(crate) struct Truncated {
    number: Number,
    has_numerators: bool,
    /// The first denominator is p to this power.
    depth: u64,
    /// All steps so far.
    run: Run,
    view: View,
    /// The minimal polynomial of the complete quotient, if it is needed at every step.
    kept_polynomial: Option<Polynomial>,
    /// Whether a disc has given all its quotients.
    pub is_exhausted: bool,
}

impl Truncated {
    pub fn new(number: &Number, is_aimed: bool, has_numerators: bool) -> Self {
        let depth = number.valuation().map_or(0, |valuation| valuation.min(0).unsigned_abs());
        let (run, view) = (Run::identity(), View::empty(number.polynomial().filter(|_| is_aimed)));
        Self { number: number.clone(), has_numerators, depth, run, view, kept_polynomial: None, is_exhausted: false }
    }

    pub fn is_algebraic(&self) -> bool {
        self.number.polynomial().is_some()
    }

    pub fn may_run_out(&self) -> bool {
        self.number.known_below().is_some()
    }

    pub fn name(&self) -> String {
        self.number.to_string()
    }

    /// Makes `wanted` digits known, and tells whether any were gained. Doubling keeps the cost of all refills linear.
    fn refill(&mut self, wanted: u64) -> bool {
        let (prime, used) = (self.number.prime(), self.run.used);
        if wanted <= self.view.precision {
            return false;
        }
        let below = ((used + wanted).max(2 * used) as i64 - 2 * self.depth as i64).max(1);
        let below = below.min(self.number.known_below().unwrap_or(i64::MAX));
        let precision = (below + 2 * self.depth as i64 - used as i64).max(0) as u64;
        if precision <= self.view.precision {
            return false;
        }
        let (X, Y) = self.number.truncate(below).into_raw();
        (self.view.low, self.view.precision) = (self.run.apply(&[X, Y], prime), precision);
        true
    }

    /// Steps until the request is over, or a step is uncertain.
    pub fn advance(&mut self, request: &mut Request) {
        while !request.is_over() {
            // The digits that steps have used so far, and an eighth more.
            let rate = |steps: u64| u128::from(steps) * u128::from(self.run.used + 4) / u128::from(self.run.steps + 3);
            let wanted = (rate(request.remaining).min((8 * self.run.used + 4096).into()) * 9 / 8) as u64 + SPARE_DIGITS;
            self.refill(wanted);
            let prime = self.number.prime();
            let run = self.view.part(wanted, prime).run(self.has_numerators, prime, request);
            if run.steps == 0 {
                return;
            }
            self.absorb(&run);
        }
    }

    fn absorb(&mut self, run: &Run) {
        self.view.apply(run, self.number.prime());
        self.view.trace.iter_mut().for_each(|trace| trace.remove_content(self.number.prime()));
        self.kept_polynomial = self.kept_polynomial.as_ref().map(|f| self.polynomial_after(run, f));
        self.run = self.run.then(run);
    }

    /// One step, with as many digits as it takes. `None` if the number has no more.
    pub fn single_step(&mut self, floor: Floor) -> Option<Term> {
        loop {
            let attempt = self.view.step(&Turn::Floor(floor), self.has_numerators, self.number.prime());
            if let Ok((term, run)) = attempt {
                self.absorb(&run);
                return Some(term);
            }
            if !self.refill(2 * self.view.precision + SPARE_DIGITS) {
                self.is_exhausted = true;
                // All of Z_p shares t = 0, and a disc may share Schneider's quotient but not the numerator below it.
                let is_all_integers = self.run.steps == 0 && self.depth == 0 && self.number.known_below() == Some(0);
                let zero =
                    (is_all_integers && floor.is_zero_on_integers()).then(|| num_rational::BigRational::zero().into());
                return attempt.err().flatten().or(zero);
            }
        }
    }

    /// The minimal polynomial of the complete quotient, if it has one.
    pub fn minimal_polynomial(&self) -> Option<Polynomial> {
        self.kept_polynomial.clone().or_else(|| Some(self.polynomial_after(&self.run, self.number.polynomial()?)))
    }

    /// A matrix of determinant ±pᵏ brings no other content than a power of p.
    fn polynomial_after(&self, run: &Run, before: &Polynomial) -> Polynomial {
        run.substitute(before, before.degree()).without_powers_of(self.number.prime()).with_positive_leading()
    }

    /// Keeps the polynomial up to date from now on, for a caller who asks for it at every step.
    pub fn keep_polynomial(&mut self) {
        self.kept_polynomial = self.kept_polynomial.take().or_else(|| self.minimal_polynomial());
    }

    /// Above degree 2, only a scalar matrix fixes α. So equal complete quotients have proportional matrices.
    pub fn has_same_value(&self, other: &Self) -> bool {
        let (ours, theirs) = (self.run.matrix.as_flattened(), other.run.matrix.as_flattened());
        (0..4).all(|i| (0..i).all(|j| &ours[i] * &theirs[j] == &ours[j] * &theirs[i]))
    }

    pub fn known_valuation(&mut self) -> Option<i64> {
        if self.run.steps == 0 {
            return self.number.valuation();
        }
        loop {
            let Y = &self.view.low[1];
            let e = self.number.prime().split(Y).0;
            if !Y.is_zero() && e < self.view.precision {
                return Some(-(e as i64));
            }
            if !self.refill(2 * self.view.precision + SPARE_DIGITS) {
                return None;
            }
        }
    }

    /// Integers that fix the state, for `restore`.
    pub fn integers(&self) -> Vec<BigInt> {
        self.run.matrix.as_flattened().iter().cloned().chain([self.run.used.into(), self.run.steps.into()]).collect()
    }

    /// Moves from step 0 to the state that `integers` gave.
    pub fn restore(&mut self, integers: Vec<BigInt>) -> Option<()> {
        let [a, b, c, d, used, steps] = integers.try_into().ok()?;
        self.run = Run { matrix: [[a, b], [c, d]], used: used.try_into().ok()?, steps: steps.try_into().ok()? };
        (self.view.low, self.view.precision, self.kept_polynomial) = ([BigInt::ZERO; 2], 0, None);
        if let Some(trace) = &mut self.view.trace {
            trace.apply(&self.run);
            trace.remove_content(self.number.prime());
        }
        Some(())
    }
}
