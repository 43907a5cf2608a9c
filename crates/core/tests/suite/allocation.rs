//! A number that fits in words is made and searched with no allocation.

use padic_cf_core::{BigInt, Family, Finding, Prime, Query, Searcher, Watcher};

struct Count(u64);

impl Watcher for Count {
    fn found(&mut self, _: usize, finding: Finding) {
        self.0 += u64::from(finding.outcome.term_count().is_some());
    }
}

#[test]
fn members_in_words_allocate_nothing() {
    for (formula, p, algorithm) in [("(1+sqrt(k))/7", 5, "alg6"), ("sqrt(k)", 2, "alg5"), ("1009/k", 65537, "lagrange")]
    {
        let (family, prime) = (Family::parse(formula, &["k"]).unwrap(), Prime::new(p).unwrap());
        let (algorithm, mut searcher, mut numbers) = (algorithm.parse().unwrap(), Searcher::new(), Vec::new());
        let mut sweep = || {
            numbers.clear();
            numbers.extend((1..2000).filter_map(|k| family.member(&[BigInt::from(k)], &prime).unwrap()));
            let mut count = Count(0);
            searcher
                .search_all(numbers.iter().enumerate(), &Query::new(&prime, &algorithm, 100_000), &mut count)
                .unwrap();
            assert!(count.0 > 200 && count.0 == numbers.len() as u64);
        };
        // The first pass grows the buffers.
        sweep();
        assert_eq!(allocation_counter::measure(sweep).count_total, 0, "{formula}");
    }
}
