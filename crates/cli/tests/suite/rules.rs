//! An algorithm of one's own: in experiments, and under `assess`.

use crate::common::Sandbox;
use serde_json::{Value, json};

const ALG5_TWICE: &str = "primes = [2, 5, 29]\nradicands = { from = -50, to = 300 }\nmax_steps = 200
measures = ['lengths', 'growth', 'convergence', 'exponent', 'valuations', 'quotients', 'u_condition']
algorithms = ['alg5', { name = 'again', rule = ['s + p*round((m - s)/p)', 't + round(m - t)'] }]\n";

#[test]
fn a_formula_gives_the_rows_of_the_algorithm_that_it_spells() {
    let sandbox = Sandbox::new(ALG5_TWICE);
    sandbox.ok("run e.toml");
    let jobs = sandbox.read("results/e/jobs.csv");
    let rows = |label| jobs.lines().filter(|row| row.contains(label)).map(|row| row.replace(label, "")).collect();
    let [named, spelt]: [Vec<_>; 2] = [",alg5,", ",again,"].map(rows);
    assert!(named.len() > 300 && named == spelt);
    sandbox.ok("check e.toml");
    sandbox.ok("report results/e");
    assert!(sandbox.read("results/e/report/records.csv").contains("-a 'rule:s + p*round((m - s)/p);"));
}

#[test]
fn rules_are_sharded_and_resume_by_their_formulas() {
    let sandbox = Sandbox::new(ALG5_TWICE);
    let (all, _) = sandbox.ok("run e.toml --out whole --threads 1").jobs();
    for arguments in ["run e.toml --shard 1/2", "run e.toml --shard 2/2", "merge e.toml"] {
        sandbox.ok(arguments);
    }
    sandbox.assert_same_results("whole", "results/e");
    sandbox.edit("e.toml", "'again'", "'renamed'");
    assert_eq!(sandbox.ok("run e.toml --out whole").jobs(), (0, all));
    sandbox.edit("e.toml", "'t + round(m - t)'", "'t'");
    assert_eq!(sandbox.ok("run e.toml --out whole").jobs(), (all / 2, all / 2));
}

#[test]
fn a_faulty_rule_is_named() {
    let sandbox = Sandbox::new("primes = 5\nradicands = [19]\nalgorithms = [{ name = 'mine', rule = 'sbra' }]");
    sandbox.fails(2, "run e.toml", "sbar");
    assert!(!sandbox.path("results").exists());
    sandbox.edit("e.toml", "sbra", "s + 1/p");
    let said = sandbox.fails(1, "run e.toml", "is no floor of").stderr;
    assert!(["sqrt(19)", "step 0", "11/5"].iter().all(|part| said.contains(part)), "{said}");
}

fn assess(algorithm: &str, primes: &str) -> Vec<Value> {
    let printed = Sandbox::new("").ok(&format!("assess -a {algorithm} -p {primes} --format json")).stdout;
    printed.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

#[test]
fn assess_finds_the_known_failures() {
    assert_eq!(assess("mrs1", "5")[0]["finiteness"]["example"], "1/2");
    assert_eq!(assess("mrs2", "3")[0]["finiteness"]["example"], "2/5");
    assert_eq!(assess("ruban", "5")[0]["periodicity"]["example"], "sqrt(-1)");
    for (algorithm, start) in [("cycle:t,tbar", "sqrt("), ("lagrange", "root(x^3")] {
        let example = assess(algorithm, "5")[0]["convergence"]["example"].as_str().unwrap().replace(' ', "");
        assert!(example.starts_with(start), "{example}");
        let shown = Sandbox::new("").ok(&format!("expand {example} -p 5 -a {algorithm}")).stdout;
        assert!(shown.contains("does not converge"), "{shown}");
    }
}

#[test]
fn assess_says_when_it_leaves_out_two() {
    let sandbox = Sandbox::new("");
    sandbox.fails(0, "assess -a browkin4 -p 2,3 --format json", "p = 2 is left out");
    assert!(!sandbox.ok("assess -a browkin4 -p 3 --format json").stderr.contains("left out"));
}

#[test]
fn assess_calls_no_undecided_job_a_failure() {
    let found = assess("alg6", "2..7");
    assert_eq!(found.iter().map(|object| object["p"].clone()).collect::<Value>(), json!([2, 3, 5, 7]));
    for property in ["finiteness", "convergence", "periodicity"] {
        assert!(found.iter().all(|object| object[property]["failed"] == 0 && object[property]["tried"] != 0));
    }
    let open = &assess("browkin1", "5")[0]["periodicity"];
    assert!(open["failed"] == 0 && open["example"].is_null() && open["undecided"].as_u64().unwrap() > 100);
}

#[test]
fn assess_keeps_experiments_that_run() {
    let sandbox = Sandbox::new("");
    sandbox.ok("assess -a rule:sbar;t -p 5,7 --out mine");
    sandbox.ok("check mine/quadratics.toml --out mine/quadratics");
    sandbox.fails(2, "assess -a alg5 -p 24..28", "holds no prime");
}
