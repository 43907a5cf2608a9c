//! Laurent polynomials with rational coefficients, in q = pʲ, p, j and the parameters.

use std::collections::BTreeMap;
use std::collections::btree_map::Entry;
use std::ops::{Add, Mul, Neg, Range, Sub};

use num_integer::Integer;
use num_traits::{One, Signed, Zero};
use padic_cf_core::{BigInt, BigRational};

use super::limits::MAX_PARAMETERS;

/// The place of pʲ in a monomial. It is first, so that the last term is the largest and the first is the lowest.
pub const POWER: usize = 0;
/// The place of p.
pub const PRIME: usize = 1;
/// The place of j itself, outside any exponent.
pub const EXPONENT: usize = 2;
pub const VARIABLES: usize = 3 + MAX_PARAMETERS;
/// The places of j and the parameters: the integers that need not be powers of p.
pub const INTEGERS: Range<usize> = EXPONENT..VARIABLES;

/// The exponent of each variable.
pub type Monomial = [i32; VARIABLES];
pub const ONE: Monomial = [0; VARIABLES];

pub fn monomial(variable: usize, exponent: i32) -> Monomial {
    std::array::from_fn(|place| if place == variable { exponent } else { 0 })
}

pub fn ratio(left: &Monomial, right: &Monomial) -> Monomial {
    std::array::from_fn(|place| left[place] - right[place])
}

/// No coefficient is zero, so equal polynomials are equal as data.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Polynomial(BTreeMap<Monomial, BigRational>);

impl Polynomial {
    pub fn term(coefficient: BigRational, monomial: Monomial) -> Self {
        Self::from_iter([(monomial, coefficient)])
    }

    pub fn integer(value: impl Into<BigInt>) -> Self {
        Self::term(value.into().into(), ONE)
    }

    pub fn variable(variable: usize) -> Self {
        Self::term(BigRational::one(), monomial(variable, 1))
    }

    pub fn terms(&self) -> impl DoubleEndedIterator<Item = (&Monomial, &BigRational)> + ExactSizeIterator + Clone {
        self.0.iter()
    }

    pub fn is_zero(&self) -> bool {
        self.0.is_empty()
    }

    pub fn coefficient(&self, monomial: &Monomial) -> BigRational {
        self.0.get(monomial).cloned().unwrap_or_default()
    }

    pub fn to_constant(&self) -> Option<BigRational> {
        self.0.keys().all(|monomial| *monomial == ONE).then(|| self.coefficient(&ONE))
    }

    pub fn to_integer(&self) -> Option<BigInt> {
        self.to_constant().filter(BigRational::is_integer).map(|constant| constant.to_integer())
    }

    pub fn to_term(&self) -> Option<(&Monomial, &BigRational)> {
        self.terms().next().filter(|_| self.0.len() == 1)
    }

    /// (x, a, b), if it is ax + b for one variable x and a ≠ 0.
    pub fn to_linear(&self) -> Option<(usize, BigRational, BigRational)> {
        let variable = (0..VARIABLES).find(|&variable| self.involves(variable))?;
        let x = monomial(variable, 1);
        self.0
            .keys()
            .all(|key| [x, ONE].contains(key))
            .then(|| (variable, self.coefficient(&x), self.coefficient(&ONE)))
    }

    pub fn involves(&self, variable: usize) -> bool {
        self.0.keys().any(|monomial| monomial[variable] != 0)
    }

    /// Whether it has integer coefficients and no negative exponent, so that its values are integers.
    pub fn is_integral(&self) -> bool {
        self.terms().all(|(monomial, c)| c.is_integer() && monomial.iter().all(|&exponent| exponent >= 0))
    }

    pub fn degree(&self) -> i32 {
        self.0.keys().flatten().map(|exponent| exponent.abs()).max().unwrap_or(0)
    }

    /// The length of its longest numerator or denominator.
    pub fn bits(&self) -> u64 {
        self.0.values().map(|c| c.numer().bits().max(c.denom().bits())).max().unwrap_or(0)
    }

    /// The least common denominator of the coefficients.
    pub fn denominator(&self) -> BigInt {
        self.0.values().filter(|c| !c.is_integer()).fold(BigInt::one(), |common, c| common.lcm(c.denom()))
    }

    pub fn times(&self, coefficient: &BigRational, monomial: &Monomial) -> Self {
        let moved = |key: &Monomial| std::array::from_fn(|place| key[place] + monomial[place]);
        self.terms().map(|(key, c)| (moved(key), product(c, coefficient))).collect()
    }

