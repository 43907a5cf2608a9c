//! The choice of b in one lane. A doubt is noted and not returned, so that the loop has no exit.

use std::num::Wrapping;

use super::{LIMIT, Vector, WIDTH, mask, select};
use crate::algorithm::choice::{Aim, Choice, Reading, choose};
use crate::algorithm::floor::Floor;
use crate::arithmetic::residues::Tie;

type Word = Wrapping<i32>;

/// Adding this rounds a float below 2²² to an integer, which the low bits then hold.
const ROUNDER: f32 = (3 << 22) as f32;
/// The relative push that sends a tie the right way.
const NUDGE: f32 = 1.0 / (1 << 20) as f32;

impl Vector {
    #[inline(always)]
    pub(crate) fn choose(&mut self, floor: Floor) {
        let (p, modulus, digits) = (Wrapping(self.table.p), self.table.modulus, &self.digits);
        let limit_over_p = LIMIT / p.0;
        for i in 0..WIDTH {
            let [P, Q, quarters, unit, scale, sum, units_digit] = [
                self.P[i],
                self.Q[i],
                self.quarters[i],
                digits.unit[i],
                digits.scale[i],
                digits.sum[i],
                digits.units_digit[i],
            ]
            .map(Wrapping);
            let (has_units, takes_p) = (mask(scale.0 < modulus), mask(Q.0.wrapping_abs() < limit_over_p));
            let is_certain = digits.is_read[i] & mask(scale.0 <= modulus);
            let mut alpha = Lane { p, P, Q, quarters, unit, scale, sum, units_digit, has_units, takes_p, is_certain };
            let Some(Choice { units, shift }) = choose(floor, &mut alpha) else {
                unreachable!("a lane always answers")
            };
            self.c[i] = (sum + scale * units.map_or(shift, |digit| digit + shift * p)).0;
            self.is_certain[i] = alpha.is_certain;
        }
    }
}

/// Its flags are masks.
struct Lane {
    p: Word,
    P: Word,
    Q: Word,
    quarters: Word,
    unit: Word,
    scale: Word,
    sum: Word,
    units_digit: Word,
    has_units: i32,
    /// Whether pQ is below the limit.
    takes_p: i32,
    is_certain: i32,
}

impl Reading for Lane {
    type Digit = Word;
    type Integer = Word;

    #[inline(always)]
    fn p(&self) -> Word {
        self.p
    }

    #[inline(always)]
    fn fraction_sign(&self) -> Word {
        Wrapping(self.sum.0.clamp(-1, 1))
    }

    #[inline(always)]
    fn units_digit(&mut self) -> Option<Word> {
        self.is_certain &= self.has_units;
        Some(self.units_digit)
    }

    /// A float proposes it, and its remainder confirms it. The offset is below 2³¹ and the spacing below 2²⁹, so the
    /// remainder of a proposal below 2²¹ has not wrapped.
    #[inline(always)]
    fn nearest(&mut self, start: Word, stride: Word, aim: Aim, tie: Tie) -> Option<Word> {
        let (offset, spacing) = (self.P - (start * self.scale + self.sum) * self.unit, self.Q * stride);
        let (offset, spacing) =
            if aim == Aim::Value { ((offset << 2) + self.quarters, spacing << 2) } else { (offset, spacing) };
        let goes_out = (tie == Tie::AwayFromZero) | (tie == Tie::Down) & ((offset ^ spacing).0 < 0);
        let ratio = offset.0 as f32 / spacing.0 as f32 * select(goes_out, 1.0 + NUDGE, 1.0 - NUDGE);
        let shift = Wrapping((ratio + ROUNDER).to_bits().wrapping_sub(ROUNDER.to_bits()) as i32);
        let remainder = offset - shift * spacing;
        let may_tie = ((remainder ^ offset).0 < 0) == goes_out;
        let is_nearest = (remainder.0.wrapping_abs() << 1).wrapping_add(mask(may_tie)) < spacing.0.wrapping_abs();
        self.is_certain &=
            mask(is_nearest) & mask(ratio.abs() < (1 << 21) as f32) & (self.takes_p | mask(stride.0 == 1));
        Some(shift)
    }
}
