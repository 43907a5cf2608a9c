//! `universal`: one algorithm for all of Q_p. `docs/universal.md` has the definition and its unrefereed proof.
//!
//! It reads only digits. From those read so far it guesses a polynomial for α, the guide, and aims at the mean of the
//! guide's roots as Wang and Deng's algorithms aim at the trace.

use std::sync::LazyLock;

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Zero};

use super::Algorithm;
use super::rule::complete_quotient::CompleteQuotient;
use super::rule::source::Source;
use super::rule::value::Value;
use crate::arithmetic::integer::multiply;
use crate::arithmetic::polynomial::Polynomial;
use crate::error::Result;
use crate::number::Number;
use crate::number::recognition::{ShortForm, height};

/// The step on a quadratic whose guide is its own form, where b is forbidden if p divides b + α − 2m.
const SETTLED: &str = "if(v < 0, tbar, if(v(round(m) + s - 2*m) <= 0, if(abs(m) > 1/2, tbar, sbar), \
    if(1 - abs(m - round(m)) < abs(m), round(m) + (sign(m - round(m)) or sign(m)), sbar)))";

#[derive(Clone)]
enum Guide {
    Absent,
    /// A form, carried through the steps so far.
    Guessed(ShortForm),
    /// The number's own form, which then stays the guide. Its roots are the conjugates of the complete quotient.
    Own,
}

/// The state of an expansion, beside its complete quotient αₙ.
#[derive(Clone)]
pub(crate) struct Universal {
    pub number: Number,
    /// The [`height`] of the number's own form, if it has degree 1 or 2.
    own_height: Option<BigInt>,
    n: u64,
    /// Eₘ for m = `observed`, which is n or n − 1.
    E: u64,
    observed: u64,
    K: u64,
    guide: Guide,
    /// ρₙ modulo p.
    rho: u64,
    /// α is the image of αₙ under this matrix, until the guide is its own.
    matrix: [[BigInt; 2]; 2],
}

impl Universal {
    pub fn new(number: &Number) -> Self {
        let own_height = number.minimal_polynomial().filter(|f| f.degree() <= 2).map(|f| height(f.coefficients()));
        let matrix = [[1, 0], [0, 1]].map(|row| row.map(BigInt::from));
        Self { number: number.clone(), own_height, n: 0, E: 0, observed: 0, K: 0, guide: Guide::Absent, rho: 0, matrix }
    }

    /// The rule that gives all further quotients of a quadratic, if αₙ is now the whole state.
    ///
    /// That is so once the guide is the number's own form and ρₙ ≡ αₙ − 2m modulo p, which then holds at every step.
    pub fn settled(&mut self, source: &mut dyn Source) -> Option<&'static Algorithm> {
        static RULE: LazyLock<Algorithm> =
            LazyLock::new(|| Algorithm::from_formulas(&[SETTLED]).expect("it is a formula"));
        self.observe(source).ok().filter(|()| matches!(self.guide, Guide::Own))?;
        let (m, rho) = (source.mean()?, Value::from(self.rho as i64));
        let (numerator, denominator) = rho.add(&m).add(&m).sub(&source.digits_below(1).ok()?).into_parts();
        let valuation = self.number.prime().valuation(&BigRational::new_raw(numerator, denominator));
        valuation.is_none_or(|valuation| valuation > 0).then(|| &*RULE)
    }

    /// Brings E, K and the guide up to step n.
    fn observe(&mut self, source: &mut dyn Source) -> Result<()> {
        if self.observed == self.n || matches!(self.guide, Guide::Own) {
            return Ok(());
        }
        (self.E, self.observed) = (self.E + source.valuation()?.map_or(0, i64::unsigned_abs), self.n);
        let Some(K) = (2 * self.E).checked_ilog2().map(|log| 1 << log).filter(|&K| K != self.K) else { return Ok(()) };
        self.K = K;
        if self.own_height.as_ref().is_some_and(|height| *height < self.number.prime().power(K)) {
            (self.guide, self.matrix) = (Guide::Own, Default::default());
        } else {
            self.guide = ShortForm::of(&self.number, K).map_or(Guide::Absent, Guide::Guessed);
            self.carry_guide(&self.matrix.clone());
        }
        Ok(())
    }

    fn carry_guide(&mut self, [[a, b], [c, d]]: &[[BigInt; 2]; 2]) {
        if let Guide::Guessed(ShortForm { polynomial, degree }) = &mut self.guide {
            *polynomial = polynomial.compose(*degree, [[a, b], [c, d]]).without_powers_of(self.number.prime());
        }
    }

    /// The mean m of the guide's roots, or 0 if there is no guide or a root is infinite.
    fn aim(&self, source: &mut dyn Source) -> Value {
        let mean =
            |f: &Polynomial, degree: usize| Value::new(-f.coefficient(degree - 1), f.coefficient(degree) * degree);
        let aim = match &self.guide {
            Guide::Absent => None,
            Guide::Guessed(form) => Some(mean(&form.polynomial, form.degree)),
            Guide::Own => source.mean(),
        };
        aim.filter(Value::is_finite).unwrap_or(Value::ZERO)
    }

    /// The integer b nearest to m for which p does not divide b + ρ. A tie takes the larger |b|, then the positive one.
    fn allowed_integer(&self, m: &Value) -> Value {
        let (nearest, prime) = (m.round(), self.number.prime());
        if prime.field().add(prime.reduce(&nearest.clone().into_parts().0), self.rho) != 0 {
            return nearest;
        }
        let side = [m.sub(&nearest).sign(), m.sign()].into_iter().find(|&sign| sign != 0).unwrap_or(1);
        nearest.add(&side.into())
    }

    /// Chooses bₙ, and moves on to n + 1.
    pub fn step(&mut self, source: &mut dyn Source) -> Result<BigRational> {
        self.observe(source)?;
        let m = self.aim(source);
        let alpha = &mut CompleteQuotient { source, prime: self.number.prime() };
        let b = if alpha.below_value(0)?.sign() != 0 {
            alpha.nearest_to(&m, 0)?
        } else {
            match (self.n >= 1).then(|| self.allowed_integer(&m)) {
                Some(b) if m.sub(&b).abs().compare(&m.clone().abs()).is_lt() => b,
                _ => alpha.nearest_to(&m, 1)?,
            }
        };
        let b = b.to_rational();
        self.pass(&b);
        Ok(b)
    }

    fn pass(&mut self, b: &BigRational) {
        let (prime, c, scale) = (self.number.prime(), b.numer(), b.denom());
        self.rho = match self.n >= 1 && scale.is_one() {
            true => prime.field().inverse(prime.field().add(prime.reduce(c), self.rho)),
            false => 0,
        };
        debug_assert!(self.n == 0 || !scale.is_one() || !self.rho.is_zero(), "b + ρ has the valuation of α");
        self.n += 1;
        if !matches!(self.guide, Guide::Own) {
            for [x, y] in &mut self.matrix {
                (*x, *y) = (multiply(x, c) + multiply(y, scale), multiply(x, scale));
            }
            self.carry_guide(&[[c.clone(), scale.clone()], [scale.clone(), BigInt::ZERO]]);
        }
    }
}
