//! What an author takes from a result: witnesses, explanations, statistics, recognised numbers and tables for LaTeX.

use crate::common::Sandbox;
use serde_json::{Value, json};

fn object(arguments: &str) -> Value {
    serde_json::from_str(&Sandbox::new("").ok(&format!("{arguments} --format json")).stdout).unwrap()
}

#[test]
fn the_witness_is_the_first_state_that_rules_a_period_out() {
    let witness = |number, p| object(&format!("expand {number} -p {p} -a ruban"))["witness"].clone();
    assert_eq!(witness("sqrt(19)", 5), json!({"step": 2, "P": "37", "Q": "-90", "D": "19"}));
    // Capuano, Veneziano and Zannier, Example 6.9.
    assert_eq!((&witness("sqrt(37)", 3)["step"], &witness("(2+sqrt(13))/12", 3)["step"]), (&json!(2), &json!(5)));
    assert!(object("expand sqrt(19) -p 5").get("witness").is_none());
}

#[test]
fn explanations_give_the_unit_or_the_evidence() {
    let period = &object("expand sqrt(19) -p 5 --explain")["explanation"];
    assert_eq!(period["unit"], "(-163-24*sqrt(19))/125");
    assert_eq!((&period["pure"], &period["palindromic"]), (&json!(false), &json!(false)));
    assert_eq!(object("expand sqrt(2) -p 97 -a lagrange --explain")["explanation"]["pure"], true);
    assert_eq!(object("expand sqrt(215) -p 67 --explain")["explanation"]["palindromic"], true);
    for arguments in ["sqrt(19) -a cycle:tbar", "7/3 -a cycle:t", "root(x^3-2) -a lagrange"] {
        let divergent = &object(&format!("expand {arguments} -p 5 --explain"))["explanation"];
        assert!(divergent["matrix"].is_array() && divergent["unit"].is_null(), "{divergent}");
    }
    let open = &object("expand sqrt(19) -p 5 -a browkin1 --explain --max-steps 1e4")["explanation"];
    assert_eq!(open["last_convergent"], "1.357387667111");
    assert!((0.68..0.71).contains(&open["growth"].as_str().unwrap().parse::<f64>().unwrap()), "{open}");
}

#[test]
fn norms_follow_the_states_past_one_period() {
    let found = object("expand sqrt(p^2-6) -p 5 --terms 20 --convergents --steps");
    assert_eq!(found["convergents"].as_array().unwrap().len(), 20);
    assert_eq!((&found["convergents"][5]["A"], &found["convergents"][5]["norm"]), (&json!("-163/125"), &json!("1")));
    for n in 0..19 {
        let integer = |value: &Value| value.as_str().unwrap().parse::<i64>().unwrap();
        let sign = if n % 2 == 0 { -1 } else { 1 };
        assert_eq!(integer(&found["convergents"][n]["norm"]), sign * integer(&found["steps"][n + 1]["Q"]));
    }
}

#[test]
fn digits_are_recognised_and_approximated() {
    assert_eq!(object("recognise 355/113+O(5^30) -p 5")["number"], "355/113");
    assert_eq!(object("recognize -sqrt(6)+O(5^40) -p 5")["number"], "-sqrt(6)");
    assert_eq!(object("recognise random(1)+O(5^40) -p 5")["number"], Value::Null);
    let found = object("approximate sqrt(6) -p 5 --digits 3");
    assert_eq!(found["approximations"][2], json!({"digits": 3, "A": "3", "B": "8"}));
    Sandbox::new("").fails(0, "expand 355/113+O(5^30) -p 5 -a murru", "the digits of 355/113");
}

#[test]
fn a_failed_search_gives_its_bound_and_a_chance_match_its_doubt() {
    assert_eq!(object("recognise random(1)/5^6+O(5^14) -p 5"), json!({"number": null, "bound": "5^10"}));
    assert_eq!(object("recognise 1/7+O(5^6) -p 5")["doubtful"], true);
    assert_eq!(object("recognise 3/(7*5^6)+O(5^14) -p 5")["doubtful"], false);
}

#[test]
fn an_algorithm_with_a_theorem_gets_no_argument_against_a_period() {
    let explanation =
        |arguments: &str| object(&format!("expand {arguments} --max-steps 2 --explain"))["explanation"].take();
    for (arguments, theorem) in [
        ("sqrt(1009) -p 3 -a alg4", "Wang and Deng's"),
        ("sqrt(1009) -p 3 -a cycle:sbar,tbar", "Wang and Deng's"),
        ("sqrt(1009) -p 3 -a rule:sbar;tbar", "Wang and Deng's"),
        ("sqrt(1009) -p 7 -a alg6", "Wang and Deng's"),
        ("sqrt(354) -p 29 -a rstep:5", "Wang and Deng's"),
        ("sqrt(1009) -p 2 -a yasutomi", "Yasutomi's"),
        ("sqrt(354) -p 29 -a lagrange", "ours, and unrefereed"),
        ("sqrt(354) -p 29 -a universal", "ours, and unrefereed"),
        ("973/234 -p 5 -a murru", "published"),
    ] {
        assert_eq!(explanation(arguments), json!({ "theorem": theorem }), "{arguments}");
    }
    for arguments in [
        "sqrt(1009) -p 5 -a alg5",
        "sqrt(1006) -p 11 -a alg6",
        "sqrt(354) -p 29 -a rstep:4",
        "sqrt(-1007) -p 2 -a yasutomi",
        "973/234 -p 5 -a mrs2",
        "root(x^3-2) -p 5 -a lagrange",
    ] {
        assert_eq!(explanation(arguments).get("theorem"), None, "{arguments}");
    }
}

#[test]
fn an_equation_stands_just_beside_the_convergents_that_solve_it() {
    let equations = |arguments: &str| -> Vec<Value> {
        let rows = object(&format!("expand {arguments} --convergents"))["convergents"].take();
        rows.as_array().unwrap().iter().filter_map(|row| row.get("equation").cloned()).collect()
    };
    assert_eq!(equations("sqrt(19) -p 5"), ["12^2 - 19*1^2 = 5^3", "163^2 - 19*24^2 = 5^6"]);
    assert_eq!(equations("sqrt(-1) -p 5")[0], "2^2 + 1*1^2 = 5");
    assert!(equations("(1+sqrt(19))/7 -p 5").is_empty() && equations("sqrt(19)/2 -p 5").is_empty());
}
