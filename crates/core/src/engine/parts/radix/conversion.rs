//! Between binary and base B, by halves.

use num_bigint::BigInt;
use num_traits::Signed;

use super::{LARGEST_BASE, Long, Radix};
use crate::arithmetic::integer::multiply;

/// So many 32-bit words are converted at once, as a sum of multiples of the powers of 2³².
const LEAF_WORDS: usize = 64;
const _: () = assert!((LEAF_WORDS as i64 * LARGEST_BASE) << 32 <= 1 << 60, "what `Radix::carry` takes");

impl Radix {
    pub fn import(&mut self, integer: &BigInt) -> Long {
        let sign = if integer.is_negative() { -1 } else { 1 };
        let words: Vec<u32> = integer.iter_u32_digits().collect();
        if self.p == 2 {
            return self.import_bits(&words, sign);
        }
        let mut places = vec![vec![1]];
        for last in 0..LEAF_WORDS.min(words.len()) {
            places.push(self.combine(1 << 32, &places[last], 0, &[]));
        }
        let mut place = places.pop().unwrap_or_default();
        let leaf = |words: &[u32]| {
            let mut sums = vec![0i64; place.len()];
            for (&word, place) in words.iter().zip(&places) {
                let factor = sign * i64::from(word);
                for (sum, &limb) in sums.iter_mut().zip(place) {
                    *sum = sum.wrapping_add(factor.wrapping_mul(limb.into()));
                }
            }
            self.carry(sums.into_iter())
        };
        let mut parts: Vec<Long> = words.chunks(LEAF_WORDS).map(leaf).collect();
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
