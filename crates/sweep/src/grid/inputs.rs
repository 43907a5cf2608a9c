//! The numbers of an experiment.
//!
//! A *point* is one listed number, or one value for each variable of a formula. An *input* is a point, or with
//! `all_roots` one of a fixed number of places for its roots.

use num_traits::{One, ToPrimitive, Zero};
use padic_cf_core::{BigInt, Expression, Family, Number, Prime, Result};

use super::integers::Integers;
use super::squarefree::is_squarefree;

#[derive(Clone, Debug)]
pub(crate) struct Listed {
    /// As written, less its spaces.
    pub text: String,
    expression: Expression,
}

impl Listed {
    pub fn new(text: &str, expression: Expression) -> Self {
        // Spaces matter only between names, as in `x sqrt(2)`, and a wrapped line only with its backslash.
        let text = text
            .replace("\r\n", "\n")
            .split("\\\n")
            .map(|line| line.trim_start_matches([' ', '\t']))
            .collect::<String>();
        let compact = text.replace(char::is_whitespace, "");
        let is_same = compact.parse().as_ref() == Ok(&expression);
        Self { text: if is_same { compact } else { text.split_whitespace().collect::<Vec<_>>().join(" ") }, expression }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Variable {
    pub name: String,
    pub values: Integers,
}

/// The keys that gave the numbers.
#[derive(Clone, Debug)]
pub(crate) enum Source {
    Radicands {
        squarefree: bool,
    },
    /// Each numerator over each denominator, where that is in lowest terms. The denominator comes first.
    Fractions,
    Family,
    Numbers(Vec<Listed>),
}

#[derive(Clone, Debug)]
pub(crate) struct Inputs {
    pub source: Source,
    /// It is not used for listed numbers.
    pub family: Family,
    /// The last runs fastest.
    pub variables: Vec<Variable>,
    /// With `all_roots`, the places that each point has.
    pub places: Option<u64>,
}

#[derive(Clone, Copy)]
pub(crate) struct Point<'a> {
    pub index: u64,
    pub values: &'a [BigInt],
}

impl Inputs {
    pub fn new(source: Source, formula: &str, variables: Vec<Variable>, has_all_roots: bool) -> Result<Self> {
        let family =
            Family::parse(formula, &variables.iter().map(|variable| variable.name.as_str()).collect::<Vec<_>>())?;
        let most_roots = match &source {
            Source::Numbers(numbers) => numbers.iter().map(|number| number.expression.most_roots()).max().unwrap_or(1),
            _ => family.most_roots(),
        };
        Ok(Self { source, family, variables, places: has_all_roots.then_some(most_roots as u64) })
    }

    pub fn listed(&self) -> Option<&[Listed]> {
        if let Source::Numbers(numbers) = &self.source { Some(numbers) } else { None }
    }

    pub fn are_radicands(&self) -> bool {
        matches!(self.source, Source::Radicands { .. })
    }

    /// The variables that have columns in jobs.csv.
    pub fn shown_variables(&self) -> &[Variable] {
        if let Source::Family = self.source { &self.variables } else { &[] }
    }

    #[inline]
    pub fn per_point(&self) -> u64 {
        self.places.unwrap_or(1)
    }

    pub fn points(&self) -> u64 {
        let product =
            || self.variables.iter().fold(1u64, |product, variable| product.saturating_mul(variable.values.len()));
        self.listed().map_or_else(product, |numbers| numbers.len() as u64)
    }

    pub fn len(&self) -> u64 {
        self.points().saturating_mul(self.per_point())
    }

    pub fn values(&self, mut point: u64) -> Vec<BigInt> {
        let mut values = vec![BigInt::ZERO; self.variables.len()];
        for (value, Variable { values: set, .. }) in values.iter_mut().zip(&self.variables).rev() {
            (*value, point) = (set.get(point % set.len()), point / set.len());
        }
        values
    }

    /// The values of `count` points from `first` on, one point after another.
    pub fn fill_values(&self, first: u64, count: u64, values: &mut Vec<BigInt>) {
        values.resize(count as usize * self.variables.len(), BigInt::ZERO);
        let Some(fastest) = self.variables.last() else { return };
        let mut places = values.chunks_mut(self.variables.len());
        let (mut index, mut shared) = (first % fastest.values.len(), self.values(first));
        let words = fastest.values.in_words();
        for point in first..first + count {
            if index == fastest.values.len() {
                (index, shared) = (0, self.values(point));
            }
            let Some((last, others)) = places.next().and_then(<[_]>::split_last_mut) else { break };
            others
                .iter_mut()
                .zip(&shared)
                .filter(|(place, value)| place != value)
                .for_each(|(place, value)| place.clone_from(value));
            *last = match words {
                Some((from, step)) => (from + step * index as i64).into(),
                None => fastest.values.get(index),
            };
            index += 1;
        }
    }

