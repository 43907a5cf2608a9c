//! Expansions from an independent exact model.

mod common;

use padic_cf_core::plain;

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
    include_str!("data/expansions.jsonl").lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

#[test]
fn the_tuned_path_gives_all_115_reference_expansions() {
    assert_eq!(cases().len(), 115);
    for case in cases() {
        let expansion = common::expand(&case.number, case.p, &case.algorithm, case.max_steps);
        let context = format!("{} in Q_{} by {}", case.number, case.p, case.algorithm);
        assert_eq!(expansion.outcome().status(), case.status, "{context}");
        assert_eq!(expansion.outcome().lengths(), case.preperiod.zip(case.period), "{context}");
        let mut quotients = common::quotients(&expansion);
        quotients.truncate(24);
        assert_eq!(quotients, case.first_quotients, "{context}");
    }
}

#[test]
fn the_plain_path_gives_their_first_quotients() {
    for case in cases() {
        let number = common::number(&case.number, case.p);
        let (_, terms) = plain::expand(&number, &case.algorithm.parse().unwrap(), 60).unwrap();
        let quotients: Vec<_> = terms.iter().take(24).map(|term| term.quotient.to_string()).collect();
        assert_eq!(quotients, case.first_quotients, "{} in Q_{} by {}", case.number, case.p, case.algorithm);
    }
}
