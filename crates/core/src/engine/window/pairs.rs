//! Two steps of a window at once, for cycles that alternate a floor of the s family with one of the t family.
//!
//! Unless a digit happens to be zero, the first sees a unit and the second valuation −1, and each sums one digit.
//! Straight-line code for that case takes a third of the instructions of two general steps.

use super::p_adic::{Low, shifted_rest};
use super::{Progress, Real, is_within};
use crate::algorithm::floor::Floor;
use crate::arithmetic::residues::{Tie, WordResidues};
use crate::engine::choice::{Aim, Reading, choose};
use crate::engine::course::Small;

#[derive(Clone, Copy)]
pub(in crate::engine) enum Pairing {
    /// s, then t or a floor that equals t whenever it leaves a unit.
    Plain,
    Barred,
    ToValue,
}

impl Pairing {
    pub fn of_cycle(cycle: &[Floor]) -> Option<Self> {
        match *cycle {
            [Floor::S, Floor::T | Floor::T_SIGN] => Some(Self::Plain),
            [Floor::S_BAR, Floor::T_BAR] => Some(Self::Barred),
            [Floor::S_REAL, Floor::T_REAL] => Some(Self::ToValue),
            _ => None,
        }
    }

    /// `None` also if a matrix within `limit` could overflow in a pair of plain steps.
    pub(super) fn of(cycle: &[Floor], limit: u64, p: i64) -> Option<Self> {
        Self::of_cycle(cycle).filter(|_| p < 1 << 16 && (p * p) as u64 <= (1 << 61) / limit)
    }

    pub const fn floors(self) -> [Floor; 2] {
        match self {
            Self::Plain => [Floor::S, Floor::T],
            Self::Barred => [Floor::S_BAR, Floor::T_BAR],
            Self::ToValue => [Floor::S_REAL, Floor::T_REAL],
        }
    }

    /// Takes pairs while they are of the usual kind. Returns whether it stopped for want of digits or room.
    #[inline(never)]
    pub(super) fn extend<H: Real>(
        self,
        progress: &mut Progress<H>,
        room: &mut [Small],
        residues: &impl WordResidues,
    ) -> bool {
        match self {
            Self::Plain => extend(progress, Self::Plain.floors(), room, residues),
            Self::Barred => extend(progress, Self::Barred.floors(), room, residues),
            Self::ToValue => extend(progress, Self::ToValue.floors(), room, residues),
        }
    }
}

#[inline(always)]
fn extend<A: WordResidues, H: Real>(
    progress: &mut Progress<H>,
    floors: [Floor; 2],
    room: &mut [Small],
    residues: &A,
) -> bool {
    let Progress { low, real, block, limit } = progress;
    let (p, is_aimed) = (residues.p(), floors[0].is_aimed());
    let (mut x, mut y) = ((low.x, residues.residue(low.x)), (low.y, residues.residue(low.y)));
    if low.e != 0 || residues.is_zero(y.1) {
        return false;
    }
    // A pair uses two digits up, and looks at a third.
    let (pairs, _) = room[block.steps..].as_chunks_mut::<2>();
    let most = pairs.len().min(low.precision.wrapping_sub(1).max(0) as usize / 2);
    let (mut taken, mut is_full, safe_product) = (0usize, true, (1 << 61) >> (64 - limit.leading_zeros()));
    for slots in &mut pairs[..most] {
        let mut next_real = *real;
        next_real.start_pair(p.wrapping_mul(p));
        let first = one_digit(floors[0], x, y, true, &mut next_real, residues);
        let both = first.and_then(|(b, z)| Some((b, z, one_digit(floors[1], y, z, false, &mut next_real, residues)?)));
        let Some((b, next_x, (c, next_y))) = both else {
            is_full = false;
            break;
        };
        let mut matrix = block.matrix;
        let [[upper_x, upper_y], [lower_x, lower_y]] = &mut matrix;
        for (upper, lower) in [(upper_x, lower_x), (upper_y, lower_y)] {
            let between = upper.wrapping_sub(lower.wrapping_mul(b));
            *upper = between.wrapping_mul(p);
            *lower = lower.wrapping_mul(p).wrapping_sub(between.wrapping_mul(c));
        }
        let may_have_wrapped =
            is_aimed && (b.unsigned_abs() | p as u64).saturating_mul(c.unsigned_abs() | p as u64) > safe_product;
        if may_have_wrapped || !is_within(*limit, &matrix) {
            break;
        }
        (x, y, *real, block.matrix, taken) = (next_x, next_y, next_real, matrix, taken.wrapping_add(1));
        *slots = [Small { numerator: b, exponent: 0 }, Small { numerator: c, exponent: 1 }];
    }
    *low = Low { x: x.0, y: y.0, e: 0, precision: low.precision.wrapping_sub(taken.wrapping_mul(2) as i32) };
    (block.exponent, block.steps) =
        (block.exponent.wrapping_add(taken as u32), block.steps.wrapping_add(taken.wrapping_mul(2)));
    is_full
}

/// The quotient's numerator and the next y, if that is a unit. Each word comes with its residue.
#[inline(always)]
fn one_digit<A: WordResidues>(
    floor: Floor,
    (x, x_residue): (i64, A::Residue),
    (y, y_residue): (i64, A::Residue),
    is_unit: bool,
    real: &mut impl Real,
    residues: &A,
) -> Option<(i64, (i64, A::Residue))> {
    let (digit, p) = (residues.digit(x_residue, residues.inverse(y_residue)), residues.p());
    let shift = choose(floor, &mut OneDigit { digit, is_unit, p, real })?.shift;
    let rest = residues.carry(x, digit, y)?;
    let rest = if floor.is_aimed() { shifted_rest(rest, shift, y, residues) } else { rest };
    let next = (rest, residues.residue(rest));
    (!residues.is_zero(next.1)).then_some((digit.wrapping_add(shift.wrapping_mul(p)), next))
}

/// α with the leading digit `digit`, at p⁰ if it is a unit and else at p⁻¹. Asking for the nearest takes the step.
struct OneDigit<'a, H> {
    digit: i64,
    is_unit: bool,
    p: i64,
    real: &'a mut H,
}

impl<H: Real> Reading for OneDigit<'_, H> {
    type Digit = i64;
    type Integer = i64;

    #[inline(always)]
    fn p(&self) -> i64 {
        self.p
    }

    #[inline(always)]
    fn fraction_sign(&self) -> i64 {
        if self.is_unit { 0 } else { self.digit.signum() }
    }

    #[inline(always)]
    fn units_digit(&mut self) -> Option<i64> {
        self.is_unit.then_some(self.digit)
    }

    #[inline(always)]
    fn nearest(&mut self, _: i64, _: i64, aim: Aim, _: Tie) -> Option<i64> {
        self.real.take_digit(self.digit, if self.is_unit { 1 } else { self.p }, self.p, aim)
    }
}
