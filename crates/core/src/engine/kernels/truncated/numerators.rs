//! Schneider's steps on the digits that one word holds.
//!
//! **Invariant.** α = x/y for a unit y, and both are right to `precision` digits. A step takes the digit d of x/y, and
//! writes x − d·y as pᵉ times the next y, which costs e digits. **Overflow** of the matrix is checked.

use num_bigint::BigInt;
use num_rational::BigRational;

use super::run::Run;
use crate::arithmetic::residues::WordResidues;
use crate::engine::parts::request::Request;
use crate::engine::parts::window::shifted_rest;
use crate::fraction::outcome::Term;

/// Takes every step that the digits make certain, perhaps none.
pub(super) fn run(
    [mut x, mut y]: [i64; 2],
    precision: u32,
    residues: &impl WordResidues,
    request: &mut Request,
) -> Run {
    let (p, mut matrix, mut used, mut steps) = (residues.p(), [[1i64, 0], [0, 1]], 0, 0);
    while used < precision && !residues.is_zero(residues.residue(y)) && !request.is_over() {
        let mut step = || {
            let balanced = residues.digit(residues.residue(x), residues.inverse(residues.residue(y)));
            let (shift, [upper, lower]) = (i64::from(balanced < 0), matrix);
            let rest = shifted_rest(residues.carry(x, balanced, y)?, shift, y, residues);
            let (unit, e) = (rest != 0).then(|| residues.split(rest)).filter(|(_, e)| used + e + 1 < precision)?;
            let (digit, numerator) = (balanced + shift * p, p.pow(e + 1));
            let next = |i: usize| upper[i].checked_sub(lower[i].checked_mul(digit)?);
            matrix = [[lower[0].checked_mul(numerator)?, lower[1].checked_mul(numerator)?], [next(0)?, next(1)?]];
            (x, y, used, steps) = (y, unit, used + e + 1, steps + 1);
            Some(Term { quotient: BigRational::from(BigInt::from(digit)), numerator: numerator.into() })
        };
        let Some(term) = step() else { break };
        request.deliver_large(term);
    }
    Run::from_words(matrix, used.into(), steps)
}
