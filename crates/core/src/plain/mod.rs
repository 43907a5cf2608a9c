//! The plain path: the paper's definitions on exact rationals, with nothing done for speed.
//!
//! Every tuned kernel is tested against it, so it shares with them no code that chooses a quotient.

mod rule;
mod universal;

use std::collections::HashMap;

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Signed, Zero};

use self::universal::Universal;
use crate::algorithm::chooser::Chooser;
use crate::algorithm::floor::Floor;
use crate::algorithm::floor::{Reach, Shift};
use crate::algorithm::{Algorithm, Method};
use crate::arithmetic::integer::round_div;
use crate::arithmetic::prime::Prime;
use crate::error::{Error, Result};
use crate::fraction::outcome::{Outcome, Term};
use crate::number::Number;
use crate::number::{Algebraic, Radical};

/// Expands a number for up to `max_steps` steps, keeping every state in a table.
///
/// The terms are the whole of a finite expansion, the pre-period and one period of a periodic one, and
/// otherwise the first `max_steps`. Time and memory grow at least quadratically.
///
/// ```
/// use padic_cf_core::{Number, Outcome, Prime, plain};
/// let number = Number::parse("sqrt(19)", &Prime::new(5)?)?;
/// let (outcome, terms) = plain::expand(&number, &"alg5".parse()?, 100)?;
/// assert_eq!(outcome, Outcome::Periodic { preperiod: 1, period: 6 });
/// assert_eq!(terms[1].quotient.to_string(), "3/5");
/// # Ok::<(), padic_cf_core::Error>(())
/// ```
pub fn expand(number: &Number, algorithm: &Algorithm, max_steps: u64) -> Result<(Outcome, Vec<Term>)> {
    algorithm.check(number)?;
    if !matches!(algorithm.method, Method::Floors { .. }) {
        return expand_by_choices(number, algorithm, max_steps);
    }
    if !number.is_algebraic() {
        return Ok((Outcome::Undecided, expand_digits(number, algorithm, max_steps)));
    }
    let opens_apart = algorithm.opens_apart(number);
    let mut alpha = CompleteQuotient::new(number);
    let mut seen: HashMap<_, Vec<(u64, CompleteQuotient)>> = HashMap::new();
    let mut terms = Vec::new();
    let mut outcome = Outcome::Undecided;
    for n in 0..=max_steps {
        let position = (n > 0 || !opens_apart).then(|| algorithm.position(n));
        let namesakes = seen.entry((position, alpha.integers())).or_default();
        if let Some((first, _)) = namesakes.iter().find(|(_, earlier)| *earlier == alpha) {
            return Ok(least_lengths(terms, *first as usize));
        }
        namesakes.push((n, alpha.clone()));
        if algorithm.is_positive() && alpha.cannot_be_positive(n) {
            outcome = Outcome::Aperiodic;
        }
        if n == max_steps {
            break;
        }
        let (term, next) = alpha.step(algorithm, n, number.prime());
        terms.push(term);
        match next {
            Some(next) => alpha = next,
            None => return Ok((Outcome::Finite { length: n + 1 }, terms)),
        }
    }
    Ok((outcome, terms))
}

/// The same for a rule or for `universal`, with each complete quotient a [`Number`].
fn expand_by_choices(number: &Number, algorithm: &Algorithm, max_steps: u64) -> Result<(Outcome, Vec<Term>)> {
    let (mut alpha, mut terms) = (number.clone(), Vec::new());
    let mut universal = (algorithm.method == Method::Universal).then(|| Universal::new(number));
    let mut seen: HashMap<_, Vec<(u64, Number)>> = HashMap::new();
    for n in 0..=max_steps {
        let rest_of_state = match &mut universal {
            Some(universal) => universal.observe(&alpha),
            None => Some(BigInt::from(algorithm.position(n)).into()),
        };
        if let Some(key) = rest_of_state.zip(alpha.minimal_polynomial()) {
            let namesakes = seen.entry(key).or_default();
            if let Some((first, _)) = namesakes.iter().find(|(_, earlier)| *earlier == alpha) {
                return Ok(least_lengths(terms, *first as usize));
            }
            namesakes.push((n, alpha.clone()));
        }
        if n == max_steps {
            break;
        }
        // Code is its own definition. Of a formula, the rule's own evaluator only words the failure.
        let as_given = || Chooser::new(number, algorithm).expect("it is a rule").choose(&mut alpha.clone(), n);
        let choice = match (&mut universal, &algorithm.method) {
            (Some(universal), _) => universal.quotient(&alpha),
            (None, Method::Formulas(formulas)) => rule::quotient(&formulas.cycle[algorithm.position(n)], &alpha),
            (None, _) => match as_given() {
                Err(Error::OutOfDigits) => break,
                quotient => Ok(quotient?),
            },
        };
        let b = match choice {
            Ok(b) => b,
            Err(Stop::OutOfDigits) => break,
            Err(Stop::Failure) => {
                return as_given().and(Err(Error::Unsupported("the rule has no value on the plain path")));
            }
        };
        let rest = alpha.add(&Number::rational(-b.numer(), b.denom().clone(), number.prime())?)?;
        terms.push(b.into());
        match rest.valuation() {
            Some(_) => alpha = in_lowest_terms(rest.recip()?),
            None if !rest.is_algebraic() => break,
            None => return Ok((Outcome::Finite { length: n + 1 }, terms)),
        }
    }
    Ok((Outcome::Undecided, terms))
}

