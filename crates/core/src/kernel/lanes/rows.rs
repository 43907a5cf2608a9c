//! Long integers in lanes: row i holds limb i of each lane's integer, in a base B that is a power of p.

use std::ops::Range;

use super::{LANES, each};

/// Each limb fits 31 bits, so a product of two is one SIMD instruction.
pub(super) type Row = [i64; LANES];
pub(super) type Rows = Vec<Row>;
/// By columns.
pub(super) type Matrix = [[Rows; 2]; 2];

pub(super) fn borrow(column: &[Rows; 2]) -> [&[Row]; 2] {
    [&column[0], &column[1]]
}

/// `apply` returns limbs below 2^LIMB_BITS in absolute value.
const LIMB_BITS: u32 = 27;
/// With entries up to this long, no sum of products overflows.
const LONGEST_ENTRY: usize = 32;

#[derive(Clone, Copy)]
pub(super) struct Base {
    pub value: i64,
    /// value = p^digits.
    pub digits: u32,
    /// A sum is shifted down by this much before it is multiplied by the reciprocal.
    shift: u32,
    /// 2^(32 + shift)/value.
    reciprocal: i64,
    arch: pulp::Arch,
}

#[inline(always)]
fn product(a: i64, b: i64) -> i64 {
    i64::from(a as i32).wrapping_mul(i64::from(b as i32))
}

impl Base {
    /// As large as the limbs allow, and as keeps the machine's matrix, at most 2^⌈digits/2⌉·B, below 2^29.5.
    pub fn new(p: i64) -> Self {
        let fits = |digits: &u32| p.pow(*digits) < 95_000_000 && p.pow(*digits) << digits.div_ceil(2) < 750_000_000;
        let digits = (1..).take_while(fits).last().unwrap_or(1);
        let value = p.pow(digits);
        let shift = value.ilog2() - 2;
        Self { value, digits, shift, reciprocal: ((1 << (32 + shift)) + value / 2) / value, arch: pulp::Arch::new() }
    }

    pub fn import(&self, mut integers: [i128; LANES]) -> Rows {
        let (base, mut rows) = (i128::from(self.value), Rows::new());
        while integers != [0; LANES] {
            rows.push(integers.map(|n| (n % base) as i64));
            integers = integers.map(|n| n / base);
        }
        rows
    }

    /// Writes the limbs `kept` of matrix·column to `output`. Those below must be zero.
    ///
    /// Each carry is only an estimate, but what it leaves is exact. `None` if that is too large for a limb, or
    /// not zero where it must be; either takes sums far above the usual.
    pub fn apply(&self, matrix: [[&[Row]; 2]; 2], column: [&[Row]; 2], kept: Range<usize>, output: &mut [Rows; 2]) -> Option<()> {
        self.arch.dispatch(Product { base: self, matrix, column, kept, output })
    }
}

struct Product<'a> {
    base: &'a Base,
    matrix: [[&'a [Row]; 2]; 2],
    column: [&'a [Row]; 2],
    kept: Range<usize>,
    output: &'a mut [Rows; 2],
}

impl pulp::WithSimd for Product<'_> {
    type Output = Option<()>;

    #[inline(always)]
    fn with_simd<S: pulp::Simd>(self, _: S) -> Option<()> {
        let Self { base, matrix, column, kept, output } = self;
        let longest = |parts: &[&[Row]]| parts.iter().map(|rows| rows.len()).max().unwrap_or(0);
        let entry_length = Some(longest(matrix.as_flattened())).filter(|&length| length <= LONGEST_ENTRY)?;
        // Two more rows take the last carry, even from an entry that is larger than a limb.
        let (end, is_whole) = ((entry_length + longest(&column) + 1).min(kept.end), kept.end == usize::MAX);
        let (mut carries, mut spread) = ([[0i64; LANES]; 2], [0i64; LANES]);
        output.iter_mut().for_each(Rows::clear);
        for index in 0..end {
            let mut sums = carries;
            for j in 0..2 {
                let ([upper, lower], rows) = (matrix[j], column[j]);
                for k in (index + 1).saturating_sub(rows.len())..upper.len().min(index + 1) {
                    let (upper, lower, row) = (&upper[k], &lower[k], &rows[index - k]);
                    sums[0] = each(|lane| sums[0][lane].wrapping_add(product(upper[lane], row[lane])));
                    sums[1] = each(|lane| sums[1][lane].wrapping_add(product(lower[lane], row[lane])));
                }
            }
            for i in 0..2 {
                let top = |sum: i64| (sum as u64).wrapping_shr(base.shift) as i64;
                carries[i] = each(|lane| product(top(sums[i][lane]), base.reciprocal).wrapping_add(1 << 31) >> 32);
                let limbs: Row = each(|lane| sums[i][lane].wrapping_sub(product(carries[i][lane], base.value)));
                spread = each(|lane| spread[lane] | limbs[lane].wrapping_add(1 << LIMB_BITS));
                if index >= kept.start {
                    output[i].push(limbs);
                } else if !is_zero(&limbs) {
                    return None;
                }
            }
        }
        // The two coordinates keep one length, which the loop above relies on in a matrix.
        while is_whole && output.iter().all(|rows| rows.last().is_some_and(is_zero)) {
            output.iter_mut().for_each(|rows| rows.truncate(rows.len() - 1));
        }
        (is_zero(&spread.map(|bits| bits >> (LIMB_BITS + 1))) && (!is_whole || carries.iter().all(is_zero))).then_some(())
    }
}

#[inline(always)]
fn is_zero(row: &Row) -> bool {
    row.iter().fold(0, |bits, limb| bits | limb) == 0
}
