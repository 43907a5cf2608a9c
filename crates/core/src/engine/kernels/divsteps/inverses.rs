//! Inverses modulo p in eight lanes, the slowest link of a divstep.
//!
//! As in `Tables`, x·p⁻¹ modulo 2³² is next to a fraction r/p of 2³², where r is x's residue times a constant.

use super::simd::{Simd, Vector};

/// Each gives 0 for a multiple of p.
pub(super) enum Inverses {
    /// For p below 128: the inverses of 0 to 63 in rows of sixteen, each row XORed with the one before.
    Bytes { rows: [Vector; 4], one_over_p: i32 },
    /// By the top bits of a fraction.
    Fractions { slots: Vec<i32>, shift: u32 },
}

impl Inverses {
    pub fn new(p: u64) -> Self {
        // As p = ⌊p/r⌋·r + (p mod r), each inverse follows from that of a smaller residue.
        let mut inverses = vec![0, 1];
        for r in 2..p {
            inverses.push((p - p / r) * inverses[(p % r) as usize] % p);
        }
        if p < 128 {
            let inverse = |r: usize| inverses[r % p as usize];
            let byte = |r: usize| (inverse(r) ^ r.checked_sub(16).map_or(0, inverse)) as u8;
            let row = |row: usize| pulp::cast([std::array::from_fn::<_, 16, _>(|i| byte(16 * row + i)); 2]);
            return Self::Bytes { rows: std::array::from_fn(row), one_over_p: ((1 << 32) / p) as i32 };
        }
        let fractions: Vec<_> = inverses.iter().chain([&0]).map(|inverse| ((inverse << 32) / p) as i32).collect();
        let bits = (4 * p).next_power_of_two().ilog2();
        let nearest = |slot: u64| ((2 * slot + 1) * p + (1 << bits)) >> (bits + 1);
        let slots = (0..1 << bits).map(|slot| fractions[nearest(slot) as usize]).collect();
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
                    *word = slots[(*word as u32).wrapping_shr(*shift) as usize];
                }
                simd.load(words)
            }
        }
    }
}