/// Arithmetic leaves a long number in any terms, and its length would then double at each step.
fn in_lowest_terms(number: Number) -> Number {
    let reduced = number.to_surd().map(|surd| Number::from_surd(surd.into_owned().reduced(), number.prime()));
    reduced.unwrap_or(number)
}

/// Why a rule, or `universal`, gives no quotient.
enum Stop {
    OutOfDigits,
    Failure,
}

/// The sum of the digits below p^end, with digits in 0..p.
fn known_digits(alpha: &Number, end: i64) -> std::result::Result<BigRational, Stop> {
    alpha.known_below().is_none_or(|known| end <= known).then(|| alpha.truncate(end)).ok_or(Stop::OutOfDigits)
}

/// The same with balanced digits, unless p = 2.
fn balanced_digits(alpha: &Number, end: i64) -> std::result::Result<BigRational, Stop> {
    let (sum, modulus) = (known_digits(alpha, end)?, alpha.prime().signed_power(end));
    Ok(if alpha.prime().get() != 2 && &sum + &sum > modulus { sum - modulus } else { sum })
}

/// The terms that a number's digits determine, up to `max_steps`.
fn expand_digits(number: &Number, algorithm: &Algorithm, max_steps: u64) -> Vec<Term> {
    let mut precision = number.known_below().unwrap_or(16);
    loop {
        let terms = shared_terms(number.truncate(precision), precision, algorithm, max_steps, number.prime());
        if number.known_below().is_some() || terms.len() as u64 > max_steps {
            return terms.into_iter().take(max_steps as usize).collect();
        }
        precision *= 2;
    }
}

/// The terms, up to index `last`, that all numbers congruent to `centre` modulo p^precision share.
fn shared_terms(
    mut centre: BigRational,
    mut precision: i64,
    algorithm: &Algorithm,
    last: u64,
    prime: &Prime,
) -> Vec<Term> {
    let mut terms = Vec::new();
    for n in 0..=last {
        let floor = |x: &BigRational| CompleteQuotient::Rational(x.clone()).floor(algorithm.floor_at(n), prime);
        // If the digit of p⁰ is unknown, a floor function that reads it tells 0 from 1.
        let t = CompleteQuotient::Rational(centre.clone()).floor(Floor::T, prime);
        if precision < 0 || (precision == 0 && floor(&t) != floor(&(&t + BigInt::one()))) {
            break;
        }
        let quotient = floor(&centre);
        let rest = &centre - &quotient;
        // Some member ends here, if the rest is zero as far as it is known.
        let Some(e) = prime.valuation(&rest).filter(|&e| e < precision) else {
            terms.push(quotient.into());
            break;
        };
        let exponent = if algorithm.has_numerators() { e } else { 0 };
        let numerator = prime.power(exponent as u64);
        (centre, precision) = (rest.recip() * &numerator, precision - 2 * e + exponent);
        terms.push(Term { quotient, numerator });
    }
    terms
}

/// The least lengths of the sequence that repeats `terms[start..]` for ever.
fn least_lengths(mut terms: Vec<Term>, mut start: usize) -> (Outcome, Vec<Term>) {
    let cycle = &terms[start..];
    let repeats_every = |k: &usize| (0..cycle.len()).all(|i| cycle[i] == cycle[(i + k) % cycle.len()]);
    let period = (1..cycle.len()).find(repeats_every).unwrap_or(cycle.len());
    while start > 0 && terms[start - 1] == terms[start - 1 + period] {
        start -= 1;
    }
    terms.truncate(start + period);
    (Outcome::Periodic { preperiod: start as u64, period: period as u64 }, terms)
}

