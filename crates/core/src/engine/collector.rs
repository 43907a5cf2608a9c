//! The sink that keeps terms, in lowest terms.

use super::parts::request::{Interrupt, Sink, Small};
use super::walker::Walker;
use crate::arithmetic::prime::Prime;
use crate::fraction::outcome::Term;

impl Walker {
    /// The next terms, up to `count` of them.
    pub fn terms(&mut self, count: u64, interrupt: &mut Interrupt) -> Vec<Term> {
        let prime = self.prime().clone();
        let mut collector = Collector { prime: &prime, terms: Vec::new() };
        self.advance(count, &mut collector, interrupt);
        collector.terms
    }
}

struct Collector<'a> {
    prime: &'a Prime,
    terms: Vec<Term>,
}

impl Sink for Collector<'_> {
    fn small(&mut self, quotients: &[Small]) {
        let p = self.prime.get() as i64;
        self.terms.extend(quotients.iter().map(|&Small { mut numerator, mut exponent }| {
            while exponent > 0 && numerator % p == 0 {
                (numerator, exponent) = (numerator / p, exponent - 1);
            }
            Term::from(num_rational::Ratio::new_raw(numerator.into(), p.pow(exponent).into()))
        }));
    }

    fn large(&mut self, term: Term) {
        self.terms.push(term);
    }
}
