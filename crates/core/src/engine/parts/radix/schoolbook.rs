//! Short convolutions in vectors of doubles, which `pulp` picks at run time.
//!
//! Every product and every partial sum is an integer below 2⁵¹, so nothing is ever rounded.

use pulp::{Arch, Simd, WithSimd};

/// The longest that the shorter operand may be. Past it the transforms win.
pub(super) const LONGEST: usize = 384;
/// The vectors of sums that each row keeps in registers.
const VECTORS: usize = 4;
/// At least the doubles in so many vectors.
const PADDING: usize = 8 * VECTORS;
/// Added to an integer below 2⁵¹, it leaves that in the low bits.
const ROUNDER: f64 = (3u64 << 51) as f64;

const _: () = assert!(2 * LONGEST as i64 * (super::LARGEST_BASE / 2).pow(2) < 1 << 51);

#[derive(Default)]
pub(super) struct Schoolbook {
    arch: Arch,
    /// The short operands, each highest limb first, with those of all rows side by side.
    factors: Vec<f64>,
    /// The long operands, each between zeros.
    padded: Vec<f64>,
}

impl Schoolbook {
    /// For each row, the sum of its one or two convolutions with the column. `short` and `long` bound their lengths.
    pub fn convolve<const L: usize>(
        &mut self,
        rows: [&[&[i32]]; L],
        column: &[&[i32]],
        short: usize,
        long: usize,
    ) -> [Vec<i64>; L] {
        let Self { arch, factors, padded } = self;
        factors.clear();
        factors.resize(column.len() * short * L, 0.0);
        padded.clear();
        padded.resize(column.len() * (long + 2 * PADDING), 0.0);
        arch.dispatch(Task { rows, column, short, long, factors: factors.as_chunks_mut().0, padded })
    }
}

struct Task<'a, const L: usize> {
    rows: [&'a [&'a [i32]]; L],
    column: &'a [&'a [i32]],
    short: usize,
    long: usize,
    factors: &'a mut [[f64; L]],
    padded: &'a mut [f64],
}

impl<const L: usize> Task<'_, L> {
    #[inline(always)]
    fn load(&mut self) {
        for (k, padded) in self.padded.chunks_exact_mut(self.long + 2 * PADDING).enumerate() {
            for (double, &limb) in padded[PADDING..].iter_mut().zip(self.column[k]) {
                *double = limb.into();
            }
            for (i, row) in self.rows.iter().enumerate() {
                for (factors, &limb) in self.factors[..(k + 1) * self.short].iter_mut().rev().zip(row[k]) {
                    factors[i] = limb.into();
                }
            }
        }
    }

    /// The sums at the places from `start` on.
    #[inline(always)]
    fn block<S: Simd>(&self, simd: S, start: usize) -> [[S::f64s; VECTORS]; L] {
        let (mut sums, width) = ([[simd.splat_f64s(0.0); VECTORS]; L], VECTORS * S::F64_LANES);
        // The limbs of a short operand that reach these places.
        let (lowest, end) = ((start + 1).saturating_sub(self.long), self.short.min(start + width));
        for k in 0..self.column.len() {
            let factors = &self.factors[(k + 1) * self.short - end..(k + 1) * self.short - lowest];
            let padded = &self.padded[k * (self.long + 2 * PADDING) + PADDING + start + 1 - end..];
            for (factors, limbs) in factors.iter().zip(padded.windows(width)) {
                for (sums, &factor) in sums.iter_mut().zip(factors) {
                    for (sum, &limbs) in sums.iter_mut().zip(S::as_simd_f64s(limbs).0) {
                        *sum = simd.mul_add_e_f64s(simd.splat_f64s(factor), limbs, *sum);
                    }
                }
            }
        }
        sums
    }
}

impl<const L: usize> WithSimd for Task<'_, L> {
    type Output = [Vec<i64>; L];

    #[inline(always)]
    fn with_simd<S: Simd>(mut self, simd: S) -> Self::Output {
        self.load();
        let (length, width) = (self.short + self.long, VECTORS * S::F64_LANES);
        let (mut output, rounder) = ([const { Vec::new() }; L], simd.splat_f64s(ROUNDER));
        output.iter_mut().for_each(|row| row.resize(length.next_multiple_of(width), 0));
        for start in (0..length).step_by(width) {
            for (row, sums) in output.iter_mut().zip(&self.block(simd, start)) {
                for (integers, &sums) in S::as_mut_simd_i64s(&mut row[start..start + width]).0.iter_mut().zip(sums) {
                    *integers = simd.sub_i64s(pulp::cast(simd.add_f64s(sums, rounder)), pulp::cast(rounder));
                }
            }
        }
        output.iter_mut().for_each(|row| row.truncate(length));
        output
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn on_integers(row: &[&[i32]], column: &[&[i32]], length: usize) -> Vec<i64> {
        let mut sums = vec![0; length];
        for (short, long) in row.iter().zip(column) {
            for (i, j) in (0..short.len()).flat_map(|i| (0..long.len()).map(move |j| (i, j))) {
                sums[i + j] += i64::from(short[i]) * i64::from(long[j]);
            }
        }
        sums
    }

    #[test]
    fn sums_are_exact_at_every_length_and_at_the_largest_limbs() {
        let largest = (super::super::LARGEST_BASE / 2) as i32;
        let mixed: Vec<i32> = (0..700).map(|i| largest - i * i * 2843 % (2 * largest)).collect();
        let (highest, lowest) = (&[largest - 1; 700][..], &[-largest; 700][..]);
        for arch in [Arch::new(), Arch::Scalar] {
            let mut schoolbook = Schoolbook { arch, ..Schoolbook::default() };
            for (short, more) in (0..40).chain([LONGEST]).flat_map(|short| [0, 1, 17, 300].map(|more| (short, more))) {
                let long = short + more;
                for (a, b) in [(&mixed[..], &mixed[7..]), (highest, highest), (lowest, highest)] {
                    let rows = [&[&a[..short], &b[..short / 2]][..], &[&a[..short], &a[..short]]];
                    let column = [&b[..long], &b[..long - more / 2]];
                    let expected = rows.map(|row| on_integers(row, &column, short + long));
                    assert_eq!(schoolbook.convolve(rows, &column, short, long), expected);
                }
            }
        }
    }
}
