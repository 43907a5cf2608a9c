//! A proposition as text, JSON and LaTeX.

pub mod formula;
mod latex;
mod tex;

use std::fmt;

use padic_cf_core::syntax::Relation;
use serde_json::{Map, Value, json};

use super::check::valuations::Valuation;
use super::check::{Part, Step};
use super::limits::{COUNTEREXAMPLE_EXPONENT, COUNTEREXAMPLE_PRIME, COUNTEREXAMPLE_SIZES};
use super::polynomial::EXPONENT;
use super::{Case, Proposition};

/// Cases with the same quotients, and their proofs.
struct Group<'a> {
    cases: &'a [Case],
    proofs: &'a [Vec<Part>],
}

impl Group<'_> {
    /// A period converges exactly if one of its quotients has negative valuation, that is, if some step gains a digit.
    /// `None` unless the same is proved of all the members.
    fn converges(&self) -> Option<bool> {
        let gains = |part: &Part| {
            let gains =
                |step: &Step| part.region.compare_valuations(step.gain, Relation::Greater, Valuation::ZERO).ok();
            part.steps[part.returns_to..].iter().map(gains).collect::<Vec<_>>()
        };
        let parts: Vec<_> = self.proofs.iter().flatten().map(gains).collect();
        if parts.iter().all(|steps| steps.contains(&Some(true))) {
            Some(true)
        } else {
            parts.iter().flatten().all(|&gains| gains == Some(false)).then_some(false)
        }
    }

    fn warning(&self) -> &'static str {
        match self.converges() {
            Some(true) => "",
            Some(false) => ", which does not converge",
            None => ", which need not converge",
        }
    }
}

impl Proposition {
    fn groups(&self) -> Vec<Group<'_>> {
        let mut rest = &self.proofs[..];
        let groups = self.cases.chunk_by(|a, b| (a.preperiod, &a.quotients) == (b.preperiod, &b.quotients));
        groups
            .map(|cases| Group { cases, proofs: rest.split_off(..cases.len()).expect("a case has a proof") })
            .collect()
    }

    /// The bounds of the search for a counterexample, as conditions.
    fn searched(&self) -> Vec<String> {
        let names = &self.problem.names;
        let mut bounds = vec![self.prime.map_or(format!("p <= {COUNTEREXAMPLE_PRIME}"), |p| format!("p == {p}"))];
        bounds.extend(names.has_exponent().then(|| format!("{} <= {COUNTEREXAMPLE_EXPONENT}", names.name(EXPONENT))));
        let size = || COUNTEREXAMPLE_SIZES[names.parameters().count() - 1];
        bounds.extend(names.parameters().map(|x| format!("abs({}) <= {}", names.name(x), size())));
        bounds
    }

    /// The keys `family`, `algorithm`, `cases` and `open`. With a claim, also `counterexample`, and in `searched` the
    /// conditions on the members that were tried for one.
    pub fn to_json(&self) -> Value {
        let cases = self.groups().into_iter().flat_map(|group| {
            let converges = group.converges();
            group.cases.iter().map(move |Case { conditions, preperiod, quotients }| {
                json!({ "conditions": conditions, "preperiod": preperiod, "quotients": quotients, "converges": converges })
            })
        });
        let open = self.open.iter().map(|open| json!({ "conditions": open.conditions, "reason": open.reason }));
        let mut object = json!({
            "family": self.problem.family.formula(),
            "algorithm": self.problem.algorithm.name(),
            "cases": Vec::from_iter(cases),
            "open": Vec::from_iter(open),
        });
        if self.counterexample.is_some() {
            let entry = |(name, value): (&str, i128)| (name.to_owned(), json!(value));
            object["counterexample"] =
                json!(self.counterexample().map(|values| Map::from_iter(values.into_iter().map(entry))));
            object["searched"] = json!(self.searched());
        }
        object
    }
}

impl fmt::Display for Proposition {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "{} under {}, wherever it is irrational and in Q_p",
            self.problem.family.formula(),
            self.problem.algorithm
        )?;
        write!(f, "{}", if self.prime.is_none() { " for an odd p" } else { "" })?;
        let list = |f: &mut fmt::Formatter<'_>, word: &str, alternatives: Vec<&Vec<String>>| {
            alternatives.iter().enumerate().try_for_each(|(index, conditions)| {
                write!(f, "\n{:>1$} for {2}", if index == 0 { word } else { "and" }, word.len(), conditions.join(", "))
            })
        };
        for group in self.groups() {
            list(f, "proved", group.cases.iter().map(|case| &case.conditions).collect())?;
            let (head, period) = group.cases[0].quotients.split_at(group.cases[0].preperiod);
            write!(f, ":\n  [{}({})*]", head.iter().map(|b| format!("{b}, ")).collect::<String>(), period.join(", "))?;
            write!(f, "{}", group.warning())?;
        }
        for open in self.open.chunk_by(|a, b| a.reason == b.reason) {
            list(f, "open", open.iter().map(|open| &open.conditions).collect())?;
            write!(f, ":\n  {}", open[0].reason)?;
        }
        if self.open.is_empty() {
            write!(f, "\n{}", if self.cases.is_empty() { "the family has no member" } else { "nothing is left open" })?;
        }
        match self.counterexample() {
            Some(values) => {
                let values: Vec<_> = values.iter().map(|(name, value)| format!("{name} = {value}")).collect();
                write!(f, "\nthe claim is false at {}", values.join(", "))
            }
            None if self.counterexample.is_some() && !self.open.is_empty() => {
                write!(f, "\nno counterexample was found with {}", self.searched().join(", "))
            }
            None => Ok(()),
        }
    }
}
