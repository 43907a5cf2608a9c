//! Guessing a closed form: the algorithm is run on polynomials, as if each variable were huge beside the next.

use std::collections::HashMap;

use num_integer::Integer;
use num_traits::{One, Signed, Zero};
use padic_cf_core::{BigInt, BigRational, Expansion, Floor, Number, Prime};

use super::Member;
use crate::closed_form::check::choice::Test;
use crate::closed_form::check::region::Region;
use crate::closed_form::check::valuations::Valuation;
use crate::closed_form::check::{Obstacle, Proved, Quadratic, State};
use crate::closed_form::limits::MAX_LENGTH;
use crate::closed_form::polynomial::{EXPONENT, INTEGERS, Monomial, ONE, POWER, PRIME, Polynomial, VARIABLES, ratio};
use crate::closed_form::problem::{Form, Problem};

const NO_ROOT: Obstacle =
    Obstacle::Beyond("the lowest term of the radicand is no square, so no polynomial gives the root's digits");
const ODD_POWER: Obstacle =
    Obstacle::Beyond("the radicand's lowest term has an odd power of p^j; write 2*j, and then 2*j-1, in place of j");
const NO_POLYNOMIAL: Obstacle = Obstacle::Beyond("a quotient seems to be no polynomial");
const NO_PERIOD: Obstacle = Obstacle::Beyond("no period was found within the limit on the length");
const NO_SHORT_PERIOD: Obstacle =
    Obstacle::Beyond("no period was found within the limit on the length, but `expand` can search further");

/// The most terms in a quotient, and in a state.
const MOST_TERMS: usize = 24;
const MOST_STATE_TERMS: usize = 60;
const MOST_STATE_BITS: u64 = 1000;

/// The expansion of a single number.
pub fn expansion(problem: &Problem, member: &Member) -> Proved<Form<Polynomial>> {
    let number = member.number(problem).ok_or(Obstacle::False)?;
    // The state can take some periods of the quotients to return.
    let expansion = Expansion::new(&number, &problem.algorithm, 3 * MAX_LENGTH as u64).map_err(|_| NO_SHORT_PERIOD)?;
    let lengths = expansion.outcome().lengths().filter(|(head, period)| head + period <= MAX_LENGTH as u64);
    let preperiod = lengths.ok_or(NO_SHORT_PERIOD)?.0 as usize;
    Ok(Form { quotients: expansion.terms().map(|term| term.quotient.into()).collect(), preperiod })
}

/// One way to take the variables of a region as huge.
pub struct Limit<'a> {
    problem: &'a Problem,
    region: &'a Region,
    /// The same, or with p as a variable although it has a value: then k/p can count as small.
    view: Region,
    /// The variables, from the largest.
    order: [usize; VARIABLES],
}

impl<'a> Limit<'a> {
    /// The parameters are first taken as small beside p, and then as large beside pʲ.
    pub fn all(problem: &'a Problem, region: &'a Region) -> Vec<Self> {
        let small: [usize; VARIABLES] = std::array::from_fn(|x| x);
        let large = std::array::from_fn(|x| (x + EXPONENT) % VARIABLES);
        let limit = |view: &Region, order| Self { problem, region, view: view.clone(), order };
        let has_integers = region.quadratic(&problem.tree).ok().flatten().is_some_and(|number| {
            INTEGERS
                .into_iter()
                .any(|x| [&number.state.P, &number.state.Q, &number.state.R].iter().any(|f| f.involves(x)))
        });
        let mut free = region.clone();
        free.high[PRIME] = None;
        match (has_integers, region.prime()) {
            (false, _) => vec![limit(region, small)],
            (true, None) => vec![limit(region, small), limit(region, large)],
            (true, Some(_)) => vec![limit(&free, small), limit(&free, large), limit(region, small)],
        }
    }

    fn number(&self) -> Proved<Quadratic> {
        self.view.quadratic(&self.problem.tree)?.ok_or(Obstacle::False)
    }

    /// The terms with the least power of pʲ, and among those of p.
    fn lowest(f: &Polynomial) -> Polynomial {
        let powers = |monomial: &Monomial| (monomial[POWER], monomial[PRIME]);
        let least = f.terms().next().map(|term| powers(term.0));
        f.terms().filter(|term| Some(powers(term.0)) == least).map(|(monomial, c)| (*monomial, c.clone())).collect()
    }

