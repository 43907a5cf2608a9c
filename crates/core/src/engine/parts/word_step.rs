//! One step on words.

use num_traits::CheckedAdd;

use crate::algorithm::choice::{Aim, Reading, Turn, choose};
use crate::algorithm::floor::Floor;
use crate::algorithm::rule::program::{Conjugates, Estimate, Glimpse, Known};
use crate::arithmetic::residues::{Fraction, Residues, Tie, Word};
use crate::engine::parts::estimates::narrowed;
use crate::engine::parts::request::Small;
use crate::engine::state::{Ratio, RealRoot, WordRoot};
use crate::number::Form;

/// A complete quotient (P + √D)/Q in words.
pub(crate) trait WordState<W: Word>: Copy {
    /// P and Q.
    fn parts(self) -> (W, W);
    /// R, unless α is rational.
    fn previous(self) -> Option<W>;
    /// The state after the quotient c/pᵉ, where Q = unit·pᵉ. `None` on overflow.
    fn after(self, c: W, unit: W, e: u32, residues: &impl Residues<Word = W>) -> Option<Self>;
    /// Words that are equal exactly for equal states of one expansion.
    fn key(self) -> (W, W);

    /// The next state, with the quotient. `None` on overflow, at the end, or if the root has too few digits.
    #[inline(always)]
    fn step<A: Residues<Word = W>>(self, residues: &A, root: WordRoot, turn: &Turn) -> Option<(Self, Small)> {
        let (_, Q) = self.parts();
        if !Q.has_room() || Q.is_zero() {
            return None;
        }
        // The two usual valuations get code of their own, with no loop.
        if A::HAS_CHEAP_DIGITS {
            if !residues.is_zero(residues.residue(Q)) {
                return step_at(self, Q, 0, residues, root, turn);
            }
            let unit = residues.divide(Q, 1);
            if !residues.is_zero(residues.residue(unit)) {
                return step_at(self, unit, 1, residues, root, turn);
            }
        }
        let (unit, e) = residues.split(Q);
        step_at(self, unit, e, residues, root, turn)
    }
}

#[inline(always)]
fn step_at<A: Residues, S: WordState<A::Word>>(
    state: S,
    unit: A::Word,
    e: u32,
    residues: &A,
    root: WordRoot,
    turn: &Turn,
) -> Option<(S, Small)> {
    let (P, Q) = state.parts();
    let numerator = P.checked_add(&root.value.into()).filter(|x| x.has_room() && e <= root.precision)?;
    let inverse = (e > 0 || A::TAKES_DIGITS_AT_ONCE).then(|| residues.inverse(residues.residue(unit)));
    let fraction = match inverse {
        Some(inverse) => residues.fraction(numerator, unit, inverse, e)?,
        None => Fraction { sum: 0, scale: 1, rest: numerator },
    };
    let (places, R, p) = (root.precision.wrapping_sub(e), state.previous(), residues.p());
    // Each branch has its own, so that only a formula's must lie in memory.
    let alpha = || WordReading { residues, P, Q, unit, inverse, fraction, places, R, real: root.real };
    let c = fraction.numerator(match turn {
        Turn::Floor(floor) => choose(*floor, &mut alpha())?.k(p)?,
        Turn::Formula(program) => {
            program.choose(Known { p, sum: fraction.sum, scale: fraction.scale }, &mut alpha())?
        }
    })?;
    Some((state.after(c.into(), unit, e, residues)?, Small { numerator: c, exponent: e }))
}

impl<W: Word> WordState<W> for Form<W> {
    #[inline(always)]
    fn parts(self) -> (W, W) {
        (self.P, self.Q)
    }

    #[inline(always)]
    fn previous(self) -> Option<W> {
        Some(self.R)
    }

    #[inline(always)]
    fn after(self, c: W, unit: W, e: u32, residues: &impl Residues<Word = W>) -> Option<Self> {
        let P = c.checked_mul(&unit)?.checked_sub(&self.P)?;
        let change = residues.divide_product(self.P.checked_sub(&P)?, c, e)?;
        Some(Self { P, Q: self.R.checked_add(&change)?, R: self.Q })
    }

