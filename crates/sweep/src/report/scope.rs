//! The numbers and the primes of an experiment, as phrases for captions.

use num_integer::Integer;
use num_traits::One;
use padic_cf_charts::Text;
use padic_cf_core::{BigInt, Number, NumberKind, Prime};

use super::findings::Findings;
use super::formula::formula;
use super::prose::{integer, joined, list, phrase, variable, words};
use crate::experiment::Experiment;
use crate::grid::{Integers, Source, Variable};

/// A longer list is described by its ends.
pub(super) const LONGEST_LIST: usize = 4;

fn condition(Variable { name, values }: &Variable) -> Text {
    let (name, count) = (variable(name), values.len());
    let (least, greatest) = (integer(&values.get(0)), integer(&values.last()));
    // The members of a range, which has more than a list shows.
    let progression = |from: &BigInt, step: &BigInt, last: &BigInt| {
        format!(r"\lbrace{}$, ${}$, $\ldots$, ${}\rbrace", integer(from), integer(&(from + step)), integer(last))
    };
    words(&match values {
        _ if count == 1 => format!("${name} = {least}$"),
        _ if count <= LONGEST_LIST as u64 => {
            let members: Vec<_> = (0..count).map(|index| integer(&values.get(index))).collect();
            format!(r"${name} \in \lbrace{}\rbrace$", members.join("$, $"))
        }
        _ if values.last() - values.get(0) == (count - 1).into() => format!(r"${least} \le {name} \le {greatest}$"),
        Integers::Range { from, step, .. } => format!(r"${name} \in {}$", progression(from, step, &values.last())),
        Integers::Sample { from, step, population, .. } => {
            let last = from + step * (population - 1u8);
            match step.is_one() {
                true => {
                    format!("${name}$ among {count} random integers from ${}$ to ${}$", integer(from), integer(&last))
                }
                false => format!("${name}$ among {count} random members of ${}$", progression(from, step, &last)),
            }
        }
        Integers::List(_) => format!("${name}$ among {count} values from ${least}$ to ${greatest}$"),
    })
}

impl Experiment {
    /// The kinds of all its listed numbers, or of the first members of its family, at the first primes.
    fn first_kinds(&self) -> impl Iterator<Item = NumberKind> {
        let inputs = &self.inputs;
        let number = move |index: u64, p: u64| match inputs.listed() {
            Some(listed) => Number::parse(&listed[index as usize].text, &Prime::new(p).ok()?).ok(),
            None => inputs.family.member(&inputs.values(index), &Prime::new(p).ok()?).ok()?,
        };
        let points = 0..inputs.listed().map_or(inputs.points().min(100), |listed| listed.len() as u64);
        points.flat_map(move |index| self.primes.iter().take(10).filter_map(move |&p| Some(number(index, p)?.kind())))
    }

    /// Whether its numbers are known by their digits, or are of higher degree, as far as the first of them show.
    pub(super) fn has_no_rational_or_quadratic(&self) -> bool {
        let mut kinds = self.first_kinds().peekable();
        kinds.peek().is_some() && kinds.all(|kind| !matches!(kind, NumberKind::Rational | NumberKind::Quadratic))
    }

    /// Whether its numbers are sure to be irrational. A formula with a root has no rational member.
    pub(super) fn has_only_irrationals(&self) -> bool {
        let has_root = || matches!(self.first_kinds().next(), Some(NumberKind::Quadratic | NumberKind::Higher));
        self.inputs.are_radicands() || (self.inputs.listed().is_none() && has_root())
    }
}

