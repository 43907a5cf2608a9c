//! Matrices of long integers in lanes, in a base B that is a power of p.
//!
//! A carry is estimated from the reciprocal of B, but the limb that it leaves is exact.
//!
//! **Invariant.** Every limb is at most B + 1 in size, or else the whole result is marked unsound.
//!
//! 1. A sum is first shifted down by s bits, with 2ˢ ≤ B/2. That errs by at most 1/4 of B.
//! 2. If the rest fits 32 bits, the rounding of the reciprocal errs by at most another 1/4, and that of the carry by 1/2.
//! 3. If it does not fit, the carry is wrong by about 2³⁰ or more. The limb is then past 2^`LIMB_BITS`, which is noted.

use std::ops::Range;

use super::wide::Wide;

/// One limb of each entry of a 2×2 matrix, by columns. It fits 31 bits, so a product is one instruction.
pub(super) type Square<W> = [[<W as Wide>::Vector; 2]; 2];
/// Its lowest limbs come first.
pub(super) type Matrix<W> = Vec<Square<W>>;

/// Limbs stay below 2^LIMB_BITS in absolute value.
const LIMB_BITS: u32 = 27;
/// With entries up to this long, no sum of products overflows.
const LONGEST_ENTRY: usize = 64;

#[derive(Clone, Copy)]
pub(super) struct Base {
    pub value: i64,
    /// value = p^precision.
    pub precision: u32,
}

impl Base {
    /// Below 2³¹. A row whose sizes sum to less than this leaves `split` room for limbs up to 0.7·B, as nearly all are.
    /// A larger limb may make the result unsound, which is noted.
    #[inline(always)]
    pub fn row_limit(self) -> f32 {
        ((1u64 << (30 + self.value.ilog2())) as f32 / (0.7 * self.value as f32)).min(2e9)
    }
}

pub(super) struct Multiplier<W: Wide> {
    simd: W,
    base: W::Vector,
    /// A sum is shifted down by this much, then multiplied by 2^(32 + shift)/B.
    shift: W::Vector,
    reciprocal: W::Vector,
    /// Rounds that product, allows for the bits shifted out, and makes it positive.
    bias: W::Vector,
    /// The bits of every limb plus 2^LIMB_BITS, and of every limb that must be zero.
    spread: W::Vector,
    leftovers: W::Vector,
}

impl<W: Wide> Multiplier<W> {
    #[inline(always)]
    pub fn new(simd: W, Base { value, .. }: Base) -> Self {
        debug_assert!((16..1 << LIMB_BITS).contains(&value));
        let (shift, zero) = (value.ilog2() - 1, W::ZERO);
        let reciprocal = ((1 << (32 + shift)) + value / 2) / value;
        let bias = (1 << 62) + (1 << 31) + reciprocal / 2;
        let [base, shift, reciprocal, bias] = [value, shift.into(), reciprocal, bias].map(|n| simd.splat(n));
        Self { simd, base, shift, reciprocal, bias, spread: zero, leftovers: zero }
    }

    /// Whether every result so far is right.
    #[inline(always)]
    pub fn is_sound(&self) -> bool {
        let simd = self.simd;
        simd.is_zero(simd.or(simd.shift_right(self.spread, simd.splat(i64::from(LIMB_BITS) + 1)), self.leftovers))
    }

    #[inline(always)]
    fn union(&self, [[a, b], [c, d]]: Square<W>) -> W::Vector {
        self.simd.or(self.simd.or(a, b), self.simd.or(c, d))
    }

    #[inline(always)]
    pub fn require_zero(&mut self, limbs: Square<W>) {
        self.leftovers = self.simd.or(self.leftovers, self.union(limbs));
    }

    /// One entry of matrix·(x, y), added to a sum.
    #[inline(always)]
    fn accumulate(&self, sum: W::Vector, matrix: &Square<W>, row: usize, [x, y]: [W::Vector; 2]) -> W::Vector {
        let simd = self.simd;
        simd.add(sum, simd.add(simd.mul(matrix[0][row], x), simd.mul(matrix[1][row], y)))
    }

    /// Takes a limb off a sum, and leaves its carry.
    #[inline(always)]
    fn split(&mut self, sum: &mut W::Vector) -> W::Vector {
        let simd = self.simd;
        let scaled = simd.mul(simd.shift_right(*sum, self.shift), self.reciprocal);
        // The shift keeps no sign, so 2⁶² is added first and taken off after.
        let raised = simd.shift_right(simd.add(scaled, self.bias), simd.splat(32));
        let carry = simd.sub(raised, simd.splat(1 << 30));
        let limb = simd.sub(std::mem::replace(sum, carry), simd.mul(carry, self.base));
        self.spread = simd.or(self.spread, simd.add(limb, simd.splat(1 << LIMB_BITS)));
        debug_assert!(self.is_within_base(limb) || !self.is_sound());
        limb
    }