    #[inline(always)]
    fn key(self) -> (W, W) {
        self.parts()
    }
}

impl<W: Word> WordState<W> for Ratio<W> {
    #[inline(always)]
    fn parts(self) -> (W, W) {
        (self.X, self.Y)
    }

    #[inline(always)]
    fn previous(self) -> Option<W> {
        None
    }

    #[inline(always)]
    fn after(self, c: W, unit: W, e: u32, residues: &impl Residues<Word = W>) -> Option<Self> {
        let rest = self.X.checked_sub(&c.checked_mul(&unit)?).filter(|rest| rest.has_room())?;
        Some(Self { X: unit, Y: if e == 0 { rest } else { residues.divide(rest, e) } })
    }

    #[inline(always)]
    fn key(self) -> (W, W) {
        if self.Y.is_negative() { (-self.X, -self.Y) } else { (self.X, self.Y) }
    }
}

struct WordReading<'a, A: Residues> {
    residues: &'a A,
    P: A::Word,
    Q: A::Word,
    unit: A::Word,
    /// Of the unit, if it has been needed yet.
    inverse: Option<A::Inverse>,
    fraction: Fraction<A::Word>,
    /// How many digits from that of p⁰ on the root determines.
    places: u32,
    R: Option<A::Word>,
    real: RealRoot,
}

impl<W: Word, A: Residues<Word = W>> Reading for WordReading<'_, A> {
    type Digit = i64;
    type Integer = i64;

    #[inline(always)]
    fn p(&self) -> i64 {
        self.residues.p()
    }

    #[inline(always)]
    fn fraction_sign(&self) -> i64 {
        self.fraction.sum.signum()
    }

    #[inline(always)]
    fn units_digit(&mut self) -> Option<i64> {
        self.digit(0)
    }

    #[inline(always)]
    fn is_small(&mut self) -> Option<bool> {
        Some(self.P.into().unsigned_abs() <= self.Q.into().unsigned_abs() / 2)
    }

    #[inline(always)]
    fn nearest(&mut self, start: i64, stride: i64, aim: Aim, tie: Tie) -> Option<i64> {
        let centre = start.checked_mul(self.fraction.scale)?.checked_add(self.fraction.sum)?;
        let offset = self.P.checked_sub(&self.unit.checked_mul(&centre.into())?)?;
        let spacing = self.Q.checked_mul(&stride.into())?;
        match self.real {
            // Boundaries between two answers are multiples of 1/2, so √D may be moved to the next odd quarter.
            RealRoot::Twice(twice) if aim == Aim::Value => {
                let (four, quarters) = (<W as From<i64>>::from(4), twice.checked_mul(2)? | 1);
                offset.checked_mul(&four)?.checked_add(&quarters.into())?.round(spacing.checked_mul(&four)?, tie)
            }
            RealRoot::Unknown if aim == Aim::Value => None,
            _ => offset.round(spacing, tie),
        }
    }
}

impl<A: Residues> Glimpse for WordReading<'_, A> {
    #[inline(always)]
    fn digit(&mut self, place: u32) -> Option<i64> {
        let residues = Some(self.residues).filter(|_| place < self.places)?;
        let inverse = self.inverse.unwrap_or_else(|| residues.inverse(residues.residue(self.unit)));
        residues.digit_at(self.fraction.rest, self.unit, inverse, place)
    }

    fn floor(&mut self, floor: Floor) -> Option<i64> {
        choose(floor, self)?.k(self.residues.p())
    }

    fn mean(&mut self) -> Option<Estimate> {
        let (ratio, errors) = narrowed([self.P.into(), self.Q.into()], [0; 2]);
        Some(Estimate { ratio, errors })
    }

    fn conjugates(&mut self) -> Option<Conjugates> {
        let Some(R) = self.R else { return Some(Conjugates::Rational) };
        let (form, errors) = narrowed([self.P, self.Q, R].map(Into::into), [0; 3]);
        Some(Conjugates::Form(form, errors))
    }
}
