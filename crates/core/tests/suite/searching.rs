//! The door for streams of numbers: families, saved progress, and what a search may cost.

use crate::common::{algorithms, number, primes, seeded};
use padic_cf_core::{
    Algorithm, BigInt, Error, Family, Finding, Number, Outcome, Prime, Query, Searcher, Signal, Steps, Terms, Watcher,
    plain,
};
use proptest::prelude::*;
use proptest::sample::select;

/// Stops a search at every `patience`-th check, and keeps its progress.
#[derive(Default)]
struct Impatient {
    findings: Vec<(usize, Finding)>,
    patience: u64,
    checks: u64,
    progress: Option<Vec<u8>>,
}

impl Watcher for Impatient {
    fn found(&mut self, index: usize, finding: Finding) {
        self.findings.push((index, finding));
    }

    fn check(&mut self, _: usize) -> Signal {
        self.checks += 1;
        if self.checks == self.patience { Signal::SaveAndStop } else { Signal::Go }
    }

    fn save(&mut self, _: usize, progress: Vec<u8>) {
        self.progress = Some(progress);
    }

    fn load(&mut self, _: usize) -> Option<Vec<u8>> {
        self.progress.clone()
    }
}

#[test]
fn a_search_stopped_again_and_again_ends_with_the_same_outcome() {
    for (text, p, algorithm, steps) in [
        ("sqrt(10^16+1)", 5, "alg6", 3_000_000),
        ("sqrt(10^24+17)", 2, "alg5", 1_000_000),
        ("sqrt(1000000009)", 97, "alg5", 60_000),
        ("sqrt(6)", 97, "murru", 100_000),
        ("3^60000/(7^40000+2)", 5, "alg5", 1_000_000),
        ("6^30000/11^20000", 7, "ruban", 100_000),
        ("1/7+log(6)+O(5^30000)", 5, "murru", 100_000),
        ("root(x^3-2)", 5, "lagrange", 700),
    ] {
        let (number, algorithm) = (number(text, p), algorithm.parse().unwrap());
        let query = Query::new(number.prime(), &algorithm, steps);
        let mut calm = Impatient::default();
        Searcher::new().search_all([(0, &number)], &query, &mut calm).unwrap();
        let (mut watcher, mut stops) = (Impatient { patience: calm.checks / 8 + 1, ..Impatient::default() }, 0);
        while watcher.findings.is_empty() {
            let result = Searcher::new().search_all([(0, &number)], &query, &mut watcher);
            (watcher.checks, stops) = (0, stops + u32::from(result == Err(Error::Interrupted)));
            assert!(stops < 40, "{text} makes no headway in {} checks at a time", watcher.patience);
        }
        assert!(stops > 2 && watcher.findings == calm.findings, "{text}: {stops} {:?}", watcher.findings);
    }
}

#[test]
fn progress_that_is_damaged_or_of_another_job_is_passed_over() {
    let (prime, algorithm) = (Prime::new(5).unwrap(), "alg6".parse().unwrap());
    let [ours, other] = ["sqrt(10^16+1)", "sqrt(10^16+6)"].map(|text| number(text, 5));
    let search = |number, mut watcher: Impatient| {
        let _ = Searcher::new().search_all([(0, number)], &Query::new(&prime, &algorithm, 3_000_000), &mut watcher);
        watcher
    };
    let saved = search(&ours, Impatient { patience: 50, ..Impatient::default() }).progress.unwrap();
    let mut damaged = saved.clone();
    damaged[saved.len() / 2] ^= 1;
    for (number, progress) in [(&ours, damaged), (&ours, saved[..99].to_vec()), (&other, saved)] {
        let (fresh, loaded) = (
            search(number, Impatient::default()),
            search(number, Impatient { progress: Some(progress), ..Impatient::default() }),
        );
        assert_eq!((loaded.findings, loaded.checks), (fresh.findings, fresh.checks));
    }
}

#[test]
fn no_input_forces_more_than_one_false_match() {
    for (text, p, algorithm, steps, lengths, false_matches) in [
        ("sqrt(10^8000+19)", 5, "murru", 8000, None, 1),
        ("sqrt(15^8000+19)", 5, "murru", 8000, None, 0),
        ("6^3000/10^2000", 7, "ruban", 10_000, Some((3664, 1)), 1),
        ("sqrt(2^8000+17)", 2, "alg5", 3000, None, 0),
        // Its first three quotients send the pair (7, 1) to its opposite, which has the same fingerprint.
        ("root(8*x^3+25*x^2+x+21, 0)", 7, "lagrange", 27, None, 0),
    ] {
        let number = number(text, p);
        let mut searcher = Searcher::new();
        let outcome = searcher.find(&number, &algorithm.parse().unwrap(), steps).unwrap().outcome;
        assert_eq!((outcome.lengths(), searcher.false_matches()), (lengths, false_matches), "{text}");
    }
}

