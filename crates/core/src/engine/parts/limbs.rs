//! A few long integers side by side, in signed limbs.
//!
//! With every limb in −2⁶³..2⁶³ the integers need no sign of their own, and a sum of products is carried in an
//! `i128` with no mask, shift or branch.

use num_bigint::{BigInt, Sign};
use num_traits::Signed;

use crate::arithmetic::field::inverse_mod_word;
use crate::arithmetic::integer::from_i128;
use crate::arithmetic::residues::{WEIGHTS, Word, WordResidues};

/// At least two rows, lowest first. The top row is not zero unless it is the second.
pub(crate) struct Limbs<const N: usize>(pub Vec<[i64; N]>);

#[inline(always)]
pub(crate) fn multiply_add(sum: i128, a: i64, b: i64) -> i128 {
    sum.wrapping_add(i128::from(a).wrapping_mul(b.into()))
}

/// (sum − multiple·divisor)/2⁶⁴, for the multiple that makes the low words equal.
#[inline(always)]
fn high_difference(sum: i128, multiple: i64, divisor: i64) -> i64 {
    ((sum >> 64) as i64).wrapping_sub((multiply_add(0, multiple, divisor) >> 64) as i64)
}

/// An odd word, by which a long integer is divided in the 2-adic sense: exactly, if it is a multiple.
#[derive(Clone, Copy)]
pub(crate) struct Divisor {
    pub value: i64,
    inverse: i64,
}

impl Divisor {
    pub const ONE: Self = Self { value: 1, inverse: 1 };

    pub fn new(odd: u64) -> Self {
        Self { value: odd as i64, inverse: inverse_mod_word(odd) as i64 }
    }

    /// The lowest limb of (sum + carry)/value. What is left of the dividend, over 2⁶⁴, becomes the carry.
    #[inline(always)]
    pub fn limb(self, sum: i128, carry: &mut i64) -> i64 {
        let sum = sum.wrapping_add((*carry).into());
        let limb = (sum as i64).wrapping_mul(self.inverse);
        *carry = high_difference(sum, limb, self.value);
        limb
    }
}

impl<const N: usize> Limbs<N> {
    pub fn new(integers: [&BigInt; N]) -> Self {
        let length = (integers.iter().map(|n| n.bits()).max().unwrap_or(0) / 64 + 2) as usize;
        // Room to grow, yet a short state stays among the allocator's small blocks.
        let mut rows = Vec::with_capacity(length + 32);
        rows.resize(length, [0; N]);
        for (column, integer) in integers.iter().enumerate() {
            let (mut words, sign) = (integer.iter_u64_digits(), if integer.is_negative() { -1 } else { 1 });
            let mut carry = 0i128;
            for row in &mut rows {
                carry += sign * i128::from(words.next().unwrap_or(0));
                row[column] = carry as i64;
                carry = (carry - i128::from(row[column])) >> 64;
            }
        }
        let mut limbs = Self(rows);
        limbs.trim();
        limbs
    }

    pub fn to_integers(&self) -> [BigInt; N] {
        std::array::from_fn(|column| {
            if let [low, high] = self.0[..]
                && let Some(short) = (i128::from(high[column]) << 64).checked_add(low[column].into())
            {
                return from_i128(short);
            }
            let limbs = self.0.iter().map(|row| i128::from(row[column]));
            let sign = limbs.clone().rfind(|&limb| limb != 0).map_or(0, i128::signum);
            let (mut halves, mut carry) = (Vec::with_capacity(2 * self.0.len()), 0);
            for limb in limbs {
                carry += sign * limb;
                halves.extend([carry as u32, (carry >> 32) as u32]);
                carry >>= 64;
            }
            BigInt::new(if sign < 0 { Sign::Minus } else { Sign::Plus }, halves)
        })
    }

    #[inline(always)]
    pub fn trim(&mut self) {
        while let [_, _, .., top] = &self.0[..]
            && top.iter().fold(0, |bits, limb| bits | limb) == 0
        {
            self.0.pop();
        }
    }

    #[inline(always)]
    pub fn is_within(&self, bits: u32) -> bool {
        matches!(self.0[..], [low, high] if high == [0; N] && low.iter().all(|limb| limb.unsigned_abs() >> bits == 0))
    }

    /// The integers over 2^dropped, each within 2 and below 2¹²⁶, and that exponent.
    #[inline(always)]
    pub fn top(&self) -> ([i128; N], u64) {
        let below = self.0.len() - 2;
        let top = |i: usize| (i128::from(self.0[below + 1][i]) << 62).wrapping_add((self.0[below][i] >> 2).into());
        (std::array::from_fn(top), 64 * below as u64 + 2)
    }

