//! `expand` lets no period pass for a limit.

use serde_json::Value;

use crate::common::Sandbox;

#[test]
fn expand_says_unasked_when_a_period_does_not_converge() {
    let sandbox = Sandbox::new("");
    for format in ["text", "latex", "sage", "gp"] {
        let arguments = format!("expand root(x^3-2) -p 5 -a lagrange --format {format}");
        assert!(sandbox.ok(&arguments).stdout.contains("does not converge"), "{format}");
    }
    for (arguments, converges) in
        [("√19 -a cycle:tbar", Some(false)), ("√19", Some(true)), ("1/3", Some(true)), ("√19 -a ruban", None)]
    {
        let json: Value = sandbox.ok(&format!("expand {arguments} -p 5 --format json")).stdout.parse().unwrap();
        assert_eq!((json["converges"].as_bool(), json["max_steps"].as_u64()), (converges, Some(1000)));
    }
}

#[test]
fn a_divergent_period_fails_verification() {
    Sandbox::new("").fails(1, "expand sqrt(19) -p 5 -a cycle:tbar --verify", "does not converge");
}
