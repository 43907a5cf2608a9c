//! Text for `expand` and `evaluate` that could be taken for something else is read as meant, or refused with the remedy.

use serde_json::Value;

use crate::common::Sandbox;

#[test]
fn the_number_in_json_reads_back_as_the_same_number_in_the_reals_too() {
    let expand =
        |number: &str, options| Sandbox::new("").ok(&format!("expand {number} {options} --format json")).stdout;
    for (number, options) in [
        ("sqrt(19/4)", "-p 5 -a yasutomi"),
        ("sqrt(17/9)", "-p 2 -a yasutomi"),
        ("2√19", "-p 5 -a yasutomi"),
        ("1/(1+log(6))", "-p 5 -a murru"),
        ("1+cbrt(2)/5", "-p 5"),
        ("1/35+O(5^9)", "-p 5 -a ruban"),
    ] {
        let first: Value = expand(number, options).parse().unwrap();
        let second: Value =
            expand(first["number"].as_str().unwrap().replace(' ', "").as_str(), options).parse().unwrap();
        assert_eq!(first["quotients"], second["quotients"], "{number}");
    }
}

#[test]
fn a_row_of_quotients_is_never_summed() {
    let evaluate = |text| Sandbox::new("").feed("evaluate - -p 5", text);
    for row in ["[2 -1/5 -2 -3/5]", "[ 2.  -0.2 -2.  -0.6]", "2 1/5", "[2, -1/5 -2]"] {
        assert!(evaluate(row).stderr.contains("put commas"), "{row}");
    }
    let nested = "2 + \\cfrac{1}{-\\frac15 +\n\\cfrac[l]{1}{-2 + \\cfrac{1}{-3/5}}}";
    for list in ["2\t-1/5\t-2\t-3/5", "[2,\t-1/5, -2, -3/5]", "[3 - 1, -1/5, -2, -3/5]", nested] {
        assert_eq!(evaluate(list).stdout, "-3/26\n", "{list}");
    }
}

#[test]
fn lengths_in_json_must_agree_with_its_quotients() {
    let sandbox = Sandbox::new("");
    for (arguments, from, to) in [
        ("sqrt(19)", "\"period\": 6", "\"period\": 5"),
        ("973/234", "\"period\": null", "\"period\": 2"),
        ("-1/3 -a schneider", "\"numerators\": [", "\"numerators\": [\"5\", "),
    ] {
        let json = sandbox.ok(&format!("expand {arguments} -p 5 --format json")).stdout;
        let ended = sandbox.feed("evaluate -", &json.replace(from, to));
        assert!(ended.code == 2 && ended.stderr.contains("contradicts"), "{ended:?}");
    }
}

#[test]
fn what_systems_disagree_on_or_round_is_pointed_out() {
    let sandbox = Sandbox::new("");
    sandbox.fails(2, "expand teichmuller(10) -p 5", "PARI/GP");
    sandbox.fails(2, "expand ...4321 -p 5", "O(5^4)");
    sandbox.fails(2, "expand 1 -p 5 -a alg5,alg6", "several algorithms");
    sandbox.fails(0, "expand 4.358898943540674 -p 5", "taken exactly");
    assert_eq!(sandbox.ok("expand 0.25 -p 5").stderr, "");
}

#[test]
fn a_number_past_a_limit_is_refused_before_it_fills_the_memory() {
    let power = "expand (1+sqrt(19)+sqrt(11)+sqrt(29)+sqrt(31)+sqrt(41))^10000000 -p 5";
    Sandbox::new("").fails(2, power, "an integer in the number is past the limit");
}
