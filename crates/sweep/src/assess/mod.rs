//! Trying an algorithm's three properties: that it ends on rationals, converges, and is periodic on quadratics.
//!
//! It writes a few experiments, runs them as any others, and judges each record as it comes.

mod kind;
mod verdicts;

use std::path::Path;
use std::sync::Mutex;

use padic_cf_core::{Algorithm, Prime};

pub use self::kind::Kind;
pub use self::verdicts::{Property, Tried, Verdicts};
use crate::error::{At, Error, Result};
use crate::experiment::{Experiment, typed_primes};
use crate::files::encoding::decode;
use crate::files::mark::{MARK, check_free};
use crate::files::write_whole;
use crate::notices::locked;
use crate::run::{Monitor, RunOptions, run_for};

const MOST_PRIMES: usize = 100_000;

/// The experiments that try one algorithm, and others beside it.
#[derive(Clone, Debug)]
pub struct Assessment {
    algorithms: Vec<Algorithm>,
    primes: Vec<u64>,
    is_deep: bool,
    has_dropped_two: bool,
}

impl Assessment {
    /// `primes` is as people type it: `5`, `3,5,7` or `3..50`. The first algorithm is the one assessed, and p = 2 is
    /// left out if that is not defined there. A deep assessment tries about ten times the numbers, to five times the cap.
    pub fn new(algorithms: &[Algorithm], primes: &str, is_deep: bool) -> Result<Self> {
        let refusal = |error: padic_cf_core::Error| Error::BadInput(error.to_string());
        let first = algorithms.first().ok_or(Error::BadInput("there is no algorithm to assess; name one".into()))?;
        let (mut primes, two) = (typed_primes("-p", primes)?, Prime::new(2).map_err(refusal)?);
        if primes.len() > MOST_PRIMES {
            return Err(Error::BadInput(format!("-p is past the limit of {MOST_PRIMES} primes; narrow the range")));
        }
        if primes == [2] {
            first.check_prime(&two).map_err(refusal)?;
        }
        let has_dropped_two = primes.contains(&2) && first.check_prime(&two).is_err();
        primes.retain(|&p| p != 2 || !has_dropped_two);
        let takes_a_prime = |other: &&Algorithm| primes != [2] || other.check_prime(&two).is_ok();
        let others = algorithms[1..].iter().filter(|other| other.name() != first.name()).filter(takes_a_prime);
        Ok(Self { algorithms: [first].into_iter().chain(others).cloned().collect(), primes, is_deep, has_dropped_two })
    }

    /// The algorithms, each of which [`Verdicts`] knows by its index here.
    pub fn algorithms(&self) -> &[Algorithm] {
        &self.algorithms
    }

    /// The primes, in rising order.
    pub fn primes(&self) -> &[u64] {
        &self.primes
    }

    /// A label for each algorithm.
    pub fn labels(&self) -> Vec<String> {
        let label =
            |algorithm: &Algorithm| if algorithm.name().len() > 20 { "yours".into() } else { algorithm.to_string() };
        self.algorithms.iter().map(label).collect()
    }

    /// The cap of the jobs of one kind.
    pub fn cap(&self, kind: Kind) -> u64 {
        (if kind == Kind::Cubics { 100 } else { 1000 }) * if self.is_deep { 5 } else { 1 }
    }

    /// Writes each experiment as `folder/NAME.toml`, and runs it into `folder/NAME`.
    pub fn run(&self, folder: &Path, options: &RunOptions, monitor: &Monitor) -> Result<Verdicts> {
        std::fs::create_dir_all(folder).at(folder)?;
        if self.has_dropped_two {
            monitor.notices.say(format!("p = 2 is left out, as {} is defined for odd primes only", self.algorithms[0]));
        }
        // Schneider's algorithm takes only Z_p, so each prime has its own denominators.
        let is_integral = self.algorithms[0].has_numerators();
        let (verdicts, labels) = (Mutex::new(Verdicts::default()), self.labels());
        for primes in self.primes.chunks(if is_integral { 1 } else { usize::MAX }) {
            for kind in Kind::ALL.into_iter().filter(|kind| self.algorithms[0].takes_degree(kind.degree())) {
                let avoided = is_integral.then_some(primes[0]);
                let name = format!("{}{}", kind.name(), avoided.map(|p| format!("-p{p}")).unwrap_or_default());
                let (path, text) = (folder.join(format!("{name}.toml")), self.experiment(kind, primes, avoided));
                if std::fs::read(&path).is_ok_and(|found| decode(&found) != text) {
                    check_free(&path)?;
                    let kept = crate::files::move_to_free(&path, |n| folder.join(format!("{name}.earlier-{n}.toml")))?;
                    monitor.notices.say(format!(
                        "{} held another experiment, which is kept as {}",
                        path.display(),
                        kept.display()
                    ));
                }
                write_whole(&path, &text).at(&path)?;
                let experiment = Experiment::parse(&text, &path.display().to_string(), &[])?;
                let judge = |number: &_, column: usize, record: &_| {
                    let algorithm = labels.iter().position(|label| *label == experiment.columns[column].label);
                    let algorithm = algorithm.expect("each column is one of the algorithms");
                    locked(&verdicts).add(kind, algorithm, number, record, &experiment.measures);
                };
                run_for(Some(&judge), &experiment, &folder.join(&name), options, monitor)?;
            }
        }
        Ok(std::mem::take(&mut locked(&verdicts)))
    }

    fn experiment(&self, kind: Kind, primes: &[u64], avoided: Option<u64>) -> String {
        let quoted = |text: &str| toml::Value::from(text).to_string();
        let is_undefined =
            |algorithm: &Algorithm| Prime::new(primes[0]).is_ok_and(|prime| algorithm.check_prime(&prime).is_err());
        let column = |(algorithm, label): (&Algorithm, String)| {
            let definition = match algorithm.formulas() {
                Some(formulas) => format!("name = {}, rule = {}", quoted(&label), toml::Value::from(formulas.to_vec())),
                None => format!("name = {}, label = {}", quoted(algorithm.name()), quoted(&label)),
            };
            format!("  {{ {definition}{} }},\n", if is_undefined(algorithm) { ", odd_primes_only = true" } else { "" })
        };
        let columns = self
            .algorithms
            .iter()
            .zip(self.labels())
            .filter(|(algorithm, _)| primes.len() > 1 || !is_undefined(algorithm));
        format!(
            "# {MARK} How does the first algorithm fare on these {}?\nprimes = {primes:?}\n{}\nmax_steps = {}\n\
             measures = [\"convergence\", \"stalled\"]\nalgorithms = [\n{}]\n",
            kind.name().replace('-', " "),
            kind.keys(self.is_deep, avoided),
            self.cap(kind),
            columns.map(column).collect::<String>()
        )
    }
}
