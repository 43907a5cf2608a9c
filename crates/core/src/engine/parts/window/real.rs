//! The real half of a window: the highest bits of α, and the roundings that they make certain.

use crate::algorithm::choice::Aim;
use num_bigint::BigInt;
use num_traits::Signed;

use crate::algorithm::rule::program::{Conjugates, Estimate};
use crate::arithmetic::residues::{Tie, Word};
use crate::engine::parts::estimates::disc;

pub(crate) trait Real: Copy {
    /// The j for which (centre + j·spacing)/scale is nearest to the aim, if that is the same and no tie for all
    /// values within the errors. `centre` and `scale` are at most the spacing.
    fn nearest(&mut self, scale: i64, centre: i64, spacing: i64, aim: Aim) -> Option<i64>;

    /// The mean of α's conjugates.
    fn mean(&self) -> Option<Estimate>;

    /// What a norm is computed from, if α is quadratic.
    fn conjugates(&self) -> Option<Conjugates>;

    /// Moves past the quotient c/scale.
    fn advance(&mut self, scale: i64, c: i64) -> Option<()>;
}

/// Whether some multiple of the exact integers is within the errors of these, judging by each pair. For assertions.
fn holds(values: &[i64], errors: &[u64], exact: &[BigInt]) -> bool {
    let is_near = |i: usize, j: usize| {
        (&exact[j] * values[i] - &exact[i] * values[j]).abs() <= exact[j].abs() * errors[i] + exact[i].abs() * errors[j]
    };
    (0..exact.len()).all(|i| (0..i).all(|j| is_near(i, j)))
}

/// For floor functions that read only digits.
#[derive(Clone, Copy)]
pub(crate) struct Unaimed;

impl Real for Unaimed {
    fn mean(&self) -> Option<Estimate> {
        None
    }

    fn conjugates(&self) -> Option<Conjugates> {
        None
    }

    #[inline(always)]
    fn nearest(&mut self, _: i64, _: i64, _: i64, _: Aim) -> Option<i64> {
        None
    }

    #[inline(always)]
    fn advance(&mut self, _: i64, _: i64) -> Option<()> {
        Some(())
    }
}

/// α = X/Y as real numbers at any scale, when all its conjugates are close together.
///
/// The errors cover each conjugate. So a certain rounding holds for every one, and for their mean.
#[derive(Clone, Copy)]
pub(crate) struct Close {
    vector: [i64; 2],
    /// Bounds on the distance from X and from Y to their true values.
    errors: [u64; 2],
}

impl Close {
    /// Drops bits from a vector whose error is below 1 + 2^noise, until it fits a word and the error is below 3.
    #[inline]
    pub fn new(vector: [i128; 2], noise: u64) -> Self {
        let bits = i128::BITS - (vector[0].unsigned_abs() | vector[1].unsigned_abs()).leading_zeros();
        let shift = u64::from(bits.saturating_sub(60)).max(noise).min(127);
        Self { vector: vector.map(|n| (n >> shift) as i64), errors: [3; 2] }
    }

    /// Whether the view is true to an exact X and Y.
    pub fn holds(&self, exact: &[BigInt; 2]) -> bool {
        holds(&self.vector, &self.errors, exact)
    }

    /// Drops bits until a product with `factor` is at most 2⁶⁰. The other methods rely on that not to overflow.
    #[inline(always)]
    fn make_room(&mut self, factor: i64) {
        let [x, y] = self.vector.map(i64::unsigned_abs);
        let free =
            (x | y | self.errors[0] | self.errors[1] | 2).leading_zeros().wrapping_add((factor | 1).leading_zeros());
        let shift = 69u32.saturating_sub(free).min(63);
        let rounding = if shift == 0 { 0 } else { 2 };
        *self = Self {
            vector: self.vector.map(|n| n >> shift),
            errors: self.errors.map(|error| (error >> shift).wrapping_add(rounding)),
        };
    }

    /// scale·X − c·Y, and the bound on its error. `None` on overflow.
    #[inline(always)]
    fn remainder(&self, scale: i64, c: i64) -> Option<(i64, u64)> {
        let ([x, y], [x_error, y_error]) = (self.vector, self.errors);
        let error = c.unsigned_abs().checked_mul(y_error)?.checked_add(x_error.checked_mul(scale as u64)?)?;
        Some((scale.checked_mul(x)?.checked_sub(c.checked_mul(y)?)?, error))
    }

    #[inline(always)]
    fn after(&self, scale: i64, c: i64) -> Option<Self> {
        let (remainder, error) = self.remainder(scale, c)?;
        Some(Self {
            vector: [scale.checked_mul(self.vector[1])?, remainder],
            errors: [self.errors[1].checked_mul(scale as u64)?, error],
        })
    }
}

impl Real for Close {
    #[inline(always)]
    fn mean(&self) -> Option<Estimate> {
        disc(self.vector, self.errors)
    }

    fn conjugates(&self) -> Option<Conjugates> {
        Some(Conjugates::Close)
    }

