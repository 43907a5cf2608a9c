//! Steps taken on a one-word view of a long state, as in Lehmer's gcd. Every kernel for long states builds on it.
//!
//! **Idea.** The choice of a quotient needs only the lowest p-adic digits of α = X/Y and, for the floors that aim at
//! a real number, the highest bits. A window holds those, and yields the matrix of as many steps as they make certain.
//!
//! **Invariant.** [`Low`] counts the digits that are still known, and each [`Real`] view carries a bound on its
//! error. A step that either leaves in doubt is not taken. Debug builds assert that each view holds the exact value.
//!
//! **Overflow.** The matrix is checked against a limit that the caller chooses. The views give their own bounds.

mod p_adic;
mod real;

use num_bigint::BigInt;

use self::p_adic::Low;
pub(crate) use self::p_adic::shifted_rest;
pub(crate) use self::real::{Apart, Close, Real, Unaimed};
use crate::algorithm::choice::{Aim, Choice, Reading, Turn, choose};
use crate::algorithm::floor::Floor;
use crate::algorithm::rule::program::{Conjugates, Estimate, Glimpse, Known};
use crate::arithmetic::residues::{Fraction, Tie, WordResidues};
use crate::engine::parts::request::{Request, Small, next_position};

/// The most steps in a block.
const CAPACITY: usize = 64;

pub(crate) struct Window<H> {
    /// X and Y modulo p^precision, both times any one unit.
    pub low: [i64; 2],
    pub precision: u32,
    pub real: H,
}

/// (X, Y) becomes matrix·(X, Y)/p^(2·exponent).
pub(crate) struct Block {
    pub matrix: [[i64; 2]; 2],
    pub exponent: u32,
    pub steps: usize,
}

impl Block {
    /// The matrix times an exact X and Y, for assertions.
    pub fn image(&self, [X, Y]: &[BigInt; 2]) -> [BigInt; 2] {
        self.matrix.map(|[a, b]| X * a + Y * b)
    }
}

/// Room for a block's quotients, and the bound on its matrix.
pub(crate) struct Buffer {
    quotients: [Small; CAPACITY],
    limit: u64,
}

impl Buffer {
    /// No entry of a matrix will pass `limit`, which must be at most 2⁴⁴.
    pub fn new(limit: u64) -> Self {
        debug_assert!(limit <= 1 << 44);
        Self { quotients: [Small::default(); CAPACITY], limit }
    }
}

/// A block in the making.
struct Draft<H> {
    low: Low,
    real: H,
    block: Block,
    limit: u64,
}

impl<H: Real> Window<H> {
    /// Takes every step that is certain, perhaps none, and leaves `real` as it is after them.
    #[inline(never)]
    pub fn run<A: WordResidues>(&mut self, buffer: &mut Buffer, residues: &A, request: &mut Request) -> Block {
        let room = &mut buffer.quotients[..request.remaining.min(CAPACITY as u64) as usize];
        let block = Block { matrix: [[1, 0], [0, 1]], exponent: 0, steps: 0 };
        let mut draft = Draft { low: Low::new(self.low, self.precision), real: self.real, block, limit: buffer.limit };
        let mut position = request.position;
        while draft.block.steps < room.len() {
            let slot = &mut room[draft.block.steps];
            if draft.step(&request.cycle[position], request.is_rational, slot, residues).is_none() {
                break;
            }
            position = next_position(position, request.cycle.len());
        }
        request.deliver(&room[..draft.block.steps]);
        self.real = draft.real;
        draft.block
    }
}

#[inline(always)]
fn is_within(limit: u64, rows: &[[i64; 2]]) -> bool {
    rows.as_flattened().iter().fold(true, |all, &entry| all & ((entry as u64).wrapping_add(limit) <= limit << 1))
}

impl<H: Real> Draft<H> {
    /// Takes one step of any kind. After a `None`, only `block` and `real` are of use.
    #[inline(always)]
    fn step<A: WordResidues>(&mut self, turn: &Turn, is_rational: bool, slot: &mut Small, residues: &A) -> Option<()> {
        let Self { low, real, block, limit } = self;
        let (fraction, inverse) = low.read(residues)?;
        let (Fraction { sum, scale, .. }, p, unit, places) = (fraction, residues.p(), low.y, low.places());
        let alpha = |real| WindowReading { residues, fraction, inverse, unit, places, is_rational, real };
        let choice = match turn {
            Turn::Floor(floor) => choose(*floor, &mut alpha(real))?,
            // It gets a copy of the view, which can then stay in registers.
            Turn::Formula(program) => {
                Choice { units: None, shift: program.choose(Known { p, sum, scale }, &mut alpha(&mut { *real }))? }
            }
        };
        let c = fraction.numerator(choice.k(p)?)?;
        let [upper, lower] = block.matrix;
        let next = |i: usize| upper[i].checked_mul(scale)?.checked_sub(lower[i].checked_mul(c)?);
        let matrix = [[lower[0].checked_mul(scale)?, lower[1].checked_mul(scale)?], [next(0)?, next(1)?]];
        if !is_within(*limit, &matrix) {
            return None;
        }
        real.advance(scale, c)?;
        *slot = Small { numerator: c, exponent: low.e };
        *block = Block { matrix, exponent: block.exponent.wrapping_add(low.e), steps: block.steps.wrapping_add(1) };
        low.advance(fraction.rest, &choice, residues)
    }
}

struct WindowReading<'a, A: WordResidues, H> {
    residues: &'a A,
    fraction: Fraction<i64>,
    inverse: A::Inverse,
    unit: i64,
    places: u32,
    is_rational: bool,
    real: &'a mut H,
}

impl<A: WordResidues, H: Real> Reading for WindowReading<'_, A, H> {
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

    /// A tie is never certain.
    #[inline(always)]
    fn nearest(&mut self, start: i64, stride: i64, aim: Aim, _: Tie) -> Option<i64> {
        let Fraction { sum, scale, .. } = self.fraction;
        let spacing = scale.checked_mul(stride)?;
        // The start is a digit, so the sum is below the spacing.
        self.real.nearest(scale, start.wrapping_mul(scale).wrapping_add(sum), spacing, aim)
    }
}

impl<A: WordResidues, H: Real> Glimpse for WindowReading<'_, A, H> {
    #[inline(always)]
    fn digit(&mut self, place: u32) -> Option<i64> {
        Some(self.residues).filter(|_| place < self.places)?.digit_at(
            self.fraction.rest,
            self.unit,
            self.inverse,
            place,
        )
    }

    fn floor(&mut self, floor: Floor) -> Option<i64> {
        choose(floor, self)?.k(self.residues.p())
    }

    fn mean(&mut self) -> Option<Estimate> {
        self.real.mean()
    }

    fn conjugates(&mut self) -> Option<Conjugates> {
        if self.is_rational { Some(Conjugates::Rational) } else { self.real.conjugates() }
    }
}
