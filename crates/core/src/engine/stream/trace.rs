//! The real half of a window for a higher root: its polynomial in doubles, each coefficient with a bound on its error.
//!
//! A step shifts the polynomial by b and reverses it. The same shift by |b| carries the errors along. No term of either
//! is rounded more than 6·degree + 4 times, which `SLACK` outweighs. Every error is at least 1, so it outweighs
//! underflow too. After an overflow, no comparison succeeds.

use num_bigint::BigInt;
use num_traits::ToPrimitive;

use crate::arithmetic::polynomial::Polynomial;
use crate::engine::choice::Aim;
use crate::engine::window::Real;

/// A double serves too few steps of a higher degree.
pub(super) const HIGHEST_DEGREE: usize = 8;
/// The relative error of 64 roundings.
const SLACK: f64 = 32.0 * f64::EPSILON;
/// The top bits that are taken of the longest coefficient.
const TOP_BITS: u64 = 120;

#[derive(Clone, Copy)]
pub(super) struct Trace {
    /// The lowest first, each with its error.
    coefficients: [[f64; 2]; HIGHEST_DEGREE + 1],
    degree: usize,
}

impl Trace {
    /// From coefficients that are each within `radius`.
    pub fn new(polynomial: &Polynomial, degree: usize, radius: &BigInt) -> Self {
        let dropped = polynomial.bits().saturating_sub(TOP_BITS);
        let top = |n: &BigInt| (n >> dropped).to_i128().map_or(f64::INFINITY, |top| top as f64);
        let (error, mut coefficients) = ((top(radius) + 2.0) * (1.0 + SLACK), [[0.0; 2]; HIGHEST_DEGREE + 1]);
        for (index, coefficient) in coefficients[..=degree].iter_mut().enumerate() {
            let value = top(&polynomial.coefficient(index));
            *coefficient = [value, error + SLACK * value.abs()];
        }
        Self { coefficients, degree }
    }
}

impl Real for Trace {
    #[inline]
    fn nearest(&mut self, scale: i64, centre: i64, spacing: i64, _: Aim) -> Option<i64> {
        let [[next, next_error], [leading, error]] =
            [self.coefficients[self.degree - 1], self.coefficients[self.degree]];
        let (trace, factor) = (-next / leading, scale as f64 / (self.degree as f64 * spacing as f64));
        let doubt = (next_error + trace.abs() * error) / (leading.abs() - error) * factor;
        let place = trace * factor - centre as f64 / spacing as f64;
        let shift = (place + 0.5f64.copysign(place)) as i64;
        let reach = (place - shift as f64).abs() + doubt + SLACK * (place.abs() + 2.0);
        (leading.is_finite() && leading.abs() > 2.0 * error && reach < 0.5).then_some(shift)
    }

    #[inline(never)]
    fn advance(&mut self, scale: i64, c: i64) -> Option<()> {
        let (b, coefficients) = (c as f64 / scale as f64, &mut self.coefficients[..=self.degree]);
        for [value, error] in &mut *coefficients {
            *error = (*error + SLACK * value.abs()) * (1.0 + SLACK);
        }
        for lowest in 0..self.degree {
            let mut higher = coefficients[self.degree];
            for coefficient in coefficients[lowest..self.degree].iter_mut().rev() {
                higher = [coefficient[0] + b * higher[0], coefficient[1] + b.abs() * higher[1]];
                *coefficient = higher;
            }
        }
        coefficients.reverse();
        Some(())
    }
}
