//! Families, all roots, and all algorithms.

use crate::common::Sandbox;
use serde_json::Value;

const FAMILY: &str =
    "primes = [5, 7, 13]\nfamily = '(a + sqrt(k^2 + p))/c'\nalgorithms = ['alg5', 'murru']\nmax_steps = 99
variables = { k = { from = -3, to = 12 }, c = [0, 1, 7], a = [0, 1] }\n";

fn rows(sandbox: &Sandbox) -> Vec<Vec<String>> {
    let mut reader = csv::Reader::from_path(sandbox.path("results/e/jobs.csv")).unwrap();
    reader.records().map(|row| row.unwrap().iter().map(Into::into).collect()).collect()
}

/// `expand` reads the row's number, and finds the row's outcome.
fn assert_expand_agrees(sandbox: &Sandbox, row: &[String]) {
    let arguments = format!("expand - -p {} -a {} --max-steps {} --format json", row[0], row[2], row[3]);
    let found: Value = serde_json::from_str(&sandbox.feed(&arguments, &row[1]).stdout).expect(&row[1]);
    let cell = |key: &str| found[key].to_string().replace("null", "").replace('"', "");
    assert_eq!(["status", "preperiod", "period"].map(cell), row[4..7], "{row:?}");
}

#[test]
fn members_run_in_the_order_of_their_names_and_have_columns() {
    let sandbox = Sandbox::new(FAMILY);
    sandbox.ok("run e.toml");
    assert!(
        sandbox
            .read("results/e/jobs.csv")
            .starts_with("p,D,algorithm,max_steps,status,preperiod,period,a,c,k,length\n")
    );
    let is_job = |p: i64, k: i64| k % p != 0 && (k * k + p).isqrt().pow(2) != k * k + p;
    let mut expected = Vec::new();
    for (p, a, c) in [5, 7, 13].into_iter().flat_map(|p| [(p, 0, 1), (p, 0, 7), (p, 1, 1), (p, 1, 7)]) {
        expected.extend((-3..=12).filter(|&k| is_job(p, k)).map(|k| [p, a, c, k]));
    }
    let rows = rows(&sandbox);
    let points: Vec<[i64; 4]> =
        rows.iter().step_by(2).map(|row| [0, 7, 8, 9].map(|i| row[i].parse().unwrap())).collect();
    assert_eq!(points, expected);
    rows.iter().step_by(7).for_each(|row| assert_expand_agrees(&sandbox, row));
}

#[test]
fn a_family_is_sized_split_widened_and_reported_as_radicands_are() {
    let sandbox = Sandbox::new(FAMILY);
    let estimate = sandbox.ok("run e.toml --dry-run").stdout;
    let (jobs, _) = sandbox.ok("run e.toml").jobs();
    assert!(estimate.starts_with(&format!("jobs:         {jobs}\n")), "{estimate}");
    let wider = "e.toml --set variables.k.to=40 --set variables.a=[-1,0,1]";
    assert_eq!(sandbox.ok(&format!("run {wider}")).jobs().1, jobs);
    (1..=3).for_each(|index| drop(sandbox.ok(&format!("run {wider} --out split --shard {index}/3"))));
    sandbox.ok(&format!("merge {wider} --out split"));
    sandbox.assert_same_results("results/e", "split");
    sandbox.ok(&format!("check {wider}"));
    sandbox.ok("report results/e");
    assert!(sandbox.read("results/e/report/period-by-k.svg").contains("Period against k"));
    assert!(sandbox.read("results/e/report/records.csv").lines().count() > 3);
}

#[test]
fn a_mistake_in_a_family_is_named() {
    let sandbox = Sandbox::new(FAMILY);
    sandbox.fails(2, "run e.toml --set family=(a+sqrt(kk^2+p))/c", "kk");
    sandbox.fails(2, "run e.toml --set family=(a+sqrt(p+1))/c", "`k`");
    sandbox.fails(2, "run e.toml --set family=(a+sqrt(p*(p*k+1)))/c", "odd");
    sandbox.fails(2, "run e.toml --set radicands=[2]", "family");
}

#[test]
fn a_variable_named_as_a_column_gets_a_prefix() {
    let sandbox = Sandbox::new("primes = 5\nfamily = 'sqrt(D)'\nvariables = { D = [6, 9] }\nalgorithms = ['alg5']");
    assert_eq!(sandbox.ok("run e.toml").jobs(), (1, 0));
    assert!(sandbox.read("results/e/jobs.csv").contains(",period,var_D,length\n"));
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
fn the_mean_valuation_and_the_last_convergent_are_those_of_the_quotients() {
    let sandbox = Sandbox::new(
        "primes = 5\nradicands = [19]\nalgorithms = ['browkin1']\nmax_steps = 3\nmeasures = ['mean_valuation', 'last_convergent']",
    );
    sandbox.ok("run e.toml");
    let found = sandbox.ok("expand sqrt(19) -p 5 -a browkin1 --max-steps 3 --steps --convergents --format json").stdout;
    let found: Value = serde_json::from_str(&found).unwrap();
    let sum: f64 = found["steps"].as_array().unwrap().iter().map(|step| step["v_b"].as_f64().unwrap()).sum();
    let real: f64 = found["convergents"][2]["real"].as_str().unwrap().parse().unwrap();
    let row = &rows(&sandbox)[0];
    let [mean, last] = [7, 8].map(|index| row[index].parse::<f64>().unwrap());
    assert!((mean - sum / 3.0).abs() < 1e-3 && (last - real).abs() < 1e-6, "{row:?} {sum} {real}");
}
