//! The convergents Aₙ/Bₙ.

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Signed, Zero};

use crate::arithmetic::integer::{multiply, round_div};
use crate::arithmetic::logarithm::scaled_log2;
use crate::arithmetic::prime::Prime;
use crate::number::Number;

/// Aₙ and Bₙ, with Aₙ = bₙAₙ₋₁ + aₙAₙ₋₂ and Bₙ likewise, where aₙ is the partial numerator above bₙ.
#[derive(Clone, Debug)]
pub struct Convergent {
    pub(crate) prime: Prime,
    /// Aₙ and Bₙ times p^exponent.
    pub(crate) scaled: [BigInt; 2],
    pub(crate) exponent: u64,
}

impl Convergent {
    /// Aₙ.
    pub fn numerator(&self) -> BigRational {
        self.prime.over_power(&self.scaled[0], self.exponent)
    }

    /// Bₙ.
    pub fn denominator(&self) -> BigRational {
        self.prime.over_power(&self.scaled[1], self.exponent)
    }

    /// Aₙ/Bₙ in lowest terms, or `None` if Bₙ = 0.
    pub fn value(&self) -> Option<BigRational> {
        let [a, b] = &self.scaled;
        if a.is_zero() || b.is_zero() {
            return a.is_zero().then(BigRational::zero);
        }
        // By the determinant identity, they can share no prime but p.
        let common = self.prime.power(self.prime.split(a).0.min(self.prime.split(b).0)) * b.signum();
        Some(BigRational::new_raw(a / &common, b / &common))
    }

    /// The product of the conjugates of Aₙ − Bₙα, which for √D is Aₙ² − D·Bₙ². `None` unless α is algebraic.
    pub fn norm(&self, number: &Number) -> Option<BigRational> {
        let (f, [a, b]) = (number.minimal_polynomial()?, &self.scaled);
        let scaled = self.prime.over_power(&f.homogeneous(a, b), self.exponent * f.degree() as u64);
        Some(scaled / f.leading())
    }

    /// (D, x² − Dy²), if the number is ±√D for an integer D, and the convergent x/y in lowest terms makes that ±pᵏ.
    ///
    /// ```
    /// use padic_cf_core::{Number, Prime, Terms};
    /// let number = Number::parse("sqrt(19)", &Prime::new(5)?)?;
    /// let convergent = Terms::new(&number, &"alg5".parse()?)?.convergents().nth(5).unwrap();
    /// assert_eq!(convergent.value().unwrap().to_string(), "163/24");
    /// assert_eq!(convergent.pell(&number), Some((19.into(), 15625.into())));
    /// # Ok::<(), padic_cf_core::Error>(())
    /// ```
    pub fn pell(&self, number: &Number) -> Option<(BigInt, BigInt)> {
        let (radicand, (x, y)) = (number.integer_square()?, self.value()?.into_raw());
        let norm = multiply(&x, &x) - multiply(&radicand, &multiply(&y, &y));
        self.prime.split(&norm).1.abs().is_one().then_some((radicand, norm))
    }

    /// v·log p / log max(|A|, |B|), for A/B in lowest terms and v = v(α − A/B), rounded exactly to `places` places.
    ///
    /// The best approximations give about 2. It is `None` if B = 0, or if neither A nor B is above 1 in size.
    pub fn exponent(&self, v: i64, places: u8) -> Option<String> {
        let (a, b) = self.value()?.into_raw();
        let height = Some(a.abs().max(b)).filter(|height| height.bits() > 1)?;
        if let (power, unit) = self.prime.split(&height)
            && unit.bits() == 1
        {
            return Some(decimal(&BigRational::new_raw(v.into(), power.into()), places));
        }
        // The ratio is now irrational or zero, so its bounds come to round alike.
        (5..).find_map(|doublings| {
            let [above, below] = [&self.prime.get().into(), &height].map(|n| scaled_log2(n, 1 << doublings));
            let bounds = [(&above + 2, below.clone()), (above, below + 2)];
            let [high, low] = bounds.map(|(above, below)| decimal(&BigRational::new_raw(above * v, below), places));
            (high == low).then_some(low)
        })
    }
}

impl Number {
    /// D, if the number is an irrational ±√D for an integer D.
    pub fn integer_square(&self) -> Option<BigInt> {
        match self.minimal_polynomial()?.coefficients() {
            [c, b, a] if b.is_zero() && a.abs().is_one() => Some(-c * a),
            _ => None,
        }
    }
}

/// A rational as a decimal, rounded exactly to `places` places, halves away from zero.
///
/// ```
/// use padic_cf_core::{BigRational, decimal};
/// assert_eq!(decimal(&BigRational::new((-2).into(), 3.into()), 3), "-0.667");
/// ```
pub fn decimal(value: &BigRational, places: u8) -> String {
    let rounded = round_div(&(value.numer() * BigInt::from(10).pow(places.into())), value.denom());
    let mut text = format!("{:0>width$}", rounded.magnitude(), width = usize::from(places) + 1);
    if places > 0 {
        text.insert(text.len() - usize::from(places), '.');
    }
    if rounded.is_negative() { format!("-{text}") } else { text }
}