impl Findings {
    /// As in "the irrational √D ∈ Qₚ with 1 ≤ D ≤ 1000".
    pub fn numbers(&self) -> Text {
        let Some(experiment @ Experiment { inputs, .. }) = &self.experiment else { return "the numbers tried".into() };
        let mut conditions: Vec<_> = inputs.variables.iter().map(condition).collect();
        let numbers = match &inputs.source {
            Source::Radicands { squarefree } => {
                conditions.extend(squarefree.then(|| words("$D$ squarefree")));
                words(r"the irrational $\sqrt{D} \in \mathbf{Q}_p$")
            }
            Source::Fractions => {
                conditions.reverse();
                words("the fractions $a/b$ in lowest terms")
            }
            Source::Family => {
                let names: Vec<_> = inputs.variables.iter().map(|variable| variable.name.as_str()).collect();
                let kind = if experiment.has_only_irrationals() { "irrational numbers" } else { "numbers" };
                phrase(&format!(r"the {kind} @ in $\mathbf{{Q}}_p$"), &[&formula(inputs.family.formula(), &names)])
            }
            Source::Numbers(listed) if listed.len() <= LONGEST_LIST => {
                let formulas: Vec<_> = listed.iter().map(|number| formula(&number.text, &[])).collect();
                phrase(r"the values in $\mathbf{Q}_p$ of @", &[&list(&formulas)])
            }
            Source::Numbers(listed) => {
                words(&format!(r"the values in $\mathbf{{Q}}_p$ of {} chosen numbers", listed.len()))
            }
        };
        let conditions = (!conditions.is_empty()).then(|| phrase("with @", &[&list(&conditions)]));
        let roots = inputs.places.map(|_| words("(every root taken)"));
        joined(&[Some(numbers), conditions, roots].into_iter().flatten().collect::<Vec<_>>(), " ")
    }

    pub fn primes(&self) -> Vec<u64> {
        self.counts.rows.iter().map(|row| row[0]).collect()
    }

    /// As in "p = 5", or "24 primes from 3 to 97".
    pub fn each_prime(&self) -> Text {
        words(&match &self.primes()[..] {
            primes @ [first, .., last] if primes.len() > LONGEST_LIST => {
                let class = match primes.iter().fold(0, |modulus: u64, p| modulus.gcd(&(p - first))) {
                    ..=2 => "$p$".into(),
                    modulus => format!(r"$p \equiv {}$ (mod {modulus})", first % modulus),
                };
                format!("{} primes {class} from {first} to {last}", primes.len())
            }
            primes => format!("$p = {}$", primes.iter().map(u64::to_string).collect::<Vec<_>>().join("$, $")),
        })
    }

    /// The same, for a figure that pools them.
    pub fn all_primes(&self) -> Text {
        phrase(if self.counts.rows.len() > 1 { "@ together" } else { "@" }, &[&self.each_prime()])
    }

    /// The first of `letters` that is no variable of the numbers.
    pub fn free_letter(&self, letters: &str) -> char {
        let variables = || self.experiment.iter().flat_map(|found| &found.inputs.variables);
        letters.chars().find(|letter| variables().all(|variable| variable.name != letter.to_string())).unwrap_or('z')
    }

    pub fn all_columns(&self) -> Vec<usize> {
        (0..self.entries.len()).collect()
    }

    /// `subject` and then the caps of the columns shown, as two sentences.
    pub fn caption(&self, subject: Text, shown: &[usize]) -> Text {
        sentences([Some(subject), self.caps(shown, &self.primes())])
    }

    pub fn caption_of_counts(&self) -> Text {
        if !self.can_settle {
            let reason = "No table of periods is given, since none of @ is known to be rational or quadratic";
            return sentences([Some(phrase(reason, &[&self.numbers()]))]);
        }
        let subject =
            format!("For each prime $p$, the number of {} expansions found among @, and the total tried", self.settled);
        self.caption(phrase(&subject, &[&self.numbers()]), &self.all_columns())
    }
}

/// Gives each its full stop.
pub(super) fn sentences<const N: usize>(parts: [Option<Text>; N]) -> Text {
    joined(&parts.iter().flatten().map(|part| phrase("@.", &[part])).collect::<Vec<_>>(), " ")
}
