//! Factoring over Z by Zassenhaus's method: factor modulo a prime, lift, and try products of the lifts.
//!
//! The crates that do this are under the GPL or LGPL.

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Zero};

use super::Polynomial;
use super::modular::{Residues, Ring, lift};
use crate::arithmetic::integer::balanced;
use crate::arithmetic::prime::Prime;

/// The distinct irreducible factors, each primitive.
pub(crate) fn irreducible_factors(polynomial: &Polynomial) -> Vec<Polynomial> {
    let f = squarefree_part(&polynomial.primitive());
    if f.degree() == 1 {
        return vec![f];
    }
    // Fewer modular factors leave exponentially fewer products to try.
    let good = rings_for(&f, 1 << 20).filter(|ring| repeated_part(&f, ring).len() == 1);
    let factored = good.take(5).map(|ring| (ring.factors(&ring.reduce(&f)), ring));
    let Some((factors, ring)) = factored.min_by_key(|(factors, _)| factors.len()) else {
        return vec![f];
    };
    if factors.len() == 1 {
        return vec![f];
    }
    let digits = factor_bound_bits(&f).div_ceil(ring.prime.get().ilog2().into());
    let lifts = factors.iter().map(|factor| hensel_lift(&f, factor, &ring, digits)).collect();
    recombine(f, lifts, &ring.prime.power(digits))
}

/// The rings modulo primes from `start` on in which f keeps its degree.
fn rings_for(f: &Polynomial, start: u64) -> impl Iterator<Item = Ring> {
    let leading = f.leading();
    let primes = (start..).filter(|&n| Prime::is_prime(n)).filter_map(|n| Prime::new(n).ok());
    primes.filter(move |prime| prime.reduce(&leading) != 0).map(|prime| Ring::new(&prime))
}

fn repeated_part(f: &Polynomial, ring: &Ring) -> Residues {
    ring.gcd(&ring.reduce(f), &ring.reduce(&f.derivative()))
}

/// Mignotte's bound, doubled, on a factor of f scaled to f's leading coefficient.
fn factor_bound_bits(f: &Polynomial) -> u64 {
    f.bits() + 2 * f.degree() as u64 + 2
}

/// f/gcd(f, f′), with the gcd built from its images modulo primes and confirmed by division.
fn squarefree_part(f: &Polynomial) -> Polynomial {
    let (mut images, mut modulus) = (Polynomial::constant(BigInt::ZERO), BigInt::one());
    for ring in rings_for(f, 1 << 62) {
        let image = ring.mul(&repeated_part(f, &ring), &[ring.prime.reduce(&f.leading())]);
        if image.len() == 1 {
            break;
        }
        // A prime can only overstate the degree of the gcd.
        if modulus.is_one() || image.len() <= images.degree() {
            (images, modulus) = (lift(&image), ring.prime.get().into());
        } else if image.len() == images.degree() + 1 {
            let inverse = ring.prime.inverse(&modulus, 1);
            let correction = lift(&ring.reduce(&lift(&image).sub(&images).map(|c| c * &inverse)));
            images = images.add(&correction.map(|c| c * &modulus));
            modulus *= ring.prime.get();
        }
        if modulus.bits() > factor_bound_bits(f) {
            let common = images.map(|c| balanced(c, &modulus)).primitive();
            if let Some(part) = f.derivative().divide_exactly(&common).and_then(|_| f.divide_exactly(&common)) {
                return part;
            }
        }
    }
    f.clone()
}

/// Lifts a monic factor g modulo p to one modulo p^digits, with the inverse s of its cofactor modulo g.
fn hensel_lift(f: &Polynomial, factor: &[u64], ring: &Ring, digits: u64) -> Polynomial {
    let cofactor = ring.div_rem(&ring.reduce(f), factor).0;
    let (mut g, mut s) = (lift(factor), lift(&ring.extended_gcd(&cofactor, factor).1));
    for halvings in (0..digits.next_power_of_two().ilog2()).rev() {
        let modulus = ring.prime.power(digits.div_ceil(1 << halvings));
        let product = |a: &Polynomial, b: &Polynomial, g: &Polynomial| divide(&a.mul(b), g, &modulus).1;
        let (cofactor, error) = divide(f, &g, &modulus);
        let nearly_one = product(&s, &cofactor, &g);
        s = product(&s, &Polynomial::constant(2.into()).sub(&nearly_one), &g);
        g = g.add(&product(&s, &error, &g)).reduce(&modulus);
    }
    g
}

/// Quotient and remainder by a monic divisor, modulo an integer.
fn divide(dividend: &Polynomial, monic: &Polynomial, modulus: &BigInt) -> (Polynomial, Polynomial) {
    let mut rest = dividend.coefficients().to_vec();
    let degree = monic.degree().min(rest.len());
    for top in (degree..rest.len()).rev() {
        let digit = rest[top].mod_floor(modulus);
        for (rest, coefficient) in rest[top - degree..top].iter_mut().zip(monic.coefficients()) {
            *rest -= &digit * coefficient;
        }
    }
    let reduced = |part: &[BigInt]| part.iter().map(|c| c.mod_floor(modulus)).collect();
    (reduced(&rest[degree..]), reduced(&rest[..degree]))
}

/// Finds the true factors among products of the lifts, fewest lifts first.
fn recombine(mut f: Polynomial, mut lifts: Vec<Polynomial>, modulus: &BigInt) -> Vec<Polynomial> {
    let mut factors = Vec::new();
    let mut size = 1;
    while 2 * size <= lifts.len() {
        let mut search =
            SubsetSearch { f: &f, lifts: &lifts, modulus, ends: f.leading() * f.coefficient(0), chosen: vec![] };
        let Some((factor, cofactor)) = search.extend(size, 0, &f.leading()) else {
            size += 1;
            continue;
        };
        for index in search.chosen.into_iter().rev() {
            lifts.remove(index);
        }
        factors.push(factor);
        f = cofactor;
    }
    factors.push(f);
    factors
}

struct SubsetSearch<'a> {
    f: &'a Polynomial,
    lifts: &'a [Polynomial],
    modulus: &'a BigInt,
    /// The product of f's first and last coefficients, which a scaled factor's constant term divides.
    ends: BigInt,
    chosen: Vec<usize>,
}

impl SubsetSearch<'_> {
    /// Adds `missing` lifts from index `first` on, and returns a factor with its cofactor.
    fn extend(&mut self, missing: usize, first: usize, constant: &BigInt) -> Option<(Polynomial, Polynomial)> {
        if missing == 0 {
            return self.try_chosen(constant);
        }
        for index in first..=self.lifts.len() - missing {
            self.chosen.push(index);
            let constant = constant * self.lifts[index].coefficient(0) % self.modulus;
            if let Some(found) = self.extend(missing - 1, index + 1, &constant) {
                return Some(found);
            }
            self.chosen.pop();
        }
        None
    }

    fn try_chosen(&self, constant: &BigInt) -> Option<(Polynomial, Polynomial)> {
        let constant = balanced(constant, self.modulus);
        if !self.ends.is_zero() && (constant.is_zero() || !self.ends.is_multiple_of(&constant)) {
            return None;
        }
        let start = Polynomial::constant(self.f.leading());
        let product = self.chosen.iter().fold(start, |product, &i| product.mul(&self.lifts[i]).reduce(self.modulus));
        let factor = product.map(|c| balanced(c, self.modulus)).primitive();
        self.f.divide_exactly(&factor).map(|cofactor| (factor, cofactor))
    }
}
