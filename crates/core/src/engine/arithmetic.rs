//! p-adic digits of machine words, shared by the kernels.

use num_traits::{PrimInt, Signed};

use crate::algorithm::floor::Floor;
use crate::algorithm::floor::{Reach, Shift};
use crate::arithmetic::field::Field;

/// A signed machine word.
pub(crate) trait Word: PrimInt + Signed + From<i64> + Into<i128> {}
impl Word for i64 {}
impl Word for i128 {}

/// Division by p and inversion modulo p, on one kind of word.
pub(crate) trait Arithmetic {
    type Word: Word;
    /// The inverse of a unit modulo p, in whatever form suits `digit`.
    type Inverse: Copy;

    fn p(&self) -> i64;
    /// Whether `inverse` and `digit` may be given this word.
    fn holds(&self, _: Self::Word) -> bool {
        true
    }
    /// x/p, if that is whole.
    fn divide(&self, x: Self::Word) -> Option<Self::Word>;
    fn inverse(&self, unit: Self::Word) -> Self::Inverse;
    /// The balanced digit of x/unit at p⁰; 0 or 1 for p = 2.
    fn digit(&self, x: Self::Word, inverse: Self::Inverse) -> i64;
    /// (x − digit·unit)/p for that digit, or `None` on overflow.
    fn carry(&self, x: Self::Word, digit: i64, unit: Self::Word) -> Option<Self::Word>;
}

/// Arithmetic by the processor's division, for any prime.
pub(crate) struct Dividing<W> {
    field: Field,
    p: W,
}

impl<W: Word> Dividing<W> {
    pub fn new(field: Field) -> Self {
        Self { field, p: (field.0 as i64).into() }
    }

    fn residue(&self, x: W) -> u64 {
        let remainder: i128 = (x % self.p).into();
        (remainder + if remainder < 0 { self.field.0.into() } else { 0 }) as u64
    }
}

impl<W: Word> Arithmetic for Dividing<W> {
    type Word = W;
    type Inverse = u64;

    fn p(&self) -> i64 {
        self.field.0 as i64
    }

    fn divide(&self, x: W) -> Option<W> {
        (x % self.p).is_zero().then(|| x / self.p)
    }

    fn inverse(&self, unit: W) -> u64 {
        self.field.inverse(self.residue(unit))
    }

    fn digit(&self, x: W, inverse: u64) -> i64 {
        let digit = self.field.mul(self.residue(x), inverse);
        digit as i64 - if 2 * digit > self.field.0 { self.p() } else { 0 }
    }

    fn carry(&self, x: W, digit: i64, unit: W) -> Option<W> {
        Some(x.checked_sub(&unit.checked_mul(&digit.into())?)? / self.p)
    }
}

/// The integer nearest to a fraction, halves away from zero, or `None` for a zero denominator.
/// The numerator must not be `i64::MIN`.
#[inline(always)]
pub(super) fn round_quotient(numerator: i64, denominator: i64) -> Option<i64> {
    let divisor = denominator.unsigned_abs();
    let size = numerator.unsigned_abs().wrapping_add(divisor >> 1).checked_div(divisor)? as i64;
    Some(if (numerator ^ denominator) < 0 { size.wrapping_neg() } else { size })
}

/// The lowest digits of α = x/(pᵉ·unit): the floor function picks (sum + shift·spacing)/pᵉ.
pub(super) struct DigitSum<W> {
    pub sum: i64,
    /// pᵉ.
    pub scale: i64,
    /// pᵉ⁺¹ if the sum includes the units digit, else pᵉ.
    pub spacing: i64,
    pub has_units: bool,
    /// (x − sum·unit)/spacing.
    pub rest: W,
    /// How many digits of x and of the unit the choice rests on.
    pub digits_read: u32,
}

impl<W: Word> DigitSum<W> {
    /// `None` on overflow.
    #[inline(always)]
    pub fn new<A: Arithmetic<Word = W>>(arithmetic: &A, floor: Floor, x: W, unit: W, e: u32) -> Option<Self> {
        let inverse = arithmetic.inverse(unit);
        let mut digits = Self { sum: 0, scale: 1, spacing: 1, has_units: false, rest: x, digits_read: e };
        for _ in 0..e {
            digits.take_digit(arithmetic, unit, inverse)?;
        }
        digits.scale = digits.spacing;
        if floor.reach == Reach::Units || (floor.reach == Reach::UnitsIfIntegral && digits.sum == 0) {
            digits.take_digit(arithmetic, unit, inverse)?;
            digits.has_units = true;
            digits.digits_read = e.wrapping_add(1);
        }
        if floor.shift == Shift::AcrossIfNextDigitZero {
            digits.digits_read = digits.digits_read.wrapping_add(1);
        }
        Some(digits)
    }

    #[inline(always)]
    fn take_digit<A: Arithmetic<Word = W>>(&mut self, arithmetic: &A, unit: W, inverse: A::Inverse) -> Option<()> {
        let digit = arithmetic.digit(self.rest, inverse);
        let next_spacing = self.spacing.checked_mul(arithmetic.p())?;
        // The sum stays below the next spacing, which has just been shown to fit.
        self.sum = self.sum.wrapping_add(digit.wrapping_mul(self.spacing));
        self.spacing = next_spacing;
        self.rest = arithmetic.carry(self.rest, digit, unit)?;
        Some(())
    }

    /// The shift of a floor function that does not use the trace.
    #[inline(always)]
    pub fn digit_shift<A: Arithmetic<Word = W>>(&self, arithmetic: &A, floor: Floor) -> i64 {
        match floor.shift {
            Shift::NonNegative => i64::from(self.sum < 0),
            Shift::AcrossIfNextDigitZero if arithmetic.divide(self.rest).is_some() => -self.sum.signum(),
            _ => 0,
        }
    }

    /// The shift of s₁ or t₁, from the shift nearest to the mean. A tie must have been rounded towards zero.
    #[inline(always)]
    pub fn shift_across(&self, nearest: i64) -> i64 {
        if nearest.signum() == -self.sum.signum() { nearest.signum() } else { 0 }
    }

    /// The numerator c of the quotient c/pᵉ, or `None` on overflow.
    #[inline(always)]
    pub fn shifted(&self, shift: i64) -> Option<i64> {
        self.sum.checked_add(shift.checked_mul(self.spacing)?)
    }
}
