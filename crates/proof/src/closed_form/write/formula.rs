//! Polynomials as text that the parser reads back.

use num_traits::{One, Signed};
use padic_cf_core::{BigInt, BigRational};

use crate::closed_form::polynomial::{EXPONENT, INTEGERS, Monomial, ONE, POWER, PRIME, Polynomial};
use crate::closed_form::problem::Names;

pub struct Speller<'a> {
    pub names: &'a Names,
    /// The variables that are written as abs(x).
    pub absolute: &'a [usize],
}

impl Speller<'_> {
    /// Term by term, from the largest, with a positive one first if there is one.
    pub fn sum(&self, f: &Polynomial) -> String {
        let mut terms: Vec<_> = f.terms().rev().collect();
        if let Some(first) = terms.iter().position(|term| term.1.is_positive()) {
            terms[..=first].rotate_right(1);
        }
        let signed = |(monomial, c): (&Monomial, &BigRational)| {
            format!("{}{}", if c.is_negative() { "-" } else { "+" }, self.fraction(&c.abs(), monomial, None, None))
        };
        let text: String = terms.into_iter().map(signed).collect();
        if text.is_empty() { "0".into() } else { text.trim_start_matches('+').into() }
    }

    /// With its content taken out, as in `2*(1-2*p^j)/p^j`.
    pub fn product(&self, f: &Polynomial) -> String {
        self.quotient(f, &Polynomial::integer(1))
    }

    /// f/g, for a g that is not zero.
    pub fn quotient(&self, f: &Polynomial, g: &Polynomial) -> String {
        let (f, g) = match (f.divide(g), g.divide(f)) {
            _ if f.is_zero() => return "0".into(),
            (Some(whole), _) => (whole, Polynomial::integer(1)),
            (_, Some(inverse)) => (Polynomial::integer(1), inverse),
            _ => (f.clone(), g.clone()),
        };
        let (f, g) = if g.terms().next_back().is_some_and(|term| term.1.is_negative()) { (-f, -g) } else { (f, g) };
        let (coefficient, monomial, below) = g.split_content();
        let f = f.over(&coefficient, &monomial);
        let (coefficient, monomial, above) = f.split_content();
        let is_negative = above.terms().all(|term| term.1.is_negative());
        if coefficient.is_one() && monomial == ONE && g.to_term().is_some() && !is_negative {
            return self.sum(&above);
        }
        let above = if is_negative { -above } else { above };
        let bracketed = |f: &Polynomial| f.to_constant().is_none().then(|| format!("({})", self.sum(f)));
        let text = self.fraction(&coefficient, &monomial, bracketed(&above), bracketed(&below));
        if is_negative { format!("-{text}") } else { text }
    }

    /// A positive term, with one more factor above and below.
    fn fraction(&self, c: &BigRational, monomial: &Monomial, above: Option<String>, below: Option<String>) -> String {
        let side = |integer: &BigInt, sign: i32, last: Option<String>| {
            let mut factors = Vec::from_iter((!integer.is_one()).then(|| integer.to_string()));
            for x in INTEGERS.filter(|&x| sign * monomial[x] > 0) {
                let name = self.names.name(x);
                let name = if self.absolute.contains(&x) { format!("abs({name})") } else { name.into() };
                factors.push(if sign * monomial[x] == 1 { name } else { format!("{name}^{}", sign * monomial[x]) });
            }
            let exponent = (sign * monomial[POWER], sign * monomial[PRIME]);
            factors.extend((exponent > (0, 0)).then(|| self.power(exponent.0, exponent.1)));
            factors.extend(last);
            factors
        };
        let (above, below) = (side(c.numer(), 1, above), side(c.denom(), -1, below));
        let numerator = if above.is_empty() { "1".into() } else { above.join("*") };
        match &below[..] {
            [] => numerator,
            [one] => format!("{numerator}/{one}"),
            several => format!("{numerator}/({})", several.join("*")),
        }
    }

    fn power(&self, per_j: i32, constant: i32) -> String {
        let exponent =
            self.sum(&(Polynomial::integer(per_j) * Polynomial::variable(EXPONENT) + Polynomial::integer(constant)));
        match (per_j, constant) {
            (0, 1) => "p".into(),
            (0, _) | (1, 0) => format!("p^{exponent}"),
            _ => format!("p^({exponent})"),
        }
    }
}