    /// Passes on each job of a point for this prime, in the order of their places.
    #[inline]
    pub fn numbers(&self, Point { index, values }: Point, prime: &Prime, mut take: impl FnMut(Number)) -> Result<()> {
        match (&self.source, values) {
            (Source::Numbers(numbers), _) => {
                let expression = &numbers[index as usize].expression;
                let numbers = if self.places.is_some() {
                    expression.all_roots(prime)
                } else {
                    expression.to_number(prime).map(|n| vec![n])
                };
                return numbers
                    .map(|numbers| numbers.into_iter().for_each(take))
                    .or_else(|error| if error.is_outside_field() { Ok(()) } else { Err(error) });
            }
            (Source::Fractions, [denominator, numerator]) if !are_coprime(numerator, denominator) => return Ok(()),
            _ => {}
        }
        let is_kept = || {
            let size = || values[0].magnitude().to_u64().unwrap_or_default();
            !matches!(self.source, Source::Radicands { squarefree: true }) || is_squarefree(size())
        };
        if self.places.is_some() {
            self.family.all_roots(values, prime)?.into_iter().filter(|_| is_kept()).for_each(take);
        } else if let Some(number) = self.family.member(values, prime)?.filter(|_| is_kept()) {
            take(number);
        }
        Ok(())
    }

    /// Appends a point as `expand` takes it, or with `all_roots` one of its numbers.
    pub fn spell_into(&self, text: &mut String, point: Point, number: Option<&Number>, prime: &Prime) {
        match (number.filter(|_| self.places.is_some()), self.listed()) {
            (Some(root), _) => text.push_str(&format!("{root:#}")),
            (None, Some(numbers)) => text.push_str(&numbers[point.index as usize].text),
            (None, None) => self.family.spell_into(text, point.values, prime),
        }
    }

    pub fn spell(&self, point: Point, number: Option<&Number>, prime: &Prime) -> String {
        let mut text = String::new();
        self.spell_into(&mut text, point, number, prime);
        text
    }

    /// Why the first point is no job for a prime.
    pub fn why_no_job(&self, prime: &Prime) -> String {
        let value_at = |index: u64| match self.listed() {
            Some(numbers) => numbers[index as usize].expression.to_number(prime),
            None => self.family.evaluate(&self.values(index), prime),
        };
        // That a member is undefined says little about the others.
        let is_defined = |index: &u64| !matches!(value_at(*index), Err(padic_cf_core::Error::DivisionByZero));
        let index = (0..self.points().min(1000)).find(is_defined).unwrap_or(0);
        let (values, value) = (&self.values(index), value_at(index));
        let reason = match value {
            Err(error) => error.to_string(),
            Ok(number) if number.degree() == 1 => "it is rational, although the formula has a root".into(),
            Ok(_) => "it is filtered out".into(),
        };
        format!(
            "no number is a job; take {} with p = {prime}: {reason}",
            self.spell(Point { index, values }, None, prime)
        )
    }
}

#[inline]
fn are_coprime(a: &BigInt, b: &BigInt) -> bool {
    a.magnitude().to_u64().zip(b.to_u64()).map_or_else(|| are_coprime_long(a, b), |(a, b)| are_coprime_words(a, b))
}

/// Euclid's algorithm, which is far faster than the library's on long integers.
#[cold]
fn are_coprime_long(a: &BigInt, b: &BigInt) -> bool {
    let (mut a, mut b) = (a.magnitude().clone(), b.magnitude().clone());
    while !b.is_zero() {
        if let Some((a, b)) = a.to_u64().zip(b.to_u64()) {
            return are_coprime_words(a, b);
        }
        a %= &b;
        std::mem::swap(&mut a, &mut b);
    }
    a.is_one()
}

/// Stein's algorithm with one branch a round; the library's has three.
#[inline]
fn are_coprime_words(a: u64, b: u64) -> bool {
    if a == 0 || b == 0 || (a | b) & 1 == 0 {
        return a | b == 1;
    }
    let (mut a, mut b) = (a >> a.trailing_zeros(), b >> b.trailing_zeros());
    while a != b {
        (a, b) = (a.min(b), a.abs_diff(b) >> (a ^ b).trailing_zeros());
    }
    a == 1
}

#[test]
fn coprimality_is_that_of_the_gcd() {
    let integers =
        || (-20..40).flat_map(|n| [BigInt::from(n), BigInt::from(6).pow(30) * n, BigInt::from(6).pow(50) + n]);
    for (a, b) in integers().flat_map(|a| integers().map(move |b| (a.clone(), b))) {
        assert_eq!(are_coprime(&a, &b), num_integer::gcd(a.clone(), b.clone()).is_one(), "{a} {b}");
    }
}
