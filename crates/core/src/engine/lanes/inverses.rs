//! Inverses modulo p in eight lanes, the slowest link of a turn.
//!
//! As in `Tables`, x·p⁻¹ modulo 2³² is next to a fraction r/p of 2³², where r is x's residue times a constant.

use super::simd::{Simd, Vector};
use crate::arithmetic::field::Field;

const SLOTS: usize = 4 * super::LARGEST_PRIME as usize;

/// Each gives 0 for a multiple of p.
pub(super) enum Inverses {
    /// For p below 128: the inverses of 0 to 63 in rows of sixteen, each row XORed with the one before.
    Bytes { rows: [Vector; 4], one_over_p: i32 },
    /// By the top bits of a fraction.
    Fractions { slots: Box<[i32; SLOTS]>, shift: u32 },
}

impl Inverses {
    pub fn new(p: u64) -> Self {
        let inverse = |r: u64| Field(p).inverse(r % p);
        if p < 128 {
            let byte = |r: usize| (inverse(r as u64) ^ r.checked_sub(16).map_or(0, |r| inverse(r as u64))) as u8;
            let row = |row: usize| pulp::cast([std::array::from_fn::<_, 16, _>(|i| byte(16 * row + i)); 2]);
            return Self::Bytes { rows: std::array::from_fn(row), one_over_p: ((1 << 32) / p) as i32 };
        }
        let (mut slots, bits) = (Box::new([0; SLOTS]), (4 * p).next_power_of_two().ilog2());
        for (slot, entry) in (0..1 << bits).zip(slots.iter_mut()) {
            *entry = ((inverse(((2 * slot + 1) * p + (1 << bits)) >> (bits + 1)) << 32) / p) as i32;
        }
        Self::Fractions { slots, shift: 32 - bits }
    }

    /// The fraction that belongs to the inverse of r, given both r's fraction and r itself, balanced.
    #[inline(always)]
    pub fn of(&self, simd: Simd, fraction: Vector, r: Vector) -> Vector {
        match self {
            Self::Bytes { rows, one_over_p } => {
                let (size, mut inverse) = (simd.times_sign(r, r), simd.splat(0));
                for (&row, first) in rows.iter().zip([0, 0x1010_1010, 0x2020_2020, 0x3030_3030]) {
                    inverse = simd.xor(inverse, simd.look_up_bytes(row, simd.sub_bytes(size, simd.splat(first))));
                }
                simd.mul(inverse, simd.times_sign(simd.splat(*one_over_p), r))
            }
            Self::Fractions { slots, shift } => {
                let mut words = simd.store(fraction);
                for word in &mut words {
                    *word = slots[(*word as u32).wrapping_shr(*shift) as usize % SLOTS];
                }
                simd.load(words)
            }
        }
    }
}
