//! The mean of a higher root's conjugates, from as few top bits as its next steps need.
//!
//! The mean follows from α's polynomial, or from the number's own polynomial and the matrix of the steps so far. For the
//! degree n, the matrix has n times fewer bits in each entry, and a step takes O(n) products in place of O(n²). But roots that
//! are very large or very close cancel its top bits, so a number with long coefficients keeps the polynomial.
//!
//! **Invariant.** Each coefficient or entry of some multiple of the true one is within `radius` of the one held.

use std::sync::Arc;

use num_bigint::BigInt;
use num_traits::{One, Signed};

use super::run::{Matrix, Run, product};
use crate::arithmetic::integer::{multiply, power};
use crate::arithmetic::polynomial::Polynomial;
use crate::arithmetic::prime::Prime;

/// Coefficients are long if they have more bits than this times the degree.
const SHORT_BITS: u64 = 32;

#[derive(Clone)]
pub(super) struct Trace {
    held: Held,
    degree: usize,
    radius: BigInt,
}

#[derive(Clone)]
enum Held {
    Matrix(Matrix, Arc<Polynomial>),
    Polynomial(Polynomial),
}

impl Trace {
    /// That of a root of this polynomial, before any step.
    pub fn new(polynomial: &Polynomial) -> Self {
        let degree = polynomial.degree();
        let held = match polynomial.bits() <= SHORT_BITS * degree as u64 {
            true => Held::Matrix(Run::identity().matrix, polynomial.clone().into()),
            false => Held::Polynomial(polynomial.clone()),
        };
        Self { held, degree, radius: BigInt::ZERO }
    }

    /// Enough of it for most single steps.
    pub fn rough(&self) -> Self {
        self.part(32)
    }

    /// Enough of it for steps that use up this many bits.
    pub fn part(&self, bits: u64) -> Self {
        let degree = self.degree as u64;
        let (held, dropped) = match &self.held {
            Held::Matrix(matrix, polynomial) => {
                let longest = matrix.as_flattened().iter().map(BigInt::bits).max().unwrap_or(0);
                let dropped = longest.saturating_sub(bits + 32 + degree + 2 * polynomial.bits());
                let top = matrix.each_ref().map(|row| row.each_ref().map(|entry| entry >> dropped));
                (Held::Matrix(top, polynomial.clone()), dropped)
            }
            Held::Polynomial(polynomial) => {
                let dropped = polynomial.bits().saturating_sub((bits + 16) * degree + 32);
                (Held::Polynomial(polynomial.map(|c| c >> dropped)), dropped)
            }
        };
        Self { held, degree: self.degree, radius: (&self.radius >> dropped) + if dropped > 0 { 2 } else { 0 } }
    }

    pub fn apply(&mut self, run: &Run) {
        let [[a, b], [c, d]] = &run.matrix;
        match &mut self.held {
            Held::Matrix(matrix, _) => {
                self.radius = multiply(&self.radius, &(a.abs() + b.abs()).max(c.abs() + d.abs()));
                *matrix = product(&run.matrix, matrix);
            }
            Held::Polynomial(polynomial) => {
                // Each of the degree + 1 errors is multiplied by `degree` linear factors.
                let factor_bits = (d.abs() + b.abs()).max(c.abs() + a.abs()).bits();
                self.radius = (&self.radius * (self.degree + 1)) << (factor_bits * self.degree as u64);
                *polynomial = run.substitute(polynomial, self.degree);
            }
        }
    }

    /// It must be exact.
    pub fn remove_content(&mut self, prime: &Prime) {
        if let Held::Polynomial(polynomial) = &mut self.held {
            *polynomial = polynomial.without_powers_of(prime);
        }
    }

    /// The mean's numerator and denominator, and a bound on the error of each.
    pub fn mean(&self) -> [BigInt; 3] {
        let n = self.degree;
        match &self.held {
            Held::Matrix(matrix, polynomial) => mean_of_images(polynomial, matrix, &self.radius),
            Held::Polynomial(f) => [-f.coefficient(n - 1), f.coefficient(n) * n, &self.radius * n],
        }
    }
}

/// The images of the roots of a form F(x, y) have the mean (b·∂F/∂x − a·∂F/∂y)/(d·∂F/∂x − c·∂F/∂y), at (x, y) = (d, −c).
fn mean_of_images(polynomial: &Polynomial, [[a, b], [c, d]]: &Matrix, radius: &BigInt) -> [BigInt; 3] {
    let (f, n) = (polynomial.coefficients(), polynomial.degree());
    let (minus_c, mut by_x, mut by_y, mut y_power) = (-c, BigInt::ZERO, BigInt::ZERO, BigInt::one());
    for i in (0..n).rev() {
        by_x = multiply(&by_x, d) + multiply(&(&f[i + 1] * (i + 1)), &y_power);
        by_y = multiply(&by_y, d) + multiply(&(&f[i] * (n - i)), &y_power);
        y_power = multiply(&y_power, &minus_c);
    }
    // Each part is a sum of monomials, whose coefficients sum to at most n·‖f‖₁ in size. A monomial has n factors, of
    // which all but one are c or d. So it errs by at most n·radius·any·lowerⁿ⁻², for these bounds on the entries.
    let lower = c.abs().max(d.abs()) + radius;
    let any = (a.abs().max(b.abs()) + radius).max(lower.clone());
    let norm: BigInt = f.iter().map(BigInt::abs).sum();
    let error = multiply(&(norm * (n * n) * radius * any), &power(&lower, n as u64 - 2));
    [multiply(b, &by_x) - multiply(a, &by_y), multiply(d, &by_x) - multiply(c, &by_y), error]
}

#[test]
fn the_mean_from_a_matrix_is_that_of_the_whole_polynomial_to_within_its_bound() {
    for coefficients in [&[-2, 0, 0, 1][..], &[7, -900, 3, 0, 11, -5], &[1, 1, 1, 1, 1, 1, 1, 1, 1 << 40]] {
        let (f, mut run) = (coefficients.iter().map(|&c: &i64| c.into()).collect::<Polynomial>(), Run::identity());
        for step in 0..60i64 {
            run = run.then(&Run::from_words([[0, 5], [5, step * step * 37 % 41 - 20]], 2, 1));
            let (whole, n) = (run.substitute(&f, f.degree()), f.degree());
            let exact = [-whole.coefficient(n - 1), whole.coefficient(n) * n, BigInt::ZERO];
            assert_eq!(mean_of_images(&f, &run.matrix, &BigInt::ZERO), exact);
            let dropped = step as usize;
            let top = run.matrix.each_ref().map(|row| row.each_ref().map(|entry| entry >> dropped));
            let [numerator, denominator, error] = mean_of_images(&f, &top, &1.into()).map(|x| x << (dropped * n));
            assert!((numerator - &exact[0]).abs() <= error && (denominator - &exact[1]).abs() <= error, "{f}, {step}");
        }
    }
}
