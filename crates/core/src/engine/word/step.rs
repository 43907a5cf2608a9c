//! The kernel for quadratic states that fit machine words.
//!
//! A step is P′ = bQ − P, Q′ = R + b(P − P′), R′ = Q. Every operation is checked, and a step that would
//! overflow is not taken: the caller hands the unchanged state to a wider kernel.

use num_bigint::BigInt;
use num_traits::{CheckedAdd, CheckedMul, CheckedSub, NumCast, ToPrimitive, Zero};

use crate::algorithm::floor::Floor;
use crate::algorithm::floor::{Reach, Shift};
use crate::engine::arithmetic::{Arithmetic, DigitSum, Word, round_quotient};
use crate::engine::course::{Course, Sink, Small};
use crate::engine::tables::Tables;
use crate::number::Form;

/// α = (P + √D)/Q with QR = D − P².
#[derive(Clone, Copy)]
pub(crate) struct WordForm<W> {
    pub p: W,
    pub q: W,
    pub r: W,
}

/// √D modulo p^digits.
#[derive(Clone, Copy)]
pub(crate) struct WordRoot {
    pub value: i64,
    pub digits: u32,
}

impl<W: Word> WordForm<W> {
    pub fn narrow(form: &Form) -> Option<Self> {
        let narrow = |n: &BigInt| NumCast::from(n.to_i128()?);
        Some(Self { p: narrow(&form.p)?, q: narrow(&form.q)?, r: narrow(&form.r)? })
    }

    pub fn widen(self) -> Form {
        let widen = |n: W| BigInt::from(n.into());
        Form { p: widen(self.p), q: widen(self.q), r: widen(self.r) }
    }
}

/// The next state, with the quotient. `None` on overflow, or if the root has too few digits.
#[inline(always)]
pub(crate) fn step<A: Arithmetic>(
    arithmetic: &A,
    form: WordForm<A::Word>,
    root: WordRoot,
    floor: Floor,
) -> Option<(WordForm<A::Word>, Small)> {
    let wide = |n: i64| -> A::Word { n.into() };
    let (mut unit, mut e) = (form.q, 0u32);
    while let Some(quotient) = arithmetic.divide(unit) {
        (unit, e) = (quotient, e.wrapping_add(1));
    }
    let x = form.p.checked_add(&wide(root.value)).filter(|&x| arithmetic.holds(x) && arithmetic.holds(unit))?;
    let digits = DigitSum::new(arithmetic, floor, x, unit, e)?;
    if digits.digits_read > root.digits {
        return None;
    }
    let shift = if floor.uses_trace() {
        let offset = form.p.checked_sub(&unit.checked_mul(&wide(digits.sum))?)?;
        let is_nearest = floor.shift == Shift::Nearest;
        let nearest = round(offset, unit.checked_mul(&wide(digits.spacing))?, is_nearest)?;
        if is_nearest { nearest } else { digits.shift_across(nearest) }
    } else {
        digits.digit_shift(arithmetic, floor)
    };
    let c = digits.shifted(shift)?;
    let p = unit.checked_mul(&wide(c))?.checked_sub(&form.p)?;
    let mut change = form.p.checked_sub(&p)?.checked_mul(&wide(c))?;
    for _ in 0..e {
        change = arithmetic.divide(change)?;
    }
    let q = form.r.checked_add(&change)?;
    debug_assert!(!q.is_zero(), "D is not a square");
    Some((WordForm { p, q, r: form.q }, Small { numerator: c, exponent: e }))
}

/// `step` for a barred floor that sums one digit or none, on a state so short that only the last product can overflow.
/// `None` in every other case.
#[inline(always)]
pub(crate) fn usual_step(
    tables: &Tables,
    WordForm { p, q, r }: WordForm<i64>,
    root: WordRoot,
    floor: Floor,
) -> Option<WordForm<i64>> {
    if floor.shift != Shift::Nearest || (p.wrapping_add(1 << 44) | q.wrapping_add(1 << 44)) >> 45 != 0 {
        return None;
    }
    let one_digit = |unit: i64, logged, spacing_times_unit| {
        let sum = tables.ratio(tables.logged(p.wrapping_add(root.value)), logged);
        Some(
            round_quotient(p.wrapping_sub(sum.wrapping_mul(unit)), spacing_times_unit)?
                .wrapping_mul(tables.p())
                .wrapping_add(sum),
        )
    };
    let logged = tables.logged(q);
    let (c, unit, inverse_scale) = match (tables.is_multiple(logged), floor.reach) {
        (false, Reach::Fraction) => (round_quotient(p, q)?, q, 1),
        (false, _) => (one_digit(q, logged, q.wrapping_mul(tables.p()))?, q, 1),
        (true, Reach::Fraction) => {
            let unit = Some(tables.logged(logged.over_p)).filter(|&unit| !tables.is_multiple(unit))?;
            (one_digit(logged.over_p, unit, q)?, logged.over_p, tables.inverse_powers[1])
        }
        (true, _) => return None,
    };
    let next_p = c.wrapping_mul(unit).wrapping_sub(p);
    let change = p.wrapping_sub(next_p).checked_mul(c)?.wrapping_mul(inverse_scale);
    Some(WordForm { p: next_p, q: r.checked_add(change)?, r: q })
}

/// The integer nearest to a fraction, with halves away from zero or towards it.
#[inline(always)]
fn round<W: Word>(numerator: W, denominator: W, halves_away: bool) -> Option<i64> {
    let magnitude = |n: W| n.checked_mul(&n.signum());
    let (top, bottom) = (magnitude(numerator)?, magnitude(denominator)?);
    let half = if halves_away { bottom } else { bottom - W::one() } >> 1;
    let rounded = (top.checked_add(&half)? / bottom).to_i64()?;
    Some(if (numerator ^ denominator).is_negative() { rounded.wrapping_neg() } else { rounded })
}

/// Steps until the course is over or a step does not fit.
pub(crate) fn advance<A: Arithmetic, S: Sink>(arithmetic: &A, form: &mut Form, root: WordRoot, course: &mut Course<S>) {
    let Some(mut state) = WordForm::narrow(form) else { return };
    while !course.is_over() {
        let Some((next, quotient)) = step(arithmetic, state, root, course.floor()) else { break };
        course.deliver(&[quotient]);
        state = next;
    }
    *form = state.widen();
}
