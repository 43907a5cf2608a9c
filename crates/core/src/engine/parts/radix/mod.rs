//! Long integers in a base B that is a power of p.
//!
//! Reducing modulo a power of p and dividing by one are then just slicing, where binary needs long divisions.

mod conversion;
mod convolution;
mod root;
mod schoolbook;
mod transform;

use self::convolution::Convolver;
pub(crate) use self::root::LongRoot;
use crate::arithmetic::prime::Prime;

/// Balanced limbs, lowest first, with no zero on top.
pub(crate) type Long = Vec<i32>;

/// Three limbs fit a word, and 2¹⁸ products of limbs fit the modulus of the transforms.
pub(crate) const LARGEST_BASE: i64 = 1_500_000;

/// The base, and the arithmetic in it.
pub(crate) struct Radix {
    pub prime: Prime,
    pub p: i64,
    pub base: i64,
    /// base = p^limb_precision.
    pub limb_precision: u32,
    /// How many limbs fit a word.
    pub word_limbs: usize,
    /// How many limbs `transform` can add.
    entry_limbs: usize,
    divider: Divider,
    convolver: Convolver,
}

/// Rounded division by the base, through its reciprocal. It is exact up to 2⁶¹, since an odd base has no ties
/// and a power of 2 has an exact reciprocal.
#[derive(Clone, Copy)]
struct Divider {
    base: i64,
    reciprocal: i64,
    shift: u32,
}

impl Divider {
    fn new(base: i64) -> Self {
        let shift = (base - 1).ilog2() - 1;
        let reciprocal = (((1i128 << (64 + shift)) + i128::from(base / 2)) / i128::from(base)) as i64;
        Self { base, reciprocal, shift }
    }

    /// The carry and the balanced limb.
    #[inline(always)]
    fn split(self, value: i64) -> (i64, i32) {
        debug_assert!(value.unsigned_abs() <= 1 << 61);
        let scaled = (i128::from(value).wrapping_mul(self.reciprocal.into()) >> 64) as i64;
        let carry = scaled.wrapping_add(1 << (self.shift - 1)) >> self.shift;
        (carry, value.wrapping_sub(carry.wrapping_mul(self.base)) as i32)
    }

    /// The same with no product, where the base is known to be a power of 2.
    #[inline(always)]
    fn split_binary(value: i64) -> (i64, i32) {
        const BITS: u32 = LARGEST_BASE.ilog2();
        (value.wrapping_add(1 << (BITS - 1)) >> BITS, (value as i32) << (32 - BITS) >> (32 - BITS))
    }
}

/// The limbs from `start` up to `end`, as an integer.
pub(crate) fn slice(long: &[i32], start: usize, end: usize) -> &[i32] {
    let mut part = &long[start.min(long.len())..end.max(start).min(long.len())];
    while let [lower @ .., 0] = part {
        part = lower;
    }
    part
}

fn trim(long: &mut Long) {
    long.truncate(slice(long, 0, usize::MAX).len());
}

impl Radix {
    pub fn new(prime: &Prime) -> Self {
        let p = prime.get() as i64;
        let limb_precision = LARGEST_BASE.ilog(p);
        let base = p.pow(limb_precision);
        let word_limbs = (1i64 << 62).ilog(base) as usize;
        Self {
            prime: prime.clone(),
            p,
            base,
            limb_precision,
            word_limbs,
            entry_limbs: (1i64 << 40).ilog(base) as usize + 1,
            divider: Divider::new(base),
            convolver: Convolver::default(),
        }
    }

    /// Carries through coefficients of at most 2⁶⁰.
    fn carry(&self, coefficients: impl Iterator<Item = i64>) -> Long {
        let mut long = Vec::with_capacity(coefficients.size_hint().0 + 3);
        let (divider, mut carry) = (self.divider, 0i64);
        long.extend(coefficients.map(|coefficient| {
            let limb;
            (carry, limb) = divider.split(coefficient.wrapping_add(carry));
            limb
        }));
        self.finish(&mut long, carry);
        long
    }

    /// Puts the last carry on top.
    fn finish(&self, long: &mut Long, mut carry: i64) {
        while carry != 0 {
            let limb;
            (carry, limb) = self.divider.split(carry);
            long.push(limb);
        }
        trim(long);
    }

