//! Recognising numbers from digits, best approximations, and digits as people write them.

use crate::common::{expand, jobs, named, number, primes, quadratics, quotients, rationals, seeded};
use padic_cf_core::{ContinuedFraction, Number, Prime};
use proptest::prelude::*;
use proptest::sample::select;

fn recognised(text: &str, p: u64) -> Option<String> {
    number(text, p).recognise().unwrap().map(|found| found.number.to_string())
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn enough_digits_give_the_number_back((exact, _) in jobs(primes(), |p| prop_oneof![rationals(p), quadratics(p)], named(&["ruban"]))) {
        let disc = |digits: u64| number(&format!("{exact} + O(p^{digits})"), exact.prime().get());
        let found = disc(300).recognise().unwrap().unwrap();
        prop_assert_eq!(&found.number, &exact);
        if exact.valuation() == Some(0) {
            prop_assert_eq!(disc(300 - found.spare_digits).recognise().unwrap().map(|found| found.number), Some(exact.clone()));
            prop_assert_ne!(disc(299 - found.spare_digits).recognise().unwrap().map(|found| found.number), Some(exact));
        }
    }

    #[test]
    fn a_beginning_expands_to_itself(p in select(vec![3u64, 5, 97]), k in 0..99, count in 1..30u64, name in select(vec!["browkin1", "ruban"])) {
        let first = quotients(&expand(&format!("random({k})/p"), p, name, count));
        prop_assert_eq!(quotients(&expand(&format!("[{}, ...]", first.join(", ")), p, name, 99)), first);
    }
}

#[test]
fn the_sign_is_right_and_random_digits_give_nothing() {
    assert_eq!(recognised("355/113 + O(5^30)", 5).unwrap(), "355/113");
    assert_eq!(recognised("sqrt(6) + O(5^40)", 5).unwrap(), "sqrt(6)");
    assert_eq!(recognised("-sqrt(6) + O(5^40)", 5).unwrap(), "-sqrt(6)");
    assert_eq!((0..300).filter_map(|k| recognised(&format!("random({k}) + O(5^40)"), 5)).count(), 0);
}

#[test]
fn best_approximations_are_de_wegers() {
    let pairs = number("sqrt(19)", 5).best_approximations(6).unwrap();
    assert_eq!(pairs[1..], [(-1, 2), (-5, 10), (-17, 9), (26, 23), (-33, 91)].map(|(a, b)| (a.into(), b.into())));
    assert!(number("1 + O(5^3)", 5).best_approximations(4).is_err());
}

#[test]
fn a_function_of_a_disc_is_the_disc_of_its_values() {
    for (p, text, same) in [
        (5, "sqrt(19 + O(5^10))", "sqrt(19) + O(5^10)"),
        (5, "sqrt(19/25 + O(5^3))", "sqrt(19)/5 + O(5^4)"),
        (5, "sqrt(9 + O(5^3))", "-3 + O(5^3)"),
        (2, "sqrt(17 + O(2^10))", "sqrt(17) + O(2^9)"),
        (5, "log(30 + O(5^10))", "log(6) + O(5^9)"),
        (2, "log(1 + O(2))", "O(4)"),
        (5, "exp(O(5^2))", "1 + O(5^2)"),
        (7, "teichmuller(3 + O(7^4))", "teichmuller(3) + O(7^4)"),
        (5, "(2 + O(5^3))^5", "32 + O(5^4)"),
        (5, "(2 + O(5^3))^-50", "2^-50 + O(5^5)"),
        (2, "(1 + O(2))^2", "1 + O(8)"),
        (5, r"2*[0, 1/5, 2/5, \ldots] + 1", "2*10/27 + 1 + O(5^5)"),
    ] {
        assert_eq!(number(text, p), number(same, p), "{text}");
    }
    assert_eq!(number("root(p^3-2)", 5), number("root(x^3-p+3)", 5));
    for (text, cause) in [
        ("[0, 1/5, 2, ...]", "b_2 = 2 has no negative valuation"),
        ("[0, 1/5]", "must end in dots"),
        ("sqrt(O(25))", "too few digits"),
        ("sqrt(2 + O(5))", "not a square"),
        ("exp(O(1))", "too few digits"),
        ("random(1/2)", "takes an integer"),
    ] {
        let message = Number::parse(text, &Prime::new(5).unwrap()).unwrap_err().to_string();
        assert!(message.contains(cause), "{message}");
    }
}

#[test]
fn p_is_the_prime_in_a_fraction() {
    let prime = Prime::new(7).unwrap();
    assert_eq!(ContinuedFraction::parse("[1, (2/p, p-1)*]", &prime), "[1, (2/7, 6)*]".parse());
}

#[test]
fn random_digits_are_fixed_and_even() {
    let mut counts = [0; 5];
    (0..5000).for_each(|k| {
        counts[quotients(&expand(&format!("random({k})"), 5, "ruban", 1))[0].parse::<usize>().unwrap()] += 1
    });
    assert!(counts.iter().all(|count| (900..1100).contains(count)), "{counts:?}");
    assert_eq!(number("random(7) + O(5^30)", 5).to_string(), "555767563393634392625+O(5^30)");
}

#[test]
fn the_valuation_is_taken_out_first() {
    assert_eq!(recognised("3/(7*5^6) + O(5^14)", 5).unwrap(), "3/109375");
    assert_eq!(recognised("3*5^20/7 + O(5^30)", 5).unwrap(), "286102294921875/7");
    let found = number("sqrt(6)/5^9 + O(5^11)", 5).recognise().unwrap().unwrap();
    assert_eq!((found.number, found.is_doubtful), (number("sqrt(6)/5^9", 5), false));
}

#[test]
fn a_match_that_chance_would_give_is_doubtful() {
    for digits in [3, 6, 10] {
        let found = (0..2000).filter_map(|k| number(&format!("random({k}) + O(5^{digits})"), 5).recognise().unwrap());
        let (doubtful, trusted): (Vec<_>, Vec<_>) = found.partition(|found| found.is_doubtful);
        assert!(doubtful.len() > 10 && trusted.len() <= 2, "{digits}: {} and {trusted:?}", doubtful.len());
    }
    assert!(!number("1/7 + O(5^12)", 5).recognise().unwrap().unwrap().is_doubtful);
}

#[test]
fn every_unit_within_the_bound_is_found() {
    // With 9 digits, the squares must sum to less than 3^(9/2), which is above 140.
    for [a, b, c] in (0..12 * 23 * 23).map(|n| [n / 529, n / 23 % 23 - 11, n % 23 - 11]) {
        let Ok(root) = Number::parse(&format!("root({a}*x^2 + {b}*x + {c}, 1)"), &Prime::new(3).unwrap()) else {
            continue;
        };
        if a * a + b * b + c * c <= 140 && root.valuation() == Some(0) {
            let found = number(&format!("({root})*3^4 + O(3^13)"), 3).recognise().unwrap();
            assert!(found.is_some(), "{root}");
        }
    }
}
