//! The matrix of many terms, multiplied by halves as they stream in.
//!
//! A term c/s with numerator a is the map x ↦ c/s + a/x, taken with the integer matrix [c a·s; s 0].

use std::borrow::Borrow;

use num_bigint::BigInt;
use num_traits::{Signed, ToPrimitive, Zero};

use crate::arithmetic::integer::multiply;
use crate::error::{Error, Result};
use crate::fraction::outcome::Term;

pub(crate) type Matrix = [[BigInt; 2]; 2];

/// A positive multiple of a matrix, each entry of which is within `radius` of these.
#[derive(Clone)]
pub(crate) struct Ball {
    pub matrix: Matrix,
    pub radius: BigInt,
}

const IDENTITY: [[i64; 2]; 2] = [[1, 0], [0, 1]];

impl Ball {
    fn exact(matrix: [[impl Into<BigInt>; 2]; 2]) -> Self {
        Self { matrix: matrix.map(|row| row.map(Into::into)), radius: BigInt::ZERO }
    }

    fn bits(&self) -> u64 {
        self.matrix.as_flattened().iter().map(BigInt::bits).max().unwrap_or(0)
    }

    /// The product, cut to `precision` bits.
    fn times(&self, other: &Self, precision: u64) -> Self {
        let entry = |i: usize, j: usize| {
            multiply(&self.matrix[i][0], &other.matrix[0][j]) + multiply(&self.matrix[i][1], &other.matrix[1][j])
        };
        let spread = (&self.radius << other.bits()) + (&other.radius << self.bits()) + &self.radius * &other.radius;
        let product = Self { matrix: [0, 1].map(|i| [0, 1].map(|j| entry(i, j))), radius: spread * 2 };
        match product.bits().saturating_sub(precision) {
            0 => product,
            dropped => Self {
                matrix: product.matrix.map(|row| row.map(|entry| entry >> dropped)),
                radius: (product.radius >> dropped) + 2,
            },
        }
    }

    /// The sign of a sum of `count` entries, if it is certain.
    pub fn sign_of(&self, sum: &BigInt, count: u8) -> Option<BigInt> {
        (self.radius.is_zero() || sum.abs() > &self.radius * count).then(|| sum.signum())
    }
}

/// `run` times a term's matrix, if that fits words.
fn extended(run: [[i64; 2]; 2], Term { quotient, numerator }: &Term) -> Option<[[i64; 2]; 2]> {
    let (c, scale) = (quotient.numer().to_i64()?, quotient.denom().to_i64()?);
    let above = numerator.to_i64()?.checked_mul(scale)?;
    let row = |[x, y]: [i64; 2]| Some([x.checked_mul(c)?.checked_add(y.checked_mul(scale)?)?, x.checked_mul(above)?]);
    Some([row(run[0])?, row(run[1])?])
}

/// The product to `precision` bits, in memory for a few balls.
pub(crate) fn rounded_product(
    terms: impl Iterator<Item = impl Borrow<Term>>,
    precision: u64,
    should_stop: &mut dyn FnMut() -> bool,
) -> Result<Ball> {
    // Like the digits of a binary counter, each ball stands for twice as many leaves as the next.
    let (mut balls, mut leaves, mut run) = (Vec::<Ball>::new(), 0u64, IDENTITY);
    let mut push = |mut ball: Ball| {
        leaves += 1;
        for left in balls.drain(balls.len() - leaves.trailing_zeros() as usize..).rev() {
            if (leaves.is_multiple_of(64) || ball.bits() > 1 << 16) && should_stop() {
                return Err(Error::Interrupted);
            }
            ball = left.times(&ball, precision);
        }
        balls.push(ball);
        Ok(())
    };
    for term in terms {
        let term = term.borrow();
        if let Some(longer) = extended(run, term) {
            run = longer;
            continue;
        }
        push(Ball::exact(run))?;
        run = extended(IDENTITY, term).unwrap_or(IDENTITY);
        if run == IDENTITY {
            let (c, scale) = term.quotient.clone().into_raw();
            push(Ball::exact([[c, &term.numerator * &scale], [scale, BigInt::ZERO]]))?;
        }
    }
    Ok(balls.iter().rfold(Ball::exact(run), |right, left| left.times(&right, precision)))
}

/// The exact product.
pub(crate) fn product(terms: &[Term]) -> Matrix {
    rounded_product(terms.iter(), u64::MAX, &mut || false).expect("nothing interrupts it").matrix
}
