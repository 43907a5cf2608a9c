//! The p-adic half of a window: the lowest digits of α.

use crate::algorithm::choice::Choice;
use crate::arithmetic::residues::{Fraction, Word, WordResidues};

/// α = x/(pᵉ·y), with y known to `precision` digits and x to at least as many. Both words have room.
///
/// The counters cannot wrap: every division by p uses up one of at most 64 digits.
#[derive(Clone, Copy)]
pub(crate) struct Low {
    pub x: i64,
    pub y: i64,
    pub e: u32,
    pub precision: i32,
}

impl Low {
    #[inline(always)]
    pub fn new([x, y]: [i64; 2], precision: u32) -> Self {
        Self { x, y, e: 0, precision: precision as i32 }
    }

    /// Makes y a unit, and returns t and the unit's inverse, if the known digits determine them.
    #[inline(always)]
    pub fn read<A: WordResidues>(&mut self, residues: &A) -> Option<(Fraction<i64>, A::Inverse)> {
        if self.y == 0 {
            return None;
        }
        let (unit, e) = residues.split(self.y);
        (self.y, self.e, self.precision) = (unit, self.e.wrapping_add(e), self.precision.wrapping_sub(e as i32));
        // Even with no digit to sum, that y is a unit rests on one.
        if self.precision < self.e.max(1) as i32 {
            return None;
        }
        debug_assert!(self.x.has_room() && unit.has_room() && self.e <= 64);
        let inverse = residues.inverse(residues.residue(unit));
        Some((residues.fraction(self.x, unit, inverse, self.e)?, inverse))
    }

    /// How many digits from that of p⁰ on are known, after a `read`.
    #[inline(always)]
    pub fn places(&self) -> u32 {
        (self.precision as u32).wrapping_sub(self.e)
    }

    /// Moves to the next complete quotient, given that α − t = rest/y.
    #[inline(always)]
    pub fn advance(&mut self, rest: i64, choice: &Choice<i64>, residues: &impl WordResidues) -> Option<()> {
        let (rest, e) = match choice.units {
            Some(digit) => (residues.carry(rest, digit, self.y)?, 1),
            None => (rest, 0),
        };
        let precision = self.precision.wrapping_sub(self.e.wrapping_add(e) as i32);
        *self = Self { x: self.y, y: shifted_rest(rest, choice.shift, self.y, residues), e, precision };
        Some(())
    }
}

/// rest − shift·y, reduced if it would grow too large.
#[inline(always)]
pub(crate) fn shifted_rest(rest: i64, shift: i64, y: i64, residues: &impl WordResidues) -> i64 {
    let exact = shift.checked_mul(y).and_then(|moved| rest.checked_sub(moved)).filter(|rest| rest.has_room());
    let modulus = residues.powers().modulus;
    exact.unwrap_or_else(|| ((i128::from(rest) - i128::from(shift) * i128::from(y)) % i128::from(modulus)) as i64)
}
