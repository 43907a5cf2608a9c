//! The command `prove`. Its mathematics is tested in the crate `proof`.

use serde_json::{Value, json};

use crate::common::Sandbox;

#[test]
fn json_has_the_cases_and_what_is_open() {
    let answer: Value =
        serde_json::from_str(&Sandbox::new("").ok("prove sqrt(1+p^j) -a murru --format json").stdout).unwrap();
    let case = json!({"conditions": ["p >= 5", "j >= 1"], "preperiod": 1, "quotients": ["1", "2/p^j", "2"], "converges": true});
    assert_eq!(Vec::from_iter(answer.as_object().unwrap().keys()), ["family", "algorithm", "cases", "open"]);
    assert_eq!((&answer["family"], &answer["algorithm"]), (&json!("sqrt(1+p^j)"), &json!("murru")));
    assert_eq!((&answer["cases"], &answer["open"][0]["conditions"]), (&json!([case]), &json!(["p == 3", "j >= 1"])));
}

#[test]
fn the_exit_code_says_whether_there_is_a_case() {
    let sandbox = Sandbox::new("");
    assert!(sandbox.ok("prove -sqrt(1+p^j) -p 7").stdout.contains("proved for p == 7, j >= 1:\n  [-1, (-2/p^j, -2)*]"));
    assert!(sandbox.fails(1, "prove sqrt(2+p^j)", "no closed form is proved").stdout.contains("open for p >= 3"));
    let refuted =
        sandbox.fails(1, "prove sqrt(1+p^j) --claim [1,(3/p^j,2)*] --format json", "proved in no case").stdout;
    assert_eq!(serde_json::from_str::<Value>(&refuted).unwrap()["counterexample"], json!({"p": 3, "j": 2}));
    sandbox.fails(2, "prove sqrt(1+p^j) -p 2", "odd prime");
    sandbox.fails(2, "prove sqrt(1+p^j) -a ruban", "cannot take this algorithm");
    sandbox.fails(2, "prove 1+p^j", "cannot take this family");
}

#[test]
fn latex_has_a_row_for_each_step_and_no_proof_of_nothing() {
    let sandbox = Sandbox::new("");
    let latex = sandbox.ok("prove sqrt(1-4*p^j) --format latex").stdout;
    for wanted in
        [r"\begin{proposition}", r"$P_{2}=1-2p^{j}$\\$Q_{2}=p^{j}$", r"$\bar t$: $\frac{1}{4p^{j}}", "$P_{5}=P_{1}$"]
    {
        assert!(latex.contains(wanted), "{wanted} in {latex}");
    }
    assert!(!sandbox.fails(1, "prove sqrt(2+p^j) --format latex", "").stdout.contains(r"\begin{"));
}
