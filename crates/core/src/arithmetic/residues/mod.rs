//! p-adic digits of machine words. Each kind of prime has its own way, and the kernels are generic over them.

mod binary;
mod dividing;
mod montgomery;
mod powers;
mod tables;
mod word;

use num_traits::CheckedMul;

pub(crate) use self::binary::Binary;
pub(crate) use self::dividing::Dividing;
pub(crate) use self::montgomery::Montgomery;
pub(crate) use self::powers::{Powers, WEIGHTS, balanced};
pub(crate) use self::tables::Tables;
pub(crate) use self::word::{Tie, Word};

/// The digits of x/(pᵉ·unit) below p⁰. Their sum is t = sum/scale.
#[derive(Clone, Copy)]
pub(crate) struct Fraction<W> {
    pub sum: i64,
    /// pᵉ.
    pub scale: i64,
    /// (x − sum·unit)/pᵉ.
    pub rest: W,
}

impl<W: Word> Fraction<W> {
    /// The numerator c of t + k = c/scale. `None` on overflow.
    #[inline(always)]
    pub fn numerator(&self, k: i64) -> Option<i64> {
        k.checked_mul(self.scale)?.checked_add(self.sum)
    }
}

/// Arithmetic modulo p on one kind of word. Every word passed in must [have room](Word::has_room).
pub(crate) trait Residues {
    type Word: Word;
    /// A word modulo p, times a constant that cancels in `digit`.
    type Residue: Copy;
    /// The inverse of a unit's residue, in whatever form suits `digit`.
    type Inverse: Copy;

    /// Whether `split` and `fraction` have no loop, and need no inverse.
    const TAKES_DIGITS_AT_ONCE: bool = false;
    /// Whether a digit costs so little that a loop around it shows.
    const HAS_CHEAP_DIGITS: bool = false;

    fn p(&self) -> i64;
    fn residue(&self, x: Self::Word) -> Self::Residue;
    fn is_zero(&self, residue: Self::Residue) -> bool;
    fn inverse(&self, unit: Self::Residue) -> Self::Inverse;
    /// The balanced digit of x/unit at p⁰; 0 or 1 for p = 2.
    fn digit(&self, x: Self::Residue, inverse: Self::Inverse) -> i64;
    /// x/pᵉ, which must be whole. Any word will do here.
    fn divide(&self, x: Self::Word, e: u32) -> Self::Word;
    /// (x − digit·unit)/p for that digit, which has room again; or `None` on overflow.
    fn carry(&self, x: Self::Word, digit: i64, unit: Self::Word) -> Option<Self::Word>;

    /// x·y/pᵉ, which must be whole; or `None` on overflow.
    #[inline(always)]
    fn divide_product(&self, x: Self::Word, y: Self::Word, e: u32) -> Option<Self::Word> {
        x.checked_mul(&y).map(|product| if e == 0 { product } else { self.divide(product, e) })
    }

    /// The balanced digit of x/unit at p^place. `None` on overflow.
    #[inline(always)]
    fn digit_at(&self, mut x: Self::Word, unit: Self::Word, inverse: Self::Inverse, place: u32) -> Option<i64> {
        for _ in 0..place {
            x = self.carry(x, self.digit(self.residue(x), inverse), unit)?;
        }
        Some(self.digit(self.residue(x), inverse))
    }

    /// Writes a non-zero word as unit·pᵉ.
    #[inline(always)]
    fn split(&self, x: Self::Word) -> (Self::Word, u32) {
        let (mut unit, mut e) = (x, 0u32);
        while self.is_zero(self.residue(unit)) {
            (unit, e) = (self.divide(unit, 1), e.wrapping_add(1));
        }
        (unit, e)
    }

    /// `None` on overflow.
    #[inline(always)]
    fn fraction(
        &self,
        x: Self::Word,
        unit: Self::Word,
        inverse: Self::Inverse,
        e: u32,
    ) -> Option<Fraction<Self::Word>> {
        let mut fraction = Fraction { sum: 0, scale: 1, rest: x };
        for _ in 0..e {
            let (digit, scale) =
                (self.digit(self.residue(fraction.rest), inverse), fraction.scale.checked_mul(self.p())?);
            // The sum stays below the scale, which has just been shown to fit.
            let sum = fraction.sum.wrapping_add(digit.wrapping_mul(fraction.scale));
            fraction = Fraction { sum, scale, rest: self.carry(fraction.rest, digit, unit)? };
        }
        Some(fraction)
    }
}

/// The arithmetic of 64-bit words, on which the kernels for long states build too.
pub(crate) trait WordResidues: Residues<Word = i64> {
    const IS_BINARY: bool = false;

    fn powers(&self) -> &Powers;
    /// The leading digit of a unit's principal square root, if it has one in Q_p. Any word will do.
    fn sqrt(&self, unit: i64) -> Option<i64>;
}

/// The best arithmetic for one prime.
pub(crate) enum Arithmetic {
    Binary(Binary),
    Tables(Tables),
    Montgomery(Montgomery),
}

impl Arithmetic {
    pub fn new(p: u64) -> Self {
        match p {
            2 => Self::Binary(Binary::new()),
            ..tables::PRIME_LIMIT => Self::Tables(Tables::new(p)),
            _ => Self::Montgomery(Montgomery::new(p)),
        }
    }
}

/// Evaluates an expression with a name bound to a prime's [`WordResidues`].
macro_rules! with_residues {
    ($prime:expr, |$residues:ident| $body:expr) => {
        match $prime.arithmetic() {
            $crate::arithmetic::residues::Arithmetic::Binary($residues) => $body,
            $crate::arithmetic::residues::Arithmetic::Tables($residues) => $body,
            $crate::arithmetic::residues::Arithmetic::Montgomery($residues) => $body,
        }
    };
}
pub(crate) use with_residues;

#[cfg(test)]
mod tests;
