//! The tuned path against the plain one.

#![allow(deprecated)] // The deprecated functions must keep working too.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use crate::common::{
    algorithms, any_degree, cubics, digit_numbers, higher_roots, jobs, long_surds, named, primes, seeded, surds,
};
use crate::formulas::any_rules;
use padic_cf_core::{
    Algorithm, Expansion, Family, Finding, Number, Outcome, Prime, Query, Searcher, Steps, Watcher, plain,
};
use proptest::prelude::*;
use proptest::test_runner::{RngSeed, TestRunner};

fn agree(number: &Number, algorithm: &Algorithm, steps: u64) -> Result<(), TestCaseError> {
    let (outcome, terms) = plain::expand(number, algorithm, steps)?;
    let tuned = Expansion::new(number, algorithm, steps)?;
    prop_assert_eq!(tuned.outcome(), outcome, "{} in Q_{}", number, number.prime());
    prop_assert_eq!(tuned.terms().collect::<Vec<_>>(), terms, "{} in Q_{}", number, number.prime());
    Ok(())
}

/// A prime, an algorithm, a first radicand and a cap. Small primes and radicands have periods near the cap.
fn batches() -> impl Strategy<Value = (u64, Algorithm, i64, u64)> {
    let primes = prop::sample::select(vec![3, 3, 5, 7, 11, 29, 37, 43, 97, 131, 1021, 8191]);
    (
        primes,
        prop_oneof![named(&["murru", "browkin1", "browkin2", "mrs1", "mrs2", "alg5", "yasutomi"]), algorithms()],
        prop_oneof![4 => -9000..9000i64, 1 => i64::MIN..i64::MAX - 999],
        prop_oneof![0..200u64, 200..700u64],
    )
}

fn screening_agrees((p, algorithm, first, steps): (u64, Algorithm, i64, u64)) -> Result<(), TestCaseError> {
    let (prime, radicands, mut searcher) = (Prime::new(p)?, (first..first + 200).collect::<Vec<_>>(), Searcher::new());
    let screened = searcher.screen_square_roots(&radicands, &prime, &algorithm, steps);
    prop_assert!(
        first.unsigned_abs() > 9000 || algorithm.name() != "murru" || p > 11 || screened.iter().any(Option::is_some)
    );
    for (radicand, outcome) in radicands.into_iter().zip(screened).filter(|(_, outcome)| outcome.is_some()) {
        prop_assert_eq!(outcome, searcher.square_root_outcome(radicand, &prime, &algorithm, steps, || false)?);
    }
    Ok(())
}

/// The place of each finding.
struct Outcomes(Vec<Option<Outcome>>);

impl Watcher for Outcomes {
    fn found(&mut self, index: usize, finding: Finding) {
        assert!(self.0[index].replace(finding.outcome).is_none());
    }
}

/// A prime, an algorithm, a family with the first value of k, and a cap. The sizes straddle the limits of the vector
/// and of words, and the powers of p give high valuations.
fn streams() -> impl Strategy<Value = (u64, Algorithm, String, i64, u64)> {
    let primes = prop::sample::select(vec![2, 3, 3, 5, 5, 7, 13, 17, 61, 67, 4093, 4099, 65537, 1000000007]);
    let barred = named(&["alg4", "alg5", "alg6", "lagrange", "yasutomi", "rstep:4", "cycle:tbar,sreal,bar"]);
    let sizes = || {
        prop_oneof![6 => 0..12u32, 2 => 12..30u32, 1 => 30..45u32, 1 => 45..90u32]
            .prop_flat_map(|bits| 0..2i128 << bits)
    };
    let formula = (sizes(), sizes(), sizes(), 0..4u32, any::<[bool; 3]>(), 0..4).prop_map(
        |(a, d, c, e, [is_real, is_plain, is_deep], kind)| {
            let (sign, e) = (if is_real { "+" } else { "-" }, if is_deep { e } else { 0 });
            if kind == 0 {
                format!("({sign}{a}+k)*p^{e}/({c}+{}k^2+1)", u8::from(is_plain))
            } else if is_plain {
                format!("sqrt({sign}{d}*p^{e}+k)")
            } else {
                format!("({a}-sqrt({sign}{d}+k*p^{e}))/({c}*p^{e}+p^{e})")
            }
        },
    );
    (
        primes,
        prop_oneof![3 => barred, 2 => algorithms()],
        formula,
        -100..1000i64,
        prop_oneof![9 => 0..40u64, 1 => 40..400u64],
    )
}