/// The least integer with a property that all larger ones share, by bisection from a guess.
fn least_integer(guess: BigInt, holds: impl Fn(&BigInt) -> bool) -> BigInt {
    let mut width = BigInt::one();
    while holds(&(&guess - &width)) || !holds(&(&guess + &width)) {
        width *= 2;
    }
    let (mut low, mut high) = (&guess - &width, guess + width);
    while &low + 1 < high {
        let middle = (&low + &high) >> 1;
        *(if holds(&middle) { &mut high } else { &mut low }) = middle.clone();
    }
    high
}

/// αₙ.
#[derive(Clone, Debug)]
enum CompleteQuotient {
    Rational(BigRational),
    /// (P + √D)/Q.
    Quadratic {
        P: BigRational,
        Q: BigRational,
        root: Radical,
        /// The sign of √D as a real number.
        real_sign: i8,
    },
    Algebraic(Algebraic),
}

impl CompleteQuotient {
    fn new(number: &Number) -> Self {
        let Some(surd) = number.to_surd() else {
            let Some(root) = number.to_higher_root() else { unreachable!("digits are expanded apart") };
            return Self::Algebraic(Algebraic::clone(root));
        };
        let Some(root) = surd.radical(number.prime()) else {
            return Self::Rational(BigRational::new(surd.a.clone(), surd.c.clone()));
        };
        let over_b = |n: &BigInt| BigRational::new(n.clone(), surd.b.clone());
        Self::Quadratic {
            P: over_b(&surd.a),
            Q: over_b(&surd.c),
            root,
            real_sign: if surd.is_mirrored { -1 } else { 1 },
        }
    }

    /// bₙ, and αₙ₊₁ = 1/(αₙ − bₙ) unless the expansion ends. Schneider's has p^v(αₙ − bₙ) in place of 1.
    fn step(&mut self, algorithm: &Algorithm, n: u64, prime: &Prime) -> (Term, Option<Self>) {
        let quotient = self.floor(algorithm.floor_at(n), prime);
        let mut rest = self.minus(&quotient);
        if matches!(&rest, Self::Rational(x) if x.is_zero()) {
            return (quotient.into(), None);
        }
        let mut valuation = 0;
        while algorithm.has_numerators() && rest.digits_below(valuation + 1, prime).is_zero() {
            valuation += 1;
        }
        let numerator = prime.power(valuation as u64);
        let next = rest.divided_into(&numerator);
        (Term { quotient, numerator }, Some(next))
    }

    fn floor(&mut self, floor: Floor, prime: &Prime) -> BigRational {
        // s sums the digits below p¹, and t those below p⁰.
        let end = match floor.reach {
            Reach::Units => 1,
            Reach::Fraction => 0,
            Reach::UnitsIfIntegral => i64::from(self.digits_below(0, prime).is_zero()),
            Reach::UnitsIfSmall => {
                let (trace, degree) = self.mean_of_conjugates();
                i64::from(self.digits_below(0, prime).is_zero() && trace.abs() * 2 <= degree.abs())
            }
        };
        let spacing = prime.signed_power(end);
        let non_negative = self.digits_below(end, prime);
        let is_high = prime.get() != 2 && &non_negative * BigInt::from(2) > spacing;
        let sum = if is_high { &non_negative - &spacing } else { non_negative.clone() };
        let across = &sum - &spacing * sum.signum();
        let (trace, degree) = self.mean_of_conjugates();
        // (Tr/n − b)/spacing, as a numerator and a denominator.
        let offset =
            |b: &BigRational| (&trace * b.denom() - b.numer() * &degree, &degree * b.denom() * spacing.numer());
        match floor.shift {
            Shift::NonNegative => non_negative,
            Shift::Nearest => {
                let (numerator, denominator) = offset(&sum);
                &spacing * round_div(&numerator, &denominator) + sum
            }
            Shift::NearestToValue => {
                // The least b with α − b ≤ spacing/2.
                let (numerator, denominator) = offset(&sum);
                let is_enough =
                    |j: &BigInt| !self.is_above(&(&sum + &spacing * (BigRational::new(1.into(), 2.into()) + j)));
                &spacing * least_integer(round_div(&numerator, &denominator), is_enough) + &sum
            }
            Shift::Unit | Shift::NextDigitLessUnit => {
                let digit = (self.floor(Floor::S, prime) - &sum).to_integer();
                let u = if digit.abs() >= 2.into() { digit.signum() } else { -&digit };
                sum + if floor.shift == Shift::Unit { u } else { digit - u }
            }
            Shift::AcrossIfNearer => {
                let distance = |b| BigRational::from(offset(b)).abs();
                if distance(&across) < distance(&sum) { across } else { sum }
            }
            Shift::AcrossIfNextDigitZero if self.minus(&sum).digits_below(end + 1, prime).is_zero() => across,
            Shift::AcrossIfNextDigitZero | Shift::None => sum,
        }
    }

