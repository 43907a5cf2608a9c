//! What is proved of the algorithms holds of our expansions.

use crate::common::{algorithms, any_degree, jobs, named, primes, quadratics, rationals, seeded, surds};
use num_traits::{One, Signed, Zero};
use padic_cf_core::{
    BigInt, BigRational, ContinuedFraction, Expansion, Notation, Outcome, Steps, Terms, Verdict, decimal,
};
use proptest::prelude::*;
use proptest::sample::select;

const CONVERGENT: &[&str] = &[
    "browkin1",
    "browkin2",
    "browkin4",
    "murru",
    "alg4",
    "alg5",
    "alg6",
    "ruban",
    "schneider",
    "yasutomi",
    "mrs1",
    "mrs2",
];

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn evaluating_an_expansion_gives_the_number_back((number, algorithm) in jobs(primes(), any_degree, named(CONVERGENT))) {
        let expansion = Expansion::new(&number, &algorithm, if number.degree() > 2 { 30 } else { 300 })?;
        if expansion.outcome().term_count().is_some() {
            prop_assert_eq!(expansion.to_fraction().value(number.prime())?, Some(number));
        } else {
            prop_assert_eq!(expansion.verify()?, Verdict::Prefix);
        }
    }

    #[test]
    fn no_cycle_of_floors_gives_a_wrong_value((number, algorithm) in jobs(primes(), surds, algorithms())) {
        prop_assert_ne!(Expansion::new(&number, &algorithm, 200)?.verify()?, Verdict::Mismatch);
    }

    #[test]
    fn streamed_measures_equal_those_of_the_whole_fraction((number, algorithm) in jobs(primes(), any_degree, algorithms()), step in 0..40u64) {
        let expansion = Expansion::new(&number, &algorithm, if number.degree() > 2 { 20 } else { 400 })?;
        let (fraction, shown) = (expansion.to_fraction(), |x: Option<BigRational>| x.map(|x| decimal(&x, 9)));
        if expansion.outcome().term_count().is_some() {
            prop_assert_eq!(expansion.converges(|| false)?, Some(fraction.value(number.prime())?.is_some()));
            prop_assert_eq!(shown(expansion.real_limit(9, || false)?), shown(fraction.real_value(9)?));
        }
        let convergent = Terms::new(&number, &algorithm)?.convergents().nth(step as usize).and_then(|c| c.value());
        prop_assert_eq!(expansion.accuracy(step, || false)?, convergent.and_then(|x| number.agreement(&x).unwrap()));
        let last = expansion.terms().convergents().last().and_then(|convergent| convergent.value());
        prop_assert_eq!(expansion.last_convergent(9, || false)?, shown(last));
    }

    #[test]
    fn every_notation_reads_back((number, algorithm) in jobs(primes(), surds, algorithms())) {
        let expansion = Expansion::new(&number, &algorithm, 80)?;
        let whole = expansion.outcome().term_count().map(|_| expansion.to_fraction());
        for notation in [Notation::Text, Notation::Latex, Notation::Sage, Notation::Gp] {
            prop_assert_eq!(&expansion.display(notation).to_string().parse::<ContinuedFraction>().ok(), &whole);
        }
    }

    #[test]
    fn merging_zeros_keeps_the_value_and_leaves_none(
        (number, algorithm) in jobs(select(vec![2, 3, 5, 7, 13]), quadratics, named(&["alg6", "rstep:4", "rstep:5", "rstep:8"])),
    ) {
        let merged = Expansion::new(&number, &algorithm, 100_000)?.to_fraction().merge_zeros();
        prop_assert!(merged.terms().skip(1).all(|term| !term.quotient.is_zero()));
        prop_assert_eq!(merged.value(number.prime())?, Some(number));
    }

    #[test]
    fn the_determinant_identity_holds((number, algorithm) in jobs(primes(), any_degree, algorithms())) {
        let terms = Terms::new(&number, &algorithm)?;
        let (mut a, mut b, mut expected) = (BigRational::one(), BigRational::zero(), -BigRational::one());
        for (term, convergent) in terms.clone().zip(terms.convergents()).take(15) {
            prop_assert_eq!(convergent.numerator() * b - convergent.denominator() * a, expected.clone());
            (a, b, expected) = (convergent.numerator(), convergent.denominator(), -expected * term.numerator);
            prop_assert_eq!(convergent.value().map(BigRational::into_raw), (!b.is_zero()).then(|| (&a / &b).into_raw()));
        }
    }

    #[test]
    fn neighbouring_quotients_have_negative_valuation((number, algorithm) in jobs(primes(), any_degree, named(&CONVERGENT[..8]))) {
        let expansion = Expansion::new(&number, &algorithm, 30)?;
        if algorithm.name() == "alg6" {
            prop_assert_eq!(expansion.u_condition(|| false)?.failures, 0);
        } else {
            let quotients: Vec<_> = expansion.terms().skip(1).map(|term| term.quotient).collect();
            for pair in quotients.windows(2) {
                prop_assert!(number.prime().valuation(&(&pair[0] * &pair[1])).unwrap() < 0);
            }
        }
    }

    #[test]
    fn rationals_end_within_the_proved_bound(
        (number, algorithm) in jobs(primes(), rationals, named(&["alg4", "alg5", "alg6"])),
    ) {
        let denominator = number.to_rational().unwrap().denom().clone();
        let ceiling_log4 = (denominator - 1u8).bits().div_ceil(2);
        let outcome = Expansion::new(&number, &algorithm, 2 * ceiling_log4 + 2)?.outcome();
        prop_assert_eq!(outcome.status(), "finite");
    }

    #[test]
    fn algorithms_4_and_5_are_periodic_within_the_bound_for_2_and_3(
        (number, algorithm) in jobs(select(vec![2, 3]), quadratics, named(&["alg4", "alg5"])),
    ) {
        // Four times max(|Q₀|, |Q₁|, p²|D|/4 + 1).
        let (sizes, radicand) = periodic_sizes(&number, &algorithm);
        let bound = (&sizes[0] * 4u8).max(&sizes[1] * 4u8).max(radicand * number.prime().get().pow(2) + 4u8);
        prop_assert!(sizes.iter().all(|size| size * 4u8 <= bound));
    }

    #[test]
    fn algorithm_6_is_periodic_within_the_bound_up_to_7(
        (number, algorithm) in jobs(select(vec![2, 3, 5, 7]), quadratics, named(&["alg6"])),
    ) {
        // M = max(|Q₀|, p²|D|/4 + 1, 4(p² + 1)/3), in twelfths; the bound is p²M/4 + 1.
        let (sizes, radicand) = periodic_sizes(&number, &algorithm);
        let square = number.prime().get().pow(2);
        let twelfths = (&sizes[0] * 12u8).max(radicand * square * 3u8 + 12u8).max((16 * (square + 1)).into());
        prop_assert!(sizes.iter().all(|size| size * 48u8 <= &twelfths * square + 48u8));
    }
}

