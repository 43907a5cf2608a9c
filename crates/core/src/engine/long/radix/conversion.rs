//! Between binary and base B, by halves.

use num_bigint::BigInt;
use num_traits::Signed;

use super::{Long, Radix};
use crate::arithmetic::integer::multiply;

impl Radix {
    pub fn import(&mut self, integer: &BigInt) -> Long {
        let sign = if integer.is_negative() { -1 } else { 1 };
        let words: Vec<u32> = integer.iter_u32_digits().collect();
        if self.p == 2 {
            return self.import_bits(&words, sign);
        }
        let horner = |words: &[u32]| {
            let next = |sum: Long, &word: &u32| self.combine(1 << 32, &sum, sign * i64::from(word), &[1]);
            words.iter().rev().fold(Long::new(), next)
        };
        let mut parts: Vec<Long> = words.chunks(8).map(horner).collect();
        let mut place = (0..8).fold(vec![1], |power, _| self.combine(1 << 32, &power, 0, &[]));
        while parts.len() > 1 {
            let mut join = |pair: &[Long]| {
                let high = pair.get(1).map(|high| self.multiply(high, &place)).unwrap_or_default();
                self.combine(1, &pair[0], 1, &high)
            };
            parts = parts.chunks(2).map(&mut join).collect();
            if parts.len() > 1 {
                place = self.multiply(&place, &place);
            }
        }
        parts.pop().unwrap_or_default()
    }

    /// In a base that is a power of 2, each limb is a slice of the bits.
    fn import_bits(&self, words: &[u32], sign: i64) -> Long {
        let (width, word) = (self.limb_precision as usize, |i: usize| u64::from(words.get(i).copied().unwrap_or(0)));
        let limb = |bit: usize| ((word(bit / 32 + 1) << 32 | word(bit / 32)) >> (bit % 32)) as i64 & (self.base - 1);
        self.carry((0..32 * words.len()).step_by(width).map(|bit| sign * limb(bit)))
    }

    pub fn export(&self, long: &[i32]) -> BigInt {
        let mut parts: Vec<BigInt> = long.chunks(6).map(|limbs| self.value(limbs).into()).collect();
        let mut place = BigInt::from(self.base).pow(6);
        while parts.len() > 1 {
            parts = parts
                .chunks(2)
                .map(|pair| pair.get(1).map_or(BigInt::ZERO, |high| multiply(high, &place)) + &pair[0])
                .collect();
            if parts.len() > 1 {
                place = multiply(&place, &place);
            }
        }
        parts.pop().unwrap_or_default()
    }
}
