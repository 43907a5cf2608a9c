//! The p-adic half of a window: the lowest digits of α, and the quotients that they determine.

use crate::algorithm::floor::Floor;
use crate::engine::arithmetic::{Arithmetic, DigitSum};
use crate::engine::tables::{Logged, Tables};

/// α = x/(pᵉ·y), with y known to `digits` digits and x to at least as many.
///
/// The counters cannot wrap: every division by p uses up one of at most 64 digits.
#[derive(Clone, Copy)]
pub(crate) struct Low {
    pub x: Logged,
    pub y: Logged,
    pub e: u32,
    pub digits: i32,
}

impl Low {
    #[inline(always)]
    pub fn new([x, y]: [i64; 2], digits: u32, tables: &Tables) -> Self {
        Self { x: tables.logged(x), y: tables.logged(y), e: 0, digits: digits as i32 }
    }

    /// The digit sum of the next step, if the known digits determine it.
    #[inline(always)]
    pub fn read(&mut self, floor: Floor, tables: &Tables) -> Option<DigitSum<i64>> {
        while tables.is_multiple(self.y) {
            (self.y, self.e, self.digits) =
                (tables.logged(self.y.over_p), self.e.wrapping_add(1), self.digits.wrapping_sub(1));
            if self.digits <= 0 {
                return None;
            }
        }
        let [x, y] = [self.x, self.y].map(|word| word.over_p.wrapping_mul(tables.p()));
        // Even with no digit to sum, that y is a unit rests on one.
        DigitSum::new(tables, floor, x, y, self.e).filter(|sum| sum.digits_read.max(1) as i32 <= self.digits)
    }

    /// Moves to the next complete quotient.
    #[inline(always)]
    pub fn advance(&mut self, sum: &DigitSum<i64>, shift: i64, tables: &Tables) {
        let rest = shifted_rest(sum.rest, shift, self.y, tables);
        self.digits = self.digits.wrapping_sub(self.e.wrapping_add(sum.has_units.into()) as i32);
        (self.x, self.y, self.e) = (self.y, tables.logged(rest), sum.has_units.into());
    }
}

/// rest − shift·y, reduced if it would grow too large.
#[inline(always)]
pub(crate) fn shifted_rest(rest: i64, shift: i64, y: Logged, tables: &Tables) -> i64 {
    let y = y.over_p.wrapping_mul(tables.p());
    let exact = shift.checked_mul(y).and_then(|moved| rest.checked_sub(moved)).filter(|&rest| tables.holds(rest));
    exact
        .unwrap_or_else(|| ((i128::from(rest) - i128::from(shift) * i128::from(y)) % i128::from(tables.modulus)) as i64)
}
