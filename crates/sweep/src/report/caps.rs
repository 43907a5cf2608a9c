//! The sentence of a caption that tells for how many steps the expansions were followed.

use std::collections::BTreeMap;

use padic_cf_charts::Text;

use super::findings::Findings;
use super::prose::{integer, joined, list, phrase, words};
use super::scope::LONGEST_LIST;

impl Findings {
    /// It gives the usual cap of these columns at these primes, and then each exception. It has no full stop.
    pub fn caps(&self, shown: &[usize], primes: &[u64]) -> Option<Text> {
        let (columns, mut uses) = (&self.experiment.as_ref()?.columns, BTreeMap::<u64, usize>::new());
        // The columns that have one cap from one prime to another.
        let mut stretches = BTreeMap::<_, Vec<usize>>::new();
        for &column in shown {
            let caps = &columns[column].caps;
            for run in primes.chunk_by(|&p, &q| caps.for_prime(p) == caps.for_prime(q)) {
                let cap = caps.for_prime(run[0]);
                *uses.entry(cap).or_default() += run.len();
                stretches.entry((run[0], run[run.len() - 1], cap)).or_default().push(column);
            }
        }
        let (steps, usual) = (|cap: &u64| integer(&(*cap).into()), *uses.iter().rev().max_by_key(|entry| entry.1)?.0);
        let exceptions = stretches.iter().filter(|(stretch, _)| stretch.2 != usual);
        let exceptions: Vec<_> = exceptions.map(|(stretch, some)| (stretch, self.names_among(some, shown))).collect();
        if exceptions.len() > LONGEST_LIST || exceptions.iter().any(|(_, names)| names.len() > LONGEST_LIST) {
            let (least, greatest) = (steps(uses.keys().next()?), steps(uses.keys().last()?));
            let is_shared = stretches.values().all(|some| some.len() == shown.len());
            let how = if is_shared { " with the prime" } else { ", and is not the same for each algorithm" };
            return Some(words(&format!(
                "The limit on the steps of an expansion varies from ${least}$ to ${greatest}${how}"
            )));
        }
        let exception = |((first, last, cap), names): &(&(u64, u64, u64), Vec<Text>)| {
            let under = if names.is_empty() { Text::default() } else { phrase(" under @", &[&list(names)]) };
            let range = match (Some(first) == primes.first(), Some(last) == primes.last()) {
                (true, true) => String::new(),
                (true, false) => format!(r" for $p \le {last}$"),
                (false, true) => format!(r" for $p \ge {first}$"),
                (false, false) => format!(r" for ${first} \le p \le {last}$"),
            };
            phrase(&format!("${}$@{range}", steps(cap)), &[&under])
        };
        let exceptions: Vec<_> = exceptions.iter().map(exception).collect();
        let usual = format!(
            "Each expansion was followed for at most ${}$ step{}",
            steps(&usual),
            if usual == 1 { "" } else { "s" }
        );
        Some(if exceptions.is_empty() {
            words(&usual)
        } else {
            phrase(&(usual + " (@)"), &[&joined(&exceptions, "; ")])
        })
    }

    /// The names that pick out `some` of the columns shown, and none if that is all of them.
    ///
    /// A rule with parameters is named once, if all its values are meant.
    fn names_among(&self, some: &[usize], shown: &[usize]) -> Vec<Text> {
        let others = shown.iter().filter(|column| !some.contains(column));
        let other_stems: Vec<_> = others.map(|&column| &self.entries[column].stem).collect();
        if other_stems.is_empty() {
            return Vec::new();
        }
        let entries = some.iter().map(|&column| &self.entries[column]);
        let mut names: Vec<_> =
            entries.map(|entry| if other_stems.contains(&&entry.stem) { &entry.name } else { &entry.stem }).collect();
        names.dedup();
        names.into_iter().cloned().collect()
    }
}
