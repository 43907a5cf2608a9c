//! Certificates. Those tests that run one need Python, and so belong to `make test-certificates`.

use std::process::Command;

use crate::common::Sandbox;
use serde_json::{Value, json};

/// The exit code of c.py, and what it says. `-I -S` leaves it the standard library alone.
fn run(sandbox: &Sandbox) -> (i32, String) {
    let output = Command::new("python3").args(["-I", "-S"]).arg(sandbox.path("c.py")).output().unwrap();
    (output.status.code().unwrap(), String::from_utf8([output.stdout, output.stderr].concat()).unwrap())
}

fn certify(arguments: &str) -> Sandbox {
    let sandbox = Sandbox::new("");
    sandbox.ok(&format!("expand {arguments} --certificate c.py"));
    sandbox
}

#[test]
fn a_certificate_holds_only_the_floors_that_it_needs() {
    let script = certify("sqrt(19) -p 5 -a alg5").read("c.py");
    let defines = |name: &str| script.contains(&format!("\ndef {name}("));
    assert_eq!(["sbar", "tbar", "tsign", "ruban", "guide"].map(defines), [true, true, false, false, false]);
}

#[test]
fn what_cannot_be_certified_is_refused() {
    let sandbox = Sandbox::new("");
    sandbox.fails(2, "expand root(x^3-2) -p 5 --certificate c.py", "rationals and quadratics only");
    sandbox.fails(2, "expand log(6) -p 5 -a murru --certificate c.py", "rationals and quadratics only");
    sandbox.fails(2, "expand sqrt(19) -p 5 -a browkin1 --certificate c.py", "raise --max-steps");
    assert!(!sandbox.path("c.py").exists());
    sandbox.write("c.py", "mine");
    sandbox.fails(2, "expand sqrt(19) -p 5 --certificate c.py", "c.py");
    assert_eq!(sandbox.read("c.py"), "mine");
}

#[test]
#[ignore = "needs Python"]
fn every_decided_expansion_is_certified() {
    let named = padic_cf_core::CATALOGUE.iter().map(|entry| entry.name);
    let own = ["rstep:4", "cycle:t,tbar", "cycle:bar,su", "rule:if(abs(norm(s))<=abs(norm(sbar)),s,sbar);tbar"];
    let own = own.into_iter().chain(["rule:below(1)-p*(digit(1)^2-digit(1)^2);t+round(m-t)", "rule:max(s,sbar)"]);
    let numbers = [("2/5", 3), ("-973/234", 5), ("0", 5), ("sqrt(19)", 5), ("(1-2*sqrt(-1))/15", 5), ("sqrt(164)", 2)];
    let (sandbox, mut statuses) = (Sandbox::new(""), std::collections::BTreeMap::new());
    for algorithm in named.chain(own) {
        for (number, p) in numbers.into_iter().chain([("7/3", 2), ("-sqrt(98)", 7), ("sqrt(2)", 97)]) {
            let arguments = format!("expand {number} -p {p} -a {algorithm} --format json --certificate c.py");
            let ended = sandbox.feed(&arguments, "");
            if ended.code == 0 {
                let (code, said) = run(&sandbox);
                assert_eq!(code, 0, "{arguments}: {said}");
                *statuses.entry(said.rsplit(' ').next().unwrap().trim().to_owned()).or_insert(0) += 1;
            }
        }
    }
    assert!(["finite.", "periodic.", "aperiodic."].iter().all(|status| statuses[*status] >= 5), "{statuses:?}");
}

#[test]
#[ignore = "needs Python"]
fn a_changed_claim_is_rejected() {
    let period = ["3/5", "-2", "1/5", "-3", "2/5", "-1"];
    let (doubled, late) = ([&["2"][..], &period, &period].concat(), [&["2"][..], &period, &["3/5"]].concat());
    for (arguments, changes, reason) in [
        ("sqrt(19) -p 5", json!({"quotients": ["2", "3/5", "3", "1/5", "-3", "2/5", "-1"]}), "quotient 2 is -2"),
        ("sqrt(19) -p 5", json!({"period": 5}), "lengths"),
        ("sqrt(19) -p 5", json!({"preperiod": 3, "period": 4}), "quotient 7"),
        ("sqrt(19) -p 5", json!({"period": 12, "quotients": doubled}), "period is not the least"),
        ("sqrt(19) -p 5", json!({"preperiod": 2, "quotients": late}), "pre-period is not the least"),
        ("sqrt(19) -p 5", json!({"number": "-sqrt(19)"}), "quotient 0"),
        ("sqrt(19) -p 5", json!({"p": 3}), "root"),
        ("sqrt(19) -p 5", json!({"p": 25}), "not prime"),
        ("sqrt(19) -p 5", json!({"algorithm": "alg6"}), "only the algorithm"),
        ("sqrt(19) -p 5", json!({"converges": false}), "convergence"),
        ("sqrt(19) -p 5", json!({"status": "finite"}), "status"),
        ("sqrt(19) -p 5 -a cycle:t,tbar", json!({"converges": true}), "convergence"),
        ("973/234 -p 5 -a alg6", json!({"quotients": ["2", "4/5", "-3"]}), "goes on"),
        ("-1 -p 5 -a schneider", json!({"numerators": ["25"]}), "numerator 0"),
        ("sqrt(19) -p 5 -a ruban", json!({"witness": {"step": 2, "P": "37", "Q": "90", "D": "19"}}), "witness"),
    ] {
        let sandbox = certify(arguments);
        let script = sandbox.read("c.py");
        let text = script.split("json.loads(r\"\"\"").nth(1).unwrap().split("\"\"\"").next().unwrap();
        let mut claim: Value = serde_json::from_str(text).unwrap();
        claim.as_object_mut().unwrap().extend(changes.as_object().unwrap().clone());
        sandbox.edit("c.py", text, &format!("\n{claim}\n"));
        let (code, said) = run(&sandbox);
        assert!(code == 1 && said.starts_with("The claim is false") && said.contains(reason), "{changes}: {said}");
    }
}
