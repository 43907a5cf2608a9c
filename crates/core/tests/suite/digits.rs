//! Numbers known by their digits.

use crate::common::{expand, jobs, named, number, primes, quotients, seeded};
use padic_cf_core::{Algorithm, Expansion, Number, Outcome, Prime, Terms, Verdict, plain};
use proptest::prelude::*;
use proptest::sample::select;

const DIGIT_READERS: &[&str] =
    &["browkin1", "browkin2", "murru", "mrs1", "mrs2", "ruban", "schneider", "cycle:t,s", "cycle:u,tsign,s,su"];

fn discs(p: u64) -> impl Strategy<Value = String> {
    let precision = prop_oneof![3 => -2..12, 1 => 12..if p < 100 { 700 } else { 40 }];
    (any::<i64>(), 0..40, 1..999, -3..4, precision)
        .prop_map(move |(a, up, c, e, k)| format!("({a})^{up}*{p}^{e}/{c}+O({p}^{k})"))
}

fn series(p: u64) -> impl Strategy<Value = String> {
    let inner = (1..99, select(vec![1, 2, 200]), 1..9).prop_flat_map(move |(a, up, c)| {
        select(vec![format!("log({a}^{up}/{c})"), format!("exp({p}^2*{a}^{up}/{c})"), format!("teichmuller({a})")])
    });
    (inner, -9..9, 1..30).prop_flat_map(|(s, a, c)| select(vec![format!("{a}+{s}/{c}"), format!("{c}/({a}+{s})"), s]))
}

fn agree(number: &Number, algorithm: &Algorithm, steps: u64) -> Result<(), TestCaseError> {
    let (tuned, (outcome, terms)) =
        (Expansion::new(number, algorithm, steps)?, plain::expand(number, algorithm, steps)?);
    prop_assert_eq!(tuned.terms().collect::<Vec<_>>(), terms.clone(), "{} in Q_{}", number, number.prime());
    prop_assert_eq!((tuned.outcome(), tuned.term_count()), (outcome, terms.len() as u64));
    prop_assert_ne!(tuned.verify()?, Verdict::Mismatch);
    prop_assert_eq!(&Number::parse(&number.to_string(), number.prime())?, number);
    Ok(())
}

proptest! {
    #![proptest_config(seeded(600))]

    #[test]
    fn a_disc_expands_alike_on_both_paths((number, algorithm) in jobs(primes(), discs, named(DIGIT_READERS)), steps in 0..900u64) {
        agree(&number, &algorithm, steps)?;
    }

    #[test]
    fn a_series_expands_alike_on_both_paths((number, algorithm) in jobs(primes(), series, named(DIGIT_READERS)), steps in 0..40u64) {
        agree(&number, &algorithm, steps)?;
    }

    /// Members a + j·pᵏ for small j differ in the first unknown digits.
    #[test]
    fn a_disc_gives_exactly_the_quotients_that_its_members_share(
        p in select(vec![3u64, 5]), algorithm in named(DIGIT_READERS), (a, e, k) in (-9999..9999, -2..2, -1..7),
    ) {
        let disc = number(&format!("{a}*{p}^{e}+O({p}^{k})"), p);
        prop_assume!(algorithm.check(&disc).is_ok());
        let expansion = Expansion::new(&disc, &algorithm, 50)?;
        let member = |j| Terms::new(&number(&format!("{a}*{p}^{e}+({j})*{p}^{k}"), p), &algorithm).unwrap().take(50).map(|term| term.quotient.to_string());
        let mut shared: Vec<_> = member(0).collect();
        for j in -130..130 {
            shared.truncate(member(j).zip(&shared).take_while(|(ours, theirs)| ours == *theirs).count());
        }
        // The member whose expansion ends first is a convergent, which need not be among those.
        let found = quotients(&expansion);
        let last = expansion.terms().convergents().last().and_then(|convergent| convergent.value());
        let ends_here = last.is_some_and(|last| disc.agreement(&last) == Ok(None));
        prop_assert!(shared.starts_with(&found) && (found == shared || ends_here), "{:?} {:?}", found, shared);
        prop_assert_eq!((expansion.outcome(), expansion.is_out_of_digits()), (Outcome::Undecided, true));
    }

    #[test]
    fn log_and_exp_are_homomorphisms_and_inverses(p in primes(), (a, b) in (1..999u32, 1..999u32), up in select(vec![1, 90])) {
        let known = |text: String| number(&format!("O({p}^30)+{text}"), p);
        prop_assert_eq!(known(format!("log({a}^{up})+log({b})")), known(format!("log({a}^{up}*{b})")));
        let (x, y) = (format!("{p}^2*{a}^{up}"), format!("{p}^3*{b}"));
        prop_assert_eq!(number(&format!("(O({p}^30)+exp({x}))*exp({y})"), p), known(format!("exp({x}+{y})")));
        prop_assert_eq!(known(format!("log({})", number(&format!("exp({x})"), p).truncate(30))), known(x));
    }
}

