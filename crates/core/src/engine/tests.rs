//! The paths that ordinary inputs reach too rarely: the long kernel on short states, and false nominations.

use num_bigint::BigInt;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::{Interrupt, Thresholds, Walker};
use crate::Searcher;
use crate::algorithm::Algorithm;
use crate::arithmetic::prime::Prime;
use crate::fraction::ContinuedFraction;
use crate::fraction::outcome::Outcome;
use crate::number::Number;
use crate::{Verdict, plain};

/// `make soak` sets SOAK_FACTOR.
fn config(cases: u32) -> ProptestConfig {
    let cases = cases * std::env::var("SOAK_FACTOR").map_or(1, |factor| factor.parse().unwrap());
    ProptestConfig { cases, rng_seed: RngSeed::Fixed(7), failure_persistence: None, ..ProptestConfig::default() }
}

const EAGER: Thresholds = Thresholds { long_bits: 40, stretch: 8 };
const ALGORITHMS: &[&str] = &[
    "murru", "browkin1", "browkin2", "browkin4", "alg4", "alg5", "alg6", "ruban", "rstep:5", "lagrange", "yasutomi",
    "mrs1", "mrs2",
];

fn case(text: &str, p: u64, algorithm: &str) -> Option<(Number, Algorithm)> {
    let (number, algorithm) = (Number::parse(text, &Prime::new(p).ok()?).ok()?, algorithm.parse::<Algorithm>().ok()?);
    algorithm.check(&number).ok().map(|()| (number, algorithm))
}

proptest! {
    #![proptest_config(config(300))]

    #[test]
    fn the_long_kernel_gives_the_linear_kernels_terms_and_state(
        p in prop::sample::select(vec![2, 3, 5, 7, 31, 97, 131, 1021, 1301, 65521, 65537, 1499977]),
        algorithm in prop::sample::select(ALGORITHMS),
        (a, b, c) in (-99..99, 0..3, 1..99),
        (up, down) in (0..2500, 0..1500),
        d in -500..500,
        steps in 1..2500u64,
    ) {
        let text = format!("({a}*13^{up}+1+{b}*sqrt({d}))/({c}*17^{down})");
        if let Some((number, algorithm)) = case(&text, p, algorithm) {
            let mut tuned = Walker::new(&number, &algorithm, EAGER);
            let mut linear = tuned.clone();
            for term in tuned.terms(steps, &mut Interrupt::new(&mut || false)) {
                prop_assert_eq!(Some(term), linear.single_step());
            }
            prop_assert_eq!(tuned.has_ended(), linear.has_ended());
            prop_assert!(tuned.has_ended() || (tuned.step == steps && tuned.has_same_value(&mut linear)));
        }
    }

    #[test]
    fn the_long_kernel_and_false_nominations_give_the_plain_paths_result(
        p in prop::sample::select(vec![2, 3, 5, 7, 29]),
        algorithm in prop::sample::select(ALGORITHMS),
        (a, b, d) in (-9..9, 0..2, -200..200),
        up in 0..60,
        steps in 0..200u64,
    ) {
        if let Some((number, algorithm)) = case(&format!("{a}*11^{up}/3+{b}*sqrt({d})"), p, algorithm) {
            let mut searcher = Searcher::new();
            (searcher.engine.thresholds, searcher.engine.search.blurred_until) = (EAGER, 3);
            let outcome = searcher.outcome(&number, &algorithm, steps, || false);
            let (expected, terms) = plain::expand(&number, &algorithm, steps)?;
            prop_assert_eq!(outcome?, expected);
            prop_assert_eq!(Walker::new(&number, &algorithm, EAGER).terms(terms.len() as u64, &mut Interrupt::new(&mut || false)), terms);
        }
    }
}

#[test]
fn a_long_run_at_the_real_thresholds_approaches_its_number() {
    for (text, algorithm) in [("sqrt(6)", "murru"), ("sqrt(1000000009)", "alg5"), ("3^70000/(7^40000+2)", "alg5")] {
        let (number, algorithm) = case(text, 97, algorithm).unwrap();
        let expansion = crate::Expansion::new(&number, &algorithm, 30_000).unwrap();
        assert_eq!((expansion.outcome(), expansion.verify().unwrap()), (Outcome::Undecided, Verdict::Prefix));
    }
}

#[test]
fn verification_rejects_a_changed_term() {
    for (algorithm, outcome) in
        [("browkin1", Outcome::Undecided), ("alg5", Outcome::Periodic { preperiod: 1, period: 6 })]
    {
        let (number, algorithm) = case("sqrt(19)", 5, algorithm).unwrap();
        let (_, mut terms) = plain::expand(&number, &algorithm, 40).unwrap();
        terms[3].quotient += BigInt::from(5);
        assert_eq!(ContinuedFraction::from_outcome(terms, outcome).verdict(&number), Ok(Verdict::Mismatch));
    }
}
