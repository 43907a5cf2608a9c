//! Certificates. Those tests that run one need Python, and so belong to `make test-certificates`.

use std::collections::BTreeMap;
use std::process::Command;

use padic_cf_core::{Algorithm, CATALOGUE, Expansion, Number, Outcome, Prime};
use padic_cf_proof::certificate;
use serde_json::{Value, json};

const FALSE: &str = "The claim is false";
const UNCHECKED: &str = "The claim was not checked";

/// The exit code of a script, and what it says. `-I -S` leaves it the standard library alone.
fn run(script: &str) -> (i32, String) {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, script).unwrap();
    let output = Command::new("python3").args(["-I", "-S"]).arg(file.path()).output().unwrap();
    (output.status.code().unwrap(), String::from_utf8([output.stdout, output.stderr].concat()).unwrap())
}

fn number(text: &str, p: u64) -> Number {
    Number::parse(text, &Prime::new(p).unwrap()).unwrap()
}

fn certify(text: &str, algorithm: &str) -> String {
    certificate(&Expansion::new(&number(text, 5), &algorithm.parse().unwrap(), 1000).unwrap()).unwrap()
}

fn claim_in(script: &str) -> &str {
    script.split("json.loads(r\"\"\"").nth(1).unwrap().split("\"\"\"").next().unwrap()
}

#[track_caller]
fn assert_ends(script: &str, verdict: &str, reason: &str) {
    let (code, said) = run(script);
    assert!(code == 1 && said.starts_with(verdict) && said.contains(reason), "{}: {said}", claim_in(script));
}

#[test]
fn a_certificate_holds_only_the_floors_that_it_needs() {
    let script = certify("sqrt(19)", "alg5");
    let defines = |name: &str| script.contains(&format!("\ndef {name}("));
    assert_eq!(["sbar", "tbar", "tsign", "ruban", "guide"].map(defines), [true, true, false, false, false]);
}

#[test]
fn a_certificate_grows_with_its_formula_and_no_faster() {
    let length = |terms: usize| certify("2", &format!("rule:bar{}", "+0*m".repeat(terms))).len();
    assert!(length(400) - length(200) < 200 * 50);
}

#[test]
#[ignore = "needs Python"]
fn every_decided_expansion_is_certified() {
    let own = ["rstep:4", "cycle:t,tbar", "cycle:bar,su", "rule:if(abs(norm(s))<=abs(norm(sbar)),s,sbar);tbar"];
    let own = own.into_iter().chain(["rule:below(1)-p*(digit(1)^2-digit(1)^2);t+round(m-t)", "rule:max(s,sbar)"]);
    let own =
        own.chain(["rule:if(v(t)<0 or mod(round(m),2)==3,tbar,sbar)", "rule:if(1/(1+abs(v))<1 and v<0,tbar,sbar)"]);
    let numbers = [("2/5", 3), ("-973/234", 5), ("0", 5), ("sqrt(19)", 5), ("(1-2*sqrt(-1))/15", 5), ("sqrt(164)", 2)];
    let numbers = numbers.into_iter().chain([("7/3", 2), ("-sqrt(98)", 7), ("sqrt(2)", 97), ("2+sqrt(19)", 5)]);
    let mut statuses = BTreeMap::new();
    for name in CATALOGUE.iter().map(|entry| entry.name).chain(own) {
        let (algorithm, mut certified) = (name.parse::<Algorithm>().unwrap(), 0);
        for number in numbers.clone().map(|(text, p)| number(text, p)).filter(|n| algorithm.check(n).is_ok()) {
            let expansion = Expansion::new(&number, &algorithm, 1000).unwrap();
            if expansion.outcome() != Outcome::Undecided {
                let (status, (code, said)) = (expansion.outcome().status(), run(&certificate(&expansion).unwrap()));
                assert!(code == 0 && said.contains(&format!(" is {status}.")), "{number} under {name}: {said}");
                *statuses.entry(status).or_insert(0) += 1;
                certified += 1;
            }
        }
        assert!(certified >= 2, "{name}");
    }
    assert!(["finite", "periodic", "aperiodic"].iter().all(|status| statuses[status] >= 5), "{statuses:?}");
}

#[test]
#[ignore = "needs Python"]
fn true_claims_pass_at_the_edges_of_the_formulas() {
    let long = "7e4999";
    for (text, formula) in [
        ("0", "if(2*v>v,s,s+p)".to_owned()),
        ("0", format!("if(v-{long}>=v(0)/{long}>{long},s,s+p)")),
        ("2", format!("s+0*{long}/3")),
        (long, "sbar".to_owned()),
        ("2", format!("s{}", "+v".repeat(990))),
        ("2", format!("{}s{}", "min(1+abs(-".repeat(45), "),2)".repeat(45))),
    ] {
        let (code, said) = run(&certify(text, &format!("rule:{formula}")));
        assert_eq!(code, 0, "{said:.300}");
    }
}

