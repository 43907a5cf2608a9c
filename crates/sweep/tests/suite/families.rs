//! Families of numbers.

use padic_cf_sweep::{RunOptions, estimate};

use crate::common::{Sandbox, assert_holds, with_results};

const FAMILY: &str =
    "primes = [5, 7, 13]\nfamily = '(a + sqrt(k^2 + p))/c'\nalgorithms = ['alg5', 'murru']\nmax_steps = 99
variables = { k = { from = -3, to = 12 }, c = [0, 1, 7], a = [0, 1] }\n";

#[test]
fn members_run_in_the_order_of_their_names_and_have_columns() {
    let jobs = with_results(FAMILY).0.read("out/jobs.csv");
    assert!(jobs.starts_with("p,D,algorithm,max_steps,status,preperiod,period,a,c,k,length\n"));
    let is_job = |p: i64, k: i64| k % p != 0 && (k * k + p).isqrt().pow(2) != k * k + p;
    let mut expected = Vec::new();
    for (p, a, c) in [5, 7, 13].into_iter().flat_map(|p| [(p, 0, 1), (p, 0, 7), (p, 1, 1), (p, 1, 7)]) {
        expected.extend((-3..=12).filter(|&k| is_job(p, k)).map(|k| [p, a, c, k]));
    }
    let point = |row: &str| [0, 7, 8, 9].map(|index| row.split(',').nth(index).unwrap().parse::<i64>().unwrap());
    assert_eq!(jobs.lines().skip(1).step_by(2).map(point).collect::<Vec<_>>(), expected);
}

#[test]
fn a_family_is_sized_split_widened_and_reported_as_radicands_are() {
    let (sandbox, jobs) = with_results(FAMILY);
    let size = estimate(&sandbox.load(&[]).unwrap(), &sandbox.path("none"), &RunOptions::default()).unwrap();
    assert!(size.jobs == jobs && size.is_exact, "{size:?}");
    let wider = ["variables.k.to=40", "variables.a=[-1,0,1]"];
    assert_eq!(sandbox.run("out", &wider).jobs.1, jobs);
    (1..=3).for_each(|index| drop(sandbox.shard("split", &wider, &format!("{index}/3"))));
    sandbox.merge("split", &wider).unwrap();
    sandbox.assert_same_results("out", "split");
    sandbox.assert_checks("out", &wider);
    sandbox.report("out").unwrap();
    assert_holds(&sandbox.read("out/report/period-by-k.svg"), "eriod against");
    assert!(sandbox.read("out/report/records.csv").lines().count() > 3);
}

#[test]
fn a_mistake_in_a_family_is_named() {
    let sandbox = Sandbox::new(FAMILY);
    sandbox.assert_run_refused(&["family=(a+sqrt(kk^2+p))/c"], "kk");
    sandbox.assert_run_refused(&["family=(a+sqrt(p+1))/c"], "`k`");
    sandbox.assert_run_refused(&["family=(a+sqrt(p*(p*k+1)))/c"], "odd");
    sandbox.assert_run_refused(&["radicands=[2]"], "family");
}

#[test]
fn an_exponent_that_ends_before_a_variable_is_pointed_out() {
    let remarks = |family| {
        Sandbox::new(&format!("primes = 5\nfamily = '{family}'\nvariables.k = 1\nalgorithms = 'alg5'"))
            .load(&[])
            .unwrap()
            .remarks()
            .len()
    };
    assert_eq!(["sqrt(1+p^2k)", "sqrt(1+p^(2k))"].map(remarks), [1, 0]);
}

#[test]
fn a_variable_named_as_a_column_gets_a_prefix() {
    let (sandbox, jobs) =
        with_results("primes = 5\nfamily = 'sqrt(D)'\nvariables = { D = [6, 9] }\nalgorithms = ['alg5']");
    assert_eq!(jobs, 1);
    assert_holds(&sandbox.read("out/jobs.csv"), ",period,var_D,length\n");
}