    fn valuation(&self, f: &Polynomial) -> Proved<Valuation> {
        self.view.asymptotic_valuation(f).ok_or(Obstacle::False)
    }

    fn ordered(&self, monomial: &Monomial) -> Monomial {
        self.order.map(|x| monomial[x])
    }

    fn largest<'f>(&self, f: &'f Polynomial) -> Option<(&'f Monomial, &'f BigRational)> {
        f.terms().max_by_key(|term| self.ordered(term.0))
    }

    /// The sign that the conditions prove, or else that of the largest term.
    fn sign(&self, f: &Polynomial) -> i8 {
        if let Ok(sign) = self.region.specialise(f).and_then(|f| self.region.sign(&f)) {
            return if sign == Polynomial::integer(1) { 1 } else { -1 };
        }
        let Some((monomial, c)) = self.largest(f) else { return 0 };
        let odd = (0..VARIABLES).filter(|&x| monomial[x] % 2 != 0);
        odd.map(|x| self.region.orientation(x).unwrap_or(1)).product::<i8>() * if c.is_positive() { 1 } else { -1 }
    }

    /// The leading digit of the root as written, times its power of p; and the root's lowest part, if that is rational.
    pub fn root(&self) -> Proved<(Polynomial, Option<Polynomial>)> {
        let (numerator, denominator) = self.number()?.radicand;
        let lowest = Self::lowest(&numerator).divide(&Self::lowest(&denominator)).ok_or(NO_ROOT)?;
        let (valuation, unit) = self.view.by_powers(&lowest).pop_first().ok_or(NO_ROOT)?;
        let is_even = valuation.per_j % 2 == 0 && valuation.constant % 2 == 0;
        let exact = lowest.sqrt();
        if exact.is_none() {
            // A split may yet set aside members that have no root, or another lowest term.
            let is_constant = unit.to_constant().is_some();
            is_constant
                .then(|| self.region.valuation(&self.region.specialise(&(numerator * denominator))?))
                .transpose()?;
            if !is_even {
                return Err(if valuation.per_j % 2 == 0 { NO_ROOT } else { ODD_POWER });
            }
        }
        let power = self.view.power(valuation.per_j / 2, valuation.constant / 2);
        let Some(p) = self.view.prime() else {
            let exact = exact.ok_or(NO_ROOT)?;
            let digit = self.nearest(&exact.divide(&power).ok_or(NO_ROOT)?, 1, None)?;
            let sign = Polynomial::integer(self.sign(&digit));
            return Ok((digit * power * &sign, Some(exact * sign)));
        };
        let unit = unit.to_constant().ok_or(NO_ROOT)?;
        let residue = (unit.numer() * unit.denom().extended_gcd(&p).x).mod_floor(&p);
        // A negative radicand is no rational square, so its root is the one with a positive leading digit.
        let root =
            Number::square_root(residue - &p, &Prime::new(p.try_into().map_err(|_| NO_ROOT)?).map_err(|_| NO_ROOT)?);
        let root = Polynomial::from(root.map_err(|_| NO_ROOT)?.truncate(1)) * &power;
        let agrees = |exact: &Polynomial| {
            self.view.asymptotic_valuation(&(exact - &root)) != self.view.asymptotic_valuation(&power)
        };
        let exact = exact.map(|exact| if agrees(&exact) { exact } else { -exact });
        Ok((root, exact))
    }

    /// The form, given the lowest part of the root.
    pub fn form(&self, root: Option<Polynomial>) -> Proved<Form<Polynomial>> {
        let (number, choices) = (self.number()?, &self.problem.choices);
        let leading = Self::lowest(&(number.multiplier * root.ok_or(NO_ROOT)?));
        let (mut state, mut seen, mut quotients) = (number.state, HashMap::new(), Vec::new());
        for n in 0..=MAX_LENGTH {
            let position = (n >= choices.opening_steps()).then(|| n % choices.cycle_length());
            if let Some(preperiod) = seen.insert((position, state.clone()), n) {
                return Ok(Form { quotients, preperiod }.shortest());
            }
            if state.Q.terms().len() > MOST_STATE_TERMS || state.Q.bits() > MOST_STATE_BITS || state.is_too_large() {
                break;
            }
            let b = self.quotient(&state, &leading, n)?;
            state = state.after(&b);
            quotients.push(b);
        }
        Err(NO_PERIOD)
    }

    /// The lowest part of α − b as a numerator and a denominator, and its valuation.
    fn remainder(
        &self,
        state: &State,
        leading: &Polynomial,
        b: &Polynomial,
    ) -> Proved<(Polynomial, Polynomial, Valuation)> {
        let next = state.after(b);
        let (numerator, denominator) = match Self::lowest(&next.P) == *leading {
            true => (Self::lowest(&next.Q), leading + leading),
            false => (Self::lowest(&(leading - &next.P)), Self::lowest(&state.Q)),
        };
        let valuation = self.valuation(&numerator)? - self.valuation(&denominator)?;
        Ok((numerator, denominator, valuation))
    }

    fn quotient(&self, state: &State, leading: &Polynomial, n: usize) -> Proved<Polynomial> {
        let valuation = |b: &Polynomial| Ok(self.remainder(state, leading, b)?.2);
        let (floor, _) = self.problem.choices.at(n).floor(&mut |test| {
            let (sign, relation) = match test {
                Test::Valuation(relation, constant) => {
                    let v = valuation(&Polynomial::default())?.to_polynomial();
                    (self.sign(&(v - Polynomial::from(constant.clone()))), relation)
                }
                Test::Mean(relation, constant) => {
                    (self.sign(&((&state.P - self.view.polynomial(constant)? * &state.Q) * &state.Q)), relation)
                }
            };
            Ok(relation.holds(sign.cmp(&0)))
        })?;
        let end = i32::from(matches!(floor, Floor::S | Floor::S_BAR));
        let mut digits = Polynomial::default();
        for count in 0.. {
            let (numerator, denominator, valuation) = self.remainder(state, leading, &digits)?;
            if valuation >= (Valuation { per_j: 0, constant: end }) {
                break;
            }
            digits = digits + numerator.divide(&denominator).filter(|_| count < MOST_TERMS).ok_or(NO_POLYNOMIAL)?;
        }
        let b = self.nearest(&digits, end, matches!(floor, Floor::S_BAR | Floor::T_BAR).then_some(state))?;
        let moves = floor == Floor::T_SIGN && valuation(&b)? > Valuation::ZERO;
        Ok(if moves { &b - Polynomial::integer(self.sign(&b)) } else { b })
    }

    /// The member of Z[1/p] that agrees with `digits` below p^end, and is nearest to the mean of a state or to zero.
    fn nearest(&self, digits: &Polynomial, end: i32, aim: Option<&State>) -> Proved<Polynomial> {
        let (width, zero, one) = (self.view.power(0, end), Polynomial::default(), Polynomial::integer(1));
        let (P, Q) = aim.map_or((&zero, &one), |state| (&state.P, &state.Q));
        // (m − digits)/width is `large` + `constant` + something that tends to zero.
        let (mut rest, divisor, mut large, mut constant) =
            (P - digits * Q, &width * Q, zero.clone(), BigRational::zero());
        let (top, leading) = self.largest(&divisor).ok_or(Obstacle::False)?;
        while let Some((monomial, c)) = self.largest(&rest).map(|(monomial, c)| (ratio(monomial, top), c / leading)) {
            if self.ordered(&monomial) < ONE {
                break;
            }
            if large.terms().len() > MOST_TERMS || INTEGERS.into_iter().any(|x| monomial[x] < 0) {
                return Err(NO_POLYNOMIAL);
            }
            rest = rest - divisor.times(&c, &monomial);
            match monomial == ONE {
                true => constant = c,
                false => large = large + Polynomial::term(c, monomial),
            }
        }
        let near = digits * self.view.power(0, -end) + large;
        let fraction = self.region.fractional_part(&self.region.specialise(&near)?)?;
        let halfway = constant + &fraction + BigRational::new(BigInt::one(), 2.into());
        let lean = if rest.is_zero() { self.sign(P) * self.sign(Q) } else { self.sign(&rest) * self.sign(Q) };
        let whole = if halfway.is_integer() && lean < 0 { halfway - BigInt::one() } else { halfway.floor() };
        Ok((near + Polynomial::from(whole - fraction)) * width)
    }
}
