//! Trying an algorithm's three properties: that it ends on rationals, converges, and is periodic on quadratics.
//!
//! It writes a few experiments, runs them as any others, and reads their jobs back.

use std::collections::BTreeMap;
use std::path::Path;

use padic_cf_core::{Algorithm, BigInt, Number, Prime};

use crate::error::{At, Error, Result};
use crate::experiment::{Experiment, typed_primes};
use crate::files::mark::{MARK, check_free};
use crate::files::write_whole;
use crate::rows::{Cell, Rows};
use crate::run::{Monitor, RunOptions, run};

const MOST_PRIMES: usize = 100_000;

/// What is asked of an algorithm.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Property {
    /// A rational fails by having a period.
    Finiteness,
    /// A number fails by having a period that does not converge.
    Convergence,
    /// A quadratic fails by being proved aperiodic.
    Periodicity,
}

/// The numbers of one experiment.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Kind {
    /// Fractions.
    Rationals,
    /// √D for D > 0.
    RealRoots,
    /// √D for D < 0.
    ImaginaryRoots,
    /// (a + √D)/c.
    Quadratics,
    /// Roots of monic cubics.
    Cubics,
}

impl Kind {
    /// Each kind, in the order of its experiment.
    pub const ALL: [Self; 5] = [Self::Rationals, Self::RealRoots, Self::ImaginaryRoots, Self::Quadratics, Self::Cubics];

    /// The stem of its experiment's file.
    pub fn name(self) -> &'static str {
        ["rationals", "real-roots", "imaginary-roots", "quadratics", "cubics"][self as usize]
    }

    fn degree(self) -> usize {
        [1, 2, 2, 2, 3][self as usize]
    }

    /// Its keys. Denominators leave out the multiples of `avoided`.
    fn keys(self, is_deep: bool, avoided: Option<u64>) -> String {
        let (size, radicand, coefficient) = if is_deep { (100, 2000, 6) } else { (30, 200, 3) };
        let within = |size: u64| format!("{{ from = -{size}, to = {size} }}");
        let denominators = |last: u64| match avoided {
            Some(p) => format!("{:?}", (1..=last).filter(|n| n % p != 0).collect::<Vec<_>>()),
            None => format!("{{ from = 1, to = {last} }}"),
        };
        match self {
            Self::Rationals => format!("numerators = {}\ndenominators = {}", within(size), denominators(size)),
            Self::RealRoots => format!("radicands = {{ from = 1, to = {radicand} }}"),
            Self::ImaginaryRoots => format!("radicands = {{ from = -{radicand}, to = -1 }}"),
            Self::Quadratics => {
                let (a, c, d) = (within(coefficient - 1), denominators(coefficient + 1), within(2 * size / 3));
                format!("family = \"(a + sqrt(k))/c\"\nvariables = {{ a = {a}, c = {c}, k = {d} }}")
            }
            Self::Cubics => {
                let (a, b, c) = (within(1), within(coefficient - 1), within(coefficient));
                format!(
                    "family = \"root(x^3 + a*x^2 + b*x + c)\"\nvariables = {{ a = {a}, b = {b}, c = {c} }}\nall_roots = true"
                )
            }
        }
    }
}

/// A number, after what orders examples: its height, then the length of its text, then its sign.
type Example = (BigInt, usize, bool, String);

/// How some numbers have fared.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Tried {
    /// All of them.
    pub tried: u64,
    /// Those that are proved to fail.
    pub failed: u64,
    /// Those of which the cap showed nothing.
    pub undecided: u64,
    least: [Option<Example>; 2],
}

impl Tried {
    /// The failure of least height, as `expand` reads it.
    pub fn example(&self) -> Option<&str> {
        self.least[0].as_ref().map(|example| example.3.as_str())
    }

    /// The undecided number of least height.
    pub fn undecided_example(&self) -> Option<&str> {
        self.least[1].as_ref().map(|example| example.3.as_str())
    }

