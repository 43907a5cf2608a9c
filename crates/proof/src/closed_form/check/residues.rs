//! Residues on a region, found by trying every class that its conditions allow.

use std::collections::{BTreeSet, HashSet};

use num_integer::Integer;
use num_traits::{One, ToPrimitive, Zero};
use padic_cf_core::{BigInt, BigRational, Prime};

use super::region::Region;
use super::{Obstacle, Proved};
use crate::closed_form::polynomial::{EXPONENT, INTEGERS, Monomial, ONE, POWER, PRIME, Polynomial, VARIABLES, ratio};

/// The most classes that are tried, and the largest modulus. Products of residues then fit a word.
const MOST_POINTS: u64 = 50_000;
const TOO_MANY_CLASSES: Obstacle = Obstacle::Beyond(MANY_CLASSES);
pub const MANY_CLASSES: &str = "the quotients depend on more residue classes than the limit allows";

/// A residue of each variable.
type Point = [u64; VARIABLES];

/// A polynomial modulo an integer.
struct Reduced {
    terms: Vec<(Monomial, u64)>,
    modulus: u64,
}

impl Reduced {
    /// `None` if a denominator has no inverse.
    fn new(f: &Polynomial, modulus: u64) -> Option<Self> {
        let reduce = |n: &BigInt| n.mod_floor(&modulus.into()).to_u64().expect("a residue is a word");
        let term = |(monomial, c): (&Monomial, &BigRational)| {
            Some((*monomial, reduce(c.numer()) * power(reduce(c.denom()), -1, modulus)? % modulus))
        };
        Some(Self { terms: f.terms().map(term).collect::<Option<_>>()?, modulus })
    }

    fn at(&self, point: &Point) -> Option<u64> {
        let n = self.modulus;
        self.terms.iter().try_fold(0, |sum, (monomial, c)| {
            let factor = |product, (&x, &exponent): (&u64, &i32)| Some(product * power(x, exponent.into(), n)? % n);
            Some((sum + point.iter().zip(monomial).filter(|pair| *pair.1 != 0).try_fold(*c, factor)?) % n)
        })
    }
}

fn power(base: u64, exponent: i128, modulus: u64) -> Option<u64> {
    let mut base = base % modulus;
    if exponent < 0 {
        let bezout = (base as i64).extended_gcd(&(modulus as i64));
        base = (bezout.gcd == 1).then(|| bezout.x.rem_euclid(modulus as i64) as u64)?;
    }
    let (mut result, mut exponent) = (1 % modulus, exponent.unsigned_abs());
    while exponent > 0 {
        result = if exponent % 2 == 1 { result * base % modulus } else { result };
        (base, exponent) = (base * base % modulus, exponent / 2);
    }
    Some(result)
}

impl Region {
    /// Points among which are the residues of every member, fine enough to give f modulo `modulus`. With `prime`, only
    /// the members with that p count.
    fn points(&self, f: &Polynomial, modulus: u64, prime: Option<i128>) -> Proved<Vec<Point>> {
        let wanted = || self.classes.iter().map(|class| (&class.polynomial, class.modulus)).chain([(f, modulus)]);
        let mut moduli = [1; VARIABLES];
        for (f, modulus) in wanted() {
            for x in (0..VARIABLES).filter(|&x| f.involves(x) || (x == PRIME && f.involves(POWER))) {
                moduli[x] = Some(moduli[x].lcm(&modulus)).filter(|&n| n <= MOST_POINTS).ok_or(TOO_MANY_CLASSES)?;
            }
        }
        let reduce = |value: i128, x: usize| value.rem_euclid(moduli[x].into()) as u64;
        // A prime is a unit modulo n, unless it divides n.
        let n = moduli[PRIME];
        let is_class_of_p = |&r: &u64| r.gcd(&n) == 1 || (Prime::is_prime(r) && self.allows(PRIME, r.into()));
        let primes: Vec<_> = match prime {
            Some(p) => vec![reduce(p, PRIME)],
            None => (1..=n).filter(is_class_of_p).collect(),
        };
        let mut points = Vec::new();
        for p in primes {
            // The pair (pʲ, j) determines the next, so its values end at the first that repeats.
            let (mut seen, least_j) = (HashSet::new(), self.low[EXPONENT].unwrap_or(1));
            let mut pair = (power(p, least_j, moduli[POWER]).ok_or(TOO_MANY_CLASSES)?, reduce(least_j, EXPONENT));
            while seen.insert(pair) && points.len() as u64 <= MOST_POINTS {
                let mut point = [0; VARIABLES];
                (point[POWER], point[PRIME], point[EXPONENT]) = (pair.0, p, pair.1);
                points.push(point);
                pair = (pair.0 * p % moduli[POWER], (pair.1 + 1) % moduli[EXPONENT]);
            }
        }
        if moduli[EXPONENT + 1..].iter().fold(points.len() as u64, |count, &n| count.saturating_mul(n)) > MOST_POINTS {
            return Err(TOO_MANY_CLASSES);
        }
        for x in (EXPONENT + 1..VARIABLES).filter(|&x| moduli[x] > 1) {
            let all = i128::from(moduli[x]) - 1;
            let (low, high) = self.low[x].zip(self.high[x]).map_or((0, all), |(low, high)| (low, high.min(low + all)));
            let with = |mut point: Point, value| {
                point[x] = reduce(value, x);
                point
            };
            points = points.into_iter().flat_map(|point| (low..=high).map(move |value| with(point, value))).collect();
        }
        for class in &self.classes {
            let f = Reduced::new(&class.polynomial, class.modulus).expect("it is integral");
            points.retain(|point| (f.at(point) == Some(class.residue)) == class.equal);
        }
        Ok(points)
    }

