//! The lines of the theorem on `universal`, as properties. docs/universal.md numbers them.

use crate::common::{cubics, expand, jobs, named, number, quadratics, quotients, rationals, seeded};
use num_traits::{Signed, Zero};
use padic_cf_core::{BigRational, Expansion, Outcome, Steps, Verdict};
use proptest::prelude::*;
use proptest::sample::select;

fn primes() -> impl Strategy<Value = u64> {
    select(vec![2, 2, 3, 3, 5, 7, 11, 97, 1009, 1_000_000_007, (1 << 61) - 1])
}

/// Random digits, numbers very near a rational or a quadratic, and cubics.
fn irrationals(p: u64) -> impl Strategy<Value = String> {
    let near = prop_oneof![rationals(p), quadratics(p)];
    prop_oneof![
        (0..1000, -2..3).prop_map(|(k, shift)| format!("random({k})*p^({shift})")),
        (near, 1..60, 0..1000).prop_map(|(x, digits, k)| format!("{x} + p^{digits}*(random({k}) + O(p^200))")),
        cubics(p),
    ]
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn lines_1_and_2_the_error_is_as_stated_and_falls((number, universal) in jobs(primes(), irrationals, named(&["universal"]))) {
        let (prime, steps) = (number.prime(), Steps::new(&number, &universal).unwrap().take(80).collect::<Vec<_>>());
        let convergents = Expansion::new(&number, &universal, 80).unwrap().terms().convergents();
        let (mut e, mut rho) = (0, BigRational::zero());
        for ((step, next), convergent) in steps.iter().zip(&steps[1..]).zip(convergents) {
            if step.index > 0 {
                prop_assert!(step.valuation <= Some(0) && prime.valuation(&(&step.term.quotient + &rho)) == step.valuation);
                (e, rho) = (e - step.valuation.unwrap(), (&step.term.quotient + rho).recip());
            }
            prop_assert_eq!(prime.valuation(&convergent.denominator()), Some(-e));
            prop_assert_eq!(number.agreement(&convergent.value().unwrap()).unwrap(), Some(2 * e - next.valuation.unwrap()));
        }
        prop_assert!(e > 0 || number.degree() == 1);
    }

    #[test]
    fn line_4_a_rational_ends((number, universal) in jobs(primes(), rationals, named(&["universal"]))) {
        let expansion = Expansion::new(&number, &universal, 100_000).unwrap();
        prop_assert_eq!((expansion.outcome().status(), expansion.verify()), ("finite", Ok(Verdict::Exact)));
    }

    #[test]
    fn line_5_a_quadratic_is_periodic((number, universal) in jobs(select(vec![2, 3, 5, 7, 29, 97]), quadratics, named(&["universal"]))) {
        let expansion = Expansion::new(&number, &universal, 10_000_000).unwrap();
        prop_assert_eq!((expansion.outcome().status(), expansion.verify()), ("periodic", Ok(Verdict::Exact)));
    }

    #[test]
    fn line_5_p_falls_or_is_bounded((number, universal) in jobs(primes(), quadratics, named(&["universal"]))) {
        let mut steps = Steps::new(&number, &universal).unwrap();
        let (size, p) = (steps.radicand().unwrap().abs() + 1u8, number.prime().get());
        let bound = (&size * p).pow(2) + &size;
        let sizes: Vec<_> = steps.skip(300).take(300).map(|step| step.p.abs()).collect();
        prop_assert!(sizes.windows(2).all(|pair| pair[1] < pair[0] || pair[1] <= bound));
    }

    #[test]
    fn line_3_enough_digits_give_the_quotients_of_the_quadratic((number, _) in jobs(primes(), quadratics, named(&["universal"]))) {
        let p = number.prime().get();
        let digits = quotients(&expand(&format!("{number} + O(p^150)"), p, "universal", 60));
        let exact: Vec<_> = Steps::new(&number, &"universal".parse().unwrap()).unwrap().take(digits.len()).collect();
        prop_assert!(digits.len() > 10);
        prop_assert_eq!(digits, exact.iter().map(|step| step.term.quotient.to_string()).collect::<Vec<_>>());
    }

    #[test]
    fn a_disc_has_just_the_quotients_that_its_members_share(p in select(vec![2u64, 3, 5]), centre in 0..10_000u64, k in 1..9) {
        let shared = quotients(&expand(&format!("{centre} + O(p^{k})"), p, "universal", 99));
        let member = |i: u64| quotients(&expand(&format!("{centre} + p^{k}*({i} + p^3*random({i}))"), p, "universal", shared.len() as u64 + 1));
        let members: Vec<_> = (0..p.pow(3)).map(member).collect();
        prop_assert!(members.iter().all(|member| member.starts_with(&shared)));
        // An integer that every member takes next may still end the expansion of one.
        let next = members[0].last().unwrap();
        prop_assert!(members.iter().any(|member| member != &members[0]) || !next.contains('/'));
    }
}

#[test]
fn the_least_cap_that_shows_a_period_is_that_of_the_plain_path() {
    for cap in 0..60 {
        let plain = padic_cf_core::plain::expand(&number("sqrt(19)", 5), &"universal".parse().unwrap(), cap).unwrap();
        assert_eq!(expand("sqrt(19)", 5, "universal", cap).outcome(), plain.0);
    }
    assert_eq!(expand("sqrt(19)", 5, "universal", 59).outcome(), Outcome::Periodic { preperiod: 13, period: 4 });
}
