//! Two steps of a window at once, for cycles that alternate a floor of the s family with one of the t family.
//!
//! Unless a digit happens to be zero, the first sees a unit and the second valuation −1, and each sums one digit.
//! Straight-line code for that case takes a third of the instructions of two general steps.

use crate::algorithm::floor::Floor;
use crate::engine::arithmetic::Arithmetic;
use crate::engine::course::Small;
use crate::engine::tables::{Logged, Tables};
use crate::engine::window::p_adic::shifted_rest;
use crate::engine::window::real::High;
use crate::engine::window::{Progress, is_within};

#[derive(Clone, Copy)]
pub(crate) enum Pairing {
    /// s, then t or a floor that equals t whenever it leaves a unit.
    Plain,
    Barred,
}

impl Pairing {
    pub fn of(cycle: &[Floor]) -> Option<Self> {
        match *cycle {
            [Floor::S, Floor::T | Floor::T_SIGN] => Some(Self::Plain),
            [Floor::S_BAR, Floor::T_BAR] => Some(Self::Barred),
            _ => None,
        }
    }
}

/// Whether a matrix within `limit` can take a pair of plain steps with no check for overflow.
#[inline(always)]
pub(crate) fn cannot_overflow(limit: u64, tables: &Tables) -> bool {
    tables.word_powers[2] as u64 <= (1 << 61) / limit
}

/// Takes pairs while they are of the usual kind. Returns whether it stopped for want of digits or room.
#[inline(always)]
pub(crate) fn extend<const LIMIT: u64>(
    progress: &mut Progress,
    pairing: Pairing,
    room: &mut [Small],
    tables: &Tables,
) -> bool {
    match pairing {
        Pairing::Plain => extend_by::<LIMIT, false>(progress, room, tables),
        Pairing::Barred => extend_by::<LIMIT, true>(progress, room, tables),
    }
}

#[inline(never)]
fn extend_by<const LIMIT: u64, const IS_BARRED: bool>(
    progress: &mut Progress,
    room: &mut [Small],
    tables: &Tables,
) -> bool {
    let Progress { low, high, block } = progress;
    if low.e != 0 || tables.is_multiple(low.y) {
        return false;
    }
    // A pair uses two digits up, and looks at a third.
    let (pairs, _) = room[block.steps..].as_chunks_mut::<2>();
    let most = pairs.len().min(low.digits.wrapping_sub(1).max(0) as usize / 2);
    let (mut taken, mut is_full) = (0usize, true);
    for slots in &mut pairs[..most] {
        let mut next_high = *high;
        if IS_BARRED {
            next_high.make_room(tables.word_powers[2]);
        }
        let first = one_digit::<IS_BARRED>(low.x, low.y, true, &mut next_high, tables);
        let both =
            first.and_then(|(b, y)| Some((b, y, one_digit::<IS_BARRED>(low.y, y, false, &mut next_high, tables)?)));
        let Some((b, y, (c, z))) = both else {
            is_full = false;
            break;
        };
        let ([upper, lower], p) = (block.matrix, tables.p());
        let between = [0, 1].map(|i| upper[i].wrapping_sub(lower[i].wrapping_mul(b)));
        let last = [0, 1].map(|i| lower[i].wrapping_mul(p).wrapping_sub(between[i].wrapping_mul(c)));
        let matrix = [between.map(|entry| entry.wrapping_mul(p)), last];
        let may_have_wrapped =
            IS_BARRED && (b.unsigned_abs() | p as u64).saturating_mul(c.unsigned_abs() | p as u64) > (1 << 61) / LIMIT;
        if may_have_wrapped || !is_within::<LIMIT>(&matrix) {
            break;
        }
        (low.x, low.y, block.matrix, taken) = (y, z, matrix, taken.wrapping_add(1));
        if IS_BARRED {
            *high = next_high;
        }
        *slots = [Small { numerator: b, exponent: 0 }, Small { numerator: c, exponent: 1 }];
    }
    low.digits = low.digits.wrapping_sub(taken.wrapping_mul(2) as i32);
    (block.exponent, block.steps) =
        (block.exponent.wrapping_add(taken as u32), block.steps.wrapping_add(taken.wrapping_mul(2)));
    is_full
}

/// The quotient's numerator and the next y, if that is a unit.
#[inline(always)]
fn one_digit<const IS_BARRED: bool>(
    x: Logged,
    y: Logged,
    has_units: bool,
    high: &mut High,
    tables: &Tables,
) -> Option<(i64, Logged)> {
    let (mut numerator, p) = (tables.ratio(x, y), tables.p());
    let mut rest = x.over_p.wrapping_sub(numerator.wrapping_mul(y.over_p));
    if IS_BARRED {
        let shift = high.take_digit(numerator, if has_units { 1 } else { p }, p)?;
        (numerator, rest) = (numerator.wrapping_add(shift.wrapping_mul(p)), shifted_rest(rest, shift, y, tables));
    }
    Some((numerator, tables.logged(rest))).filter(|&(_, next)| !tables.is_multiple(next))
}
