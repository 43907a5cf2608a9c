//! A complete quotient of degree 1 or 2, in integers.

use num_bigint::BigInt;
use num_traits::{Signed, ToPrimitive, Zero};

use super::tuning::LEAST_CONTENT;
use crate::arithmetic::integer::{divide, square_root};
use crate::arithmetic::prime::Prime;
use crate::number::{Form, Radical, Surd};

/// α = X/Y, where p does not divide both. Y is zero once the expansion has ended.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Ratio<I = BigInt> {
    pub X: I,
    pub Y: I,
}

/// What a word holds of √D.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct WordRoot {
    /// √D modulo p^precision.
    pub value: i64,
    pub precision: u32,
    pub real: RealRoot,
}

/// √D as a real number, which only a floor function that aims at α's value asks for.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) enum RealRoot {
    /// α is rational or complex, so the aim is the mean.
    #[default]
    Absent,
    /// ⌊2√D⌋.
    Twice(i64),
    Unknown,
}

impl WordRoot {
    /// A rational is (X + √0)/Y.
    pub const ZERO: Self = Self { value: 0, precision: u32::MAX, real: RealRoot::Absent };
}

#[derive(Clone, Debug)]
pub(crate) struct Quadratic {
    pub form: Form,
    pub radical: Radical,
    pub root: WordRoot,
    /// ⌊2√D⌋ with the sign that the real root has, if the algorithm aims at α's value and D > 0.
    pub twice_real: Option<BigInt>,
}

impl Quadratic {
    pub fn new(form: Form, mut radical: Radical, is_mirrored: bool, aims_at_value: bool) -> Self {
        let twice_real = (aims_at_value && radical.radicand.is_positive()).then(|| {
            let floor = square_root(&(&radical.radicand * 4));
            if is_mirrored { -floor - 1 } else { floor }
        });
        let real = twice_real
            .as_ref()
            .map_or(RealRoot::Absent, |twice| twice.to_i64().map_or(RealRoot::Unknown, RealRoot::Twice));
        let (value, precision) = radical.word();
        Self { form, radical, root: WordRoot { value, precision, real }, twice_real }
    }

    /// The same α over a smaller D, and the factor taken out of P, Q and R, if that is a high power of p.
    ///
    /// It comes about when such a power divides D, and would make every step read that many digits.
    pub fn without_content(&self, prime: &Prime) -> Option<(Self, BigInt)> {
        let (Form { P, Q, R }, half) = (&self.form, self.radical.valuation / 2);
        let is_multiple = |n: &BigInt| (n % prime.power(LEAST_CONTENT)).is_zero();
        if half < LEAST_CONTENT || !(is_multiple(Q) && is_multiple(R)) {
            return None;
        }
        // As P² = D − QR, this divides P too. Half the root's valuation at a time keeps the rounds few.
        let exponent = prime.split(Q).0.min(prime.split(R).0).min(self.radical.valuation);
        let content = (exponent >= half).then(|| prime.power(exponent))?;
        let [P, Q, R] = [P, Q, R].map(|n| divide(n, &content).0);
        let (form, real) = (Form { P, Q, R }, self.twice_real.as_ref());
        let radical = Radical::new(form.radicand(), prime).ok()?;
        Some((Self::new(form, radical, real.is_some_and(BigInt::is_negative), real.is_some()), content))
    }

    /// √D modulo p^precision, or to more digits.
    pub fn root_to(&mut self, precision: u64) -> BigInt {
        if precision <= self.root.precision.into() { self.root.value.into() } else { self.radical.residue(precision) }
    }

    /// ⌊|√D|⌋, by which assertions move P to a conjugate's distance from the mean.
    pub fn root_size(&self) -> BigInt {
        square_root(&self.radical.radicand.abs())
    }

    /// A bound on log₂|√D|, as a real or complex number.
    pub fn root_bits(&self) -> u64 {
        self.radical.radicand.bits().div_ceil(2)
    }
}

#[derive(Clone, Debug)]
pub(crate) enum State {
    Rational(Ratio),
    Quadratic(Box<Quadratic>),
}

impl State {
    pub fn new(surd: &Surd, prime: &Prime, aims_at_value: bool) -> Self {
        let Some((form, radical)) = surd.form(prime) else {
            let common = prime.power(prime.split(&surd.a).0.min(prime.split(&surd.c).0));
            let (X, Y) = if surd.is_zero() { (BigInt::ZERO, 1.into()) } else { (&surd.a / &common, &surd.c / &common) };
            return Self::Rational(Ratio { X, Y });
        };
        // The conjugates differ by 2b√d/c = 2√D/Q, in Q_p and in R alike.
        let is_mirrored = surd.is_mirrored ^ surd.b.is_negative() ^ form.Q.is_negative();
        Self::Quadratic(Quadratic::new(form, radical, is_mirrored, aims_at_value).into())
    }

    /// The invariant that every kernel keeps: QR = D − P², or p does not divide both X and Y.
    pub fn is_consistent(&self, prime: &Prime) -> bool {
        match self {
            Self::Rational(Ratio { X, Y }) => prime.reduce(X) != 0 || prime.reduce(Y) != 0,
            Self::Quadratic(quadratic) => quadratic.form.radicand() == quadratic.radical.radicand,
        }
    }

    /// X and Y, or P, Q and R.
    pub fn integers(&mut self) -> Vec<&mut BigInt> {
        match self {
            Self::Rational(Ratio { X, Y }) => vec![X, Y],
            Self::Quadratic(quadratic) => {
                let Form { P, Q, R } = &mut quadratic.form;
                vec![P, Q, R]
            }
        }
    }

    /// X and Y, or P and Q.
    pub fn parts(&self) -> (&BigInt, &BigInt) {
        match self {
            Self::Rational(Ratio { X, Y }) => (X, Y),
            Self::Quadratic(quadratic) => (&quadratic.form.P, &quadratic.form.Q),
        }
    }

    /// The length of Y or of Q.
    pub fn bits(&self) -> u64 {
        self.parts().1.bits()
    }
}

/// A state in words, as two of them that are equal exactly for equal states of one expansion.
pub(crate) trait WordKey {
    /// Then a second word of zero is the end.
    const IS_RATIONAL: bool;

    /// The quotient between two states, as a fraction of words. The numerator is a product that the step has checked.
    fn quotient(key: (i64, i64), next: (i64, i64)) -> (i128, i128);
}

impl WordKey for Form<i64> {
    const IS_RATIONAL: bool = false;

    /// b = (P + P′)/Q.
    fn quotient((P, Q): (i64, i64), (next_P, _): (i64, i64)) -> (i128, i128) {
        (i128::from(P) + i128::from(next_P), Q.into())
    }
}

impl WordKey for Ratio<i64> {
    const IS_RATIONAL: bool = true;

    /// b = X/Y − Y′/X′, where X′ divides Y.
    fn quotient((X, Y): (i64, i64), (next_X, next_Y): (i64, i64)) -> (i128, i128) {
        (i128::from(X) - i128::from(next_Y) * i128::from(Y / next_X), Y.into())
    }
}
