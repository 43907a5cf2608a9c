//! Expansions from an independent exact model.

use padic_cf_core::{Terms, plain};

#[derive(serde::Deserialize)]
struct Case {
    number: String,
    p: u64,
    algorithm: String,
    max_steps: u64,
    status: String,
    preperiod: Option<u64>,
    period: Option<u64>,
    first_quotients: Vec<String>,
}

fn cases() -> Vec<Case> {
    [
        include_str!("../data/expansions.jsonl"),
        include_str!("../data/expansions-more.jsonl"),
        include_str!("../data/universal.jsonl"),
    ]
    .concat()
    .lines()
    .map(|line| serde_json::from_str(line).unwrap())
    .collect()
}

#[test]
fn the_tuned_path_gives_all_reference_expansions() {
    assert_eq!(cases().len(), 115 + 45 + 23);
    for case in cases() {
        let expansion = crate::common::expand(&case.number, case.p, &case.algorithm, case.max_steps);
        let context = format!("{} in Q_{} by {}", case.number, case.p, case.algorithm);
        assert_eq!(expansion.outcome().status(), case.status, "{context}");
        assert_eq!(expansion.outcome().lengths(), case.preperiod.zip(case.period), "{context}");
        let mut quotients = crate::common::quotients(&expansion);
        quotients.truncate(24);
        assert_eq!(quotients, case.first_quotients, "{context}");
    }
}

#[test]
fn the_plain_path_gives_their_first_quotients() {
    for case in cases() {
        let number = crate::common::number(&case.number, case.p);
        let (_, terms) = plain::expand(&number, &case.algorithm.parse().unwrap(), 60).unwrap();
        let quotients: Vec<_> = terms.iter().take(24).map(|term| term.quotient.to_string()).collect();
        assert_eq!(quotients, case.first_quotients, "{} in Q_{} by {}", case.number, case.p, case.algorithm);
    }
}

#[derive(serde::Deserialize)]
struct Printed {
    p: u64,
    number: String,
    preperiod: u64,
    period: u64,
    quotients: Vec<String>,
}

#[test]
fn yasutomis_60_printed_expansions_come_out() {
    let lines = include_str!("../data/yasutomi-expansions.jsonl").lines();
    let printed: Vec<Printed> = lines.map(|line| serde_json::from_str(line).unwrap()).collect();
    assert_eq!(printed.len(), 60);
    for Printed { p, number, preperiod, period, quotients } in printed {
        let expansion = crate::common::expand(&number, p, "yasutomi", 1000);
        // He prints even periods.
        let (head, repeated) = expansion.outcome().lengths().unwrap_or((expansion.term_count(), 0));
        assert_eq!((head, repeated << (repeated % 2)), (preperiod, period), "{number} in Q_{p}");
        let terms = Terms::new(expansion.number(), expansion.algorithm()).unwrap().take(quotients.len());
        assert_eq!(terms.map(|term| term.quotient.to_string()).collect::<Vec<_>>(), quotients, "{number} in Q_{p}");
        assert_eq!(
            expansion.verify_real(),
            Ok((period > 0 && !number.contains("sqrt(-")).then_some(true)),
            "{number} in Q_{p}"
        );
    }
}
