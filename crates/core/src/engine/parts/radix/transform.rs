//! The number-theoretic transform modulo a prime below 2³⁰, in Pease's form.
//!
//! Every stage pairs entry i with entry i + n/2 and writes the results side by side. So all stages are one loop, which
//! compiles to vector instructions. Stage s splits each factor xᵐ − w² of xⁿ − 1 into xᵐᐟ² − w and xᵐᐟ² + w. There are 2ˢ
//! factors, and entry i belongs to number i mod 2ˢ.
//!
//! **Invariant.** Every entry is below twice the prime. So a sum of two is below 2³², and `fold` restores the bound.

use pulp::{Arch, Simd, WithSimd};

use crate::arithmetic::field::{Field, inverse_mod_word};

/// The factors of the first stages are repeated up to this many, to fill vectors. It is half the least size.
const SHORTEST_RUN: usize = 128;
/// It is a primitive root of both primes that we use.
const GENERATOR: u64 = 3;

/// Constants w, each with ⌊2³²·w/prime⌋ for Shoup's product.
#[derive(Default)]
struct Factors(Vec<u32>, Vec<u32>);

pub(super) struct Transform {
    prime: u32,
    /// prime⁻¹ modulo 2³².
    inverse: u32,
    /// The w of each stage, and their inverses.
    stages: [Vec<Factors>; 2],
}

/// For any x below 2³², a number below twice the prime that is congruent to x·w.
#[inline(always)]
fn times(x: u32, w: u32, scaled: u32, prime: u32) -> u32 {
    let quotient = (u64::from(x).wrapping_mul(scaled.into()) >> 32) as u32;
    x.wrapping_mul(w).wrapping_sub(quotient.wrapping_mul(prime))
}

/// Takes `bound` off a number below twice that, if it can.
#[inline(always)]
fn fold(x: u32, bound: u32) -> u32 {
    x.min(x.wrapping_sub(bound))
}

impl Transform {
    pub fn new(prime: u32) -> Self {
        Self { prime, inverse: inverse_mod_word(prime.into()) as u32, stages: Default::default() }
    }

    /// Makes the factors for a size, which must be a power of 2 that divides prime − 1.
    pub fn prepare(&mut self, size: usize) {
        let field = Field(self.prime.into());
        debug_assert!(size >= 2 * SHORTEST_RUN && (field.0 - 1).is_multiple_of(size as u64));
        for (stages, generator) in self.stages.iter_mut().zip([GENERATOR, field.inverse(GENERATOR)]) {
            for stage in stages.len()..size.ilog2() as usize {
                // Those of the stage before, and then the same times a root of unity of the next order.
                let root = field.pow(generator, (field.0 - 1) >> (stage + 1));
                let mut roots = stages.last().map_or(vec![1], |last| last.0[..1 << (stage - 1)].to_vec());
                roots.extend(roots.clone().into_iter().filter(|_| stage > 0).map(|w| field.mul(w.into(), root) as u32));
                let roots = roots.repeat((SHORTEST_RUN >> stage).max(1));
                let scaled = roots.iter().map(|&w| ((u64::from(w) << 32) / field.0) as u32).collect();
                stages.push(Factors(roots, scaled));
            }
        }
    }

    /// The transform of limbs, which are below the prime in size, padded to a prepared size.
    pub fn forward(&self, limbs: &[i32], size: usize) -> Vec<u32> {
        Arch::new().dispatch(Forward(self, limbs, size))
    }

    /// The sum of the cyclic convolutions whose transforms are paired here, fully reduced.
    pub fn convolution(&self, pairs: &[(&[u32], &[u32])]) -> Vec<u32> {
        Arch::new().dispatch(Backward(self, pairs))
    }
}

struct Forward<'a>(&'a Transform, &'a [i32], usize);

impl WithSimd for Forward<'_> {
    type Output = Vec<u32>;

    #[inline(always)]
    fn with_simd<S: Simd>(self, _: S) -> Vec<u32> {
        let Self(&Transform { prime, ref stages, .. }, limbs, size) = self;
        let (mut values, mut next, twice) = (vec![0; size], vec![0; size], 2 * prime);
        values.iter_mut().zip(limbs).for_each(|(value, &limb)| *value = prime.wrapping_add_signed(limb));
        for Factors(roots, scaled) in &stages[0][..size.ilog2() as usize] {
            let ((low, high), run) = (values.split_at(size / 2), roots.len());
            for ((low, high), pairs) in
                low.chunks(run).zip(high.chunks(run)).zip(next.as_chunks_mut().0.chunks_mut(run))
            {
                for ((((&x, &y), &w), &scaled), pair) in low.iter().zip(high).zip(roots).zip(scaled).zip(pairs) {
                    let y = times(y, w, scaled, prime);
                    *pair = [fold(x.wrapping_add(y), twice), fold(x.wrapping_add(twice).wrapping_sub(y), twice)];
                }
            }
            std::mem::swap(&mut values, &mut next);
            debug_assert!(values.iter().all(|&value| value < twice));
        }
        values
    }
}

struct Backward<'a>(&'a Transform, &'a [(&'a [u32], &'a [u32])]);

impl WithSimd for Backward<'_> {
    type Output = Vec<u32>;

    #[inline(always)]
    fn with_simd<S: Simd>(self, _: S) -> Vec<u32> {
        let Self(&Transform { prime, inverse, ref stages }, products) = self;
        let (size, twice, field) = (products[0].0.len(), 2 * prime, Field(prime.into()));
        let (mut values, mut next) = (vec![0u32; size], vec![0; size]);
        for (left, right) in products {
            for ((sum, &x), &y) in values.iter_mut().zip(*left).zip(*right) {
                // Montgomery's product xy/2³². Both high halves are below the prime, as 4·prime < 2³².
                let high = |a: u32, b: u32| (u64::from(a).wrapping_mul(b.into()) >> 32) as u32;
                let product = high(x, y).wrapping_sub(high(x.wrapping_mul(y).wrapping_mul(inverse), prime));
                *sum = fold(sum.wrapping_add(product.wrapping_add(prime)), twice);
            }
        }
        for Factors(roots, scaled) in stages[1][..size.ilog2() as usize].iter().rev() {
            let ((low, high), run) = (next.split_at_mut(size / 2), roots.len());
            for ((low, high), pairs) in
                low.chunks_mut(run).zip(high.chunks_mut(run)).zip(values.as_chunks().0.chunks(run))
            {
                for ((((x, y), &w), &scaled), &[a, b]) in low.iter_mut().zip(high).zip(roots).zip(scaled).zip(pairs) {
                    (*x, *y) = (
                        fold(a.wrapping_add(b), twice),
                        times(a.wrapping_add(twice).wrapping_sub(b), w, scaled, prime),
                    );
                }
            }
            std::mem::swap(&mut values, &mut next);
            debug_assert!(values.iter().all(|&value| value < twice));
        }
        let factor = field.mul((1 << 32) % field.0, field.inverse(size as u64));
        let scaled = ((factor << 32) / field.0) as u32;
        values.iter_mut().for_each(|value| *value = fold(times(*value, factor as u32, scaled, prime), prime));
        values
    }
}