    fn is_within_base(&self, limb: W::Vector) -> bool {
        let vectors = [self.base, limb];
        let words: &[i64] = pulp::bytemuck::cast_slice(&vectors);
        words.iter().all(|word| word.unsigned_abs() <= words[0] as u64 + 1)
    }

    #[inline(always)]
    fn split_all(&mut self, [[a, b], [c, d]]: &mut Square<W>) -> Square<W> {
        [[self.split(a), self.split(b)], [self.split(c), self.split(d)]]
    }

    /// Appends what is left of the sums.
    #[inline(always)]
    fn flush(&mut self, sums: Square<W>, matrix: &mut Matrix<W>) {
        // A push may call the allocator. Without this barrier, the caller's loop keeps its sums on the stack for that.
        let mut sums = std::hint::black_box(sums);
        while !self.simd.is_zero(self.union(sums)) && self.is_sound() {
            matrix.push(self.split_all(&mut sums));
        }
    }

    /// Multiplies the first columns, each by its own matrix of one limb, and returns the carries.
    #[inline(always)]
    fn pass(&mut self, factors: &[&Square<W>], matrix: &mut [Square<W>]) -> Square<W> {
        let mut sums = [[W::ZERO; 2]; 2];
        for limbs in matrix {
            for (column, factor) in factors.iter().enumerate() {
                let [a, b] = &mut sums[column];
                (*a, *b) =
                    (self.accumulate(*a, factor, 0, limbs[column]), self.accumulate(*b, factor, 1, limbs[column]));
                limbs[column] = [self.split(a), self.split(b)];
            }
        }
        sums
    }

    /// Multiplies by a matrix of one limb.
    #[inline(always)]
    pub fn transform(&mut self, factor: &Square<W>, matrix: &mut Matrix<W>) {
        let carries = self.pass(&[factor; 2], matrix);
        self.flush(carries, matrix);
    }

    /// The same modulo B^length, where each part has a factor and one column.
    #[inline(always)]
    pub fn transform_low(&mut self, factors: &[Square<W>; 2], matrix: &mut [Square<W>]) {
        self.pass(&factors.each_ref()[..W::PARTS], matrix);
    }

    /// Writes the limbs `kept` of left·rightᵀ to `output`. If that is symmetric, one entry is spared.
    ///
    /// The product must be a multiple of Bᵏ, where k is the start of `kept`. The places below k − 3 are skipped. They sum
    /// to at most 128(B + 1)²·Bᵏ⁻³/(B − 1), and the limbs at k − 3 and k − 2 to at most (B + 1)²·Bᵏ⁻³. For B ≥ 16 that is
    /// less than Bᵏ in all. So if the limb at k − 1 comes out as zero, the carry out of it is right.
    #[inline(always)]
    pub fn product<const IS_SYMMETRIC: bool>(
        &mut self,
        left: &[Square<W>],
        right: &[Square<W>],
        kept: Range<usize>,
        output: &mut Matrix<W>,
    ) {
        if left.len() > LONGEST_ENTRY {
            self.leftovers = self.base;
        }
        let (mut sums, whole) = ([[W::ZERO; 2]; 2], (left.len() + right.len() - 1).max(kept.start));
        let places = kept.start.saturating_sub(3)..whole.min(kept.end);
        output.resize(places.end - kept.start, [[W::ZERO; 2]; 2]);
        for place in places {
            let first = (place + 1).saturating_sub(right.len()).min(left.len());
            let low = &left[first..left.len().min(place + 1)];
            let high = right.get(place + 1 - first - low.len()..place + 1 - first).unwrap_or_default();
            for (limbs, [x, y]) in (0..low.len().min(high.len())).map(|i| (&low[i], &high[high.len() - 1 - i])) {
                sums[0][0] = self.accumulate(sums[0][0], limbs, 0, [x[0], y[0]]);
                sums[0][1] = self.accumulate(sums[0][1], limbs, 1, [x[0], y[0]]);
                sums[1][1] = self.accumulate(sums[1][1], limbs, 1, [x[1], y[1]]);
                if !IS_SYMMETRIC {
                    sums[1][0] = self.accumulate(sums[1][0], limbs, 0, [x[1], y[1]]);
                }
            }
            let [[a, b], [c, d]] = &mut sums;
            let (a, b, d) = (self.split(a), self.split(b), self.split(d));
            let limbs = [[a, b], [if IS_SYMMETRIC { b } else { self.split(c) }, d]];
            match place.checked_sub(kept.start) {
                Some(index) => output[index] = limbs,
                None if place + 1 == kept.start => self.require_zero(limbs),
                None => {}
            }
        }
        if IS_SYMMETRIC {
            sums[1][0] = sums[0][1];
        }
        if whole < kept.end {
            self.flush(sums, output);
        }
        while let [_, .., top] = output[..]
            && self.simd.is_zero(self.union(top))
        {
            output.pop();
        }
    }
}