/// Searches a stream at once, and each of its numbers by `alone`. Returns how many there were.
fn stream_agrees(
    (p, algorithm, formula, first, steps): (u64, Algorithm, String, i64, u64),
    mut alone: impl FnMut(&Number, &Algorithm, u64) -> padic_cf_core::Result<Outcome>,
) -> Result<u64, TestCaseError> {
    let (prime, family) = (Prime::new(p)?, Family::parse(&formula, &["k"])?);
    let members = (first..first + 120).filter_map(|k| family.member(&[k.into()], &prime).unwrap());
    let numbers: Vec<_> = members.filter(|number| algorithm.check(number).is_ok()).collect();
    let mut found = Outcomes(vec![None; numbers.len()]);
    Searcher::new().search_all(numbers.iter().enumerate(), &Query::new(&prime, &algorithm, steps), &mut found)?;
    for (number, outcome) in numbers.iter().zip(found.0) {
        prop_assert_eq!(outcome, Some(alone(number, &algorithm, steps)?), "{}", number);
    }
    Ok(numbers.len() as u64)
}

fn on_plain_path(number: &Number, algorithm: &Algorithm, steps: u64) -> padic_cf_core::Result<Outcome> {
    Ok(plain::expand(number, algorithm, steps)?.0)
}

proptest! {
    #![proptest_config(seeded(2000))]

    #[test]
    fn short_expansions_agree((number, algorithm) in jobs(primes(), surds, algorithms()), steps in 0..60u64) {
        agree(&number, &algorithm, steps)?;
    }

    #[test]
    fn an_outcome_carried_to_another_cap_is_the_one_found_there(
        (number, algorithm) in jobs(prop::sample::select(vec![2, 3, 5]), surds, algorithms()), known in 0..40u64,
    ) {
        let outcome = |steps| Expansion::new(&number, &algorithm, steps).unwrap().outcome();
        for wanted in 0..45 {
            prop_assert!(algorithm.outcome_under_cap(outcome(known), known, wanted).is_none_or(|carried| carried == outcome(wanted)));
        }
    }

    #[test]
    fn the_sweeps_entry_point_agrees(
        p in primes(),
        radicand in prop_oneof![-3000..3000i64, any::<i64>(), Just(i64::MIN), (-40..40i64).prop_map(|n| n * 15i64.pow(12))],
        algorithm in algorithms(),
        steps in 0..60u64,
    ) {
        let prime = Prime::new(p)?;
        let number = Number::square_root(radicand.into(), &prime).ok().filter(|number| number.degree() == 2);
        prop_assert_eq!(Searcher::has_irrational_root(radicand, &prime), number.is_some());
        let expected = number.map(|number| plain::expand(&number, &algorithm, steps).map(|(outcome, _)| outcome));
        prop_assert_eq!(Searcher::new().square_root_outcome(radicand, &prime, &algorithm, steps, || false), expected.transpose());
    }
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn states_that_grow_to_many_words_agree((number, algorithm) in jobs(primes(), surds, algorithms())) {
        agree(&number, &algorithm, if number.prime().get() < 100 { 500 } else { 80 })?;
    }

    #[test]
    fn a_stream_agrees_with_the_plain_path((p, algorithm, formula, first, steps) in streams()) {
        stream_agrees((p, algorithm, formula, first, steps.min(40)), on_plain_path)?;
    }

    #[test]
    fn deep_streams_agree_with_single_searches(streams in prop::collection::vec(streams(), 10)) {
        let mut searcher = Searcher::new();
        for (p, algorithm, formula, first, steps) in streams {
            let alone = |number: &Number, algorithm: &Algorithm, steps| searcher.outcome(number, algorithm, steps, || false);
            stream_agrees((p, algorithm, formula, first, 5 * steps), alone)?;
        }
    }

    #[test]
    fn long_states_on_large_primes_agree(
        (number, algorithm) in jobs(
            prop::sample::select(vec![23173, 32771, 65537, 1000000007, (1 << 61) - 1, 9223372036854775783]),
            |p| (surds(p), 0..300u32).prop_map(|(surd, up)| format!("({surd})*3^{up}/(7^{up}+1)")),
            named(&["murru", "browkin2", "alg5", "yasutomi"]),
        )
    ) {
        agree(&number, &algorithm, 40)?;
    }

    /// The multiples of p give digits of zero, which chance would hardly ever show.
    #[test]
    fn single_steps_on_large_primes_agree(
        (number, algorithm) in jobs(
            prop::sample::select(vec![23173, 1000003, 1000000007, 4294967311, (1 << 61) - 1, 9223372036854775783]),
            |p| (surds(p), 0..200u32, 0..3u32, 0..4u32, 0..3u32).prop_map(move |(surd, up, a, near, down)| {
                format!("({a}+({surd})*{p}^{near}*3^{up}/(7^{up}+1))/{p}^{down}")
            }),
            prop_oneof![algorithms(), named(&["cycle:sbar", "cycle:sreal,treal,treal", "cycle:s1", "browkin1", "ruban"])],
        )
    ) {
        agree(&number, &algorithm, 30)?;
    }

    #[test]
    fn a_high_power_of_p_under_the_root_agrees(
        (number, algorithm) in jobs(
            prop::sample::select(vec![2, 3, 5, 97]),
            |p| (-2..3, -300..300, 8..60, 1..9).prop_map(move |(a, d, h, c)| format!("({a}-sqrt({d}*{p}^(2*{h})))/{c}")),
            algorithms(),
        )
    ) {
        agree(&number, &algorithm, 150)?;
    }

    #[test]
    fn higher_roots_agree((number, algorithm) in jobs(primes(), cubics, algorithms()), steps in 0..250u64) {
        agree(&number, &algorithm, if number.prime().get() < 100 { steps } else { steps / 8 })?;
    }

    #[test]
    fn roots_of_degree_4_and_more_agree((number, algorithm) in jobs(primes(), higher_roots, algorithms()), steps in 0..60u64) {
        agree(&number, &algorithm, steps)?;
    }

    #[test]
    fn the_cap_that_first_shows_a_period_is_the_same(
        (number, algorithm) in jobs(prop::sample::select(vec![2, 3, 5, 7]), surds, named(&["alg4", "alg5", "alg6"])),
    ) {
        if let Some(length) = Expansion::new(&number, &algorithm, 400)?.outcome().term_count() {
            for steps in length - 1..length + 2 {
                agree(&number, &algorithm, steps)?;
            }
        }
    }

    #[test]
    fn a_screened_batch_agrees_with_single_searches(batch in batches()) {
        screening_agrees(batch)?;
    }

    #[test]
    fn skipping_steps_reaches_the_same_state((number, algorithm) in jobs(primes(), any_degree, algorithms()), count in 0..300u64) {
        let mut skipping = Steps::new(&number, &algorithm)?;
        skipping.advance(count, || false)?;
        prop_assert_eq!(skipping.next(), Steps::new(&number, &algorithm)?.nth(count as usize));
    }
}

