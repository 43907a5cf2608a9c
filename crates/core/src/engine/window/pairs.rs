//! The usual steps of a window, for cycles that alternate a floor of the s family with one of the t family.
//!
//! Unless a digit happens to be zero, the first sees a unit and the second valuation −1, and each sums one digit.
//! That case has straight-line code. The window's general step takes the others, and hands back at either position.

use std::convert::Infallible;

use super::p_adic::{Low, shifted_rest};
use super::{Block, Progress, Real, is_within};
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

    pub const fn floors(self) -> [Floor; 2] {
        match self {
            Self::Plain => [Floor::S, Floor::T],
            Self::Barred => [Floor::S_BAR, Floor::T_BAR],
            Self::ToValue => [Floor::S_REAL, Floor::T_REAL],
        }
    }
}

/// Why the usual steps came to an end.
#[derive(PartialEq)]
pub(super) enum Pause {
    /// The next step is of another kind, or in doubt.
    Unusual,
    /// The digits, the room for quotients or the matrix's limit are used up.
    Full,
}

/// The usual steps of one cycle.
#[derive(Clone, Copy)]
pub(super) struct Pairs {
    pairing: Pairing,
    /// Whether the second floor is t only if the next digit is not zero.
    looks_ahead: bool,
}

impl Pairs {
    pub fn of(cycle: &[Floor], p: i64) -> Option<Self> {
        let pairing = Pairing::of_cycle(cycle).filter(|_| p < 1 << 16)?;
        Some(Self { pairing, looks_ahead: *cycle != pairing.floors() })
    }

    /// Takes steps from this position on while they are usual.
    #[inline(never)]
    pub fn extend<H: Real>(
        self,
        progress: &mut Progress<H>,
        position: usize,
        room: &mut [Small],
        residues: &impl WordResidues,
    ) -> Pause {
        let Progress { low, real, block, limit } = progress;
        if position == 1 && low.e == 0 && residues.is_zero(residues.residue(low.y)) {
            *low = Low { y: residues.divide(low.y, 1), e: 1, precision: low.precision.wrapping_sub(1), ..*low };
        }
        if low.e as usize != position {
            return Pause::Unusual;
        }
        // Each step uses one digit up. A block that ended at position 1 would cost the next one a digit.
        let (first, digits) = (block.steps, low.precision.wrapping_sub(self.looks_ahead.into()).max(0) as usize);
        let end = room.len().min(first.wrapping_add((digits.wrapping_add(position) & !1).saturating_sub(position)));
        let [x, y] = [(low.x, residues.residue(low.x)), (low.y, residues.residue(low.y))];
        let (room, matrix, looks_ahead) = (&mut room[..end], block.matrix, self.looks_ahead);
        let mut run = Run { x, y, real: *real, matrix, limit: *limit, room, steps: first, looks_ahead, residues };
        let Err(pause) = match self.pairing {
            Pairing::Plain => run.alternate(Pairing::Plain.floors(), position),
            Pairing::Barred => run.alternate(Pairing::Barred.floors(), position),
            Pairing::ToValue => run.alternate(Pairing::ToValue.floors(), position),
        };
        let taken = run.steps.wrapping_sub(first) as u32;
        let reached = taken.wrapping_add(low.e);
        *low = Low { x: run.x.0, y: run.y.0, e: reached % 2, precision: low.precision.wrapping_sub(taken as i32) };
        *block = Block { matrix: run.matrix, exponent: block.exponent.wrapping_add(reached / 2), steps: run.steps };
        *real = run.real;
        pause
    }
}

/// A block's progress, held in registers. Each word comes with its residue.
struct Run<'a, A: WordResidues, H> {
    x: (i64, A::Residue),
    y: (i64, A::Residue),
    real: H,
    matrix: [[i64; 2]; 2],
    limit: u64,
    room: &'a mut [Small],
    steps: usize,
    looks_ahead: bool,
    residues: &'a A,
}

impl<A: WordResidues, H: Real> Run<'_, A, H> {
    #[inline(always)]
    fn alternate(&mut self, [first, second]: [Floor; 2], position: usize) -> Result<Infallible, Pause> {
        let mut is_at_first = position == 0;
        loop {
            self.real.start_pair(self.residues.p().wrapping_mul(self.residues.p()));
            if std::mem::replace(&mut is_at_first, true) {
                self.step(first, true)?;
            }
            self.step(second, false)?;
        }
    }

    /// One step on α = x/y, or else on x/(py). If it fails it changes nothing.
    #[inline(always)]
    fn step(&mut self, floor: Floor, is_unit: bool) -> Result<(), Pause> {
        let (Self { x, y, residues, .. }, mut real, p) = (&*self, self.real, self.residues.p());
        if self.steps >= self.room.len() {
            return Err(Pause::Full);
        }
        if residues.is_zero(y.1) {
            return Err(Pause::Unusual);
        }
        let digit = residues.digit(x.1, residues.inverse(y.1));
        let shift = choose(floor, &mut OneDigit { digit, is_unit, p, real: &mut real }).ok_or(Pause::Unusual)?.shift;
        let rest = residues.carry(x.0, digit, y.0).ok_or(Pause::Unusual)?;
        let rest = if floor.is_aimed() { shifted_rest(rest, shift, y.0, *residues) } else { rest };
        let next = (rest, residues.residue(rest));
        if floor == Floor::T && self.looks_ahead && residues.is_zero(next.1) {
            return Err(Pause::Unusual);
        }
        let (c, scale) = (digit.wrapping_add(shift.wrapping_mul(p)), if is_unit { 1 } else { p });
        // Each product stays below 2⁶². The limit is at most 2⁴⁴, so those with a digit or with p always do.
        if floor.is_aimed() && c.unsigned_abs() >> (self.limit.leading_zeros().wrapping_sub(2) & 63) != 0 {
            return Err(Pause::Unusual);
        }
        let [[upper_x, upper_y], [lower_x, lower_y]] = self.matrix;
        let below = |upper: i64, lower: i64| upper.wrapping_mul(scale).wrapping_sub(lower.wrapping_mul(c));
        let matrix = [
            [lower_x.wrapping_mul(scale), lower_y.wrapping_mul(scale)],
            [below(upper_x, lower_x), below(upper_y, lower_y)],
        ];
        if !is_within(self.limit, &matrix[usize::from(is_unit)..]) {
            return Err(Pause::Full);
        }
        self.room[self.steps] = Small { numerator: c, exponent: (!is_unit).into() };
        (self.x, self.y, self.real, self.matrix, self.steps) = (self.y, next, real, matrix, self.steps.wrapping_add(1));
        Ok(())
    }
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
