//! Pairs of long integers in lanes, in a base B that is a power of p.
//!
//! A carry is only an estimate, from the reciprocal of B, but the limb that it leaves is exact. A limb that comes
//! out too large, or not zero where it must be, takes sums far above the usual; it is noted, and voids the result.

use std::ops::Range;

use super::LANES;
use super::simd::{Simd, Vector};

/// One limb of each lane's integer, in two vectors. It fits 31 bits, so a product is one instruction.
pub(super) type Limb = [Vector; 2];
/// The limbs of two integers, lowest first.
pub(super) type Column = Vec<[Limb; 2]>;

pub(super) const ZEROS: [Limb; 2] = pulp::cast([0i64; 2 * LANES]);
/// Limbs stay below 2^LIMB_BITS in absolute value.
const LIMB_BITS: u32 = 27;
/// With entries up to this long, no sum of products overflows.
const LONGEST_ENTRY: usize = 64;

#[inline(always)]
pub(super) fn limb(lanes: [i64; LANES]) -> Limb {
    pulp::cast(lanes)
}

#[inline(always)]
pub(super) fn lanes(limb: Limb) -> [i64; LANES] {
    pulp::cast(limb)
}

#[derive(Clone, Copy)]
pub(super) struct Base {
    pub value: i64,
    /// value = p^precision.
    pub precision: u32,
}

impl Base {
    /// As large as the limbs allow, and as keeps the machine's matrix, at most 2^⌈precision/2⌉·B, below 2^29.5.
    pub fn new(p: i64) -> Self {
        let fits = |precision: &u32| {
            p.pow(*precision) < 95_000_000 && p.pow(*precision) << precision.div_ceil(2) < 750_000_000
        };
        let precision = (1..).take_while(fits).last().unwrap_or(1);
        Self { value: p.pow(precision), precision }
    }
}

pub(super) struct Multiplier {
    simd: Simd,
    base: Vector,
    /// A sum is shifted down by this much, then multiplied by 2^(32 + shift)/B.
    shift: u32,
    reciprocal: Vector,
    /// The bits of every limb plus 2^LIMB_BITS, and of every limb that must be zero.
    spread: Vector,
    leftovers: Vector,
}

impl Multiplier {
    #[inline(always)]
    pub fn new(simd: Simd, Base { value, .. }: Base) -> Self {
        let (shift, zero) = (value.ilog2() - 2, simd.splat(0));
        let reciprocal = simd.splat_wide(((1 << (32 + shift)) + value / 2) / value);
        Self { simd, base: simd.splat_wide(value), shift, reciprocal, spread: zero, leftovers: zero }
    }

    /// Whether every result so far is right.
    #[inline(always)]
    pub fn is_sound(&self) -> bool {
        let simd = self.simd;
        simd.is_zero(simd.or(simd.shift_right_wide(self.spread, LIMB_BITS + 1), self.leftovers))
    }

    #[inline(always)]
    fn require_zero(&mut self, limbs: &[Limb; 2]) {
        for &half in limbs.as_flattened() {
            self.leftovers = self.simd.or(self.leftovers, half);
        }
    }

    /// Adds (left·x + right·y) to the sums, for a limb of each of two columns and of (x, y).
    #[inline(always)]
    fn accumulate<const FIRST: usize>(
        &self,
        sums: &mut [Limb; 2],
        left: &[Limb; 2],
        right: &[Limb; 2],
        [x, y]: &[Limb; 2],
    ) {
        let simd = self.simd;
        for (sums, i) in sums[FIRST..].iter_mut().zip(FIRST..2) {
            for (half, sum) in sums.iter_mut().enumerate() {
                let first = simd.mul_wide(left[i][half], x[half]);
                let second = simd.mul_wide(right[i][half], y[half]);
                *sum = simd.add_wide(*sum, simd.add_wide(first, second));
            }
        }
    }