#[test]
#[ignore = "needs Python"]
fn the_whole_claim_is_printed() {
    let expected = "The claim is true: in Q_5, the expansion of sqrt(19) by alg5 is periodic.
sqrt(19) is the root whose leading digit is 2.
Its least pre-period is 1, and its least period is 6.
It converges in Q_5.
The quotients are [2, (3/5, -2, 1/5, -3, 2/5, -1)*].";
    assert!(run(&certify("sqrt(19)", "alg5")).1.lines().eq(expected.lines()));
    assert!(run(&certify("sqrt(19)", "cycle:tbar")).1.contains("It does not converge"));
    assert!(run(&certify("sqrt(19)", "ruban")).1.contains("Step 2 is the first to rule a period out, with (37 + "));
}

#[test]
#[ignore = "needs Python"]
fn a_changed_claim_is_false_or_not_checked() {
    let period = ["3/5", "-2", "1/5", "-3", "2/5", "-1"];
    let (doubled, late) = ([&["2"][..], &period, &period].concat(), [&["2"][..], &period, &["3/5"]].concat());
    let (root, witness) = (("sqrt(19)", "alg5"), json!({"step": 2, "P": "37", "Q": "-90", "D": "19", "R": "1"}));
    for ((text, algorithm), changes, verdict, reason) in [
        (root, json!({"quotients": ["2", "3/5", "3", "1/5", "-3", "2/5", "-1"]}), FALSE, "quotient 2 is -2"),
        (root, json!({"period": 5}), FALSE, "lengths"),
        (root, json!({"preperiod": 3, "period": 4}), FALSE, "quotient 7"),
        (root, json!({"period": 12, "quotients": doubled}), FALSE, "period is not the least"),
        (root, json!({"preperiod": 2, "quotients": late}), FALSE, "pre-period is not the least"),
        (root, json!({"number": "-sqrt(19)"}), FALSE, "quotient 0"),
        (root, json!({"p": 7}), FALSE, "no square root"),
        (root, json!({"p": 25}), FALSE, "not prime"),
        (root, json!({"converges": false}), FALSE, "convergence"),
        (("sqrt(19)", "cycle:t,tbar"), json!({"converges": true}), FALSE, "convergence"),
        (("973/234", "alg6"), json!({"quotients": ["2", "4/5", "-3"]}), FALSE, "goes on"),
        (("-1", "schneider"), json!({"numerators": ["25"]}), FALSE, "numerator 0"),
        (("sqrt(19)", "ruban"), json!({"witness": {"step": 2, "P": "37", "Q": "90", "D": "19"}}), FALSE, "witness"),
        (("sqrt(19)", "ruban"), json!({ "witness": witness }), UNCHECKED, "keys of its witness"),
        (("sqrt(19)", "ruban"), json!({"quotients": ["2"]}), UNCHECKED, "before the witness"),
        (("1", "browkin2"), json!({"p": 2}), UNCHECKED, "p = 2"),
        (root, json!({"p": 3}), UNCHECKED, "root"),
        (root, json!({"algorithm": "alg6"}), UNCHECKED, "only the algorithm"),
        (root, json!({"status": "finite"}), UNCHECKED, "status"),
        (root, json!({"max_steps": -9}), UNCHECKED, "no state returns"),
        (root, json!({"palindromic": true}), UNCHECKED, "keys"),
        (root, json!({"numerators": ["1", "1", "1", "1", "1", "1", "1"]}), UNCHECKED, "keys"),
        (root, json!({"preperiod": true}), UNCHECKED, "type"),
        (root, json!({"quotients": ["2", "0.6", "-2", "1/5", "-3", "2/5", "-1"]}), UNCHECKED, "lowest terms"),
        (("(1+sqrt(19))/7", "alg5"), json!({"number": "1+sqrt(19)/7"}), UNCHECKED, "not written as"),
        (("(1+sqrt(19))/7", "alg5"), json!({"number": "(1+sqrt(19)/7"}), UNCHECKED, "not written as"),
        (("(1+sqrt(19))/7", "alg5"), json!({"number": "(1+sqrt(19))/7/1"}), UNCHECKED, "not written as"),
        (("2+sqrt(19)", "alg5"), json!({"number": "2sqrt(19)"}), UNCHECKED, "not written as"),
    ] {
        let script = certify(text, algorithm);
        let mut claim: Value = serde_json::from_str(claim_in(&script)).unwrap();
        claim.as_object_mut().unwrap().extend(changes.as_object().unwrap().clone());
        assert_ends(&script.replace(claim_in(&script), &format!("\n{claim}\n")), verdict, reason);
    }
    let script = certify("sqrt(19)", "alg5");
    assert_ends(&script.replace("\"period\": 6", "\"period\": 5, \"period\": 6"), UNCHECKED, "twice");
    assert_ends(&script.replace("\"period\": 6", "\"period\": "), UNCHECKED, "JSONDecodeError");
}
