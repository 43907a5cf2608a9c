//! The matrix of some steps.

use num_bigint::BigInt;

use crate::arithmetic::integer::{divide, multiply};
use crate::arithmetic::polynomial::Polynomial;
use crate::arithmetic::prime::Prime;

pub(super) type Matrix = [[BigInt; 2]; 2];

pub(super) fn product(left: &Matrix, right: &Matrix) -> Matrix {
    left.each_ref().map(|[a, b]| [0, 1].map(|j| multiply(a, &right[0][j]) + multiply(b, &right[1][j])))
}

/// (X, Y) becomes matrix·(X, Y)/p^used.
#[derive(Clone)]
pub(super) struct Run {
    pub matrix: Matrix,
    pub used: u64,
    pub steps: u64,
}

impl Run {
    pub fn identity() -> Self {
        Self::from_words([[1, 0], [0, 1]], 0, 0)
    }

    pub fn from_words(matrix: [[i64; 2]; 2], used: u64, steps: u64) -> Self {
        Self { matrix: matrix.map(|row| row.map(BigInt::from)), used, steps }
    }

    pub fn then(&self, next: &Self) -> Self {
        Self {
            matrix: product(&next.matrix, &self.matrix),
            used: self.used + next.used,
            steps: self.steps + next.steps,
        }
    }

    pub fn apply(&self, [X, Y]: &[BigInt; 2], prime: &Prime) -> [BigInt; 2] {
        let divisor = prime.power(self.used);
        self.matrix.each_ref().map(|[a, b]| divide(&(multiply(a, X) + multiply(b, Y)), &divisor).0)
    }

    /// The polynomial of the complete quotient after the run, from that of the one before.
    pub fn substitute(&self, polynomial: &Polynomial, degree: usize) -> Polynomial {
        let [[a, b], [c, d]] = &self.matrix;
        polynomial.compose(degree, [[d, &-b], [&-c, a]])
    }
}