/// One prime for each choice of kernels and of arithmetic, whatever the seed.
#[test]
fn long_states_give_the_plain_paths_quotients_at_every_class_of_prime() {
    for p in [2, 3, 97, 4099, 23173, 65537, 1_000_003, 1_500_007, 536_870_923, 4_294_967_311, (1 << 61) - 1] {
        let formulas = ["rule:s + p*round((m - s)/p); t + round(m - t)", "rule:if(abs(m) < 1, s, t + sign(digit(0)))"];
        for algorithm in ["alg5", "yasutomi", "lagrange", "ruban", "mrs2"].iter().chain(&formulas) {
            TestRunner::new(seeded(2))
                .run(&long_surds(p), |text| {
                    let (number, algorithm) = (Number::parse(&text, &Prime::new(p)?), algorithm.parse::<Algorithm>()?);
                    let number = number.map_err(|_| TestCaseError::reject("it is not in Q_p"))?;
                    algorithm.check_prime(number.prime()).map_or(Ok(()), |()| agree(&number, &algorithm, 30))
                })
                .unwrap();
        }
    }
}

/// s is 5/4 by the digits 0 and 1, and round((1/4 − 5/4)/2) is −1.
#[test]
fn a_tie_in_q2_is_rounded_from_the_digits_0_and_1() {
    for algorithm in ["alg4", "alg5"] {
        assert_eq!(crate::common::quotients(&crate::common::expand("(1+4sqrt(233))/4", 2, algorithm, 1)), ["-3/4"]);
    }
    // Ties of every kind, for each kernel that takes p = 2.
    for (a, c) in (-20..20).flat_map(|a| [1, 2, 4, 8, 12].map(|c| (a, c))) {
        for text in [
            format!("{a}/{c}"),
            format!("{a}/{c}+sqrt(17)"),
            format!("{a}/{c}+sqrt(-7)/4"),
            format!("{a}/{c}+sqrt(2^200+17)/2"),
        ] {
            for algorithm in ["alg4", "alg5", "cycle:tbar,sbar"] {
                agree(&crate::common::number(&text, 2), &algorithm.parse().unwrap(), 4).unwrap();
            }
        }
    }
}

