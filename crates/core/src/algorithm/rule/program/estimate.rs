//! Real numbers as fractions of words with bounds on their errors, and the signs and roundings that are certain.
//!
//! **Invariant.** The number is x′/y′ for some x′ and y′ ≠ 0 within the errors of x and y. Those may be complex, as they
//! are in a norm: if their ratio is real, then it is the ratio of their real parts too, which are within the same errors.
//!
//! **Overflow.** After [`Estimate::bounded`], all four words are below 2⁶¹ in size. A product of two has an error below
//! 3·2¹²², and a product with any `i64` is below 2¹²⁴. No more than two products are added, so 128 bits suffice.

const BITS: u32 = 61;

/// The fraction x/y, with a bound on the error of each part.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Estimate {
    pub ratio: [i64; 2],
    pub errors: [u64; 2],
}

/// A word, and the bound on its error.
type Part = (i64, u64);
type Wide = (i128, u128);

#[inline(always)]
fn times((x, x_error): Part, (y, y_error): Part) -> Wide {
    let product = |a: u64, b: u64| u128::from(a) * u128::from(b);
    let error =
        product(x.unsigned_abs(), y_error).wrapping_add(product(y.unsigned_abs().wrapping_add(y_error), x_error));
    (i128::from(x) * i128::from(y), error)
}

#[inline(always)]
fn plus(x: Wide, y: Wide) -> Wide {
    (x.0.wrapping_add(y.0), x.1.wrapping_add(y.1))
}

impl Estimate {
    #[inline(always)]
    fn parts(self) -> [Part; 2] {
        debug_assert!(self.is_bounded());
        [(self.ratio[0], self.errors[0]), (self.ratio[1], self.errors[1])]
    }

    #[inline(always)]
    fn is_bounded(self) -> bool {
        (self.ratio[0].unsigned_abs() | self.ratio[1].unsigned_abs() | self.errors[0] | self.errors[1]) >> BITS == 0
    }

    /// Drops bits if it must. That adds less than 1 to an error, and rounding the error up adds 1 more.
    #[inline(always)]
    fn from_wide((x, x_error): Wide, (y, y_error): Wide) -> Self {
        let bits = u128::BITS - (x.unsigned_abs() | y.unsigned_abs() | x_error | y_error).leading_zeros();
        let (shift, lost) = if bits > BITS { (bits - (BITS - 1), 2) } else { (0, 0) };
        Self {
            ratio: [x, y].map(|n| (n >> shift) as i64),
            errors: [x_error, y_error].map(|e| (e >> shift) as u64 + lost),
        }
    }

    /// The same number within the bound, which every other method needs.
    #[inline(always)]
    pub(super) fn bounded(self) -> Self {
        let wide = |i: usize| (self.ratio[i].into(), self.errors[i].into());
        if self.is_bounded() { self } else { Self::from_wide(wide(0), wide(1)) }
    }

    /// (a + c·self)/d, for d > 0.
    #[inline(always)]
    pub(super) fn moved(self, a: i64, c: i64, d: i64) -> Self {
        let [x, y] = self.parts();
        let in_words = || {
            let ratio = [a.checked_mul(y.0)?.checked_add(c.checked_mul(x.0)?)?, d.checked_mul(y.0)?];
            Some(Self { ratio, errors: [0; 2] }).filter(|exact| exact.is_bounded())
        };
        if self.errors == [0; 2]
            && let Some(exact) = in_words()
        {
            return exact;
        }
        Self::from_wide(plus(times((a, 0), y), times((c, 0), x)), times((d, 0), y))
    }

    pub(super) fn add(self, other: Self) -> Self {
        let ([x, y], [u, w]) = (self.parts(), other.parts());
        Self::from_wide(plus(times(x, w), times(u, y)), times(y, w))
    }

    pub(super) fn mul(self, other: Self) -> Self {
        let ([x, y], [u, w]) = (self.parts(), other.parts());
        Self::from_wide(times(x, u), times(y, w))
    }

    /// `None` if it may be zero.
    pub(super) fn recip(self) -> Option<Self> {
        let [(x, x_error), (y, y_error)] = self.parts();
        (x.unsigned_abs() > x_error).then_some(Self { ratio: [y, x], errors: [y_error, x_error] })
    }

    /// The same with y > 0, unless y may be zero.
    #[inline(always)]
    fn upright(self) -> Option<[Part; 2]> {
        let [(x, x_error), (y, y_error)] = self.parts();
        let x = if y < 0 { x.wrapping_neg() } else { x };
        (y.unsigned_abs() > y_error).then_some([(x, x_error), (y.wrapping_abs(), y_error)])
    }

    /// The same with y > 0, if it has no error.
    pub(super) fn exact(self) -> Option<Self> {
        let [(x, 0), (y, 0)] = self.upright()? else { return None };
        Some(Self { ratio: [x, y], ..self })
    }

    /// Its value, if that is exactly an integer.
    pub(super) fn whole(self) -> Option<i64> {
        let [x, y] = self.exact()?.ratio;
        (x % y == 0).then(|| x / y)
    }

    #[inline(always)]
    pub(super) fn sign(self) -> Option<i64> {
        let [(x, x_error), _] = self.upright()?;
        (x_error == 0 || x.unsigned_abs() > x_error).then_some(x.signum())
    }

    #[inline(always)]
    pub(super) fn floor(self) -> Option<i64> {
        let [(x, x_error), (y, y_error)] = self.upright()?;
        let quotient = x.checked_div_euclid(y)?;
        let remainder = x.wrapping_sub(quotient.wrapping_mul(y)) as u64;
        is_certain(quotient.unsigned_abs(), remainder, y as u64, [x_error, y_error]).then_some(quotient)
    }

    /// Halves go away from zero, so its size is ⌊(2|x| + y)/2y⌋. Those parts and their errors are below 2⁶³.
    #[inline(always)]
    pub(super) fn round(self) -> Option<i64> {
        let [(x, x_error), (y, y_error)] = self.upright()?;
        let (top, bottom) = ((x.unsigned_abs() << 1).wrapping_add(y as u64), (y as u64) << 1);
        let (size, errors) = (top.checked_div(bottom)?, [(x_error << 1).wrapping_add(y_error), y_error << 1]);
        is_certain(size, top % bottom, bottom, errors).then_some((size as i64).wrapping_mul(x.signum()))
    }
}

/// Whether the remainder stays from 0 to below the divisor, whatever the errors of the dividend and the divisor.
#[inline(always)]
fn is_certain(quotient: u64, remainder: u64, divisor: u64, errors: [u64; 2]) -> bool {
    let error = quotient.saturating_mul(errors[1]).saturating_add(errors[0]);
    error <= remainder && error.saturating_add(errors[1]) < divisor.wrapping_sub(remainder)
}