    pub fn over(&self, coefficient: &BigRational, monomial: &Monomial) -> Self {
        self.times(&coefficient.recip(), &ratio(&ONE, monomial))
    }

    pub fn square(&self) -> Self {
        self * self
    }

    /// The greatest term with a positive coefficient that leaves all of these integral when it divides them.
    pub fn content_of<const N: usize>(polynomials: [&Self; N]) -> (BigRational, Monomial) {
        let terms = polynomials.into_iter().flat_map(Self::terms);
        let Some((&(mut least), first)) = terms.clone().min_by_key(|term| term.1.numer().bits()) else {
            return (BigRational::one(), ONE);
        };
        // Starting from the shortest keeps each gcd short.
        let (mut numerator, mut denominator) = first.abs().into_raw();
        for (monomial, c) in terms {
            least = std::array::from_fn(|place| least[place].min(monomial[place]));
            if !numerator.is_one() {
                numerator = (c.numer() % &numerator).gcd(&numerator);
            }
            if !c.is_integer() {
                denominator = denominator.lcm(c.denom());
            }
        }
        (BigRational::new_raw(numerator, denominator), least)
    }

    /// The coefficient and the monomial of its content, and what they multiply.
    pub fn split_content(&self) -> (BigRational, Monomial, Self) {
        let (coefficient, monomial) = Self::content_of([self]);
        let primitive = self.over(&coefficient, &monomial);
        (coefficient, monomial, primitive)
    }

    /// Itself over its content.
    pub fn into_primitive(self) -> Self {
        let (coefficient, monomial) = Self::content_of([&self]);
        if coefficient.is_one() && monomial == ONE { self } else { self.over(&coefficient, &monomial) }
    }

    /// The quotient, if it is a Laurent polynomial.
    pub fn divide(&self, divisor: &Self) -> Option<Self> {
        let (top, leading) = divisor.terms().next_back()?;
        // No exponent of the quotient is below this, which ends the division.
        let least = ratio(&Self::content_of([self]).1, &Self::content_of([divisor]).1);
        let (mut rest, mut quotient) = (self.clone(), Self::default());
        while let Some((monomial, c)) = rest.0.last_key_value() {
            let (monomial, c) = (ratio(monomial, top), c / leading);
            if monomial.iter().zip(&least).any(|(exponent, least)| exponent < least) {
                return None;
            }
            rest = rest - divisor.times(&c, &monomial);
            quotient.add_term(monomial, c);
        }
        Some(quotient)
    }

    /// The square root with a positive last coefficient, if it is a Laurent polynomial.
    pub fn sqrt(&self) -> Option<Self> {
        let Some((top, c)) = self.terms().next_back() else { return Some(Self::default()) };
        let (top, leading) = (top.map(|e| e / 2), BigRational::new(c.numer().abs().sqrt(), c.denom().sqrt()));
        let mut root = Self::term(leading.clone(), top);
        if root.square().terms().next() != self.terms().next_back() {
            return None;
        }
        let least = Self::content_of([self]).1;
        while let Some((monomial, c)) = (self - root.square()).0.last_key_value() {
            let monomial = ratio(monomial, &top);
            if monomial.iter().zip(&least).any(|(exponent, least)| 2 * exponent < *least) {
                return None;
            }
            root.add_term(monomial, c / (&leading + &leading));
        }
        Some(root)
    }

    /// Integral polynomials whose product is this one, apart from its content and sign: the variables of its content,
    /// the factors ax + b with small a and b, and what is left, or twice its square root.
    pub fn factors(&self) -> Vec<Self> {
        let (_, monomial, mut rest) = self.split_content();
        let mut factors: Vec<_> = (0..VARIABLES).filter(|&x| monomial[x] != 0).map(Self::variable).collect();
        for x in INTEGERS {
            for (a, b) in (1..=4).flat_map(|a| (-8..=8).map(move |b: i32| (a, b))) {
                if b == 0 || a.gcd(&b) != 1 || !rest.involves(x) || rest.to_linear().is_some() {
                    continue;
                }
                let factor = Self::integer(a) * Self::variable(x) + Self::integer(b);
                while let Some(quotient) = rest.divide(&factor) {
                    rest = quotient;
                    factors.push(factor.clone());
                }
            }
        }
        if let Some(root) = rest.sqrt().filter(|root| root.to_constant().is_none()) {
            return [factors, root.factors(), root.factors()].concat();
        }
        factors.extend(rest.to_constant().is_none().then_some(rest));
        factors
    }