/// The vector keeps a few hundred steps in a ring, and more for a long cycle. These searches end on both sides of that.
#[test]
fn streams_with_periods_of_every_length_agree_with_single_searches() {
    let mut searcher = Searcher::new();
    for algorithm in ["alg5", "alg6", "lagrange", "rstep:5", "rstep:70", "rstep:200"] {
        let (mut shortest, mut longest) = (u64::MAX, 0);
        for (p, exponent) in [2, 5, 47].into_iter().flat_map(|p| [2, 5, 6, 8].map(|exponent| (p, exponent))) {
            let algorithm: Algorithm = algorithm.parse().unwrap();
            let alone = |number: &Number, algorithm: &Algorithm, steps| {
                let outcome = searcher.outcome(number, algorithm, steps, || false)?;
                if let Some(length) = outcome.term_count() {
                    (shortest, longest) = (shortest.min(length), longest.max(length));
                }
                Ok(outcome)
            };
            stream_agrees((p, algorithm, format!("sqrt(10^{exponent}+k)"), 1, 3000), alone).unwrap();
        }
        assert!(shortest < 256 && longest > 512, "{algorithm}: {shortest} to {longest}");
    }
}

#[test]
fn a_period_longer_than_the_word_search_keeps_is_found_exactly() {
    let expansion = crate::common::expand("sqrt(10^16+1)", 5, "alg6", 3_000_000);
    let Outcome::Periodic { preperiod, period } = expansion.outcome() else { panic!("{}", expansion.outcome()) };
    assert!(preperiod + period > 1 << 17);
    let states = Steps::new(expansion.number(), expansion.algorithm()).unwrap();
    let state_at = |step| {
        let mut states = states.clone();
        states.advance(step, || false).unwrap();
        states.peek()
    };
    assert_eq!(state_at(preperiod), state_at(preperiod + period));
    assert_ne!(state_at(preperiod - 1), state_at(preperiod - 1 + period));
    assert_eq!(crate::common::expand("sqrt(10^16+1)", 5, "alg6", preperiod + period - 1).outcome(), Outcome::Undecided);
}

/// `make soak`, which also runs the other tests for longer.
#[test]
#[ignore = "takes minutes"]
fn soak() {
    let (threads, total) = (std::thread::available_parallelism().map_or(1, |n| n.get() as u32), seeded(50_000).cases);
    let (mut seeds, streamed) = (TestRunner::new(seeded(1)), &AtomicU64::new(0));
    std::thread::scope(|scope| {
        for _ in 0..threads {
            let rng_seed = RngSeed::Fixed(seeds.rng().next_u64());
            scope.spawn(move || {
                let runner = |cases: u32| {
                    TestRunner::new(ProptestConfig { rng_seed, cases: cases.div_ceil(threads), ..seeded(1) })
                };
                let single = |((number, algorithm), steps)| agree(&number, &algorithm, steps);
                let caps = || prop_oneof![300 => 0..30u64, 1 => 30..300u64];
                runner(total).run(&(jobs(primes(), surds, algorithms()), caps()), single).unwrap();
                let others = |p| prop_oneof![cubics(p), higher_roots(p), digit_numbers(p)];
                runner(total / 100).run(&(jobs(primes(), others, algorithms()), 0..60u64), single).unwrap();
                let with_rules =
                    (jobs(primes(), |p| prop_oneof![9 => surds(p), 1 => long_surds(p)], any_rules()), caps());
                runner(total / 10)
                    .run(&with_rules, |((number, rule), steps)| crate::formulas::agree(&number, &rule, steps))
                    .unwrap();
                runner(total / 100).run(&batches(), screening_agrees).unwrap();
                let count =
                    |stream| stream_agrees(stream, on_plain_path).map(|jobs| _ = streamed.fetch_add(jobs, Relaxed));
                runner(total / 100).run(&streams(), count).unwrap();
            });
        }
    });
    println!(
        "on both paths agree: {total} single jobs, {} under formulas, {} of other kinds and {streamed:?} in streams",
        total / 10,
        total / 100
    );
}

/// Near step 426 a block's quotients use up all the digits of a window.
#[test]
fn a_block_of_the_most_binary_digits_agrees_with_the_plain_path() {
    let number = crate::common::number("(2+2305843009213693914*sqrt(-503))/4294967312", 2);
    let (algorithm, steps) = ("alg4".parse().unwrap(), 500);
    let expansion = padic_cf_core::Expansion::new(&number, &algorithm, steps).unwrap();
    assert_eq!((expansion.outcome(), expansion.terms().collect()), plain::expand(&number, &algorithm, steps).unwrap());
}