const FORMULAS: &[&str] = &[
    "(a + sqrt(b))/c",
    "a/b + c",
    "a*sqrt(b^2 + p)/(c - sqrt(4))",
    "1/(a + c sqrt(b))^2",
    "sqrt(a/c) - b",
    "1.5a + sqrt(b)*sqrt(c)",
    r"\frac{a}{c} - b^3",
];

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn a_long_member_is_the_number_that_its_text_spells(
        p in primes(), formula in select(FORMULAS), small in prop::array::uniform3(-9..26i64), shifts in any::<[bool; 3]>(),
    ) {
        let (prime, family) = (Prime::new(p)?, Family::parse(formula, &["a", "b", "c"])?);
        let values = [0, 1, 2].map(|i| BigInt::from(small[i]) * BigInt::from(15).pow(40 * u32::from(shifts[i])));
        let is_member = |number: &Number| number.degree() == 2 || !formula.contains("sqrt");
        let spelt = Number::parse(&family.spell(&values, &prime), &prime).ok().filter(is_member);
        let as_written = |number: Option<Number>| number.map(|number| format!("{number:#}"));
        prop_assert_eq!(as_written(family.member(&values, &prime).ok().flatten()), as_written(spelt));
    }

    #[test]
    fn a_stream_of_members_gives_the_plain_paths_outcomes(
        p in primes(), algorithm in algorithms(), formula in select(FORMULAS), steps in prop_oneof![9 => 0..50u64, 1 => 200..260u64],
        (a, first, c) in (prop_oneof![-9..9i64, any::<i32>().prop_map(i64::from)], prop_oneof![4 => -99..99i64, 1 => i64::MIN..i64::MAX - 99], -9..26i64),
    ) {
        let (prime, family, mut numbers) = (Prime::new(p)?, Family::parse(formula, &["a", "b", "c"])?, Vec::new());
        for b in first..first + if p < 100 { 30 } else { 4 } {
            let values = [a, b, c].map(BigInt::from);
            let spelt = Number::parse(&family.spell(&values, &prime), &prime);
            prop_assert_eq!(family.evaluate(&values, &prime).ok(), spelt.clone().ok(), "{}", family.spell(&values, &prime));
            numbers.extend(family.member(&values, &prime).ok().flatten().filter(|number| algorithm.check(number).is_ok()).zip(spelt.ok()));
        }
        let (mut query, mut watcher) = (Query::new(&prime, &algorithm, steps), Impatient::default());
        query.wants_first_repeat = true;
        Searcher::new().search_all(numbers.iter().map(|pair| &pair.0).enumerate(), &query, &mut watcher)?;
        prop_assert_eq!(watcher.findings.len(), numbers.len());
        for (index, finding) in watcher.findings {
            let number = &numbers[index].1;
            prop_assert_eq!(finding.outcome, plain::expand(number, &algorithm, steps)?.0, "{}", number);
            if let Outcome::Periodic { .. } = finding.outcome {
                let states: Vec<_> = Steps::new(number, &algorithm)?.take(steps as usize + 1).map(|step| (step.p, step.q)).collect();
                let repeat = (0..states.len()).find_map(|n| Some((states[..n].iter().position(|state| *state == states[n])? as u64, n as u64)));
                prop_assert_eq!(finding.first_repeat, repeat);
            }
        }
    }
}

#[test]
fn errors_from_valuations_equal_those_from_the_digits() {
    let mut compared = 0;
    for text in ["973/234", "(1+sqrt(19))/7", "sqrt(150)", "root(x^3-2)", "log(6)", "1/7+O(5^40)", "O(5^2)", "0"] {
        let number = number(text, 5);
        for algorithm in padic_cf_core::Algorithm::all().filter(|algorithm| algorithm.check(&number).is_ok()) {
            let expansion = padic_cf_core::Expansion::new(&number, &algorithm, 60).unwrap();
            for (convergent, error) in expansion.approximations().unwrap() {
                let direct = convergent.value().and_then(|value| number.agreement(&value).unwrap());
                assert_eq!(error, direct, "{text}, {algorithm}");
                compared += 1;
            }
        }
    }
    assert!(compared > 2000);
}

/// It has v(α) ≤ 0 < v(α′) from the start, and yet is not purely periodic.
#[test]
fn a_reduced_quadratic_can_have_a_preperiod_under_browkin1() {
    let number = Number::parse("root(x^2-x-5, 1)", &Prime::new(5).unwrap()).unwrap();
    let outcome = Searcher::new().find(&number, &"browkin1".parse().unwrap(), 100).unwrap().outcome;
    assert_eq!(outcome.lengths().map(|(preperiod, _)| preperiod), Some(2));
}

#[test]
fn a_rule_that_fails_is_told_from_an_expansion_that_ends() {
    let failing: Algorithm = "rule:s; t; 1/3".parse().unwrap();
    let has_failed = |result| matches!(result, Err(Error::RuleFailed { step: 2, .. }));
    for text in ["sqrt(19)", "973/234", "root(x^3-2)", "log(6)"] {
        let steps = || Steps::new(&number(text, 5), &failing).unwrap();
        let (mut walked, mut terms) = (steps(), Terms::new(&number(text, 5), &failing).unwrap());
        assert!(walked.next().is_some() && terms.next().is_some() && walked.check().and(terms.check()).is_ok());
        assert_eq!([walked.by_ref().count(), terms.by_ref().count()], [1, 1]);
        assert!(has_failed(walked.check()) && has_failed(terms.check()), "{text}");
        assert!(steps().skip_steps(2).is_ok() && has_failed(steps().skip_steps(3)), "{text}");
    }
    let steps = Steps::new(&number("sqrt(19)", 5), &failing).unwrap();
    assert!(has_failed(steps.first_repeat(9).map(drop)));
    let mut finite = Steps::new(&number("7/5", 5), &failing).unwrap();
    assert_eq!((finite.by_ref().count(), finite.check()), (1, Ok(())));
}

/// Its quotients double in length, so it reaches its limit within twenty steps, of which the last take seconds.
#[test]
fn a_rule_that_blows_up_is_soon_asked_whether_to_stop() {
    let (number, rule) = (number("sqrt(19)", 5), "rule:below(2*abs(v)+1)".parse().unwrap());
    let (query, mut watcher) =
        (Query::new(number.prime(), &rule, 1000), Impatient { patience: 1, ..Impatient::default() });
    assert_eq!(Searcher::new().search_all([(0, &number)], &query, &mut watcher), Err(Error::Interrupted));
}