    pub(super) fn has_no_residues(&self) -> bool {
        !self.classes.is_empty() && self.points(&Polynomial::default(), 1, self.value(PRIME)) == Ok(Vec::new())
    }

    /// `false` proves that p is not this prime.
    pub(super) fn may_be(&self, prime: u64) -> bool {
        self.allows(PRIME, prime.into()) && self.points(&Polynomial::default(), 1, Some(prime.into())) != Ok(Vec::new())
    }

    /// All the residues that f can have, and perhaps more. Its denominators must be prime to the modulus.
    pub fn residues(&self, f: &Polynomial, modulus: u64) -> Proved<BTreeSet<u64>> {
        if modulus > MOST_POINTS {
            return Err(TOO_MANY_CLASSES);
        }
        let reduced = Reduced::new(f, modulus).ok_or(Obstacle::False)?;
        self.points(f, modulus, self.value(PRIME))?
            .iter()
            .map(|point| reduced.at(point).ok_or(Obstacle::False))
            .collect()
    }

    /// The one residue that f has.
    pub fn residue(&self, f: &Polynomial, modulus: u64) -> Proved<u64> {
        let mut residues = self.residues(f, modulus)?;
        let first = residues.pop_first().unwrap_or(0);
        if residues.is_empty() { Ok(first) } else { Err(Obstacle::Residue(f.clone(), modulus)) }
    }

    /// Whether f is in Z[1/p] on the whole region, or nowhere on it.
    pub fn is_in_ring(&self, f: &Polynomial) -> Proved<bool> {
        Ok(self.fractional_part(f)?.is_zero())
    }

    /// The x in [0, 1), with a denominator prime to p, for which f − x is in Z[1/p] on the whole region.
    pub fn fractional_part(&self, f: &Polynomial) -> Proved<BigRational> {
        let has_pole = |monomial: &Monomial| INTEGERS.into_iter().any(|x| monomial[x] < 0);
        let part = |is_wanted: &dyn Fn(&Monomial) -> bool| -> Polynomial {
            f.terms().filter(|term| is_wanted(term.0)).map(|(monomial, c)| (*monomial, c.clone())).collect()
        };
        self.by_powers(&part(&has_pole)).values().try_for_each(|fraction| self.is_integer(fraction))?;

        // The constant is kept apart, so that its denominator needs no classes.
        let varying = part(&|monomial| !has_pole(monomial) && *monomial != ONE);
        let modulus = self.split_prime(&varying.denominator().into()).1;
        let mut sum = f.coefficient(&ONE);
        self.is_prime_to(&(modulus.numer() * self.split_prime(&sum.denom().clone().into()).1.numer()))?;
        if !modulus.is_one() {
            let residue =
                self.residue(&varying.times(&modulus, &ONE), modulus.to_integer().to_u64().ok_or(TOO_MANY_CLASSES)?)?;
            sum += BigRational::from(BigInt::from(residue)) / modulus;
        }
        // u/(pᵉd) is (u/pᵉ modulo d)/d, plus a member of Z[1/p].
        let d = self.split_prime(&sum.denom().clone().into()).1.to_integer();
        let inverse = (sum.denom() / &d).extended_gcd(&d).x;
        Ok(BigRational::new((sum.numer() * inverse).mod_floor(&d), d))
    }

    /// Proves that a polynomial with a variable in its denominator is an integer, by a condition d | n.
    fn is_integer(&self, f: &Polynomial) -> Proved {
        let is_multiple = |(d, n): &(Polynomial, Polynomial)| (f * d).divide(n).is_some_and(|f| f.is_integral());
        if self.divisions.iter().any(is_multiple) {
            return Ok(());
        }
        let poles = ratio(&ONE, &Polynomial::content_of([f]).1.map(|exponent| exponent.min(0)));
        let divisor = Polynomial::term(f.denominator().into(), poles);
        Err(Obstacle::Division(divisor.clone(), f * divisor))
    }
}