    /// The length of one integer, within a bit or two.
    pub fn bits(&self, column: usize) -> i64 {
        let top = self.0.iter().rposition(|row| row[column] != 0).unwrap_or(0);
        64 * top as i64 + i64::from(u64::BITS - self.0[top][column].unsigned_abs().leading_zeros())
    }

    /// One integer over 2^cut, within 2, for a cut above −64. `None` unless that is below 2¹²⁵.
    pub fn shifted(&self, column: usize, cut: i64) -> Option<i128> {
        let mut sum = 0;
        for (index, row) in self.0.iter().enumerate().skip(cut.max(0) as usize / 64) {
            let limb = i128::from(row[column]);
            sum += match 64 * index as i64 - cut {
                place @ ..0 => limb >> -place,
                _ if limb == 0 => 0,
                place if limb.unsigned_abs().leading_zeros() as i64 > place + 3 => limb << place,
                _ => return None,
            };
        }
        Some(sum)
    }

    /// The first integer plus `offset`, and the second, both times one unit modulo a window's modulus.
    #[inline(always)]
    pub fn residues<A: WordResidues>(&self, offset: i64, residues: &A) -> [i64; 2] {
        let powers = residues.powers();
        if A::IS_BINARY {
            return [self.0[0][0].wrapping_add(offset), self.0[0][1]].map(|low| low & (powers.modulus - 1));
        }
        // Montgomery's reduction. Thirty-three products of at most 2¹²⁰ leave less than 2⁶².
        let inverse = powers.inverses[powers.precision as usize & 63];
        let reduce = |sum: i128| high_difference(sum, (sum as i64).wrapping_mul(inverse), powers.modulus);
        let weigh = |sums: [i128; 2], rows: &[[i64; N]]| {
            let terms = rows.iter().zip(&powers.weights);
            terms.fold(sums, |sums, (row, &weight)| [0, 1].map(|i| multiply_add(sums[i], row[i], weight)))
        };
        let (lowest, higher) = self.0.split_at(WEIGHTS.min(self.0.len()));
        let mut sums = [0i128; 2];
        for rows in higher.chunks(WEIGHTS).rev() {
            sums = weigh(sums, rows).map(|sum| multiply_add(0, reduce(sum), powers.stride));
        }
        let low = weigh([sums[0].wrapping_add(offset.into()), sums[1]], lowest).map(reduce);
        debug_assert!(low.iter().all(|word| word.has_room()));
        low
    }

    /// Multiplies by a matrix and divides exactly by p^exponent. That power and the absolute values of any one row
    /// must sum to less than 2⁶⁴ − 2, so that each carry fits a limb.
    #[inline(never)]
    pub fn transform<A: WordResidues>(&mut self, matrix: &[[i64; N]; N], exponent: u32, residues: &A) {
        let (powers, index) = (residues.powers(), exponent as usize);
        let (divisor, inverse) = if A::IS_BINARY { (1, 1) } else { (powers.wrapped[index], powers.inverses[index]) };
        let row_sum = |row: &[i64; N]| row.iter().map(|entry| u128::from(entry.unsigned_abs())).sum::<u128>();
        debug_assert!(matrix.iter().all(|row| row_sum(row) + (divisor as u128) < (1 << 64) - 2));
        let mut carries = [0i64; N];
        for row in &mut self.0 {
            let old = *row;
            for i in 0..N {
                let sum =
                    (0..N).fold(0, |sum, j| multiply_add(sum, matrix[i][j], old[j])).wrapping_add(carries[i].into());
                row[i] = (sum as i64).wrapping_mul(inverse);
                carries[i] = high_difference(sum, row[i], divisor);
            }
        }
        if carries.iter().fold(0, |bits, carry| bits | carry) != 0 {
            debug_assert!(carries.iter().all(|carry| carry % divisor == 0), "the division is exact");
            self.0.push(carries.map(|carry| carry.wrapping_mul(inverse)));
        }
        if A::IS_BINARY && exponent > 0 {
            self.halve(exponent);
        }
        self.trim();
    }

    /// Divides exactly by 2^exponent, for an exponent from 1 to 63.
    #[inline(always)]
    fn halve(&mut self, exponent: u32) {
        let mut carries = self.0[0].map(|limb| limb >> exponent);
        for index in 1..self.0.len() {
            for (i, carry) in carries.iter_mut().enumerate() {
                let sum = (i128::from(self.0[index][i]) << ((64 - exponent) & 63)).wrapping_add((*carry).into());
                (self.0[index - 1][i], *carry) = (sum as i64, high_difference(sum, sum as i64, 1));
            }
        }
        *self.0.last_mut().expect("there are at least two rows") = carries;
    }
}
