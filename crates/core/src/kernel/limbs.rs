//! A few long integers side by side, in limbs of 62 bits.
//!
//! The two spare bits let a sum of signed products be carried in an `i128` with no test of sign or overflow.

use num_bigint::{BigInt, Sign};
use num_traits::Signed;

use super::arithmetic::Arithmetic;
use super::tables::{LIMB_BITS, Tables, WEIGHTS};
use super::window::High;

const MASK: i64 = (1 << LIMB_BITS) - 1;

/// At least two rows, lowest first. The limbs are in 0..2⁶², but those of the top row are in −2⁶¹..2⁶¹.
pub(super) struct Limbs<const N: usize>(Vec<[i64; N]>);

#[inline(always)]
fn multiply_add(sum: i128, a: i64, b: i64) -> i128 {
    sum.wrapping_add(i128::from(a).wrapping_mul(b.into()))
}

/// Reads a top limb from a lower one.
#[inline(always)]
fn sign_extend(limb: i64) -> i64 {
    limb << 2 >> 2
}

impl<const N: usize> Limbs<N> {
    pub fn new(integers: [&BigInt; N]) -> Self {
        let length = (integers.iter().map(|n| n.bits()).max().unwrap_or(0) / u64::from(LIMB_BITS) + 2) as usize;
        let mut rows = Vec::with_capacity(length + 64);
        rows.resize(length, [0; N]);
        for (column, integer) in integers.iter().enumerate() {
            let (mut words, sign) = (integer.iter_u64_digits(), if integer.is_negative() { -1 } else { 1 });
            let (mut pending, mut pending_bits) = (0i128, 0);
            for row in &mut rows {
                if pending_bits < LIMB_BITS {
                    pending += sign * (i128::from(words.next().unwrap_or(0)) << pending_bits);
                    pending_bits += 64;
                }
                row[column] = pending as i64 & MASK;
                (pending, pending_bits) = (pending >> LIMB_BITS, pending_bits - LIMB_BITS);
            }
        }
        rows[length - 1] = rows[length - 1].map(sign_extend);
        let mut limbs = Self(rows);
        limbs.trim();
        limbs
    }

    pub fn to_integers(&self) -> [BigInt; N] {
        std::array::from_fn(|column| {
            let mut words = Vec::with_capacity(2 * self.0.len() + 1);
            let is_negative = self.0[self.0.len() - 1][column] < 0;
            let (mut pending, mut pending_bits) = (0i128, 0);
            for row in &self.0 {
                pending += i128::from(if is_negative { -row[column] } else { row[column] }) << pending_bits;
                pending_bits += LIMB_BITS;
                while pending_bits >= 32 {
                    words.push(pending as u32);
                    (pending, pending_bits) = (pending >> 32, pending_bits - 32);
                }
            }
            words.push(pending as u32);
            BigInt::new(if is_negative { Sign::Minus } else { Sign::Plus }, words)
        })
    }

    /// Drops top rows that only repeat the sign.
    #[inline(always)]
    fn trim(&mut self) {
        while let [_, .., below, top] = &mut self.0[..]
            && (0..N).fold(0, |differs, i| differs | (top[i] ^ (sign_extend(below[i]) >> 63))) == 0
        {
            *below = below.map(sign_extend);
            self.0.pop();
        }
    }

    #[inline(always)]
    fn top(&self, column: usize) -> i128 {
        let rows = &self.0[self.0.len() - 2..];
        i128::from(rows[1][column]) << LIMB_BITS | i128::from(rows[0][column])
    }

    #[inline(always)]
    pub fn is_within(&self, bits: u32) -> bool {
        self.0.len() == 2 && (0..N).all(|column| self.top(column).unsigned_abs() >> bits == 0)
    }

    /// The first two integers as real numbers, each uncertain by 2^noise.
    #[inline(always)]
    pub fn high(&self, noise: u64) -> High {
        let dropped = (self.0.len() as u64 - 2) * u64::from(LIMB_BITS);
        High::new([self.top(0), self.top(1)], noise.saturating_sub(dropped))
    }

    /// The first integer plus `offset`, and the second, both over 2⁶⁴ modulo the tables' modulus.
    #[inline(always)]
    pub fn residues(&self, offset: i64, tables: &Tables) -> [i64; 2] {
        // Montgomery's reduction. Seventeen products of at most 2¹²¹ leave less than 2⁶².
        let reduce = |sum: i128| {
            let multiple = (sum as i64).wrapping_mul(tables.inverse_powers[tables.modulus_digits as usize & 63]);
            (multiply_add(sum, multiple, tables.modulus.wrapping_neg()) >> 64) as i64
        };
        let mut sums = [0i128; 2];
        for (index, rows) in self.0.chunks(WEIGHTS).enumerate().rev() {
            for (row, &weight) in rows.iter().zip(&tables.weights) {
                sums = [multiply_add(sums[0], row[0], weight), multiply_add(sums[1], row[1], weight)];
            }
            if index > 0 {
                sums = sums.map(|sum| multiply_add(0, reduce(sum), tables.stride));
            }
        }
        [reduce(sums[0].wrapping_add(offset.into())), reduce(sums[1])]
    }

    /// Multiplies by a matrix whose rows sum to less than 2⁶³ in absolute value, and divides exactly by p^exponent.
    #[inline(always)]
    pub fn transform(&mut self, matrix: [[i64; N]; N], exponent: u32, tables: &Tables) {
        let (opposite, inverse) = (-tables.p().pow(exponent), tables.inverse_powers[exponent as usize]);
        let mut carries = [0i128; N];
        for row in &mut self.0 {
            let old = *row;
            for i in 0..N {
                let sum = (0..N).fold(carries[i], |sum, j| multiply_add(sum, matrix[i][j], old[j]));
                row[i] = (sum as i64).wrapping_mul(inverse) & MASK;
                carries[i] = multiply_add(sum, row[i], opposite) >> LIMB_BITS;
            }
        }
        let top = carries.map(|carry| (carry as i64).wrapping_mul(inverse));
        if top == top.map(sign_extend) {
            self.0.push(top);
        } else {
            self.0.extend([top.map(|limb| limb & MASK), top.map(|limb| limb >> LIMB_BITS)]);
        }
        self.trim();
    }
}