    /// The sum of the digits below p^end, with digits in 0..p.
    fn digits_below(&mut self, end: i64, prime: &Prime) -> BigRational {
        let approximation = match self {
            Self::Rational(x) => x.clone(),
            Self::Algebraic(root) => return root.truncate(end),
            Self::Quadratic { P, Q, root, .. } => {
                let digits = end + prime.valuation(Q).unwrap_or_default();
                (&*P + root.residue(digits.max(0) as u64)) / &*Q
            }
        };
        prime.truncate(approximation.numer(), approximation.denom(), end)
    }

    /// Whether the real part of α is above a bound.
    fn is_above(&self, bound: &BigRational) -> bool {
        let mean = BigRational::from(self.mean_of_conjugates());
        match self {
            Self::Quadratic { Q, root, real_sign, .. } if root.radicand.is_positive() => {
                // √D/Q > x exactly when the same holds for their squares, each with its sign.
                let x = bound - mean;
                (Q * Q.abs()).recip() * &root.radicand * BigInt::from(*real_sign) > &x * x.abs()
            }
            _ => mean > *bound,
        }
    }

    /// Tr(α)/deg(α), as a numerator and a denominator.
    fn mean_of_conjugates(&self) -> (BigInt, BigInt) {
        match self {
            Self::Rational(x) => x.clone().into_raw(),
            Self::Quadratic { P, Q, .. } => (P / Q).into_raw(),
            Self::Algebraic(root) => root.mean_of_conjugates(),
        }
    }

    fn minus(&self, b: &BigRational) -> Self {
        match self {
            Self::Rational(x) => Self::Rational(x - b),
            Self::Quadratic { P, Q, root, real_sign } => {
                Self::Quadratic { P: P - b * Q, Q: Q.clone(), root: root.clone(), real_sign: *real_sign }
            }
            Self::Algebraic(root) => Self::Algebraic(root.add(&-b)),
        }
    }

    /// numerator/α.
    fn divided_into(self, numerator: &BigInt) -> Self {
        match self {
            Self::Rational(x) => Self::Rational(x.recip() * numerator),
            Self::Quadratic { P, Q, root, real_sign } => {
                let Q = (-(&P * &P) + &root.radicand) / (Q * numerator);
                Self::Quadratic { P: -P, Q, root, real_sign }
            }
            Self::Algebraic(root) if numerator.is_one() => Self::Algebraic(root.recip()),
            Self::Algebraic(root) => Self::Algebraic(root.recip().mul(&numerator.clone().into())),
        }
    }

    /// Whether a quadratic αₙ has no real conjugate that a tail of positive terms could converge to.
    fn cannot_be_positive(&self, n: u64) -> bool {
        let Self::Quadratic { P, Q, root, .. } = self else { return false };
        let both_negative = || (P / Q).is_negative() && P * P > root.radicand.clone().into();
        root.radicand.is_negative() || (n > 0 && both_negative())
    }

    /// The integers that fix α up to conjugation.
    fn integers(&self) -> Vec<BigInt> {
        match self {
            Self::Rational(x) => vec![x.numer().clone(), x.denom().clone()],
            Self::Quadratic { P, Q, .. } => [P.numer(), P.denom(), Q.numer(), Q.denom()].map(BigInt::clone).into(),
            Self::Algebraic(root) => root.polynomial.coefficients().to_vec(),
        }
    }
}

/// Equality within one expansion, where D does not change.
impl PartialEq for CompleteQuotient {
    fn eq(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Algebraic(left), Self::Algebraic(right)) => left == right,
            _ => self.integers() == other.integers(),
        }
    }
}
