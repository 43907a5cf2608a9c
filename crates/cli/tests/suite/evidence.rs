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
fn the_measures_of_patterns_agree_with_expand() {
    let sandbox = Sandbox::new(
        "primes = 5\nradicands = [19]\nalgorithms = ['alg5']\nmeasures = ['quotients', 'exponent', 'valuations']
accuracy_step = 5",
    );
    sandbox.ok("run e.toml");
    let row = sandbox.read("results/e/jobs.csv").lines().nth(1).unwrap().to_owned();
    let exponent = &object("expand sqrt(19) -p 5 --convergents")["convergents"][5]["exponent"];
    for cell in ["\"[2, (3/5, -2, 1/5, -3, 2/5, -1)*]\"", "v(-1)=3 v(0)=3", exponent.as_str().unwrap()] {
        assert!(row.contains(cell), "{cell} in {row}");
    }
}

#[test]
fn an_algorithm_undefined_at_two_leaves_only_that_cell_empty() {
    let sandbox = Sandbox::new("primes = [2, 3]\nradicands = [17, 73]\nalgorithms = 'all'\nmax_steps = 50");
    sandbox.ok("run e.toml");
    let counts = sandbox.read("results/e/counts.csv");
    let rows: Vec<Vec<_>> = counts.lines().map(|row| row.split(',').collect()).collect();
    let murru = rows[0].iter().position(|label| *label == "murru").unwrap();
    assert!(rows[1][murru].is_empty() && !rows[2][murru].is_empty(), "{counts}");
    sandbox.ok("check e.toml");
    sandbox.ok("report results/e");
}

#[test]
fn only_the_keys_for_latex_carry_mathematics() {
    let sandbox = Sandbox::new(
        "title = '$a$'\nlatex_title = '$b$'\nprimes = [5, 7]\nradicands = { from = 1, to = 30 }\nmax_steps = 77
algorithms = [{ name = 'alg5', label = '$c$' }, { name = 'alg6', latex_label = '$d$' }]",
    );
    sandbox.ok("run e.toml");
    sandbox.ok("report results/e");
    let table = sandbox.read("results/e/report/table-counts.tex");
    let holds = |text| table.contains(text);
    assert_eq!(["$a$", "$b$", "$c$", "$d$", "77 steps", "total & "].map(holds), [false, true, false, true, true, true]);
    assert!(sandbox.read("results/e/report/index.html").contains("<th>$c$</th><th>alg6</th>"));
}
