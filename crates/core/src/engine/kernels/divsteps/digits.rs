//! The lowest digit of x/y in eight lanes, the slowest link of a divstep.
//!
//! As in `Tables`, x·p⁻¹ modulo 2³² is next to a fraction r/p of 2³², where r is x's residue times a constant.

use super::LANES;
use super::simd::{Simd, Vector};
use crate::arithmetic::field::Field;
use crate::arithmetic::residues::balanced;

/// Below this, a prime times the top 19 bits of a fraction fits 32 bits, and those bits tell r.
const TABLE_LIMIT: u64 = 1 << 13;

/// A word's residue times a constant, balanced, and the fraction of 2³² that belongs to the inverse of that.
#[derive(Clone, Copy)]
pub(super) struct Residue {
    pub value: Vector,
    pub inverse: Vector,
}

pub(super) struct Digits {
    p: i32,
    inverses: Inverses,
}

/// A table gives 0 for a multiple of p.
enum Inverses {
    /// For p below 128: the inverses of 0 to 63 in rows of sixteen, each row XORed with the one before.
    Bytes { rows: [Vector; 4], one_over_p: i32 },
    /// By the top bits of a fraction.
    Fractions { slots: Vec<i32>, shift: u32 },
    /// Each digit takes a run of Euclid's algorithm, which all lanes share.
    None,
}

impl Digits {
    pub fn new(p: u64) -> Self {
        Self { p: p as i32, inverses: if p < TABLE_LIMIT { tabulate(p) } else { Inverses::None } }
    }

    /// Of x, given x·p⁻¹.
    #[inline(always)]
    pub fn residue(&self, simd: Simd, fraction: Vector) -> Residue {
        let value = self.scale(simd, fraction);
        match &self.inverses {
            Inverses::Bytes { rows, one_over_p } => {
                let (size, mut inverse) = (simd.abs(value), simd.splat(0));
                for (&row, first) in rows.iter().zip([0, 0x1010_1010, 0x2020_2020, 0x3030_3030]) {
                    inverse = simd.xor(inverse, simd.look_up_bytes(row, simd.sub_bytes(size, simd.splat(first))));
                }
                Residue { value, inverse: simd.mul(inverse, simd.times_sign(simd.splat(*one_over_p), value)) }
            }
            Inverses::Fractions { slots, shift } => {
                let mut words = simd.store(fraction);
                for word in &mut words {
                    *word = slots[(*word as u32).wrapping_shr(*shift) as usize];
                }
                Residue { value, inverse: simd.load(words) }
            }
            Inverses::None => {
                // The word x is x·p⁻¹ times p, less r·2³². So r is the rounded high half of that product.
                let mut words = simd.store(fraction);
                for word in &mut words {
                    *word = (i64::from(*word).wrapping_mul(self.p.into()).wrapping_add(1 << 31) >> 32) as i32;
                }
                Residue { value: simd.load(words), inverse: simd.splat(0) }
            }
        }
    }

    /// The balanced digit of x/y, for a unit y.
    #[inline(always)]
    pub fn of(&self, simd: Simd, x: Residue, y: Residue) -> Vector {
        match self.inverses {
            Inverses::None => simd.load(divide(simd.store(x.value), simd.store(y.value), self.p)),
            _ => self.scale(simd, simd.mul(x.value, y.inverse)),
        }
    }

    /// The integer nearest to p·fraction/2³², for p below `TABLE_LIMIT`.
    #[inline(always)]
    fn scale(&self, simd: Simd, fraction: Vector) -> Vector {
        let product = simd.mul(simd.shift_right(fraction, 13), simd.splat(self.p));
        simd.shift_right(simd.add(product, simd.splat(1 << 18)), 19)
    }
}

fn tabulate(p: u64) -> Inverses {
    // As p = ⌊p/r⌋·r + (p mod r), each inverse follows from that of a smaller residue.
    let mut inverses = vec![0, 1];
    for r in 2..p {
        inverses.push((p - p / r) * inverses[(p % r) as usize] % p);
    }
    if p < 128 {
        let inverse = |r: usize| inverses[r % p as usize];
        let byte = |r: usize| (inverse(r) ^ r.checked_sub(16).map_or(0, inverse)) as u8;
        let row = |row: usize| pulp::cast([std::array::from_fn::<_, 16, _>(|i| byte(16 * row + i)); 2]);
        return Inverses::Bytes { rows: std::array::from_fn(row), one_over_p: ((1 << 32) / p) as i32 };
    }
    let fractions: Vec<_> = inverses.iter().chain([&0]).map(|inverse| ((inverse << 32) / p) as i32).collect();
    let bits = (4 * p).next_power_of_two().ilog2();
    let nearest = |slot: u64| ((2 * slot + 1) * p + (1 << bits)) >> (bits + 1);
    let slots = (0..1 << bits).map(|slot| fractions[nearest(slot) as usize]).collect();
    Inverses::Fractions { slots, shift: 32 - bits }
}

/// Each x/y modulo p, with one inversion for all, by Montgomery's trick.
#[cold]
fn divide(x: [i32; LANES], y: [i32; LANES], p: i32) -> [i32; LANES] {
    let (field, mut product) = (Field(p as u64), 1);
    let [x, y] = [x, y].map(|words| words.map(|word| word.rem_euclid(p) as u64));
    let before = y.map(|y| {
        let next = field.mul(product, y);
        std::mem::replace(&mut product, next)
    });
    let (mut inverse, mut digits) = (field.inverse(product), [0; LANES]);
    for lane in (0..LANES).rev() {
        digits[lane] = balanced(field.mul(field.mul(x[lane], before[lane]), inverse), field.0) as i32;
        inverse = field.mul(inverse, y[lane]);
    }
    digits
}
