//! An algorithm of one's own, in an experiment.

use padic_cf_core::{Algorithm, BigRational, CompleteQuotient, Floor, Rule};
use padic_cf_sweep::{Error, RunOptions, estimate};

use crate::common::{Ran, Sandbox, assert_holds, with_results};

const ALG5_TWICE: &str = "primes = [2, 5, 29]\nradicands = { from = -50, to = 300 }\nmax_steps = 200
measures = ['lengths', 'growth', 'convergence', 'exponent', 'valuations', 'quotients', 'u_condition']
algorithms = ['alg5', { name = 'again', rule = ['s + p*round((m - s)/p)', 't + round(m - t)'] }]\n";

#[test]
fn a_formula_gives_the_rows_of_the_algorithm_that_it_spells() {
    let (sandbox, _) = with_results(ALG5_TWICE);
    let jobs = sandbox.read("out/jobs.csv");
    let rows = |label| jobs.lines().filter(|row| row.contains(label)).map(|row| row.replace(label, "")).collect();
    let [named, spelt]: [Vec<_>; 2] = [",alg5,", ",again,"].map(rows);
    assert!(named.len() > 300 && named == spelt);
    sandbox.assert_checks("out", &[]);
    sandbox.report("out").unwrap();
    assert_holds(&sandbox.read("out/report/records.csv"), "rule:s + p*round((m - s)/p);");
}

#[test]
fn rules_are_sharded_and_resume_by_their_formulas() {
    let (sandbox, all) = with_results(ALG5_TWICE);
    ["1/2", "2/2"].iter().for_each(|shard| drop(sandbox.shard("split", &[], shard)));
    sandbox.merge("split", &[]).unwrap();
    sandbox.assert_same_results("out", "split");
    sandbox.edit("e.toml", "'again'", "'renamed'");
    assert_eq!(sandbox.run("out", &[]).jobs, (0, all));
    sandbox.edit("e.toml", "'t + round(m - t)'", "'t'");
    assert_eq!(sandbox.run("out", &[]).jobs, (all / 2, all / 2));
}

#[test]
fn a_faulty_rule_is_named() {
    let sandbox = Sandbox::new("primes = 5\nradicands = [19]\nalgorithms = [{ name = 'mine', rule = 'sbra' }]");
    sandbox.assert_run_refused(&[], "sbar");
    assert!(!sandbox.path("out").exists());
    sandbox.edit("e.toml", "sbra", "s + 1/p");
    let Err(Error::Failed(said)) = sandbox.try_run("out", &[], &RunOptions::default()) else { panic!("it must fail") };
    ["is no floor of", "sqrt(19)", "step 0", "11/5"].iter().for_each(|part| assert_holds(&said, part));
}

/// The limit on a rule's size or the estimate's own clock ends it, whichever comes first.
#[test]
fn an_estimate_names_the_job_on_which_a_rule_blows_up() {
    let sandbox = Sandbox::new("primes = 5\nradicands = [19]\nalgorithms = [{ rule = 'below(2*abs(v)+1)' }]");
    let found = estimate(&sandbox.load(&[]).unwrap(), &sandbox.path("out"), &RunOptions::default());
    let said = found.map_or_else(|error| error.to_string(), |found| found.unfinished.unwrap());
    assert!(said.contains("sqrt(19) and p = 5") && (said.contains("blows up") || said.contains("limit")), "{said}");
}

struct Always(Floor);

impl Rule for Always {
    fn quotient(&self, alpha: &mut CompleteQuotient) -> padic_cf_core::Result<BigRational> {
        alpha.floor(self.0)
    }
}

#[test]
fn the_results_of_a_function_are_kept_when_another_of_its_name_replaces_them() {
    let sandbox = Sandbox::new(
        "primes = 5\nradicands = '1..30'\nmax_steps = 30\nalgorithms = [{ name = 'mine', functions = 1 }]",
    );
    let run = |floor| {
        let experiment =
            sandbox.load(&[]).unwrap().with_code(Algorithm::from_rules("mine", vec![Box::new(Always(floor))]));
        let ran = Ran::watch(|monitor| {
            padic_cf_sweep::run(&experiment, &sandbox.path("out"), &RunOptions::default(), monitor)
        });
        let kept =
            ran.unwrap().said.split("they are kept in ").nth(1).map(|rest| rest.lines().next().unwrap().to_owned());
        (sandbox.read("out/jobs.csv"), kept)
    };
    let runs = [Floor::S, Floor::S_BAR, Floor::T_BAR, Floor::T_BAR].map(run);
    assert!(runs[0].1.is_none() && runs[3].1.is_none());
    for index in 0..2 {
        assert_eq!(sandbox.read(&format!("{}/jobs.csv", runs[index + 1].1.as_ref().unwrap())), runs[index].0);
    }
}
