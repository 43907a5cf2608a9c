//! A state as a rule sees it. The digits that most rules ask for are read from one word.
//!
//! **Overflow.** That word is read only if p^(2e + 1) ≤ 2⁵⁸, so the sums of digits, which are below p^(e + 1), fit.

use num_bigint::BigInt;
use num_traits::{One, Signed, Zero};

use crate::algorithm::rule::source::Source;
use crate::algorithm::rule::value::Value;
use crate::arithmetic::integer::{modulo, modulo_word, to_word};
use crate::arithmetic::polynomial::Polynomial;
use crate::arithmetic::prime::Prime;
use crate::arithmetic::residues::{Word, WordResidues, with_residues};
use crate::engine::state::{Ratio, State, WordRoot};
use crate::error::Result;
use crate::limits::MAX_DIGITS;
use crate::number::{Form, Number, Surd};
use crate::syntax::too_many_digits;

pub(crate) struct Exact<'a> {
    state: &'a mut State,
    prime: &'a Prime,
    /// The sums of the digits below p⁰ and below p¹, and their denominator, if words suffice.
    low: Option<([i64; 2], i64)>,
    /// Q as pᵉ·unit, and (P + √D)/unit to the most digits that have been asked for, once words have not sufficed.
    split: Option<(u64, BigInt)>,
    residue: (u64, BigInt),
}

impl<'a> Exact<'a> {
    pub fn new(state: &'a mut State, prime: &'a Prime) -> Self {
        let low = with_residues!(prime, |residues| low_digits(state, residues));
        Self { state, prime, low, split: None, residue: (0, BigInt::ZERO) }
    }

    fn exponent(&mut self) -> u64 {
        self.split.get_or_insert_with(|| self.prime.split(self.state.parts().1)).0
    }

    /// v(α), where the digits that a word holds of α do not show it.
    fn distant_valuation(&mut self) -> Result<Option<i64>> {
        let root = if let State::Quadratic(quadratic) = self.state { quadratic.root } else { WordRoot::ZERO };
        match self.prime.split_low_digits(&(self.state.parts().0 + root.value)) {
            Some((valuation, _)) if valuation < root.precision => {
                Ok(Some(i64::from(valuation) - self.exponent() as i64))
            }
            _ => Ok(self.number()?.valuation()),
        }
    }
}

fn low_digits(state: &State, residues: &impl WordResidues) -> Option<([i64; 2], i64)> {
    let (powers, (P, Q)) = (residues.powers(), state.parts());
    let root = if let State::Quadratic(quadratic) = state { quadratic.root } else { WordRoot::ZERO };
    let low = |n: &BigInt| {
        to_word(n).filter(|n| n.abs() <= powers.modulus).unwrap_or_else(|| modulo_word(n, powers.modulus as u64) as i64)
    };
    let (x, y) = (low(P).checked_add(root.value).filter(|x| x.has_room())?, Some(low(Q)).filter(|&y| y != 0)?);
    // The unit has e digits fewer than y, and needs e + 1.
    let (unit, e) = Some(residues.split(y)).filter(|&(_, e)| 2 * e < powers.precision && e < root.precision)?;
    let inverse = residues.inverse(residues.residue(unit));
    let fraction = residues.fraction(x, unit, inverse, e)?;
    debug_assert!(fraction.scale <= powers.modulus / residues.p());
    let sum = fraction.sum + fraction.scale * residues.digit(residues.residue(fraction.rest), inverse);
    let lifted = |sum: i64, modulus: i64| if sum < 0 { sum + modulus } else { sum };
    Some(([lifted(fraction.sum, fraction.scale), lifted(sum, fraction.scale * residues.p())], fraction.scale))
}

impl Source for Exact<'_> {
    fn number(&mut self) -> Result<Number> {
        let ((P, Q), one) = (self.state.parts(), BigInt::one());
        let State::Quadratic(quadratic) = &self.state else {
            return Number::rational(P.clone(), Q.clone(), self.prime);
        };
        let surd = Surd::new(P.clone(), one, Q.clone(), quadratic.radical.radicand.clone());
        Ok(Number::from_surd(surd.mirrored(quadratic.twice_real.as_ref().is_some_and(BigInt::is_negative)), self.prime))
    }

    fn degree(&self) -> usize {
        if matches!(self.state, State::Rational(_)) { 1 } else { 2 }
    }

    fn valuation(&mut self) -> Result<Option<i64>> {
        let Some(([_, mut sum @ (1..)], mut scale)) = self.low else { return self.distant_valuation() };
        let (p, mut valuation) = (self.prime.get() as i64, 0);
        while scale > 1 {
            (scale, valuation) = (scale / p, valuation - 1);
        }
        while sum % p == 0 {
            (sum, valuation) = (sum / p, valuation + 1);
        }
        Ok(Some(valuation))
    }

    fn digits_below(&mut self, end: i64) -> Result<Value> {
        if let (Some((sums, scale)), 0 | 1) = (self.low, end) {
            return Ok(Value::Short(sums[end as usize], scale));
        }
        let (e, prime) = (self.exponent(), self.prime);
        let digits = e.saturating_add_signed(end);
        // The sum of so many digits of an irrational would be refused for its length, and finding it would take seconds.
        if end > 1 && self.degree() == 2 && digits as f64 * (prime.get() as f64).log10() > 1.01 * MAX_DIGITS as f64 {
            return Err(too_many_digits());
        }
        let modulus = prime.power(digits);
        if let Some((_, unit)) = self.split.as_ref().filter(|_| digits > self.residue.0) {
            let root =
                if let State::Quadratic(quadratic) = self.state { quadratic.root_to(digits) } else { BigInt::ZERO };
            self.residue = (digits, prime.over_unit(&(self.state.parts().0 + root), unit, digits, &modulus));
        }
        Ok(Value::new(modulo(&self.residue.1, &modulus), prime.power(e)))
    }

    fn polynomial(&mut self) -> Option<Polynomial> {
        Some(match &self.state {
            State::Rational(Ratio { X, Y }) => Polynomial::from_iter([-X, Y.clone()]),
            State::Quadratic(quadratic) => {
                let Form { P, Q, R } = &quadratic.form;
                Polynomial::from_iter([-R, P * -2, Q.clone()])
            }
        })
    }

    fn mean(&mut self) -> Option<Value> {
        let (P, Q) = self.state.parts();
        (!Q.is_zero()).then(|| Value::new(P.clone(), Q.clone()))
    }
}
