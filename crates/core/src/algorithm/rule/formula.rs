//! A rule written as a formula, such as `t + round(m - t)`.

use std::fmt;
use std::sync::Arc;

use num_rational::BigRational;

use super::program::Program;
use crate::algorithm::floor::{Floor, Needs, Shift};
use crate::error::{Error, Result, excerpt};
use crate::limits::MAX_RULE_CHARACTERS;
use crate::syntax::{self, Function, Grammar, NOT_A_NAME, Parsed, Tree};

/// What a name in a rule stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Quantity {
    /// p.
    Prime,
    /// v(α).
    Valuation,
    /// m, the mean of α's conjugates.
    Mean,
    /// A built-in floor function of α.
    Floor(Floor),
}

impl Quantity {
    /// Every one, with the prime first.
    fn all() -> impl Iterator<Item = (&'static str, Self)> {
        let floors = Floor::CATALOGUE.iter().map(|entry| (entry.0, Self::Floor(entry.1)));
        [("p", Self::Prime), ("v", Self::Valuation), ("m", Self::Mean)].into_iter().chain(floors)
    }
}

impl fmt::Display for Quantity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(Self::all().find(|entry| entry.1 == *self).map_or("rule", |entry| entry.0))
    }
}

/// One formula of a rule. `docs/rules.md` describes the language.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Formula {
    tree: Tree<Quantity>,
    program: Arc<Program>,
    /// The text on one line, in lower case and with single spaces.
    pub(crate) text: String,
    pub(crate) needs: Needs,
    pub(crate) aims_at_value: bool,
}

impl Formula {
    /// Reads a formula as it was typed.
    pub fn parse(text: &str) -> Result<Self> {
        let text = tidied(text)?;
        let tree = read(&text, &[])?.substitute(|&index| quantity(index));
        let needs = tree.nodes().map(|node| match node {
            Tree::Variable(Quantity::Mean) | Tree::Call(Function::Norm, _) => Needs::Trace,
            Tree::Variable(Quantity::Floor(floor)) => floor.needs(),
            _ => Needs::Digits,
        });
        let needs = needs.max().unwrap_or(Needs::Digits);
        let aims_at_value = tree
            .any(|node| matches!(node, Tree::Variable(Quantity::Floor(floor)) if floor.shift == Shift::NearestToValue));
        Ok(Self {
            program: Program::compile(&tree).into(),
            tree,
            text: text.replace('\n', " ").to_lowercase(),
            needs,
            aims_at_value,
        })
    }

    /// What it says.
    pub fn tree(&self) -> &Tree<Quantity> {
        &self.tree
    }

    pub(crate) fn program(&self) -> &Arc<Program> {
        &self.program
    }

    /// The floor function that it is, if it merely names one.
    pub fn floor(&self) -> Option<Floor> {
        if let Tree::Variable(Quantity::Floor(floor)) = self.tree { Some(floor) } else { None }
    }

    /// The formulas of a rule with values in place of its parameters, each of which it must use.
    ///
    /// ```
    /// use padic_cf_core::{BigRational, Formula};
    /// let half = BigRational::new(1.into(), 2.into());
    /// assert_eq!(Formula::bind(&["s; t + round(m/c - c^2)"], &[("c", half)])?, ["s", "t + round(m/(1/2) - (1/2)^2)"]);
    /// # Ok::<(), padic_cf_core::Error>(())
    /// ```
    pub fn bind(formulas: &[&str], parameters: &[(&str, BigRational)]) -> Result<Vec<String>> {
        let names: Vec<_> = parameters.iter().map(|parameter| parameter.0).collect();
        let refusal = |name: &str, problem| Err(Error::BadParameter { name: excerpt(name), problem });
        for (index, name) in names.iter().enumerate() {
            let lower = name.to_lowercase();
            if !syntax::is_name(name) {
                return refusal(name, NOT_A_NAME);
            } else if syntax::is_word_of_formulas(&lower) || Quantity::all().any(|entry| entry.0 == lower) {
                return refusal(name, "that name has a meaning of its own in a rule; choose another, such as c");
            } else if names[..index].contains(name) {
                return refusal(name, "it is given twice; keep one");
            }
        }
        let texts = formulas.iter().flat_map(|text| text.split(';')).filter(|text| !text.trim().is_empty());
        let trees = texts.map(|text| read(&tidied(text)?, &names)).collect::<Result<Vec<_>>>()?;
        let is_used = |index: &usize| trees.iter().any(|tree| tree.any(|node| *node == Tree::Variable(*index)));
        if let Some(unused) = (0..names.len()).find(|index| !is_used(index)) {
            return refusal(names[unused], "the rule does not use it; remove it");
        }
        let value = |&index: &usize| match parameters.get(index) {
            Some((_, value)) => Tree::rational(value),
            None => quantity(index - names.len()),
        };
        Ok(trees.iter().map(|tree| tree.substitute(value).to_string()).collect())
    }

    /// Whether results that a release up to 90d9f3c stored under this definition are those of another rule than the text says.
    ///
    /// Those read `v(x)` as a product, and likewise all that is now refused for having two readings.
    pub fn was_misread(definition: &str) -> bool {
        let is_read_alike = |text| {
            let has_valuation =
                |formula: Self| formula.tree.any(|node| matches!(node, Tree::Call(Function::Valuation, _)));
            Self::parse(text).map(has_valuation) == Ok(false)
        };
        definition.strip_prefix("rule:").is_some_and(|formulas| !formulas.split(';').all(is_read_alike))
    }
}

fn quantity(index: usize) -> Tree<Quantity> {
    Tree::Variable(Quantity::all().nth(index).expect("the parser was given these names").1)
}

/// The text with one space or one line break between words, and no closing semicolon.
fn tidied(text: &str) -> Result<String> {
    let lines =
        text.split(|c: char| c.is_whitespace() && (c.is_control() && c != '\t' || "\u{2028}\u{2029}".contains(c)));
    let lines = lines.map(|line| line.split_whitespace().collect::<Vec<_>>().join(" ")).filter(|line| !line.is_empty());
    let text = lines.collect::<Vec<_>>().join("\n").trim_end_matches([';', ' ', '\n']).to_owned();
    if text.chars().count() > MAX_RULE_CHARACTERS {
        return Err(Error::PastLimit { what: "a rule's formula", limit: format!("{MAX_RULE_CHARACTERS} characters") });
    }
    Ok(text)
}

/// The variables are the parameters, and then the quantities.
fn read(text: &str, parameters: &[&str]) -> Result<Tree> {
    let names: Vec<_> = parameters.iter().copied().chain(Quantity::all().map(|entry| entry.0 as &str)).collect();
    match syntax::parse(text, &names, Grammar::Rule { coefficients: parameters.len() + 1 }).and_then(Parsed::certain) {
        Err(Error::Syntax { column, problem }) => Err(Error::BadRule {
            formula: excerpt(text.replace('\n', " ")),
            problem: format!("at character {column}, {problem}"),
        }),
        tree => tree,
    }
}