    /// Puts a term in place of a variable. The coefficient must not be zero if the variable has a negative exponent.
    pub fn substitute(&self, variable: usize, coefficient: &BigRational, monomial: &Monomial) -> Self {
        let image = |(key, c): (&Monomial, &BigRational)| {
            let kept = |place: usize| if place == variable { 0 } else { key[place] };
            let exponents = std::array::from_fn(|place| kept(place) + key[variable] * monomial[place]);
            (exponents, product(c, &coefficient.pow(key[variable])))
        };
        self.terms().map(image).collect()
    }

    /// Puts x + `by` in place of x, in an integral polynomial.
    pub fn shift(&self, x: usize, by: &BigInt) -> Self {
        assert!(self.is_integral());
        let mut rows: BTreeMap<Monomial, Vec<BigInt>> = BTreeMap::new();
        for (key, c) in self.terms() {
            let row = rows.entry(ratio(key, &monomial(x, key[x]))).or_default();
            row.resize(row.len().max(key[x] as usize + 1), BigInt::ZERO);
            row[key[x] as usize] = c.to_integer();
        }
        let mut shifted = Self::default();
        for (mut key, mut row) in rows {
            // Horner's rule, once for each coefficient.
            for low in 0..row.len() {
                for place in (low + 1..row.len()).rev() {
                    let carried = &row[place] * by;
                    row[place - 1] += carried;
                }
                key[x] = low as i32;
                shifted.add_term(key, std::mem::take(&mut row[low]).into());
            }
        }
        shifted
    }

    fn add_term(&mut self, monomial: Monomial, coefficient: BigRational) {
        match self.0.entry(monomial) {
            Entry::Vacant(_) if coefficient.is_zero() => {}
            Entry::Vacant(place) => _ = place.insert(coefficient),
            Entry::Occupied(mut place) => match sum(place.get(), &coefficient) {
                total if total.is_zero() => _ = place.remove(),
                total => _ = place.insert(total),
            },
        }
    }
}

// Most coefficients are integers, and the operators of `BigRational` take a gcd even of those.
fn sum(a: &BigRational, b: &BigRational) -> BigRational {
    if a.is_integer() && b.is_integer() { (a.numer() + b.numer()).into() } else { a + b }
}

fn product(a: &BigRational, b: &BigRational) -> BigRational {
    if a.is_integer() && b.is_integer() { (a.numer() * b.numer()).into() } else { a * b }
}

impl FromIterator<(Monomial, BigRational)> for Polynomial {
    fn from_iter<I: IntoIterator<Item = (Monomial, BigRational)>>(terms: I) -> Self {
        let mut sum = Self::default();
        terms.into_iter().for_each(|(monomial, coefficient)| sum.add_term(monomial, coefficient));
        sum
    }
}

impl From<BigRational> for Polynomial {
    fn from(constant: BigRational) -> Self {
        Self::term(constant, ONE)
    }
}

impl Neg for &Polynomial {
    type Output = Polynomial;

    fn neg(self) -> Polynomial {
        self.terms().map(|(monomial, c)| (*monomial, -c)).collect()
    }
}

impl Neg for Polynomial {
    type Output = Self;

    fn neg(self) -> Self {
        -&self
    }
}

/// An operator on polynomials and on references to them, from the terms of its result.
macro_rules! operator {
    ($trait:ident, $method:ident, |$left:ident, $right:ident| $terms:expr) => {
        impl<Right: std::borrow::Borrow<Polynomial>> $trait<Right> for &Polynomial {
            type Output = Polynomial;

            fn $method(self, right: Right) -> Polynomial {
                let ($left, $right): (&Polynomial, &Polynomial) = (self, right.borrow());
                $terms.collect()
            }
        }

        impl<Right: std::borrow::Borrow<Polynomial>> $trait<Right> for Polynomial {
            type Output = Polynomial;

            fn $method(self, right: Right) -> Polynomial {
                (&self).$method(right)
            }
        }
    };
}

operator!(Add, add, |f, g| f.terms().chain(g.terms()).map(|(monomial, c)| (*monomial, c.clone())));
operator!(Sub, sub, |f, g| f.0.clone().into_iter().chain(g.terms().map(|(monomial, c)| (*monomial, -c))));
operator!(Mul, mul, |f, g| f.terms().flat_map(|(monomial, c)| g.times(c, monomial).0));
