//! A state's top bits, in the form in which a compiled formula takes them.

use crate::algorithm::rule::program::Estimate;

/// Integers and the bounds on their errors, over one power of 2 that makes them all words.
#[inline(always)]
pub(crate) fn narrowed<const N: usize>(values: [i128; N], errors: [u64; N]) -> ([i64; N], [u64; N]) {
    match (values.iter().fold(0, |bits, n| bits | n.unsigned_abs()) >> 63).checked_ilog2() {
        None => (values.map(|n| n as i64), errors),
        // Dropping bits errs by less than 1, and so does rounding the old error down.
        Some(top) => (values.map(|n| (n >> (top + 1)) as i64), errors.map(|e| (u128::from(e) >> (top + 1)) as u64 + 2)),
    }
}

/// A disc that holds X/Y for all complex X and Y within the errors of x and y. So it holds the mean of such values too.
///
/// As y·X/Y − x = (X − x) − (Y − y)·X/Y, its radius times |y| is at most the error of x plus |X/Y| times that of y.
#[inline(always)]
pub(crate) fn disc([x, y]: [i64; 2], [x_error, y_error]: [u64; 2]) -> Option<Estimate> {
    let size = x.unsigned_abs().checked_add(x_error)?.checked_div(y.unsigned_abs().checked_sub(y_error)?)?;
    let radius = size.checked_add(1)?.checked_mul(y_error)?.checked_add(x_error)?;
    Some(Estimate { ratio: [x, y], errors: [radius, 0] })
}