/// |Qₙ| over the pre-period and a period, and |D|.
fn periodic_sizes(number: &padic_cf_core::Number, algorithm: &padic_cf_core::Algorithm) -> (Vec<BigInt>, BigInt) {
    let (preperiod, period) = Expansion::new(number, algorithm, 1_000_000).unwrap().outcome().lengths().unwrap();
    let mut steps = Steps::new(number, algorithm).unwrap();
    let radicand = steps.radicand().unwrap().abs();
    (steps.take((preperiod + 6 * period) as usize).map(|step| step.q.abs()).collect(), radicand)
}

#[test]
fn real_signs_rule_a_period_out_only_when_they_can() {
    assert_eq!(crate::common::expand("sqrt(-1)", 5, "ruban", 0).outcome(), Outcome::Aperiodic);
    assert_eq!(crate::common::expand("sqrt(19)", 5, "ruban", 50).outcome(), Outcome::Aperiodic);
    assert_eq!(crate::common::expand("sqrt(19)", 5, "ruban", 0).outcome(), Outcome::Undecided);
    assert_eq!(crate::common::expand("-1", 5, "schneider", 9).display(Notation::Text).to_string(), "[(4:5)*]");
    // x = 1 + 5/x.
    assert_eq!(
        crate::common::expand("root(x^2-x-5, 1)", 5, "schneider", 9).display(Notation::Text).to_string(),
        "[(1:5)*]"
    );
}

/// The closed form of docs/findings.md.
#[test]
fn a_root_next_to_a_square_has_a_period_of_two() {
    for (p, k, j) in
        [3i64, 7, 23, 101].into_iter().flat_map(|p| (1..=p / 2).flat_map(move |k| [1, 2, 5].map(|j| (p, k, j))))
    {
        for c in (-2 * k..=2 * k).filter(|&c| c != 0 && 2 * k % c == 0) {
            let expansion = crate::common::expand(&format!("sqrt({k}^2+({c})*{p}^{j})"), p as u64, "alg5", 10);
            if expansion.number().degree() == 2 {
                let expected = [k.to_string(), format!("{}/{}", 2 * k / c, p.pow(j)), (2 * k).to_string()];
                assert_eq!(
                    (crate::common::quotients(&expansion), expansion.outcome().lengths()),
                    (expected.into(), Some((1, 2)))
                );
                assert_eq!(expansion.verify(), Ok(padic_cf_core::Verdict::Exact));
            }
        }
    }
}