    #[inline(always)]
    fn nearest(&mut self, scale: i64, centre: i64, spacing: i64, _: Aim) -> Option<i64> {
        self.make_room(spacing);
        debug_assert!(scale.max(centre.abs()) <= spacing);
        debug_assert!(
            self.vector.iter().all(|n| u128::from(n.unsigned_abs()) * spacing as u128 <= 1 << 60 || n.abs() <= 1)
        );
        let offset = scale.wrapping_mul(self.vector[0]).wrapping_sub(centre.wrapping_mul(self.vector[1]));
        let unit = spacing.wrapping_mul(self.vector[1]);
        let shift = offset.round(unit, Tie::AwayFromZero)?;
        let (remainder, error) = self.remainder(scale, shift.checked_mul(spacing)?.checked_add(centre)?)?;
        let half = unit.unsigned_abs().checked_sub(self.errors[1].checked_mul(spacing as u64)?)?.div_ceil(2);
        (remainder.unsigned_abs().checked_add(error)? < half).then_some(shift)
    }

    #[inline(always)]
    fn advance(&mut self, scale: i64, c: i64) -> Option<()> {
        *self = self.after(scale, c).or_else(|| {
            self.make_room(c.checked_abs()? | scale);
            self.after(scale, c)
        })?;
        Some(())
    }
}

/// P, Q, R and the real √D at any one scale, when the two conjugates may be far apart.
///
/// A step is linear in P, Q and R, so it applies to their top bits. Every operation on them is checked, and they are
/// cut back to `APART_BITS` when they outgrow that.
#[derive(Clone, Copy)]
pub(crate) struct Apart {
    /// P, Q, R, and √D or else 0.
    values: [i64; 4],
    errors: [u64; 3],
}

const APART_BITS: u32 = 52;

impl Apart {
    /// From values whose errors are below 2.
    #[inline]
    pub fn new(values: [i128; 4]) -> Self {
        let bits = i128::BITS - values.iter().fold(0, |bits, n| bits | n.unsigned_abs()).leading_zeros();
        Self { values: values.map(|n| (n >> bits.saturating_sub(APART_BITS - 2)) as i64), errors: [3; 3] }
    }

    /// Whether the view is true to an exact P, Q and R.
    pub fn holds(&self, exact: &[BigInt; 3]) -> bool {
        holds(&self.values, &self.errors, exact)
    }
}

impl Real for Apart {
    #[inline(always)]
    fn mean(&self) -> Option<Estimate> {
        Some(Estimate { ratio: [self.values[0], self.values[1]], errors: [self.errors[0], self.errors[1]] })
    }

    fn conjugates(&self) -> Option<Conjugates> {
        let [P, Q, R, _] = self.values;
        Some(Conjugates::Form([P, Q, R], self.errors))
    }

    #[inline(always)]
    fn nearest(&mut self, scale: i64, centre: i64, spacing: i64, aim: Aim) -> Option<i64> {
        let ([P, Q, _, root], [P_error, Q_error, _]) = (self.values, self.errors);
        // Each cut adds less than 1 to the root's error and halves the rest, so that stays below 3.
        let (x, x_error) =
            if aim == Aim::Value { (P.wrapping_add(root), P_error.wrapping_add(3)) } else { (P, P_error) };
        Close { vector: [x, Q], errors: [x_error, Q_error] }.nearest(scale, centre, spacing, aim)
    }

    #[inline(always)]
    fn advance(&mut self, scale: i64, c: i64) -> Option<()> {
        let ([P, Q, R, root], [P_error, Q_error, R_error]) = (self.values, self.errors);
        let over_scale = |n: i64, error: u64| match scale {
            1 => (n, error),
            _ => (n / scale, (error >> scale.ilog2()).wrapping_add(2)),
        };
        let (unit, unit_error) = over_scale(Q, Q_error);
        let next_P = c.checked_mul(unit)?.checked_sub(P)?;
        let next_P_error = c.unsigned_abs().checked_mul(unit_error)?.checked_add(P_error)?;
        let (change, change_error) = over_scale(P.checked_sub(next_P)?, P_error.checked_add(next_P_error)?);
        let next_Q = c.checked_mul(change)?.checked_add(R)?;
        let next_Q_error = c.unsigned_abs().checked_mul(change_error)?.checked_add(R_error)?;
        *self = Self { values: [next_P, next_Q, Q, root], errors: [next_P_error, next_Q_error, Q_error] };
        let excess = (next_P.unsigned_abs() | next_Q.unsigned_abs() | next_P_error | next_Q_error) >> APART_BITS;
        if excess != 0 {
            let cut = u64::BITS - excess.leading_zeros();
            *self =
                Self { values: self.values.map(|n| n >> cut), errors: self.errors.map(|e| (e >> cut).wrapping_add(2)) };
        }
        Some(())
    }
}

#[test]
fn a_view_holds_only_what_is_within_its_errors() {
    let view = Close::new([1000, 3000], 0);
    let holds = |x: i64, y: i64| view.holds(&[x.into(), y.into()]);
    assert!(holds(1, 3) && holds(-1003, -2997) && !holds(1004, 2997) && !holds(-1, 3));
}
