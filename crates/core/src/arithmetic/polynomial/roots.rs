//! Separating the roots of a squarefree polynomial in Q_p.

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::Zero;

use super::Polynomial;
use super::modular::Ring;
use crate::arithmetic::prime::Prime;

/// The numbers that are congruent to `centre` modulo p^precision.
#[derive(Clone, Debug)]
pub(crate) struct Disc {
    pub centre: BigRational,
    pub precision: i64,
}

/// One disc for each root in Q_p of a primitive squarefree polynomial, holding no other root in C_p.
pub(crate) fn isolate_roots(polynomial: &Polynomial, prime: &Prime) -> Vec<Disc> {
    let ring = Ring::new(prime);
    // The steepest slope of the Newton polygon bounds the denominators of the roots.
    let top = prime.split(&polynomial.leading()).0;
    let lower = polynomial.coefficients().iter().rev().zip(0..).skip(1).filter(|(c, _)| !c.is_zero());
    let depth = lower.map(|(c, distance)| top.saturating_sub(prime.split(c).0) / distance).max().unwrap_or(0);
    let start = Disc { centre: BigRational::zero(), precision: -(depth as i64) };

    // Each pending polynomial is f(centre + p^precision·y), whose roots in Z_p are those of f in the disc.
    let mut pending = vec![(polynomial.substitute(&prime.signed_power(start.precision), &start.centre), start)];
    let mut discs = Vec::new();
    while let Some((local, disc)) = pending.pop() {
        for digit in ring.roots(&ring.reduce(&local)) {
            let digit = BigInt::from(digit);
            let centre = &disc.centre + prime.signed_power(disc.precision) * &digit;
            let smaller = Disc { centre, precision: disc.precision + 1 };
            if prime.reduce(&local.derivative().homogeneous(&digit, &1.into())) != 0 {
                discs.push(smaller);
            } else {
                pending.push((local.substitute(&prime.signed_power(1), &digit.into()), smaller));
            }
        }
    }
    discs
}
