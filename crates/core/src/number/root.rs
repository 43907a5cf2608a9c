//! Choosing one root of a polynomial in Q_p.

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::One;

use super::{Algebraic, Number, Storage, Surd};
use crate::arithmetic::polynomial::{Polynomial, irreducible_factors, isolate_roots};
use crate::arithmetic::prime::Prime;
use crate::error::{Error, Result, excerpt};

/// The distinct roots in Q_p.
fn roots_of(polynomial: &Polynomial, prime: &Prime) -> Result<Vec<Number>> {
    if polynomial.degree() == 0 {
        return Err(Error::Unsupported("root needs a polynomial in x of degree 1 or more, as in root(x^3-2)"));
    }
    Ok(irreducible_factors(polynomial).into_iter().flat_map(|factor| roots_of_factor(factor, prime)).collect())
}

/// The same, in the order in which `root(f)` lists them.
pub(super) fn sorted_roots(polynomial: &Polynomial, prime: &Prime) -> Result<Vec<Number>> {
    Ok(with_selectors(&roots_of(polynomial, prime)?).into_iter().map(|(_, root)| root.clone()).collect())
}

/// The root that is p-adically nearest to `near`, or else the only root.
pub(super) fn choose_root(polynomial: &Polynomial, near: Option<&Number>, prime: &Prime) -> Result<Number> {
    let roots = roots_of(polynomial, prime)?;
    let opposite = near.map(Number::neg).transpose()?;
    let closeness = |root: &Number| match &opposite {
        Some(opposite) => Ok(root.add(opposite)?.valuation().unwrap_or(i64::MAX)),
        None => Ok(0),
    };
    let closeness = roots.iter().map(closeness).collect::<Result<Vec<_>>>()?;
    let best = closeness.iter().max();
    let mut nearest = roots.iter().zip(&closeness).filter(|(_, closeness)| Some(*closeness) == best);
    match (nearest.next(), nearest.next()) {
        (Some((root, _)), None) => Ok(root.clone()),
        (None, _) => Err(Error::NoRoot {
            what: excerpt(polynomial),
            p: prime.get(),
            reason: format!("none of its irreducible factors has a zero modulo every power of {prime}"),
        }),
        _ => Err(Error::AmbiguousRoot {
            polynomial: excerpt(polynomial),
            p: prime.get(),
            tie: if near.is_some() { ", and no single one is nearest to a" } else { "" },
            choices: with_selectors(&roots).iter().map(|(selector, _)| selector.to_string()).collect(),
        }),
    }
}

/// The roots in Q_p of an irreducible polynomial.
fn roots_of_factor(factor: Polynomial, prime: &Prime) -> Vec<Number> {
    let [c, b, a] = [0, 1, 2].map(|power| factor.coefficient(power));
    let roots = match factor.degree() {
        1 => vec![Storage::Surd(Surd::rational(-c, b).into())],
        2 => {
            let root = Surd::rational(&b * &b - &a * c * 4, BigInt::one()).sqrt(prime).into_iter();
            let both = root.flat_map(|root| [(root.b.clone(), root.d.clone()), (-root.b, root.d)]);
            both.map(|(sign, d)| Storage::Surd(Surd::new(-&b, sign, &a * 2, d).into())).collect()
        }
        _ => {
            let discs = isolate_roots(&factor, prime).into_iter();
            discs.map(|disc| Storage::Algebraic(Algebraic::new(factor.clone(), disc, prime).into())).collect()
        }
    };
    roots.into_iter().map(|storage| Number { prime: prime.clone(), storage }).collect()
}

/// Distinct roots, each after a short truncation that tells it apart, in the order of those.
fn with_selectors(roots: &[Number]) -> Vec<(BigRational, &Number)> {
    let mut precision = 1;
    loop {
        let mut pairs: Vec<_> = roots.iter().map(|root| (root.truncate(precision), root)).collect();
        pairs.sort_by(|left, right| left.0.cmp(&right.0));
        if pairs.is_sorted_by(|left, right| left.0 < right.0) {
            return pairs;
        }
        precision += 1 + precision / 4;
    }
}
