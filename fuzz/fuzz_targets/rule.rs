//! A rule is refused, or reads back from its name and from its tree, and expands as the plain path does.
#![no_main]

use std::time::{Duration, Instant};

use padic_cf_core::{Algorithm, Error, Expansion, Formula, Number, plain};

/// Zero has an infinite valuation, the long ones are stepped in windows, and the disc runs out of digits.
const NUMBERS: [&str; 6] =
    ["0", "-973/234/p^2", "(1+sqrt(1+8p))/2", "(3^90+sqrt(1+8p))/(7^50*p)", "3^200/7^110", "1/3+O(p^9)"];

libfuzzer_sys::fuzz_target!(|text: &str| {
    let Ok(algorithm) = format!("rule:{text}").parse::<Algorithm>() else { return };
    assert_eq!(algorithm.name().parse().as_ref(), Ok(&algorithm));
    // Binding no parameter writes each tree out. That may make a formula too long.
    let written = Formula::bind(&[text], &[]).unwrap().join(";");
    let rewritten = match format!("rule:{written}").parse::<Algorithm>() {
        Err(Error::PastLimit { .. }) => return,
        rewritten => rewritten.unwrap(),
    };
    let prime = padic_cf_fuzz::prime_for(text);
    for number in NUMBERS.map(|number| Number::parse(number, &prime).unwrap()) {
        let expand = |algorithm| Expansion::new(&number, algorithm, 6).map(|x| (x.outcome(), x.terms().collect()));
        let (start, ours) = (Instant::now(), expand(&algorithm));
        // On huge values the plain path takes minutes, and it has no limit on their size.
        let is_past_limit = ours.as_ref().is_err_and(|error| error.to_string().contains("past the limit"));
        if is_past_limit || start.elapsed() > Duration::from_millis(10) {
            return;
        }
        assert_eq!(expand(&rewritten).ok(), ours.clone().ok(), "{written} on {number}");
        assert_eq!(plain::expand(&number, &algorithm, 6).ok(), ours.ok(), "on {number}");
    }
});
