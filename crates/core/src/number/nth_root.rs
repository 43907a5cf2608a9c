//! Roots of degree 3 and above of a rational, as in cbrt(2) and 2^(1/3).

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{Pow, Signed};

use crate::arithmetic::integer::prime_factors;
use crate::arithmetic::polynomial::Polynomial;
use crate::error::{Error, Result};

/// The same real root with the least degree: 8^(1/6) is 2^(1/2).
///
/// Unless `is_real`, it refuses (−8)^(1/3), which is −2 to some systems and 1 + √−3 to others.
pub(crate) fn simplified(mut base: BigRational, mut degree: u32, is_real: bool) -> Result<(BigRational, u32)> {
    for factor in prime_factors(degree.into()).into_iter().map(|factor| factor as u32) {
        let exact = |n: &BigInt| Some(n.nth_root(factor)).filter(|root| Pow::pow(root, factor) == *n);
        while degree.is_multiple_of(factor)
            && (factor != 2 || !base.is_negative())
            && let Some((numerator, denominator)) = exact(base.numer()).zip(exact(base.denom()))
        {
            if base.is_negative() && !is_real {
                return Err(Error::Unsupported(
                    "a power such as (-8)^(1/3) has two readings; write cbrt(-8) for -2, or 1+sqrt(-3) for the other",
                ));
            }
            (base, degree) = (BigRational::new_raw(numerator, denominator), degree / factor);
        }
    }
    Ok((base, degree))
}

/// The polynomial whose roots are those of x^degree = base.
pub(crate) fn polynomial(base: &BigRational, degree: u32) -> Polynomial {
    let zeros = (1..degree).map(|_| BigInt::ZERO);
    [-base.numer()].into_iter().chain(zeros).chain([base.denom().clone()]).collect()
}
