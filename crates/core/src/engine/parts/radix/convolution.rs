//! Exact convolutions: by the [`schoolbook`] when short, else by number-theoretic transforms modulo two primes.
use super::schoolbook::{self, Schoolbook};
use super::transform::Transform;

/// Both are 1 modulo 2²², and below 2³⁰.
const PRIMES: [u32; 2] = [985_661_441, 998_244_353];
const MODULUS: i64 = PRIMES[0] as i64 * PRIMES[1] as i64;
/// A multiple of the first prime, just below half the modulus.
const OFFSET: i64 = PRIMES[0] as i64 * (PRIMES[1] / 2) as i64;
/// The inverse of the first prime modulo the second.
const CRT_FACTOR: u64 = 332_748_197;
/// With the shorter operand at most this long, a sum of two convolutions is below half the modulus.
pub(super) const LONGEST: usize = 1 << 17;

pub(super) struct Convolver {
    schoolbook: Schoolbook,
    transforms: [Transform; 2],
}

impl Default for Convolver {
    fn default() -> Self {
        Self { schoolbook: Schoolbook::default(), transforms: PRIMES.map(Transform::new) }
    }
}

impl Convolver {
    /// For each of `left` and each of `right`, the sum of their K convolutions. `short` ≤ `long` bound their lengths.
    pub fn convolve<const K: usize, const L: usize, const R: usize>(
        &mut self,
        left: [[&[i32]; K]; L],
        right: [[&[i32]; K]; R],
        short: usize,
        long: usize,
    ) -> [[Vec<i64>; R]; L] {
        const { assert!(K <= 2, "the bounds on a sum allow for two convolutions") };
        let mut sums = [const { [const { Vec::new() }; R] }; L];
        if short <= schoolbook::LONGEST {
            for (j, column) in right.iter().enumerate() {
                let rows = std::array::from_fn(|i| &left[i][..]);
                for (sums, row) in sums.iter_mut().zip(self.schoolbook.convolve::<L>(rows, column, short, long)) {
                    sums[j] = row;
                }
            }
            return sums;
        }
        sums.as_flattened_mut().iter_mut().for_each(|sums| sums.resize(short + long, 0));
        // The long operands go through in pieces; pick the size with the least work.
        let work =
            |size: &usize| (K * L + long.div_ceil(size + 1 - short) * (K + L) * R) * size * (size.ilog2() as usize + 6);
        let size =
            (0..4).map(|doublings| (short + 1).next_power_of_two() << doublings).min_by_key(work).unwrap_or_default();
        debug_assert!(short <= LONGEST);
        self.transforms.iter_mut().for_each(|transform| transform.prepare(size));
        let forward = |long: &[i32]| self.transforms.each_ref().map(|transform| transform.forward(long, size));
        let left = left.map(|row| row.map(forward));
        let piece = size + 1 - short;
        for start in (0..long).step_by(piece) {
            for (j, column) in right.iter().enumerate() {
                let column = column.map(|long| forward(super::slice(long, start, start + piece)));
                for (row, sums) in left.iter().zip(&mut sums) {
                    let [first, second] = [0, 1].map(|i| {
                        self.transforms[i]
                            .convolution(&std::array::from_fn::<_, K, _>(|k| (&row[k][i][..], &column[k][i][..])))
                    });
                    for ((sum, a), b) in sums[j][start..].iter_mut().zip(first).zip(second) {
                        *sum = sum.wrapping_add(from_residues(a, b));
                    }
                }
            }
        }
        sums
    }
}

/// The integer from −`OFFSET` up to `MODULUS` − `OFFSET` with these residues modulo the two primes.
///
/// It has no branch and no product wider than 32 by 32 bits, so that a loop over it may be vectorised.
#[inline(always)]
fn from_residues(a: u32, b: u32) -> i64 {
    let [first, second] = PRIMES;
    let difference = b.wrapping_add(second + (OFFSET % second as i64) as u32).wrapping_sub(a);
    // Shoup's product: the quotient is right or 1 too small.
    let quotient = (u64::from(difference).wrapping_mul((CRT_FACTOR << 32) / u64::from(second)) >> 32) as u32;
    let multiple = difference.wrapping_mul(CRT_FACTOR as u32).wrapping_sub(quotient.wrapping_mul(second));
    let multiple = multiple.min(multiple.wrapping_sub(second));
    (u64::from(multiple).wrapping_mul(first.into()).wrapping_add(a.into()) as i64).wrapping_sub(OFFSET)
}

const _: () = assert!(CRT_FACTOR * PRIMES[0] as u64 % PRIMES[1] as u64 == 1);
const _: () = assert!(2 * LONGEST as i64 * (super::LARGEST_BASE / 2).pow(2) < OFFSET && OFFSET < MODULUS / 2);

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn transforms_give_the_schoolbooks_sums_at_the_largest_limbs() {
        let largest = (super::super::LARGEST_BASE / 2) as i32;
        let mixed: Vec<i32> = (0..5000).map(|i| largest - i * i % 1499 * 1000).collect();
        for (short, long) in [(&mixed[..385], &mixed[9..]), (&[largest; 1024][..], &[-largest; 1025][..])] {
            let mut expected = vec![0; short.len() + long.len()];
            for (i, j) in (0..short.len()).flat_map(|i| (0..long.len()).map(move |j| (i, j))) {
                expected[i + j] += 2 * i64::from(short[i]) * i64::from(long[j]);
            }
            assert_eq!(Convolver::default().convolve([[short; 2]], [[long; 2]], short.len(), long.len()), [[expected]]);
        }
    }

    #[test]
    fn residues_give_back_every_integer_in_range() {
        let (least, most) = (-OFFSET, MODULUS - OFFSET - 1);
        let spread = (least..=most).step_by(9_839_309_776_171);
        let next_to_multiples = PRIMES.into_iter().flat_map(|prime| (-999..999).map(move |k| k * i64::from(prime)));
        for value in spread.chain(next_to_multiples).flat_map(|value| [value, value + 1]).chain([-1, most]) {
            let [a, b] = PRIMES.map(|prime| value.rem_euclid(prime.into()) as u32);
            assert_eq!(from_residues(a, b), value);
        }
    }
}
