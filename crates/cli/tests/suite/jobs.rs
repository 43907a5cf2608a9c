//! `expand` reads the number in a row of jobs.csv, and finds what that row says.

use serde_json::Value;

use crate::common::Sandbox;

fn rows(sandbox: &Sandbox) -> Vec<Vec<String>> {
    let mut reader = csv::Reader::from_path(sandbox.path("results/e/jobs.csv")).unwrap();
    reader.records().map(|row| row.unwrap().iter().map(Into::into).collect()).collect()
}

fn expand(arguments: &str) -> Value {
    Sandbox::new("").ok(&format!("expand {arguments} --format json")).stdout.parse().unwrap()
}

#[test]
fn the_members_of_a_family_have_the_same_outcomes() {
    let sandbox = Sandbox::new(
        "primes = [5, 7, 13]\nfamily = '(a + sqrt(k^2 + p))/c'\nalgorithms = ['alg5', 'murru']\nmax_steps = 99
variables = { k = { from = -3, to = 12 }, c = [0, 1, 7], a = [0, 1] }",
    );
    sandbox.ok("run e.toml");
    for row in rows(&sandbox).iter().step_by(7) {
        let arguments = format!("expand - -p {} -a {} --max-steps {} --format json", row[0], row[2], row[3]);
        let found: Value = serde_json::from_str(&sandbox.feed(&arguments, &row[1]).stdout).expect(&row[1]);
        let cell = |key: &str| found[key].to_string().replace("null", "").replace('"', "");
        assert_eq!(["status", "preperiod", "period"].map(cell), row[4..7], "{row:?}");
    }
}

#[test]
fn each_root_is_a_job_that_expand_reads() {
    let family =
        "primes = [5, 31]\nfamily = 'root(x^3-k)'\nvariables = { k = [2, 3] }\nalgorithms = ['alg5']\nmax_steps = 20";
    let sandbox = Sandbox::new(family);
    sandbox.fails(2, "run e.toml", "all_roots");
    sandbox.ok("run e.toml --set all_roots=true");
    let rows = rows(&sandbox);
    assert_eq!(rows.iter().map(|row| row[0].as_str()).collect::<Vec<_>>(), ["5", "5", "31", "31", "31"]);
    let expansions = rows.iter().map(|row| sandbox.feed(&format!("expand - -p {} --max-steps 5", row[0]), &row[1]));
    let expansions: std::collections::HashSet<_> = expansions.map(|ended| ended.stdout).collect();
    assert!(expansions.len() == 5 && !expansions.contains(""));
}

#[test]
fn all_algorithms_are_those_that_apply() {
    let sandbox = Sandbox::new(
        "primes = 5\nfamily = 'log(1+p*k)'\nvariables = { k = [1, 2] }\nalgorithms = 'all'\nmax_steps = 30",
    );
    sandbox.fails(0, "run e.toml", "alg5 is left out");
    let compared = sandbox.fails(0, "expand log(6) -p 5 -a all --format json", "left out: alg5").stdout;
    let names = compared.lines().map(|line| serde_json::from_str::<Value>(line).unwrap()["algorithm"].to_string());
    let names = names.collect::<Vec<_>>().join(",").replace('"', "");
    assert!(sandbox.read("results/e/counts.csv").starts_with(&format!("p,{names},total")) && names.contains("murru"));
}

#[test]
fn the_measures_are_the_same() {
    let sandbox = Sandbox::new(
        "primes = 5\nradicands = [19]\nalgorithms = ['alg5', 'browkin1']\nmax_steps = 101\naccuracy_step = 5
measures = ['growth', 'quotients', 'exponent', 'valuations']",
    );
    sandbox.ok("run e.toml");
    let (rows, convergents) = (rows(&sandbox), &expand("sqrt(19) -p 5 --convergents")["convergents"]);
    assert_eq!(
        rows[0][8..],
        [convergents[5]["exponent"].as_str().unwrap(), "v(-1)=3 v(0)=3", "[2, (3/5, -2, 1/5, -3, 2/5, -1)*]"]
    );
    let steps = &expand("sqrt(19) -p 5 -a browkin1 --max-steps 102 --steps")["steps"];
    let bits = |n: usize| steps[n]["Q"].as_str().unwrap().parse::<padic_cf_core::BigInt>().unwrap().bits();
    assert_eq!(rows[1][7], format!("{:.4}", (bits(101) - bits(1)) as f64 / 100.0));
}
