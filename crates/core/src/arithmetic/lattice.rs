//! Short vectors u with u·r ≡ 0 modulo pᵏ, in dimension 2 or 3.
//!
//! The lattice of each half of the digits is found by itself, so that every reduction starts from a basis that is
//! nearly reduced already. For most inputs the time is then quasi-linear in k.

use num_bigint::BigInt;
use num_traits::Signed;

use crate::arithmetic::integer::{divide, modulo, multiply, round_div};
use crate::arithmetic::prime::Prime;

pub(crate) type Vector = Vec<BigInt>;

pub(crate) fn dot(u: &[BigInt], v: &[BigInt]) -> BigInt {
    u.iter().zip(v).map(|(x, y)| multiply(x, y)).sum()
}

/// u − factor·v.
fn less(u: &[BigInt], factor: &BigInt, v: &[BigInt]) -> Vector {
    u.iter().zip(v).map(|(x, y)| x - multiply(factor, y)).collect()
}

/// A Minkowski-reduced basis, so that its first vector is a shortest one. Some residue must be a unit.
pub(crate) fn reduced_basis(residues: &[BigInt], precision: u64, prime: &Prime) -> Vec<Vector> {
    if precision > 1 && precision * u64::from(prime.get().ilog2()) > 64 {
        let half = precision / 2;
        return refined(&reduced_basis(residues, half, prime), residues, half, precision - half, prime);
    }
    let modulus = prime.power(precision);
    let pivot = residues.iter().position(|residue| prime.reduce(residue) != 0).expect("some residue is a unit");
    let inverse = prime.inverse(&residues[pivot], precision);
    let row = |i: usize| {
        let mut row = vec![BigInt::ZERO; residues.len()];
        row[i] = 1.into();
        row[pivot] = if i == pivot { modulus.clone() } else { -modulo(&(&residues[i] * &inverse), &modulus) };
        row
    };
    reduce((0..residues.len()).map(row).collect())
}

/// The reduced basis for `more` digits beyond those `known` to a basis.
pub(crate) fn refined(basis: &[Vector], residues: &[BigInt], known: u64, more: u64, prime: &Prime) -> Vec<Vector> {
    let (divisor, modulus) = (prime.power(known), prime.power(known + more));
    let residues: Vector = residues.iter().map(|residue| modulo(residue, &modulus)).collect();
    let left: Vector = basis.iter().map(|u| divide(&modulo(&dot(u, &residues), &modulus), &divisor).0).collect();
    let zero = vec![BigInt::ZERO; basis.len()];
    let combine = |factors: &Vector| factors.iter().zip(basis).fold(zero.clone(), |sum, (x, u)| less(&sum, x, u));
    reduce(reduced_basis(&left, more, prime).iter().map(combine).collect())
}

/// The greedy algorithm, which is Lagrange's in dimension 2 and Semaev's in dimension 3.
fn reduce(mut basis: Vec<Vector>) -> Vec<Vector> {
    basis.sort_by_cached_key(|u| dot(u, u));
    while let [_, _, ..] = basis[..] {
        let last = basis.pop().expect("there are two vectors");
        basis = reduce(basis);
        let shortened = nearest_to_zero(&last, &basis);
        let length = dot(&shortened, &shortened);
        let place = basis.partition_point(|u| dot(u, u) <= length);
        basis.insert(place, shortened);
        if place + 1 == basis.len() {
            break;
        }
    }
    basis
}

/// The shortest vector in the coset of w, modulo a reduced basis of one or two vectors.
fn nearest_to_zero(w: &[BigInt], basis: &[Vector]) -> Vector {
    let along = |w: &[BigInt], u: &[BigInt]| less(w, &round_div(&dot(w, u), &dot(u, u)), u);
    let [u, v] = basis else { return along(w, &basis[0]) };
    // The best multiple of v is one of the two next to the real one.
    let (uu, uv) = (dot(u, u), dot(u, v));
    let numerator = multiply(&dot(w, v), &uu) - multiply(&dot(w, u), &uv);
    let inner = divide(&numerator, &(multiply(&uu, &dot(v, v)) - multiply(&uv, &uv))).0;
    let [first, second] = [&inner + numerator.signum(), inner].map(|factor| along(&less(w, &factor, v), u));
    if dot(&first, &first) < dot(&second, &second) { first } else { second }
}

#[test]
fn the_first_vector_is_as_short_as_any_that_a_search_finds() {
    for (p, precision) in [(2u64, 9), (3, 6), (5, 4), (31, 2)] {
        let (prime, modulus) = (Prime::new(p).unwrap(), p.pow(precision) as i64);
        for x in (0..modulus).step_by(7) {
            let box_of = |i: i64| [i % 25 - 12, i / 25 % 25 - 12, i / 625 - 12];
            let is_in = |[a, b, c]: &[i64; 3]| (a + b * x + c * x * x) % modulus == 0;
            let norms = (0..25 * 625).map(box_of).filter(is_in).map(|u| u.iter().map(|c| c * c).sum::<i64>());
            let least = BigInt::from(norms.filter(|&norm| norm > 0).min().unwrap());
            let residues = [1, x, x * x].map(BigInt::from);
            let whole = reduced_basis(&residues, precision.into(), &prime);
            let halves = refined(&reduced_basis(&residues, 1, &prime), &residues, 1, u64::from(precision) - 1, &prime);
            assert_eq!([dot(&whole[0], &whole[0]), dot(&halves[0], &halves[0])], [least.clone(), least]);
        }
    }
}
