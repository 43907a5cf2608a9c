//! What `assess` prints.

use serde_json::{Value, json};

use crate::common::Sandbox;

#[test]
fn json_has_an_object_for_each_prime() {
    let printed = Sandbox::new("").ok("assess -a mrs1 -p 2..7 --format json").stdout;
    let found: Vec<Value> = printed.lines().map(|line| line.parse().unwrap()).collect();
    assert_eq!(found.iter().map(|object| object["p"].clone()).collect::<Value>(), json!([3, 5, 7]));
    assert_eq!(found[1]["finiteness"]["example"], "1/2");
    let convergence = &found[1]["convergence"];
    assert!(convergence["failed"] == 0 && convergence["stalled"] == 0 && convergence["stalled_example"].is_null());
    assert!(found[1]["periodicity"]["mean_period"].as_f64().unwrap() > 1.0);
    Sandbox::new("").fails(2, "assess -a alg5 -p 24..28", "holds no prime");
}

#[test]
fn each_command_that_it_offers_shows_what_it_stands_beside() {
    let sandbox = Sandbox::new("");
    let shown = |algorithm: &str, verdict: &str| {
        let printed = sandbox.ok(&format!("assess -a {algorithm} -p 5")).stdout;
        let line = printed.lines().find(|line| line.contains(verdict)).expect(&printed);
        let words = shlex::split(line.split_once("here: padic-cf expand ").unwrap().1).unwrap();
        let output = sandbox.command("expand").args(words).output().unwrap();
        assert!(output.status.success() && printed.contains("lagrange"), "{line}");
        String::from_utf8([output.stdout, output.stderr].concat()).unwrap()
    };
    assert!(shown("lagrange", "convergence fails").contains("does not converge"));
    assert!(shown("cycle:u", "stalled, gaining no digit").contains("no digit"));
    assert!(shown("rule:s;t", "periodicity is undecided").contains("undecided"));
    assert!(shown("mrs1", "finiteness fails").contains("periodic"));
}

#[test]
fn latex_has_the_same_counts_and_the_folder_has_experiments_that_run() {
    let sandbox = Sandbox::new("");
    let table = sandbox.ok("assess -a mrs1 -p 5 --format latex --out mine").stdout;
    let found: Value = sandbox.ok("assess -a mrs1 -p 5 --format json").stdout.parse().unwrap();
    let failed = found["finiteness"]["failed"].as_u64().unwrap();
    assert!(table.contains(&format!(r" & {} & {failed} & 0 \\", 1111 - failed)), "{table}");
    assert!(table.contains(&format!(r" & 0 & 0 & {} \\", found["convergence"]["undecided"])), "{table}");
    sandbox.ok("check mine/quadratics.toml --out mine/quadratics");
}
