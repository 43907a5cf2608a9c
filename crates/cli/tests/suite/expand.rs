//! `expand` and `evaluate`.

use std::io::Read;

use crate::common::Sandbox;
use serde_json::{Value, json};

fn object(arguments: &str) -> Value {
    serde_json::from_str(&Sandbox::new("").ok(&format!("expand {arguments} --format json")).stdout).unwrap()
}

#[test]
fn json_has_the_fixed_keys() {
    let quotients = ["2", "3/5", "-2", "1/5", "-3", "2/5", "-1"];
    let expected = json!({"p": 5, "algorithm": "alg5", "status": "periodic", "preperiod": 1, "period": 6, "quotients": quotients,
            "number": "sqrt(19)", "max_steps": 1000, "converges": true, "stalled": false});
    assert_eq!(object("√19 -p 5 -a ALG5"), expected);
    let undecided = object("sqrt(19) -p 5 -a browkin1 --max-steps 1e1");
    assert_eq!((&undecided["period"], undecided["quotients"].as_array().unwrap().len()), (&Value::Null, 10));
}

#[test]
fn details_come_on_request() {
    let found = object("sqrt(267) -p 7 -a rstep:4 --steps --convergents --u-condition --verify");
    assert_eq!(found["u_condition"]["first_failure"], json!({"index": 2, "order": 2, "value": "21"}));
    assert_eq!(
        found["steps"][1],
        json!({"n": 1, "floor": "tbar", "b": "3/7", "P": "1", "Q": "266", "v_alpha": -1, "v_b": -1})
    );
    let second = json!({"n": 1, "A": "10/7", "B": "3/7", "value": "10/3", "v_error": 2, "real": "3.333333333333",
        "norm": "-47", "exponent": "1.6902"});
    assert_eq!((&found["convergents"][1], &found["verified"]), (&second, &json!("exact")));
    assert_eq!(object("sqrt(-1) -p 13 -a rstep:4 --merge-zeros")["quotients"], json!(["5", "-5/13", "10"]));
}

#[test]
fn the_steps_of_a_cubic_have_a_positive_leading_coefficient() {
    for algorithm in ["alg5", "murru"] {
        let found = object(&format!("root(x^3-2) -p 5 -a {algorithm} --max-steps 30 --steps"));
        let steps = found["steps"].as_array().unwrap();
        assert_eq!(steps.len(), 30);
        assert!(steps.iter().all(|step| !step["Q"].as_str().unwrap().starts_with('-')), "{found}");
    }
    let step = &object("root(x^3-2) -p 5 --max-steps 10 --steps")["steps"][9];
    assert_eq!((&step["P"], &step["Q"]), (&json!("-2028"), &json!("3110")));
}

#[test]
fn a_leading_minus_is_no_option() {
    assert_eq!(object("-7/250 -p 5")["quotients"], json!(["-316/125", "2/5"]));
    assert_eq!(object("-p5 -sqrt(19)"), object("−√19 --prime=5"));
    Sandbox::new("").fails(2, "expand 1 -p 5 --verfy", "--verify");
}

#[test]
fn every_format_evaluates_back() {
    let sandbox = Sandbox::new("");
    for (number, algorithm) in [("(1+sqrt(19))/7", "alg6"), ("-1/3", "schneider"), ("973/234", "murru")] {
        for format in ["text", "json", "latex", "sage", "gp"] {
            let written = sandbox.ok(&format!("expand {number} -p 5 -a {algorithm} --format {format} --verify")).stdout;
            assert_eq!(sandbox.feed("evaluate - -p 5", &written).stdout.trim(), number, "{written}");
        }
    }
    assert_eq!(sandbox.ok("evaluate [1,(2)*] -p 5").stdout, "does not converge in Q_5\n");
}

#[test]
fn refusals_exit_with_2_and_name_the_cause() {
    let sandbox = Sandbox::new("");
    for (arguments, cause) in [
        ("sqrt(2) -p 5", "not a square modulo 5"),
        ("1 -p 91", "91 is not prime"),
        ("1 -p 2^64+13", "up to 2^63"),
        ("1/0 -p 5", "division by zero"),
        ("sqrt(6)+sqrt(11) -p 5", "two different radicals"),
        ("1/3 -p 2 -a browkin2", "p = 2"),
        ("1/3 -p 5 -a browkin4", "quadratic irrationals only"),
        ("1/5 -p 5 -a schneider", "Z_5 only"),
        ("1 -p 5 -a muru", "did you mean `murru`"),
        ("root(x^2-19) -p 5", "a is one of: 2, 3"),
        ("10^10^10 -p 5", "limit"),
        ("1 -p 5 --max-steps 10^11", "limit"),
        (&format!("{}1 -p 5", "(".repeat(100_000)), "limit"),
    ] {
        assert_eq!(sandbox.fails(2, &format!("expand {arguments}"), cause).stdout, "");
    }
}

#[test]
fn a_closed_pipe_ends_the_output_quietly() {
    let sandbox = Sandbox::new("");
    for format in ["text", "json"] {
        let mut child = sandbox
            .command(&format!("expand sqrt(6) -p 97 -a murru --max-steps 50000 --format {format}"))
            .spawn()
            .unwrap();
        child.stdout.take().unwrap().read_exact(&mut [0; 10]).unwrap();
        let output = child.wait_with_output().unwrap();
        assert_eq!((output.status.code(), &output.stderr[..]), (Some(0), &b""[..]));
    }
}