    /// Takes a limb off the sums, and leaves their carries.
    #[inline(always)]
    fn split<const FIRST: usize>(&mut self, sums: &mut [Limb; 2]) -> [Limb; 2] {
        let (simd, mut limbs) = (self.simd, ZEROS);
        for (sums, i) in sums[FIRST..].iter_mut().zip(FIRST..2) {
            for (half, sum) in sums.iter_mut().enumerate() {
                let scaled = simd.mul_wide(simd.shift_right_wide(*sum, self.shift), self.reciprocal);
                let carry = simd.shift_right_wide(simd.add_wide(scaled, simd.splat_wide(1 << 31)), 32);
                let limb = simd.sub_wide(*sum, simd.mul_wide(carry, self.base));
                self.spread = simd.or(self.spread, simd.add_wide(limb, simd.splat_wide(1 << LIMB_BITS)));
                // The product with 1 extends the sign.
                (limbs[i][half], *sum) = (limb, simd.mul_wide(carry, simd.splat_wide(1)));
            }
        }
        limbs
    }

    #[inline(always)]
    fn is_zero(&self, [[a, b], [c, d]]: [Limb; 2]) -> bool {
        self.simd.is_zero(self.simd.or(self.simd.or(a, b), self.simd.or(c, d)))
    }

    /// Appends what is left of the sums.
    #[inline(always)]
    fn flush(&mut self, mut sums: [Limb; 2], column: &mut Column) {
        while !self.is_zero(sums) && self.is_sound() {
            column.push(self.split::<0>(&mut sums));
        }
    }

    /// Multiplies by a matrix of one limb, given by columns.
    #[inline(always)]
    pub fn transform(&mut self, [left, right]: &[[Limb; 2]; 2], column: &mut Column) {
        let mut sums = ZEROS;
        for limbs in column.iter_mut() {
            self.accumulate::<0>(&mut sums, left, right, limbs);
            *limbs = self.split::<0>(&mut sums);
        }
        self.flush(sums, column);
    }

    /// The same modulo B^length, for a product whose lowest limb is zero.
    #[inline(always)]
    pub fn transform_low(&mut self, [left, right]: &[[Limb; 2]; 2], column: &mut [[Limb; 2]]) {
        let mut sums = ZEROS;
        for limbs in column.iter_mut() {
            self.accumulate::<0>(&mut sums, left, right, limbs);
            *limbs = self.split::<0>(&mut sums);
        }
        self.require_zero(&column[0]);
    }

    /// Writes the limbs `kept` of matrix·column to `output`. The matrix's two columns must have the same length.
    /// With `FIRST` = 1, the first of the two integers is left as zero.
    ///
    /// The limbs below `kept` must be zero. All but the top three are skipped: they sum to far less than the last
    /// of those, so if that comes out as zero, the carry out of it is right.
    #[inline(always)]
    pub fn product<const FIRST: usize>(
        &mut self,
        [left, right]: &[Column; 2],
        column: &Column,
        kept: Range<usize>,
        output: &mut Column,
    ) {
        if left.len() > LONGEST_ENTRY {
            self.leftovers = self.base;
        }
        let (mut sums, whole) = (ZEROS, (left.len() + column.len()).max(kept.start + 1));
        output.clear();
        for end in kept.start.saturating_sub(3) + 1..whole.min(kept.end.saturating_add(1)) {
            let first = end.saturating_sub(column.len()).min(left.len());
            let entries = first..end.min(left.len());
            let limbs = &column[(end - entries.end).min(column.len())..(end - first).min(column.len())];
            for k in 0..entries.len().min(limbs.len()) {
                self.accumulate::<FIRST>(
                    &mut sums,
                    &left[entries.clone()][k],
                    &right[entries.clone()][k],
                    &limbs[limbs.len() - 1 - k],
                );
            }
            let limbs = self.split::<FIRST>(&mut sums);
            if end > kept.start {
                output.push(limbs);
            } else if end == kept.start {
                self.require_zero(&limbs);
            }
        }
        if whole <= kept.end {
            self.flush(sums, output);
        }
        while let Some(&top) = output.last()
            && self.is_zero(top)
        {
            output.pop();
        }
    }
}