    fn add(&mut self, other: &Self) {
        (self.tried, self.failed) = (self.tried + other.tried, self.failed + other.failed);
        self.undecided += other.undecided;
        for (ours, theirs) in self.least.iter_mut().zip(&other.least) {
            *ours = [ours.take(), theirs.clone()].into_iter().flatten().min();
        }
    }
}

/// What an [`Assessment`] has found.
#[derive(Clone, Debug, Default)]
pub struct Verdicts(BTreeMap<(u64, usize, Property, Kind), Tried>);

impl Verdicts {
    /// For a prime and the algorithm with this index, over some kinds of number.
    pub fn get(&self, p: u64, algorithm: usize, property: Property, kinds: &[Kind]) -> Tried {
        let mut sum = Tried::default();
        kinds.iter().filter_map(|&kind| self.0.get(&(p, algorithm, property, kind))).for_each(|tried| sum.add(tried));
        sum
    }

    fn read(&mut self, folder: &Path, kind: Kind, labels: &[String]) -> Result<()> {
        let rows = Rows::open(folder)?;
        let columns = ["p", "D", "algorithm", "status", "converges"]
            .map(|name| rows.header().iter().position(|found| found == name));
        for row in rows {
            let row = row?;
            let [p, input, label, status, converges] = columns.map(|column| match column.map(|column| &row[column]) {
                Some(Cell::Integer(n)) => n.to_string(),
                Some(Cell::Text(text)) => text.clone(),
                _ => String::new(),
            });
            let input =
                if matches!(kind, Kind::RealRoots | Kind::ImaginaryRoots) { format!("sqrt({input})") } else { input };
            let (algorithm, key) =
                (labels.iter().position(|found| *found == label).unwrap_or(0), p.parse().unwrap_or(0));
            let number = Prime::new(key).and_then(|prime| Number::parse(&input, &prime));
            let number = number.map_err(|error| Error::Failed(error.to_string()))?;
            // A reducible cubic has roots of lower degree, which the other experiments try.
            if number.degree() != kind.degree() {
                continue;
            }
            let failures = [
                (Property::Finiteness, kind.degree() == 1, status == "periodic", status == "undecided"),
                (Property::Convergence, true, converges == "no", converges.is_empty()),
                (Property::Periodicity, kind.degree() == 2, status == "aperiodic", status == "undecided"),
            ];
            let text = format!("{number:#}");
            let example = (number.height().unwrap_or_default(), text.len(), text.contains('-'), text);
            for (property, _, has_failed, is_undecided) in failures.into_iter().filter(|failure| failure.1) {
                let least = [has_failed, is_undecided].map(|is_example| is_example.then(|| example.clone()));
                let job = Tried { tried: 1, failed: has_failed.into(), undecided: is_undecided.into(), least };
                self.0.entry((key, algorithm, property, kind)).or_default().add(&job);
            }
        }
        Ok(())
    }
}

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
        let mut verdicts = Verdicts::default();
        for primes in self.primes.chunks(if is_integral { 1 } else { usize::MAX }) {
            for kind in Kind::ALL.into_iter().filter(|kind| self.algorithms[0].takes_degree(kind.degree())) {
                let avoided = is_integral.then_some(primes[0]);
                let name = format!("{}{}", kind.name(), avoided.map(|p| format!("-p{p}")).unwrap_or_default());
                let (path, text) = (folder.join(format!("{name}.toml")), self.experiment(kind, primes, avoided));
                if std::fs::read_to_string(&path).is_ok_and(|found| found != text) {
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
                run(&experiment.quiet(), &folder.join(&name), options, monitor)?;
                verdicts.read(&folder.join(name), kind, &self.labels())?;
            }
        }
        Ok(verdicts)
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
             measures = [\"convergence\"]\nalgorithms = [\n{}]\n",
            kind.name().replace('-', " "),
            kind.keys(self.is_deep, avoided),
            self.cap(kind),
            columns.map(column).collect::<String>()
        )
    }
}
