//! Random formulas on the tuned path against the plain one, quotient by quotient.

use padic_cf_core::{Algorithm, Error, Expansion, Floor, Number, Terms, plain};
use proptest::prelude::*;
use proptest::sample::select;

use crate::common::{cubics, digit_numbers, jobs, long_surds, named, primes, quadratics, seeded, surds};

/// Any expression in these names and calls. Most have a value of moderate size.
fn expressions(names: &'static [&str]) -> impl Strategy<Value = String> + Clone {
    let constants = select(&["0", "1", "2", "(-1)", "3", "(1/2)", "(1/3)", "(-5/2)", "p", "(1/p)"][..]);
    let leaves = prop_oneof![2 => select(names), 1 => constants].prop_map(String::from);
    leaves.prop_recursive(3, 8, 2, |inner| {
        let shapes = &[
            "(A + B)",
            "(A - B)",
            "(A - B)",
            "(A*B)",
            "(A/2)",
            "(A/p)",
            "(A/(1 + abs(B)))",
            "(A/B)",
            "(-A)",
            "(A)^2",
            "(-1)^floor(A)",
            "abs(A)",
            "sign(A)",
            "floor(A)",
            "ceil(A)",
            "round(A)",
            "min(A, B)",
            "max(A, B, C)",
            "mod(round(A), 3)",
            "min(v(A), 2)",
            "(A < B)",
            "(A <= B < C)",
            "(A == B)",
            "(A != B)",
            "(A and B)",
            "(A or B)",
            "(not A)",
            "if(A >= B, C, A)",
            "if(A, B, C)",
        ][..];
        (select(shapes), [inner.clone(), inner.clone(), inner])
            .prop_map(|(shape, [a, b, c])| shape.replace('A', &a).replace('B', &b).replace('C', &c))
    })
}

const OF_DIGITS: &[&str] =
    &["s", "t", "v", "tsign", "u", "ruban", "digit(0)", "digit(1)", "digit(-1)", "below(0)", "below(2)"];
const OF_CONJUGATES: &[&str] =
    &["m", "m", "(m - t)", "(m - s)", "s", "t", "v", "sbar", "tbar", "digit(0)", "norm(t)", "norm(tbar + 1)"];

/// Nearly all are floors. Their shifts are bounded, or near the mean, so that no state explodes.
fn rules(names: &'static [&'static str]) -> impl Strategy<Value = Algorithm> {
    let is_aimed = names.contains(&"m");
    let floors =
        Floor::CATALOGUE.iter().filter(move |entry| is_aimed || !Algorithm::from_cycle(&[entry.1]).unwrap().is_aimed());
    let floor = select(floors.map(|entry| entry.0).collect::<Vec<_>>());
    let shapes = &[
        "F",
        "if(A, F, G)",
        "if(A < B, F, G)",
        "if(A >= B, s, F)",
        "F + sign(A)",
        "s + p*sign(A)",
        "F + mod(floor(A), 3) - 1",
        "t + max(-3, min(3, round(A)))",
        "if(A > B + 9, 1/3, F)",
    ][..];
    let aimed = &["t + round(m - t)", "s + p*round((m - s)/p)", "t + floor(m - t + max(0, min(1, A)))"][..];
    let shape = prop_oneof![3 => select(shapes), 1 => select(if is_aimed { aimed } else { shapes })];
    let formula = (shape, [floor.clone(), floor], [expressions(names), expressions(names)])
        .prop_map(|(shape, [f, g], [a, b])| shape.replace('A', &a).replace('B', &b).replace('F', f).replace('G', g));
    prop::collection::vec(formula, 1..4)
        .prop_filter_map("a constant divides by zero", |formulas| format!("rule:{}", formulas.join(";")).parse().ok())
}

pub fn any_rules() -> impl Strategy<Value = Algorithm> {
    prop_oneof![1 => rules(OF_DIGITS), 2 => rules(OF_CONJUGATES)]
}

/// The outcome and the quotients are the same, or else the failure is, and the quotients before it.
pub fn agree(number: &Number, algorithm: &Algorithm, steps: u64) -> Result<(), TestCaseError> {
    let tuned = Expansion::new(number, algorithm, steps).map(|tuned| (tuned.outcome(), tuned.terms().collect()));
    let context = format!("{number:#} in Q_{} under {algorithm}", number.prime());
    // The two paths may spell one complete quotient in two ways.
    let failure =
        |error| if let Error::RuleFailed { step, problem, .. } = error { Ok((step, problem)) } else { Err(error) };
    let tuned = tuned.map_err(failure);
    prop_assert_eq!(&tuned, &plain::expand(number, algorithm, steps).map_err(failure), "{}", context);
    if let Err(Ok((step, _))) = tuned {
        let before: Vec<_> = Terms::new(number, algorithm)?.collect();
        prop_assert_eq!(before, plain::expand(number, algorithm, step)?.1, "{}", context);
    }
    Ok(())
}

proptest! {
    #![proptest_config(seeded(600))]

    #[test]
    fn on_short_states((number, rule) in jobs(primes(), |p| prop_oneof![quadratics(p), surds(p)], any_rules()), steps in 0..40u64) {
        agree(&number, &rule, steps)?;
    }
}

proptest! {
    #![proptest_config(seeded(120))]

    #[test]
    fn on_long_states((number, rule) in jobs(primes(), long_surds, any_rules())) {
        agree(&number, &rule, 25)?;
    }

    #[test]
    fn on_higher_roots_and_digits((number, rule) in jobs(primes(), |p| prop_oneof![cubics(p), digit_numbers(p)], any_rules()), steps in 0..25u64) {
        agree(&number, &rule, steps)?;
    }

    /// Once its guide is the number's own form, `universal` runs as a formula.
    #[test]
    fn universal_on_quadratics((number, universal) in jobs(select(vec![2, 3, 5, 7, 29, 97]), quadratics, named(&["universal"]))) {
        let length = Expansion::new(&number, &universal, 150)?.outcome().term_count().unwrap_or(30);
        for steps in [length - 1, length, length + 1, 150] {
            agree(&number, &universal, steps)?;
        }
    }
}
