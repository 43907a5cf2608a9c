//! A rule with parameters is one ordinary column for each value.

use crate::common::{Sandbox, assert_holds, with_results};

const RULE: &str = "if(v >= 0 and abs(m) <= c, sbar, tbar)";

fn experiment(algorithms: &str) -> String {
    format!("primes = [5, 29]\nradicands = '1..60'\nmax_steps = 60\nalgorithms = [{algorithms}]")
}

fn bound(values: &str) -> String {
    experiment(&format!("{{ name = 'bound', rule = '{RULE}', parameters = {{ c = {values} }} }}"))
}

fn header(experiment: &str) -> String {
    with_results(experiment).0.read("out/counts.csv").lines().next().unwrap().into()
}

#[test]
fn each_value_gives_the_rows_of_the_rule_with_that_value() {
    let (sandbox, _) = with_results(&bound("['1/2', 4]"));
    let spelt = |c| format!("{{ name = 'bound(c={c})', rule = '{}' }}", RULE.replace("<= c", &format!("<= {c}")));
    let (by_hand, _) = with_results(&experiment(&["1/2", "4"].map(spelt).join(", ")));
    assert_eq!(sandbox.read("out/jobs.csv"), by_hand.read("out/jobs.csv"));
    sandbox.assert_checks("out", &[]);
}

#[test]
fn values_are_exact_and_combine_with_the_last_name_fastest() {
    assert_eq!(header(&bound("[2, 0.5, '2/4', -1]")), "p,bound(c=2),bound(c=1/2),bound(c=-1),total");
    assert_eq!(header(&bound("'1..3'")), "p,bound(c=1),bound(c=2),bound(c=3),total");
    assert_eq!(
        header(&bound("{ from = 0.1, to = 0.35, step = 0.1 }")),
        "p,bound(c=1/10),bound(c=1/5),bound(c=3/10),total"
    );
    assert_eq!(
        header(&experiment(
            "{ rule = ['if(v >= a, sbar, t)', 't + round(m*b - t)'], parameters = { b = [0, 1], a = [0, 2] } }"
        )),
        "p,\"rule(a=0,b=0)\",\"rule(a=0,b=1)\",\"rule(a=2,b=0)\",\"rule(a=2,b=1)\",total"
    );
}

#[test]
fn adding_a_value_computes_only_its_column() {
    let (sandbox, jobs) = with_results(&bound("[1, 4]"));
    sandbox.write("e.toml", bound("[1, 2, 4]").replace("'bound'", "'renamed'"));
    assert_eq!(sandbox.run("out", &[]).jobs, (jobs / 2, jobs));
    sandbox.run("fresh", &[]);
    sandbox.assert_same_results("fresh", "out");
}

#[test]
fn the_copy_that_shards_read_is_the_same_experiment() {
    let sandbox =
        Sandbox::new(&bound("['1/2', 4]").replace("name =", "exclude_divergent = true, max_steps = 9, name ="));
    sandbox.run("out", &[]);
    sandbox.write("e.toml", sandbox.load(&[]).unwrap().to_string());
    ["1/2", "2/2"].iter().for_each(|shard| drop(sandbox.shard("split", &[], shard)));
    sandbox.merge("split", &[]).unwrap();
    sandbox.assert_same_results("out", "split");
    assert_holds(&sandbox.report("split").unwrap().table, "c=1/2");
}

#[test]
fn a_mistake_in_the_parameters_is_named() {
    for (file, problem) in [
        (bound("[]"), "this list is empty"),
        (bound("['sqrt(2)']"), "line 4"),
        (bound("{ from = 1, to = 2, step = 0 }"), "`step` positive"),
        (bound("'1..10^12'"), "the limit of 10000 columns"),
        (bound("'1..200', d = '1..200'"), "the limit of 10000 columns"),
        (bound("'10^100'"), "the limit of 256 bits"),
        (bound("1, d = 1"), "does not use it"),
        (bound("1, m = 1"), "a meaning of its own"),
        (experiment("{ name = 'alg5', parameters = { c = 1 } }"), "only a `rule` has parameters"),
        (experiment("{ rule = 's', parameters = [1] }"), "write a table here"),
    ] {
        Sandbox::new(&file).assert_run_refused(&[], problem);
    }
}
