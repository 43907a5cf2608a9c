//! What the user asks about: a family with its variables, and an algorithm.

use padic_cf_core::syntax::{self, Function, Tree};
use padic_cf_core::{Algorithm, ContinuedFraction, Family};

use super::check::choice::Choices;
use super::check::region::Region;
use super::limits::{MAX_LENGTH, MAX_PARAMETERS};
use super::polynomial::{EXPONENT, PRIME};
use super::{Error, Result};

/// The name of each variable, with its place in a monomial. The first is p, and then comes j if there is one.
#[derive(Clone, Debug)]
pub struct Names(Vec<(String, usize)>);

impl Names {
    fn of(family: &str) -> Result<Self> {
        let written = syntax::variables_in(family);
        // `expand` reads I as √−1, and the conditions need the two functions.
        if let Some(name) = written.iter().find(|name| ["I", "abs", "mod"].contains(&name.as_str())) {
            return Err(Error::Refused(format!(
                "`{name}` cannot stand in a family for prove; name a variable k, and write sqrt(-1) for I"
            )));
        }
        let names: Vec<_> = written.iter().map(String::as_str).chain(["p"]).collect();
        let tree = syntax::parse_number(family, &names)?;
        let is_exponent = |index: &usize| {
            let has_it = |exponent: &Tree| exponent.any(|node| *node == Tree::Variable(*index));
            tree.any(|node| matches!(node, Tree::Power(_, exponent) if has_it(exponent)))
        };
        let (exponents, parameters): (Vec<_>, Vec<_>) = (0..written.len()).partition(is_exponent);
        if let [first, second, ..] = exponents[..] {
            let (first, second) = (names[first], names[second]);
            return Err(Error::Refused(format!(
                "only one variable may stand in exponents, and here `{first}` and `{second}` do; give one a value"
            )));
        }
        if parameters.len() > MAX_PARAMETERS {
            return Err(Error::Refused(format!(
                "a family may have {MAX_PARAMETERS} variables apart from p and its exponent; give the others a value"
            )));
        }
        let places = exponents.into_iter().zip([EXPONENT]).chain(parameters.into_iter().zip(EXPONENT + 1..));
        Ok(Self(
            [(written.len(), PRIME)].into_iter().chain(places).map(|(i, place)| (names[i].into(), place)).collect(),
        ))
    }

    pub fn name(&self, place: usize) -> &str {
        self.0.iter().find(|entry| entry.1 == place).map_or("", |entry| &entry.0)
    }

    pub fn places(&self) -> impl DoubleEndedIterator<Item = usize> + Clone {
        self.0.iter().map(|entry| entry.1)
    }

    pub fn parameters(&self) -> impl Iterator<Item = usize> + Clone {
        self.places().filter(|&place| place > EXPONENT)
    }

    pub fn has_exponent(&self) -> bool {
        self.places().any(|place| place == EXPONENT)
    }

    fn all(&self) -> Vec<&str> {
        self.0.iter().map(|entry| entry.0.as_str()).collect()
    }

    fn with_places(&self, tree: &Tree) -> Tree {
        tree.substitute(|&index| Tree::Variable(self.0[index].1))
    }

    /// Reads a formula that may have a root.
    pub fn parse_number(&self, text: &str) -> padic_cf_core::Result<Tree> {
        Ok(self.with_places(&syntax::parse_number(text, &self.all())?))
    }

    /// Reads a condition or a quotient. The variables of the tree are places in a monomial.
    pub fn parse(&self, text: &str) -> padic_cf_core::Result<Tree> {
        Ok(self.with_places(&syntax::parse_formula(text, &self.all())?))
    }
}

/// An eventually periodic sequence.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Form<T> {
    pub quotients: Vec<T>,
    /// Less than the number of quotients.
    pub preperiod: usize,
}

impl<T> Form<T> {
    pub fn period(&self) -> usize {
        self.quotients.len() - self.preperiod
    }

    pub fn at(&self, n: usize) -> &T {
        &self.quotients[if n < self.preperiod { n } else { self.preperiod + (n - self.preperiod) % self.period() }]
    }

    pub fn try_map<U, E>(&self, image: impl FnMut(&T) -> std::result::Result<U, E>) -> std::result::Result<Form<U>, E> {
        let quotients = self.quotients.iter().map(image).collect::<std::result::Result<_, E>>()?;
        Ok(Form { quotients, preperiod: self.preperiod })
    }
}

impl<T: PartialEq> Form<T> {
    /// The same sequence, with the least pre-period and period.
    pub fn shortest(mut self) -> Self {
        let repeats = |k: &usize| (self.preperiod..self.quotients.len()).all(|n| self.at(n) == self.at(n + k));
        let period = (1..self.period()).find(repeats).unwrap_or(self.period());
        while self.preperiod > 0 && self.quotients[self.preperiod - 1] == self.quotients[self.preperiod - 1 + period] {
            self.preperiod -= 1;
        }
        self.quotients.truncate(self.preperiod + period);
        self
    }
}

#[derive(Clone, Debug)]
pub struct Problem {
    pub names: Names,
    /// The family, as the checker reads it.
    pub tree: Tree,
    /// The same, as `expand` reads it. It takes the values of all variables but p, in the order of `names`.
    pub family: Family,
    pub algorithm: Algorithm,
    pub choices: Choices,
}

impl Problem {
    pub fn new(family: &str, algorithm: &Algorithm) -> Result<Self> {
        let (names, choices) = (Names::of(family)?, Choices::of(algorithm)?);
        let tree = names.parse_number(family)?;
        let family = Family::parse(family, &names.all()[1..])?;
        Ok(Self { names, tree, family, algorithm: algorithm.clone(), choices })
    }

    /// The quotients of a claim, in the plain syntax of a case.
    pub fn read_claim(&self, claim: &str) -> Result<Form<String>> {
        let (head, period) = ContinuedFraction::quotient_texts(claim)?;
        if period.is_empty() {
            return Err(Error::Refused("the claim has no period; mark it as in [k, (2*k/p^j, 2*k)*]".into()));
        }
        if head.len() + period.len() > MAX_LENGTH {
            return Err(Error::Refused(format!("the claim is past the limit of {MAX_LENGTH} quotients")));
        }
        Form { preperiod: head.len(), quotients: [head, period].concat() }.try_map(|text| {
            let refusal = |problem: &dyn std::fmt::Display| {
                let start: String = text.chars().take(60).collect();
                Error::Refused(format!("in the claim's quotient `{start}`: {problem}"))
            };
            let tree = self.names.parse(text).map_err(|error| refusal(&error))?;
            let is_foreign = |node: &Tree| match node {
                Tree::Call(function, _) => !matches!(function, Function::Abs | Function::Mod),
                _ => matches!(node, Tree::Compare(..) | Tree::And(_) | Tree::Or(_) | Tree::Not(_) | Tree::If(_)),
            };
            let is_too_long =
                |node: &Tree| matches!(node, Tree::Constant(_)) && Region::new(&[]).polynomial(node).is_err();
            if tree.any(is_too_long) {
                return Err(refusal(&"an integer is too long; use one of at most 6000 digits"));
            }
            if tree.any(is_foreign) {
                return Err(refusal(&"use only integers, the family's variables, + - * / ^, abs(x) and mod(x, n)"));
            }
            Ok(tree
                .substitute(|&place| Tree::Variable(self.names.name(place)))
                .to_string()
                .replace(" + ", "+")
                .replace(" - ", "-"))
        })
    }
}