#[test]
fn a_plot_never_replaces_a_file_of_the_users() {
    let sandbox = Sandbox::new("mine");
    sandbox.fails(2, "expand sqrt(6) -p 97 --plot e.toml", "in the way");
    (0..2).for_each(|_| drop(sandbox.ok("expand sqrt(6) -p 97 --plot q.svg")));
    assert!(sandbox.read("q.svg").contains("step n") && sandbox.read("e.toml") == "mine");
}

#[test]
fn digits_that_run_out_say_so() {
    let found = object("1/7+O(5^6) -p 5 -a murru --steps");
    assert_eq!((&found["status"], &found["stopped"]), (&json!("undecided"), &json!("precision")));
    assert_eq!(found["steps"][0]["P"], Value::Null);
    assert_eq!(object("log(6) -p 5 -a murru --max-steps 9").get("stopped"), None);
    Sandbox::new("").fails(2, "expand log(6) -p 5", "murru");
}

#[test]
fn lagrange_is_mentioned_where_a_barred_algorithm_gives_up() {
    let sandbox = Sandbox::new("");
    sandbox.fails(0, "expand sqrt(1000000009) -p 97 --max-steps 50", "-a lagrange");
    for arguments in
        ["sqrt(6) -p 97 -a murru", "sqrt(19) -p 5", "root(x^3-2) -p 5", "sqrt(2) -p 97 -a lagrange --max-steps 1"]
    {
        assert_eq!(sandbox.ok(&format!("expand {arguments}")).stderr, "");
    }
}

#[test]
fn yasutomis_algorithm_is_verified_in_the_reals_too() {
    assert_eq!(object("sqrt(19) -p 5 -a yasutomi --verify")["real_limit_verified"], true);
    assert_eq!(object("sqrt(19) -p 5 --verify").get("real_limit_verified"), None);
}

#[test]
fn lists_on_standard_input_are_never_summed() {
    let sandbox = Sandbox::new("");
    assert_eq!(sandbox.feed("expand - -p 5", "1/3\n-3/7\n").code, 2);
    assert_eq!(sandbox.feed("evaluate - -p 5", "2\n-3\n-4/5\n").stdout, "30/17\n");
    assert_eq!(sandbox.feed("evaluate - -p 5", "{2, {3/5, -2, 1/5, -3, 2/5, -1}}").stdout, "sqrt(19)\n");
}

#[test]
fn a_stall_is_reported_and_a_beginning_is_never_called_verified() {
    let sandbox = Sandbox::new("");
    for format in ["text", "latex", "sage", "gp"] {
        let said = sandbox.ok(&format!("expand sqrt(19) -p 5 -a cycle:u --verify --format {format}")).stdout;
        assert!(said.contains("gained no digit in the last 500 steps") && !said.contains("verified"), "{said}");
    }
    let stalled = |arguments: &str| object(arguments)["stalled"].as_bool().unwrap();
    assert!(stalled("sqrt(19) -p 5 -a cycle:u") && stalled("sqrt(19) -p 5 -a rule:u"));
    assert!(stalled(&format!("sqrt(19) -p 5 -a cycle:s{} --max-steps 100", ",u".repeat(200))));
    for arguments in ["sqrt(19) -p 5 -a browkin1", "log(6) -p 5 -a schneider", "sqrt(19) -p 5 -a cycle:tbar"] {
        assert!(!stalled(arguments), "{arguments}");
    }
    let found = object("sqrt(19) -p 5 -a browkin1 --max-steps 20 --verify --convergents");
    let (checked, true_error) = (&found["checked_precision"], &found["convergents"][19]["v_error"]);
    assert!((20..=true_error.as_i64().unwrap()).contains(&checked.as_i64().unwrap()), "{found}");
}

#[test]
fn a_list_cut_short_keeps_the_status_of_its_expansion() {
    let sandbox = Sandbox::new("");
    for (arguments, comment) in [
        ("sqrt(19) --terms 10 --format sage", "# periodic, pre-period 1, period 6, first quotients only"),
        ("973/234 -a alg6 --terms 2 --format gp", r"\\ finite, length 4, first quotients only"),
        ("sqrt(19) -a ruban --terms 3 --format sage", "# aperiodic, first quotients only"),
        ("sqrt(19) -a all --terms 9 --format sage", "only  # alg5: periodic"),
    ] {
        let said = sandbox.ok(&format!("expand {arguments} -p 5")).stdout;
        let line = said.lines().find(|line| line.contains(comment));
        assert!(line.is_some_and(|line| !line.contains("undecided")), "{said}");
    }
}

#[test]
fn latex_has_real_tables_and_long_fractions_that_read_back() {
    let sandbox = Sandbox::new("");
    for (number, flags) in [("sqrt(19)", "-a murru"), ("sqrt(19)", "--steps --convergents"), ("3^200/7", "-a alg5")] {
        let written = sandbox.ok(&format!("expand {number} -p 5 {flags} --format latex")).stdout;
        let value =
            sandbox.ok(&format!("evaluate [{number}] -p 5").replace("[sqrt(19)]", "[2,(3/5,-2,1/5,-3,2/5,-1)*]"));
        assert_eq!(sandbox.feed("evaluate - -p 5", &written).stdout, value.stdout, "{written}");
        assert!(!written.contains(r"\frac11}-") && written.lines().all(|line| line.len() < 300), "{written}");
    }
    for command in ["expand sqrt(19) --steps", "expand sqrt(19) --convergents", "approximate sqrt(19) --digits 6"] {
        let written = sandbox.ok(&format!("{command} -p 5 --format latex")).stdout;
        assert!(written.lines().any(|line| line.starts_with(r"\toprule")), "{written}");
    }
}
