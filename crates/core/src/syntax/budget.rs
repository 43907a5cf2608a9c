//! A bound on the arithmetic that one text may ask for, so that a short text cannot take hours.

use crate::error::{Error, Result};
use crate::limits::{MAX_DIGITS, MAX_PRODUCTS, bits_for};

pub(crate) fn too_many_digits() -> Error {
    Error::PastLimit { what: "an integer in the number", limit: format!("{MAX_DIGITS} digits") }
}

/// What is left to spend. It counts work and not time, so every machine refuses the same texts.
pub struct Budget(u64);

/// About the word operations of a product, as Toom's method takes them, and a little for any operation.
const fn product_cost(left_bits: u64, right_bits: u64) -> u64 {
    let (short, long) = if left_bits < right_bits { (left_bits, right_bits) } else { (right_bits, left_bits) };
    (long / 64 + 1) * (short / 64 + 1).isqrt() + 200
}

const LONGEST_PRODUCT: u64 = product_cost(bits_for(MAX_DIGITS), bits_for(MAX_DIGITS));

impl Default for Budget {
    fn default() -> Self {
        Self(MAX_PRODUCTS * LONGEST_PRODUCT)
    }
}

impl Budget {
    /// Pays for `count` products of integers with these lengths.
    pub(crate) fn spend(&mut self, count: u64, left_bits: u64, right_bits: u64) -> Result<()> {
        let left = self.0.checked_sub(count.saturating_mul(product_cost(left_bits, right_bits)));
        self.0 = left.ok_or_else(|| Error::PastLimit {
            what: "the arithmetic in the text",
            limit: format!("{MAX_PRODUCTS} products of {MAX_DIGITS} digits, or their like in shorter ones"),
        })?;
        Ok(())
    }
}
