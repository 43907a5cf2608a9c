//! Steps by halves on big integers.
//!
//! Half of a view decides the first half of the steps. Their matrix, applied to the whole, leaves a view of half
//! the length, which decides the rest.

use num_bigint::BigInt;
use num_traits::{One, ToPrimitive, Zero};

use super::numerators;
use super::run::Run;
use super::trace::Trace;
use crate::algorithm::choice::Turn;
use crate::arithmetic::integer::divide;
use crate::arithmetic::polynomial::Polynomial;
use crate::arithmetic::prime::Prime;
use crate::arithmetic::residues::{WordResidues, with_residues};
use crate::engine::parts::quotient::{Mean, Quotient};
use crate::engine::parts::request::Request;
use crate::engine::parts::window::{Buffer, Unaimed, Window};
use crate::engine::tuning::{STEP_LEAF_BITS, WINDOW_LEAF_BITS};
use crate::fraction::outcome::Term;

#[derive(Clone)]
pub(super) struct View {
    /// X and Y modulo p^precision.
    pub low: [BigInt; 2],
    pub precision: u64,
    /// There is one only for an algorithm that aims at the mean.
    pub trace: Option<Trace>,
}

impl View {
    pub fn empty(polynomial: Option<&Polynomial>) -> Self {
        Self { low: [BigInt::ZERO; 2], precision: 0, trace: polynomial.map(Trace::new) }
    }

    pub fn of_pair(pair: &[BigInt; 2], precision: u64, prime: &Prime) -> Self {
        let modulus = prime.power(precision);
        Self { low: pair.each_ref().map(|n| divide(n, &modulus).1), precision, trace: None }
    }

    fn bits(precision: u64, prime: &Prime) -> u64 {
        precision * u64::from(prime.get().ilog2() + 1)
    }

    /// The view with at most this many digits, and about as many top bits as their steps use up.
    pub fn part(&self, precision: u64, prime: &Prime) -> Self {
        let precision = precision.min(self.precision);
        let trace = self.trace.as_ref().map(|trace| trace.part(Self::bits(precision, prime) * 5 / 4));
        Self { trace, ..Self::of_pair(&self.low, precision, prime) }
    }

    pub fn apply(&mut self, run: &Run, prime: &Prime) {
        (self.low, self.precision) = (run.apply(&self.low, prime), self.precision - run.used);
        self.trace.iter_mut().for_each(|trace| trace.apply(run));
    }

    /// The next term and its matrix. If only the numerator below it is in doubt, the error holds the term.
    pub fn step(&self, turn: &Turn, has_numerators: bool, prime: &Prime) -> Result<(Term, Run), Option<Term>> {
        let ([X, Y], (e, unit)) = (&self.low, prime.split(&self.low[1]));
        if Y.is_zero() || e >= self.precision {
            return Err(None);
        }
        let choose = |trace: Option<&Trace>| {
            let parts = trace.map(Trace::mean);
            let mean = parts.as_ref().map(|[numerator, denominator, radius]| Mean {
                numerator,
                denominator,
                radius,
                twice_root: None,
            });
            Quotient::choose(turn, X, &unit, e, self.precision - e, mean, prime)
        };
        let (whole, rough) = (self.trace.as_ref(), self.trace.as_ref().map(Trace::rough));
        let quotient = choose(rough.as_ref()).or_else(|| choose(Some(whole?))).ok_or(None)?;
        let mut valuation = 0;
        if has_numerators {
            let rest = X - &quotient.c * Y;
            valuation = prime.split(&rest).0;
            if rest.is_zero() || valuation >= self.precision {
                return Err(Some(quotient.into_term(BigInt::one(), prime)));
            }
        }
        let numerator = prime.power(valuation);
        let matrix = [[BigInt::ZERO, &quotient.scale * &numerator], [quotient.scale.clone(), -&quotient.c]];
        Ok((quotient.into_term(numerator, prime), Run { matrix, used: 2 * e + valuation, steps: 1 }))
    }

    /// Takes every step that the view makes certain, perhaps none.
    pub fn run(mut self, has_numerators: bool, prime: &Prime, request: &mut Request) -> Run {
        let leaf_bits = if request.is_aimed { STEP_LEAF_BITS } else { WINDOW_LEAF_BITS };
        if self.precision <= 16 || Self::bits(self.precision, prime) <= leaf_bits {
            return self.run_in_order(has_numerators, prime, request);
        }
        let half = self.precision / 2;
        let first = self.part(half, prime).run(has_numerators, prime, request);
        if first.steps == 0 || request.is_over() {
            return first;
        }
        self.apply(&first, prime);
        first.then(&self.part(half + 4, prime).run(has_numerators, prime, request))
    }

    fn run_in_order(mut self, has_numerators: bool, prime: &Prime, request: &mut Request) -> Run {
        let (mut whole, mut buffer) = (Run::identity(), Buffer::new(1 << 44));
        while !request.is_over() {
            let block = (!request.is_aimed)
                .then(|| with_residues!(prime, |residues| self.window(has_numerators, &mut buffer, residues, request)));
            let run = match block.filter(|block| block.steps > 0) {
                Some(block) => block,
                None => {
                    let Ok((term, run)) = self.step(request.turn(), has_numerators, prime) else { break };
                    request.deliver_large(term);
                    run
                }
            };
            self.apply(&run, prime);
            whole = whole.then(&run);
        }
        whole
    }

    fn window(
        &self,
        has_numerators: bool,
        buffer: &mut Buffer,
        residues: &impl WordResidues,
        request: &mut Request,
    ) -> Run {
        let powers = residues.powers();
        let low = self.low.each_ref().map(|n| (n % powers.modulus).to_i64().unwrap_or_default());
        let precision = self.precision.min(powers.precision.into()) as u32;
        if has_numerators {
            return numerators::run(low, precision, residues, request);
        }
        let block = Window { low, precision, real: Unaimed }.run(buffer, residues, request);
        Run::from_words(block.matrix, (2 * block.exponent).into(), block.steps as u64)
    }
}
