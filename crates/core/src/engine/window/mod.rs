//! Steps taken on a one-word view of a long state, as in Lehmer's gcd.
//!
//! The choice of a quotient needs only the lowest p-adic digits of α = X/Y and, for the floors that use the
//! trace, the highest bits. A window holds those, and yields the matrix of as many steps as they make certain.

mod p_adic;
mod pairs;
pub(super) mod real;

use self::p_adic::Low;
use self::pairs::Pairing;
use self::real::High;
use super::course::{Course, Sink, Small};
use super::tables::Tables;
use crate::algorithm::floor::Floor;
use crate::algorithm::floor::Shift;

/// The most steps in a block.
const CAPACITY: usize = 64;

pub(crate) struct Window {
    /// X and Y modulo p^digits, both times any one unit.
    pub low: [i64; 2],
    pub digits: u32,
    /// Needed if a floor uses the trace.
    pub high: Option<High>,
}

/// (X, Y) becomes matrix·(X, Y)/p^(2·exponent).
pub(crate) struct Block {
    pub matrix: [[i64; 2]; 2],
    pub exponent: u32,
    pub steps: usize,
}

/// A cycle of floor functions written out for a block from any position, and room for the block's quotients.
pub(crate) struct Buffer {
    floors: Vec<Floor>,
    quotients: [Small; CAPACITY],
    pairing: Option<Pairing>,
}

impl Buffer {
    pub fn new(cycle: &[Floor]) -> Self {
        let floors = cycle.repeat(CAPACITY / cycle.len() + 2);
        Self { floors, quotients: [Small::default(); CAPACITY], pairing: Pairing::of(cycle) }
    }
}

/// A block in the making.
pub(crate) struct Progress {
    pub low: Low,
    pub high: High,
    pub block: Block,
}

impl Window {
    /// Takes every step that is certain, perhaps none, while no entry of the matrix passes `LIMIT`.
    #[inline(always)]
    pub fn run<const LIMIT: u64, S: Sink>(self, buffer: &mut Buffer, tables: &Tables, course: &mut Course<S>) -> Block {
        let room = &mut buffer.quotients[..course.remaining.min(CAPACITY as u64) as usize];
        let (low, floors) = (Low::new(self.low, self.digits, tables), &buffer.floors[course.position..]);
        let block = Block { matrix: [[1, 0], [0, 1]], exponent: 0, steps: 0 };
        let mut progress = Progress { low, high: self.high.unwrap_or(High::exact([0; 2])), block };
        let pairing = buffer.pairing.filter(|_| pairs::cannot_overflow(LIMIT, tables));
        while progress.block.steps < room.len() {
            if let Some(pairing) = pairing.filter(|_| (course.position ^ progress.block.steps) & 1 == 0) {
                let is_full = pairs::extend::<LIMIT>(&mut progress, pairing, room, tables);
                if (is_full && progress.block.steps > 0) || progress.block.steps == room.len() {
                    break;
                }
            }
            let (floor, slot) = (floors[progress.block.steps], &mut room[progress.block.steps]);
            let taken = match self.high {
                Some(_) => progress.step::<LIMIT, true>(floor, slot, tables),
                None => progress.step::<LIMIT, false>(floor, slot, tables),
            };
            if taken.is_none() {
                break;
            }
        }
        course.deliver(&room[..progress.block.steps]);
        progress.block
    }
}

#[inline(always)]
pub(super) fn is_within<const LIMIT: u64>(matrix: &[[i64; 2]; 2]) -> bool {
    matrix.as_flattened().iter().all(|&entry| (entry as u64).wrapping_add(LIMIT) <= 2 * LIMIT)
}

impl Progress {
    /// Takes one step of any kind. After a `None`, only `block` is of use.
    #[inline(never)]
    fn step<const LIMIT: u64, const USES_TRACE: bool>(
        &mut self,
        floor: Floor,
        slot: &mut Small,
        tables: &Tables,
    ) -> Option<()> {
        let Self { low, high, block } = self;
        let digits = low.read(floor, tables)?;
        if USES_TRACE {
            high.make_room(digits.spacing);
        }
        let shift = match floor.shift {
            Shift::Nearest if USES_TRACE => high.nearest(&digits)?,
            Shift::AcrossIfNearer if USES_TRACE => digits.shift_across(high.nearest(&digits)?),
            _ => digits.digit_shift(tables, floor),
        };
        let (c, scale, [upper, lower]) = (digits.shifted(shift)?, digits.scale, block.matrix);
        let next = |i: usize| upper[i].checked_mul(scale)?.checked_sub(lower[i].checked_mul(c)?);
        let matrix = [[lower[0].checked_mul(scale)?, lower[1].checked_mul(scale)?], [next(0)?, next(1)?]];
        if !is_within::<LIMIT>(&matrix) {
            return None;
        }
        if USES_TRACE {
            high.advance(scale, c)?;
        }
        *slot = Small { numerator: c, exponent: low.e };
        *block = Block { matrix, exponent: block.exponent.wrapping_add(low.e), steps: block.steps.wrapping_add(1) };
        low.advance(&digits, shift, tables);
        Some(())
    }
}
