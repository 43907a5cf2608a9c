//! The numbers of an experiment.
//!
//! A *point* is one listed number, or one value for each variable of a formula. An *input* is a point, or with
//! `all_roots` one of a fixed number of places for its roots.

use padic_cf_core::{BigInt, Expression, Family, Number, Prime, Result};

use super::integers::Integers;

#[derive(Clone, Debug)]
pub(crate) struct Listed {
    /// As written, less its spaces.
    pub text: String,
    pub(super) expression: Expression,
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
    most_roots: usize,
    has_discs: bool,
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
        let (most_roots, has_discs) = match &source {
            Source::Numbers(numbers) => (
                numbers.iter().map(|number| number.expression.most_roots()).max().unwrap_or(1),
                numbers.iter().any(|number| number.expression.has_disc()),
            ),
            _ => (family.most_roots(), family.has_disc()),
        };
        Ok(Self {
            source,
            family,
            variables,
            places: has_all_roots.then_some(most_roots as u64),
            most_roots,
            has_discs,
        })
    }

    /// The degrees that its numbers may have.
    pub fn degrees(&self) -> std::ops::RangeInclusive<usize> {
        match self.source {
            Source::Radicands { .. } => 2..=2,
            Source::Fractions => 1..=1,
            _ => 1..=self.most_roots,
        }
    }

    /// Whether the digits of some number may run out.
    pub fn has_discs(&self) -> bool {
        self.has_discs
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
