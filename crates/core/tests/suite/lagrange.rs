//! Each step of the proof in docs/lagrange.md holds of our expansions.

use crate::common::{jobs, named, primes, quadratics, rationals, seeded};
use num_traits::{Signed, Zero};
use padic_cf_core::{Algorithm, BigInt, Expansion, Number, Outcome, Step, Steps, Verdict};
use proptest::prelude::*;

/// The pre-period and two periods, and |D|.
fn table(number: &Number, algorithm: &Algorithm) -> (Vec<Step>, BigInt, usize) {
    let (preperiod, period) = Expansion::new(number, algorithm, 10_000_000).unwrap().outcome().lengths().unwrap();
    let mut steps = Steps::new(number, algorithm).unwrap();
    let radicand = steps.radicand().unwrap().abs();
    (steps.take((preperiod + 2 * period + 1) as usize).collect(), radicand, period as usize)
}

fn takes_s(step: &Step) -> bool {
    step.valuation.is_none_or(|valuation| valuation >= 0) && step.p.abs() * 2 <= step.q.abs()
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn each_step_keeps_its_bound_and_so_q_is_bounded((number, algorithm) in jobs(primes(), quadratics, named(&["lagrange"]))) {
        let ((steps, radicand, _), square) = (table(&number, &algorithm), BigInt::from(number.prime().get()).pow(2));
        for (now, next) in steps.iter().zip(&steps[1..]) {
            let width = if takes_s(now) { square.clone() } else { 1.into() };
            prop_assert!(next.p.pow(2) * 4 <= &width * now.q.pow(2));
            prop_assert!((&next.q * &now.q).abs() * 4 <= width * now.q.pow(2) + &radicand * 4);
            if takes_s(next) {
                prop_assert!(!takes_s(now) && next.q.abs() * 3 <= &radicand * 4);
            }
            prop_assert!(next.q.abs() <= steps[1].q.abs() || next.q.abs() * 3 <= (&square + 3) * &radicand);
        }
    }

    #[test]
    fn no_later_quotient_is_zero_and_the_period_converges((number, algorithm) in jobs(primes(), quadratics, named(&["lagrange"]))) {
        let (steps, _, period) = table(&number, &algorithm);
        prop_assert!(steps[1..].iter().all(|step| step.valuation <= Some(0) && !step.term.quotient.is_zero()));
        prop_assert!(steps.iter().rev().take(period).any(|step| step.valuation < Some(0)));
        prop_assert_eq!(Expansion::new(&number, &algorithm, 10_000_000)?.verify()?, Verdict::Exact);
    }

    #[test]
    fn a_rational_ends_within_the_bits_of_its_denominator((number, algorithm) in jobs(primes(), rationals, named(&["lagrange"]))) {
        let bits = number.to_rational().unwrap().denom().bits();
        let is_finite = matches!(Expansion::new(&number, &algorithm, bits + 1)?.outcome(), Outcome::Finite { .. });
        let steps: Vec<_> = Steps::new(&number, &algorithm)?.collect();
        prop_assert!(is_finite && !steps[1..].iter().any(takes_s));
    }
}
