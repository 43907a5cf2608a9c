//! Removing zeros by […, a, 0, b, …] = […, a + b, …].

use num_traits::{One, Zero};

use super::ContinuedFraction;
use crate::fraction::outcome::Term;

/// Appends a term, merging across a zero. A zero at the very start has nothing before it, and stays.
fn push(terms: &mut Vec<Term>, term: Term) {
    match &mut terms[..] {
        [.., before, zero] if zero.quotient.is_zero() => {
            before.quotient += term.quotient;
            terms.pop();
        }
        _ => terms.push(term),
    }
}

fn merged(terms: impl IntoIterator<Item = Term>) -> Vec<Term> {
    let mut result = Vec::new();
    for term in terms {
        push(&mut result, term);
    }
    result
}

impl ContinuedFraction {
    /// The same fraction with its zeros merged away as in the paper, and the least lengths of what is left.
    ///
    /// Zeros stay where nothing can absorb them: at either end, in a period such as (a, 0) that merges into a
    /// single infinite quotient, and in a fraction with partial numerators.
    ///
    /// ```
    /// use padic_cf_core::{ContinuedFraction, Notation};
    /// let fraction: ContinuedFraction = "[(5, -5/13, 5, 0)*]".parse()?;
    /// assert_eq!(fraction.merge_zeros().display(Notation::Text).to_string(), "[5, (-5/13, 10)*]");
    /// # Ok::<(), padic_cf_core::Error>(())
    /// ```
    pub fn merge_zeros(&self) -> Self {
        if self.terms().any(|term| !term.numerator.is_one()) {
            return self.clone();
        }
        let (mut head, mut period) = (self.head.clone(), merged(self.period.clone()));
        while period.iter().any(|term| term.quotient.is_zero()) {
            if period.len() <= 2 {
                return self.clone();
            }
            // Rotating brings a zero at an end of the period inside it.
            head.extend_from_slice(&period[..2]);
            period.rotate_left(2);
            period = merged(period);
        }
        let mut head = merged(head);
        while !period.is_empty() && head.len() > 1 && head.last().is_some_and(|term| term.quotient.is_zero()) {
            period.iter().for_each(|term| push(&mut head, term.clone()));
        }
        let length = period.len();
        let least = (1..length).find(|&k| length.is_multiple_of(k) && period[k..] == period[..length - k]);
        period.truncate(least.unwrap_or(length));
        while !period.is_empty() && head.last() == period.last() {
            head.pop();
            period.rotate_right(1);
        }
        Self { head, period, cut_short: self.cut_short }
    }
}
