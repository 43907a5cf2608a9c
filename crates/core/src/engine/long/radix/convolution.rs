//! Exact convolutions: by the [`schoolbook`] when short, else by number-theoretic transforms modulo two primes.
//!
//! `tfhe-ntt` picks AVX2, AVX-512 or portable code for the transforms at run time.

use std::collections::HashMap;

use tfhe_ntt::prime32::Plan;

use super::schoolbook::{self, Schoolbook};

/// Both are 1 modulo 2²², and below 2³⁰ for the library's fastest path.
const PRIMES: [u32; 2] = [985_661_441, 998_244_353];
const MODULUS: i64 = PRIMES[0] as i64 * PRIMES[1] as i64;
/// A multiple of the first prime, just below half the modulus.
const OFFSET: i64 = PRIMES[0] as i64 * (PRIMES[1] / 2) as i64;
/// The inverse of the first prime modulo the second.
const CRT_FACTOR: u64 = 332_748_197;
/// With the shorter operand at most this long, a sum of two convolutions is below half the modulus.
pub(super) const LONGEST: usize = 1 << 17;

#[derive(Default)]
pub(super) struct Convolver {
    schoolbook: Schoolbook,
    plans: HashMap<usize, [Plan; 2]>,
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
        let plans = &*self.plans.entry(size).or_insert_with(|| {
            PRIMES.map(|prime| Plan::try_new(size, prime).expect("the primes have roots of unity for every size used"))
        });
        let left = left.map(|row| row.map(|long| forward(plans, long)));
        let piece = size + 1 - short;
        for start in (0..long).step_by(piece) {
            for (j, column) in right.iter().enumerate() {
                let column = column.map(|long| forward(plans, super::slice(long, start, start + piece)));
                for (row, sums) in left.iter().zip(&mut sums) {
                    add_product(plans, row, &column, &mut sums[j][start..]);
                }
            }
        }
        sums
    }
}

type Spectrum = [Vec<u32>; 2];

fn forward(plans: &[Plan; 2], long: &[i32]) -> Spectrum {
    plans.each_ref().map(|plan| {
        let prime = plan.modulus();
        let mut values = Vec::with_capacity(plan.ntt_size());
        values.extend(long.iter().map(|&limb| (limb as u32).wrapping_add(prime & (limb >> 31) as u32)));
        values.resize(plan.ntt_size(), 0);
        plan.fwd(&mut values);
        values
    })
}

fn add_product(plans: &[Plan; 2], row: &[Spectrum], column: &[Spectrum], sums: &mut [i64]) {
    let [first, second] = [0, 1].map(|index| {
        let plan = &plans[index];
        let mut values = vec![0; plan.ntt_size()];
        for (left, right) in row.iter().zip(column) {
            plan.mul_accumulate(&mut values, &left[index], &right[index]);
        }
        // `mul_accumulate` leaves sums that are not fully reduced, and `inv` needs them to be. `normalize` does that
        // as it scales them, so it cannot be folded into another factor.
        plan.normalize(&mut values);
        plan.inv(&mut values);
        values
    });
    for ((sum, a), b) in sums.iter_mut().zip(first).zip(second) {
        *sum = sum.wrapping_add(from_residues(a, b));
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