/// PARI/GP 2.15 gives these digits.
#[test]
fn known_values_come_out() {
    for (text, p, digits) in [
        ("log(6)", 5, "5 + 2*5^2 + 4*5^3 + 2*5^4 + O(5^5)"),
        ("exp(5)", 5, "1 + 5 + 3*5^2 + 3*5^3 + 4*5^4 + O(5^5)"),
        ("teichmuller(2)", 5, "2 + 5 + 2*5^2 + 5^3 + 3*5^4 + O(5^5)"),
        ("log(3)", 2, "2^2 + 2^4 + 2^5 + 2^6 + 2^7 + O(2^8)"),
    ] {
        let disc = number(digits, p);
        assert_eq!(number(text, p).truncate(disc.known_below().unwrap()), disc.truncate(99), "{text}");
    }
    assert_eq!(number("teichmuller(2)", 5), number("sqrt(-1)", 5));
    assert_eq!([7, 11, 1019].map(|p| number("teichmuller(2)", p).degree()), [2, 4, 0]);
    assert_eq!(number("log(-25)+exp(0)", 5), number("1", 5));
    assert_eq!(number(r"2 + 3 \cdot 5 + O(5^{3})", 5), number("(1+O(5^3))*17", 5));
}

#[test]
fn what_is_undefined_or_needs_a_trace_is_refused_with_the_reason() {
    for (text, p, reason) in [
        ("exp(2)", 2, "converges only on multiples of 4"),
        ("exp(1)", 5, "converges only on multiples of 5"),
        ("log(0)", 5, "zero has no logarithm"),
        ("teichmuller(1/5)", 5, "takes a p-adic integer"),
        ("teichmuller(3)", 2, "1 to Sage and -1 to PARI/GP"),
        ("1+O(7^3)", 5, "a power of 5"),
        ("1/O(5^3)", 5, "may be zero"),
        ("log(4)-2log(2)", 5, "give a precision"),
    ] {
        let refusal = Number::parse(text, &Prime::new(p).unwrap()).unwrap_err().to_string();
        assert!(refusal.contains(reason), "{text}: {refusal}");
    }
    let refusal = "alg5".parse::<Algorithm>().unwrap().check(&number("log(6)", 5)).unwrap_err().to_string();
    assert!(
        refusal.ends_with("use one of browkin1, browkin2, murru, ruban, schneider, mrs1, mrs2, universal"),
        "{refusal}"
    );
}

#[test]
fn long_streams_approach_their_numbers() {
    for (text, algorithm) in
        [("log(6)", "murru"), ("exp(5)", "schneider"), ("1/7+O(5^9000)", "ruban"), ("root(x^3-2)", "alg5")]
    {
        assert_eq!(expand(text, 5, algorithm, 5000).verify(), Ok(Verdict::Prefix), "{text}");
    }
}
