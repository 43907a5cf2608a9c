//! An experiment in normal form: defaults filled in, with no trace of spelling, comments or the order of keys.

use std::fmt;

use num_traits::ToPrimitive;
use padic_cf_core::{BigInt, Formula};
use serde_json::{Value, json};

use super::column::default_label;
use super::node::Node;
use super::{Column, Experiment, WriteJobs, read};
use crate::error::{Error, Result, excerpt};
use crate::grid::{Integers, Source};

/// Many JSON readers round integers past 2⁵³, so those become strings.
fn integer(n: impl Into<BigInt>) -> Value {
    let n = n.into();
    n.to_i64().filter(|_| n.bits() <= 53).map_or_else(|| n.to_string().into(), Value::from)
}

fn integers(set: &Integers) -> Value {
    let range = |from: &BigInt, step: &BigInt, length: BigInt| json!({ "from": integer(from.clone()), "to": integer(from + step * (length - 1u8)), "step": integer(step.clone()) });
    match set {
        Integers::List(list) => list.iter().cloned().map(integer).collect(),
        Integers::Range { from, step, length } => range(from, step, (*length).into()),
        Integers::Sample { from, step, population, size, seed } => {
            let mut value = range(from, step, population.clone());
            (value["sample"], value["seed"]) = (integer(*size), integer(*seed));
            value
        }
    }
}

fn column(column: &Column) -> Value {
    let Column { label, stem, parameters, template, latex_label, odd_primes_only, algorithm, caps, rules, misread: _ } =
        column;
    let cap = |&(bound, steps): &(Option<u64>, u64)| match bound {
        Some(bound) => json!({ "primes_to": integer(bound), "steps": steps }),
        None => json!({ "steps": steps }),
    };
    let max_steps =
        if let [(None, steps)] = caps.0[..] { steps.into() } else { caps.0.iter().map(cap).collect::<Value>() };
    let mut value = json!({ "name": algorithm.name(), "max_steps": max_steps });
    if algorithm.is_code() {
        value["functions"] = algorithm.cycle_length().into();
    }
    if !parameters.is_empty() {
        let values: Value = parameters.iter().map(|(name, value)| (name.clone(), value.to_string())).collect();
        value = json!({ "label": stem, "rule": template, "parameters": values, "max_steps": max_steps });
    } else if *label != default_label(algorithm) {
        value["label"] = label.as_str().into();
    }
    latex_label.iter().for_each(|label| value["latex_label"] = label.as_str().into());
    if *odd_primes_only {
        value["odd_primes_only"] = true.into();
    }
    rules.keys().for_each(|key| value[key] = true.into());
    value
}

impl Experiment {
    /// The keys of an experiment file that reads back as this experiment.
    pub(crate) fn resolved(&self) -> Value {
        let mut value = self.title.as_ref().map_or(json!({}), |title| json!({ "title": title }));
        self.latex_title.iter().for_each(|title| value["latex_title"] = title.as_str().into());
        value["primes"] = integers(&self.prime_set);
        let variables = &self.inputs.variables;
        let set = |index: usize| integers(&variables[index].values);
        match &self.inputs.source {
            Source::Numbers(numbers) => value["numbers"] = numbers.iter().map(|number| number.text.as_str()).collect(),
            Source::Fractions => (value["numerators"], value["denominators"]) = (set(1), set(0)),
            Source::Radicands { squarefree } => {
                value["radicands"] = set(0);
                if *squarefree {
                    value["radicands"]["squarefree"] = true.into();
                }
            }
            Source::Family => {
                value["family"] = self.inputs.family.formula().into();
                value["variables"] =
                    variables.iter().map(|variable| (variable.name.clone(), integers(&variable.values))).collect();
            }
        }
        if self.inputs.places.is_some() {
            value["all_roots"] = true.into();
        }
        value["write_jobs"] = match self.write_jobs {
            WriteJobs::Undecided => "undecided".into(),
            choice => (choice == WriteJobs::All).into(),
        };
        value["measures"] = self.measures.chosen.iter().map(|measure| measure.key()).collect();
        if self.measures.uses_accuracy_step() {
            value["accuracy_step"] = self.measures.accuracy_step.into();
        }
        value["algorithms"] = self.columns.iter().map(column).collect();
        value
    }

    /// The resolved keys that decide which jobs there are and what they yield, on one line.
    pub(crate) fn work(&self) -> String {
        let mut bare = Self { title: None, latex_title: None, write_jobs: WriteJobs::All, ..self.clone() };
        for column in &mut bare.columns {
            (column.label, column.latex_label, column.parameters) =
                (default_label(&column.algorithm), None, Vec::new());
        }
        bare.resolved().to_string()
    }

    /// Drops, and names, the algorithms that `"all"` has gained since an earlier version recorded this experiment.
    pub(crate) fn narrow_to(&mut self, recorded: &Value) -> Vec<String> {
        let names: Vec<_> =
            recorded["algorithms"].as_array().into_iter().flatten().map(|entry| &entry["name"]).collect();
        let is_new = |column: &mut Column| self.is_all && !names.iter().any(|name| *name == column.algorithm.name());
        self.columns.extract_if(.., is_new).map(|column| column.label).collect()
    }

    /// In the first revision a rule may have been misread, and may no longer parse. Its column opens as code that is absent.
    pub(crate) fn from_resolved(resolved: &Value, revision: u32, name: &str) -> Result<Self> {
        let (mut resolved, mut misread) = (resolved.clone(), Vec::new());
        let entries = resolved.get_mut("algorithms").and_then(Value::as_array_mut).filter(|_| revision == 1);
        for (index, entry) in entries.into_iter().flatten().enumerate() {
            let is_misread = |name: &&str| entry["functions"].is_null() && Formula::was_misread(name);
            if let Some(rule) = entry["name"].as_str().filter(is_misread).map(str::to_owned) {
                (entry["name"], entry["functions"]) = (excerpt(&rule).into(), rule.split(';').count().into());
                misread.push((index, rule));
            }
        }
        let mut experiment = read::experiment(&Node::from_file(&Self::to_toml(&resolved)?, name)?, false)?;
        for (index, rule) in misread {
            // Each entry that the first revision wrote is one column.
            experiment.columns[index].misread = Some(rule);
        }
        Ok(experiment)
    }

    /// `None` unless it is what `work` wrote.
    pub(crate) fn from_work(work: &str, revision: u32) -> Option<Self> {
        Self::from_resolved(&serde_json::from_str(work).ok()?, revision, "").ok()
    }

    pub(crate) fn to_toml(resolved: &Value) -> Result<String> {
        toml::to_string(resolved)
            .map_err(|error| Error::BadInput(format!("the recorded experiment is damaged: {error}")))
    }
}

/// An experiment file that reads back as this experiment.
impl fmt::Display for Experiment {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&Self::to_toml(&self.resolved()).map_err(|_| fmt::Error)?)
    }
}