    /// `carry` on rows of one length. Each carry waits for the last, so several rows take little longer than one.
    fn carry_abreast<const N: usize>(&self, rows: [Vec<i64>; N]) -> [Long; N] {
        let length = rows[0].len();
        let mut longs: [Long; N] = std::array::from_fn(|_| vec![0; length]);
        let (divider, mut carries) = (self.divider, [0i64; N]);
        let (rows, limbs) =
            (rows.each_ref().map(|row| &row[..length]), longs.each_mut().map(|long| &mut long[..length]));
        for i in 0..length {
            for n in 0..N {
                (carries[n], limbs[n][i]) = divider.split(rows[n][i].wrapping_add(carries[n]));
            }
        }
        for (long, carry) in longs.iter_mut().zip(carries) {
            self.finish(long, carry);
        }
        longs
    }

    /// a·x + b·y, for a and b of at most 2³⁹.
    pub fn combine(&self, a: i64, x: &[i32], b: i64, y: &[i32]) -> Long {
        let limb = |long: &[i32], i: usize| i64::from(long.get(i).copied().unwrap_or(0));
        self.carry((0..x.len().max(y.len())).map(|i| a * limb(x, i) + b * limb(y, i)))
    }

    /// Multiplies a column by a matrix with entries of at most 2³⁹, in place.
    pub fn transform(&self, matrix: [[i64; 2]; 2], [x, y]: &mut [Long; 2]) {
        debug_assert!(matrix.as_flattened().iter().all(|entry| entry.unsigned_abs() <= 1 << 39));
        let (length, divider) = (x.len().max(y.len()) + self.entry_limbs, self.divider);
        x.resize(length, 0);
        y.resize(length, 0);
        match self.p {
            2 => transform_limbs(matrix, x, y, Divider::split_binary),
            _ => transform_limbs(matrix, x, y, |value| divider.split(value)),
        }
        trim(x);
        trim(y);
    }

    /// The dot product of each of `left` with each of `right`.
    pub fn products<const K: usize, const L: usize, const R: usize>(
        &mut self,
        left: [[&[i32]; K]; L],
        right: [[&[i32]; K]; R],
    ) -> [[Long; R]; L] {
        let longest = |side: &[[&[i32]; K]]| side.as_flattened().iter().map(|long| long.len()).max().unwrap_or(0);
        if longest(&left) > longest(&right) {
            let mut flipped = self.products(right, left);
            return std::array::from_fn(|i| std::array::from_fn(|j| std::mem::take(&mut flipped[j][i])));
        }
        if longest(&left) > convolution::LONGEST {
            let middle = longest(&left) / 2;
            let low = self.products(left.map(|row| row.map(|long| slice(long, 0, middle))), right);
            let high = self.products(left.map(|row| row.map(|long| slice(long, middle, usize::MAX))), right);
            let join = |i: usize, j: usize| self.combine(1, &low[i][j], 1, &shifted(&high[i][j], middle));
            return std::array::from_fn(|i| std::array::from_fn(|j| join(i, j)));
        }
        let limbs = || left.as_flattened().iter().chain(right.as_flattened()).flat_map(|long| long.iter());
        debug_assert!(
            limbs().all(|&limb| 2 * i64::from(limb).abs() <= self.base),
            "the bounds on the sums assume this"
        );
        let sums = self.convolver.convolve(left, right, longest(&left), longest(&right));
        sums.map(|row| self.carry_abreast(row))
    }

    pub fn multiply(&mut self, x: &[i32], y: &[i32]) -> Long {
        let [[product]] = self.products([[x]], [[y]]);
        product
    }

    /// The limbs as one integer, which must fit.
    pub fn value(&self, long: &[i32]) -> i128 {
        long.iter().rev().fold(0, |sum, &limb| sum.wrapping_mul(self.base.into()).wrapping_add(limb.into()))
    }
}

#[inline(always)]
fn transform_limbs([[a, b], [c, d]]: [[i64; 2]; 2], x: &mut [i32], y: &mut [i32], split: impl Fn(i64) -> (i64, i32)) {
    let mut carries = [0i64; 2];
    for (x, y) in x.iter_mut().zip(y) {
        let (old_x, old_y) = (i64::from(*x), i64::from(*y));
        let row = |a: i64, b: i64| a.wrapping_mul(old_x).wrapping_add(b.wrapping_mul(old_y));
        (carries[0], *x) = split(row(a, b).wrapping_add(carries[0]));
        (carries[1], *y) = split(row(c, d).wrapping_add(carries[1]));
    }
}

/// The product with B^places.
pub(crate) fn shifted(long: &[i32], places: usize) -> Long {
    std::iter::repeat_n(0, places).chain(long.iter().copied()).collect()
}
